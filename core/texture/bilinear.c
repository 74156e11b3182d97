/* The lookups of games and user interfaces, sixteen lanes at a time: a linear filter in a 2D texture of four bytes, in
 * one level or between two, repeating or stopping at the edges. It gives the same bytes as the passes.
 *
 * To load footprints one by one costs more than to filter them, so neighbouring lanes share a window of texels, which
 * permutations deal out. Where a picture is upright, eight lanes share 9 x 2 texels. Elsewhere a quad shares 4 x 4,
 * which the level of detail makes enough for nearly all. The pairs of vectors that do not fit, or that meet an edge,
 * are *scattered*: scattered.c takes those. */
#include "core/texture/bilinear.h"
#include "core/texture/mix.h"

#include <math.h>

#ifdef SIMD_WIDE

WIDE_INLINE u16x32 least_of_quads(u16x32 points)
{
    points = u16x32_min(points, (u16x32)F32X16_PICK(points, 1, 0, points, 3, 2));
    return u16x32_min(points, (u16x32)F32X16_PICK(points, 2, 3, points, 0, 1));
}

typedef struct {
    unsigned in_windows;   /* a bit for each pair */
    bool has_weights;      /* if upright */
    bool needs_fourth_row; /* if not */
} Placed;

WIDE_INLINE Placed place(Traits traits, const bool repeats[2], Job *job)
{
    /* A footprint stays this far from the last texel, so that it does not wrap, and its window ends within the row
     * that may be read after an image. */
    const u16x32 margin = splat_point(repeats[0], traits.is_upright ? repeats[1] : 2);
    const u16x32 reach = traits.is_upright ? splat_point(LANES, 1) : splat_point(3, 3);
    const u32x16 lanes = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    const float *const coord[2] = {job->coord[0], job->coord[1]};
    Extent extent = extent_of_level(job->levels, job->level);
    u32x16 seen = {0};
    unsigned in_windows = 0;
    for (Pair *pair = &job->pair[job->pair_count]; pair != job->pair;) {
        size_t lane = (--pair)->lane;
        if (traits.varies) {
            pair->level = (u32x16_load(job->output.level_position + lane) >> POSITION_BITS) + (uint32_t)job->level;
            extent = extent_of_lanes(job->levels, pair->level);
        }
        u16x32 first = locate_pair(coord, repeats, false, &extent, pair);
        u16x32 end = u16x32_max(points_at(extent.size[0], extent.size[1]), margin) - margin;
        u16x32 corner = traits.is_upright ? (u16x32)u32x16_first_of_halves((u32x16)first) : least_of_quads(first);
        u16x32 within = first - corner;
        pair->index = traits.is_upright ? (u32x16)within + (lanes & 8)
                                        : u16x32_dot_pairs(within, splat_point(1, WIDE_LANES)) + (lanes & 12);
        pair->window = u16x32_dot_pairs(corner, extent.strides);
        uint32_t fits = u16x32_less_bits(u16x32_less_bits(UINT32_MAX, first, end), within, reach);
        in_windows += in_windows + (~fits == 0);
        seen |= traits.is_upright ? pair->position[0] | pair->position[1] : (u32x16)within;
    }
    return (Placed){in_windows, traits.is_upright && u32x16_common_bits(seen, u32x16_splat(FRACTION_MASK)),
                    !traits.is_upright && u32x16_common_bits(seen, (u32x16)splat_point(0, 2))};
}

/* Where the offsets of this batch are likely to count from in a later one. See progress_of(). */
SIMD_INLINE uintptr_t origin_ahead(const Job *job, const uint32_t *origin)
{
    if (job->pair_count < BATCH_PAIRS)
        return (uintptr_t)origin;
    size_t progress = word_at(&job->pair[BATCH_PAIRS / 2].window, 0) - word_at(&job->pair[0].window, 0);
    return (uintptr_t)origin + 3 * progress * sizeof *origin;
}

WIDE_INLINE void filter_upright(Job *job, Placed placed)
{
    const Output output = job->output;
    const uint32_t *row[2] = {row_of_level(job->levels, (size_t)job->level, 0),
                              row_of_level(job->levels, (size_t)job->level, 1)};
    const uintptr_t ahead = origin_ahead(job, row[1]);
    while (placed.in_windows) {
        Pair *pair = next_pair(job, &placed.in_windows);
        size_t low = word_at(&pair->window, 0), high = word_at(&pair->window, LANES);
        __builtin_prefetch((const void *)(ahead + high * sizeof(uint32_t)));
        u32x16 corners[4];
#define CORNER(y, x) \
    u32x16_permute(u32x16_join(u32x8_load(row[y] + low + (x)), u32x8_load(row[y] + high + (x))), pair->index)
        corners[0] = CORNER(0, 0);
        if (!placed.has_weights) {
            deliver(&output, pair, widen(corners[0]));
            continue;
        }
        corners[1] = CORNER(0, 1);
        corners[2] = CORNER(1, 0);
        corners[3] = CORNER(1, 1);
#undef CORNER
        filter_pair(&output, pair, corners);
    }
}

/* Row y of each quad's window. `row` is that of the level, unless it varies. */
WIDE_INLINE u32x16 load_window_row(Traits traits, const SamplerLevels *levels, const Pair *pair, const uint32_t *row,
                                   ptrdiff_t y)
{
    const char *at[4];
    SIMD_UNROLL
    for (size_t q = 0; q < 4; q++) {
        size_t level = word_at(&pair->level, 4 * q);
        if (traits.varies)
            row = (const uint32_t *)levels->origin[level] + y * levels->row_stride[level];
        at[q] = (const char *)(row + word_at(&pair->window, 4 * q));
    }
    return (u32x16)f32x16_load_quarters(at, 0);
}

WIDE_INLINE void filter_quads(Traits traits, Job *job, Placed placed)
{
    const Output output = job->output;
    const SamplerLevels *levels = job->levels;
    const uint32_t *row[4];
    SIMD_UNROLL
    for (int y = 0; y < 4; y++)
        row[y] = traits.varies ? NULL : row_of_level(levels, (size_t)job->level, y);
    const uintptr_t ahead = origin_ahead(job, row[1]);
    while (placed.in_windows) {
        Pair *pair = next_pair(job, &placed.in_windows);
        if (!traits.varies)
            __builtin_prefetch((const void *)(ahead + word_at(&pair->window, LANES) * sizeof(uint32_t)));
        u32x16 rows[4], corners[4];
        const u32x16 index[2] = {pair->index, pair->index + 1};
        SIMD_UNROLL
        for (int y = 0; y < 3; y++)
            rows[y] = load_window_row(traits, levels, pair, row[y], y);
        SIMD_UNROLL
        for (int c = 0; c < 4; c++)
            corners[c] = u32x16_permute_two(rows[c / 2], rows[c / 2 + 1], index[c % 2]);
        if (placed.needs_fourth_row) {
            uint16_t is_high = u32x16_common_bits(index[0], u32x16_splat(2 * WIDE_LANES));
            rows[3] = load_window_row(traits, levels, pair, row[3], 3);
            SIMD_UNROLL
            for (int c = 0; c < 4; c++)
                corners[c] = u32x16_select_bits(is_high, u32x16_permute(rows[c / 2 + 2], index[c % 2]), corners[c]);
        }
        filter_pair(&output, pair, corners);
    }
}

WIDE_INLINE void filter_pairs(Traits traits, Job *job)
{
    Placed placed = job->repeats[0] != job->repeats[1] ? place(traits, job->repeats, job)
                    : job->repeats[0]                  ? place(traits, (bool[2]){true, true}, job)
                                                       : place(traits, (bool[2]){false, false}, job);
    /* These read their coordinates again, so they go before any result is written. */
    unsigned scattered = low_bits((int)job->pair_count) & ~placed.in_windows;
    if (scattered)
        (traits.varies ? filter_scattered_in_levels : filter_scattered)(job, scattered);
    if (traits.is_upright)
        filter_upright(job, placed);
    else
        filter_quads(traits, job, placed);
}

#define INSTANCE(name, ...)                                            \
    WIDE_FUNCTION __attribute__((noinline)) static void name(Job *job) \
    {                                                                  \
        filter_pairs((Traits){__VA_ARGS__}, job);                      \
    }

INSTANCE(bilinear_upright, .is_upright = true)
INSTANCE(bilinear_by_quad, .varies = false)
INSTANCE(bilinear_in_levels, .varies = true)

/* A guess from the first vector. Only speed depends on it. */
static bool looks_upright(const Job *job)
{
    const float *s = job->coord[0], *t = job->coord[1];
    const SamplerLevels *levels = job->levels;
    return (fabsf(t[LANES - 1] - t[0]) * (float)levels->size[1][job->level] < 0.2f) & (s[1] >= s[0]) & (s[2] >= s[0]);
}

WIDE_INLINE void filter_level(Job *job)
{
    const SamplerLevels *levels = job->levels;
    int texels = levels->row_stride[job->level] * (levels->size[1][job->level] - 1) + levels->size[0][job->level];
    if (texels <= MOST_TINY_TEXELS)
        filter_tiny_level(job, texels);
    else if (looks_upright(job))
        bilinear_upright(job);
    else
        bilinear_by_quad(job);
}

WIDE_FUNCTION void sample_bilinearly(const Sampler *sampler, const Lookup *lookup, const LevelChoice *choice,
                                     IntRow *result)
{
    size_t lanes = round_up((size_t)lookup->count, LANES);
    u32x8 order = (u32x8)order_once_narrowed(lane_order(sampler->byte_order));
    Job job;
    job.output = (Output){u32x16_join(order, order), u32x16_splat(sampler->byte_ones), STEP_ONLY, result->lane,
                          choice->position.lane};
    job.levels = &sampler->levels;
    job.coord[0] = lookup->coord[0]->lane;
    job.coord[1] = lookup->coord[1]->lane;
    job.repeats[0] = sampler->key.wrap[0] == WRAP_REPEAT;
    job.repeats[1] = sampler->key.wrap[1] == WRAP_REPEAT;
    job.pair_count = (lanes + LANES) / WIDE_LANES;
    SIMD_UNROLL
    for (size_t i = 0; i < BATCH_PAIRS; i++)
        job.pair[i].lane = i * WIDE_LANES;
    job.pair[job.pair_count - 1].lane = lanes - WIDE_LANES;
    /* The smaller level goes first, because the other's result may overwrite the coordinates. */
    for (int step = choice->blended != 0; step >= 0; step--) {
        job.output.step = step ? STEP_SMALLER : choice->blended ? STEP_LARGER : STEP_ONLY;
        job.level = step + (choice->varies ? 0 : choice->least);
        if (choice->varies)
            bilinear_in_levels(&job);
        else
            filter_level(&job);
    }
}

#endif
