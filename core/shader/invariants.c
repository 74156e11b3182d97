/* Loop-invariant code motion: work that gives the same in every iteration is done once, before the loop. It is done
 * even if no lane would have come to it, which changes no result and costs less than one iteration. */
#include "core/shader/variant.h"

#include <stdlib.h>

typedef struct {
    IrValue before;     /* the OPEN of the loop that it moves in front of, or 0 */
    IrValue next_place; /* of such an OPEN: where the next of those goes */
} Motion;

/* A scope around the node in hand. */
typedef struct {
    IrValue open;
    bool is_loop;
    bool is_chosen; /* a branch that all lanes take or miss together, so that its work may never be wanted */
} Scope;

/* The outermost loop that the node can leave. */
static IrValue find_loop(const Node *node, const Motion *motions, const Scope *scopes, int depth)
{
    IrValue ready = 0, loop = 0; /* it can go in front of any node from `ready` on */
    for (int k = 0; k < node->count; k++) {
        IrValue operand = node->operand[k], after = motions[operand].before ? motions[operand].before : operand + 1;
        ready = after > ready ? after : ready;
    }
    for (; depth > 0 && scopes[depth].open >= ready && (node_is_leaf(node) || !scopes[depth].is_chosen); depth--)
        loop = scopes[depth].is_loop ? scopes[depth].open : loop;
    return loop;
}

/* Returns whether anything moves. */
static bool find_motions(const Nodes *nodes, Motion *motions, Scope *scopes)
{
    bool moves = false;
    int depth = 0, loops = 0;
    for (IrValue i = 0; i < nodes->count; i++) {
        const Node *node = &nodes->at[i];
        if (node->kind == NODE_OPEN) {
            scopes[++depth] = (Scope){.open = i};
        } else if (node->kind == NODE_CLOSE) {
            loops -= scopes[depth--].is_loop;
        } else if (node->kind == NODE_LOOP) {
            scopes[depth].is_loop = true;
            loops++;
        } else if (node->kind == NODE_NARROW) {
            scopes[depth].is_chosen |= !scopes[depth].is_loop && nodes->at[node->operand[0]].rate != RATE_ROW;
        } else if (loops && node_is_pure(node)) {
            motions[i].before = find_loop(node, motions, scopes, depth);
            motions[motions[i].before].next_place++;
            moves |= motions[i].before;
        }
    }
    return moves;
}

static void find_places(const Nodes *nodes, Motion *motions, IrValue *places)
{
    for (IrValue i = 0, place = 0; i < nodes->count; i++) {
        Motion *motion = &motions[i];
        if (motion->before) {
            places[i] = motions[motion->before].next_place++;
            continue;
        }
        uint32_t arrivals = i ? motion->next_place : 0;
        motion->next_place = place;
        places[i] = place + arrivals;
        place += arrivals + 1;
    }
}

void hoist_invariants(Nodes *nodes)
{
    Motion *motions = calloc(nodes->count, sizeof *motions);
    Scope *scopes = calloc(nodes->count, sizeof *scopes);
    IrValue *places = malloc(nodes->count * sizeof *places);
    if (!motions || !scopes || !places) {
        nodes_fail(nodes, IR_OUT_OF_MEMORY);
    } else if (find_motions(nodes, motions, scopes)) {
        find_places(nodes, motions, places);
        nodes_move(nodes, places);
    }
    free(motions);
    free(scopes);
    free(places);
}
