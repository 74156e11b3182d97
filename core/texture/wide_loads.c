/* Loading the corners of a wide lookup, as if none wrapped. Bits past a texel's end are left in its word. */
#include "core/texture/texels.h"
#include "core/texture/wide.h"

#ifdef SIMD_WIDE

/* What a loop over footprints reads, in a form that the compiler can keep in registers. */
typedef struct {
    const uint8_t *row[4]; /* where offsets count from: two rows in the nearer slice, and two in the farther */
    /* Offsets in the farther slice stop here. Those beyond are from the last slice, and give the next no weight. */
    uint32_t last_offset;
} Rows;

/* What an instance of load_level() takes as constant. */
typedef struct {
    size_t bytes, words, rows;
} Layout;

WIDE_INLINE void store_words(CornerWords *words, size_t row, size_t lane, u32x16 v)
{
    store_pair(&words->row[row], lane, v);
}

/* A *window* is a vector of texels from one row: sixteen of a word or less, or as many as fit. */
WIDE_INLINE u32x16 load_wide_window(Layout layout, const Rows *rows, size_t row, ptrdiff_t first, ptrdiff_t column)
{
    first = row < 2 || first < rows->last_offset ? first : rows->last_offset;
    return u32x16_load_widened(rows->row[row] + (first + column) * (ptrdiff_t)layout.bytes, layout.bytes);
}

/* How pairs are to be loaded. Footprints that lie close together are picked from two windows. One starts at the first
 * lane's and the other ends at the last lane's, or the other way round if they descend. */
typedef struct {
    PairSet in_windows;
    uint16_t reach; /* how far into a window a footprint may start */
    uint16_t lead;  /* how far into the first the first lane's does */
} Spreads;

/* Sets `footprints->in_columns` too. Leaves each lane's place in its windows, in texels, in the second row of `words`.
 */
WIDE_INLINE Spreads sort_pairs(const Sampler *sampler, WideFootprints *restrict footprints, uintptr_t ahead,
                               CornerWords *restrict words)
{
    /* Small texels cost more to load than to shuffle, so their windows hold the second columns too. */
    const size_t bytes = sampler->texel_bytes;
    const uint32_t length = bytes > 4 ? (bytes == 8 ? 8 : 4) : WIDE_LANES, reach = length - (bytes < 4 ? 2 : 1);
    Spreads spreads = {.reach = reach, .lead = footprints->descends ? reach : 0};
    const bool may_share =
        bytes <= 4 && footprints->corners > 2 && sampler->key.kind >= TEXELS_WHOLE && !footprints->wrapping;
    PairSet in_columns = 0;
    FOR_EACH_VECTOR_IN (lane, footprints->pairs) {
        const uint32_t *offset = (const uint32_t *)&footprints->offset.lane[lane];
        const uint32_t *y = (const uint32_t *)&footprints->position[1].lane[lane];
        __builtin_prefetch((const void *)(ahead + offset[0] * bytes));
        __builtin_prefetch((const void *)(ahead + offset[LANES] * bytes));
        u32x16 moved = u32x16_load(offset) + spreads.lead, in_first = moved - u32x16_load_splat(offset);
        if (may_share && all_sixteen(u32x16_equal_among(u32x16_less_bits(in_first, u32x16_splat(WIDE_LANES - 1)),
                                                        u32x16_load(y), u32x16_load_splat(y)))) {
            in_columns |= 1u << lane / LANES;
            store_words(words, 1, lane, in_first);
            continue;
        }
        u32x16 in_second = u32x16_load(offset) + (reach - spreads.lead) - u32x16_load_splat(&offset[WIDE_LANES - 1]);
        uint16_t is_past_first = u32x16_less_bits(u32x16_splat(reach), in_first);
        store_words(words, 1, lane, u32x16_select_bits(is_past_first, in_second + length, in_first));
        spreads.in_windows |= (PairSet) !(is_past_first & u32x16_less_bits(u32x16_splat(reach), in_second))
                              << lane / LANES;
    }
    footprints->in_columns = in_columns;
    return spreads;
}

WIDE_INLINE void load_columns(Layout layout, const WideFootprints *footprints, const Rows *rows, uint32_t lead,
                              CornerWords *restrict words)
{
    FOR_EACH_VECTOR_IN (lane, footprints->in_columns) {
        ptrdiff_t first = (ptrdiff_t)(uint32_t)footprints->offset.lane[lane] - lead;
        SIMD_UNROLL
        for (size_t row = 0; row < layout.rows; row++)
            store_words(words, 2 * row, lane, load_wide_window(layout, rows, row, first, 0));
    }
}

WIDE_INLINE void load_from_windows(Layout layout, const WideFootprints *footprints, const Rows *rows, Spreads spreads,
                                   CornerWords *restrict words)
{
    const bool has_columns = layout.rows > 1 || footprints->corners > 1;
    FOR_EACH_VECTOR_IN (lane, spreads.in_windows) {
        const uint32_t *offset = (const uint32_t *)&footprints->offset.lane[lane];
        ptrdiff_t first = (ptrdiff_t)offset[0] - spreads.lead;
        ptrdiff_t second = (ptrdiff_t)offset[WIDE_LANES - 1] - (spreads.reach - spreads.lead);
        u32x16 place = load_pair(&words->row[1], lane) * (uint32_t)layout.words;
        SIMD_UNROLL
        for (size_t corner = 0; corner < 2 * layout.rows; corner++) {
            if (corner == 1 && !has_columns)
                break;
            uint32_t column = corner & 1, loaded = layout.bytes < 4 ? 0 : column;
            u32x16 low = load_wide_window(layout, rows, corner / 2, first, loaded);
            u32x16 high = load_wide_window(layout, rows, corner / 2, second, loaded);
            SIMD_UNROLL
            for (uint32_t w = 0; w < layout.words; w++)
                store_words(words, corner * layout.words + w, lane,
                            u32x16_permute_two(low, high, place + (w + column - loaded)));
        }
    }
}

WIDE_INLINE u32x16 every_other(const u32x16 both[2], uint32_t first)
{
    return u32x16_permute_two(both[0], both[1], 2 * u32x16_lane_numbers() + first);
}

/* Each lane's texels in a row are loaded in pieces of 8 or 16 bytes. A load that merges into a vector is quicker than a
 * gather. `offset` is by slice. `rows` is NULL if levels vary. */
WIDE_INLINE void load_scattered(Layout layout, const WideFootprints *footprints, const Rows *rows,
                                const uint32_t *const offset[2], size_t lane, CornerWords *restrict words)
{
    const size_t in_piece = layout.words == 1 ? 2 : 4;
    for (size_t first = 0; first < 2 * layout.words; first += in_piece) {
        u32x16 word[4][4] = {0};
        _Pragma("GCC unroll 16") for (size_t i = 0; i < WIDE_LANES; i++)
        {
            size_t vector = in_piece == 2 ? i / LANES : i % 4, piece = in_piece == 2 ? i % LANES : i / 4;
            SIMD_UNROLL
            for (size_t row = 0; row < layout.rows; row++) {
                const uint8_t *at =
                    rows ? rows->row[row] + offset[row / 2][i] * layout.bytes : footprints->address[row][lane + i];
                word[row][vector] = u32x16_load_piece(word[row][vector], at + first * sizeof(uint32_t), piece,
                                                      in_piece * sizeof(uint32_t));
            }
        }
        SIMD_UNROLL
        for (size_t row = 0; row < layout.rows; row++) {
            if (in_piece == 4)
                u32x16_transpose(word[row]);
            SIMD_UNROLL
            for (uint32_t w = 0; w < in_piece; w++)
                store_words(words, 2 * row * layout.words + first + w, lane,
                            in_piece == 4       ? word[row][w]
                            : layout.bytes == 4 ? every_other(word[row], w)
                                                : every_other(word[row], 0) >> 8 * layout.bytes * w);
        }
    }
}

WIDE_INLINE void load_level(Layout layout, const Sampler *sampler, const WideFootprints *footprints, Spreads spreads,
                            CornerWords *restrict words)
{
    const SamplerLevels *levels = &sampler->levels;
    const int level = footprints->only_level;
    const uint32_t slice = (uint32_t)levels->layer_stride[level], last_slice = (uint32_t)levels->size[2][level] - 1;
    const size_t up = (size_t)levels->row_stride[level] * layout.bytes, back = last_slice ? slice * layout.bytes : 0;
    const uint8_t *origin = levels->origin[level];
    const Rows rows = {{origin, origin + up, origin + back, origin + back + up}, last_slice * slice - 1};
    if (layout.words == 1 && layout.rows > 1)
        load_columns(layout, footprints, &rows, spreads.lead, words);
    load_from_windows(layout, footprints, &rows, spreads, words);
    FOR_EACH_VECTOR_IN (lane, footprints->pairs & ~footprints->in_columns & ~spreads.in_windows) {
        const uint32_t *offset = (const uint32_t *)&footprints->offset.lane[lane];
        uint32_t farther[WIDE_LANES];
        if (layout.rows == 4) {
            u32x16_store(farther, u32x16_min(u32x16_load(offset), u32x16_splat(rows.last_offset)));
            __asm__("" : "+m"(farther)); /* reading them from memory is quicker than extracting each lane */
        }
        load_scattered(layout, footprints, &rows, (const uint32_t *[]){offset, farther}, lane, words);
    }
}

WIDE_INLINE void load_as(size_t bytes, const Sampler *sampler, const WideFootprints *footprints, Spreads spreads,
                         CornerWords *restrict words)
{
    const size_t count = (bytes + 3) / 4;
    if (footprints->varies) {
        FOR_EACH_VECTOR_IN (lane, footprints->pairs)
            load_scattered((Layout){bytes, count, 2}, footprints, NULL, NULL, lane, words);
    } else if (footprints->corners <= 2) {
        load_level((Layout){bytes, count, 1}, sampler, footprints, spreads, words);
    } else if (footprints->corners == 4 || bytes > 4) {
        load_level((Layout){bytes, count, 2}, sampler, footprints, spreads, words);
    } else {
        load_level((Layout){bytes, count, 4}, sampler, footprints, spreads, words);
    }
}

/* See progress_of(). */
SIMD_INLINE uintptr_t guess_next_batch(const Sampler *sampler, const WideFootprints *footprints)
{
    const PairSet both = 1 | 1 << BATCH_VECTORS / 2;
    ptrdiff_t texels = footprints->corners > 2 ? sampler->levels.row_stride[footprints->only_level] : 0;
    if ((footprints->pairs & both) == both)
        texels += progress_of(&footprints->offset);
    return (uintptr_t)sampler->levels.origin[footprints->only_level] + (uintptr_t)texels * sampler->texel_bytes;
}

#define INSTANCE(bytes)                                                                                         \
    WIDE_FUNCTION static void load_corners_of_##bytes(const Sampler *sampler, const WideFootprints *footprints, \
                                                      Spreads spreads, CornerWords *words)                      \
    {                                                                                                           \
        load_as(bytes, sampler, footprints, spreads, words);                                                    \
    }

INSTANCE(1)
INSTANCE(2)
INSTANCE(4)
INSTANCE(8)
INSTANCE(16)

WIDE_FUNCTION void load_corners_widely(const Sampler *sampler, WideFootprints *footprints, CornerWords *words)
{
    static void (*const by_size[])(const Sampler *, const WideFootprints *, Spreads, CornerWords *) = {
        load_corners_of_1, load_corners_of_2, load_corners_of_4, load_corners_of_8, load_corners_of_16};
    Spreads spreads = {0};
    footprints->in_columns = 0;
    if (!footprints->varies)
        spreads = sort_pairs(sampler, footprints, guess_next_batch(sampler, footprints), words);
    by_size[__builtin_ctz(sampler->texel_bytes)](sampler, footprints, spreads, words);
}

#endif
