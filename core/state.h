/* The fixed parts of the pipeline's state, as plain values. The renderer copies them into snapshots. */
#pragma once

#include "core/image/image.h"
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

typedef enum {
    STENCIL_KEEP,
    STENCIL_ZERO,
    STENCIL_REPLACE,
    STENCIL_INCREMENT,
    STENCIL_DECREMENT,
    STENCIL_INVERT,
    STENCIL_INCREMENT_WRAP,
    STENCIL_DECREMENT_WRAP,
} StencilOp;

typedef struct {
    Compare compare;
    StencilOp on_fail, on_depth_fail, on_pass;
    uint8_t reference, read_mask, write_mask;
} StencilFace;

/* An odd factor is one minus the factor before it. */
typedef enum {
    FACTOR_ZERO,
    FACTOR_ONE,
    FACTOR_SOURCE_COLOR,
    FACTOR_ONE_MINUS_SOURCE_COLOR,
    FACTOR_SOURCE_ALPHA,
    FACTOR_ONE_MINUS_SOURCE_ALPHA,
    FACTOR_DEST_COLOR,
    FACTOR_ONE_MINUS_DEST_COLOR,
    FACTOR_DEST_ALPHA,
    FACTOR_ONE_MINUS_DEST_ALPHA,
    FACTOR_CONSTANT_COLOR,
    FACTOR_ONE_MINUS_CONSTANT_COLOR,
    FACTOR_CONSTANT_ALPHA,
    FACTOR_ONE_MINUS_CONSTANT_ALPHA,
    FACTOR_SOURCE_ALPHA_SATURATE,
} BlendFactor;

typedef enum { BLEND_ADD, BLEND_SUBTRACT, BLEND_REVERSE_SUBTRACT, BLEND_MIN, BLEND_MAX } BlendEquation;

typedef struct {
    BlendEquation equation;
    BlendFactor source, dest;
} BlendFunction;

/* From fragments to the target. A test of a buffer that the target lacks passes. */
typedef struct {
    bool alpha_to_coverage, alpha_to_one; /* these three are ignored if the target has one sample */
    uint8_t dropped_samples;              /* a bit for each sample that is never covered */

    bool tests_alpha;
    Compare alpha_compare;
    float alpha_reference;

    bool tests_stencil;
    StencilFace stencil[FACE_COUNT];

    bool tests_depth, writes_depth; /* without the test, nothing is written */
    Compare depth_compare;
    atomic_uint_fast64_t *passed_samples; /* counts them, unless NULL; read it after renderer_finish() */

    bool blends;
    BlendFunction blend_color, blend_alpha;
    float blend_constant[4];

    bool applies_logic;  /* in place of blending */
    uint8_t logic_table; /* bit 0: the result where source and destination are 1 and 1; 1: 1, 0; 2: 0, 1; 3: 0, 0 */
    uint8_t color_mask;  /* bit 0 is red, and bit 3 alpha */
} OutputState;

/* Where drawing goes. Any image may be NULL. All have the same number of samples, and are at least as large as the
 * stored rows. */
typedef struct {
    Image *color[TS_MAX_COLOR_BUFFERS];
    Image *depth, *stencil;
    int width, height;
    int samples;
    /* The images may hold only a band of a larger window: `height` rows from this one, a multiple of the tile size. */
    int first_row;
} Target;

/* The stored pixels, in window coordinates. */
static inline Rect target_rect(const Target *target)
{
    return (Rect){0, target->first_row, target->width, target->first_row + target->height};
}
