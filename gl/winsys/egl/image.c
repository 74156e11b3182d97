/* EGL images: made from textures and renderbuffers, and taken in as their storage. */
#include "gl/context.h"
#include "gl/framebuffer/renderbuffer.h"
#include "gl/texture/texture.h"
#include "gl/winsys/egl/api.h"

typedef struct {
    EGLenum target;
    GLuint name;
    int level, layer;
} ImageSource;

typedef struct {
    Handle handle;
    SharedImage shared;
} EglImage;

static void destroy_image(Resource *resource)
{
    image_release(((EglImage *)resource)->shared.image);
    image_release(((EglImage *)resource)->shared.stencil);
    free(resource);
}

static bool has_same_pixels(const Handle *handle, const void *image)
{
    return ((const EglImage *)handle)->shared.image->pixels == ((const Image *)image)->pixels;
}

static EGLint share_texture(GlContext *gl, const ImageSource *source, SharedImage *shared)
{
    int face = (int)(source->target - EGL_GL_TEXTURE_CUBE_MAP_POSITIVE_X);
    bool is_face = face >= 0 && face < 6;
    GLenum target = is_face                               ? GL_TEXTURE_CUBE_MAP
                    : source->target == EGL_GL_TEXTURE_2D ? GL_TEXTURE_2D
                    : source->target == EGL_GL_TEXTURE_3D ? GL_TEXTURE_3D
                                                          : GL_NONE;
    Texture *texture = source->name ? texture_find(gl, source->name) : NULL;
    int layer = target == GL_TEXTURE_3D ? source->layer : 0;
    EGLint error = EGL_SUCCESS;
    if (!texture || texture_target(texture) != target)
        error = EGL_BAD_PARAMETER;
    else if (!texture_export_image(texture, is_face ? face : 0, source->level, layer, shared))
        error = EGL_BAD_ALLOC;
    else if (!shared->image)
        error = source->level ? EGL_BAD_MATCH : EGL_BAD_PARAMETER;
    object_release(texture);
    return error;
}

/* The context may be current in another thread, so we touch only its share group. */
static EGLint share_source(GlContext *gl, const ImageSource *source, SharedImage *shared)
{
    pthread_mutex_lock(&gl->shared->lock);
    EGLint error = source->target != EGL_GL_RENDERBUFFER                ? share_texture(gl, source, shared)
                   : renderbuffer_share_image(gl, source->name, shared) ? EGL_SUCCESS
                                                                        : EGL_BAD_PARAMETER;
    pthread_mutex_unlock(&gl->shared->lock);
    return error;
}

static EGLImage create_image(const char *call, EGLDisplay display, EGLContext handle, EGLenum target,
                             EGLClientBuffer buffer, AttributeList list)
{
    SCOPED Context *context = egl_find_context(call, display, handle);
    if (!context)
        return EGL_NO_IMAGE;
    ImageSource source = {.target = target, .name = (GLuint)(uintptr_t)buffer};
    int is_preserved;
    const AttributeSlot slots[] = {{EGL_GL_TEXTURE_LEVEL, &source.level},
                                   {EGL_GL_TEXTURE_ZOFFSET, &source.layer},
                                   {EGL_IMAGE_PRESERVED, &is_preserved}};
    EGL_REQUIRE_IN(call, egl_read_attributes(call, list, slots, COUNT_OF(slots)), EGL_BAD_PARAMETER, NULL);
    SCOPED EglImage *image = handle_allocate(sizeof *image);
    EGL_REQUIRE_IN(call, image, EGL_BAD_ALLOC, "out of memory");
    image->handle.resource.destroy = destroy_image;
    EGLint error = share_source(context->gl, &source, &image->shared);
    EGL_REQUIRE_IN(call, error == EGL_SUCCESS, error, "the context has no such texture image or renderbuffer");
    SCOPED EglImage *other = handle_search(HANDLE_EGL_IMAGE, has_same_pixels, image->shared.image);
    EGL_REQUIRE_IN(call, !other, EGL_BAD_ACCESS, "the source is an image's already");
    handle_publish(handle_retain(image), HANDLE_EGL_IMAGE, display, (uintptr_t)image);
    return image;
}

EGLImage eglCreateImage(EGLDisplay dpy, EGLContext ctx, EGLenum target, EGLClientBuffer buffer,
                        const EGLAttrib *attrib_list)
{
    return create_image(__func__, dpy, ctx, target, buffer, (AttributeList){.wide = attrib_list});
}

EGLImageKHR eglCreateImageKHR(EGLDisplay dpy, EGLContext ctx, EGLenum target, EGLClientBuffer buffer,
                              const EGLint *attrib_list)
{
    return create_image(__func__, dpy, ctx, target, buffer, (AttributeList){.narrow = attrib_list});
}

EGLBoolean eglDestroyImage(EGLDisplay dpy, EGLImage image)
{
    if (!egl_find_display(__func__, dpy))
        return EGL_FALSE;
    SCOPED Handle *found = handle_find(HANDLE_EGL_IMAGE, dpy, (uintptr_t)image);
    EGL_REQUIRE(found, EGL_BAD_PARAMETER, "the display has no such image");
    handle_withdraw(found);
    return EGL_TRUE;
}

EGLBoolean eglDestroyImageKHR(EGLDisplay dpy, EGLImageKHR image)
{
    return eglDestroyImage(dpy, image);
}

static EglImage *find_for_gl(GlContext *gl, GLeglImageOES image)
{
    EglImage *found = handle_find(HANDLE_EGL_IMAGE, NULL, (uintptr_t)image);
    REQUIRE_OR(gl, found, NULL, GL_INVALID_VALUE, "there is no such EGL image");
    return found;
}

void gl_egl_image_target_texture_2d(GlContext *gl, GLenum target, GLeglImageOES image)
{
    SCOPED EglImage *found = find_for_gl(gl, image);
    if (found)
        texture_import_image(gl, target, &found->shared);
}

void gl_egl_image_target_renderbuffer_storage(GlContext *gl, GLenum target, GLeglImageOES image)
{
    SCOPED EglImage *found = find_for_gl(gl, image);
    if (found)
        renderbuffer_take_image(gl, target, &found->shared);
}
