/* The general path up to the fragment stage: quads that were gathered across primitives are given their varyings.
 * A vector holds two quads, each of any primitive. */
#include "core/raster/depth.h"
#include "core/raster/pixels.h"
#include "core/shade/varying.h"

SIMD_INLINE f32x8 load_for_quads(const Primitive *const *primitive, size_t offset)
{
    return f32x8_load_halves((const char *)primitive[0] + offset, (const char *)primitive[1] + offset);
}

/* Returns where the vectors from `lane` on stop having the same two primitives. Those share their coefficients. */
SIMD_INLINE int end_of_run(const Quads *quads, int lane)
{
    const Primitive *const *first = &quads->primitive[lane / 4];
    int q = quads->is_mixed ? lane / 4 + 2 : quads->count;
    while (q < quads->count && quads->primitive[q] == first[0] && quads->primitive[q + 1] == first[1])
        q += 2;
    return q * 4;
}

/* Without perspective w is exactly 1, and `projected` is not written. */
SIMD_INLINE void locate_fragments(Tile *tile, f32x8 anchor, bool has_perspective, int from, int to)
{
    Quads *quads = &tile->quads;
    f32x8 corner_x = (f32x8){0, 1, 0, 1, 0, 1, 0, 1} + (float)tile->x - QUAD_LANE(anchor, 0);
    f32x8 corner_y = (f32x8){0, 0, 1, 1, 0, 0, 1, 1} + (float)tile->y - QUAD_LANE(anchor, 1);
    f32x8 qx = QUAD_LANE(anchor, 2), qy = QUAD_LANE(anchor, 3);
    for (size_t lane = (size_t)from; lane < (size_t)to; lane += LANES) {
        f32x8 places = f32x8_load(&quads->place[lane / 4]);
        i32x8 place = (i32x8)f32x8_permute(&places, (i32x8){0, 0, 0, 0, 1, 1, 1, 1});
        f32x8 x = f32x8_from_int(place & (TS_TILE_SIZE - 1)) + corner_x,
              y = f32x8_from_int(place >> TILE_SHIFT) + corner_y;
        f32x8_store(&quads->offset[0].lane[lane], x);
        f32x8_store(&quads->offset[1].lane[lane], y);
        if (has_perspective) {
            f32x8 w = 1.0f / relative_q(qx, qy, x, y);
            f32x8_store(&quads->projected[0].lane[lane], x * w);
            f32x8_store(&quads->projected[1].lane[lane], y * w);
        }
    }
}

SIMD_INLINE void interpolate(Tile *tile, int interpolant, int components, const Row offsets[2], int from, int to)
{
    const Quads *quads = &tile->quads;
    const Primitive *const *primitive = &quads->primitive[from / 4];
    int slot = tile->pipeline->slot[interpolant];
    Row *rows = tile->batch.varying[slot];
    size_t offset = sizeof(Primitive) + (size_t)interpolant * sizeof(Interpolant);
    f32x8 base[4], dx[4], dy[4];
    f32x8 along_x = load_for_quads(primitive, offset + offsetof(Interpolant, dx));
    f32x8 along_y = load_for_quads(primitive, offset + offsetof(Interpolant, dy));
    f32x8_spread(base, load_for_quads(primitive, offset + offsetof(Interpolant, base)));
    if (components == 4 && slot == VARYING_COLOR && is_constant((f32x8)((i32x8)along_x | (i32x8)along_y))) {
        for (size_t lane = (size_t)from; lane < (size_t)to; lane += LANES) {
            SIMD_UNROLL
            for (int c = 0; c < 4; c++)
                f32x8_store(&rows[c].lane[lane], base[c]);
        }
        return;
    }
    f32x8_spread(dx, along_x);
    f32x8_spread(dy, along_y);
    size_t lane = (size_t)from;
    do {
        f32x8 across = f32x8_load(&offsets[0].lane[lane]), up = f32x8_load(&offsets[1].lane[lane]);
        SIMD_UNROLL
        for (int c = 0; c < components; c++)
            f32x8_store(&rows[c].lane[lane], varying_at(base[c], dx[c], dy[c], across, up));
    } while ((lane += LANES) < (size_t)to);
}

static void give_varyings(Tile *tile)
{
    const Pipeline *pipeline = tile->pipeline;
    for (int from = 0, to; from < tile->batch.count; from = to) {
        to = end_of_run(&tile->quads, from);
        f32x8 anchor = load_for_quads(&tile->quads.primitive[from / 4], offsetof(Primitive, x));
        bool has_perspective =
            i32x8_any((i32x8)anchor & (i32x8){0, 0, INT32_MAX, INT32_MAX, 0, 0, INT32_MAX, INT32_MAX});
        if (has_perspective)
            locate_fragments(tile, anchor, true, from, to);
        else
            locate_fragments(tile, anchor, false, from, to);
        const Row *offsets = has_perspective ? tile->quads.projected : tile->quads.offset;
        for (int i = 0; i < pipeline->interpolant_count; i++) {
            if (pipeline->components[i] < 1 << 1)
                interpolate(tile, i, 1, offsets, from, to);
            else if (pipeline->components[i] < 1 << 2)
                interpolate(tile, i, 2, offsets, from, to);
            else if (pipeline->components[i] < 1 << 3)
                interpolate(tile, i, 3, offsets, from, to);
            else
                interpolate(tile, i, 4, offsets, from, to);
        }
    }
}

static void give_positions(Tile *tile)
{
    const Quads *quads = &tile->quads;
    FragmentBatch *batch = &tile->batch;
    FOR_EACH_VECTOR (lane, batch->count) {
        const Primitive *const *primitive = &quads->primitive[lane / 4];
        f32x8 x = f32x8_load(&quads->offset[0].lane[lane]), y = f32x8_load(&quads->offset[1].lane[lane]);
        f32x8 anchor = load_for_quads(primitive, offsetof(Primitive, x));
        f32x8 depth = load_for_quads(primitive, offsetof(Primitive, z));
        f32x8 range = load_for_quads(primitive, offsetof(Primitive, z_low));
        DepthPlane plane = {QUAD_LANE(depth, 0), QUAD_LANE(depth, 1), QUAD_LANE(depth, 2), QUAD_LANE(range, 0),
                            QUAD_LANE(range, 1)};
        f32x8 q = relative_q(QUAD_LANE(anchor, 2), QUAD_LANE(anchor, 3), x, y);
        f32x8_store(&batch->position[0].lane[lane], x + QUAD_LANE(anchor, 0) + 0.5f);
        f32x8_store(&batch->position[1].lane[lane], y + QUAD_LANE(anchor, 1) + 0.5f);
        f32x8_store(&batch->position[2].lane[lane], depth_at(&plane, x, y) / tile->depth_scale);
        f32x8_store(&batch->position[3].lane[lane], q * QUAD_LANE(depth, 3));
        f32x4 front[2] = {{0}, {0}};
        for (int half = 0; half < 2; half++)
            front[half] += (float)!(primitive[half]->flags & PRIMITIVE_BACK);
        f32x8_store(&batch->front_facing.lane[lane], f32x8_load(front));
    }
}

/* A pixel rectangle's anchor is the origin, so the offsets are window coordinates. */
static void give_pixel_values(Tile *tile)
{
    const Quads *quads = &tile->quads;
    FragmentBatch *batch = &tile->batch;
    for (int lane = 0; lane < batch->count; lane += 4) {
        const PixelRect *pixels = quads->primitive[lane / 4]->style->pixels;
        if (!pixels)
            continue;
        const float *x = &quads->offset[0].lane[lane], *y = &quads->offset[1].lane[lane];
        i32x8 index = source_index(pixels, f32x8_load_halves(x, x), f32x8_load_halves(y, y));
        u32x8 bytes = pixels->colors8 ? (u32x8)i32x8_gather(pixels->colors8, index) : u32x8_splat(0);
        for (int c = 0; c < 4 && (pixels->colors8 || pixels->colors); c++) {
            f32x8 channel = f32x8_from_int((i32x8)(bytes >> 8 * c & 0xFF)) / 255.0f;
            for (int i = 0; i < 4 && pixels->colors; i++)
                channel[i] = pixels->colors[(size_t)index[i] * 4 + (size_t)c];
            i32x4_store(&batch->varying[VARYING_COLOR][c].lane[lane], i32x8_low((i32x8)channel));
        }
        for (int i = 0; i < 4 && pixels->depths; i++)
            batch->depth.lane[lane + i] = batch->position[2].lane[lane + i] = pixels->depths[index[i]];
    }
}

static unsigned any_sample(uint32_t mask)
{
    return (mask | mask >> 8 | mask >> 16 | mask >> 24) & 15;
}

void shade_quads(Tile *tile)
{
    Quads *quads = &tile->quads;
    FragmentBatch *batch = &tile->batch;
    const FragmentStage *stage = tile->pipeline->stage;
    if (quads->count % 2) {
        quads->primitive[quads->count] = quads->primitive[quads->count - 1];
        quads->place[quads->count] = quads->place[quads->count - 1];
        quads->mask[quads->count++] = 0;
    }
    batch->count = quads->count * 4;
    batch->may_pack = tile->pipeline->wants_bytes && !(quads->any_flags & PRIMITIVE_SMOOTH);
    batch->is_packed = false;

    warm_rows(tile, 4);
    give_varyings(tile);
    if (stage->reads_position)
        give_positions(tile);
    if (quads->any_flags & PRIMITIVE_PIXELS)
        give_pixel_values(tile);
    for (int q = 0; q < quads->count && stage->discards; q += 2)
        i32x8_store(&batch->alive[(size_t)q * 4],
                    i32x8_from_bits(any_sample(quads->mask[q]) | any_sample(quads->mask[q + 1]) << 4));
    for (int q = 0; q < quads->count && tile->counts; q++)
        tile->counts->of[COUNT_BATCHED] += (uint64_t)__builtin_popcount(any_sample(quads->mask[q]));
    if (stage->run)
        stage->run(stage, batch);
    write_quads(tile);
    quads->count = 0;
    quads->is_mixed = false;
}
