/* Random textures and batches, and looking one up in the other. */
#pragma once

#include "tests/support/random.h"
#include "tests/texture/reference.h"

typedef struct {
    LookupOperation operation;
    Row coord[4], reference, level, gradient[2][3], gather_offset[2];
    int8_t offset[3];
    bool has_no_level;
    int unused_vectors; /* at the end */
    unsigned skipped;
} Batch;

typedef struct {
    Row channel[4];
} Colors;

/* Trilinear and repeating. */
SamplerState plain_state(TextureShape shape);
/* As many as the state's filter uses. An array has size[2] layers. */
void create_levels(TestTexture *texture, Format format, const int size[3]);
void release_levels(TestTexture *texture);

/* Any that a texture may be stored in. */
Format random_format(Random *random);
void fill_randomly(Random *random, Image *image);
TestTexture random_texture(Random *random);
/* Of LOOKUP_LEVEL, though it has gradients too. */
Batch random_batch(Random *random, const TestTexture *texture);

Colors look_up(const TestTexture *texture, Settings settings, const Batch *batch);
Colors look_up_quickly(const TestTexture *texture, const Batch *batch);
/* A result, as the float or the integer that the texture's format gives. */
double value_of(const TestTexture *texture, const Colors *colors, int channel, int lane);
