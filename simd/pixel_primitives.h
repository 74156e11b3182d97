/* The primitives that writing pixels needs besides those of maths_primitives.h, in the same form. No shader can ask for
 * them. Some take a lane as four bytes, or as two halves of 16 bits. A quad is four lanes, or sixteen bytes. */
#pragma once

// clang-format off
#define PIXEL_PRIMITIVES(X)                                                                       \
    /* It must be under 2^31. NaN, and what is too low, give nothing above zero. */               \
    X(ROUND_TO_INT,    1, 1, f32x8_round_to_int(a))                                               \
    /* In the low 16 bits. A NaN must be the canonical one. */                                    \
    X(TO_HALF,         1, 2, f32x8_to_half(a))                                                    \
    /* In each quad, from the first four half floats or from the last four. */                    \
    X(WIDEN_LOW,       1, 3, f32x8_from_half(u32x8_of_shorts((u32x8)a, 0)))                       \
    X(WIDEN_HIGH,      1, 3, f32x8_from_half(u32x8_of_shorts((u32x8)a, 4)))                       \
    /* Each byte of b picks a byte of the quad, or is at least 128 for zero. */                   \
    X(SHUFFLE_BYTES,   2, 1, u8x32_shuffle((u8x32)a, (u8x32)b))                                   \
    /* In each quad, a and then b, saturated: words as signed shorts, and those as bytes. */      \
    X(NARROW_WORDS,    2, 1, u16x16_narrow_signed((i32x8)a, (i32x8)b))                            \
    X(NARROW_SHORTS,   2, 1, u8x32_narrow((u16x16)a, (u16x16)b))                                  \
    X(SHORTS_MULTIPLY, 2, 1, u16x16_multiply_q15((u16x16)a, (u16x16)b))                           \
    X(BYTES_ADD,       2, 1, u8x32_add_saturated((u8x32)a, (u8x32)b))                             \
    X(BYTES_SUBTRACT,  2, 1, u8x32_subtract_saturated((u8x32)a, (u8x32)b))                        \
    X(BYTES_MIN,       2, 1, u8x32_min((u8x32)a, (u8x32)b))                                       \
    X(BYTES_MAX,       2, 1, u8x32_max((u8x32)a, (u8x32)b))
// clang-format on
