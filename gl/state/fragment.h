/* The names of the per-fragment operations. Each function returns core's value, or -1 for a bad name. */
#pragma once

#include "gl/state/module.h"

int stencil_op_of(GLenum op);
int blend_factor_of(GLenum factor);
int blend_equation_of(GLenum equation);

/* The stencil queries, which depend on the active face. */
bool stencil_get(GlContext *gl, GLenum name, Answer answer);
