/* A texture's levels as a whole: completeness, and generating them. Private to this folder. */
#pragma once

#include "gl/texture/object.h"

/* The base and the maximum level that are in effect. The base may be past the last that a texture can have. */
int levels_base(const Texture *texture);
int levels_last(const Texture *texture);
/* How many layers or faces level 0 has. A 3D texture has one. */
int levels_layers(const Texture *texture);
/* How many levels, from the base on, lookups may read; 0 if the texture is incomplete under these parameters. */
int levels_count_complete(const GlContext *gl, const Texture *texture, const SamplerParameters *sampling);
/* By OpenGL ES 3.0's rules, in section 4.4.4.1. */
bool levels_can_attach(const Texture *texture, int level);
/* Whether glCopyImageSubData finds the texture complete enough. */
bool levels_can_copy(const Texture *texture, int level);
/* Whether a mipmap of this format can be generated. */
bool levels_can_reduce(const GlContext *gl, const InternalFormat *format);
/* Follows every change to an image's texels, to serve GL_GENERATE_MIPMAP. */
void levels_follow_change(GlContext *gl, const ImageSlot *slot);
