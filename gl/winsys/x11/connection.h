/* What we know of one connection to an X server, and X errors on it: keeping our own from the program, and sending it
 * those that GLX specifies. Reference-counted. Any thread may call it, if the program lets threads use Xlib. */
#pragma once

#include "gl/winsys/handle.h"
#include "gl/winsys/x11/library.h"

#include <X11/Xlibint.h>

typedef struct {
    Handle handle;
    Display *display;
    atomic_bool is_closed; /* then `display` is gone */
    atomic_bool has_shm;
    int glx_opcode, first_glx_event, first_glx_error; /* the server's, or made up if it has no GLX */
} X11Connection;

/* Returns a reference, or NULL if `display` is NULL, Xlib is missing or memory runs out. The handles that it owns are
 * withdrawn when the program closes the display. */
X11Connection *x11_connection(Display *display);

/* Calls the program's X error handler, as though the server had refused GLX request number `request`. */
void x11_send_error(X11Connection *connection, int code, int request, XID resource);

/* Catches the errors of a run of requests, and leaves the program's error handler alone. */
typedef struct {
    _XAsyncHandler handler;
    X11Connection *connection;
    unsigned long first, count; /* the requests' serial numbers */
    bool caught;
} ErrorTrap;

void trap_begin(ErrorTrap *trap, X11Connection *connection);
/* Leaves later requests out. */
void trap_close(ErrorTrap *trap);
/* Comes after a round trip. Returns whether all went well. */
bool trap_end(ErrorTrap *trap);
/* Makes that round trip first. */
bool trap_sync_and_end(ErrorTrap *trap);
