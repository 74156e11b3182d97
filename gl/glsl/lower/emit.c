#include "gl/glsl/lower/emit.h"

#include "gl/glsl/lower/built_ins.h"
#include "gl/glsl/lower/doubles.h"
#include "gl/glsl/preprocess/token.h"

#include <string.h>

Scalar emit_bits(Emitter *e, uint32_t bits)
{
    return e->ir ? ir_bits(e->ir, bits) : bits;
}

Scalar emit_float(Emitter *e, float value)
{
    return e->pairs ? pair_of_number(e->pairs, value) : emit_bits(e, (GlslWord){.f = value}.u);
}

Scalar emit_unary(Emitter *e, IrOperation operation, Scalar a)
{
    if (e->pairs)
        return operate_on_pairs(e->pairs, operation, a, 0, 0);
    return e->ir ? ir_unary(e->ir, operation, a) : ir_evaluate(operation, a, 0, 0);
}

Scalar emit_binary(Emitter *e, IrOperation operation, Scalar a, Scalar b)
{
    job_spend(e->job, 1);
    if (e->pairs)
        return operate_on_pairs(e->pairs, operation, a, b, 0);
    return e->ir ? ir_binary(e->ir, operation, a, b) : ir_evaluate(operation, a, b, 0);
}

Scalar emit_select(Emitter *e, Scalar condition, Scalar yes, Scalar no)
{
    if (e->pairs)
        return operate_on_pairs(e->pairs, IR_SELECT, condition, yes, no);
    return e->ir ? ir_select(e->ir, condition, yes, no) : condition ? yes : no;
}

Scalar emit_fused(Emitter *e, Scalar a, Scalar b, Scalar c)
{
    job_spend(e->job, 1);
    if (e->pairs)
        return operate_on_pairs(e->pairs, IR_MULTIPLY_ADD, a, b, c);
    return e->ir ? ir_multiply_add(e->ir, a, b, c) : ir_evaluate(IR_MULTIPLY_ADD, a, b, c);
}

Scalar multiply_add(Emitter *e, Scalar a, Scalar b, Scalar c)
{
    return fuses_in(e->stage) && !e->is_precise ? emit_fused(e, a, b, c) : add(e, c, multiply(e, a, b));
}

Scalar emit_dot(Emitter *e, const Scalar *a, int a_stride, const Scalar *b, int count)
{
    Scalar sum = multiply(e, a[0], b[0]);
    for (ptrdiff_t i = 1; i < count; i++)
        sum = multiply_add(e, a[i * a_stride], b[i], sum);
    return sum;
}

Scalar *new_scalars(Emitter *e, int count)
{
    job_spend(e->job, count);
    return e->ir ? SCRATCH(e->job, Scalar, count) : KEEP(e->job, Scalar, count);
}

Scalar emit_operator(Emitter *e, int sign, GlslKind kind, Scalar a, Scalar b)
{
    static const struct {
        int sign;
        IrOperation on_floats, on_ints, on_uints; /* booleans count as ints */
        bool swaps, inverts;                      /* integers have only "less" and "equal" */
    } operators[] = {
        {'*', IR_MULTIPLY, IR_INT_MULTIPLY, IR_INT_MULTIPLY, false, false},
        {'+', IR_ADD, IR_INT_ADD, IR_INT_ADD, false, false},
        {'-', IR_SUBTRACT, IR_INT_SUBTRACT, IR_INT_SUBTRACT, false, false},
        {'/', IR_DIVIDE, IR_INT_DIVIDE, IR_UINT_DIVIDE, false, false},
        {'<', IR_LESS, IR_INT_LESS, IR_UINT_LESS, false, false},
        {'>', IR_LESS, IR_INT_LESS, IR_UINT_LESS, true, false},
        {TOKEN_LESS_EQUAL, IR_LESS_EQUAL, IR_INT_LESS, IR_UINT_LESS, false, true},
        {TOKEN_GREATER_EQUAL, IR_LESS_EQUAL, IR_INT_LESS, IR_UINT_LESS, true, true},
        {TOKEN_EQUAL, IR_EQUAL, IR_INT_EQUAL, IR_INT_EQUAL, false, false},
        {TOKEN_NOT_EQUAL, IR_NOT_EQUAL, IR_INT_EQUAL, IR_INT_EQUAL, false, true},
        {TOKEN_AND, .on_ints = IR_AND},
        {TOKEN_OR, .on_ints = IR_OR},
        {TOKEN_XOR, .on_ints = IR_XOR},
        {'%', .on_ints = IR_INT_REMAINDER, IR_UINT_REMAINDER},
        {'&', .on_ints = IR_AND, IR_AND},
        {'|', .on_ints = IR_OR, IR_OR},
        {'^', .on_ints = IR_XOR, IR_XOR},
        {TOKEN_SHIFT_LEFT, .on_ints = IR_SHIFT_LEFT, IR_SHIFT_LEFT},
        {TOKEN_SHIFT_RIGHT, .on_ints = IR_INT_SHIFT_RIGHT, IR_UINT_SHIFT_RIGHT},
    };
    int row = 0;
    while (row < COUNT_OF(operators) - 1 && operators[row].sign != sign)
        row++;
    bool inverts = kind != GLSL_FLOAT && operators[row].inverts;
    bool swaps = operators[row].swaps != inverts;
    IrOperation operation = kind == GLSL_FLOAT  ? operators[row].on_floats
                            : kind == GLSL_UINT ? operators[row].on_uints
                                                : operators[row].on_ints;
    Scalar result = emit_binary(e, operation, swaps ? b : a, swaps ? a : b);
    return inverts ? emit_unary(e, IR_NOT, result) : result;
}

static void apply_unary(Emitter *e, const Expression *expression, const Scalar *a, Scalar *result)
{
    GlslKind kind = expression->type->shape.kind;
    for (int i = 0; i < expression->type->size; i++) {
        if (expression->sign == '+')
            result[i] = a[i];
        else if (expression->sign != '-')
            result[i] = emit_unary(e, IR_NOT, a[i]);
        else if (kind == GLSL_FLOAT)
            result[i] = emit_unary(e, IR_NEGATE, a[i]);
        else
            result[i] = emit_binary(e, IR_INT_SUBTRACT, emit_bits(e, 0), a[i]);
    }
}

static Scalar compare_whole(Emitter *e, int sign, const Type *type, const Scalar *a, const Scalar *b)
{
    Scalar result = 0;
    for (int i = 0; i < type->size; i += words_of_kind(kind_at(type, i))) {
        GlslKind kind = kind_at(type, i);
        Scalar next = kind == GLSL_DOUBLE ? doubles_differ(e, &a[i], &b[i]) : emit_operator(e, sign, kind, a[i], b[i]);
        if (kind == GLSL_DOUBLE && sign == TOKEN_EQUAL)
            next = emit_unary(e, IR_NOT, next);
        result = i == 0 ? next : emit_binary(e, sign == TOKEN_EQUAL ? IR_AND : IR_OR, result, next);
    }
    return result;
}

/* Three or more floats over one divisor are quicker as products with its reciprocal. */
static bool shares_reciprocal(const Emitter *e, const Type *left, const Type *right)
{
    return left->shape.kind == GLSL_FLOAT && left->size > 2 && right->size == 1 && !e->pairs && !e->is_precise;
}

static void apply_binary(Emitter *e, const Expression *expression, const Scalar *a, const Scalar *b, Scalar *result)
{
    const Type *left = expression->operands[0]->type;
    const Type *right = expression->operands[1]->type;
    int sign = expression->sign;
    if (sign == ',') {
        memcpy(result, b, sizeof(Scalar) * (size_t)right->size);
    } else if (sign == TOKEN_EQUAL || sign == TOKEN_NOT_EQUAL) {
        result[0] = compare_whole(e, sign, left, a, b);
    } else if (sign == '*' && is_matrix_product(left, right)) {
        int inner = right->shape.rows;
        int rows = left->size / inner; /* a vector on the left is one row */
        for (int i = 0; i < expression->type->size; i++)
            result[i] = emit_dot(e, a + i % rows, rows, b + (ptrdiff_t)(i / rows) * inner, inner);
    } else if (sign == '/' && shares_reciprocal(e, left, right)) {
        for (int i = 0; i < left->size; i++)
            result[i] = emit_binary(e, IR_QUOTIENT, a[i], b[0]);
    } else {
        for (int i = 0; i < expression->type->size; i++)
            result[i] = emit_operator(e, sign, left->shape.kind, a[i % left->size], b[i % right->size]);
    }
}

static void apply_fused(Emitter *e, const Expression *sum, const Scalar *const *operands, Scalar *result)
{
    for (int i = 0; i < sum->type->size; i++) {
        Scalar x[3];
        for (int k = 0; k < 3; k++)
            x[k] = operands[k][i % sum->operands[k]->type->size];
        if (sum->sign == '-') /* the last operand is either what is subtracted, or a factor of it */
            x[2] = emit_unary(e, IR_NEGATE, x[2]);
        result[i] = sum->first_factor ? multiply_add(e, x[1], x[2], x[0]) : multiply_add(e, x[0], x[1], x[2]);
    }
}

Scalar emit_conversion(Emitter *e, Scalar value, GlslKind from, GlslKind to)
{
    if (from == to)
        return value;
    if (to == GLSL_BOOL)
        return emit_operator(e, TOKEN_NOT_EQUAL, from, value, emit_bits(e, 0));
    if (from == GLSL_BOOL)
        return emit_binary(e, IR_AND, value, to == GLSL_FLOAT ? emit_float(e, 1) : emit_bits(e, 1));
    if (to == GLSL_FLOAT)
        return emit_unary(e, from == GLSL_UINT ? IR_UINT_TO_FLOAT : IR_INT_TO_FLOAT, value);
    return from == GLSL_FLOAT ? emit_unary(e, to == GLSL_UINT ? IR_FLOAT_TO_UINT : IR_FLOAT_TO_INT, value) : value;
}

/* From a scalar, which goes on the diagonal, or from a matrix, which goes over the identity. */
static void construct_matrix(Emitter *e, GlslShape to, GlslShape from, const Scalar *source, Scalar *result)
{
    Scalar diagonal = from.columns > 1 ? emit_float(e, 1) : emit_conversion(e, source[0], from.kind, GLSL_FLOAT);
    for (int column = 0; column < to.columns; column++) {
        for (int row = 0; row < to.rows; row++) {
            bool is_given = from.columns > 1 && column < from.columns && row < from.rows;
            *result++ = is_given ? source[column * from.rows + row] : row == column ? diagonal : emit_float(e, 0);
        }
    }
}

static void construct(Emitter *e, const Expression *expression, const Scalar *const *operands, Scalar *result)
{
    const Type *type = expression->type;
    const Type *first = expression->operands[0]->type;
    if (is_matrix(type) && expression->count == 1 && !is_vector(first)) {
        construct_matrix(e, type->shape, first->shape, operands[0], result);
        return;
    }
    int filled = 0;
    for (int i = 0; i < expression->count; i++) {
        const Type *from = expression->operands[i]->type;
        GlslKind kind = is_plain(type) ? type->shape.kind : from->shape.kind;
        for (int k = 0; k < from->size && filled < type->size; k++)
            result[filled++] = emit_conversion(e, operands[i][k], from->shape.kind, kind);
    }
    for (; filled < type->size; filled++)
        result[filled] = result[0];
}

int count_inputs(const Expression *expression)
{
    return expression->count - (expression->kind == EXPRESSION_BUILT_IN ? count_outputs(expression->built_in) : 0);
}

int result_size(const Expression *expression)
{
    int size = expression->type->size;
    for (int i = count_inputs(expression); i < expression->count; i++)
        size += expression->operands[i]->type->size;
    return size;
}

/* What only moves or compares words needs no help with doubles. */
static bool computes_with_doubles(const Expression *expression)
{
    bool has_doubles = expression->type->shape.kind == GLSL_DOUBLE;
    for (int i = 0; i < expression->count; i++)
        has_doubles |= expression->operands[i]->type->shape.kind == GLSL_DOUBLE;
    if (!has_doubles || !is_plain(expression->type) || expression->kind == EXPRESSION_CHOICE)
        return false;
    if (expression->kind == EXPRESSION_BUILT_IN)
        return !(expression->built_in->flags & BY_WORDS);
    return expression->kind != EXPRESSION_BINARY ||
           (expression->sign != ',' && expression->sign != TOKEN_EQUAL && expression->sign != TOKEN_NOT_EQUAL);
}

const Scalar *operate(Emitter *e, const Expression *expression, const Scalar *const *operands)
{
    if (computes_with_doubles(expression))
        return operate_on_doubles(e, expression, operands);
    Scalar *result = new_scalars(e, result_size(expression));
    switch (expression->kind) {
    case EXPRESSION_SWIZZLE:
        for (int i = 0; i < expression->type->size; i++)
            result[i] = operands[0][expression->swizzle[i]];
        break;
    case EXPRESSION_CHOICE:
        for (int i = 0; i < expression->type->size; i++)
            result[i] = emit_select(e, operands[0][0], operands[1][i], operands[2][i]);
        break;
    case EXPRESSION_UNARY:
        apply_unary(e, expression, operands[0], result);
        break;
    case EXPRESSION_CONSTRUCT:
        construct(e, expression, operands, result);
        break;
    case EXPRESSION_BUILT_IN:
        apply_built_in(e, expression, operands, result);
        break;
    default:
        if (expression->count == 3)
            apply_fused(e, expression, operands, result);
        else
            apply_binary(e, expression, operands[0], operands[1], result);
    }
    return result;
}
