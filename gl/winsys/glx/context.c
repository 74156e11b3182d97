/* Creating, describing and destroying GLX contexts. */
#include "gl/api/lifetime.h"
#include "gl/winsys/glx/screen.h"

GlxContext *glx_find_context(GLXContext context)
{
    /* One that was destroyed while current is still good in its thread. */
    if (context == current_context(HANDLE_GLX_CONTEXT))
        return handle_retain(context);
    return handle_find(HANDLE_GLX_CONTEXT, NULL, (uintptr_t)context);
}

static GLXContext create(const GlxCall *call, const Config *config, GLXContext share, int render_type,
                         ContextRequest request)
{
    GLX_REQUIRE(*call, render_type != GLX_COLOR_INDEX_TYPE, NULL, BadMatch, 0, "Tessera has no colour index mode");
    GLX_REQUIRE(*call, render_type == GLX_RGBA_TYPE, NULL, BadValue, render_type, "unknown render type");
    SCOPED Context *sharer = (Context *)glx_find_context(share);
    GLX_REQUIRE(*call, sharer || !share, NULL, GLX_OWN + GLXBadContext, 0, "the context to share with does not exist");
    RequestVerdict verdict = request_settle(call->name, &request, sharer ? &sharer->request : NULL);
    GLX_REQUIRE(*call, verdict != REQUEST_UNSUPPORTED, NULL, GLX_OWN + GLXBadFBConfig, 0, NULL);
    GLX_REQUIRE(*call, verdict == REQUEST_GRANTED, NULL, BadMatch, 0, NULL);

    GlxContext *context = call->connection ? create_context(sizeof *context, config, sharer, &request) : NULL;
    GLX_REQUIRE(*call, context, NULL, BadAlloc, 0, "out of memory");
    handle_publish(&context->context.handle, HANDLE_GLX_CONTEXT, call->connection, (uintptr_t)context);
    return (GLXContext)context;
}

GLXContext glXCreateContext(Display *dpy, XVisualInfo *vis, GLXContext shareList, Bool direct)
{
    (void)direct;
    GLX_CALL(call, dpy, X_GLXCreateContext);
    Config config;
    GLX_REQUIRE(call, glx_config_of_visual(call.connection, vis, &config), NULL, BadValue, vis ? vis->visualid : 0,
                "the visual must be TrueColor or DirectColor");
    return create(&call, &config, shareList, GLX_RGBA_TYPE, DEFAULT_CONTEXT_REQUEST);
}

GLXContext glXCreateNewContext(Display *dpy, GLXFBConfig config, int renderType, GLXContext shareList, Bool direct)
{
    (void)direct;
    GLX_CALL(call, dpy, X_GLXCreateNewContext);
    Config found;
    GLX_REQUIRE(call, glx_copy_config(config, &found), NULL, GLX_OWN + GLXBadFBConfig, 0, "there is no such config");
    return create(&call, &found, shareList, renderType, DEFAULT_CONTEXT_REQUEST);
}

static Api api_of_profile(int profile)
{
    return profile == GLX_CONTEXT_CORE_PROFILE_BIT_ARB            ? API_CORE
           : profile == GLX_CONTEXT_COMPATIBILITY_PROFILE_BIT_ARB ? API_COMPAT
           : profile == GLX_CONTEXT_ES2_PROFILE_BIT_EXT           ? API_ES
                                                                  : 0;
}

static bool read_request(const GlxCall *call, const int *list, ContextRequest *request, int *render_type)
{
    int flags = 0, profile = GLX_CONTEXT_CORE_PROFILE_BIT_ARB, no_errors = 0, on_reset = GLX_NO_RESET_NOTIFICATION_ARB;
    int on_release = GLX_CONTEXT_RELEASE_BEHAVIOR_FLUSH_ARB;
    const AttributeSlot slots[] = {
        {GLX_CONTEXT_MAJOR_VERSION_ARB, &request->major},
        {GLX_CONTEXT_MINOR_VERSION_ARB, &request->minor},
        {GLX_CONTEXT_FLAGS_ARB, &flags},
        {GLX_CONTEXT_PROFILE_MASK_ARB, &profile},
        {GLX_CONTEXT_OPENGL_NO_ERROR_ARB, &no_errors},
        {GLX_CONTEXT_RESET_NOTIFICATION_STRATEGY_ARB, &on_reset},
        {GLX_CONTEXT_RELEASE_BEHAVIOR_ARB, &on_release},
        {GLX_RENDER_TYPE, render_type},
    };
    for (const int *pair = list; pair && pair[0]; pair += 2)
        GLX_REQUIRE(*call, fill_slot(slots, COUNT_OF(slots), pair[0], pair[1]), false, BadValue, pair[0],
                    "unknown attribute");
    int known_flags =
        GLX_CONTEXT_DEBUG_BIT_ARB | GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB | GLX_CONTEXT_ROBUST_ACCESS_BIT_ARB;
    GLX_REQUIRE(*call, !(flags & ~known_flags), false, BadValue, flags, "unknown context flag");
    GLX_REQUIRE(*call, on_reset == GLX_NO_RESET_NOTIFICATION_ARB || on_reset == GLX_LOSE_CONTEXT_ON_RESET_ARB, false,
                BadValue, on_reset, "unknown reset notification strategy");
    GLX_REQUIRE(*call,
                on_release == GLX_CONTEXT_RELEASE_BEHAVIOR_FLUSH_ARB ||
                    on_release == GLX_CONTEXT_RELEASE_BEHAVIOR_NONE_ARB,
                false, BadValue, on_release, "unknown release behaviour");
    GLX_REQUIRE(*call, api_of_profile(profile), false, GLX_OWN + GLXBadProfileARB, profile,
                "the profile must be one of core, compatibility and ES");
    request->options = (ContextOptions){.api = api_of_profile(profile),
                                        .is_debug = flags & GLX_CONTEXT_DEBUG_BIT_ARB,
                                        .is_forward_compatible = flags & GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB,
                                        .has_no_errors = no_errors,
                                        .is_robust = flags & GLX_CONTEXT_ROBUST_ACCESS_BIT_ARB};
    request->options.skips_release_flush = on_release == GLX_CONTEXT_RELEASE_BEHAVIOR_NONE_ARB;
    request->options.notifies_of_reset = on_reset == GLX_LOSE_CONTEXT_ON_RESET_ARB;
    return true;
}

GLXContext glXCreateContextAttribsARB(Display *dpy, GLXFBConfig config, GLXContext share_context, Bool direct,
                                      const int *attrib_list)
{
    (void)direct;
    GLX_CALL(call, dpy, X_GLXCreateContextAttribsARB);
    Config found;
    GLX_REQUIRE(call, glx_copy_config(config, &found), NULL, GLX_OWN + GLXBadFBConfig, 0, "there is no such config");
    ContextRequest request = DEFAULT_CONTEXT_REQUEST;
    int render_type = GLX_RGBA_TYPE;
    if (!read_request(&call, attrib_list, &request, &render_type))
        return NULL;
    return create(&call, &found, share_context, render_type, request);
}

void glXDestroyContext(Display *dpy, GLXContext ctx)
{
    if (!ctx)
        return;
    GLX_CALL(call, dpy, X_GLXDestroyContext);
    SCOPED GlxContext *context = glx_find_context(ctx);
    GLX_REQUIRE(call, context, , GLX_OWN + GLXBadContext, 0, "there is no such context");
    handle_withdraw(&context->context.handle);
    if (call.connection)
        glx_sweep_windows(call.connection, (uintptr_t)ctx);
}

void glXCopyContext(Display *dpy, GLXContext src, GLXContext dst, unsigned long mask)
{
    GLX_CALL(call, dpy, X_GLXCopyContext);
    SCOPED GlxContext *from = glx_find_context(src);
    SCOPED GlxContext *to = glx_find_context(dst);
    GLX_REQUIRE(call, from && to, , GLX_OWN + GLXBadContext, 0, "there is no such context");
    bool is_ours = from == current_context(HANDLE_GLX_CONTEXT);
    GLX_REQUIRE(call, from->context.request.options.api == API_COMPAT && to->context.request.options.api == API_COMPAT,
                , BadMatch, 0, "only the compatibility profile has attribute groups");
    GLX_REQUIRE(call, !to->context.thread && (is_ours || !from->context.thread), , BadAccess, 0,
                "the destination is current, or the source is current in another thread");
    if (is_ours)
        finish_current_context();
    GLX_REQUIRE(call, context_copy_state(from->context.gl, to->context.gl, (GLbitfield)mask), , BadAlloc, 0,
                "out of memory");
}

Bool glXIsDirect(Display *dpy, GLXContext ctx)
{
    GLX_CALL(call, dpy, X_GLXIsDirect);
    SCOPED GlxContext *context = glx_find_context(ctx);
    GLX_REQUIRE(call, context || !ctx, False, GLX_OWN + GLXBadContext, 0, "there is no such context");
    return context != NULL;
}

int glXQueryContext(Display *dpy, GLXContext ctx, int attribute, int *value)
{
    GLX_CALL(call, dpy, X_GLXQueryContext);
    SCOPED GlxContext *context = glx_find_context(ctx);
    GLX_REQUIRE(call, context, GLX_BAD_CONTEXT, GLX_OWN + GLXBadContext, 0, "there is no such context");
    const Config *config = &context->context.config;
    const int answers[][2] = {
        {GLX_FBCONFIG_ID, config->id},
        {GLX_RENDER_TYPE, GLX_RGBA_TYPE},
        {GLX_SCREEN, config->screen},
        {GLX_VISUAL_ID, config->visual_id},
    };
    return find_answer(answers, COUNT_OF(answers), attribute, value) ? Success : GLX_BAD_ATTRIBUTE;
}
