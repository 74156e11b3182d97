/* Shades loose pixels: each lane has a pixel that is seen, of any primitive. In a dense mesh most of a quad's lanes
 * would be idle, so this is quicker, although each lane fetches its own coefficients. */
#include "core/shade/pixels.h"

#include "core/shade/steps.h"

SIMD_INLINE void give_vector(Shading *shading, size_t lane, const Primitive *const *primitives, const uint32_t *owned)
{
    const Pipeline *pipeline = shading->pipeline;
    const char *record[LANES];
    SIMD_UNROLL
    for (int i = 0; i < LANES; i++)
        record[i] = (const char *)primitives[owned[i] >> OWNED_NUMBER_SHIFT & NUMBER_BITS];
    Heads heads;
    f32x8_load_records(heads.anchor, record, offsetof(Primitive, x));
    u32x8 pixel = u32x8_load(owned) & PIXEL_BITS;
    f32x8 x = f32x8_from_int((i32x8)(pixel % TS_TILE_SIZE) + shading->buffers->x) - heads.anchor[0];
    f32x8 y = f32x8_from_int((i32x8)(pixel / TS_TILE_SIZE) + shading->buffers->y) - heads.anchor[1];
    f32x8 w = 1.0f / relative_q(heads.anchor[2], heads.anchor[3], x, y);
    const f32x8 across[2] = {x * w, x}, up[2] = {y * w, y};
    if (pipeline->stage->reads_position) {
        f32x8_load_records(heads.bounds, record, offsetof(Primitive, x0));
        f32x8_load_records(heads.range, record, offsetof(Primitive, z_low));
        f32x8_load_records(heads.depth, record, offsetof(Primitive, z));
        give_position(shading, lane, &heads, x, y);
    }

    for (int i = 0; i < pipeline->interpolant_count; i++) {
        size_t field = sizeof(Primitive) + (size_t)i * sizeof(Interpolant);
        unsigned location = pipeline->location[i];
        f32x8 value[4], dx[4], dy[4];
        f32x8_load_records(value, record, field + offsetof(Interpolant, base));
        if (location != AT_PROVOKING_VERTEX) {
            f32x8_load_records(dx, record, field + offsetof(Interpolant, dx));
            f32x8_load_records(dy, record, field + offsetof(Interpolant, dy));
            SIMD_UNROLL
            for (int c = 0; c < 4; c++)
                value[c] = varying_at(value[c], dx[c], dy[c], across[location & AT_NOPERSPECTIVE],
                                      up[location & AT_NOPERSPECTIVE]);
        }
        Row *rows = shading->batch.varying[pipeline->slot[i]];
        SIMD_UNROLL
        for (int c = 0; c < 4; c++)
            f32x8_store(&rows[c].lane[lane], value[c]);
    }
}

void give_listed_pixels(Shading *shading, const Primitive *const *primitives, const uint32_t *owned)
{
    FOR_EACH_VECTOR (lane, shading->batch.count)
        give_vector(shading, (size_t)lane, primitives, &owned[lane]);
}

/* A sample that is not owned goes to the spare pixel, which saves a branch. */
static void scatter(Plane *plane, const uint32_t *words, const uint32_t *owned, int sample, int count)
{
    FOR_EACH_VECTOR (lane, count) {
        u32x8 entries = u32x8_load(&owned[lane]);
        i32x8 is_owned = (i32x8)(entries << (31 - OWNED_SAMPLES_SHIFT - sample));
        uint32_t pixels[LANES];
        u32x8_store(pixels, u32x8_select(is_owned, entries & PIXEL_BITS, u32x8_splat(SPARE_PIXEL)));
        __asm__("" : "+m"(pixels)); /* reading them from memory is quicker than extracting each lane */
        SIMD_UNROLL
        for (int i = 0; i < LANES; i++)
            plane->at[pixels[i]] = words[lane + i];
    }
}

static void write_pixels(Shading *shading, const uint32_t *owned)
{
    TileBuffers *buffers = shading->buffers;
    FOR_EACH_BIT (buffer, shading->pipeline->writes & COLOR_BUFFERS) {
        Planes words = encode_batch(shading, buffer);
        for (int s = 0; s < color_samples(buffers, buffer); s++)
            for (size_t w = 0; w < buffers->planes[buffer]; w++)
                scatter(&buffers->color[buffer][s][w], plane_at(words, w), owned, s, shading->batch.count);
    }
}

static bool are_whole_pixels(const uint32_t *owned, size_t count)
{
    uint32_t all = UINT32_MAX;
    for (size_t i = 0; i < count; i++)
        all &= owned[i];
    return all >> OWNED_SAMPLES_SHIFT == (1 << TS_MAX_SAMPLES) - 1;
}

void shade_pixels(Shading *shading, const Primitive *const *primitives, uint32_t *owned, size_t count)
{
    unsigned colors = shading->pipeline->writes & COLOR_BUFFERS;
    if (count == 0)
        return;
    if (shading->buffers->one_sample & colors && !are_whole_pixels(owned, count))
        split_samples(shading->buffers, colors);
    if (shading->counts)
        shading->counts->of[COUNT_SHADED] += count;
    /* Idle lanes repeat the last pixel. */
    u32x8_store(&owned[count], u32x8_splat(owned[count - 1]));
    for (size_t first = 0; first < count; first += TS_BATCH) {
        shading->batch.count = min_int((int)round_up(count - first, LANES), TS_BATCH);
        prefetch_target_rows(shading->buffers, 4);
        give_listed_pixels(shading, primitives, &owned[first]);
        run_stage(shading, true);
        if (shading->pipeline->output.alpha_to_one)
            set_alphas_to_one(shading);
        write_pixels(shading, &owned[first]);
    }
}
