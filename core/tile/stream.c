/* Most tiles of a shadow map: a few large primitives that write nothing but depth, over a clear. Each row is finished
 * in registers and goes straight to memory, which works while the next is computed. */
#include "core/tile/tile.h"

enum { MAX_LAYERS = 8 };

typedef struct {
    Coverage coverage;
    TileDepth depth;
} Layer;

static bool suits(PrimitiveList list, int count)
{
    const Pipeline *pipeline = list[0]->style->pipeline;
    if (count > MAX_LAYERS)
        return false;
    for (int i = 0; i < count; i++)
        if (list[i]->style->pipeline != pipeline || list[i]->flags & (PRIMITIVE_STAMP | PRIMITIVE_SPECKS))
            return false;
    return true;
}

SIMD_INLINE f32x8 nearer(f32x8 a, f32x8 b, bool is_flipped)
{
    return is_flipped ? f32x8_max(a, b) : f32x8_min(a, b);
}

/* Rounding keeps the order of depths, so only the nearest is rounded. */
SIMD_INLINE void stream_rows(const TileDrawing *tile, const Layer *layers, int count, uint8_t *row, bool is_flipped)
{
    const Image *image = tile->storage.target->depth;
    const ptrdiff_t stride = image->row_stride;
    const bool is_float = tile->buffers.depth_is_float;
    i32x8 word = i32x8_splat(i32x4_load(image->clear_pixel)[0]);
    const f32x8 cleared = is_float ? (f32x8)word : f32x8_from_int(word);
    for (size_t y = 0; y < TS_TILE_SIZE; y++, row += stride) {
        f32x8 nearest[ROW_SPANS] = {cleared, cleared, cleared, cleared};
        for (const Layer *layer = layers; layer < layers + count; layer++) {
            uint32_t covered = layer->coverage.sample[0].row[y];
            if (covered == UINT32_MAX) {
                SIMD_UNROLL
                for (size_t i = 0; i < ROW_SPANS; i++)
                    nearest[i] = nearer(exact_depth(&layer->depth, y, i), nearest[i], is_flipped);
            } else if (covered) {
                SIMD_UNROLL
                for (size_t i = 0; i < ROW_SPANS; i++)
                    nearest[i] =
                        f32x8_select(i32x8_signs_of_byte(covered, i),
                                     nearer(exact_depth(&layer->depth, y, i), nearest[i], is_flipped), nearest[i]);
            }
        }
        SIMD_UNROLL
        for (size_t i = 0; i < ROW_SPANS; i++)
            u32x8_stream(row + i * sizeof(u32x8), (u32x8)depth_word(nearest[i], is_float));
    }
}

int stream_depth(TileDrawing *tile, PrimitiveList list, int count)
{
    uint8_t *row = suits(list, count) ? claim_cleared_depth(&tile->storage) : NULL;
    if (!row)
        return 0;
    Layer layers[MAX_LAYERS];
    int used = 0;
    for (int i = 0; i < count; i++)
        if (cover(&tile->buffers, list[i], &layers[used].coverage))
            find_tile_depth(&layers[used++].depth, &tile->buffers, list[i], 0);
    if (list[0]->style->pipeline->depth_flip)
        stream_rows(tile, layers, used, row, true);
    else
        stream_rows(tile, layers, used, row, false);
    return count;
}
