/* Settles which outputs a shader writes, given the next stage, and what its description can promise of them. */
#include "core/shader/compiler.h"

/* Makes the given components of a vector be written, and no others. */
static void complete_vector(Graph *graph, int first, unsigned components)
{
    for (int c = 0; c < 4; c++) {
        graph->output[first + c] = graph_output(graph, first + c);
        graph->writes[first + c] = components >> c & 1;
    }
}

/* Whether the four outputs from `first`, as far as they are written, are one input slot unchanged. */
static bool copies_input(const Graph *graph, int first, uint8_t *slot)
{
    int found = -1;
    for (int c = 0; c < 4; c++) {
        const Node *node = graph_node(graph, graph->output[first + c]);
        if (!graph->writes[first + c])
            continue;
        if (node->kind != NODE_INPUT || (int)node->data % 4 != c || (found >= 0 && (int)node->data / 4 != found))
            return false;
        found = (int)node->data / 4;
    }
    *slot = (uint8_t)found;
    return found >= 0;
}

/* The components of an output slot that anything may read. Fixed function may read any of the built-in ones. */
static unsigned wanted_components(const Compiler *compiler, int slot)
{
    const Shader *next = compiler->next;
    if (slot == OUTPUT_POINT_SIZE)
        return 1;
    if (!next || slot < VARYING_GENERIC || slot >= TS_MAX_VARYINGS || compiler->kept_varyings & slot_bit(slot))
        return 15;
    if (next->stage == IR_TESS_CONTROL)
        return next->description.control.inputs & slot_bit(slot) ? 15 : 0;
    if (next->stage == IR_TESS_EVALUATION)
        return next->description.evaluation.inputs & slot_bit(slot) ? 15 : 0;
    if (next->stage == IR_GEOMETRY)
        return next->description.geometry.inputs & slot_bit(slot) ? 15 : 0;
    return next->description.fragment.components[slot];
}

/* Returns the slots that are written. */
static uint64_t complete_slots(Compiler *compiler)
{
    Graph *graph = &compiler->graph;
    uint64_t slots = 0;
    for (int slot = 0; slot < OUTPUT_COUNT; slot++) {
        bool is_written = slot == OUTPUT_POSITION || graph_writes_vector(graph, 4 * slot);
        complete_vector(graph, 4 * slot, is_written ? wanted_components(compiler, slot) : 0);
        slots |= graph_writes_vector(graph, 4 * slot) ? slot_bit(slot) : 0;
    }
    return slots;
}

void complete_vertex_outputs(Compiler *compiler)
{
    VertexStage *stage = &compiler->shader->description.vertex;
    Graph *graph = &compiler->graph;
    stage->outputs = complete_slots(compiler);
    stage->has_effects = compiler->shader->has_effects;
    stage->only_copies =
        compiler->shader->stage == IR_VERTEX && !compiler->settings->general_only && !stage->has_effects;
    FOR_EACH_BIT (slot, stage->outputs & ~POSITION_OUTPUTS)
        stage->only_copies &= slot < TS_MAX_VARYINGS && copies_input(graph, 4 * (int)slot, &stage->copied_from[slot]);
}

/* Its outputs are nodes already, before each emit. */
void complete_geometry_outputs(Compiler *compiler)
{
    Graph *graph = &compiler->graph;
    compiler->shader->description.geometry.outputs = complete_slots(compiler);
    for (Node *node = graph->nodes.at; node < graph->nodes.at + graph->nodes.count; node++)
        if (node->kind == NODE_OUTPUT && !graph->writes[node->data])
            *node = (Node){.kind = NODE_NONE};
    memset(graph->writes, false, sizeof graph->writes);
}

static void add_fact(Graph *graph, int fact, IrValue value)
{
    nodes_add(&graph->nodes, &(Node){NODE_OUTPUT, 1, RATE_UNIFORM, .data = OUTPUT_FACTS + fact, .operand = {value}});
}

/* A shader whose only result is a varying or a uniform colour need not run. */
static void find_plain_color(Graph *graph, Shader *shader, int first)
{
    FragmentStage *stage = &shader->description.fragment;
    bool is_uniform = true;
    for (int c = 0; c < 4; c++)
        is_uniform &= graph_node(graph, graph->output[first + c])->rate <= RATE_UNIFORM;
    for (int c = 0; c < 4 && is_uniform; c++)
        add_fact(graph, FACT_COLOR + c, graph->output[first + c]);
    uint8_t slot;
    if (is_uniform) {
        shader->plain_color = PLAIN_COLOR_UNIFORM;
    } else if (copies_input(graph, first, &slot) && slot < TS_MAX_VARYINGS) {
        shader->plain_color = PLAIN_COLOR_VARYING;
        stage->color_slot = slot;
    }
}

/* Compositors multiply a texel by an opacity that is nearly always 1. As a choice, variants are specialised on that. */
static void skip_unit_factor(Graph *graph, IrValue *channel)
{
    Node product = *graph_node(graph, *channel);
    IrValue texel = product.operand[0], factor = product.operand[1];
    if (product.kind == IR_MULTIPLY && graph_node(graph, texel)->kind == NODE_CHANNEL &&
        graph_node(graph, factor)->rate == RATE_UNIFORM)
        *channel = graph_select(graph, graph_binary(graph, IR_EQUAL, factor, IR_ONE), texel, *channel);
}

void complete_fragment_outputs(Compiler *compiler)
{
    Graph *graph = &compiler->graph;
    FragmentStage *stage = &compiler->shader->description.fragment;
    unsigned buffers = 0;
    for (int buffer = 0; buffer < TS_MAX_COLOR_BUFFERS; buffer++)
        buffers |= (unsigned)graph_writes_vector(graph, IR_OUTPUT_DATA + 4 * buffer) << buffer;
    stage->color_per_buffer = buffers != 0;
    stage->unwritten_buffers = buffers || !graph_writes_vector(graph, IR_OUTPUT_COLOR) ? ~buffers : 0;
    /* The alpha test reads the first colour, written or not. */
    FOR_EACH_BIT (buffer, buffers ? buffers | 1 : 0)
        complete_vector(graph, IR_OUTPUT_DATA + 4 * (int)buffer, 15);
    complete_vector(graph, IR_OUTPUT_COLOR, buffers ? 0 : 15);
    stage->writes_second_color = graph_writes_vector(graph, IR_OUTPUT_SECOND_COLOR);
    complete_vector(graph, IR_OUTPUT_SECOND_COLOR, stage->writes_second_color ? 15 : 0);
    stage->writes_depth = graph->writes[IR_OUTPUT_DEPTH];
    stage->keeps_samples = graph->writes[IR_OUTPUT_KEPT_SAMPLES];

    int first = buffers ? IR_OUTPUT_DATA : IR_OUTPUT_COLOR;
    for (int c = 0; c < 4; c++)
        skip_unit_factor(graph, &graph->output[first + c]);
    bool finds_facts = !compiler->settings->general_only;
    add_fact(graph, FACT_MAY_DISCARD, finds_facts ? find_may_discard(graph) : IR_TRUE);
    add_fact(graph, FACT_ALPHA_IS_ONE, finds_facts ? find_is_one(graph, graph->output[first + 3]) : IR_FALSE);
    stage->has_effects = compiler->shader->has_effects;
    if (finds_facts && !stage->has_effects && buffers <= 1 && !stage->writes_depth && !stage->keeps_samples &&
        !stage->writes_second_color)
        find_plain_color(graph, compiler->shader, first);
}
