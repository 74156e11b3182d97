#include "gl/winsys/x11/connection.h"

#include <limits.h>
#include <stdio.h>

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

static void publish_connection(Display *display)
{
    X11Connection *connection = handle_allocate(sizeof *connection);
    if (!connection)
        return;
    connection->display = display;
    if (!xlib.XQueryExtension(display, "GLX", &connection->glx_opcode, &connection->first_glx_event,
                              &connection->first_glx_error)) {
        connection->glx_opcode = SPARE_OPCODE;
        connection->first_glx_event = SPARE_FIRST_EVENT;
        connection->first_glx_error = SPARE_FIRST_ERROR;
    }
    /* Extensions close in reverse order, so MIT-SHM must come before us to be there when we close. */
    connection->has_shm = xlib.has_shm && xlib.XShmQueryExtension(display);
    XExtCodes *codes = xlib.XAddExtension(display);
    if (!codes) {
        handle_release(connection);
        return;
    }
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

void x11_send_error(X11Connection *connection, int code, int request, XID resource)
{
    Display *display = connection->display;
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

static Bool catch_error(Display *display, xReply *reply, char *data, int length, XPointer user)
{
    (void)data;
    (void)length;
    ErrorTrap *trap = (ErrorTrap *)user;
    if (reply->generic.type != X_Error || reply->error.majorCode == trap->connection->glx_opcode ||
        display->last_request_read - trap->first >= trap->count)
        return False;
    trap->caught = true;
    return True;
}

void trap_begin(ErrorTrap *trap, X11Connection *connection)
{
    Display *display = connection->display;
    *trap = (ErrorTrap){.connection = connection, .first = xlib.XNextRequest(display), .count = LONG_MAX};
    LockDisplay(display);
    trap->handler = (_XAsyncHandler){.next = display->async_handlers, .handler = catch_error, .data = (XPointer)trap};
    display->async_handlers = &trap->handler;
    UnlockDisplay(display);
}

void trap_close(ErrorTrap *trap)
{
    Display *display = trap->connection->display;
    unsigned long next = xlib.XNextRequest(display);
    LockDisplay(display);
    trap->count = next - trap->first;
    UnlockDisplay(display);
}

bool trap_end(ErrorTrap *trap)
{
    Display *display = trap->connection->display;
    LockDisplay(display);
    _XAsyncHandler **link = &display->async_handlers;
    while (*link != &trap->handler)
        link = &(*link)->next;
    *link = trap->handler.next;
    UnlockDisplay(display);
    return !trap->caught;
}

bool trap_sync_and_end(ErrorTrap *trap)
{
    xlib.XSync(trap->connection->display, False);
    return trap_end(trap);
}
