/* What drawing, clearing, flushing and copying need from the bound framebuffers. Only the context's thread calls it.
 * Each function may end the pass, so none may come between renderer_begin() and its draw. */
#pragma once

#include "core/draw.h"
#include "gl/framebuffer/module.h"
#include "gl/values.h"

typedef struct Texture Texture;

/* Call it before each draw or clear: while nothing has changed, it costs a few comparisons. It gives the renderer the
 * draw framebuffer as its target, and returns that target. It returns NULL if there is nothing to draw on, having
 * raised GL_INVALID_FRAMEBUFFER_OPERATION or GL_OUT_OF_MEMORY if that is why. */
const Target *framebuffer_prepare_draw(GlContext *gl);

/* Whether gl_FragData[0] goes to every colour buffer of the target, as under GL_FRONT_AND_BACK. DIRTY_TARGET says when
 * it changes. This one never ends the pass. */
bool framebuffer_shares_first_color(const GlContext *gl);

/* Whether colours are clamped to 0..1 after the vertex stages, and in the fragment stage. When an answer changes,
 * DIRTY_RASTER, DIRTY_OUTPUT and the bits of the colours that it affects are set. With a prepared target, they cost
 * little and never end the pass. */
bool framebuffer_clamps_vertex(GlContext *gl);
bool framebuffer_clamps_fragment(GlContext *gl);
/* Colours of the fragment stage are kept as they were given, and are used and answered as fragments are clamped. */
void clamp_as_fragment(GlContext *gl, float *values, int count);
void answer_as_fragment(GlContext *gl, Answer answer, const float *values, int count);

/* Says, before framebuffer_prepare_draw(), that every channel and pixel of the draw buffers is about to be cleared. */
void framebuffer_discard_color(GlContext *gl);

/* All of glFlush and glFinish: finishes the pass, resolves a multisampled window, and shows its front buffer. */
void framebuffer_flush(GlContext *gl);
/* Has the window system check the window's size before the next drawing. glViewport calls it. */
void framebuffer_suspect_resize(GlContext *gl);
/* Makes that check now, if it is due and the binding is a window. Other contexts may run meanwhile. Any use of the
 * framebuffer does the same, so call this first where a command relies on what it saw of a shared object before. */
void framebuffer_check_size(GlContext *gl, FramebufferBinding binding);
/* Clears the prepared target, with every layer of each image. False if memory runs out. */
bool framebuffer_clear(GlContext *gl, const Clear *clear);
/* glClear's GL_ACCUM_BUFFER_BIT, after framebuffer_prepare_draw(). */
void framebuffer_clear_accum(GlContext *gl, Rect scissor);
/* For glDeleteTextures: detaches the texture from the bound framebuffers. */
void framebuffer_detach_texture(GlContext *gl, Texture *texture);
