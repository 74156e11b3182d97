/* glvnd's own libGL reaches libGLX through these two symbols, so a libGLX must have them. */
#include "gl/winsys/glx/api.h"
#include "gl/winsys/procedures.h"

#define EXPORT __attribute__((visibility("default")))

/* GLX 1.4, in the order of the names. */
EXPORT const Procedure __GLXGL_CORE_FUNCTIONS[] = {
    (Procedure)glXChooseFBConfig,
    (Procedure)glXChooseVisual,
    (Procedure)glXCopyContext,
    (Procedure)glXCreateContext,
    (Procedure)glXCreateGLXPixmap,
    (Procedure)glXCreateNewContext,
    (Procedure)glXCreatePbuffer,
    (Procedure)glXCreatePixmap,
    (Procedure)glXCreateWindow,
    (Procedure)glXDestroyContext,
    (Procedure)glXDestroyGLXPixmap,
    (Procedure)glXDestroyPbuffer,
    (Procedure)glXDestroyPixmap,
    (Procedure)glXDestroyWindow,
    (Procedure)glXGetClientString,
    (Procedure)glXGetConfig,
    (Procedure)glXGetCurrentContext,
    (Procedure)glXGetCurrentDrawable,
    (Procedure)glXGetCurrentReadDrawable,
    (Procedure)glXGetFBConfigAttrib,
    (Procedure)glXGetFBConfigs,
    (Procedure)glXGetProcAddress,
    (Procedure)glXGetProcAddressARB,
    (Procedure)glXGetSelectedEvent,
    (Procedure)glXGetVisualFromFBConfig,
    (Procedure)glXIsDirect,
    (Procedure)glXMakeContextCurrent,
    (Procedure)glXMakeCurrent,
    (Procedure)glXQueryContext,
    (Procedure)glXQueryDrawable,
    (Procedure)glXQueryExtension,
    (Procedure)glXQueryExtensionsString,
    (Procedure)glXQueryServerString,
    (Procedure)glXQueryVersion,
    (Procedure)glXSelectEvent,
    (Procedure)glXSwapBuffers,
    (Procedure)glXUseXFont,
    (Procedure)glXWaitGL,
    (Procedure)glXWaitX,
};

EXPORT Procedure __glXGLLoadGLXFunction(const char *name, Procedure *cache, void *mutex);

Procedure __glXGLLoadGLXFunction(const char *name, Procedure *cache, void *mutex)
{
    (void)cache;
    (void)mutex;
    return glXGetProcAddress((const GLubyte *)name);
}
