/* Sixteen pixels of four bytes. Each function is as for eight lanes, and the rules are those of simd/wide.h. */
#pragma once

#include "simd/wide.h"

#ifdef SIMD_WIDE

WIDE_INLINE u16x32 u8x64_widen_low(u32x16 v)
{
    return (u16x32)_mm512_unpacklo_epi8((__m512i)v, _mm512_setzero_si512());
}

WIDE_INLINE u16x32 u8x64_widen_high(u32x16 v)
{
    return (u16x32)_mm512_unpackhi_epi8((__m512i)v, _mm512_setzero_si512());
}

WIDE_INLINE u32x16 u8x64_add_saturated(u32x16 a, u32x16 b)
{
    return (u32x16)_mm512_adds_epu8((__m512i)a, (__m512i)b);
}

WIDE_INLINE u16x32 u16x32_narrow_signed(i32x16 low, i32x16 high)
{
    return (u16x32)_mm512_packs_epi32((__m512i)low, (__m512i)high);
}

#endif
