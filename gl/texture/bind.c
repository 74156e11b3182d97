/* Binding textures to units, and deleting them, which unbinds them. */
#include "gl/framebuffer/target.h"
#include "gl/objects/bindings.h"
#include "gl/texture/image_units.h"

static void bind(GlContext *gl, int unit, Texture *texture)
{
    if (gl->texture.bound[unit][texture->shape] != texture)
        OBJECT_BIND(gl->texture.bound[unit][texture->shape], texture);
    if (texture->object.name)
        gl->texture.units_used = max_int(gl->texture.units_used, unit + 1);
    /* Binding the same texture again is how a context learns of another's changes. */
    gl->dirty |= DIRTY_TEXTURE;
}

void gl_bind_texture(GlContext *gl, GLenum target, GLuint texture)
{
    const Texture *old = texture_at_target(gl, target);
    if (!old)
        return;
    TextureShape shape = old->shape;
    Texture *bound = texture ? names_find(gl, NAMES_TEXTURE, texture) : gl->texture.unnamed[shape];
    if (!bound) {
        REQUIRE(gl, gl->api != API_CORE || names_is_used(gl, NAMES_TEXTURE, texture), GL_INVALID_OPERATION,
                "%u did not come from glGenTextures", texture);
        bound = texture_create_named(gl, texture, shape);
        if (!bound)
            return;
    }
    REQUIRE(gl, bound->shape == shape, GL_INVALID_OPERATION, "texture %u was first bound to another target", texture);
    bind(gl, gl->active_texture, bound);
}

/* Name 0 unbinds every target. */
void gl_bind_texture_unit(GlContext *gl, GLuint unit, GLuint texture)
{
    REQUIRE(gl, unit < TEXTURE_UNITS, GL_INVALID_VALUE, "the unit must be below %d", TEXTURE_UNITS);
    Texture *named = texture ? texture_of_name(gl, texture) : NULL;
    if (named)
        bind(gl, (int)unit, named);
    for (TextureShape shape = 0; !texture && shape < SHAPE_COUNT; shape++)
        bind(gl, (int)unit, gl->texture.unnamed[shape]);
}

/* A bad name is an error for its own unit alone. */
static void bind_each(GlContext *gl, GLuint first, GLsizei count, const GLuint *names,
                      void (*bind_one)(GlContext *gl, GLuint unit, GLuint name))
{
    if (!check_binding_run(gl, first, count, TEXTURE_UNITS))
        return;
    for (GLsizei i = 0; i < count; i++)
        bind_one(gl, first + (GLuint)i, names ? names[i] : 0);
}

void gl_bind_textures(GlContext *gl, GLuint first, GLsizei count, const GLuint *textures)
{
    bind_each(gl, first, count, textures, gl_bind_texture_unit);
}

void gl_bind_samplers(GlContext *gl, GLuint first, GLsizei count, const GLuint *samplers)
{
    bind_each(gl, first, count, samplers, gl_bind_sampler);
}

static void unbind_everywhere(GlContext *gl, Texture *texture)
{
    framebuffer_detach_texture(gl, texture);
    image_units_unbind(gl, texture);
    for (int unit = 0; unit < gl->texture.units_used; unit++) {
        if (gl->texture.bound[unit][texture->shape] == texture)
            bind(gl, unit, gl->texture.unnamed[texture->shape]);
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
