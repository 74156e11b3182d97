/* Renderbuffer objects and their storage. */
#include "gl/framebuffer/object.h"
#include "gl/texture/format.h"

#include <stdlib.h>

/* A texture's formats, less the component counts and the compressed ones, and stencil alone. */
static const TextureFormat *find_storage_format(GLenum name)
{
    static const TextureFormat stencil = {GL_STENCIL_INDEX, GL_STENCIL_INDEX, FORMAT_STENCIL8, false};
    if (name == GL_STENCIL_INDEX || (name >= GL_STENCIL_INDEX1 && name <= GL_STENCIL_INDEX16))
        return &stencil;
    const TextureFormat *format = texture_format_find(name);
    return format && texture_format_reported_name(format) == name && name > 4 ? format : NULL;
}

static void destroy_renderbuffer(void *object)
{
    storage_release(&((Renderbuffer *)object)->storage);
    free(object);
}

static Renderbuffer *create_renderbuffer(GlContext *gl, GLuint name)
{
    Renderbuffer *renderbuffer = calloc(1, sizeof *renderbuffer);
    REQUIRE_MEMORY_OR(gl, renderbuffer, NULL);
    object_init(&renderbuffer->object, name, destroy_renderbuffer);
    renderbuffer->storage.internal_format = GL_RGBA;
    return names_insert(gl, NAMES_RENDERBUFFER, &renderbuffer->object) ? renderbuffer : NULL;
}

void gl_gen_renderbuffers(GlContext *gl, GLsizei n, GLuint *renderbuffers)
{
    names_generate(gl, NAMES_RENDERBUFFER, n, renderbuffers);
}

GLboolean gl_is_renderbuffer(GlContext *gl, GLuint renderbuffer)
{
    return names_find(gl, NAMES_RENDERBUFFER, renderbuffer) != NULL;
}

void gl_bind_renderbuffer_ext(GlContext *gl, GLenum target, GLuint renderbuffer)
{
    REQUIRE(gl, target == GL_RENDERBUFFER, GL_INVALID_ENUM, "target must be GL_RENDERBUFFER");
    Renderbuffer *object = names_find(gl, NAMES_RENDERBUFFER, renderbuffer);
    if (renderbuffer && !object && !(object = create_renderbuffer(gl, renderbuffer)))
        return;
    OBJECT_BIND(gl->framebuffer.renderbuffer, object);
}

/* It takes any name, as gl_bind_framebuffer() does. */
void gl_bind_renderbuffer(GlContext *gl, GLenum target, GLuint renderbuffer)
{
    gl_bind_renderbuffer_ext(gl, target, renderbuffer);
}

void gl_delete_renderbuffers(GlContext *gl, GLsizei n, const GLuint *renderbuffers)
{
    REQUIRE(gl, n >= 0, GL_INVALID_VALUE, "the count is negative");
    for (int i = 0; i < n; i++) {
        const Renderbuffer *object = names_find(gl, NAMES_RENDERBUFFER, renderbuffers[i]);
        if (object)
            framebuffer_detach(gl, object);
        if (gl->framebuffer.renderbuffer == object)
            OBJECT_BIND(gl->framebuffer.renderbuffer, NULL);
        names_remove(gl, NAMES_RENDERBUFFER, renderbuffers[i]);
    }
}

static Renderbuffer *bound_renderbuffer(GlContext *gl, GLenum target)
{
    REQUIRE_OR(gl, target == GL_RENDERBUFFER, NULL, GL_INVALID_ENUM, "target must be GL_RENDERBUFFER");
    REQUIRE_OR(gl, gl->framebuffer.renderbuffer, NULL, GL_INVALID_OPERATION, "no renderbuffer is bound");
    return gl->framebuffer.renderbuffer;
}

/* False if it was wanted, and memory ran out. */
static bool create_image(Image **image, bool is_wanted, Format format, int width, int height, int samples)
{
    if (!is_wanted || !width || !height)
        return true;
    *image = samples ? image_create_multisampled(format, width, height) : image_create(format, width, height, 1);
    return *image;
}

void gl_renderbuffer_storage_multisample(GlContext *gl, GLenum target, GLsizei samples, GLenum internalformat,
                                         GLsizei width, GLsizei height)
{
    Renderbuffer *renderbuffer = bound_renderbuffer(gl, target);
    if (!renderbuffer)
        return;
    const TextureFormat *format = find_storage_format(internalformat);
    REQUIRE(gl, format, GL_INVALID_ENUM, "nothing can be drawn in format 0x%04X", internalformat);
    REQUIRE(gl, width >= 0 && height >= 0 && max_int(width, height) <= MAX_RENDERBUFFER_SIZE, GL_INVALID_VALUE,
            "the width and height must be from 0 to %d", MAX_RENDERBUFFER_SIZE);
    REQUIRE(gl, samples >= 0 && samples <= TS_MAX_SAMPLES, GL_INVALID_VALUE, "samples must be from 0 to %d",
            TS_MAX_SAMPLES);

    TextureAttachment storage = {
        .internal_format = internalformat, .base_format = format->base_format, .is_srgb = format->is_srgb};
    bool is_stencil = format->storage == FORMAT_STENCIL8,
         has_stencil = is_stencil || texture_format_has_stencil(format);
    if (!create_image(&storage.image, !is_stencil, format->storage, width, height, samples) ||
        !create_image(&storage.stencil, has_stencil, FORMAT_STENCIL8, width, height, samples)) {
        storage_release(&storage);
        raise_out_of_memory(gl);
        return;
    }
    storage_release(&renderbuffer->storage);
    renderbuffer->storage = storage;
    renderbuffer->width = width;
    renderbuffer->height = height;
    renderbuffer->samples = samples ? TS_MAX_SAMPLES : 0;
    renderbuffer->version++;
}

void gl_renderbuffer_storage(GlContext *gl, GLenum target, GLenum internalformat, GLsizei width, GLsizei height)
{
    gl_renderbuffer_storage_multisample(gl, target, 0, internalformat, width, height);
}

void gl_get_renderbuffer_parameter(GlContext *gl, GLenum target, GLenum pname, Answer answer)
{
    const Renderbuffer *renderbuffer = bound_renderbuffer(gl, target);
    if (!renderbuffer)
        return;
    if (pname == GL_RENDERBUFFER_WIDTH)
        answer_value(answer, renderbuffer->width);
    else if (pname == GL_RENDERBUFFER_HEIGHT)
        answer_value(answer, renderbuffer->height);
    else if (pname == GL_RENDERBUFFER_INTERNAL_FORMAT)
        answer_value(answer, renderbuffer->storage.internal_format);
    else if (pname == GL_RENDERBUFFER_SAMPLES)
        answer_value(answer, renderbuffer->samples);
    else if (pname >= GL_RENDERBUFFER_RED_SIZE && pname <= GL_RENDERBUFFER_STENCIL_SIZE)
        answer_value(answer, storage_bits(&renderbuffer->storage, (int)(pname - GL_RENDERBUFFER_RED_SIZE)));
    else
        raise_error(gl, GL_INVALID_ENUM, "a renderbuffer has no parameter 0x%04X", pname);
}
