/* Branches become selects, and the ways out of a block become assignments to cells. */
#include "core/shader/flatten.h"

enum { MAX_UNROLLED_ITERATIONS = 64, MAX_UNROLLED_NODES = 3000, MAX_WORK_FOR_UNROLLING = 1 << 20 };

struct Block {
    Block *outer;
    IrLabel label;
    int branch_depth;
    Changes changes; /* `other` is the cell that collects the variable */
    IrValue entry_mask;
    IrValue arrived; /* a cell: the lanes that have left for the block's end */
    IrValue open;
    bool loses_lanes; /* some never arrive */
};

#define FOR_EACH_CHANGE(i, changes) for (uint32_t i = (changes).first; i < (changes).end; i++)

/* Not inline, to keep the frames of the recursion small. */
__attribute__((noinline)) static IrValue add_marker(Flattener *f, int kind, uint32_t data)
{
    return graph_add(f->graph, (Node){kind, .data = data});
}

__attribute__((noinline)) static IrValue add_unary(Flattener *f, int kind, IrValue operand, uint32_t data)
{
    return graph_add(f->graph, (Node){kind, 1, .data = data, .operand = {operand}});
}

static IrValue add_cell(Flattener *f, IrValue first_value)
{
    return add_unary(f, NODE_CELL, first_value, 0);
}

__attribute__((noinline)) static void assign(Flattener *f, IrValue cell, IrValue value, IrValue mask)
{
    graph_add(f->graph, (Node){NODE_ASSIGN, 3, .operand = {cell, value, mask}});
}

static void narrow(Flattener *f, IrValue open)
{
    add_unary(f, NODE_NARROW, f->mask, open);
    f->graph->scope = open;
}

static void close_scope(Flattener *f, IrValue open, uint32_t outer_scope)
{
    add_marker(f, NODE_CLOSE, open);
    if (!flatten_has_failed(f))
        f->graph->nodes.at[open].data = true;
    f->graph->scope = outer_scope;
}

/* Goes on with fewer lanes. Inside a branch it must not narrow, because the branch's selects need every lane. */
static void continue_with(Flattener *f, IrValue mask)
{
    f->mask = mask;
    if (mask != IR_FALSE && f->block && f->block->branch_depth == f->branch_depth)
        narrow(f, f->block->open);
}

/* ---- Branches ---- */

/* Returns the lanes that reach the arm's end. Leaves the variables as they were, if there are none. */
static IrValue flatten_arm(Flattener *f, IrValue mask, uint32_t first, uint32_t end, Changes changes)
{
    if (first == end)
        return mask;
    uint32_t outer_scope = f->graph->scope;
    IrValue open = add_marker(f, NODE_OPEN, false);
    f->mask = mask;
    narrow(f, open);
    f->branch_depth++;
    flatten_nodes(f, first, end);
    f->branch_depth--;
    close_scope(f, open, outer_scope);
    if (f->mask == IR_FALSE) {
        FOR_EACH_CHANGE (i, changes)
            f->variable[f->changes[i].variable] = f->changes[i].before;
    }
    /* A mask made inside the arm is rubbish in the vectors that skipped it. */
    return graph_binary(f->graph, IR_AND, mask, f->mask);
}

static void flatten_both_arms(Flattener *f, uint32_t position, IrValue condition)
{
    Graph *graph = f->graph;
    const Node *node = &f->source->nodes.at[position];
    IrValue mask = f->mask;
    IrValue yes_mask = graph_binary(graph, IR_AND, mask, condition);
    IrValue no_mask = graph_binary(graph, IR_AND_NOT, mask, condition);
    Changes changes = push_changes(f, position);

    IrValue yes_left = flatten_arm(f, yes_mask, position + 1, node->data, changes);
    FOR_EACH_CHANGE (i, changes) {
        Change *change = &f->changes[i];
        change->other = f->variable[change->variable];
        f->variable[change->variable] = change->before;
    }
    IrValue no_left = flatten_arm(f, no_mask, node->data, node->extent, changes);

    /* A lane that took neither arm must not get rubbish, if its neighbour may take a derivative. */
    bool is_uniform = graph_node(graph, condition)->rate <= RATE_UNIFORM;
    bool guards_idle_lanes = f->source->takes_derivatives && mask != IR_TRUE && !is_uniform;
    FOR_EACH_CHANGE (i, changes) {
        const Change *change = &f->changes[i];
        IrValue *value = &f->variable[change->variable];
        if (guards_idle_lanes)
            *value = graph_select(graph, no_mask, *value, change->before);
        *value = graph_select(graph, is_uniform ? condition : yes_mask, change->other, *value);
    }
    f->change_count = changes.first;
    f->mask = mask;
    if (yes_left != yes_mask || no_left != no_mask)
        continue_with(f, graph_binary(graph, IR_OR, yes_left, no_left));
}

void flatten_if(Flattener *f, uint32_t position)
{
    const Node *node = &f->source->nodes.at[position];
    IrValue condition = f->value[position];
    if (graph_node(f->graph, condition)->kind != NODE_CONSTANT) {
        flatten_both_arms(f, position, condition);
        return;
    }
    f->verdicts++;
    if (condition != IR_FALSE)
        flatten_nodes(f, position + 1, node->data);
    else
        flatten_nodes(f, node->data, node->extent);
}

/* ---- Leaving ---- */

static void lose_lanes_up_to(Flattener *f, const Block *target)
{
    for (Block *block = f->block; block != target; block = block->outer)
        block->loses_lanes = true;
    f->mask = IR_FALSE;
}

void flatten_leave(Flattener *f, IrLabel label)
{
    Block *target = f->block;
    while (target->label != label)
        target = target->outer;
    /* When all lanes leave together, the variables can simply stay as they are. */
    if (f->mask == target->entry_mask && f->branch_depth == target->branch_depth) {
        f->leaving = target;
        return;
    }
    FOR_EACH_CHANGE (i, target->changes) {
        const Change *change = &f->changes[i];
        if (f->variable[change->variable] != change->before)
            assign(f, change->other, f->variable[change->variable], f->mask);
    }
    spend(f, target->changes.end - target->changes.first);
    assign(f, target->arrived, IR_TRUE, f->mask);
    lose_lanes_up_to(f, target);
}

/* A discarded fragment goes on, for the sake of its neighbours' derivatives, but it must not keep a loop going. */
void flatten_discard(Flattener *f)
{
    add_unary(f, NODE_DISCARD, f->mask, 0);
    if (f->loop_depth > 0)
        lose_lanes_up_to(f, NULL);
}

/* ---- Loops and blocks ---- */

/* Runs the body until it is left. Gives up, and undoes it all, unless constants bring that about soon. */
static bool unroll(Flattener *f, const Block *loop)
{
    Graph *graph = f->graph;
    uint32_t count = graph->nodes.count, scope = graph->scope;
    if (f->stays_rolled[loop->label] || f->work > MAX_WORK_FOR_UNROLLING)
        return false;
    for (int i = 0; i <= MAX_UNROLLED_ITERATIONS && graph->nodes.count - count < MAX_UNROLLED_NODES; i++) {
        uint32_t verdicts = f->verdicts;
        flatten_nodes(f, loop->label + 1, f->source->nodes.at[loop->label].extent);
        if (f->mask == IR_FALSE || f->leaving || flatten_has_failed(f))
            return true;
        if (f->verdicts == verdicts || f->work > MAX_WORK_FOR_UNROLLING)
            break;
    }
    f->stays_rolled[loop->label] = true;
    graph->nodes.count = count;
    graph->scope = scope;
    f->mask = loop->entry_mask;
    FOR_EACH_CHANGE (i, loop->changes)
        f->variable[f->changes[i].variable] = f->changes[i].before;
    return false;
}

/* The cells from `first_cell` on take their next values all at once, so none may be read after one is assigned. */
static void carry_round(Flattener *f, Changes changes, IrValue first_cell)
{
    IrValue mask_cell = first_cell + changes.end - changes.first;
    FOR_EACH_CHANGE (i, changes) {
        IrValue *value = &f->variable[f->changes[i].variable];
        if (*value >= first_cell && *value <= mask_cell && *value != first_cell + i - changes.first)
            *value = add_unary(f, IR_COPY, *value, 0);
    }
    if (f->mask >= first_cell && f->mask < mask_cell)
        f->mask = add_unary(f, IR_COPY, f->mask, 0);
    FOR_EACH_CHANGE (i, changes) {
        IrValue cell = first_cell + i - changes.first, value = f->variable[f->changes[i].variable];
        if (value != cell)
            assign(f, cell, value, IR_TRUE);
    }
    if (f->mask != mask_cell)
        assign(f, mask_cell, f->mask, IR_TRUE);
}

static void flatten_rolled_loop(Flattener *f, Block *loop)
{
    Graph *graph = f->graph;
    IrValue first_cell = graph->nodes.count;
    FOR_EACH_CHANGE (i, loop->changes)
        f->variable[f->changes[i].variable] = add_cell(f, f->changes[i].before);
    f->mask = add_cell(f, f->mask);
    IrValue start = add_marker(f, NODE_LOOP, loop->open);
    graph->scope = loop->open;

    loop->branch_depth = ++f->branch_depth;
    f->loop_depth++;
    flatten_nodes(f, loop->label + 1, f->source->nodes.at[loop->label].extent);
    f->loop_depth--;
    f->branch_depth--;

    if (f->mask != IR_FALSE)
        carry_round(f, loop->changes, first_cell);
    IrValue repeat = add_unary(f, NODE_REPEAT, f->mask, start);
    if (!flatten_has_failed(f))
        graph->nodes.at[start].extent = repeat;
}

void flatten_block(Flattener *f, uint32_t position)
{
    const Node *node = &f->source->nodes.at[position];
    uint32_t outer_scope = f->graph->scope;
    Block block = {f->block, position, f->branch_depth, push_changes(f, position), .entry_mask = f->mask};
    FOR_EACH_CHANGE (i, block.changes)
        f->changes[i].other = add_cell(f, f->changes[i].before);
    block.arrived = add_cell(f, IR_FALSE);
    block.open = add_marker(f, NODE_OPEN, false);

    f->block = &block;
    if (node->kind == NODE_BEGIN_BLOCK) {
        flatten_nodes(f, position + 1, node->extent);
        if (f->mask != IR_FALSE && !f->leaving)
            flatten_leave(f, position);
    } else if (!unroll(f, &block)) {
        flatten_rolled_loop(f, &block);
    }
    f->block = block.outer;
    close_scope(f, block.open, outer_scope);

    if (!f->leaving) {
        FOR_EACH_CHANGE (i, block.changes)
            f->variable[f->changes[i].variable] = f->changes[i].other;
        f->mask = block.entry_mask;
        if (block.loses_lanes)
            continue_with(f, block.arrived);
    } else if (f->leaving == &block) {
        f->leaving = NULL;
    }
    f->change_count = block.changes.first;
}
