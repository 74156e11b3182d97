/* The user's clip planes. */
#include "gl/draw/stages.h"
#include "gl/fixed/topics.h"

#define REQUIRE_PLANE(gl, plane)                                                                                      \
    REQUIRE(gl, (plane)-GL_CLIP_PLANE0 < TS_MAX_CLIP_PLANES, GL_INVALID_ENUM, "plane must be GL_CLIP_PLANE0 + 0..%d", \
            TS_MAX_CLIP_PLANES - 1)

void plane_to_eye_space(const GlContext *gl, float plane[4])
{
    Matrix inverse;
    matrix_invert(&inverse, modelview_matrix(gl));
    row_times_matrix(plane, plane, &inverse);
}

unsigned fixed_enabled_clip_planes(const GlContext *gl)
{
    unsigned planes = 0;
    for (int i = 0; i < TS_MAX_CLIP_PLANES; i++)
        planes |= (unsigned)gl->fixed.transform.clips[i] << i;
    return planes;
}

void gl_clip_plane(GlContext *gl, GLenum plane, const GLdouble *equation)
{
    REQUIRE_PLANE(gl, plane);
    float *stored = gl->fixed.transform.clip_plane[plane - GL_CLIP_PLANE0];
    for (int i = 0; i < 4; i++)
        stored[i] = (float)equation[i];
    plane_to_eye_space(gl, stored);
    gl->dirty |= DIRTY_CLIP_PLANES | DIRTY_RASTER;
}

void gl_get_clip_plane(GlContext *gl, GLenum plane, Answer answer)
{
    REQUIRE_PLANE(gl, plane);
    answer_floats(answer, gl->fixed.transform.clip_plane[plane - GL_CLIP_PLANE0], 4);
}
