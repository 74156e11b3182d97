/* Texture lookup as section 3.8 of the OpenGL 2.1 specification words it, in doubles, a sample at a time. */
#pragma once

#include "core/texture/sampler.h"

typedef struct {
    SamplerState state;
    int level_count;
    Image *images[MAX_TEXTURE_LEVELS * CUBE_FACES];
} TestTexture;

/* Returns false if the sample lies so near a jump that rounding may decide it. Cubes are not seamless. */
bool reference_lookup(const TestTexture *texture, const double coord[3], double depth, double lod, double color[4]);
