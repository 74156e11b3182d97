/* What we know of one connection to an X server, and X errors on it: keeping our own from the program, and sending it
 * those that GLX specifies. Reference-counted. Any thread may call it, if the program lets threads use Xlib.
 *
 * Hold no lock across a call into Xlib. It may wait for a thread that has called XLockDisplay and wants that lock, and
 * when the server is lost it calls exit(), whose handlers call us again. */
#pragma once

#include "gl/winsys/handle.h"
#include "gl/winsys/x11/library.h"

#include <X11/Xlibint.h>
#include <sys/types.h>

typedef struct {
    Handle handle;
    Display *display;
    atomic_bool is_closed; /* then `display` is gone */
    atomic_bool has_shm;
    int shm_opcode, extension;                        /* the second is our number among Xlib's extensions */
    int glx_opcode, first_glx_event, first_glx_error; /* the server's, or made up if it has no GLX */
    pid_t opener;                                     /* if the connection is our own, and otherwise 0 */
    bool needs_turns;
} X11Connection;

/* Returns a reference, or NULL if `display` is NULL, Xlib is missing or memory runs out. The handles that it owns are
 * withdrawn when the program closes the display. */
X11Connection *x11_connection(Display *display);
/* A connection of our own to the named server, which closes with its last reference. NULL if there is none
 * to be had. */
X11Connection *x11_connection_open(const char *name);
/* False once it is closed, or its server is known to be gone. */
bool x11_is_usable(X11Connection *connection);
/* Whether a pointer, which may be to anything or nothing, is to an open Display. */
bool x11_is_display(const void *pointer);

/* Before 1.8, Xlib has locks only if the program asked for them at its start, and to ask later crashes programs that
 * have a resource database. On a connection of our own that has none, this stands in for them, to the end of the block.
 * It is the exception to the rule above: no other code can lock that connection, and turns nest. */
#define X11_TURN(connection) __attribute__((cleanup(x11_end_turn), unused)) bool has_turn = x11_begin_turn(connection)
bool x11_begin_turn(const X11Connection *connection);
void x11_end_turn(const bool *has_turn);

/* Calls the program's X error handler, as though the server had refused GLX request number `request`. */
void x11_send_error(X11Connection *connection, int code, int request, XID resource);
