/* Turns eight primitives into binned records. Small ones are rasterized here, all eight at once, a row at a time:
 * those that hit no sample then cost nothing more, and the others reach their tiles as ready masks. */
#include "core/geometry/setup.h"

typedef struct {
    int rows; /* of each sample; a multiple of STAMP_ROWS */
    u32x8 row[TS_MAX_SAMPLES * STAMP_SIZE];
} Stamps;

/* An edge as it goes up the rows of a stamp. Columns from ceil(value * scale) on are inside, or outside if `invert`. */
typedef struct {
    f32x8 value, step, scale;
    u32x8 invert;
} EdgeWalk;

/* A small primitive spans under 35 pixels, so |a| and |b| are under 2^14, and the products under 2^28. With the
 * subpixel bits shifted out, a float holds every value exactly. The added half keeps the quotient at least 2^-15 from a
 * whole number, while its error, where it matters (below 34), is under 2^-16. So the crossing is exact. */
SIMD_INLINE EdgeWalk start_walk(const Edges *edge, i32x8 x, i32x8 y)
{
    u32x8 at_start = (u32x8)edge->a * (u32x8)(x - edge->x) + (u32x8)edge->b * (u32x8)(y - edge->y) + (u32x8)edge->open;
    f32x8 a = f32x8_from_int(edge->a);
    f32x8 never_zero = f32x8_select(i32x8_equal(edge->a, i32x8_splat(0)), f32x8_splat(1.0f / 128), a);
    return (EdgeWalk){f32x8_from_int((i32x8)at_start >> TS_SUBPIXEL_BITS) + 0.5f, f32x8_from_int(edge->b),
                      -1.0f / never_zero, (u32x8)(edge->a >> 31)};
}

SIMD_INLINE u32x8 walk_row(EdgeWalk *walk)
{
    i32x8 column = f32x8_round_to_int(f32x8_max(walk->value * walk->scale + 0.5f, f32x8_splat(0)));
    walk->value += walk->step;
    return u32x8_shift_left(u32x8_splat(UINT32_MAX), column) ^ walk->invert;
}

/* Returns the union of the rows. */
SIMD_INLINE u32x8 stamp_sample(const Setup *setup, int edge_count, int sample, int rows, u32x8 *out)
{
    i32x8 x = setup->x0 * SUBPIXELS + (setup->per_sample ? sample_x[sample] : 0);
    i32x8 y = setup->y0 * SUBPIXELS + (setup->per_sample ? sample_y[sample] : 0);
    EdgeWalk walk[MAX_EDGES] = {0};
    SIMD_UNROLL
    for (int i = 0; i < edge_count; i++)
        walk[i] = start_walk(&setup->edge[i], x, y);

    u32x8 columns = ~u32x8_shift_left(u32x8_splat(UINT32_MAX), setup->x1 - setup->x0), any = u32x8_splat(0);
    i32x8 above_top = setup->y0 - setup->y1;
    for (int row = 0; row < rows; row++) {
        u32x8 covered = columns & (u32x8)(above_top >> 31);
        SIMD_UNROLL
        for (int i = 0; i < edge_count; i++)
            covered &= walk_row(&walk[i]);
        out[row] = covered;
        any |= covered;
        above_top += 1;
    }
    return any;
}

/* Returns the lanes whose stamps are empty. */
static unsigned make_stamps(const Setup *setup, unsigned small, Stamps *stamps)
{
    int tallest = i32x8_greatest((setup->y1 - setup->y0) & i32x8_from_bits(small));
    stamps->rows = (tallest + STAMP_ROWS - 1) & -STAMP_ROWS;
    u32x8 any = u32x8_splat(0), *out = stamps->row;
    for (int sample = 0; sample < (setup->per_sample ? TS_MAX_SAMPLES : 1); sample++, out += stamps->rows) {
        if (setup->edge_count == 3)
            any |= stamp_sample(setup, 3, sample, stamps->rows, out);
        else if (setup->edge_count == 2)
            any |= stamp_sample(setup, 2, sample, stamps->rows, out);
        else
            any |= stamp_sample(setup, setup->edge_count, sample, stamps->rows, out);
    }
    return small & i32x8_sign_bits(i32x8_equal((i32x8)any, i32x8_splat(0)));
}

/* Lays the live lanes' records end to end. A dead lane's stores go where nobody looks. */
SIMD_INLINE void place_records(Geometry *geometry, unsigned live, char *first, size_t size, char *record[LANES])
{
    SIMD_UNROLL
    for (int lane = 0; lane < LANES; lane++) {
        uintptr_t is_live = -(uintptr_t)(live >> lane & 1);
        record[lane] = (char *)(((uintptr_t)first & is_live) | ((uintptr_t)geometry->discarded & ~is_live));
        first += size & is_live;
    }
}

SIMD_INLINE void write_heads(const Geometry *geometry, const Setup *setup, i32x8 flags, size_t shape_offset)
{
    Primitive model = {.style = geometry->style};
    u32x8 low = (u32x8)setup->x0 | (u32x8)setup->y0 << 16, high = (u32x8)setup->x1 | (u32x8)setup->y1 << 16;
    f32x8_store_records(setup->record, offsetof(Primitive, x0), (f32x8)low, (f32x8)high,
                        (f32x8)((flags & 0xFFFF) | (int32_t)(shape_offset << 16)), f32x8_splat(0));
    f32x8_store_records(setup->record, offsetof(Primitive, x), f32x8_from_int(setup->anchor_x) * (1.0f / SUBPIXELS),
                        f32x8_from_int(setup->anchor_y) * (1.0f / SUBPIXELS), setup->qx, setup->qy);
    f32x8_store_records(setup->record, offsetof(Primitive, z), setup->z, setup->dzdx, setup->dzdy, setup->inverse_w);
    f32x8_store_records(setup->record, offsetof(Primitive, z_low), setup->z_low, setup->z_high,
                        (f32x8)u32x8_splat(model.style_words[0]), (f32x8)u32x8_splat(model.style_words[1]));
}

/* The samples' rows take turns, STAMP_ROWS at a time, so that a record's layout does not depend on its neighbours. */
SIMD_INLINE void write_stamps(const Setup *setup, const Stamps *stamps, size_t offset)
{
    for (int row = 0; row < stamps->rows; row += STAMP_ROWS) {
        for (int sample = 0; sample < (setup->per_sample ? TS_MAX_SAMPLES : 1); sample++) {
            const f32x8 *words = (const f32x8 *)&stamps->row[sample * stamps->rows + row];
            f32x8_store_records(setup->record, offset, words[0], words[1], words[2], words[3]);
            offset += STAMP_ROWS * sizeof(uint32_t);
        }
    }
}

static void write_edges(const Setup *setup, unsigned large, size_t offset)
{
    FOR_EACH_BIT (lane, large) {
        Primitive *primitive = (Primitive *)setup->record[lane];
        Edge *edges = (Edge *)(setup->record[lane] + offset);
        primitive->flags |= (uint16_t)(setup->edge_count << PRIMITIVE_EDGE_COUNT_SHIFT);
        for (int i = 0; i < setup->edge_count; i++) {
            const Edges *edge = &setup->edge[i];
            edges[i] = (Edge){edge->a[lane], edge->b[lane], edge->x[lane], edge->y[lane]};
            primitive->flags |= (uint16_t)((edge->open[lane] & 1) << (PRIMITIVE_OPEN_EDGE_SHIFT + i));
        }
    }
}

/* Most primitives lie in one bin, and their tickets are worked out together. */
SIMD_INLINE void bin_records(Binner *binner, const Setup *setup)
{
    int shift = binner->grid.width_shift;
    i32x8 left = setup->x0 >> TILE_SHIFT, right = (setup->x1 - 1) >> TILE_SHIFT;
    i32x8 bottom = setup->y0 >> TILE_SHIFT, top = (setup->y1 - 1) >> TILE_SHIFT;
    i32x8 column = left >> shift, origin = column << shift;
    u32x8 bin = (u32x8)(bottom - binner->grid.first_tile_row) * (uint32_t)binner->grid.columns + (u32x8)column;
    u32x8 tiles = u32x8_shift_left(u32x8_splat(2), right - origin) - u32x8_shift_left(u32x8_splat(1), left - origin);
    unsigned in_one = i32x8_sign_bits(i32x8_equal(column, right >> shift) & i32x8_equal(bottom, top));
    FOR_EACH_BIT (lane, setup->live) {
        const Primitive *primitive = (const Primitive *)setup->record[lane];
        if (in_one >> lane & 1)
            binner->tickets[binner->ticket_count++] =
                (Ticket){bin[lane], bin_entry(binner->bins, primitive, tiles[lane])};
        else
            binner_add_spread(binner, primitive);
    }
}

SIMD_INLINE void note_unfinished(Geometry *geometry, const Setup *setup, i32x8 flags)
{
    char *note[LANES];
    place_records(geometry, setup->live, (char *)&geometry->unfinished[geometry->unfinished_count], sizeof(Unfinished),
                  note);
    f32x8_store_records(note, 0, setup->weight[0], setup->weight[1], setup->weight[2], setup->weight[3]);
    FOR_EACH_BIT (lane, setup->live) {
        Unfinished *unfinished = (Unfinished *)note[lane];
        memcpy(unfinished->vertex, setup->elements[lane].vertex, 4 * sizeof(uint16_t));
        unfinished->offset = (uint32_t)(setup->record[lane] - geometry->binner->bins->records);
        unfinished->flags = (uint32_t)flags[lane];
    }
    geometry->unfinished_count += __builtin_popcount(setup->live);
}

void emit_records(Geometry *geometry, Setup *setup)
{
    Stamps stamps;
    stamps.rows = 0;
    unsigned small = setup->live & i32x8_sign_bits(setup->small), large = setup->live & ~small;
    if (small)
        setup->live &= ~make_stamps(setup, small, &stamps);
    if (!setup->live)
        return;
    if (geometry->unfinished_count >= UNFINISHED_SIZE)
        finish_records(geometry);

    size_t shape_offset = sizeof(Primitive) + (size_t)geometry->interpolant_count * sizeof(Interpolant) +
                          (setup->has_extras ? sizeof(Extras) : 0);
    int stamp_bytes = stamps.rows * (setup->per_sample ? TS_MAX_SAMPLES : 1) * (int)sizeof(uint32_t);
    size_t size = shape_offset + (size_t)max_int(stamp_bytes, large ? setup->edge_count * (int)sizeof(Edge) : 0);
    char *first = binner_reserve(geometry->binner, LANES * size, LANES);
    if (!first) {
        setup->live = 0;
        return;
    }
    place_records(geometry, setup->live, first, size, setup->record);
    geometry->binner->bins->size += size * (size_t)__builtin_popcount(setup->live);

    i32x8 flags = setup->flags | (setup->small & PRIMITIVE_STAMP) | (setup->per_sample ? PRIMITIVE_PER_SAMPLE : 0);
    write_heads(geometry, setup, flags, shape_offset);
    write_stamps(setup, &stamps, shape_offset);
    if (large)
        write_edges(setup, large, shape_offset);
    bin_records(geometry->binner, setup);
    if (geometry->interpolant_count > 0)
        note_unfinished(geometry, setup, flags);
}
