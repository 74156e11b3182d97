/* Getting a surface's picture out: to its window, to a pixmap or into a texture. */
#include "gl/api/guard.h"
#include "gl/format/internal.h"
#include "gl/texture/texture.h"
#include "gl/winsys/egl/api.h"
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

/* The texture shares the picture's pixels. False if memory runs out. */
static bool lend_to_texture(GlContext *gl, Image *picture, bool has_alpha)
{
    static const GLenum names[2][2] = {{GL_RGB8, GL_RGBA8}, {GL_SRGB8, GL_SRGB8_ALPHA8}};
    Image *view = image_view(picture, (Rect){0, 0, picture->width, picture->height}, 0);
    if (!view)
        return false;
    SharedImage shared = {.image = view, .internal_format = names[format_is_srgb(picture->format)][has_alpha]};
    view->format = internal_format_find(shared.internal_format)->storage;
    if (command_enter(gl, GUARD_SHARED)) {
        texture_import_image(gl, GL_TEXTURE_2D, &shared);
        command_leave(gl, GUARD_SHARED);
    }
    image_release(view);
    return true;
}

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
    found->is_bound_to_texture = lend_to_texture(context->gl, picture, has_alpha);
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
