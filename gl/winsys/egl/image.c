/* EGL images, made from textures and renderbuffers. Nothing here can take an image in (that is GL_OES_EGL_image's job),
 * so an image never needs its source's pixels: it only remembers which they are. */
#include "gl/context.h"
#include "gl/texture/texture.h"
#include "gl/winsys/egl/api.h"

typedef struct {
    const ShareGroup *group;
    EGLenum target;
    GLuint name;
    int level, layer;
} ImageSource;

typedef struct {
    Handle handle;
    ImageSource source;
} EglImage;

static bool has_same_source(const Handle *handle, const void *source)
{
    const ImageSource *a = &((const EglImage *)handle)->source, *b = source;
    return a->group == b->group && a->target == b->target && a->name == b->name && a->level == b->level &&
           a->layer == b->layer;
}

static EGLint check_texture(GlContext *gl, const ImageSource *source)
{
    int face = (int)(source->target - EGL_GL_TEXTURE_CUBE_MAP_POSITIVE_X);
    bool is_face = face >= 0 && face < 6;
    GLenum target = is_face                               ? GL_TEXTURE_CUBE_MAP
                    : source->target == EGL_GL_TEXTURE_2D ? GL_TEXTURE_2D
                    : source->target == EGL_GL_TEXTURE_3D ? GL_TEXTURE_3D
                                                          : GL_NONE;
    Texture *texture = texture_find(gl, source->name);
    TextureAttachment found = {0};
    EGLint error = EGL_SUCCESS;
    if (!texture || texture_target(texture) != target)
        error = EGL_BAD_PARAMETER;
    else if (!texture_attachment(texture, is_face ? face : 0, source->level, source->layer, &found))
        error = EGL_BAD_ALLOC;
    else if (!found.image)
        error = source->level ? EGL_BAD_MATCH : EGL_BAD_PARAMETER;
    image_release(found.image);
    image_release(found.stencil);
    texture_release(texture);
    return error;
}

/* The context may be current in another thread, so we touch only its share group. */
static EGLint check_source(GlContext *gl, const ImageSource *source)
{
    pthread_mutex_lock(&gl->shared->lock);
    EGLint error = source->target != EGL_GL_RENDERBUFFER              ? check_texture(gl, source)
                   : names_find(gl, NAMES_RENDERBUFFER, source->name) ? EGL_SUCCESS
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
    ImageSource source = {.group = context->gl->shared, .target = target, .name = (GLuint)(uintptr_t)buffer};
    int is_preserved;
    const AttributeSlot slots[] = {{EGL_GL_TEXTURE_LEVEL, &source.level},
                                   {EGL_GL_TEXTURE_ZOFFSET, &source.layer},
                                   {EGL_IMAGE_PRESERVED, &is_preserved}};
    EGL_REQUIRE_IN(call, egl_read_attributes(call, list, slots, COUNT_OF(slots)), EGL_BAD_PARAMETER, NULL);
    EGLint error = check_source(context->gl, &source);
    EGL_REQUIRE_IN(call, error == EGL_SUCCESS, error, "the context has no such texture image or renderbuffer");
    SCOPED EglImage *other = handle_search(HANDLE_EGL_IMAGE, has_same_source, &source);
    EGL_REQUIRE_IN(call, !other, EGL_BAD_ACCESS, "an image was already made from that source");

    EglImage *image = handle_allocate(sizeof *image);
    EGL_REQUIRE_IN(call, image, EGL_BAD_ALLOC, "out of memory");
    image->source = source;
    handle_publish(&image->handle, HANDLE_EGL_IMAGE, display, (uintptr_t)image);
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
