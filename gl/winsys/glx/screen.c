#include "gl/winsys/glx/screen.h"

#include "core/sizes.h"
#include "gl/winsys/x11/visuals.h"

#include <stdlib.h>

typedef struct {
    VisualID ids[MAX_GLX_CONFIGS];
    int count, used;
} VisualPool;

/* What a visual stands for unless it was chosen for something else. */
static bool has_everything(const Config *config)
{
    return config->alpha_bits && config->double_buffered && config->stencil_bits && config->accum_bits;
}

static void add_config(GlxScreen *screen, Config config, VisualPool *pool, VisualKind kind)
{
    if (!pool->count || (kind == VISUAL_TRANSLUCENT && !config.alpha_bits) || (config.samples && config.accum_bits))
        return;
    if (config.is_srgb && (config.accum_bits || kind == VISUAL_DIRECT_COLOR))
        return;
    bool has_own_visual = !has_everything(&config) && pool->used + 1 < pool->count;
    config.visual_id = (int)pool->ids[has_own_visual ? ++pool->used : 0];
    config.visual_type = kind == VISUAL_DIRECT_COLOR ? GLX_DIRECT_COLOR : GLX_TRUE_COLOR;
    config.surface_types = GLX_WINDOW_BIT | GLX_PBUFFER_BIT | (config.samples ? 0 : GLX_PIXMAP_BIT);
    config.id = config.screen * MAX_GLX_CONFIGS + screen->count + 1;
    screen->configs[screen->count++] = config;
}

/* A program that enables GL_FRAMEBUFFER_SRGB, and has not asked for such a config, expects no change. */
static void add_variants(GlxScreen *screen, Config config, VisualPool pools[VISUAL_KINDS])
{
    for (VisualKind kind = 0; kind < VISUAL_KINDS; kind++)
        for (config.is_srgb = 0; config.is_srgb <= 1; config.is_srgb++)
            add_config(screen, config, &pools[kind], kind);
}

/* The loops nest as the specification's sort keys do. Depth is none first, then deepest first. */
static void list_configs(GlxScreen *screen, Display *display, int number)
{
    static const int depth_and_stencil[][2] = {{0, 0}, {24, 0}, {24, 8}, {16, 0}};
    VisualPool pools[VISUAL_KINDS] = {0};
    for (VisualKind kind = 0; kind < VISUAL_KINDS; kind++)
        pools[kind].count = x11_list_visuals(display, number, kind, pools[kind].ids, MAX_GLX_CONFIGS);

    for (int alpha = 0; alpha <= 8; alpha += 8)
        for (int double_buffered = 0; double_buffered <= 1; double_buffered++)
            for (int samples = 0; samples <= TS_MAX_SAMPLES; samples += TS_MAX_SAMPLES)
                for (int i = 0; i < COUNT_OF(depth_and_stencil); i++)
                    for (int accum = 0; accum <= 16; accum += 16) {
                        const int *bits = depth_and_stencil[i];
                        Config config = config_with_buffers(alpha, bits[0], bits[1], accum, samples);
                        config.double_buffered = double_buffered;
                        config.screen = number;
                        add_variants(screen, config, pools);
                    }
}

GlxScreen *glx_screen(X11Connection *connection, int number)
{
    if (!connection || number < 0 || number >= ScreenCount(connection->display))
        return NULL;
    GlxScreen *screen = handle_find(HANDLE_GLX_SCREEN, connection, (uintptr_t)number);
    if (screen || !(screen = handle_allocate(sizeof *screen)))
        return screen;
    list_configs(screen, connection->display, number);
    handle_publish(&screen->handle, HANDLE_GLX_SCREEN, connection, (uintptr_t)number);
    return handle_find(HANDLE_GLX_SCREEN, connection, (uintptr_t)number);
}

static bool holds_config(const Handle *handle, const void *config)
{
    const GlxScreen *screen = (const GlxScreen *)handle;
    return config_is_among(config, screen->configs, screen->count);
}

GlxScreen *glx_screen_of_config(GLXFBConfig config)
{
    return handle_search(HANDLE_GLX_SCREEN, holds_config, config);
}

bool glx_copy_config(GLXFBConfig handle, Config *config)
{
    SCOPED GlxScreen *screen = glx_screen_of_config(handle);
    if (screen)
        *config = *(const Config *)handle;
    return screen != NULL;
}

/* Zero if the config cannot stand for the visual. */
static uint64_t claim_on_visual(GlxScreen *screen, int index, const XVisualInfo *visual)
{
    const Config *config = &screen->configs[index];
    int type = visual->class == DirectColor ? GLX_DIRECT_COLOR : GLX_TRUE_COLOR;
    if ((VisualID)config->visual_id != visual->visualid)
        return has_everything(config) && config->visual_type == type;
    uint64_t was_given = screen->given[index] == visual;
    return was_given << 40 | (uint64_t)screen->given_at[index] << 2 | (has_everything(config) ? 3 : 2);
}

bool glx_config_of_visual(X11Connection *connection, const XVisualInfo *visual, Config *config)
{
    if (!visual || x11_visual_kind(visual) == VISUAL_KINDS)
        return false;
    SCOPED GlxScreen *screen = glx_screen(connection, visual->screen);
    uint64_t best = 0;
    for (int i = 0; screen && i < screen->count; i++) {
        uint64_t claim = claim_on_visual(screen, i, visual);
        if (claim > best) {
            best = claim;
            *config = screen->configs[i];
            config->visual_id = (int)visual->visualid;
        }
    }
    return best > 0;
}

static XVisualInfo *describe_visual(Display *display, VisualID id)
{
    int count;
    return xlib.XGetVisualInfo(display, VisualIDMask, &(XVisualInfo){.visualid = id}, &count);
}

bool glx_config_of_visual_id(X11Connection *connection, VisualID id, Config *config)
{
    XVisualInfo *visual = describe_visual(connection->display, id);
    if (!visual)
        return false;
    XVisualInfo copy = *visual; /* at an address that was never given out */
    xlib.XFree(visual);
    return glx_config_of_visual(connection, &copy, config);
}

XVisualInfo *glx_give_visual(Display *display, GlxScreen *screen, const Config *config)
{
    XVisualInfo *visual = describe_visual(display, (VisualID)config->visual_id);
    ptrdiff_t index = config - screen->configs;
    screen->given[index] = visual;
    screen->given_at[index] = ++screen->clock;
    return visual;
}
