/* Finding a name in the state table, which is all the modules' rows. */
#pragma once

#include "gl/module.h"

bool state_index_init(GlContext *gl);
/* NULL if the name has no row. */
const StateRow *state_find(const GlContext *gl, GLenum name);

void attribute_stacks_destroy(GlContext *gl);
bool attribute_stacks_get(GlContext *gl, GLenum name, Answer answer);

enum { MAX_ATTRIBUTE_DEPTH = 32 };
