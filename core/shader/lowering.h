/* What lower.c, lower_memory.c and schedule.c share. Private to this folder. */
#pragma once

#include "core/shader/regions.h"

typedef struct {
    Jit *jit;
    Allocator *allocator;
    const Node *nodes;
    Lowered *of;
    IrValue first, end;
    uint32_t function;
    int vectors, loop_depth;
    JitValue alive; /* the batch's, once a discard has needed it */
} Lowering;

static const JitValue none;

static inline JitAddress address_of(Location location, bool is_row)
{
    uint32_t offset = location - location % BASE_COUNT;
    if (location % BASE_COUNT == BASE_SNAPSHOT)
        return (JitAddress){ARGUMENT_SNAPSHOT, offset};
    if (location % BASE_COUNT == BASE_BATCH)
        return (JitAddress){ARGUMENT_BATCH_ROWS, offset};
    return (JitAddress){is_row ? ARGUMENT_SCRATCH_ROWS : ARGUMENT_SCRATCH, offset};
}

static inline JitValue remember(Lowering *l, IrValue value, JitValue lowered)
{
    l->of[value].function = l->function;
    l->of[value].needs_flush = false;
    return l->of[value].value = lowered;
}

/* What the region has not made itself is in memory. */
static inline JitValue value_of(Lowering *l, IrValue value)
{
    const Node *node = &l->nodes[value];
    if (l->allocator->of[value].coalesced)
        return value_of(l, l->allocator->of[value].coalesced);
    if (l->of[value].function == l->function)
        return l->of[value].value;
    if (node->kind == NODE_CONSTANT)
        return remember(l, value, jit_constant(l->jit, node->data));
    JitAddress address = address_of(l->allocator->of[value].location, node->rate == RATE_ROW);
    return remember(l, value, (node->rate == RATE_ROW ? jit_row : jit_word)(l->jit, address));
}

/* Whether the node is work for this function. */
static inline bool is_to_lower(const Lowering *l, IrValue value)
{
    const Node *node = &l->nodes[value];
    return l->of[value].runs_once == !l->vectors && !node_is_leaf(node) && node->kind != NODE_ARGUMENTS;
}

static inline JitValue compute(Lowering *l, JitPrimitive primitive, JitValue a, JitValue b)
{
    JitValue result = jit_variable(l->jit, a.is_wide || b.is_wide);
    jit_compute(l->jit, primitive, result, a, b, none);
    return result;
}

static inline JitValue lane_numbers(Lowering *l)
{
    return jit_row(l->jit, (JitAddress){ARGUMENT_LANE_NUMBERS, 0});
}

/* lower.c */
void lower_node(Lowering *l, IrValue value);

/* schedule.c: lowers nodes that only compute or load, in the order that keeps a CPU busiest. */
void lower_straight_code(Lowering *l, IrValue first, IrValue end);

/* lower_memory.c */
void lower_load(Lowering *l, JitValue result, const Node *node);
void lower_array(Lowering *l, IrValue array);
void lower_array_store(Lowering *l, const Node *node);
