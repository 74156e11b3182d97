/* What a program asks of a new context, in no window system's terms, and the context that it gets for that. Nothing
 * here has state. */
#pragma once

#include "gl/api.h"

typedef struct {
    int major, minor;
    ContextOptions options; /* API_ES stands for any version of it, until the request is settled */
} ContextRequest;

#define DEFAULT_CONTEXT_REQUEST ((ContextRequest){.major = 1, .options.api = API_COMPAT})

/* Whether the version asked for, as one of desktop OpenGL, has profiles. */
bool request_has_profiles(const ContextRequest *request);

typedef enum {
    REQUEST_GRANTED,
    REQUEST_INVALID,     /* no OpenGL has such a context */
    REQUEST_UNSUPPORTED, /* some other does */
} RequestVerdict;

/* Changes the request into the one that serves it: the highest version, of the profile that can stand in for the one
 * asked for. `shared` is that of the context to share with, or NULL. A refusal is reported as that of `call`. */
RequestVerdict request_settle(const char *call, ContextRequest *request, const ContextRequest *shared);
