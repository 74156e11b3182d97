/* The texture functions. All take their arguments in one order, and each has only those that its flags ask for:
 *
 *     sampler, coordinates, level or sample or two gradients, offset, bias */
#include "gl/glsl/lower/built_ins.h"

/* A set of samplers has a bit for each shape, and another for its shadow form. */
#define PLAIN(shape) (1 << SHAPE_##shape)
#define SHADOW(shape) (1 << (SHAPE_COUNT + SHAPE_##shape))

enum {
    PROJECTED_LEVELS = PLAIN(1D) | PLAIN(2D) | PLAIN(3D) | SHADOW(1D) | SHADOW(2D),
    RECTANGLES = PLAIN(RECTANGLE) | SHADOW(RECTANGLE),
    PROJECTED = PROJECTED_LEVELS | RECTANGLES,
    OFFSET_LEVELS = PROJECTED_LEVELS | PLAIN(1D_ARRAY) | PLAIN(2D_ARRAY) | SHADOW(1D_ARRAY),
    OFFSETS = OFFSET_LEVELS | RECTANGLES,
    FILTERED = OFFSETS | SHADOW(2D_ARRAY) | PLAIN(CUBE) | SHADOW(CUBE),
    FETCHED_WITH_OFFSET = PLAIN(1D) | PLAIN(2D) | PLAIN(3D) | PLAIN(RECTANGLE) | PLAIN(1D_ARRAY) | PLAIN(2D_ARRAY),
    MULTISAMPLED = PLAIN(MULTISAMPLE) | PLAIN(MULTISAMPLE_ARRAY),
    WITHOUT_LEVELS = RECTANGLES | PLAIN(BUFFER) | MULTISAMPLED | PLAIN(EXTERNAL),
};

static bool is_among(GlslShape sampler, int samplers)
{
    return samplers >> (sampler.target + (sampler.shadow ? SHAPE_COUNT : 0)) & 1;
}

/* The reference follows the coordinates, but is never the second component. */
static int reference_component(TextureShape shape)
{
    return max_int(shape_coordinates(shape), 2);
}

static void add_parameter(Signature *signature, GlslKind kind, int size)
{
    signature->parameters[signature->count++] = vector_type(kind, size);
}

static void add_coordinates(Signature *signature, unsigned flags, GlslShape sampler, int given)
{
    int count = sampler.shadow ? reference_component(sampler.target) + 1 : shape_coordinates(sampler.target);
    if (flags & PROJECTIVE)
        count = given == 4 ? 4 : count + 1;
    add_parameter(signature, flags & FETCH ? GLSL_INT : GLSL_FLOAT, count);
}

bool lookup_signature(const BuiltIn *function, const Type *sampler, int coordinates, bool with_bias,
                      Signature *signature)
{
    unsigned flags = function->flags;
    GlslShape shape = sampler->shape;
    if (shape.kind != GLSL_SAMPLER || !is_among(shape, function->code) ||
        (flags & NAMES_ITS_SAMPLER && shape.texel != GLSL_FLOAT))
        return false;
    bool has_levels = !is_among(shape, WITHOUT_LEVELS);
    *signature = (Signature){.parameters = {sampler}, .count = 1};
    if (flags & SIZE)
        signature->result = vector_type(GLSL_INT, shape_axes(shape.target) + shape_is_array(shape.target));
    else
        signature->result = vector_type(shape.texel, shape.shadow && !(flags & NAMES_ITS_SAMPLER) ? 1 : 4);

    if (!(flags & SIZE))
        add_coordinates(signature, flags, shape, coordinates);
    if ((flags & (SIZE | FETCH) && has_levels) || (flags & FETCH && is_among(shape, MULTISAMPLED)))
        add_parameter(signature, GLSL_INT, 1);
    if (flags & LOD)
        add_parameter(signature, GLSL_FLOAT, 1);
    for (int axis = 0; flags & GRADIENTS && axis < 2; axis++)
        add_parameter(signature, GLSL_FLOAT, shape_gradients(shape.target));
    if (flags & OFFSET) {
        signature->offset = signature->count;
        add_parameter(signature, GLSL_INT, shape_axes(shape.target));
    }
    if (with_bias && (!has_levels || is_among(shape, SHADOW(2D_ARRAY)) || flags & (LOD | GRADIENTS | FETCH | SIZE)))
        return false;
    if (with_bias)
        add_parameter(signature, GLSL_FLOAT, 1);
    return true;
}

static void set_coordinates(Emitter *e, const Call *call, GlslShape sampler, IrLookup *lookup)
{
    const Scalar *given = call->arguments[1];
    bool projects = call->expression->built_in->flags & PROJECTIVE;
    Scalar q = given[call->expression->operands[1]->type->size - 1];
    for (int i = 0; i < shape_coordinates(sampler.target); i++)
        lookup->coordinate[i] = projects ? divide(e, given[i], q) : given[i];
    if (sampler.shadow) {
        Scalar reference = given[reference_component(sampler.target)];
        lookup->reference = projects ? divide(e, reference, q) : reference;
    }
}

static LookupOperation operation_of(unsigned flags)
{
    if (flags & (SIZE | FETCH))
        return flags & SIZE ? LOOKUP_SIZE : LOOKUP_FETCH;
    return flags & GRADIENTS ? LOOKUP_GRADIENTS : flags & LOD ? LOOKUP_LEVEL : LOOKUP_IMPLICIT;
}

static void look_up(Emitter *e, const Call *call)
{
    const Expression *expression = call->expression;
    GlslShape sampler = expression->operands[0]->type->shape;
    unsigned flags = expression->built_in->flags;
    IrLookup lookup = {.operation = operation_of(flags), .sampler = call->arguments[0][0]};
    int next = 1;
    if (!(flags & SIZE)) {
        set_coordinates(e, call, sampler, &lookup);
        next++;
    }
    for (int axis = 0; flags & GRADIENTS && axis < 2; axis++, next++) {
        for (int i = 0; i < shape_gradients(sampler.target); i++)
            lookup.gradient[axis][i] = call->arguments[next][i];
    }
    if (flags & LOD || (flags & FETCH && !is_among(sampler, WITHOUT_LEVELS)))
        lookup.level = call->arguments[next++][0];
    if (flags & OFFSET) {
        const Scalar *offset = expression->operands[next++]->constant;
        for (int i = 0; i < shape_axes(sampler.target); i++)
            lookup.offset[i] = (int8_t)clamp_int((int32_t)offset[i], INT8_MIN, INT8_MAX);
    }
    if (next < expression->count) /* a sample, a bias, or the level of a size */
        *(is_among(sampler, MULTISAMPLED) ? &lookup.sample : &lookup.level) = call->arguments[next][0];

    Scalar color[4];
    ir_lookup(e->ir, &lookup, color);
    for (int i = 0; i < expression->type->size; i++)
        call->result[i] = color[i];
    e->has_vector_shadows |= sampler.shadow && flags & NAMES_ITS_SAMPLER;
}

#define TEXTURE(name, dialects, flags, samplers)                                                       \
    {                                                                                                  \
        name, NULL, dialects, IN_ANY_STAGE, LOOKUP | NEVER_CONSTANT | (flags), NULL, look_up, samplers \
    }
#define OLD(name, dialects, flags, samplers) TEXTURE(name, dialects, NAMES_ITS_SAMPLER | (flags), samplers)
/* A function of GLSL 1.10, its form with a level, and its form with gradients. */
#define OLD_FAMILY(name, dialects, flags, samplers)                                                               \
    OLD(name, dialects, flags, samplers), OLD(name "Lod", dialects, LOD | (flags), (samplers) & ~WITHOUT_LEVELS), \
        OLD(name "GradARB", ARB_SHADER_TEXTURE_LOD, GRADIENTS | (flags), samplers)
#define OLD_RECTANGLE(name, flags, samplers)                       \
    OLD(name, SINCE_140 | ARB_TEXTURE_RECTANGLE, flags, samplers), \
        OLD(name "GradARB", ARB_SHADER_TEXTURE_LOD, GRADIENTS | (flags), samplers)

const BuiltIn lookup_functions[] = {
    TEXTURE("textureSize", MODERN | ARB_TEXTURE_MULTISAMPLE, SIZE, FILTERED | PLAIN(BUFFER) | MULTISAMPLED),
    TEXTURE("texture", MODERN, 0, FILTERED | PLAIN(EXTERNAL)),
    TEXTURE("textureOffset", MODERN, OFFSET, OFFSETS),
    TEXTURE("textureOffset", SINCE_130, OFFSET, SHADOW(2D_ARRAY)),
    TEXTURE("textureLod", MODERN, LOD, OFFSET_LEVELS | PLAIN(CUBE)),
    TEXTURE("textureLodOffset", MODERN, LOD | OFFSET, OFFSET_LEVELS),
    TEXTURE("textureGrad", MODERN, GRADIENTS, FILTERED),
    TEXTURE("textureGradOffset", MODERN, GRADIENTS | OFFSET, OFFSETS | SHADOW(2D_ARRAY)),
    TEXTURE("textureProj", MODERN, PROJECTIVE, PROJECTED | PLAIN(EXTERNAL)),
    TEXTURE("textureProjOffset", MODERN, PROJECTIVE | OFFSET, PROJECTED),
    TEXTURE("textureProjLod", MODERN, PROJECTIVE | LOD, PROJECTED_LEVELS),
    TEXTURE("textureProjLodOffset", MODERN, PROJECTIVE | LOD | OFFSET, PROJECTED_LEVELS),
    TEXTURE("textureProjGrad", MODERN, PROJECTIVE | GRADIENTS, PROJECTED),
    TEXTURE("textureProjGradOffset", MODERN, PROJECTIVE | GRADIENTS | OFFSET, PROJECTED),
    TEXTURE("texelFetch", MODERN | ARB_TEXTURE_MULTISAMPLE, FETCH, FETCHED_WITH_OFFSET | PLAIN(BUFFER) | MULTISAMPLED),
    TEXTURE("texelFetchOffset", MODERN, FETCH | OFFSET, FETCHED_WITH_OFFSET),

    OLD_FAMILY("texture1D", DESKTOP, 0, PLAIN(1D)),
    OLD_FAMILY("texture1DProj", DESKTOP, PROJECTIVE, PLAIN(1D)),
    OLD_FAMILY("texture2D", DESKTOP | ES100, 0, PLAIN(2D) | PLAIN(EXTERNAL)),
    OLD_FAMILY("texture2DProj", DESKTOP | ES100, PROJECTIVE, PLAIN(2D) | PLAIN(EXTERNAL)),
    OLD_FAMILY("texture3D", DESKTOP | OES_TEXTURE_3D, 0, PLAIN(3D)),
    OLD_FAMILY("texture3DProj", DESKTOP | OES_TEXTURE_3D, PROJECTIVE, PLAIN(3D)),
    OLD_FAMILY("textureCube", DESKTOP | ES100, 0, PLAIN(CUBE)),
    OLD_FAMILY("shadow1D", DESKTOP, 0, SHADOW(1D)),
    OLD_FAMILY("shadow1DProj", DESKTOP, PROJECTIVE, SHADOW(1D)),
    OLD_FAMILY("shadow2D", DESKTOP, 0, SHADOW(2D)),
    OLD_FAMILY("shadow2DProj", DESKTOP, PROJECTIVE, SHADOW(2D)),
    OLD_RECTANGLE("texture2DRect", 0, PLAIN(RECTANGLE)),
    OLD_RECTANGLE("texture2DRectProj", PROJECTIVE, PLAIN(RECTANGLE)),
    OLD_RECTANGLE("shadow2DRect", 0, SHADOW(RECTANGLE)),
    OLD_RECTANGLE("shadow2DRectProj", PROJECTIVE, SHADOW(RECTANGLE)),
    OLD("texture1DArray", EXT_TEXTURE_ARRAY, 0, PLAIN(1D_ARRAY)),
    OLD("texture1DArrayLod", EXT_TEXTURE_ARRAY, LOD, PLAIN(1D_ARRAY)),
    OLD("texture2DArray", EXT_TEXTURE_ARRAY, 0, PLAIN(2D_ARRAY)),
    OLD("texture2DArrayLod", EXT_TEXTURE_ARRAY, LOD, PLAIN(2D_ARRAY)),
    OLD("shadow1DArray", EXT_TEXTURE_ARRAY, 0, SHADOW(1D_ARRAY)),
    OLD("shadow1DArrayLod", EXT_TEXTURE_ARRAY, LOD, SHADOW(1D_ARRAY)),
    OLD("shadow2DArray", EXT_TEXTURE_ARRAY, 0, SHADOW(2D_ARRAY)),
    {0},
};
