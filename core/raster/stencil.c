/* A primitive's coverage against the tile's stencil, a row at a time. */
#include "core/raster/stencil.h"

#include "simd/wide_pixels.h"
#include "simd/wide_sizes.h"

#ifdef SIMD_WIDE

/* Two rows of coverage are the mask of a vector. With no branch for a row or an operation, there is none to mispredict.
 */
typedef uint64_t __attribute__((may_alias)) TwoRows;

/* Any operation, as the steps that wide_updated() takes in turn. */
typedef struct {
    u8x64 kept, added, raised, lowered, flipped, written;
} Operation;

WIDE_INLINE Operation operation_of(const StencilFace *face, StencilOp op)
{
    return (Operation){u8x64_splat(op == STENCIL_ZERO || op == STENCIL_REPLACE ? 0 : UINT8_MAX),
                       u8x64_splat((uint8_t)((op == STENCIL_INCREMENT_WRAP) - (op == STENCIL_DECREMENT_WRAP))),
                       u8x64_splat(op == STENCIL_INCREMENT),
                       u8x64_splat(op == STENCIL_DECREMENT),
                       u8x64_splat(op == STENCIL_REPLACE  ? face->reference
                                   : op == STENCIL_INVERT ? UINT8_MAX
                                                          : 0),
                       u8x64_splat(face->write_mask)};
}

WIDE_INLINE u8x64 wide_updated(const Operation *op, u8x64 values, uint64_t where)
{
    u8x64 raised = (u8x64)u8x64_add_saturated((u32x16)((values & op->kept) + op->added), (u32x16)op->raised);
    u8x64 result = u8x64_subtract_saturated(raised, op->lowered);
    return u8x64_select_bits(where, values ^ ((values ^ result ^ op->flipped) & op->written), values);
}

WIDE_FUNCTION static void test_widely(TileBuffers *tile, const StencilFace *face, Coverage *coverage)
{
    const Operation on_fail = operation_of(face, face->on_fail);
    const bool writes = face->on_fail != STENCIL_KEEP;
    const u8x64 read = u8x64_splat(face->read_mask);
    /* The values that pass are one range, if it may wrap around. */
    const int reference = face->reference & face->read_mask;
    const bool less = face->compare & COMPARE_LESS, equal = face->compare & COMPARE_EQUAL;
    const int length = (less ? UINT8_MAX - reference : 0) + equal + (face->compare & COMPARE_GREATER ? reference : 0);
    if (length > UINT8_MAX)
        return;
    const u8x64 first = u8x64_splat((uint8_t)(less ? reference + !equal : equal && length == 1 ? reference : 0));
    const u8x64 limit = u8x64_splat((uint8_t)length);
    for (int s = 0; s < tile->samples; s++) {
        TwoRows *rows = (TwoRows *)&coverage->sample[s].row[coverage->first_row];
        u8x64 *values = (u8x64 *)(stencil_bytes(&tile->stencil[s]) + coverage->first_row * TS_TILE_SIZE);
        for (int i = 0, count = coverage->row_count / 2; i < count; i++) {
            uint64_t covered = rows[i], passed = u8x64_less_bits((values[i] & read) - first, limit);
            rows[i] = covered & passed;
            if (writes)
                values[i] = wide_updated(&on_fail, values[i], covered & ~passed);
        }
    }
}

WIDE_FUNCTION static void update_widely(TileBuffers *tile, const StencilFace *face, StencilOp op,
                                        const Coverage *coverage)
{
    const Operation operation = operation_of(face, op);
    for (int s = 0; s < tile->samples; s++) {
        for (int y = coverage->first_row, end = y + coverage->row_count; y < end; y += SPAN_ROWS) {
            const TwoRows *rows = (const TwoRows *)&sample_rows(coverage, s)[y];
            u8x64 *values = (u8x64 *)(stencil_bytes(&tile->stencil[s]) + y * TS_TILE_SIZE);
            SIMD_UNROLL
            for (int i = 0; i < SPAN_ROWS / 2; i++)
                values[i] = wide_updated(&operation, values[i], rows[i]);
        }
    }
}

#endif

void test_stencil(TileBuffers *tile, const StencilFace *face, Coverage *coverage)
{
#ifdef SIMD_WIDE
    if (tile->is_wide && face->compare != COMPARE_ALWAYS) {
        test_widely(tile, face, coverage);
        return;
    }
#endif
    const StencilFace own = *face;
    for (int s = 0; s < tile->samples && own.compare != COMPARE_ALWAYS; s++) {
        uint32_t *rows = coverage->sample[s].row;
        FOR_EACH_BIT (y, occupied_rows(coverage, rows)) {
            uint8_t *row = stencil_bytes(&tile->stencil[s]) + y * TS_TILE_SIZE;
            u8x32 values = (u8x32)u32x8_load(row);
            uint32_t failed = rows[y] & ~stencil_passes(&own, values);
            rows[y] ^= failed;
            if (own.on_fail != STENCIL_KEEP)
                u32x8_store(row, (u32x8)stencil_updated(&own, own.on_fail, values, failed));
        }
    }
}

void update_stencil(TileBuffers *tile, const StencilFace *face, StencilOp op, const Coverage *coverage)
{
#ifdef SIMD_WIDE
    if (tile->is_wide && op != STENCIL_KEEP) {
        update_widely(tile, face, op, coverage);
        return;
    }
#endif
    const StencilFace own = *face;
    for (int s = 0; s < tile->samples && op != STENCIL_KEEP; s++) {
        const uint32_t *rows = sample_rows(coverage, s);
        FOR_EACH_BIT (y, occupied_rows(coverage, rows)) {
            uint8_t *row = stencil_bytes(&tile->stencil[s]) + y * TS_TILE_SIZE;
            u32x8_store(row, (u32x8)stencil_updated(&own, op, (u8x32)u32x8_load(row), rows[y]));
        }
    }
}
