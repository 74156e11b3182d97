#include "tests/simd/checks.h"

#include "core/image/format.h"
#include "simd/doubles.h"
#include "simd/vector.h"

#include <math.h>

static float flushed(float x)
{
    Lanes bits = {.f = {x}};
    if (!(bits.u[0] & 0x7F800000))
        bits.u[0] &= 0x80000000;
    return bits.f[0];
}

static int32_t to_int(float whole)
{
    return whole > -0x1p31f && whole < 0x1p31f ? (int32_t)whole : INT32_MIN;
}

static uint32_t from_half(uint32_t half)
{
    PixelValue value;
    format_read_pixel(FORMAT_R16F, &half, &value);
    return value.u[0];
}

static uint32_t to_half(float x)
{
    uint32_t half = 0;
    format_write_pixel(FORMAT_R16F, &half, (float[4]){x});
    return half;
}

static float lesser(float a, float b)
{
    return a < b ? a : b;
}

static float greater(float a, float b)
{
    return a > b ? a : b;
}

static unsigned sign_bits(const Lanes *v)
{
    unsigned bits = 0;
    for (int i = 0; i < LANES; i++)
        bits |= (unsigned)(v->i[i] < 0) << i;
    return bits;
}

static uint32_t nonzero_bits(const Lanes *v)
{
    uint32_t bits = 0;
    for (int i = 0; i < COUNT_OF(v->u8); i++)
        bits |= (uint32_t)(v->u8[i] != 0) << i;
    return bits;
}

static int32_t fold(const Lanes *v, int (*pick)(int, int))
{
    int32_t result = v->i[0];
    for (int i = 1; i < LANES; i++)
        result = pick(result, v->i[i]);
    return result;
}

static int32_t sum_of_sixteenths(const Lanes *v)
{
    int32_t sum = 0;
    for (int i = 0; i < LANES; i++)
        sum += v->i[i] >> 4;
    return sum;
}

static uint32_t equal_bits(const Lanes operand[3])
{
    uint32_t bits = 0;
    for (int i = 0; i < 32; i++) {
        int lane = i / 16 * 8 + i % 8;
        bits |= (uint32_t)(operand[i / 8 % 2].u16[lane] == operand[2].u16[lane]) << i;
    }
    return bits;
}

static f32x8 spread_lane(f32x8 v, int lane)
{
    f32x8 each[4];
    f32x8_spread(each, v);
    return each[lane];
}

static i32x8 load_pairs_backwards(const Lanes *v)
{
    return i32x8_load_pairs(&v->i[6], &v->i[4], &v->i[2], &v->i[0]);
}

static i32x8 store_pairs_backwards(i32x8 v)
{
    Lanes out;
    i32x8_store_pairs(&out.i[6], &out.i[4], &out.i[2], &out.i[0], v);
    return i32x8_load(&out);
}

static f32x8 store_halves_backwards(f32x8 v)
{
    Lanes out;
    f32x8_store_halves(&out.f[4], &out.f[0], v);
    return f32x8_load(&out);
}

static i32x8 store_unaligned(i32x8 v)
{
    uint8_t bytes[1 + sizeof v];
    i32x8_store(bytes + 1, v);
    Lanes out;
    memcpy(&out, bytes + 1, sizeof out);
    return i32x8_load(&out);
}

/* The four operands, taken as eight records of four words. */
static f32x8 load_field(const Lanes *operand, int field)
{
    const char *record[LANES];
    for (int i = 0; i < LANES; i++)
        record[i] = (const char *)operand + 16 * i;
    f32x8 fields[4];
    f32x8_load_records(fields, record, 0);
    return fields[field];
}

static f32x8 gather_field(const Lanes *words, u32x8 offsets, int field)
{
    f32x8 fields[4];
    f32x8_gather_records(fields, words, offsets);
    return fields[field];
}

static f32x8 store_field(const Lanes *operand, int field)
{
    uint32_t words[LANES][5];
    char *record[LANES];
    for (int i = 0; i < LANES; i++)
        record[i] = (char *)words[i];
    f32x8_store_records(record, sizeof words[0][0], f32x8_load(&operand[0]), f32x8_load(&operand[1]),
                        f32x8_load(&operand[2]), f32x8_load(&operand[3]));
    Lanes out;
    for (int i = 0; i < LANES; i++)
        out.u[i] = words[i][1 + field];
    return f32x8_load(&out);
}

/* These count from 100, and give 0 past the last. */
static i32x8 listed_bits(uint8_t byte)
{
    int32_t list[2 * LANES];
    i32x8_store(list_set_bits(list, byte, 100), i32x8_splat(0));
    return i32x8_load(list);
}

static i32x8 listed_bytes(uint8_t byte)
{
    uint8_t list[2 * LANES];
    memset(list_set_bits_as_bytes(list, byte, 100), 0, LANES);
    return i32x8_load_bytes(list);
}

static int nth_set_bit(uint8_t byte, int n)
{
    for (int bit = 0; bit < 8; bit++)
        if (byte >> bit & 1 && n-- == 0)
            return 100 + bit;
    return 0;
}

/* The operands as vectors. */
#define F(n) f32x8_load(&in[n])
#define I(n) i32x8_load(&in[n])
#define U(n) u32x8_load(&in[n])
#define U16(n) ((u16x16)I(n))
#define U8(n) ((u8x32)I(n))
/* Lane i of them. */
#define f(n) flushed(in[n].f[i])
#define i(n) in[n].i[i]
#define u(n) in[n].u[i]
#define i16(n) in[n].i16[i]
#define u8(n) in[n].u8[i]

/* The name, the type of a lane of the result, the result, and its lane i. */
#define INTEGER_CHECKS(X)                                                                       \
    X(i32x8_splat, i, i32x8_splat(in[0].i[0]), in[0].i[0])                                      \
    X(i32x8_lane_numbers, i, I(0) ^ i32x8_lane_numbers(), i(0) ^ i)                             \
    X(i32x8_store, i, store_unaligned(I(0)), i(0))                                              \
    X(i32x8_equal, i, i32x8_equal(I(0), I(1)), -(i(0) == i(1)))                                 \
    X(i32x8_less, i, i32x8_less(I(0), I(1)), -(i(0) < i(1)))                                    \
    X(i32x8_min, i, i32x8_min(I(0), I(1)), min_int(i(0), i(1)))                                 \
    X(i32x8_max, i, i32x8_max(I(0), I(1)), max_int(i(0), i(1)))                                 \
    X(u32x8_min, u, u32x8_min(U(0), U(1)), u(0) < u(1) ? u(0) : u(1))                           \
    X(u32x8_max, u, u32x8_max(U(0), U(1)), u(0) > u(1) ? u(0) : u(1))                           \
    X(i32x8_load_signs, i, i32x8_load_signs(&in[0].u8[1]) >> 31, in[0].u8[1] >> i & 1 ? -1 : 0) \
    X(i32x8_signs_of_byte, i, i32x8_signs_of_byte(in[0].u[0], in[1].u8[0] % 4) >> 31,           \
      in[0].u8[in[1].u8[0] % 4] >> i & 1 ? -1 : 0)                                              \
    X(i32x8_sum, i, i32x8_splat(i32x8_sum(I(0) >> 4)), sum_of_sixteenths(&in[0]))               \
    X(i32x8_clamp, i, i32x8_clamp(I(0), I(1), I(2)), clamp_int(i(0), i(1), i(2)))               \
    X(i32x8_abs, u, i32x8_abs(I(0)), i(0) < 0 ? 0 - u(0) : u(0))                                \
    X(i32x8_select, i, i32x8_select(I(0), I(1), I(2)), i(0) < 0 ? i(1) : i(2))                  \
    X(u32x8_shift_left, u, u32x8_shift_left(U(0), I(1)), u(1) < 32 ? u(0) << u(1) : 0)          \
    X(i32x8_sign_bits, u, u32x8_splat(i32x8_sign_bits(I(0))), sign_bits(&in[0]))                \
    X(i32x8_from_bits, i, i32x8_from_bits(in[0].u[0]), in[0].u[0] >> i & 1 ? -1 : 0)            \
    X(i32x8_any, i, i32x8_splat(i32x8_any(I(0) & i32x8_from_bits(1u << in[1].u[0] % 8))),       \
      in[0].i[in[1].u[0] % 8] != 0)                                                             \
    X(i32x8_gather, i, i32x8_gather(in, I(1) & 7), in[0].i[i(1) & 7])                           \
    X(i32x8_greatest, i, i32x8_splat(i32x8_greatest(I(0))), fold(&in[0], max_int))              \
    X(i32x8_least, i, i32x8_splat(i32x8_least(I(0))), fold(&in[0], min_int))

#define FLOAT_CHECKS(X)                                                                 \
    X(f32x8_splat, f, f32x8_splat(in[0].f[0]), in[0].f[0])                              \
    X(f32x8_add, f, F(0) + F(1), f(0) + f(1))                                           \
    X(f32x8_divide, f, F(0) / F(1), f(0) / f(1))                                        \
    X(f32x8_multiply_then_add, f, F(0) * F(1) + F(2), flushed(f(0) * f(1)) + f(2))      \
    X(f32x8_less, i, f32x8_less(F(0), F(1)), -(f(0) < f(1)))                            \
    X(f32x8_less_equal, i, f32x8_less_equal(F(0), F(1)), -(f(0) <= f(1)))               \
    X(f32x8_equal, i, f32x8_equal(F(0), F(1)), -(f(0) == f(1)))                         \
    X(f32x8_select, u, f32x8_select(I(0), F(1), F(2)), i(0) < 0 ? u(1) : u(2))          \
    X(f32x8_keep, u, f32x8_keep(I(0) >> 31, F(1)), i(0) < 0 ? u(1) : 0)                 \
    X(f32x8_min, f, f32x8_min(F(0), F(1)), lesser(f(0), f(1)))                          \
    X(f32x8_max, f, f32x8_max(F(0), F(1)), greater(f(0), f(1)))                         \
    X(f32x8_clamp, f, f32x8_clamp(F(0), F(1), F(2)), lesser(greater(f(0), f(1)), f(2))) \
    X(f32x8_saturate, f, f32x8_saturate(F(0)), clamp_float(f(0), 0, 1))                 \
    X(f32x8_from_unsigned, f, f32x8_from_unsigned(U(0)), (float)u(0))                   \
    X(f32x8_canonical, u, f32x8_canonical(F(0)), isnan(f(0)) ? 0x7FC00000 : u(0))       \
    X(f32x8_from_half, u, f32x8_from_half(U(0) >> 16), from_half(u(0) >> 16))           \
    X(f32x8_to_half, u, f32x8_to_half(F(0)), to_half(f(0)))                             \
    X(f32x8_abs, f, f32x8_abs(F(0)), fabsf(f(0)))                                       \
    X(f32x8_sqrt, f, f32x8_sqrt(F(0)), sqrtf(f(0)))                                     \
    X(f32x8_from_int, f, f32x8_from_int(I(0)), (float)i(0))                             \
    X(f32x8_truncate_to_int, i, f32x8_truncate_to_int(F(0)), to_int(truncf(f(0))))      \
    X(f32x8_round, f, f32x8_round(F(0)), nearbyintf(f(0)))                              \
    X(f32x8_floor, f, f32x8_floor(F(0)), floorf(f(0)))                                  \
    X(f32x8_round_to_int, i, f32x8_round_to_int(F(0)), to_int(nearbyintf(f(0))))

#define NARROW_CHECKS(X)                                                                                         \
    X(u16x16_splat, u16, u16x16_splat(in[0].u16[0]), in[0].u16[0])                                               \
    X(u8x32_widen_low, u16, u8x32_widen_low(U8(0)), in[0].u8[i / 8 * 16 + i % 8])                                \
    X(u8x32_widen_high, u16, u8x32_widen_high(U8(0)), in[0].u8[i / 8 * 16 + 8 + i % 8])                          \
    X(u8x32_narrow, u8, u8x32_narrow(U16(0), U16(1)), clamp_int(in[i / 8 % 2].i16[i / 16 * 8 + i % 8], 0, 255))  \
    X(u16x16_narrow_signed, i16, u16x16_narrow_signed(I(0), I(1)),                                               \
      clamp_int(in[i / 4 % 2].i[i / 8 * 4 + i % 4], INT16_MIN, INT16_MAX))                                       \
    X(u16x16_multiply_q15, i16, u16x16_multiply_q15(U16(0), U16(1) | 1), (i16(0) * (i16(1) | 1) + 0x4000) >> 15) \
    X(u16x16_multiply_q15_even, i16, u16x16_multiply_q15(U16(0), U16(1) >> 1),                                   \
      (i16(0) * (in[1].u16[i] >> 1) + 0x4000) >> 15)                                                             \
    X(u8x32_add_saturated, u8, u8x32_add_saturated(U8(0), U8(1)), min_int(u8(0) + u8(1), 255))                   \
    X(u8x32_subtract_saturated, u8, u8x32_subtract_saturated(U8(0), U8(1)), max_int(u8(0) - u8(1), 0))           \
    X(u8x32_nonzero_bits, u, u32x8_splat(u8x32_nonzero_bits(U8(0))), nonzero_bits(&in[0]))                       \
    X(u8x32_splat, u8, u8x32_splat(in[0].u8[0]), in[0].u8[0])                                                    \
    X(u8x32_from_bits, u8, u8x32_from_bits(in[0].u[0]), in[0].u[0] >> i & 1 ? 255 : 0)                           \
    X(u32x8_repeat_low_half, u16, u32x8_repeat_low_half(U(0)), in[0].u16[i & ~1])                                \
    X(u16x16_equal_bits, u, u32x8_splat(u16x16_equal_bits(U16(0), U16(1), U16(2))), equal_bits(in))              \
    X(u8x32_min, u8, u8x32_min(U8(0), U8(1)), min_int(u8(0), u8(1)))                                             \
    X(u8x32_max, u8, u8x32_max(U8(0), U8(1)), max_int(u8(0), u8(1)))                                             \
    X(u8x32_shuffle, u8, u8x32_shuffle(U8(0), U8(1) & 0x8F), u8(1) & 128 ? 0 : in[0].u8[i / 16 * 16 + u8(1) % 16])

#define SHUFFLE_CHECKS(X)                                                                                            \
    X(f32x8_pick, u, F32X8_PICK(F(0), 3, 2, F(1), 1, 0), in[i % 4 / 2].u[i ^ 3])                                     \
    X(f32x8_load_halves, u, f32x8_load_halves(&in[0].f[1], &in[1].f[1]), in[i / 4].u[i % 4 + 1])                     \
    X(i32x8_load_pairs, i, load_pairs_backwards(&in[0]), in[0].i[i ^ 6])                                             \
    X(i32x8_store_pairs, i, store_pairs_backwards(I(0)), in[0].i[i ^ 6])                                             \
    X(f32x8_store_halves, u, store_halves_backwards(F(0)), in[0].u[i ^ 4])                                           \
    X(f32x8_gather_records, u, gather_field(in, U(1) % 4 * 4, in[0].u8[0] % 4), in[0].u[u(1) % 4 + in[0].u8[0] % 4]) \
    X(f32x8_permute, u, f32x8_permute(&(f32x8[]){F(0)}[0], I(1) & 7), in[0].u[i(1) & 7])                             \
    X(i32x8_least_of_each, i, i32x8_join(i32x8_least_of_each(I(0), I(1), I(2), I(3)), (i32x4){0}),                   \
      i < 4 ? fold(&in[i], min_int) : 0)                                                                             \
    X(i32x8_load_bytes, i, i32x8_load_bytes(&in[0].u8[1]), in[0].u8[1 + i])                                          \
    X(i32x8_load_shorts, i, i32x8_load_shorts(&in[0].i16[1]), (uint16_t)in[0].i16[1 + i])                            \
    X(list_set_bits, i, listed_bits(in[0].u8[0]), nth_set_bit(in[0].u8[0], i))                                       \
    X(list_set_bits_as_bytes, i, listed_bytes(in[0].u8[0]), nth_set_bit(in[0].u8[0], i))                             \
    X(f32x8_spread, u, spread_lane(F(0), in[1].u8[0] % 4), in[0].u[i / 4 * 4 + in[1].u8[0] % 4])                     \
    X(f32x8_load_records, u, load_field(in, in[0].u8[0] % 4), in[i / 2].u[i % 2 * 4 + in[0].u8[0] % 4])              \
    X(f32x8_store_records, u, store_field(in, in[0].u8[0] % 4), u(in[0].u8[0] % 4))

/* Half are floats, with their ties and NaN, and half have every bit in use. */
static double double_at(const Lanes *v, int i)
{
    return i % 2 ? v->i[i] * 1048576.1 : v->f[i];
}

static uint64_t double_bits(double x)
{
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    return isnan(x) ? UINT64_MAX : bits;
}

SIMD_INLINE i32x8 doubles_bits(f64x4 v)
{
    return (i32x8)v | ~f64x4_equal(v, v);
}

#define D(k) ((f64x4){double_at(&in[k], 0), double_at(&in[k], 1), double_at(&in[k], 2), double_at(&in[k], 3)})
#define d(k) double_at(&in[k], i)
#define DOUBLE_CHECKS(X)                                                                  \
    X(f64x4_less, u64, f64x4_less(D(0), D(1)), d(0) < d(1) ? UINT64_MAX : 0)              \
    X(f64x4_less_equal, u64, f64x4_less_equal(D(0), D(1)), d(0) <= d(1) ? UINT64_MAX : 0) \
    X(f64x4_sqrt, u64, doubles_bits(f64x4_sqrt(D(0))), double_bits(sqrt(d(0))))           \
    X(f64x4_round, u64, doubles_bits(f64x4_round(D(0))), double_bits(nearbyint(d(0))))    \
    X(f64x4_floor, u64, doubles_bits(f64x4_floor(D(0))), double_bits(floor(d(0))))        \
    X(f64x4_truncate, u64, doubles_bits(f64x4_truncate(D(0))), double_bits(trunc(d(0))))  \
    X(f64x4_multiply_add, u64, doubles_bits(f64x4_multiply_add(D(0), D(1), D(2))), double_bits(fma(d(0), d(1), d(2))))

#define ALL_CHECKS(X) INTEGER_CHECKS(X) FLOAT_CHECKS(X) DOUBLE_CHECKS(X) NARROW_CHECKS(X) SHUFFLE_CHECKS(X)

#define DEFINE_CHECK(name, type, vector, scalar)                             \
    static void check_##name(const Lanes in[4], Lanes *got, Lanes *expected) \
    {                                                                        \
        i32x8_store(got, (i32x8)(vector));                                   \
        for (int i = 0; i < COUNT_OF(expected->type); i++)                   \
            expected->type[i] = (scalar);                                    \
    }
ALL_CHECKS(DEFINE_CHECK)

#define LIST_CHECK(name, type, vector, scalar) {#name, #type[0] == 'f', check_##name},
static const VectorCheck checks[] = {ALL_CHECKS(LIST_CHECK)};

const VectorChecks KERNEL(vector_checks) = {checks, COUNT_OF(checks)};
