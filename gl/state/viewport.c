#include "gl/context.h"
#include "gl/framebuffer/target.h"

#include <limits.h>

static void set_box(GlContext *gl, int box[4], int x, int y, int width, int height)
{
    box[0] = x;
    box[1] = y;
    box[2] = width;
    box[3] = height;
    gl->dirty |= DIRTY_RASTER;
}

void gl_viewport(GlContext *gl, GLint x, GLint y, GLsizei width, GLsizei height)
{
    REQUIRE(gl, width >= 0 && height >= 0, GL_INVALID_VALUE, "the width or height is negative");

    set_box(gl, gl->viewport.box, x, y, min_int(width, TS_MAX_TARGET_SIZE), min_int(height, TS_MAX_TARGET_SIZE));
    framebuffer_suspect_resize(gl);
}

void gl_depth_range(GlContext *gl, GLdouble n, GLdouble f)
{
    gl->viewport.depth_range[0] = clamp_depth(n);
    gl->viewport.depth_range[1] = clamp_depth(f);
    gl->dirty |= DIRTY_DEPTH_RANGE;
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

void gl_scissor(GlContext *gl, GLint x, GLint y, GLsizei width, GLsizei height)
{
    REQUIRE(gl, width >= 0 && height >= 0, GL_INVALID_VALUE, "the width or height is negative");

    set_box(gl, gl->scissor.box, x, y, width, height);
}

static int far_edge(int start, int size)
{
    return start > INT_MAX - size ? INT_MAX : start + size;
}

Rect scissor_apply(const ScissorState *scissor, Rect bounds)
{
    if (!scissor->enabled)
        return bounds;
    const int *box = scissor->box;
    Rect cut = rect_intersect(bounds, (Rect){box[0], box[1], far_edge(box[0], box[2]), far_edge(box[1], box[3])});
    return rect_is_empty(cut) ? (Rect){bounds.x0, bounds.y0, bounds.x0, bounds.y0} : cut;
}
