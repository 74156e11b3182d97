/* The pixel-transfer state of a context. */
#pragma once

#include "core/convert/convert.h"

/* In the order of their GL names. */
enum { MAP_I_TO_I, MAP_S_TO_S, MAP_I_TO_R, MAP_R_TO_R = MAP_I_TO_R + 4, MAP_COUNT = MAP_R_TO_R + 4 };

typedef struct {
    bool swaps_bytes, lsb_first;
    int row_length, skip_rows, skip_pixels, alignment;
    int image_height, skip_images;
    int block_size[3], block_bytes; /* of compressed images; where they are 0, the rest does not apply to those */
} PixelStore;

typedef struct {
    PixelStore pack, unpack;
    bool maps_color, maps_stencil;
    int index_shift, index_offset;
    float scale[4], bias[4];
    float depth_scale, depth_bias;
    float zoom_x, zoom_y;
    PixelMap map[MAP_COUNT];
} PixelsState;
