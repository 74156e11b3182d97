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
    u32x8 vertex[3], provoking;
    i32x8 element_flags;
    u32x8 primitive_id;   /* under Geometry.numbers_primitives */
    unsigned live;        /* a bit for each lane that may cover something */
    i32x8 x0, y0, x1, y1; /* the bounds */
    i32x8 small;          /* the mask of those whose edges are short enough for a stamp */
    i32x8 flags;
    int least_pixels;    /* a rough guess at how many the live lanes cover together, or 0 */
    u32x8 columns, rows; /* those of a stamp that the line stipple leaves */
    bool per_sample, has_extras, is_point;
    bool is_bare;      /* each lane is painted in one colour */
    bool needs_planes; /* for depth or for interpolants */
    int edge_count;
    Edges edge[MAX_EDGES];

    i32x8 anchor_x, anchor_y; /* snapped */
    f32x8 qx, qy, inverse_w;
    f32x8 z, dzdx, dzdy, z_low, z_high;
    /* How much of the differences from the first vertex to the second, and to the third, goes into dx and dy of an
     * interpolant. For a point, the first two are what s and t gain from pixel to pixel. */
    f32x8 weight[4];
    f32x8 window_weight[4]; /* the same without perspective, if any varying needs it */

    char *record[LANES]; /* set by write_records() */
} Setup;

#define write_records KERNEL(write_records)

/* Drops the lanes that cover nothing, and writes and bins the others. The caller then writes their extras. */
void write_records(Geometry *geometry, Setup *setup);

/* Sets what is the same for all the vectors of one kind of element. */
SIMD_INLINE void begin_setup(const Geometry *geometry, Setup *setup, ElementKind kind)
{
    setup->is_point = kind == ELEMENT_POINTS;
    setup->per_sample = geometry->multisampled;
    setup->is_bare =
        geometry->is_one_color ||
        (geometry->may_be_bare && (setup->is_point || geometry->flat_slots >> geometry->varyings.slot[0] & 1));
    setup->needs_planes = !setup->is_bare || geometry->style->pipeline->has_tests;
    setup->z_low = setup->z_high = f32x8_splat(0);
}

/* Takes the next eight of `count` elements. Returns the depth offsets of points and lines. */
SIMD_INLINE f32x8 take_elements(Setup *setup, const Element *elements, int count, bool are_triangles)
{
    f32x8 word[4];
    SIMD_UNROLL
    for (int i = 0; i < 4; i++)
        word[i] = f32x8_load_halves(&elements[i], &elements[i + 4]);
    f32x8_transpose(word);
    setup->vertex[0] = (u32x8)word[0];
    setup->vertex[1] = (u32x8)word[1];
    setup->vertex[2] = (u32x8)word[are_triangles ? 2 : 1];
    setup->provoking = (u32x8)word[3] >> 16;
    setup->element_flags = (i32x8)word[3];
    setup->least_pixels = 0;
    setup->live = count >= LANES ? 0xFF : (1u << count) - 1;
    return word[2];
}

SIMD_INLINE Vertices load_vertices(const Geometry *geometry, u32x8 numbers)
{
    f32x8 field[4];
    f32x8_gather_records(field, geometry->window, numbers * (uint32_t)sizeof(WindowVertex));
    return (Vertices){(i32x8)field[0], (i32x8)field[1], field[2], field[3]};
}

/* A vertex's 1/w as a share of the anchor's. The limit keeps the weights finite, so that a constant stays one. */
SIMD_INLINE f32x8 relative_inverse_w(const Vertices *vertex, const Vertices *anchor)
{
    return f32x8_min(vertex->inverse_w / anchor->inverse_w, f32x8_splat(0x1p60f));
}

/* The first pixel whose centre is at or past a snapped coordinate. */
SIMD_INLINE i32x8 pixel_from(i32x8 snapped)
{
    return (snapped + (SUBPIXELS - 1)) >> TS_SUBPIXEL_BITS;
}

/* Takes the bounds of the whole primitives, notes which are small, and scissors them. */
SIMD_INLINE void set_bounds(Setup *setup, Rect scissor, i32x8 x0, i32x8 y0, i32x8 x1, i32x8 y1)
{
    setup->columns = setup->rows = u32x8_splat(UINT32_MAX);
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
    setup->z_low = f32x8_clamp(low, f32x8_splat(geometry->depth_low), f32x8_splat(geometry->depth_high));
    setup->z_high = f32x8_clamp(high, setup->z_low, f32x8_splat(geometry->depth_high));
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
