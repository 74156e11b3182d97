/* Query objects, and conditional rendering. */
#pragma once

#include "core/resource.h"
#include "gl/values.h"

/* Sets `counter` to where samples are being counted, or to NULL, and has the pass hold it. False if memory runs out. */
bool query_hold_counter(GlContext *gl, atomic_uint_fast64_t **counter);

/* Whether anything counts primitives. */
bool query_wants_primitives(const GlContext *gl);
void query_add_primitives(GlContext *gl, int stream, uint64_t generated, uint64_t written);

/* Whether conditional rendering discards draws, clears and blits. It neither waits nor ends the pass. */
bool query_discards_rendering(GlContext *gl);

/* The hooks of objects_module. */
bool queries_init(GlContext *gl);
void queries_destroy(GlContext *gl);
bool queries_get(GlContext *gl, GLenum name, Answer answer);
