/* What the two ways to blend as floats share: the forms of factors, and the kinds of formats. For this folder's kernel
 * files. */
#pragma once

#include "core/image/lanes.h"
#include "core/shade/steps.h"

_Static_assert(FACTOR_SOURCE_COLOR % 4 == 2 && FACTOR_DEST_COLOR % 4 == 2 && FACTOR_CONSTANT_COLOR % 4 == 2 &&
                   FACTOR_SECOND_COLOR % 4 == 2,
               "one bit tells a colour's factors from its alpha's");

static inline bool factor_is_per_channel(BlendFactor factor)
{
    return factor & 2;
}

/* The channel that it reads when it scales `channel`. */
static inline int factor_channel(BlendFactor factor, int channel)
{
    return factor_is_per_channel(factor) ? channel : 3;
}

/* Any factor is a value, perhaps negated, plus a constant. A subtraction negates one whole factor. */
typedef struct {
    uint32_t sign;
    float bias;
} FactorForm;

static inline FactorForm factor_form(BlendFactor factor, bool is_negated)
{
    bool is_complement = factor & 1;
    return (FactorForm){(uint32_t)(is_complement != is_negated) << 31, !is_complement ? 0 : is_negated ? -1.0f : 1.0f};
}

SIMD_INLINE f32x8 factor_of(FactorForm form, f32x8 value)
{
    return (f32x8)((u32x8)value ^ u32x8_splat(form.sign)) + f32x8_splat(form.bias);
}

/* What the constant colour is held to. */
static inline ColorLimit constant_limit(const Pipeline *pipeline, const Writer *writer)
{
    return format_is_float(writer->format) && !pipeline->output.normalizes_floats ? LIMIT_NONE : writer->limit;
}

/* Loops are compiled for each common kind of format, so that they know where the channels lie and how they are coded.
 * For any other they ask the codec about each. */
typedef enum { KIND_HALF = 1, KIND_FLOAT, KIND_SRGB, KIND_SHORTS, KIND_SMALL_FLOATS, KIND_PACKED, KIND_ANY } BlendKind;

SIMD_INLINE ChannelCodec known_channel(BlendKind kind, const Codec *codec, int c)
{
    static const struct {
        Coding coding;
        int bits;
    } kinds[] = {[KIND_HALF] = {CODING_HALF, 16},
                 {CODING_FLOAT, 32},
                 {CODING_SRGB, 8},
                 {CODING_UNORM, 16},
                 {CODING_SMALL_FLOAT, 11}};
    ChannelCodec channel = codec->channel[c];
    if (kind >= KIND_PACKED) {
        channel.coding = CODING_UNORM;
        channel.word = 0;
        return channel;
    }
    int bits = kinds[kind].bits;
    channel.coding = (uint8_t)(kind == KIND_SRGB && c == 3 ? CODING_UNORM : kinds[kind].coding);
    channel.word = (uint8_t)(c * bits / 32);
    channel.shift = (uint8_t)(c * bits % 32);
    channel.bits = (uint8_t)(kind == KIND_SMALL_FLOATS && c == 2 ? 10 : bits);
    channel.mask = low_bits(channel.bits);
    return channel;
}

/* Each channel becomes added + dest * kept. */
typedef struct {
    const float *added[4], *kept[4];
    size_t step; /* in lanes from one vector to the next: 0 for a flat colour */
    Row rows[4][2];
} Shares;

#define find_shares KERNEL(find_shares)
#define blend_linear KERNEL(blend_linear)

/* These are for a writer that `is_linear`. A flat colour fills one vector of its rows. */
void find_shares(Shares *shares, const Shading *shading, size_t buffer, const Row color[4], bool is_flat);
/* For any kind but the last. */
void blend_linear(Shading *shading, const Placement *placement, size_t buffer, const Row color[4], bool is_flat);
