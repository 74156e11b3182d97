/* glvnd's gl* functions jump through a table that a thread-local variable of its libGLdispatch points to. We have that
 * library build a table of our functions, as its libEGL and libGLX do. Then we set the variable ourselves, and leave
 * no context current in glvnd, which would keep its own window systems from making one so. */
#include "gl/winsys/glvnd.h"

#include "gl/winsys/handle.h"
#include "gl/winsys/procedures.h"

#include <dlfcn.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>

/* Wheels bring copies under names of their own, so a process may have several. */
enum { MAX_DISPATCHERS = 8, DISPATCH_ABI_VERSION = 1 };

/* libGLdispatch's record of a thread's current context. */
typedef struct {
    int window_system;
    void (*thread_destroyed)(void *state);
    void *own;
} ThreadState;

typedef struct {
    Handle handle; /* named by its library's handle */
    ThreadState *(*thread_state)(void);
    _Atomic(void *) table;
} Dispatcher;

static void *look_up(const char *name, void *unused)
{
    (void)unused;
    return (void *)find_procedure(name);
}

/* glvnd must have no context current in this thread. NULL if it refuses. */
static void *build_table(void *library)
{
    int (*new_vendor)(void) = (int (*)(void))dlsym(library, "__glDispatchNewVendorID");
    void *(*create)(void *, void *) = (void *(*)(void *, void *))dlsym(library, "__glDispatchCreateTable");
    unsigned char (*make_current)(ThreadState *, void *, int, const void *) =
        (unsigned char (*)(ThreadState *, void *, int, const void *))dlsym(library, "__glDispatchMakeCurrent");
    void (*lose_current)(void) = (void (*)(void))dlsym(library, "__glDispatchLoseCurrent");
    void **current_table = dlsym(library, "_glapi_tls_Current");
    if (!new_vendor || !create || !make_current || !lose_current || !current_table)
        return NULL;
    void *dispatch = create((void *)look_up, NULL);
    ThreadState state = {0};
    if (!dispatch || !make_current(&state, dispatch, new_vendor(), NULL))
        return NULL;
    void *table = *current_table;
    lose_current();
    return table;
}

/* Returns a reference, or NULL. The library then stays loaded for good. */
static Dispatcher *meet_dispatcher(void *library, const char *path)
{
    int (*abi_version)(void) = (int (*)(void))dlsym(library, "__glDispatchGetABIVersion");
    void (*init)(void) = (void (*)(void))dlsym(library, "__glDispatchInit");
    ThreadState *(*thread_state)(void) = (ThreadState * (*)(void)) dlsym(library, "__glDispatchGetCurrentThreadState");
    if (!abi_version || abi_version() != DISPATCH_ABI_VERSION || !init || !thread_state)
        return NULL;
    init();
    Dispatcher *dispatcher = handle_allocate(sizeof *dispatcher);
    if (!dispatcher || !dlopen(path, RTLD_LAZY | RTLD_NOLOAD)) {
        free(dispatcher);
        return NULL;
    }
    dispatcher->thread_state = thread_state;
    handle_publish(&dispatcher->handle, HANDLE_GLVND_DISPATCHER, NULL, (uintptr_t)library);
    return handle_find(HANDLE_GLVND_DISPATCHER, NULL, (uintptr_t)library);
}

static void follow_in(const char *path)
{
    void *library = dlopen(path, RTLD_LAZY | RTLD_NOLOAD);
    if (!library)
        return;
    SCOPED Dispatcher *dispatcher = handle_find(HANDLE_GLVND_DISPATCHER, NULL, (uintptr_t)library);
    if (!dispatcher)
        dispatcher = meet_dispatcher(library, path);
    if (dispatcher && !dispatcher->thread_state()) {
        if (!dispatcher->table)
            dispatcher->table = build_table(library);
        void **current_table = dispatcher->table ? dlsym(library, "_glapi_tls_Current") : NULL;
        if (current_table)
            *current_table = dispatcher->table;
    }
    dlclose(library);
}

typedef struct {
    char *path[MAX_DISPATCHERS];
    int count;
} Paths;

static int note_dispatcher(struct dl_phdr_info *library, size_t size, void *user)
{
    (void)size;
    static const char prefix[] = "libGLdispatch";
    Paths *paths = user;
    const char *slash = strrchr(library->dlpi_name, '/');
    char *path = slash && strncmp(slash + 1, prefix, strlen(prefix)) == 0 ? strdup(library->dlpi_name) : NULL;
    if (path)
        paths->path[paths->count++] = path;
    return paths->count == MAX_DISPATCHERS;
}

/* A program may load glvnd's functions only after it has made its context current, and nobody would tell us. So where
 * we are meant to serve glvnd, as under `tessera run`, we load first the library that they will use. */
static void expect_glvnd(void)
{
    static atomic_bool was_tried;
    const char *vendor = was_tried ? NULL : getenv("__GLX_VENDOR_LIBRARY_NAME");
    if (vendor && strcmp(vendor, "tessera") == 0 && !dlopen("libGLdispatch.so.0", RTLD_LAZY))
        dlerror();
    was_tried = true;
}

void glvnd_follow_thread(void)
{
    expect_glvnd();
    Paths paths = {0};
    dl_iterate_phdr(note_dispatcher, &paths);
    for (int i = 0; i < paths.count; i++) {
        follow_in(paths.path[i]);
        free(paths.path[i]);
    }
}
