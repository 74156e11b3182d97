/* The interpolants of eight records, from the varyings of their vertices. */
#pragma once

#include "core/geometry/setup.h"
#include "core/pipeline/pack.h"

/* Most calls find every block shaded already, and cost only the test. A vertex made by clipping is in no block. */
SIMD_INLINE void shade_vertices(Geometry *geometry, const Setup *setup)
{
    u32x8 low = u32x8_splat(0), high = low, live = (u32x8)i32x8_from_bits(setup->live) & 1;
    SIMD_UNROLL
    for (int k = 0; k < 4; k++) {
        i32x8 block = (i32x8)((k < 3 ? setup->vertex[k] : setup->provoking) / TS_BATCH);
        low |= u32x8_shift_left(live, block);
        high |= u32x8_shift_left(live, block - 32);
    }
    if (!u32x8_any((low & (uint32_t)geometry->unshaded_blocks) | (high & (uint32_t)(geometry->unshaded_blocks >> 32))))
        return;
    uint64_t blocks = 0;
    for (int lane = 0; lane < LANES; lane++)
        blocks |= low[lane] | (uint64_t)high[lane] << 32;
    shade_blocks(geometry, blocks);
}

typedef struct {
    f32x8 base[4], dx[4], dy[4];
    i32x8 is_constant;
} Interpolants;

/* `at` has the byte offsets of the three vertices' values. */
SIMD_INLINE Interpolants interpolate_smooth(const f32x8 weight[4], const void *values, const u32x8 at[3])
{
    Interpolants result = {.is_constant = i32x8_splat(-1)};
    f32x8 second[4], third[4];
    f32x8_gather_records(result.base, values, at[0]);
    f32x8_gather_records(second, values, at[1]);
    f32x8_gather_records(third, values, at[2]);
    SIMD_UNROLL
    for (int c = 0; c < 4; c++) {
        f32x8 to_second = second[c] - result.base[c], to_third = third[c] - result.base[c];
        result.dx[c] = to_second * weight[0] + to_third * weight[2];
        result.dy[c] = to_second * weight[1] + to_third * weight[3];
        result.is_constant &= i32x8_equal((i32x8)to_second | (i32x8)to_third, i32x8_splat(0));
    }
    return result;
}

/* Interpolant number `index`, in the mode of its slot, and from the side that each primitive shows. */
SIMD_INLINE Interpolants interpolate(const Geometry *geometry, const Setup *setup, int index)
{
    const OutputStore *store = &geometry->varyings;
    const uint32_t size = sizeof store->values[0];
    int slot = store->slot[index];
    u32x8 stride = u32x8_splat((uint32_t)store->stride * size), side = u32x8_splat(0);
    if (slot < COLOR_VARYINGS && geometry->raster->two_sided)
        side = (u32x8)i32x8_equal(setup->flags & PRIMITIVE_BACK, i32x8_splat(PRIMITIVE_BACK)) &
               ((uint32_t)back_color_offset(geometry) * size);

    bool is_flat = geometry->flat_slots >> slot & 1;
    if (is_flat || setup->is_point) {
        Interpolants result = {.is_constant = i32x8_splat(-1)};
        f32x8_gather_records(result.base, store->values[index],
                             (is_flat ? setup->provoking : setup->vertex[0]) * stride + side);
        if (slot == VARYING_PRIMITIVE_ID && geometry->numbers_primitives)
            result.base[0] = (f32x8)setup->primitive_id;
        return result;
    }
    u32x8 at[3] = {setup->vertex[0] * stride + side, setup->vertex[1] * stride + side,
                   setup->vertex[2] * stride + side};
    return interpolate_smooth(geometry->noperspective_slots >> slot & 1 ? setup->window_weight : setup->weight,
                              store->values[index], at);
}

/* Of lanes that are bare. */
SIMD_INLINE u32x8 bare_colors(const Geometry *geometry, const Setup *setup)
{
    if (geometry->is_one_color)
        return u32x8_splat(geometry->color);
    Interpolants color = interpolate(geometry, setup, 0);
    return pipeline_pack(geometry->style->pipeline, color.base);
}

SIMD_INLINE Interpolants sprite_coordinates(const Setup *setup)
{
    return (Interpolants){.base = {f32x8_splat(0.5f), f32x8_splat(0.5f), f32x8_splat(0), f32x8_splat(1)},
                          .dx[0] = setup->weight[0],
                          .dy[1] = setup->weight[1]};
}

SIMD_INLINE void store_interpolants(char *const *record, int index, const Interpolants *v)
{
    size_t offset = sizeof(Primitive) + (size_t)index * sizeof(Interpolant);
    f32x8_store_records(record, offset + offsetof(Interpolant, base), v->base[0], v->base[1], v->base[2], v->base[3]);
    f32x8_store_records(record, offset + offsetof(Interpolant, dx), v->dx[0], v->dx[1], v->dx[2], v->dx[3]);
    f32x8_store_records(record, offset + offsetof(Interpolant, dy), v->dy[0], v->dy[1], v->dy[2], v->dy[3]);
}

/* If the pipeline paints, it marks the lanes whose colour is flat, and returns those colours. */
SIMD_INLINE u32x8 write_interpolants(const Geometry *geometry, Setup *setup, char *const *record)
{
    const Pipeline *pipeline = geometry->style->pipeline;
    uint64_t replaced = setup->is_point ? sprite_slots(geometry->raster) : 0;
    if (setup->is_bare) {
        setup->flags |= PRIMITIVE_FLAT | PRIMITIVE_BARE;
        return bare_colors(geometry, setup);
    }
    u32x8 color = u32x8_splat(0);
    for (int i = 0; i < geometry->interpolant_count; i++) {
        if (replaced >> geometry->varyings.slot[i] & 1) {
            Interpolants sprite = sprite_coordinates(setup);
            store_interpolants(record, i, &sprite);
            continue;
        }
        Interpolants interpolants = interpolate(geometry, setup, i);
        store_interpolants(record, i, &interpolants);
        if (pipeline->paint && i32x8_any(interpolants.is_constant)) {
            setup->flags |= interpolants.is_constant & PRIMITIVE_FLAT;
            color = pipeline_pack(pipeline, interpolants.base);
        }
    }
    return color;
}
