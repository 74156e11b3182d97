/* Finishes records: shades the vertices that they use, and works out their interpolants, four components at a time. */
#include "core/geometry/geometry.h"
#include "core/shade/color.h"

/* Returns whether it is constant. */
SIMD_INLINE bool interpolate(Interpolant *to, f32x4 weight, const float *first, const float *second, const float *third)
{
    f32x4 base = f32x4_load(first);
    f32x8 rise = f32x8_load_halves(second, third) - f32x8_load_halves(first, first);
    f32x4_store(to->base, base);
    bool constant = i32x8_sign_bits(f32x8_equal(rise, f32x8_splat(0))) == 0xFF;
    f32x4 to_second = (f32x4)i32x8_low((i32x8)rise), to_third = (f32x4)i32x8_high((i32x8)rise);
    weight = constant ? (f32x4){0} : weight; /* which may be infinite */
    f32x4_store(to->dx, to_second * weight[0] + to_third * weight[2]);
    f32x4_store(to->dy, to_second * weight[1] + to_third * weight[3]);
    return constant;
}

static void replace_for_sprite(const Geometry *geometry, Primitive *primitive, const float *weight)
{
    uint32_t replaced = geometry->raster->sprite_varyings | 1u << VARYING_POINT_COORD;
    for (int i = 0; i < geometry->interpolant_count; i++)
        if (replaced >> geometry->interpolant_slot[i] & 1)
            primitive->interpolant[i] = (Interpolant){{0.5f, 0.5f, 0, 1}, {weight[0], 0, 0, 0}, {0, weight[1], 0, 0}};
}

SIMD_INLINE void finish_record(Geometry *geometry, const Unfinished *note, bool flat_shaded)
{
    Primitive *primitive = (Primitive *)(geometry->binner->bins->records + note->offset);
    f32x4 weight = f32x4_load(note->weight);
    float(*v[3])[4], (*color[3])[4];
    SIMD_UNROLL
    for (int k = 0; k < 3; k++) {
        v[k] = vertex_varyings(geometry, note->vertex[k]);
        color[k] =
            (flat_shaded ? vertex_varyings(geometry, note->provoking) : v[k]) + side_offset(geometry, note->flags);
    }
    for (int i = 0; i < geometry->color_count; i++) {
        if (interpolate(&primitive->interpolant[i], weight, color[0][i], color[1][i], color[2][i]) && i == 0) {
            primitive->flags |= PRIMITIVE_FLAT;
            primitive->color = pack_one_color(color[0][0]);
        }
    }
    for (int i = geometry->color_count; i < geometry->interpolant_count; i++)
        interpolate(&primitive->interpolant[i], weight, v[0][i], v[1][i], v[2][i]);
    if (note->flags & UNFINISHED_SPRITE)
        replace_for_sprite(geometry, primitive, note->weight);
}

void finish_records(Geometry *geometry)
{
    const Unfinished *end = geometry->unfinished + geometry->unfinished_count;
    bool flat_shaded = geometry->raster->flat_shaded;
    for (const Unfinished *note = geometry->unfinished; note < end; note++) {
        SIMD_UNROLL
        for (int k = 0; k < 3; k++)
            want_vertex(geometry, note->vertex[k]);
        if (flat_shaded)
            want_vertex(geometry, note->provoking);
    }
    shade_wanted_vertices(geometry);
    for (const Unfinished *note = geometry->unfinished; note < end; note++)
        finish_record(geometry, note, flat_shaded);
    geometry->unfinished_count = 0;
}
