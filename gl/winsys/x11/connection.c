#include "gl/winsys/x11/connection.h"

#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <stdio.h>
#include <sys/syscall.h>
#include <unistd.h>

/* Servers hand these numbers out from the bottom, so the top ones are free. */
enum { SPARE_OPCODE = 255, SPARE_FIRST_EVENT = 110, SPARE_FIRST_ERROR = 240 };

static int forget_connection(Display *display, XExtCodes *codes)
{
    (void)codes;
    SCOPED X11Connection *connection = handle_find(HANDLE_X11_CONNECTION, NULL, (uintptr_t)display);
    if (!connection)
        return 0;
    handle_withdraw_owned(connection);
    /* Surfaces that live on may have traps set, which they can no longer take down. */
    xlib.XSync(display, False);
    connection->is_closed = true;
    handle_withdraw(&connection->handle);
    return 0;
}

static char *name_glx_error(Display *display, int code, XExtCodes *codes, char *text, int size)
{
    (void)codes;
    static const char names[][16] = {"Context",       "ContextState",    "Drawable",     "Pixmap",         "ContextTag",
                                     "CurrentWindow", "RenderRequest",   "LargeRequest", "PrivateRequest", "FBConfig",
                                     "Pbuffer",       "CurrentDrawable", "Window",       "ProfileARB"};
    SCOPED X11Connection *connection = handle_find(HANDLE_X11_CONNECTION, NULL, (uintptr_t)display);
    int index = connection ? code - connection->first_glx_error : -1;
    if (index < 0 || index >= COUNT_OF(names))
        return NULL;
    (void)snprintf(text, (size_t)size, "GLXBad%s", names[index]);
    return text;
}

/* Returns one reference, or NULL if memory runs out. */
static X11Connection *describe_connection(Display *display)
{
    X11Connection *connection = handle_allocate(sizeof *connection);
    if (!connection)
        return NULL;
    connection->display = display;
    int unused;
    connection->has_shm = xlib.has_shm && xlib.XShmQueryExtension(display) &&
                          xlib.XQueryExtension(display, "MIT-SHM", &connection->shm_opcode, &unused, &unused);
    return connection;
}

static void publish_connection(Display *display)
{
    /* Extensions close in reverse order, so MIT-SHM must come before us to be there when we close. */
    X11Connection *connection = describe_connection(display);
    if (!connection)
        return;
    if (!xlib.XQueryExtension(display, "GLX", &connection->glx_opcode, &connection->first_glx_event,
                              &connection->first_glx_error)) {
        connection->glx_opcode = SPARE_OPCODE;
        connection->first_glx_event = SPARE_FIRST_EVENT;
        connection->first_glx_error = SPARE_FIRST_ERROR;
    }
    XExtCodes *codes = xlib.XAddExtension(display);
    if (!codes) {
        handle_release(connection);
        return;
    }
    connection->extension = codes->extension;
    xlib.XESetCloseDisplay(display, codes->extension, forget_connection);
    xlib.XESetErrorString(display, codes->extension, name_glx_error);
    handle_publish(&connection->handle, HANDLE_X11_CONNECTION, NULL, (uintptr_t)display);
}

X11Connection *x11_connection(Display *display)
{
    X11Connection *connection = handle_find(HANDLE_X11_CONNECTION, NULL, (uintptr_t)display);
    if (connection || !display || !xlib_load())
        return connection;
    publish_connection(display);
    return handle_find(HANDLE_X11_CONNECTION, NULL, (uintptr_t)display);
}

static pthread_mutex_t turns = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;

bool x11_begin_turn(const X11Connection *connection)
{
    return connection && connection->needs_turns && pthread_mutex_lock(&turns) == 0;
}

void x11_end_turn(const bool *has_turn)
{
    if (*has_turn)
        pthread_mutex_unlock(&turns);
}

bool x11_is_usable(X11Connection *connection)
{
    if (connection->is_closed)
        return false;
    Display *display = connection->display;
    /* Xlib ends the process when it finds its server gone. Told beforehand, it keeps quiet. */
    struct pollfd socket = {.fd = ConnectionNumber(display), .events = POLLRDHUP};
    bool has_hung_up = connection->opener && poll(&socket, 1, 0) > 0;
    LockDisplay(display);
    if (has_hung_up)
        display->flags |= XlibDisplayIOError;
    bool is_usable = !(display->flags & XlibDisplayIOError);
    UnlockDisplay(display);
    return is_usable;
}

static void close_own_connection(Resource *resource)
{
    X11Connection *connection = (X11Connection *)resource;
    X11_TURN(connection);
    /* A child that closed it would shut its parent's socket down. */
    if (connection->opener == getpid()) {
        x11_is_usable(connection);
        xlib.XCloseDisplay(connection->display);
    }
    free(connection);
}

X11Connection *x11_connection_open(const char *name)
{
    if (!name || !*name || !xlib_load())
        return NULL;
    X11_TURN(&(X11Connection){.needs_turns = !*xlib.global_lock});
    Display *display = xlib.XOpenDisplay(name);
    X11Connection *connection = display ? describe_connection(display) : NULL;
    if (connection) {
        connection->handle.resource.destroy = close_own_connection;
        connection->opener = getpid();
        connection->needs_turns = !display->lock_fns;
    } else if (display) {
        xlib.XCloseDisplay(display);
    }
    return connection;
}

/* The kernel copies the bytes, so a bad address gives false and no signal. */
static bool read_safely(void *to, const void *from, size_t bytes)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC | O_NONBLOCK) != 0)
        return false;
    bool is_read = syscall(SYS_write, ends[1], from, bytes) == (long)bytes && read(ends[0], to, bytes) == (long)bytes;
    close(ends[0]);
    close(ends[1]);
    return is_read;
}

bool x11_is_display(const void *pointer)
{
    Display display;
    Screen screen;
    return read_safely(&display, pointer, offsetof(Display, screens) + sizeof(Screen *)) &&
           display.proto_major_version == X_PROTOCOL && read_safely(&screen, display.screens, sizeof screen) &&
           screen.display == pointer;
}

void x11_send_error(X11Connection *connection, int code, int request, XID resource)
{
    Display *display = connection->display;
    /* Toolkits trap errors by serial number, so this call must have made a request, and earlier errors come first. */
    xlib.XSync(display, False);
    LockDisplay(display);
    xError error = {.type = X_Error,
                    .errorCode = (BYTE)code,
                    .sequenceNumber = (CARD16)display->last_request_read,
                    .resourceID = (CARD32)resource,
                    .minorCode = (CARD16)request,
                    .majorCode = (CARD8)connection->glx_opcode};
    xlib.raise_error(display, &error);
    UnlockDisplay(display);
}
