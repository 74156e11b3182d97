/* The texture functions. All take their arguments in one order, and each has only those that its flags ask for:
 *
 *     sampler, coordinates, reference, level or sample or two gradients, offset, bias or component
 *
 * The reference is the last of the coordinates instead, where there is room, except in a gather. */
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
    CUBES = PLAIN(CUBE) | PLAIN(CUBE_ARRAY),
    WITH_GRADIENTS = OFFSETS | SHADOW(2D_ARRAY) | CUBES | SHADOW(CUBE),
    FILTERED = WITH_GRADIENTS | SHADOW(CUBE_ARRAY),
    GATHERED_FLAT = PLAIN(2D) | PLAIN(2D_ARRAY),
    GATHERED_FLAT_SHADOWS = SHADOW(2D) | SHADOW(2D_ARRAY) | SHADOW(RECTANGLE),
    FETCHED_WITH_OFFSET = PLAIN(1D) | PLAIN(2D) | PLAIN(3D) | PLAIN(RECTANGLE) | PLAIN(1D_ARRAY) | PLAIN(2D_ARRAY),
    MULTISAMPLED = PLAIN(MULTISAMPLE) | PLAIN(MULTISAMPLE_ARRAY),
    WITHOUT_LEVELS = RECTANGLES | PLAIN(BUFFER) | MULTISAMPLED | PLAIN(EXTERNAL),
    WITHOUT_BIAS = WITHOUT_LEVELS | SHADOW(2D_ARRAY) | SHADOW(CUBE_ARRAY),
};

enum { GATHERED_TEXELS = 4 };

static bool is_among(GlslShape sampler, int samplers)
{
    return samplers >> (sampler.target + (sampler.shadow ? SHAPE_COUNT : 0)) & 1;
}

/* The reference follows the coordinates, but is never the second component. */
static int reference_component(TextureShape shape)
{
    return max_int(shape_coordinates(shape), 2);
}

static LookupOperation operation_of(unsigned flags)
{
    if (flags & (SIZE | COUNT | FETCH))
        return flags & FETCH ? LOOKUP_FETCH : LOOKUP_SIZE;
    if (flags & (GATHER | QUERIES_LOD))
        return flags & GATHER ? LOOKUP_GATHER : LOOKUP_LOD;
    return flags & GRADIENTS ? LOOKUP_GRADIENTS : flags & LOD ? LOOKUP_LEVEL : LOOKUP_IMPLICIT;
}

static bool has_separate_reference(unsigned flags, GlslShape sampler)
{
    return sampler.shadow && !(flags & QUERIES_LOD) && (flags & GATHER || sampler.target == SHAPE_CUBE_ARRAY);
}

static void add_coordinates(Signature *signature, unsigned flags, GlslShape sampler, int given)
{
    int count = flags & QUERIES_LOD ? shape_gradients(sampler.target) : shape_coordinates(sampler.target);
    bool is_separate = has_separate_reference(flags, sampler);
    if (sampler.shadow && !is_separate && !(flags & QUERIES_LOD))
        count = reference_component(sampler.target) + 1;
    if (flags & PROJECTIVE)
        count = given == 4 ? 4 : count + 1;
    add_parameter(signature, flags & FETCH ? GLSL_INT : GLSL_FLOAT, count);
    if (is_separate)
        add_parameter(signature, GLSL_FLOAT, 1);
}

static const Type *result_of(unsigned flags, GlslShape sampler)
{
    if (flags & (SIZE | COUNT))
        return vector_type(GLSL_INT, flags & COUNT ? 1 : shape_axes(sampler.target) + shape_is_array(sampler.target));
    if (flags & QUERIES_LOD)
        return vector_type(GLSL_FLOAT, 2);
    return vector_type(sampler.texel, sampler.shadow && !(flags & (NAMES_ITS_SAMPLER | GATHER)) ? 1 : 4);
}

static bool is_four_offsets(const Type *type)
{
    return is_array(type) && type->length == GATHERED_TEXELS && type->element == vector_type(GLSL_INT, 2);
}

bool lookup_signature(const BuiltIn *function, const Type *const *given, int count, GlslStage stage,
                      Signature *signature)
{
    unsigned flags = function->flags;
    GlslShape shape = given[0]->shape;
    if (shape.kind != GLSL_SAMPLER || !is_among(shape, function->code) ||
        (flags & NAMES_ITS_SAMPLER && shape.texel != GLSL_FLOAT))
        return false;
    bool has_levels = !is_among(shape, WITHOUT_LEVELS);
    *signature = (Signature){.result = result_of(flags, shape), .parameters = {given[0]}, .count = 1};

    if (!(flags & (SIZE | COUNT)))
        add_coordinates(signature, flags, shape, count > 1 ? given[1]->size : 0);
    if ((flags & (SIZE | FETCH) && has_levels) || (flags & FETCH && is_among(shape, MULTISAMPLED)))
        add_parameter(signature, GLSL_INT, 1);
    if (flags & LOD)
        add_parameter(signature, GLSL_FLOAT, 1);
    for (int axis = 0; flags & GRADIENTS && axis < 2; axis++)
        add_parameter(signature, GLSL_FLOAT, shape_gradients(shape.target));
    signature->offset = flags & (OFFSET | FOUR_OFFSETS) ? signature->count : 0;
    if (flags & OFFSET)
        add_parameter(signature, GLSL_INT, shape_axes(shape.target));
    if (flags & FOUR_OFFSETS) {
        if (count <= signature->offset || !is_four_offsets(given[signature->offset]))
            return false;
        signature->parameters[signature->count++] = given[signature->offset];
    }
    if (flags & COMPONENT)
        add_parameter(signature, GLSL_INT, 1);
    bool takes_bias =
        stage == GLSL_FRAGMENT && !is_among(shape, WITHOUT_BIAS) && operation_of(flags) == LOOKUP_IMPLICIT;
    if (takes_bias && count > signature->count)
        add_parameter(signature, GLSL_FLOAT, 1);
    return true;
}

const char *lookup_fault(const Expression *call, const Signature *signature, Dialect dialect)
{
    unsigned flags = call->built_in->flags;
    bool may_compute_offset = flags & GATHER && flags & OFFSET && dialect & WITH_GPU_SHADER5;
    if (signature->offset && !may_compute_offset && !constant_of(call->operands[signature->offset]))
        return "the offset of a lookup must be a constant expression";
    const Scalar *component = constant_of(call->operands[call->count - 1]);
    if (flags & COMPONENT && (!component || *component > 3))
        return "the component to gather must be a constant from 0 to 3";
    return NULL;
}

/* Returns the number of the next argument. */
static int set_coordinates(Emitter *e, const Call *call, GlslShape sampler, IrLookup *lookup)
{
    const Scalar *given = call->arguments[1];
    unsigned flags = call->expression->built_in->flags;
    int size = call->expression->operands[1]->type->size;
    Scalar q = given[size - 1];
    for (int i = 0; i < min_int(size, shape_coordinates(sampler.target)); i++)
        lookup->coordinate[i] = flags & PROJECTIVE ? emit_binary(e, IR_QUOTIENT, given[i], q) : given[i];
    if (has_separate_reference(flags, sampler)) {
        lookup->reference = call->arguments[2][0];
        return 3;
    }
    if (sampler.shadow && !(flags & QUERIES_LOD)) {
        Scalar reference = given[reference_component(sampler.target)];
        lookup->reference = flags & PROJECTIVE ? emit_binary(e, IR_QUOTIENT, reference, q) : reference;
    }
    return 2;
}

static void set_offset(Emitter *e, const Scalar *offset, int axes, IrLookup *lookup)
{
    for (int i = 0; i < axes; i++) {
        uint32_t bits;
        if (ir_is_constant(e->ir, offset[i], &bits))
            lookup->offset[i] = (int8_t)clamp_int((int32_t)bits, INT8_MIN, INT8_MAX);
        else
            lookup->gather_offset[i] = offset[i];
    }
}

/* Each texel is the bottom left one of a footprint of its own. The sampler loads only the corners that are read. */
static void gather_at_offsets(Emitter *e, IrLookup *lookup, const Scalar *offsets, Scalar result[GATHERED_TEXELS])
{
    for (size_t i = 0; i < GATHERED_TEXELS; i++) {
        Scalar corners[GATHERED_TEXELS];
        set_offset(e, &offsets[2 * i], 2, lookup);
        ir_lookup(e->ir, lookup, corners);
        result[i] = corners[3];
    }
}

static void note_fetch(Emitter *e, Scalar number, GlslShape shape)
{
    uint32_t constant;
    if (ir_is_constant(e->ir, number, &constant)) {
        if (constant < (uint32_t)e->sampler_count)
            e->samplers[constant].is_fetched = true;
        return;
    }
    job_spend(e->job, e->sampler_count);
    for (int i = 0; i < e->sampler_count; i++)
        e->samplers[i].is_fetched |= e->samplers[i].is_indexed && e->samplers[i].gl_type == shape.gl_type;
}

static void look_up(Emitter *e, const Call *call)
{
    const Expression *expression = call->expression;
    GlslShape sampler = expression->operands[0]->type->shape;
    unsigned flags = expression->built_in->flags;
    IrLookup lookup = {.operation = operation_of(flags), .sampler = call->arguments[0][0]};
    int next = flags & (SIZE | COUNT) ? 1 : set_coordinates(e, call, sampler, &lookup);
    for (int axis = 0; flags & GRADIENTS && axis < 2; axis++, next++) {
        for (int i = 0; i < shape_gradients(sampler.target); i++)
            lookup.gradient[axis][i] = call->arguments[next][i];
    }
    if (flags & LOD || (flags & FETCH && !is_among(sampler, WITHOUT_LEVELS)))
        lookup.level = call->arguments[next++][0];
    if (flags & OFFSET)
        set_offset(e, call->arguments[next++], shape_axes(sampler.target), &lookup);
    if (flags & COMPONENT)
        lookup.operation += expression->operands[expression->count - 1]->constant[0];
    else if (next < expression->count && !(flags & GATHER)) /* a sample, a bias, or the level of a size */
        *(is_among(sampler, MULTISAMPLED) ? &lookup.sample : &lookup.level) = call->arguments[next][0];

    Scalar color[4];
    if (flags & FOUR_OFFSETS)
        gather_at_offsets(e, &lookup, call->arguments[next], color);
    else
        ir_lookup(e->ir, &lookup, color);
    for (int i = 0; i < expression->type->size; i++)
        call->result[i] = color[flags & COUNT ? SIZE_COUNT : i];
    e->has_vector_shadows |= sampler.shadow && flags & NAMES_ITS_SAMPLER;
    if (flags & FETCH)
        note_fetch(e, lookup.sampler, sampler);
}

#define TEXTURE(name, dialects, flags, samplers)                                                       \
    {                                                                                                  \
        name, NULL, dialects, IN_ANY_STAGE, LOOKUP | NEVER_CONSTANT | (flags), NULL, look_up, samplers \
    }
#define LOD_QUERY(name, dialects)                                                                \
    {                                                                                            \
        name, NULL, dialects, IN_FRAGMENT, LOOKUP | NEVER_CONSTANT | QUERIES_LOD, NULL, look_up, \
            FILTERED & ~RECTANGLES                                                               \
    }
#define WITH_NEW_NAMES (MODERN | ARB_TEXTURE_CUBE_MAP_ARRAY)
#define WITH_ALL_GATHERS (WITH_GPU_SHADER5 | SINCE_ES310)
#define OLD(name, dialects, flags, samplers) TEXTURE(name, dialects, NAMES_ITS_SAMPLER | (flags), samplers)
/* A function of GLSL 1.10, its form with a level, and its form with gradients. */
#define OLD_FAMILY(name, dialects, flags, samplers)                                                               \
    OLD(name, dialects, flags, samplers), OLD(name "Lod", dialects, LOD | (flags), (samplers) & ~WITHOUT_LEVELS), \
        OLD(name "GradARB", ARB_SHADER_TEXTURE_LOD, GRADIENTS | (flags), samplers)
#define OLD_RECTANGLE(name, flags, samplers)                       \
    OLD(name, SINCE_140 | ARB_TEXTURE_RECTANGLE, flags, samplers), \
        OLD(name "GradARB", ARB_SHADER_TEXTURE_LOD, GRADIENTS | (flags), samplers)

const BuiltIn lookup_functions[] = {
    TEXTURE("textureSize", WITH_NEW_NAMES | ARB_TEXTURE_MULTISAMPLE, SIZE, FILTERED | PLAIN(BUFFER) | MULTISAMPLED),
    TEXTURE("texture", WITH_NEW_NAMES, 0, FILTERED | PLAIN(EXTERNAL)),
    TEXTURE("textureOffset", MODERN, OFFSET, OFFSETS),
    TEXTURE("textureOffset", SINCE_130, OFFSET, SHADOW(2D_ARRAY)),
    TEXTURE("textureLod", WITH_NEW_NAMES, LOD, OFFSET_LEVELS | CUBES),
    TEXTURE("textureLodOffset", MODERN, LOD | OFFSET, OFFSET_LEVELS),
    TEXTURE("textureGrad", WITH_NEW_NAMES, GRADIENTS, WITH_GRADIENTS),
    TEXTURE("textureGradOffset", MODERN, GRADIENTS | OFFSET, OFFSETS | SHADOW(2D_ARRAY)),
    TEXTURE("textureProj", MODERN, PROJECTIVE, PROJECTED | PLAIN(EXTERNAL)),
    TEXTURE("textureProjOffset", MODERN, PROJECTIVE | OFFSET, PROJECTED),
    TEXTURE("textureProjLod", MODERN, PROJECTIVE | LOD, PROJECTED_LEVELS),
    TEXTURE("textureProjLodOffset", MODERN, PROJECTIVE | LOD | OFFSET, PROJECTED_LEVELS),
    TEXTURE("textureProjGrad", MODERN, PROJECTIVE | GRADIENTS, PROJECTED),
    TEXTURE("textureProjGradOffset", MODERN, PROJECTIVE | GRADIENTS | OFFSET, PROJECTED),
    TEXTURE("texelFetch", MODERN | ARB_TEXTURE_MULTISAMPLE, FETCH, FETCHED_WITH_OFFSET | PLAIN(BUFFER) | MULTISAMPLED),
    TEXTURE("texelFetchOffset", MODERN, FETCH | OFFSET, FETCHED_WITH_OFFSET),

    TEXTURE("textureGather", WITH_GATHER, GATHER, GATHERED_FLAT | CUBES),
    TEXTURE("textureGather", WITH_ALL_GATHERS, GATHER,
            PLAIN(RECTANGLE) | GATHERED_FLAT_SHADOWS | SHADOW(CUBE) | SHADOW(CUBE_ARRAY)),
    TEXTURE("textureGather", WITH_ALL_GATHERS, GATHER | COMPONENT, GATHERED_FLAT | CUBES | PLAIN(RECTANGLE)),
    TEXTURE("textureGatherOffset", WITH_GATHER, GATHER | OFFSET, GATHERED_FLAT),
    TEXTURE("textureGatherOffset", WITH_ALL_GATHERS, GATHER | OFFSET, PLAIN(RECTANGLE) | GATHERED_FLAT_SHADOWS),
    TEXTURE("textureGatherOffset", WITH_ALL_GATHERS, GATHER | OFFSET | COMPONENT, GATHERED_FLAT | PLAIN(RECTANGLE)),
    TEXTURE("textureGatherOffsets", WITH_GPU_SHADER5, GATHER | FOUR_OFFSETS,
            GATHERED_FLAT | PLAIN(RECTANGLE) | GATHERED_FLAT_SHADOWS),
    TEXTURE("textureGatherOffsets", WITH_GPU_SHADER5, GATHER | FOUR_OFFSETS | COMPONENT,
            GATHERED_FLAT | PLAIN(RECTANGLE)),
    TEXTURE("textureQueryLevels", WITH_QUERY_LEVELS, COUNT, FILTERED & ~RECTANGLES),
    TEXTURE("textureSamples", WITH_IMAGE_SAMPLES, COUNT, MULTISAMPLED),
    LOD_QUERY("textureQueryLod", SINCE_400 | ARB_TEXTURE_QUERY_LOD),
    LOD_QUERY("textureQueryLOD", ARB_TEXTURE_QUERY_LOD),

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
