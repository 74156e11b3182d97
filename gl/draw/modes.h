/* Which primitive types may be drawn. */
#pragma once

#include "core/draw.h"
#include "gl/values.h"

/* Whether `mode` is a primitive type of the context's API. If so, it is a Topology. */
bool is_topology(const GlContext *gl, GLenum mode);

/* Whether the geometry shader and transform feedback, if there are any, take it. If not, it raises the error. Both come
 * only with a program, so a caller in a hurry may first look for one. It needs no lock. */
bool check_topology(GlContext *gl, Topology topology);
