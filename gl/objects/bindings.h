/* Where a context has buffers bound. Vertex arrays and pixel buffers keep their bindings with their own state. */
#pragma once

#include "gl/glsl/limits.h"
#include "gl/objects/buffer.h"

enum { UNIFORM_BUFFER_ALIGNMENT = 16 };

/* The part of a transform feedback object that buffer commands act on. */
typedef struct {
    BufferRange ranges[GLSL_MAX_FEEDBACK_BUFFERS];
    bool is_active; /* paused or not */
} FeedbackBindings;

typedef struct BufferBindings {
    Buffer *copy_read, *copy_write, *texture, *uniform, *feedback;
    BufferRange uniform_ranges[GLSL_MAX_UNIFORM_BUFFER_BINDINGS]; /* a change sets DIRTY_UNIFORM_BUFFERS */
    FeedbackBindings *bound_feedback;                             /* those of the bound object */
} BufferBindings;

/* NULL, with the error raised, for a bad target or if nothing is bound. */
Buffer *bound_buffer(GlContext *gl, GLenum target);
void feedback_bindings_release(FeedbackBindings *bindings);

/* The hooks of objects_module. */
bool bindings_init(GlContext *gl);
void bindings_destroy(GlContext *gl);
bool bindings_get(GlContext *gl, GLenum name, Answer answer);
bool bindings_get_indexed(GlContext *gl, GLenum name, GLuint index, Answer answer);
