/* Makes a write routine. The recipes are run on names in place of numbers, which gives a small graph. Equal nodes are
 * shared, those that are the same for every pixel go before the loop, and those that no word needs are left out. */
#include "core/pipeline/routines.h"

#include <string.h>

/* The kinds of node, after JitPrimitive's. But for a constant's bits, `data` is an offset from an argument. */
enum { CONSTANT = JIT_PRIMITIVE_COUNT, CALL_WORD, FLAT_COLOR, COLOR_ROW, PLANE };
enum { MAX_NODES = 400 };

typedef struct {
    uint32_t kind, data, operand[3]; /* node 0 stands for no operand */
} Node;

typedef struct {
    Jit *jit;
    Strip strip;
    bool is_full;
    uint32_t count;
    Node node[MAX_NODES];
    bool varies[MAX_NODES];
    int height[MAX_NODES]; /* roughly the cycles from its start to the stores; 0 if it is not needed */
    JitValue value[MAX_NODES];
} Graph;

static uint32_t share(Graph *graph, Node node)
{
    for (uint32_t i = 1; i < graph->count; i++)
        if (graph->node[i].kind == node.kind && memcmp(&graph->node[i], &node, sizeof node) == 0)
            return i;
    graph->is_full |= graph->count == MAX_NODES;
    if (graph->is_full)
        return 0;
    graph->node[graph->count] = node;
    graph->varies[graph->count] = node.kind >= COLOR_ROW;
    for (int i = 0; i < 3; i++)
        graph->varies[graph->count] |= graph->varies[node.operand[i]];
    return graph->count++;
}

static uint32_t leaf(Graph *graph, uint32_t kind, size_t data)
{
    return share(graph, (Node){kind, (uint32_t)data, {0}});
}

static uint32_t number(Graph *graph, float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return leaf(graph, CONSTANT, bits);
}

static bool is_bits(const Graph *graph, uint32_t value, uint32_t bits)
{
    return graph->node[value].kind == CONSTANT && graph->node[value].data == bits;
}

/* Leaves out what the recipes do with masks and counts that turn out to be empty or full. */
static uint32_t operation(Graph *graph, JitPrimitive kind, uint32_t a, uint32_t b, uint32_t c)
{
    bool joins = kind == JIT_OR || kind == JIT_XOR || kind == JIT_BYTES_ADD;
    bool shifts = kind == JIT_LOGICAL_LEFT || kind == JIT_LOGICAL_RIGHT;
    if (joins && is_bits(graph, a, 0))
        return b;
    if ((joins || shifts || kind == JIT_BYTES_SUBTRACT) && is_bits(graph, b, 0))
        return a;
    if ((shifts || kind == JIT_AND) && is_bits(graph, a, 0))
        return a;
    if (kind == JIT_AND && (is_bits(graph, b, 0) || is_bits(graph, b, UINT32_MAX)))
        return is_bits(graph, b, 0) ? b : a;
    if (kind == JIT_XOR && graph->node[a].kind == JIT_AND && graph->node[a].operand[1] == b)
        return share(graph, (Node){JIT_AND_NOT, 0, {b, graph->node[a].operand[0]}});
    return share(graph, (Node){kind, 0, {a, b, c}});
}

typedef uint32_t Lanes;
typedef Graph *Maker;
#define RECIPE static uint32_t
#define OP(name, ...) OP_OF_THREE(JIT_##name, __VA_ARGS__, 0, 0, )
#define OP_OF_THREE(kind, a, b, c, ...) operation(m, kind, a, b, c)
#define NUMBER(x) number(m, x)
#define BITS(x) leaf(m, CONSTANT, (uint32_t)(x))

#include "core/pipeline/recipes.h"

static void find_words(Graph *m, const Writer *writer, ColorForm form, Lanes old[MAX_PIXEL_WORDS],
                       Lanes words[MAX_PIXEL_WORDS])
{
    BlendColors in;
    Codec codec = format_codec(writer->format);
    for (size_t c = 0; c < 4; c++) {
        in.source[c] =
            form == COLORS_FLAT ? leaf(m, FLAT_COLOR, c * sizeof(float)) : leaf(m, COLOR_ROW, c * sizeof(Row));
        in.second[c] = leaf(m, COLOR_ROW, ((size_t)4 * writer->second_color + c) * sizeof(Row));
        in.constant[c] = writer->reads_constant
                             ? leaf(m, CALL_WORD, offsetof(WriteCall, constant) + c * sizeof(uint32_t))
                             : BITS(writer->constant[c]);
        old[c] = leaf(m, PLANE, c * PLANE_WORDS * sizeof(uint32_t));
    }
    if (form == COLORS_PACKED)
        words[0] = in.source[0];
    else
        recipe_color_words(m, writer, &codec, &in, old, words);
    for (int w = 0; w < writer->planes; w++)
        words[w] = writer->mask[w] ? recipe_combine(m, writer, in.constant, w, words[w], old[w]) : old[w];
}

/* ---- Instructions ---- */

static const JitValue none;

static JitValue compute(Jit *jit, JitPrimitive primitive, JitValue a, JitValue b, JitValue c)
{
    JitValue result = jit_variable(jit, a.is_wide || b.is_wide || c.is_wide);
    jit_compute(jit, primitive, result, a, b, c);
    return result;
}

static JitPlaces places_of(Strip strip)
{
    return (JitPlaces){{WRITE_PLACES, 0}, strip == STRIP_OF_TWO_SPANS ? 0 : TS_TILE_SIZE * sizeof(uint32_t)};
}

static JitValue value_of(Graph *graph, uint32_t index)
{
    const Node *node = &graph->node[index];
    JitValue *value = &graph->value[index];
    if (index == 0 || value->first)
        return *value;
    if (node->kind < JIT_PRIMITIVE_COUNT) {
        JitValue operand[3];
        for (int i = 0; i < 3; i++)
            operand[i] = value_of(graph, node->operand[i]);
        return *value = compute(graph->jit, node->kind, operand[0], operand[1], operand[2]);
    }
    if (node->kind == CONSTANT)
        return *value = jit_constant(graph->jit, node->data);
    if (node->kind < COLOR_ROW)
        return *value =
                   jit_word(graph->jit, (JitAddress){node->kind == CALL_WORD ? WRITE_CALL : WRITE_COLORS, node->data});
    *value = jit_variable(graph->jit, true);
    if (node->kind == COLOR_ROW)
        jit_load(graph->jit, *value, (JitAddress){WRITE_COLORS, node->data}, none);
    else if (graph->strip == STRIP_IN_RUN)
        jit_load(graph->jit, *value, (JitAddress){WRITE_PLANES, node->data}, none);
    else
        jit_load_placed(graph->jit, *value, (JitAddress){WRITE_PLANES, node->data}, places_of(graph->strip));
    return *value;
}

static int latency(uint32_t kind)
{
    switch (kind) {
    case JIT_SQRT:
        return 16;
    case JIT_TO_HALF:
    case JIT_WIDEN_LOW:
    case JIT_WIDEN_HIGH:
    case PLANE:
        return 10;
    case JIT_SHORTS_MULTIPLY:
    case JIT_ROUND_TO_INT:
    case COLOR_ROW:
        return 4;
    default:
        return kind < JIT_INT_ADD || kind == JIT_MULTIPLY_ADD ? 4 : 1;
    }
}

/* Returns the greatest. Operands come before their users, so one pass backward does it. */
static int find_heights(Graph *graph, const Lanes *words, int planes)
{
    int greatest = 0;
    for (int w = 0; w < planes; w++)
        graph->height[words[w]] = 1;
    for (uint32_t index = graph->count; --index > 0;) {
        if (!graph->height[index])
            continue;
        int height = graph->height[index] += latency(graph->node[index].kind);
        greatest = max_int(greatest, height);
        for (int i = 0; i < 3; i++)
            graph->height[graph->node[index].operand[i]] =
                max_int(graph->height[graph->node[index].operand[i]], height);
    }
    return greatest;
}

/* The highest first. That interleaves the channels, whose chains are longer than a CPU looks ahead. */
static void schedule(Graph *graph, int greatest_height, bool those_that_vary)
{
    for (int height = greatest_height; height > 0; height--)
        for (uint32_t index = 1; index < graph->count; index++)
            if (graph->height[index] == height && graph->varies[index] == those_that_vary)
                value_of(graph, index);
}

static void write_run(Graph *graph, int planes, const Lanes *old, const Lanes *words)
{
    for (int w = 0; w < planes; w++)
        if (words[w] != old[w])
            jit_store_row(graph->jit, (JitAddress){WRITE_PLANES, graph->node[old[w]].data}, none,
                          value_of(graph, words[w]));
    jit_advance(graph->jit, WRITE_PLANES, strip_lanes(graph->strip) * (int)sizeof(uint32_t));
}

static void write_places(Graph *graph, int planes, const Lanes *old, const Lanes *words, JitValue bit_distance)
{
    Jit *jit = graph->jit;
    const int lanes = strip_lanes(graph->strip);
    JitValue bits = jit_variable(jit, false);
    jit_load(jit, bits, (JitAddress){WRITE_MASKS, 0}, none);
    JitValue signs = compute(jit, JIT_LOGICAL_LEFT, bits, bit_distance, none);
    JitValue covered = compute(jit, JIT_ARITHMETIC_RIGHT, signs, jit_constant(jit, 31), none);
    for (int w = 0; w < planes; w++) {
        if (words[w] == old[w])
            continue;
        JitValue word = value_of(graph, words[w]);
        word = compute(jit, JIT_SELECT, covered, word, value_of(graph, old[w]));
        jit_store_placed(jit, (JitAddress){WRITE_PLANES, graph->node[old[w]].data}, places_of(graph->strip), word);
    }
    jit_advance(jit, WRITE_PLACES, graph->strip == STRIP_OF_TWO_SPANS ? 2 : lanes);
    jit_advance(jit, WRITE_MASKS, lanes / 8);
}

uint32_t generate_write(Jit *jit, JitTarget target, const Writer *writer, Strip strip, ColorForm form)
{
    Graph graph = {jit, strip, .count = 1};
    Lanes old[MAX_PIXEL_WORDS], words[MAX_PIXEL_WORDS] = {0};
    find_words(&graph, writer, form, old, words);
    if (graph.is_full)
        return 0;

    jit_begin_function(jit, strip_lanes(strip) / jit_lanes(target));
    JitValue bit_distance = jit_variable(jit, true);
    if (strip != STRIP_IN_RUN) {
        jit_point(jit, (JitAddress){WRITE_CALL, offsetof(WriteCall, bit_distance)});
        jit_load(jit, bit_distance, (JitAddress){JIT_POINTER, 0}, none);
    }
    int height = find_heights(&graph, words, writer->planes);
    schedule(&graph, height, false);
    jit_point(jit, (JitAddress){WRITE_CALL, offsetof(WriteCall, strips)});

    jit_begin_loop(jit);
    schedule(&graph, height, true);
    if (strip == STRIP_IN_RUN)
        write_run(&graph, writer->planes, old, words);
    else
        write_places(&graph, writer->planes, old, words, bit_distance);
    if (form != COLORS_FLAT)
        jit_advance(jit, WRITE_COLORS, strip_lanes(strip) * (int)sizeof(float));
    jit_advance(jit, JIT_POINTER, -1);
    jit_end_counted_loop(jit);
    return jit_end_function(jit);
}
