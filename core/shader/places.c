#include "core/shader/places.h"

static Location batch_row(size_t first_offset, int row)
{
    return first_offset + row * sizeof(Row) + BASE_BATCH;
}

static Location input_location(IrStage stage, int input)
{
    if (stage == IR_VERTEX)
        return batch_row(offsetof(VertexBatch, input), input);
    if (input == IR_INPUT_FRONT_FACING)
        return batch_row(offsetof(FragmentBatch, front_facing), 0);
    if (input >= IR_INPUT_FRAG_COORD)
        return batch_row(offsetof(FragmentBatch, position), input - IR_INPUT_FRAG_COORD);
    return batch_row(offsetof(FragmentBatch, varying), input);
}

Location output_location(int output)
{
    static const struct {
        int first;
        size_t offset;
    } ranges[] = {
        {IR_OUTPUT_DEPTH, offsetof(FragmentBatch, depth)},
        {IR_OUTPUT_DATA, offsetof(FragmentBatch, color)},
        {IR_OUTPUT_COLOR, offsetof(FragmentBatch, color)},
        {IR_OUTPUT_POINT_SIZE, offsetof(VertexBatch, point_size)},
        {IR_OUTPUT_CLIP_VERTEX, offsetof(VertexBatch, clip_vertex)},
        {IR_OUTPUT_POSITION, offsetof(VertexBatch, position)},
        {IR_OUTPUT_BACK_COLOR, offsetof(VertexBatch, back_color)},
        {IR_OUTPUT_VARYING, offsetof(VertexBatch, varying)},
    };
    int i = 0;
    while (ranges[i].first > output)
        i++;
    return batch_row(ranges[i].offset, output - ranges[i].first);
}

Location uniform_location(const Shader *shader, uint32_t word)
{
    return (word - shader->first_uniform) * sizeof(uint32_t) + BASE_SNAPSHOT;
}

Location places_take_rows(Places *places, uint32_t count)
{
    bool *end = places->is_taken + IR_MAX_ROWS;
    for (bool *first = places->is_taken; (first = memchr(first, false, end - first)) && count <= end - first;) {
        bool *obstacle = memchr(first, true, count);
        if (!obstacle) {
            memset(first, true, count);
            return FIRST_ROW_OFFSET + (first - places->is_taken) * sizeof(Row) + BASE_SCRATCH;
        }
        first = obstacle;
    }
    nodes_fail(places->nodes, IR_TOO_MUCH_STORAGE);
    return NO_LOCATION;
}

void places_free_rows(Places *places, Location first, uint32_t count)
{
    if (first % BASE_COUNT == BASE_SCRATCH && first >= FIRST_ROW_OFFSET)
        memset(&places->is_taken[(first - FIRST_ROW_OFFSET) / sizeof(Row)], false, count);
}

Location places_take_scalar(Places *places)
{
    if (++places->scalar_count > FIRST_ROW_OFFSET / sizeof(uint32_t))
        nodes_fail(places->nodes, IR_TOO_LONG);
    return FIRST_ROW_OFFSET - places->scalar_count * sizeof(uint32_t) + BASE_SCRATCH;
}

static Location add_constant(Places *places, uint32_t bits)
{
    Routine *routine = places->routine;
    uint32_t *constants =
        make_room(routine->constants, routine->constant_count, &routine->constant_capacity, sizeof bits);
    if (!constants) {
        nodes_fail(places->nodes, IR_OUT_OF_MEMORY);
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

static Location choose_location(Places *places, IrValue value)
{
    const Node *node = &places->nodes->at[value];
    if (places->of[value].partner)
        return places->of[places->of[value].partner].location;
    if (node->kind == NODE_CONSTANT)
        return add_constant(places, node->data);
    if (node->kind == NODE_UNIFORM)
        return uniform_location(places->shader, node->data);
    if (node->kind == NODE_INPUT)
        return input_location(places->shader->stage, (int)node->data);
    if (node->rate == RATE_UNIFORM)
        return places->shader->word_count++ * sizeof(uint32_t) + BASE_SNAPSHOT;
    return node->rate == RATE_SCALAR ? places_take_scalar(places) : places_take_rows(places, rows_of(node));
}

Location places_define(Places *places, IrValue value)
{
    Place *place = &places->of[value];
    if (place->location == NO_LOCATION)
        place->location = choose_location(places, value);
    return place->location;
}

void places_retire(Places *places, IrValue node)
{
    for (IrValue value = places->of[node].dying; value; value = places->of[value].also_dying)
        places_free_rows(places, places->of[value].location, rows_of(&places->nodes->at[value]));
}

/* The next value of a loop's cell can take the cell's place, once nothing reads the old one. */
static void plan_assignment(Places *places, const Node *assignment, IrValue loop)
{
    IrValue cell = assignment->operand[0], value = assignment->operand[1];
    const Node *nodes = places->nodes->at;
    bool is_carried = loop && cell < loop && cell > nodes[loop].data;
    if (is_carried && value > loop && nodes[value].kind < FORMULA_COUNT && nodes[value].rate == nodes[cell].rate &&
        places->of[cell].last_use <= value && !places->of[value].partner)
        places->of[value].partner = cell;
}

static void plan_output(Places *places, const Node *output)
{
    const Node *node = &places->nodes->at[output->operand[0]];
    Place *place = &places->of[output->operand[0]];
    if (node->rate == RATE_ROW && node->kind != NODE_INPUT && place->location == NO_LOCATION)
        place->location = output_location((int)output->data);
}

/* A value that comes into a loop from outside has to last for all of the loop. */
static void find_last_uses(Places *places, bool extends_over_loops)
{
    const Node *nodes = places->nodes->at;
    IrValue loops[IR_MAX_NESTING + 1] = {0};
    int depth = 0;
    for (IrValue i = 0; i < places->nodes->count; i++) {
        const Node *node = &nodes[i];
        if (node->kind == NODE_ASSIGN && !extends_over_loops)
            plan_assignment(places, node, loops[depth]);
        for (int k = 0; k < node->count; k++) {
            IrValue value = node->operand[k], last = i;
            for (int d = depth; extends_over_loops && loops[d] > value; d--)
                last = nodes[loops[d]].extent;
            if (places->of[value].last_use < last)
                places->of[value].last_use = last;
        }
        if (node->kind == NODE_LOOP)
            loops[++depth] = i;
        depth -= node->kind == NODE_REPEAT;
    }
}

void places_plan(Places *places)
{
    const Nodes *nodes = places->nodes;
    find_last_uses(places, false);
    find_last_uses(places, true);
    for (IrValue i = 0; i < nodes->count; i++) {
        Place *place = &places->of[i];
        place->location = NO_LOCATION;
        if (nodes->at[i].kind == NODE_OUTPUT)
            plan_output(places, &nodes->at[i]);
        if (nodes->at[i].rate == RATE_ROW && place->last_use && !place->partner) {
            place->also_dying = places->of[place->last_use].dying;
            places->of[place->last_use].dying = i;
        }
    }
}
