/* A clear that is drawn, because it is masked or covers only part of a tile. */
#include "core/raster/stencil.h"
#include "core/shade/paint.h"
#include "core/tile/tile.h"

static void clear_color(TileDrawing *tile, size_t buffer, const Clear *clear, const Coverage *coverage)
{
    Format format = tile_format(tile->storage.target->color[buffer]->format);
    uint32_t words[MAX_PIXEL_WORDS], mask[MAX_PIXEL_WORDS];
    clear_pixel_for(clear, format, (uint8_t *)words);
    format_write_mask(format, clear->color_mask[buffer], mask);
    for (int s = 0; s < color_samples(&tile->buffers, buffer); s++)
        for (int w = 0; w < tile->buffers.planes[buffer]; w++)
            paint_masked(&tile->buffers.color[buffer][s][w], coverage, 0, words[w], mask[w]);
}

void clear_covered(TileDrawing *tile, const Clear *clear, const Coverage *coverage)
{
    const Target *target = tile->storage.target;
    unsigned cleared = cleared_buffers(clear, target);
    load_buffers(&tile->storage, &tile->buffers, cleared, cleared);
    FOR_EACH_BIT (buffer, cleared & COLOR_BUFFERS)
        clear_color(tile, buffer, clear, coverage);
    if (cleared >> BUFFER_DEPTH & 1) {
        uint32_t words[MAX_PIXEL_WORDS];
        open_depth(tile);
        clear_pixel_for(clear, target->depth->format, (uint8_t *)words);
        for (int s = 0; s < tile->buffers.samples; s++)
            paint_value(&tile->buffers, &tile->buffers.depth[s], coverage, 0, words[0]);
    }
    const StencilFace face = {.reference = clear->stencil, .write_mask = clear->stencil_mask};
    if (cleared >> BUFFER_STENCIL & 1)
        update_stencil(&tile->buffers, &face, STENCIL_REPLACE, coverage);
}
