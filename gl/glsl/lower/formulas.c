/* The built-in functions of one component that the IR has no operation for. */
#include "gl/glsl/lower/built_ins.h"

static const float PI = 3.14159265358979F;

Scalar emit_radians(Emitter *e, const Scalar *x)
{
    return multiply(e, x[0], emit_float(e, 0.0174532925199433F));
}

Scalar emit_degrees(Emitter *e, const Scalar *x)
{
    return multiply(e, x[0], emit_float(e, 57.2957795130823F));
}

/* Near a pole, a small error in the cosine is a large one in the tangent. So quarter turns are taken off first, in
 * parts short enough for their products to be exact. */
Scalar emit_tan(Emitter *e, const Scalar *x)
{
    static const float quarter_turn[] = {1.5703125F, 4.837512969970703125e-4F, 7.54978995489188216e-8F};
    Scalar half = emit_float(e, 0.5F);
    Scalar quarters = emit_unary(e, IR_FLOOR, add(e, multiply(e, x[0], emit_float(e, 2 / PI)), half));
    Scalar rest = x[0];
    for (int i = 0; i < COUNT_OF(quarter_turn); i++)
        rest = subtract(e, rest, multiply(e, quarters, emit_float(e, quarter_turn[i])));

    Scalar sine = emit_unary(e, IR_SIN, rest);
    Scalar cosine = emit_unary(e, IR_COS, rest);
    Scalar is_odd = emit_binary(e, IR_EQUAL, emit_unary(e, IR_FRACT, multiply(e, quarters, half)), half);
    Scalar above = emit_select(e, is_odd, emit_unary(e, IR_NEGATE, cosine), sine);
    return divide(e, above, emit_select(e, is_odd, sine, cosine));
}

/* Replaces `angle` by `mirror - angle` where the condition holds. */
static Scalar mirror_if(Emitter *e, Scalar condition, float mirror, Scalar angle)
{
    return emit_select(e, condition, subtract(e, emit_float(e, mirror), angle), angle);
}

/* Works in the first octant, with the polynomial of Abramowitz and Stegun 4.4.49 (error 2e-8). */
static Scalar angle_of(Emitter *e, Scalar y, Scalar x)
{
    static const float coefficients[] = {0.0028662257F,  -0.0161657367F, 0.0429096138F,
                                         -0.0752896400F, 0.1065626393F,  -0.1420889944F,
                                         0.1999355085F,  -0.3333314528F, 1};
    Scalar zero = emit_float(e, 0);
    Scalar across = emit_unary(e, IR_ABS, x);
    Scalar up = emit_unary(e, IR_ABS, y);
    Scalar smaller = emit_binary(e, IR_MIN, across, up);
    Scalar larger = emit_binary(e, IR_MAX, emit_binary(e, IR_MAX, across, up), emit_float(e, 0x1p-126F));
    Scalar slope = divide(e, smaller, larger);
    Scalar square = multiply(e, slope, slope);

    Scalar sum = emit_float(e, coefficients[0]);
    for (int i = 1; i < COUNT_OF(coefficients); i++)
        sum = multiply_add(e, sum, square, emit_float(e, coefficients[i]));
    Scalar angle = multiply(e, sum, slope);
    angle = mirror_if(e, is_less(e, across, up), PI / 2, angle);
    angle = mirror_if(e, is_less(e, x, zero), PI, angle);
    return mirror_if(e, is_less(e, y, zero), 0, angle);
}

void emit_atan(Emitter *e, const Call *call)
{
    for (int i = 0; i < call->size; i++) {
        Scalar x = call->expression->count == 2 ? call->arguments[1][i] : emit_float(e, 1);
        call->result[i] = angle_of(e, call->arguments[0][i], x);
    }
}

/* The other leg of a right triangle in the unit circle; 0 if rounding has made this one a little too long. */
static Scalar other_leg(Emitter *e, Scalar leg)
{
    Scalar one = emit_float(e, 1);
    Scalar below = subtract(e, one, leg);
    Scalar square = multiply(e, below, add(e, one, leg));
    return emit_unary(e, IR_SQRT, emit_binary(e, IR_MAX, square, emit_float(e, 0)));
}

Scalar emit_asin(Emitter *e, const Scalar *x)
{
    return angle_of(e, x[0], other_leg(e, x[0]));
}

Scalar emit_acos(Emitter *e, const Scalar *x)
{
    return angle_of(e, other_leg(e, x[0]), x[0]);
}

Scalar emit_exp(Emitter *e, const Scalar *x)
{
    return emit_unary(e, IR_EXP2, multiply(e, x[0], emit_float(e, 1.44269504088896F)));
}

Scalar emit_log(Emitter *e, const Scalar *x)
{
    Scalar binary = emit_unary(e, IR_LOG2, x[0]);
    return multiply(e, binary, emit_float(e, 0.693147180559945F));
}

/* e^x plus or minus e^-x. */
static Scalar both_exponentials(Emitter *e, IrOperation operation, Scalar x)
{
    Scalar rising = emit_exp(e, &x);
    return emit_binary(e, operation, rising, emit_exp(e, (Scalar[]){emit_unary(e, IR_NEGATE, x)}));
}

Scalar emit_sinh(Emitter *e, const Scalar *x)
{
    return multiply(e, both_exponentials(e, IR_SUBTRACT, x[0]), emit_float(e, 0.5F));
}

Scalar emit_cosh(Emitter *e, const Scalar *x)
{
    return multiply(e, both_exponentials(e, IR_ADD, x[0]), emit_float(e, 0.5F));
}

/* Past 10 it rounds to 1, and the exponentials would soon overflow. */
Scalar emit_tanh(Emitter *e, const Scalar *x)
{
    Scalar bounded = emit_clamp(e, (Scalar[]){x[0], emit_float(e, -10), emit_float(e, 10)});
    Scalar difference = both_exponentials(e, IR_SUBTRACT, bounded);
    return divide(e, difference, both_exponentials(e, IR_ADD, bounded));
}

/* log(x + sqrt(x^2 + offset)) */
static Scalar area_of(Emitter *e, Scalar x, float offset)
{
    Scalar square = multiply(e, x, x);
    return emit_log(e, (Scalar[]){add(e, x, emit_unary(e, IR_SQRT, add(e, square, emit_float(e, offset))))});
}

/* For a negative x the sum would cancel, so the sign is taken off first. */
Scalar emit_asinh(Emitter *e, const Scalar *x)
{
    Scalar area = area_of(e, emit_unary(e, IR_ABS, x[0]), 1);
    return mirror_if(e, is_less(e, x[0], emit_float(e, 0)), 0, area);
}

Scalar emit_acosh(Emitter *e, const Scalar *x)
{
    return area_of(e, x[0], -1);
}

Scalar emit_atanh(Emitter *e, const Scalar *x)
{
    Scalar one = emit_float(e, 1);
    Scalar above = add(e, one, x[0]);
    Scalar logarithm = emit_log(e, (Scalar[]){divide(e, above, subtract(e, one, x[0]))});
    return multiply(e, logarithm, emit_float(e, 0.5F));
}

static Scalar one_if(Emitter *e, Scalar condition)
{
    return emit_binary(e, IR_AND, condition, emit_float(e, 1));
}

Scalar emit_sign(Emitter *e, const Scalar *x)
{
    Scalar zero = emit_float(e, 0);
    Scalar positive = one_if(e, is_less(e, zero, x[0]));
    return subtract(e, positive, one_if(e, is_less(e, x[0], zero)));
}

Scalar emit_int_abs(Emitter *e, const Scalar *x)
{
    return emit_binary(e, IR_INT_MAX, x[0], emit_binary(e, IR_INT_SUBTRACT, emit_bits(e, 0), x[0]));
}

Scalar emit_int_clamp(Emitter *e, const Scalar *x)
{
    return emit_binary(e, IR_INT_MIN, emit_binary(e, IR_INT_MAX, x[0], x[1]), x[2]);
}

Scalar emit_uint_clamp(Emitter *e, const Scalar *x)
{
    return emit_binary(e, IR_UINT_MIN, emit_binary(e, IR_UINT_MAX, x[0], x[1]), x[2]);
}

Scalar emit_int_sign(Emitter *e, const Scalar *x)
{
    return emit_int_clamp(e, (Scalar[]){x[0], emit_bits(e, UINT32_MAX), emit_bits(e, 1)});
}

Scalar emit_choose(Emitter *e, const Scalar *x)
{
    return emit_select(e, x[2], x[1], x[0]);
}

Scalar emit_is_nan(Emitter *e, const Scalar *x)
{
    return emit_binary(e, IR_NOT_EQUAL, x[0], x[0]);
}

Scalar emit_is_infinite(Emitter *e, const Scalar *x)
{
    return emit_binary(e, IR_EQUAL, emit_unary(e, IR_ABS, x[0]), emit_float(e, __builtin_inff()));
}

void emit_modf(Emitter *e, const Call *call)
{
    for (int i = 0; i < call->size; i++) {
        const Scalar *x = &call->arguments[0][i];
        call->outputs[0][i] = emit_unary(e, IR_TRUNCATE, *x);
        call->result[i] =
            emit_select(e, emit_is_infinite(e, x), emit_float(e, 0), subtract(e, *x, call->outputs[0][i]));
    }
}

Scalar emit_fma(Emitter *e, const Scalar *x)
{
    return emit_fused(e, x[0], x[1], x[2]);
}

Scalar emit_same_bits(Emitter *e, const Scalar *x)
{
    (void)e;
    return x[0];
}

Scalar emit_mod(Emitter *e, const Scalar *x)
{
    return subtract(e, x[0], multiply(e, x[1], emit_unary(e, IR_FLOOR, divide(e, x[0], x[1]))));
}

Scalar emit_clamp(Emitter *e, const Scalar *x)
{
    return emit_binary(e, IR_MIN, emit_binary(e, IR_MAX, x[0], x[1]), x[2]);
}

Scalar emit_mix(Emitter *e, const Scalar *x)
{
    Scalar first = multiply(e, x[0], subtract(e, emit_float(e, 1), x[2]));
    return multiply_add(e, x[1], x[2], first);
}

Scalar emit_step(Emitter *e, const Scalar *x)
{
    return one_if(e, emit_binary(e, IR_LESS_EQUAL, x[0], x[1]));
}

/* 3t^2 - 2t^3 */
static Scalar ease(Emitter *e, Scalar t)
{
    Scalar minus_two = emit_float(e, -2);
    Scalar rest = multiply_add(e, t, minus_two, emit_float(e, 3));
    return multiply(e, multiply(e, t, t), rest);
}

Scalar emit_smoothstep(Emitter *e, const Scalar *x)
{
    Scalar width = subtract(e, x[1], x[0]);
    Scalar t = divide(e, subtract(e, x[2], x[0]), width);
    Scalar zero = emit_float(e, 0);
    return ease(e, emit_clamp(e, (Scalar[]){t, zero, emit_float(e, 1)}));
}

Scalar emit_fwidth(Emitter *e, const Scalar *x)
{
    Scalar across = emit_unary(e, IR_ABS, emit_unary(e, IR_DERIVATIVE_X, x[0]));
    return add(e, across, emit_unary(e, IR_ABS, emit_unary(e, IR_DERIVATIVE_Y, x[0])));
}

/* A number in -1..1 from the top bits of a hash. */
static Scalar scramble(Emitter *e, Scalar hash)
{
    for (int round = 0; round < 2; round++) {
        hash = emit_binary(e, IR_XOR, hash, emit_binary(e, IR_UINT_SHIFT_RIGHT, hash, emit_bits(e, 15)));
        hash = emit_binary(e, IR_INT_MULTIPLY, hash, emit_bits(e, 0x2c1b3c6d));
    }
    Scalar value = emit_unary(e, IR_INT_TO_FLOAT, hash);
    return multiply(e, value, emit_float(e, 0x1p-31F));
}

/* Eases between random values at the corners of the point's cell, one axis at a time. */
static Scalar value_noise(Emitter *e, const Scalar *point, int axes, Scalar hash)
{
    static const uint32_t strides[] = {0x8da6b343, 0xd8163841, 0xcb1ab31f, 0x165667b1};
    if (axes-- == 0)
        return scramble(e, hash);
    Scalar stride = emit_bits(e, strides[axes]);
    Scalar cell = emit_unary(e, IR_FLOAT_TO_INT, emit_unary(e, IR_FLOOR, point[axes]));
    hash = emit_binary(e, IR_INT_ADD, hash, emit_binary(e, IR_INT_MULTIPLY, cell, stride));
    Scalar low = value_noise(e, point, axes, hash);
    Scalar high = value_noise(e, point, axes, emit_binary(e, IR_INT_ADD, hash, stride));
    return emit_mix(e, (Scalar[]){low, high, ease(e, emit_unary(e, IR_FRACT, point[axes]))});
}

void emit_noise(Emitter *e, const Call *call)
{
    for (int i = 0; i < call->expression->type->size; i++)
        call->result[i] = value_noise(e, call->arguments[0], call->size, emit_bits(e, 0x9e3779b9 * (uint32_t)(i + 1)));
}
