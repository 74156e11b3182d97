/* Getting a surface's picture out: to its window, to a pixmap or into a texture. */
#include "gl/api/guard.h"
#include "gl/pixels/client.h"
#include "gl/winsys/egl/api.h"
#include "gl/winsys/unpacking.h"
#include "gl/winsys/x11/target.h"
#include "gl/winsys/x11/trap.h"

EGLBoolean eglSwapBuffers(EGLDisplay dpy, EGLSurface surface)
{
    SCOPED Surface *found = (Surface *)egl_find_surface(__func__, dpy, surface);
    if (!found)
        return EGL_FALSE;
    const Context *context = current_context(HANDLE_EGL_CONTEXT);
    EGL_REQUIRE(context && context->draw == found, EGL_BAD_SURFACE, "the current context does not draw to the surface");
    if (found->kind != SURFACE_WINDOW) {
        flush_current_context();
        return EGL_TRUE;
    }
    surface_swap(found);
    EGL_REQUIRE(!x11_target_is_lost(found->target), EGL_BAD_NATIVE_WINDOW, "the window is gone");
    return EGL_TRUE;
}

/* Core X has no vertical blank to wait for, so the interval is only remembered. */
EGLBoolean eglSwapInterval(EGLDisplay dpy, EGLint interval)
{
    if (!egl_find_display(__func__, dpy))
        return EGL_FALSE;
    const Context *context = current_context(HANDLE_EGL_CONTEXT);
    EGL_REQUIRE(context && context->handle.owner == dpy, EGL_BAD_CONTEXT, "no context of the display is current");
    EGL_REQUIRE(context->draw, EGL_BAD_SURFACE, "the current context has no surface");
    context->draw->swap_interval = clamp_int(interval, 0, 1);
    return EGL_TRUE;
}

/* Returns a reference to what has been drawn, or NULL. */
static Image *finished_picture(const Surface *surface)
{
    return window_finish(flush_current_context(), surface->buffers, surface->config.double_buffered);
}

EGLBoolean eglCopyBuffers(EGLDisplay dpy, EGLSurface surface, EGLNativePixmapType target)
{
    SCOPED Surface *found = (Surface *)egl_find_surface(__func__, dpy, surface);
    if (!found)
        return EGL_FALSE;
    SCOPED X11Connection *connection = egl_connection(dpy);
    X11Drawable pixmap;
    DrawableStatus status = connection ? x11_drawable_open(&pixmap, connection, target, false) : DRAWABLE_MISSING;
    EGL_REQUIRE(status != DRAWABLE_MISSING, EGL_BAD_NATIVE_PIXMAP, "there is no such pixmap");
    EGL_REQUIRE(status == DRAWABLE_OPENED, EGL_BAD_MATCH, "no TrueColor visual has the pixmap's depth");

    Image *picture = finished_picture(found);
    X11_TURN(connection);
    ErrorTrap trap;
    trap_begin(&trap, connection, target, NULL);
    if (picture)
        x11_drawable_write(&pixmap, picture);
    x11_drawable_close(&pixmap);
    image_release(picture);
    EGL_REQUIRE(trap_sync_and_end(&trap), EGL_BAD_NATIVE_PIXMAP, "the pixmap is gone");
    return EGL_TRUE;
}

static bool is_for_textures(const char *call, const EglSurface *surface, EGLint buffer)
{
    EGL_REQUIRE_IN(call, buffer == EGL_BACK_BUFFER, EGL_BAD_PARAMETER, "the buffer must be EGL_BACK_BUFFER");
    EGL_REQUIRE_IN(call, surface->surface.kind == SURFACE_PBUFFER, EGL_BAD_SURFACE, "the surface is no pbuffer");
    EGL_REQUIRE_IN(call, surface->texture_format != EGL_NO_TEXTURE, EGL_BAD_MATCH, "the pbuffer has no texture format");
    return true;
}

/* False if memory runs out. OpenGL ES takes only pixels of the texture's own format, and ES 1 no sized one. */
static bool copy_to_texture(GlContext *gl, const Image *picture, bool has_alpha)
{
    static const GLint formats[2][2] = {{GL_RGB8, GL_RGBA8}, {GL_SRGB8, GL_SRGB8_ALPHA8}};
    size_t row_bytes = (size_t)picture->width * (has_alpha ? 4 : 3);
    void *pixels = malloc(row_bytes * (size_t)picture->height + 1);
    if (!pixels)
        return false;
    PixelRows to = format_rows(has_alpha ? FORMAT_RGBA8 : FORMAT_RGB8, pixels, (ptrdiff_t)row_bytes);
    PixelRows from = format_rows(format_linear(picture->format), picture->pixels, picture->row_stride);
    Converter converter = pixels_converter(gl);
    convert_pixels(&converter, &to, &from, picture->width, picture->height, NULL);
    GLenum format = has_alpha ? GL_RGBA : GL_RGB;
    GLint internal = gl->api == API_ES1 ? (GLint)format : formats[format_is_srgb(picture->format)][has_alpha];
    if (command_enter(gl, GUARD_SHARED)) {
        Unpacking programs = exchange_unpacking(gl, PLAIN_UNPACKING);
        gl_tex_image_2d(gl, GL_TEXTURE_2D, 0, internal, picture->width, picture->height, 0, format, GL_UNSIGNED_BYTE,
                        pixels);
        exchange_unpacking(gl, programs);
        command_leave(gl, GUARD_SHARED);
    }
    free(pixels);
    return true;
}

/* The texture gets a copy. Nobody can tell, since drawing to a bound pbuffer is undefined. */
EGLBoolean eglBindTexImage(EGLDisplay dpy, EGLSurface surface, EGLint buffer)
{
    SCOPED EglSurface *found = egl_find_surface(__func__, dpy, surface);
    if (!found || !is_for_textures(__func__, found, buffer))
        return EGL_FALSE;
    EGL_REQUIRE(!found->is_bound_to_texture, EGL_BAD_ACCESS, "the pbuffer is bound to a texture already");
    const Context *context = current_context(HANDLE_EGL_CONTEXT);
    Image *picture = context ? finished_picture(&found->surface) : NULL;
    if (!picture)
        return EGL_TRUE;
    bool has_alpha = found->texture_format == EGL_TEXTURE_RGBA && found->surface.config.alpha_bits;
    found->is_bound_to_texture = copy_to_texture(context->gl, picture, has_alpha);
    image_release(picture);
    EGL_REQUIRE(found->is_bound_to_texture, EGL_BAD_ALLOC, "out of memory");
    return EGL_TRUE;
}

EGLBoolean eglReleaseTexImage(EGLDisplay dpy, EGLSurface surface, EGLint buffer)
{
    SCOPED EglSurface *found = egl_find_surface(__func__, dpy, surface);
    if (!found || !is_for_textures(__func__, found, buffer))
        return EGL_FALSE;
    found->is_bound_to_texture = false;
    return EGL_TRUE;
}
