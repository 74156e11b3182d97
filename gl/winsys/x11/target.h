/* The part of a surface that keeps it in step with an X window or pixmap: its size, and showing what was drawn. GLX and
 * EGL share it. Any thread may call it. */
#pragma once

#include "gl/winsys/surface.h"
#include "gl/winsys/x11/drawable.h"

/* Like surface_create(), for an open drawable, which it takes over even if it fails. A pixmap's surface has one buffer,
 * which starts with the pixmap's picture. */
void *x11_surface_create(size_t bytes, const Config *config, X11Drawable *drawable);
/* Takes NULL too. */
void x11_target_destroy(X11Target *target);

/* `gl` is the thread's context, which has submitted its drawing, or NULL. */
void x11_target_swap(Surface *surface, GlContext *gl);
/* Gives a window's surface the window's size now. Takes any surface, or NULL. */
void x11_target_follow_size(Surface *surface);
/* Waits for the server, and brings what X has drawn into the only buffer of a pixmap or single-buffered window. Takes
 * the current context's surface, of any kind, or NULL. */
void x11_target_wait_for_x(Surface *surface);

/* Each makes a round trip. The size is the last known if the drawable is gone. */
void x11_target_get_size(X11Target *target, int *width, int *height);
bool x11_target_exists(X11Target *target);
/* Whether it was found gone, with no round trip. */
bool x11_target_is_lost(X11Target *target);
