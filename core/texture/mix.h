/* The arithmetic of mixing texels. Only this folder's kernel files include it. */
#pragma once

#include "core/image/lanes.h"
#include "core/texture/passes.h"
#include "simd/maths.h"
#include "simd/vector.h"

/* u8x32_shuffle() within each lane: each byte of `order` picks byte 0 to 3, or zero if it is 128. */
SIMD_INLINE u8x32 lane_order(uint32_t order)
{
    const u32x8 first_bytes = {0, 0x04040404, 0x08080808, 0x0C0C0C0C, 0, 0x04040404, 0x08080808, 0x0C0C0C0C};
    return (u8x32)(u32x8_splat(order) + first_bytes);
}

/* `order` is for whole texels. The result is for u8x32_narrow() of their even bytes and their odd ones. */
SIMD_INLINE u8x32 order_once_narrowed(u8x32 order)
{
    const u8x32 narrowed = {0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15,
                            0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15};
    return u8x32_shuffle(narrowed, order) | (order & 0x80);
}

/* A position's fraction with 15 bits, in both halves of its lane. */
SIMD_INLINE u16x16 paired_weight(i32x8 position)
{
    return (u16x16)u8x32_shuffle((u8x32)position, lane_order(0x00800080)) >> 1;
}

/* For numbers below 2^15. It rounds to nearest. */
SIMD_INLINE u16x16 mix_shorts(u16x16 from, u16x16 to, u16x16 weight)
{
    return from + u16x16_multiply_q15(to - from, weight);
}

/* Four bytes a lane, each in 16 bits of its own. */
typedef struct {
    u16x16 even, odd;
} WideBytes;

SIMD_INLINE WideBytes widen_bytes(u32x8 bytes)
{
    return (WideBytes){(u16x16)bytes & 0xFF, (u16x16)bytes >> 8};
}

SIMD_INLINE u32x8 narrow_bytes(WideBytes wide)
{
    return (u32x8)(wide.even | wide.odd << 8);
}

SIMD_INLINE WideBytes mix_wide(WideBytes from, WideBytes to, u16x16 weight)
{
    return (WideBytes){mix_shorts(from.even, to.even, weight), mix_shorts(from.odd, to.odd, weight)};
}

/* A position's fraction as a float, negated: so its sign says whether there is any. At 2^15, a float's last bit is
 * worth one unit of a position. */
SIMD_INLINE f32x8 float_weight(i32x8 position)
{
    return 0x1p15f - (f32x8)((position & FRACTION_MASK) | (i32x8)f32x8_splat(0x1p15f));
}

SIMD_INLINE f32x8 mix_finite(f32x8 from, f32x8 to, f32x8 weight)
{
    return f32x8_multiply_add(from - to, weight, from);
}

/* With no weight it gives exactly `from`, even if either is infinite. */
SIMD_INLINE f32x8 mix_floats(f32x8 from, f32x8 to, f32x8 weight)
{
    return f32x8_select((i32x8)weight, mix_finite(from, to, weight), from);
}

SIMD_INLINE f32x8 mix_as(Coding coding, f32x8 from, f32x8 to, f32x8 weight)
{
    bool is_finite = coding != CODING_FLOAT && coding != CODING_HALF && coding != CODING_SMALL_FLOAT;
    return is_finite ? mix_finite(from, to, weight) : mix_floats(from, to, weight);
}

/* A normalised field is mixed where it lies, and scaled once. One that reaches the sign bit is moved down first. */
SIMD_INLINE f32x8 value_to_mix(Coding coding, const ChannelCodec *channel, u32x8 word)
{
    if (coding != CODING_UNORM)
        return decode_channel_as(coding, channel, word);
    if (channel->shift + channel->bits == 32)
        return f32x8_from_int((i32x8)(word >> channel->shift));
    return f32x8_from_int((i32x8)(word & u32x8_splat(channel->mask << channel->shift)));
}

/* What scales a normalised field once it is mixed. */
SIMD_INLINE f32x8 unit_of_mixed(const ChannelCodec *channel)
{
    bool is_moved = channel->shift + channel->bits == 32;
    return f32x8_splat(is_moved ? channel->unit : channel->unit / (float)(1u << channel->shift));
}

SIMD_INLINE i32x8 position_at(const Footprints *footprints, int axis, size_t lane)
{
    return i32x8_load(&footprints->position[axis].lane[lane]);
}

/* Linear values from sRGB, in fixed point. */
enum { FIXED_ONE = 255 << 7 };

/* Depths, as floats too, are never negative, so they are ordered as their bits are. Each comparison passes one range of
 * depth - reference, if that may wrap around. Adding `shift` moves the range to the bottom of the integers. */
typedef struct {
    int32_t shift, end;
} PassingRange;

static const PassingRange passing_ranges[] = {[COMPARE_NEVER] = {0, INT32_MIN},
                                              [COMPARE_LESS] = {INT32_MAX, 0},
                                              [COMPARE_EQUAL] = {INT32_MIN, INT32_MIN + 1},
                                              [COMPARE_LESS_EQUAL] = {INT32_MIN, 0},
                                              [COMPARE_GREATER] = {0, 0},
                                              [COMPARE_NOT_EQUAL] = {INT32_MAX, INT32_MAX},
                                              [COMPARE_GREATER_EQUAL] = {0, 1},
                                              [COMPARE_ALWAYS] = {0, INT32_MAX}};
