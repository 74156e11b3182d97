/* The texture state of a context. */
#pragma once

#include "gl/names.h"
#include "gl/texture/texture.h"

typedef struct SamplerObject SamplerObject;

typedef struct {
    Texture *texture; /* may be NULL */
    int level, layer;
    bool is_layered;
    GLenum access, format;
} ImageUnit;

/* Each pointer holds a reference. */
typedef struct {
    Texture *bound[TEXTURE_UNITS][SHAPE_COUNT];
    SamplerObject *sampler[TEXTURE_UNITS]; /* may be NULL */
    int units_used;                        /* no later unit has ever had a named texture */
    Texture *unnamed[SHAPE_COUNT];         /* what name 0 stands for */
    Texture *proxy[SHAPE_COUNT];
    uint8_t enabled_shapes[FIXED_TEXTURE_UNITS]; /* a bit for each */
    float unit_bias[TEXTURE_UNITS];
    ImageUnit image_unit[IMAGE_UNITS];
    bool cubes_are_seamless;
} TextureState;
