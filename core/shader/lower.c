/* Instruction selection: the nodes of a region, as the generator's instructions. A row is a wide value, and a scalar a
 * narrow one. */
#include "core/shader/memory.h"
#include "core/shader/regions.h"

typedef struct {
    Jit *jit;
    Allocator *allocator;
    const Node *nodes;
    Lowered *of;
    IrValue first, end;
    JitValue alive; /* the batch's, once a discard has needed it */
} Lowering;

static const JitValue none;

/* ---- Values ---- */

static JitAddress address_of(Location location, bool is_row)
{
    uint32_t offset = location - location % BASE_COUNT;
    if (location % BASE_COUNT == BASE_SNAPSHOT)
        return (JitAddress){ARGUMENT_SNAPSHOT, offset};
    if (location % BASE_COUNT == BASE_BATCH)
        return (JitAddress){ARGUMENT_BATCH_ROWS, offset};
    return (JitAddress){is_row ? ARGUMENT_SCRATCH_ROWS : ARGUMENT_SCRATCH, offset};
}

static JitValue remember(Lowering *l, IrValue value, JitValue lowered)
{
    l->of[value].region = l->end;
    l->of[value].needs_flush = false;
    return l->of[value].value = lowered;
}

/* What the region has not made itself is in memory. */
static JitValue value_of(Lowering *l, IrValue value)
{
    const Node *node = &l->nodes[value];
    if (l->allocator->of[value].coalesced)
        return value_of(l, l->allocator->of[value].coalesced);
    if (l->of[value].region == l->end)
        return l->of[value].value;
    if (node->kind == NODE_CONSTANT)
        return remember(l, value, jit_constant(l->jit, node->data));
    JitAddress address = address_of(l->allocator->of[value].location, node->rate == RATE_ROW);
    return remember(l, value, (node->rate == RATE_ROW ? jit_row : jit_word)(l->jit, address));
}

static bool outlives_region(const Lowering *l, IrValue value)
{
    const Allocation *allocation = &l->allocator->of[value];
    return allocation->last_use >= l->end || allocation->location != NO_LOCATION;
}

static JitValue phi_to_assign(Lowering *l, IrValue phi)
{
    JitValue value = value_of(l, phi);
    l->of[phi].needs_flush = outlives_region(l, phi);
    return value;
}

static JitValue begin_result(Lowering *l, IrValue value)
{
    bool is_row = l->nodes[value].rate == RATE_ROW;
    if (l->allocator->of[value].coalesced)
        return phi_to_assign(l, l->allocator->of[value].coalesced);
    if (is_row && outlives_region(l, value))
        return remember(l, value, jit_row(l->jit, address_of(allocate_value(l->allocator, value), true)));
    return remember(l, value, jit_variable(l->jit, is_row));
}

static void end_result(Lowering *l, IrValue value, JitValue result)
{
    if (l->allocator->of[value].coalesced || !outlives_region(l, value))
        return;
    if (result.is_wide)
        jit_flush(l->jit, result);
    else
        jit_store_word(l->jit, address_of(allocate_value(l->allocator, value), false), result);
}

static JitValue compute(Lowering *l, JitPrimitive primitive, JitValue a, JitValue b)
{
    JitValue result = jit_variable(l->jit, a.is_wide || b.is_wide);
    jit_compute(l->jit, primitive, result, a, b, none);
    return result;
}

static JitValue lane_numbers(Lowering *l)
{
    return jit_row(l->jit, (JitAddress){ARGUMENT_LANE_NUMBERS, 0});
}

static JitValue first_of_quad(Lowering *l, JitValue value)
{
    return compute(l, JIT_QUAD_LEFT, compute(l, JIT_QUAD_BOTTOM, value, none), none);
}

/* Lanes past the batch's end hold rubbish, which must not keep a loop going. */
static JitValue lanes_in_batch(Lowering *l)
{
    return compute(l, JIT_INT_LESS, lane_numbers(l),
                   jit_word(l->jit, (JitAddress){ARGUMENT_FRAME, offsetof(Frame, count)}));
}

/* ---- Computed indices ---- */

static JitValue clamped_index(Lowering *l, IrValue index, uint32_t count)
{
    JitValue at_least_zero = compute(l, JIT_INT_MAX, value_of(l, index), value_of(l, IR_ZERO));
    return compute(l, JIT_INT_MIN, at_least_zero, jit_constant(l->jit, count - 1));
}

static void load_words(Lowering *l, JitValue result, JitAddress first, JitValue index)
{
    if (result.is_wide)
        jit_gather(l->jit, result, first, index);
    else
        jit_load(l->jit, result, first, index);
}

static void load_buffer_word(Lowering *l, JitValue result, const Node *node)
{
    JitAddress view = address_of(buffer_location(l->allocator->shader, node->data), false);
    JitValue last = jit_word(l->jit, (JitAddress){view.base, view.offset + offsetof(BufferView, last)});
    JitValue index = compute(l, JIT_UINT_MIN, value_of(l, node->operand[0]), last);
    jit_point(l->jit, view);
    load_words(l, result, (JitAddress){JIT_POINTER, 0}, index);
}

/* The first row that an access may reach, and how many words after that its element is, unless that is constant. */
static JitAddress locate_element(Lowering *l, const Node *node, JitValue *words)
{
    const Node *index = &l->nodes[node->operand[1]];
    uint32_t row = node->data;
    *words = none;
    if (index->kind == NODE_CONSTANT)
        row += clamp_int((int32_t)index->data, 0, (int)node->extent - 1);
    else
        *words = compute(l, JIT_LOGICAL_LEFT, clamped_index(l, node->operand[1], node->extent),
                         jit_constant(l->jit, __builtin_ctz(TS_BATCH)));
    return address_of(l->allocator->of[node->operand[0]].location + row * sizeof(Row), true);
}

static void load_element(Lowering *l, JitValue result, const Node *node)
{
    JitValue words;
    JitAddress first = locate_element(l, node, &words);
    if (!words.is_wide) {
        jit_load(l->jit, result, first, words);
        return;
    }
    first.base = ARGUMENT_SCRATCH;
    jit_gather(l->jit, result, first, compute(l, JIT_INT_ADD, words, lane_numbers(l)));
}

static void store_element(Lowering *l, const Node *node)
{
    JitValue words, value = value_of(l, node->operand[2]);
    JitAddress first = locate_element(l, node, &words);
    if (node->operand[3] != IR_TRUE) {
        JitValue old = jit_variable(l->jit, true), mixed = jit_variable(l->jit, true);
        jit_load(l->jit, old, first, words);
        jit_compute(l->jit, JIT_SELECT, mixed, value_of(l, node->operand[3]), value, old);
        value = mixed;
    }
    jit_store_row(l->jit, first, words, value);
}

static void clear_array(Lowering *l, IrValue array)
{
    Location first = allocate_value(l->allocator, array);
    for (uint32_t row = 0; row < l->nodes[array].extent; row++)
        jit_store_row(l->jit, address_of(first + row * sizeof(Row), true), none, value_of(l, IR_ZERO));
}

/* ---- Textures ---- */

static void point_to_sampler(Lowering *l, uint32_t number)
{
    jit_point(l->jit, (JitAddress){ARGUMENT_FRAME, offsetof(Frame, samplers)});
    jit_point(l->jit, (JitAddress){JIT_POINTER, number * sizeof(Sampler *)});
}

static void load_sampler_word(Lowering *l, JitValue result, const Node *node)
{
    JitValue word = jit_variable(l->jit, false);
    point_to_sampler(l, node->extent);
    jit_load(l->jit, word, (JitAddress){JIT_POINTER, node->data}, none);
    jit_compute(l->jit, JIT_COPY, result, word, none, none);
}

/* Drawing at 1:1, each four lanes read neighbours, and one load does for them. Only otherwise is there a gather, which
 * takes several times as long. An image is padded, so the loads are safe either way. */
static void load_texels(Lowering *l, JitValue result, const Node *node)
{
    JitValue index = value_of(l, node->operand[0]);
    JitValue start = compute(l, JIT_INT_SUBTRACT, index, lane_numbers(l));
    JitValue first = first_of_quad(l, start);
    JitValue is_scattered = compute(l, JIT_XOR, compute(l, JIT_INT_EQUAL, start, first), value_of(l, IR_TRUE));
    JitLabel done = jit_label(l->jit);
    point_to_sampler(l, node->extent);
    jit_point(l->jit, (JitAddress){JIT_POINTER, offsetof(Sampler, levels.origin)});
    jit_prefetch(l->jit, (JitAddress){JIT_POINTER, 0}, compute(l, JIT_INT_ADD, index, value_of(l, node->operand[1])));
    jit_load_quads(l->jit, result, (JitAddress){JIT_POINTER, 0}, index);
    jit_skip(l->jit, done, is_scattered);
    jit_gather(l->jit, result, (JitAddress){JIT_POINTER, 0}, index);
    jit_place_label(l->jit, done);
}

/* ---- Storage ---- */

static JitAddress point_to_storage(Lowering *l, uint32_t object, uint32_t member)
{
    if (object == IR_SHARED)
        return (JitAddress){ARGUMENT_FRAME, offsetof(Frame, shared) + member};
    jit_point(l->jit, (JitAddress){ARGUMENT_FRAME, offsetof(Frame, storage)});
    return (JitAddress){JIT_POINTER, object * sizeof(StorageView) + member};
}

static void load_storage_size(Lowering *l, JitValue result, const Node *node)
{
    JitValue word = jit_variable(l->jit, false);
    jit_load(l->jit, word, point_to_storage(l, node->extent, offsetof(StorageView, count)), none);
    jit_compute(l->jit, JIT_COPY, result, word, none, none);
}

/* As with texels, one load does for four lanes that read neighbours; and here also for four that read the same word. */
static void load_storage_word(Lowering *l, JitValue result, const Node *node)
{
    const JitAddress words = {JIT_POINTER, 0};
    JitValue index = value_of(l, node->operand[0]), loaded = jit_variable(l->jit, index.is_wide);
    jit_point(l->jit, point_to_storage(l, node->extent, offsetof(StorageView, words)));
    if (!index.is_wide) {
        jit_load(l->jit, loaded, words, index);
        jit_compute(l->jit, JIT_COPY, result, loaded, none, none);
        return;
    }
    JitValue distance = compute(l, JIT_INT_SUBTRACT, index, first_of_quad(l, index));
    JitValue is_same = compute(l, JIT_INT_EQUAL, distance, value_of(l, IR_ZERO));
    JitValue is_next =
        compute(l, JIT_INT_EQUAL, distance, compute(l, JIT_AND, lane_numbers(l), jit_constant(l->jit, 3)));
    JitValue is_scattered = compute(l, JIT_XOR, compute(l, JIT_OR, is_same, is_next), value_of(l, IR_TRUE));
    JitLabel done = jit_label(l->jit);
    jit_load_quads(l->jit, loaded, words, index);
    jit_compute(l->jit, JIT_SELECT, result, is_same, first_of_quad(l, loaded), loaded);
    jit_skip(l->jit, done, is_scattered);
    jit_gather(l->jit, result, words, index);
    jit_place_label(l->jit, done);
}

/* ---- Nodes ---- */

static void lower_value(Lowering *l, IrValue value)
{
#define PRIMITIVE_OF_KIND(name, ...) [IR_##name] = JIT_##name,
    static const uint8_t primitives[OPERATION_KINDS] = {PRIMITIVES(PRIMITIVE_OF_KIND)};
    const Node *node = &l->nodes[value];
    JitValue operand[3] = {0};
    for (int i = 0; i < node->count && node->kind < OPERATION_KINDS; i++)
        operand[i] = value_of(l, node->operand[i]);
    JitValue result = begin_result(l, value);

    if (node->kind == NODE_UNIFORM_AT)
        load_words(l, result, address_of(uniform_location(l->allocator->shader, node->data), false),
                   clamped_index(l, node->operand[0], node->extent));
    else if (node->kind == NODE_BUFFER_WORD)
        load_buffer_word(l, result, node);
    else if (node->kind == NODE_SAMPLER_WORD)
        load_sampler_word(l, result, node);
    else if (node->kind == NODE_TEXELS)
        load_texels(l, result, node);
    else if (node->kind == NODE_STORAGE_SIZE)
        load_storage_size(l, result, node);
    else if (node->kind == NODE_STORAGE_WORD)
        load_storage_word(l, result, node);
    else if (node->kind == NODE_ARRAY_LOAD)
        load_element(l, result, node);
    else
        jit_compute(l->jit, primitives[node->kind], result, operand[0], operand[1], operand[2]);
    end_result(l, value, result);
}

static void lower_phi(Lowering *l, IrValue phi)
{
    const Node *node = &l->nodes[phi];
    JitValue first_value = value_of(l, node->operand[0]), result = begin_result(l, phi);
    if (node->data == PHI_LOOP_MASK && result.is_wide)
        jit_compute(l->jit, JIT_AND, result, first_value, lanes_in_batch(l), none);
    else
        jit_compute(l->jit, JIT_COPY, result, first_value, none, none);
    phi_to_assign(l, phi);
}

static void lower_assignment(Lowering *l, const Node *node)
{
    IrValue mask = node->operand[2];
    if (l->allocator->of[node->operand[1]].coalesced == node->operand[0])
        return;
    JitValue value = value_of(l, node->operand[1]), phi = phi_to_assign(l, node->operand[0]);
    if (mask == IR_TRUE)
        jit_compute(l->jit, JIT_COPY, phi, value, none, none);
    else
        jit_compute(l->jit, JIT_SELECT, phi, value_of(l, mask), value, phi);
}

static void lower_discard(Lowering *l, const Node *node)
{
    if (!l->alive.first)
        l->alive = jit_row(l->jit, (JitAddress){ARGUMENT_BATCH_ROWS, offsetof(FragmentBatch, alive)});
    jit_compute(l->jit, JIT_AND_NOT, l->alive, l->alive, value_of(l, node->operand[0]), none);
}

static void lower_cut(Lowering *l, const Node *node)
{
    JitLabel none_is_cut = jit_label(l->jit);
    jit_skip(l->jit, none_is_cut, compute(l, JIT_AND, lanes_in_batch(l), value_of(l, node->operand[0])));
    jit_store_word(l->jit, (JitAddress){ARGUMENT_FRAME, offsetof(Frame, has_cut_loop)}, value_of(l, IR_TRUE));
    jit_place_label(l->jit, none_is_cut);
}

static void lower_node(Lowering *l, IrValue value)
{
    const Node *node = &l->nodes[value];
    switch (node->kind) {
    case NODE_ARGUMENTS:
        break;
    case NODE_OUTPUT:
        if (l->allocator->of[node->operand[0]].location != output_location((int)node->data))
            jit_store_row(l->jit, address_of(output_location((int)node->data), true), none,
                          value_of(l, node->operand[0]));
        break;
    case NODE_DISCARD:
        lower_discard(l, node);
        break;
    case NODE_PHI:
        lower_phi(l, value);
        break;
    case NODE_ASSIGN:
        lower_assignment(l, node);
        break;
    case NODE_ARRAY:
        clear_array(l, value);
        break;
    case NODE_ARRAY_STORE:
        store_element(l, node);
        break;
    case NODE_OPEN:
        l->of[value].label = jit_label(l->jit);
        break;
    case NODE_NARROW:
        jit_skip(l->jit, l->of[node->data].label, value_of(l, node->operand[0]));
        break;
    case NODE_LOOP:
        jit_begin_loop(l->jit);
        break;
    case NODE_REPEAT:
        jit_end_loop(l->jit, value_of(l, node->operand[0]), value_of(l, node->operand[1]));
        break;
    case NODE_CUT:
        lower_cut(l, node);
        break;
    case NODE_CLOSE:
        jit_place_label(l->jit, l->of[node->data].label);
        break;
    default:
        if (!node_is_leaf(node))
            lower_value(l, value);
    }
}

/* The phi that a node sets, if any. */
static IrValue phi_set_by(const Lowering *l, IrValue value)
{
    const Node *node = &l->nodes[value];
    return node->kind == NODE_PHI      ? value
           : node->kind == NODE_ASSIGN ? node->operand[0]
                                       : l->allocator->of[value].coalesced;
}

void lower_region(Regions *regions, IrValue first, IrValue end)
{
    Lowering l = {regions->jit, regions->allocator, regions->allocator->nodes->at, regions->of, first, .end = end};
    for (IrValue i = first; i < end; i++)
        lower_node(&l, i);
    for (IrValue i = first; i < end; i++) {
        Lowered *phi = &l.of[phi_set_by(&l, i)];
        if (phi->region == end && phi->needs_flush)
            jit_flush(l.jit, phi->value);
        phi->needs_flush = false;
    }
    if (l.alive.first)
        jit_flush(l.jit, l.alive);
}
