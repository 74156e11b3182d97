/* A call that takes no index sets every viewport, and a query that takes none answers for the first. */
#include "gl/state/viewport.h"

#include "gl/context.h"
#include "gl/framebuffer/target.h"

#include <limits.h>
#include <string.h>

enum { LOWEST_CORNER = -2 * TS_MAX_TARGET_SIZE, HIGHEST_CORNER = 2 * TS_MAX_TARGET_SIZE - 1 };

static bool check_range(GlContext *gl, GLuint first, GLsizei count)
{
    REQUIRE_OR(gl, count >= 0 && (uint64_t)first + (uint64_t)count <= TS_MAX_VIEWPORTS, false, GL_INVALID_VALUE,
               "there are %d viewports", TS_MAX_VIEWPORTS);
    return true;
}

static void copy_to_all(void *array, size_t bytes_each)
{
    for (size_t i = 1; i < TS_MAX_VIEWPORTS; i++)
        memcpy((char *)array + i * bytes_each, array, bytes_each);
}

/* ---- Viewports ---- */

void gl_viewport_array(GlContext *gl, GLuint first, GLsizei count, const GLfloat *v)
{
    if (!check_range(gl, first, count) || !v)
        return;
    for (int i = 0; i < 4 * count; i++)
        REQUIRE(gl, i % 4 < 2 || !(v[i] < 0), GL_INVALID_VALUE, "a width or height is negative");

    for (int i = 0; i < 4 * count; i++)
        gl->viewport.box[first + i / 4][i % 4] =
            i % 4 < 2 ? clamp_float(v[i], LOWEST_CORNER, HIGHEST_CORNER) : clamp_float(v[i], 0, TS_MAX_TARGET_SIZE);
    gl->dirty |= DIRTY_RASTER;
    framebuffer_suspect_resize(gl);
}

void gl_viewport_indexed(GlContext *gl, GLuint index, GLfloat x, GLfloat y, GLfloat width, GLfloat height)
{
    gl_viewport_array(gl, index, 1, (const GLfloat[]){x, y, width, height});
}

void gl_viewport(GlContext *gl, GLint x, GLint y, GLsizei width, GLsizei height)
{
    REQUIRE(gl, width >= 0 && height >= 0, GL_INVALID_VALUE, "the width or height is negative");

    gl_viewport_indexed(gl, 0, (float)x, (float)y, (float)width, (float)height);
    copy_to_all(gl->viewport.box, sizeof gl->viewport.box[0]);
}

void viewports_fit_window(GlContext *gl, int width, int height)
{
    gl->viewport.box[0][0] = gl->viewport.box[0][1] = 0;
    gl->viewport.box[0][2] = (float)width;
    gl->viewport.box[0][3] = (float)height;
    copy_to_all(gl->viewport.box, sizeof gl->viewport.box[0]);
    gl_scissor(gl, 0, 0, width, height);
}

void gl_depth_range_array(GlContext *gl, GLuint first, GLsizei count, const GLdouble *v)
{
    if (!check_range(gl, first, count) || !v)
        return;

    for (int i = 0; i < 2 * count; i++)
        gl->viewport.depth_range[2 * first + i] = clamp_depth(v[i]);
    gl->dirty |= DIRTY_DEPTH_RANGE;
}

void gl_depth_range_indexed(GlContext *gl, GLuint index, GLdouble n, GLdouble f)
{
    gl_depth_range_array(gl, index, 1, (const GLdouble[]){n, f});
}

void gl_depth_range(GlContext *gl, GLdouble n, GLdouble f)
{
    gl_depth_range_indexed(gl, 0, n, f);
    copy_to_all(gl->viewport.depth_range, 2 * sizeof(double));
}

void gl_clip_control(GlContext *gl, GLenum origin, GLenum depth)
{
    REQUIRE(gl, origin == GL_LOWER_LEFT || origin == GL_UPPER_LEFT, GL_INVALID_ENUM,
            "origin must be GL_LOWER_LEFT or GL_UPPER_LEFT");
    REQUIRE(gl, depth == GL_NEGATIVE_ONE_TO_ONE || depth == GL_ZERO_TO_ONE, GL_INVALID_ENUM,
            "depth must be GL_NEGATIVE_ONE_TO_ONE or GL_ZERO_TO_ONE");

    gl->viewport.clip_origin = origin;
    gl->viewport.clip_depth_mode = depth;
    gl->dirty |= DIRTY_RASTER;
}

/* ---- Scissors ---- */

void gl_scissor_array(GlContext *gl, GLuint first, GLsizei count, const GLint *v)
{
    if (!check_range(gl, first, count) || !v)
        return;
    for (int i = 0; i < 4 * count; i++)
        REQUIRE(gl, i % 4 < 2 || v[i] >= 0, GL_INVALID_VALUE, "a width or height is negative");

    memcpy(gl->scissor.box + first, v, (size_t)count * sizeof gl->scissor.box[0]);
    gl->dirty |= DIRTY_RASTER;
}

void gl_scissor_indexed(GlContext *gl, GLuint index, GLint x, GLint y, GLint width, GLint height)
{
    gl_scissor_array(gl, index, 1, (const GLint[]){x, y, width, height});
}

void gl_scissor(GlContext *gl, GLint x, GLint y, GLsizei width, GLsizei height)
{
    REQUIRE(gl, width >= 0 && height >= 0, GL_INVALID_VALUE, "the width or height is negative");

    gl_scissor_indexed(gl, 0, x, y, width, height);
    copy_to_all(gl->scissor.box, sizeof gl->scissor.box[0]);
}

static void enable_scissors(GlContext *gl, unsigned bits, bool enabled)
{
    uint16_t wanted = (uint16_t)(enabled ? gl->scissor.enabled | bits : gl->scissor.enabled & ~bits);
    gl->dirty |= wanted != gl->scissor.enabled ? DIRTY_RASTER : 0;
    gl->scissor.enabled = wanted;
}

bool scissor_set_enabled(GlContext *gl, GLenum name, bool enabled)
{
    if (name == GL_SCISSOR_TEST)
        enable_scissors(gl, UINT16_MAX, enabled);
    return name == GL_SCISSOR_TEST;
}

bool scissor_set_enabled_indexed(GlContext *gl, GLenum name, GLuint index, bool enabled)
{
    if (name == GL_SCISSOR_TEST && check_range(gl, index, 1))
        enable_scissors(gl, 1U << index, enabled);
    return name == GL_SCISSOR_TEST;
}

bool scissor_is_enabled_indexed(GlContext *gl, GLenum name, GLuint index, bool *enabled)
{
    if (name == GL_SCISSOR_TEST && check_range(gl, index, 1))
        *enabled = gl->scissor.enabled >> index & 1;
    return name == GL_SCISSOR_TEST;
}

static int far_edge(int start, int size)
{
    return start > INT_MAX - size ? INT_MAX : start + size;
}

Rect scissor_apply_at(const ScissorState *scissor, int index, Rect bounds)
{
    if (!(scissor->enabled >> index & 1))
        return bounds;
    const int *box = scissor->box[index];
    Rect cut = rect_intersect(bounds, (Rect){box[0], box[1], far_edge(box[0], box[2]), far_edge(box[1], box[3])});
    return rect_is_empty(cut) ? (Rect){bounds.x0, bounds.y0, bounds.x0, bounds.y0} : cut;
}

/* ---- Queries ---- */

bool viewport_get_indexed(GlContext *gl, GLenum name, GLuint index, Answer answer)
{
    if (name != GL_VIEWPORT && name != GL_DEPTH_RANGE && name != GL_SCISSOR_BOX)
        return false;
    if (!check_range(gl, index, 1))
        return true;

    if (name == GL_VIEWPORT)
        answer_floats(answer, gl->viewport.box[index], 4);
    for (int i = 0; name == GL_DEPTH_RANGE && i < 2; i++)
        answer_color_at(answer, i, gl->viewport.depth_range[2 * index + i]);
    for (int i = 0; name == GL_SCISSOR_BOX && i < 4; i++)
        answer_at(answer, i, gl->scissor.box[index][i]);
    return true;
}

bool viewport_get(GlContext *gl, GLenum name, Answer answer)
{
    if (name == GL_MAX_VIEWPORT_DIMS)
        answer_floats(answer, (const float[]){TS_MAX_TARGET_SIZE, TS_MAX_TARGET_SIZE}, 2);
    else if (name == GL_VIEWPORT_BOUNDS_RANGE)
        answer_floats(answer, (const float[]){LOWEST_CORNER, HIGHEST_CORNER}, 2);
    else
        return viewport_get_indexed(gl, name, 0, answer);
    return true;
}
