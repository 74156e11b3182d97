/* A primitive's coverage against the tile's stencil, a row at a time. */
#include "core/raster/stencil.h"

void test_stencil(TileBuffers *tile, const StencilFace *face, Coverage *coverage)
{
    const StencilFace own = *face;
    for (int s = 0; s < tile->samples && own.compare != COMPARE_ALWAYS; s++) {
        uint32_t *rows = coverage->sample[s].row;
        FOR_EACH_BIT (y, occupied_rows(coverage, rows)) {
            uint8_t *row = stencil_bytes(&tile->stencil[s]) + y * TS_TILE_SIZE;
            u8x32 values = (u8x32)u32x8_load(row);
            uint32_t failed = rows[y] & ~stencil_passes(&own, values);
            rows[y] ^= failed;
            if (own.on_fail != STENCIL_KEEP)
                u32x8_store(row, (u32x8)stencil_updated(&own, own.on_fail, values, failed));
        }
    }
}

void update_stencil(TileBuffers *tile, const StencilFace *face, StencilOp op, const Coverage *coverage)
{
    const StencilFace own = *face;
    for (int s = 0; s < tile->samples && op != STENCIL_KEEP; s++) {
        const uint32_t *rows = sample_rows(coverage, s);
        FOR_EACH_BIT (y, occupied_rows(coverage, rows)) {
            uint8_t *row = stencil_bytes(&tile->stencil[s]) + y * TS_TILE_SIZE;
            u32x8_store(row, (u32x8)stencil_updated(&own, op, (u8x32)u32x8_load(row), rows[y]));
        }
    }
}
