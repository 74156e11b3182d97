/* Turns eight primitives into binned records. Small ones are rasterized here, all eight at once, a row at a time:
 * those that hit no sample then cost nothing more, and the others reach their tiles as ready masks. */
#include "core/geometry/interpolants.h"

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

    u32x8 columns = setup->columns & ~u32x8_shift_left(u32x8_splat(UINT32_MAX), setup->x1 - setup->x0);
    u32x8 rows_left = setup->rows & ~u32x8_shift_left(u32x8_splat(UINT32_MAX), setup->y1 - setup->y0),
          any = u32x8_splat(0);
    for (int row = 0; row < rows; row++, rows_left >>= 1) {
        u32x8 covered = columns & -(rows_left & 1);
        SIMD_UNROLL
        for (int i = 0; i < edge_count; i++)
            covered &= walk_row(&walk[i]);
        out[row] = covered;
        any |= covered;
    }
    for (int row = rows; row % STAMP_ROWS; row++)
        out[row] = u32x8_splat(0);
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
            any |= stamp_sample(setup, 3, sample, tallest, out);
        else if (setup->edge_count == 2)
            any |= stamp_sample(setup, 2, sample, tallest, out);
        else
            any |= stamp_sample(setup, setup->edge_count, sample, tallest, out);
    }
    return small & i32x8_sign_bits(i32x8_equal((i32x8)any, i32x8_splat(0)));
}

/* Lays the live lanes' records end to end. A dead lane writes where the next live one will, or past the last. */
SIMD_INLINE void place_records(unsigned live, char *first, size_t size, char *record[LANES])
{
    SIMD_UNROLL
    for (int lane = 0; lane < LANES; lane++)
        record[lane] = first + size * (size_t)__builtin_popcount(live & ((1u << lane) - 1));
}

SIMD_INLINE void write_heads(const Geometry *geometry, const Setup *setup, char *const *record, u32x8 color,
                             size_t shape_offset)
{
    Primitive model = {.style = geometry->style};
    u32x8 low = (u32x8)setup->x0 | (u32x8)setup->y0 << 16, high = (u32x8)setup->x1 | (u32x8)setup->y1 << 16;
    f32x8_store_records(record, offsetof(Primitive, x0), (f32x8)low, (f32x8)high,
                        (f32x8)(setup->flags | (int32_t)(shape_offset << 16)), (f32x8)color);
    f32x8_store_records(record, offsetof(Primitive, x), f32x8_from_int(setup->anchor_x) * (1.0f / SUBPIXELS),
                        f32x8_from_int(setup->anchor_y) * (1.0f / SUBPIXELS), setup->qx, setup->qy);
    f32x8_store_records(record, offsetof(Primitive, z), setup->z, setup->dzdx, setup->dzdy, setup->inverse_w);
    f32x8_store_records(record, offsetof(Primitive, z_low), setup->z_low, setup->z_high,
                        (f32x8)u32x8_splat(model.style_words[0]), (f32x8)u32x8_splat(model.style_words[1]));
}

/* The samples' rows take turns, STAMP_ROWS at a time, so that a record's layout does not depend on its neighbours. */
SIMD_INLINE void write_stamps(const Setup *setup, char *const *record, const Stamps *stamps, size_t offset)
{
    for (int row = 0; row < stamps->rows; row += STAMP_ROWS) {
        for (int sample = 0; sample < (setup->per_sample ? TS_MAX_SAMPLES : 1); sample++) {
            const f32x8 *words = (const f32x8 *)&stamps->row[sample * stamps->rows + row];
            f32x8_store_records(record, offset, words[0], words[1], words[2], words[3]);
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

/* Most primitives lie in one bin, or in two, one above the other. Their tickets are worked out together. */
SIMD_INLINE void bin_records(Binner *binner, const Setup *setup, const char *record, size_t size)
{
    int shift = binner->grid.width_shift;
    uint32_t columns = (uint32_t)binner->grid.columns;
    i32x8 left = setup->x0 >> TILE_SHIFT, right = (setup->x1 - 1) >> TILE_SHIFT;
    i32x8 bottom = setup->y0 >> TILE_SHIFT, rows = ((setup->y1 - 1) >> TILE_SHIFT) - bottom + 1;
    i32x8 column = left >> shift, origin = column << shift;
    struct {
        uint32_t bin[LANES], tiles[LANES], rows[LANES];
    } lanes;
    u32x8_store(lanes.bin, (u32x8)(bottom - binner->grid.first_tile_row) * columns + (u32x8)column);
    u32x8_store(lanes.tiles,
                u32x8_shift_left(u32x8_splat(2), right - origin) - u32x8_shift_left(u32x8_splat(1), left - origin));
    i32x8_store(lanes.rows, rows | ~i32x8_equal(column, right >> shift));

    Ticket *ticket = binner->tickets + binner->ticket_count;
    BinEntry entry = bin_entry(binner, record), entry_step = bin_entry(binner, record + size) - entry;
    FOR_EACH_BIT (lane, setup->live) {
        if (lanes.rows[lane] <= 2) {
            Ticket first = entry | lanes.tiles[lane] | (Ticket)lanes.bin[lane] << TICKET_BIN_SHIFT;
            ticket[0] = first;
            ticket[1] = first + ((Ticket)columns << TICKET_BIN_SHIFT);
            ticket += lanes.rows[lane];
        } else {
            binner->ticket_count = (size_t)(ticket - binner->tickets);
            binner_add_spread(binner, bin_entry_primitive(binner->blocks, entry));
            ticket = binner->tickets + binner->ticket_count;
        }
        entry += entry_step;
    }
    binner->ticket_count = (size_t)(ticket - binner->tickets);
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
    if (geometry->unshaded_blocks)
        shade_vertices(geometry, setup);

    size_t shape_offset = sizeof(Primitive) + (size_t)geometry->interpolant_count * sizeof(Interpolant) +
                          (setup->has_extras ? sizeof(Extras) : 0);
    int stamp_bytes = stamps.rows * (setup->per_sample ? TS_MAX_SAMPLES : 1) * (int)sizeof(uint32_t);
    size_t size = shape_offset + (size_t)max_int(stamp_bytes, large ? setup->edge_count * (int)sizeof(Edge) : 0);
    char *first = binner_reserve(geometry->binner, LANES * size, (size_t)2 * LANES), *record[LANES];
    if (!first) {
        setup->live = 0;
        return;
    }
    place_records(setup->live, first, size, record);
    geometry->binner->next += size * (size_t)__builtin_popcount(setup->live);

    setup->flags |= (setup->small & PRIMITIVE_STAMP) | (setup->per_sample ? PRIMITIVE_PER_SAMPLE : 0);
    write_heads(geometry, setup, record, write_interpolants(geometry, setup, record), shape_offset);
    write_stamps(setup, record, &stamps, shape_offset);
    if (large || setup->has_extras) {
        place_records(setup->live, first, size, setup->record);
        write_edges(setup, large, shape_offset);
    }
    bin_records(geometry->binner, setup, first, size);
}
