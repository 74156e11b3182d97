/* Colours owners whose colour is only interpolated, straight from the visibility buffer to RGBA8. Every lane works on
 * a pixel that is seen, however small the triangles. */
#include "core/shade/plain.h"
#include "core/tile/visibility.h"
#include "simd/bits.h"

SIMD_INLINE ColorPlanes planes_of_each(const Visibility *visibility, const uint32_t *numbers)
{
    const char *record[LANES];
    SIMD_UNROLL
    for (int i = 0; i < LANES; i++)
        record[i] = (const char *)visibility->primitive[numbers[i]];
    ColorPlanes planes;
    f32x8_load_records(planes.anchor, record, offsetof(Primitive, x));
    f32x8_load_records(planes.base, record, sizeof(Primitive) + offsetof(Interpolant, base));
    f32x8_load_records(planes.dx, record, sizeof(Primitive) + offsetof(Interpolant, dx));
    f32x8_load_records(planes.dy, record, sizeof(Primitive) + offsetof(Interpolant, dy));
    return planes;
}

/* For lanes whose owners are all among eight. */
SIMD_INLINE u32x8 color_among(const ColorPlanes *eight, i32x8 lanes, f32x8 window_x, f32x8 window_y,
                              bool has_perspective)
{
    ColorPlanes planes;
    SIMD_UNROLL
    for (int c = 0; c < 4; c++) {
        planes.anchor[c] = f32x8_permute(&eight->anchor[c], lanes);
        planes.base[c] = f32x8_permute(&eight->base[c], lanes);
        planes.dx[c] = f32x8_permute(&eight->dx[c], lanes);
        planes.dy[c] = f32x8_permute(&eight->dy[c], lanes);
    }
    return plain_color_at(&planes, window_x - planes.anchor[0], window_y - planes.anchor[1], has_perspective);
}

/* For any owners. Here a vector holds the channels of two pixels, as the records do, which saves transposing them. */
SIMD_INLINE u32x8 color_of_each(const Visibility *visibility, const uint32_t *numbers, f32x8 window_x, f32x8 window_y)
{
    const Primitive *primitive[LANES];
    SIMD_UNROLL
    for (int i = 0; i < LANES; i++)
        primitive[i] = visibility->primitive[numbers[i]];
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

/* The pixels of spans with gaps, packed together to fill vectors. Each owner is replaced by its colour. */
typedef struct {
    uint32_t pixel[TILE_PIXELS + LANES], value[TILE_PIXELS + LANES];
} LoosePixels;

static void shade_loose(TileDrawing *tile, LoosePixels *loose, size_t count)
{
    u32x8_store(&loose->pixel[count], u32x8_splat(SPARE_PIXEL));
    u32x8_store(&loose->value[count], u32x8_splat(1));
    f32x8 tile_x = f32x8_splat((float)tile->buffers.x), tile_y = f32x8_splat((float)tile->buffers.y);
    for (size_t i = 0; i < count; i += LANES) {
        u32x8 pixel = u32x8_load(&loose->pixel[i]);
        u32x8_store(&loose->value[i], color_of_each(&tile->visibility, &loose->value[i],
                                                    f32x8_from_int((i32x8)(pixel % TS_TILE_SIZE)) + tile_x,
                                                    f32x8_from_int((i32x8)(pixel / TS_TILE_SIZE)) + tile_y));
    }
    for (size_t i = 0; i < count; i += LANES) {
        SIMD_UNROLL
        for (size_t k = 0; k < LANES; k++)
            tile->buffers.color[0][0][0].at[loose->pixel[i + k]] = loose->value[i + k];
    }
}

static uint64_t count_owned(const Visibility *visibility)
{
    uint64_t count = 0;
    FOR_EACH_VECTOR (pixel, TILE_PIXELS)
        count += (uint64_t)__builtin_popcount(i32x8_sign_bits(-i32x8_load(&visibility->owner[0].at[pixel])));
    return count;
}

bool shade_gouraud(TileDrawing *tile, const Owners *owners)
{
    enum { LEAST_OWNERS = 3 };
    const Visibility *visibility = &tile->visibility;
    if (owners->end - owners->first < max_int(visibility->count, LEAST_OWNERS))
        return false;
    if (tile->counts)
        tile->counts->of[COUNT_SHADED] += count_owned(visibility);
    f32x8 tile_x = f32x8_splat((float)tile->buffers.x), tile_y = f32x8_splat((float)tile->buffers.y);
    /* Large primitives are drawn nearest first, so the first eight own most pixels. They are loaded only once. */
    uint32_t first_numbers[LANES];
    i32x8_store(first_numbers, i32x8_min(i32x8_lane_numbers() + 1, i32x8_splat(visibility->count)));
    const ColorPlanes first_eight = planes_of_each(visibility, first_numbers);
    const bool has_perspective = i32x8_any(((i32x8)first_eight.anchor[2] | (i32x8)first_eight.anchor[3]) & INT32_MAX);
    LoosePixels loose;
    size_t count = 0;
    for (size_t span = (size_t)owners->bottom * ROW_SPANS, end = (size_t)owners->top * ROW_SPANS; span < end; span++) {
        const uint32_t *owner = &visibility->owner[0].at[span * LANES];
        uint32_t *pixels = &tile->buffers.color[0][0][0].at[span * LANES];
        i32x8 numbers = i32x8_load(owner);
        uint8_t owned = (uint8_t)i32x8_sign_bits(-numbers);
        if (span % ROW_SPANS == 0)
            prefetch_target_rows(&tile->buffers, 1);
        if (!owned)
            continue;
        f32x8 x = span_x(span) + tile_x, y = span_y(span) + tile_y;
        if (!i32x8_sign_bits(LANES - numbers)) {
            u32x8 colors = color_among(&first_eight, (numbers - 1) & (LANES - 1), x, y, has_perspective);
            u32x8_store(pixels, u32x8_select(-numbers, colors, u32x8_load(pixels)));
        } else if (owned == 0xFF) {
            u32x8_store(pixels, color_of_each(visibility, owner, x, y));
        } else {
            i32x8 lanes = i32x8_set_bits(owned);
            i32x8_store(&loose.pixel[count], lanes + (int)span * LANES);
            f32x8_store(&loose.value[count], f32x8_permute((const f32x8 *)&numbers, lanes));
            count += (size_t)__builtin_popcount(owned);
        }
    }
    shade_loose(tile, &loose, count);
    return true;
}
