/* GL errors. Each has a message, which goes to KHR_debug and, under TESSERA_DEBUG=errors, to standard error.
 * The message gives only the cause: the name of the public function is put before it. */
#pragma once

#include "gl/values.h"

__attribute__((cold, format(printf, 3, 4))) void raise_error(GlContext *gl, GLenum error, const char *cause, ...);
__attribute__((cold)) void raise_out_of_memory(GlContext *gl);
/* For a command that only other APIs have. */
__attribute__((cold)) void raise_not_in_api(GlContext *gl);

/* False, with the error raised, if the caller has given too little room for a result of that size. */
bool check_result_room(GlContext *gl, size_t bytes);

/* Runs a query that was told the size of the caller's memory. */
#define WITH_ROOM(gl, bytes, query)                    \
    do {                                               \
        (gl)->result_room = (size_t)max_int(bytes, 0); \
        query;                                         \
        (gl)->result_room = SIZE_MAX;                  \
    } while (0)

/* Unless `condition` holds, raises the error that follows and returns `result`. */
#define REQUIRE_OR(gl, condition, result, ...)   \
    do {                                         \
        if (__builtin_expect(!(condition), 0)) { \
            raise_error(gl, __VA_ARGS__);        \
            return result;                       \
        }                                        \
    } while (0)

#define REQUIRE(gl, condition, ...) REQUIRE_OR(gl, condition, , __VA_ARGS__)
#define REQUIRE_MEMORY_OR(gl, condition, result) REQUIRE_OR(gl, condition, result, GL_OUT_OF_MEMORY, "out of memory")
#define REQUIRE_MEMORY(gl, condition) REQUIRE_MEMORY_OR(gl, condition, )
