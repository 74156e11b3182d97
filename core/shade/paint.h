/* What needs no shading, painted through a mask: flat colours, owners and clears. For kernel files. */
#pragma once

#include "core/shade/plain.h"
#include "core/shade/shading.h"

#define paint_value KERNEL(paint_value)
#define paint_masked KERNEL(paint_masked)
#define paint_word KERNEL(paint_word)
#define paint_buffers KERNEL(paint_buffers)

/* Each changes a plane of the tile where one sample is covered: all its bits, those of a mask, or as a writer would its
 * word of that number. */
void paint_value(const TileBuffers *tile, Plane *plane, const Coverage *coverage, int sample, uint32_t value);
void paint_masked(Plane *plane, const Coverage *coverage, int sample, uint32_t value, uint32_t mask);
void paint_word(const TileBuffers *tile, Plane *planes, int word, const Coverage *coverage, int sample, uint32_t value,
                const Writer *writer);

/* Every buffer, for a primitive that is_flat(). */
void paint_buffers(Shading *shading, const Primitive *primitive, Coverage *coverage);

/* The same, with no detour for one word of one sample. */
SIMD_INLINE void paint_flat(Shading *shading, const Primitive *primitive, Coverage *coverage)
{
    TileBuffers *tile = shading->buffers;
    if (tile->samples > 1 || !(primitive->flags & PRIMITIVE_FLAT))
        paint_buffers(shading, primitive, coverage);
    else
        paint_word(tile, tile->color[0][0], 0, coverage, 0, primitive->color, &shading->pipeline->writer[0]);
}

/* Whether it can be painted, having one colour. */
static inline bool is_flat(const Pipeline *pipeline, const Primitive *primitive)
{
    if (has_own_colors(primitive))
        return false;
    if (primitive->flags & PRIMITIVE_FLAT)
        return true;
    return pipeline_takes(pipeline, ROUTE_PAINT) &&
           (pipeline->stage->is_constant || has_no_slope(primitive->interpolant));
}
