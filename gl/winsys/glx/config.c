/* Listing, choosing and describing FBConfigs and visuals. */
#include "gl/winsys/glx/screen.h"
#include "gl/winsys/report.h"

static const ConfigRule rule_list[] = {
    {NAMED(GLX_FBCONFIG_ID), MATCH_EXACT, DONT_CARE, CONFIG_MEMBER(id)},
    {NAMED(GLX_BUFFER_SIZE), MATCH_AT_LEAST, 0, CONFIG_MEMBER(color_bits)},
    {NAMED(GLX_LEVEL), MATCH_EXACT, 0, CONFIG_CONSTANT(0)},
    {NAMED(GLX_DOUBLEBUFFER), MATCH_EXACT, DONT_CARE, CONFIG_MEMBER(double_buffered)},
    {NAMED(GLX_STEREO), MATCH_EXACT, False, CONFIG_CONSTANT(False)},
    {NAMED(GLX_AUX_BUFFERS), MATCH_AT_LEAST, 0, CONFIG_CONSTANT(0)},
    {NAMED(GLX_RED_SIZE), MATCH_AT_LEAST, 0, CONFIG_CONSTANT(8)},
    {NAMED(GLX_GREEN_SIZE), MATCH_AT_LEAST, 0, CONFIG_CONSTANT(8)},
    {NAMED(GLX_BLUE_SIZE), MATCH_AT_LEAST, 0, CONFIG_CONSTANT(8)},
    {NAMED(GLX_ALPHA_SIZE), MATCH_AT_LEAST, 0, CONFIG_MEMBER(alpha_bits)},
    {NAMED(GLX_DEPTH_SIZE), MATCH_AT_LEAST, 0, CONFIG_MEMBER(depth_bits)},
    {NAMED(GLX_STENCIL_SIZE), MATCH_AT_LEAST, 0, CONFIG_MEMBER(stencil_bits)},
    {NAMED(GLX_ACCUM_RED_SIZE), MATCH_AT_LEAST, 0, CONFIG_MEMBER(accum_bits)},
    {NAMED(GLX_ACCUM_GREEN_SIZE), MATCH_AT_LEAST, 0, CONFIG_MEMBER(accum_bits)},
    {NAMED(GLX_ACCUM_BLUE_SIZE), MATCH_AT_LEAST, 0, CONFIG_MEMBER(accum_bits)},
    {NAMED(GLX_ACCUM_ALPHA_SIZE), MATCH_AT_LEAST, 0, CONFIG_MEMBER(accum_alpha_bits)},
    {NAMED(GLX_SAMPLE_BUFFERS), MATCH_AT_LEAST, 0, CONFIG_MEMBER(sample_buffers)},
    {NAMED(GLX_SAMPLES), MATCH_AT_LEAST, 0, CONFIG_MEMBER(samples)},
    {NAMED(GLX_RENDER_TYPE), MATCH_MASK, GLX_RGBA_BIT, CONFIG_CONSTANT(GLX_RGBA_BIT)},
    {NAMED(GLX_DRAWABLE_TYPE), MATCH_MASK, GLX_WINDOW_BIT, CONFIG_MEMBER(surface_types)},
    {NAMED(GLX_X_RENDERABLE), MATCH_EXACT, DONT_CARE, CONFIG_CONSTANT(True)},
    {NAMED(GLX_X_VISUAL_TYPE), MATCH_EXACT, DONT_CARE, CONFIG_MEMBER(visual_type)},
    {NAMED(GLX_CONFIG_CAVEAT), MATCH_EXACT, DONT_CARE, CONFIG_CONSTANT(GLX_NONE)},
    {NAMED(GLX_TRANSPARENT_TYPE), MATCH_EXACT, GLX_NONE, CONFIG_CONSTANT(GLX_NONE)},
    {NAMED(GLX_TRANSPARENT_INDEX_VALUE), MATCH_IGNORED, 0, CONFIG_CONSTANT(0)},
    {NAMED(GLX_TRANSPARENT_RED_VALUE), MATCH_IGNORED, 0, CONFIG_CONSTANT(0)},
    {NAMED(GLX_TRANSPARENT_GREEN_VALUE), MATCH_IGNORED, 0, CONFIG_CONSTANT(0)},
    {NAMED(GLX_TRANSPARENT_BLUE_VALUE), MATCH_IGNORED, 0, CONFIG_CONSTANT(0)},
    {NAMED(GLX_TRANSPARENT_ALPHA_VALUE), MATCH_IGNORED, 0, CONFIG_CONSTANT(0)},
    {NAMED(GLX_MAX_PBUFFER_WIDTH), MATCH_IGNORED, 0, CONFIG_CONSTANT(TS_MAX_TARGET_SIZE)},
    {NAMED(GLX_MAX_PBUFFER_HEIGHT), MATCH_IGNORED, 0, CONFIG_CONSTANT(TS_MAX_TARGET_SIZE)},
    {NAMED(GLX_MAX_PBUFFER_PIXELS), MATCH_IGNORED, 0, CONFIG_CONSTANT(MAX_PBUFFER_PIXELS)},
    {NAMED(GLX_VISUAL_ID), MATCH_IGNORED, 0, CONFIG_MEMBER(visual_id)},
    {NAMED(GLX_SCREEN), MATCH_IGNORED, 0, CONFIG_MEMBER(screen)},
    {NAMED(GLX_USE_GL), MATCH_IGNORED, 0, CONFIG_CONSTANT(True)},
    {NAMED(GLX_RGBA), MATCH_IGNORED, 0, CONFIG_CONSTANT(True)},
    {NAMED(GLX_SWAP_METHOD_OML), MATCH_EXACT, DONT_CARE, CONFIG_CONSTANT(GLX_SWAP_COPY_OML)},
    {NAMED(GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB), MATCH_EXACT, DONT_CARE, CONFIG_MEMBER(is_srgb)},
    /* Programs name these without looking for their extensions, which we lack. */
    {NAMED(GLX_FLOAT_COMPONENTS_NV), MATCH_EXACT, DONT_CARE, CONFIG_CONSTANT(False)},
    {NAMED(GLX_BIND_TO_TEXTURE_RGB_EXT), MATCH_EXACT, DONT_CARE, CONFIG_CONSTANT(False)},
    {NAMED(GLX_BIND_TO_TEXTURE_RGBA_EXT), MATCH_EXACT, DONT_CARE, CONFIG_CONSTANT(False)},
};
static const ConfigRules rules = {rule_list, COUNT_OF(rule_list)};
_Static_assert(COUNT_OF(rule_list) <= MAX_CONFIG_RULES, "a request must hold every rule");

static bool ask_for(const char *call, ConfigRequest *request, int name, int value)
{
    if (config_request_set(request, name, value))
        return true;
    report_refusal(call, "unknown attribute 0x%X", name);
    return false;
}

/* With no request, all of them. Xlib frees with free(), so the program may XFree the result. */
static GLXFBConfig *list_matches(Display *display, int screen_number, const ConfigRequest *request, int *count)
{
    SCOPED X11Connection *connection = x11_connection(display);
    SCOPED GlxScreen *screen = glx_screen(connection, screen_number);
    GLXFBConfig *matches = screen ? calloc(MAX_GLX_CONFIGS, sizeof(GLXFBConfig)) : NULL;
    int found = 0;
    for (int i = 0; matches && i < screen->count; i++)
        if (!request || config_matches(request, &screen->configs[i]))
            matches[found++] = (GLXFBConfig)&screen->configs[i];
    if (count)
        *count = found;
    if (found)
        return matches;
    free(matches);
    return NULL;
}

GLXFBConfig *glXGetFBConfigs(Display *dpy, int screen, int *nelements)
{
    return list_matches(dpy, screen, NULL, nelements);
}

GLXFBConfig *glXChooseFBConfig(Display *dpy, int screen, const int *attribList, int *nitems)
{
    if (nitems)
        *nitems = 0;
    ConfigRequest request = config_request(&rules);
    for (const int *pair = attribList; pair && pair[0]; pair += 2)
        if (!ask_for(__func__, &request, pair[0], pair[1]))
            return NULL;
    GLXFBConfig *matches = list_matches(dpy, screen, attribList ? &request : NULL, nitems);
    if (!matches)
        config_report_no_match(__func__, &request);
    return matches;
}

int glXGetFBConfigAttrib(Display *dpy, GLXFBConfig config, int attribute, int *value)
{
    (void)dpy;
    Config found;
    if (!glx_copy_config(config, &found))
        return GLXBadFBConfig;
    return config_get(&rules, &found, attribute, value) ? Success : GLX_BAD_ATTRIBUTE;
}

XVisualInfo *glXGetVisualFromFBConfig(Display *dpy, GLXFBConfig config)
{
    SCOPED GlxScreen *screen = glx_screen_of_config(config);
    return dpy && screen ? glx_give_visual(dpy, screen, (const Config *)config) : NULL;
}

/* In this older kind of list, a boolean has no value, and is false unless it is named. */
static bool read_visual_attributes(ConfigRequest *request, const int *list)
{
    config_request_set(request, GLX_RENDER_TYPE, GLX_COLOR_INDEX_BIT);
    config_request_set(request, GLX_DOUBLEBUFFER, False);
    while (list && *list) {
        int name = *list++;
        bool is_boolean = name == GLX_USE_GL || name == GLX_RGBA || name == GLX_DOUBLEBUFFER || name == GLX_STEREO;
        int value = is_boolean ? True : *list++;
        if (name == GLX_RGBA)
            config_request_set(request, GLX_RENDER_TYPE, GLX_RGBA_BIT);
        else if (name != GLX_BUFFER_SIZE && !ask_for("glXChooseVisual", request, name, value))
            return false;
    }
    return true;
}

XVisualInfo *glXChooseVisual(Display *dpy, int screen, int *attribList)
{
    ConfigRequest request = config_request(&rules);
    if (!read_visual_attributes(&request, attribList))
        return NULL;
    GLXFBConfig *matches = list_matches(dpy, screen, &request, NULL);
    if (!matches) {
        config_report_no_match(__func__, &request);
        return NULL;
    }
    XVisualInfo *visual = glXGetVisualFromFBConfig(dpy, matches[0]);
    free(matches);
    return visual;
}

int glXGetConfig(Display *dpy, XVisualInfo *visual, int attrib, int *value)
{
    SCOPED X11Connection *connection = x11_connection(dpy);
    if (!connection)
        return GLX_NO_EXTENSION;
    if (visual && (visual->screen < 0 || visual->screen >= ScreenCount(dpy)))
        return GLX_BAD_SCREEN;
    Config config;
    if (glx_config_of_visual(connection, visual, &config))
        return config_get(&rules, &config, attrib, value) ? Success : GLX_BAD_ATTRIBUTE;
    if (attrib != GLX_USE_GL)
        return GLX_BAD_VISUAL;
    *value = False;
    return Success;
}
