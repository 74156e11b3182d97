/* Moving the lanes of the widest vectors about, and loading them from runs and from scattered records. */
#pragma once

#include "simd/widest.h"

#define SIMD_UNROLL_LANES _Pragma("GCC unroll 16")

/* As F32X8_PICK(), in each four lanes. */
#define F32XN_PICK(a, i, j, b, k, l)       \
    BY_WIDTH(F32X8_PICK(a, i, j, b, k, l), \
             (f32xn)_mm512_shuffle_ps((__m512)(a), (__m512)(b), (i) | (j) << 2 | (k) << 4 | (l) << 6))

#define F32XN_QUAD_LANE(v, i) F32XN_PICK(v, i, i, v, i, i)

/* Transposes the 4x4 matrix in each four lanes. */
SIMD_INLINE void f32xn_transpose(f32xn v[4])
{
#ifdef SIMD_AVX512
    f32xn low01 = _mm512_unpacklo_ps(v[0], v[1]), high01 = _mm512_unpackhi_ps(v[0], v[1]);
    f32xn low23 = _mm512_unpacklo_ps(v[2], v[3]), high23 = _mm512_unpackhi_ps(v[2], v[3]);
    v[0] = F32XN_PICK(low01, 0, 1, low23, 0, 1);
    v[1] = F32XN_PICK(low01, 2, 3, low23, 2, 3);
    v[2] = F32XN_PICK(high01, 0, 1, high23, 0, 1);
    v[3] = F32XN_PICK(high01, 2, 3, high23, 2, 3);
#else
    f32x8_transpose(v);
#endif
}

/* Lane i of the result is the lane of `v` that lane i of `lanes` names. */
SIMD_INLINE u32xn u32xn_permute(u32xn v, u32xn lanes)
{
    return (u32xn)BY_WIDTH(f32x8_permute((const f32x8 *)&v, (i32x8)lanes),
                           _mm512_permutexvar_epi32((__m512i)lanes, (__m512i)v));
}

/* The same, from the lanes of two vectors. */
SIMD_INLINE u32xn u32xn_permute_two(u32xn low, u32xn high, u32xn lanes)
{
#if defined(SIMD_AVX512)
    return (u32xn)_mm512_permutex2var_epi32((__m512i)low, (__m512i)lanes, (__m512i)high);
#elif defined(SIMD_AVX2)
    return u32x8_select((i32x8)(lanes << 28), u32xn_permute(high, lanes), u32xn_permute(low, lanes));
#else
    return u32x8_select((i32x8)(lanes << 28), u32xn_permute(high, lanes & 7), u32xn_permute(low, lanes & 7));
#endif
}

SIMD_INLINE i32xn i32xn_look_up(const int32_t table[16], i32xn index)
{
    return (i32xn)BY_WIDTH(u32xn_permute_two(u32x8_load(table), u32x8_load(table + 8), (u32xn)index),
                           u32xn_permute((u32xn)i32xn_load(table), (u32xn)index));
}

SIMD_INLINE i32xn i32xn_splat_first(i32xn v)
{
    return BY_WIDTH(i32x8_splat(v[0]), (i32xn)_mm512_broadcastd_epi32(_mm512_castsi512_si128((__m512i)v)));
}

/* For u32xn_shuffle_bytes(), within each lane: each byte of `order` picks byte 0 to 3, or zero if it is 128. */
SIMD_INLINE u32xn u32xn_lane_order(uint32_t order)
{
    return u32xn_lane_numbers() % 4 * 0x04040404 + u32xn_splat(order);
}

SIMD_INLINE u32xn u32xn_shuffle_bytes(u32xn v, u32xn order)
{
    return (u32xn)BY_WIDTH(u8x32_shuffle((u8x32)v, (u8x32)order), _mm512_shuffle_epi8((__m512i)v, (__m512i)order));
}

/* The low 16 bits of every lane, and then the high ones. */
SIMD_INLINE u32xn u32xn_sort_halves(u32xn v)
{
#if defined(SIMD_AVX512)
    u32xn order = u32xn_lane_numbers() % 8 * 0x40004 + 0x20000 + u32xn_lane_numbers() / 8 * 0x10001;
    return (u32xn)_mm512_permutexvar_epi16((__m512i)order, (__m512i)v);
#else
    const u32x8 order = {0x05040100, 0x0D0C0908, 0x07060302, 0x0F0E0B0A,
                         0x05040100, 0x0D0C0908, 0x07060302, 0x0F0E0B0A};
    i32x8 apart = (i32x8)u32xn_shuffle_bytes(v, order);
#ifdef SIMD_AVX2
    return (u32xn)_mm256_permute4x64_epi64((__m256i)apart, 0xD8);
#else
    i64x2 low = (i64x2)i32x8_low(apart), high = (i64x2)i32x8_high(apart);
    return (u32xn)i32x8_join((i32x4)(i64x2){low[0], high[0]}, (i32x4)(i64x2){low[1], high[1]});
#endif
#endif
}

/* A record for each lane, in a row. Records of 1, 2 or 4 bytes give one vector; of 8 or 16, one for each word. */
SIMD_INLINE void u32xn_load_run(u32xn *words, const uint8_t *from, size_t bytes)
{
    if (bytes == 1) {
        words[0] = (u32xn)BY_WIDTH(i32x8_load_bytes(from), _mm512_cvtepu8_epi32((__m128i)i32x4_load(from)));
    } else if (bytes == 2) {
        words[0] = (u32xn)BY_WIDTH(i32x8_load_shorts(from), _mm512_cvtepu16_epi32((__m256i)i32x8_load(from)));
    } else if (bytes == 4) {
        words[0] = (u32xn)i32xn_load(from);
    } else if (bytes == 8) {
        f32xn low = BY_WIDTH(f32x8_load_halves(from, from + 32), f32xn_load(from));
        f32xn high = BY_WIDTH(f32x8_load_halves(from + 16, from + 48), f32xn_load(from + 64));
        words[0] = BY_WIDTH((u32xn)F32X8_PICK(low, 0, 2, high, 0, 2),
                            u32xn_permute_two((u32xn)low, (u32xn)high, 2 * u32xn_lane_numbers()));
        words[1] = BY_WIDTH((u32xn)F32X8_PICK(low, 1, 3, high, 1, 3),
                            u32xn_permute_two((u32xn)low, (u32xn)high, 2 * u32xn_lane_numbers() + 1));
    } else {
        SIMD_UNROLL
        for (size_t i = 0; i < 4; i++)
            words[i] =
                (u32xn)BY_WIDTH(f32x8_load_halves(from + 16 * i, from + 16 * (i + 4)), f32xn_load(from + 64 * i));
        f32xn_transpose((f32xn *)words);
        SIMD_UNROLL
        for (size_t i = 0; i < 4; i++)
            words[i] =
                BY_WIDTH(words[i], u32xn_permute(words[i], u32xn_lane_numbers() % 4 * 4 + u32xn_lane_numbers() / 4));
    }
}

/* Gathers a record of 1, 2 or 4 words for each lane: call gather_record() for every lane in turn, in an unrolled loop,
 * and then finish_gathering(). Hardware gathers are no quicker on Intel's CPUs, and much slower on AMD's. */
typedef struct {
#ifdef SIMD_AVX512
    __m512i piece[4];
#else
    const char *at[LANES];
#endif
} Gathering;

SIMD_INLINE void gather_record(Gathering *gathering, size_t count, size_t lane, const void *record)
{
#ifdef SIMD_AVX512
    typedef int32_t word __attribute__((aligned(1)));
    typedef int64_t pair __attribute__((aligned(1)));
    size_t place = count == 4 ? lane / 4 : lane % 8;
    __m512i *piece = &gathering->piece[count == 4 ? lane % 4 : lane / 8];
    if (count == 4)
        *piece = place ? _mm512_mask_broadcast_i32x4(*piece, 15 << 4 * place, (__m128i)i32x4_load(record))
                       : _mm512_broadcast_i32x4((__m128i)i32x4_load(record));
    else if (count == 2)
        *piece = place ? _mm512_mask_set1_epi64(*piece, 1 << place, *(const pair *)record)
                       : _mm512_set1_epi64(*(const pair *)record);
    else
        *piece = place ? _mm512_mask_set1_epi32(*piece, 1 << place, *(const word *)record)
                       : _mm512_set1_epi32(*(const word *)record);
#else
    (void)count;
    gathering->at[lane] = record;
#endif
}

SIMD_INLINE void finish_gathering(const Gathering *gathering, size_t count, u32xn *words)
{
#ifdef SIMD_AVX512
    const __m512i *piece = gathering->piece;
    SIMD_UNROLL
    for (size_t w = 0; w < count; w++)
        words[w] = count == 4 ? (u32xn)piece[w]
                   : count == 2
                       ? u32xn_permute_two((u32xn)piece[0], (u32xn)piece[1], 2 * u32xn_lane_numbers() + (uint32_t)w)
                       : (u32xn)_mm512_shuffle_i64x2(piece[0], piece[1], 0x44);
    if (count == 4)
        f32xn_transpose((f32xn *)words);
#else
    const char *const *at = gathering->at;
    if (count == 4) {
        f32x8_load_records((f32x8 *)words, at, 0);
    } else if (count == 2) {
        i32x8 low = i32x8_load_pairs(at[0], at[1], at[4], at[5]), high = i32x8_load_pairs(at[2], at[3], at[6], at[7]);
        words[0] = (u32xn)F32X8_PICK(low, 0, 2, high, 0, 2);
        words[1] = (u32xn)F32X8_PICK(low, 1, 3, high, 1, 3);
    } else {
        typedef int32_t word __attribute__((aligned(1)));
#define WORD(i) *(const word *)at[i]
        words[0] =
            (u32xn)i32x8_join((i32x4){WORD(0), WORD(1), WORD(2), WORD(3)}, (i32x4){WORD(4), WORD(5), WORD(6), WORD(7)});
#undef WORD
    }
#endif
}
