/* GLX 1.4, all on the client's side: the server sees only core X requests and MIT-SHM. This header is what its files
 * share. Any thread may call it. Objects belong to their X connection, and go when it closes. */
#pragma once

#include "gl/winsys/attributes.h"
#include "gl/winsys/context.h"
#include "gl/winsys/x11/connection.h"

#define GLX_GLXEXT_PROTOTYPES
#include <GL/glx.h>
#include <GL/glxproto.h>

/* Added to one of GLX's own error codes, to tell it from the core's. */
enum { GLX_OWN = 0x100 };

/* One call of an entry point. */
typedef struct {
    X11Connection *connection; /* first, for SCOPED; NULL if the display is no use */
    const char *name;
    int request;
} GlxCall;

#define GLX_CALL(call, display, request) SCOPED GlxCall call = {x11_connection(display), __func__, request}

/* Sends the program an X error. */
void glx_fail(const GlxCall *call, int error, XID resource, const char *cause);

/* Unless `condition` holds, sends the error that follows and returns `result`. */
#define GLX_REQUIRE(call, condition, result, ...) \
    do {                                          \
        if (!(condition)) {                       \
            glx_fail(&(call), __VA_ARGS__);       \
            return result;                        \
        }                                         \
    } while (0)

typedef struct {
    Context context;
    Display *display; /* while it is current */
    GLXDrawable draw_id, read_id;
} GlxContext;

typedef struct {
    Surface surface;  /* its handle's name is its XID; a GLXWindow has that of its X window */
    bool is_implicit; /* made for an X window that the program used as it was */
    bool is_largest;
    unsigned long event_mask;
    X11Connection *id_source; /* if we made the XID */
    atomic_uintptr_t last_sweep;
} GlxDrawable;

/* Each of these returns a reference, or NULL. */
GlxContext *glx_find_context(GLXContext context);
/* An X window becomes a drawable here. It gets the buffers of `config` or, if that is NULL, those of its visual. */
GlxDrawable *glx_find_drawable(X11Connection *connection, GLXDrawable id, const Config *config);

/* Nobody tells us when an X window is destroyed, so now and then we look. `sweep` differs from the last call's. */
void glx_sweep_windows(X11Connection *connection, uintptr_t sweep);
