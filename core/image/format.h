/* The table of pixel formats that an image may have. Constant, so any thread may read it. */
#pragma once

#include "core/basics.h"

typedef enum {
    /* Four bytes a pixel, named in memory order. X is a byte that holds 255. */
    FORMAT_RGBA8,
    FORMAT_BGRA8,
    FORMAT_ARGB8,
    FORMAT_RGBX8,
    FORMAT_BGRX8,
    /* Stored as the RGBA8 that a texture lookup returns, so that one sampler serves them all. */
    FORMAT_ALPHA8,           /* 0, 0, 0, A */
    FORMAT_LUMINANCE8,       /* L, L, L, 255 */
    FORMAT_LUMINANCE_ALPHA8, /* L, L, L, A */
    FORMAT_INTENSITY8,       /* I, I, I, I */
    /* Other layouts that a caller's buffer may have. */
    FORMAT_RGB8,
    FORMAT_BGR8,
    FORMAT_RGB565,
    FORMAT_RGBA16,
    FORMAT_BGRA16,
    FORMAT_ARGB16,
    FORMAT_RGB16,
    FORMAT_BGR16,
    FORMAT_RGBA32F,
    FORMAT_BGRA32F,
    FORMAT_ARGB32F,
    FORMAT_RGB32F,
    FORMAT_BGR32F,
    /* Depth is the low bits of a 32-bit word. A packed depth and stencil buffer is two images. */
    FORMAT_DEPTH16,
    FORMAT_DEPTH24,
    FORMAT_DEPTH32F,
    FORMAT_STENCIL8,
    FORMAT_COUNT,
} Format;

typedef enum { ASPECT_COLOR, ASPECT_DEPTH, ASPECT_STENCIL } Aspect;

typedef enum { SOURCE_RED, SOURCE_GREEN, SOURCE_BLUE, SOURCE_ALPHA, SOURCE_ZERO, SOURCE_ONE } ChannelSource;

typedef struct {
    uint8_t shift;  /* of its lowest bit, in the little-endian pixel */
    uint8_t bits;   /* 0 if it is not stored: then colour reads as 0, and alpha as 1 */
    uint8_t source; /* the ChannelSource that a write puts there */
} Channel;

typedef struct {
    uint8_t bytes;
    Aspect aspect;
    bool is_float;      /* otherwise unsigned: normalised, but for stencil */
    Channel channel[4]; /* red, green, blue, alpha; depth or stencil is the first */
} FormatInfo;

enum { MAX_PIXEL_BYTES = 16 };

extern const FormatInfo format_table[FORMAT_COUNT];

static inline const FormatInfo *format_info(Format format)
{
    return &format_table[format];
}

/* One pixel at a time: the definition that vector code must match. Writing clamps to 0..1 (stencil: 0..255)
 * and rounds to nearest, ties to even. */
void format_write_pixel(Format format, void *pixel, const float value[4]);
void format_read_pixel(Format format, const void *pixel, float value[4]);

/* From a bit for each channel to its byte of an RGBA8 colour. */
static inline uint32_t channel_bytes(unsigned channels)
{
    return ((channels & 15) * 0x00204081 & 0x01010101) * 0xFF;
}
