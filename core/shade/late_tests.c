/* The tests that wait for the fragment stage (OpenGL 2.1, 4.1.3 to 4.1.7). */
#include "core/raster/depth.h"
#include "core/shade/color.h"
#include "core/shade/output.h"

/* Alpha and the reference are compared as the first colour buffer would store them. */
static unsigned test_alpha(const Tile *tile, f32x8 alpha)
{
    const OutputState *output = &tile->pipeline->output;
    f32x8 reference = f32x8_saturate(f32x8_splat(output->alpha_reference));
    if (tile->target->color[0] && !format_is_bytes(tile->target->color[0]->format))
        return i32x8_sign_bits(passes(output->alpha_compare, (i32x8)alpha, (i32x8)reference));
    return i32x8_sign_bits(passes(output->alpha_compare, scale_to_byte(alpha), scale_to_byte(reference)));
}

static void test_fragments(Tile *tile, Pair *pair, const Row *alphas)
{
    const Pipeline *pipeline = tile->pipeline;
    unsigned alive = pipeline->stage->discards ? i32x8_sign_bits(i32x8_load(&tile->batch.alive[pair->lane])) : 0xFF;
    f32x8 alpha = f32x8_saturate(f32x8_load(&alphas->lane[pair->lane]));
    if (pipeline->output.tests_alpha)
        alive &= test_alpha(tile, pipeline->output.alpha_to_one ? f32x8_splat(1) : alpha);
    pair->masks &= alive * EVERY_SAMPLE;
    for (int s = 0; s < tile->samples && pipeline->output.alpha_to_coverage; s++)
        pair->masks &=
            ~(i32x8_sign_bits(f32x8_less_equal(alpha, f32x8_splat(((float)s + 0.5f) / TS_MAX_SAMPLES))) << 8 * s);
}

/* Tests the `lanes` of a pair that belong to one primitive. */
static void test_lanes(Tile *tile, Pair *pair, const Primitive *primitive, unsigned lanes)
{
    const OutputState *output = &tile->pipeline->output;
    const PixelRect *pixels = primitive->flags & PRIMITIVE_PIXELS ? primitive->style->pixels : NULL;
    bool has_own_depth = tile->pipeline->stage->writes_depth || (pixels && pixels->depths);
    Tests tests = tests_for(output, primitive);
    DepthPlane plane = depth_plane(primitive);
    f32x8 x = f32x8_load(&tile->quads.offset[0].lane[pair->lane]),
          y = f32x8_load(&tile->quads.offset[1].lane[pair->lane]);
    Pair own = *pair;
    for (int s = 0, samples = tile->samples; s < samples; s++) {
        f32x8 exact = has_own_depth ? f32x8_saturate(f32x8_load(&tile->batch.depth.lane[own.lane])) * tile->depth_scale
                                    : depth_at(&plane, x + sample_offset(primitive, sample_x, s),
                                               y + sample_offset(primitive, sample_y, s));
        i32x8 z = depth_word(exact, tile->depth_is_float), depth = load_quads(&tile->depth[s], own.place);
        i32x8 stencil = tests.tests_stencil ? load_quads(&tile->stencil[s], own.place) : z;
        i32x8 covered = i32x8_from_bits(own.masks >> 8 * s & lanes);
        unsigned passed = i32x8_sign_bits(test_samples(&tests, covered, z, &depth, &stencil));
        pair->masks &= ~((lanes & ~passed) << 8 * s);
        if (output->writes_depth)
            store_quads(&tile->depth[s], own.place, depth);
        if (tests.tests_stencil)
            store_quads(&tile->stencil[s], own.place, stencil);
        if (output->passed_samples)
            tile->passed_samples += (uint64_t)__builtin_popcount(passed);
    }
}

void test_late(Tile *tile, const Row *alpha)
{
    Quads *quads = &tile->quads;
    for (size_t next = 0; next < (size_t)quads->count;) {
        Pair pair = take_pair(quads, &next);
        uint32_t before = pair.masks;
        test_fragments(tile, &pair, alpha);
        const Primitive *const *primitive = &quads->primitive[pair.lane / 4];
        if (tile->pipeline->has_tests && pair.masks) {
            test_lanes(tile, &pair, primitive[0], primitive[0] == primitive[1] ? 0xFF : 0x0F);
            if (primitive[0] != primitive[1])
                test_lanes(tile, &pair, primitive[1], 0xF0);
        }
        uint32_t failed = before & ~pair.masks;
        quads->mask[pair.lane / 4] &= ~failed;
        quads->mask[pair.lane / 4 + 1] &= ~(failed >> 4);
    }
}
