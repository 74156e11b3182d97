/* The parameters that textures and sampler objects have in common. Private to this folder. */
#pragma once

#include "gl/texture/object.h"

#include <string.h>

static inline bool filter_uses_mipmap(GLenum filter)
{
    return filter != GL_NEAREST && filter != GL_LINEAR;
}

static inline bool same_sampling(const SamplerParameters *a, const SamplerParameters *b)
{
    return memcmp(a, b, sizeof *a) == 0;
}

bool sampling_has_parameter(const GlContext *gl, GLenum name);
/* Each raises the error for any other name. `shape` limits the values; a sampler object takes those of SHAPE_2D. */
void sampling_edit(GlContext *gl, SamplerParameters *parameters, TextureShape shape, GLenum name, const Params *params);
void sampling_answer(GlContext *gl, const SamplerParameters *parameters, GLenum name, Answer answer);
