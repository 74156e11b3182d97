#include "gl/glsl/lower/built_ins.h"

#include "gl/glsl/preprocess/token.h"

#include <string.h>

static Scalar dot_of(Emitter *e, const Call *call, int a, int b)
{
    return emit_dot(e, call->arguments[a], 1, call->arguments[b], call->size);
}

static void dot(Emitter *e, const Call *call)
{
    call->result[0] = dot_of(e, call, 0, 1);
}

/* With two arguments, the distance between them. */
static void length(Emitter *e, const Call *call)
{
    Scalar v[4] = {0};
    for (int i = 0; i < call->size; i++) {
        Scalar x = call->arguments[0][i];
        v[i] = call->expression->count == 2 ? subtract(e, x, call->arguments[1][i]) : x;
    }
    call->result[0] =
        call->size == 1 ? emit_unary(e, IR_ABS, v[0]) : emit_unary(e, IR_SQRT, emit_dot(e, v, 1, v, call->size));
}

static void cross(Emitter *e, const Call *call)
{
    const Scalar *a = call->arguments[0];
    const Scalar *b = call->arguments[1];
    for (int i = 0; i < 3; i++) {
        Scalar forward = multiply(e, a[(i + 1) % 3], b[(i + 2) % 3]);
        call->result[i] = subtract(e, forward, multiply(e, a[(i + 2) % 3], b[(i + 1) % 3]));
    }
}

static void normalize(Emitter *e, const Call *call)
{
    if (call->size == 1) {
        call->result[0] = emit_sign(e, call->arguments[0]);
        return;
    }
    Scalar scale = emit_unary(e, IR_INVERSE_SQRT, dot_of(e, call, 0, 0));
    for (int i = 0; i < call->size; i++)
        call->result[i] = multiply(e, call->arguments[0][i], scale);
}

static void faceforward(Emitter *e, const Call *call)
{
    Scalar zero = emit_float(e, 0);
    Scalar faces = is_less(e, dot_of(e, call, 2, 1), zero);
    for (int i = 0; i < call->size; i++)
        call->result[i] = emit_select(e, faces, call->arguments[0][i], emit_unary(e, IR_NEGATE, call->arguments[0][i]));
}

static void reflect(Emitter *e, const Call *call)
{
    Scalar cosine = dot_of(e, call, 1, 0);
    Scalar twice = add(e, cosine, cosine);
    for (int i = 0; i < call->size; i++)
        call->result[i] = subtract(e, call->arguments[0][i], multiply(e, twice, call->arguments[1][i]));
}

static void refract(Emitter *e, const Call *call)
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

static void outer_product(Emitter *e, const Call *call)
{
    for (int i = 0; i < call->expression->type->size; i++)
        call->result[i] = multiply(e, call->arguments[0][i % call->size], call->arguments[1][i / call->size]);
}

static void transpose(Emitter *e, const Call *call)
{
    (void)e;
    GlslShape shape = call->expression->type->shape;
    for (int i = 0; i < call->size; i++)
        call->result[i] = call->arguments[0][i % shape.rows * shape.columns + i / shape.rows];
}

static void compare(Emitter *e, const Call *call)
{
    GlslKind kind = call->expression->operands[0]->type->shape.kind;
    for (int i = 0; i < call->size; i++)
        call->result[i] =
            emit_operator(e, call->expression->built_in->code, kind, call->arguments[0][i], call->arguments[1][i]);
}

static void reduce(Emitter *e, const Call *call)
{
    Scalar result = call->arguments[0][0];
    for (int i = 1; i < call->size; i++)
        result = emit_binary(e, call->expression->built_in->code, result, call->arguments[0][i]);
    call->result[0] = result;
}

static void look_up(Emitter *e, const Call *call)
{
    static const int dimensions[] = {[GLSL_SAMPLER_1D] = 1,
                                     [GLSL_SAMPLER_2D] = 2,
                                     [GLSL_SAMPLER_3D] = 3,
                                     [GLSL_SAMPLER_CUBE] = 3,
                                     [GLSL_SAMPLER_RECTANGLE] = 2};
    const Expression *expression = call->expression;
    GlslShape sampler = expression->operands[0]->type->shape;
    unsigned flags = expression->built_in->flags;
    const Scalar *given = call->arguments[1];
    Scalar q = given[expression->operands[1]->type->size - 1];

    IrLookup lookup = {.sampler = call->arguments[0][0]};
    for (int i = 0; i < 3; i++) {
        if (i < dimensions[sampler.target] || (i == 2 && sampler.shadow))
            lookup.coordinate[i] = flags & PROJECTIVE ? divide(e, given[i], q) : given[i];
    }
    if (expression->count == 3) {
        lookup.lod_kind = flags & LOD ? IR_LOD_EXPLICIT : IR_LOD_BIAS;
        lookup.lod = call->arguments[2][0];
    }
    ir_lookup(e->ir, &lookup, call->result);
}

#define OPERATION(name, signatures, flags, operation)  \
    {                                                  \
        name, signatures, flags, NULL, NULL, operation \
    }
#define EACH(name, signatures, flags, function)    \
    {                                              \
        name, signatures, flags, function, NULL, 0 \
    }
#define WHOLE(name, signatures, flags, function, code) \
    {                                                  \
        name, signatures, flags, NULL, function, code  \
    }
#define TEXTURE(name, signatures, flags, target) WHOLE(name, signatures, LOOKUP | (flags), look_up, target)

static const BuiltIn built_ins[] = {
    EACH("radians", "gg", 0, emit_radians),
    EACH("degrees", "gg", 0, emit_degrees),
    OPERATION("sin", "gg", 0, IR_SIN),
    OPERATION("cos", "gg", 0, IR_COS),
    EACH("tan", "gg", 0, emit_tan),
    EACH("asin", "gg", 0, emit_asin),
    EACH("acos", "gg", 0, emit_acos),
    WHOLE("atan", "gg ggg", 0, emit_atan, 0),
    OPERATION("pow", "ggg", 0, IR_POW),
    EACH("exp", "gg", 0, emit_exp),
    EACH("log", "gg", 0, emit_log),
    OPERATION("exp2", "gg", 0, IR_EXP2),
    OPERATION("log2", "gg", 0, IR_LOG2),
    OPERATION("sqrt", "gg", 0, IR_SQRT),
    OPERATION("inversesqrt", "gg", 0, IR_INVERSE_SQRT),

    OPERATION("abs", "gg", KEEPS_WHOLE, IR_ABS),
    EACH("sign", "gg", KEEPS_WHOLE, emit_sign),
    OPERATION("floor", "gg", 0, IR_FLOOR),
    EACH("ceil", "gg", 0, emit_ceil),
    OPERATION("fract", "gg", 0, IR_FRACT),
    EACH("mod", "ggg ggf", 0, emit_mod),
    OPERATION("min", "ggg ggf", KEEPS_WHOLE, IR_MIN),
    OPERATION("max", "ggg ggf", KEEPS_WHOLE, IR_MAX),
    EACH("clamp", "gggg ggff", KEEPS_WHOLE, emit_clamp),
    EACH("mix", "gggg gggf", 0, emit_mix),
    EACH("step", "ggg gfg", 0, emit_step),
    EACH("smoothstep", "gggg gffg", 0, emit_smoothstep),

    WHOLE("length", "fg", 0, length, 0),
    WHOLE("distance", "fgg", 0, length, 0),
    WHOLE("dot", "fgg", 0, dot, 0),
    WHOLE("cross", "333", 0, cross, 0),
    WHOLE("normalize", "gg", 0, normalize, 0),
    WHOLE("faceforward", "gggg", 0, faceforward, 0),
    WHOLE("reflect", "ggg", 0, reflect, 0),
    WHOLE("refract", "gggf", 0, refract, 0),
    OPERATION("ftransform", "4", ONLY_VERTEX, 0), /* the checker writes it out as a product */

    OPERATION("matrixCompMult", "mmm", 0, IR_MULTIPLY),
    WHOLE("outerProduct", "Ovw", SINCE_120, outer_product, 0),
    WHOLE("transpose", "Tm", SINCE_120, transpose, 0),

    WHOLE("lessThan", "bii bvv", 0, compare, '<'),
    WHOLE("lessThanEqual", "bii bvv", 0, compare, TOKEN_LESS_EQUAL),
    WHOLE("greaterThan", "bii bvv", 0, compare, '>'),
    WHOLE("greaterThanEqual", "bii bvv", 0, compare, TOKEN_GREATER_EQUAL),
    WHOLE("equal", "bii bvv bbb", 0, compare, TOKEN_EQUAL),
    WHOLE("notEqual", "bii bvv bbb", 0, compare, TOKEN_NOT_EQUAL),
    WHOLE("any", "Bb", 0, reduce, IR_OR),
    WHOLE("all", "Bb", 0, reduce, IR_AND),
    OPERATION("not", "bb", 0, IR_NOT),

    OPERATION("dFdx", "gg", ONLY_FRAGMENT, IR_DERIVATIVE_X),
    OPERATION("dFdy", "gg", ONLY_FRAGMENT, IR_DERIVATIVE_Y),
    EACH("fwidth", "gg", ONLY_FRAGMENT, emit_fwidth),
    WHOLE("noise1", "fg", NEVER_CONSTANT, emit_noise, 0),
    WHOLE("noise2", "2g", NEVER_CONSTANT, emit_noise, 0),
    WHOLE("noise3", "3g", NEVER_CONSTANT, emit_noise, 0),
    WHOLE("noise4", "4g", NEVER_CONSTANT, emit_noise, 0),

    TEXTURE("texture1D", "4sf", 0, GLSL_SAMPLER_1D),
    TEXTURE("texture1DProj", "4s2 4s4", PROJECTIVE, GLSL_SAMPLER_1D),
    TEXTURE("texture1DLod", "4sff", ONLY_VERTEX | LOD, GLSL_SAMPLER_1D),
    TEXTURE("texture1DProjLod", "4s2f 4s4f", ONLY_VERTEX | LOD | PROJECTIVE, GLSL_SAMPLER_1D),
    TEXTURE("texture2D", "4s2", 0, GLSL_SAMPLER_2D),
    TEXTURE("texture2DProj", "4s3 4s4", PROJECTIVE, GLSL_SAMPLER_2D),
    TEXTURE("texture2DLod", "4s2f", ONLY_VERTEX | LOD, GLSL_SAMPLER_2D),
    TEXTURE("texture2DProjLod", "4s3f 4s4f", ONLY_VERTEX | LOD | PROJECTIVE, GLSL_SAMPLER_2D),
    TEXTURE("texture3D", "4s3", 0, GLSL_SAMPLER_3D),
    TEXTURE("texture3DProj", "4s4", PROJECTIVE, GLSL_SAMPLER_3D),
    TEXTURE("texture3DLod", "4s3f", ONLY_VERTEX | LOD, GLSL_SAMPLER_3D),
    TEXTURE("texture3DProjLod", "4s4f", ONLY_VERTEX | LOD | PROJECTIVE, GLSL_SAMPLER_3D),
    TEXTURE("textureCube", "4s3", 0, GLSL_SAMPLER_CUBE),
    TEXTURE("textureCubeLod", "4s3f", ONLY_VERTEX | LOD, GLSL_SAMPLER_CUBE),
    TEXTURE("texture2DRect", "4s2", 0, GLSL_SAMPLER_RECTANGLE),
    TEXTURE("texture2DRectProj", "4s3 4s4", PROJECTIVE, GLSL_SAMPLER_RECTANGLE),
    TEXTURE("shadow1D", "4S3", 0, GLSL_SAMPLER_1D),
    TEXTURE("shadow1DProj", "4S4", PROJECTIVE, GLSL_SAMPLER_1D),
    TEXTURE("shadow1DLod", "4S3f", ONLY_VERTEX | LOD, GLSL_SAMPLER_1D),
    TEXTURE("shadow1DProjLod", "4S4f", ONLY_VERTEX | LOD | PROJECTIVE, GLSL_SAMPLER_1D),
    TEXTURE("shadow2D", "4S3", 0, GLSL_SAMPLER_2D),
    TEXTURE("shadow2DProj", "4S4", PROJECTIVE, GLSL_SAMPLER_2D),
    TEXTURE("shadow2DLod", "4S3f", ONLY_VERTEX | LOD, GLSL_SAMPLER_2D),
    TEXTURE("shadow2DProjLod", "4S4f", ONLY_VERTEX | LOD | PROJECTIVE, GLSL_SAMPLER_2D),
    TEXTURE("shadow2DRect", "4S3", 0, GLSL_SAMPLER_RECTANGLE),
    TEXTURE("shadow2DRectProj", "4S4", PROJECTIVE, GLSL_SAMPLER_RECTANGLE),
};

const BuiltIn *find_built_in(const char *name)
{
    for (int i = 0; i < COUNT_OF(built_ins); i++) {
        if (built_ins[i].name[0] == name[0] && strcmp(built_ins[i].name, name) == 0)
            return &built_ins[i];
    }
    return NULL;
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
