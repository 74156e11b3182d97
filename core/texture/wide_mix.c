/* Mixing the corners of a wide lookup, in the same order and arithmetic as filter.c and filter_floats.c. */
#include "core/texture/mix.h"
#include "core/texture/wide.h"

#ifdef SIMD_WIDE

/* ---- In floats ---- */

typedef struct {
    f32x16 negated; /* as float_weight() */
    uint16_t is_any;
} Weight;

WIDE_INLINE Weight weight_along(const WideFootprints *footprints, int axis, size_t lane)
{
    u32x16 position = load_pair(&footprints->position[axis], lane);
    return (Weight){0x1p15f - (f32x16)((position & FRACTION_MASK) | (u32x16)f32x16_splat(0x1p15f)),
                    u32x16_test_bits(position, FRACTION_MASK)};
}

/* As mix_as(). */
WIDE_INLINE f32x16 mix_widely(Coding coding, f32x16 from, f32x16 to, Weight weight)
{
    bool is_finite = coding != CODING_FLOAT && coding != CODING_HALF && coding != CODING_SMALL_FLOAT;
    return is_finite ? f32x16_multiply_add(from - to, weight.negated, from)
                     : f32x16_multiply_add_where(weight.is_any, from - to, weight.negated, from);
}

/* A channel, ready to be decoded. Values are mixed at a power of two times their size where that saves work, and
 * `unit` makes up for it. */
typedef struct {
    const IntRow *words;
    IntRow *result;
    uint32_t mask, rotation;
    float unit;
} Field;

WIDE_INLINE Field field_of(Coding coding, const ChannelCodec *channel)
{
    Field field = {.mask = channel->mask << channel->shift,
                   .unit = (union {
                               uint32_t u;
                               float f;
                           }){(127u - channel->shift) << 23}
                               .f};
    if (coding == CODING_SMALL_FLOAT)
        return (Field){.mask = channel->mask << (28 - channel->bits),
                       .rotation = (28u - channel->shift - channel->bits) % 32,
                       .unit = 0x1p-112f};
    field.rotation = channel->shift / 16u * 0x10001;
    field.unit = coding == CODING_UNORM24 ? channel->one * (float)(1u << channel->shift)
                 : coding == CODING_UNORM ? channel->unit * field.unit
                                          : field.unit * 0x1p7f;
    return field;
}

WIDE_INLINE f32x16 decode_widely(Coding coding, const Field *field, u32x16 word)
{
    if (coding == CODING_FLOAT)
        return (f32x16)word;
    if (coding == CODING_HALF)
        return f32x16_from_halves(word, (u16x32)(u32x16_lane_numbers() * 0x40004 + 0x20000 + field->rotation));
    if (coding == CODING_SMALL_FLOAT) {
        /* Its exponent goes to the top of a float's range, so that infinity stays what it is. The least exponent has
         * no leading one, and only there is the second term the lesser. */
        f32x16 normal = (f32x16)((u32x16_rotate_left(word, field->rotation) & field->mask) | 0x70000000);
        return f32x16_min(normal, f32x16_multiply_add(normal, f32x16_splat(2), f32x16_splat(-0x1p98f)));
    }
    f32x16 number = f32x16_from_unsigned(word & field->mask);
    if (coding == CODING_SHARED_EXPONENT)
        return number * (f32x16)((word >> 4 & 31 << 23) | 96 << 23);
    return coding == CODING_UNORM24 ? number / field->unit : number;
}

typedef struct {
    int corners;
    bool is_in_columns;
} Shape;

/* `words` is that of the slice's first corner, and the next corner's is `count` rows on. */
WIDE_INLINE f32x16 mix_slice(Coding coding, Shape shape, const Field *field, const IntRow *words, size_t count,
                             size_t lane, const Weight weight[3], u32x16 place)
{
#define CORNER(i) decode_widely(coding, field, load_pair(&words[(i)*count], lane))
    f32x16 value = CORNER(0);
    if (shape.corners > 2)
        value = mix_widely(coding, value, CORNER(2), weight[1]);
    if (shape.is_in_columns)
        value = mix_widely(coding, (f32x16)u32x16_permute((u32x16)value, place),
                           (f32x16)u32x16_permute((u32x16)value, place + 1), weight[0]);
    else if (shape.corners > 2)
        value = mix_widely(coding, value, mix_widely(coding, CORNER(1), CORNER(3), weight[1]), weight[0]);
    else if (shape.corners == 2)
        value = mix_widely(coding, value, CORNER(1), weight[0]);
#undef CORNER
    return coding == CODING_FLOAT || coding == CODING_HALF || coding == CODING_UNORM24 ? value : value * field->unit;
}

/* Under `shape.corners` of 4 there may be a second slice too. */
WIDE_INLINE void mix_fields(Coding coding, Shape shape, const WideFootprints *footprints, PairSet pairs,
                            const Field *fields, const Field *end, size_t count)
{
    const bool has_slices = footprints->corners == 8;
    const size_t last_lane = footprints->last_lane;
    FOR_EACH_VECTOR_IN (lane, pairs) {
        Weight weight[3] = {weight_along(footprints, 0, lane), weight_along(footprints, 1, lane)};
        u32x16 place = load_pair(&fields->words[1], lane);
        const Field *field = fields;
        do {
            f32x16 value = mix_slice(coding, shape, field, field->words, count, lane, weight, place);
            if (shape.corners == 4 && has_slices)
                value =
                    mix_widely(coding, value, mix_slice(coding, shape, field, field->words + 4, 1, lane, weight, place),
                               weight_along(footprints, 2, lane));
            store_pair(field->result, callers_lane(lane, last_lane), (u32x16)value);
        } while (++field < end);
    }
}

WIDE_INLINE void mix_floats_as(Coding coding, const Sampler *sampler, const WideFootprints *footprints,
                               const CornerWords *words, const Filtered *result)
{
    Field fields[4], *end = fields;
    FOR_EACH_BIT (c, result->wanted) {
        *end = field_of(coding, &sampler->channel[c]);
        end->words = &words->row[sampler->channel[c].word];
        end++->result = result->row[c];
    }
    size_t count = words_in_texel(sampler);
    PairSet others = footprints->pairs & ~footprints->in_columns;
    mix_fields(coding, (Shape){4, true}, footprints, footprints->in_columns, fields, end, 1);
    if (footprints->corners >= 4)
        mix_fields(coding, (Shape){4, false}, footprints, others, fields, end, count);
    else if (footprints->corners == 2)
        mix_fields(coding, (Shape){2, false}, footprints, others, fields, end, count);
    else
        mix_fields(coding, (Shape){1, false}, footprints, others, fields, end, count);
}

#define INSTANCE(name, coding)                                                                                         \
    WIDE_FUNCTION static void name(const Sampler *sampler, const WideFootprints *footprints, const CornerWords *words, \
                                   const Filtered *result)                                                             \
    {                                                                                                                  \
        mix_floats_as(coding, sampler, footprints, words, result);                                                     \
    }

INSTANCE(mix_normalised, CODING_UNORM)
INSTANCE(mix_depths, CODING_UNORM24)
INSTANCE(mix_whole_floats, CODING_FLOAT)
INSTANCE(mix_halves, CODING_HALF)
INSTANCE(mix_small_floats, CODING_SMALL_FLOAT)
INSTANCE(mix_shared_exponents, CODING_SHARED_EXPONENT)

/* ---- Depths to compare ---- */

/* As encode_references(). */
WIDE_INLINE u32x16 encode_widely(f32x16 reference, bool is_float, float one)
{
    if (is_float)
        return (u32x16)i32x16_max((i32x16)(f32x16_clamp(reference, f32x16_splat(-1), f32x16_splat(2)) + 0.0f),
                                  (i32x16)u32x16_splat(UINT32_MAX));
    return (u32x16)f32x16_round_to_int(f32x16_clamp(reference, f32x16_splat(0), f32x16_splat(1)) * one);
}

WIDE_FUNCTION __attribute__((noinline)) static void mix_compared(const Sampler *sampler,
                                                                 const WideFootprints *footprints,
                                                                 const CornerWords *words, const Row *reference,
                                                                 IntRow *result)
{
    const PassingRange range = passing_ranges[sampler->key.compare];
    const i32x16 end = (i32x16)u32x16_splat((uint32_t)range.end);
    const uint32_t depth_bits = sampler->channel[0].mask & INT32_MAX;
    const bool is_float = sampler->channel[0].coding == CODING_FLOAT;
    const float one = sampler->channel[0].one;
    const int corners = footprints->corners;
    const size_t last_lane = footprints->last_lane;
    /* The pair before the last may overwrite its references. */
    const f32x16 last_given = (f32x16)load_pair(reference, last_lane);
    FOR_EACH_VECTOR_IN (lane, footprints->pairs) {
        f32x16 given = lane < last_lane ? (f32x16)load_pair(reference, lane) : last_given;
        u32x16 shift = (uint32_t)range.shift - encode_widely(given, is_float, one);
#define PASSES(i)                                                                                               \
    f32x16_select_bits(i32x16_less_bits((i32x16)((load_pair(&words->row[i], lane) & depth_bits) + shift), end), \
                       f32x16_splat(1), f32x16_splat(0))
        f32x16 value = PASSES(0);
        if (corners > 1) {
            Weight across = weight_along(footprints, 0, lane);
            value = mix_widely(CODING_UNORM, value, PASSES(1), across);
            if (corners > 2)
                value = mix_widely(CODING_UNORM, value, mix_widely(CODING_UNORM, PASSES(2), PASSES(3), across),
                                   weight_along(footprints, 1, lane));
        }
#undef PASSES
        store_pair(result, callers_lane(lane, last_lane), (u32x16)value);
    }
}

/* ---- In shorts ---- */

WIDE_INLINE u16x32 paired_weight_along(const WideFootprints *footprints, int axis, size_t lane)
{
    return (u16x32)u32x16_shuffle_bytes(load_pair(&footprints->position[axis], lane), wide_order(0x00800080)) >> 1;
}

WIDE_INLINE u16x32 mix_shorts_widely(u16x32 from, u16x32 to, u16x32 weight)
{
    return from + u16x32_multiply_q15(to - from, weight);
}

/* The even bytes of the texels, or the odd ones. */
WIDE_INLINE u32x16 mix_every_other_byte(const CornerWords *words, int corners, size_t lane, bool is_odd,
                                        const u16x32 weight[3])
{
#define CORNER(i) \
    (is_odd ? (u16x32)load_pair(&words->row[i], lane) >> 8 : (u16x32)load_pair(&words->row[i], lane) & 0xFF)
#define ROW(i) mix_shorts_widely(CORNER(i), CORNER((i) + 1), weight[0])
    if (corners == 1)
        return (u32x16)CORNER(0);
    u16x32 value = ROW(0);
    if (corners > 2)
        value = mix_shorts_widely(value, ROW(2), weight[1]);
    if (corners > 4)
        value = mix_shorts_widely(value, mix_shorts_widely(ROW(4), ROW(6), weight[1]), weight[2]);
    return (u32x16)value;
#undef ROW
#undef CORNER
}

WIDE_FUNCTION __attribute__((noinline)) static void mix_bytes(const Sampler *sampler, const WideFootprints *footprints,
                                                              const CornerWords *words, IntRow *result)
{
    const u32x16 order = wide_order(sampler->byte_order), ones = u32x16_splat(sampler->byte_ones);
    const int corners = footprints->corners;
    const size_t last_lane = footprints->last_lane;
    const bool has_odd = sampler->texel_bytes > 1;
    FOR_EACH_VECTOR_IN (lane, footprints->pairs) {
        const u16x32 weight[3] = {paired_weight_along(footprints, 0, lane), paired_weight_along(footprints, 1, lane),
                                  paired_weight_along(footprints, 2, lane)};
        u32x16 texels = mix_every_other_byte(words, corners, lane, false, weight);
        if (has_odd)
            texels |= mix_every_other_byte(words, corners, lane, true, weight) << 8;
        store_pair(result, callers_lane(lane, last_lane), u32x16_shuffle_bytes(texels, order) | ones);
    }
}

/* As srgb_to_fixed(). */
WIDE_INLINE u16x32 srgb_to_fixed_widely(u16x32 code)
{
    u16x32 past = u16x32_subtract_saturated(code, 2782);
    u16x32 bend = 20725 + u16x32_multiply_high(past, 16356 - u16x32_multiply_high(past, (u16x32){0} + 3582));
    return u16x32_multiply_high(code, (u16x32){0} + 2580) +
           u16x32_multiply_high(u16x32_multiply_high(past, past), bend);
}

/* As column_bytes(). */
WIDE_INLINE u16x32 column_bytes_widely(u32x16 first, u32x16 second, int byte)
{
    u16x32 both = (u16x32)(byte < 2 ? (first & 0xFFFF) | second << 16 : first >> 16 | (second & 0xFFFF0000));
    return byte & 1 ? both & 0xFF00 : both << 8;
}

WIDE_FUNCTION __attribute__((noinline)) static void mix_srgb(const Sampler *sampler, const WideFootprints *footprints,
                                                             const CornerWords *words, const Filtered *result)
{
    IntRow *row_of_byte[4] = {0};
    FOR_EACH_BIT (c, result->wanted)
        row_of_byte[sampler->channel[c].shift / 8] = result->row[c];
    /* A corner that was not loaded repeats one that was, and then its weight does not matter. */
    const int last = footprints->corners - 1;
    const size_t last_lane = footprints->last_lane;
    const IntRow *corner[4] = {&words->row[0], &words->row[1 & last], &words->row[2 & last], &words->row[3 & last]};
    FOR_EACH_VECTOR_IN (lane, footprints->pairs) {
        u32x16 texel[4] = {load_pair(corner[0], lane), load_pair(corner[1], lane), load_pair(corner[2], lane),
                           load_pair(corner[3], lane)};
        u16x32 across = paired_weight_along(footprints, 0, lane);
        u32x16 up = load_pair(&footprints->position[1], lane) & FRACTION_MASK;
        u16x32 row_weights = (u16x32)((POSITION_ONE - up) | up << 16);
        SIMD_UNROLL
        for (int byte = 0; byte < 4; byte++) {
            if (!row_of_byte[byte])
                continue;
            u16x32 left = column_bytes_widely(texel[0], texel[2], byte),
                   right = column_bytes_widely(texel[1], texel[3], byte);
            u16x32 rows = byte < 3 ? mix_shorts_widely(srgb_to_fixed_widely(left), srgb_to_fixed_widely(right), across)
                                   : mix_shorts_widely(left >> 1, right >> 1, across);
            f32x16 value = f32x16_from_unsigned(u16x32_dot_pairs(rows, row_weights));
            store_pair(row_of_byte[byte], callers_lane(lane, last_lane),
                       (u32x16)(value * (1.0f / (FIXED_ONE * POSITION_ONE))));
        }
    }
}

WIDE_FUNCTION void mix_corners_widely(const Sampler *sampler, const WideFootprints *footprints,
                                      const CornerWords *words, const Row *reference, const Filtered *result)
{
    static const Row zeros;
    static void (*const by_coding[])(const Sampler *, const WideFootprints *, const CornerWords *,
                                     const Filtered *) = {[CODING_UNORM] = mix_normalised,
                                                          [CODING_FLOAT] = mix_whole_floats,
                                                          [CODING_HALF] = mix_halves,
                                                          [CODING_SMALL_FLOAT] = mix_small_floats,
                                                          [CODING_SHARED_EXPONENT] = mix_shared_exponents,
                                                          [CODING_UNORM24] = mix_depths};
    if (sampler->key.kind == TEXELS_BYTES)
        mix_bytes(sampler, footprints, words, result->row[0]);
    else if (sampler->key.kind == TEXELS_COMPARED)
        mix_compared(sampler, footprints, words, reference ? reference : &zeros, result->row[0]);
    else if (sampler->key.kind == TEXELS_SRGB)
        mix_srgb(sampler, footprints, words, result);
    else
        by_coding[sampler->channel[__builtin_ctz(result->wanted)].coding](sampler, footprints, words, result);
}

#endif
