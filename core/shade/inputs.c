/* What a batch of quads or spans takes from its primitives: varyings, positions, and depths for the late tests.
 *
 * Each half of a vector has one primitive. Neighbouring vectors with the same two are a run, and share coefficients. */
#include "core/shade/steps.h"
#include "simd/wide.h"

/* The lanes from `from` up to `to`. */
typedef struct {
    const Primitive *low, *high;
    size_t from, to;
} Run;

SIMD_INLINE f32x8 load_fields(const Run *run, size_t offset)
{
    return f32x8_load_halves((const char *)run->low + offset, (const char *)run->high + offset);
}

/* What a fragment's offsets need of its primitive. */
typedef struct {
    f32x8 left, bottom, qx, qy;
} Anchor;

SIMD_INLINE Anchor anchor_of(Layout layout, f32x8 corner, f32x8 fields)
{
    f32x8 from_anchor = corner - fields;
    Anchor anchor = {QUAD_LANE(from_anchor, 0), QUAD_LANE(from_anchor, 1), QUAD_LANE(fields, 2), QUAD_LANE(fields, 3)};
    if (layout == LAYOUT_QUADS) {
        anchor.left += (f32x8){0, 1, 0, 1, 0, 1, 0, 1};
        anchor.bottom += (f32x8){0, 0, 1, 1, 0, 0, 1, 1};
    }
    return anchor;
}

/* The tile's x and y, where a record has its anchor's. */
SIMD_INLINE f32x8 tile_corner(const TileBuffers *tile)
{
    return f32x8_from_int((i32x8){tile->x, tile->y, 0, 0, tile->x, tile->y, 0, 0});
}

SIMD_INLINE void project(Row projected[2], size_t lane, const Anchor *anchor, f32x8 x, f32x8 y)
{
    f32x8 w = 1.0f / relative_q(anchor->qx, anchor->qy, x, y);
    f32x8_store(&projected[0].lane[lane], x * w);
    f32x8_store(&projected[1].lane[lane], y * w);
}

SIMD_INLINE void locate_vector(Shading *shading, const Placement *placement, Layout layout, size_t lane,
                               const Anchor *anchor, bool has_perspective)
{
    f32x8 x, y;
    if (layout == LAYOUT_SPANS) {
        x = span_x(placement->span[lane / LANES]);
        y = span_y(placement->span[lane / LANES]);
    } else {
        f32x8 next = f32x8_load(&placement->quad[lane / 4]);
        i32x8 pixel = (i32x8)f32x8_permute(&next, (i32x8){0, 0, 0, 0, 1, 1, 1, 1});
        x = f32x8_from_int(pixel & (TS_TILE_SIZE - 1));
        y = f32x8_from_int((i32x8)((u32x8)pixel / TS_TILE_SIZE));
    }
    x += anchor->left;
    y += anchor->bottom;
    f32x8_store(&shading->offset[AT_NOPERSPECTIVE][0].lane[lane], x);
    f32x8_store(&shading->offset[AT_NOPERSPECTIVE][1].lane[lane], y);
    if (has_perspective)
        project(shading->offset[0], lane, anchor, x, y);
}

SIMD_INLINE void locate(Shading *shading, const Placement *whole, Layout layout, const Run *run, f32x8 fields,
                        bool has_perspective)
{
    const Placement placement = {.quad = whole->quad, .span = whole->span};
    const Anchor anchor = anchor_of(layout, tile_corner(shading->buffers), fields);
    for (size_t lane = run->from, end = run->to; lane < end; lane += LANES)
        locate_vector(shading, &placement, layout, lane, &anchor, has_perspective);
}

static void locate_centroids(Shading *shading, const Placement *placement, const Run *run, f32x8 fields)
{
    const Row *center = shading->offset[AT_NOPERSPECTIVE];
    Row *centroid = shading->offset[AT_CENTROID | AT_NOPERSPECTIVE];
    const Anchor anchor = {.qx = QUAD_LANE(fields, 2), .qy = QUAD_LANE(fields, 3)};
    for (size_t lane = run->from, end = run->to; lane < end; lane += LANES) {
        SamplePoint point = shading->pipeline->shades_each_sample
                                ? sample_point(shading->sample)
                                : centroid_of(alive_samples(placement, lane / LANES, TS_MAX_SAMPLES));
        f32x8 x = f32x8_load(&center[0].lane[lane]) + point.x, y = f32x8_load(&center[1].lane[lane]) + point.y;
        f32x8_store(&centroid[0].lane[lane], x);
        f32x8_store(&centroid[1].lane[lane], y);
        project(shading->offset[AT_CENTROID], lane, &anchor, x, y);
    }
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
    /* Without perspective w is exactly 1, so there is nothing to divide. */
    bool has_perspective = i32x8_any((i32x8)anchor & (i32x8){0, 0, INT32_MAX, INT32_MAX, 0, 0, INT32_MAX, INT32_MAX});
    if (placement->layout == LAYOUT_SPANS)
        locate(shading, placement, LAYOUT_SPANS, run, anchor, has_perspective);
    else
        locate(shading, placement, LAYOUT_QUADS, run, anchor, has_perspective);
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

SIMD_INLINE Run run_of_vector(const Primitive *const *primitives, size_t lane)
{
    return (Run){primitives[lane / 4], primitives[lane / 4 + 1], lane, lane + LANES};
}

SIMD_INLINE void interpolate_each(Row *rows, int components, const Primitive *const *primitives, size_t lanes,
                                  size_t field, const Row offset[2])
{
    for (size_t lane = 0; lane < lanes; lane += LANES) {
        Run run = run_of_vector(primitives, lane);
        interpolate(rows, components, &run, field, offset);
    }
}

/* For quads of small primitives. A CPU cannot foresee where their runs end, and that costs more than to fetch the
 * coefficients for every vector. */
static void give_varyings_by_vector(Shading *shading, const Placement *whole, const Primitive *const *primitives)
{
    const Pipeline *pipeline = shading->pipeline;
    const Placement placement = {.quad = whole->quad};
    const size_t lanes = whole->count * LANES;
    const f32x8 corner = tile_corner(shading->buffers);
    for (size_t lane = 0; lane < lanes; lane += LANES) {
        Run run = run_of_vector(primitives, lane);
        Anchor anchor = anchor_of(LAYOUT_QUADS, corner, load_fields(&run, offsetof(Primitive, x)));
        locate_vector(shading, &placement, LAYOUT_QUADS, lane, &anchor, true);
    }
    for (int i = 0; i < pipeline->interpolant_count; i++) {
        Row *rows = shading->batch.varying[pipeline->slot[i]];
        size_t field = sizeof(Primitive) + (size_t)i * sizeof(Interpolant);
        if (pipeline->location[i] == AT_PROVOKING_VERTEX) {
            for (size_t lane = 0; lane < lanes; lane += LANES) {
                Run run = run_of_vector(primitives, lane);
                copy_flat(rows, &run, field);
            }
            continue;
        }
        const Row *offset = shading->offset[pipeline->location[i]];
        if (pipeline->components[i] < 1 << 1)
            interpolate_each(rows, 1, primitives, lanes, field, offset);
        else if (pipeline->components[i] < 1 << 2)
            interpolate_each(rows, 2, primitives, lanes, field, offset);
        else if (pipeline->components[i] < 1 << 3)
            interpolate_each(rows, 3, primitives, lanes, field, offset);
        else
            interpolate_each(rows, 4, primitives, lanes, field, offset);
    }
}

SIMD_INLINE void interpolate_spans(Row *rows, int components, const Interpolant *plane, const Placement *placement,
                                   f32x8 left, f32x8 bottom)
{
    f32x8 column[ROW_SPANS][4], dy[4];
    find_columns(column, dy, components, plane, left);
    const uint8_t *spans = placement->span;
    for (size_t v = 0, count = placement->count; v < count; v++) {
        size_t span = spans[v];
        f32x8 y = span_y(span) + bottom;
        SIMD_UNROLL
        for (int c = 0; c < components; c++)
            f32x8_store(&rows[c].lane[v * LANES], varying_from_column(column[span % ROW_SPANS][c], dy[c], y));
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
    const Row *offset = shading->offset[AT_NOPERSPECTIVE | (shading->pipeline->shades_each_sample ? AT_CENTROID : 0)];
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
        f32x8 across = f32x8_keep(per_sample, sample_point(s).x), up = f32x8_keep(per_sample, sample_point(s).y);
        for (size_t lane = run->from, end = run->to; lane < end; lane += LANES) {
            f32x8 x = f32x8_load(&offset[0].lane[lane]) + across, y = f32x8_load(&offset[1].lane[lane]) + up;
            i32x8_store(&shading->depth[s].lane[lane], depth_word(depth_at(&plane, x, y), is_float));
        }
    }
}

static void give_runs(Shading *shading, const Placement *placement, const Primitive *const *primitives,
                      int primitive_count)
{
    enum { LEAST_FOR_VECTORS = 4 };
    const bool is_mixed = primitive_count > 1;
    const Pipeline *pipeline = shading->pipeline;
    const FragmentStage *stage = pipeline->stage;
    const size_t quads = placement->count * 2;
    const bool needs_offsets = stage->reads_position || needs_depths(pipeline) || pipeline->has_centroids;
    const bool is_by_vector = primitive_count >= LEAST_FOR_VECTORS && !pipeline->has_centroids;
    if (is_by_vector)
        give_varyings_by_vector(shading, placement, primitives);
    for (size_t first = is_by_vector && !needs_offsets ? quads : 0, end; first < quads; first = end) {
        const Primitive *low = primitives[first], *high = primitives[first + (is_mixed ? 1 : 0)];
        end = is_mixed ? first + 2 : quads;
        while (end < quads && primitives[end] == low && primitives[end + 1] == high)
            end += 2;
        Run run = {low, high, first * 4, end * 4};
        if (placement->layout == LAYOUT_SPANS && low->qx == 0 && low->qy == 0 && !needs_offsets)
            give_affine_spans(shading, placement, &run);
        else if (!is_by_vector)
            give_varyings(shading, placement, &run);
        if (stage->reads_position)
            give_positions(shading, &run);
        if (needs_depths(pipeline))
            give_depths(shading, &run);
    }
}

static void give_back_lanes(Shading *shading, size_t count, const Primitive *const *primitives, bool is_mixed)
{
    for (size_t v = 0; v < count; v++) {
        const Primitive *low = primitives[is_mixed ? 2 * v : 0], *high = primitives[is_mixed ? 2 * v + 1 : 0];
        shading->back_lanes[v] = (low->flags & PRIMITIVE_BACK ? 0x0F : 0) | (high->flags & PRIMITIVE_BACK ? 0xF0 : 0);
    }
}

SIMD_INLINE void give_alive(int32_t *alive, Placement placement, int samples)
{
    for (size_t v = 0; v < placement.count; v++)
        i32x8_store(&alive[v * LANES], i32x8_from_bits(alive_lanes(&placement, v, samples)));
}

void give_inputs(Shading *shading, const Placement *placement, const Primitive *const *primitives, int primitive_count)
{
    const Pipeline *pipeline = shading->pipeline;
    const FragmentStage *stage = pipeline->stage;
    shading->batch.count = (int)placement->count * LANES;
#ifdef SIMD_WIDE
    if (pipeline->is_wide && !pipeline->has_centroids)
        give_inputs_widely(shading, placement, primitives, primitive_count);
    else
#endif
        give_runs(shading, placement, primitives, primitive_count);
    if (pipeline->tests_late && pipeline->output.tests_stencil)
        give_back_lanes(shading, placement->count, primitives, primitive_count > 1);
    const int samples = shading->buffers->samples;
    if (stage->discards || stage->has_effects) {
        if (samples == 1)
            give_alive(shading->batch.alive, *placement, 1);
        else
            give_alive(shading->batch.alive, *placement, TS_MAX_SAMPLES);
    }
    if (shading->counts)
        for (size_t v = 0; v < placement->count; v++)
            shading->counts->of[COUNT_SHADED] += (uint64_t)__builtin_popcount(alive_lanes(placement, v, samples));
}
