/* Transform feedback and its objects. A draw writes its vertices at once, on all threads, so none are ever in flight.
 */
#pragma once

#include "core/draw.h"
#include "gl/objects/buffer.h"

/* Of the primitives that are being recorded: 1, 2 or 3. 0 while feedback is inactive or paused. */
int feedback_corners(const GlContext *gl);
/* Whether any active object, bound or not, was begun with this program object. */
bool feedback_uses_program(const GlContext *gl, const void *program);
/* The vertices that an object had recorded when it last ended. -1, with the error raised, if it never has. */
GLsizei feedback_vertex_count(GlContext *gl, GLuint name, GLuint stream);

/* While feedback is recording, makes the rest of its buffers writable for the next draw. It may end the pass, and
 * other contexts run meanwhile. False, with the error raised, if it cannot. */
bool feedback_prepare(GlContext *gl);
/* Records the draw if feedback was prepared, and counts its primitives for any query. Other contexts run meanwhile.
 * False if memory runs out. */
bool feedback_take_draw(GlContext *gl, const Draw *draw);

bool feedback_init(GlContext *gl);
void feedback_destroy(GlContext *gl);
bool feedback_get(GlContext *gl, GLenum name, Answer answer);
