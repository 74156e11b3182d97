/* From a fetch's integers to footprints of one texel. */
#include "core/texture/levels.h"

/* Negative unless 0 <= value < count. */
SIMD_INLINE i32x8 out_of_range(i32x8 value, i32x8 count)
{
    return value | (i32x8)((u32x8)count - 1 - (u32x8)value);
}

static void choose_fetched_levels(const Sampler *sampler, const Lookup *lookup, LevelChoice *choice)
{
    choice->least = choice->greatest = 0;
    choice->varies = choice->is_by_quad = false;
    if (!lookup->level || sampler->level_count == 1)
        return;
    i32x8 last = i32x8_splat(sampler->level_count - 1), least = last, greatest = i32x8_splat(0);
    FOR_EACH_VECTOR (lane, lookup->count) {
        i32x8 level = i32x8_clamp(i32x8_load(&lookup->level->lane[lane]), i32x8_splat(0), last);
        i32x8_store(&choice->position.lane[lane], level << POSITION_BITS);
        least = i32x8_min(least, level);
        greatest = i32x8_max(greatest, level);
    }
    choice->least = i32x8_least(least);
    choice->greatest = i32x8_greatest(greatest);
    choice->varies = choice->least != choice->greatest;
}

SIMD_INLINE void locate_fetched(const Sampler *sampler, const Lookup *lookup, const LevelChoice *choice, bool varies,
                                Footprints *restrict footprints)
{
    const SamplerLevels *levels = &sampler->levels;
    TextureShape shape = sampler->key.shape;
    int axes = sampler->axes;
    LevelTables tables = tables_of(choice, 0);
    const Row *coord[3] = {lookup->coord[0], axes > 1 ? lookup->coord[1] : NULL,
                           shape_is_array(shape) || shape == SHAPE_3D ? lookup->coord[shape_coordinates(shape) - 1]
                                                                      : NULL};
    i32x8 zero = i32x8_splat(0), index = zero;
    i32x8 past_windows = zero;
    FOR_EACH_VECTOR (lane, lookup->count) {
        i32x8 is_staged = zero, is_outside = zero;
        u32x8 offset = (u32x8)zero;
        if (varies) {
            index = level_index(&tables, (size_t)lane);
            is_staged = ~has_level_of_quad(index);
        }
        if (lookup->level)
            is_outside = out_of_range(i32x8_load(&lookup->level->lane[lane]), i32x8_splat(sampler->level_count));
        if (lookup->sample) {
            i32x8 sample = i32x8_load(&lookup->sample->lane[lane]);
            is_outside |= out_of_range(sample, i32x8_splat(sampler->samples));
            offset = (u32x8)sample * u32x8_splat((uint32_t)sampler->sample_stride);
        }
        SIMD_UNROLL
        for (int a = 0; a < 3; a++) {
            u32x8 texel = (u32x8)zero;
            if (coord[a]) {
                texel = u32x8_load(&coord[a]->lane[lane]) + (u32x8)i32x8_splat(a < axes ? lookup->offset[a] : 0);
                is_outside |= out_of_range((i32x8)texel, pick(&tables, levels->size[a], varies, index));
                const int32_t *stride = a == 1 ? levels->row_stride : levels->layer_stride;
                offset += a ? texel * (u32x8)pick(&tables, stride, varies, index) : texel;
            }
            if (varies)
                u32x8_store(&footprints->position[a].lane[lane], texel << POSITION_BITS);
        }
        i32x8 safe_offset = i32x8_select(is_staged | is_outside, zero, (i32x8)offset);
        i32x8_store(&footprints->offset.lane[lane], safe_offset);
        past_windows |= past_window(safe_offset);
        footprints->outside.of_vector[lane / LANES] = (uint8_t)i32x8_sign_bits(is_outside);
        if (varies)
            footprints->staged.of_vector[lane / LANES] = (uint8_t)i32x8_sign_bits(is_staged & ~is_outside);
    }
    /* A buffer has no room after it for a window. */
    footprints->is_in_windows = !varies && shape != SHAPE_BUFFER && !i32x8_any(past_windows) && !sampler->general_only;
}

void locate_fetches(const Sampler *sampler, const Lookup *lookup, LevelChoice *choice, Footprints *footprints)
{
    choose_fetched_levels(sampler, lookup, choice);
    start_footprints(footprints, sampler, choice, 0);
    footprints->reference = NULL;
    footprints->blends[0] = footprints->blends[1] = footprints->blends[2] = false;
    if (choice->varies)
        locate_fetched(sampler, lookup, choice, true, footprints);
    else
        locate_fetched(sampler, lookup, choice, false, footprints);
}
