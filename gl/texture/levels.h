/* A texture's levels as a whole: completeness, and generating them. Private to this folder. */
#pragma once

#include "gl/texture/object.h"

static inline bool filter_uses_mipmap(GLenum filter)
{
    return filter != GL_NEAREST && filter != GL_LINEAR;
}

/* How many levels a lookup may read, from the base level on; 0 if the texture is incomplete. */
int levels_count_complete(const Texture *texture);
/* Follows every change to an image's texels, to serve GL_GENERATE_MIPMAP. */
void levels_follow_change(GlContext *gl, const ImageSlot *slot);
