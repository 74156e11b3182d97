/* Texture lookup as chapter 8 of the OpenGL 4.5 specification words it, in doubles, a sample at a time. */
#pragma once

#include "core/texture/sampler.h"

typedef struct {
    SamplerState state;
    int level_count;
    Image *images[MAX_TEXTURE_LEVELS];
} TestTexture;

typedef struct {
    double coord[4], depth, lod;
    int offset[3];
} TestSample;

/* Returns false if the sample lies so near a jump that rounding may decide it. Cubes are not seamless. */
bool reference_lookup(const TestTexture *texture, const TestSample *sample, double color[4]);
/* The same for a gather of one channel. */
bool reference_gather(const TestTexture *texture, const TestSample *sample, int channel, double texels[4]);
/* One texel, inside the border or on it, after the swizzle. */
void reference_texel(const TestTexture *texture, int level, const int at[3], double color[4]);
