/* Turns eight primitives into binned records. */
#include "core/geometry/interpolants.h"
#include "core/geometry/merge.h"
#include "core/geometry/specks.h"

/* Lays the records end to end, and returns the end. A dead lane's has no size, so it writes where the next one will. */
SIMD_INLINE char *lay_out_records(char *next, i32x8 sizes, char *record[LANES])
{
    uint32_t size[LANES];
    i32x8_store(size, sizes);
    SIMD_UNROLL
    for (int lane = 0; lane < LANES; lane++) {
        record[lane] = next;
        next += size[lane];
    }
    return next;
}

SIMD_INLINE void write_heads(const Geometry *geometry, const Setup *setup, char *const *record, u32x8 color,
                             size_t shape_offset)
{
    Primitive model = {.style = geometry->style};
    u32x8 low = (u32x8)setup->x0 | (u32x8)setup->y0 << 16, high = (u32x8)setup->x1 | (u32x8)setup->y1 << 16;
    f32x8_store_records(record, offsetof(Primitive, x0), (f32x8)low, (f32x8)high,
                        (f32x8)(setup->flags | (int32_t)(shape_offset << PRIMITIVE_SHAPE_SHIFT)), (f32x8)color);
    f32x8_store_records(record, offsetof(Primitive, z_low), setup->z_low, setup->z_high,
                        (f32x8)u32x8_splat(model.style_words[0]), (f32x8)u32x8_splat(model.style_words[1]));
    if (!setup->needs_planes)
        return;
    f32x8_store_records(record, offsetof(Primitive, x), f32x8_from_int(setup->anchor_x) * (1.0f / SUBPIXELS),
                        f32x8_from_int(setup->anchor_y) * (1.0f / SUBPIXELS), setup->qx, setup->qy);
    f32x8_store_records(record, offsetof(Primitive, z), setup->z, setup->dzdx, setup->dzdy, setup->inverse_w);
}

/* The samples' rows take turns, STAMP_ROWS at a time. Every lane writes as many as the tallest has, so a short one
 * spills into the records after it. That is why they are written from the end, and before anything else. */
SIMD_INLINE void write_stamps(const Setup *setup, char *const *record, const Stamps *stamps, size_t end)
{
    for (int row = stamps->rows - STAMP_ROWS; row >= 0; row -= STAMP_ROWS) {
        for (int sample = setup->per_sample ? TS_MAX_SAMPLES - 1 : 0; sample >= 0; sample--) {
            const f32x8 *words = (const f32x8 *)&stamps->row[sample * stamps->rows + row];
            end -= STAMP_ROWS * sizeof(uint32_t);
            f32x8_store_records(record, end, words[0], words[1], words[2], words[3]);
        }
    }
}

static void write_edges(const Setup *setup, unsigned large, size_t offset)
{
    FOR_EACH_BIT (lane, large) {
        Primitive *primitive = (Primitive *)setup->record[lane];
        Edge *edges = (Edge *)(setup->record[lane] + offset);
        primitive->flags |= (uint32_t)(setup->edge_count << PRIMITIVE_EDGE_COUNT_SHIFT);
        for (int i = 0; i < setup->edge_count; i++) {
            const Edges *edge = &setup->edge[i];
            edges[i] = (Edge){edge->a[lane], edge->b[lane], edge->x[lane], edge->y[lane]};
            primitive->flags |= (uint32_t)((edge->open[lane] & 1) << (PRIMITIVE_OPEN_EDGE_SHIFT + i));
        }
    }
}

/* Most primitives lie in one bin, or in two, one above the other. Their entries are worked out together. */
SIMD_INLINE void bin_records(const Geometry *geometry, const Setup *setup)
{
    Binner *binner = geometry->binner;
    int shift = binner->grid.width_shift;
    uint32_t columns = (uint32_t)binner->grid.columns;
    i32x8 left = setup->x0 >> TILE_SHIFT, right = (setup->x1 - 1) >> TILE_SHIFT;
    i32x8 bottom = setup->y0 >> TILE_SHIFT, rows = ((setup->y1 - 1) >> TILE_SHIFT) - bottom + 1;
    i32x8 column = left >> shift, origin = column << shift;
    struct {
        uint32_t bin[LANES], tiles[LANES], rows[LANES], layer[LANES];
    } lanes;
    u32x8 layer = u32x8_splat(0);
    if (geometry->has_layers) {
        layer = (u32x8)i32x8_gather(geometry->layer, (i32x8)setup->provoking);
        bottom += (i32x8)(layer * (uint32_t)binner->grid.tile_rows);
    }
    u32x8_store(lanes.layer, layer);
    u32x8_store(lanes.bin, (u32x8)(bottom - binner->grid.first_tile_row) * columns + (u32x8)column);
    u32x8_store(lanes.tiles,
                u32x8_shift_left(u32x8_splat(2), right - origin) - u32x8_shift_left(u32x8_splat(1), left - origin));
    i32x8_store(lanes.rows, rows | ~i32x8_equal(column, right >> shift));

    KeyedEntry *keyed = binner->unsorted + binner->entry_count;

    FOR_EACH_BIT (lane, setup->live) {
        if (lanes.rows[lane] <= 2) {
            keyed =
                write_entries(binner, keyed, setup->record[lane], lanes.bin[lane], lanes.tiles[lane], lanes.rows[lane]);
        } else {
            binner->entry_count = (size_t)(keyed - binner->unsorted);
            binner_add_spread(binner, (const Primitive *)setup->record[lane], (int)lanes.layer[lane]);
            keyed = binner->unsorted + binner->entry_count;
        }
    }
    binner->entry_count = (size_t)(keyed - binner->unsorted);
}

SIMD_INLINE void look_up_primitives(const Geometry *geometry, Setup *setup)
{
    i32x8 words = (i32x8)(setup->provoking + setup->provoking);
    setup->primitive_id = (u32x8)i32x8_gather(&geometry->primitives[0].id, words);
    setup->provoking = (u32x8)i32x8_gather(&geometry->primitives[0].provoking, words);
}

void write_records(Geometry *geometry, Setup *setup)
{
    Stamps stamps;
    stamps.rows = 0;
    unsigned small = setup->live & i32x8_sign_bits(setup->small), large = setup->live & ~small;
    bool merges = geometry->merges_stamps && !large && has_close_neighbours(setup);
    i32x8 first_of_group = merges ? share_bounds(setup) : i32x8_splat(0);
    if (small) {
        unsigned empty = make_stamps(setup, setup->live & ~large, &stamps);
        setup->live &= ~(merges ? merge_stamps(&stamps, first_of_group) : empty);
    }
    if (!setup->live)
        return;
    if (geometry->numbers_primitives)
        look_up_primitives(geometry, setup);
    if (geometry->unshaded_blocks)
        shade_vertices(geometry, setup);
    if (geometry->makes_specks && !large && !merges &&
        setup->least_pixels <= MAX_SPECKS << (geometry->style->stipple != NULL) && !setup->has_extras &&
        write_specks(geometry, setup, &stamps))
        return;

    size_t shape_offset = (setup->needs_planes ? sizeof(Primitive) : offsetof(Primitive, x)) +
                          (setup->is_bare ? 0 : (size_t)geometry->interpolant_count * sizeof(Interpolant)) +
                          (setup->has_extras ? sizeof(Extras) : 0);
    int row_bytes = (setup->per_sample ? TS_MAX_SAMPLES : 1) * (int)sizeof(uint32_t);
    int edge_bytes = setup->edge_count * (int)sizeof(Edge), stamp_bytes = stamps.rows * row_bytes;
    size_t largest = shape_offset + (size_t)max_int(stamp_bytes, large ? edge_bytes : 0);
    char *first = binner_reserve(geometry->binner, LANES * largest, (size_t)2 * LANES), *record[LANES];
    if (!first) {
        setup->live = 0;
        return;
    }
    i32x8 rows = (setup->y1 - setup->y0 + (STAMP_ROWS - 1)) & -STAMP_ROWS;
    i32x8 shape_bytes =
        i32x8_select(setup->small, (i32x8)((u32x8)rows * u32x8_splat((uint32_t)row_bytes)), i32x8_splat(edge_bytes));
    i32x8 sizes = (shape_bytes + i32x8_splat((int32_t)shape_offset)) & i32x8_from_bits(setup->live);
    geometry->binner->next = lay_out_records(first, sizes, record);
    SIMD_UNROLL
    for (int lane = 0; lane < LANES; lane++)
        setup->record[lane] = record[lane];

    setup->flags |= (setup->small & PRIMITIVE_STAMP) | (setup->per_sample ? PRIMITIVE_PER_SAMPLE : 0);
    write_stamps(setup, record, &stamps, shape_offset + (size_t)stamp_bytes);
    write_heads(geometry, setup, record, write_interpolants(geometry, setup, record), shape_offset);
    if (large)
        write_edges(setup, large, shape_offset);
    bin_records(geometry, setup);
}
