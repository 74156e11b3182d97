/* Recording a draw's vertices in the transform feedback buffers. */
#include "gl/api/guard.h"
#include "gl/draw/feedback.h"
#include "gl/draw/feedback_object.h"
#include "gl/draw/stages.h"
#include "gl/objects/query.h"

void feedback_release_stores(FeedbackObjects *objects)
{
    for (int i = 0; i < TS_MAX_FEEDBACK_BUFFERS; i++)
        OBJECT_BIND(objects->stores[i], NULL);
}

/* 0 for a buffer that is not used. */
static size_t primitive_bytes(const FeedbackObject *object, int buffer)
{
    return (size_t)object->corners * (size_t)object->layout.buffer[buffer].word_count * sizeof(float);
}

static uint64_t feedback_room(const GlContext *gl, int stream)
{
    const FeedbackObject *object = gl->draw.feedback->bound;
    uint64_t capacity = UINT64_MAX;
    for (int i = 0; i < object->layout.buffer_count; i++) {
        size_t bytes = primitive_bytes(object, i);
        if (bytes == 0 || object->layout.buffer[i].stream != stream)
            continue;
        uint64_t fits = buffer_range_bytes(&object->bindings.ranges[i]) / bytes;
        capacity = fits < capacity ? fits : capacity;
    }
    return capacity != UINT64_MAX && capacity > object->written[stream] ? capacity - object->written[stream] : 0;
}

bool feedback_prepare(GlContext *gl)
{
    FeedbackObjects *objects = gl->draw.feedback;
    const FeedbackObject *object = objects->bound;
    for (int i = 0; i < object->layout.buffer_count; i++)
        if (primitive_bytes(object, i) > 0 && object->bindings.ranges[i].buffer)
            buffer_prepare_write(gl, object->bindings.ranges[i].buffer);

    Feedback *to = &objects->destination;
    *to = (Feedback){0};
    for (int stream = 0; stream < TS_MAX_STREAMS; stream++)
        to->room[stream] = feedback_room(gl, stream);
    for (int i = 0; i < object->layout.buffer_count; i++) {
        const BufferRange *range = &object->bindings.ranges[i];
        size_t bytes = primitive_bytes(object, i);
        int stream = object->layout.buffer[i].stream;
        REQUIRE_OR(gl, bytes == 0 || !range->buffer || !buffer_is_off_limits(range->buffer), false,
                   GL_INVALID_OPERATION, "a transform feedback buffer is mapped");
        if (bytes == 0 || to->room[stream] == 0)
            continue;
        to->buffer[i] =
            buffer_write(gl, range->buffer, range->offset + object->written[stream] * bytes, to->room[stream] * bytes);
        if (!to->buffer[i])
            return false;
        OBJECT_BIND(objects->stores[i], range->buffer->store);
    }
    return true;
}

/* The layout to record with, or NULL. The outputs' slots follow the stages that are in use now. The buffers must still
 * be filled as they were at the beginning, but another context may have linked the program again. */
static const FeedbackLayout *current_layout(const GlContext *gl, const FeedbackLayout *begun)
{
    const ProgramLayout *program = feedback_corners(gl) ? program_layout(gl) : NULL;
    if (!program || program->feedback.buffer_count != begun->buffer_count)
        return NULL;
    for (int i = 0; i < begun->buffer_count; i++)
        if (program->feedback.buffer[i].word_count != begun->buffer[i].word_count ||
            program->feedback.buffer[i].stream != begun->buffer[i].stream)
            return NULL;
    return &program->feedback;
}

bool feedback_take_draw(GlContext *gl, const Draw *draw)
{
    FeedbackObjects *objects = gl->draw.feedback;
    FeedbackObject *object = objects->bound;
    Feedback *to = &objects->destination;
    to->layout = current_layout(gl, &object->layout);

    uint64_t generated[TS_MAX_STREAMS] = {0};
    int depth = share_suspend(gl);
    bool is_done = renderer_feed_back(gl->renderer, draw, to->layout ? to : NULL, generated);
    feedback_release_stores(objects);
    share_resume(gl, depth);
    for (int stream = 0; is_done && stream < TS_MAX_STREAMS; stream++) {
        uint64_t room = to->layout ? to->room[stream] : 0,
                 written = generated[stream] < room ? generated[stream] : room;
        object->written[stream] += written;
        query_add_primitives(gl, stream, generated[stream], written);
    }
    return is_done;
}
