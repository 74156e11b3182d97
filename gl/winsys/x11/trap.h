/* Catching the X errors of our own requests, without touching the program's error handler. Other threads' requests may
 * come between ours, so an error must also be of a kind of request that we make, about a resource of ours. */
#pragma once

#include "gl/winsys/x11/connection.h"

typedef struct {
    _XAsyncHandler handler;
    X11Connection *connection;
    unsigned long first, count; /* the requests' serial numbers */
    Drawable drawable;
    const XShmSegmentInfo *segment;
    bool caught;
} ErrorTrap;

/* For measuring a drawable and copying its pixels. `segment` may be NULL, or else lasts as long as the trap. */
void trap_begin(ErrorTrap *trap, X11Connection *connection, Drawable drawable, const XShmSegmentInfo *segment);
/* Leaves later requests out. */
void trap_close(ErrorTrap *trap);
/* Comes after a round trip. Returns whether all went well. */
bool trap_end(ErrorTrap *trap);
/* Makes that round trip first. */
bool trap_sync_and_end(ErrorTrap *trap);
