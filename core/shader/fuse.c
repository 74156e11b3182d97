/* The executor's time goes into loading and storing rows, so an operation whose result is used once is better done
 * inside its user. */
#include "core/shader/graph.h"

#include <stdlib.h>

typedef struct {
    Node *at;
    uint32_t *uses;
} Fuser;

/* `outer`, with `inner` as operand number `place`, becomes `fused`: first the inner operands, then the other ones. */
typedef struct {
    uint8_t outer, place, inner, fused;
} Pair;

static const Pair pairs[] = {
    {IR_ADD, 0, IR_DOT_3, IR_DOT_3_ADD},
    {IR_ADD, 0, IR_MULTIPLY, IR_PRODUCT_ADD},
    {IR_ADD, 0, IR_ADD, IR_ADD_ADD},
    {IR_SUBTRACT, 0, IR_MULTIPLY, IR_MULTIPLY_SUBTRACT},
    {IR_SUBTRACT, 1, IR_MULTIPLY, IR_SUBTRACT_PRODUCT},
    {IR_MULTIPLY, 0, IR_MULTIPLY, IR_MULTIPLY_MULTIPLY},
    {IR_MULTIPLY, 0, IR_ADD, IR_ADD_MULTIPLY},
    {IR_MULTIPLY, 0, IR_SUBTRACT, IR_SUBTRACT_MULTIPLY},
    {IR_MIN, 0, IR_MAX, IR_CLAMP},
    {IR_OR, 0, IR_LESS, IR_LESS_OR},
    {IR_SELECT, 0, IR_LESS, IR_SELECT_LESS},
    {IR_SELECT, 0, IR_AND, IR_SELECT_BOTH},
    {IR_SIN, 0, IR_MULTIPLY, IR_SIN_OF_PRODUCT},
    {IR_EXP2, 0, IR_MULTIPLY, IR_EXP2_OF_PRODUCT},
    {IR_MAX, 0, IR_DOT_3, IR_DOT_3_MAX},
    {IR_SUBTRACT, 0, IR_LENGTH_3, IR_LENGTH_3_SUBTRACT},
    {IR_SQRT, 0, IR_SQUARES_3, IR_LENGTH_3},
    {IR_INVERSE_SQRT, 0, IR_SQUARES_3, IR_INVERSE_LENGTH_3},
};

static bool is_row(const Fuser *fuser, IrValue value)
{
    return fuser->at[value].rate == RATE_ROW;
}

static bool can_absorb(const Fuser *fuser, IrValue value, int kind)
{
    return fuser->at[value].kind == kind && is_row(fuser, value) && fuser->uses[value] == 1;
}

/* A square is as quick to make again as to load, so it may have other users. */
static bool is_term(const Fuser *fuser, IrValue value, int kind)
{
    const Node *node = &fuser->at[value];
    bool is_square = node->kind == IR_MULTIPLY && node->operand[0] == node->operand[1] && is_row(fuser, value);
    return can_absorb(fuser, value, kind) || (kind == IR_MULTIPLY && is_square);
}

static void absorb(Fuser *fuser, Node *into, IrValue value)
{
    const Node *inner = &fuser->at[value];
    bool stays = --fuser->uses[value] > 0;
    for (int i = 0; i < inner->count; i++) {
        into->operand[into->count++] = inner->operand[i];
        fuser->uses[inner->operand[i]] += stays;
    }
    if (!stays)
        fuser->at[value] = (Node){.kind = NODE_NONE};
}

static bool fuse_pair(Fuser *fuser, Node *node, const Pair *pair, int place)
{
    if (!can_absorb(fuser, node->operand[place], pair->inner))
        return false;
    Node fused = {pair->fused, .rate = RATE_ROW};
    absorb(fuser, &fused, node->operand[place]);
    for (int i = 0; i < node->count; i++)
        if (i != place)
            fused.operand[fused.count++] = node->operand[i];
    *node = fused;
    return true;
}

static void fuse_pairs(Fuser *fuser, Node *node)
{
    for (const Pair *pair = pairs; pair < pairs + COUNT_OF(pairs); pair++) {
        if (pair->outer != node->kind)
            continue;
        if (fuse_pair(fuser, node, pair, pair->place))
            return;
        if (operation_commutes(node->kind) && fuse_pair(fuser, node, pair, 1))
            return;
    }
}

/* Adds a product to a sum of products, if their second factors are all rows or all scalars. */
static bool extend_dot(Fuser *fuser, Node *node, IrValue sum, IrValue product)
{
    static const uint8_t by_terms[] = {IR_MULTIPLY, IR_DOT_2, IR_DOT_3, IR_DOT_4};
    int terms = fuser->at[sum].count / 2;
    if (terms < 1 || terms > 3 || !is_term(fuser, sum, by_terms[terms - 1]) || !is_term(fuser, product, IR_MULTIPLY) ||
        is_row(fuser, fuser->at[sum].operand[1]) != is_row(fuser, fuser->at[product].operand[1]))
        return false;
    *node = (Node){by_terms[terms], .rate = RATE_ROW};
    absorb(fuser, node, sum);
    absorb(fuser, node, product);
    return true;
}

static void find_squares(Node *node)
{
    for (int i = 0; i < node->count; i += 2)
        if (node->operand[i] != node->operand[i + 1])
            return;
    node->kind = node->kind == IR_DOT_2 ? IR_SQUARES_2 : IR_SQUARES_3;
    node->count /= 2;
    for (int i = 0; i < node->count; i++)
        node->operand[i] = node->operand[2 * i];
}

/* An assignment may take its mask as two parts. */
static void fuse_mask(Fuser *fuser, Node *assignment)
{
    IrValue mask = assignment->operand[2];
    if (!can_absorb(fuser, mask, IR_AND))
        return;
    assignment->count = 2;
    absorb(fuser, assignment, mask);
}

void fuse(Nodes *nodes)
{
    Fuser fuser = {nodes->at, calloc(nodes->count, sizeof(uint32_t))};
    if (!fuser.uses) {
        nodes_fail(nodes, IR_OUT_OF_MEMORY);
        return;
    }
    Node *end = nodes->at + nodes->count;
    for (Node *node = nodes->at; node < end; node++) {
        IrValue a = node->operand[0], b = node->operand[1];
        for (int i = 0; i < node->count; i++)
            fuser.uses[node->operand[i]]++;
        if (operation_commutes(node->kind) && !is_row(&fuser, a)) {
            node->operand[0] = b;
            node->operand[1] = a;
        }
    }
    for (Node *node = nodes->at; node < end; node++)
        if (node->kind == IR_ADD && !extend_dot(&fuser, node, node->operand[0], node->operand[1]))
            extend_dot(&fuser, node, node->operand[1], node->operand[0]);
    for (Node *node = nodes->at; node < end; node++) {
        if (node->kind == IR_DOT_2 || node->kind == IR_DOT_3)
            find_squares(node);
        else if (node->kind == NODE_ASSIGN)
            fuse_mask(&fuser, node);
        else if (node->rate == RATE_ROW)
            fuse_pairs(&fuser, node);
    }
    free(fuser.uses);
}
