/* The footprints of bilinear.c that share no window, or that wrap. */
#include "core/texture/bilinear.h"

#include <string.h>

#ifdef SIMD_WIDE

/* The offset of each corner of each footprint. Returns whether any wraps. */
WIDE_INLINE bool find_corners(const Job *job, const Extent *extent, Pair *pair, u32x16 offset[4])
{
    u16x32 size = points_at(extent->size[0], extent->size[1]);
    u16x32 first = u16x32_min(locate_pair(job->coord, job->repeats, true, extent, pair), size - 1);
    u16x32 next = u16x32_min(first + 1, first + 1 - size);
    u32x16 across = u16x32_dot_pairs(next - first, splat_point(1, 0));
    offset[0] = u16x32_dot_pairs(first, extent->strides);
    offset[3] = u16x32_dot_pairs(next, extent->strides);
    offset[1] = offset[0] + across;
    offset[2] = offset[3] - across;
    /* Where an axis stops at the edge, what lies past it has no weight. */
    return u16x32_less_bits((job->repeats[0] ? 0x55555555 : 0) | (job->repeats[1] ? 0xAAAAAAAA : 0), next,
                            splat_point(1, 1));
}

/* A scattered pair's footprints. */
typedef struct {
    u32x16 offset[4];
    u32x16 texels[4]; /* by corner if some wrap; else by row, with each footprint's two side by side */
} Copies;

SIMD_INLINE void copy_footprint(bool wraps, const uint32_t *lower, const uint32_t *upper, size_t lane, Copies *copies)
{
    if (wraps) {
        SIMD_UNROLL
        for (size_t c = 0; c < 4; c++)
            ((uint32_t *)&copies->texels[c])[lane] = lower[word_at(&copies->offset[c], lane)];
        return;
    }
    size_t offset = word_at(&copies->offset[0], lane);
    memcpy((uint64_t *)&copies->texels[0] + lane, lower + offset, sizeof(uint64_t));
    memcpy((uint64_t *)&copies->texels[2] + lane, upper + offset, sizeof(uint64_t));
}

WIDE_INLINE void copy_footprints(Traits traits, const Job *job, const Pair *pair, bool wraps, Copies *copies)
{
    const uint32_t *lower = NULL, *upper = NULL;
    SIMD_UNROLL
    for (size_t quad = 0; quad < WIDE_LANES; quad += 4) {
        if (traits.varies || quad == 0) {
            size_t level = traits.varies ? word_at(&pair->level, quad) : (size_t)job->level;
            lower = row_of_level(job->levels, level, 0);
            upper = wraps ? NULL : row_of_level(job->levels, level, 1);
        }
        SIMD_UNROLL
        for (size_t i = 0; i < 4; i++)
            copy_footprint(wraps, lower, upper, quad + i, copies);
    }
}

/* Each step is a loop of its own, so that what it loads has long been stored. */
WIDE_INLINE void copy_and_filter(Traits traits, Job *job, unsigned scattered)
{
    Copies all[BATCH_PAIRS], *copies = all;
    Extent extent = extent_of_level(job->levels, job->level);
    unsigned wrapping = 0;
    for (unsigned left = scattered; left; copies++) {
        unsigned bit = left & -left;
        Pair *pair = next_pair(job, &left);
        if (traits.varies)
            extent = extent_of_lanes(job->levels, pair->level);
        wrapping |= find_corners(job, &extent, pair, copies->offset) ? bit : 0;
    }
    copies = all;
    for (unsigned left = scattered; left; copies++) {
        KEEP(copies);
        if (wrapping & left & -left)
            copy_footprints(traits, job, next_pair(job, &left), true, copies);
        else
            copy_footprints(traits, job, next_pair(job, &left), false, copies);
    }
    const Output output = job->output;
    const u32x16 even_lanes = {0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30};
    copies = all;
    for (unsigned left = scattered; left; copies++) {
        uint16_t wraps = wrapping & left & -left ? UINT16_MAX : 0;
        u32x16 corners[4];
        SIMD_UNROLL
        for (uint32_t c = 0; c < 4; c++)
            corners[c] = u32x16_select_bits(
                wraps, copies->texels[c],
                u32x16_permute_two(copies->texels[c & 2], copies->texels[c | 1], even_lanes + c % 2));
        filter_pair(&output, next_pair(job, &left), corners);
    }
}

WIDE_FUNCTION void filter_scattered(Job *job, unsigned scattered)
{
    copy_and_filter((Traits){.varies = false}, job, scattered);
}

WIDE_FUNCTION void filter_scattered_in_levels(Job *job, unsigned scattered)
{
    copy_and_filter((Traits){.varies = true}, job, scattered);
}

/* A tiny level, in which most footprints wrap, is held in registers. It may have only one colour: engines bind such a
 * texture where a material has none. */
WIDE_FUNCTION void filter_tiny_level(Job *job, int count)
{
    const Output output = job->output;
    const Extent extent = extent_of_level(job->levels, job->level);
    const uint32_t *origin = row_of_level(job->levels, (size_t)job->level, 0);
    const uint64_t present = UINT64_MAX >> (MOST_TINY_TEXELS - count);
    u32x16 first = u32x16_splat(*origin), texels[4], differences = {0};
    SIMD_UNROLL
    for (size_t i = 0; i < 4; i++) {
        texels[i] = u32x16_load_over(first, (uint16_t)(present >> i * WIDE_LANES), origin + i * WIDE_LANES);
        differences |= texels[i] ^ first;
    }
    Pair *end = &job->pair[job->pair_count];
    if (!u32x16_common_bits(differences, differences)) {
        for (Pair *pair = job->pair; pair < end; pair++)
            deliver(&output, pair, widen(first));
        return;
    }
    u32x16 offset[BATCH_PAIRS][4];
    for (size_t i = 0; i < job->pair_count; i++)
        find_corners(job, &extent, &job->pair[i], offset[i]);
    for (size_t i = 0; i < job->pair_count; i++) {
        u32x16 corners[4];
        SIMD_UNROLL
        for (int c = 0; c < 4; c++)
            corners[c] = u32x16_select_bits(u32x16_common_bits(offset[i][c], u32x16_splat(2 * WIDE_LANES)),
                                            u32x16_permute_two(texels[2], texels[3], offset[i][c]),
                                            u32x16_permute_two(texels[0], texels[1], offset[i][c]));
        filter_pair(&output, &job->pair[i], corners);
    }
}

#endif
