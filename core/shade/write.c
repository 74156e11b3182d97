/* Takes colours through a Writer into the tile: by a write routine, or while there is none, by computing its recipes.
 */
#include "core/pipeline/routines.h"
#include "core/shade/steps.h"
#include "simd/pixel_maths.h"

/* After the vocabulary that they are written in. */
#include "core/pipeline/recipes.h"

static void load_colors(f32x8 color[4], const void *colors, ColorForm form, size_t vector)
{
    for (int c = 0; c < 4; c++)
        color[c] = form == COLORS_FLAT ? f32x8_splat(((const float *)colors)[c])
                                       : f32x8_load(&((const Row *)colors)[c].lane[vector * LANES]);
}

/* `codec` is NULL for packed colours, and then no code is left that needs it. */
SIMD_INLINE void compute_as(const Codec *codec, Writer writer, Plane *planes, Placement placement, int sample,
                            const void *colors, ColorForm form)
{
    const int count = form == COLORS_PACKED ? 1 : writer.planes;
    f32x8 constant[4], old[MAX_PIXEL_WORDS] = {0}, words[MAX_PIXEL_WORDS] = {0};
    BlendColors in = {0};
    for (int c = 0; c < 4; c++)
        in.constant[c] = constant[c] = BITS(writer.constant[c]);
    for (size_t v = 0; v < placement.count; v++) {
        VectorPixels at = vector_pixels(&placement, placement.layout, v);
        for (int w = 0; w < count; w++)
            old[w] = (f32x8)load_vector(&planes[w], placement.layout, at);
        if (form == COLORS_PACKED) {
            words[0] = f32x8_load((const uint32_t *)colors + v * LANES);
        } else {
            load_colors(in.source, colors, form, v);
            if (writer.second_color)
                load_colors(in.second, (const Row *)colors + (size_t)4 * writer.second_color, form, v);
            recipe_color_words(NULL, &writer, codec, &in, old, words);
        }
        i32x8 covered = i32x8_load_signs(vector_mask(&placement, placement.layout, v, sample));
        for (int w = 0; w < count; w++) {
            f32x8 word = recipe_combine(NULL, &writer, constant, w, words[w], old[w]);
            store_vector(&planes[w], placement.layout, at, (u32x8)f32x8_select(covered, word, old[w]));
        }
    }
}

static __attribute__((noinline)) void compute(Shading *shading, const Placement *placement, size_t buffer,
                                              const void *colors, ColorForm form)
{
    const Writer *writer = &shading->pipeline->writer[buffer];
    for (int s = 0; s < color_samples(shading->buffers, buffer); s++) {
        Plane *planes = shading->buffers->color[buffer][s];
        if (form == COLORS_PACKED)
            compute_as(NULL, *writer, planes, *placement, s, colors, COLORS_PACKED);
        else
            compute_as(buffer_codec(shading, buffer, writer->format), *writer, planes, *placement, s, colors, form);
    }
}

void write_colors(Shading *shading, const Placement *placement, size_t buffer, const void *colors, ColorForm form)
{
    alignas(CACHE_LINE) static const int32_t bit_distance[SPANS_IN_STRIP * LANES] = {31, 30, 29, 28, 27, 26, 25, 24,
                                                                                     23, 22, 21, 20, 19, 18, 17, 16};
    const Writer *writer = &shading->pipeline->writer[buffer];
    if (placement->count == 0)
        return;
    JitFunction *routine = write_routine(shading->pipeline->routines, writer, placement->layout, form);
    if (!routine) {
        compute(shading, placement, buffer, colors, form);
        return;
    }
    bool has_spans = placement->layout == LAYOUT_SPANS;
    WriteCall call = {has_spans ? (placement->count + SPANS_IN_STRIP - 1) / SPANS_IN_STRIP : placement->count,
                      .bit_distance = bit_distance};
    memcpy(call.constant, writer->constant, sizeof call.constant);
    for (int s = 0, samples = color_samples(shading->buffers, buffer); s < samples; s++)
        routine(shading->batch.scratch, colors, has_spans ? (const void *)placement->span : placement->quad,
                placement->mask[s], shading->buffers->color[buffer][s], &call);
}
