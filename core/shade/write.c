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
        i32x8 covered = i32x8_load_signs(&placement.mask[sample][v]);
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

/* Whether the spans follow each other, in whole batches, and all their lanes are alive. */
static bool is_run(const Placement *placement, int samples)
{
    const size_t count = placement->count;
    if (count % BATCH_VECTORS || (size_t)(placement->span[count - 1] - placement->span[0]) != count - 1)
        return false;
    uint64_t all = UINT64_MAX, masks;
    for (int s = 0; s < samples; s++) {
        for (size_t v = 0; v < count; v += sizeof masks) {
            memcpy(&masks, &placement->mask[s][v], sizeof masks);
            all &= masks;
        }
    }
    return all == UINT64_MAX;
}

static Strip choose_strip(const Placement *placement, int samples)
{
    if (placement->layout == LAYOUT_SPANS)
        return is_run(placement, samples) ? STRIP_IN_RUN : STRIP_OF_TWO_SPANS;
    return placement->quads_meet ? STRIP_OF_TWO_QUADS : STRIP_OF_FOUR_QUADS;
}

bool prepare_run(RunWrite *run, Shading *shading, const Placement *placement)
{
    const Pipeline *pipeline = shading->pipeline;
    if (pipeline->kills || pipeline->tests_late || pipeline->output.alpha_to_one ||
        (pipeline->writes & COLOR_BUFFERS) != 1 || color_samples(shading->buffers, 0) > 1 ||
        !is_run(placement, shading->buffers->samples))
        return false;
    const Writer *writer = &pipeline->writer[0];
    run->routine =
        write_routine(pipeline->routines, writer, STRIP_IN_RUN, pipeline->takes_bytes ? COLORS_PACKED : COLORS_IN_ROWS);
    run->colors = pipeline->takes_bytes ? (const void *)shading->batch.packed[0] : color_rows(shading, 0);
    run->call.strips = TS_BATCH / (size_t)strip_lanes(STRIP_IN_RUN);
    memcpy(run->call.constant, writer->constant, sizeof run->call.constant);
    return run->routine;
}

void write_colors(Shading *shading, const Placement *placement, size_t buffer, const void *colors, ColorForm form)
{
    alignas(CACHE_LINE) static const int32_t bit_distance[] = {31, 30, 29, 28, 27, 26, 25, 24,
                                                               23, 22, 21, 20, 19, 18, 17, 16};
    const Writer *writer = &shading->pipeline->writer[buffer];
    const int samples = color_samples(shading->buffers, buffer);
    if (placement->count == 0)
        return;
    const Strip strip = choose_strip(placement, samples);
    JitFunction *routine = write_routine(shading->pipeline->routines, writer, strip, form);
    if (!routine) {
        compute(shading, placement, buffer, colors, form);
        return;
    }
    WriteCall call = {strip_lanes(strip) == LANES ? placement->count : (placement->count + 1) / 2,
                      .bit_distance = bit_distance};
    memcpy(call.constant, writer->constant, sizeof call.constant);
    const void *places = placement->layout == LAYOUT_SPANS ? (const void *)placement->span : placement->quad;
    const size_t first = strip == STRIP_IN_RUN ? (size_t)placement->span[0] * LANES : 0;
    for (int s = 0; s < samples; s++)
        routine(shading->batch.scratch, colors, places, placement->mask[s],
                &shading->buffers->color[buffer][s]->at[first], &call);
}
