/* The twin of late_tests.c for AVX-512, where a mask register holds the lanes that are left. It knows discard, the
 * alpha test on bytes and the depth test, and does them in one loop. */
#include "core/shade/steps.h"
#include "simd/wide_masks.h"
#include "simd/wide_words.h"

#ifdef SIMD_WIDE

/* As passes(), for those of `among`. */
WIDE_INLINE LaneBits wide_passes(LaneBits among, Range range, u32x16 value, u32x16 other)
{
    return i32x16_less_among(among, (i32x16)(value - other + (uint32_t)range.shift[0]),
                             (i32x16)u32x16_splat((uint32_t)range.end[0]));
}

/* What the loop asks of the state. Its stores might alias the originals. */
typedef struct {
    bool discards, tests_alpha, tests_late, takes_depth, writes_depth;
    Range alpha_range, depth_range;
    uint32_t alpha_reference;
    float low, high, scale;
    LaneBits rounded;
} Tests;

SIMD_INLINE Tests tests_of(const Pipeline *pipeline, const TileBuffers *tile)
{
    const OutputState *output = &pipeline->output;
    return (Tests){pipeline->stage->discards,
                   output->tests_alpha,
                   pipeline->tests_late,
                   pipeline->stage->writes_depth,
                   output->writes_depth,
                   passing_range(output->alpha_compare),
                   passing_range(output->depth_compare),
                   (uint32_t)scale_to_byte(f32x8_splat(output->alpha_reference))[0],
                   output->depth_low,
                   output->depth_high,
                   tile->depth_scale,
                   tile->depth_is_float ? 0 : UINT16_MAX};
}

WIDE_INLINE LaneBits survivors(const Tests *tests, const FragmentBatch *batch, size_t lane, LaneBits alive)
{
    if (tests->discards)
        alive = i32x16_less_among(alive, (i32x16)u32x16_load(&batch->alive[lane]), (i32x16){0});
    if (tests->tests_alpha)
        alive = wide_passes(alive, tests->alpha_range, u32x16_load(&batch->packed[0][lane]) >> 24,
                            u32x16_splat(tests->alpha_reference));
    return alive;
}

WIDE_INLINE u32x16 fragment_depths(const Tests *tests, const Shading *shading, int sample, size_t lane)
{
    if (!tests->takes_depth)
        return u32x16_load(&shading->depth[sample].lane[lane]);
    f32x16 depth = f32x16_load(&shading->batch.depth.lane[lane]);
    depth = f32x16_clamp(depth, f32x16_splat(tests->low), f32x16_splat(tests->high));
    return f32x16_round_lanes(tests->rounded, depth * tests->scale);
}

/* The masks are stored at once, or whatever reads several of them next would have to wait. */
WIDE_INLINE void test_sample_widely(Shading *shading, const Placement *whole, Layout layout, int sample)
{
    const Tests tests = tests_of(shading->pipeline, shading->buffers);
    Plane *depths = &shading->buffers->depth[sample];
    const Placement placement = {.count = whole->count, .quad = whole->quad, .span = whole->span};
    uint8_t *masks = whole->mask[sample];
    uint64_t first_half = 0, second_half = 0;
    for (size_t v = 0; v < placement.count; v += 2) {
        LaneBits alive;
        memcpy(&alive, &masks[v], sizeof alive);
        alive = survivors(&tests, &shading->batch, v * LANES, alive);
        if (tests.tests_late) {
            VectorPixels low = vector_pixels(&placement, layout, v), high = vector_pixels(&placement, layout, v + 1);
            u32x16 old = u32x16_join(load_vector(depths, layout, low), load_vector(depths, layout, high));
            u32x16 z = fragment_depths(&tests, shading, sample, v * LANES);
            alive = wide_passes(alive, tests.depth_range, z, old);
            if (tests.writes_depth) {
                z = u32x16_select_bits(alive, z, old);
                store_vector(depths, layout, low, u32x16_low(z));
                store_vector(depths, layout, high, u32x16_high(z));
            }
        }
        uint64_t placed = (uint64_t)alive << v * LANES % 64;
        first_half |= v < BATCH_VECTORS / 2 ? placed : 0;
        second_half |= v < BATCH_VECTORS / 2 ? 0 : placed;
    }
    typedef uint64_t Halves __attribute__((vector_size(BATCH_VECTORS)));
    i32x4_store(masks, (i32x4)(Halves){first_half, second_half});
}

WIDE_FUNCTION void test_late_widely(Shading *shading, const Placement *placement)
{
    for (int s = 0; s < shading->buffers->samples; s++) {
        if (placement->layout == LAYOUT_SPANS)
            test_sample_widely(shading, placement, LAYOUT_SPANS, s);
        else
            test_sample_widely(shading, placement, LAYOUT_QUADS, s);
    }
}

#endif
