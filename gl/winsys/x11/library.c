#include "gl/winsys/x11/library.h"

#include <dlfcn.h>
#include <pthread.h>

Xlib xlib;
static bool is_loaded;

static void *find_symbol(void *library, const char *name, bool *has_all)
{
    void *address = library ? dlsym(library, name) : NULL;
    if (!address)
        *has_all = false;
    return address;
}

#define LOAD_AS(member, name) xlib.member = (__typeof__(xlib.member))find_symbol(library, name, &has_all);
#define LOAD(name) LOAD_AS(name, #name)

static void load(void)
{
    bool has_all = true;
    void *library = dlopen("libX11.so.6", RTLD_LAZY);
    XLIB_FUNCTIONS(LOAD)
    LOAD(XESetBeforeFlush)
    LOAD(XESetCloseDisplay)
    LOAD(XESetErrorString)
    LOAD_AS(raise_error, "_XError")
    LOAD_AS(global_lock, "_Xglobal_lock")
    is_loaded = has_all;

    library = dlopen("libXext.so.6", RTLD_LAZY);
    XSHM_FUNCTIONS(LOAD)
    xlib.has_shm = has_all;
}

bool xlib_load(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load);
    return is_loaded;
}
