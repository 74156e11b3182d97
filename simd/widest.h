/* The widest vectors that a file is compiled for: sixteen lanes with SIMD_AVX512, and eight in every kernel set. Code
 * that uses only these gives the same bits at both widths. Unless a comment says more, each function is as for eight.
 */
#pragma once

#include "simd/maths.h"
#include "simd/vector.h"

#ifdef SIMD_AVX512
#include <immintrin.h>
#define BY_WIDTH(eight, sixteen) (sixteen)
typedef __mmask16 maskn;
#else
#define BY_WIDTH(eight, sixteen) (eight)
typedef i32x8 maskn;
#endif

enum { N_LANES = BY_WIDTH(8, 16) };

typedef float f32xn __attribute__((vector_size(4 * N_LANES)));
typedef int32_t i32xn __attribute__((vector_size(4 * N_LANES)));
typedef uint32_t u32xn __attribute__((vector_size(4 * N_LANES)));
typedef uint16_t u16xn __attribute__((vector_size(4 * N_LANES))); /* two in each lane */

/* A vector's parts of eight lanes, for code that has no other width. */
typedef union {
    u32xn whole;
    u32x8 part[N_LANES / LANES];
} VectorParts;

/* ---- Making, loading and storing ---- */

SIMD_INLINE i32xn i32xn_splat(int32_t x)
{
    return BY_WIDTH(i32x8_splat(x), (i32xn)_mm512_set1_epi32(x));
}

SIMD_INLINE u32xn u32xn_splat(uint32_t x)
{
    return (u32xn)i32xn_splat((int32_t)x);
}

SIMD_INLINE f32xn f32xn_splat(float x)
{
    return BY_WIDTH(f32x8_splat(x), _mm512_set1_ps(x));
}

SIMD_INLINE u32xn u32xn_lane_numbers(void)
{
    return BY_WIDTH((u32xn)i32x8_lane_numbers(), ((u32xn){0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}));
}

SIMD_INLINE i32xn i32xn_load(const void *from)
{
    return BY_WIDTH(i32x8_load(from), (i32xn)_mm512_loadu_si512(from));
}

SIMD_INLINE f32xn f32xn_load(const void *from)
{
    return (f32xn)i32xn_load(from);
}

SIMD_INLINE void i32xn_store(void *to, i32xn v)
{
    BY_WIDTH(i32x8_store(to, v), _mm512_storeu_si512(to, (__m512i)v));
}

SIMD_INLINE void f32xn_store(void *to, f32xn v)
{
    i32xn_store(to, (i32xn)v);
}

/* ---- Masks, which also take &, | and ~ ---- */

SIMD_INLINE maskn i32xn_less(i32xn a, i32xn b)
{
    return BY_WIDTH(i32x8_less(a, b), _mm512_cmplt_epi32_mask((__m512i)a, (__m512i)b));
}

SIMD_INLINE maskn i32xn_equal(i32xn a, i32xn b)
{
    return BY_WIDTH(i32x8_equal(a, b), _mm512_cmpeq_epi32_mask((__m512i)a, (__m512i)b));
}

SIMD_INLINE maskn u32xn_at_most(u32xn a, u32xn b)
{
    return BY_WIDTH(i32x8_equal((i32x8)u32x8_min(a, b), (i32x8)a), _mm512_cmple_epu32_mask((__m512i)a, (__m512i)b));
}

SIMD_INLINE maskn i32xn_is_negative(i32xn v)
{
    return BY_WIDTH(v >> 31, _mm512_movepi32_mask((__m512i)v));
}

/* Where `v` has any of `bits`, which are not the sign. */
SIMD_INLINE maskn i32xn_has(i32xn v, int32_t bits)
{
    return BY_WIDTH(i32x8_less(i32x8_splat(0), v & bits), _mm512_test_epi32_mask((__m512i)v, _mm512_set1_epi32(bits)));
}

SIMD_INLINE maskn f32xn_less(f32xn a, f32xn b)
{
    return BY_WIDTH(f32x8_less(a, b), _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ));
}

SIMD_INLINE unsigned maskn_bits(maskn mask)
{
    return BY_WIDTH(i32x8_sign_bits(mask), mask);
}

SIMD_INLINE bool maskn_any(maskn mask)
{
    return BY_WIDTH(i32x8_any(mask), !_mm512_kortestz(mask, mask));
}

SIMD_INLINE bool maskn_all(maskn mask)
{
    return BY_WIDTH(i32x8_sign_bits(mask) == 0xFF, _mm512_kortestc(mask, mask));
}

SIMD_INLINE bool i32xn_any_has(i32xn v, int32_t bits)
{
    return BY_WIDTH(i32x8_any(v & i32x8_splat(bits)), maskn_any(i32xn_has(v, bits)));
}

SIMD_INLINE i32xn i32xn_select(maskn mask, i32xn yes, i32xn no)
{
    return BY_WIDTH(i32x8_select(mask, yes, no), (i32xn)_mm512_mask_mov_epi32((__m512i)no, mask, (__m512i)yes));
}

SIMD_INLINE f32xn f32xn_select(maskn mask, f32xn yes, f32xn no)
{
    return BY_WIDTH(f32x8_select(mask, yes, no), _mm512_mask_mov_ps(no, mask, yes));
}

SIMD_INLINE i32xn i32xn_keep(maskn mask, i32xn v)
{
    return BY_WIDTH(mask & v, (i32xn)_mm512_maskz_mov_epi32(mask, (__m512i)v));
}

SIMD_INLINE f32xn f32xn_keep(maskn mask, f32xn v)
{
    return BY_WIDTH(f32x8_keep(mask, v), _mm512_maskz_mov_ps(mask, v));
}

/* ---- Integers ---- */

SIMD_INLINE i32xn i32xn_min(i32xn a, i32xn b)
{
    return BY_WIDTH(i32x8_min(a, b), (i32xn)_mm512_min_epi32((__m512i)a, (__m512i)b));
}

SIMD_INLINE i32xn i32xn_max(i32xn a, i32xn b)
{
    return BY_WIDTH(i32x8_max(a, b), (i32xn)_mm512_max_epi32((__m512i)a, (__m512i)b));
}

SIMD_INLINE i32xn i32xn_clamp(i32xn v, i32xn low, i32xn high)
{
    return i32xn_min(i32xn_max(v, low), high);
}

SIMD_INLINE u32xn u32xn_min(u32xn a, u32xn b)
{
    return BY_WIDTH(u32x8_min(a, b), (u32xn)_mm512_min_epu32((__m512i)a, (__m512i)b));
}

/* Every lane of `count` is the same, from 0 to 31. x86 takes longer to shift by a scalar. */
SIMD_INLINE u32xn u32xn_shift_all_right(u32xn v, u32xn count)
{
#ifdef SIMD_AVX2
    return v >> count;
#else
    return v >> count[0];
#endif
}

SIMD_INLINE u32xn u32xn_shift_all_left(u32xn v, u32xn count)
{
#ifdef SIMD_AVX2
    return v << count;
#else
    return v << count[0];
#endif
}

/* Left by `count`, and then right by a constant. The bits that come in may be any. */
SIMD_INLINE u32xn u32xn_move_all(u32xn v, u32xn count, uint32_t back)
{
    return BY_WIDTH(u32xn_shift_all_left(v, count) >> back,
                    (u32xn)_mm512_rolv_epi32((__m512i)v, (__m512i)(count - back)));
}

SIMD_INLINE u16xn u16xn_multiply_q15(u16xn a, u16xn b)
{
    return BY_WIDTH(u16x16_multiply_q15(a, b), (u16xn)_mm512_mulhrs_epi16((__m512i)a, (__m512i)b));
}

SIMD_INLINE u16xn u16xn_multiply_high(u16xn a, u16xn b)
{
    return BY_WIDTH(u16x16_multiply_high(a, b), (u16xn)_mm512_mulhi_epu16((__m512i)a, (__m512i)b));
}

SIMD_INLINE u16xn u16xn_subtract_saturated(u16xn a, u16xn b)
{
    return BY_WIDTH(u16x16_subtract_saturated(a, b), (u16xn)_mm512_subs_epu16((__m512i)a, (__m512i)b));
}

SIMD_INLINE i32xn u16xn_dot_pairs(u16xn a, u16xn b)
{
    return BY_WIDTH(u16x16_dot_pairs(a, b), (i32xn)_mm512_madd_epi16((__m512i)a, (__m512i)b));
}

/* ---- Floats ---- */

SIMD_INLINE f32xn f32xn_min(f32xn a, f32xn b)
{
    return BY_WIDTH(f32x8_min(a, b), _mm512_min_ps(a, b));
}

SIMD_INLINE f32xn f32xn_max(f32xn a, f32xn b)
{
    return BY_WIDTH(f32x8_max(a, b), _mm512_max_ps(a, b));
}

SIMD_INLINE f32xn f32xn_clamp(f32xn v, f32xn low, f32xn high)
{
    return f32xn_min(f32xn_max(v, low), high);
}

SIMD_INLINE f32xn f32xn_abs(f32xn v)
{
    return (f32xn)((i32xn)v & INT32_MAX);
}

SIMD_INLINE f32xn f32xn_sqrt(f32xn v)
{
    return BY_WIDTH(f32x8_sqrt(v), _mm512_sqrt_ps(v));
}

SIMD_INLINE f32xn f32xn_floor(f32xn v)
{
    return BY_WIDTH(f32x8_floor(v), _mm512_floor_ps(v));
}

SIMD_INLINE f32xn f32xn_round(f32xn v)
{
    return BY_WIDTH(f32x8_round(v), _mm512_roundscale_ps(v, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC));
}

SIMD_INLINE f32xn f32xn_multiply_add(f32xn a, f32xn b, f32xn c)
{
    return BY_WIDTH(f32x8_multiply_add(a, b, c), _mm512_fmadd_ps(a, b, c));
}

/* Outside the mask, the bits of `c`. */
SIMD_INLINE f32xn f32xn_multiply_add_where(maskn mask, f32xn a, f32xn b, f32xn c)
{
    return BY_WIDTH(f32x8_select(mask, f32x8_multiply_add(a, b, c), c), _mm512_mask3_fmadd_ps(a, b, c, mask));
}

SIMD_INLINE f32xn f32xn_subtract_where(maskn mask, f32xn a, f32xn b)
{
    return BY_WIDTH(a - f32x8_keep(mask, b), _mm512_mask_sub_ps(a, mask, a, b));
}

SIMD_INLINE f32xn f32xn_from_int(i32xn v)
{
    return BY_WIDTH(f32x8_from_int(v), _mm512_cvtepi32_ps((__m512i)v));
}

SIMD_INLINE i32xn f32xn_round_to_int(f32xn v)
{
    return BY_WIDTH(f32x8_round_to_int(v), (i32xn)_mm512_cvtps_epi32(v));
}

SIMD_INLINE i32xn f32xn_truncate_to_int(f32xn v)
{
    return BY_WIDTH(f32x8_truncate_to_int(v), (i32xn)_mm512_cvttps_epi32(v));
}

SIMD_INLINE f32xn f32xn_load_from_half(const void *from)
{
    return BY_WIDTH(f32x8_load_from_half(from), _mm512_cvtph_ps((__m256i)i32x8_load(from)));
}
