/* The tests that wait for the fragment stage (OpenGL 2.1, 4.1.3 to 4.1.7). */
#include "core/pipeline/color.h"
#include "core/raster/depth.h"
#include "core/raster/stencil.h"
#include "core/shade/output.h"

/* The state of the tests, in a form that can stay in registers for a whole batch. Alpha and its reference are compared
 * as the first colour buffer would store them. */
typedef struct {
    Range alpha_range, depth_range;
    i32x8 alpha_reference, ignores_depth;
    bool alpha_is_byte;
    int samples;
} Tests;

SIMD_INLINE i32x8 stored_alpha(const Tests *tests, f32x8 alpha)
{
    return tests->alpha_is_byte ? scale_to_byte(alpha) : (i32x8)alpha;
}

SIMD_INLINE void test_fragments(const Tile *tile, const Tests *tests, Pair *pair, const Row *alphas)
{
    const Pipeline *pipeline = tile->pipeline;
    unsigned alive = pipeline->stage->discards ? i32x8_sign_bits(i32x8_load(&tile->batch.alive[pair->lane])) : 0xFF;
    f32x8 alpha = f32x8_saturate(f32x8_load(&alphas->lane[pair->lane]));
    if (pipeline->output.tests_alpha) {
        i32x8 stored = tile->batch.is_packed
                           ? (i32x8)(u32x8_load(&tile->batch.packed[pair->lane]) >> 24)
                           : stored_alpha(tests, pipeline->output.alpha_to_one ? f32x8_splat(1) : alpha);
        alive &= i32x8_sign_bits(passes(tests->alpha_range, stored, tests->alpha_reference));
    }
    pair->masks &= alive * EVERY_SAMPLE;
    for (int s = 0; s < tests->samples && pipeline->output.alpha_to_coverage; s++)
        pair->masks &=
            ~(i32x8_sign_bits(f32x8_less_equal(alpha, f32x8_splat(((float)s + 0.5f) / TS_MAX_SAMPLES))) << 8 * s);
}

/* Updates the stencil of the two quads at `place`, and returns the lanes of `covered` that pass both tests. */
static unsigned test_quads_stencil(Plane *plane, const StencilFace *face, const uint32_t place[2], unsigned covered,
                                   unsigned depth_passes)
{
    uint8_t *a = stencil_bytes(plane) + place[0], *b = stencil_bytes(plane) + place[1];
    uint8_t *const at[4] = {a, a + TS_TILE_SIZE, b, b + TS_TILE_SIZE};
    u16x16 pairs = u16x16_splat(0);
    SIMD_UNROLL
    for (int i = 0; i < 4; i++)
        pairs[i] = (uint16_t)(at[i][0] | at[i][1] << 8);
    u8x32 values = (u8x32)pairs;
    unsigned passed = covered & stencil_passes(face, values);
    if (!face->write_mask)
        return passed & depth_passes;
    values = stencil_updated(face, face->on_fail, values, covered & ~passed);
    values = stencil_updated(face, face->on_depth_fail, values, passed & ~depth_passes);
    pairs = (u16x16)stencil_updated(face, face->on_pass, values, passed & depth_passes);
    SIMD_UNROLL
    for (int i = 0; i < 4; i++)
        memcpy(at[i], &(uint16_t){pairs[i]}, sizeof(uint16_t));
    return passed & depth_passes;
}

/* Tests the `lanes` of a pair that belong to one primitive. Returns the masks of what fails. */
SIMD_INLINE uint32_t test_lanes(Tile *tile, const Tests *tests, Pair pair, const Primitive *primitive, unsigned lanes)
{
    const OutputState *output = &tile->pipeline->output;
    const PixelRect *pixels = primitive->flags & PRIMITIVE_PIXELS ? primitive->style->pixels : NULL;
    const bool has_own_depth = tile->pipeline->stage->writes_depth || (pixels && pixels->depths);
    const bool is_float = tile->depth_is_float, writes = output->writes_depth, has_stencil = output->tests_stencil;
    const uint32_t covered = pair.masks & lanes * EVERY_SAMPLE;
    DepthPlane plane = depth_plane(primitive);
    f32x8 x = f32x8_load(&tile->quads.offset[0].lane[pair.lane]),
          y = f32x8_load(&tile->quads.offset[1].lane[pair.lane]);
    uint32_t passed = 0;
    SIMD_UNROLL
    for (int s = 0; s < tests->samples; s++) {
        f32x8 exact = has_own_depth ? f32x8_saturate(f32x8_load(&tile->batch.depth.lane[pair.lane])) * tile->depth_scale
                      : tests->samples == 1 ? depth_at(&plane, x, y)
                                            : depth_at(&plane, x + sample_offset(primitive, sample_x, s),
                                                       y + sample_offset(primitive, sample_y, s));
        i32x8 z = depth_word(exact, is_float), old = load_quads(&tile->depth[s], pair.place);
        i32x8 is_nearer = passes(tests->depth_range, z, old) | tests->ignores_depth;
        unsigned own = covered >> 8 * s & 0xFF;
        if (has_stencil)
            own = test_quads_stencil(&tile->stencil[s], stencil_face(output, primitive), pair.place, own,
                                     i32x8_sign_bits(is_nearer));
        if (writes)
            store_quads(&tile->depth[s], pair.place, i32x8_select(is_nearer & i32x8_signs_of_byte(own, 0), z, old));
        passed |= (own & i32x8_sign_bits(is_nearer)) << 8 * s;
    }
    if (output->passed_samples)
        tile->passed_samples += (uint64_t)__builtin_popcount(passed);
    return covered & ~passed;
}

SIMD_INLINE void test_batch(Tile *tile, const Row *alpha, int samples)
{
    const OutputState *output = &tile->pipeline->output;
    Tests tests = {.alpha_range = passing_range(output->alpha_compare),
                   .depth_range = passing_range(output->depth_compare),
                   .ignores_depth = i32x8_splat(output->tests_depth - 1),
                   .alpha_is_byte = !tile->target->color[0] || format_is_bytes(tile->target->color[0]->format),
                   .samples = samples};
    tests.alpha_reference = stored_alpha(&tests, f32x8_saturate(f32x8_splat(output->alpha_reference)));
    Quads *quads = &tile->quads;
    for (size_t next = 0; next < (size_t)quads->count;) {
        Pair pair = take_pair(quads, &next);
        uint32_t before = pair.masks;
        test_fragments(tile, &tests, &pair, alpha);
        const Primitive *const *primitive = &quads->primitive[pair.lane / 4];
        if (tile->pipeline->has_tests && pair.masks) {
            int primitives = primitive[0] == primitive[1] ? 1 : 2;
            for (int i = 0; i < primitives; i++)
                pair.masks &= ~test_lanes(tile, &tests, pair, primitive[i], primitives == 1 ? 0xFF : 0x0Fu << 4 * i);
        }
        uint32_t failed = before & ~pair.masks;
        quads->mask[pair.lane / 4] &= ~failed;
        quads->mask[pair.lane / 4 + 1] &= ~(failed >> 4);
    }
}

void test_late(Tile *tile, const Row *alpha)
{
    if (tile->samples > 1)
        test_batch(tile, alpha, TS_MAX_SAMPLES);
    else
        test_batch(tile, alpha, 1);
}
