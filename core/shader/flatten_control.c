/* Branches become selects, and the ways out of a block become assignments to phis. */
#include "core/shader/flatten.h"

enum { MAX_UNROLLED_ITERATIONS = 64, MAX_UNROLLED_NODES = 3000, MAX_WORK_FOR_UNROLLING = 1 << 20 };
enum { MAX_MARCHING_NODES = 600 };

struct Block {
    Block *outer;
    IrLabel label;
    int branch_depth;
    Changes changes; /* `other` is the phi that collects the variable */
    IrValue entry_mask;
    IrValue arrived; /* a phi: the lanes that have left for the block's end */
    IrValue open;
    bool loses_lanes; /* some never arrive */
};

#define FOR_EACH_CHANGE(i, changes) for (uint32_t i = (changes).first; i < (changes).end; i++)

/* Not inline, to keep the frames of the recursion small. */
__attribute__((noinline)) static IrValue add_unary(Flattener *f, int kind, IrValue operand, uint32_t data)
{
    return graph_add(f->graph, (Node){kind, 1, .data = data, .operand = {operand}});
}

static IrValue add_phi(Flattener *f, IrValue first_value, PhiRole role)
{
    return add_unary(f, NODE_PHI, first_value, role);
}

__attribute__((noinline)) static void assign(Flattener *f, IrValue phi, IrValue value, IrValue mask)
{
    graph_add(f->graph, (Node){NODE_ASSIGN, 3, .operand = {phi, value, mask}});
}

/* Goes on with fewer lanes. Inside a branch it must not narrow, because the branch's selects need every lane. */
static void continue_with(Flattener *f, IrValue mask)
{
    f->mask = mask;
    if (mask != IR_FALSE && f->block && f->block->branch_depth == f->branch_depth)
        graph_narrow(f->graph, f->block->open, mask);
}

/* ---- Branches ---- */

/* Returns the lanes that reach the arm's end. Leaves the variables as they were, if there are none. */
static IrValue flatten_arm(Flattener *f, IrValue mask, uint32_t first, uint32_t end, Changes changes)
{
    if (first == end)
        return mask;
    IrValue open = graph_open(f->graph);
    f->mask = mask;
    graph_narrow(f->graph, open, mask);
    f->branch_depth++;
    flatten_nodes(f, first, end);
    f->branch_depth--;
    graph_close(f->graph, open);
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

static void collect_leavers(Flattener *f, const Block *target, IrValue mask)
{
    FOR_EACH_CHANGE (i, target->changes) {
        const Change *change = &f->changes[i];
        if (f->variable[change->variable] != change->before)
            assign(f, change->other, f->variable[change->variable], mask);
    }
    spend(f, target->changes.end - target->changes.first);
    assign(f, target->arrived, IR_TRUE, mask);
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
    collect_leavers(f, target, f->mask);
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

/* Where lanes leave a loop of lookups one by one, as rays do, unrolling saves nothing but fills the instruction cache.
 */
static bool is_long_march(const Flattener *f, const Block *loop, IrValue first)
{
    const Nodes *nodes = &f->graph->nodes;
    bool is_long = f->mask != loop->entry_mask && nodes->count - first > MAX_MARCHING_NODES;
    for (IrValue i = first; is_long && i < first + MAX_MARCHING_NODES; i++)
        if (nodes->at[i].kind == NODE_LOOKUP)
            return true;
    return false;
}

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
        if (f->verdicts == verdicts || f->work > MAX_WORK_FOR_UNROLLING || is_long_march(f, loop, count))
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

/* The phis from `first_phi` on take their next values all at once, so none may be read after one is assigned. */
static void carry_round(Flattener *f, Changes changes, IrValue first_phi)
{
    IrValue mask_phi = first_phi + changes.end - changes.first;
    FOR_EACH_CHANGE (i, changes) {
        IrValue *value = &f->variable[f->changes[i].variable];
        if (*value >= first_phi && *value <= mask_phi && *value != first_phi + i - changes.first)
            *value = add_unary(f, IR_COPY, *value, 0);
    }
    if (f->mask >= first_phi && f->mask < mask_phi)
        f->mask = add_unary(f, IR_COPY, f->mask, 0);
    FOR_EACH_CHANGE (i, changes) {
        IrValue phi = first_phi + i - changes.first, value = f->variable[f->changes[i].variable];
        if (value != phi)
            assign(f, phi, value, IR_TRUE);
    }
    if (f->mask != mask_phi)
        assign(f, mask_phi, f->mask, IR_TRUE);
}

static void add_repeat(Flattener *f, IrValue start, IrValue condition)
{
    graph_add(f->graph, (Node){NODE_REPEAT, 2, .data = start, .operand = {f->mask, condition}});
}

/* The lanes of `mask` have met the limit, so they leave with what they have done. */
static void cut_loop(Flattener *f, const Block *loop, IrValue start, IrValue mask)
{
    collect_leavers(f, loop, mask);
    add_unary(f, NODE_CUT, mask, start);
}

static IrValue is_within_limit(Graph *graph, IrValue iterations)
{
    return graph_binary(graph, IR_INT_LESS, iterations, graph_constant(graph, IR_MAX_LOOP_ITERATIONS));
}

/* Lanes spend differently in inner loops, so each meets the limit at a time of its own. */
static void end_outer_loop(Flattener *f, const Block *loop, IrValue start, IrValue first_phi)
{
    Graph *graph = f->graph;
    IrValue is_within = is_within_limit(graph, f->variable[f->iterations]);
    IrValue spent = graph_binary(graph, IR_AND_NOT, f->mask, is_within), open = graph_open(graph);
    graph_narrow(graph, open, spent);
    cut_loop(f, loop, start, spent);
    graph_close(graph, open);
    f->mask = graph_binary(graph, IR_AND, f->mask, is_within);
    carry_round(f, loop->changes, first_phi);
    add_repeat(f, start, IR_TRUE);
}

/* All the lanes that are still in a loop have gone round it equally often. With no loop inside it, one scalar counts
 * for them, and those that it cuts are collected afterwards: so the limit costs an iteration next to nothing. */
static void end_innermost_loop(Flattener *f, const Block *loop, IrValue start, IrValue first_phi)
{
    Graph *graph = f->graph;
    IrValue counter = first_phi - 1, mask_phi = start - 1;
    IrValue next = graph_binary(graph, IR_INT_ADD, counter, graph_constant(graph, 1));
    IrValue is_within = is_within_limit(graph, next);
    carry_round(f, loop->changes, first_phi);
    assign(f, counter, next, IR_TRUE);
    add_repeat(f, start, is_within);
    FOR_EACH_CHANGE (i, loop->changes) {
        IrValue phi = first_phi + i - loop->changes.first, *value = &f->variable[f->changes[i].variable];
        *value = *value == phi ? f->changes[i].before : phi;
    }
    cut_loop(f, loop, start, mask_phi);
}

static void flatten_rolled_loop(Flattener *f, Block *loop)
{
    Graph *graph = f->graph;
    if (f->loop_depth == 0)
        f->variable[f->iterations] = IR_ZERO;
    IrValue first_phi = add_phi(f, IR_ZERO, PHI_CARRIED) + 1;
    FOR_EACH_CHANGE (i, loop->changes) {
        IrValue *value = &f->variable[f->changes[i].variable];
        *value = add_phi(f, *value, PHI_CARRIED);
    }
    f->mask = add_phi(f, f->mask, PHI_LOOP_MASK);
    IrValue start = graph_add(graph, (Node){NODE_LOOP, .data = loop->open});
    graph->scope = loop->open;

    uint32_t rolled_loops = ++f->rolled_loops;
    IrValue *iterations = &f->variable[f->iterations];
    *iterations = graph_binary(graph, IR_INT_ADD, *iterations, graph_constant(graph, 1));
    loop->branch_depth = ++f->branch_depth;
    f->loop_depth++;
    flatten_nodes(f, loop->label + 1, f->source->nodes.at[loop->label].extent);
    f->loop_depth--;
    f->branch_depth--;

    if (f->mask == IR_FALSE || flatten_has_failed(f))
        add_repeat(f, start, IR_FALSE);
    else if (f->rolled_loops == rolled_loops)
        end_innermost_loop(f, loop, start, first_phi);
    else
        end_outer_loop(f, loop, start, first_phi);
}

void flatten_block(Flattener *f, uint32_t position)
{
    const Node *node = &f->source->nodes.at[position];
    Block block = {f->block, position, f->branch_depth, push_changes(f, position), .entry_mask = f->mask};
    FOR_EACH_CHANGE (i, block.changes)
        f->changes[i].other = add_phi(f, f->changes[i].before, PHI_EXIT);
    block.arrived = add_phi(f, IR_FALSE, PHI_EXIT);
    block.open = graph_open(f->graph);

    f->block = &block;
    if (node->kind == NODE_BEGIN_BLOCK) {
        flatten_nodes(f, position + 1, node->extent);
        if (f->mask != IR_FALSE && !f->leaving)
            flatten_leave(f, position);
    } else if (!unroll(f, &block)) {
        flatten_rolled_loop(f, &block);
    }
    f->block = block.outer;
    graph_close(f->graph, block.open);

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
