/* The kinds of context. Tables of commands, state, enums, formats and extensions hold masks of them. */
#pragma once

#include <stdbool.h>

typedef enum {
    API_COMPAT = 1, /* OpenGL's compatibility profile */
    API_CORE = 2,
    API_ES = 4, /* OpenGL ES 2 and 3 */
    API_ES1 = 8,
    API_DESKTOP = API_COMPAT | API_CORE,
    API_EMBEDDED = API_ES | API_ES1,
    API_FIXED = API_COMPAT | API_ES1,  /* those with fixed function */
    API_MODERN = API_DESKTOP | API_ES, /* those with shaders */
    API_ALL = API_MODERN | API_ES1,
} Api;

/* The versions that contexts have, as 10 * major + minor. */
enum { DESKTOP_VERSION = 45, ES_VERSION = 31, ES1_VERSION = 11 };

typedef struct {
    Api api; /* one bit */
    bool is_debug, is_forward_compatible;
    bool skips_release_flush; /* its GL_CONTEXT_RELEASE_BEHAVIOR is GL_NONE */
    /* Only queries see these: bad input is always caught, no access ever leaves its object, and nothing resets us. */
    bool has_no_errors, is_robust, notifies_of_reset;
} ContextOptions;

/* The APIs whose version or extensions have an enum of this value. */
Api apis_of_enum(unsigned value);
