/* Instruction selection: the nodes of a region, as the generator's instructions. A row is a wide value, and a scalar a
 * narrow one. */
#include "core/shader/lowering.h"

/* ---- Values ---- */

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

/* Lanes past the batch's end hold rubbish, which must not keep a loop going. */
static JitValue lanes_in_batch(Lowering *l)
{
    return compute(l, JIT_INT_LESS, lane_numbers(l),
                   jit_word(l->jit, (JitAddress){ARGUMENT_FRAME, offsetof(Frame, count)}));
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

    if (node->kind >= OPERATION_KINDS)
        lower_load(l, result, node);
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
    /* Outside a loop it is stored at once, so that a path that skips the assignment leaves it in memory. */
    JitValue value = value_of(l, node->operand[1]), phi = value_of(l, node->operand[0]);
    bool stores = !l->loop_depth && phi.is_wide && outlives_region(l, node->operand[0]);
    if (!stores)
        phi_to_assign(l, node->operand[0]);
    if (mask == IR_TRUE)
        jit_compute(l->jit, JIT_COPY, phi, value, none, none);
    else
        jit_compute(l->jit, JIT_SELECT, phi, value_of(l, mask), value, phi);
    if (stores)
        jit_flush(l->jit, phi);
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

void lower_node(Lowering *l, IrValue value)
{
    const Node *node = &l->nodes[value];
    switch (node->kind) {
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
        lower_array(l, value);
        break;
    case NODE_ARRAY_STORE:
        lower_array_store(l, node);
        break;
    case NODE_OPEN:
        l->of[value].label = jit_label(l->jit);
        break;
    case NODE_NARROW:
        jit_skip(l->jit, l->of[node->data].label, value_of(l, node->operand[0]));
        break;
    case NODE_LOOP:
        jit_begin_loop(l->jit);
        l->loop_depth++;
        break;
    case NODE_REPEAT:
        l->loop_depth--;
        jit_end_loop(l->jit, value_of(l, node->operand[0]), value_of(l, node->operand[1]));
        break;
    case NODE_CUT:
        lower_cut(l, node);
        break;
    case NODE_CLOSE:
        jit_place_label(l->jit, l->of[node->data].label);
        break;
    default:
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

static bool is_straight(const Node *node)
{
    return node_is_pure(node) || node->kind == NODE_ARGUMENTS || node->kind == NODE_STORAGE_WORD ||
           node->kind == NODE_ARRAY_LOAD;
}

void lower_region(Regions *regions, IrValue first, IrValue end, int vectors)
{
    Lowering l = {regions->jit,         regions->allocator, regions->allocator->nodes->at, regions->of, first, end,
                  ++regions->functions, .vectors = vectors};
    for (IrValue i = first, straight = first; i <= end; i++) {
        if (i < end && is_straight(&l.nodes[i]))
            continue;
        lower_straight_code(&l, straight, i);
        if (i < end && is_to_lower(&l, i))
            lower_node(&l, i);
        straight = i + 1;
    }
    for (IrValue i = first; i < end; i++) {
        Lowered *phi = &l.of[phi_set_by(&l, i)];
        if (phi->function == l.function && phi->needs_flush)
            jit_flush(l.jit, phi->value);
        phi->needs_flush = false;
    }
    if (l.alive.first)
        jit_flush(l.jit, l.alive);
}
