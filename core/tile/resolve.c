/* Copies tiles into an image of one sample: the mean of colour samples, and otherwise the first. */
#include "core/image/runs.h"
#include "core/pipeline/pipeline.h"
#include "core/tile/storage.h"

typedef Plane SamplePlanes[MAX_PIXEL_WORDS];

/* The mean goes to the first sample. Alternate bytes are summed apart, so each has room. */
static void average_bytes(SamplePlanes *samples)
{
    FOR_EACH_VECTOR (i, TILE_PIXELS) {
        u32x8 even = u32x8_splat(0x00020002), odd = even;
        SIMD_UNROLL
        for (int s = 0; s < TS_MAX_SAMPLES; s++) {
            u32x8 bytes = u32x8_load(&samples[s][0].at[i]);
            even += bytes & 0x00FF00FF;
            odd += bytes >> 8 & 0x00FF00FF;
        }
        u32x8_store(&samples[0][0].at[i], (even >> 2 & 0x00FF00FF) | (odd << 6 & 0xFF00FF00));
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
    Codec decoding = format_codec(held), encoding = format_codec(wanted);
    SamplePlanes *samples = buffers->color[0];
    for (TileAddress at = {rect.x0 & -TS_TILE_SIZE, tile_row * TS_TILE_SIZE, 0}; at.x < rect.x1; at.x += TS_TILE_SIZE) {
        bool differ = !load_image_tile(buffers, 0, from, at) && averages;
        if (differ && held == FORMAT_RGBA8) {
            average_bytes(samples);
            differ = false;
        }
        if (differ || held != wanted)
            convert(samples, differ ? TS_MAX_SAMPLES : 1, &decoding, &encoding);
        store_sample(samples[0], to, rect_intersect(rect, tile_rect(from, at)), 0, 0);
    }
    stream_fence();
}
