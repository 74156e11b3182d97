/* Xlib and its MIT-SHM client, loaded on first use so that a headless process needs neither. Any thread may call it. */
#pragma once

#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <X11/extensions/XShm.h>
#include <stdbool.h>

#define XLIB_FUNCTIONS(F)   \
    F(XAddExtension)        \
    F(XCheckTypedEvent)     \
    F(XCloseDisplay)        \
    F(XCreateGC)            \
    F(XCreatePixmap)        \
    F(XDrawString16)        \
    F(XFillRectangle)       \
    F(XFlush)               \
    F(XFree)                \
    F(XFreeFontInfo)        \
    F(XFreeGC)              \
    F(XFreePixmap)          \
    F(XGetGeometry)         \
    F(XGetImage)            \
    F(XGetVisualInfo)       \
    F(XGetWindowAttributes) \
    F(XInitImage)           \
    F(XListPixmapFormats)   \
    F(XNextRequest)         \
    F(XOpenDisplay)         \
    F(XPutImage)            \
    F(XQueryExtension)      \
    F(XQueryFont)           \
    F(XSetForeground)       \
    F(XSync)

#define XSHM_FUNCTIONS(F) F(XShmAttach) F(XShmDetach) F(XShmGetEventBase) F(XShmPutImage) F(XShmQueryExtension)

typedef struct {
/* NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a member's name. */
#define DECLARE(name) __typeof__(name) *name;
    XLIB_FUNCTIONS(DECLARE)
    XSHM_FUNCTIONS(DECLARE)
#undef DECLARE
    /* These five are for extension libraries, which is what we are. */
    void *(*XESetCloseDisplay)(Display *display, int extension, int (*closing)(Display *, XExtCodes *));
    void *(*XESetErrorString)(Display *display, int extension, char *(*name)(Display *, int, XExtCodes *, char *, int));
    void *(*XESetBeforeFlush)(Display *display, int extension,
                              void (*hook)(Display *, XExtCodes *, const char *, long));
    int (*raise_error)(Display *display, void *error);
    void **global_lock; /* NULL there until Xlib is made safe for threads */
    bool has_shm;
} Xlib;

extern Xlib xlib;

/* Fills `xlib` in, once. False if Xlib is not installed. */
bool xlib_load(void);
