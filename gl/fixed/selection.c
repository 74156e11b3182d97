/* Selection: which names were on the stack when something was in view. */
#include "gl/fixed/topics.h"

static void put(SelectionState *selection, GLuint word)
{
    if (selection->count < selection->size)
        selection->buffer[selection->count] = word;
    selection->count++;
}

static GLuint depth_word(float z)
{
    return (GLuint)((double)z * UINT32_MAX + 0.5);
}

/* Comes before every change of the name stack. */
static void record_hit(SelectionState *selection)
{
    if (!selection->is_hit)
        return;
    put(selection, (GLuint)selection->depth);
    put(selection, depth_word(selection->nearest));
    put(selection, depth_word(selection->farthest));
    for (int i = 0; i < selection->depth; i++)
        put(selection, selection->names[i]);
    selection->hits += selection->count <= selection->size;
    selection->is_hit = false;
}

void select_depth(GlContext *gl, float z)
{
    SelectionState *selection = &gl->fixed.selection;
    z = clamp_float(z, 0, 1);
    if (!selection->is_hit || z < selection->nearest)
        selection->nearest = z;
    if (!selection->is_hit || z > selection->farthest)
        selection->farthest = z;
    selection->is_hit = true;
}

/* Of one part of a draw. */
typedef struct {
    alignas(CACHE_LINE) float nearest;
    float farthest;
} DepthRange;

static void widen_range(void *user, const CapturedVertex *vertices, int count, bool restarts_stipple)
{
    (void)restarts_stipple;
    DepthRange *range = user;
    for (int i = 0; i < count; i++) {
        float z = clamp_float(vertices[i].window[2], 0, 1);
        range->nearest = z < range->nearest ? z : range->nearest;
        range->farthest = z > range->farthest ? z : range->farthest;
    }
}

void select_draw(GlContext *gl, const Draw *draw)
{
    DepthRange ranges[MAX_CAPTURE_PARTS];
    int parts = renderer_capture_parts(gl->renderer, draw);
    for (int i = 0; i < parts; i++)
        ranges[i] = (DepthRange){1, 0};
    renderer_capture(gl->renderer, draw, &(Capture){0, widen_range, parts, ranges, sizeof *ranges});
    for (int i = 0; i < parts; i++) {
        if (ranges[i].nearest <= ranges[i].farthest) {
            select_depth(gl, ranges[i].nearest);
            select_depth(gl, ranges[i].farthest);
        }
    }
}

int finish_selection(GlContext *gl)
{
    SelectionState *selection = &gl->fixed.selection;
    record_hit(selection);
    int result = selection->count > selection->size ? -1 : selection->hits;
    selection->count = 0;
    selection->hits = 0;
    selection->depth = 0;
    return result;
}

void gl_select_buffer(GlContext *gl, GLsizei size, GLuint *buffer)
{
    REQUIRE(gl, size >= 0, GL_INVALID_VALUE, "size must not be negative");
    REQUIRE(gl, gl->render_mode != GL_SELECT, GL_INVALID_OPERATION, "the buffer is in use: leave GL_SELECT first");
    REQUIRE(gl, buffer || size == 0, GL_INVALID_VALUE, "the buffer is NULL");

    SelectionState *selection = &gl->fixed.selection;
    selection->buffer = buffer;
    selection->size = size;
    selection->has_buffer = true;
}

void gl_init_names(GlContext *gl)
{
    if (gl->render_mode != GL_SELECT)
        return;
    record_hit(&gl->fixed.selection);
    gl->fixed.selection.depth = 0;
}

void gl_load_name(GlContext *gl, GLuint name)
{
    SelectionState *selection = &gl->fixed.selection;
    if (gl->render_mode != GL_SELECT)
        return;
    REQUIRE(gl, selection->depth > 0, GL_INVALID_OPERATION, "the name stack is empty");
    record_hit(selection);
    selection->names[selection->depth - 1] = name;
}

void gl_push_name(GlContext *gl, GLuint name)
{
    SelectionState *selection = &gl->fixed.selection;
    if (gl->render_mode != GL_SELECT)
        return;
    REQUIRE(gl, selection->depth < MAX_NAME_STACK_DEPTH, GL_STACK_OVERFLOW, "the name stack is full, at %d names",
            MAX_NAME_STACK_DEPTH);
    record_hit(selection);
    selection->names[selection->depth++] = name;
}

void gl_pop_name(GlContext *gl)
{
    SelectionState *selection = &gl->fixed.selection;
    if (gl->render_mode != GL_SELECT)
        return;
    REQUIRE(gl, selection->depth > 0, GL_STACK_UNDERFLOW, "the name stack is empty");
    record_hit(selection);
    selection->depth--;
}
