#include "core/tile/visibility.h"

#include "core/shade/paint.h"
#include "core/shade/pixels.h"
#include "simd/bits.h"
#include "simd/wide.h"

void mark_owner(TileDrawing *tile, const Primitive *primitive, Coverage *coverage)
{
    const Pipeline *pipeline = tile->pipeline;
    Visibility *visibility = &tile->visibility;
    if (pipeline->has_tests && !pipeline->simple_depth && !pass_tests(tile, primitive, coverage))
        return;
    uint32_t number = (uint32_t)++visibility->count;
    visibility->primitive[number] = primitive;
    if (pipeline->simple_depth && needs_depth_test(tile, primitive, coverage))
        mark_nearest(&tile->buffers, pipeline, primitive, coverage, visibility->owner, number);
    else
        for (int s = 0; s < tile->buffers.samples; s++)
            paint_value(&tile->buffers, &visibility->owner[s], coverage, s, number);
}

/* Looking through the owners for their rows is quicker than looking through the tile only while they are few. */
void begin_owners(const TileDrawing *tile, Owners *owners)
{
    enum { FEW = 16 };
    const Visibility *visibility = &tile->visibility;
    int bottom = 0, top = TS_TILE_SIZE;
    if (visibility->count <= FEW) {
        bottom = TS_TILE_SIZE;
        top = 0;
        for (int i = 1; i <= visibility->count; i++) {
            bottom = min_int(bottom, visibility->primitive[i]->y0 - tile->buffers.y);
            top = max_int(top, visibility->primitive[i]->y1 - tile->buffers.y);
        }
    }
    owners->bottom = max_int(bottom, 0);
    owners->top = min_int(top, TS_TILE_SIZE);
    owners->end = 1;
    owners->is_narrowed = false;
}

/* Pipelines that pass a colour through differ only in tests that are over. */
static bool shade_alike(const Pipeline *a, const Pipeline *b)
{
    return a == b || (a->passes_bytes && b->passes_bytes && a->location[0] == b->location[0]);
}

bool next_owners(const TileDrawing *tile, Owners *owners)
{
    const Visibility *visibility = &tile->visibility;
    owners->first = owners->end;
    if (owners->first > visibility->count)
        return false;
    const Pipeline *pipeline = visibility->primitive[owners->first]->style->pipeline;
    int end = visibility->is_mixed ? owners->first + 1 : visibility->count + 1;
    while (end <= visibility->count && shade_alike(visibility->primitive[end]->style->pipeline, pipeline))
        end++;
    owners->end = end;
    return true;
}

void forget_owners(TileDrawing *tile, const Owners *owners)
{
    for (int s = 0; s < tile->buffers.samples; s++) {
        for (size_t y = (size_t)owners->bottom, top = (size_t)owners->top; y < top; y++) {
            SIMD_UNROLL
            for (size_t x = 0; x < TS_TILE_SIZE; x += LANES)
                u32x8_store(&tile->visibility.owner[s].at[y * TS_TILE_SIZE + x], u32x8_splat(0));
        }
    }
    tile->visibility.count = tile->visibility.layer_count = 0;
    tile->visibility.is_mixed = false;
}

SIMD_INLINE OwnerRow narrow_row(const uint32_t *at)
{
    i32x8 part[ROW_SPANS];
    SIMD_UNROLL
    for (size_t i = 0; i < ROW_SPANS; i++, at += LANES / 2)
        part[i] = (i32x8)f32x8_load_halves(at, at + TS_TILE_SIZE / 2);
    return (OwnerRow){{u16x16_narrow_signed(part[0], part[1]), u16x16_narrow_signed(part[2], part[3])}};
}

/* False if it owns nothing. */
SIMD_INLINE bool find_owned(const TileDrawing *tile, const Owners *owners, int number, Coverage *coverage)
{
    const Primitive *primitive = tile->visibility.primitive[number];
    int bottom = max_int(primitive->y0 - tile->buffers.y, 0);
    int top = min_int(primitive->y1 - tile->buffers.y, TS_TILE_SIZE);
    uint32_t any = 0;
    take_rows(coverage, bottom, top);
    coverage->samples = tile->buffers.samples;
    for (int s = 0; s < tile->buffers.samples; s++) {
        const OwnerRow *rows = owners->rows[s];
        uint32_t *owned = coverage->sample[s].row;
        SIMD_UNROLL
        for (size_t y = 0; y < TS_TILE_SIZE + SPAN_ROWS; y += LANES)
            u32x8_store(&owned[y], u32x8_splat(0));
        for (int y = bottom; y < top; y++) {
            owned[y] = u16x16_equal_bits(rows[y].half[0], rows[y].half[1], u16x16_splat((uint16_t)number));
            any |= owned[y];
        }
    }
    return any;
}

void for_each_owner(TileDrawing *tile, Owners *owners, DrawCovered *draw)
{
    for (int s = 0; s < tile->buffers.samples && !owners->is_narrowed; s++)
        for (size_t y = (size_t)owners->bottom, top = (size_t)owners->top; y < top; y++)
            owners->rows[s][y] = narrow_row(&tile->visibility.owner[s].at[y * TS_TILE_SIZE]);
    owners->is_narrowed = true;
    Coverage coverage;
    for (int number = owners->first; number < owners->end; number++)
        if (find_owned(tile, owners, number, &coverage))
            draw(tile, tile->visibility.primitive[number], &coverage);
}

/* A lane has `count` parts: the samples of a pixel, or the pixels of a quad. This lists each lane once for each owner
 * of a part. With `lists` of 1 all go into one list, and otherwise into that of the first part that they own. */
SIMD_INLINE void list_lanes(i32x8 pixels, i32x8 *numbers, int count, uint32_t **end, int lists)
{
    SIMD_UNROLL
    for (int s = 0; s < count; s++) {
        u32x8 entries = (u32x8)(pixels | numbers[s] << OWNED_NUMBER_SHIFT) | 1u << (OWNED_SAMPLES_SHIFT + s);
        SIMD_UNROLL
        for (int later = s + 1; later < count; later++) {
            i32x8 is_same = i32x8_equal(numbers[later], numbers[s]);
            entries |= (u32x8)is_same & 1u << (OWNED_SAMPLES_SHIFT + later);
            numbers[later] &= ~is_same;
        }
        uint8_t lanes = (uint8_t)i32x8_sign_bits(-numbers[s]);
        f32x8_store(end[s % lists], f32x8_permute((const f32x8 *)&entries, i32x8_set_bits(lanes)));
        end[s % lists] += __builtin_popcount(lanes);
    }
}

/* Each returns the end of its list. */
SIMD_INLINE uint32_t *list_pixels(const TileDrawing *tile, const Owners *owners, int samples, uint32_t *end)
{
    for (int pixel = owners->bottom * TS_TILE_SIZE, last = owners->top * TS_TILE_SIZE; pixel < last; pixel += LANES) {
        i32x8 numbers[TS_MAX_SAMPLES];
        SIMD_UNROLL
        for (int s = 0; s < samples; s++)
            numbers[s] = owners_in_group(owners, i32x8_load(&tile->visibility.owner[s].at[pixel]));
        list_lanes(i32x8_lane_numbers() + pixel, numbers, samples, &end, 1);
    }
    return end;
}

/* Four lists, one after another, so that quads at one place do not meet in a vector. */
static uint32_t *list_quads(const TileDrawing *tile, const Owners *owners, uint32_t *list)
{
    enum { ROOM = TILE_PIXELS / 4 + 2 * LANES };
    uint32_t *end[4] = {list, list + ROOM, list + 2 * ROOM, list + 3 * ROOM};
    for (int y = owners->bottom & ~1; y < owners->top; y += 2) {
        for (int pixel = y * TS_TILE_SIZE; pixel < (y + 1) * TS_TILE_SIZE; pixel += 2 * LANES) {
            i32x8 numbers[4];
            SIMD_UNROLL
            for (int i = 0; i < 4; i += 2) {
                const uint32_t *at = &tile->visibility.owner[0].at[pixel + i / 2 * TS_TILE_SIZE];
                f32x8 a = f32x8_load_halves(at, at + 8), b = f32x8_load_halves(at + 4, at + 12);
                numbers[i] = owners_in_group(owners, (i32x8)F32X8_PICK(a, 0, 2, b, 0, 2));
                numbers[i + 1] = owners_in_group(owners, (i32x8)F32X8_PICK(a, 1, 3, b, 1, 3));
            }
            if (i32x8_any(numbers[0] | numbers[1] | numbers[2] | numbers[3]))
                list_lanes(i32x8_lane_numbers() * 2 + pixel, numbers, 4, end, 4);
        }
    }
    uint32_t *all = end[0];
    for (size_t i = 1; i < 4; i++) {
        if ((all - list) % 2) { /* the last gets an empty twin, which goes first */
            all[0] = all[-1];
            all++ [-1] &= low_bits(OWNED_SAMPLES_SHIFT);
        }
        size_t count = (size_t)(end[i] - (list + i * ROOM));
        memmove(all, list + i * ROOM, count * sizeof *all);
        all += count;
    }
    return all;
}

bool shade_owned_pixels(TileDrawing *tile, const Owners *owners)
{
    enum { LEAST_OWNERS = 16 }; /* fewer are large enough to fill their quads, or not worth a look at every pixel */
    const bool needs_quads = !pipeline_takes(tile->shading.pipeline, ROUTE_SPANS);
#ifdef SIMD_WIDE
    if (tile->shading.pipeline->is_wide && tile->buffers.samples == 1 && !needs_quads &&
        owners->end - owners->first >= LEAST_OWNERS / 4) {
        shade_pixels_widely(&tile->shading, &(OwnerGroup){tile->visibility.owner, tile->visibility.primitive,
                                                          owners->first, owners->end, owners->bottom, owners->top});
        return true;
    }
#endif
    if (owners->end - owners->first < (needs_quads ? 2 : 1) * LEAST_OWNERS ||
        (needs_quads && tile->buffers.samples > 1))
        return false;
    uint32_t owned[TS_MAX_SAMPLES * TILE_PIXELS + LANES];
    uint32_t *end = needs_quads                 ? list_quads(tile, owners, owned)
                    : tile->buffers.samples > 1 ? list_pixels(tile, owners, TS_MAX_SAMPLES, owned)
                                                : list_pixels(tile, owners, 1, owned);
    (needs_quads ? shade_listed_quads : shade_pixels)(&tile->shading, tile->visibility.primitive, owned,
                                                      (size_t)(end - owned));
    return true;
}
