/* Moves a tile between its planes and an image. What an image's TileState says is not read, or not written. */
#include "core/raster/tile.h"

enum { ROW_BYTES = TS_TILE_SIZE * sizeof(uint32_t) };

/* The planes of one sample: one of words, or one for each float channel. */
typedef struct {
    Plane *first;
    bool is_wide;
} Sample;

static bool is_wide(Format format)
{
    return format_info(format)->aspect == ASPECT_COLOR && !format_is_bytes(format);
}

static Sample tile_sample(Tile *tile, int buffer, int sample, Format format)
{
    Plane *planes = buffer == BUFFER_DEPTH     ? tile->depth
                    : buffer == BUFFER_STENCIL ? tile->stencil
                                               : tile->color[buffer][0];
    return (Sample){&planes[sample], is_wide(format)};
}

static uint32_t *channel_words(Sample sample, int channel)
{
    return sample.first[(size_t)channel * TS_MAX_SAMPLES].at;
}

static uint8_t *tile_state(const Image *image, int x, int y)
{
    return &image->tile_states[(size_t)(y >> TILE_SHIFT) * (size_t)tiles_for(image->width) + (size_t)(x >> TILE_SHIFT)];
}

static Rect tile_rect(const Image *image, int x, int y)
{
    return (Rect){x, y, min_int(x + TS_TILE_SIZE, image->width), min_int(y + TS_TILE_SIZE, image->height)};
}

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

SIMD_INLINE void copy_row(void *to, const void *from, const Swizzle *swizzle)
{
    SIMD_UNROLL
    for (size_t i = 0; i < ROW_BYTES; i += sizeof(u32x8)) {
        u32x8 words = u32x8_load((const char *)from + i);
        if (swizzle->is_needed)
            words = (u32x8)u8x32_shuffle((u8x32)words, swizzle->order) | u32x8_splat(swizzle->ones);
        u32x8_store((char *)to + i, words);
    }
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

/* Storing through the caches first reads what it overwrites. That pays only if the pixels will be used again while they
 * are there: which colour often is, and depth seldom. */
static bool is_worth_streaming(const Image *image)
{
    enum { LARGE_DEPTH = 4 << 20, LARGE_COLOR = 16 << 20 };
    size_t large = format_info(image->format)->aspect == ASPECT_COLOR ? LARGE_COLOR : LARGE_DEPTH;
    return image->layer_stride >= large && ((uintptr_t)image->pixels | (uintptr_t)image->row_stride) % CACHE_LINE == 0;
}

static void stream_rows(uint8_t *to, ptrdiff_t to_stride, const uint32_t *from, int rows)
{
    for (ptrdiff_t y = 0; y < rows; y++) {
        SIMD_UNROLL
        for (ptrdiff_t x = 0; x < TS_TILE_SIZE; x += LANES)
            u32x8_stream(to + y * to_stride + x * 4, u32x8_load(from + y * TS_TILE_SIZE + x));
    }
}

/* Stencil is a byte in memory, and a word in a tile. */
static void widen_rows(uint32_t *to, const uint8_t *from, ptrdiff_t from_stride, int rows)
{
    for (ptrdiff_t y = 0; y < rows; y++) {
        SIMD_UNROLL
        for (ptrdiff_t x = 0; x < TS_TILE_SIZE; x += LANES)
            i32x8_store(to + y * TS_TILE_SIZE + x, i32x8_load_bytes(from + y * from_stride + x));
    }
}

static void narrow_rows(uint8_t *to, ptrdiff_t to_stride, const uint32_t *from, int rows)
{
    for (ptrdiff_t y = 0; y < rows; y++, from += TS_TILE_SIZE) {
        f32x8 bytes = (f32x8)u8x32_narrow(u16x16_narrow_signed(i32x8_load(from), i32x8_load(from + 8)),
                                          u16x16_narrow_signed(i32x8_load(from + 16), i32x8_load(from + 24)));
        f32x8_store(to + y * to_stride, f32x8_permute(&bytes, (i32x8){0, 4, 1, 5, 2, 6, 3, 7}));
    }
}

static void load_row(const FormatInfo *info, uint32_t *words, const uint8_t *pixels, int width, const Swizzle *swizzle)
{
    uint32_t row[TS_TILE_SIZE] = {0};
    if (info->bytes == 4)
        memcpy(row, pixels, (size_t)width * 4);
    for (int x = 0; x < width && info->bytes == 3; x++)
        memcpy(&row[x], pixels + (size_t)x * 3, 3);
    for (int x = 0; x < width && info->bytes == 1; x++)
        row[x] = pixels[x];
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
    for (int x = 0; x < width && info->bytes == 1; x++)
        pixels[x] = (uint8_t)row[first + x];
}

static int place_of(int x, int y)
{
    return y % TS_TILE_SIZE * TS_TILE_SIZE + x % TS_TILE_SIZE;
}

static void load_sample(Sample sample, const Image *image, Rect rect, int layer)
{
    const FormatInfo *info = format_info(image->format);
    Swizzle swizzle = swizzle_for(info, false);
    if (info->bytes == 4 && rect.x1 - rect.x0 == TS_TILE_SIZE) {
        copy_rows((uint8_t *)sample.first->at, ROW_BYTES, image_pixel(image, rect.x0, rect.y0, layer),
                  image->row_stride, rect.y1 - rect.y0, swizzle);
        return;
    }
    if (info->aspect == ASPECT_STENCIL && rect.x1 - rect.x0 == TS_TILE_SIZE) {
        widen_rows(sample.first->at, image_pixel(image, rect.x0, rect.y0, layer), image->row_stride, rect.y1 - rect.y0);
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

static void store_sample(Sample sample, Image *image, Rect rect, int layer)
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
    else if (info->aspect == ASPECT_STENCIL && width == TS_TILE_SIZE)
        narrow_rows(pixels, image->row_stride, words, rect.y1 - rect.y0);
    else
        for (ptrdiff_t y = 0; y < rect.y1 - rect.y0; y++)
            store_part_of_row(info, pixels + y * image->row_stride, words + y * TS_TILE_SIZE, rect.x0 % TS_TILE_SIZE,
                              width, &swizzle);
}

static void fill_plane(uint32_t *words, uint32_t value)
{
    SIMD_UNROLL
    for (int i = 0; i < TILE_PIXELS; i += LANES)
        u32x8_store(&words[i], u32x8_splat(value));
}

static void load_cleared(Sample sample, const Image *image)
{
    uint32_t words[TS_TILE_SIZE];
    const FormatInfo *info = format_info(image->format);
    if (sample.is_wide) {
        float color[4];
        format_read_pixel(image->format, image->clear_pixel, color);
        memcpy(words, color, sizeof color);
    } else {
        Swizzle swizzle = swizzle_for(info, false);
        load_row(info, words, image->clear_pixel, 1, &swizzle);
    }
    for (int c = 0; c < (sample.is_wide ? 4 : 1); c++)
        fill_plane(channel_words(sample, c), words[c]);
}

/* Returns whether it loaded only the first sample, which the others equal. */
static bool load_buffer(Tile *tile, int buffer, const Image *image, int x, int y)
{
    TileState state = image->tile_states ? *tile_state(image, x, y) : TILE_STORED;
    bool one_sample = state != TILE_STORED && image->samples > 1 && buffer < BUFFER_DEPTH;
    for (int s = 0; s < (one_sample ? 1 : image->samples); s++) {
        Sample sample = tile_sample(tile, buffer, s, image->format);
        if (state >= TILE_CLEAR_PENDING)
            load_cleared(sample, image);
        else
            load_sample(sample, image, tile_rect(image, x, y), s);
    }
    return one_sample;
}

void load_buffers(Tile *tile, unsigned buffers)
{
    FOR_EACH_BIT (buffer, buffers & ~tile->loaded) {
        const Image *image = target_buffer(tile->target, (int)buffer);
        bool one_sample = load_buffer(tile, (int)buffer, image, tile->x, tile->y - tile->target->first_row);
        tile->one_sample |= (unsigned)one_sample << buffer;
    }
    tile->loaded |= buffers;
}

void store_buffers(Tile *tile)
{
    int y = tile->y - tile->target->first_row;
    FOR_EACH_BIT (buffer, tile->written) {
        Image *image = target_buffer(tile->target, (int)buffer);
        bool one_sample = tile->one_sample >> buffer & 1;
        for (int s = 0; s < (one_sample ? 1 : image->samples); s++)
            store_sample(tile_sample(tile, (int)buffer, s, image->format), image, tile_rect(image, tile->x, y), s);
        *tile_state(image, tile->x, y) = one_sample ? TILE_ONE_SAMPLE : TILE_STORED;
    }
}

uint8_t *claim_cleared_depth(Tile *tile)
{
    Image *image = tile->target->depth;
    int x = tile->x, y = tile->y - tile->target->first_row;
    if (image->samples > 1 || format_info(image->format)->bytes != 4 || !is_worth_streaming(image) ||
        *tile_state(image, x, y) < TILE_CLEAR_PENDING)
        return NULL;
    *tile_state(image, x, y) = TILE_STORED;
    return image_pixel(image, x, y, 0);
}

void split_samples(Tile *tile, unsigned buffers)
{
    FOR_EACH_BIT (buffer, buffers & tile->one_sample)
        for (int c = 0; c < (is_wide(tile->target->color[buffer]->format) ? 4 : 1); c++)
            for (int s = 1; s < TS_MAX_SAMPLES; s++)
                tile->color[buffer][c][s] = tile->color[buffer][c][0];
    tile->one_sample &= ~buffers;
}

void store_clear(Image *image, int x, int y)
{
    if (*tile_state(image, x, y) != TILE_CLEAR_PENDING)
        return;
    Rect rect = tile_rect(image, x, y);
    size_t bytes = format_info(image->format)->bytes, row_bytes = (size_t)(rect.x1 - rect.x0) * bytes;
    uint8_t row[TS_TILE_SIZE * MAX_PIXEL_BYTES];
    uint32_t word;
    memcpy(&word, image->clear_pixel, sizeof word);
    bool is_whole = bytes == sizeof word && rect.x1 - rect.x0 == TS_TILE_SIZE;
    for (size_t at = 0; at < row_bytes && !is_whole; at += bytes)
        memcpy(&row[at], image->clear_pixel, bytes);
    for (int s = 0; s < image->samples; s++) {
        uint8_t *pixels = image_pixel(image, x, y, s);
        for (ptrdiff_t i = 0, stride = image->row_stride; i < rect.y1 - rect.y0; i++) {
            if (!is_whole)
                memcpy(pixels + i * stride, row, row_bytes);
            for (size_t v = 0; v < 4 && is_whole; v++)
                u32x8_store(pixels + i * stride + v * sizeof(u32x8), u32x8_splat(word));
        }
    }
    *tile_state(image, x, y) = TILE_CLEAR_STORED;
}

void settle_row(Image *image, int tile_row)
{
    for (int x = 0, y = tile_row * TS_TILE_SIZE; x < image->width; x += TS_TILE_SIZE) {
        store_clear(image, x, y);
        if (*tile_state(image, x, y) != TILE_ONE_SAMPLE)
            continue;
        Rect rect = tile_rect(image, x, y);
        size_t row_bytes = (size_t)(rect.x1 - rect.x0) * format_info(image->format)->bytes;
        for (int s = 1; s < image->samples; s++)
            for (int row = rect.y0; row < rect.y1; row++)
                memcpy(image_pixel(image, x, row, s), image_pixel(image, x, row, 0), row_bytes);
        *tile_state(image, x, y) = TILE_STORED;
    }
}

/* The mean goes to the first sample. */
static void average_samples(Plane samples[TS_MAX_SAMPLES], bool are_floats)
{
    FOR_EACH_VECTOR (i, TILE_PIXELS) {
        u32x8 v[TS_MAX_SAMPLES], even = u32x8_splat(0x00020002), odd = even;
        SIMD_UNROLL
        for (int s = 0; s < TS_MAX_SAMPLES; s++) {
            v[s] = u32x8_load(&samples[s].at[i]);
            even += v[s] & 0x00FF00FF;
            odd += v[s] >> 8 & 0x00FF00FF;
        }
        if (are_floats)
            f32x8_store(&samples[0].at[i], (((f32x8)v[0] + (f32x8)v[1]) + ((f32x8)v[2] + (f32x8)v[3])) * 0.25f);
        else
            u32x8_store(&samples[0].at[i], (even >> 2 & 0x00FF00FF) | (odd << 6 & 0xFF00FF00));
    }
}

void resolve_row(Tile *tile, const Image *from, Image *to, Rect rect, int tile_row)
{
    Aspect aspect = format_info(from->format)->aspect;
    int buffer = aspect == ASPECT_COLOR ? 0 : BUFFER_DEPTH, y = tile_row * TS_TILE_SIZE;
    Sample sample = tile_sample(tile, buffer, 0, from->format);
    for (int x = rect.x0 & -TS_TILE_SIZE; x < rect.x1; x += TS_TILE_SIZE) {
        bool differ = !load_buffer(tile, buffer, from, x, y) && from->samples > 1 && aspect == ASPECT_COLOR;
        for (int c = 0; c < (sample.is_wide ? 4 : 1) && differ; c++)
            average_samples(tile->color[0][c], sample.is_wide);
        store_sample(sample, to, rect_intersect(rect, tile_rect(from, x, y)), 0);
    }
    stream_fence();
}
