/* What a batch of quads or spans takes from its primitives: varyings, positions, and depths for the late tests.
 *
 * Each half of a vector has one primitive. Neighbouring vectors with the same two are a run, and share coefficients. */
#include "core/shade/steps.h"

/* The lanes from `from` up to `to`. */
typedef struct {
    const Primitive *low, *high;
    size_t from, to;
} Run;

SIMD_INLINE f32x8 load_fields(const Run *run, size_t offset)
{
    return f32x8_load_halves((const char *)run->low + offset, (const char *)run->high + offset);
}

SIMD_INLINE void locate(Shading *shading, const Placement *placement, Layout layout, const Run *run, f32x8 anchor)
{
    Row *offset = shading->offset[AT_NOPERSPECTIVE];
    const uint32_t *quad = placement->quad;
    const uint8_t *span = placement->span;
    f32x8 left = (float)shading->buffers->x - QUAD_LANE(anchor, 0);
    f32x8 bottom = (float)shading->buffers->y - QUAD_LANE(anchor, 1);
    if (layout == LAYOUT_QUADS) {
        left += (f32x8){0, 1, 0, 1, 0, 1, 0, 1};
        bottom += (f32x8){0, 0, 1, 1, 0, 0, 1, 1};
    }
    for (size_t lane = run->from, end = run->to; lane < end; lane += LANES) {
        f32x8 x, y;
        if (layout == LAYOUT_SPANS) {
            x = span_x(span[lane / LANES]);
            y = span_y(span[lane / LANES]);
        } else {
            f32x8 next = f32x8_load(&quad[lane / 4]);
            i32x8 pixel = (i32x8)f32x8_permute(&next, (i32x8){0, 0, 0, 0, 1, 1, 1, 1});
            x = f32x8_from_int(pixel & (TS_TILE_SIZE - 1));
            y = f32x8_from_int((i32x8)((u32x8)pixel / TS_TILE_SIZE));
        }
        f32x8_store(&offset[0].lane[lane], x + left);
        f32x8_store(&offset[1].lane[lane], y + bottom);
    }
}

SIMD_INLINE void project(Row projected[2], const Row offset[2], const Run *run, f32x8 anchor)
{
    f32x8 qx = QUAD_LANE(anchor, 2), qy = QUAD_LANE(anchor, 3);
    for (size_t lane = run->from, end = run->to; lane < end; lane += LANES) {
        f32x8 x = f32x8_load(&offset[0].lane[lane]), y = f32x8_load(&offset[1].lane[lane]);
        f32x8 w = 1.0f / relative_q(qx, qy, x, y);
        f32x8_store(&projected[0].lane[lane], x * w);
        f32x8_store(&projected[1].lane[lane], y * w);
    }
}

/* A centroid is the pixel's centre if all its samples are alive, and otherwise the first that is. */
static void locate_centroids(Shading *shading, const Placement *placement, const Run *run, f32x8 anchor)
{
    const Row *center = shading->offset[AT_NOPERSPECTIVE];
    Row *centroid = shading->offset[AT_CENTROID | AT_NOPERSPECTIVE];
    for (size_t lane = run->from, end = run->to; lane < end; lane += LANES) {
        f32x8 x = f32x8_splat(0), y = x;
        i32x8 all = i32x8_splat(-1);
        for (int s = TS_MAX_SAMPLES - 1; s >= 0; s--) {
            i32x8 alive = i32x8_from_bits(*vector_mask(placement, placement->layout, lane / LANES, s));
            x = f32x8_select(alive, f32x8_splat((float)sample_x[s] / SUBPIXELS), x);
            y = f32x8_select(alive, f32x8_splat((float)sample_y[s] / SUBPIXELS), y);
            all &= alive;
        }
        f32x8_store(&centroid[0].lane[lane], f32x8_load(&center[0].lane[lane]) + f32x8_keep(~all, x));
        f32x8_store(&centroid[1].lane[lane], f32x8_load(&center[1].lane[lane]) + f32x8_keep(~all, y));
    }
    project(shading->offset[AT_CENTROID], centroid, run, anchor);
}

SIMD_INLINE void interpolate(Row *rows, int components, const Run *run, size_t field, const Row offset[2])
{
    f32x8 base[4], dx[4], dy[4];
    f32x8_spread(base, load_fields(run, field + offsetof(Interpolant, base)));
    f32x8_spread(dx, load_fields(run, field + offsetof(Interpolant, dx)));
    f32x8_spread(dy, load_fields(run, field + offsetof(Interpolant, dy)));
    size_t lane = run->from, end = run->to;
    do {
        f32x8 across = f32x8_load(&offset[0].lane[lane]), up = f32x8_load(&offset[1].lane[lane]);
        SIMD_UNROLL
        for (int c = 0; c < components; c++)
            f32x8_store(&rows[c].lane[lane], varying_at(base[c], dx[c], dy[c], across, up));
    } while ((lane += LANES) < end);
}

SIMD_INLINE void copy_flat(Row *rows, const Run *run, size_t field)
{
    f32x8 bits[4];
    f32x8_spread(bits, load_fields(run, field + offsetof(Interpolant, base)));
    for (size_t lane = run->from, end = run->to; lane < end; lane += LANES) {
        SIMD_UNROLL
        for (int c = 0; c < 4; c++)
            f32x8_store(&rows[c].lane[lane], bits[c]);
    }
}

SIMD_INLINE void give_varyings(Shading *shading, const Placement *placement, const Run *run)
{
    const Pipeline *pipeline = shading->pipeline;
    f32x8 anchor = load_fields(run, offsetof(Primitive, x));
    if (placement->layout == LAYOUT_SPANS)
        locate(shading, placement, LAYOUT_SPANS, run, anchor);
    else
        locate(shading, placement, LAYOUT_QUADS, run, anchor);
    /* Without perspective w is exactly 1, so there is nothing to divide. */
    bool has_perspective = i32x8_any((i32x8)anchor & (i32x8){0, 0, INT32_MAX, INT32_MAX, 0, 0, INT32_MAX, INT32_MAX});
    if (has_perspective)
        project(shading->offset[0], shading->offset[AT_NOPERSPECTIVE], run, anchor);
    if (pipeline->has_centroids)
        locate_centroids(shading, placement, run, anchor);

    for (int i = 0; i < pipeline->interpolant_count; i++) {
        Row *rows = shading->batch.varying[pipeline->slot[i]];
        size_t field = sizeof(Primitive) + (size_t)i * sizeof(Interpolant);
        if (pipeline->location[i] == AT_PROVOKING_VERTEX) {
            copy_flat(rows, run, field);
            continue;
        }
        const Row *offset = shading->offset[pipeline->location[i] | (has_perspective ? 0 : AT_NOPERSPECTIVE)];
        if (pipeline->components[i] < 1 << 1)
            interpolate(rows, 1, run, field, offset);
        else if (pipeline->components[i] < 1 << 2)
            interpolate(rows, 2, run, field, offset);
        else if (pipeline->components[i] < 1 << 3)
            interpolate(rows, 3, run, field, offset);
        else
            interpolate(rows, 4, run, field, offset);
    }
}

/* A tile has only four columns of spans, so without perspective each has its term worked out once. */
SIMD_INLINE void interpolate_spans(Row *rows, int components, const Interpolant *plane, const Placement *placement,
                                   f32x8 left, f32x8 bottom)
{
    f32x8 column[ROW_SPANS][4], dy[4];
    SIMD_UNROLL
    for (int c = 0; c < components; c++) {
        dy[c] = f32x8_splat(plane->dy[c]);
        SIMD_UNROLL
        for (size_t i = 0; i < ROW_SPANS; i++)
            column[i][c] = column_term(f32x8_splat(plane->base[c]), f32x8_splat(plane->dx[c]), span_x(i) + left);
    }
    const uint8_t *spans = placement->span;
    for (size_t v = 0, count = placement->count; v < count; v++) {
        size_t span = spans[v];
        f32x8 y = span_y(span) + bottom;
        SIMD_UNROLL
        for (int c = 0; c < components; c++)
            f32x8_store(&rows[c].lane[v * LANES], column[span % ROW_SPANS][c] + row_term(dy[c], y));
    }
}

/* It leaves out Shading.offset, which only positions, depths and centroids would need. */
static void give_affine_spans(Shading *shading, const Placement *placement, const Run *run)
{
    const Pipeline *pipeline = shading->pipeline;
    const Primitive *primitive = run->low;
    f32x8 left = f32x8_splat((float)shading->buffers->x - primitive->x);
    f32x8 bottom = f32x8_splat((float)shading->buffers->y - primitive->y);
    for (int i = 0; i < pipeline->interpolant_count; i++) {
        Row *rows = shading->batch.varying[pipeline->slot[i]];
        if (pipeline->location[i] == AT_PROVOKING_VERTEX)
            copy_flat(rows, run, sizeof(Primitive) + (size_t)i * sizeof(Interpolant));
        else if (pipeline->components[i] < 1 << 2)
            interpolate_spans(rows, 2, &primitive->interpolant[i], placement, left, bottom);
        else
            interpolate_spans(rows, 4, &primitive->interpolant[i], placement, left, bottom);
    }
}

SIMD_INLINE Heads load_heads(const Run *run)
{
    Heads heads;
    f32x8_spread(heads.bounds, load_fields(run, offsetof(Primitive, x0)));
    f32x8_spread(heads.range, load_fields(run, offsetof(Primitive, z_low)));
    f32x8_spread(heads.anchor, load_fields(run, offsetof(Primitive, x)));
    f32x8_spread(heads.depth, load_fields(run, offsetof(Primitive, z)));
    return heads;
}

static void give_positions(Shading *shading, const Run *run)
{
    const Row *offset = shading->offset[AT_NOPERSPECTIVE];
    Heads heads = load_heads(run);
    for (size_t lane = run->from, end = run->to; lane < end; lane += LANES)
        give_position(shading, lane, &heads, f32x8_load(&offset[0].lane[lane]), f32x8_load(&offset[1].lane[lane]));
}

static void give_depths(Shading *shading, const Run *run)
{
    const Row *offset = shading->offset[AT_NOPERSPECTIVE];
    const bool is_float = shading->buffers->depth_is_float;
    Heads heads = load_heads(run);
    DepthPlane plane = depth_of_heads(&heads);
    i32x8 per_sample = heads_have_flag(&heads, PRIMITIVE_PER_SAMPLE);
    for (int s = 0; s < shading->buffers->samples; s++) {
        f32x8 across = f32x8_keep(per_sample, f32x8_splat((float)sample_x[s] / SUBPIXELS));
        f32x8 up = f32x8_keep(per_sample, f32x8_splat((float)sample_y[s] / SUBPIXELS));
        for (size_t lane = run->from, end = run->to; lane < end; lane += LANES) {
            f32x8 x = f32x8_load(&offset[0].lane[lane]) + across, y = f32x8_load(&offset[1].lane[lane]) + up;
            i32x8_store(&shading->depth[s].lane[lane], depth_word(depth_at(&plane, x, y), is_float));
        }
    }
    if (shading->pipeline->output.tests_stencil)
        memset(&shading->back_lanes[run->from / LANES], (int)i32x8_sign_bits(heads_have_flag(&heads, PRIMITIVE_BACK)),
               (run->to - run->from) / LANES);
}

void give_inputs(Shading *shading, const Placement *placement, const Primitive *const *primitives, bool is_mixed)
{
    const Pipeline *pipeline = shading->pipeline;
    const FragmentStage *stage = pipeline->stage;
    const size_t quads = placement->count * 2;
    const bool needs_offsets = stage->reads_position || pipeline->tests_late || pipeline->has_centroids;
    shading->batch.count = (int)placement->count * LANES;
    for (size_t first = 0, end; first < quads; first = end) {
        const Primitive *low = primitives[first], *high = primitives[first + (is_mixed ? 1 : 0)];
        end = is_mixed ? first + 2 : quads;
        while (end < quads && primitives[end] == low && primitives[end + 1] == high)
            end += 2;
        Run run = {low, high, first * 4, end * 4};
        if (placement->layout == LAYOUT_SPANS && low->qx == 0 && low->qy == 0 && !needs_offsets)
            give_affine_spans(shading, placement, &run);
        else
            give_varyings(shading, placement, &run);
        if (stage->reads_position)
            give_positions(shading, &run);
        if (pipeline->tests_late)
            give_depths(shading, &run);
    }
    const int samples = shading->buffers->samples;
    if (stage->discards)
        for (size_t v = 0; v < placement->count; v++)
            i32x8_store(&shading->batch.alive[v * LANES], i32x8_from_bits(alive_lanes(placement, v, samples)));
    if (shading->counts)
        for (size_t v = 0; v < placement->count; v++)
            shading->counts->of[COUNT_SHADED] += (uint64_t)__builtin_popcount(alive_lanes(placement, v, samples));
}
