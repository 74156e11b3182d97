/* A share group's latest compiles and links. Many programs build the same shaders again for each object or each frame.
 * They then share the first result, and with it the machine code that has been generated for it.
 *
 * The share group is locked. Keeping a result is only an offer, which is dropped if memory runs out. */
#pragma once

#include "gl/context.h"
#include "gl/program/executable.h"

/* Each returns a reference, or NULL. */
GlslShader *cache_find_shader(GlContext *gl, GlslStage stage, const char *source);
Executable *cache_find_executable(GlContext *gl, const LinkInputs *inputs);

/* Takes `source`, which is from malloc(). */
void cache_keep_shader(GlContext *gl, GlslShader *shader, char *source);
/* May take `inputs`, leaving them empty. */
void cache_keep_executable(GlContext *gl, Executable *executable, LinkInputs *inputs);
