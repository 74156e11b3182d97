/* A screen's FBConfigs, and which of them each visual stands for. Reference-counted. Any thread may call it.
 *
 * A server with many visuals has one for each config. On any other, configs share a visual, which then stands for the
 * config that it was last chosen for. */
#pragma once

#include "gl/winsys/glx/api.h"

enum { MAX_GLX_CONFIGS = 168 };

typedef struct {
    Handle handle;
    int count;
    Config configs[MAX_GLX_CONFIGS]; /* in the order that glXChooseFBConfig must return them */
    /* For each config, the latest XVisualInfo given out for it, and when. */
    _Atomic(const XVisualInfo *) given[MAX_GLX_CONFIGS];
    atomic_uint given_at[MAX_GLX_CONFIGS], clock;
} GlxScreen;

/* Each returns a reference, or NULL. */
GlxScreen *glx_screen(X11Connection *connection, int number);
GlxScreen *glx_screen_of_config(GLXFBConfig config);

/* Each returns false if there is no such config. */
bool glx_copy_config(GLXFBConfig handle, Config *config);
bool glx_config_of_visual(X11Connection *connection, const XVisualInfo *visual, Config *config);
bool glx_config_of_visual_id(X11Connection *connection, VisualID id, Config *config);

/* For the program to XFree. */
XVisualInfo *glx_give_visual(Display *display, GlxScreen *screen, const Config *config);
