/* What the setup of points, lines and triangles has in common: eight primitives, one in each lane, on their way to
 * becoming records. */
#pragma once

#include "core/geometry/geometry.h"
#include "simd/vector.h"

typedef struct {
    i32x8 x, y;
    f32x8 z, inverse_w;
} Vertices;

typedef struct {
    i32x8 a, b, x, y;
    i32x8 open; /* the mask of those that leave out the points on the edge */
} Edges;

typedef struct {
    const Element *elements;
    unsigned live;        /* a bit for each lane that may cover something */
    i32x8 x0, y0, x1, y1; /* the bounds */
    i32x8 small;          /* the mask of those whose edges are short enough for a stamp */
    i32x8 flags;
    bool per_sample, has_extras;
    int edge_count;
    Edges edge[MAX_EDGES];

    i32x8 anchor_x, anchor_y; /* snapped */
    f32x8 qx, qy, inverse_w;
    f32x8 z, dzdx, dzdy, z_low, z_high;
    f32x8 weight[4]; /* see Unfinished */

    char *record[LANES]; /* set by emit_records(), for the live lanes */
} Setup;

#define emit_records KERNEL(emit_records)

/* Drops the lanes that cover nothing, and writes and bins the others. The caller then writes their extras. */
void emit_records(Geometry *geometry, Setup *setup);

SIMD_INLINE unsigned first_lanes(int count)
{
    return count >= LANES ? 0xFF : (1u << count) - 1;
}

SIMD_INLINE Vertices load_vertices(const Geometry *geometry, const Element *elements, int corner)
{
    const char *window[LANES];
    SIMD_UNROLL
    for (int i = 0; i < LANES; i++)
        window[i] = (const char *)&geometry->window[elements[i].vertex[corner]];
    f32x8 field[4];
    f32x8_load_records(field, window, 0);
    return (Vertices){(i32x8)field[0], (i32x8)field[1], field[2], field[3]};
}

SIMD_INLINE void load_traits(const Element *elements, i32x8 *flags, f32x8 *depth_offset)
{
    const char *element[LANES];
    SIMD_UNROLL
    for (int i = 0; i < LANES; i++)
        element[i] = (const char *)&elements[i];
    f32x8 field[4];
    f32x8_load_records(field, element, 0);
    *flags = (i32x8)field[offsetof(Element, flags) / 4];
    *depth_offset = field[offsetof(Element, depth_offset) / 4];
}

/* The first pixel whose centre is at or past a snapped coordinate. */
SIMD_INLINE i32x8 pixel_from(i32x8 snapped)
{
    return (snapped + (SUBPIXELS - 1)) >> TS_SUBPIXEL_BITS;
}

/* Takes the bounds of the whole primitives, notes which are small, and scissors them. */
SIMD_INLINE void set_bounds(Setup *setup, Rect scissor, i32x8 x0, i32x8 y0, i32x8 x1, i32x8 y1)
{
    setup->small = i32x8_less(i32x8_max(x1 - x0, y1 - y0), i32x8_splat(STAMP_SIZE + 1));
    setup->x0 = i32x8_max(x0, i32x8_splat(scissor.x0));
    setup->y0 = i32x8_max(y0, i32x8_splat(scissor.y0));
    setup->x1 = i32x8_min(x1, i32x8_splat(scissor.x1));
    setup->y1 = i32x8_min(y1, i32x8_splat(scissor.y1));
    setup->live &= i32x8_sign_bits((setup->x0 - setup->x1) & (setup->y0 - setup->y1));
}

/* The fill rule: of two primitives that share an edge, the one to its right, or else above it, has its points. */
SIMD_INLINE Edges filled_edge(i32x8 a, i32x8 b, i32x8 x, i32x8 y)
{
    return (Edges){a, b, x, y, (a | (i32x8_equal(a, i32x8_splat(0)) & b)) >> 31};
}

SIMD_INLINE void set_depth_range(const Geometry *geometry, Setup *setup, f32x8 low, f32x8 high)
{
    setup->z_low = f32x8_clamp(low, f32x8_splat(0), f32x8_splat(geometry->depth_scale));
    setup->z_high = f32x8_clamp(high, setup->z_low, f32x8_splat(geometry->depth_scale));
}

/* Writes distance number `which` of the live lanes' smoothing. */
static inline void set_smoothing(const Setup *setup, SmoothKind kind, int which, f32x8 base, f32x8 dx, f32x8 dy)
{
    FOR_EACH_BIT (lane, setup->live) {
        Extras *extras = primitive_extras((Primitive *)setup->record[lane]);
        extras->smooth_kind = kind;
        extras->smoothing.base[which] = base[lane];
        extras->smoothing.dx[which] = dx[lane];
        extras->smoothing.dy[which] = dy[lane];
    }
}
