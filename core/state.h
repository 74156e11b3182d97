/* From vertices to coverage, as plain values. The renderer copies them into snapshots. */
#pragma once

#include "core/stage.h"

/* Bit x of row y stands for pixel (x, y) of a tile. A tile is one stipple period, so a stipple is a TileMask too,
 * the same one for every tile. */
typedef struct {
    alignas(32) uint32_t row[TS_TILE_SIZE];
} TileMask;

typedef enum { FACE_FRONT, FACE_BACK, FACE_COUNT } Face;
typedef enum { POLYGON_POINT, POLYGON_LINE, POLYGON_FILL, POLYGON_MODE_COUNT } PolygonMode;

/* From clip space to primitives in the window. */
typedef struct {
    float viewport_scale[3], viewport_offset[3]; /* window = offset + scale * clip / w; the scale may be negative */
    Rect scissor;                                /* always applied: with the test off, pass the whole target */
    bool clips_depth_at_zero;                    /* the near plane is z = 0, not z = -w */
    uint8_t clip_planes;                         /* a bit for each that is on */
    float clip_plane[TS_MAX_CLIP_PLANES][4];

    bool front_is_clockwise; /* in the window */
    bool culls[FACE_COUNT];
    PolygonMode mode[FACE_COUNT];
    bool offsets[POLYGON_MODE_COUNT];
    float offset_factor, offset_units;
    bool flat_shaded, two_sided;

    float line_width;
    uint16_t line_stipple; /* 0xFFFF when it is off */
    uint16_t line_stipple_factor;

    float point_size, min_point_size, max_point_size;
    float point_fade_threshold; /* under multisampling, smaller points fade; 0 for none */
    bool point_sprites, sprite_origin_is_top;
    uint32_t sprite_varyings; /* the slots that sprites replace, besides VARYING_POINT_COORD */

    bool smooth_points, smooth_lines, smooth_polygons;
    bool multisample; /* ignored if the target has one sample */
} RasterState;
