/* The built-in functions of whole vectors and matrices. */
#include "gl/glsl/lower/built_ins.h"

static Scalar dot_of(Emitter *e, const Call *call, int a, int b)
{
    return emit_dot(e, call->arguments[a], 1, call->arguments[b], call->size);
}

void emit_dot_product(Emitter *e, const Call *call)
{
    call->result[0] = dot_of(e, call, 0, 1);
}

/* With two arguments, the distance between them. */
void emit_length(Emitter *e, const Call *call)
{
    Scalar v[4] = {0};
    for (int i = 0; i < call->size; i++) {
        Scalar x = call->arguments[0][i];
        v[i] = call->expression->count == 2 ? subtract(e, x, call->arguments[1][i]) : x;
    }
    call->result[0] =
        call->size == 1 ? emit_unary(e, IR_ABS, v[0]) : emit_unary(e, IR_SQRT, emit_dot(e, v, 1, v, call->size));
}

void emit_cross(Emitter *e, const Call *call)
{
    const Scalar *a = call->arguments[0];
    const Scalar *b = call->arguments[1];
    for (int i = 0; i < 3; i++) {
        Scalar forward = multiply(e, a[(i + 1) % 3], b[(i + 2) % 3]);
        call->result[i] = subtract(e, forward, multiply(e, a[(i + 2) % 3], b[(i + 1) % 3]));
    }
}

void emit_normalize(Emitter *e, const Call *call)
{
    if (call->size == 1) {
        call->result[0] = emit_sign(e, call->arguments[0]);
        return;
    }
    Scalar scale = emit_unary(e, e->pairs ? IR_INVERSE_SQRT : IR_ROUGH_INVERSE_SQRT, dot_of(e, call, 0, 0));
    for (int i = 0; i < call->size; i++)
        call->result[i] = multiply(e, call->arguments[0][i], scale);
}

void emit_faceforward(Emitter *e, const Call *call)
{
    Scalar zero = emit_float(e, 0);
    Scalar faces = is_less(e, dot_of(e, call, 2, 1), zero);
    for (int i = 0; i < call->size; i++)
        call->result[i] = emit_select(e, faces, call->arguments[0][i], emit_unary(e, IR_NEGATE, call->arguments[0][i]));
}

void emit_reflect(Emitter *e, const Call *call)
{
    Scalar cosine = dot_of(e, call, 1, 0);
    Scalar back = multiply(e, cosine, emit_float(e, -2));
    for (int i = 0; i < call->size; i++)
        call->result[i] = multiply_add(e, back, call->arguments[1][i], call->arguments[0][i]);
}

void emit_refract(Emitter *e, const Call *call)
{
    Scalar zero = emit_float(e, 0);
    Scalar one = emit_float(e, 1);
    Scalar eta = call->arguments[2][0];
    Scalar cosine = dot_of(e, call, 1, 0);
    Scalar sine_squared = subtract(e, one, multiply(e, cosine, cosine));
    Scalar k = subtract(e, one, multiply(e, multiply(e, eta, eta), sine_squared));
    Scalar root = emit_unary(e, IR_SQRT, k);
    Scalar along_normal = add(e, multiply(e, eta, cosine), root);
    Scalar is_reflected = is_less(e, k, zero);
    for (int i = 0; i < call->size; i++) {
        Scalar scaled = multiply(e, eta, call->arguments[0][i]);
        Scalar bent = subtract(e, scaled, multiply(e, along_normal, call->arguments[1][i]));
        call->result[i] = emit_select(e, is_reflected, zero, bent);
    }
}

void emit_outer_product(Emitter *e, const Call *call)
{
    for (int i = 0; i < call->expression->type->size; i++)
        call->result[i] = multiply(e, call->arguments[0][i % call->size], call->arguments[1][i / call->size]);
}

void emit_transpose(Emitter *e, const Call *call)
{
    (void)e;
    GlslShape shape = call->expression->type->shape;
    for (int i = 0; i < call->size; i++)
        call->result[i] = call->arguments[0][i % shape.rows * shape.columns + i / shape.rows];
}

/* The determinant of what is left of a square matrix: the columns and rows whose bits are set. */
static Scalar minor_of(Emitter *e, const Call *call, unsigned columns, unsigned rows)
{
    int size = call->expression->operands[0]->type->shape.rows;
    const Scalar *column = &call->arguments[0][size * __builtin_ctz(columns)];
    columns &= columns - 1;
    if (!columns)
        return column[__builtin_ctz(rows)];
    Scalar sum = 0;
    int terms = 0;
    FOR_EACH_BIT (row, rows) {
        Scalar term = multiply(e, column[row], minor_of(e, call, columns, rows & ~(1U << row)));
        sum = terms == 0 ? term : terms % 2 ? subtract(e, sum, term) : add(e, sum, term);
        terms++;
    }
    return sum;
}

void emit_determinant(Emitter *e, const Call *call)
{
    unsigned all = (1U << call->expression->operands[0]->type->shape.rows) - 1;
    call->result[0] = minor_of(e, call, all, all);
}

/* The transposed cofactors, over the determinant. */
void emit_inverse(Emitter *e, const Call *call)
{
    int size = call->expression->type->shape.rows;
    unsigned all = (1U << size) - 1;
    Scalar scale = divide(e, emit_float(e, 1), minor_of(e, call, all, all));
    for (int i = 0; i < call->size; i++) {
        int column = i / size, row = i % size;
        Scalar cofactor = minor_of(e, call, all & ~(1U << row), all & ~(1U << column));
        call->result[i] = multiply(e, cofactor, (column + row) % 2 ? emit_unary(e, IR_NEGATE, scale) : scale);
    }
}

void emit_compare(Emitter *e, const Call *call)
{
    GlslKind kind = call->expression->operands[0]->type->shape.kind;
    for (int i = 0; i < call->size; i++)
        call->result[i] =
            emit_operator(e, call->expression->built_in->code, kind, call->arguments[0][i], call->arguments[1][i]);
}

void emit_reduce(Emitter *e, const Call *call)
{
    Scalar result = call->arguments[0][0];
    for (int i = 1; i < call->size; i++)
        result = emit_binary(e, call->expression->built_in->code, result, call->arguments[0][i]);
    call->result[0] = result;
}
