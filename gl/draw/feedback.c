#include "gl/draw/feedback.h"

#include "gl/context.h"
#include "gl/draw/feedback_object.h"
#include "gl/draw/stages.h"

#include <stdlib.h>
#include <string.h>

/* ---- Objects ---- */

static void destroy_object(void *memory)
{
    FeedbackObject *object = memory;
    feedback_bindings_release(&object->bindings);
    object_release(object->program);
    free(object);
}

static void *make_object(GLuint name, GLenum target)
{
    (void)target;
    FeedbackObject *object = calloc(1, sizeof *object);
    if (object)
        object_init(&object->object, name, destroy_object);
    return object;
}

static void bind_object(GlContext *gl, FeedbackObject *object)
{
    OBJECT_BIND(gl->draw.feedback->bound, object);
    gl->buffers->bound_feedback = &object->bindings;
}

bool feedback_init(GlContext *gl)
{
    FeedbackObjects *objects = gl->draw.feedback = calloc(1, sizeof *objects);
    if (!objects)
        return false;
    objects->unnamed = make_object(0, GL_NONE);
    if (objects->unnamed)
        bind_object(gl, objects->unnamed);
    return objects->unnamed != NULL;
}

void feedback_destroy(GlContext *gl)
{
    FeedbackObjects *objects = gl->draw.feedback;
    if (!objects)
        return;
    feedback_release_stores(objects);
    object_release(objects->bound);
    object_release(objects->unnamed);
    free(objects);
}

static bool get_status(const FeedbackObject *object, GLenum name, Answer answer)
{
    if (name != GL_TRANSFORM_FEEDBACK_ACTIVE && name != GL_TRANSFORM_FEEDBACK_PAUSED)
        return false;
    answer_value(answer, name == GL_TRANSFORM_FEEDBACK_ACTIVE ? object->bindings.is_active : object->is_paused);
    return true;
}

bool feedback_get(GlContext *gl, GLenum name, Answer answer)
{
    const FeedbackObject *bound = gl->draw.feedback->bound;
    if (name != GL_TRANSFORM_FEEDBACK_BINDING)
        return get_status(bound, name, answer);
    answer_value(answer, (GLint)bound->object.name);
    return true;
}

void gl_gen_transform_feedbacks(GlContext *gl, GLsizei n, GLuint *ids)
{
    names_generate(gl, NAMES_FEEDBACK, n, ids);
}

void gl_create_transform_feedbacks(GlContext *gl, GLsizei n, GLuint *ids)
{
    names_create(gl, NAMES_FEEDBACK, n, ids, make_object, GL_NONE);
}

GLboolean gl_is_transform_feedback(GlContext *gl, GLuint id)
{
    return names_find(gl, NAMES_FEEDBACK, id) != NULL;
}

void gl_bind_transform_feedback(GlContext *gl, GLenum target, GLuint id)
{
    REQUIRE(gl, target == GL_TRANSFORM_FEEDBACK, GL_INVALID_ENUM, "target must be GL_TRANSFORM_FEEDBACK");
    REQUIRE(gl, !feedback_corners(gl), GL_INVALID_OPERATION, "transform feedback is active, and not paused");
    REQUIRE(gl, id == 0 || names_is_used(gl, NAMES_FEEDBACK, id), GL_INVALID_OPERATION,
            "%u is not a name from glGenTransformFeedbacks", id);

    FeedbackObject *object =
        id ? names_find_or_make(gl, NAMES_FEEDBACK, id, make_object, GL_NONE) : gl->draw.feedback->unnamed;
    if (object)
        bind_object(gl, object);
}

void gl_delete_transform_feedbacks(GlContext *gl, GLsizei n, const GLuint *ids)
{
    REQUIRE(gl, n >= 0, GL_INVALID_VALUE, "the count is negative");
    for (GLsizei i = 0; i < n; i++) {
        const FeedbackObject *object = names_find(gl, NAMES_FEEDBACK, ids[i]);
        REQUIRE(gl, !object || !object->bindings.is_active, GL_INVALID_OPERATION, "object %u is active", ids[i]);
    }

    for (GLsizei i = 0; i < n; i++) {
        if (gl->draw.feedback->bound->object.name == ids[i])
            bind_object(gl, gl->draw.feedback->unnamed);
        names_remove(gl, NAMES_FEEDBACK, ids[i]);
    }
}

/* NULL, with `error` raised, if there is none. */
static FeedbackObject *named_object(GlContext *gl, GLuint name, GLenum error)
{
    FeedbackObject *object = name ? names_find(gl, NAMES_FEEDBACK, name) : gl->draw.feedback->unnamed;
    REQUIRE_OR(gl, object, NULL, error, "%u is not a transform feedback object", name);
    return object;
}

void gl_transform_feedback_buffer_base(GlContext *gl, GLuint xfb, GLuint index, GLuint buffer)
{
    FeedbackObject *object = named_object(gl, xfb, GL_INVALID_OPERATION);
    if (object)
        feedback_bindings_set(gl, &object->bindings, index, buffer, NULL);
}

void gl_transform_feedback_buffer_range(GlContext *gl, GLuint xfb, GLuint index, GLuint buffer, GLintptr offset,
                                        GLsizeiptr size)
{
    FeedbackObject *object = named_object(gl, xfb, GL_INVALID_OPERATION);
    if (object)
        feedback_bindings_set(gl, &object->bindings, index, buffer, &(BufferPart){offset, size});
}

void gl_get_transform_feedback(GlContext *gl, GLuint xfb, GLenum pname, Answer answer)
{
    const FeedbackObject *object = named_object(gl, xfb, GL_INVALID_OPERATION);
    REQUIRE(gl, !object || get_status(object, pname, answer), GL_INVALID_ENUM,
            "0x%X is not a parameter of a transform feedback object", pname);
}

void gl_get_transform_feedback_indexed(GlContext *gl, GLuint xfb, GLenum pname, GLuint index, Answer answer)
{
    FeedbackObject *object = named_object(gl, xfb, GL_INVALID_OPERATION);
    if (!object)
        return;
    bool suits_type = (pname == GL_TRANSFORM_FEEDBACK_BUFFER_BINDING) == (answer.type == ANSWER_INTS);
    REQUIRE(gl, suits_type && feedback_bindings_get(gl, &object->bindings, pname, index, answer), GL_INVALID_ENUM,
            "0x%X is not a parameter of a binding that has this type", pname);
}

/* ---- Beginning and ending ---- */

void gl_begin_transform_feedback(GlContext *gl, GLenum primitiveMode)
{
    FeedbackObjects *objects = gl->draw.feedback;
    FeedbackObject *object = objects->bound;
    const ProgramLayout *layout = program_layout(gl);
    REQUIRE(gl, primitiveMode == GL_POINTS || primitiveMode == GL_LINES || primitiveMode == GL_TRIANGLES,
            GL_INVALID_ENUM, "the mode must be GL_POINTS, GL_LINES or GL_TRIANGLES");
    REQUIRE(gl, !object->bindings.is_active, GL_INVALID_OPERATION, "transform feedback is active already");
    REQUIRE(gl, layout && layout->feedback.buffer_count > 0, GL_INVALID_OPERATION,
            "no program is in use that has varyings to record");
    for (int i = 0; i < layout->feedback.buffer_count; i++)
        REQUIRE(gl, object->bindings.ranges[i].buffer || layout->feedback.buffer[i].word_count == 0,
                GL_INVALID_OPERATION, "no buffer is bound at index %d", i);

    object->bindings.is_active = true;
    object->next_active = objects->active;
    objects->active = object;
    object->program = object_retain(program_feedback_source(gl));
    object->layout = layout->feedback;
    object->corners = topology_shape((Topology)primitiveMode).corners;
    memset(object->written, 0, sizeof object->written);
}

void gl_end_transform_feedback(GlContext *gl)
{
    FeedbackObject *object = gl->draw.feedback->bound, **link = &gl->draw.feedback->active;
    REQUIRE(gl, object->bindings.is_active, GL_INVALID_OPERATION, "transform feedback is not active");

    while (*link != object)
        link = &(*link)->next_active;
    *link = object->next_active;
    OBJECT_BIND(object->program, NULL);
    object->bindings.is_active = object->is_paused = false;
    object->has_ended = true;
    for (int stream = 0; stream < TS_MAX_STREAMS; stream++) {
        uint64_t vertices = object->written[stream] * (uint64_t)object->corners;
        object->ended_vertices[stream] = vertices < INT32_MAX ? (GLsizei)vertices : INT32_MAX;
    }
    feedback_release_stores(gl->draw.feedback);
}

void gl_pause_transform_feedback(GlContext *gl)
{
    REQUIRE(gl, feedback_corners(gl), GL_INVALID_OPERATION, "transform feedback is not active, or is paused already");

    gl->draw.feedback->bound->is_paused = true;
}

void gl_resume_transform_feedback(GlContext *gl)
{
    FeedbackObject *object = gl->draw.feedback->bound;
    REQUIRE(gl, object->is_paused, GL_INVALID_OPERATION, "transform feedback is not paused");
    REQUIRE(gl, object->program == program_feedback_source(gl), GL_INVALID_OPERATION,
            "the program that transform feedback was begun with is not in use");

    object->is_paused = false;
}

int feedback_corners(const GlContext *gl)
{
    const FeedbackObject *object = gl->draw.feedback->bound;
    return object->bindings.is_active && !object->is_paused ? object->corners : 0;
}

bool feedback_uses_program(const GlContext *gl, const void *program)
{
    const FeedbackObject *object = gl->draw.feedback->active;
    while (object && object->program != program)
        object = object->next_active;
    return object != NULL;
}

GLsizei feedback_vertex_count(GlContext *gl, GLuint name, GLuint stream)
{
    const FeedbackObject *object = named_object(gl, name, GL_INVALID_VALUE);
    if (!object)
        return -1;
    REQUIRE_OR(gl, stream < TS_MAX_STREAMS, -1, GL_INVALID_VALUE, "the stream must be under %d", TS_MAX_STREAMS);
    REQUIRE_OR(gl, object->has_ended, -1, GL_INVALID_OPERATION, "object %u has never ended", name);
    return object->ended_vertices[stream];
}
