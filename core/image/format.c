#include "core/image/format.h"

#include <string.h>

/* clang-format off */
#define PIXEL(bytes, aspect, numeric, ...) {bytes, ASPECT_##aspect, NUMERIC_##numeric, {__VA_ARGS__}}
/* A pixel of `count` channels of one size, and the channel that is number `at` in memory. */
#define ARRAY(numeric, bits, count, ...) PIXEL((count) * (bits) / 8, COLOR, numeric, __VA_ARGS__)
#define AT(at, bits, source) {(at) * (bits), bits, SOURCE_##source}
#define NO_COLOR {0, 0, SOURCE_ZERO}
#define NO_ALPHA {0, 0, SOURCE_ONE}
#define RGB_AT(bits, r, g, b) AT(r, bits, RED), AT(g, bits, GREEN), AT(b, bits, BLUE)
#define GREY_AT(bits) AT(0, bits, RED), AT(0, bits, RED), AT(0, bits, RED)

#define R(numeric, bits) ARRAY(numeric, bits, 1, AT(0, bits, RED), NO_COLOR, NO_COLOR, NO_ALPHA)
#define RG(numeric, bits) ARRAY(numeric, bits, 2, AT(0, bits, RED), AT(1, bits, GREEN), NO_COLOR, NO_ALPHA)
#define RGB(numeric, bits, r, g, b) ARRAY(numeric, bits, 3, RGB_AT(bits, r, g, b), NO_ALPHA)
#define RGBX(numeric, bits, r, g, b) ARRAY(numeric, bits, 4, RGB_AT(bits, r, g, b), AT(3, bits, ONE))
#define RGBA(numeric, bits, r, g, b, a) ARRAY(numeric, bits, 4, RGB_AT(bits, r, g, b), AT(a, bits, ALPHA))
#define RGB10(numeric, r, g, b, alpha) PIXEL(4, COLOR, numeric, RGB_AT(10, r, g, b), {30, 2, SOURCE_##alpha})
#define LUMINANCE(numeric, bits) ARRAY(numeric, bits, 1, GREY_AT(bits), NO_ALPHA)
#define LUMINANCE_ALPHA(numeric, bits) ARRAY(numeric, bits, 2, GREY_AT(bits), AT(1, bits, ALPHA))

#define FAMILY(kind, numeric, bits) \
    [FORMAT_R##kind] = R(numeric, bits), \
    [FORMAT_RG##kind] = RG(numeric, bits), \
    [FORMAT_RGBX##kind] = RGBX(numeric, bits, 0, 1, 2), \
    [FORMAT_RGBA##kind] = RGBA(numeric, bits, 0, 1, 2, 3), \
    [FORMAT_ALPHA##kind] = ARRAY(numeric, bits, 1, NO_COLOR, NO_COLOR, NO_COLOR, AT(0, bits, ALPHA)), \
    [FORMAT_LUMINANCE##kind] = LUMINANCE(numeric, bits), \
    [FORMAT_LUMINANCE_ALPHA##kind] = LUMINANCE_ALPHA(numeric, bits), \
    [FORMAT_INTENSITY##kind] = ARRAY(numeric, bits, 1, GREY_AT(bits), AT(0, bits, RED))
/* clang-format on */

const FormatInfo format_table[FORMAT_COUNT] = {
    FAMILY(8, UNORM, 8),
    [FORMAT_BGRA8] = RGBA(UNORM, 8, 2, 1, 0, 3),
    [FORMAT_ARGB8] = RGBA(UNORM, 8, 1, 2, 3, 0),
    [FORMAT_BGRX8] = RGBX(UNORM, 8, 2, 1, 0),

    [FORMAT_SRGBA8] = RGBA(SRGB, 8, 0, 1, 2, 3),
    [FORMAT_SBGRA8] = RGBA(SRGB, 8, 2, 1, 0, 3),
    [FORMAT_SARGB8] = RGBA(SRGB, 8, 1, 2, 3, 0),
    [FORMAT_SRGBX8] = RGBX(SRGB, 8, 0, 1, 2),
    [FORMAT_SBGRX8] = RGBX(SRGB, 8, 2, 1, 0),
    [FORMAT_SR8] = R(SRGB, 8),
    [FORMAT_SRG8] = RG(SRGB, 8),
    [FORMAT_SLUMINANCE8] = LUMINANCE(SRGB, 8),
    [FORMAT_SLUMINANCE_ALPHA8] = LUMINANCE_ALPHA(SRGB, 8),

    FAMILY(16, UNORM, 16),
    FAMILY(8_SNORM, SNORM, 8),
    FAMILY(16_SNORM, SNORM, 16),
    FAMILY(16F, FLOAT, 16),
    FAMILY(32F, FLOAT, 32),
    FAMILY(8UI, UINT, 8),
    FAMILY(16UI, UINT, 16),
    FAMILY(32UI, UINT, 32),
    FAMILY(8I, SINT, 8),
    FAMILY(16I, SINT, 16),
    FAMILY(32I, SINT, 32),

    [FORMAT_RGB10_A2] = RGB10(UNORM, 0, 1, 2, ALPHA),
    [FORMAT_RGB10_X2] = RGB10(UNORM, 0, 1, 2, ONE),
    [FORMAT_BGR10_X2] = RGB10(UNORM, 2, 1, 0, ONE),
    [FORMAT_RGB10_A2UI] = RGB10(UINT, 0, 1, 2, ALPHA),
    [FORMAT_RG11F_B10F] = PIXEL(4, COLOR, FLOAT, AT(0, 11, RED), AT(1, 11, GREEN), {22, 10, SOURCE_BLUE}, NO_ALPHA),
    [FORMAT_RGB9_E5] = PIXEL(4, COLOR, FLOAT, RGB_AT(9, 0, 1, 2), NO_ALPHA),

    [FORMAT_RGB8] = RGB(UNORM, 8, 0, 1, 2),
    [FORMAT_BGR8] = RGB(UNORM, 8, 2, 1, 0),
    [FORMAT_RGB565] = PIXEL(2, COLOR, UNORM, {11, 5, SOURCE_RED}, {5, 6, SOURCE_GREEN}, {0, 5, SOURCE_BLUE}, NO_ALPHA),
    [FORMAT_BGRA16] = RGBA(UNORM, 16, 2, 1, 0, 3),
    [FORMAT_ARGB16] = RGBA(UNORM, 16, 1, 2, 3, 0),
    [FORMAT_RGB16] = RGB(UNORM, 16, 0, 1, 2),
    [FORMAT_BGR16] = RGB(UNORM, 16, 2, 1, 0),
    [FORMAT_BGRA32F] = RGBA(FLOAT, 32, 2, 1, 0, 3),
    [FORMAT_ARGB32F] = RGBA(FLOAT, 32, 1, 2, 3, 0),
    [FORMAT_RGB32F] = RGB(FLOAT, 32, 0, 1, 2),
    [FORMAT_BGR32F] = RGB(FLOAT, 32, 2, 1, 0),
    [FORMAT_RGB32UI] = RGB(UINT, 32, 0, 1, 2),
    [FORMAT_RGB32I] = RGB(SINT, 32, 0, 1, 2),

    [FORMAT_DEPTH16] = PIXEL(4, DEPTH, UNORM, AT(0, 16, RED), NO_COLOR, NO_COLOR, NO_ALPHA),
    [FORMAT_DEPTH24] = PIXEL(4, DEPTH, UNORM, AT(0, 24, RED), NO_COLOR, NO_COLOR, NO_ALPHA),
    [FORMAT_DEPTH32F] = PIXEL(4, DEPTH, FLOAT, AT(0, 32, RED), NO_COLOR, NO_COLOR, NO_ALPHA),
    [FORMAT_STENCIL8] = PIXEL(1, STENCIL, UINT, AT(0, 8, RED), NO_COLOR, NO_COLOR, NO_ALPHA),
};

static const struct {
    Format linear, srgb;
} srgb_pairs[] = {
    {FORMAT_RGBA8, FORMAT_SRGBA8},
    {FORMAT_BGRA8, FORMAT_SBGRA8},
    {FORMAT_ARGB8, FORMAT_SARGB8},
    {FORMAT_RGBX8, FORMAT_SRGBX8},
    {FORMAT_BGRX8, FORMAT_SBGRX8},
    {FORMAT_R8, FORMAT_SR8},
    {FORMAT_RG8, FORMAT_SRG8},
    {FORMAT_LUMINANCE8, FORMAT_SLUMINANCE8},
    {FORMAT_LUMINANCE_ALPHA8, FORMAT_SLUMINANCE_ALPHA8},
};

Format format_linear(Format format)
{
    for (int i = 0; i < COUNT_OF(srgb_pairs); i++) {
        if (srgb_pairs[i].srgb == format)
            return srgb_pairs[i].linear;
    }
    return format;
}

Format format_srgb(Format format)
{
    for (int i = 0; i < COUNT_OF(srgb_pairs); i++) {
        if (srgb_pairs[i].linear == format)
            return srgb_pairs[i].srgb;
    }
    return format;
}

void format_write_mask(Format format, unsigned color_mask, uint32_t words[MAX_PIXEL_WORDS])
{
    memset(words, 0, MAX_PIXEL_BYTES);
    for (int c = 0; c < 4; c++) {
        Channel channel = format_info(format)->channel[c];
        if (channel.source >= SOURCE_ZERO || color_mask >> channel.source & 1)
            words[channel.shift / 32] |= low_bits(channel.bits) << channel.shift % 32;
    }
}

FormatInfo format_of_array(Numeric numeric, int bits, int count)
{
    FormatInfo info = ARRAY(UNORM, 8, 0, NO_COLOR, NO_COLOR, NO_COLOR, NO_ALPHA);
    info.bytes = (uint8_t)(count * bits / 8);
    info.numeric = numeric;
    for (int c = 0; c < count; c++)
        info.channel[c] = (Channel){(uint8_t)(c * bits), (uint8_t)bits, (uint8_t)c};
    return info;
}
