/* The general path up to the fragment stage: covered quads are gathered across primitives, and given their varyings.
 * A vector holds two quads, each of any primitive. */
#include "core/raster/depth.h"
#include "core/raster/pixels.h"
#include "core/shade/varying.h"

enum { EVERY_SAMPLE = 0x01010101, LEFT_COLUMNS = 0x55555555 };

SIMD_INLINE uint32_t quad_bits(const uint32_t *rows, uint64_t x)
{
    return (rows[0] >> x & 3) | (rows[1] >> x & 3) << 2;
}

void gather_quads(Tile *tile, const Primitive *primitive, const Coverage *coverage)
{
    uint32_t spread = coverage->samples < tile->samples ? EVERY_SAMPLE : 1;
    int end = min_int(coverage->first_row + coverage->row_count, min_int(primitive->y1 - tile->y, TS_TILE_SIZE));
    for (int y = coverage->first_row; y < end; y += 2) {
        uint32_t any = 0;
        for (int s = 0; s < coverage->samples; s++)
            any |= coverage->sample[s].row[y] | coverage->sample[s].row[y + 1];
        FOR_EACH_BIT (x, (any | any >> 1) & LEFT_COLUMNS) {
            uint32_t mask = quad_bits(&coverage->sample[0].row[y], x) * spread;
            for (int s = 1; s < coverage->samples; s++)
                mask |= quad_bits(&coverage->sample[s].row[y], x) << 8 * s;
            tile->quads.any_flags |= primitive->flags;
            add_quad(tile, primitive, y * TS_TILE_SIZE + (int)x, mask);
        }
    }
}

/* Word `c` of each half, in all of that half's lanes. */
#define EACH_QUAD(v, c) F32X8_PICK(v, c, c, v, c, c)

SIMD_INLINE f32x8 load_for_quads(const Primitive *const *primitive, size_t offset)
{
    return f32x8_load_halves((const char *)primitive[0] + offset, (const char *)primitive[1] + offset);
}

SIMD_INLINE i32x8 fragment_places(const uint16_t *place)
{
    i32x8 corners = {0, 1, TS_TILE_SIZE, TS_TILE_SIZE + 1, 0, 1, TS_TILE_SIZE, TS_TILE_SIZE + 1};
    return corners + i32x8_select((i32x8){0, 0, 0, 0, -1, -1, -1, -1}, i32x8_splat(place[1]), i32x8_splat(place[0]));
}

static void locate_fragments(Tile *tile)
{
    Quads *quads = &tile->quads;
    i32x8 tile_x = i32x8_splat(tile->x), tile_y = i32x8_splat(tile->y);
    FOR_EACH_VECTOR (lane, tile->batch.count) {
        i32x8 place = fragment_places(&quads->place[lane / 4]);
        f32x8 anchor = load_for_quads(&quads->primitive[lane / 4], offsetof(Primitive, x));
        f32x8 x = f32x8_from_int((place & (TS_TILE_SIZE - 1)) + tile_x) - EACH_QUAD(anchor, 0);
        f32x8 y = f32x8_from_int((place >> TILE_SHIFT) + tile_y) - EACH_QUAD(anchor, 1);
        f32x8 w = 1.0f / relative_q(EACH_QUAD(anchor, 2), EACH_QUAD(anchor, 3), x, y);
        f32x8_store(&quads->x.lane[lane], x);
        f32x8_store(&quads->y.lane[lane], y);
        f32x8_store(&quads->across.lane[lane], x * w);
        f32x8_store(&quads->up.lane[lane], y * w);
    }
}

#define INTERPOLATE(c) \
    f32x8_store(&rows[c].lane[lane], varying_at(EACH_QUAD(base, c), EACH_QUAD(dx, c), EACH_QUAD(dy, c), across, up))

static void interpolate(Tile *tile, int interpolant)
{
    const Quads *quads = &tile->quads;
    Row *rows = tile->batch.varying[tile->pipeline->slot[interpolant]];
    unsigned components = tile->pipeline->components[interpolant];
    size_t offset = sizeof(Primitive) + (size_t)interpolant * sizeof(Interpolant);
    FOR_EACH_VECTOR (lane, tile->batch.count) {
        const Primitive *const *primitive = &quads->primitive[lane / 4];
        f32x8 base = load_for_quads(primitive, offset + offsetof(Interpolant, base));
        f32x8 dx = load_for_quads(primitive, offset + offsetof(Interpolant, dx));
        f32x8 dy = load_for_quads(primitive, offset + offsetof(Interpolant, dy));
        f32x8 across = f32x8_load(&quads->across.lane[lane]), up = f32x8_load(&quads->up.lane[lane]);
        if (components & 1)
            INTERPOLATE(0);
        if (components & 2)
            INTERPOLATE(1);
        if (components & 4)
            INTERPOLATE(2);
        if (components & 8)
            INTERPOLATE(3);
    }
}

static void give_positions(Tile *tile)
{
    const Quads *quads = &tile->quads;
    FragmentBatch *batch = &tile->batch;
    FOR_EACH_VECTOR (lane, batch->count) {
        const Primitive *const *primitive = &quads->primitive[lane / 4];
        f32x8 x = f32x8_load(&quads->x.lane[lane]), y = f32x8_load(&quads->y.lane[lane]);
        f32x8 anchor = load_for_quads(primitive, offsetof(Primitive, x));
        f32x8 depth = load_for_quads(primitive, offsetof(Primitive, z));
        f32x8 range = load_for_quads(primitive, offsetof(Primitive, z_low));
        DepthPlane plane = {EACH_QUAD(depth, 0), EACH_QUAD(depth, 1), EACH_QUAD(depth, 2), EACH_QUAD(range, 0),
                            EACH_QUAD(range, 1)};
        f32x8 q = relative_q(EACH_QUAD(anchor, 2), EACH_QUAD(anchor, 3), x, y);
        f32x8_store(&batch->position[0].lane[lane], x + EACH_QUAD(anchor, 0) + 0.5f);
        f32x8_store(&batch->position[1].lane[lane], y + EACH_QUAD(anchor, 1) + 0.5f);
        f32x8_store(&batch->position[2].lane[lane], depth_at(&plane, x, y) / tile->depth_scale);
        f32x8_store(&batch->position[3].lane[lane], q * EACH_QUAD(depth, 3));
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
        const float *x = &quads->x.lane[lane], *y = &quads->y.lane[lane];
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

    locate_fragments(tile);
    for (int i = 0; i < tile->pipeline->interpolant_count; i++)
        interpolate(tile, i);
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
    quads->any_flags = 0;
}
