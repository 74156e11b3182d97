/* Moving lanes about: between records in memory and a vector for each field, and across a vector. */
#pragma once

#include "simd/floats.h"

/* In each half, lanes i and j of `a`, then lanes k and l of `b`. The numbers must be constants. */
#define F32X8_PICK(a, i, j, b, k, l) \
    ((f32x8)SIMD_BINARY_IMMEDIATE(shuffle_ps, , a, b, (i) | (j) << 2 | (k) << 4 | (l) << 6))

/* Lane i of each half, which in a batch is a quad, in all that half's lanes. */
#define QUAD_LANE(v, i) F32X8_PICK(v, i, i, v, i, i)

SIMD_INLINE void f32x8_spread(f32x8 each[4], f32x8 v)
{
    each[0] = QUAD_LANE(v, 0);
    each[1] = QUAD_LANE(v, 1);
    each[2] = QUAD_LANE(v, 2);
    each[3] = QUAD_LANE(v, 3);
}

SIMD_INLINE f32x8 f32x8_load_halves(const void *low, const void *high)
{
    return (f32x8)i32x8_join(i32x4_load(low), i32x4_load(high));
}

SIMD_INLINE void f32x8_store_halves(void *low, void *high, f32x8 v)
{
    i32x4_store(low, i32x8_low((i32x8)v));
    i32x4_store(high, i32x8_high((i32x8)v));
}

/* The low half of `a`, then that of `b`. */
SIMD_INLINE i32x8 i32x8_low_halves(i32x8 a, i32x8 b)
{
    return i32x8_join(i32x8_low(a), i32x8_low(b));
}

SIMD_INLINE i32x8 i32x8_high_halves(i32x8 a, i32x8 b)
{
#ifdef SIMD_AVX2
    return (i32x8)simde_mm256_permute2x128_si256((simde__m256i)a, (simde__m256i)b, 0x31);
#else
    return i32x8_join(i32x8_high(a), i32x8_high(b));
#endif
}

/* Four 8-byte pieces, side by side. */
SIMD_INLINE i32x8 i32x8_load_pairs(const void *a, const void *b, const void *c, const void *d)
{
    typedef double pair __attribute__((aligned(1)));
    typedef double f64x2 __attribute__((vector_size(16)));
    return i32x8_join((i32x4)(f64x2){*(const pair *)a, *(const pair *)b},
                      (i32x4)(f64x2){*(const pair *)c, *(const pair *)d});
}

SIMD_INLINE void i32x8_store_pairs(void *a, void *b, void *c, void *d, i32x8 v)
{
    typedef double pair __attribute__((aligned(1)));
    typedef double f64x2 __attribute__((vector_size(16)));
    f64x2 low = (f64x2)i32x8_low(v), high = (f64x2)i32x8_high(v);
    *(pair *)a = low[0];
    *(pair *)b = low[1];
    *(pair *)c = high[0];
    *(pair *)d = high[1];
}

/* In each half: a0 b0 a1 b1. */
SIMD_INLINE f32x8 f32x8_interleave_low(f32x8 a, f32x8 b)
{
    return (f32x8)SIMD_BINARY(unpacklo_ps, , a, b);
}

/* In each half: a2 b2 a3 b3. */
SIMD_INLINE f32x8 f32x8_interleave_high(f32x8 a, f32x8 b)
{
    return (f32x8)SIMD_BINARY(unpackhi_ps, , a, b);
}

/* Transposes the 4x4 matrix in each half. */
SIMD_INLINE void f32x8_transpose(f32x8 v[4])
{
    f32x8 low01 = f32x8_interleave_low(v[0], v[1]), high01 = f32x8_interleave_high(v[0], v[1]);
    f32x8 low23 = f32x8_interleave_low(v[2], v[3]), high23 = f32x8_interleave_high(v[2], v[3]);
    v[0] = F32X8_PICK(low01, 0, 1, low23, 0, 1);
    v[1] = F32X8_PICK(low01, 2, 3, low23, 2, 3);
    v[2] = F32X8_PICK(high01, 0, 1, high23, 0, 1);
    v[3] = F32X8_PICK(high01, 2, 3, high23, 2, 3);
}

/* Lane i of field[c] becomes word c of the four at record[i] + offset. */
SIMD_INLINE void f32x8_load_records(f32x8 field[4], const char *const record[LANES], size_t offset)
{
    field[0] = f32x8_load_halves(record[0] + offset, record[4] + offset);
    field[1] = f32x8_load_halves(record[1] + offset, record[5] + offset);
    field[2] = f32x8_load_halves(record[2] + offset, record[6] + offset);
    field[3] = f32x8_load_halves(record[3] + offset, record[7] + offset);
    f32x8_transpose(field);
}

/* The same, from byte offsets. They go through memory, because that is quicker than extracting each lane. */
SIMD_INLINE void f32x8_gather_records(f32x8 field[4], const void *base, u32x8 offsets)
{
    uint32_t offset[LANES];
    u32x8_store(offset, offsets);
    __asm__("" : "+m"(offset));
    const char *record[LANES];
    SIMD_UNROLL
    for (int i = 0; i < LANES; i++)
        record[i] = (const char *)base + offset[i];
    f32x8_load_records(field, record, 0);
}

/* The reverse: the four words at record[i] + offset become lane i of a, b, c and d. Of two lanes with one record,
 * the higher wins. */
SIMD_INLINE void f32x8_store_records(char *const record[LANES], size_t offset, f32x8 a, f32x8 b, f32x8 c, f32x8 d)
{
    f32x8 v[4] = {a, b, c, d};
    f32x8_transpose(v);
    SIMD_UNROLL
    for (int i = 0; i < LANES; i++)
        i32x4_store(record[i] + offset, i < 4 ? i32x8_low((i32x8)v[i]) : i32x8_high((i32x8)v[i - 4]));
}

SIMD_INLINE int32_t i32x8_greatest(i32x8 v)
{
    v = i32x8_max(v, i32x8_join(i32x8_high(v), i32x8_low(v)));
    v = i32x8_max(v, (i32x8)F32X8_PICK(v, 2, 3, v, 0, 1));
    v = i32x8_max(v, (i32x8)F32X8_PICK(v, 1, 0, v, 3, 2));
    return v[0];
}

SIMD_INLINE int32_t i32x8_sum(i32x8 v)
{
    v += i32x8_join(i32x8_high(v), i32x8_low(v));
    v += (i32x8)F32X8_PICK(v, 2, 3, v, 0, 1);
    v += (i32x8)F32X8_PICK(v, 1, 0, v, 3, 2);
    return v[0];
}

SIMD_INLINE int32_t i32x8_least(i32x8 v)
{
    return ~i32x8_greatest(~v);
}

/* Lane i of the result is the lane of `*v` that lane i of `lanes` names, from 0 to 7. */
SIMD_INLINE f32x8 f32x8_permute(const f32x8 *v, i32x8 lanes)
{
#if defined(SIMD_AVX2)
    return (f32x8)simde_mm256_permutevar8x32_ps((simde__m256)*v, (simde__m256i)lanes);
#elif defined(SIMD_NEON)
    uint8x16x2_t table = vld1q_u8_x2((const uint8_t *)v);
    i32x8 bytes = lanes * 0x04040404 + 0x03020100;
    return (f32x8)i32x8_join((i32x4)vqtbl2q_u8(table, (uint8x16_t)i32x8_low(bytes)),
                             (i32x4)vqtbl2q_u8(table, (uint8x16_t)i32x8_high(bytes)));
#else
    return (f32x8)i32x8_gather(v, lanes);
#endif
}

/* The least lane of each of four vectors. */
SIMD_INLINE i32x4 i32x8_least_of_each(i32x8 a, i32x8 b, i32x8 c, i32x8 d)
{
    f32x8 v[4] = {(f32x8)a, (f32x8)b, (f32x8)c, (f32x8)d};
    f32x8_transpose(v);
    i32x8 least = i32x8_min(i32x8_min((i32x8)v[0], (i32x8)v[1]), i32x8_min((i32x8)v[2], (i32x8)v[3]));
    return i32x8_low(i32x8_min(least, i32x8_join(i32x8_high(least), i32x8_low(least))));
}
