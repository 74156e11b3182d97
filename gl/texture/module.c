/* Texture units: their state, its queries, and GL_TEXTURE_BIT. */
#include "gl/glsl/limits.h"
#include "gl/texture/object.h"

_Static_assert((int)FIXED_TEXTURE_UNITS == GLSL_MAX_TEXTURE_UNITS, "shaders see the same limit");
_Static_assert((int)TEXTURE_UNITS >= GLSL_MAX_COMBINED_TEXTURE_IMAGE_UNITS, "shaders see the same limit");

#define ENABLE_ROW(name, shape) \
    STATE_UNIT_ROW(name, STATE_ENABLE, texture.fixed_unit, is_enabled[shape], GL_TEXTURE_BIT, DIRTY_TEXTURE)

static const StateRow rows[] = {
    ENABLE_ROW(GL_TEXTURE_1D, SHAPE_1D),
    ENABLE_ROW(GL_TEXTURE_2D, SHAPE_2D),
    ENABLE_ROW(GL_TEXTURE_3D, SHAPE_3D),
    ENABLE_ROW(GL_TEXTURE_CUBE_MAP, SHAPE_CUBE),
    ENABLE_ROW(GL_TEXTURE_RECTANGLE, SHAPE_RECTANGLE),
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
    STATE_LIMIT(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS, GLSL_MAX_COMBINED_TEXTURE_IMAGE_UNITS),
    STATE_LIMIT(GL_NUM_COMPRESSED_TEXTURE_FORMATS, 0),
};

void gl_active_texture(GlContext *gl, GLenum texture)
{
    REQUIRE(gl, texture - GL_TEXTURE0 < TEXTURE_UNITS, GL_INVALID_ENUM, "the unit must be GL_TEXTURE0 to GL_TEXTURE%d",
            TEXTURE_UNITS - 1);
    gl->active_texture = (int)(texture - GL_TEXTURE0);
}

int texture_active_unit(const GlContext *gl)
{
    return gl->active_texture;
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
    for (TextureShape shape = 0; shape < SHAPE_COUNT; shape++) {
        state->unnamed[shape] = texture_create(0, shape);
        state->proxy[shape] = texture_create(0, shape);
        if (!state->unnamed[shape] || !state->proxy[shape])
            return false;
        for (int unit = 0; unit < TEXTURE_UNITS; unit++)
            state->bound[unit][shape] = texture_retain(state->unnamed[shape]);
    }
    return true;
}

static void destroy(GlContext *gl)
{
    for (TextureShape shape = 0; shape < SHAPE_COUNT; shape++) {
        texture_release(gl->texture.unnamed[shape]);
        texture_release(gl->texture.proxy[shape]);
        for (int unit = 0; unit < TEXTURE_UNITS; unit++)
            texture_release(gl->texture.bound[unit][shape]);
    }
}

static bool get(GlContext *gl, GLenum name, Answer answer)
{
    static const GLenum binding_names[SHAPE_COUNT] = {
        [SHAPE_1D] = GL_TEXTURE_BINDING_1D,
        [SHAPE_2D] = GL_TEXTURE_BINDING_2D,
        [SHAPE_3D] = GL_TEXTURE_BINDING_3D,
        [SHAPE_CUBE] = GL_TEXTURE_BINDING_CUBE_MAP,
        [SHAPE_RECTANGLE] = GL_TEXTURE_BINDING_RECTANGLE,
    };
    for (TextureShape shape = 0; shape < SHAPE_COUNT; shape++) {
        if (name == binding_names[shape]) {
            answer_value(answer, texture_name(gl->texture.bound[gl->active_texture][shape]));
            return true;
        }
    }
    if (name == GL_ACTIVE_TEXTURE)
        answer_value(answer, GL_TEXTURE0 + gl->active_texture);
    return name == GL_ACTIVE_TEXTURE || name == GL_COMPRESSED_TEXTURE_FORMATS; /* which is an empty list */
}

typedef struct {
    Texture *texture; /* a reference, or NULL for name 0 */
    TextureParameters parameters;
} SavedBinding;

typedef struct {
    SavedBinding binding[TEXTURE_UNITS][SHAPE_COUNT];
} SavedTextures;

static void push(GlContext *gl, uint32_t groups, void *saved)
{
    (void)groups;
    SavedTextures *textures = saved;
    for (int unit = 0; unit < TEXTURE_UNITS; unit++) {
        for (TextureShape shape = 0; shape < SHAPE_COUNT; shape++) {
            Texture *bound = gl->texture.bound[unit][shape];
            textures->binding[unit][shape] =
                (SavedBinding){bound->object.name ? texture_retain(bound) : NULL, bound->parameters};
        }
    }
}

/* A texture that was deleted meanwhile stays deleted, and name 0 takes its place. */
static void restore_binding(GlContext *gl, int unit, TextureShape shape, const SavedBinding *saved)
{
    Texture *texture = saved->texture;
    bool is_gone = texture && names_find(gl, NAMES_TEXTURE, texture->object.name) != texture;
    if (!texture || is_gone)
        texture = gl->texture.unnamed[shape];
    if (gl->texture.bound[unit][shape] != texture)
        OBJECT_BIND(gl->texture.bound[unit][shape], texture);
    if (!is_gone)
        texture_set_parameters(gl, texture, &saved->parameters);
}

static void pop(GlContext *gl, uint32_t groups, const void *saved)
{
    (void)groups;
    const SavedTextures *textures = saved;
    for (int unit = 0; unit < TEXTURE_UNITS; unit++) {
        for (TextureShape shape = 0; shape < SHAPE_COUNT; shape++)
            restore_binding(gl, unit, shape, &textures->binding[unit][shape]);
    }
    gl->dirty |= DIRTY_TEXTURE;
}

static void discard(void *saved)
{
    SavedTextures *textures = saved;
    for (int unit = 0; unit < TEXTURE_UNITS; unit++) {
        for (TextureShape shape = 0; shape < SHAPE_COUNT; shape++)
            texture_release(textures->binding[unit][shape].texture);
    }
}

const Module texture_module = {
    .rows = rows,
    .row_count = COUNT_OF(rows),
    .init = init,
    .destroy = destroy,
    .get = get,
    .saved_groups = GL_TEXTURE_BIT,
    .saved_bytes = sizeof(SavedTextures),
    .push = push,
    .pop = pop,
    .discard = discard,
};
