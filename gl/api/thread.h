/* What a public function needs to find its command. Every library that exports those functions shares it. */
#pragma once

#include "gl/values.h"

/* In place of a function's number: one that we lack, and the glBegin of vertices that are drawn later. */
enum { FUNCTION_UNKNOWN = -1, FUNCTION_BEGIN = -2 };

typedef struct {
    const Dispatch *dispatch; /* never NULL */
    GlContext *gl;            /* NULL if the thread has no context */
    int function;             /* the number of the latest public function, for messages */
} GlThread;

extern _Thread_local GlThread tessera_thread __attribute__((visibility("default"), tls_model("initial-exec")));
