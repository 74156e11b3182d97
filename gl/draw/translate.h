/* GL state, in core's terms. */
#pragma once

#include "core/output_state.h"
#include "gl/values.h"

/* `bounds` is the target's. */
void translate_raster_state(GlContext *gl, Rect bounds, bool has_vertex_program, RasterState *raster);
/* All but `passed_samples`. */
OutputState translate_output_state(const GlContext *gl);
