/* Correcting the corners of a wide lookup that wrap, or meet the border colour or a cube's edge. */
#include "core/texture/cube.h"
#include "core/texture/wide.h"

#ifdef SIMD_WIDE

/* Where a pair's corners really are. */
typedef struct {
    alignas(64) uint32_t offset[8][WIDE_LANES];
    uint16_t is_made_up[8]; /* the border colour, or the missing texel at a corner of a cube */
} Wrapped;

typedef struct {
    u32x16 size[3], stride[3];
    u32x16 first[3]; /* from -1 to the size; the third may be a layer */
} Indices;

WIDE_INLINE Indices find_indices(const Sampler *sampler, const SamplePoints *points, const WideFootprints *footprints,
                                 size_t lane, u32x16 level)
{
    const SamplerLevels *levels = &sampler->levels;
    Indices indices = {.stride = {[1] = u32x16_permute(u32x16_load(levels->row_stride), level),
                                  [2] = u32x16_permute(u32x16_load(levels->layer_stride), level)},
                       .first[2] = points->layer ? load_pair(points->layer, callers_lane(lane, footprints->last_lane))
                                                 : u32x16_splat(0)};
    SIMD_UNROLL
    for (int a = 0; a < 3; a++) {
        indices.size[a] = u32x16_permute(u32x16_load(levels->size[a]), level);
        if (a < sampler->axes)
            indices.first[a] = (u32x16)((i32x16)u32x16_load(&footprints->position[a].lane[lane]) >> POSITION_BITS);
    }
    return indices;
}

/* As wrap_index() in staging.c. */
WIDE_INLINE void wrap_in_image(const Sampler *sampler, const Indices *indices, Wrapped *wrapped)
{
    u32x16 along[3][2];
    uint16_t is_border[3][2];
    SIMD_UNROLL
    for (int a = 0; a < 3; a++) {
        Wrap wrap = sampler->key.wrap[a];
        SIMD_UNROLL
        for (uint32_t i = 0; i < 2; i++) {
            u32x16 index = indices->first[a] + i, last = indices->size[a] - 1;
            uint16_t is_past = u32x16_less_bits(last, index);
            is_border[a][i] = wrap == WRAP_CLAMP || wrap == WRAP_CLAMP_TO_BORDER ? is_past : 0;
            index = wrap == WRAP_REPEAT && i ? u32x16_select_bits(is_past, u32x16_splat(0), index)
                                             : u32x16_min(index, last);
            along[a][i] = a ? index * indices->stride[a] : index;
        }
    }
    SIMD_UNROLL
    for (int c = 0; c < 8; c++) {
        u32x16_store(wrapped->offset[c], along[0][c & 1] + along[1][c >> 1 & 1] + along[2][c >> 2]);
        wrapped->is_made_up[c] = is_border[0][c & 1] | is_border[1][c >> 1 & 1] | is_border[2][c >> 2];
    }
}

/* As texel_across_edge() in staging.c. */
WIDE_INLINE void wrap_on_cube(const Sampler *sampler, const Indices *indices, Wrapped *wrapped)
{
    const u32x16 zero = u32x16_splat(0), last = indices->size[0] - 1, layer = indices->first[2];
    const u32x16 low_table = u32x16_load_widened(cube_edges, 1), high_table = u32x16_load_widened(cube_edges[4], 1);
    const u32x16 face = sampler->key.shape == SHAPE_CUBE ? layer : layer % CUBE_FACES;
    for (uint32_t c = 0; c < 4; c++) {
        u32x16 x = indices->first[0] + (c & 1), y = indices->first[1] + (c >> 1);
        uint16_t past_x = u32x16_less_bits(last, x), past_y = u32x16_less_bits(last, y), is_past = past_x | past_y;
        u32x16 edge = u32x16_select_bits(past_x, x >> 31, (y >> 31) + 2);
        u32x16 across = u32x16_permute_two(low_table, high_table, 4 * face + edge);
        u32x16 along = u32x16_min(u32x16_select_bits(past_x, y, x), last);
        uint16_t runs_along_x = u32x16_test_bits(across, EDGE_ALONG_X);
        u32x16 next_x = u32x16_select_bits(runs_along_x, along, zero),
               next_y = u32x16_select_bits(runs_along_x, zero, along);
        x = u32x16_select_bits(is_past,
                               u32x16_select_bits(u32x16_test_bits(across, EDGE_FLIPS_X), last - next_x, next_x), x);
        y = u32x16_select_bits(is_past,
                               u32x16_select_bits(u32x16_test_bits(across, EDGE_FLIPS_Y), last - next_y, next_y), y);
        u32x16 next_layer = u32x16_select_bits(is_past, layer - face + (across & EDGE_FACE), layer);
        u32x16_store(wrapped->offset[c], x + y * indices->stride[1] + next_layer * indices->stride[2]);
        wrapped->is_made_up[c] = past_x & past_y;
    }
}

SIMD_INLINE void put_texel(CornerWords *words, size_t corner, size_t lane, const void *texel, size_t count)
{
    SIMD_UNROLL
    for (size_t w = 0; w < count; w++)
        memcpy(&words->row[corner * count + w].lane[lane], (const uint32_t *)texel + w, sizeof(uint32_t));
}

SIMD_INLINE void copy_corners(const Sampler *sampler, const Wrapped *wrapped, const uint32_t *level, size_t lane,
                              unsigned lanes, size_t corners, size_t count, CornerWords *restrict words)
{
    size_t bytes = count > 1 ? count * sizeof(uint32_t) : sampler->texel_bytes;
    FOR_EACH_BIT (i, lanes) {
        const uint8_t *origin = sampler->levels.origin[level[i]];
        SIMD_UNROLL
        for (size_t c = 0; c < corners; c++)
            put_texel(words, c, lane + i, origin + wrapped->offset[c][i] * bytes, count);
    }
}

WIDE_INLINE void put_border(const Sampler *sampler, const Wrapped *wrapped, size_t lane, WideFootprints *footprints,
                            CornerWords *words)
{
    size_t count = words_in_texel(sampler);
    for (size_t c = 0; c < (size_t)footprints->corners; c++) {
        for (size_t w = 0; w < count; w++) {
            int32_t *row = &words->row[c * count + w].lane[lane];
            u32x16_store(row, u32x16_select_bits(wrapped->is_made_up[c], u32x16_splat(sampler->border_texel[w]),
                                                 u32x16_load(row)));
        }
    }
}

/* The lanes in which every corner that has a weight is the border colour. They lose their weights, because mixing an
 * infinite colour with itself would spoil it. */
WIDE_INLINE uint16_t settle_outside(const Sampler *sampler, const Indices *indices, size_t lane,
                                    WideFootprints *footprints)
{
    uint16_t outside = 0;
    SIMD_UNROLL
    for (int a = 0; a < 3; a++) {
        if (sampler->key.wrap[a] == WRAP_CLAMP_TO_BORDER)
            outside |= u32x16_less_bits((indices->size[a] << POSITION_BITS) + FRACTION_MASK - 1,
                                        u32x16_load(&footprints->position[a].lane[lane]) + FRACTION_MASK);
    }
    for (int a = 0; a < sampler->axes && outside; a++) {
        int32_t *row = &footprints->position[a].lane[lane];
        u32x16_store(row, u32x16_select_bits(outside, u32x16_splat(0), u32x16_load(row)));
    }
    return outside;
}

WIDE_FUNCTION void wrap_corners_widely(const Sampler *sampler, const SamplePoints *points, WideFootprints *footprints,
                                       CornerWords *words)
{
    const size_t count = words_in_texel(sampler);
    const bool is_seamless = sampler->key.is_seamless;
    CubeCorner last_corner = {.surface.level = -1};
    FOR_EACH_VECTOR_IN (lane, footprints->wrapping) {
        alignas(64) uint32_t level[WIDE_LANES];
        u32x16_store(level, footprints->varies ? u32x16_load(&footprints->level.lane[lane])
                                               : u32x16_splat((uint32_t)footprints->only_level));
        Indices indices = find_indices(sampler, points, footprints, lane, u32x16_load(level));
        unsigned lanes = footprints->wraps[lane / WIDE_LANES];
        Wrapped wrapped;
        if (is_seamless) {
            wrap_on_cube(sampler, &indices, &wrapped);
        } else {
            wrap_in_image(sampler, &indices, &wrapped);
            lanes &= ~(unsigned)settle_outside(sampler, &indices, lane, footprints);
        }

        if (count == 4)
            copy_corners(sampler, &wrapped, level, lane, lanes, 4, 4, words);
        else if (count == 2)
            copy_corners(sampler, &wrapped, level, lane, lanes, 4, 2, words);
        else if (footprints->corners <= 4)
            copy_corners(sampler, &wrapped, level, lane, lanes, 4, 1, words);
        else
            copy_corners(sampler, &wrapped, level, lane, lanes, 8, 1, words);

        if (!is_seamless && !sampler->stays_inside)
            put_border(sampler, &wrapped, lane, footprints, words);
        for (size_t c = 0; c < 4 && is_seamless; c++) {
            FOR_EACH_BIT (i, wrapped.is_made_up[c]) {
                const uint8_t *texel = texel_at_corner((Surface){sampler, (int)level[i], (int)indices.first[2][i]},
                                                       (int)(indices.first[0][i] + (c & 1)),
                                                       (int)(indices.first[1][i] + (c >> 1)), &last_corner);
                put_texel(words, c, lane + i, texel, count);
            }
        }
    }
}

#endif
