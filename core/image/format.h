/* The table of pixel formats that an image may have. Constant, so any thread may read it. */
#pragma once

#include "core/basics.h"

/* The eight shapes of one kind of channel: FORMAT_RGBA16F, FORMAT_RG16F and so on. X is a channel that holds one. The
 * last four store each value once, and read as (0, 0, 0, A), (L, L, L, 1), (L, L, L, A) and (I, I, I, I). */
#define FORMAT_FAMILY(kind)                                                                                            \
    FORMAT_RGBA##kind, FORMAT_RGBX##kind, FORMAT_RG##kind, FORMAT_R##kind, FORMAT_ALPHA##kind, FORMAT_LUMINANCE##kind, \
        FORMAT_LUMINANCE_ALPHA##kind, FORMAT_INTENSITY##kind

/* Channels are named in memory order, from the lowest bit. With no suffix they are unsigned and normalised. */
typedef enum {
    FORMAT_FAMILY(8),
    FORMAT_BGRA8,
    FORMAT_ARGB8,
    FORMAT_BGRX8,

    /* Each has the layout of its format_linear(). */
    FORMAT_SRGBA8,
    FORMAT_SBGRA8,
    FORMAT_SARGB8,
    FORMAT_SRGBX8,
    FORMAT_SBGRX8,
    FORMAT_SR8,
    FORMAT_SRG8,
    FORMAT_SLUMINANCE8,
    FORMAT_SLUMINANCE_ALPHA8,

    FORMAT_FAMILY(16),
    FORMAT_FAMILY(8_SNORM),
    FORMAT_FAMILY(16_SNORM),
    FORMAT_FAMILY(16F),
    FORMAT_FAMILY(32F),
    FORMAT_FAMILY(8UI),
    FORMAT_FAMILY(16UI),
    FORMAT_FAMILY(32UI),
    FORMAT_FAMILY(8I),
    FORMAT_FAMILY(16I),
    FORMAT_FAMILY(32I),

    FORMAT_RGB10_A2,
    FORMAT_RGB10_X2,
    FORMAT_BGR10_X2,
    FORMAT_RGB10_A2UI,
    FORMAT_RG11F_B10F,
    FORMAT_RGB9_E5,

    /* Other layouts that a caller's buffer may have. */
    FORMAT_RGB8,
    FORMAT_BGR8,
    FORMAT_RGB565, /* red is the highest */
    FORMAT_BGRA16,
    FORMAT_ARGB16,
    FORMAT_RGB16,
    FORMAT_BGR16,
    FORMAT_BGRA32F,
    FORMAT_ARGB32F,
    FORMAT_RGB32F,
    FORMAT_BGR32F,
    FORMAT_RGB32UI,
    FORMAT_RGB32I,

    /* Depth is the low bits of a 32-bit word. A packed depth and stencil buffer is two images. */
    FORMAT_DEPTH16,
    FORMAT_DEPTH24,
    FORMAT_DEPTH32F,
    FORMAT_STENCIL8,
    FORMAT_COUNT,
} Format;

typedef enum { ASPECT_COLOR, ASPECT_DEPTH, ASPECT_STENCIL } Aspect;

/* What a field c of b bits stands for. */
typedef enum {
    NUMERIC_UNORM,   /* c / (2^b - 1) */
    NUMERIC_SRGB,    /* the same, through the sRGB curve for red, green and blue */
    NUMERIC_SNORM,   /* c / (2^(b-1) - 1), and at least -1 */
    NUMERIC_FLOAT,   /* of 32 or 16 bits; unsigned, of 11 or 10; or 9, with a shared exponent in the top 5 */
    NUMERIC_UINT,    /* an integer */
    NUMERIC_SINT,    /* a signed one */
    NUMERIC_USCALED, /* an integer that is read as a float, as in a vertex array. No image has it. */
    NUMERIC_SSCALED, /* a signed one */
} Numeric;

typedef enum { SOURCE_RED, SOURCE_GREEN, SOURCE_BLUE, SOURCE_ALPHA, SOURCE_ZERO, SOURCE_ONE } ChannelSource;

/* Channels may share their bits, as luminance does. None lies across two 32-bit words. */
typedef struct {
    uint8_t shift;  /* of its lowest bit, in the little-endian pixel */
    uint8_t bits;   /* 0 if it is not stored: then colour reads as 0, and alpha as 1 */
    uint8_t source; /* the ChannelSource that a write puts there. A constant reads as itself, whatever is stored. */
} Channel;

typedef struct {
    uint8_t bytes; /* 1, 2, 3, 4, 6, 8, 12 or 16 */
    Aspect aspect;
    Numeric numeric;
    Channel channel[4]; /* red, green, blue, alpha; depth or stencil is the first */
} FormatInfo;

enum { MAX_PIXEL_BYTES = 16, MAX_PIXEL_WORDS = MAX_PIXEL_BYTES / 4 };

extern const FormatInfo format_table[FORMAT_COUNT];

static inline const FormatInfo *format_info(Format format)
{
    return &format_table[format];
}

/* A colour as a format's class has it: integers for integer formats and stencil, else floats. */
typedef union {
    float f[4];
    int32_t i[4];
    uint32_t u[4];
} PixelValue;

/* One pixel at a time, in our floating-point mode: the definition that vector code must match. `value` is a PixelValue,
 * or one of its arrays. Writing clamps to what the format can hold, which for floats is not 0..1, and rounds to
 * nearest, ties to even. NaN is written as the canonical one, or as 0 where there is none. */
void format_write_pixel(Format format, void *pixel, const void *value);
void format_read_pixel(Format format, const void *pixel, void *value);

/* The format with the same layout and without, or with, the sRGB curve. Where there is none, `format` itself. */
Format format_linear(Format format);
Format format_srgb(Format format);

/* The bits of each word of a pixel that a write changes, given a bit for each of red, green, blue and alpha.
 * Constant channels are always among them. */
void format_write_mask(Format format, unsigned color_mask, uint32_t words[MAX_PIXEL_WORDS]);

/* `count` channels of `bits` each, from red on: an element of a vertex array, say. */
FormatInfo format_of_array(Numeric numeric, int bits, int count);

static inline int format_words(Format format)
{
    return (format_info(format)->bytes + 3) / 4;
}

static inline bool numeric_is_integer(Numeric numeric)
{
    return numeric == NUMERIC_UINT || numeric == NUMERIC_SINT;
}

static inline bool format_is_integer(Format format)
{
    return numeric_is_integer(format_info(format)->numeric);
}

static inline bool format_is_float(Format format)
{
    return format_info(format)->numeric == NUMERIC_FLOAT;
}

static inline bool format_is_srgb(Format format)
{
    return format_info(format)->numeric == NUMERIC_SRGB;
}

/* Whether every value that it reads as lies in 0..1. */
static inline bool format_is_unit_range(Format format)
{
    return format_info(format)->numeric <= NUMERIC_SRGB;
}

/* Whether its channels are linear bytes, so that a shuffle makes it RGBA8. A pixel has one to four. */
static inline bool format_is_unorm8(Format format)
{
    const FormatInfo *info = format_info(format);
    return info->numeric == NUMERIC_UNORM && (info->channel[0].bits == 8 || info->channel[3].bits == 8);
}

/* Whether alpha can read as anything but one. */
static inline bool format_has_alpha(Format format)
{
    return format_info(format)->channel[3].bits && format_info(format)->channel[3].source != SOURCE_ONE;
}

static inline uint32_t low_bits(int bits)
{
    return (uint32_t)((UINT64_C(1) << bits) - 1);
}

/* From a bit for each channel to its byte of an RGBA8 colour. */
static inline uint32_t channel_bytes(unsigned channels)
{
    return ((channels & 15) * 0x00204081 & 0x01010101) * 0xFF;
}
