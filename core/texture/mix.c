/* Mixing the corners of footprints: a loop for each arithmetic and each size of footprint. Rows are mixed first, then
 * columns, then slices. */
#include "core/image/lanes.h"
#include "core/texture/passes.h"

/* How a word becomes something to mix. The first three give two 16-bit numbers in a lane, and the others a float. */
typedef enum {
    AS_TWO_BYTES,
    AS_EVEN_BYTES,
    AS_ODD_BYTES,
    AS_PASSING, /* one or zero, for whether a depth passes */
    AS_UNORM,
    AS_UNORM24,
    AS_SNORM,
    AS_FLOAT,
    AS_HALF,
    AS_SMALL_FLOAT,
    AS_SHARED_EXPONENT,
    AS_UINT,    /* never mixed */
    AS_DECODED, /* by the codec, eight lanes at a time */
    AS_SRGB,    /* see mix_srgb() */
} Arithmetic;

/* A channel, ready to be decoded. It is mixed at another scale where that saves work, and `unit` makes up for it. */
typedef struct {
    u32xn mask, shift;
    f32xn unit;
    size_t start; /* of its first corner among a footprint's words, in bytes */
    const ChannelCodec *codec;
    Row *result;
} Field;

/* ---- One mix ---- */

/* A position's fraction: with 15 bits in both halves of its lane, or as a float, negated. */
typedef struct {
    u32xn value;
    i32xn position;
} Weight;

/* With no masked arithmetic, it is quicker to drop a difference than to select a result. That would flush a subnormal
 * float, but a half never gives one. It keeps the sign of a zero if the weight is -0. */
SIMD_INLINE bool drops_differences(Arithmetic arithmetic)
{
    return N_LANES == 8 && (arithmetic == AS_HALF || arithmetic == AS_SMALL_FLOAT);
}

SIMD_INLINE Weight weight_of(Arithmetic arithmetic, i32xn position)
{
    /* At 2^15, a float's last bit is worth one unit of a position. */
    u32xn value = (u32xn)(0x1p15f - (f32xn)((position & FRACTION_MASK) | (i32xn)f32xn_splat(0x1p15f)));
    if (arithmetic <= AS_ODD_BYTES)
        value = (u32xn)((u16xn)u32xn_shuffle_bytes((u32xn)position, u32xn_lane_order(0x00800080)) >> 1);
    return (Weight){drops_differences(arithmetic) ? value | 1u << 31 : value, position};
}

/* Integers are below 2^15, and are rounded to nearest. With no weight it gives `from`, even if either is infinite. */
SIMD_INLINE u32xn mix(Arithmetic arithmetic, u32xn from, u32xn to, Weight weight)
{
    if (arithmetic <= AS_ODD_BYTES)
        return (u32xn)((u16xn)from + u16xn_multiply_q15((u16xn)to - (u16xn)from, (u16xn)weight.value));
    f32xn difference = (f32xn)from - (f32xn)to;
    maskn is_any = i32xn_has(weight.position, FRACTION_MASK);
    if (drops_differences(arithmetic))
        difference = f32xn_keep(is_any, difference);
    else if (arithmetic == AS_FLOAT || arithmetic == AS_HALF || arithmetic == AS_SMALL_FLOAT)
        return (u32xn)f32xn_multiply_add_where(is_any, difference, (f32xn)weight.value, (f32xn)from);
    return (u32xn)f32xn_multiply_add(difference, (f32xn)weight.value, (f32xn)from);
}

/* ---- One footprint ---- */

static u32xn decode_in_parts(const ChannelCodec *channel, u32xn word)
{
    VectorParts parts = {word};
    for (int i = 0; i < COUNT_OF(parts.part); i++)
        parts.part[i] = (u32x8)decode_channel_as(channel->coding, channel, parts.part[i]);
    return parts.whole;
}

/* For depths, `unit` holds the end of the passing range. */
SIMD_INLINE maskn passes(const Field *field, u32xn word)
{
    return i32xn_less((i32xn)((word & field->mask) + field->shift), (i32xn)field->unit);
}

SIMD_INLINE u32xn decode(Arithmetic arithmetic, const Field *field, const u32xn *at)
{
    const u32xn word = (u32xn)i32xn_load(at);
    switch (arithmetic) {
    case AS_TWO_BYTES:
        return u32xn_shuffle_bytes(word, u32xn_lane_order(0x80018000));
    case AS_EVEN_BYTES:
        return (u32xn)((u16xn)word & 0xFF);
    case AS_ODD_BYTES:
        return (u32xn)((u16xn)word >> 8);
    case AS_PASSING:
        return (u32xn)f32xn_keep(passes(field, word), f32xn_splat(1));
    case AS_UNORM:
        return (u32xn)f32xn_from_int((i32xn)(u32xn_shift_all_right(word, field->shift) & field->mask));
    case AS_UNORM24:
        return (u32xn)f32xn_from_int((i32xn)(word & field->mask));
    case AS_SNORM: /* at the top of the word, whose least number then stands for the next */
        return (u32xn)f32xn_from_int(i32xn_max((i32xn)(u32xn_shift_all_left(word, field->shift) & field->mask),
                                               -(i32xn)(field->mask & INT32_MAX)));
    case AS_UINT:
        return u32xn_shift_all_right(word, field->shift) & field->mask;
    case AS_FLOAT:
        return word;
    case AS_HALF:
        return (u32xn)f32xn_load_from_half(at);
    case AS_SMALL_FLOAT: {
        /* Its exponent goes to the top of a float's range, so that infinity stays what it is. The least exponent has no
         * leading one, and only there is the second term the lesser. */
        f32xn normal = (f32xn)((u32xn_move_all(word, field->shift, 4) & field->mask) | 0x70000000);
        return (u32xn)f32xn_min(normal, f32xn_multiply_add(normal, f32xn_splat(2), f32xn_splat(-0x1p98f)));
    }
    case AS_SHARED_EXPONENT:
        return (u32xn)(f32xn_from_int((i32xn)(word & field->mask)) * (f32xn)((word >> 4 & 31 << 23) | 96 << 23));
    default:
        return decode_in_parts(field->codec, word);
    }
}

/* What a loop takes as constant. */
typedef struct {
    Arithmetic arithmetic;
    int axes; /* that are mixed */
    bool is_in_columns;
} Traits;

/* For halves, it may be half a vector on. */
SIMD_INLINE const u32xn *corners_of(const Field *field, const Footprint *footprint)
{
    const char *start = (const char *)footprint->word + field->start;
    return opaque(start);
}

SIMD_INLINE u32xn mix_column(Traits traits, const Field *field, const u32xn *corners, const Weight *weight)
{
    if (traits.arithmetic == AS_PASSING && traits.axes > 1) {
        f32xn negated = (f32xn)weight[1].value, lower = f32xn_keep(passes(field, corners[0]), 1 + negated);
        return (u32xn)f32xn_subtract_where(passes(field, corners[2]), lower, negated);
    }
    u32xn lower = decode(traits.arithmetic, field, corners);
    return traits.axes < 2 ? lower
                           : mix(traits.arithmetic, lower, decode(traits.arithmetic, field, corners + 2), weight[1]);
}

SIMD_INLINE u32xn mix_slice(Traits traits, const Field *field, const u32xn *corners, u32xn place, const Weight *weight)
{
    u32xn left = mix_column(traits, field, corners, weight);
    if (traits.axes == 0)
        return left;
    if (traits.is_in_columns)
        return mix(traits.arithmetic, u32xn_permute(left, place), u32xn_permute(left, place + 1), weight[0]);
    return mix(traits.arithmetic, left, mix_column(traits, field, corners + 1, weight), weight[0]);
}

SIMD_INLINE u32xn mix_field(Traits traits, const Field *field, const Footprint *footprint, const Weight *weight)
{
    const u32xn *corners = corners_of(field, footprint), place = (u32xn)footprint->offset[0];
    u32xn nearer = mix_slice(traits, field, corners, place, weight);
    return traits.axes < 3
               ? nearer
               : mix(traits.arithmetic, nearer, mix_slice(traits, field, corners + 4, place, weight), weight[2]);
}

SIMD_INLINE void find_weights(Traits traits, const Footprint *footprint, Weight *weight)
{
    SIMD_UNROLL
    for (int a = 0; a < 3; a++)
        weight[a] = weight_of(traits.arithmetic, a < traits.axes ? footprint->position[a] : i32xn_splat(0));
}

SIMD_INLINE VectorSet vectors_for(Traits traits, const Footprints *footprints)
{
    return traits.is_in_columns ? footprints->in_columns : footprints->vectors & ~footprints->in_columns;
}

/* Only a gather, which mixes nothing, starts at another corner than 0. */
SIMD_INLINE size_t start_of(Traits traits, const Mixing *mixing, size_t word)
{
    return (word * MAX_CORNERS + (traits.axes ? 0 : mixing->first_corner)) * sizeof(u32xn);
}

/* ---- The loops ---- */

SIMD_INLINE void mix_bytes(Traits traits, const Sampler *sampler, Footprints *footprints, const Mixing *mixing)
{
    const Traits odd = {AS_ODD_BYTES, traits.axes, traits.is_in_columns};
    const Field field = {.start = start_of(traits, mixing, 0), .result = mixing->result->row[0]};
    const bool is_spread = traits.axes > 0 && traits.arithmetic == AS_TWO_BYTES; /* byte 1 has moved to byte 2 */
    const u32xn order = u32xn_lane_order(sampler->byte_order + (is_spread ? sampler->byte_order & 0x01010101 : 0));
    const u32xn ones = u32xn_splat(sampler->byte_ones);
    FOR_EACH_BIT (v, vectors_for(traits, footprints)) {
        const Footprint *footprint = opaque(&footprints->of[v]);
        Weight weight[3];
        find_weights(traits, footprint, weight);
        u32xn texels = traits.axes ? mix_field(traits, &field, footprint, weight) : *corners_of(&field, footprint);
        if (traits.axes > 0 && !is_spread)
            texels |= mix_field(odd, &field, footprint, weight) << 8;
        store_ints(field.result, v, (i32xn)(u32xn_shuffle_bytes(texels, order) | ones));
    }
}

/* Depths, as floats too, are never negative, so they are ordered as their bits are. Each comparison passes one range of
 * depth - reference, if that may wrap around. Adding `shift` moves the range to the bottom of the integers. */
static const struct {
    int32_t shift, end;
} passing_ranges[] = {[COMPARE_NEVER] = {0, INT32_MIN},
                      [COMPARE_LESS] = {INT32_MAX, 0},
                      [COMPARE_EQUAL] = {INT32_MIN, INT32_MIN + 1},
                      [COMPARE_LESS_EQUAL] = {INT32_MIN, 0},
                      [COMPARE_GREATER] = {0, 0},
                      [COMPARE_NOT_EQUAL] = {INT32_MAX, INT32_MAX},
                      [COMPARE_GREATER_EQUAL] = {0, 1},
                      [COMPARE_ALWAYS] = {0, INT32_MAX}};

/* As a depth texel would hold it. Against floats it is not clamped to 0..1: whatever is negative becomes the integer
 * -1. Adding zero turns -0 into 0. */
SIMD_INLINE i32xn encode_reference(const ChannelCodec *depth, f32xn reference)
{
    if (depth->coding == CODING_FLOAT)
        return i32xn_max((i32xn)(f32xn_clamp(reference, f32xn_splat(-1), f32xn_splat(2)) + 0.0f), i32xn_splat(-1));
    return f32xn_round_to_int(f32xn_clamp(reference, f32xn_splat(0), f32xn_splat(1)) * f32xn_splat(depth->one));
}

SIMD_INLINE void mix_depth_tests(Traits traits, const Sampler *sampler, Footprints *footprints, const Mixing *mixing)
{
    const ChannelCodec depth = sampler->codec.channel[0];
    const Row *reference = mixing->reference;
    const u32xn shift = (u32xn)i32xn_splat(passing_ranges[sampler->key.compare].shift);
    Field field = {.mask = u32xn_splat(depth.mask & INT32_MAX),
                   .unit = (f32xn)i32xn_splat(passing_ranges[sampler->key.compare].end),
                   .start = start_of(traits, mixing, 0),
                   .result = mixing->result->row[0]};
    FOR_EACH_BIT (v, footprints->vectors) {
        const Footprint *footprint = opaque(&footprints->of[v]);
        Weight weight[3];
        find_weights(traits, footprint, weight);
        field.shift = shift - (u32xn)encode_reference(&depth, floats_or_zeros(reference, v));
        store_ints(field.result, v, (i32xn)mix_field(traits, &field, footprint, weight));
    }
}

SIMD_INLINE Field field_of(Traits traits, const Sampler *sampler, const Mixing *mixing, size_t number)
{
    const ChannelCodec *channel = &sampler->codec.channel[number];
    Field field = {u32xn_splat(channel->mask),
                   u32xn_splat(channel->shift),
                   f32xn_splat(channel->unit),
                   start_of(traits, mixing, channel->word),
                   channel,
                   mixing->result->row[number]};
    if (traits.arithmetic == AS_UNORM24) {
        field.unit = f32xn_splat(channel->one);
    } else if (traits.arithmetic == AS_SNORM) {
        field.mask = u32xn_splat(channel->mask << (32 - channel->bits));
        field.shift = u32xn_splat(32u - channel->shift - channel->bits);
        field.unit /= (float)(1u << (32 - channel->bits));
    } else if (traits.arithmetic == AS_HALF) {
        field.start += channel->shift / 16u * sizeof(u32xn) / 2;
    } else if (traits.arithmetic == AS_SMALL_FLOAT) {
        field.mask = u32xn_splat(channel->mask << (28 - channel->bits));
        field.shift = u32xn_splat(32u - channel->shift - channel->bits);
        field.unit = f32xn_splat(0x1p-112f);
    } else if (traits.arithmetic == AS_SHARED_EXPONENT) {
        field.mask = u32xn_splat(channel->mask << channel->shift);
        field.unit = (f32xn)u32xn_splat((127u + 7 - channel->shift) << 23);
    }
    return field;
}

/* Halves are converted quickest from memory, where those of one channel must lie side by side. */
SIMD_INLINE void sort_halves(Traits traits, Footprint *footprint, size_t start)
{
    u32xn *corners = (u32xn *)((char *)footprint->word + start);
    SIMD_UNROLL
    for (int c = 0; c < 1 << traits.axes; c += 1 + traits.is_in_columns)
        corners[c] = u32xn_sort_halves(corners[c]);
}

SIMD_INLINE void mix_floats(Traits traits, const Sampler *sampler, Footprints *footprints, const Mixing *mixing)
{
    const Arithmetic arithmetic = traits.arithmetic;
    const bool has_unit = arithmetic == AS_UNORM || arithmetic == AS_SNORM || arithmetic == AS_SMALL_FLOAT ||
                          arithmetic == AS_SHARED_EXPONENT;
    Field fields[4], *end = fields;
    unsigned words = 0, wanted = mixing->result->wanted;
    do { /* there is at least one */
        size_t c = (size_t)__builtin_ctz(wanted);
        *end++ = field_of(traits, sampler, mixing, c);
        words |= 1u << sampler->codec.channel[c].word;
    } while (wanted &= wanted - 1);
    FOR_EACH_BIT (v, vectors_for(traits, footprints)) {
        Footprint *footprint = opaque(&footprints->of[v]);
        SIMD_UNROLL
        for (size_t w = 0; w < 2; w++) {
            if (arithmetic == AS_HALF && words >> w & 1)
                sort_halves(traits, footprint, start_of(traits, mixing, w));
        }
        Weight weight[3];
        find_weights(traits, footprint, weight);
        const Field *field = fields;
        do {
            f32xn value = (f32xn)mix_field(traits, field, footprint, weight);
            store_floats(field->result, v,
                         arithmetic == AS_UNORM24 ? value / field->unit
                         : has_unit               ? value * field->unit
                                                  : value);
        } while (++field < end);
    }
}

/* Linear values from sRGB, in fixed point. */
enum { FIXED_ONE = 255 << 7 };

/* From codes times 256. Filtering decodes twelve codes for each lane, so it has a curve of its own, which does two in a
 * lane: the toe's line, plus a quartic in what lies past the toe. It is within a tenth of a code, and exact at both
 * ends. */
SIMD_INLINE u16xn srgb_to_fixed(u16xn code)
{
    const u16xn zero = {0};
    u16xn past = u16xn_subtract_saturated(code, zero + 2782);
    u16xn bend = 20725 + u16xn_multiply_high(past, 16356 - u16xn_multiply_high(past, zero + 3582));
    return u16xn_multiply_high(code, zero + 2580) + u16xn_multiply_high(u16xn_multiply_high(past, past), bend);
}

/* One byte of a column's texels, decoded: the first row's in the low half of each lane, and the second row's in the
 * high. */
SIMD_INLINE u32xn decode_srgb_column(Traits traits, const u32xn *corners, int byte, bool is_alpha)
{
    u32xn first = corners[0], second = corners[traits.axes > 1 ? 2 : 0];
    u16xn both = (u16xn)(byte < 2 ? (first & 0xFFFF) | second << 16 : first >> 16 | (second & 0xFFFF0000));
    u16xn code = byte & 1 ? both & 0xFF00 : both << 8;
    return (u32xn)(is_alpha ? code >> 1 : srgb_to_fixed(code));
}

/* Two axes at most. Both rows share a lane, so here columns are mixed first. */
SIMD_INLINE void mix_srgb(Traits traits, const Sampler *sampler, Footprints *footprints, const Mixing *mixing)
{
    const ChannelCodec *alpha = &sampler->codec.channel[3];
    const int alpha_byte = alpha->coding == CODING_UNORM ? alpha->shift / 8 : -1;
    Row *row_of_byte[4] = {0};
    FOR_EACH_BIT (c, mixing->result->wanted)
        row_of_byte[sampler->codec.channel[c].shift / 8] = mixing->result->row[c];
    FOR_EACH_BIT (v, vectors_for(traits, footprints)) {
        const Footprint *footprint = opaque(&footprints->of[v]);
        const u32xn corners[4] = {footprint->word[0][0], footprint->word[0][1], footprint->word[0][2],
                                  footprint->word[0][3]};
        const u32xn place = (u32xn)footprint->offset[0];
        const Weight across = weight_of(AS_EVEN_BYTES, footprint->position[0]);
        const i32xn up = traits.axes > 1 ? footprint->position[1] & FRACTION_MASK : i32xn_splat(0);
        const u16xn row_weights = (u16xn)((POSITION_ONE - up) | up << 16);
        SIMD_UNROLL
        for (int byte = 0; byte < 4; byte++) {
            if (!row_of_byte[byte])
                continue;
            u32xn rows = decode_srgb_column(traits, corners, byte, byte == alpha_byte);
            if (traits.is_in_columns)
                rows = mix(AS_EVEN_BYTES, u32xn_permute(rows, place), u32xn_permute(rows, place + 1), across);
            else if (traits.axes > 0)
                rows =
                    mix(AS_EVEN_BYTES, rows, decode_srgb_column(traits, &corners[1], byte, byte == alpha_byte), across);
            store_floats(row_of_byte[byte], v,
                         f32xn_from_int(u16xn_dot_pairs((u16xn)rows, row_weights)) *
                             (1.0f / (FIXED_ONE * POSITION_ONE)));
        }
    }
}

#define INSTANCE(name, loop, arithmetic, axes)                                                            \
    static void name##_in_##axes##d(const Sampler *sampler, Footprints *footprints, const Mixing *mixing) \
    {                                                                                                     \
        if (footprints->in_columns != footprints->vectors)                                                \
            loop((Traits){arithmetic, axes, false}, sampler, footprints, mixing);                         \
        if ((axes) > 0 && (arithmetic) != AS_PASSING && footprints->in_columns)                           \
            loop((Traits){arithmetic, axes, true}, sampler, footprints, mixing);                          \
    }
#define ENTRY(name, loop, arithmetic, axes) [arithmetic][axes] = name##_in_##axes##d,
#define UP_TO_2D(X, ...) X(__VA_ARGS__, 0) X(__VA_ARGS__, 1) X(__VA_ARGS__, 2)
#define UP_TO_3D(X, ...) UP_TO_2D(X, __VA_ARGS__) X(__VA_ARGS__, 3)
#define FOR_EACH_INSTANCE(X)                                          \
    UP_TO_3D(X, mix_two_bytes, mix_bytes, AS_TWO_BYTES)               \
    UP_TO_3D(X, mix_four_bytes, mix_bytes, AS_EVEN_BYTES)             \
    UP_TO_3D(X, mix_passing, mix_depth_tests, AS_PASSING)             \
    UP_TO_3D(X, mix_unorms, mix_floats, AS_UNORM)                     \
    UP_TO_3D(X, mix_snorms, mix_floats, AS_SNORM)                     \
    X(mix_uints, mix_floats, AS_UINT, 0)                              \
    UP_TO_3D(X, mix_depths, mix_floats, AS_UNORM24)                   \
    UP_TO_3D(X, mix_whole_floats, mix_floats, AS_FLOAT)               \
    UP_TO_3D(X, mix_halves, mix_floats, AS_HALF)                      \
    UP_TO_3D(X, mix_small_floats, mix_floats, AS_SMALL_FLOAT)         \
    UP_TO_3D(X, mix_shared_exponents, mix_floats, AS_SHARED_EXPONENT) \
    UP_TO_3D(X, mix_decoded, mix_floats, AS_DECODED)                  \
    UP_TO_2D(X, mix_srgb, mix_srgb, AS_SRGB)

FOR_EACH_INSTANCE(INSTANCE)

SIMD_INLINE Arithmetic arithmetic_for(const Sampler *sampler, const Mixing *mixing)
{
    if (mixing->kind != TEXELS_DECODED)
        return mixing->kind == TEXELS_BYTES      ? (sampler->texel_bytes < 4 ? AS_TWO_BYTES : AS_EVEN_BYTES)
               : mixing->kind == TEXELS_COMPARED ? AS_PASSING
                                                 : AS_SRGB;
    /* Only sRGB has two codings in a format, and its alpha comes last. */
    switch (sampler->codec.channel[__builtin_ctz(mixing->result->wanted)].coding) {
    case CODING_UNORM:
        return format_is_srgb(sampler->key.format) ? AS_DECODED : AS_UNORM;
    case CODING_SNORM:
        return AS_SNORM;
    case CODING_UINT:
        return AS_UINT;
    case CODING_UNORM24:
        return AS_UNORM24;
    case CODING_FLOAT:
        return AS_FLOAT;
    case CODING_HALF:
        return AS_HALF;
    case CODING_SMALL_FLOAT:
        return AS_SMALL_FLOAT;
    case CODING_SHARED_EXPONENT:
        return AS_SHARED_EXPONENT;
    default:
        return AS_DECODED;
    }
}

void mix_corners(const Sampler *sampler, Footprints *footprints, const Mixing *mixing)
{
    static void (*const instances[][4])(const Sampler *, Footprints *, const Mixing *) = {FOR_EACH_INSTANCE(ENTRY)};
    instances[arithmetic_for(sampler, mixing)][mixing->mixed_axes](sampler, footprints, mixing);
}

void mix_levels(TexelKind kind, VectorSet vectors, const Filtered *from, const Filtered *to, const Row *positions)
{
    FOR_EACH_BIT (c, from->wanted) {
        Row *larger = from->row[c];
        const Row *smaller = to->row[c];
        FOR_EACH_BIT (v, vectors) {
            u32xn first = (u32xn)ints_at(larger, v), second = (u32xn)ints_at(smaller, v);
            if (kind != TEXELS_BYTES) {
                store_ints(larger, v, (i32xn)mix(AS_FLOAT, first, second, weight_of(AS_FLOAT, ints_at(positions, v))));
                continue;
            }
            Weight weight = weight_of(AS_EVEN_BYTES, ints_at(positions, v));
            u32xn even = mix(AS_EVEN_BYTES, first & 0xFF00FF, second & 0xFF00FF, weight);
            u32xn odd = mix(AS_ODD_BYTES, (u32xn)((u16xn)first >> 8), (u32xn)((u16xn)second >> 8), weight);
            store_ints(larger, v, (i32xn)(even | odd << 8));
        }
    }
}
