/* Algebra on each new operation. A rule returns NO_RULE when it has nothing to offer. */
#include "core/shader/graph.h"

#define NO_RULE UINT32_MAX

bool operation_commutes(int kind)
{
    switch (kind) {
    case IR_ADD:
    case IR_MULTIPLY:
    case IR_EQUAL:
    case IR_NOT_EQUAL:
    case IR_INT_ADD:
    case IR_INT_MULTIPLY:
    case IR_INT_EQUAL:
    case IR_AND:
    case IR_OR:
    case IR_XOR:
        return true;
    default:
        return false;
    }
}

static bool is_bits(const Graph *graph, IrValue value, uint32_t bits)
{
    const Node *node = graph_node(graph, value);
    return node->kind == NODE_CONSTANT && node->data == bits;
}

/* Whether `value` is that operation, and if so on what. */
static bool is_unary(const Graph *graph, IrValue value, IrOperation operation, IrValue *operand)
{
    const Node *node = graph_node(graph, value);
    *operand = node->operand[0];
    return node->kind == operation;
}

static IrValue negate(Graph *graph, IrValue a)
{
    return graph_operation(graph, IR_NEGATE, a, IR_ZERO, IR_ZERO);
}

/* Negations move outward, until a sum or a uniform factor takes them in for nothing. */
static IrValue simplify_sum(Graph *graph, IrOperation operation, IrValue a, IrValue b)
{
    IrValue x;
    if (b == IR_ZERO)
        return a;
    if (is_unary(graph, b, IR_NEGATE, &x))
        return graph_binary(graph, operation == IR_ADD ? IR_SUBTRACT : IR_ADD, a, x);
    if (!is_unary(graph, a, IR_NEGATE, &x))
        return NO_RULE;
    if (operation == IR_ADD)
        return graph_binary(graph, IR_SUBTRACT, b, x);
    return negate(graph, graph_binary(graph, IR_ADD, x, b));
}

static IrValue simplify_product(Graph *graph, IrValue a, IrValue b)
{
    IrValue x;
    if (b == IR_ONE)
        return a;
    /* A texel is finite, so a filter's zero weights need no lookup. */
    if (b == IR_ZERO && graph_node(graph, a)->kind == NODE_CHANNEL)
        return IR_ZERO;
    if (is_unary(graph, a, IR_NEGATE, &x)) {
        if (graph_node(graph, b)->rate < graph_node(graph, x)->rate)
            return graph_binary(graph, IR_MULTIPLY, x, negate(graph, b));
        return negate(graph, graph_binary(graph, IR_MULTIPLY, x, b));
    }
    if (is_unary(graph, b, IR_NEGATE, &x) && graph_node(graph, x)->rate == graph_node(graph, a)->rate)
        return negate(graph, graph_binary(graph, IR_MULTIPLY, a, x));
    return NO_RULE;
}

/* Only a power of two has an exact reciprocal. */
static IrValue simplify_quotient(Graph *graph, IrValue a, IrValue b)
{
    const Node *divisor = graph_node(graph, b);
    uint32_t exponent = divisor->data >> 23 & 0xFF;
    if (divisor->kind != NODE_CONSTANT || divisor->data << 9 || exponent < 1 || exponent > 253)
        return NO_RULE;
    uint32_t reciprocal = ir_evaluate(IR_DIVIDE, float_bits(1), divisor->data, 0);
    return graph_binary(graph, IR_MULTIPLY, a, graph_constant(graph, reciprocal));
}

/* A negative base counts as 0, but shaders rely on the exponents 1 and 2 doing the obvious. */
static IrValue simplify_power(Graph *graph, IrValue a, IrValue b)
{
    if (b == IR_ONE)
        return a;
    if (is_bits(graph, b, float_bits(2)))
        return graph_binary(graph, IR_MULTIPLY, a, a);
    const Node *base = graph_node(graph, a);
    if (base->kind == IR_MAX && base->operand[1] == IR_ZERO)
        return graph_binary(graph, IR_POW, base->operand[0], b);
    return NO_RULE;
}

static IrValue simplify_and(Graph *graph, IrValue a, IrValue b)
{
    IrValue x;
    if (b == IR_TRUE || a == b)
        return a;
    if (b == IR_FALSE)
        return IR_FALSE;
    if (is_unary(graph, b, IR_NOT, &x))
        return graph_binary(graph, IR_AND_NOT, a, x);
    return is_unary(graph, a, IR_NOT, &x) ? graph_binary(graph, IR_AND_NOT, b, x) : NO_RULE;
}

static IrValue simplify_and_not(Graph *graph, IrValue a, IrValue b)
{
    IrValue x;
    if (a == IR_FALSE || b == IR_TRUE || a == b)
        return IR_FALSE;
    if (b == IR_FALSE)
        return a;
    if (a == IR_TRUE)
        return graph_operation(graph, IR_NOT, b, IR_ZERO, IR_ZERO);
    return is_unary(graph, b, IR_NOT, &x) ? graph_binary(graph, IR_AND, a, x) : NO_RULE;
}

static IrValue simplify_select(Graph *graph, IrValue condition, IrValue yes, IrValue no)
{
    IrValue x;
    if (condition == IR_TRUE || yes == no)
        return yes;
    if (condition == IR_FALSE)
        return no;
    if (is_unary(graph, condition, IR_NOT, &x))
        return graph_select(graph, x, no, yes);
    if (no == IR_ZERO)
        return graph_binary(graph, IR_AND, condition, yes);
    if (yes == IR_ZERO)
        return graph_binary(graph, IR_AND_NOT, no, condition);
    return yes == IR_TRUE ? graph_binary(graph, IR_OR, condition, no) : NO_RULE;
}

static IrValue simplify(Graph *graph, IrOperation operation, IrValue a, IrValue b, IrValue c)
{
    IrValue x;
    switch (operation) {
    case IR_NEGATE:
    case IR_NOT:
        return is_unary(graph, a, operation, &x) ? x : NO_RULE;
    case IR_ADD:
    case IR_SUBTRACT:
        return simplify_sum(graph, operation, a, b);
    case IR_MULTIPLY:
        return simplify_product(graph, a, b);
    case IR_DIVIDE:
        return simplify_quotient(graph, a, b);
    case IR_POW:
        return simplify_power(graph, a, b);
    case IR_INT_ADD:
    case IR_INT_SUBTRACT:
        return b == IR_ZERO ? a : NO_RULE;
    case IR_INT_MULTIPLY:
        return is_bits(graph, b, 1) ? a : NO_RULE;
    case IR_AND:
        return simplify_and(graph, a, b);
    case IR_AND_NOT:
        return simplify_and_not(graph, a, b);
    case IR_OR:
        return b == IR_FALSE || a == b ? a : b == IR_TRUE ? b : NO_RULE;
    case IR_SELECT:
        return simplify_select(graph, a, b, c);
    default:
        return NO_RULE;
    }
}

/* The order of operands that commute: constants last, so that the rules need look only there. */
static bool comes_after(const Graph *graph, IrValue a, IrValue b)
{
    int a_rate = graph_node(graph, a)->rate, b_rate = graph_node(graph, b)->rate;
    return a_rate != b_rate ? a_rate < b_rate : a < b;
}

IrValue graph_operation(Graph *graph, IrOperation operation, IrValue a, IrValue b, IrValue c)
{
    if (operation_commutes(operation) && comes_after(graph, a, b))
        return graph_operation(graph, operation, b, a, c);
    IrValue simpler = simplify(graph, operation, a, b, c);
    if (simpler != NO_RULE)
        return simpler;
    int count = operation < IR_ADD ? 1 : operation < IR_SELECT ? 2 : 3;
    return graph_share(graph, (Node){operation, count, .operand = {a, b, c}});
}
