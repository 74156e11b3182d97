/* The lookups of games and user interfaces, sixteen lanes at a time: a linear filter in a 2D texture of four bytes, in
 * one level or between two, repeating or stopping at the edges. It gives the same bytes as the passes.
 *
 * Loading footprints one by one costs more than to filter them, so a batch takes the first of these that it can:
 *   - All its texels fit a *patch* of 64, which is held in registers. If they are all one colour, that is the result.
 *   - A pair of vectors that each lie in a window loads those.
 *   - The other footprints are copied side by side, and the few that wrap are put right afterwards. */
#include "core/texture/axes.h"
#include "core/texture/mix.h"
#include "core/texture/texels.h"
#include "simd/wide_lanes.h"

#include <string.h>

#ifdef SIMD_WIDE

enum { BATCH_PAIRS = TS_BATCH / WIDE_LANES, PATCH_TEXELS = 4 * WIDE_LANES };

/* A column in the low half of a word, and a row in the high half. */
typedef uint32_t Point;
enum { POINT_ONES = 0x10001 };

SIMD_INLINE Point point_at(int32_t x, int32_t y)
{
    return (uint32_t)x | (uint32_t)y << 16;
}

WIDE_INLINE u16x32 splat_point(Point point)
{
    return (u16x32)u32x16_splat(point);
}

/* The batch's footprints in one level, or in each quad's own. Arrays are by pair of vectors. */
typedef struct {
    u32x16 position[2][BATCH_PAIRS];
    u16x32 first[BATCH_PAIRS]; /* the Point of each first texel, wrapped */
    u32x16 level[BATCH_PAIRS]; /* if it varies */
    u16x32 least, greatest;    /* of `first`, lane by lane */
    u32x16 fractions;          /* all the positions, ORed */
} Placed;

/* Where filtered texels go. */
typedef struct {
    size_t pairs, last_lane;
    int32_t *result;
    const int32_t *smaller, *level_position; /* the next level's result, to mix in; or NULL */
    u32x16 order, ones;
} Sink;

/* The last pair ends with the batch, so it may overlap the one before. */
SIMD_INLINE size_t lane_of_pair(const Sink *sink, size_t pair)
{
    return pair * WIDE_LANES < sink->last_lane ? pair * WIDE_LANES : sink->last_lane;
}

/* As position_along(). */
WIDE_INLINE u32x16 position_widely(bool repeats, f32x16 coord, f32x16 scale)
{
    const f32x16 half = (f32x16){0} + POSITION_ONE * 0.5f;
    f32x16 sample = repeats ? f32x16_min((coord - f32x16_floor(coord)) * scale, scale)
                            : f32x16_clamp(coord * scale, half, scale - half);
    return (u32x16)f32x16_round_to_int(sample - half);
}

/* From one of the sampler's tables. */
WIDE_INLINE u32x16 by_level(const int32_t *table, bool varies, const Placed *placed, size_t pair, int level)
{
    return varies ? u32x16_permute(u32x16_load(table), placed->level[pair]) : u32x16_splat((uint32_t)table[level]);
}

/* With `varying`, `level` is added to each lane's own. */
WIDE_INLINE void place(const Sampler *sampler, const Lookup *lookup, const Sink *sink, const IntRow *varying, int level,
                       Placed *restrict placed)
{
    const bool repeats[2] = {sampler->key.wrap[0] == WRAP_REPEAT, sampler->key.wrap[1] == WRAP_REPEAT};
    const float *coord[2] = {lookup->coord[0]->lane, lookup->coord[1]->lane};
    u16x32 least = splat_point(UINT32_MAX), greatest = {0};
    u32x16 fractions = {0};
    for (size_t pair = 0; pair < sink->pairs; pair++) {
        size_t lane = lane_of_pair(sink, pair);
        if (varying)
            placed->level[pair] = (u32x16_load(&varying->lane[lane]) >> POSITION_BITS) + (uint32_t)level;
        u32x16 size[2], position[2];
        SIMD_UNROLL
        for (int a = 0; a < 2; a++) {
            size[a] = by_level(sampler->levels.size[a], varying, placed, pair, level);
            f32x16 scale = __builtin_convertvector((i32x16)size[a] << POSITION_BITS, f32x16);
            placed->position[a][pair] = position[a] =
                position_widely(repeats[a], (f32x16)u32x16_load(coord[a] + lane), scale);
        }
        /* Before the first texel comes the last. */
        u32x16 first = (position[0] >> POSITION_BITS & 0xFFFF) | (position[1] << (16 - POSITION_BITS) & 0xFFFF0000);
        u16x32 wrapped = u16x32_min((u16x32)first, (u16x32)((size[0] | size[1] << 16) - POINT_ONES));
        placed->first[pair] = wrapped;
        least = u16x32_min(least, wrapped);
        greatest = u16x32_max(greatest, wrapped);
        fractions |= position[0] | position[1];
    }
    placed->least = least;
    placed->greatest = greatest;
    placed->fractions = fractions;
}

/* As paired_weight(). */
WIDE_INLINE u16x32 weight_of(u32x16 position)
{
    u32x8 fraction = (u32x8)lane_order(0x00800080);
    return (u16x32)u32x16_shuffle_bytes(position, u32x16_join(fraction, fraction)) >> 1;
}

WIDE_INLINE u16x32 mix_widely(u16x32 from, u16x32 to, u16x32 weight)
{
    return from + u16x32_multiply_q15(to - from, weight);
}

WIDE_INLINE void deliver(const Sink *sink, size_t pair, u16x32 even, u16x32 odd)
{
    size_t lane = lane_of_pair(sink, pair);
    if (sink->smaller) {
        u16x32 other = (u16x32)u32x16_load(sink->smaller + lane);
        u16x32 weight = weight_of(u32x16_load(sink->level_position + lane));
        even = mix_widely(even, other & 0xFF, weight);
        odd = mix_widely(odd, other >> 8, weight);
    }
    u32x16_store(sink->result + lane, u32x16_shuffle_bytes(u16x32_narrow(even, odd), sink->order) | sink->ones);
}

WIDE_INLINE void deliver_texels(const Sink *sink, size_t pair, u32x16 texels)
{
    deliver(sink, pair, (u16x32)texels & 0xFF, (u16x32)texels >> 8);
}

/* Bit 0 of a corner's number is its column, and bit 1 its row. */
WIDE_INLINE void filter_pair(const Sink *sink, const Placed *placed, size_t pair, const u32x16 corners[4])
{
    const u16x32 c[4] = {(u16x32)corners[0], (u16x32)corners[1], (u16x32)corners[2], (u16x32)corners[3]};
    u16x32 x = weight_of(placed->position[0][pair]), y = weight_of(placed->position[1][pair]);
    deliver(sink, pair, mix_widely(mix_widely(c[0] & 0xFF, c[1] & 0xFF, x), mix_widely(c[2] & 0xFF, c[3] & 0xFF, x), y),
            mix_widely(mix_widely(c[0] >> 8, c[1] >> 8, x), mix_widely(c[2] >> 8, c[3] >> 8, x), y));
}

/* A rectangle of a level, no wider than a vector. */
typedef struct {
    int32_t start[2], size[2];
} Patch;

SIMD_INLINE bool patch_fits(const Patch *patch)
{
    return patch->size[0] <= WIDE_LANES && patch->size[0] * patch->size[1] <= PATCH_TEXELS;
}

/* Copies its rows end to end. Returns whether all its texels are equal. */
WIDE_INLINE bool copy_patch(const Sampler *sampler, int level, const Patch *patch, uint32_t *to)
{
    ptrdiff_t stride = sampler->levels.row_stride[level];
    const uint32_t *from = (const uint32_t *)sampler->levels.origin[level] + patch->start[1] * stride + patch->start[0];
    u32x16 first = u32x16_splat(*from), differences = {0};
    uint16_t columns = (uint16_t)low_bits(patch->size[0]);
    for (int y = 0; y < patch->size[1]; y++, from += stride, to += patch->size[0]) {
        u32x16 row = u32x16_load_over(first, columns, from);
        differences |= row ^ first;
        u32x16_store(to, row);
    }
    return !u32x16_common_bits(differences, differences);
}

WIDE_INLINE void fill(const Sink *sink, uint32_t texel)
{
    for (size_t pair = 0; pair < sink->pairs; pair++)
        deliver_texels(sink, pair, u32x16_splat(texel));
}

WIDE_INLINE u32x16 pick_from_patch(const u32x16 texels[4], u32x16 index)
{
    return u32x16_select_bits(u32x16_common_bits(index, u32x16_splat(2 * WIDE_LANES)),
                              u32x16_permute_two(texels[2], texels[3], index),
                              u32x16_permute_two(texels[0], texels[1], index));
}

/* False if the batch does not fit one. Along an axis where a footprint passes the edge, the patch is the whole level if
 * that repeats. If it does not, what lies past the edge has no weight. */
WIDE_INLINE bool filter_patch(const Sampler *sampler, int level, const Placed *placed, const Sink *sink)
{
    uint64_t bounds = u16x32_least_pairs(placed->least, ~placed->greatest);
    Patch patch;
    bool wraps = false;
    SIMD_UNROLL
    for (int a = 0; a < 2; a++) {
        int32_t size = sampler->levels.size[a][level], end = (uint16_t) ~(bounds >> (32 + 16 * a)) + 2;
        bool is_whole = end > size && sampler->key.wrap[a] == WRAP_REPEAT;
        patch.start[a] = is_whole ? 0 : (uint16_t)(bounds >> 16 * a);
        patch.size[a] = min_int(end, size) - patch.start[a];
        wraps |= is_whole;
    }
    if (!patch_fits(&patch))
        return false;
    u32x16 copy[5];
    if (copy_patch(sampler, level, &patch, (uint32_t *)copy)) {
        fill(sink, copy[0][0]);
        return true;
    }
    const u32x16 texels[4] = {copy[0], copy[1], copy[2], copy[3]};
    const u16x32 start = splat_point(point_at(patch.start[0], patch.start[1]));
    const u16x32 strides = splat_point(point_at(1, patch.size[0]));
    if (!wraps && patch.size[0] * patch.size[1] <= 2 * WIDE_LANES) {
        const u32x16 below = u32x16_splat((uint32_t)patch.size[0]);
        for (size_t pair = 0; pair < sink->pairs; pair++) {
            u32x16 index = u16x32_dot_pairs(placed->first[pair] - start, strides), corners[4];
            SIMD_UNROLL
            for (uint32_t c = 0; c < 4; c++)
                corners[c] = u32x16_permute_two(texels[0], texels[1], (c < 2 ? index : index + below) + c % 2);
            filter_pair(sink, placed, pair, corners);
        }
        return true;
    }
    const u16x32 size = splat_point(point_at(patch.size[0], patch.size[1]));
    for (size_t pair = 0; pair < sink->pairs; pair++) {
        u16x32 first = placed->first[pair] - start, next = first + 1;
        next &= (u16x32)(next != size);
        u32x16 across = (u32x16)(next - first) & 0xFFFF, index = u16x32_dot_pairs(first, strides);
        u32x16 last = u16x32_dot_pairs(next, strides);
        const u32x16 corners[4] = {pick_from_patch(texels, index), pick_from_patch(texels, index + across),
                                   pick_from_patch(texels, last - across), pick_from_patch(texels, last)};
        filter_pair(sink, placed, pair, corners);
    }
    return true;
}

/* Footprints by their offsets from the origin of their level. */
typedef struct {
    alignas(64) uint32_t offset[TS_BATCH];
    uint32_t at_edge[BATCH_PAIRS]; /* for each lane, a bit if its columns wrap and a bit if its rows do */
    unsigned wrapping, scattered;  /* a bit for each pair; the second are not in windows, and include the first */
} Offsets;

WIDE_INLINE void find_offsets(const Sampler *sampler, bool varies, int level, const Placed *placed, size_t pairs,
                              Offsets *restrict offsets)
{
    const SamplerLevels *levels = &sampler->levels;
    Point clamped =
        point_at(sampler->key.wrap[0] == WRAP_REPEAT ? 0 : 0x8000, sampler->key.wrap[1] == WRAP_REPEAT ? 0 : 0x8000);
    unsigned wrapping = 0, scattered = 0;
    for (size_t pair = pairs; pair--;) {
        u32x16 last = (by_level(levels->size[0], varies, placed, pair, level) |
                       by_level(levels->size[1], varies, placed, pair, level) << 16) -
                      POINT_ONES;
        u32x16 strides = by_level(levels->row_stride, varies, placed, pair, level) << 16 | 1;
        u32x16 offset = u16x32_dot_pairs(placed->first[pair], (u16x32)strides);
        u32x16_store(&offsets->offset[pair * WIDE_LANES], offset);
        uint32_t at_edge = offsets->at_edge[pair] = u16x32_equal_bits(placed->first[pair], (u16x32)(last | clamped));
        wrapping = 2 * wrapping + (at_edge != 0);
        scattered = 2 * scattered +
                    (varies || u32x16_less_bits(u32x16_splat(LANES - 1), offset - u32x16_first_of_halves(offset)));
    }
    offsets->wrapping = wrapping;
    offsets->scattered = scattered | wrapping;
}

WIDE_INLINE void filter_windows(const uint32_t *origin, ptrdiff_t stride, const Offsets *offsets, const Placed *placed,
                                const Sink *sink)
{
    bool has_weights = u32x16_common_bits(placed->fractions, u32x16_splat(FRACTION_MASK));
    FOR_EACH_BIT (pair, low_bits((int)sink->pairs) & ~offsets->scattered) {
        const uint32_t *offset = &offsets->offset[pair * WIDE_LANES];
        const uint32_t *low = origin + offset[0], *high = origin + offset[LANES];
        u32x16 place = u32x16_load(offset), corners[4];
        place += u32x16_join(u32x8_splat(0), u32x8_splat(LANES)) - u32x16_first_of_halves(place);
        corners[0] = u32x16_permute(u32x16_join(u32x8_load(low), u32x8_load(high)), place);
        if (!has_weights) {
            deliver_texels(sink, pair, corners[0]);
            continue;
        }
        SIMD_UNROLL
        for (int c = 1; c < 4; c++) {
            ptrdiff_t step = c / 2 * stride + c % 2;
            corners[c] = u32x16_permute(u32x16_join(u32x8_load(low + step), u32x8_load(high + step)), place);
        }
        filter_pair(sink, placed, pair, corners);
    }
}

WIDE_INLINE void filter_scattered(const SamplerLevels *levels, bool varies, int level, const Offsets *offsets,
                                  const Placed *placed, const Sink *sink)
{
    alignas(64) uint32_t rows[2][TS_BATCH][2];
    const uint32_t *level_of_lane = (const uint32_t *)placed->level;
    FOR_EACH_BIT (pair, offsets->scattered) {
        SIMD_UNROLL
        for (size_t quad = 0; quad < WIDE_LANES; quad += 4) {
            size_t first = pair * WIDE_LANES + quad, own = varies ? level_of_lane[first] : (size_t)level;
            const uint32_t *lower = (const uint32_t *)levels->origin[own], *upper = lower + levels->row_stride[own];
            SIMD_UNROLL
            for (size_t i = 0; i < 4; i++) {
                size_t offset = offsets->offset[first + i];
                memcpy(rows[0][first + i], lower + offset, sizeof rows[0][0]);
                memcpy(rows[1][first + i], upper + offset, sizeof rows[0][0]);
            }
        }
    }
    for (size_t word = 0; word < BATCH_PAIRS / 2 && offsets->wrapping >> 2 * word; word++) {
        uint64_t at_edge = offsets->at_edge[2 * word] | (uint64_t)offsets->at_edge[2 * word + 1] << 32;
        FOR_EACH_BIT (bit, (at_edge | at_edge >> 1) & 0x5555555555555555) {
            size_t lane = 2 * word * WIDE_LANES + bit / 2, own = varies ? level_of_lane[lane] : (size_t)level;
            const uint32_t *first = (const uint32_t *)levels->origin[own] + offsets->offset[lane];
            ptrdiff_t across = 1 - (levels->size[0][own] & -(ptrdiff_t)(at_edge >> bit & 1));
            ptrdiff_t up =
                (1 - (levels->size[1][own] & -(ptrdiff_t)(at_edge >> bit >> 1 & 1))) * levels->row_stride[own];
            rows[0][lane][1] = first[across];
            rows[1][lane][0] = first[up];
            rows[1][lane][1] = first[up + across];
        }
    }
    const u32x16 even_lanes = {0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30};
    FOR_EACH_BIT (pair, offsets->scattered) {
        u32x16 corners[4];
        SIMD_UNROLL
        for (uint32_t c = 0; c < 4; c++)
            corners[c] = u32x16_permute_two(u32x16_load(rows[c / 2][pair * WIDE_LANES]),
                                            u32x16_load(rows[c / 2][pair * WIDE_LANES + LANES]), even_lanes + c % 2);
        filter_pair(sink, placed, pair, corners);
    }
}

/* A tile reads short runs of many rows: see progress_of(). */
SIMD_INLINE void prefetch_next_batch(const uint32_t *upper, const Offsets *offsets)
{
    uintptr_t ahead = (uintptr_t)upper + (uintptr_t)progress_of((const IntRow *)offsets->offset) * sizeof *upper;
    SIMD_UNROLL
    for (size_t lane = 0; lane < TS_BATCH; lane += WIDE_LANES)
        __builtin_prefetch((const void *)(ahead + offsets->offset[lane] * sizeof *upper));
}

WIDE_FUNCTION __attribute__((noinline)) static void filter_level(const Sampler *sampler, const Lookup *lookup,
                                                                 int level, const Sink *given)
{
    const Sink sink = *given;
    const SamplerLevels *levels = &sampler->levels;
    const Patch whole = {.size = {levels->size[0][level], levels->size[1][level]}};
    u32x16 copy[5];
    if (patch_fits(&whole) && copy_patch(sampler, level, &whole, (uint32_t *)copy)) {
        fill(&sink, copy[0][0]);
        return;
    }
    Placed placed;
    place(sampler, lookup, &sink, NULL, level, &placed);
    if (filter_patch(sampler, level, &placed, &sink))
        return;
    Offsets offsets;
    memset(offsets.at_edge, 0, sizeof offsets.at_edge);
    find_offsets(sampler, false, level, &placed, sink.pairs, &offsets);
    const uint32_t *origin = (const uint32_t *)levels->origin[level];
    if (sink.pairs == BATCH_PAIRS)
        prefetch_next_batch(origin + levels->row_stride[level], &offsets);
    filter_windows(origin, levels->row_stride[level], &offsets, &placed, &sink);
    if (offsets.scattered)
        filter_scattered(levels, false, level, &offsets, &placed, &sink);
}

WIDE_FUNCTION __attribute__((noinline)) static void filter_levels(const Sampler *sampler, const Lookup *lookup,
                                                                  const IntRow *positions, int step, const Sink *given)
{
    const Sink sink = *given;
    Placed placed;
    place(sampler, lookup, &sink, positions, step, &placed);
    Offsets offsets;
    memset(offsets.at_edge, 0, sizeof offsets.at_edge);
    find_offsets(sampler, true, step, &placed, sink.pairs, &offsets);
    filter_scattered(&sampler->levels, true, step, &offsets, &placed, &sink);
}

/* `order` is for whole texels. The result is for u16x32_narrow() of their even bytes and their odd ones. */
WIDE_INLINE u32x16 order_widely(uint32_t order)
{
    u32x8 half = (u32x8)order_once_narrowed(lane_order(order));
    return u32x16_join(half, half);
}

WIDE_FUNCTION void sample_bilinearly(const Sampler *sampler, const Lookup *lookup, const LevelChoice *choice,
                                     IntRow *result)
{
    size_t lanes = round_up((size_t)lookup->count, LANES);
    IntRow smaller;
    Sink sink = {.pairs = (lanes + LANES) / WIDE_LANES,
                 .last_lane = lanes - WIDE_LANES,
                 .result = smaller.lane,
                 .level_position = choice->position.lane,
                 .order = order_widely(0x03020100)};
    /* The smaller level goes first, because the other's result may overwrite the coordinates. */
    for (int step = choice->blended != 0; step >= 0; step--) {
        if (step == 0) {
            sink.result = result->lane;
            sink.smaller = choice->blended ? smaller.lane : NULL;
            sink.order = order_widely(sampler->byte_order);
            sink.ones = u32x16_splat(sampler->byte_ones);
        }
        if (choice->varies)
            filter_levels(sampler, lookup, &choice->position, step, &sink);
        else
            filter_level(sampler, lookup, choice->least + step, &sink);
    }
}

#endif
