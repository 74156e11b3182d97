/* EGL 1.5, with or without an X server. This header is what its files share. Any thread may call it.
 * A display lasts for the life of the process; its objects lose their names when it is terminated. */
#pragma once

#include "gl/winsys/attributes.h"
#include "gl/winsys/context.h"
#include "gl/winsys/x11/connection.h"

#define EGL_EGLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <pthread.h>

/* X11 if there is a server, and otherwise none. */
enum { PLATFORM_DEFAULT = 0 };

enum { MAX_EGL_CONFIGS = 24 };

typedef struct {
    bool has_windows;
    int count;
    Config config[MAX_EGL_CONFIGS]; /* in the order that eglChooseConfig must return them */
} EglConfigs;

typedef struct {
    Handle handle;
    EGLenum platform;
    void *native;
    int screen; /* as asked for; -1 for the default */

    pthread_mutex_t mutex; /* for changing what follows, and for reading the connection */
    atomic_bool is_initialized;
    X11Connection *connection; /* NULL if it is headless */
    EglConfigs configs;
} EglDisplay;

typedef struct {
    Surface surface;
    EGLint is_largest, render_buffer, multisample_resolve;
    EGLint texture_format, texture_target, has_mipmaps, mipmap_level;
    bool is_bound_to_texture;
    uintptr_t native; /* its window or pixmap */
} EglSurface;

/* Sets the thread's error. A NULL `cause` is not reported. */
void egl_set_error(const char *call, EGLint error, const char *cause);

/* Unless `condition` holds, sets the error and returns zero, which is EGL_FALSE and every kind of null handle. */
#define EGL_REQUIRE_IN(call, condition, error, cause) \
    do {                                              \
        if (!(condition)) {                           \
            egl_set_error(call, error, cause);        \
            return 0;                                 \
        }                                             \
    } while (0)
#define EGL_REQUIRE(condition, error, cause) EGL_REQUIRE_IN(__func__, condition, error, cause)

/* Each of these starts a call: it sets the error to EGL_SUCCESS, or else returns NULL. The display must be
 * initialized. A display or config needs no reference; the others return one. */
EglDisplay *egl_find_display(const char *call, EGLDisplay display);
const Config *egl_find_config(const char *call, EGLDisplay display, EGLConfig config);
EglSurface *egl_find_surface(const char *call, EGLDisplay display, EGLSurface surface);
Context *egl_find_context(const char *call, EGLDisplay display, EGLContext context);
/* The same, for a display in any state. */
EglDisplay *egl_find_any_display(const char *call, EGLDisplay display);

/* Whether the thread has called eglBindAPI. */
bool egl_api_was_bound(void);
/* Whether the thread's last eglChooseConfig named OpenGL ES 1, and no other API. */
bool egl_chose_es1_config(void);
EGLDeviceEXT egl_device(void);
/* Returns a reference, or NULL if the display is headless. */
X11Connection *egl_connection(EglDisplay *display);
/* `connection` may be NULL, and `screen` -1 for the default. */
void egl_list_configs(EglConfigs *list, X11Connection *connection, int screen);

/* EGL has attribute lists of two widths. One pointer is set, or neither for an empty list. */
typedef struct {
    const EGLint *narrow;
    const EGLAttrib *wide;
} AttributeList;

/* Reads the whole list into slots. False if one is missing, and then it sets EGL_BAD_ATTRIBUTE. */
bool egl_read_attributes(const char *call, AttributeList list, const AttributeSlot *slots, int count);
