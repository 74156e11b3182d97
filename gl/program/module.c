#include "gl/program/objects.h"

static const StateRow rows[] = {
    STATE_ROW(GL_CURRENT_PROGRAM, STATE_NAME, program.current, 0, 0), // NOLINT(bugprone-sizeof-expression): a pointer
    STATE_LIMIT(GL_MAX_VERTEX_UNIFORM_COMPONENTS, GLSL_MAX_UNIFORM_COMPONENTS),
    STATE_LIMIT(GL_MAX_FRAGMENT_UNIFORM_COMPONENTS, GLSL_MAX_UNIFORM_COMPONENTS),
    STATE_LIMIT(GL_MAX_VARYING_FLOATS, GLSL_MAX_VARYING_FLOATS),
};

static void destroy(GlContext *gl)
{
    program_make_current(gl, NULL);
}

const Module program_module = {rows, COUNT_OF(rows), .destroy = destroy};
