/* The plain state of drawing: how vertices become primitives, and whether those are rasterized. */
#pragma once

#include "gl/values.h"

typedef struct {
    bool restarts, restarts_at_fixed_index;
    GLuint restart_index;
    GLenum provoking_vertex;
    bool clamps_depth;
    bool discards; /* GL_RASTERIZER_DISCARD: clears and pixel rectangles too */
    struct FeedbackObjects *feedback;
} DrawState;
