#include "core/tile/transfer.h"

#include "core/image/runs.h"
#include "core/image/words.h"
#include "core/pipeline/color.h"

/* How a pixel of 8-bit channels is put into the order of RGBA8, or back: a shuffle, and a constant to OR in. */
typedef struct {
    bool is_needed;
    u8x32 order;
    uint32_t ones;
} Swizzle;

SIMD_INLINE Swizzle swizzle_for(Format format, bool storing)
{
    enum { IDENTITY = 0x03020100, ZERO_BYTE = 0x80 };
    const FormatInfo *info = format_info(format);
    if (format == FORMAT_RGBA8 || info->aspect != ASPECT_COLOR || !format_is_unorm8(format_linear(format)))
        return (Swizzle){0};
    uint32_t order = 0, ones = 0;
    for (int c = 0; c < 4; c++) {
        Channel channel = info->channel[c];
        if (storing && !channel.bits)
            continue;
        int to = storing ? channel.shift : 8 * c;
        bool is_constant = !channel.bits || (storing && channel.source >= SOURCE_ZERO);
        order |= (uint32_t)(is_constant ? ZERO_BYTE : storing ? channel.source : channel.shift / 8) << to;
        ones |= is_constant && channel.source == SOURCE_ONE ? 0xFFu << to : 0;
    }
    return (Swizzle){order != IDENTITY, pixel_order(order), ones};
}

SIMD_INLINE u32x8 swizzled(u32x8 words, const Swizzle *swizzle)
{
    return swizzle->is_needed ? (u32x8)u8x32_shuffle((u8x32)words, swizzle->order) | u32x8_splat(swizzle->ones) : words;
}

/* Some rows of a tile, on both sides. */
typedef struct {
    uint32_t *words; /* in the first plane */
    uint8_t *pixels;
    ptrdiff_t stride, count;
    uintptr_t ahead; /* see store_sample() */
} Rows;

typedef enum { LOAD, STORE, STREAM } Direction;

SIMD_INLINE void move_vector(Direction direction, uint32_t *in_tile, uint8_t *pixels, size_t bytes,
                             const Swizzle *swizzle)
{
    u32x8 words[MAX_PIXEL_WORDS];
    if (direction == LOAD)
        load_pixel_words(words, pixels, bytes);
    SIMD_UNROLL
    for (size_t w = 0; 4 * w < bytes; w++) {
        if (direction == LOAD)
            u32x8_store(in_tile + w * PLANE_WORDS, swizzled(words[w], swizzle));
        else
            words[w] = swizzled(u32x8_load(in_tile + w * PLANE_WORDS), swizzle);
    }
    if (direction == STORE)
        store_pixel_words(pixels, words, bytes);
    if (direction != STREAM)
        return;
    u32x8 joined[MAX_PIXEL_WORDS];
    store_pixel_words((uint8_t *)joined, words, bytes);
    SIMD_UNROLL
    for (size_t w = 0; 4 * w < bytes; w++)
        u32x8_stream(pixels + w * sizeof(u32x8), joined[w]);
}

SIMD_INLINE void move_rows(Direction direction, Rows rows, size_t bytes, Swizzle swizzle)
{
    const size_t prefetched = direction == STORE ? TS_TILE_SIZE * bytes : 0;
    for (ptrdiff_t y = 0; y < rows.count; y++) {
        SIMD_UNROLL
        for (size_t end = CACHE_LINE; end <= prefetched; end += CACHE_LINE)
            prefetch_to_second_cache((uintptr_t)(rows.pixels + y * rows.stride) + rows.ahead + end - 1);
        SIMD_UNROLL
        for (size_t x = 0; x < TS_TILE_SIZE; x += LANES)
            move_vector(direction, rows.words + y * TS_TILE_SIZE + x, rows.pixels + y * rows.stride + x * bytes, bytes,
                        &swizzle);
    }
}

/* Whole rows of the common sizes have loops of their own. False for another size. */
SIMD_INLINE bool move_whole_rows(Direction direction, Rows rows, size_t bytes, Swizzle swizzle)
{
    const Swizzle none = {0}, needed = {true, swizzle.order, swizzle.ones};
    if (bytes == 4 && swizzle.is_needed)
        move_rows(direction, rows, 4, needed);
    else if (bytes == 4)
        move_rows(direction, rows, 4, none);
    else if (bytes == 8)
        move_rows(direction, rows, 8, none);
    else if (bytes == 16)
        move_rows(direction, rows, 16, none);
    else if (bytes == 2 && direction != STREAM)
        move_rows(direction, rows, 2, swizzle);
    else if (bytes == 1 && direction != STREAM)
        move_rows(direction, rows, 1, swizzle);
    else
        return false;
    return true;
}

static void swizzle_row(uint32_t *to, const uint32_t *from, const Swizzle *swizzle)
{
    FOR_EACH_VECTOR (x, TS_TILE_SIZE)
        u32x8_store(&to[x], swizzled(u32x8_load(&from[x]), swizzle));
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

void load_sample(Plane *planes, const Image *image, TileAddress at, int sample)
{
    const FormatInfo *info = format_info(image->format);
    Rect rect = tile_rect(image, at);
    Rows rows = {planes->at, image_sample(image, at.x, at.y, at.layer, sample), image->row_stride, rect.y1 - rect.y0,
                 0};
    if (info->aspect == ASPECT_STENCIL) {
        copy_stencil(stencil_bytes(planes), TS_TILE_SIZE, rows.pixels, rows.stride, rect);
        return;
    }
    Swizzle swizzle = swizzle_for(image->format, false);
    if (rect.x1 - rect.x0 == TS_TILE_SIZE && move_whole_rows(LOAD, rows, info->bytes, swizzle))
        return;
    for (ptrdiff_t y = 0; y < rows.count; y++) {
        uint32_t *words = rows.words + y * TS_TILE_SIZE;
        split_pixels((Planes){words, sizeof(Plane)}, rows.pixels + y * rows.stride, info->bytes, rect.x1 - rect.x0);
        if (swizzle.is_needed)
            swizzle_row(words, words, &swizzle);
    }
}

void store_sample(Plane *planes, Image *image, Rect rect, int layer, int sample, uintptr_t ahead)
{
    const FormatInfo *info = format_info(image->format);
    int first_row = rect.y0 % TS_TILE_SIZE * TS_TILE_SIZE, left = rect.x0 % TS_TILE_SIZE, width = rect.x1 - rect.x0;
    Rows rows = {&planes->at[first_row], image_sample(image, rect.x0, rect.y0, layer, sample), image->row_stride,
                 rect.y1 - rect.y0, ahead};
    if (info->aspect == ASPECT_STENCIL) {
        copy_stencil(rows.pixels, rows.stride, stencil_bytes(planes) + first_row + left, TS_TILE_SIZE, rect);
        return;
    }
    Swizzle swizzle = swizzle_for(image->format, true);
    if (width == TS_TILE_SIZE && ((is_worth_streaming(image) && move_whole_rows(STREAM, rows, info->bytes, swizzle)) ||
                                  move_whole_rows(STORE, rows, info->bytes, swizzle)))
        return;
    uint32_t ordered[TS_TILE_SIZE + LANES] = {0};
    for (ptrdiff_t y = 0; y < rows.count; y++) {
        uint32_t *words = rows.words + y * TS_TILE_SIZE;
        if (swizzle.is_needed)
            swizzle_row(ordered, words, &swizzle);
        join_pixels(rows.pixels + y * rows.stride,
                    (Planes){(swizzle.is_needed ? ordered : words) + left, sizeof(Plane)}, info->bytes, width);
    }
}

static void fill_words(uint32_t *words, int count, u32x8 value)
{
    SIMD_UNROLL
    for (int i = 0; i < count; i += LANES)
        u32x8_store(&words[i], value);
}

void load_cleared(Plane *planes, const Image *image)
{
    if (format_info(image->format)->aspect == ASPECT_STENCIL) {
        fill_words(planes->at, TILE_PIXELS / 4, (u32x8)u8x32_splat(image->clear_pixel[0]));
        return;
    }
    Swizzle swizzle = swizzle_for(image->format, false);
    i32x4 words = i32x4_load(image->clear_pixel);
    for (int w = 0; w < format_words(image->format); w++)
        fill_words(planes[w].at, TILE_PIXELS, swizzled(u32x8_splat((uint32_t)words[w]), &swizzle));
}

SIMD_INLINE void write_span(Direction direction, uint8_t *row, size_t span, i32x8 words)
{
    if (direction == STREAM)
        u32x8_stream(row + span * sizeof words, (u32x8)words);
    else
        i32x8_store(row + span * sizeof words, words);
}

SIMD_INLINE void write_facet(Direction direction, uint8_t *pixels, ptrdiff_t stride, const Facet *facet, bool is_float,
                             int sample)
{
    const DepthPlane plane = facet_plane(facet);
    if (((i32x8)plane.low)[0] == ((i32x8)plane.high)[0]) {
        const i32x8 level = depth_word(plane.high, is_float);
        for (size_t y = 0; y < TS_TILE_SIZE; y++, pixels += stride) {
            SIMD_UNROLL
            for (size_t i = 0; i < ROW_SPANS; i++)
                write_span(direction, pixels, i, level);
        }
        return;
    }
    DepthTerms terms;
    find_depth_terms(&terms, facet, sample);
    for (size_t y = 0; y < TS_TILE_SIZE; y++, pixels += stride) {
        SIMD_UNROLL
        for (size_t i = 0; i < ROW_SPANS; i++)
            write_span(direction, pixels, i, depth_word(depth_of_span(&plane, &terms, y, i), is_float));
    }
}

void load_facet(Plane *plane, const Facet *facet, bool is_float, int sample)
{
    write_facet(STORE, (uint8_t *)plane->at, sizeof(uint32_t[TS_TILE_SIZE]), facet, is_float, sample);
}

void store_facet(const Facet *facet, Image *image, TileAddress at, int sample)
{
    write_facet(is_worth_streaming(image) ? STREAM : STORE, image_sample(image, at.x, at.y, at.layer, sample),
                image->row_stride, facet, format_is_float(image->format), sample);
}
