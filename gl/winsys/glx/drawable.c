/* GLX windows, pixmaps and pbuffers. */
#include "gl/winsys/glx/screen.h"
#include "gl/winsys/x11/target.h"

#include <limits.h>

typedef struct {
    const X11Connection *connection;
    uintptr_t number;
} Sweep;

static bool awaits_sweep(const Handle *handle, const void *argument)
{
    const GlxDrawable *drawable = (const GlxDrawable *)handle;
    const Sweep *sweep = argument;
    return handle->owner == sweep->connection && drawable->is_implicit && !drawable->surface.bindings &&
           drawable->last_sweep != sweep->number;
}

void glx_sweep_windows(X11Connection *connection, uintptr_t sweep)
{
    GlxDrawable *drawable;
    while ((drawable = handle_search(HANDLE_GLX_DRAWABLE, awaits_sweep, &(Sweep){connection, sweep}))) {
        drawable->last_sweep = sweep;
        if (!x11_target_exists(drawable->surface.target))
            handle_withdraw(&drawable->surface.handle);
        handle_release(drawable);
    }
}

static GlxDrawable *adopt_window(X11Connection *connection, Window id, const Config *config, int swap_interval)
{
    X11Drawable window;
    if (x11_drawable_open(&window, connection, id, true) != DRAWABLE_OPENED)
        return NULL;
    glx_sweep_windows(connection, id);
    Config of_visual;
    if (!config && !glx_config_of_visual_id(connection, window.visual, &of_visual)) {
        x11_drawable_close(&window);
        return NULL;
    }
    GlxDrawable *drawable = x11_surface_create(sizeof *drawable, config ? config : &of_visual, &window);
    if (drawable) {
        drawable->is_implicit = true;
        drawable->surface.swap_interval = swap_interval;
        handle_publish(&drawable->surface.handle, HANDLE_GLX_DRAWABLE, connection, id);
    }
    return handle_find(HANDLE_GLX_DRAWABLE, connection, id);
}

GlxDrawable *glx_find_drawable(X11Connection *connection, GLXDrawable id, const Config *config)
{
    if (!connection || !id)
        return NULL;
    int swap_interval = 1;
    GlxDrawable *drawable = handle_find(HANDLE_GLX_DRAWABLE, connection, id);
    if (drawable) {
        Surface *surface = &drawable->surface;
        bool fits = !config || config_has_same_buffers(config, &surface->config);
        if (!drawable->is_implicit || (fits && !x11_target_is_lost(surface->target)))
            return drawable;
        swap_interval = surface->swap_interval;
        handle_withdraw(&surface->handle);
        handle_release(drawable);
    }
    drawable = adopt_window(connection, id, config, swap_interval);
    /* A program may use a pbuffer or GLX pixmap through another connection than the one that made it. */
    return drawable ? drawable : handle_find(HANDLE_GLX_DRAWABLE, NULL, id);
}

static void free_id(Surface *surface)
{
    X11Connection *connection = ((GlxDrawable *)surface)->id_source;
    if (!connection->is_closed)
        xlib.XFreePixmap(connection->display, surface->handle.name);
    handle_release(connection);
}

/* Takes over the drawable, which may be NULL. A tiny pixmap keeps its XID from being used for anything else. */
static XID publish_with_new_id(const GlxCall *call, GlxDrawable *drawable)
{
    GLX_REQUIRE(*call, drawable, None, BadAlloc, 0, "the drawable is too large, or memory ran out");
    Display *display = call->connection->display;
    XID id = xlib.XCreatePixmap(display, DefaultRootWindow(display), 1, 1, 1);
    drawable->id_source = handle_retain(call->connection);
    drawable->surface.clean_up = free_id;
    handle_publish(&drawable->surface.handle, HANDLE_GLX_DRAWABLE, call->connection, id);
    return id;
}

static bool read_config(const GlxCall *call, GLXFBConfig handle, int drawable_type, Config *config)
{
    GLX_REQUIRE(*call, call->connection && glx_copy_config(handle, config), false, GLX_OWN + GLXBadFBConfig, 0,
                "there is no such config");
    GLX_REQUIRE(*call, config->surface_types & drawable_type, false, BadMatch, 0,
                "the config is not for this kind of drawable");
    return true;
}

static void destroy(const GlxCall *call, XID id, SurfaceKind kind, int error)
{
    SCOPED GlxDrawable *drawable = handle_find(HANDLE_GLX_DRAWABLE, call->connection, id);
    if (!drawable)
        drawable = handle_find(HANDLE_GLX_DRAWABLE, NULL, id);
    GLX_REQUIRE(*call, drawable && drawable->surface.kind == kind && !drawable->is_implicit, , GLX_OWN + error, id,
                "there is no such drawable of this kind");
    handle_withdraw(&drawable->surface.handle);
    GLX_REQUIRE(*call, kind != SURFACE_WINDOW || x11_target_exists(drawable->surface.target), , GLX_OWN + error, id,
                "the GLXWindow went with its X window");
}

GLXWindow glXCreateWindow(Display *dpy, GLXFBConfig config, Window win, const int *attribList)
{
    (void)attribList;
    GLX_CALL(call, dpy, X_GLXCreateWindow);
    Config found;
    if (!read_config(&call, config, GLX_WINDOW_BIT, &found))
        return None;
    SCOPED GlxDrawable *old = handle_find(HANDLE_GLX_DRAWABLE, call.connection, win);
    GLX_REQUIRE(call, !old || old->is_implicit, None, BadAlloc, win, "the window already has a GLXWindow");
    X11Drawable window;
    DrawableStatus status = x11_drawable_open(&window, call.connection, win, true);
    GLX_REQUIRE(call, status != DRAWABLE_MISSING, None, BadWindow, win, "there is no such window");
    GLX_REQUIRE(call, status == DRAWABLE_OPENED, None, BadMatch, win, "the visual must be TrueColor or DirectColor");
    GlxDrawable *drawable = x11_surface_create(sizeof *drawable, &found, &window);
    GLX_REQUIRE(call, drawable, None, BadAlloc, win, "out of memory");
    if (old)
        handle_withdraw(&old->surface.handle);
    handle_publish(&drawable->surface.handle, HANDLE_GLX_DRAWABLE, call.connection, win);
    return win;
}

void glXDestroyWindow(Display *dpy, GLXWindow window)
{
    GLX_CALL(call, dpy, X_GLXDestroyWindow);
    destroy(&call, window, SURFACE_WINDOW, GLXBadWindow);
}

static GLXPixmap create_pixmap(const GlxCall *call, const Config *config, Pixmap id)
{
    X11Drawable pixmap;
    DrawableStatus status = x11_drawable_open(&pixmap, call->connection, id, false);
    GLX_REQUIRE(*call, status != DRAWABLE_MISSING, None, BadPixmap, id, "there is no such pixmap");
    GLX_REQUIRE(*call, status == DRAWABLE_OPENED, None, BadMatch, id, "no TrueColor visual has the pixmap's depth");
    return publish_with_new_id(call, x11_surface_create(sizeof(GlxDrawable), config, &pixmap));
}

GLXPixmap glXCreatePixmap(Display *dpy, GLXFBConfig config, Pixmap pixmap, const int *attribList)
{
    (void)attribList;
    GLX_CALL(call, dpy, X_GLXCreatePixmap);
    Config found;
    return read_config(&call, config, GLX_PIXMAP_BIT, &found) ? create_pixmap(&call, &found, pixmap) : None;
}

GLXPixmap glXCreateGLXPixmap(Display *dpy, XVisualInfo *visual, Pixmap pixmap)
{
    GLX_CALL(call, dpy, X_GLXCreateGLXPixmap);
    Config config;
    GLX_REQUIRE(call, glx_config_of_visual(call.connection, visual, &config), None, BadValue, 0,
                "the visual must be TrueColor or DirectColor");
    return create_pixmap(&call, &config, pixmap);
}

void glXDestroyPixmap(Display *dpy, GLXPixmap pixmap)
{
    GLX_CALL(call, dpy, X_GLXDestroyPixmap);
    destroy(&call, pixmap, SURFACE_PIXMAP, GLXBadPixmap);
}

void glXDestroyGLXPixmap(Display *dpy, GLXPixmap pixmap)
{
    GLX_CALL(call, dpy, X_GLXDestroyGLXPixmap);
    destroy(&call, pixmap, SURFACE_PIXMAP, GLXBadPixmap);
}

GLXPbuffer glXCreatePbuffer(Display *dpy, GLXFBConfig config, const int *attribList)
{
    GLX_CALL(call, dpy, X_GLXCreatePbuffer);
    Config found;
    if (!read_config(&call, config, GLX_PBUFFER_BIT, &found))
        return None;
    PbufferRequest request = {0};
    for (const int *pair = attribList; pair && pair[0]; pair += 2) {
        if (pair[0] == GLX_PBUFFER_WIDTH)
            request.width = pair[1];
        else if (pair[0] == GLX_PBUFFER_HEIGHT)
            request.height = pair[1];
        else if (pair[0] == GLX_LARGEST_PBUFFER)
            request.may_shrink = pair[1];
    }
    GLX_REQUIRE(call, request.width >= 0 && request.height >= 0, None, BadValue, 0, "the size is negative");
    GlxDrawable *drawable = surface_create_pbuffer(sizeof *drawable, &found, request);
    if (drawable)
        drawable->is_largest = request.may_shrink;
    return publish_with_new_id(&call, drawable);
}

void glXDestroyPbuffer(Display *dpy, GLXPbuffer pbuf)
{
    GLX_CALL(call, dpy, X_GLXDestroyPbuffer);
    destroy(&call, pbuf, SURFACE_PBUFFER, GLXBadPbuffer);
}

static GlxDrawable *find_or_fail(const GlxCall *call, GLXDrawable id)
{
    GlxDrawable *drawable = glx_find_drawable(call->connection, id, NULL);
    GLX_REQUIRE(*call, drawable, NULL, GLX_OWN + GLXBadDrawable, id, "there is no such window, GLX pixmap or pbuffer");
    return drawable;
}

void glXQueryDrawable(Display *dpy, GLXDrawable draw, int attribute, unsigned int *value)
{
    GLX_CALL(call, dpy, X_GLXGetDrawableAttributes);
    SCOPED GlxDrawable *drawable = find_or_fail(&call, draw);
    if (!drawable)
        return;
    Surface *surface = &drawable->surface;
    int width = 0, height = 0;
    if (attribute == GLX_WIDTH || attribute == GLX_HEIGHT)
        surface_get_size(surface, &width, &height);
    const int answers[][2] = {
        {GLX_WIDTH, width},
        {GLX_HEIGHT, height},
        {GLX_FBCONFIG_ID, surface->config.id},
        {GLX_SCREEN, surface->config.screen},
        {GLX_PRESERVED_CONTENTS, True},
        {GLX_LARGEST_PBUFFER, drawable->is_largest},
        {GLX_EVENT_MASK, (int)drawable->event_mask},
        {GLX_SWAP_INTERVAL_EXT, surface->swap_interval},
        {GLX_MAX_SWAP_INTERVAL_EXT, INT_MAX},
    };
    find_answer(answers, COUNT_OF(answers), attribute, (int *)value);
}

/* Nothing ever clobbers our buffers, so the one event that there is never comes. */
void glXSelectEvent(Display *dpy, GLXDrawable drawable, unsigned long mask)
{
    GLX_CALL(call, dpy, X_GLXChangeDrawableAttributes);
    SCOPED GlxDrawable *found = find_or_fail(&call, drawable);
    if (found)
        found->event_mask = mask;
}

void glXGetSelectedEvent(Display *dpy, GLXDrawable drawable, unsigned long *mask)
{
    GLX_CALL(call, dpy, X_GLXGetDrawableAttributes);
    SCOPED GlxDrawable *found = find_or_fail(&call, drawable);
    *mask = found ? found->event_mask : 0;
}
