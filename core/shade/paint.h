/* What needs no shading, painted through a mask: flat colours, owners and clears. For kernel files. */
#pragma once

#include "core/shade/plain.h"
#include "core/shade/shading.h"
#include "simd/wide.h"

#define paint_value KERNEL(paint_value)
#define paint_masked KERNEL(paint_masked)
#define paint_word KERNEL(paint_word)
#define paint_word_widely KERNEL(paint_word_widely)
#define paint_buffers KERNEL(paint_buffers)

/* Each changes a plane where one sample is covered: all its bits, those of a mask, or as a writer would. */
void paint_value(Plane *plane, const Coverage *coverage, int sample, uint32_t value);
void paint_masked(Plane *plane, const Coverage *coverage, int sample, uint32_t value, uint32_t mask);
typedef void PaintWord(Plane *planes, int word, const Coverage *coverage, int sample, uint32_t value,
                       const Writer *writer);
PaintWord paint_word, paint_word_widely;

SIMD_INLINE PaintWord *word_painter(const Pipeline *pipeline)
{
#ifdef SIMD_WIDE
    if (pipeline->is_wide)
        return paint_word_widely;
#endif
    (void)pipeline;
    return paint_word;
}

/* Every buffer, for a primitive that is_flat(). */
void paint_buffers(Shading *shading, const Primitive *primitive, Coverage *coverage);

/* The same, with no detour for one word of one sample. */
SIMD_INLINE void paint_flat(Shading *shading, const Primitive *primitive, Coverage *coverage)
{
    const Pipeline *pipeline = shading->pipeline;
    if (shading->buffers->samples > 1 || !(primitive->flags & PRIMITIVE_FLAT))
        paint_buffers(shading, primitive, coverage);
    else
        word_painter(pipeline)(shading->buffers->color[0][0], 0, coverage, 0, primitive->color, &pipeline->writer[0]);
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
