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

typedef struct {
    int major, minor, flags, profiles, render_type;
} ContextRequest;

static const ContextRequest default_request = {1, 0, 0, GLX_CONTEXT_CORE_PROFILE_BIT_ARB, GLX_RGBA_TYPE};

static GlxContext *create(const GlxCall *call, const Config *config, GLXContext share, const ContextRequest *request)
{
    GLX_REQUIRE(*call, request->render_type != GLX_COLOR_INDEX_TYPE, NULL, BadMatch, 0,
                "Tessera has no colour index mode");
    GLX_REQUIRE(*call, request->render_type == GLX_RGBA_TYPE, NULL, BadValue, request->render_type,
                "unknown render type");
    SCOPED GlxContext *sharer = glx_find_context(share);
    GLX_REQUIRE(*call, sharer || !share, NULL, GLX_OWN + GLXBadContext, 0, "the context to share with does not exist");

    bool is_debug = request->flags & GLX_CONTEXT_DEBUG_BIT_ARB;
    GlxContext *context =
        call->connection ? create_context(sizeof *context, config, (Context *)sharer, is_debug) : NULL;
    GLX_REQUIRE(*call, context, NULL, BadAlloc, 0, "out of memory");
    handle_publish(&context->context.handle, HANDLE_GLX_CONTEXT, call->connection, (uintptr_t)context);
    return context;
}

GLXContext glXCreateContext(Display *dpy, XVisualInfo *vis, GLXContext shareList, Bool direct)
{
    (void)direct;
    GLX_CALL(call, dpy, X_GLXCreateContext);
    Config config;
    GLX_REQUIRE(call, glx_config_of_visual(call.connection, vis, &config), NULL, BadValue, vis ? vis->visualid : 0,
                "the visual must be TrueColor or DirectColor");
    return (GLXContext)create(&call, &config, shareList, &default_request);
}

GLXContext glXCreateNewContext(Display *dpy, GLXFBConfig config, int renderType, GLXContext shareList, Bool direct)
{
    (void)direct;
    GLX_CALL(call, dpy, X_GLXCreateNewContext);
    Config found;
    GLX_REQUIRE(call, glx_copy_config(config, &found), NULL, GLX_OWN + GLXBadFBConfig, 0, "there is no such config");
    ContextRequest request = default_request;
    request.render_type = renderType;
    return (GLXContext)create(&call, &found, shareList, &request);
}

static bool read_request(const GlxCall *call, const int *list, ContextRequest *request)
{
    const AttributeSlot slots[] = {
        {GLX_CONTEXT_MAJOR_VERSION_ARB, &request->major}, {GLX_CONTEXT_MINOR_VERSION_ARB, &request->minor},
        {GLX_CONTEXT_FLAGS_ARB, &request->flags},         {GLX_CONTEXT_PROFILE_MASK_ARB, &request->profiles},
        {GLX_RENDER_TYPE, &request->render_type},
    };
    for (const int *pair = list; pair && pair[0]; pair += 2)
        GLX_REQUIRE(*call, fill_slot(slots, COUNT_OF(slots), pair[0], pair[1]), false, BadValue, pair[0],
                    "unknown attribute");
    return true;
}

/* Below 3.2 the profile means nothing, but it must still be one. */
static bool check_request(const GlxCall *call, const ContextRequest *request)
{
    int known_flags = GLX_CONTEXT_DEBUG_BIT_ARB | GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB;
    GLX_REQUIRE(*call, !(request->flags & ~known_flags), false, BadValue, request->flags, "unknown context flag");
    GLX_REQUIRE(*call,
                request->profiles == GLX_CONTEXT_CORE_PROFILE_BIT_ARB ||
                    request->profiles == GLX_CONTEXT_COMPATIBILITY_PROFILE_BIT_ARB,
                false, GLX_OWN + GLXBadProfileARB, request->profiles,
                "the profile must be core or compatibility: Tessera has no OpenGL ES");
    GLX_REQUIRE(*call, version_is_offered(call->name, request->major, request->minor), false,
                version_exists(request->major, request->minor) ? GLX_OWN + GLXBadFBConfig : BadMatch, 0, NULL);
    GLX_REQUIRE(*call, !(request->flags & GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB), false, BadMatch, 0,
                "forward-compatible contexts start at OpenGL 3.0");
    return true;
}

GLXContext glXCreateContextAttribsARB(Display *dpy, GLXFBConfig config, GLXContext share_context, Bool direct,
                                      const int *attrib_list)
{
    (void)direct;
    GLX_CALL(call, dpy, X_GLXCreateContextAttribsARB);
    Config found;
    GLX_REQUIRE(call, glx_copy_config(config, &found), NULL, GLX_OWN + GLXBadFBConfig, 0, "there is no such config");
    ContextRequest request = default_request;
    if (!read_request(&call, attrib_list, &request) || !check_request(&call, &request))
        return NULL;
    GlxContext *context = create(&call, &found, share_context, &request);
    if (context)
        context->may_have_no_drawable = true;
    return (GLXContext)context;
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
    GLX_REQUIRE(call, !to->context.thread && (is_ours || !from->context.thread), , BadAccess, 0,
                "the destination is current, or the source is current in another thread");
    if (is_ours)
        flush_current_context();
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
