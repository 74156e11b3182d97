/* Loads, stores and resolves tiles. What an image's TileState says is not read, or not written. */
#include "core/raster/transfer.h"

static Sample tile_sample(Tile *tile, int buffer, int sample, Format format)
{
    Plane *planes = buffer == BUFFER_DEPTH     ? tile->depth
                    : buffer == BUFFER_STENCIL ? tile->stencil
                                               : tile->color[buffer][0];
    return (Sample){&planes[sample], is_wide(format)};
}

static uint8_t *tile_state(const Image *image, int x, int y)
{
    return &image->tile_states[(size_t)(y >> TILE_SHIFT) * (size_t)tiles_for(image->width) + (size_t)(x >> TILE_SHIFT)];
}

static Rect tile_rect(const Image *image, int x, int y)
{
    return (Rect){x, y, min_int(x + TS_TILE_SIZE, image->width), min_int(y + TS_TILE_SIZE, image->height)};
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
        if (buffer == 0 && !is_worth_streaming(image))
            tile->cold_rows = (ColdRows){(uintptr_t)image_pixel(image, tile->x, tile->y - tile->target->first_row, 0),
                                         (uintptr_t)image->row_stride, TS_TILE_SIZE};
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
        x + TS_TILE_SIZE > image->width || y + TS_TILE_SIZE > image->height ||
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

static void fill_row(uint8_t *pixels, size_t bytes, const Image *image)
{
    enum { ROWS_AHEAD = 3 };
    size_t size = format_info(image->format)->bytes, done = size;
    if (size == sizeof(uint32_t) && bytes >= sizeof(u32x8)) {
        i32x8 words = i32x8_splat(i32x4_load(image->clear_pixel)[0]);
        for (size_t line = 0; line < bytes; line += CACHE_LINE)
            prefetch_far((uintptr_t)pixels + (uintptr_t)(ROWS_AHEAD * image->row_stride) + line);
        i32x8_store(pixels, words);
        size_t at = (uintptr_t)pixels % size ? 0 : -(uintptr_t)pixels % sizeof words;
        SIMD_UNROLL
        for (; at < bytes - sizeof words; at += sizeof words)
            i32x8_store(pixels + at, words);
        i32x8_store(pixels + bytes - sizeof words, words);
        return;
    }
    memcpy(pixels, image->clear_pixel, size);
    for (; done < bytes; done *= 2)
        memcpy(pixels + done, pixels, done < bytes - done ? done : bytes - done);
}

/* Neighbouring tiles go together, because memory takes long rows faster. */
void store_clears(Image *image, int from, int to, int y)
{
    for (int x = from; x < to; x += TS_TILE_SIZE) {
        Rect run = tile_rect(image, x, y);
        for (; x < to && *tile_state(image, x, y) == TILE_CLEAR_PENDING; x += TS_TILE_SIZE)
            *tile_state(image, x, y) = TILE_CLEAR_STORED;
        size_t bytes = (size_t)(min_int(x, image->width) - run.x0) * format_info(image->format)->bytes;
        for (int s = 0; s < image->samples && bytes; s++)
            for (int row = run.y0; row < run.y1; row++)
                fill_row(image_pixel(image, run.x0, row, s), bytes, image);
    }
}

void settle_row(Image *image, int tile_row)
{
    int y = tile_row * TS_TILE_SIZE;
    store_clears(image, 0, image->width, y);
    for (int x = 0; x < image->width; x += TS_TILE_SIZE) {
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
