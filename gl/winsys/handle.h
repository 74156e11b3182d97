/* The table of the objects that programs name in window-system calls, so that a stale or wrong name gets an error and
 * an object outlives its name while it is in use. Any thread may call it.
 *
 * An object starts with a Handle. The table holds one reference to it, and each find returns another. */
#pragma once

#include "core/resource.h"

typedef enum {
    HANDLE_OSMESA_CONTEXT,
    HANDLE_X11_CONNECTION,
    HANDLE_X11_COURIER,
    HANDLE_GLX_SCREEN,
    HANDLE_GLX_CONTEXT,
    HANDLE_GLX_DRAWABLE,
    HANDLE_EGL_DISPLAY,
    HANDLE_EGL_CONTEXT,
    HANDLE_EGL_SURFACE,
    HANDLE_EGL_SYNC,
    HANDLE_EGL_IMAGE,
    HANDLE_GLVND_DISPATCHER,
} HandleKind;

typedef struct Handle Handle;
struct Handle {
    Resource resource;
    HandleKind kind;
    const void *owner; /* the display that it goes with, if any */
    uintptr_t name;
    Handle *next;
};

typedef bool HandleTest(const Handle *handle, const void *argument);

/* Allocates `bytes` of zeros that start with a Handle, for an object that only needs freeing. Returns one reference, or
 * NULL if memory runs out. */
void *handle_allocate(size_t bytes);

/* Takes over the caller's reference. If the name is taken, releases the object. */
void handle_publish(Handle *handle, HandleKind kind, const void *owner, uintptr_t name);
/* Names it by its address, unless `is_same` finds an equal object: then releases it. Returns a reference to whichever
 * is in the table. */
void *handle_publish_once(Handle *handle, HandleKind kind, HandleTest *is_same);
/* Does nothing if it is not in the table. */
void handle_withdraw(Handle *handle);
void handle_withdraw_owned(const void *owner);

/* Each returns a reference, or NULL. A NULL `owner` stands for any. `test` runs under the table's lock. */
void *handle_find(HandleKind kind, const void *owner, uintptr_t name);
void *handle_search(HandleKind kind, HandleTest *test, const void *argument);

/* These take any object that starts with a Handle, or NULL. */
static inline void *handle_retain(void *object)
{
    if (object)
        resource_retain(object);
    return object;
}

static inline void handle_release(void *object)
{
    resource_release(object);
}

static inline void handle_release_variable(void *variable)
{
    handle_release(*(void **)variable);
}

/* Marks a variable whose reference is released when it goes out of scope. */
#define SCOPED __attribute__((cleanup(handle_release_variable)))
