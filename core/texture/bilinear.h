/* What bilinear.c and scattered.c share: a lookup's pairs of vectors, and filtering them. */
#pragma once

#include "core/texture/passes.h"
#include "simd/wide_lanes.h"

#ifdef SIMD_WIDE

enum { BATCH_PAIRS = TS_BATCH / WIDE_LANES };

/* A *point* has a column in the low half of its lane, and a row in the high half. */
WIDE_INLINE u16x32 points_at(u32x16 x, u32x16 y)
{
    return (u16x32)(x | y << 16);
}

WIDE_INLINE u16x32 splat_point(uint32_t x, uint32_t y)
{
    return (u16x32)u32x16_splat(x | y << 16);
}

/* Bytes 0 and 2 of each lane, then bytes 1 and 3, each in 16 bits. */
typedef struct {
    u16x32 even, odd;
} Widened;

/* A pair of vectors. A loop reaches all of it through one pointer, as the work on addresses would otherwise rival that
 * on texels. */
typedef struct {
    u32x16 position[2];
    u32x16 window;   /* the offset of each lane's */
    u32x16 index;    /* of each first texel, among the rows of the pair's windows */
    u32x16 level;    /* if it varies */
    Widened smaller; /* the smaller level's result */
    size_t lane;     /* the last pair ends with the batch, so it may overlap the one before */
} Pair;

/* Which of a lookup's levels is in hand. */
typedef enum { STEP_ONLY, STEP_SMALLER, STEP_LARGER } LevelStep;

typedef struct {
    u32x16 order, ones;
    LevelStep step;
    int32_t *result;
    const int32_t *level_position;
} Output;

typedef struct {
    Pair pair[BATCH_PAIRS];
    Output output;
    const SamplerLevels *levels;
    const float *coord[2];
    size_t pair_count;
    int level; /* added to each quad's, if they vary */
    bool repeats[2];
} Job;

/* What an instance of the loops takes as constant. */
typedef struct {
    bool is_upright;
    bool varies; /* the level */
} Traits;

/* Keeps a pointer in a register, where gcc would work it out again for each use. */
#define KEEP(pointer) __asm__("" : "+r"(pointer))

/* Of each lane's level. */
typedef struct {
    u32x16 size[2];
    u16x32 strides;
} Extent;

WIDE_INLINE Extent extent_of_level(const SamplerLevels *levels, int level)
{
    return (Extent){{u32x16_splat((uint32_t)levels->size[0][level]), u32x16_splat((uint32_t)levels->size[1][level])},
                    splat_point(1, (uint32_t)levels->row_stride[level])};
}

WIDE_INLINE Extent extent_of_lanes(const SamplerLevels *levels, u32x16 level)
{
    return (Extent){
        {u32x16_permute(u32x16_load(levels->size[0]), level), u32x16_permute(u32x16_load(levels->size[1]), level)},
        points_at(u32x16_splat(1), u32x16_permute(u32x16_load(levels->row_stride), level))};
}

SIMD_INLINE size_t word_at(const u32x16 *v, size_t lane)
{
    return ((const uint32_t *)v)[lane];
}

/* As position_along(). Unless `is_exact`, that holds only inside the image, and only in the low 24 bits; whatever lies
 * outside, NaN too, is past the last texel. Adding 2^23 rounds to a whole number. */
WIDE_INLINE u32x16 position_widely(bool repeats, bool is_exact, f32x16 coord, u32x16 size)
{
    const f32x16 half = f32x16_splat(POSITION_ONE * 0.5f);
    f32x16 scale = __builtin_convertvector((i32x16)size << POSITION_BITS, f32x16);
    f32x16 sample = repeats ? (coord - f32x16_floor(coord)) * scale : f32x16_clamp(coord * scale, half, scale - half);
    return is_exact ? (u32x16)f32x16_round_to_int(f32x16_min(sample, scale) - half)
                    : (u32x16)(sample + (0x1p23f - half));
}

/* Returns the point of each first texel, which is -1 where it wraps backward. */
WIDE_INLINE u16x32 locate_pair(const float *const coord[2], const bool repeats[2], bool is_exact, const Extent *extent,
                               Pair *pair)
{
    u32x16 x = position_widely(repeats[0], is_exact, f32x16_load(coord[0] + pair->lane), extent->size[0]);
    u32x16 y = position_widely(repeats[1], is_exact, f32x16_load(coord[1] + pair->lane), extent->size[1]);
    pair->position[0] = x;
    pair->position[1] = y;
    return (u16x32)u32x16_blend_bits(u32x16_splat(0xFFFF), x >> POSITION_BITS, y << (16 - POSITION_BITS));
}

/* As paired_weight(). */
WIDE_INLINE u16x32 weight_of(u32x16 position)
{
    const u32x16 fractions = {0x00800080, 0x04800480, 0x08800880, 0x0C800C80, 0x00800080, 0x04800480,
                              0x08800880, 0x0C800C80, 0x00800080, 0x04800480, 0x08800880, 0x0C800C80,
                              0x00800080, 0x04800480, 0x08800880, 0x0C800C80};
    return (u16x32)u32x16_shuffle_bytes(position, fractions) >> 1;
}

WIDE_INLINE Widened widen(u32x16 texels)
{
    return (Widened){(u16x32)texels & 0xFF, (u16x32)texels >> 8};
}

WIDE_INLINE Widened mix_widened(Widened from, Widened to, u16x32 weight)
{
    return (Widened){from.even + u16x32_multiply_q15(to.even - from.even, weight),
                     from.odd + u16x32_multiply_q15(to.odd - from.odd, weight)};
}

WIDE_INLINE void deliver(const Output *output, Pair *pair, Widened color)
{
    if (__builtin_expect(output->step != STEP_ONLY, false)) {
        if (output->step == STEP_SMALLER) {
            pair->smaller = color;
            return;
        }
        color = mix_widened(color, pair->smaller, weight_of(u32x16_load(output->level_position + pair->lane)));
    }
    u32x16_store(output->result + pair->lane,
                 u32x16_shuffle_bytes(u16x32_narrow(color.even, color.odd), output->order) | output->ones);
}

/* Bit 0 of a corner's number is its column, and bit 1 its row. */
WIDE_INLINE void filter_pair(const Output *output, Pair *pair, const u32x16 corners[4])
{
    u16x32 x = weight_of(pair->position[0]), y = weight_of(pair->position[1]);
    deliver(output, pair,
            mix_widened(mix_widened(widen(corners[0]), widen(corners[1]), x),
                        mix_widened(widen(corners[2]), widen(corners[3]), x), y));
}

/* Takes the first out of a set. */
SIMD_INLINE Pair *next_pair(Job *job, unsigned *pairs)
{
    Pair *pair = &job->pair[(unsigned)__builtin_ctz(*pairs)];
    *pairs &= *pairs - 1;
    KEEP(pair);
    return pair;
}

SIMD_INLINE const uint32_t *row_of_level(const SamplerLevels *levels, size_t level, ptrdiff_t y)
{
    const uint32_t *row = (const uint32_t *)levels->origin[level] + y * levels->row_stride[level];
    KEEP(row);
    return row;
}

enum { MOST_TINY_TEXELS = 4 * WIDE_LANES };

#define filter_scattered KERNEL(filter_scattered)
#define filter_scattered_in_levels KERNEL(filter_scattered_in_levels)
#define filter_tiny_level KERNEL(filter_tiny_level)

/* `scattered` has a bit for each pair. Each of these has read the coordinates before it writes a result. */
void filter_scattered(Job *job, unsigned scattered);
void filter_scattered_in_levels(Job *job, unsigned scattered);
/* `count` is how many texels lie from the level's first to its last. */
void filter_tiny_level(Job *job, int count);

#endif
