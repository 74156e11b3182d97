/* A shortcut past the quads, for colours that need no derivatives: one primitive is shaded and written along the spans
 * that it covers, which are the tile's own vectors. For kernel files only. */
#pragma once

#include "core/raster/tile.h"

enum { TILE_SPANS = TILE_PIXELS / LANES };

typedef struct {
    size_t count;
    uint8_t number[TILE_SPANS + LANES];
    u32x8 color[TILE_SPANS]; /* RGBA8 */
} Spans;

#define draw_spans KERNEL(draw_spans)
#define write_spans KERNEL(write_spans)

/* Shades what is covered, runs any late tests, and writes. False, with nothing done, if quads would be quicker. */
bool draw_spans(Tile *tile, const Primitive *primitive, Coverage *coverage);
/* Into one sample of the first colour buffer, where `rows` says. */
void write_spans(Tile *tile, const Spans *spans, int sample, const uint32_t *rows);
