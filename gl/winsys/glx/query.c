/* What GLX says about itself, and its errors. */
#include "gl/winsys/glx/api.h"
#include "gl/winsys/procedures.h"
#include "gl/winsys/report.h"

static const char extensions[] =
    "GLX_ARB_context_flush_control GLX_ARB_create_context GLX_ARB_create_context_no_error "
    "GLX_ARB_create_context_profile "
    "GLX_ARB_create_context_robustness GLX_ARB_framebuffer_sRGB GLX_ARB_get_proc_address GLX_ARB_multisample "
    "GLX_EXT_create_context_es2_profile GLX_EXT_create_context_es_profile GLX_EXT_framebuffer_sRGB "
    "GLX_EXT_swap_control GLX_EXT_visual_info GLX_EXT_visual_rating GLX_MESA_swap_control GLX_OML_swap_method "
    "GLX_SGI_swap_control ";

void glx_fail(const GlxCall *call, int error, XID resource, const char *cause)
{
    if (cause)
        report_refusal(call->name, "%s", cause);
    if (!call->connection)
        return;
    int code = error >= GLX_OWN ? call->connection->first_glx_error + error - GLX_OWN : error;
    x11_send_error(call->connection, code, call->request, resource);
}

Bool glXQueryExtension(Display *dpy, int *errorb, int *event)
{
    SCOPED X11Connection *connection = x11_connection(dpy);
    if (connection && errorb)
        *errorb = connection->first_glx_error;
    if (connection && event)
        *event = connection->first_glx_event;
    return connection != NULL;
}

Bool glXQueryVersion(Display *dpy, int *maj, int *min)
{
    if (maj)
        *maj = 1;
    if (min)
        *min = 4;
    return glXQueryExtension(dpy, NULL, NULL);
}

const char *glXGetClientString(Display *dpy, int name)
{
    (void)dpy;
    return name == GLX_VENDOR ? "Tessera" : name == GLX_VERSION ? "1.4" : name == GLX_EXTENSIONS ? extensions : NULL;
}

const char *glXQueryServerString(Display *dpy, int screen, int name)
{
    (void)screen;
    return glXGetClientString(dpy, name);
}

const char *glXQueryExtensionsString(Display *dpy, int screen)
{
    return glXQueryServerString(dpy, screen, GLX_EXTENSIONS);
}

__GLXextFuncPtr glXGetProcAddress(const GLubyte *procname)
{
    return find_procedure((const char *)procname);
}

__GLXextFuncPtr glXGetProcAddressARB(const GLubyte *procName)
{
    return find_procedure((const char *)procName);
}
