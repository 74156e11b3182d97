/* Occlusion queries. */
#pragma once

#include "core/resource.h"
#include "gl/values.h"

/* Sets `counter` to where the active query counts, or to NULL, and has the scene hold it. False if memory runs out. */
bool query_hold_counter(GlContext *gl, atomic_uint_fast64_t **counter);
