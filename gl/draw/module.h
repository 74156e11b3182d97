/* The plain state of drawing: how vertices become primitives, and whether those are rasterized. */
#pragma once

#include "gl/values.h"

typedef struct {
    bool restarts, restarts_at_fixed_index;
    GLuint restart_index;
    GLenum provoking_vertex;
    int patch_vertices;
    float patch_outer_levels[4], patch_inner_levels[2]; /* for a program with no control shader */
    bool clamps_depth;
    bool discards; /* GL_RASTERIZER_DISCARD: clears and pixel rectangles too */
    struct FeedbackObjects *feedback;
} DrawState;
