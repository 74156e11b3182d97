#include "core/image/format.h"

#include <math.h>
#include <string.h>

/* clang-format off */
#define COLOR(bytes, is_float, ...) {bytes, ASPECT_COLOR, is_float, {__VA_ARGS__}}
/* r, g, b and a are the channels' places in memory. */
#define RGB_AT(bits, r, g, b) \
    {(r) * (bits), bits, SOURCE_RED}, {(g) * (bits), bits, SOURCE_GREEN}, {(b) * (bits), bits, SOURCE_BLUE}
#define RGBA(bits, r, g, b, a) COLOR((bits) / 2, (bits) == 32, RGB_AT(bits, r, g, b), {(a) * (bits), bits, SOURCE_ALPHA})
#define RGB(bits, r, g, b) COLOR(3 * (bits) / 8, (bits) == 32, RGB_AT(bits, r, g, b), {0, 0, SOURCE_ONE})
#define RGBX(r, g, b) COLOR(4, false, RGB_AT(8, r, g, b), {24, 8, SOURCE_ONE})
#define GREY(color, alpha) COLOR(4, false, {0, 8, color}, {8, 8, color}, {16, 8, color}, {24, 8, alpha})
/* clang-format on */

const FormatInfo format_table[FORMAT_COUNT] = {
    [FORMAT_RGBA8] = RGBA(8, 0, 1, 2, 3),
    [FORMAT_BGRA8] = RGBA(8, 2, 1, 0, 3),
    [FORMAT_ARGB8] = RGBA(8, 1, 2, 3, 0),
    [FORMAT_RGBX8] = RGBX(0, 1, 2),
    [FORMAT_BGRX8] = RGBX(2, 1, 0),
    [FORMAT_ALPHA8] = GREY(SOURCE_ZERO, SOURCE_ALPHA),
    [FORMAT_LUMINANCE8] = GREY(SOURCE_RED, SOURCE_ONE),
    [FORMAT_LUMINANCE_ALPHA8] = GREY(SOURCE_RED, SOURCE_ALPHA),
    [FORMAT_INTENSITY8] = GREY(SOURCE_RED, SOURCE_RED),
    [FORMAT_RGB8] = RGB(8, 0, 1, 2),
    [FORMAT_BGR8] = RGB(8, 2, 1, 0),
    [FORMAT_RGB565] =
        COLOR(2, false, {11, 5, SOURCE_RED}, {5, 6, SOURCE_GREEN}, {0, 5, SOURCE_BLUE}, {0, 0, SOURCE_ONE}),
    [FORMAT_RGBA16] = RGBA(16, 0, 1, 2, 3),
    [FORMAT_BGRA16] = RGBA(16, 2, 1, 0, 3),
    [FORMAT_ARGB16] = RGBA(16, 1, 2, 3, 0),
    [FORMAT_RGB16] = RGB(16, 0, 1, 2),
    [FORMAT_BGR16] = RGB(16, 2, 1, 0),
    [FORMAT_RGBA32F] = RGBA(32, 0, 1, 2, 3),
    [FORMAT_BGRA32F] = RGBA(32, 2, 1, 0, 3),
    [FORMAT_ARGB32F] = RGBA(32, 1, 2, 3, 0),
    [FORMAT_RGB32F] = RGB(32, 0, 1, 2),
    [FORMAT_BGR32F] = RGB(32, 2, 1, 0),
    [FORMAT_DEPTH16] = {4, ASPECT_DEPTH, false, {{0, 16, SOURCE_RED}}},
    [FORMAT_DEPTH24] = {4, ASPECT_DEPTH, false, {{0, 24, SOURCE_RED}}},
    [FORMAT_DEPTH32F] = {4, ASPECT_DEPTH, true, {{0, 32, SOURCE_RED}}},
    [FORMAT_STENCIL8] = {1, ASPECT_STENCIL, false, {{0, 8, SOURCE_RED}}},
};

/* The bytes that hold a channel. None straddles more than four. */
static size_t channel_size(Channel channel)
{
    return (channel.shift % 8u + channel.bits + 7) / 8;
}

/* What the value 1 is stored as. */
static float channel_scale(const FormatInfo *info, Channel channel)
{
    return info->aspect == ASPECT_STENCIL ? 1.0f : (float)((1u << channel.bits) - 1);
}

void format_write_pixel(Format format, void *pixel, const float value[4])
{
    const FormatInfo *info = format_info(format);
    memset(pixel, 0, info->bytes);
    for (int c = 0; c < 4 && info->channel[c].bits; c++) {
        Channel channel = info->channel[c];
        float source = channel.source < SOURCE_ZERO ? value[channel.source] : (float)(channel.source == SOURCE_ONE);
        source = clamp_float(source, 0, info->aspect == ASPECT_STENCIL ? 255 : 1);
        uint8_t *at = (uint8_t *)pixel + channel.shift / 8;
        if (info->is_float) {
            memcpy(at, &source, sizeof source);
            continue;
        }
        uint32_t word = 0;
        memcpy(&word, at, channel_size(channel));
        word |= (uint32_t)lrintf(source * channel_scale(info, channel)) << channel.shift % 8;
        memcpy(at, &word, channel_size(channel));
    }
}

void format_read_pixel(Format format, const void *pixel, float value[4])
{
    const FormatInfo *info = format_info(format);
    for (int c = 0; c < 4; c++) {
        Channel channel = info->channel[c];
        const uint8_t *at = (const uint8_t *)pixel + channel.shift / 8;
        if (!channel.bits) {
            value[c] = (float)(c == 3);
        } else if (info->is_float) {
            memcpy(&value[c], at, sizeof(float));
        } else {
            uint32_t word = 0;
            memcpy(&word, at, channel_size(channel));
            value[c] = (float)(word >> channel.shift % 8 & ((1u << channel.bits) - 1)) / channel_scale(info, channel);
        }
    }
}
