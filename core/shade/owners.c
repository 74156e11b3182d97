/* Shades the visibility buffer: each pixel once, by the primitive that was left owning it. */
#include "core/shade/spans.h"
#include "core/shade/varying.h"
#include "simd/bits.h"

SIMD_INLINE u32x8 plain_color(const Shading *shading, f32x8 window_x, f32x8 window_y)
{
    return plain_color_at(shading, window_x - shading->anchor[0], window_y - shading->anchor[1]);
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

/* Here a vector holds the channels of two pixels, as the records do, which saves transposing them. */
SIMD_INLINE u32x8 color_of_each(const Tile *tile, const uint32_t *owner, f32x8 window_x, f32x8 window_y)
{
    const Primitive *primitive[LANES];
    SIMD_UNROLL
    for (int i = 0; i < LANES; i++)
        primitive[i] = tile->owners[owner[i]];
    f32x8 anchor[4];
    f32x8_load_records(anchor, (const char *const *)primitive, offsetof(Primitive, x));
    f32x8 x = window_x - anchor[0], y = window_y - anchor[1], w = 1.0f / relative_q(anchor[2], anchor[3], x, y);
    f32x8 across[4], up[4];
    f32x8_spread(across, x * w);
    f32x8_spread(up, y * w);
    i32x8 pair[4];
    SIMD_UNROLL
    for (int i = 0; i < 4; i++) {
        const Interpolant *low = primitive[i]->interpolant, *high = primitive[i + 4]->interpolant;
        pair[i] =
            scale_to_byte(varying_at(f32x8_load_halves(low->base, high->base), f32x8_load_halves(low->dx, high->dx),
                                     f32x8_load_halves(low->dy, high->dy), across[i], up[i]));
    }
    return (u32x8)u8x32_narrow(u16x16_narrow_signed(pair[0], pair[1]), u16x16_narrow_signed(pair[2], pair[3]));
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

/* Pixels of spans that have too many gaps to be worth a vector of their own. */
typedef struct {
    uint32_t place[TILE_PIXELS + LANES], owner[TILE_PIXELS + LANES];
} Strays;

static void shade_strays(Tile *tile, Strays *strays, size_t count)
{
    u32x8_store(&strays->place[count], u32x8_splat(SPARE_QUAD));
    u32x8_store(&strays->owner[count], u32x8_splat(0));
    f32x8 tile_x = f32x8_splat((float)tile->x), tile_y = f32x8_splat((float)tile->y);
    for (size_t i = 0; i < count; i += LANES) {
        i32x8 place = i32x8_load(&strays->place[i]);
        u32x8_store(&strays->owner[i],
                    color_of_each(tile, &strays->owner[i], f32x8_from_int(place & (TS_TILE_SIZE - 1)) + tile_x,
                                  f32x8_from_int(place >> TILE_SHIFT) + tile_y));
    }
    for (size_t i = 0; i < count; i += LANES) {
        SIMD_UNROLL
        for (size_t k = 0; k < LANES; k++)
            tile->color[0][0][0].at[strays->place[i + k]] = strays->owner[i + k];
    }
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
    Strays strays;
    size_t count = 0;
    for (size_t span = (size_t)from * 4; span < (size_t)to * 4; span++) {
        uint32_t *owner = &tile->owner.at[span * LANES], *pixels = &tile->color[0][0][0].at[span * LANES];
        i32x8 owners = i32x8_load(owner);
        uint8_t owned = (uint8_t)i32x8_sign_bits(-owners);
        if (span % 4 == 0)
            warm_rows(tile, 1);
        if (!owned)
            continue;
        f32x8 x = span_x(span) + tile_x, y = span_y(span) + tile_y;
        if (!i32x8_sign_bits(LANES - owners)) {
            Shading shading = shading_among(&first_eight, (owners - 1) & (LANES - 1));
            u32x8_store(pixels, u32x8_select(-owners, plain_color(&shading, x, y), u32x8_load(pixels)));
        } else if (owned == 0xFF) {
            u32x8_store(pixels, color_of_each(tile, owner, x, y));
        } else {
            i32x8 lanes = i32x8_set_bits(owned);
            i32x8_store(&strays.place[count], lanes + (int)span * LANES);
            f32x8_store(&strays.owner[count], f32x8_permute((const f32x8 *)&owners, lanes));
            count += (size_t)__builtin_popcount(owned);
        }
        i32x8_store(owner, i32x8_splat(0));
    }
    shade_strays(tile, &strays, count);
}

_Static_assert(MAX_OWNERS <= INT16_MAX, "owners are narrowed to 16 bits");

/* A row's owners, in an order that u16x16_equal_bits() puts right. */
typedef struct {
    u16x16 half[2];
} OwnerRow;

SIMD_INLINE OwnerRow take_row(uint32_t *owners)
{
    const uint32_t *at = owners;
    i32x8 part[ROW_SPANS];
    SIMD_UNROLL
    for (size_t i = 0; i < ROW_SPANS; i++, at += LANES / 2)
        part[i] = (i32x8)f32x8_load_halves(at, at + TS_TILE_SIZE / 2);
    SIMD_UNROLL
    for (size_t i = 0; i < ROW_SPANS; i++)
        u32x8_store(owners + i * LANES, u32x8_splat(0));
    return (OwnerRow){{u16x16_narrow_signed(part[0], part[1]), u16x16_narrow_signed(part[2], part[3])}};
}

/* Each owner is shaded whole, through the mask of what it was left with. */
static void shade_each_owner(Tile *tile, int from, int to)
{
    OwnerRow rows[TS_TILE_SIZE];
    for (int y = from; y < to; y++)
        rows[y] = take_row(&tile->owner.at[(size_t)y * TS_TILE_SIZE]);
    Coverage coverage;
    coverage.samples = 1;
    for (int owner = 1; owner <= tile->owner_count; owner++) {
        const Primitive *primitive = tile->owners[owner];
        int bottom = max_int(primitive->y0 - tile->y, 0), top = min_int(primitive->y1 - tile->y, TS_TILE_SIZE);
        uint32_t *owned = coverage.sample[0].row, any = 0;
        take_rows(&coverage, bottom, top);
        memset(&coverage.sample[0], 0, sizeof coverage.sample[0]);
        for (int y = bottom; y < top; y++) {
            owned[y] = u16x16_equal_bits(rows[y].half[0], rows[y].half[1], u16x16_splat((uint16_t)owner));
            any |= owned[y];
        }
        if (any && !draw_spans(tile, primitive, &coverage))
            gather_quads(tile, primitive, &coverage);
    }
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
    enum { QUICKER_ONE_BY_ONE = 2 };
    Rect owned = owned_rows(tile);
    int from = owned.y0, to = owned.y1;
    if (tile->pipeline->plain_color && tile->owner_count > QUICKER_ONE_BY_ONE) {
        if (tile->quads.count > 0)
            shade_quads(tile);
        if (tile->counts)
            tile->counts->of[COUNT_PAINTED] += count_owned(tile, from, to);
        shade_plain(tile, from, to);
    } else {
        shade_each_owner(tile, from, to);
    }
    tile->owner_count = 0;
}
