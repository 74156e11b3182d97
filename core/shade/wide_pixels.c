/* The twin of pixels.c for AVX-512 and one sample. Half a row of the tile is packed into a batch by one instruction,
 * and unpacked from it by another.
 *
 * To load and transpose each lane's coefficients costs several times the interpolation. A tile's owners are far fewer
 * than its pixels, so they are transposed once, into a table. One permutation picks a word among a *group* of 32. */
#include "core/shade/pixels.h"
#include "core/shade/steps.h"
#include "simd/wide_masks.h"

#ifdef SIMD_WIDE

enum {
    GROUP_OWNERS = 2 * WIDE_LANES,
    MAX_GROUPS = 2, /* with more, the permutations cost as much as transposing */
    MAX_WORDS = (sizeof(Primitive) + 8 * sizeof(Interpolant)) / sizeof(float),
    NEEDS_HEADS = POSITION_Z | POSITION_W | POSITION_FACING,
};

/* Each word of the records, for the owners from `first` on. */
typedef struct {
    alignas(CACHE_LINE) float word[MAX_WORDS][MAX_GROUPS * GROUP_OWNERS];
    uint32_t first;
    int count;
} Table;

/* False, with nothing done, if they do not fit. */
static bool fill_table(Table *table, const Pipeline *pipeline, const OwnerGroup *owners)
{
    const size_t start = pipeline->stage->reads_position & NEEDS_HEADS ? 0 : offsetof(Primitive, x) / sizeof(float);
    const size_t end = (sizeof(Primitive) + (size_t)pipeline->interpolant_count * sizeof(Interpolant)) / sizeof(float);
    table->first = (uint32_t)owners->first;
    table->count = owners->end - owners->first;
    if (table->count > MAX_GROUPS * GROUP_OWNERS || end > MAX_WORDS)
        return false;
    FOR_EACH_VECTOR (column, table->count) {
        const char *record[LANES];
        SIMD_UNROLL
        for (int i = 0; i < LANES; i++)
            record[i] = (const char *)owners->primitives[min_int(owners->first + column + i, owners->end - 1)];
        for (size_t word = start; word < end; word += 4) {
            f32x8 fields[4];
            f32x8_load_records(fields, record, word * sizeof(float));
            SIMD_UNROLL
            for (size_t i = 0; i < 4; i++)
                f32x8_store(&table->word[word + i][column], fields[i]);
        }
    }
    return true;
}

/* How the lanes of a vector find their owners' words. A loop takes `groups` as a constant. */
typedef struct {
    const Table *table;
    size_t groups;
    u32x16 column;
    LaneBits in_group[MAX_GROUPS];
} Picker;

/* Of four neighbouring words, those that have a bit in `wanted`. The others are left as rubbish. */
WIDE_INLINE void pick_fields(f32x16 fields[4], const Picker *picker, size_t offset, unsigned wanted)
{
    SIMD_UNROLL
    for (size_t i = 0; i < 4; i++) {
        const float *words = picker->table->word[offset / sizeof(float) + i];
        const size_t groups = picker->groups * (wanted >> i & 1);
        u32x16 picked = picker->column;
        SIMD_UNROLL
        for (size_t g = 0; g < groups; g++, words += GROUP_OWNERS)
            picked = u32x16_permute_two_where(picker->in_group[g], (u32x16)f32x16_load(words),
                                              (u32x16)f32x16_load(words + WIDE_LANES), picked);
        fields[i] = (f32x16)picked;
    }
}

/* As in planes.h. */
WIDE_INLINE f32x16 wide_varying_at(f32x16 base, f32x16 dx, f32x16 dy, f32x16 across, f32x16 up)
{
    return f32x16_multiply_add(dy, up, f32x16_multiply_add(dx, across, base));
}

WIDE_INLINE void interpolate(Row *rows, size_t lane, int components, const Picker *picker, size_t offset, f32x16 across,
                             f32x16 up)
{
    f32x16 base[4], dx[4], dy[4];
    pick_fields(base, picker, offset + offsetof(Interpolant, base), low_bits(components));
    pick_fields(dx, picker, offset + offsetof(Interpolant, dx), low_bits(components));
    pick_fields(dy, picker, offset + offsetof(Interpolant, dy), low_bits(components));
    SIMD_UNROLL
    for (int c = 0; c < components; c++)
        f32x16_store(&rows[c].lane[lane], wide_varying_at(base[c], dx[c], dy[c], across, up));
}

WIDE_INLINE void give_varyings(Shading *shading, size_t lane, const Picker *picker, const f32x16 anchor[4], f32x16 x,
                               f32x16 y)
{
    const Pipeline *pipeline = shading->pipeline;
    f32x16 q = wide_varying_at(f32x16_splat(1), anchor[2], anchor[3], x, y);
    f32x16 w = 1.0f / f32x16_max(q, f32x16_splat(LEAST_RELATIVE_Q));
    for (size_t i = 0, count = (size_t)pipeline->interpolant_count; i < count; i++) {
        Row *rows = shading->batch.varying[pipeline->slot[i]];
        size_t offset = sizeof(Primitive) + i * sizeof(Interpolant);
        unsigned location = pipeline->location[i], components = pipeline->components[i];
        f32x16 across = location ? x : x * w, up = location ? y : y * w, bits[4];
        if (location == AT_PROVOKING_VERTEX) {
            pick_fields(bits, picker, offset + offsetof(Interpolant, base), 15);
            SIMD_UNROLL
            for (int c = 0; c < 4; c++)
                f32x16_store(&rows[c].lane[lane], bits[c]);
        } else if (components < 1 << 2) {
            interpolate(rows, lane, 2, picker, offset, across, up);
        } else if (components < 1 << 3) {
            interpolate(rows, lane, 3, picker, offset, across, up);
        } else {
            interpolate(rows, lane, 4, picker, offset, across, up);
        }
    }
}

WIDE_INLINE f32x8 half_of(f32x16 v, size_t half)
{
    return f32x8_load((const float *)&v + half * LANES);
}

WIDE_INLINE void give_positions(Shading *shading, size_t lane, const Picker *picker, const f32x16 anchor[4], f32x16 x,
                                f32x16 y)
{
    f32x16 bounds[4], range[4], depth[4];
    pick_fields(bounds, picker, offsetof(Primitive, x0), 1 << 2);
    pick_fields(range, picker, offsetof(Primitive, z_low), 3);
    pick_fields(depth, picker, offsetof(Primitive, z), 15);
    SIMD_UNROLL
    for (size_t half = 0; half < 2; half++) {
        Heads heads;
        SIMD_UNROLL
        for (int i = 0; i < 4; i++) {
            heads.bounds[i] = half_of(bounds[i], half);
            heads.range[i] = half_of(range[i], half);
            heads.anchor[i] = half_of(anchor[i], half);
            heads.depth[i] = half_of(depth[i], half);
        }
        give_position(shading, lane + half * LANES, &heads, half_of(x, half), half_of(y, half));
    }
}

WIDE_INLINE void give_vectors(Shading *shading, const Table *table, size_t groups, const uint32_t *owned)
{
    const unsigned reads_position = shading->pipeline->stage->reads_position;
    const f32x16 left = f32x16_splat((float)shading->buffers->x), bottom = f32x16_splat((float)shading->buffers->y);
    for (size_t lane = 0, count = (size_t)shading->batch.count; lane < count; lane += WIDE_LANES) {
        u32x16 entries =
            u32x16_join(u32x8_load(&owned[lane]), u32x8_load(&owned[lane + (lane + LANES < count ? LANES : 0)]));
        Picker picker = {table, groups, (entries >> OWNED_NUMBER_SHIFT) - table->first, {0}};
        picker.in_group[0] = groups > 1 ? u32x16_less_bits(picker.column, u32x16_splat(GROUP_OWNERS)) : UINT16_MAX;
        picker.in_group[1] = (LaneBits)~picker.in_group[0];
        f32x16 x = __builtin_convertvector((i32x16)(entries % TS_TILE_SIZE), f32x16) + left;
        f32x16 y = __builtin_convertvector((i32x16)(entries % TILE_PIXELS / TS_TILE_SIZE), f32x16) + bottom;
        f32x16 anchor[4];
        pick_fields(anchor, &picker, offsetof(Primitive, x), 15);
        if (reads_position & NEEDS_HEADS) {
            give_positions(shading, lane, &picker, anchor, x - anchor[0], y - anchor[1]);
        } else if (reads_position) {
            f32x16_store(&shading->batch.position[0].lane[lane], x + 0.5f);
            f32x16_store(&shading->batch.position[1].lane[lane], y + 0.5f);
        }
        give_varyings(shading, lane, &picker, anchor, x - anchor[0], y - anchor[1]);
    }
}

/* Half rows whose owned pixels share a batch. */
typedef struct {
    size_t first, end;
    LaneBits owned[TILE_PIXELS / WIDE_LANES];
    uint32_t list[TS_BATCH + WIDE_LANES]; /* as shade_pixels() takes it */
} Packing;

/* Goes on from the last batch, until the next half row might not fit. Returns the length of the list. */
WIDE_INLINE size_t pack_pixels(Packing *packing, const OwnerGroup *owners)
{
    const u32x16 lanes = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    const u32x16 first = u32x16_splat((uint32_t)owners->first), range = u32x16_splat((uint32_t)owners->end) - first;
    size_t count = 0, half = packing->first = packing->end;
    for (const size_t end = 2 * (size_t)owners->top; half < end && count <= TS_BATCH - WIDE_LANES; half++) {
        u32x16 numbers = (u32x16)f32x16_load(&owners->plane->at[half * WIDE_LANES]);
        LaneBits owned = packing->owned[half] = u32x16_less_bits(numbers - first, range);
        u32x16 entries = numbers << OWNED_NUMBER_SHIFT | (lanes + (uint32_t)half * WIDE_LANES);
        u32x16_store(&packing->list[count], u32x16_compress(owned, entries));
        count += (size_t)__builtin_popcount(owned);
    }
    packing->end = half;
    return count;
}

WIDE_INLINE void unpack_words(Plane *plane, const uint32_t *words, const Packing *packing)
{
    for (size_t half = packing->first, end = packing->end; half < end; half++) {
        LaneBits owned = packing->owned[half];
        u32x16_store_lanes(&plane->at[half * WIDE_LANES], owned, u32x16_expand(owned, (u32x16)f32x16_load(words)));
        words += __builtin_popcount(owned);
    }
}

WIDE_FUNCTION void shade_pixels_widely(Shading *shading, const OwnerGroup *owners)
{
    TileBuffers *buffers = shading->buffers;
    Table table;
    const bool has_table = fill_table(&table, shading->pipeline, owners);
    Packing packing;
    packing.end = 2 * (size_t)owners->bottom;
    for (size_t count; (count = pack_pixels(&packing, owners)) > 0;) {
        if (shading->counts)
            shading->counts->of[COUNT_SHADED] += count;
        /* Idle lanes repeat the last pixel. */
        u32x8_store(&packing.list[count], u32x8_splat(packing.list[count - 1]));
        shading->batch.count = (int)round_up(count, LANES);
        prefetch_target_rows(buffers, 4);
        if (!has_table)
            give_listed_pixels(shading, owners->primitives, packing.list);
        else if (table.count > GROUP_OWNERS)
            give_vectors(shading, &table, 2, packing.list);
        else
            give_vectors(shading, &table, 1, packing.list);
        run_stage(shading, true);
        FOR_EACH_BIT (buffer, shading->pipeline->writes & COLOR_BUFFERS) {
            Planes words = encode_batch(shading, buffer);
            for (size_t w = 0; w < buffers->planes[buffer]; w++)
                unpack_words(&buffers->color[buffer][0][w], plane_at(words, w), &packing);
        }
    }
}

#endif
