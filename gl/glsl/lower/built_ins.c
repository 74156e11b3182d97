#include "gl/glsl/lower/built_ins.h"

#include "gl/glsl/preprocess/token.h"

#include <string.h>

#define OPERATION(name, signatures, dialects, operation)                   \
    {                                                                      \
        name, signatures, dialects, IN_ANY_STAGE, 0, NULL, NULL, operation \
    }
#define EACH(name, signatures, dialects, function)                     \
    {                                                                  \
        name, signatures, dialects, IN_ANY_STAGE, 0, function, NULL, 0 \
    }
#define WHOLE(name, signatures, dialects, function, code)                 \
    {                                                                     \
        name, signatures, dialects, IN_ANY_STAGE, 0, NULL, function, code \
    }
#define NOISE(name, signatures)                                                      \
    {                                                                                \
        name, signatures, DESKTOP, IN_ANY_STAGE, NEVER_CONSTANT, NULL, emit_noise, 0 \
    }

enum { ALL = EVERY_VERSION };
#define WITH_DERIVATIVES (DESKTOP | SINCE_ES300 | OES_STANDARD_DERIVATIVES)
#define WITH_BIT_CASTS (SINCE_330 | SINCE_ES300 | ARB_SHADER_BIT_ENCODING | ARB_GPU_SHADER5)
#define WITH_PACKING (SINCE_420 | SINCE_ES300 | ARB_PACKING)

static const BuiltIn functions[] = {
    EACH("radians", "gg", ALL, emit_radians),
    EACH("degrees", "gg", ALL, emit_degrees),
    OPERATION("sin", "gg", ALL, IR_SIN),
    OPERATION("cos", "gg", ALL, IR_COS),
    EACH("tan", "gg", ALL, emit_tan),
    EACH("asin", "gg", ALL, emit_asin),
    EACH("acos", "gg", ALL, emit_acos),
    WHOLE("atan", "gg ggg", ALL, emit_atan, 0),
    EACH("sinh", "gg", MODERN, emit_sinh),
    EACH("cosh", "gg", MODERN, emit_cosh),
    EACH("tanh", "gg", MODERN, emit_tanh),
    EACH("asinh", "gg", MODERN, emit_asinh),
    EACH("acosh", "gg", MODERN, emit_acosh),
    EACH("atanh", "gg", MODERN, emit_atanh),
    OPERATION("pow", "ggg", ALL, IR_POW),
    EACH("exp", "gg", ALL, emit_exp),
    EACH("log", "gg", ALL, emit_log),
    OPERATION("exp2", "gg", ALL, IR_EXP2),
    OPERATION("log2", "gg", ALL, IR_LOG2),
    OPERATION("sqrt", "gg", ALL, IR_SQRT),
    OPERATION("inversesqrt", "gg", ALL, IR_INVERSE_SQRT),

    {"abs", "gg", ALL, IN_ANY_STAGE, KEEPS_WHOLE, NULL, NULL, IR_ABS},
    EACH("abs", "II", MODERN, emit_int_abs),
    {"sign", "gg", ALL, IN_ANY_STAGE, KEEPS_WHOLE, emit_sign, NULL, 0},
    EACH("sign", "II", MODERN, emit_int_sign),
    {"min", "ggg ggf", ALL, IN_ANY_STAGE, KEEPS_WHOLE, NULL, NULL, IR_MIN},
    OPERATION("min", "III IIn", MODERN, IR_INT_MIN),
    OPERATION("min", "UUU UUo", MODERN, IR_UINT_MIN),
    {"max", "ggg ggf", ALL, IN_ANY_STAGE, KEEPS_WHOLE, NULL, NULL, IR_MAX},
    OPERATION("max", "III IIn", MODERN, IR_INT_MAX),
    OPERATION("max", "UUU UUo", MODERN, IR_UINT_MAX),
    {"clamp", "gggg ggff", ALL, IN_ANY_STAGE, KEEPS_WHOLE, emit_clamp, NULL, 0},
    EACH("clamp", "IIII IInn", MODERN, emit_int_clamp),
    EACH("clamp", "UUUU UUoo", MODERN, emit_uint_clamp),
    OPERATION("floor", "gg", ALL, IR_FLOOR),
    OPERATION("ceil", "gg", ALL, IR_CEIL),
    OPERATION("trunc", "gg", MODERN, IR_TRUNCATE),
    OPERATION("round", "gg", MODERN, IR_ROUND),
    OPERATION("roundEven", "gg", MODERN, IR_ROUND),
    OPERATION("fract", "gg", ALL, IR_FRACT),
    EACH("mod", "ggg ggf", ALL, emit_mod),
    {"modf", "ggg", MODERN, IN_ANY_STAGE, SPLITS | NEVER_CONSTANT, emit_beyond_whole, NULL, 0},
    EACH("mix", "gggg gggf", ALL, emit_mix),
    EACH("mix", "gggL", MODERN, emit_choose),
    EACH("step", "ggg gfg", ALL, emit_step),
    EACH("smoothstep", "gggg gffg", ALL, emit_smoothstep),
    EACH("isnan", "Lg", MODERN, emit_is_nan),
    EACH("isinf", "Lg", MODERN, emit_is_infinite),
    OPERATION("floatBitsToInt", "Ig", WITH_BIT_CASTS, IR_FLOAT_BITS),
    OPERATION("floatBitsToUint", "Ug", WITH_BIT_CASTS, IR_FLOAT_BITS),
    EACH("intBitsToFloat", "gI", WITH_BIT_CASTS, emit_same_bits),
    EACH("uintBitsToFloat", "gU", WITH_BIT_CASTS, emit_same_bits),

    WHOLE("packUnorm2x16", "o2", WITH_PACKING, emit_pack, PACKED_UNORM),
    WHOLE("packSnorm2x16", "o2", WITH_PACKING, emit_pack, PACKED_SNORM),
    WHOLE("packHalf2x16", "o2", WITH_PACKING, emit_pack, PACKED_HALF),
    WHOLE("packUnorm4x8", "o4", ARB_PACKING, emit_pack, PACKED_UNORM),
    WHOLE("packSnorm4x8", "o4", ARB_PACKING, emit_pack, PACKED_SNORM),
    WHOLE("unpackUnorm2x16", "2o", WITH_PACKING, emit_unpack, PACKED_UNORM),
    WHOLE("unpackSnorm2x16", "2o", WITH_PACKING, emit_unpack, PACKED_SNORM),
    WHOLE("unpackHalf2x16", "2o", WITH_PACKING, emit_unpack, PACKED_HALF),
    WHOLE("unpackUnorm4x8", "4o", ARB_PACKING, emit_unpack, PACKED_UNORM),
    WHOLE("unpackSnorm4x8", "4o", ARB_PACKING, emit_unpack, PACKED_SNORM),

    WHOLE("length", "fg", ALL, emit_length, 0),
    WHOLE("distance", "fgg", ALL, emit_length, 0),
    WHOLE("dot", "fgg", ALL, emit_dot_product, 0),
    WHOLE("cross", "333", ALL, emit_cross, 0),
    WHOLE("normalize", "gg", ALL, emit_normalize, 0),
    WHOLE("faceforward", "gggg", ALL, emit_faceforward, 0),
    WHOLE("reflect", "ggg", ALL, emit_reflect, 0),
    WHOLE("refract", "gggf", ALL, emit_refract, 0),
    {"ftransform", "4", COMPATIBILITY, IN_VERTEX, 0, NULL, NULL, 0}, /* the checker writes it out as a product */

    OPERATION("matrixCompMult", "mmm", ALL, IR_MULTIPLY),
    WHOLE("outerProduct", "Ovw", SINCE_120 | SINCE_ES300, emit_outer_product, 0),
    WHOLE("transpose", "Tm", SINCE_120 | SINCE_ES300, emit_transpose, 0),
    WHOLE("determinant", "fq", SINCE_150 | SINCE_ES300, emit_determinant, 0),
    WHOLE("inverse", "qq", SINCE_140 | SINCE_ES300, emit_inverse, 0),

    WHOLE("lessThan", "bii buu bvv", ALL, emit_compare, '<'),
    WHOLE("lessThanEqual", "bii buu bvv", ALL, emit_compare, TOKEN_LESS_EQUAL),
    WHOLE("greaterThan", "bii buu bvv", ALL, emit_compare, '>'),
    WHOLE("greaterThanEqual", "bii buu bvv", ALL, emit_compare, TOKEN_GREATER_EQUAL),
    WHOLE("equal", "bii buu bvv bbb", ALL, emit_compare, TOKEN_EQUAL),
    WHOLE("notEqual", "bii buu bvv bbb", ALL, emit_compare, TOKEN_NOT_EQUAL),
    WHOLE("any", "Bb", ALL, emit_reduce, IR_OR),
    WHOLE("all", "Bb", ALL, emit_reduce, IR_AND),
    OPERATION("not", "bb", ALL, IR_NOT),

    {"dFdx", "gg", WITH_DERIVATIVES, IN_FRAGMENT, 0, NULL, NULL, IR_DERIVATIVE_X},
    {"dFdy", "gg", WITH_DERIVATIVES, IN_FRAGMENT, 0, NULL, NULL, IR_DERIVATIVE_Y},
    {"fwidth", "gg", WITH_DERIVATIVES, IN_FRAGMENT, 0, emit_fwidth, NULL, 0},
    {"EmitVertex", "V", DESKTOP, IN_GEOMETRY, EMITS_VERTEX | NEVER_CONSTANT, NULL, NULL, 0},
    {"EndPrimitive", "V", DESKTOP, IN_GEOMETRY, ENDS_PRIMITIVE | NEVER_CONSTANT, NULL, NULL, 0},
    NOISE("noise1", "fg"),
    NOISE("noise2", "2g"),
    NOISE("noise3", "3g"),
    NOISE("noise4", "4g"),
    {0},
};

static const BuiltIn *find_in(const BuiltIn *row, const char *name)
{
    while (row->name && (row->name[0] != name[0] || strcmp(row->name, name) != 0))
        row++;
    return row->name ? row : NULL;
}

const BuiltIn *find_built_in(const char *name)
{
    const BuiltIn *row = find_in(functions, name);
    return row ? row : find_in(lookup_functions, name);
}

const BuiltIn *next_overload(const BuiltIn *row)
{
    return row[1].name && strcmp(row[1].name, row->name) == 0 ? row + 1 : NULL;
}

void apply_built_in(Emitter *e, const Expression *expression, const Scalar *const *operands, Scalar *result)
{
    const BuiltIn *built_in = expression->built_in;
    Call call = {.expression = expression, .size = expression->operands[0]->type->size, .result = result};
    for (int a = 0; a < expression->count; a++) {
        int size = expression->operands[a]->type->size;
        for (int i = 0; i < max_int(size, 4); i++)
            call.arguments[a][i] = operands[a][i < size ? i : 0];
    }
    if (built_in->whole) {
        built_in->whole(e, &call);
        return;
    }
    for (int i = 0; i < expression->type->size; i++) {
        Scalar x[] = {call.arguments[0][i], call.arguments[1][i], call.arguments[2][i]};
        if (built_in->each)
            result[i] = built_in->each(e, x);
        else if (expression->count == 1)
            result[i] = emit_unary(e, built_in->code, x[0]);
        else
            result[i] = emit_binary(e, built_in->code, x[0], x[1]);
    }
}
