#include "core/shader/allocate.h"

static Location batch_row(size_t first_offset, int row)
{
    return first_offset + row * sizeof(Row) + BASE_BATCH;
}

static Location snapshot_word(uint32_t word)
{
    return word * sizeof(uint32_t) + BASE_SNAPSHOT;
}

Location input_location(IrStage stage, int input)
{
    _Static_assert(offsetof(GeometryBatch, vertex) == 0, "a geometry batch is a vertex batch, and more");
    if (stage == IR_COMPUTE)
        return batch_row(0, input);
    if (input >= INPUT_OF_VERTEX)
        return batch_row(offsetof(GeometryBatch, input), input - INPUT_OF_VERTEX);
    if (stage != IR_FRAGMENT)
        return batch_row(offsetof(VertexBatch, input), input);
    _Static_assert(offsetof(FragmentBatch, sample_mask) - offsetof(FragmentBatch, position) ==
                       (IR_INPUT_SAMPLE_MASK - IR_INPUT_FRAG_COORD) * sizeof(Row),
                   "the rows are in the order of the inputs");
    if (input >= IR_INPUT_FRAG_COORD)
        return batch_row(offsetof(FragmentBatch, position), input - IR_INPUT_FRAG_COORD);
    return batch_row(offsetof(FragmentBatch, varying), input);
}

Location output_location(int output)
{
    if (output >= OUTPUT_FACTS)
        return snapshot_word(output - OUTPUT_FACTS);
    if (output >= OUTPUT_PACKED_COLOR)
        return batch_row(offsetof(FragmentBatch, packed), output - OUTPUT_PACKED_COLOR);
    if (output >= IR_OUTPUT_DEPTH)
        return batch_row(offsetof(FragmentBatch, depth), output - IR_OUTPUT_DEPTH);
    if (output >= IR_OUTPUT_DATA)
        return batch_row(offsetof(FragmentBatch, color), output - IR_OUTPUT_DATA);
    if (output >= IR_OUTPUT_COLOR)
        return batch_row(offsetof(FragmentBatch, color), output - IR_OUTPUT_COLOR);
    return batch_row(offsetof(VertexBatch, output), output);
}

Location uniform_location(const Shader *shader, uint32_t word)
{
    return snapshot_word(first_uniform_word(shader) + word - shader->first_uniform);
}

Location buffer_location(const Shader *shader, uint32_t buffer)
{
    return snapshot_word(FACT_WORDS) +
           __builtin_popcountll(shader->buffers & ((1ULL << buffer) - 1)) * sizeof(BufferView);
}

Location allocate_rows(Allocator *allocator, uint32_t count)
{
    bool *end = allocator->is_taken + IR_MAX_ROWS;
    for (bool *first = allocator->is_taken; (first = memchr(first, false, end - first)) && count <= end - first;) {
        bool *obstacle = memchr(first, true, count);
        if (!obstacle) {
            memset(first, true, count);
            Routine *routine = allocator->routine;
            routine->row_count = max_int((int)routine->row_count, (int)(first + count - allocator->is_taken));
            return FIRST_ROW_OFFSET + (first - allocator->is_taken) * sizeof(Row) + BASE_SCRATCH;
        }
        first = obstacle;
    }
    nodes_fail(allocator->nodes, IR_TOO_MUCH_STORAGE);
    return NO_LOCATION;
}

void allocator_free_rows(Allocator *allocator, Location first, uint32_t count)
{
    if (first % BASE_COUNT == BASE_SCRATCH && first >= FIRST_ROW_OFFSET)
        memset(&allocator->is_taken[(first - FIRST_ROW_OFFSET) / sizeof(Row)], false, count);
}

Location allocate_scalar(Allocator *allocator)
{
    if (++allocator->scalar_count > (FIRST_ROW_OFFSET - SPILL_BYTES) / sizeof(uint32_t))
        nodes_fail(allocator->nodes, IR_TOO_LONG);
    return FIRST_ROW_OFFSET - allocator->scalar_count * sizeof(uint32_t) + BASE_SCRATCH;
}

static Location add_constant(Allocator *allocator, uint32_t bits)
{
    Routine *routine = allocator->routine;
    uint32_t *constants =
        make_room(routine->constants, routine->constant_count, &routine->constant_capacity, sizeof bits);
    if (!constants) {
        nodes_fail(allocator->nodes, IR_OUT_OF_MEMORY);
        return NO_LOCATION;
    }
    routine->constants = constants;
    constants[routine->constant_count] = bits;
    return routine->constant_count++ * sizeof bits + BASE_CONSTANTS;
}

static uint32_t rows_of(const Node *node)
{
    return node->kind == NODE_ARRAY ? node->extent : 1;
}

static Location choose_location(Allocator *allocator, IrValue value)
{
    const Node *node = &allocator->nodes->at[value];
    if (allocator->of[value].coalesced)
        return allocator->of[allocator->of[value].coalesced].location;
    if (node->kind == NODE_CONSTANT)
        return add_constant(allocator, node->data);
    if (node->kind == NODE_UNIFORM)
        return uniform_location(allocator->shader, node->data);
    if (node->kind == NODE_WORD)
        return snapshot_word(node->data);
    if (node->kind == NODE_INPUT)
        return input_location(allocator->shader->stage, (int)node->data);
    if (node->rate == RATE_UNIFORM)
        return snapshot_word(allocator->routine->word_count++);
    return node->rate == RATE_SCALAR ? allocate_scalar(allocator) : allocate_rows(allocator, rows_of(node));
}

Location allocate_value(Allocator *allocator, IrValue value)
{
    Allocation *allocation = &allocator->of[value];
    if (allocation->location == NO_LOCATION)
        allocation->location = choose_location(allocator, value);
    return allocation->location;
}

void allocator_retire(Allocator *allocator, IrValue node)
{
    for (IrValue value = allocator->of[node].dying; value; value = allocator->of[value].also_dying)
        allocator_free_rows(allocator, allocator->of[value].location, rows_of(&allocator->nodes->at[value]));
    allocator->of[node].dying = 0;
}

/* The next value of a loop's phi can take the phi's place, once nothing reads the old one. */
static void plan_assignment(Allocator *allocator, const Node *assignment, IrValue loop)
{
    IrValue phi = assignment->operand[0], value = assignment->operand[1];
    const Node *nodes = allocator->nodes->at;
    bool is_carried = loop && phi < loop && phi > nodes[loop].data && assignment->operand[2] == IR_TRUE;
    if (is_carried && value > loop && nodes[value].kind < OPERATION_KINDS && nodes[value].rate == RATE_ROW &&
        nodes[phi].rate == RATE_ROW && allocator->of[phi].last_use <= value && !allocator->of[value].coalesced)
        allocator->of[value].coalesced = phi;
}

static void plan_output(Allocator *allocator, const Node *output)
{
    const Node *node = &allocator->nodes->at[output->operand[0]];
    Allocation *allocation = &allocator->of[output->operand[0]];
    if (node->rate == RATE_ROW && node->kind != NODE_INPUT && allocation->location == NO_LOCATION)
        allocation->location = output_location((int)output->data);
}

/* A value that comes into a loop from outside has to last for all of the loop. `loop` is the top of a stack of them. */
static void note_use(Allocator *allocator, IrValue value, IrValue user, const IrValue *loop)
{
    const Node *nodes = allocator->nodes->at;
    if (nodes[value].kind == NODE_ARGUMENTS) {
        for (int k = 0; k < nodes[value].count; k++)
            note_use(allocator, nodes[value].operand[k], user, loop);
        return;
    }
    for (; *loop > value; loop--)
        user = nodes[*loop].extent;
    if (allocator->of[value].last_use < user)
        allocator->of[value].last_use = user;
}

static void find_last_uses(Allocator *allocator, bool extends_over_loops)
{
    const Node *nodes = allocator->nodes->at;
    IrValue loops[IR_MAX_NESTING + 1] = {0};
    int depth = 0;
    for (IrValue i = 0; i < allocator->nodes->count; i++) {
        const Node *node = &nodes[i];
        if (node->kind == NODE_ASSIGN && !extends_over_loops)
            plan_assignment(allocator, node, loops[depth]);
        for (int k = 0; k < node->count; k++)
            note_use(allocator, node->operand[k], i, &loops[extends_over_loops ? depth : 0]);
        if (node->kind == NODE_LOOP)
            loops[++depth] = i;
        depth -= node->kind == NODE_REPEAT;
    }
}

void allocator_plan(Allocator *allocator)
{
    const Nodes *nodes = allocator->nodes;
    find_last_uses(allocator, false);
    find_last_uses(allocator, true);
    for (IrValue i = 0; i < nodes->count; i++) {
        Allocation *allocation = &allocator->of[i];
        allocation->location = NO_LOCATION;
        /* A geometry shader writes its output rows again and again. */
        if (nodes->at[i].kind == NODE_OUTPUT && allocator->shader->stage != IR_GEOMETRY)
            plan_output(allocator, &nodes->at[i]);
        if (nodes->at[i].rate == RATE_ROW && allocation->last_use && !allocation->coalesced) {
            allocation->also_dying = allocator->of[allocation->last_use].dying;
            allocator->of[allocation->last_use].dying = i;
        }
    }
}
