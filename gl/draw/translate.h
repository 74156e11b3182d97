/* GL state, in core's terms. */
#pragma once

#include "core/output_state.h"
#include "core/state.h"
#include "gl/values.h"

/* What the vertices of a draw come from. */
typedef struct {
    bool is_program;
    uint64_t outputs; /* of the last stage before the rasterizer */
} VertexSource;

/* `bounds` is the target's. It takes memory of the pass for any user planes, and returns false if there is none. */
bool translate_raster_state(GlContext *gl, Rect bounds, VertexSource source, RasterState *raster);
/* All but `passed_samples` and `depth_ranges`. */
OutputState translate_output_state(GlContext *gl);
/* False if the pass has no memory for them. */
bool translate_depth_ranges(GlContext *gl, OutputState *output);
