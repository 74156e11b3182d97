#include "core/tile/storage.h"

#include "core/pipeline/pipeline.h"

static Plane *sample_planes(TileBuffers *buffers, int buffer, int sample)
{
    return buffer == BUFFER_DEPTH     ? &buffers->depth[sample]
           : buffer == BUFFER_STENCIL ? &buffers->stencil[sample]
                                      : buffers->color[buffer][sample];
}

static uint8_t *tile_state(const Image *image, TileAddress address)
{
    size_t row = (size_t)address.layer * (size_t)tiles_for(image->height) + (size_t)(address.y >> TILE_SHIFT);
    return &image->tile_states[row * (size_t)tiles_for(image->width) + (size_t)(address.x >> TILE_SHIFT)];
}

static Facet *stored_facet(const Image *image, const uint8_t *state)
{
    _Static_assert(sizeof(Facet) == FACET_BYTES, "the scheduler allocates them");
    return (Facet *)(image->tile_states + first_facet_offset(image)) + (state - image->tile_states);
}

bool load_image_tile(TileBuffers *buffers, int buffer, const Image *image, TileAddress address)
{
    TileState state = image->tile_states ? *tile_state(image, address) : TILE_STORED;
    bool one_sample = state != TILE_STORED && state != TILE_FACET && image->samples > 1 && buffer < BUFFER_DEPTH;
    for (int s = 0; s < (one_sample ? 1 : image->samples); s++) {
        if (state >= TILE_CLEAR_PENDING)
            load_cleared(sample_planes(buffers, buffer, s), image);
        else if (state == TILE_FACET)
            load_facet(sample_planes(buffers, buffer, s), stored_facet(image, tile_state(image, address)),
                       format_is_float(image->format), s);
        else
            load_sample(sample_planes(buffers, buffer, s), image, address, s);
    }
    return one_sample;
}

static void add_prefetches(RowsToPrefetch *rows, const Image *image, TileAddress address, size_t words)
{
    uintptr_t first = (uintptr_t)image_pixel(image, address.x, address.y, address.layer);
    if (rows->left < TS_TILE_SIZE)
        rows->columns = 0; /* they are under way, and would run past the tile */
    for (size_t w = 0; w < words; w++)
        rows->column[rows->columns++] = (PrefetchColumn){first + w * 2 * CACHE_LINE, (uintptr_t)image->row_stride};
    rows->left = TS_TILE_SIZE;
}

/* False if the image's memory holds the depths. */
static bool take_facet(Storage *storage, const Image *image)
{
    const uint8_t *state = tile_state(image, storage->address);
    if (*state == TILE_STORED)
        return false;
    if (*state == TILE_FACET)
        storage->facet = *stored_facet(image, state);
    else
        make_level(&storage->facet, i32x4_load(image->clear_pixel)[0], format_is_float(image->format));
    storage->depth_form = DEPTH_OLD_FACET;
    return true;
}

void load_buffers(Storage *storage, TileBuffers *buffers, unsigned used, unsigned written)
{
    TileAddress address = storage->address;
    FOR_EACH_BIT (buffer, used & ~storage->loaded) {
        const Image *image = target_buffer(storage->target, (int)buffer);
        if (buffer == BUFFER_DEPTH && take_facet(storage, image))
            continue;
        buffers->one_sample |= (unsigned)load_image_tile(buffers, (int)buffer, image, address) << buffer;
        if (buffer < BUFFER_DEPTH)
            buffers->planes[buffer] = (uint8_t)format_words(image->format);
        if (buffer < BUFFER_DEPTH && !is_worth_streaming(image))
            add_prefetches(&buffers->prefetch, image, address, buffers->planes[buffer]);
    }
    storage->loaded |= used;
    storage->written |= written;
}

/* False if the planes must be stored. */
static bool keep_facet(Storage *storage, TileBuffers *buffers, Image *image)
{
    if (storage->depth_form == DEPTH_NEW_FACET && image->is_borrowed)
        expand_depth(storage, buffers);
    if (storage->depth_form == DEPTH_NEW_FACET) {
        uint8_t *state = tile_state(image, storage->address);
        *state = TILE_FACET;
        *stored_facet(image, state) = storage->facet;
    }
    return storage->depth_form != DEPTH_IN_PLANES;
}

void store_buffers(Storage *storage, TileBuffers *buffers)
{
    TileAddress address = storage->address;
    FOR_EACH_BIT (buffer, storage->written & ~storage->invalidated) {
        Image *image = target_buffer(storage->target, (int)buffer);
        if (buffer == BUFFER_DEPTH && keep_facet(storage, buffers, image))
            continue;
        bool one_sample = buffers->one_sample >> buffer & 1;
        /* Each sample prefetches the next, and the last the next tile, unless its drawing is likely to have time to. */
        bool leaves_it = !storage->has_neighbour || (buffer < BUFFER_DEPTH && buffers->prefetch.left <= 0);
        for (int s = 0, last = one_sample ? 0 : image->samples - 1; s <= last; s++) {
            uintptr_t next_tile = leaves_it ? 0 : tile_row_bytes(image) - (size_t)s * image->sample_stride;
            store_sample(sample_planes(buffers, (int)buffer, s), image, tile_rect(image, address), address.layer, s,
                         s < last ? image->sample_stride : next_tile);
        }
        *tile_state(image, address) = one_sample ? TILE_ONE_SAMPLE : TILE_STORED;
    }
}

/* Repeats `pattern`, a vector of whole pixels. The stores in the middle are aligned, if that splits no pixel. */
static void fill_row(uint8_t *pixels, size_t bytes, u32x8 pattern, const Image *image)
{
    enum { ROWS_AHEAD = 3 };
    for (size_t line = 0; line < bytes; line += CACHE_LINE)
        prefetch_to_second_cache((uintptr_t)pixels + (uintptr_t)(ROWS_AHEAD * image->row_stride) + line);
    u32x8_store(pixels, pattern);
    size_t at = (uintptr_t)pixels & (format_info(image->format)->bytes - 1u) ? 0 : -(uintptr_t)pixels % sizeof pattern;
    SIMD_UNROLL
    for (; at < bytes - sizeof pattern; at += sizeof pattern)
        u32x8_store(pixels + at, pattern);
    u32x8_store(pixels + bytes - sizeof pattern, pattern);
}

static void repeat_clear_pixel(uint8_t *to, size_t bytes, const Image *image)
{
    size_t done = format_info(image->format)->bytes;
    memcpy(to, image->clear_pixel, done);
    for (; done < bytes; done *= 2)
        memcpy(to + done, to, done < bytes - done ? done : bytes - done);
}

static void fill_rect(Image *image, Rect rect, int layer)
{
    size_t size = format_info(image->format)->bytes, bytes = (size_t)(rect.x1 - rect.x0) * size;
    bool has_pattern = sizeof(u32x8) % size == 0 && bytes >= sizeof(u32x8);
    uint8_t pattern[sizeof(u32x8)];
    if (has_pattern)
        repeat_clear_pixel(pattern, sizeof pattern, image);
    for (int s = 0; s < image->samples; s++) {
        for (int y = rect.y0; y < rect.y1; y++) {
            if (has_pattern)
                fill_row(image_sample(image, rect.x0, y, layer, s), bytes, u32x8_load(pattern), image);
            else
                repeat_clear_pixel(image_sample(image, rect.x0, y, layer, s), bytes, image);
        }
    }
}

/* Neighbouring tiles go together, because memory takes long rows faster. */
void store_clears(Image *image, TileAddress first, int end)
{
    for (TileAddress at = first; at.x < end; at.x += TS_TILE_SIZE) {
        Rect run = tile_rect(image, at);
        for (; at.x < end && *tile_state(image, at) == TILE_CLEAR_PENDING; at.x += TS_TILE_SIZE)
            *tile_state(image, at) = TILE_CLEAR_STORED;
        run.x1 = min_int(at.x, image->width);
        if (run.x1 > run.x0)
            fill_rect(image, run, at.layer);
    }
}

static void copy_first_sample(Image *image, TileAddress at, int sample)
{
    Rect rect = tile_rect(image, at);
    size_t row_bytes = (size_t)(rect.x1 - rect.x0) * format_info(image->format)->bytes;
    for (int y = rect.y0; y < rect.y1; y++)
        memcpy(image_sample(image, at.x, y, at.layer, sample), image_pixel(image, at.x, y, at.layer), row_bytes);
}

void settle_row(Image *image, int tile_row)
{
    int rows = tiles_for(image->height);
    TileAddress at = {0, tile_row % rows * TS_TILE_SIZE, tile_row / rows};
    store_clears(image, at, image->width);
    for (uint8_t *state = tile_state(image, at); at.x < image->width; at.x += TS_TILE_SIZE, state++) {
        if (*state != TILE_ONE_SAMPLE && *state != TILE_FACET)
            continue;
        for (int s = 0; s < image->samples; s++) {
            if (*state == TILE_FACET)
                store_facet(stored_facet(image, state), image, at, s);
            else if (s > 0)
                copy_first_sample(image, at, s);
        }
        *state = TILE_STORED;
    }
    stream_fence();
}
