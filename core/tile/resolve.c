/* Copies tiles into an image of one sample: the mean of colour samples, and otherwise the first. */
#include "core/image/runs.h"
#include "core/pipeline/pipeline.h"
#include "core/tile/storage.h"

typedef Plane SamplePlanes[MAX_PIXEL_WORDS];

/* Of samples that lie `stride` bytes apart. Alternate bytes are summed apart, so each has room. */
SIMD_INLINE u32x8 mean_of_bytes(const void *first, size_t stride)
{
    u32x8 even = u32x8_splat(0x00020002), odd = even;
    SIMD_UNROLL
    for (size_t s = 0; s < TS_MAX_SAMPLES; s++) {
        u32x8 bytes = u32x8_load((const uint8_t *)first + s * stride);
        even += bytes & 0x00FF00FF;
        odd += bytes >> 8 & 0x00FF00FF;
    }
    return (even >> 2 & 0x00FF00FF) | (odd << 6 & 0xFF00FF00);
}

/* The mean goes to the first sample. */
static void average_bytes(SamplePlanes *samples)
{
    FOR_EACH_VECTOR (i, TILE_PIXELS)
        u32x8_store(&samples[0][0].at[i], mean_of_bytes(&samples[0][0].at[i], sizeof *samples));
}

/* Goes straight from image to image, along whole rows, which memory serves much faster than tiles. The images have one
 * format, of four bytes. `rect` is as wide as some tiles, `states` are theirs, and facets are left out. */
static void resolve_words(const Image *from, Image *to, Rect rect, const uint8_t *states, bool averages)
{
    enum { ROW_BYTES = TS_TILE_SIZE * sizeof(uint32_t) };
    const u32x8 clear = u32x8_splat((uint32_t)i32x4_load(from->clear_pixel)[0]);
    const size_t sample_stride = from->sample_stride, tiles = (size_t)(rect.x1 - rect.x0) / TS_TILE_SIZE;
    const uintptr_t to_stride = (uintptr_t)to->row_stride, from_stride = (uintptr_t)from->row_stride;
    for (int y = rect.y0; y < rect.y1; y++) {
        const uint8_t *source = image_pixel(from, rect.x0, y, 0);
        uint8_t *row = image_pixel(to, rect.x0, y, 0);
        for (size_t tile = 0; tile < tiles; tile++, source += ROW_BYTES, row += ROW_BYTES) {
            TileState state = states[tile];
            if (state == TILE_FACET)
                continue;
            size_t samples = state >= TILE_CLEAR_PENDING ? 0 : state == TILE_STORED && averages ? TS_MAX_SAMPLES : 1;
            for (size_t line = 0; line < ROW_BYTES; line += CACHE_LINE) {
                __builtin_prefetch((const void *)((uintptr_t)row + to_stride + line));
                for (size_t s = 0; s < samples; s++)
                    __builtin_prefetch((const void *)((uintptr_t)source + from_stride + s * sample_stride + line));
            }
            SIMD_UNROLL
            for (size_t at = 0; at < ROW_BYTES; at += sizeof clear)
                u32x8_store(row + at, samples > 1 ? mean_of_bytes(source + at, sample_stride)
                                      : samples   ? u32x8_load(source + at)
                                                  : clear);
        }
    }
}

/* Decodes `count` samples, and encodes their mean into the first. Four equal samples give exactly that value. */
static void convert(SamplePlanes *samples, int count, const Codec *from, const Codec *to)
{
    for (size_t first = 0; first < TILE_PIXELS; first += TS_BATCH) {
        Row color[TS_MAX_SAMPLES][4];
        for (int s = 0; s < count; s++)
            decode_planes(from, PLANES(color[s]), 15, (Planes){&samples[s][0].at[first], sizeof(Plane)}, TS_BATCH);
        for (int c = 0; c < 4 && count > 1; c++) {
            FOR_EACH_VECTOR (lane, TS_BATCH) {
                f32x8 quarter[TS_MAX_SAMPLES];
                SIMD_UNROLL
                for (int s = 0; s < TS_MAX_SAMPLES; s++)
                    quarter[s] = f32x8_load(&color[s][c].lane[lane]) * 0.25f;
                f32x8_store(&color[0][c].lane[lane], (quarter[0] + quarter[1]) + (quarter[2] + quarter[3]));
            }
        }
        encode_planes(to, (Planes){&samples[0][0].at[first], sizeof(Plane)}, PLANES(color[0]), TS_BATCH);
    }
}

void resolve_row(TileBuffers *buffers, const Image *from, Image *to, Rect rect, int tile_row)
{
    /* The sRGB curve counts only if both sides have it. */
    bool is_srgb = format_is_srgb(from->format) && format_is_srgb(to->format);
    Format held = tile_format(is_srgb ? from->format : format_linear(from->format));
    Format wanted = tile_format(is_srgb ? to->format : format_linear(to->format));
    bool averages = from->samples > 1 && format_info(held)->aspect == ASPECT_COLOR && !format_is_integer(held);
    const uint8_t *states = from->tile_states;
    Rect direct = {0};
    if (states && from->format == to->format && format_info(to->format)->bytes == 4 &&
        (!averages || held == FORMAT_RGBA8) && rect.x0 % TS_TILE_SIZE == 0) {
        states += (size_t)tile_row * (size_t)tiles_for(from->width);
        direct = rect_intersect(
            rect, (Rect){0, tile_row * TS_TILE_SIZE, rect.x1 & -TS_TILE_SIZE, (tile_row + 1) * TS_TILE_SIZE});
        resolve_words(from, to, direct, &states[rect.x0 >> TILE_SHIFT], averages);
    }
    Codec decoding = format_codec(held), encoding = format_codec(wanted);
    SamplePlanes *samples = buffers->color[0];
    for (TileAddress at = {rect.x0 & -TS_TILE_SIZE, tile_row * TS_TILE_SIZE, 0}; at.x < rect.x1; at.x += TS_TILE_SIZE) {
        if (states && at.x < direct.x1 && states[at.x >> TILE_SHIFT] != TILE_FACET)
            continue;
        bool differ = !load_image_tile(buffers, 0, from, at) && averages;
        if (differ && held == FORMAT_RGBA8) {
            average_bytes(samples);
            differ = false;
        }
        if (differ || held != wanted)
            convert(samples, differ ? TS_MAX_SAMPLES : 1, &decoding, &encoding);
        store_sample(samples[0], to, rect_intersect(rect, tile_rect(from, at)), 0, 0, tile_row_bytes(to));
    }
    stream_fence();
}
