/* Making a GLX context current, and what acts on the current one: waiting, swapping and the swap interval. */
#include "gl/winsys/glx/api.h"
#include "gl/winsys/x11/target.h"

static GlxContext *current(void)
{
    return current_context(HANDLE_GLX_CONTEXT);
}

/* A drawable that was destroyed while current has lost its name, but goes on working. */
static GlxDrawable *find_drawable(const GlxCall *call, GLXDrawable id, const Config *config)
{
    GlxDrawable *drawable = glx_find_drawable(call->connection, id, config);
    GlxContext *context = current();
    if (!drawable && id && context && context->draw_id == id)
        return handle_retain(context->context.draw);
    return drawable;
}

static Bool make_current(const GlxCall *call, GLXDrawable draw_id, GLXDrawable read_id, GLXContext handle)
{
    if (!handle) {
        /* Many programs name their window here, though the specification forbids it. */
        unbind_context(HANDLE_GLX_CONTEXT);
        return True;
    }
    SCOPED GlxContext *context = glx_find_context(handle);
    GLX_REQUIRE(*call, context && call->connection, False, GLX_OWN + GLXBadContext, 0, "there is no such context");
    GLX_REQUIRE(*call, !draw_id == !read_id, False, BadMatch, 0, "there must be either both drawables or neither");

    SCOPED GlxDrawable *draw = find_drawable(call, draw_id, &context->context.config);
    SCOPED GlxDrawable *read = find_drawable(call, read_id, &context->context.config);
    GLX_REQUIRE(*call, !draw_id || (draw && read), False, GLX_OWN + GLXBadDrawable, draw ? read_id : draw_id,
                "there is no such window, GLX pixmap or pbuffer");
    GLX_REQUIRE(*call, claim_context(&context->context), False, BadAccess, 0, "another thread has the context current");

    bind_context(&context->context, (Surface *)draw, (Surface *)read);
    context->display = call->connection->display;
    context->draw_id = draw_id;
    context->read_id = read_id;
    return True;
}

Bool glXMakeCurrent(Display *dpy, GLXDrawable drawable, GLXContext ctx)
{
    GLX_CALL(call, ctx ? dpy : NULL, X_GLXMakeCurrent);
    return make_current(&call, drawable, drawable, ctx);
}

Bool glXMakeContextCurrent(Display *dpy, GLXDrawable draw, GLXDrawable read, GLXContext ctx)
{
    GLX_CALL(call, ctx ? dpy : NULL, X_GLXMakeContextCurrent);
    return make_current(&call, draw, read, ctx);
}

GLXContext glXGetCurrentContext(void)
{
    return (GLXContext)current();
}

Display *glXGetCurrentDisplay(void)
{
    return current() ? current()->display : NULL;
}

GLXDrawable glXGetCurrentDrawable(void)
{
    return current() ? current()->draw_id : None;
}

GLXDrawable glXGetCurrentReadDrawable(void)
{
    return current() ? current()->read_id : None;
}

void glXWaitGL(void)
{
    if (current())
        finish_current_context();
}

void glXWaitX(void)
{
    if (current())
        x11_target_wait_for_x(current()->context.draw);
}

void glXSwapBuffers(Display *dpy, GLXDrawable drawable)
{
    GLX_CALL(call, dpy, X_GLXSwapBuffers);
    GlxContext *context = current();
    bool is_current = drawable && context && context->draw_id == drawable && context->display == dpy;
    SCOPED GlxDrawable *found =
        is_current ? handle_retain(context->context.draw) : find_drawable(&call, drawable, NULL);
    GLX_REQUIRE(call, found, , GLX_OWN + GLXBadDrawable, drawable, "there is no such window, GLX pixmap or pbuffer");
    surface_swap(&found->surface);
}

/* Core X has no vertical blank to wait for, so the interval is only remembered. */

void glXSwapIntervalEXT(Display *dpy, GLXDrawable drawable, int interval)
{
    GLX_CALL(call, dpy, X_GLXVendorPrivate);
    GLX_REQUIRE(call, interval >= 0, , BadValue, interval, "the interval is negative");
    SCOPED GlxDrawable *found = find_drawable(&call, drawable, NULL);
    GLX_REQUIRE(call, found, , GLX_OWN + GLXBadWindow, drawable, "there is no such window");
    found->surface.swap_interval = interval;
}

int glXSwapIntervalMESA(unsigned int interval)
{
    if ((int)interval < 0)
        return GLX_BAD_VALUE;
    if (!current() || !current()->context.draw)
        return GLX_BAD_CONTEXT;
    current()->context.draw->swap_interval = (int)interval;
    return Success;
}

int glXSwapIntervalSGI(int interval)
{
    return interval > 0 ? glXSwapIntervalMESA((unsigned)interval) : GLX_BAD_VALUE;
}

int glXGetSwapIntervalMESA(void)
{
    return current() && current()->context.draw ? current()->context.draw->swap_interval : 0;
}
