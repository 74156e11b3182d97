/* libGLX_tessera: Tessera as a GLX vendor under glvnd. */
#include "gl/winsys/glx/api.h"
#include "lib/vendor.h"

#include <glvnd/libglxabi.h>

static const __GLXapiExports *glvnd;

enum { CREATE_CONTEXT, SWAP_INTERVAL_EXT, SWAP_INTERVAL_MESA, SWAP_INTERVAL_SGI, GET_SWAP_INTERVAL, EXTENSION_COUNT };
static Extension extensions[EXTENSION_COUNT];

static Procedure fetch(__GLXvendorInfo *vendor, int extension)
{
    return vendor ? glvnd->fetchDispatchEntry(vendor, extensions[extension].index) : NULL;
}

static GLXContext create_with_attributes(Display *display, GLXFBConfig config, GLXContext share, Bool direct,
                                         const int *attributes)
{
    __GLXvendorInfo *vendor = glvnd->vendorFromFBConfig(display, config);
    PFNGLXCREATECONTEXTATTRIBSARBPROC create = (PFNGLXCREATECONTEXTATTRIBSARBPROC)fetch(vendor, CREATE_CONTEXT);
    GLXContext context = create ? create(display, config, share, direct, attributes) : NULL;
    return context && glvnd->addVendorContextMapping(display, context, vendor) == 0 ? context : NULL;
}

static void swap_interval_ext(Display *display, GLXDrawable drawable, int interval)
{
    Procedure set = fetch(glvnd->vendorFromDrawable(display, drawable), SWAP_INTERVAL_EXT);
    if (set)
        ((PFNGLXSWAPINTERVALEXTPROC)set)(display, drawable, interval);
}

static int swap_interval_mesa(unsigned interval)
{
    Procedure set = fetch(glvnd->getCurrentDynDispatch(), SWAP_INTERVAL_MESA);
    return set ? ((PFNGLXSWAPINTERVALMESAPROC)set)(interval) : GLX_BAD_CONTEXT;
}

static int swap_interval_sgi(int interval)
{
    Procedure set = fetch(glvnd->getCurrentDynDispatch(), SWAP_INTERVAL_SGI);
    return set ? ((PFNGLXSWAPINTERVALSGIPROC)set)(interval) : GLX_BAD_CONTEXT;
}

static int get_swap_interval(void)
{
    Procedure get = fetch(glvnd->getCurrentDynDispatch(), GET_SWAP_INTERVAL);
    return get ? ((PFNGLXGETSWAPINTERVALMESAPROC)get)() : 0;
}

static Extension extensions[EXTENSION_COUNT] = {
    [CREATE_CONTEXT] = {"glXCreateContextAttribsARB", (Procedure)create_with_attributes, -1},
    [SWAP_INTERVAL_EXT] = {"glXSwapIntervalEXT", (Procedure)swap_interval_ext, -1},
    [SWAP_INTERVAL_MESA] = {"glXSwapIntervalMESA", (Procedure)swap_interval_mesa, -1},
    [SWAP_INTERVAL_SGI] = {"glXSwapIntervalSGI", (Procedure)swap_interval_sgi, -1},
    [GET_SWAP_INTERVAL] = {"glXGetSwapIntervalMESA", (Procedure)get_swap_interval, -1},
};

static void *get_dispatcher(const GLubyte *name)
{
    const Extension *extension = find_extension(extensions, EXTENSION_COUNT, (const char *)name);
    return extension ? (void *)extension->dispatcher : NULL;
}

static void set_index(const GLubyte *name, int index)
{
    Extension *extension = find_extension(extensions, EXTENSION_COUNT, (const char *)name);
    if (extension)
        extension->index = index;
}

static Bool supports_screen(Display *display, int screen)
{
    (void)screen;
    return CORE(glXQueryExtension)(display, NULL, NULL);
}

EXPORT Bool __glx_Main(uint32_t version, const __GLXapiExports *exports, __GLXvendorInfo *vendor,
                       __GLXapiImports *imports)
{
    (void)vendor;
    if (GLX_VENDOR_ABI_GET_MAJOR_VERSION(version) != GLX_VENDOR_ABI_MAJOR_VERSION)
        return False;
    glvnd = exports;
    imports->isScreenSupported = supports_screen;
    imports->getProcAddress = (void *(*)(const GLubyte *))core_procedure("glXGetProcAddress");
    imports->getDispatchAddress = get_dispatcher;
    imports->setDispatchIndex = set_index;
    return True;
}
