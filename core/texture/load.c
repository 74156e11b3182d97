/* Loading the corners of footprints: a loop for each size of texel and of footprint.
 *
 * To load footprints one by one costs as much as to mix them. So where a vector's lie close together in a row, it loads
 * a run of texels, and a permutation deals them out. */
#include "core/texture/passes.h"

/* What an instance takes as constant. */
typedef struct {
    size_t bytes, words;  /* of a texel */
    size_t columns, rows; /* of a footprint; the rows of both slices count */
} Layout;

SIMD_INLINE Layout layout_of(size_t bytes, int mixed_axes)
{
    return (Layout){bytes, (bytes + 3) / 4, mixed_axes ? 2 : 1, mixed_axes ? 1u << (mixed_axes - 1) : 1};
}

/* Where offsets count from in a level: two rows in the nearer slice, and two in the farther. */
typedef struct {
    const uint8_t *row[4];
    /* Offsets in the farther slice stop here. Those beyond are from the last slice, and give the next no weight. */
    uint32_t last_offset;
} Rows;

SIMD_INLINE Rows rows_of(Layout layout, const SamplerLevels *levels, int level)
{
    const uint32_t slice = (uint32_t)levels->layer_stride[level], last_slice = (uint32_t)levels->size[2][level] - 1;
    const size_t up = (size_t)levels->row_stride[level] * layout.bytes, back = last_slice ? slice * layout.bytes : 0;
    const uint8_t *origin = levels->origin[level];
    return (Rows){{origin, opaque(origin + up), opaque(origin + back), opaque(origin + back + up)},
                  last_slice * slice - 1};
}

SIMD_INLINE void store_corner(Layout layout, Footprint *footprint, size_t corner, const u32xn *words)
{
    SIMD_UNROLL
    for (size_t w = 0; w < layout.words; w++)
        footprint->word[w][corner] = words[w];
}

/* ---- From runs ---- */

/* This takes no shuffle. */
SIMD_INLINE u32xn splat_offset(const Footprint *footprint, size_t lane)
{
    return u32xn_splat(((const uint32_t *)opaque(footprint->offset))[lane]);
}

SIMD_INLINE ptrdiff_t offset_in_lane(const Footprint *footprint, size_t lane)
{
    return ((const uint32_t *)opaque(footprint->offset))[lane];
}

SIMD_INLINE void load_run(u32xn *words, Layout layout, const Rows *rows, size_t row, ptrdiff_t first)
{
    first = row < 2 || first < rows->last_offset ? first : rows->last_offset;
    u32xn_load_run(words, rows->row[row] + first * (ptrdiff_t)layout.bytes, layout.bytes);
}

/* At 1:1, a run is the result. */
SIMD_INLINE bool load_in_order(Layout layout, const Rows *rows, Footprint *footprint)
{
    if (!maskn_all(i32xn_equal(footprint->offset[0], (i32xn)(splat_offset(footprint, 0) + u32xn_lane_numbers()))))
        return false;
    u32xn run[MAX_PIXEL_WORDS];
    load_run(run, layout, rows, 0, offset_in_lane(footprint, 0));
    store_corner(layout, footprint, 0, run);
    return true;
}

/* How far into a run a footprint may start, if the run holds its second column too. */
enum { RUN_REACH = N_LANES - 2 };

/* `lead` is how far into the run the first lane's footprint is. */
SIMD_INLINE bool load_columns(Layout layout, const Rows *rows, uint32_t lead, Footprint *footprint)
{
    u32xn place = (u32xn)footprint->offset[0] + u32xn_splat(lead) - splat_offset(footprint, 0);
    maskn fits = u32xn_at_most(place, u32xn_splat(RUN_REACH));
    if (layout.rows > 1)
        fits &= i32xn_equal(footprint->position[1], i32xn_splat(*(const int32_t *)opaque(&footprint->position[1])));
    if (!maskn_all(fits))
        return false;
    ptrdiff_t first = offset_in_lane(footprint, 0) - lead;
    SIMD_UNROLL
    for (size_t row = 0; row < layout.rows; row++) {
        u32xn run[MAX_PIXEL_WORDS];
        load_run(run, layout, rows, row, first);
        store_corner(layout, footprint, 2 * row, run);
    }
    footprint->offset[0] = (i32xn)place;
    return true;
}

#ifdef SIMD_AVX512

/* From two runs. One starts at the first lane's footprint and the other ends at the last lane's, or the other way
 * round. That serves the two rows of a vector of quads, and a picture that is halved. */
SIMD_INLINE bool deal_from_runs(Layout layout, const Rows *rows, uint32_t lead, Footprint *footprint)
{
    const uint32_t trail = RUN_REACH - lead;
    const u32xn offset = (u32xn)footprint->offset[0], reach = u32xn_splat(RUN_REACH);
    u32xn in_first = offset + lead - splat_offset(footprint, 0);
    u32xn in_second = offset + trail - splat_offset(footprint, N_LANES - 1);
    if (!maskn_all(u32xn_at_most(u32xn_min(in_first, in_second), reach)))
        return false;
    u32xn place = (u32xn)i32xn_select(u32xn_at_most(in_first, reach), (i32xn)in_first, (i32xn)(in_second + N_LANES));
    ptrdiff_t first = offset_in_lane(footprint, 0) - lead, second = offset_in_lane(footprint, N_LANES - 1) - trail;
    SIMD_UNROLL
    for (size_t row = 0; row < layout.rows; row++) {
        u32xn low[MAX_PIXEL_WORDS], high[MAX_PIXEL_WORDS];
        load_run(low, layout, rows, row, first);
        load_run(high, layout, rows, row, second);
        SIMD_UNROLL
        for (uint32_t i = 0; i < layout.columns * layout.words; i++) {
            uint32_t w = i / layout.columns, column = i % layout.columns;
            footprint->word[w][2 * row + column] = u32xn_permute_two(low[w], high[w], place + column);
        }
    }
    return true;
}

#else

/* From a run for each column. */
SIMD_INLINE bool deal_from_runs(Layout layout, const Rows *rows, uint32_t lead, Footprint *footprint)
{
    lead += lead != 0;
    u32xn place = (u32xn)footprint->offset[0] + u32xn_splat(lead) - splat_offset(footprint, 0);
    if (u32x8_any(place & -N_LANES))
        return false;
    ptrdiff_t first = offset_in_lane(footprint, 0) - lead;
    SIMD_UNROLL
    for (size_t corner = 0; corner < layout.columns * layout.rows; corner++) {
        u32xn run[MAX_PIXEL_WORDS];
        load_run(run, layout, rows, corner / 2, first + (ptrdiff_t)(corner % 2));
        SIMD_UNROLL
        for (size_t w = 0; w < layout.words; w++)
            footprint->word[w][corner] = u32xn_permute(run[w], place);
    }
    return true;
}

#endif

/* A tile reads short runs of many rows, which no CPU foresees. Batches go up a tile, so the next ones are likely to lie
 * further along the way from this one's start to its middle. Returns how many texels to look ahead. */
SIMD_INLINE uintptr_t guess_progress(const Footprints *footprints)
{
    const VectorSet both = 1 | 1 << BATCH_VECTORS / 2;
    if ((footprints->vectors & ~footprints->apart & both) != both || footprints->varies)
        return 0;
    return 3 *
           (uintptr_t)(offset_in_lane(&footprints->of[BATCH_VECTORS / 2], 0) - offset_in_lane(&footprints->of[0], 0));
}

/* A run is seldom aligned, so one that would fill whole lines ends in the next. */
SIMD_INLINE void prefetch(Layout layout, const Rows *rows, const Footprint *footprint, uintptr_t progress)
{
    if (layout.rows == 4) /* a ray goes its own way */
        return;
    uintptr_t ahead =
        (uintptr_t)rows->row[layout.rows > 1] + (progress + (uintptr_t)offset_in_lane(footprint, 0)) * layout.bytes;
    SIMD_UNROLL
    for (size_t line = 0; line <= layout.bytes * N_LANES; line += CACHE_LINE)
        __builtin_prefetch((const void *)(ahead + line));
}

/* Returns the vectors that it has not loaded. It gives up if the first two do not fit. */
SIMD_INLINE VectorSet load_from_runs(Layout layout, const Sampler *sampler, Footprints *footprints, uintptr_t progress)
{
    /* A run may end outside the image, in its padding. A buffer has none. */
    const bool has_room =
        (N_LANES + 1) * layout.bytes <= IMAGE_PADDING && (layout.columns > 1 || sampler->key.shape != SHAPE_BUFFER);
    const bool shares_columns = !footprints->is_gather && !sampler->key.compares, varies = footprints->varies;
    const uint32_t lead = footprints->descends ? RUN_REACH : 0;
    const VectorSet vectors = footprints->vectors & ~footprints->apart;
    Rows rows = rows_of(layout, &sampler->levels, footprints->level);
    VectorSet left = vectors, in_columns = 0;
    FOR_EACH_BIT (v, vectors) {
        Footprint *footprint = opaque(&footprints->of[v]);
        if (varies)
            rows = rows_of(layout, &sampler->levels, footprint->level[0]);
        prefetch(layout, &rows, footprint, progress);
        if (layout.columns > 1 && has_room && shares_columns && load_columns(layout, &rows, lead, footprint))
            in_columns |= 1u << v;
        else if (!(layout.columns == 1 && load_in_order(layout, &rows, footprint)) &&
                 !(has_room && deal_from_runs(layout, &rows, lead, footprint))) {
            if (v > 0 && left == vectors)
                break;
            continue;
        }
        left &= ~(1u << v);
    }
    footprints->in_columns = in_columns;
    return left;
}

/* ---- One by one ---- */

/* A row of a footprint is one record, unless that would have more than four words. */
SIMD_INLINE void gather_slice(Layout layout, const uint8_t *const row[2], const uint32_t *offsets, Footprint *footprint,
                              size_t first_corner)
{
    const size_t in_row = layout.bytes * layout.columns > 16 ? 2 : 1, rows = layout.rows > 1 ? 2 : 1;
    const size_t texels = layout.columns / in_row, words = (texels * layout.bytes + 3) / 4;
    Gathering records[4];
    SIMD_UNROLL_LANES
    for (size_t lane = 0; lane < N_LANES; lane++) {
        size_t offset = offsets[lane];
        SIMD_UNROLL
        for (size_t i = 0; i < rows * in_row; i++)
            gather_record(&records[i], words, lane, row[i / in_row] + (offset + i % in_row) * layout.bytes);
    }
    SIMD_UNROLL
    for (size_t i = 0; i < rows * in_row; i++) {
        u32xn word[MAX_PIXEL_WORDS];
        finish_gathering(&records[i], words, word);
        if (layout.bytes < 4)
            word[1] = word[0] >> 8 * layout.bytes;
        SIMD_UNROLL
        for (size_t t = 0; t < texels; t++)
            store_corner(layout, footprint, first_corner + i * texels + t, &word[t * layout.words]);
    }
}

SIMD_INLINE void load_scattered(Layout layout, const Sampler *sampler, Footprints *footprints, VectorSet vectors,
                                uintptr_t progress)
{
    const bool varies = footprints->varies;
    Rows rows = rows_of(layout, &sampler->levels, footprints->level);
    FOR_EACH_BIT (v, vectors) {
        Footprint *footprint = opaque(&footprints->of[v]);
        if (varies)
            rows = rows_of(layout, &sampler->levels, footprint->level[0]);
        prefetch(layout, &rows, footprint, progress);
        if (layout.rows == 4)
            footprint->offset[4] = (i32xn)u32xn_min((u32xn)footprint->offset[0], u32xn_splat(rows.last_offset));
        gather_slice(layout, rows.row, opaque(&footprint->offset[0]), footprint, 0);
        if (layout.rows == 4)
            gather_slice(layout, &rows.row[2], opaque(&footprint->offset[4]), footprint, 4);
    }
}

SIMD_INLINE void load(Layout layout, const Sampler *sampler, Footprints *footprints)
{
    uintptr_t progress = guess_progress(footprints);
    VectorSet scattered = load_from_runs(layout, sampler, footprints, progress);
    if (scattered)
        load_scattered(layout, sampler, footprints, scattered, progress);
}

#define INSTANCE(bytes, mixed_axes)                                                                     \
    static void load_##bytes##_bytes_in_##mixed_axes##d(const Sampler *sampler, Footprints *footprints) \
    {                                                                                                   \
        load(layout_of(bytes, mixed_axes), sampler, footprints);                                        \
    }
#define FOR_EACH_FOOTPRINT(X, bytes) X(bytes, 0) X(bytes, 1) X(bytes, 2) X(bytes, 3)
#define INSTANCES(bytes) FOR_EACH_FOOTPRINT(INSTANCE, bytes)
#define ENTRY(bytes, mixed_axes) load_##bytes##_bytes_in_##mixed_axes##d,
#define ENTRIES(bytes) {FOR_EACH_FOOTPRINT(ENTRY, bytes)},
#define FOR_EACH_TEXEL_SIZE(X) X(1) X(2) X(4) X(8) X(16)

FOR_EACH_TEXEL_SIZE(INSTANCES)

void load_footprints(const Sampler *sampler, Footprints *footprints)
{
    static void (*const instances[][4])(const Sampler *, Footprints *) = {FOR_EACH_TEXEL_SIZE(ENTRIES)};
    if (footprints->vectors != footprints->apart)
        instances[__builtin_ctz(sampler->texel_bytes)][footprints->mixed_axes](sampler, footprints);
}

/* ---- Each corner by itself ---- */

/* `origins` is by lane if `varies`. Only a buffer has texels of three words, which are loaded a word at a time. */
SIMD_INLINE void gather_corners(size_t bytes, bool varies, const uint8_t *const *origins, size_t corners,
                                Footprint *footprint)
{
    const size_t words = bytes == 12 ? 1 : (bytes + 3) / 4, parts = bytes == 12 ? 3 : 1;
    const uint8_t *origin = origins[0];
    for (size_t i = 0; i < corners * parts; i++) {
        const size_t corner = i / parts, part = i % parts;
        const int32_t *offsets = opaque(&footprint->offset[corner]);
        const uint8_t *const *by_lane = opaque(origins);
        Gathering texels;
        SIMD_UNROLL_LANES
        for (size_t lane = 0; lane < N_LANES; lane++)
            gather_record(&texels, words, lane,
                          (varies ? by_lane[lane] : origin) + offsets[lane] * (ptrdiff_t)bytes + 4 * part);
        u32xn word[MAX_PIXEL_WORDS];
        finish_gathering(&texels, words, word);
        SIMD_UNROLL
        for (size_t w = 0; w < words; w++)
            footprint->word[part + w][corner] = word[w];
    }
}

SIMD_INLINE void load_apart(size_t bytes, const Sampler *sampler, Footprints *footprints)
{
    const uint8_t *const *origins = sampler->levels.origin;
    const size_t corners = 1u << footprints->mixed_axes;
    FOR_EACH_BIT (v, footprints->apart) {
        Footprint *footprint = &footprints->of[v];
        if (bytes == 12 || !footprints->varies) {
            gather_corners(bytes, false, &origins[footprints->level], corners, footprint);
            continue;
        }
        const int32_t *levels = opaque(&footprint->level);
        const uint8_t *by_lane[N_LANES];
        SIMD_UNROLL_LANES
        for (size_t lane = 0; lane < N_LANES; lane++)
            by_lane[lane] = opaque(origins[levels[lane]]);
        gather_corners(bytes, true, by_lane, corners, footprint);
    }
}

void load_corners_apart(const Sampler *sampler, Footprints *footprints)
{
#define CASE(bytes)                             \
    case bytes:                                 \
        load_apart(bytes, sampler, footprints); \
        break;
    switch (sampler->texel_bytes) {
        FOR_EACH_TEXEL_SIZE(CASE)
    default:
        load_apart(12, sampler, footprints);
    }
#undef CASE
}
