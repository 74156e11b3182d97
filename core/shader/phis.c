/* A `continue` makes a block of the loop's body, so each variable is copied into that block's phi, assigned there under
 * a mask, and copied back to go round. Around a lookup, those are copies between rows. Where nothing reads the old
 * value once the new one has begun, the loop's own phi can take the assignments. */
#include "core/shader/variant.h"

#include <stdlib.h>

typedef struct {
    IrValue last_use;
    IrValue first_write; /* or itself, if that is in an inner loop */
    IrValue merged_into;
    IrValue outer; /* of a LOOP */
} Uses;

static void note_uses(const Node *nodes, Uses *uses, const Node *node, IrValue position)
{
    for (int k = 0; k < node->count; k++) {
        uses[node->operand[k]].last_use = position;
        if (nodes[node->operand[k]].kind == NODE_ARGUMENTS)
            note_uses(nodes, uses, &nodes[node->operand[k]], position);
    }
}

static bool is_copied_back(const Node *nodes, const Uses *uses, const Node *assignment, IrValue loop)
{
    IrValue carried = assignment->operand[0], collected = assignment->operand[1];
    const Node *outer = &nodes[carried], *inner = &nodes[collected];
    return assignment->operand[2] == IR_TRUE && outer->data == PHI_CARRIED && outer->rate == RATE_ROW &&
           collected > loop && inner->kind == NODE_PHI && inner->data == PHI_EXIT && inner->operand[0] == carried &&
           uses[carried].last_use <= uses[collected].first_write;
}

void merge_phis(Nodes *nodes)
{
    Uses *uses = calloc(nodes->count, sizeof *uses);
    if (!uses) {
        nodes_fail(nodes, IR_OUT_OF_MEMORY);
        return;
    }
    for (IrValue i = 0, loop = 0; i < nodes->count; i++) {
        Node *node = &nodes->at[i];
        IrValue target = node->operand[0];
        if (node->kind == NODE_LOOP) {
            uses[i].outer = loop;
            loop = i;
        } else if (node->kind == NODE_REPEAT) {
            loop = uses[loop].outer;
        } else if (node->kind == NODE_ASSIGN && is_copied_back(nodes->at, uses, node, loop)) {
            uses[node->operand[1]].merged_into = target;
            *node = (Node){.kind = NODE_NONE};
        } else if (node->kind == NODE_ASSIGN && !uses[target].first_write) {
            uses[target].first_write = loop > target ? target : i;
        }
        note_uses(nodes->at, uses, node, i);
    }
    for (Node *node = nodes->at; node < nodes->at + nodes->count; node++)
        for (int k = 0; k < node->count; k++)
            if (uses[node->operand[k]].merged_into)
                node->operand[k] = uses[node->operand[k]].merged_into;
    free(uses);
}

void merge_loop_tests(Nodes *nodes)
{
    for (Node *repeat = nodes->at; repeat < nodes->at + nodes->count; repeat++) {
        if (repeat->kind != NODE_REPEAT)
            continue;
        const Node *loop = &nodes->at[repeat->data], *last = repeat - 1;
        while (last > loop && (last->kind != NODE_NARROW || last->data != loop->data))
            last--;
        if (last > loop && last->operand[0] == repeat->operand[0])
            repeat->operand[0] = IR_TRUE;
    }
}
