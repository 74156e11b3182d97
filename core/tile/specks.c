/* Draws specks: fragments that setup has shaded already, and that only have to meet the depth buffer. */
#include "core/tile/tile.h"

enum { SPECKS_PER_WORK = 16, SPECKS_AHEAD = 3 };

typedef enum { SPECKS_PAINT, SPECKS_TEST, SPECKS_TEST_AND_PAINT } SpeckWork;

SIMD_INLINE void prefetch_lines(const void *from, uintptr_t count)
{
    SIMD_UNROLL
    for (uintptr_t line = 0; line < count; line++)
        __builtin_prefetch((const void *)((uintptr_t)from + line * CACHE_LINE));
}

/* By now the record's head has arrived, and says how long the rest is. */
SIMD_INLINE void prefetch_specks(const Primitive *record)
{
    enum { LINES = 4 };
    uintptr_t at = (uintptr_t)primitive_specks(record).addresses + CACHE_LINE, end = (uintptr_t)primitive_shape(record);
    do
        prefetch_lines((const void *)at, LINES);
    while ((at += (uintptr_t)LINES * CACHE_LINE) < end);
}

_Static_assert(MAX_SPECKS == 64, "a word has a bit for each");

/* A bit for each that lies in the tile. */
SIMD_INLINE uint64_t specks_inside(const uint32_t *addresses, int count, uint32_t corner)
{
    uint64_t inside = 0;
    FOR_EACH_VECTOR (i, count)
        inside |= (uint64_t)i32x8_sign_bits((i32x8)(u32x8_load(&addresses[i]) ^ corner) - TILE_PIXELS) << i;
    return inside & UINT64_MAX >> (MAX_SPECKS - count) % MAX_SPECKS;
}

/* Two may fall on one pixel, so they go one by one. Masks take the place of a branch that no CPU could predict. */
SIMD_INLINE void draw_record(TileDrawing *tile, const Primitive *record, SpeckWork work, bool is_bare, bool has_owners)
{
    Specks specks = primitive_specks(record);
    uint32_t corner = (uint32_t)SPECK_ADDRESS(tile->buffers.x, tile->buffers.y), one_color = record->color;
    Range range = passing_range(tile->pipeline->output.depth_compare);
    FOR_EACH_BIT (i, specks_inside(specks.addresses, (int)record->speck_count, corner)) {
        size_t at = specks.addresses[i] ^ corner;
        uint32_t passes = UINT32_MAX, *color = &tile->buffers.color[0][0][0].at[at];
        if (work != SPECKS_PAINT) {
            int32_t old = (int32_t)tile->buffers.depth[0].at[at], step = specks.depths[i] - old;
            passes = -(uint32_t)((int32_t)((uint32_t)step + (uint32_t)range.shift[0]) < range.end[0]);
            tile->buffers.depth[0].at[at] = (uint32_t)old + ((uint32_t)step & passes);
        }
        if (work != SPECKS_TEST)
            *color ^= (*color ^ (is_bare ? one_color : specks.colors[i])) & passes;
        if (has_owners)
            tile->visibility.owner[0].at[at] &= ~passes;
    }
}

SIMD_INLINE void draw_colored(TileDrawing *tile, const Primitive *record, SpeckWork work)
{
    bool has_owners = tile->visibility.count > 0;
    if (record->flags & PRIMITIVE_BARE)
        draw_record(tile, record, work, true, has_owners);
    else if (has_owners)
        draw_record(tile, record, work, false, true);
    else
        draw_record(tile, record, work, false, false);
}

int draw_specks(TileDrawing *tile, PrimitiveList list, int count)
{
    const Pipeline *pipeline = tile->pipeline;
    int done = 0;
    for (; done < count && list[done]->flags & PRIMITIVE_SPECKS && list[done]->style->pipeline == pipeline; done++) {
        const Primitive *record = list[done];
        prefetch_lines(list[done + PREFETCH_AHEAD], 4);
        if (done + SPECKS_AHEAD < count)
            prefetch_specks(list[done + SPECKS_AHEAD]);
        if (pipeline->has_tests && is_behind_everything(tile, record))
            continue;
        prefetch_target_rows(&tile->buffers, 2);
        tile->bound.stale_work += 1 + (int)record->speck_count / SPECKS_PER_WORK;
        if (!pipeline->shades && pipeline->has_tests)
            draw_record(tile, record, SPECKS_TEST, true, false);
        else if (pipeline->has_tests)
            draw_colored(tile, record, SPECKS_TEST_AND_PAINT);
        else if (pipeline->shades)
            draw_colored(tile, record, SPECKS_PAINT);
    }
    return done;
}
