/* Making, naming and finding textures. */
#include "gl/texture/object.h"

#include "gl/texture/storage.h"

#include <stdlib.h>

enum { SIDE = MAX_TEXTURE_SIZE, LAYERS = MAX_ARRAY_LAYERS, DEPTH = MAX_3D_TEXTURE_SIZE };

#define NAMES(name) GL_TEXTURE_##name, GL_PROXY_TEXTURE_##name, GL_TEXTURE_BINDING_##name

const ShapeInfo shape_table[SHAPE_COUNT] = {
    [SHAPE_1D] = {NAMES(1D), MAX_TEXTURE_LEVELS, {SIDE, 1, 1}},
    [SHAPE_2D] = {NAMES(2D), MAX_TEXTURE_LEVELS, {SIDE, SIDE, 1}},
    [SHAPE_3D] = {NAMES(3D), MAX_3D_TEXTURE_LEVELS, {DEPTH, DEPTH, DEPTH}},
    [SHAPE_CUBE] = {NAMES(CUBE_MAP), MAX_TEXTURE_LEVELS, {SIDE, SIDE, 1}},
    [SHAPE_RECTANGLE] = {NAMES(RECTANGLE), 1, {SIDE, SIDE, 1}},
    [SHAPE_1D_ARRAY] = {NAMES(1D_ARRAY), MAX_TEXTURE_LEVELS, {SIDE, LAYERS, 1}},
    [SHAPE_2D_ARRAY] = {NAMES(2D_ARRAY), MAX_TEXTURE_LEVELS, {SIDE, SIDE, LAYERS}},
    [SHAPE_BUFFER] = {GL_TEXTURE_BUFFER, 0, GL_TEXTURE_BINDING_BUFFER, 1, {MAX_BUFFER_TEXELS, 1, 1}},
    [SHAPE_MULTISAMPLE] = {NAMES(2D_MULTISAMPLE), 1, {SIDE, SIDE, 1}},
    [SHAPE_MULTISAMPLE_ARRAY] = {NAMES(2D_MULTISAMPLE_ARRAY), 1, {SIDE, SIDE, LAYERS}},
    [SHAPE_CUBE_ARRAY] = {NAMES(CUBE_MAP_ARRAY), MAX_TEXTURE_LEVELS, {SIDE, SIDE, LAYERS}},
    [SHAPE_EXTERNAL] = {GL_TEXTURE_EXTERNAL_ES, 0, GL_TEXTURE_BINDING_EXTERNAL_ES, 1, {SIDE, SIDE, 1}},
};

/* SHAPE_COUNT if it is neither a shape's target nor its proxy. */
static TextureShape shape_of(GLenum target)
{
    TextureShape shape = target ? 0 : SHAPE_COUNT;
    while (shape < SHAPE_COUNT && shape_table[shape].target != target && shape_table[shape].proxy != target)
        shape++;
    return shape;
}

bool texture_target_is_proxy(GLenum target)
{
    TextureShape shape = shape_of(target);
    return shape < SHAPE_COUNT && shape_table[shape].proxy == target;
}

TextureShape shape_of_target(const GlContext *gl, GLenum target)
{
    TextureShape shape = shape_of(target);
    bool is_known = shape == SHAPE_2D || (shape < SHAPE_COUNT && api_has_enum(gl, target));
    return is_known && shape_table[shape].target == target ? shape : SHAPE_COUNT;
}

Texture *texture_at_target(GlContext *gl, GLenum target)
{
    TextureShape shape = shape_of_target(gl, target);
    REQUIRE_OR(gl, shape < SHAPE_COUNT, NULL, GL_INVALID_ENUM, "0x%04X is not a texture target", target);
    return gl->texture.bound[gl->active_texture][shape];
}

Texture *texture_of_name(GlContext *gl, GLuint name)
{
    Texture *texture = names_find(gl, NAMES_TEXTURE, name);
    REQUIRE_OR(gl, texture, NULL, GL_INVALID_OPERATION, "%u is not a texture", name);
    return texture;
}

static bool takes_shape(unsigned targets, TextureShape shape)
{
    if (shape >= SHAPE_EXTERNAL || !(targets >> shape_dimensions(shape) & 1))
        return false;
    return targets & TAKES_EVERY_SHAPE ||
           (shape != SHAPE_BUFFER && shape_is_multisample(shape) == ((targets & TAKES_MULTISAMPLE) != 0));
}

static ImageSlot with_level_checked(GlContext *gl, ImageSlot slot)
{
    int levels = texture_level_limit(slot.texture);
    REQUIRE_OR(gl, slot.level >= 0 && slot.level < levels, (ImageSlot){0}, GL_INVALID_VALUE,
               "level %d is not within 0 to %d", slot.level, levels - 1);
    return slot;
}

ImageSlot slot_at_target(GlContext *gl, GLenum target, int level, unsigned targets)
{
    bool is_cube_face = target >= GL_TEXTURE_CUBE_MAP_POSITIVE_X && target <= GL_TEXTURE_CUBE_MAP_NEGATIVE_Z;
    TextureShape shape = is_cube_face ? SHAPE_CUBE : shape_of(target);
    bool is_proxy = texture_target_is_proxy(target);
    bool is_refused = (targets & TAKES_WHOLE_CUBE ? is_cube_face : target == GL_TEXTURE_CUBE_MAP) ||
                      (is_proxy && !(targets & TAKES_PROXY));
    REQUIRE_OR(gl, takes_shape(targets, shape) && !is_refused && api_has_enum(gl, target), (ImageSlot){0},
               GL_INVALID_ENUM, "0x%04X is not a target of this command", target);

    Texture *texture = is_proxy ? gl->texture.proxy[shape] : gl->texture.bound[gl->active_texture][shape];
    int face = is_cube_face ? (int)(target - GL_TEXTURE_CUBE_MAP_POSITIVE_X) : 0;
    return with_level_checked(gl, (ImageSlot){.texture = texture, .face = face, .level = level, .is_proxy = is_proxy});
}

ImageSlot slot_of_name(GlContext *gl, GLuint name, int level, unsigned targets)
{
    Texture *texture = texture_of_name(gl, name);
    if (!texture)
        return (ImageSlot){0};
    bool is_whole_cube = texture->shape == SHAPE_CUBE && !(targets & TAKES_WHOLE_CUBE);
    REQUIRE_OR(gl, takes_shape(targets, is_whole_cube ? SHAPE_CUBE_ARRAY : texture->shape), (ImageSlot){0},
               GL_INVALID_OPERATION, "this command takes no texture of target 0x%04X", texture_target(texture));
    return with_level_checked(gl, (ImageSlot){.texture = texture, .level = level, .is_whole_cube = is_whole_cube});
}

static void destroy_texture(void *object)
{
    Texture *texture = object;
    storage_discard_all(texture);
    object_release(texture->buffer.buffer);
    object_release(texture->origin);
    free(texture);
}

Texture *texture_create(const GlContext *gl, GLuint name, TextureShape shape)
{
    Texture *texture = calloc(1, sizeof *texture + (size_t)shape_faces(shape) * sizeof texture->images[0]);
    if (!texture)
        return NULL;
    object_init(&texture->object, name, destroy_texture);
    atomic_init(&texture->version, 1);
    texture->shape = shape;
    texture->parameters = (TextureParameters){.sampling = default_sampler_parameters(),
                                              .priority = 1,
                                              .max_level = 1000,
                                              .depth_mode = gl->api == API_COMPAT ? GL_LUMINANCE : GL_RED,
                                              .depth_stencil_mode = GL_DEPTH_COMPONENT,
                                              .swizzle = {GL_RED, GL_GREEN, GL_BLUE, GL_ALPHA}};
    SamplerParameters *sampling = &texture->parameters.sampling;
    if (shape == SHAPE_RECTANGLE || shape == SHAPE_EXTERNAL || shape_is_multisample(shape)) {
        sampling->min_filter = GL_LINEAR;
        sampling->wrap[0] = sampling->wrap[1] = sampling->wrap[2] = GL_CLAMP_TO_EDGE;
    }
    if (shape_is_multisample(shape))
        sampling->min_filter = sampling->mag_filter = GL_NEAREST;
    if (shape == SHAPE_BUFFER)
        texture->images[0][0].layout.format = internal_format_find(gl->api == API_COMPAT ? GL_LUMINANCE8 : GL_R8);
    return texture;
}

Texture *texture_find(GlContext *gl, GLuint name)
{
    return object_retain(names_find(gl, NAMES_TEXTURE, name));
}

GLenum texture_target(const Texture *texture)
{
    return shape_table[texture->shape].target;
}

bool texture_has_layers(const Texture *texture)
{
    return shape_has_layers(texture->shape);
}

int texture_level_limit(const Texture *texture)
{
    return shape_table[texture->shape].levels;
}

uint64_t texture_version(const Texture *texture)
{
    return atomic_load_explicit(&texture->version, memory_order_relaxed);
}

void gl_gen_textures(GlContext *gl, GLsizei n, GLuint *textures)
{
    names_generate(gl, NAMES_TEXTURE, n, textures);
}

GLboolean gl_is_texture(GlContext *gl, GLuint texture)
{
    return names_find(gl, NAMES_TEXTURE, texture) != NULL;
}

Texture *texture_create_named(GlContext *gl, GLuint name, TextureShape shape)
{
    Texture *texture = texture_create(gl, name, shape);
    REQUIRE_MEMORY_OR(gl, texture, NULL);
    return names_insert(gl, NAMES_TEXTURE, &texture->object) ? texture : NULL;
}

void gl_create_textures(GlContext *gl, GLenum target, GLsizei n, GLuint *textures)
{
    const Texture *like = texture_at_target(gl, target);
    if (!like || !names_generate(gl, NAMES_TEXTURE, n, textures))
        return;
    for (GLsizei i = 0; textures && i < n; i++) {
        if (!texture_create_named(gl, textures[i], like->shape)) {
            gl_delete_textures(gl, n, textures);
            return;
        }
    }
}

void gl_prioritize_textures(GlContext *gl, GLsizei n, const GLuint *textures, const GLfloat *priorities)
{
    REQUIRE(gl, n >= 0, GL_INVALID_VALUE, "the count is negative");

    for (GLsizei i = 0; textures && priorities && i < n; i++) {
        Texture *texture = names_find(gl, NAMES_TEXTURE, textures[i]);
        if (texture)
            texture->parameters.priority = clamp_float(priorities[i], 0, 1);
    }
}

/* All are resident, and then `residences` is left as it was. */
GLboolean gl_are_textures_resident(GlContext *gl, GLsizei n, const GLuint *textures, GLboolean *residences)
{
    (void)residences;
    REQUIRE_OR(gl, n >= 0, GL_FALSE, GL_INVALID_VALUE, "the count is negative");
    for (GLsizei i = 0; textures && i < n; i++)
        REQUIRE_OR(gl, gl_is_texture(gl, textures[i]), GL_FALSE, GL_INVALID_VALUE, "%u is not a texture", textures[i]);
    return GL_TRUE;
}
