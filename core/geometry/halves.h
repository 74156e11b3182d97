/* Text, icons and windows come as rectangles cut into two triangles. Where the halves would get records that differ
 * only in their edges, they are joined again: one record, no edge to cover, and no quad shaded twice.
 *
 * That is so if they lie upright and flat to the screen, and each component of their varyings changes along one axis
 * alone. Both are given the same anchor, and each slope is then one product, plus terms that cancel exactly. */
#pragma once

#include "core/geometry/interpolants.h"

/* One triangle of each of eight pairs. */
typedef struct {
    Setup setup;
    Vertices v[3];
} Half;

static inline bool may_join_halves(const Geometry *geometry)
{
    return geometry->style->pipeline->joins_halves && !geometry->numbers_primitives && !geometry->has_layers &&
           geometry->varyings.stride == geometry->interpolant_count;
}

/* A quick look, so that meshes do not pay for a search. */
static inline bool may_be_half(const WindowVertex *window, const Element *triangle)
{
    const WindowVertex *a = &window[triangle->vertex[0]], *b = &window[triangle->vertex[1]];
    const WindowVertex *c = &window[triangle->third_vertex];
    return a->z == b->z && (a->x == b->x || b->x == c->x || c->x == a->x) &&
           (a->y == b->y || b->y == c->y || c->y == a->y);
}

SIMD_INLINE i32x8 are_level(const Vertices *a, const Vertices *b)
{
    return i32x8_equal(((i32x8)a->z ^ (i32x8)b->z) | ((i32x8)a->inverse_w ^ (i32x8)b->inverse_w), i32x8_splat(0));
}

/* The first of the three becomes the second, or the third, in those lanes. */
SIMD_INLINE void rotate(i32x8 *first, i32x8 *second, i32x8 *third, i32x8 to_second, i32x8 to_third)
{
    i32x8 a = *first, b = *second, c = *third;
    *first = i32x8_select(to_second, b, i32x8_select(to_third, c, a));
    *second = i32x8_select(to_second, c, i32x8_select(to_third, a, b));
    *third = i32x8_select(to_second, a, i32x8_select(to_third, b, c));
}

/* Returns the lanes that could be half of such a rectangle, and makes each start at the lower end of its diagonal. A
 * triangle is turned whether or not it is joined, so that its colours never depend on its neighbours. */
SIMD_INLINE i32x8 turn_halves(Setup *setup, Vertices v[3])
{
    const i32x8 is_level = are_level(&v[0], &v[1]) & are_level(&v[0], &v[2]);
    i32x8 starts_at[3] = {0};
    SIMD_UNROLL
    for (int k = 0; k < 3; k++) {
        const Vertices *corner = &v[k], *next = &v[(k + 1) % 3], *last = &v[(k + 2) % 3];
        i32x8 is_square = is_level & ((i32x8_equal(corner->x, next->x) & i32x8_equal(corner->y, last->y)) |
                                      (i32x8_equal(corner->y, next->y) & i32x8_equal(corner->x, last->x)));
        starts_at[(k + 1) % 3] |= is_square & i32x8_less(next->y, last->y);
        starts_at[(k + 2) % 3] |= is_square & i32x8_less(last->y, next->y);
    }
    i32x8 *vertex = (i32x8 *)setup->vertex;
    rotate(&v[0].x, &v[1].x, &v[2].x, starts_at[1], starts_at[2]);
    rotate(&v[0].y, &v[1].y, &v[2].y, starts_at[1], starts_at[2]);
    rotate(&vertex[0], &vertex[1], &vertex[2], starts_at[1], starts_at[2]);
    return starts_at[0] | starts_at[1] | starts_at[2];
}

/* The numbers of each half's vertices: the lower end of the diagonal, the upper end, and the right angle. */
typedef struct {
    u32x8 lower, upper, corner, provoking;
} HalfVertices;

SIMD_INLINE void gather_values(i32x8 bits[4], const OutputStore *store, int index, u32x8 vertices)
{
    f32x8_gather_records((f32x8 *)bits, store->values[index],
                         vertices * (uint32_t)((size_t)store->stride * sizeof store->values[0]));
}

/* Bits are compared. A negative zero is refused, because the sign of a slope of zero would show in it. */
SIMD_INLINE i32x8 have_one_plane(const Geometry *geometry, int index, const HalfVertices half[2])
{
    const OutputStore *store = &geometry->varyings;
    const bool is_flat = geometry->flat_slots >> store->slot[index] & 1;
    i32x8 lower[2][4], upper[2][4], corner[2][4], agree = i32x8_splat(-1);
    for (int k = 0; k < 2; k++) {
        gather_values(lower[k], store, index, is_flat ? half[k].provoking : half[k].lower);
        if (is_flat)
            continue;
        gather_values(upper[k], store, index, half[k].upper);
        gather_values(corner[k], store, index, half[k].corner);
    }
    FOR_EACH_BIT (c, geometry->style->pipeline->components[index]) {
        agree &= i32x8_equal(lower[0][c], lower[1][c]);
        if (is_flat)
            continue;
        agree &= i32x8_equal(upper[0][c], upper[1][c]) & ~i32x8_equal(lower[0][c], i32x8_splat(INT32_MIN)) &
                 ((i32x8_equal(corner[0][c], lower[0][c]) & i32x8_equal(corner[1][c], upper[0][c])) |
                  (i32x8_equal(corner[0][c], upper[0][c]) & i32x8_equal(corner[1][c], lower[0][c])));
    }
    return agree;
}

/* How many pairs can be joined, from the first on. Both halves are turned, and `fit` has the lanes where both could. */
SIMD_INLINE int count_joined(Geometry *geometry, const Half half[2], i32x8 fit)
{
    const Vertices *a = half[0].v, *b = half[1].v;
    /* Halves that face the same way go round the diagonal in opposite directions. */
    i32x8 corner_first = i32x8_equal(a[0].x, a[1].x) | i32x8_equal(a[0].y, a[1].y);
    i32x8 differences =
        (a[0].x ^ b[0].x) | (a[0].y ^ b[0].y) |
        i32x8_select(corner_first, (a[2].x ^ b[1].x) | (a[2].y ^ b[1].y), (a[1].x ^ b[2].x) | (a[1].y ^ b[2].y));
    i32x8 same_corner = i32x8_select(corner_first, i32x8_equal(a[1].x, b[2].x), i32x8_equal(a[2].x, b[1].x));
    fit &= i32x8_equal(differences, i32x8_splat(0)) & ~same_corner & are_level(a, b);
    if (fit[0] && half[0].setup.live && geometry->interpolant_count > 0) {
        HalfVertices vertices[2];
        for (int k = 0; k < 2; k++, corner_first = ~corner_first) {
            const u32x8 *vertex = half[k].setup.vertex;
            vertices[k] = (HalfVertices){vertex[0], u32x8_select(corner_first, vertex[2], vertex[1]),
                                         u32x8_select(corner_first, vertex[1], vertex[2]), half[k].setup.provoking};
            if (geometry->unshaded_blocks)
                shade_vertices(geometry, &half[k].setup);
        }
        for (int i = 0; i < geometry->interpolant_count; i++)
            fit &= have_one_plane(geometry, i, vertices) | ~i32x8_from_bits(half[0].setup.live);
    }
    return __builtin_ctz(~i32x8_sign_bits(fit));
}
