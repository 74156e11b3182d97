/* Sixteen lanes, for the few loops of the AVX2 set that have a twin for AVX-512 F, DQ and BW. SIMD_WIDE is defined
 * where there are such twins. Only a WIDE_FUNCTION may use this, and its caller asks first whether the CPU can run it.
 */
#pragma once

#include "simd/vector.h"

#ifdef SIMD_AVX2

#include <immintrin.h>

#define SIMD_WIDE
#define WIDE_FUNCTION __attribute__((target("avx512f,avx512dq,avx512bw")))
#define WIDE_INLINE WIDE_FUNCTION SIMD_INLINE

enum { WIDE_LANES = 2 * LANES };

typedef float f32x16 __attribute__((vector_size(64)));
typedef int32_t i32x16 __attribute__((vector_size(64)));
typedef uint32_t u32x16 __attribute__((vector_size(64)));
typedef uint16_t u16x32 __attribute__((vector_size(64)));

WIDE_INLINE u32x16 u32x16_splat(uint32_t x)
{
    return (u32x16){0} + x;
}

WIDE_INLINE u32x16 u32x16_join(u32x8 low, u32x8 high)
{
    return (u32x16)_mm512_inserti64x4(_mm512_castsi256_si512((__m256i)low), (__m256i)high, 1);
}

/* The second vector is zeros unless it is wanted. */
WIDE_INLINE f32x16 f32x16_load_vectors(const void *from, bool wants_second)
{
    return (f32x16)_mm512_maskz_loadu_ps(wants_second ? 0xFFFF : 0xFF, from);
}

WIDE_INLINE void u32x16_store(void *to, u32x16 v)
{
    _mm512_storeu_si512(to, (__m512i)v);
}

WIDE_INLINE void u32x16_store_halves(void *low, void *high, u32x16 v)
{
    u32x8_store(low, (u32x8)_mm512_castsi512_si256((__m512i)v));
    u32x8_store(high, (u32x8)_mm512_extracti64x4_epi64((__m512i)v, 1));
}

/* Lane i of the result is the lane of `v` that lane i of `lanes` names. */
WIDE_INLINE u32x16 u32x16_permute(u32x16 v, u32x16 lanes)
{
    return (u32x16)_mm512_permutexvar_epi32((__m512i)lanes, (__m512i)v);
}

/* Each half's first lane, in all that half's lanes. */
WIDE_INLINE u32x16 u32x16_first_of_halves(u32x16 v)
{
    return u32x16_permute(v, (u32x16){0, 0, 0, 0, 0, 0, 0, 0, 8, 8, 8, 8, 8, 8, 8, 8});
}

/* A bit for each lane. */
WIDE_INLINE uint16_t u32x16_less_bits(u32x16 a, u32x16 b)
{
    return _mm512_cmplt_epu32_mask((__m512i)a, (__m512i)b);
}

/* As u32x16_permute(), from the 32 lanes of two vectors. */
WIDE_INLINE u32x16 u32x16_permute_two(u32x16 low, u32x16 high, u32x16 lanes)
{
    return (u32x16)_mm512_permutex2var_epi32((__m512i)low, (__m512i)lanes, (__m512i)high);
}

/* In each four lanes, the one of that number. */
WIDE_INLINE f32x16 f32x16_quad_lane(f32x16 v, int number)
{
    return (f32x16)_mm512_permutevar_ps((__m512)v, _mm512_set1_epi32(number));
}

/* Four floats from each record. */
WIDE_INLINE f32x16 f32x16_load_quarters(const char *const record[4], size_t offset)
{
    __m512 v = _mm512_broadcast_f32x4(_mm_loadu_ps((const float *)(record[0] + offset)));
    v = _mm512_insertf32x4(v, _mm_loadu_ps((const float *)(record[1] + offset)), 1);
    v = _mm512_insertf32x4(v, _mm_loadu_ps((const float *)(record[2] + offset)), 2);
    return (f32x16)_mm512_insertf32x4(v, _mm_loadu_ps((const float *)(record[3] + offset)), 3);
}

/* Sixteen bytes, one in each lane. */
WIDE_INLINE u32x16 u32x16_load_bytes(const uint8_t *from)
{
    return (u32x16)_mm512_cvtepu8_epi32(_mm_loadu_si128((const __m128i *)from));
}

/* The rest are as for eight lanes. */

WIDE_INLINE f32x16 f32x16_splat(float x)
{
    return (f32x16)_mm512_set1_ps(x);
}

WIDE_INLINE f32x16 f32x16_load(const void *from)
{
    return (f32x16)_mm512_loadu_ps(from);
}

WIDE_INLINE void f32x16_store(void *to, f32x16 v)
{
    _mm512_storeu_ps(to, (__m512)v);
}

WIDE_INLINE f32x16 f32x16_max(f32x16 a, f32x16 b)
{
    return (f32x16)_mm512_max_ps((__m512)a, (__m512)b);
}

WIDE_INLINE f32x16 f32x16_multiply_add(f32x16 a, f32x16 b, f32x16 c)
{
    return (f32x16)_mm512_fmadd_ps((__m512)a, (__m512)b, (__m512)c);
}

WIDE_INLINE i32x16 f32x16_round_to_int(f32x16 v)
{
    return (i32x16)_mm512_cvtps_epi32((__m512)v);
}

WIDE_INLINE f32x16 f32x16_floor(f32x16 v)
{
    return (f32x16)_mm512_floor_ps((__m512)v);
}

WIDE_INLINE f32x16 f32x16_clamp(f32x16 v, f32x16 low, f32x16 high)
{
    return (f32x16)_mm512_min_ps(_mm512_max_ps((__m512)v, (__m512)low), (__m512)high);
}

WIDE_INLINE u32x16 u32x16_shuffle_bytes(u32x16 v, u32x16 order)
{
    return (u32x16)_mm512_shuffle_epi8((__m512i)v, (__m512i)order);
}

WIDE_INLINE u16x32 u16x32_multiply_q15(u16x32 a, u16x32 b)
{
    return (u16x32)_mm512_mulhrs_epi16((__m512i)a, (__m512i)b);
}

WIDE_INLINE u32x16 u16x32_narrow(u16x32 low, u16x32 high)
{
    return (u32x16)_mm512_packus_epi16((__m512i)low, (__m512i)high);
}

#endif
