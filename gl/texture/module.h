/* The texture state of a context. */
#pragma once

#include "gl/names.h"
#include "gl/texture/texture.h"

typedef struct {
    bool is_enabled[SHAPE_COUNT];
} FixedTextureUnit;

/* Each pointer holds a reference. */
typedef struct {
    Texture *bound[TEXTURE_UNITS][SHAPE_COUNT];
    Texture *unnamed[SHAPE_COUNT]; /* what name 0 stands for */
    Texture *proxy[SHAPE_COUNT];
    FixedTextureUnit fixed_unit[FIXED_TEXTURE_UNITS];
    float unit_bias[TEXTURE_UNITS];
    bool cubes_are_seamless;
} TextureState;
