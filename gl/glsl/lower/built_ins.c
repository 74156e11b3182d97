#include "gl/glsl/lower/built_ins.h"

#include "gl/glsl/preprocess/token.h"

#include <string.h>

/* After the meaning, a row may give `.flags`. */
#define ROW(name, signatures, dialects, ...)                  \
    {                                                         \
        name, signatures, dialects, IN_ANY_STAGE, __VA_ARGS__ \
    }
#define INTERPOLATE(name, signatures, point)                                                              \
    {                                                                                                     \
        name, signatures, WITH_GPU_SHADER5, IN_FRAGMENT, INTERPOLATES | NEVER_CONSTANT, NULL, NULL, point \
    }
#define OPERATION(name, signatures, dialects, ...) ROW(name, signatures, dialects, .code = __VA_ARGS__)
#define EACH(name, signatures, dialects, ...) ROW(name, signatures, dialects, .each = __VA_ARGS__)
#define WHOLE(name, signatures, dialects, function, ...) \
    ROW(name, signatures, dialects, .whole = (function), .code = __VA_ARGS__)
#define NOISE(name, signatures) WHOLE(name, signatures, DESKTOP, emit_noise, 0, .flags = NEVER_CONSTANT)

enum { ALL = EVERY_VERSION };
#define DOUBLES .flags = ALSO_DOUBLES
#define WITH_DERIVATIVES (DESKTOP | SINCE_ES300 | OES_STANDARD_DERIVATIVES)
#define WITH_BIT_CASTS (SINCE_330 | SINCE_ES300 | ARB_SHADER_BIT_ENCODING | ARB_GPU_SHADER5)
#define WITH_PACKING (SINCE_420 | SINCE_ES300 | ARB_PACKING)
#define WITH_BYTE_PACKING (WITH_BIT_FUNCTIONS | ARB_PACKING)
#define WITH_EXPONENTS (WITH_BIT_FUNCTIONS | WITH_DOUBLES)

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
    OPERATION("sqrt", "gg", ALL, IR_SQRT, DOUBLES),
    OPERATION("inversesqrt", "gg", ALL, IR_INVERSE_SQRT, DOUBLES),

    {"abs", "gg", ALL, IN_ANY_STAGE, KEEPS_WHOLE | ALSO_DOUBLES, NULL, NULL, IR_ABS},
    EACH("abs", "II", MODERN, emit_int_abs),
    {"sign", "gg", ALL, IN_ANY_STAGE, KEEPS_WHOLE | ALSO_DOUBLES, emit_sign, NULL, 0},
    EACH("sign", "II", MODERN, emit_int_sign),
    {"min", "ggg ggf", ALL, IN_ANY_STAGE, KEEPS_WHOLE | ALSO_DOUBLES, NULL, NULL, IR_MIN},
    OPERATION("min", "III IIn", MODERN, IR_INT_MIN),
    OPERATION("min", "UUU UUo", MODERN, IR_UINT_MIN),
    {"max", "ggg ggf", ALL, IN_ANY_STAGE, KEEPS_WHOLE | ALSO_DOUBLES, NULL, NULL, IR_MAX},
    OPERATION("max", "III IIn", MODERN, IR_INT_MAX),
    OPERATION("max", "UUU UUo", MODERN, IR_UINT_MAX),
    {"clamp", "gggg ggff", ALL, IN_ANY_STAGE, KEEPS_WHOLE | ALSO_DOUBLES, emit_clamp, NULL, 0},
    EACH("clamp", "IIII IInn", MODERN, emit_int_clamp),
    EACH("clamp", "UUUU UUoo", MODERN, emit_uint_clamp),
    OPERATION("floor", "gg", ALL, IR_FLOOR, DOUBLES),
    OPERATION("ceil", "gg", ALL, IR_CEIL, DOUBLES),
    OPERATION("trunc", "gg", MODERN, IR_TRUNCATE, DOUBLES),
    OPERATION("round", "gg", MODERN, IR_ROUND, DOUBLES),
    OPERATION("roundEven", "gg", MODERN, IR_ROUND, DOUBLES),
    OPERATION("fract", "gg", ALL, IR_FRACT, DOUBLES),
    EACH("mod", "ggg ggf", ALL, emit_mod, DOUBLES),
    WHOLE("modf", "ggg", MODERN, emit_modf, 0, .flags = WRITES_LAST | NEVER_CONSTANT | ALSO_DOUBLES),
    EACH("mix", "gggg gggf", ALL, emit_mix, DOUBLES),
    EACH("mix", "gggL", MODERN, emit_choose, DOUBLES),
    EACH("mix", "IIIL UUUL LLLL", WITH_ES310_FEATURES, emit_choose),
    EACH("step", "ggg gfg", ALL, emit_step, DOUBLES),
    EACH("smoothstep", "gggg gffg", ALL, emit_smoothstep, DOUBLES),
    EACH("isnan", "Lg", MODERN, emit_is_nan, DOUBLES),
    EACH("isinf", "Lg", MODERN, emit_is_infinite, DOUBLES),
    OPERATION("floatBitsToInt", "Ig", WITH_BIT_CASTS, IR_FLOAT_BITS),
    OPERATION("floatBitsToUint", "Ug", WITH_BIT_CASTS, IR_FLOAT_BITS),
    EACH("intBitsToFloat", "gI", WITH_BIT_CASTS, emit_same_bits),
    EACH("uintBitsToFloat", "gU", WITH_BIT_CASTS, emit_same_bits),
    EACH("fma", "gggg", WITH_GPU_SHADER5 | WITH_DOUBLES, emit_fma, DOUBLES),
    WHOLE("frexp", "ggI", WITH_EXPONENTS, emit_frexp, 0,
          .flags = WRITES_LAST | NEVER_CONSTANT | ALSO_DOUBLES | BY_WORDS),
    WHOLE("ldexp", "ggI", WITH_EXPONENTS, emit_ldexp, 0, .flags = ALSO_DOUBLES | BY_WORDS),

    WHOLE("uaddCarry", "UUUU", WITH_BIT_FUNCTIONS, emit_carry, IR_INT_ADD, .flags = WRITES_LAST | NEVER_CONSTANT),
    WHOLE("usubBorrow", "UUUU", WITH_BIT_FUNCTIONS, emit_carry, IR_INT_SUBTRACT, .flags = WRITES_LAST | NEVER_CONSTANT),
    WHOLE("umulExtended", "VUUUU", WITH_BIT_FUNCTIONS, emit_extended_product, 0,
          .flags = WRITES_LAST_TWO | NEVER_CONSTANT),
    WHOLE("imulExtended", "VIIII", WITH_BIT_FUNCTIONS, emit_extended_product, 0,
          .flags = WRITES_LAST_TWO | NEVER_CONSTANT),
    WHOLE("bitfieldExtract", "IInn UUnn", WITH_BIT_FUNCTIONS, emit_extract_field, 0),
    EACH("bitfieldInsert", "IIInn UUUnn", WITH_BIT_FUNCTIONS, emit_insert_field),
    EACH("bitfieldReverse", "II UU", WITH_BIT_FUNCTIONS, emit_reverse_bits),
    EACH("bitCount", "II IU", WITH_BIT_FUNCTIONS, emit_count_bits),
    EACH("findLSB", "II IU", WITH_BIT_FUNCTIONS, emit_lowest_bit),
    EACH("findMSB", "II", WITH_BIT_FUNCTIONS, emit_highest_signed_bit),
    EACH("findMSB", "IU", WITH_BIT_FUNCTIONS, emit_highest_bit),

    WHOLE("packUnorm2x16", "o2", WITH_PACKING | WITH_GPU_SHADER5, emit_pack, PACKED_UNORM),
    WHOLE("packSnorm2x16", "o2", WITH_PACKING, emit_pack, PACKED_SNORM),
    WHOLE("packHalf2x16", "o2", WITH_PACKING, emit_pack, PACKED_HALF),
    WHOLE("packUnorm4x8", "o4", WITH_BYTE_PACKING, emit_pack, PACKED_UNORM),
    WHOLE("packSnorm4x8", "o4", WITH_BYTE_PACKING, emit_pack, PACKED_SNORM),
    WHOLE("unpackUnorm2x16", "2o", WITH_PACKING | WITH_GPU_SHADER5, emit_unpack, PACKED_UNORM),
    WHOLE("unpackSnorm2x16", "2o", WITH_PACKING, emit_unpack, PACKED_SNORM),
    WHOLE("unpackHalf2x16", "2o", WITH_PACKING, emit_unpack, PACKED_HALF),
    WHOLE("unpackUnorm4x8", "4o", WITH_BYTE_PACKING, emit_unpack, PACKED_UNORM),
    WHOLE("unpackSnorm4x8", "4o", WITH_BYTE_PACKING, emit_unpack, PACKED_SNORM),
    WHOLE("packDouble2x32", "dP", WITH_DOUBLES, emit_same_words, 0, .flags = BY_WORDS),
    WHOLE("unpackDouble2x32", "Pd", WITH_DOUBLES, emit_same_words, 0, .flags = BY_WORDS),

    WHOLE("length", "fg", ALL, emit_length, 0, DOUBLES),
    WHOLE("distance", "fgg", ALL, emit_length, 0, DOUBLES),
    WHOLE("dot", "fgg", ALL, emit_dot_product, 0, DOUBLES),
    WHOLE("cross", "333", ALL, emit_cross, 0, DOUBLES),
    WHOLE("normalize", "gg", ALL, emit_normalize, 0, DOUBLES),
    WHOLE("faceforward", "gggg", ALL, emit_faceforward, 0, DOUBLES),
    WHOLE("reflect", "ggg", ALL, emit_reflect, 0, DOUBLES),
    WHOLE("refract", "gggf", ALL, emit_refract, 0, DOUBLES),
    {"ftransform", "4", COMPATIBILITY, IN_VERTEX, 0, NULL, NULL, 0}, /* the checker writes it out as a product */

    OPERATION("matrixCompMult", "mmm", ALL, IR_MULTIPLY, DOUBLES),
    WHOLE("outerProduct", "Ovw", SINCE_120 | SINCE_ES300, emit_outer_product, 0, DOUBLES),
    WHOLE("transpose", "Tm", SINCE_120 | SINCE_ES300, emit_transpose, 0, DOUBLES),
    WHOLE("determinant", "fq", SINCE_150 | SINCE_ES300, emit_determinant, 0, DOUBLES),
    WHOLE("inverse", "qq", SINCE_140 | SINCE_ES300, emit_inverse, 0, DOUBLES),

    WHOLE("lessThan", "bii buu bvv", ALL, emit_compare, '<', DOUBLES),
    WHOLE("lessThanEqual", "bii buu bvv", ALL, emit_compare, TOKEN_LESS_EQUAL, DOUBLES),
    WHOLE("greaterThan", "bii buu bvv", ALL, emit_compare, '>', DOUBLES),
    WHOLE("greaterThanEqual", "bii buu bvv", ALL, emit_compare, TOKEN_GREATER_EQUAL, DOUBLES),
    WHOLE("equal", "bii buu bvv bbb", ALL, emit_compare, TOKEN_EQUAL, DOUBLES),
    WHOLE("notEqual", "bii buu bvv bbb", ALL, emit_compare, TOKEN_NOT_EQUAL, DOUBLES),
    WHOLE("any", "Bb", ALL, emit_reduce, IR_OR),
    WHOLE("all", "Bb", ALL, emit_reduce, IR_AND),
    OPERATION("not", "bb", ALL, IR_NOT),

    {"dFdx", "gg", WITH_DERIVATIVES, IN_FRAGMENT, 0, NULL, NULL, IR_DERIVATIVE_X},
    {"dFdy", "gg", WITH_DERIVATIVES, IN_FRAGMENT, 0, NULL, NULL, IR_DERIVATIVE_Y},
    {"fwidth", "gg", WITH_DERIVATIVES, IN_FRAGMENT, 0, emit_fwidth, NULL, 0},
    /* A coarse derivative may be a fine one. */
    {"dFdxFine", "gg", WITH_DERIVATIVE_CONTROL, IN_FRAGMENT, 0, NULL, NULL, IR_DERIVATIVE_X},
    {"dFdyFine", "gg", WITH_DERIVATIVE_CONTROL, IN_FRAGMENT, 0, NULL, NULL, IR_DERIVATIVE_Y},
    {"fwidthFine", "gg", WITH_DERIVATIVE_CONTROL, IN_FRAGMENT, 0, emit_fwidth, NULL, 0},
    {"dFdxCoarse", "gg", WITH_DERIVATIVE_CONTROL, IN_FRAGMENT, 0, NULL, NULL, IR_DERIVATIVE_X},
    {"dFdyCoarse", "gg", WITH_DERIVATIVE_CONTROL, IN_FRAGMENT, 0, NULL, NULL, IR_DERIVATIVE_Y},
    {"fwidthCoarse", "gg", WITH_DERIVATIVE_CONTROL, IN_FRAGMENT, 0, emit_fwidth, NULL, 0},
    INTERPOLATE("interpolateAtCentroid", "gg", POINT_AT_CENTROID),
    INTERPOLATE("interpolateAtSample", "ggn", POINT_AT_SAMPLE),
    INTERPOLATE("interpolateAtOffset", "gg2", POINT_AT_OFFSET),
    {"EmitVertex", "V", DESKTOP | WITH_GEOMETRY, IN_GEOMETRY, EMITS_VERTEX | NEVER_CONSTANT, NULL, NULL, 0},
    {"EndPrimitive", "V", DESKTOP | WITH_GEOMETRY, IN_GEOMETRY, ENDS_PRIMITIVE | NEVER_CONSTANT, NULL, NULL, 0},
    {"EmitStreamVertex", "Vn", WITH_GPU_SHADER5, IN_GEOMETRY, EMITS_VERTEX | NEVER_CONSTANT, NULL, NULL, 0},
    {"EndStreamPrimitive", "Vn", WITH_GPU_SHADER5, IN_GEOMETRY, ENDS_PRIMITIVE | NEVER_CONSTANT, NULL, NULL, 0},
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
    row = row ? row : find_in(lookup_functions, name);
    row = row ? row : find_in(memory_functions, name);
    return row ? row : find_in(image_functions, name);
}

const BuiltIn *next_overload(const BuiltIn *row)
{
    return row[1].name && strcmp(row[1].name, row->name) == 0 ? row + 1 : NULL;
}

void apply_built_in(Emitter *e, const Expression *expression, const Scalar *const *operands, Scalar *result)
{
    const BuiltIn *built_in = expression->built_in;
    Call call = {.expression = expression, .size = expression->operands[0]->type->size, .result = result};
    int inputs = count_inputs(expression);
    Scalar *output = result + expression->type->size;
    for (int a = inputs; a < expression->count; output += expression->operands[a++]->type->size)
        call.outputs[a - inputs] = output;
    for (int a = 0; a < inputs; a++) {
        int size = expression->operands[a]->type->size;
        for (int i = 0; i < max_int(size, 4); i++)
            call.arguments[a][i] = operands[a][i < size ? i : 0];
    }
    if (built_in->whole) {
        built_in->whole(e, &call);
        return;
    }
    for (int i = 0; i < expression->type->size; i++) {
        Scalar x[] = {call.arguments[0][i], call.arguments[1][i], call.arguments[2][i], call.arguments[3][i]};
        if (built_in->each)
            result[i] = built_in->each(e, x);
        else if (expression->count == 1)
            result[i] = emit_unary(e, built_in->code, x[0]);
        else
            result[i] = emit_binary(e, built_in->code, x[0], x[1]);
    }
}
