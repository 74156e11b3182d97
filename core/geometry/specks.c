#include "core/geometry/specks.h"

#include "core/geometry/interpolants.h"
#include "core/pipeline/planes.h"

enum {
    MAX_WORDS = 8, /* of one lane's Bitmap */
    MAX_TILES = 6, /* each of which looks through the whole list */
};

/* The stamps without their empty margins, lane after lane. */
typedef struct {
    int row_shift, lane_shift; /* a row has 1 << row_shift bits, and a lane 1 << lane_shift */
    union {
        u32x8 vector[MAX_WORDS];
        uint64_t word[MAX_WORDS * 4];
        uint8_t byte[MAX_WORDS * 32];
    };
} Bitmap;

/* Four rows of the stipple, as each lane's stamp meets them. */
SIMD_INLINE void apply_stipple(const Geometry *geometry, const Setup *setup, int first_row, u32x8 rows[STAMP_ROWS])
{
    f32x8 pattern[STAMP_ROWS];
    u32x8 shift = (u32x8)setup->x0 % TS_TILE_SIZE;
    f32x8_gather_records(pattern, &geometry->stipple[first_row], (u32x8)setup->y0 % TS_TILE_SIZE * sizeof(uint32_t));
    SIMD_UNROLL
    for (int i = 0; i < STAMP_ROWS; i++)
        rows[i] &= (u32x8)pattern[i] >> shift | u32x8_shift_left((u32x8)pattern[i], (i32x8)(TS_TILE_SIZE - shift));
}

SIMD_INLINE void pack_stamps(const Geometry *geometry, const Setup *setup, const Stamps *stamps, bool is_stippled,
                             Bitmap *bitmap)
{
    f32x8 words[MAX_WORDS];
    SIMD_UNROLL
    for (int i = 0; i < MAX_WORDS; i++)
        words[i] = f32x8_splat(0);
    u32x8 live = (u32x8)i32x8_from_bits(setup->live), *word = (u32x8 *)words;
    for (int row = 0; row < stamps->rows; row += STAMP_ROWS) {
        u32x8 rows[STAMP_ROWS];
        SIMD_UNROLL
        for (int i = 0; i < STAMP_ROWS; i++)
            rows[i] = stamps->row[row + i] & live;
        if (is_stippled)
            apply_stipple(geometry, setup, row, rows);
        if (bitmap->row_shift == 3) {
            *word++ = rows[0] | rows[1] << 8 | rows[2] << 16 | rows[3] << 24;
        } else if (bitmap->row_shift == 4) {
            *word++ = rows[0] | rows[1] << 16;
            *word++ = rows[2] | rows[3] << 16;
        } else {
            memcpy(word, rows, sizeof rows);
            word += STAMP_ROWS;
        }
    }
    bitmap->vector[0] = (u32x8)words[0];
    for (int half = 0; half < 1 << bitmap->lane_shift >> 7; half++) {
        f32x8 *four = &words[half * 4];
        f32x8_transpose(four);
        SIMD_UNROLL
        for (int i = 0; i < 4; i++)
            f32x8_store_halves(&bitmap->byte[(i << (bitmap->lane_shift - 3)) + half * 16],
                               &bitmap->byte[((i + 4) << (bitmap->lane_shift - 3)) + half * 16], four[i]);
    }
}

SIMD_INLINE int count_bits(const Bitmap *bitmap)
{
    int count = 0;
    for (int i = 0; i < 1 << (bitmap->lane_shift - 3); i += 4) {
        SIMD_UNROLL
        for (int k = 0; k < 4; k++)
            count += __builtin_popcountll(bitmap->word[i + k]);
    }
    return count;
}

/* The numbers of the set bits, and then a vector of zeros. */
SIMD_INLINE void list_bits(const Bitmap *bitmap, int32_t *list)
{
    for (int i = 0; i < 1 << (bitmap->lane_shift - 5); i += 2) {
        uint64_t bytes = u8x32_nonzero_bits((u8x32)bitmap->vector[i]);
        if (bitmap->lane_shift > 5)
            bytes |= (uint64_t)u8x32_nonzero_bits((u8x32)bitmap->vector[i + 1]) << 32;
        FOR_EACH_BIT (at, bytes)
            list = list_set_bits(list, bitmap->byte[(size_t)i * 32 + at], (i * 32 + (int)at) * 8);
    }
    i32x8_store(list, i32x8_splat(0));
}

/* Eight fragments, each with the lane of its primitive. */
typedef struct {
    i32x8 lane;
    f32x8 x, y; /* from the anchor */
} Fragments;

SIMD_INLINE f32x8 of_primitive(const Fragments *fragments, const f32x8 *field)
{
    return f32x8_permute(field, fragments->lane);
}

SIMD_INLINE i32x8 depth_of(const Geometry *geometry, const Setup *setup, const Fragments *f)
{
    DepthPlane plane = {of_primitive(f, &setup->z), of_primitive(f, &setup->dzdx), of_primitive(f, &setup->dzdy),
                        of_primitive(f, &setup->z_low), of_primitive(f, &setup->z_high)};
    return depth_word(depth_at(&plane, f->x, f->y), geometry->depth_is_float);
}

SIMD_INLINE u32x8 color_of(const Pipeline *pipeline, const Setup *setup, const Interpolants *colors, const Fragments *f)
{
    f32x8 w = 1.0f / relative_q(of_primitive(f, &setup->qx), of_primitive(f, &setup->qy), f->x, f->y), color[4];
    SIMD_UNROLL
    for (int c = 0; c < 4; c++)
        color[c] = varying_at(of_primitive(f, &colors->base[c]), of_primitive(f, &colors->dx[c]),
                              of_primitive(f, &colors->dy[c]), f->x * w, f->y * w);
    return pipeline_pack(pipeline, color);
}

/* The colours are interpolants, or packed words, or neither. It goes backwards, because the last vector of each list
 * spills into the next list. */
SIMD_INLINE void shade_specks(const Geometry *geometry, const Setup *setup, const Bitmap *bitmap, const int32_t *bits,
                              const Primitive *record, const Interpolants *smooth, const f32x8 *flat)
{
    Specks specks = primitive_specks(record);
    f32x8 corner = (f32x8)(setup->x0 | setup->y0 << 16);
    f32x8 corner_x = f32x8_from_int(setup->x0 * SUBPIXELS - setup->anchor_x) * (1.0f / SUBPIXELS);
    f32x8 corner_y = f32x8_from_int(setup->y0 * SUBPIXELS - setup->anchor_y) * (1.0f / SUBPIXELS);
    int row_shift = bitmap->row_shift, lane_shift = bitmap->lane_shift;
    for (int i = ((int)record->speck_count - 1) & -LANES; i >= 0; i -= LANES) {
        i32x8 bit = i32x8_load(&bits[i]);
        i32x8 column = bit & ((1 << row_shift) - 1), row = (bit & ((1 << lane_shift) - 1)) >> row_shift;
        Fragments fragments = {.lane = bit >> lane_shift};
        fragments.x = of_primitive(&fragments, &corner_x) + f32x8_from_int(column);
        fragments.y = of_primitive(&fragments, &corner_y) + f32x8_from_int(row);
        u32x8 from = (u32x8)of_primitive(&fragments, &corner), x = (from & UINT16_MAX) + (u32x8)column;
        u32x8_store(&specks.addresses[i], SPECK_ADDRESS(x, (from >> 16) + (u32x8)row));
        if (setup->needs_planes)
            i32x8_store(&specks.depths[i], depth_of(geometry, setup, &fragments));
        if (smooth)
            u32x8_store(&specks.colors[i], color_of(geometry->style->pipeline, setup, smooth, &fragments));
        else if (flat)
            f32x8_store(&specks.colors[i], of_primitive(&fragments, flat));
    }
}

/* The least of each over the live lanes. */
SIMD_INLINE i32x4 least_alive(const Setup *setup, i32x8 a, i32x8 b, i32x8 c, i32x8 d)
{
    i32x8 live = i32x8_from_bits(setup->live), most = i32x8_splat(INT32_MAX);
    return i32x8_least_of_each(i32x8_select(live, a, most), i32x8_select(live, b, most), i32x8_select(live, c, most),
                               i32x8_select(live, d, most));
}

static int tiles_across(int from, int to)
{
    return ((to - 1) >> TILE_SHIFT) - (from >> TILE_SHIFT) + 1;
}

static void count_specks(Geometry *geometry, const Setup *setup, const Stamps *stamps, int count)
{
    uint64_t covered = 0, *counts = geometry->counts->of;
    FOR_EACH_BIT (lane, setup->live)
        for (int row = 0; row < stamps->rows; row++)
            covered += (uint64_t)__builtin_popcount(stamps->row[row][lane]);
    counts[COUNT_COVERED] += covered;
    counts[COUNT_STIPPLED_OUT] += covered - (uint64_t)count;
}

bool write_specks(Geometry *geometry, const Setup *setup, const Stamps *stamps)
{
    /* Depths are not negative, so they are ordered as their bits are. */
    const i32x4 is_end = {0, 0, -1, -1};
    i32x4 box = least_alive(setup, setup->x0, setup->y0, ~setup->x1, ~setup->y1) ^ is_end;
    i32x4 range = least_alive(setup, (i32x8)setup->z_low, ~(i32x8)setup->z_high, setup->x0 - setup->x1, setup->x0);
    int widest = -range[2];
    Bitmap bitmap;
    bitmap.row_shift = 3 + (widest > 8) + (widest > 16);
    int words = stamps->rows << bitmap.row_shift >> 5;
    if (words > MAX_WORDS || tiles_across(box[0], box[2]) * tiles_across(box[1], box[3]) > MAX_TILES)
        return false;
    bitmap.lane_shift = words == 1 ? 5 : words <= 4 ? 7 : 8;
    pack_stamps(geometry, setup, stamps, geometry->style->stipple && setup->flags[0] & PRIMITIVE_FILLED, &bitmap);
    int count = count_bits(&bitmap);
    if (count > MAX_SPECKS)
        return false;
    if (geometry->counts)
        count_specks(geometry, setup, stamps, count);

    bool has_colors = geometry->interpolant_count > 0;
    size_t size = round_up(sizeof(Primitive) + (size_t)count * (2 + has_colors) * sizeof(uint32_t), alignof(Primitive));
    Primitive *record = count ? (Primitive *)binner_reserve(geometry->binner, size + sizeof(u32x8), 2) : NULL;
    if (!record)
        return true;
    geometry->binner->next += size;
    *record = (Primitive){.x0 = (uint16_t)box[0],
                          .y0 = (uint16_t)box[1],
                          .x1 = (uint16_t)box[2],
                          .y1 = (uint16_t)box[3],
                          .flags = (uint32_t)size << PRIMITIVE_SHAPE_SHIFT | PRIMITIVE_SPECKS |
                                   (has_colors ? 0 : PRIMITIVE_BARE),
                          .color = geometry->color,
                          .speck_count = (uint32_t)count,
                          .z_low = ((f32x4)range)[0],
                          .z_high = ((f32x4)~range)[1],
                          .style = geometry->style};

    int32_t bits[MAX_SPECKS + LANES];
    list_bits(&bitmap, bits);
    if (!has_colors) {
        shade_specks(geometry, setup, &bitmap, bits, record, NULL, NULL);
    } else if (setup->is_bare) {
        f32x8 flat = (f32x8)bare_colors(geometry, setup);
        shade_specks(geometry, setup, &bitmap, bits, record, NULL, &flat);
    } else {
        Interpolants smooth = interpolate(geometry, setup, 0);
        shade_specks(geometry, setup, &bitmap, bits, record, &smooth, NULL);
    }
    binner_add(geometry->binner, record);
    return true;
}
