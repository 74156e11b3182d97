/* Shades the visibility buffer: each pixel once, by the primitive that was left owning it. */
#include "core/shade/color.h"
#include "core/shade/gather.h"
#include "core/shade/varying.h"

/* What plain colour needs of eight pixels' owners. */
typedef struct {
    f32x8 anchor[4]; /* x, y, qx, qy */
    f32x8 base[4], dx[4], dy[4];
} Shading;

SIMD_INLINE u32x8 plain_color(const Shading *shading, f32x8 window_x, f32x8 window_y)
{
    f32x8 x = window_x - shading->anchor[0], y = window_y - shading->anchor[1];
    f32x8 w = 1.0f / relative_q(shading->anchor[2], shading->anchor[3], x, y), color[4];
    SIMD_UNROLL
    for (int c = 0; c < 4; c++)
        color[c] = varying_at(shading->base[c], shading->dx[c], shading->dy[c], x * w, y * w);
    return pack_colors(color);
}

SIMD_INLINE Shading shading_of_one(const Primitive *primitive)
{
    Shading shading = {.anchor = {f32x8_splat(primitive->x), f32x8_splat(primitive->y), f32x8_splat(primitive->qx),
                                  f32x8_splat(primitive->qy)}};
    SIMD_UNROLL
    for (int c = 0; c < 4; c++) {
        shading.base[c] = f32x8_splat(primitive->interpolant[0].base[c]);
        shading.dx[c] = f32x8_splat(primitive->interpolant[0].dx[c]);
        shading.dy[c] = f32x8_splat(primitive->interpolant[0].dy[c]);
    }
    return shading;
}

SIMD_INLINE Shading shading_of_each(const Tile *tile, const uint32_t *owner)
{
    const char *record[LANES];
    SIMD_UNROLL
    for (int i = 0; i < LANES; i++)
        record[i] = (const char *)tile->owners[owner[i]];
    Shading shading;
    f32x8_load_records(shading.anchor, record, offsetof(Primitive, x));
    f32x8_load_records(shading.base, record, sizeof(Primitive) + offsetof(Interpolant, base));
    f32x8_load_records(shading.dx, record, sizeof(Primitive) + offsetof(Interpolant, dx));
    f32x8_load_records(shading.dy, record, sizeof(Primitive) + offsetof(Interpolant, dy));
    return shading;
}

SIMD_INLINE Shading shading_among(const Shading *eight, i32x8 lanes)
{
    Shading shading;
    SIMD_UNROLL
    for (int c = 0; c < 4; c++) {
        shading.anchor[c] = f32x8_permute(&eight->anchor[c], lanes);
        shading.base[c] = f32x8_permute(&eight->base[c], lanes);
        shading.dx[c] = f32x8_permute(&eight->dx[c], lanes);
        shading.dy[c] = f32x8_permute(&eight->dy[c], lanes);
    }
    return shading;
}

/* Plain colour needs no quads, so every lane works on a pixel that is seen, however small the triangles. */
static void shade_plain(Tile *tile, int from, int to)
{
    f32x8 tile_x = f32x8_splat((float)tile->x), tile_y = f32x8_splat((float)tile->y);
    tile->owners[0] = tile->owners[1]; /* for the lanes that nobody owns */
    /* Large primitives are drawn nearest first, so the first eight own most pixels. They are loaded only once. */
    uint32_t numbers[LANES];
    i32x8_store(numbers, i32x8_min(i32x8_lane_numbers() + 1, i32x8_splat(tile->owner_count)));
    const Shading first_eight = shading_of_each(tile, numbers);
    for (size_t span = (size_t)from * 4; span < (size_t)to * 4; span++) {
        uint32_t *owner = &tile->owner.at[span * LANES], *pixels = &tile->color[0][0][0].at[span * LANES];
        i32x8 owners = i32x8_load(owner);
        if (!i32x8_any(owners))
            continue;
        u32x8 color;
        if (!i32x8_sign_bits(LANES - owners)) {
            Shading shading = shading_among(&first_eight, (owners - 1) & (LANES - 1));
            color = plain_color(&shading, span_x(span) + tile_x, span_y(span) + tile_y);
        } else if (i32x8_any(owners ^ (int32_t)owner[0])) {
            Shading shading = shading_of_each(tile, owner);
            color = plain_color(&shading, span_x(span) + tile_x, span_y(span) + tile_y);
        } else {
            Shading shading = shading_of_one(tile->owners[owner[0]]);
            color = plain_color(&shading, span_x(span) + tile_x, span_y(span) + tile_y);
        }
        u32x8_store(pixels, u32x8_select(-owners, color, u32x8_load(pixels)));
        i32x8_store(owner, i32x8_splat(0));
    }
}

/* A bit for each pixel of a strip that has that owner: the lower row in the low half. */
SIMD_INLINE uint32_t pixels_of(const uint32_t *strip, uint32_t owner)
{
    uint32_t bits = 0;
    SIMD_UNROLL
    for (size_t i = 0; i < 4; i++) {
        i32x8 owners = i32x8_load(&strip[i / 2 * TS_TILE_SIZE + i % 2 * LANES]);
        bits |= i32x8_sign_bits(i32x8_equal(owners, i32x8_splat((int32_t)owner))) << i * LANES;
    }
    return bits;
}

/* A quad is shaded once for each primitive that owns any of it. */
static void gather_owned(Tile *tile, int from, int to)
{
    for (int y = from & ~1; y < to; y += 2) {
        for (uint32_t place = (uint32_t)y * TS_TILE_SIZE, end = place + TS_TILE_SIZE; place < end;
             place += STRIP_WIDTH) {
            const uint32_t *strip = &tile->owner.at[place];
            for (uint32_t left = ~pixels_of(strip, 0), pixels; left; left &= ~pixels) {
                int first = __builtin_ctz(left);
                uint32_t owner = strip[first / STRIP_WIDTH * TS_TILE_SIZE + first % STRIP_WIDTH];
                pixels = pixels_of(strip, owner);
                gather_strip(tile, tile->owners[owner], place, (uint16_t)pixels, pixels >> STRIP_WIDTH);
            }
        }
    }
    memset(&tile->owner.at[(size_t)from * TS_TILE_SIZE], 0, (size_t)(to - from) * TS_TILE_SIZE * sizeof(uint32_t));
}

/* Looking through the owners is quicker than looking through the tile only while they are few. */
static Rect owned_rows(const Tile *tile)
{
    enum { FEW = 16 };
    Rect whole = {0, 0, TS_TILE_SIZE, TS_TILE_SIZE}, rows = {0, TS_TILE_SIZE, TS_TILE_SIZE, 0};
    if (tile->owner_count > FEW)
        return whole;
    for (int i = 1; i <= tile->owner_count; i++) {
        rows.y0 = min_int(rows.y0, tile->owners[i]->y0 - tile->y);
        rows.y1 = max_int(rows.y1, tile->owners[i]->y1 - tile->y);
    }
    return rect_intersect(rows, whole);
}

static uint64_t count_owned(const Tile *tile, int from, int to)
{
    uint64_t count = 0;
    for (int i = from * TS_TILE_SIZE; i < to * TS_TILE_SIZE; i += LANES)
        count += (uint64_t)__builtin_popcount(i32x8_sign_bits(-i32x8_load(&tile->owner.at[i])));
    return count;
}

void shade_owned(Tile *tile)
{
    Rect owned = owned_rows(tile);
    int from = owned.y0, to = owned.y1;
    if (tile->pipeline->plain_color) {
        if (tile->quads.count > 0)
            shade_quads(tile);
        if (tile->counts)
            tile->counts->of[COUNT_PAINTED] += count_owned(tile, from, to);
        shade_plain(tile, from, to);
    } else {
        gather_owned(tile, from, to);
    }
    tile->owner_count = 0;
}
