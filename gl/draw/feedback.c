#include "gl/draw/feedback.h"

#include "gl/context.h"
#include "gl/draw/stages.h"
#include "gl/objects/bindings.h"
#include "gl/objects/query.h"

#include <stdlib.h>

typedef struct FeedbackObject FeedbackObject;
struct FeedbackObject {
    GlObject object;
    FeedbackBindings bindings;
    bool is_paused;
    GLsizei ended_vertices; /* -1 until it first ends */

    /* While it is active. */
    FeedbackObject *next_active;
    void *program, *executable; /* references */
    FeedbackLayout layout;
    int corners;
    uint64_t written; /* primitives */
};

typedef struct FeedbackObjects {
    FeedbackObject *bound, *unnamed;
    FeedbackObject *active;
    /* From feedback_prepare() to the draw. The stores are held because the share lock may be let go meanwhile. */
    Feedback destination;
    Store *stores[TS_MAX_FEEDBACK_BUFFERS];
} FeedbackObjects;

/* ---- Objects ---- */

static void destroy_object(void *memory)
{
    FeedbackObject *object = memory;
    feedback_bindings_release(&object->bindings);
    object_release(object->program);
    object_release(object->executable);
    free(object);
}

static FeedbackObject *create_object(GLuint name)
{
    FeedbackObject *object = calloc(1, sizeof *object);
    if (!object)
        return NULL;
    object_init(&object->object, name, destroy_object);
    object->ended_vertices = -1;
    return object;
}

static void bind_object(GlContext *gl, FeedbackObject *object)
{
    OBJECT_BIND(gl->draw.feedback->bound, object);
    gl->buffers->bound_feedback = &object->bindings;
}

static void release_stores(FeedbackObjects *objects)
{
    for (int i = 0; i < TS_MAX_FEEDBACK_BUFFERS; i++)
        OBJECT_BIND(objects->stores[i], NULL);
}

bool feedback_init(GlContext *gl)
{
    FeedbackObjects *objects = gl->draw.feedback = calloc(1, sizeof *objects);
    if (!objects)
        return false;
    objects->unnamed = create_object(0);
    if (objects->unnamed)
        bind_object(gl, objects->unnamed);
    return objects->unnamed != NULL;
}

void feedback_destroy(GlContext *gl)
{
    FeedbackObjects *objects = gl->draw.feedback;
    if (!objects)
        return;
    release_stores(objects);
    object_release(objects->bound);
    object_release(objects->unnamed);
    free(objects);
}

bool feedback_get(GlContext *gl, GLenum name, Answer answer)
{
    const FeedbackObject *bound = gl->draw.feedback->bound;
    if (name == GL_TRANSFORM_FEEDBACK_BINDING)
        answer_value(answer, (GLint)bound->object.name);
    else if (name == GL_TRANSFORM_FEEDBACK_ACTIVE)
        answer_value(answer, bound->bindings.is_active);
    else if (name == GL_TRANSFORM_FEEDBACK_PAUSED)
        answer_value(answer, bound->is_paused);
    else
        return false;
    return true;
}

void gl_gen_transform_feedbacks(GlContext *gl, GLsizei n, GLuint *ids)
{
    names_generate(gl, NAMES_FEEDBACK, n, ids);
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

    FeedbackObject *object = id ? names_find(gl, NAMES_FEEDBACK, id) : gl->draw.feedback->unnamed;
    if (!object) {
        object = create_object(id);
        REQUIRE_MEMORY(gl, object);
        if (!names_insert(gl, NAMES_FEEDBACK, &object->object))
            return;
    }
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
        REQUIRE(gl, object->bindings.ranges[i].buffer, GL_INVALID_OPERATION, "no buffer is bound at index %d", i);

    object->bindings.is_active = true;
    object->next_active = objects->active;
    objects->active = object;
    object->program = object_retain(gl->program.current);
    object->executable = object_retain(gl->program.executable);
    object->layout = layout->feedback;
    object->corners = topology_shape((Topology)primitiveMode).corners;
    object->written = 0;
}

void gl_end_transform_feedback(GlContext *gl)
{
    FeedbackObject *object = gl->draw.feedback->bound, **link = &gl->draw.feedback->active;
    REQUIRE(gl, object->bindings.is_active, GL_INVALID_OPERATION, "transform feedback is not active");

    while (*link != object)
        link = &(*link)->next_active;
    *link = object->next_active;
    OBJECT_BIND(object->program, NULL);
    OBJECT_BIND(object->executable, NULL);
    object->bindings.is_active = object->is_paused = false;
    uint64_t vertices = object->written * (uint64_t)object->corners;
    object->ended_vertices = vertices < INT32_MAX ? (GLsizei)vertices : INT32_MAX;
    release_stores(gl->draw.feedback);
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
    REQUIRE(gl, object->program == gl->program.current, GL_INVALID_OPERATION,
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

GLsizei feedback_vertex_count(GlContext *gl, GLuint name)
{
    const FeedbackObject *object = name ? names_find(gl, NAMES_FEEDBACK, name) : gl->draw.feedback->unnamed;
    REQUIRE_OR(gl, object, -1, GL_INVALID_VALUE, "%u is not a transform feedback object", name);
    REQUIRE_OR(gl, object->ended_vertices >= 0, -1, GL_INVALID_OPERATION, "object %u has never ended", name);
    return object->ended_vertices;
}

/* ---- Recording ---- */

static size_t primitive_bytes(const FeedbackObject *object, int buffer)
{
    return (size_t)object->corners * (size_t)object->layout.buffer[buffer].word_count * sizeof(float);
}

uint64_t feedback_room(const GlContext *gl)
{
    const FeedbackObject *object = gl->draw.feedback->bound;
    uint64_t capacity = UINT64_MAX;
    for (int i = 0; i < object->layout.buffer_count; i++) {
        uint64_t fits = buffer_range_bytes(&object->bindings.ranges[i]) / primitive_bytes(object, i);
        capacity = fits < capacity ? fits : capacity;
    }
    return capacity > object->written ? capacity - object->written : 0;
}

bool feedback_prepare(GlContext *gl)
{
    FeedbackObjects *objects = gl->draw.feedback;
    const FeedbackObject *object = objects->bound;
    objects->destination = (Feedback){&object->layout, .room = {feedback_room(gl)}};
    for (int i = 0; i < object->layout.buffer_count; i++) {
        const BufferRange *range = &object->bindings.ranges[i];
        REQUIRE_OR(gl, !range->buffer || !range->buffer->is_mapped, false, GL_INVALID_OPERATION,
                   "a transform feedback buffer is mapped");
        if (objects->destination.room[0] == 0)
            continue;
        size_t bytes = primitive_bytes(object, i);
        objects->destination.buffer[i] = buffer_write(gl, range->buffer, range->offset + object->written * bytes,
                                                      objects->destination.room[0] * bytes);
        if (!objects->destination.buffer[i])
            return false;
        OBJECT_BIND(objects->stores[i], range->buffer->store);
    }
    return true;
}

bool feedback_take_draw(GlContext *gl, const Draw *draw)
{
    FeedbackObjects *objects = gl->draw.feedback;
    FeedbackObject *object = objects->bound;
    /* Another context may have linked the program again. */
    bool records = feedback_corners(gl) && object->executable == gl->program.executable;
    uint64_t counts[TS_MAX_STREAMS] = {0};
    bool is_done = renderer_feed_back(gl->renderer, draw, records ? &objects->destination : NULL, counts);
    uint64_t generated = counts[0];
    release_stores(objects);
    if (!is_done)
        return false;
    uint64_t room = records ? objects->destination.room[0] : 0, written = generated < room ? generated : room;
    object->written += written;
    query_add_primitives(gl, generated, written);
    return true;
}
