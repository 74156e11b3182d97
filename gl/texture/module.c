/* Texture units: their state, its queries, and GL_TEXTURE_BIT. */
#include "gl/glsl/limits.h"
#include "gl/texture/image_units.h"

#include <stdlib.h>

_Static_assert((int)FIXED_TEXTURE_UNITS == GLSL_MAX_TEXTURE_UNITS, "shaders see the same limit");
_Static_assert((int)TEXTURE_UNITS == GLSL_MAX_COMBINED_TEXTURE_IMAGE_UNITS, "shaders see the same limit");
_Static_assert((int)IMAGE_UNITS == GLSL_MAX_IMAGE_UNITS, "shaders see the same limit");

static const StateRow rows[] = {
    STATE_SAVED(texture.enabled_shapes, GL_TEXTURE_BIT | GL_ENABLE_BIT, DIRTY_TEXTURE),
    STATE_ROW(GL_TEXTURE_CUBE_MAP_SEAMLESS, STATE_ENABLE, texture.cubes_are_seamless, 0, DIRTY_TEXTURE),
    STATE_SAVED(texture.unit_bias, GL_TEXTURE_BIT, DIRTY_TEXTURE),
    STATE_SAVED(active_texture, GL_TEXTURE_BIT, 0),

    STATE_LIMIT(GL_MAX_TEXTURE_SIZE, MAX_TEXTURE_SIZE),
    STATE_LIMIT(GL_MAX_3D_TEXTURE_SIZE, MAX_3D_TEXTURE_SIZE),
    STATE_LIMIT(GL_MAX_CUBE_MAP_TEXTURE_SIZE, MAX_TEXTURE_SIZE),
    STATE_LIMIT(GL_MAX_RECTANGLE_TEXTURE_SIZE, MAX_TEXTURE_SIZE),
    STATE_LIMIT(GL_MAX_TEXTURE_LOD_BIAS, MAX_TEXTURE_LOD_BIAS),
    STATE_LIMIT(GL_MAX_TEXTURE_UNITS, FIXED_TEXTURE_UNITS),
    STATE_LIMIT(GL_MAX_TEXTURE_COORDS, TS_TEXTURE_COORDS),
    STATE_LIMIT(GL_MAX_TEXTURE_IMAGE_UNITS, GLSL_MAX_TEXTURE_IMAGE_UNITS),
    STATE_LIMIT(GL_MAX_VERTEX_TEXTURE_IMAGE_UNITS, GLSL_MAX_TEXTURE_IMAGE_UNITS),
    STATE_LIMIT(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS, TEXTURE_UNITS),
    STATE_LIMIT(GL_MAX_GEOMETRY_TEXTURE_IMAGE_UNITS, GLSL_MAX_TEXTURE_IMAGE_UNITS),
    STATE_LIMIT(GL_MAX_TESS_CONTROL_TEXTURE_IMAGE_UNITS, GLSL_MAX_TEXTURE_IMAGE_UNITS),
    STATE_LIMIT(GL_MAX_TESS_EVALUATION_TEXTURE_IMAGE_UNITS, GLSL_MAX_TEXTURE_IMAGE_UNITS),
    STATE_LIMIT(GL_MAX_COMPUTE_TEXTURE_IMAGE_UNITS, GLSL_MAX_TEXTURE_IMAGE_UNITS),
    STATE_LIMIT(GL_MAX_ARRAY_TEXTURE_LAYERS, MAX_ARRAY_LAYERS),
    STATE_LIMIT(GL_MAX_TEXTURE_BUFFER_SIZE, MAX_BUFFER_TEXELS),
    STATE_LIMIT(GL_TEXTURE_BUFFER_OFFSET_ALIGNMENT, TEXTURE_BUFFER_ALIGNMENT),
    STATE_LIMIT(GL_MAX_TEXTURE_MAX_ANISOTROPY, MAX_ANISOTROPY),
    STATE_LIMIT(GL_MIN_PROGRAM_TEXEL_OFFSET, (uint32_t)MIN_TEXEL_OFFSET),
    STATE_LIMIT(GL_MAX_PROGRAM_TEXEL_OFFSET, MAX_TEXEL_OFFSET),
    STATE_LIMIT(GL_MIN_PROGRAM_TEXTURE_GATHER_OFFSET, (uint32_t)MIN_GATHER_OFFSET),
    STATE_LIMIT(GL_MAX_PROGRAM_TEXTURE_GATHER_OFFSET, MAX_GATHER_OFFSET),
    STATE_LIMIT(GL_MAX_PROGRAM_TEXTURE_GATHER_COMPONENTS_ARB, 4),

    STATE_LIMIT(GL_MAX_IMAGE_UNITS, IMAGE_UNITS),
    STATE_LIMIT(GL_MAX_IMAGE_SAMPLES, GLSL_MAX_IMAGE_SAMPLES),
    STATE_LIMIT(GL_MAX_VERTEX_IMAGE_UNIFORMS, GLSL_MAX_IMAGE_UNIFORMS),
    STATE_LIMIT(GL_MAX_TESS_CONTROL_IMAGE_UNIFORMS, GLSL_MAX_IMAGE_UNIFORMS),
    STATE_LIMIT(GL_MAX_TESS_EVALUATION_IMAGE_UNIFORMS, GLSL_MAX_IMAGE_UNIFORMS),
    STATE_LIMIT(GL_MAX_GEOMETRY_IMAGE_UNIFORMS, GLSL_MAX_IMAGE_UNIFORMS),
    STATE_LIMIT(GL_MAX_FRAGMENT_IMAGE_UNIFORMS, GLSL_MAX_IMAGE_UNIFORMS),
    STATE_LIMIT(GL_MAX_COMPUTE_IMAGE_UNIFORMS, GLSL_MAX_IMAGE_UNIFORMS),
    STATE_LIMIT(GL_MAX_COMBINED_IMAGE_UNIFORMS, GLSL_MAX_COMBINED_IMAGE_UNIFORMS),
};

void gl_active_texture(GlContext *gl, GLenum texture)
{
    REQUIRE(gl, texture - GL_TEXTURE0 < TEXTURE_UNITS, GL_INVALID_ENUM, "the unit must be GL_TEXTURE0 to GL_TEXTURE%d",
            TEXTURE_UNITS - 1);
    gl->active_texture = (int)(texture - GL_TEXTURE0);
}

void texture_set_unit_bias(GlContext *gl, float bias)
{
    gl->texture.unit_bias[gl->active_texture] = bias;
    gl->dirty |= DIRTY_TEXTURE;
}

float texture_unit_bias(const GlContext *gl)
{
    return gl->texture.unit_bias[gl->active_texture];
}

static bool init(GlContext *gl)
{
    TextureState *state = &gl->texture;
    image_units_unbind(gl, NULL);
    for (TextureShape shape = 0; shape < SHAPE_COUNT; shape++) {
        state->unnamed[shape] = texture_create(gl, 0, shape);
        state->proxy[shape] = texture_create(gl, 0, shape);
        if (!state->unnamed[shape] || !state->proxy[shape])
            return false;
        for (int unit = 0; unit < TEXTURE_UNITS; unit++)
            state->bound[unit][shape] = object_retain(state->unnamed[shape]);
    }
    return true;
}

static void destroy(GlContext *gl)
{
    image_units_unbind(gl, NULL);
    for (TextureShape shape = 0; shape < SHAPE_COUNT; shape++) {
        object_release(gl->texture.unnamed[shape]);
        object_release(gl->texture.proxy[shape]);
        for (int unit = 0; unit < TEXTURE_UNITS; unit++)
            object_release(gl->texture.bound[unit][shape]);
    }
    for (int unit = 0; unit < TEXTURE_UNITS; unit++)
        object_release(gl->texture.sampler[unit]);
}

/* The list is of formats for general use. Desktop OpenGL leaves out those of few channels, and most of S3TC. */
static bool is_listed_as_compressed(const GlContext *gl, const InternalFormat *format)
{
    if (!internal_format_is_given_compressed(format) || !(format->texture_apis & gl->api))
        return false;
    return gl->api & API_EMBEDDED || !compression_can_encode(format->compression) ||
           format->name == GL_COMPRESSED_RGB_S3TC_DXT1_EXT || format->name == GL_COMPRESSED_RGBA_S3TC_DXT3_EXT ||
           format->name == GL_COMPRESSED_RGBA_S3TC_DXT5_EXT;
}

/* Returns how many there are. `answer` may be NULL. */
static int list_compressed_formats(const GlContext *gl, const Answer *answer)
{
    int count = 0;
    for (int i = 0; i < internal_format_count; i++) {
        if (!is_listed_as_compressed(gl, &internal_formats[i]))
            continue;
        if (answer)
            answer_at(*answer, count, internal_formats[i].name);
        count++;
    }
    return count;
}

static bool get_binding(GlContext *gl, GLenum name, GLuint unit, Answer answer)
{
    TextureShape shape = 0;
    while (shape < SHAPE_COUNT && name != shape_table[shape].binding)
        shape++;
    if (shape == SHAPE_COUNT && name != GL_SAMPLER_BINDING)
        return false;
    REQUIRE_OR(gl, unit < TEXTURE_UNITS, true, GL_INVALID_VALUE, "the unit must be below %d", TEXTURE_UNITS);
    answer_value(answer, shape < SHAPE_COUNT ? object_name(gl->texture.bound[unit][shape])
                                             : object_name(gl->texture.sampler[unit]));
    return true;
}

static bool get_indexed(GlContext *gl, GLenum name, GLuint index, Answer answer)
{
    return get_binding(gl, name, index, answer) || image_units_get(gl, name, index, answer);
}

static bool get(GlContext *gl, GLenum name, Answer answer)
{
    Texture *const *bound = gl->texture.bound[gl->active_texture];
    switch (name) {
    case GL_ACTIVE_TEXTURE:
        answer_value(answer, GL_TEXTURE0 + gl->active_texture);
        return true;
    case GL_TEXTURE_BUFFER_DATA_STORE_BINDING:
        answer_value(answer, object_name(bound[SHAPE_BUFFER]->buffer.buffer));
        return true;
    case GL_TEXTURE_BUFFER_FORMAT_ARB:
        answer_value(answer, bound[SHAPE_BUFFER]->images[0][0].layout.format->name);
        return true;
    case GL_NUM_COMPRESSED_TEXTURE_FORMATS:
        answer_value(answer, list_compressed_formats(gl, NULL));
        return true;
    case GL_COMPRESSED_TEXTURE_FORMATS:
        list_compressed_formats(gl, &answer);
        return true;
    default:
        return get_binding(gl, name, (GLuint)gl->active_texture, answer);
    }
}

/* The bit of a target that fixed function can enable, else 0. */
static unsigned enable_bit(const GlContext *gl, GLenum name)
{
    for (TextureShape shape = 0; gl->api & API_FIXED && shape <= SHAPE_RECTANGLE; shape++) {
        if (name == shape_table[shape].target)
            return 1u << shape;
    }
    return 0;
}

/* NULL, with the error raised, if the active unit has none. */
static uint8_t *enabled_shapes(GlContext *gl)
{
    REQUIRE_OR(gl, gl->active_texture < FIXED_TEXTURE_UNITS, NULL, GL_INVALID_OPERATION,
               "only the first %d texture units can be enabled", FIXED_TEXTURE_UNITS);
    return &gl->texture.enabled_shapes[gl->active_texture];
}

static bool set_enabled(GlContext *gl, GLenum name, bool enabled)
{
    unsigned bit = enable_bit(gl, name);
    uint8_t *shapes = bit ? enabled_shapes(gl) : NULL;
    if (shapes && ((*shapes & bit) != 0) != enabled) {
        *shapes ^= (uint8_t)bit;
        gl->dirty |= DIRTY_TEXTURE;
    }
    return bit != 0;
}

static bool is_enabled(GlContext *gl, GLenum name, bool *enabled)
{
    unsigned bit = enable_bit(gl, name);
    const uint8_t *shapes = bit ? enabled_shapes(gl) : NULL;
    *enabled = shapes && *shapes & bit;
    return bit != 0;
}

typedef struct {
    Texture *texture; /* a reference, or NULL for name 0 */
    TextureParameters parameters;
} SavedBinding;

typedef struct {
    int units; /* the others had name 0 */
    TextureParameters unnamed[SHAPE_COUNT];
    SavedBinding (*binding)[SHAPE_COUNT]; /* by unit. NULL if there are none, or memory ran out. */
} SavedTextures;

static void push(GlContext *gl, uint32_t groups, void *saved)
{
    (void)groups;
    SavedTextures *textures = saved;
    textures->units = gl->texture.units_used;
    textures->binding = textures->units ? calloc((size_t)textures->units, sizeof *textures->binding) : NULL;
    if (textures->units && !textures->binding)
        raise_out_of_memory(gl);
    for (TextureShape shape = 0; shape < SHAPE_COUNT; shape++) {
        textures->unnamed[shape] = gl->texture.unnamed[shape]->parameters;
        for (int unit = 0; textures->binding && unit < textures->units; unit++) {
            Texture *bound = gl->texture.bound[unit][shape];
            if (bound->object.name)
                textures->binding[unit][shape] = (SavedBinding){object_retain(bound), bound->parameters};
        }
    }
}

/* A texture that was deleted meanwhile stays deleted, and name 0 takes its place. */
static void restore_binding(GlContext *gl, int unit, TextureShape shape, const SavedBinding *saved)
{
    Texture *texture = saved->texture;
    if (texture && names_find(gl, NAMES_TEXTURE, texture->object.name) == texture)
        texture_set_parameters(gl, texture, &saved->parameters);
    else
        texture = gl->texture.unnamed[shape];
    if (gl->texture.bound[unit][shape] != texture)
        OBJECT_BIND(gl->texture.bound[unit][shape], texture);
}

static void pop(GlContext *gl, uint32_t groups, const void *saved)
{
    (void)groups;
    static const SavedBinding none;
    const SavedTextures *textures = saved;
    gl->texture.units_used = max_int(gl->texture.units_used, textures->units);
    for (TextureShape shape = 0; shape < SHAPE_COUNT; shape++) {
        texture_set_parameters(gl, gl->texture.unnamed[shape], &textures->unnamed[shape]);
        for (int unit = 0; unit < gl->texture.units_used; unit++) {
            if (unit >= textures->units)
                restore_binding(gl, unit, shape, &none);
            else if (textures->binding)
                restore_binding(gl, unit, shape, &textures->binding[unit][shape]);
        }
    }
    gl->dirty |= DIRTY_TEXTURE;
}

static void discard(void *saved)
{
    SavedTextures *textures = saved;
    for (int unit = 0; textures->binding && unit < textures->units; unit++) {
        for (TextureShape shape = 0; shape < SHAPE_COUNT; shape++)
            object_release(textures->binding[unit][shape].texture);
    }
    free(textures->binding);
}

const Module texture_module = {
    .rows = rows,
    .row_count = COUNT_OF(rows),
    .init = init,
    .destroy = destroy,
    .get = get,
    .get_indexed = get_indexed,
    .set_enabled = set_enabled,
    .is_enabled = is_enabled,
    .saved_groups = GL_TEXTURE_BIT,
    .saved_bytes = sizeof(SavedTextures),
    .push = push,
    .pop = pop,
    .discard = discard,
};
