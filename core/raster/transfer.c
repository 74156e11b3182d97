#include "core/raster/transfer.h"

enum { ROW_BYTES = TS_TILE_SIZE * sizeof(uint32_t) };

/* How the bytes of a four-byte pixel are rearranged, as a shuffle and a constant to OR in. */
typedef struct {
    bool is_needed;
    u8x32 order;
    uint32_t ones;
} Swizzle;

static Swizzle swizzle_for(const FormatInfo *info, bool storing)
{
    enum { IDENTITY = 0x03020100, ZERO_BYTE = 0x80 };
    uint32_t order = info->aspect == ASPECT_COLOR ? 0 : IDENTITY, ones = 0;
    for (int c = 0; c < 4 && info->aspect == ASPECT_COLOR; c++) {
        Channel channel = info->channel[c];
        int to = storing && channel.bits ? channel.shift : 8 * c;
        bool is_constant = storing ? channel.source >= SOURCE_ZERO : !channel.bits;
        order |= (uint32_t)(is_constant ? ZERO_BYTE : storing ? channel.source : channel.shift / 8) << to;
        ones |= is_constant && channel.source == SOURCE_ONE ? 0xFFu << to : 0;
    }
    u32x8 pixel_starts = {0, 0x04040404, 0x08080808, 0x0C0C0C0C, 0, 0x04040404, 0x08080808, 0x0C0C0C0C};
    return (Swizzle){order != IDENTITY, (u8x32)(pixel_starts + order), ones};
}

SIMD_INLINE u32x8 swizzled(u32x8 words, const Swizzle *swizzle)
{
    return swizzle->is_needed ? (u32x8)u8x32_shuffle((u8x32)words, swizzle->order) | u32x8_splat(swizzle->ones) : words;
}

SIMD_INLINE void copy_row(void *to, const void *from, const Swizzle *swizzle)
{
    SIMD_UNROLL
    for (size_t i = 0; i < ROW_BYTES; i += sizeof(u32x8))
        u32x8_store((char *)to + i, swizzled(u32x8_load((const char *)from + i), swizzle));
}

/* Whole rows of four-byte pixels go straight; the others, and parts of rows, go through a row of words. */
static void copy_rows(uint8_t *to, ptrdiff_t to_stride, const uint8_t *from, ptrdiff_t from_stride, int rows,
                      Swizzle swizzle)
{
    const Swizzle none = {0};
    if (swizzle.is_needed)
        for (ptrdiff_t y = 0; y < rows; y++)
            copy_row(to + y * to_stride, from + y * from_stride, &swizzle);
    else
        for (ptrdiff_t y = 0; y < rows; y++)
            copy_row(to + y * to_stride, from + y * from_stride, &none);
}

static void stream_rows(uint8_t *to, ptrdiff_t to_stride, const uint32_t *from, int rows)
{
    for (ptrdiff_t y = 0; y < rows; y++) {
        SIMD_UNROLL
        for (ptrdiff_t x = 0; x < TS_TILE_SIZE; x += LANES)
            u32x8_stream(to + y * to_stride + x * 4, u32x8_load(from + y * TS_TILE_SIZE + x));
    }
}

static void copy_stencil(uint8_t *to, ptrdiff_t to_stride, const uint8_t *from, ptrdiff_t from_stride, Rect rect)
{
    for (ptrdiff_t y = 0; y < rect.y1 - rect.y0; y++) {
        if (rect.x1 - rect.x0 == TS_TILE_SIZE)
            u32x8_store(to + y * to_stride, u32x8_load(from + y * from_stride));
        else
            memcpy(to + y * to_stride, from + y * from_stride, (size_t)(rect.x1 - rect.x0));
    }
}

static void load_row(const FormatInfo *info, uint32_t *words, const uint8_t *pixels, int width, const Swizzle *swizzle)
{
    uint32_t row[TS_TILE_SIZE] = {0};
    if (info->bytes == 4)
        memcpy(row, pixels, (size_t)width * 4);
    for (int x = 0; x < width && info->bytes == 3; x++)
        memcpy(&row[x], pixels + (size_t)x * 3, 3);
    copy_row(words, row, swizzle);
}

static void store_part_of_row(const FormatInfo *info, uint8_t *pixels, const uint32_t *words, int first, int width,
                              const Swizzle *swizzle)
{
    uint32_t row[TS_TILE_SIZE];
    copy_row(row, words, swizzle);
    if (info->bytes == 4)
        memcpy(pixels, row + first, (size_t)width * 4);
    for (int x = 0; x < width && info->bytes == 3; x++)
        memcpy(pixels + (size_t)x * 3, &row[first + x], 3);
}

static int place_of(int x, int y)
{
    return y % TS_TILE_SIZE * TS_TILE_SIZE + x % TS_TILE_SIZE;
}

void load_sample(Sample sample, const Image *image, Rect rect, int layer)
{
    const FormatInfo *info = format_info(image->format);
    Swizzle swizzle = swizzle_for(info, false);
    if (info->bytes == 4 && rect.x1 - rect.x0 == TS_TILE_SIZE) {
        copy_rows((uint8_t *)sample.first->at, ROW_BYTES, image_pixel(image, rect.x0, rect.y0, layer),
                  image->row_stride, rect.y1 - rect.y0, swizzle);
        return;
    }
    if (info->aspect == ASPECT_STENCIL) {
        copy_stencil(stencil_bytes(sample.first), TS_TILE_SIZE, image_pixel(image, rect.x0, rect.y0, layer),
                     image->row_stride, rect);
        return;
    }
    for (int y = rect.y0; y < rect.y1; y++) {
        if (!sample.is_wide)
            load_row(info, &sample.first->at[place_of(0, y)], image_pixel(image, rect.x0, y, layer), rect.x1 - rect.x0,
                     &swizzle);
        for (int x = rect.x0; x < rect.x1 && sample.is_wide; x++) {
            float color[4];
            format_read_pixel(image->format, image_pixel(image, x, y, layer), color);
            for (int c = 0; c < 4; c++)
                memcpy(&channel_words(sample, c)[place_of(x, y)], &color[c], sizeof(float));
        }
    }
}

static void store_wide(Sample sample, Image *image, Rect rect, int layer)
{
    for (int y = rect.y0; y < rect.y1; y++) {
        for (int x = rect.x0; x < rect.x1; x++) {
            float color[4];
            if (sample.is_wide)
                for (int c = 0; c < 4; c++)
                    memcpy(&color[c], &channel_words(sample, c)[place_of(x, y)], sizeof(float));
            else
                format_read_pixel(FORMAT_RGBA8, &sample.first->at[place_of(x, y)], color);
            format_write_pixel(image->format, image_pixel(image, x, y, layer), color);
        }
    }
}

void store_sample(Sample sample, Image *image, Rect rect, int layer)
{
    if (sample.is_wide || is_wide(image->format)) {
        store_wide(sample, image, rect, layer);
        return;
    }
    const FormatInfo *info = format_info(image->format);
    Swizzle swizzle = swizzle_for(info, true);
    int width = rect.x1 - rect.x0;
    uint8_t *pixels = image_pixel(image, rect.x0, rect.y0, layer);
    const uint32_t *words = &sample.first->at[place_of(0, rect.y0)];
    bool is_whole = info->bytes == 4 && width == TS_TILE_SIZE;
    if (is_whole && !swizzle.is_needed && is_worth_streaming(image))
        stream_rows(pixels, image->row_stride, words, rect.y1 - rect.y0);
    else if (is_whole)
        copy_rows(pixels, image->row_stride, (const uint8_t *)words, ROW_BYTES, rect.y1 - rect.y0, swizzle);
    else if (info->aspect == ASPECT_STENCIL)
        copy_stencil(pixels, image->row_stride, stencil_bytes(sample.first) + place_of(rect.x0, rect.y0), TS_TILE_SIZE,
                     rect);
    else
        for (ptrdiff_t y = 0; y < rect.y1 - rect.y0; y++)
            store_part_of_row(info, pixels + y * image->row_stride, words + y * TS_TILE_SIZE, rect.x0 % TS_TILE_SIZE,
                              width, &swizzle);
}

static void fill_words(uint32_t *words, int count, uint32_t value)
{
    SIMD_UNROLL
    for (int i = 0; i < count; i += LANES)
        u32x8_store(&words[i], u32x8_splat(value));
}

void load_cleared(Sample sample, const Image *image)
{
    const FormatInfo *info = format_info(image->format);
    u32x8 pixel = u32x8_splat((uint32_t)i32x4_load(image->clear_pixel)[0]);
    if (info->aspect == ASPECT_STENCIL) {
        fill_words(sample.first->at, TILE_PIXELS / 4, image->clear_pixel[0] * 0x01010101u);
    } else if (sample.is_wide) {
        float color[4];
        format_read_pixel(image->format, image->clear_pixel, color);
        for (int c = 0; c < 4; c++)
            fill_words(channel_words(sample, c), TILE_PIXELS, ((u32x8)f32x8_splat(color[c]))[0]);
    } else {
        Swizzle swizzle = swizzle_for(info, false);
        fill_words(sample.first->at, TILE_PIXELS, swizzled(pixel, &swizzle)[0]);
    }
}
