/* Packs one primitive's pixels into full vectors. A stipple leaves half the lanes of a span or a quad idle, and each
 * stippled layer in front leaves half of the rest, so this makes the stage's cost follow what is seen. */
#include "core/shade/steps.h"

enum { LEAST_PIXELS = 24 }; /* fewer do not repay a batch of their own */

/* Of the lanes that would be shaded otherwise. */
SIMD_INLINE bool is_small_share(uint64_t pixels, uint64_t lanes)
{
    return pixels * 8 <= lanes * 5;
}

bool suits_sparse(const Primitive *primitive, const Coverage *coverage)
{
    uint64_t pixels = count_covered(coverage);
    const uint32_t *rows = coverage->sample[0].row;
    return pixels >= LEAST_PIXELS && is_small_share(pixels, count_spans(coverage, rows) * LANES) &&
           is_small_share(pixels, count_quads(coverage, rows) * 4) && !has_own_colors(primitive);
}

static void locate_pixels(Shading *shading, const Primitive *primitive, const int32_t *pixels, bool has_perspective)
{
    const TileBuffers *tile = shading->buffers;
    const f32x8 left = f32x8_splat((float)tile->x - primitive->x), bottom = f32x8_splat((float)tile->y - primitive->y);
    const f32x8 qx = f32x8_splat(primitive->qx), qy = f32x8_splat(primitive->qy);
    for (size_t lane = 0, end = (size_t)shading->batch.count; lane < end; lane += LANES) {
        u32x8 pixel = u32x8_load(&pixels[lane]);
        f32x8 x = f32x8_from_int((i32x8)(pixel % TS_TILE_SIZE)) + left;
        f32x8 y = f32x8_from_int((i32x8)(pixel / TS_TILE_SIZE)) + bottom;
        f32x8_store(&shading->offset[AT_NOPERSPECTIVE][0].lane[lane], x);
        f32x8_store(&shading->offset[AT_NOPERSPECTIVE][1].lane[lane], y);
        if (!has_perspective)
            continue;
        f32x8 w = 1.0f / relative_q(qx, qy, x, y);
        f32x8_store(&shading->offset[0][0].lane[lane], x * w);
        f32x8_store(&shading->offset[0][1].lane[lane], y * w);
    }
}

static void give_pixels(Shading *shading, const Primitive *primitive, const int32_t *pixels)
{
    const Pipeline *pipeline = shading->pipeline;
    const size_t end = (size_t)shading->batch.count;
    const bool has_perspective = primitive->qx != 0 || primitive->qy != 0;
    locate_pixels(shading, primitive, pixels, has_perspective);
    for (int i = 0; i < pipeline->interpolant_count; i++) {
        const Interpolant *plane = &primitive->interpolant[i];
        const Row *offset =
            shading->offset[has_perspective ? pipeline->location[i] & AT_NOPERSPECTIVE : AT_NOPERSPECTIVE];
        FOR_EACH_BIT (c, pipeline->components[i]) {
            Row *row = &shading->batch.varying[pipeline->slot[i]][c];
            const f32x8 base = f32x8_splat(plane->base[c]), dx = f32x8_splat(plane->dx[c]),
                        dy = f32x8_splat(plane->dy[c]);
            if (pipeline->location[i] == AT_PROVOKING_VERTEX) {
                for (size_t lane = 0; lane < end; lane += LANES)
                    f32x8_store(&row->lane[lane], base);
                continue;
            }
            for (size_t lane = 0; lane < end; lane += LANES)
                f32x8_store(&row->lane[lane], varying_at(base, dx, dy, f32x8_load(&offset[0].lane[lane]),
                                                         f32x8_load(&offset[1].lane[lane])));
        }
    }
}

static void scatter_pixels(Shading *shading, const int32_t *pixels)
{
    TileBuffers *buffers = shading->buffers;
    FOR_EACH_BIT (buffer, shading->pipeline->writes & COLOR_BUFFERS) {
        Planes planes = encode_batch(shading, buffer);
        for (size_t w = 0; w < buffers->planes[buffer]; w++) {
            const uint32_t *words = plane_at(planes, w);
            uint32_t *to = buffers->color[buffer][0][w].at;
            for (size_t lane = 0, end = (size_t)shading->batch.count; lane < end; lane += LANES) {
                SIMD_UNROLL
                for (size_t i = 0; i < LANES; i++)
                    to[(uint32_t)pixels[lane + i]] = words[lane + i];
            }
        }
    }
}

void shade_sparse(Shading *shading, const Primitive *primitive, const Coverage *coverage)
{
    const uint32_t *rows = coverage->sample[0].row;
    alignas(32) int32_t pixels[TILE_PIXELS + LANES];
    int32_t *end = pixels;
    FOR_EACH_SPAN (span, coverage, rows)
        end = list_set_bits(end, ((const uint8_t *)rows)[span], (int32_t)span * LANES);
    if (end == pixels)
        return;
    if (shading->counts)
        shading->counts->of[COUNT_SHADED] += (uint64_t)(end - pixels);
    /* Idle lanes repeat the last pixel. */
    i32x8_store(end, i32x8_splat(end[-1]));
    for (const int32_t *first = pixels; first < end; first += TS_BATCH) {
        shading->batch.count = min_int((int)round_up((size_t)(end - first), LANES), TS_BATCH);
        prefetch_target_rows(shading->buffers, 4);
        give_pixels(shading, primitive, first);
        run_stage(shading, true);
        scatter_pixels(shading, first);
    }
}
