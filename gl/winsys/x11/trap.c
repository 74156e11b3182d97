#include "gl/winsys/x11/trap.h"

#include <limits.h>

static bool is_ours(const ErrorTrap *trap, const xError *error)
{
    int request = error->majorCode, code = error->errorCode;
    bool is_shm = trap->segment && request == trap->connection->shm_opcode;
    if (!is_shm && request != X_GetGeometry && request != X_GetWindowAttributes && request != X_PutImage &&
        request != X_GetImage)
        return false;
    if (code == BadWindow || code == BadDrawable)
        return error->resourceID == trap->drawable;
    if (code >= FirstExtensionError)
        return is_shm && error->resourceID == trap->segment->shmseg;
    return code != BadGC; /* the rest name no resource */
}

static Bool catch_error(Display *display, xReply *reply, char *data, int length, XPointer user)
{
    (void)data;
    (void)length;
    ErrorTrap *trap = (ErrorTrap *)user;
    if (reply->generic.type != X_Error || display->last_request_read - trap->first >= trap->count ||
        !is_ours(trap, &reply->error))
        return False;
    trap->caught = true;
    return True;
}

void trap_begin(ErrorTrap *trap, X11Connection *connection, Drawable drawable, const XShmSegmentInfo *segment)
{
    Display *display = connection->display;
    *trap = (ErrorTrap){.connection = connection,
                        .first = xlib.XNextRequest(display),
                        .count = LONG_MAX,
                        .drawable = drawable,
                        .segment = segment};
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
    if (trap->connection->is_closed)
        return !trap->caught;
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
