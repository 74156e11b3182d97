/* What the files of the per-fragment operations share, and what drawing asks of them. */
#pragma once

#include "gl/state/module.h"

#define REQUIRE_DRAW_BUFFER_OR(gl, index, result) \
    REQUIRE_OR(gl, (index) < TS_MAX_COLOR_BUFFERS, result, GL_INVALID_VALUE, "there is no draw buffer %u", index)

/* Core's value, or -1 for a bad name. */
int stencil_op_of(GLenum op);
/* The queries of one draw buffer's factors and equations. */
bool blend_get(GlContext *gl, GLenum name, GLuint index, Answer answer);

/* The stencil queries, which depend on the active face. */
bool stencil_get(GlContext *gl, GLenum name, Answer answer);

/* Module hooks for blending, the colour masks, the sample mask, and the colours that are clamped when asked for. */
bool output_get(GlContext *gl, GLenum name, Answer answer);
bool output_get_indexed(GlContext *gl, GLenum name, GLuint index, Answer answer);
bool output_set_enabled(GlContext *gl, GLenum name, bool enabled);
bool output_set_enabled_indexed(GlContext *gl, GLenum name, GLuint index, bool enabled);
bool output_is_enabled(GlContext *gl, GLenum name, bool *enabled);
bool output_is_enabled_indexed(GlContext *gl, GLenum name, GLuint index, bool *enabled);

/* The mask of each colour buffer of the target, or 0 if its draw buffer has no bit in `draw_buffers`. */
void color_masks_of_target(const GlContext *gl, unsigned draw_buffers, uint8_t masks[TS_MAX_COLOR_BUFFERS]);
/* False, with the error raised, if blending takes a second colour and there is more than one draw buffer. */
bool blending_allows_drawing(GlContext *gl);
