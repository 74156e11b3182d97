/* Where a context has buffers bound. Vertex arrays and pixel buffers keep their bindings with their own state. */
#pragma once

#include "gl/glsl/limits.h"
#include "gl/objects/buffer.h"

enum { UNIFORM_BUFFER_ALIGNMENT = 16, STORAGE_BUFFER_ALIGNMENT = 16 };

/* The part of a transform feedback object that buffer commands act on. */
typedef struct {
    BufferRange ranges[GLSL_MAX_FEEDBACK_BUFFERS];
    bool is_active; /* paused or not */
} FeedbackBindings;

typedef struct BufferBindings {
    Buffer *copy_read, *copy_write, *texture, *uniform, *feedback, *storage, *atomic_counter;
    Buffer *draw_indirect, *dispatch_indirect, *query;
    /* A change to any of these sets DIRTY_UNIFORM_BUFFERS. */
    BufferRange uniform_ranges[GLSL_MAX_UNIFORM_BUFFER_BINDINGS];
    BufferRange storage_ranges[GLSL_MAX_STORAGE_BUFFER_BINDINGS];
    BufferRange atomic_ranges[GLSL_MAX_ATOMIC_COUNTER_BINDINGS];
    FeedbackBindings *bound_feedback; /* those of the bound object */
    Store *awaited;                   /* a reference, from buffer_hold() to buffer_await_for_snapshots() */
} BufferBindings;

/* Each returns NULL, with the error raised: for a bad target, if nothing is bound, or if there is no such buffer. */
Buffer **buffer_binding(GlContext *gl, GLenum target);
Buffer *bound_buffer(GlContext *gl, GLenum target);
Buffer *named_buffer(GlContext *gl, GLuint name);

/* Which names a command may bind, besides 0. The last two make a buffer for a name that has none. */
typedef enum { BIND_EXISTING, BIND_GENERATED, BIND_ANY_BUT_IN_CORE } BindRule;
/* False, with the error raised, if it cannot. */
bool bind_buffer_name(GlContext *gl, Buffer **binding, GLuint name, BindRule rule);
/* For glBindBuffersBase and its kind: raises the error unless `count` bindings from `first` are among `limit`. */
bool check_binding_run(GlContext *gl, GLuint first, GLsizei count, GLuint limit);

/* Indexed bindings: gl/objects/ranges.c. */

/* Where a range lies in its buffer. NULL stands for all of it. */
typedef struct {
    GLintptr offset;
    GLsizeiptr size;
} BufferPart;

/* The named forms of glBindBufferRange and glGetIntegeri_v. */
void feedback_bindings_set(GlContext *gl, FeedbackBindings *bindings, GLuint index, GLuint name,
                           const BufferPart *part);
bool feedback_bindings_get(GlContext *gl, FeedbackBindings *bindings, GLenum name, GLuint index, Answer answer);
void feedback_bindings_release(FeedbackBindings *bindings);
/* Empties the context's ranges that have this buffer. */
void ranges_unbind(GlContext *gl, const Buffer *buffer);
void ranges_release(BufferBindings *bindings);

/* The hooks of objects_module. */
bool bindings_init(GlContext *gl);
void bindings_destroy(GlContext *gl);
bool bindings_get(GlContext *gl, GLenum name, Answer answer);
bool bindings_get_indexed(GlContext *gl, GLenum name, GLuint index, Answer answer);
