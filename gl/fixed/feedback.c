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

static int coordinates_of(GLenum type)
{
    return type == GL_2D ? 2 : type == GL_4D_COLOR_TEXTURE ? 4 : 3;
}

static void put_vertex(FeedbackState *feedback, const float window[4], const float *color, const float *texcoord)
{
    put_floats(feedback, window, coordinates_of(feedback->type));
    put_floats(feedback, color, feedback->type >= GL_3D_COLOR ? 4 : 0);
    put_floats(feedback, texcoord, feedback->type >= GL_3D_COLOR_TEXTURE ? 4 : 0);
}

/* Where one part of a draw goes. Its buffer ends where the next part begins. */
typedef struct {
    alignas(CACHE_LINE) FeedbackState feedback;
    int coordinates, vertex_floats;
} Part;

static int primitive_floats(const Part *part, int vertices)
{
    return 1 + (vertices > 2) + vertices * part->vertex_floats;
}

static void count_primitive(void *user, const CapturedVertex *vertices, int count, bool restarts_stipple)
{
    (void)vertices, (void)restarts_stipple;
    Part *part = user;
    part->feedback.count += primitive_floats(part, count);
}

/* Each vector is copied whole, and the next overwrites its excess. */
static void copy_vertices(float *to, const Part *part, const CapturedVertex *vertices, int count)
{
    const int coordinates = part->coordinates, floats = part->vertex_floats;
    for (const CapturedVertex *vertex = vertices; vertex < vertices + count; vertex++, to += floats) {
        memcpy(to, vertex->window, sizeof(Vec4));
        memcpy(to + coordinates, vertex->varyings[VARYING_COLOR], sizeof(Vec4));
        if (floats > coordinates + 4)
            memcpy(to + coordinates + 4, vertex->varyings[VARYING_TEXCOORD], sizeof(Vec4));
    }
}

static void put_primitive(void *user, const CapturedVertex *vertices, int count, bool restarts_stipple)
{
    Part *part = user;
    FeedbackState *feedback = &part->feedback;
    int64_t end = feedback->count + primitive_floats(part, count);
    GLenum line_token = restarts_stipple ? GL_LINE_RESET_TOKEN : GL_LINE_TOKEN;
    put(feedback, (float)(count > 2 ? GL_POLYGON_TOKEN : count == 2 ? line_token : GL_POINT_TOKEN));
    if (count > 2)
        put(feedback, (float)count);
    if (end <= feedback->size && feedback->type >= GL_3D_COLOR) {
        copy_vertices(feedback->buffer + feedback->count, part, vertices, count);
        feedback->count = end;
        return;
    }
    for (const CapturedVertex *vertex = vertices; vertex < vertices + count; vertex++)
        put_vertex(feedback, vertex->window, vertex->varyings[VARYING_COLOR], vertex->varyings[VARYING_TEXCOORD]);
}

/* Several parts are first counted, which needs no varyings, so that each knows where it begins. */
void feed_back_draw(GlContext *gl, const Draw *draw)
{
    FeedbackState *feedback = &gl->fixed.feedback;
    bool has_color = feedback->type >= GL_3D_COLOR, has_texcoord = feedback->type >= GL_3D_COLOR_TEXTURE;
    int coordinates = coordinates_of(feedback->type), count = renderer_capture_parts(gl->renderer, draw);
    Part parts[MAX_CAPTURE_PARTS];
    for (int i = 0; i < count; i++) {
        parts[i] = (Part){*feedback, coordinates, coordinates + 4 * has_color + 4 * has_texcoord};
        parts[i].feedback.count = 0;
    }
    if (count > 1)
        renderer_capture(gl->renderer, draw, &(Capture){0, count_primitive, count, parts, sizeof *parts});
    int64_t start = feedback->count;
    for (int i = 0; i < count; i++) {
        int64_t floats = parts[i].feedback.count;
        parts[i].feedback.count = start;
        start += floats;
        if (count > 1 && start < feedback->size)
            parts[i].feedback.size = (int)start;
    }
    uint32_t varyings = (uint32_t)has_color << VARYING_COLOR | (uint32_t)has_texcoord << VARYING_TEXCOORD;
    renderer_capture(gl->renderer, draw, &(Capture){varyings, put_primitive, count, parts, sizeof *parts});
    feedback->count = count > 1 ? start : parts[0].feedback.count;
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
