/* What is blended over owners waits with them. Games draw a surface in several passes, and the sky first, so much of
 * what they blend ends up behind something opaque. Owners are numbered in the order of drawing, so one comparison tells
 * whether a sample has been won since. */
#include "core/tile/visibility.h"

void add_layer(TileDrawing *tile, const Primitive *primitive, Coverage *coverage)
{
    Layer *layer = &tile->layer[tile->visibility.layer_count++];
    layer->primitive = primitive;
    layer->last_owner = tile->visibility.count;
    layer->coverage.samples = coverage->samples;
    layer->coverage.first_row = coverage->first_row;
    layer->coverage.row_count = coverage->row_count;
    for (int s = 0; s < coverage->samples; s++) {
        SIMD_UNROLL
        for (size_t y = 0; y < TS_TILE_SIZE + SPAN_ROWS; y += LANES)
            u32x8_store(&layer->coverage.sample[s].row[y], u32x8_load(&coverage->sample[s].row[y]));
    }
}

bool drop_hidden_samples(const TileDrawing *tile, Layer *layer)
{
    if (layer->last_owner == tile->visibility.count)
        return true;
    Coverage *coverage = &layer->coverage;
    const i32x8 last_owner = i32x8_splat(layer->last_owner);
    uint32_t any = 0;
    split_coverage(coverage, tile->buffers.samples);
    for (int s = 0; s < coverage->samples; s++) {
        uint32_t *rows = coverage->sample[s].row;
        FOR_EACH_BIT (y, occupied_rows(coverage, rows)) {
            const uint32_t *owners = &tile->visibility.owner[s].at[y * TS_TILE_SIZE];
            uint32_t hidden = 0;
            SIMD_UNROLL
            for (size_t x = 0; x < TS_TILE_SIZE; x += LANES)
                hidden |= i32x8_sign_bits(last_owner - i32x8_load(&owners[x])) << x;
            any |= rows[y] &= ~hidden;
        }
    }
    return any;
}
