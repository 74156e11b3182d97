/* Algebra on each new operation. A rule returns NO_RULE when it has nothing to offer. */
#include "core/shader/graph.h"

#define NO_RULE UINT32_MAX

/* Of three operands, it is the first two. */
static bool commutes(int kind)
{
    switch (kind) {
    case IR_ADD:
    case IR_MULTIPLY:
    case IR_EQUAL:
    case IR_NOT_EQUAL:
    case IR_INT_ADD:
    case IR_INT_MULTIPLY:
    case IR_INT_EQUAL:
    case IR_MIN:
    case IR_MAX:
    case IR_MULTIPLY_ADD:
    case IR_MULTIPLY_SUBTRACT:
    case IR_SUBTRACT_PRODUCT:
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
static bool is_unary(const Graph *graph, IrValue value, int operation, IrValue *operand)
{
    const Node *node = graph_node(graph, value);
    *operand = node->operand[0];
    return node->kind == operation;
}

static IrValue negate(Graph *graph, IrValue a)
{
    return graph_unary(graph, IR_NEGATE, a);
}

/* Negations move outward, until a sum or a uniform factor takes them in for nothing. */
static IrValue simplify_sum(Graph *graph, int operation, IrValue a, IrValue b)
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
    if (is_unary(graph, a, IR_NEGATE, &x)) {
        if (graph_node(graph, b)->rate < graph_node(graph, x)->rate)
            return graph_binary(graph, IR_MULTIPLY, x, negate(graph, b));
        return negate(graph, graph_binary(graph, IR_MULTIPLY, x, b));
    }
    if (is_unary(graph, b, IR_NEGATE, &x) && graph_node(graph, x)->rate == graph_node(graph, a)->rate)
        return negate(graph, graph_binary(graph, IR_MULTIPLY, a, x));
    return NO_RULE;
}

/* Only a power of two has an exact reciprocal. A quotient is expanded at once, so that the work on its divisor is
 * shared, folded or done once for the snapshot. */
static IrValue simplify_quotient(Graph *graph, int operation, IrValue a, IrValue b)
{
    const Node *divisor = graph_node(graph, b);
    uint32_t exponent = divisor->data >> 23 & 0xFF;
    if (divisor->kind == NODE_CONSTANT && !(divisor->data << 9) && exponent >= 1 && exponent <= 253) {
        uint32_t reciprocal = ir_evaluate(IR_DIVIDE, float_bits(1), divisor->data, 0);
        return graph_binary(graph, IR_MULTIPLY, a, graph_constant(graph, reciprocal));
    }
    bool is_hoisted =
        graph->allows_quotients && divisor->rate <= RATE_UNIFORM && graph_node(graph, a)->rate == RATE_ROW;
    return operation == IR_QUOTIENT || is_hoisted ? expand_operation(graph, IR_QUOTIENT, a, b, IR_ZERO) : NO_RULE;
}

/* A fused sum takes negations in for nothing. With a factor of 1 or nothing to add, it has only one rounding anyway. */
static IrValue simplify_fused(Graph *graph, IrValue a, IrValue b, IrValue c)
{
    IrValue x, y;
    if (b == IR_ONE)
        return graph_binary(graph, IR_ADD, a, c);
    if (c == IR_ZERO)
        return graph_binary(graph, IR_MULTIPLY, a, b);
    bool first_is_negated = is_unary(graph, a, IR_NEGATE, &x), second_is_negated = is_unary(graph, b, IR_NEGATE, &y);
    a = first_is_negated ? x : a;
    b = second_is_negated ? y : b;
    if (first_is_negated != second_is_negated)
        return graph_operation(graph, IR_SUBTRACT_PRODUCT, a, b, c);
    return is_unary(graph, c, IR_NEGATE, &x) ? graph_operation(graph, IR_MULTIPLY_SUBTRACT, a, b, x) : NO_RULE;
}

static IrValue simplify_floats(Graph *graph, int operation, IrValue a, IrValue b, IrValue c)
{
    switch (operation) {
    case IR_ADD:
    case IR_SUBTRACT:
        return simplify_sum(graph, operation, a, b);
    case IR_MULTIPLY:
        return simplify_product(graph, a, b);
    case IR_DIVIDE:
    case IR_QUOTIENT:
        return simplify_quotient(graph, operation, a, b);
    case IR_MULTIPLY_ADD:
        return simplify_fused(graph, a, b, c);
    case IR_POW:
        /* The choices of the recipe then depend on uniforms alone, so they are folded or specialised on. */
        if (graph_node(graph, a)->rate == RATE_ROW && graph_node(graph, b)->rate != RATE_ROW)
            return expand_operation(graph, IR_POW, a, b, IR_ZERO);
        return NO_RULE;
    default:
        return NO_RULE;
    }
}

/* ---- Rules that change no bit ---- */

/* Whether the value is a constant power of two below 2^31, and if so which. */
static bool is_power_of_two(const Graph *graph, IrValue value, uint32_t *exponent)
{
    const Node *node = graph_node(graph, value);
    *exponent = (uint32_t)__builtin_ctz(node->data | 1U << 30);
    return is_bits(graph, value, 1U << *exponent);
}

static IrValue shift(Graph *graph, int operation, IrValue a, uint32_t count)
{
    return graph_binary(graph, operation, a, graph_constant(graph, count));
}

static IrValue simplify_integer_quotient(Graph *graph, int operation, IrValue a, IrValue b)
{
    uint32_t exponent;
    if (!is_power_of_two(graph, b, &exponent))
        return NO_RULE;
    if (operation == IR_UINT_DIVIDE)
        return shift(graph, IR_LOGICAL_RIGHT, a, exponent);
    /* A shift rounds down, so a negative number is first raised to just below the next multiple. */
    IrValue raise = graph_binary(graph, IR_AND, shift(graph, IR_ARITHMETIC_RIGHT, a, 31),
                                 graph_constant(graph, (1U << exponent) - 1));
    return shift(graph, IR_ARITHMETIC_RIGHT, graph_binary(graph, IR_INT_ADD, a, raise), exponent);
}

/* Constants gather in one place, so that the elements of an array share the rest of their address. */
static IrValue simplify_integer_sum(Graph *graph, IrValue a, IrValue b)
{
    Node inner = *graph_node(graph, a);
    if (b == IR_ZERO)
        return a;
    if (inner.kind != IR_INT_ADD || graph_node(graph, b)->kind != NODE_CONSTANT ||
        graph_node(graph, inner.operand[1])->kind != NODE_CONSTANT)
        return NO_RULE;
    return graph_binary(graph, IR_INT_ADD, inner.operand[0], graph_binary(graph, IR_INT_ADD, inner.operand[1], b));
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
        return graph->is_variant ? graph_binary(graph, IR_XOR, b, IR_TRUE) : graph_unary(graph, IR_NOT, b);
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

/* Zipping undoes unzipping. Only arithmetic reads the result, so a NaN may as well keep its own bits. */
static IrValue simplify_zip(Graph *graph, int operation, IrValue a, IrValue b)
{
    const Node *even = graph_node(graph, a), *odd = graph_node(graph, b);
    if (operation == IR_ZIP_HIGH && even->rate <= RATE_UNIFORM && odd->rate <= RATE_UNIFORM)
        return graph_binary(graph, IR_ZIP_LOW, a, b); /* the halves are equal, so they share all their work */
    if (even->kind != IR_EVEN_LANES || odd->kind != IR_ODD_LANES || even->operand[0] != odd->operand[0] ||
        even->operand[1] != odd->operand[1])
        return NO_RULE;
    IrValue doubles = even->operand[operation == IR_ZIP_HIGH], x;
    return is_unary(graph, doubles, IR_DOUBLE_BITS, &x) ? x : doubles;
}

static bool is_constant_below(const Graph *graph, IrValue value, uint32_t bits)
{
    return graph_node(graph, value)->kind == NODE_CONSTANT && graph_node(graph, value)->data < bits;
}

/* Whether the value is a field of a word, scaled down, as a texel's byte is. Then it is finite, and not negative. */
static bool is_scaled_field(const Graph *graph, IrValue value)
{
    const Node *product = graph_node(graph, value), *number = graph_node(graph, product->operand[0]);
    const Node *field = graph_node(graph, number->operand[0]);
    return product->kind == IR_MULTIPLY && is_constant_below(graph, product->operand[1], float_bits(1)) &&
           number->kind == IR_INT_TO_FLOAT && is_constant_below(graph, field->operand[1], 1U << 31) &&
           (field->kind == IR_AND || field->kind == IR_LOGICAL_RIGHT);
}

static IrValue simplify_exactly(Graph *graph, int operation, IrValue a, IrValue b, IrValue c)
{
    IrValue x;
    uint32_t exponent;
    switch (operation) {
    case IR_NEGATE:
    case IR_NOT:
        return is_unary(graph, a, operation, &x) ? x : NO_RULE;
    case IR_EQUAL:
        return a == b && is_scaled_field(graph, a) ? IR_TRUE : NO_RULE;
    case IR_MULTIPLY_ADD:
        /* So a filter's taps of weight zero are never looked up. The sum still turns -0 into 0. */
        return b == IR_ZERO && is_scaled_field(graph, a) ? graph_binary(graph, IR_ADD, c, IR_ZERO) : NO_RULE;
    case IR_MULTIPLY:
        if (b == IR_ZERO && is_scaled_field(graph, a))
            return IR_ZERO;
        /* A product is never subnormal, so there is nothing for the factor 1 to flush. */
        return b == IR_ONE && graph_node(graph, a)->kind == IR_MULTIPLY ? a : NO_RULE;
    case IR_INT_ADD:
        return simplify_integer_sum(graph, a, b);
    case IR_INT_SUBTRACT:
    case IR_LOGICAL_LEFT:
    case IR_LOGICAL_RIGHT:
    case IR_ARITHMETIC_RIGHT:
    case IR_XOR:
        return b == IR_ZERO ? a : NO_RULE;
    case IR_INT_MULTIPLY:
        return is_power_of_two(graph, b, &exponent) ? shift(graph, IR_LOGICAL_LEFT, a, exponent) : NO_RULE;
    case IR_INT_DIVIDE:
    case IR_UINT_DIVIDE:
        return simplify_integer_quotient(graph, operation, a, b);
    case IR_INT_REMAINDER:
    case IR_UINT_REMAINDER:
        x = graph_binary(graph, operation == IR_INT_REMAINDER ? IR_INT_DIVIDE : IR_UINT_DIVIDE, a, b);
        return graph_binary(graph, IR_INT_SUBTRACT, a, graph_binary(graph, IR_INT_MULTIPLY, x, b));
    case IR_AND:
        return simplify_and(graph, a, b);
    case IR_AND_NOT:
        return simplify_and_not(graph, a, b);
    case IR_OR:
        return b == IR_FALSE || a == b ? a : b == IR_TRUE ? b : NO_RULE;
    case IR_SELECT:
        return simplify_select(graph, a, b, c);
    case IR_ZIP_LOW:
    case IR_ZIP_HIGH:
        return simplify_zip(graph, operation, a, b);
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

IrValue graph_operation(Graph *graph, int operation, IrValue a, IrValue b, IrValue c)
{
    if (commutes(operation) && comes_after(graph, a, b))
        return graph_operation(graph, operation, b, a, c);
    IrValue simpler = simplify_exactly(graph, operation, a, b, c);
    if (simpler == NO_RULE && !graph->is_variant)
        simpler = simplify_floats(graph, operation, a, b, c);
    if (simpler != NO_RULE)
        return simpler;
    return graph_share(graph, (Node){operation, operation_info[operation].operands, .operand = {a, b, c}});
}
