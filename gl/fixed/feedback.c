/* Feedback: primitives in window coordinates, handed back in place of being drawn. */
#include "gl/fixed/topics.h"

#include <string.h>

static void put_floats(FeedbackState *feedback, const float *values, int count)
{
    for (int i = 0; i < count; i++, feedback->count++)
        if (feedback->count < feedback->size)
            feedback->buffer[feedback->count] = values[i];
}

static void put(FeedbackState *feedback, float value)
{
    put_floats(feedback, &value, 1);
}

enum { MAX_VERTEX_FLOATS = 12 };

/* Far from the end of the buffer, each part is copied whole and the next overwrites its excess. */
static void put_vertex(FeedbackState *feedback, const float window[4], const float *color, const float *texcoord)
{
    GLenum type = feedback->type;
    int coordinates = type == GL_2D ? 2 : type == GL_4D_COLOR_TEXTURE ? 4 : 3;
    if (type < GL_3D_COLOR || feedback->count + MAX_VERTEX_FLOATS > feedback->size) {
        put_floats(feedback, window, coordinates);
        put_floats(feedback, color, type >= GL_3D_COLOR ? 4 : 0);
        put_floats(feedback, texcoord, type >= GL_3D_COLOR_TEXTURE ? 4 : 0);
        return;
    }
    float *to = feedback->buffer + feedback->count;
    memcpy(to, window, sizeof(Vec4));
    memcpy(to + coordinates, color, sizeof(Vec4));
    if (type >= GL_3D_COLOR_TEXTURE)
        memcpy(to + coordinates + 4, texcoord, sizeof(Vec4));
    feedback->count += coordinates + (type >= GL_3D_COLOR_TEXTURE ? 8 : 4);
}

void feed_back_primitive(void *user, const CapturedVertex *vertices, int count, bool restarts_stipple)
{
    FeedbackState *feedback = &((GlContext *)user)->fixed.feedback;
    if (count == 1) {
        put(feedback, GL_POINT_TOKEN);
    } else if (count == 2) {
        put(feedback, restarts_stipple ? GL_LINE_RESET_TOKEN : GL_LINE_TOKEN);
    } else {
        put(feedback, GL_POLYGON_TOKEN);
        put(feedback, (float)count);
    }
    for (const CapturedVertex *vertex = vertices; vertex < vertices + count; vertex++)
        put_vertex(feedback, vertex->window, vertex->varyings[VARYING_COLOR], vertex->varyings[VARYING_TEXCOORD]);
}

void feed_back_raster_position(GlContext *gl, GLenum token)
{
    const RasterPosition *raster = &gl->fixed.raster;
    put(&gl->fixed.feedback, (float)token);
    put_vertex(&gl->fixed.feedback, raster->window, raster->varyings[VARYING_COLOR],
               raster->varyings[VARYING_TEXCOORD]);
}

int finish_feedback(GlContext *gl)
{
    FeedbackState *feedback = &gl->fixed.feedback;
    int result = feedback->count > feedback->size ? -1 : (int)feedback->count;
    feedback->count = 0;
    return result;
}

void gl_feedback_buffer(GlContext *gl, GLsizei size, GLenum type, GLfloat *buffer)
{
    REQUIRE(gl, type >= GL_2D && type <= GL_4D_COLOR_TEXTURE, GL_INVALID_ENUM, "0x%04X is not a feedback type", type);
    REQUIRE(gl, size >= 0, GL_INVALID_VALUE, "size must not be negative");
    REQUIRE(gl, gl->render_mode != GL_FEEDBACK, GL_INVALID_OPERATION, "the buffer is in use: leave GL_FEEDBACK first");
    REQUIRE(gl, buffer || size == 0, GL_INVALID_VALUE, "the buffer is NULL");

    FeedbackState *feedback = &gl->fixed.feedback;
    feedback->buffer = buffer;
    feedback->size = size;
    feedback->type = type;
    feedback->has_buffer = true;
}

void gl_pass_through(GlContext *gl, GLfloat token)
{
    if (gl->render_mode != GL_FEEDBACK)
        return;
    put(&gl->fixed.feedback, GL_PASS_THROUGH_TOKEN);
    put(&gl->fixed.feedback, token);
}
