/* Renderbuffer objects and their storage. */
#include "gl/framebuffer/renderbuffer.h"

#include "gl/framebuffer/object.h"

#include <stdlib.h>

static void destroy_renderbuffer(void *object)
{
    storage_release(&((Renderbuffer *)object)->storage);
    free(object);
}

static void *make_renderbuffer(GLuint name, GLenum format)
{
    Renderbuffer *renderbuffer = calloc(1, sizeof *renderbuffer);
    if (!renderbuffer)
        return NULL;
    object_init(&renderbuffer->object, name, destroy_renderbuffer);
    renderbuffer->storage.internal_format = format;
    return renderbuffer;
}

static GLenum first_format(const GlContext *gl)
{
    return gl->api & API_EMBEDDED ? GL_RGBA4 : GL_RGBA;
}

void gl_create_renderbuffers(GlContext *gl, GLsizei n, GLuint *renderbuffers)
{
    names_create(gl, NAMES_RENDERBUFFER, n, renderbuffers, make_renderbuffer, first_format(gl));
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
    Renderbuffer *object = NULL;
    if (renderbuffer &&
        !(object = names_find_or_make(gl, NAMES_RENDERBUFFER, renderbuffer, make_renderbuffer, first_format(gl))))
        return;
    OBJECT_BIND(gl->framebuffer.renderbuffer, object);
}

/* It takes the names that gl_bind_framebuffer() does. */
void gl_bind_renderbuffer(GlContext *gl, GLenum target, GLuint renderbuffer)
{
    REQUIRE(gl, gl->api != API_CORE || !renderbuffer || names_is_used(gl, NAMES_RENDERBUFFER, renderbuffer),
            GL_INVALID_OPERATION, "%u did not come from glGenRenderbuffers", renderbuffer);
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

static Renderbuffer *named_renderbuffer(GlContext *gl, GLuint name)
{
    Renderbuffer *renderbuffer = names_find(gl, NAMES_RENDERBUFFER, name);
    REQUIRE_OR(gl, renderbuffer, NULL, GL_INVALID_OPERATION, "%u is not a renderbuffer", name);
    return renderbuffer;
}

/* False if it was wanted, and memory ran out. */
static bool create_image(Image **image, bool is_wanted, Format format, int width, int height, int samples)
{
    if (!is_wanted || !width || !height)
        return true;
    *image = image_create_sampled(format, width, height, 1, max_int(samples, 1));
    return *image;
}

/* Takes over the references in `storage`. */
static void set_storage(Renderbuffer *renderbuffer, TextureAttachment storage, int width, int height)
{
    storage_release(&renderbuffer->storage);
    renderbuffer->storage = storage;
    renderbuffer->storage.has_fixed_sample_locations = true;
    renderbuffer->width = width;
    renderbuffer->height = height;
    renderbuffer->version++;
}

static void allocate(GlContext *gl, Renderbuffer *renderbuffer, GLsizei samples, GLenum internalformat, GLsizei width,
                     GLsizei height)
{
    if (!renderbuffer)
        return;
    const InternalFormat *format = internal_format_for_renderbuffer(gl->api, internalformat);
    REQUIRE(gl, format, GL_INVALID_ENUM, "nothing can be drawn in format 0x%04X", internalformat);
    REQUIRE(gl, width >= 0 && height >= 0 && max_int(width, height) <= MAX_RENDERBUFFER_SIZE, GL_INVALID_VALUE,
            "the width and height must be from 0 to %d", MAX_RENDERBUFFER_SIZE);
    int most_samples = internal_format_max_samples(gl->api, format);
    REQUIRE(gl, samples >= 0 && samples <= most_samples, samples < 0 ? GL_INVALID_VALUE : GL_INVALID_OPERATION,
            "samples must be from 0 to %d", most_samples);

    TextureAttachment storage = {.internal_format = internalformat, .samples = samples ? most_samples : 0};
    if (!create_image(&storage.image, format->storage != FORMAT_STENCIL8, format->storage, width, height,
                      storage.samples) ||
        !create_image(&storage.stencil, internal_format_has_stencil(format), FORMAT_STENCIL8, width, height,
                      storage.samples)) {
        storage_release(&storage);
        raise_out_of_memory(gl);
        return;
    }
    set_storage(renderbuffer, storage, width, height);
}

void gl_renderbuffer_storage_multisample(GlContext *gl, GLenum target, GLsizei samples, GLenum internalformat,
                                         GLsizei width, GLsizei height)
{
    allocate(gl, bound_renderbuffer(gl, target), samples, internalformat, width, height);
}

void gl_renderbuffer_storage(GlContext *gl, GLenum target, GLenum internalformat, GLsizei width, GLsizei height)
{
    allocate(gl, bound_renderbuffer(gl, target), 0, internalformat, width, height);
}

void gl_named_renderbuffer_storage_multisample(GlContext *gl, GLuint renderbuffer, GLsizei samples,
                                               GLenum internalformat, GLsizei width, GLsizei height)
{
    allocate(gl, named_renderbuffer(gl, renderbuffer), samples, internalformat, width, height);
}

void gl_named_renderbuffer_storage(GlContext *gl, GLuint renderbuffer, GLenum internalformat, GLsizei width,
                                   GLsizei height)
{
    allocate(gl, named_renderbuffer(gl, renderbuffer), 0, internalformat, width, height);
}

bool renderbuffer_share_image(GlContext *gl, GLuint name, SharedImage *shared)
{
    const Renderbuffer *renderbuffer = names_find(gl, NAMES_RENDERBUFFER, name);
    if (!renderbuffer || renderbuffer->storage.samples)
        return false;
    const TextureAttachment *storage = &renderbuffer->storage;
    *shared = (SharedImage){.image = image_retain(storage->image ? storage->image : storage->stencil),
                            .stencil = storage->image ? image_retain(storage->stencil) : NULL,
                            .internal_format = storage->internal_format};
    return shared->image;
}

void renderbuffer_take_image(GlContext *gl, GLenum target, const SharedImage *shared)
{
    Renderbuffer *renderbuffer = bound_renderbuffer(gl, target);
    if (!renderbuffer)
        return;
    const InternalFormat *format = internal_format_find(shared->internal_format);
    REQUIRE(gl, format && format->target_apis & gl->api, GL_INVALID_OPERATION,
            "nothing can be drawn in the image's format");
    TextureAttachment storage = {.stencil = image_retain(shared->stencil), .internal_format = shared->internal_format};
    *(format->storage == FORMAT_STENCIL8 ? &storage.stencil : &storage.image) = image_retain(shared->image);
    set_storage(renderbuffer, storage, shared->image->width, shared->image->height);
}

static void get_parameter(GlContext *gl, const Renderbuffer *renderbuffer, GLenum pname, Answer answer)
{
    if (!renderbuffer)
        return;
    if (pname == GL_RENDERBUFFER_WIDTH)
        answer_value(answer, renderbuffer->width);
    else if (pname == GL_RENDERBUFFER_HEIGHT)
        answer_value(answer, renderbuffer->height);
    else if (pname == GL_RENDERBUFFER_INTERNAL_FORMAT)
        answer_value(answer, renderbuffer->storage.internal_format);
    else if (pname == GL_RENDERBUFFER_SAMPLES)
        answer_value(answer, renderbuffer->storage.samples);
    else if (pname >= GL_RENDERBUFFER_RED_SIZE && pname <= GL_RENDERBUFFER_STENCIL_SIZE)
        answer_value(answer, storage_bits(&renderbuffer->storage, (int)(pname - GL_RENDERBUFFER_RED_SIZE)));
    else
        raise_error(gl, GL_INVALID_ENUM, "a renderbuffer has no parameter 0x%04X", pname);
}

void gl_get_renderbuffer_parameter(GlContext *gl, GLenum target, GLenum pname, Answer answer)
{
    get_parameter(gl, bound_renderbuffer(gl, target), pname, answer);
}

void gl_get_named_renderbuffer_parameter(GlContext *gl, GLuint renderbuffer, GLenum pname, Answer answer)
{
    get_parameter(gl, named_renderbuffer(gl, renderbuffer), pname, answer);
}
