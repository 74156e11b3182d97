/* Making, naming, binding and deleting textures. */
#include "gl/texture/object.h"

#include "gl/framebuffer/target.h"
#include "gl/texture/storage.h"

#include <stdlib.h>

static const struct {
    GLenum target, proxy;
    int levels;
} shapes[SHAPE_COUNT] = {
    [SHAPE_1D] = {GL_TEXTURE_1D, GL_PROXY_TEXTURE_1D, MAX_TEXTURE_LEVELS},
    [SHAPE_2D] = {GL_TEXTURE_2D, GL_PROXY_TEXTURE_2D, MAX_TEXTURE_LEVELS},
    [SHAPE_3D] = {GL_TEXTURE_3D, GL_PROXY_TEXTURE_3D, MAX_3D_TEXTURE_LEVELS},
    [SHAPE_CUBE] = {GL_TEXTURE_CUBE_MAP, GL_PROXY_TEXTURE_CUBE_MAP, MAX_TEXTURE_LEVELS},
    [SHAPE_RECTANGLE] = {GL_TEXTURE_RECTANGLE, GL_PROXY_TEXTURE_RECTANGLE, 1},
};

/* SHAPE_COUNT if it is neither a shape's target nor its proxy. */
static TextureShape shape_of(GLenum target)
{
    TextureShape shape = 0;
    while (shape < SHAPE_COUNT && (!target || (shapes[shape].target != target && shapes[shape].proxy != target)))
        shape++;
    return shape;
}

Texture *texture_at_target(GlContext *gl, GLenum target)
{
    TextureShape shape = shape_of(target);
    REQUIRE_OR(gl, shape < SHAPE_COUNT && shapes[shape].target == target, NULL, GL_INVALID_ENUM,
               "0x%04X is not a texture target", target);
    return gl->texture.bound[gl->active_texture][shape];
}

TextureImage *texture_image_at_target(GlContext *gl, GLenum target, int level, int axes, bool takes_proxy,
                                      ImageSlot *slot)
{
    bool is_cube_face = target >= GL_TEXTURE_CUBE_MAP_POSITIVE_X && target <= GL_TEXTURE_CUBE_MAP_NEGATIVE_Z;
    TextureShape shape = is_cube_face ? SHAPE_CUBE : shape_of(target);
    bool is_proxy = shape < SHAPE_COUNT && shapes[shape].proxy == target;
    bool names_image = shape < SHAPE_COUNT && target != GL_TEXTURE_CUBE_MAP && (takes_proxy || !is_proxy);
    REQUIRE_OR(gl, names_image && (axes == ANY_AXES || axes == shape_axes(shape)), NULL, GL_INVALID_ENUM,
               "0x%04X is not a target of this command", target);
    REQUIRE_OR(gl, level >= 0 && level < shapes[shape].levels, NULL, GL_INVALID_VALUE, "level %d is not within 0 to %d",
               level, shapes[shape].levels - 1);

    *slot = (ImageSlot){.texture = is_proxy ? gl->texture.proxy[shape] : gl->texture.bound[gl->active_texture][shape],
                        .face = is_cube_face ? (int)(target - GL_TEXTURE_CUBE_MAP_POSITIVE_X) : 0,
                        .level = level,
                        .is_proxy = is_proxy};
    return &slot->texture->images[slot->face][level];
}

static void destroy_texture(void *object)
{
    Texture *texture = object;
    for (int face = 0; face < shape_faces(texture->shape); face++) {
        for (int level = 0; level < MAX_TEXTURE_LEVELS; level++)
            storage_discard(&texture->images[face][level]);
    }
    free(texture);
}

Texture *texture_create(GLuint name, TextureShape shape)
{
    Texture *texture = calloc(1, sizeof *texture + (size_t)shape_faces(shape) * sizeof texture->images[0]);
    if (!texture)
        return NULL;
    object_init(&texture->object, name, destroy_texture);
    atomic_init(&texture->version, 1);
    texture->shape = shape;

    GLenum wrap = shape == SHAPE_RECTANGLE ? GL_CLAMP_TO_EDGE : GL_REPEAT;
    texture->parameters = (TextureParameters){
        .min_filter = shape == SHAPE_RECTANGLE ? GL_LINEAR : GL_NEAREST_MIPMAP_LINEAR,
        .mag_filter = GL_LINEAR,
        .wrap = {wrap, wrap, wrap},
        .priority = 1,
        .min_lod = -1000,
        .max_lod = 1000,
        .max_level = 1000,
        .depth_mode = GL_LUMINANCE,
        .compare_mode = GL_NONE,
        .compare_function = GL_LEQUAL,
    };
    return texture;
}

Texture *texture_find(GlContext *gl, GLuint name)
{
    return object_retain(names_find(gl, NAMES_TEXTURE, name));
}

Texture *texture_retain(Texture *texture)
{
    return object_retain(texture);
}

void texture_release(Texture *texture)
{
    object_release(texture);
}

GLuint texture_name(const Texture *texture)
{
    return texture->object.name;
}

GLenum texture_target(const Texture *texture)
{
    return shapes[texture->shape].target;
}

bool texture_has_layers(const Texture *texture)
{
    return texture->shape == SHAPE_3D || texture->shape == SHAPE_CUBE || shape_is_array(texture->shape);
}

int texture_level_limit(const Texture *texture)
{
    return shapes[texture->shape].levels;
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

void gl_bind_texture(GlContext *gl, GLenum target, GLuint texture)
{
    const Texture *old = texture_at_target(gl, target);
    if (!old)
        return;
    TextureShape shape = old->shape;
    Texture *bound = texture ? names_find(gl, NAMES_TEXTURE, texture) : gl->texture.unnamed[shape];
    if (!bound) {
        bound = texture_create(texture, shape);
        REQUIRE_MEMORY(gl, bound);
        if (!names_insert(gl, NAMES_TEXTURE, &bound->object))
            return;
    }
    REQUIRE(gl, bound->shape == shape, GL_INVALID_OPERATION, "texture %u was first bound to another target", texture);

    if (bound != old)
        OBJECT_BIND(gl->texture.bound[gl->active_texture][shape], bound);
    /* Binding the same texture again is how a context learns of another's changes. */
    gl->dirty |= DIRTY_TEXTURE;
}

static void unbind_everywhere(GlContext *gl, Texture *texture)
{
    framebuffer_detach_texture(gl, texture);
    for (int unit = 0; unit < TEXTURE_UNITS; unit++) {
        if (gl->texture.bound[unit][texture->shape] != texture)
            continue;
        OBJECT_BIND(gl->texture.bound[unit][texture->shape], gl->texture.unnamed[texture->shape]);
        gl->dirty |= DIRTY_TEXTURE;
    }
}

void gl_delete_textures(GlContext *gl, GLsizei n, const GLuint *textures)
{
    REQUIRE(gl, n >= 0, GL_INVALID_VALUE, "the count is negative");

    for (GLsizei i = 0; textures && i < n; i++) {
        Texture *texture = names_find(gl, NAMES_TEXTURE, textures[i]);
        if (texture)
            unbind_everywhere(gl, texture);
        names_remove(gl, NAMES_TEXTURE, textures[i]);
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
