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

/* Clip distances for a stage that writes none: distance i is the dot product of plane i and one of its outputs. */
typedef struct {
    int slot;
    float plane[TS_MAX_CLIP_PLANES][4];
} UserPlanes;

typedef struct {
    float scale[3], offset[3]; /* window = offset + scale * clip / w; the scale may be negative */
    Rect scissor;              /* always applied: with the test off, pass the whole target */
} Viewport;

/* From clip space to primitives in the window. */
typedef struct {
    Viewport viewport;
    const Viewport *viewports;   /* TS_MAX_VIEWPORTS, if the last stage writes VARYING_VIEWPORT_INDEX; or else NULL */
    bool clips_depth_at_zero;    /* the near plane is z = 0, not z = -w */
    bool clamps_depth;           /* to the depth range, in place of the near and far planes */
    bool crops_points_and_lines; /* their fragments end at the viewport, in place of their vertices being clipped to it
                                  */
    uint8_t clip_distances;      /* a bit for each that clips */
    const UserPlanes *user_planes; /* NULL if the stage writes them */

    bool front_is_clockwise; /* in the window */
    bool culls[FACE_COUNT];
    PolygonMode mode[FACE_COUNT];
    bool offsets[POLYGON_MODE_COUNT];
    float offset_factor, offset_units;
    bool first_vertex_provokes; /* otherwise the last does. A quad's last always does, and a polygon's first. */
    bool flat_shaded, two_sided, unclamped_colors; /* these three apply to the colour varyings */

    float line_width;
    uint16_t line_stipple; /* 0xFFFF when it is off */
    uint16_t line_stipple_factor;

    float point_size, min_point_size, max_point_size;
    bool takes_point_size;      /* from the stage, if it writes one */
    float point_fade_threshold; /* under multisampling, smaller points fade; 0 for none */
    bool point_sprites, sprite_origin_is_top;
    uint32_t sprite_varyings; /* the slots that sprites replace, besides VARYING_POINT_COORD */

    bool smooth_points, smooth_lines, smooth_polygons;
    bool multisample; /* ignored if the target has one sample */
} RasterState;
