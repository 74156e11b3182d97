#include "gl/draw/patches.h"

#include "gl/context.h"

#include <string.h>

void gl_patch_parameteri(GlContext *gl, GLenum pname, GLint value)
{
    REQUIRE(gl, pname == GL_PATCH_VERTICES, GL_INVALID_ENUM, "pname must be GL_PATCH_VERTICES");
    REQUIRE(gl, value > 0 && value <= TS_MAX_PATCH_VERTICES, GL_INVALID_VALUE, "a patch has 1 to %d vertices",
            TS_MAX_PATCH_VERTICES);

    gl->draw.patch_vertices = value;
}

void gl_patch_parameterfv(GlContext *gl, GLenum pname, const GLfloat *values)
{
    REQUIRE(gl, pname == GL_PATCH_DEFAULT_OUTER_LEVEL || pname == GL_PATCH_DEFAULT_INNER_LEVEL, GL_INVALID_ENUM,
            "pname must be GL_PATCH_DEFAULT_OUTER_LEVEL or GL_PATCH_DEFAULT_INNER_LEVEL");

    if (values && pname == GL_PATCH_DEFAULT_OUTER_LEVEL)
        memcpy(gl->draw.patch_outer_levels, values, sizeof gl->draw.patch_outer_levels);
    else if (values)
        memcpy(gl->draw.patch_inner_levels, values, sizeof gl->draw.patch_inner_levels);
}

bool patches_complete_draw(GlContext *gl, const ControlStage *control, const EvaluationStage *evaluation, Draw *draw)
{
    const DrawState *state = &gl->draw;
    Tessellation *tessellation = renderer_allocate(gl->renderer, sizeof *tessellation);
    DrawRange *ranges = renderer_copy(gl->renderer, draw->ranges, (size_t)draw->range_count * sizeof *ranges);
    if (!tessellation || !ranges)
        return false;
    *tessellation = (Tessellation){control, .evaluation = evaluation, .patch_vertices = state->patch_vertices};
    memcpy(tessellation->outer_levels, state->patch_outer_levels, sizeof state->patch_outer_levels);
    memcpy(tessellation->inner_levels, state->patch_inner_levels, sizeof state->patch_inner_levels);
    for (int i = 0; i < draw->range_count; i++)
        ranges[i].count /= (uint32_t)state->patch_vertices;
    draw->tessellation = tessellation;
    draw->ranges = ranges;
    return true;
}
