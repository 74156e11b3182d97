/* The twin of inputs.c for AVX-512, where a vector is four quads or two spans. It knows nothing of centroids.
 *
 * A vector of one primitive takes each coefficient straight from the record, which costs no arithmetic. Only one that
 * has several needs them gathered and spread. Stores are the limit, at two cycles each, so none is made in vain. */
#include "core/shade/steps.h"
#include "simd/wide.h"

#ifdef SIMD_WIDE

enum { WIDE_VECTORS = TS_BATCH / WIDE_LANES, WIDE_QUADS = WIDE_LANES / 4 };

/* The records of a vector's quads. A loop takes `is_mixed` as a constant; without it, the first is for all. */
typedef struct {
    bool is_mixed;
    const char *quad[WIDE_QUADS];
} Records;

/* Four floats that are neighbours in each record. */
typedef struct {
    f32x16 of_quads;
    const float *of_all;
} Fields;

WIDE_INLINE Fields load_fields(const Records *records, size_t offset)
{
    if (records->is_mixed)
        return (Fields){.of_quads = f32x16_load_quarters(records->quad, offset)};
    return (Fields){.of_all = (const float *)(records->quad[0] + offset)};
}

WIDE_INLINE f32x16 field(const Records *records, Fields fields, int number)
{
    return records->is_mixed ? f32x16_quad_lane(fields.of_quads, number) : f32x16_splat(fields.of_all[number]);
}

/* As in planes.h. */
WIDE_INLINE f32x16 wide_varying_at(f32x16 base, f32x16 dx, f32x16 dy, f32x16 across, f32x16 up)
{
    return f32x16_multiply_add(dy, up, f32x16_multiply_add(dx, across, base));
}

/* The first pixel of each quad or span of the batch, and how the lanes of the first vector find theirs. */
typedef struct {
    u32x16 first[2], which, beside;
    uint32_t per_vector;
    f32x16 left, bottom; /* of the tile */
} Pixels;

WIDE_INLINE Pixels find_pixels(const TileBuffers *tile, const Placement *placement)
{
    const u32x16 lane = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    Pixels pixels = {.left = f32x16_splat((float)tile->x), .bottom = f32x16_splat((float)tile->y)};
    if (placement->layout == LAYOUT_SPANS) {
        pixels.first[0] = u32x16_load_bytes(placement->span) * LANES;
        pixels.which = lane / LANES;
        pixels.beside = lane % LANES;
        pixels.per_vector = WIDE_LANES / LANES;
    } else {
        pixels.first[0] = (u32x16)f32x16_load(placement->quad);
        pixels.first[1] = (u32x16)f32x16_load(placement->quad + WIDE_LANES);
        pixels.which = lane / 4;
        pixels.beside = (lane & 1) + (lane & 2) * (TS_TILE_SIZE / 2);
        pixels.per_vector = WIDE_QUADS;
    }
    return pixels;
}

/* Of a vector's fragments. */
typedef struct {
    f32x16 window_x, window_y; /* from the centre of pixel (0, 0) */
    f32x16 x, y;               /* from the anchor */
    f32x16 q, across, up;      /* the last two are x and y times w */
} Offsets;

WIDE_INLINE Offsets locate(const Pixels *pixels, size_t vector, const Records *records, bool has_perspective)
{
    u32x16 which = pixels->which + (uint32_t)vector * pixels->per_vector;
    u32x16 pixel = u32x16_permute_two(pixels->first[0], pixels->first[1], which) + pixels->beside;
    Fields anchor = load_fields(records, offsetof(Primitive, x));
    Offsets at = {.q = f32x16_splat(1)};
    at.window_x = __builtin_convertvector((i32x16)(pixel % TS_TILE_SIZE), f32x16) + pixels->left;
    at.window_y = __builtin_convertvector((i32x16)(pixel / TS_TILE_SIZE), f32x16) + pixels->bottom;
    at.across = at.x = at.window_x - field(records, anchor, 0);
    at.up = at.y = at.window_y - field(records, anchor, 1);
    if (has_perspective) {
        at.q = wide_varying_at(at.q, field(records, anchor, 2), field(records, anchor, 3), at.x, at.y);
        at.q = f32x16_max(at.q, f32x16_splat(LEAST_RELATIVE_Q));
        f32x16 w = 1.0f / at.q;
        at.across *= w;
        at.up *= w;
    }
    return at;
}

/* As in planes.h, and with the same offsets. */
WIDE_INLINE f32x16 wide_depth_at(const Records *records, f32x16 x, f32x16 y)
{
    Fields plane = load_fields(records, offsetof(Primitive, z)),
           range = load_fields(records, offsetof(Primitive, z_low));
    f32x16 depth = field(records, plane, 0) + field(records, plane, 1) * x + field(records, plane, 2) * y;
    return f32x16_clamp(depth, field(records, range, 0), field(records, range, 1));
}

WIDE_INLINE u32x16 has_flag(const Records *records, uint32_t flag)
{
    u32x16 flags = (u32x16)field(records, load_fields(records, offsetof(Primitive, x0)), 2);
    return (u32x16)((i32x16)(flags << __builtin_clz(flag)) >> 31);
}

WIDE_INLINE void give_positions(Shading *shading, size_t lane, const Records *records, const Offsets *at)
{
    const unsigned wanted = shading->pipeline->stage->reads_position;
    Row *position = shading->batch.position;
    f32x16_store(&position[0].lane[lane], at->window_x + 0.5f);
    f32x16_store(&position[1].lane[lane], at->window_y + 0.5f);
    if (wanted & POSITION_Z)
        f32x16_store(&position[2].lane[lane], wide_depth_at(records, at->x, at->y) / shading->buffers->depth_scale);
    if (wanted & POSITION_W)
        f32x16_store(&position[3].lane[lane], at->q * field(records, load_fields(records, offsetof(Primitive, z)), 3));
    if (wanted & POSITION_FACING)
        u32x16_store(&shading->batch.front_facing.lane[lane],
                     ~has_flag(records, PRIMITIVE_BACK) & (u32x16)f32x16_splat(1));
}

WIDE_INLINE void give_depths(Shading *shading, size_t lane, const Records *records, const Offsets *at)
{
    for (int s = 0, samples = shading->buffers->samples; s < samples; s++) {
        u32x16 per_sample = has_flag(records, PRIMITIVE_PER_SAMPLE);
        f32x16 x = at->x + (f32x16)(per_sample & (u32x16)f32x16_splat((float)sample_x[s] / SUBPIXELS));
        f32x16 y = at->y + (f32x16)(per_sample & (u32x16)f32x16_splat((float)sample_y[s] / SUBPIXELS));
        f32x16 depth = wide_depth_at(records, x, y);
        f32x16_store(&shading->depth[s].lane[lane],
                     shading->buffers->depth_is_float ? depth : (f32x16)f32x16_round_to_int(depth));
    }
}

/* All but the varyings. */
WIDE_INLINE void give_places(Shading *shading, size_t lane, const Records *records, const Offsets *at,
                             bool keeps_offsets)
{
    if (keeps_offsets) {
        f32x16_store(&shading->offset[AT_NOPERSPECTIVE][0].lane[lane], at->x);
        f32x16_store(&shading->offset[AT_NOPERSPECTIVE][1].lane[lane], at->y);
    }
    if (shading->pipeline->stage->reads_position)
        give_positions(shading, lane, records, at);
    if (needs_depths(shading->pipeline))
        give_depths(shading, lane, records, at);
}

/* ---- A batch of one primitive: a component at a time ---- */

static inline bool primitive_has_perspective(const Primitive *primitive)
{
    return primitive->qx != 0 || primitive->qy != 0;
}

WIDE_INLINE void fill_rows(Row *rows, unsigned components, const Interpolant *plane)
{
    FOR_EACH_BIT (c, components) {
        f32x16 base = f32x16_splat(plane->base[c]);
        SIMD_UNROLL
        for (size_t v = 0; v < WIDE_VECTORS; v++)
            f32x16_store(&rows[c].lane[v * WIDE_LANES], base);
    }
}

/* The offsets stay in registers. So under perspective, no varying may be without it. */
WIDE_INLINE void give_rows(Shading *shading, const Pixels *pixels, const Primitive *primitive, bool has_perspective)
{
    const Pipeline *pipeline = shading->pipeline;
    const Records records = {false, {(const char *)primitive}};
    f32x16 across[WIDE_VECTORS], up[WIDE_VECTORS];
    SIMD_UNROLL
    for (size_t v = 0; v < WIDE_VECTORS; v++) {
        Offsets at = locate(pixels, v, &records, has_perspective);
        across[v] = at.across;
        up[v] = at.up;
    }
    for (int i = 0; i < pipeline->interpolant_count; i++) {
        const Interpolant *plane = &primitive->interpolant[i];
        Row *rows = shading->batch.varying[pipeline->slot[i]];
        if (pipeline->location[i] == AT_PROVOKING_VERTEX) {
            fill_rows(rows, pipeline->components[i], plane);
            continue;
        }
        FOR_EACH_BIT (c, pipeline->components[i]) {
            f32x16 base = f32x16_splat(plane->base[c]), dx = f32x16_splat(plane->dx[c]),
                   dy = f32x16_splat(plane->dy[c]);
            SIMD_UNROLL
            for (size_t v = 0; v < WIDE_VECTORS; v++)
                f32x16_store(&rows[c].lane[v * WIDE_LANES], wide_varying_at(base, dx, dy, across[v], up[v]));
        }
    }
}

WIDE_INLINE void give_one_primitive(Shading *shading, const Pixels *pixels, const Primitive *primitive)
{
    const Records records = {false, {(const char *)primitive}};
    if (shading->pipeline->stage->reads_position || needs_depths(shading->pipeline)) {
        for (size_t lane = 0, end = (size_t)shading->batch.count; lane < end; lane += WIDE_LANES) {
            Offsets at = locate(pixels, lane / WIDE_LANES, &records, true);
            give_places(shading, lane, &records, &at, false);
        }
    }
    if (primitive_has_perspective(primitive))
        give_rows(shading, pixels, primitive, true);
    else
        give_rows(shading, pixels, primitive, false);
}

/* ---- Any batch: a vector at a time ---- */

WIDE_INLINE void give_vector(Shading *shading, const Pixels *pixels, size_t vector, const Records *records,
                             bool keeps_offsets)
{
    const Pipeline *pipeline = shading->pipeline;
    const size_t lane = vector * WIDE_LANES;
    const Offsets at = locate(pixels, vector, records, true);
    give_places(shading, lane, records, &at, keeps_offsets);
    for (size_t i = 0, count = (size_t)pipeline->interpolant_count; i < count; i++) {
        Row *rows = shading->batch.varying[pipeline->slot[i]];
        size_t offset = sizeof(Primitive) + i * sizeof(Interpolant);
        unsigned components = pipeline->components[i], location = pipeline->location[i];
        Fields base = load_fields(records, offset + offsetof(Interpolant, base));
        if (location == AT_PROVOKING_VERTEX) {
            SIMD_UNROLL
            for (int c = 0; c < 4; c++)
                f32x16_store(&rows[c].lane[lane], field(records, base, c));
            continue;
        }
        Fields dx = load_fields(records, offset + offsetof(Interpolant, dx));
        Fields dy = load_fields(records, offset + offsetof(Interpolant, dy));
        f32x16 across = location ? at.x : at.across, up = location ? at.y : at.up;
        SIMD_UNROLL
        for (int c = 0; c < 4; c++)
            if (components >> c & 1)
                f32x16_store(&rows[c].lane[lane], wide_varying_at(field(records, base, c), field(records, dx, c),
                                                                  field(records, dy, c), across, up));
    }
}

SIMD_INLINE bool are_four_equal(const char *const records[4])
{
    RowPairs four = (RowPairs)u32x8_load(records);
    return !i32x8_any((i32x8)(four ^ (uintptr_t)records[0]));
}

/* The two kinds of vector get a loop each, because a CPU cannot foresee which comes next. */
WIDE_INLINE void give_vectors(Shading *shading, const Pixels *pixels, const Primitive *const *primitives, bool is_mixed,
                              bool keeps_offsets)
{
    const size_t quads = (size_t)shading->batch.count / 4;
    const char *const *record = (const char *const *)primitives;
    unsigned all = low_bits((int)(quads + 2) / WIDE_QUADS), plain = is_mixed ? 0 : all;
    for (size_t q = 0; is_mixed && q + WIDE_QUADS <= quads; q += WIDE_QUADS)
        plain |= (unsigned)are_four_equal(&record[q]) << q / WIDE_QUADS;
    FOR_EACH_BIT (vector, plain)
        give_vector(shading, pixels, vector, &(Records){false, {record[is_mixed ? vector * WIDE_QUADS : 0]}},
                    keeps_offsets);
    FOR_EACH_BIT (vector, all & ~plain) {
        const char *const *low = &record[vector * WIDE_QUADS], *const *high = low + 2 < record + quads ? low + 2 : low;
        give_vector(shading, pixels, vector, &(Records){true, {low[0], low[1], high[0], high[1]}}, keeps_offsets);
    }
}

WIDE_FUNCTION void give_inputs_widely(Shading *shading, const Placement *placement, const Primitive *const *primitives,
                                      int primitive_count)
{
    const FragmentStage *stage = shading->pipeline->stage;
    const Pixels pixels = find_pixels(shading->buffers, placement);
    bool keeps_offsets = placement->layout == LAYOUT_QUADS &&
                         (stage->interpolates || shading->quads.any_flags & (PRIMITIVE_SMOOTH | PRIMITIVE_PIXELS));
    if (primitive_count == 1 && shading->batch.count > TS_BATCH / 2 && !keeps_offsets &&
        !(stage->modes.noperspective && primitive_has_perspective(primitives[0])))
        give_one_primitive(shading, &pixels, primitives[0]);
    else
        give_vectors(shading, &pixels, primitives, primitive_count > 1, keeps_offsets);
}

#endif
