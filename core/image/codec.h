/* A format, made ready for decoding and encoding: for each channel, which arithmetic and which constants.
 *
 * A pixel is one to four 32-bit words, and each channel is a field of one of them. So code is needed for each kind of
 * field, not for each format. pixel.c defines each kind for one pixel, lanes.h repeats it for a vector, and runs.h
 * for arrays. All give the same bits. */
#pragma once

#include "core/image/format.h"

/* `one` and `unit` are a ChannelCodec's. Encoding clamps first, and rounds to nearest. */
typedef enum {
    CODING_CONSTANT,        /* reads as `constant` */
    CODING_UNORM,           /* field * unit; value * one. Up to 16 bits. */
    CODING_SNORM,           /* the same with a sign, and at least -1 */
    CODING_SRGB,            /* the polynomials below */
    CODING_FLOAT,           /* the word itself */
    CODING_HALF,            /* a float of 16 bits */
    CODING_SMALL_FLOAT,     /* a half without its sign and its lowest bits */
    CODING_SHARED_EXPONENT, /* field * 2^(top five bits - 24) */
    CODING_UINT,
    CODING_SINT,
    CODING_UNORM24, /* field / one: a product would not find its way back */
    CODING_UNORM32,
    CODING_SNORM32,
    CODING_USCALED, /* these two are only decoded */
    CODING_SSCALED,
} Coding;

typedef struct {
    uint8_t coding;
    uint8_t word, shift, bits; /* where the field lies */
    uint8_t source;            /* the channel of a colour that is written to it */
    uint32_t mask;             /* `bits` ones */
    uint32_t constant;         /* the bits of 0 or 1, as a float or an integer */
    float one, unit;           /* the field that stands for 1, and its reciprocal */
} ChannelCodec;

typedef struct {
    uint8_t bytes, words;
    uint8_t written; /* a bit for each channel that encoding computes: not constant, and the first on its field */
    ChannelCodec channel[4];
    uint32_t constant_bits[MAX_PIXEL_WORDS]; /* what encoding puts in the fields of constant channels */
} Codec;

/* In our floating-point mode. */
Codec codec_for(const FormatInfo *info);

/* What a field holds for the value 1. */
uint32_t field_of_one(Numeric numeric, int bits);

static inline Codec format_codec(Format format)
{
    return codec_for(format_info(format));
}

/* format_read_pixel(), for any codec. */
void codec_read_pixel(const Codec *codec, const void *pixel, void *value);

/* The sRGB curve is a straight toe, then a power. Minimax polynomials stand for the power, because looking lanes up
 * in a table is slower. They serve floats and vectors alike. Decoding is within 0.013 of a code, and encoding within
 * 0.04 before it rounds, so every code finds its way back. 0 and 255 are exactly 0 and 1. */
#define SRGB_TOE_SLOPE 12.92f
#define SRGB_TOE_END 0.0031308f       /* as a linear value */
#define SRGB_TOE_END_ENCODED 0.04045f /* as a code / 255 */
/* The coefficients go from the highest power down, and each step of Horner's rule is one fused multiply-add. */
/* From x = code / 255 to a linear value. */
static const float srgb_decode_curve[] = {0.0812985082f, -0.29479252f,  0.658009184f,
                                          0.522137612f,  0.0324183852f, 0.0009289f};
/* From a linear value x to a code: even(x) + sqrt(x) * odd(x). */
static const float srgb_encode_even[] = {-241.67007f, -1275.88413f, -484.384671f, -10.7692951f};
static const float srgb_encode_odd[] = {871.817845f, 994.155472f, 401.696897f};

/* The greatest value with a shared exponent: 511 * 2^7. */
#define SHARED_EXPONENT_MAX 65408.0f

/* The greatest finite unsigned float of 11 or 10 bits. */
static inline float small_float_max(int bits)
{
    return bits == 11 ? 65024.0f : 64512.0f;
}
