/* Listing, choosing and describing EGL configs. */
#include "gl/winsys/egl/api.h"
#include "gl/winsys/report.h"
#include "gl/winsys/x11/visuals.h"

enum { EVERY_API = EGL_OPENGL_BIT | EGL_OPENGL_ES_BIT | EGL_OPENGL_ES2_BIT | EGL_OPENGL_ES3_BIT };

static const ConfigRule rule_list[] = {
    {NAMED(EGL_CONFIG_ID), MATCH_EXACT, DONT_CARE, CONFIG_MEMBER(id)},
    {NAMED(EGL_BUFFER_SIZE), MATCH_AT_LEAST, 0, CONFIG_MEMBER(color_bits)},
    {NAMED(EGL_RED_SIZE), MATCH_AT_LEAST, 0, CONFIG_CONSTANT(8)},
    {NAMED(EGL_GREEN_SIZE), MATCH_AT_LEAST, 0, CONFIG_CONSTANT(8)},
    {NAMED(EGL_BLUE_SIZE), MATCH_AT_LEAST, 0, CONFIG_CONSTANT(8)},
    {NAMED(EGL_LUMINANCE_SIZE), MATCH_AT_LEAST, 0, CONFIG_CONSTANT(0)},
    {NAMED(EGL_ALPHA_SIZE), MATCH_AT_LEAST, 0, CONFIG_MEMBER(alpha_bits)},
    {NAMED(EGL_ALPHA_MASK_SIZE), MATCH_AT_LEAST, 0, CONFIG_CONSTANT(0)},
    {NAMED(EGL_DEPTH_SIZE), MATCH_AT_LEAST, 0, CONFIG_MEMBER(depth_bits)},
    {NAMED(EGL_STENCIL_SIZE), MATCH_AT_LEAST, 0, CONFIG_MEMBER(stencil_bits)},
    {NAMED(EGL_SAMPLE_BUFFERS), MATCH_AT_LEAST, 0, CONFIG_MEMBER(sample_buffers)},
    {NAMED(EGL_SAMPLES), MATCH_AT_LEAST, 0, CONFIG_MEMBER(samples)},
    {NAMED(EGL_BIND_TO_TEXTURE_RGB), MATCH_EXACT, DONT_CARE, CONFIG_CONSTANT(EGL_TRUE)},
    {NAMED(EGL_BIND_TO_TEXTURE_RGBA), MATCH_EXACT, DONT_CARE, CONFIG_CONSTANT(EGL_TRUE)},
    {NAMED(EGL_COLOR_BUFFER_TYPE), MATCH_EXACT, EGL_RGB_BUFFER, CONFIG_CONSTANT(EGL_RGB_BUFFER)},
    {NAMED(EGL_CONFIG_CAVEAT), MATCH_EXACT, DONT_CARE, CONFIG_CONSTANT(EGL_NONE)},
    {NAMED(EGL_CONFORMANT), MATCH_MASK, 0, CONFIG_CONSTANT(EVERY_API)},
    {NAMED(EGL_RENDERABLE_TYPE), MATCH_MASK, 0, CONFIG_CONSTANT(EVERY_API)},
    {NAMED(EGL_SURFACE_TYPE), MATCH_MASK, EGL_WINDOW_BIT, CONFIG_MEMBER(surface_types)},
    {NAMED(EGL_LEVEL), MATCH_EXACT, 0, CONFIG_CONSTANT(0)},
    {NAMED(EGL_MAX_PBUFFER_WIDTH), MATCH_IGNORED, 0, CONFIG_CONSTANT(TS_MAX_TARGET_SIZE)},
    {NAMED(EGL_MAX_PBUFFER_HEIGHT), MATCH_IGNORED, 0, CONFIG_CONSTANT(TS_MAX_TARGET_SIZE)},
    {NAMED(EGL_MAX_PBUFFER_PIXELS), MATCH_IGNORED, 0, CONFIG_CONSTANT(MAX_PBUFFER_PIXELS)},
    {NAMED(EGL_MIN_SWAP_INTERVAL), MATCH_EXACT, DONT_CARE, CONFIG_CONSTANT(0)},
    {NAMED(EGL_MAX_SWAP_INTERVAL), MATCH_EXACT, DONT_CARE, CONFIG_CONSTANT(1)},
    {NAMED(EGL_NATIVE_RENDERABLE), MATCH_EXACT, DONT_CARE, CONFIG_MEMBER(is_native)},
    {NAMED(EGL_NATIVE_VISUAL_ID), MATCH_IGNORED, 0, CONFIG_MEMBER(visual_id)},
    {NAMED(EGL_NATIVE_VISUAL_TYPE), MATCH_EXACT, DONT_CARE, CONFIG_MEMBER(visual_type)},
    {NAMED(EGL_TRANSPARENT_TYPE), MATCH_EXACT, EGL_NONE, CONFIG_CONSTANT(EGL_NONE)},
    {NAMED(EGL_TRANSPARENT_RED_VALUE), MATCH_IGNORED, 0, CONFIG_CONSTANT(0)},
    {NAMED(EGL_TRANSPARENT_GREEN_VALUE), MATCH_IGNORED, 0, CONFIG_CONSTANT(0)},
    {NAMED(EGL_TRANSPARENT_BLUE_VALUE), MATCH_IGNORED, 0, CONFIG_CONSTANT(0)},
};
static const ConfigRules rules = {rule_list, COUNT_OF(rule_list)};
_Static_assert(COUNT_OF(rule_list) <= MAX_CONFIG_RULES, "a request must hold every rule");

static VisualID first_visual(X11Connection *connection, int screen, VisualKind kind)
{
    VisualID id = 0;
    X11_TURN(connection);
    if (connection)
        x11_list_visuals(connection->display, screen < 0 ? DefaultScreen(connection->display) : screen, kind, &id, 1);
    return id;
}

static void add_config(EglConfigs *list, Config config, VisualID visual)
{
    config.id = list->count + 1;
    config.double_buffered = true;
    config.surface_types = EGL_PBUFFER_BIT | EGL_SWAP_BEHAVIOR_PRESERVED_BIT | EGL_MULTISAMPLE_RESOLVE_BOX_BIT;
    if (visual)
        config.surface_types |= EGL_WINDOW_BIT | (config.samples ? 0 : EGL_PIXMAP_BIT);
    config.is_native = visual != 0;
    config.visual_id = (int)visual;
    config.visual_type = visual ? TrueColor : EGL_NONE;
    list->config[list->count++] = config;
}

/* The loops nest as the specification's sort keys do. */
void egl_list_configs(EglConfigs *list, X11Connection *connection, int screen)
{
    static const int depth_and_stencil[][2] = {{0, 0}, {16, 0}, {24, 0}, {24, 8}};
    VisualID opaque = first_visual(connection, screen, VISUAL_TRUE_COLOR);
    VisualID translucent = first_visual(connection, screen, VISUAL_TRANSLUCENT);
    *list = (EglConfigs){.has_windows = connection != NULL};
    for (int alpha = 0; alpha <= 8; alpha += 8)
        for (int samples = 0; samples <= TS_MAX_SAMPLES; samples += TS_MAX_SAMPLES)
            for (int i = 0; i < COUNT_OF(depth_and_stencil); i++) {
                Config config =
                    config_with_buffers(alpha, depth_and_stencil[i][0], depth_and_stencil[i][1], 0, samples);
                add_config(list, config, opaque);
                if (alpha && translucent)
                    add_config(list, config, translucent);
            }
}

static EGLBoolean list_matches(const char *call, EglDisplay *display, const ConfigRequest *request, EGLConfig *configs,
                               EGLint room, EGLint *count)
{
    EGL_REQUIRE_IN(call, count, EGL_BAD_PARAMETER, "there is no room for the number of configs");
    *count = 0;
    for (int i = 0; i < display->configs.count && (!configs || *count < room); i++) {
        if (request && !config_matches(request, &display->configs.config[i]))
            continue;
        if (configs)
            configs[*count] = &display->configs.config[i];
        ++*count;
    }
    if (request && *count == 0)
        config_report_no_match(call, request);
    return EGL_TRUE;
}

EGLBoolean eglGetConfigs(EGLDisplay dpy, EGLConfig *configs, EGLint config_size, EGLint *num_config)
{
    EglDisplay *display = egl_find_display(__func__, dpy);
    return display && list_matches(__func__, display, NULL, configs, config_size, num_config);
}

static bool is_value_of(EGLint name, EGLint value)
{
    static const EGLint choices[][4] = {
        {EGL_COLOR_BUFFER_TYPE, EGL_RGB_BUFFER, EGL_LUMINANCE_BUFFER, EGL_RGB_BUFFER},
        {EGL_CONFIG_CAVEAT, EGL_NONE, EGL_SLOW_CONFIG, EGL_NON_CONFORMANT_CONFIG},
        {EGL_TRANSPARENT_TYPE, EGL_NONE, EGL_TRANSPARENT_RGB, EGL_NONE},
        {EGL_BIND_TO_TEXTURE_RGB, EGL_FALSE, EGL_TRUE, EGL_TRUE},
        {EGL_BIND_TO_TEXTURE_RGBA, EGL_FALSE, EGL_TRUE, EGL_TRUE},
        {EGL_NATIVE_RENDERABLE, EGL_FALSE, EGL_TRUE, EGL_TRUE},
    };
    if (value == EGL_DONT_CARE)
        return name != EGL_LEVEL;
    for (int i = 0; i < COUNT_OF(choices); i++)
        if (choices[i][0] == name)
            return value == choices[i][1] || value == choices[i][2] || value == choices[i][3];
    return value >= 0 || name == EGL_LEVEL;
}

static THREAD_LOCAL bool chose_es1;

bool egl_chose_es1_config(void)
{
    return chose_es1;
}

static bool ask_for(const char *call, ConfigRequest *request, EGLint name, EGLint value)
{
    if (name == EGL_RENDERABLE_TYPE)
        chose_es1 = value == EGL_OPENGL_ES_BIT;
    if (name == EGL_MATCH_NATIVE_PIXMAP)
        return true; /* we convert to any pixmap's layout */
    const char *label = config_attribute_label(&rules, name);
    if (label && is_value_of(name, value))
        return config_request_set(request, name, value);
    if (label)
        report_refusal(call, "%s cannot be %d", label, value);
    else
        report_refusal(call, "unknown attribute 0x%X", name);
    return false;
}

EGLBoolean eglChooseConfig(EGLDisplay dpy, const EGLint *attrib_list, EGLConfig *configs, EGLint config_size,
                           EGLint *num_config)
{
    EglDisplay *display = egl_find_display(__func__, dpy);
    if (!display)
        return EGL_FALSE;
    ConfigRequest request = config_request(&rules);
    chose_es1 = false;
    /* Where there are no windows, a program that does not say what surfaces it wants cannot mean those. */
    EGLint surface_types = display->configs.has_windows ? EGL_WINDOW_BIT : 0;
    config_request_set(&request, EGL_SURFACE_TYPE, surface_types);
    for (const EGLint *pair = attrib_list; pair && pair[0] != EGL_NONE; pair += 2) {
        EGL_REQUIRE(ask_for(__func__, &request, pair[0], pair[1]), EGL_BAD_ATTRIBUTE, NULL);
        if (pair[0] == EGL_SURFACE_TYPE)
            surface_types = pair[1];
    }
    /* Only windows have a visual (EGL 1.5, 3.4.1.1). */
    if (!(surface_types & EGL_WINDOW_BIT) || !display->configs.has_windows)
        config_request_set(&request, EGL_NATIVE_VISUAL_TYPE, DONT_CARE);
    return list_matches(__func__, display, &request, configs, config_size, num_config);
}

EGLBoolean eglGetConfigAttrib(EGLDisplay dpy, EGLConfig config, EGLint attribute, EGLint *value)
{
    const Config *found = egl_find_config(__func__, dpy, config);
    if (!found)
        return EGL_FALSE;
    EGL_REQUIRE(value, EGL_BAD_PARAMETER, "there is no room for the answer");
    EGL_REQUIRE(config_get(&rules, found, attribute, value), EGL_BAD_ATTRIBUTE, "unknown attribute");
    return EGL_TRUE;
}
