/* What the passes that locate footprints share: finding each lane's level in the sampler's tables. For kernel files. */
#pragma once

#include "core/texture/passes.h"
#include "simd/vector.h"

/* Which levels a pass over the batch reads. */
typedef struct {
    int least;
    bool is_wide; /* some lane is eight or more levels past the least, beyond the reach of a shuffle */
    bool is_by_quad;
    const IntRow *position; /* among the levels, if lanes differ in theirs */
    i32x8 least_position;
} LevelTables;

SIMD_INLINE bool levels_are_wide(const LevelChoice *choice)
{
    return choice->greatest - choice->least >= LANES;
}

SIMD_INLINE LevelTables tables_of(const LevelChoice *choice, int step)
{
    return (LevelTables){choice->least + step, levels_are_wide(choice), choice->is_by_quad, &choice->position,
                         i32x8_splat(choice->least * POSITION_ONE)};
}

/* Each lane's level, counted from the least. */
SIMD_INLINE i32x8 level_index(const LevelTables *tables, size_t lane)
{
    return (i32x8_load(&tables->position->lane[lane]) - tables->least_position) >> POSITION_BITS;
}

/* Loads take a quad's level from its first lane. The lanes that are not in this mask must be staged. */
SIMD_INLINE i32x8 has_level_of_quad(i32x8 index)
{
    return i32x8_equal(index, (i32x8)QUAD_LANE(index, 0));
}

/* From one of the sampler's tables by level. `index` counts only if `varies`. */
SIMD_INLINE i32x8 pick(const LevelTables *tables, const int32_t *table, bool varies, i32x8 index)
{
    if (!varies)
        return i32x8_splat(table[tables->least]);
    if (tables->is_wide)
        return i32x8_gather(&table[tables->least], index);
    f32x8 entries = f32x8_load(&table[tables->least]);
    return (i32x8)f32x8_permute(&entries, index);
}

SIMD_INLINE void start_footprints(Footprints *footprints, const Sampler *sampler, const LevelChoice *choice, int step)
{
    int first = step + (choice->varies ? 0 : choice->least);
    footprints->first_level = first;
    footprints->origin = &sampler->levels.origin[first];
    footprints->row_stride = &sampler->levels.row_stride[first];
    footprints->levels = choice->varies ? &choice->position : NULL;
    footprints->staged = footprints->outside = (LaneSet){0};
}

/* Has a bit set, if the vector's footprints do not fit a window. */
SIMD_INLINE i32x8 past_window(i32x8 offset)
{
    return (offset - i32x8_splat(offset[0])) & -LANES;
}
