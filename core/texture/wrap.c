/* Footprints that are apart: where each corner is once it has wrapped, or what stands in for it. */
#include "core/image/lanes.h"
#include "core/texture/passes.h"

SIMD_INLINE i32xn from_table(const int32_t *table, const Footprints *footprints, const Footprint *footprint)
{
    return footprints->varies ? i32xn_look_up(table, footprint->level) : i32xn_splat(table[footprints->level]);
}

/* Takes an index from -1 to the size if it repeats, and from 0 to twice the size if it is mirrored. */
SIMD_INLINE i32xn wrap_index(Wrap wrap, int border, i32xn index, i32xn size)
{
    i32xn last = size - 1;
    if (wrap == WRAP_REPEAT)
        return (i32xn)u32xn_min(u32xn_min((u32xn)index, (u32xn)(index - size)), (u32xn)last);
    if (wrap == WRAP_MIRROR)
        index = i32xn_min(index, size + last - index);
    else if (wrap == WRAP_MIRROR_ONCE)
        index ^= index >> 31;
    i32xn reach = i32xn_splat(wrap == WRAP_CLAMP || wrap == WRAP_CLAMP_TO_BORDER ? border : 0);
    return i32xn_clamp(index, -reach, last + reach);
}

/* Where every corner that has a weight is the border colour, the others lose theirs: mixing an infinite colour with
 * itself would spoil it. */
SIMD_INLINE void settle_outside(const Sampler *sampler, const Footprints *footprints, Footprint *footprint)
{
    i32xn is_outside = i32xn_splat(0);
    for (int a = 0; a < footprints->axes; a++) {
        i32xn extent = from_table(sampler->levels.size[a], footprints, footprint) << POSITION_BITS;
        if (sampler->key.wrap[a] == WRAP_CLAMP_TO_BORDER)
            is_outside |= past_range(footprint->position[a] + FRACTION_MASK, extent + (FRACTION_MASK - 1));
    }
    for (int a = 0; a < footprints->axes; a++)
        footprint->position[a] &= ~(is_outside >> 31 & FRACTION_MASK);
}

SIMD_INLINE void wrap_in_image(int axes, const Sampler *sampler, Footprints *footprints)
{
    const SamplerLevels *levels = &sampler->levels;
    const SamplerKey key = sampler->key;
    const bool has_border_color = sampler->has_border_color;
    FOR_EACH_BIT (v, footprints->apart) {
        Footprint *footprint = opaque(&footprints->of[v]);
        i32xn along[3][2] = {0}, moved[3][2] = {0};
        SIMD_UNROLL
        for (int a = 0; a < axes; a++) {
            i32xn size = from_table(levels->size[a], footprints, footprint);
            i32xn stride = from_table(a == 1 ? levels->row_stride : levels->layer_stride, footprints, footprint);
            SIMD_UNROLL
            for (int i = 0; i < 2; i++) {
                i32xn index = (footprint->position[a] >> POSITION_BITS) + i;
                i32xn wrapped = wrap_index(key.wrap[a], key.border, index, size);
                along[a][i] = a ? wrapped * stride : wrapped;
                if (has_border_color && (key.wrap[a] == WRAP_CLAMP || key.wrap[a] == WRAP_CLAMP_TO_BORDER))
                    moved[a][i] = wrapped ^ index;
            }
        }
        if (axes < 3 && footprints->layer)
            along[2][0] = ints_at(footprints->layer, v) * from_table(levels->layer_stride, footprints, footprint);
        SIMD_UNROLL
        for (int c = 0; c < 1 << axes; c++)
            footprint->offset[c] = along[0][c & 1] + along[1][c >> 1 & 1] + along[2][c >> 2];
        if (!has_border_color)
            continue;
        SIMD_UNROLL
        for (int c = 0; c < 1 << axes; c++)
            footprint->is_made_up[c] =
                ~i32xn_equal(moved[0][c & 1] | moved[1][c >> 1 & 1] | moved[2][c >> 2], i32xn_splat(0));
        settle_outside(sampler, footprints, footprint);
    }
}

void fill_made_up(const Sampler *sampler, Footprints *footprints, const uint32_t *texel)
{
    const size_t words = (sampler->texel_bytes + 3u) / 4, corners = 1u << footprints->mixed_axes;
    FOR_EACH_BIT (v, footprints->apart) {
        Footprint *footprint = &footprints->of[v];
        for (size_t w = 0; w < words; w++) {
            for (size_t c = 0; c < corners; c++)
                footprint->word[w][c] = (u32xn)i32xn_select(footprint->is_made_up[c], (i32xn)u32xn_splat(texel[w]),
                                                            (i32xn)footprint->word[w][c]);
        }
    }
}

/* ---- Seamless cubes ---- */

/* A texel just past an edge of its face is, folded over that edge, one of the next face's outermost. Those run along x
 * or along y. The texel's own place along the edge and a zero give its coordinates, which may count from the far end.
 */
enum { EDGE_FACE = 7, ALONG_X = 8, FLIPS_X = 16, FLIPS_Y = 32, FLIPS = FLIPS_X | FLIPS_Y };

/* For each axis and each face: past the greatest index, and past the least. */
static const int32_t cube_edges[2][16] = {{5, 4 | FLIPS_X, 4, 5 | FLIPS_X, 0 | ALONG_X | FLIPS_X, 1 | ALONG_X,
                                           0 | ALONG_X | FLIPS_Y, 1 | ALONG_X | FLIPS, 0, 1 | FLIPS_X, 1, 0 | FLIPS_X},
                                          {3 | FLIPS_X, 2 | FLIPS, 3 | FLIPS_Y, 2, 4 | ALONG_X, 5 | ALONG_X | FLIPS_X,
                                           5 | ALONG_X | FLIPS, 4 | ALONG_X | FLIPS_Y, 3 | ALONG_X,
                                           2 | ALONG_X | FLIPS_Y, 3 | ALONG_X | FLIPS, 2 | ALONG_X | FLIPS_X}};

/* The texels beyond one edge of each lane's face: the offset of the first, and the step to the next. */
typedef struct {
    i32xn start, step;
} Edge;

/* `first` is the footprint's index along the axis that crosses the edge. `strides` are of rows and of faces. */
SIMD_INLINE Edge edge_beyond(int axis, i32xn face, i32xn first, i32xn last, const i32xn strides[2])
{
    i32xn edge = i32xn_look_up(cube_edges[axis], face + face - (first >> 31));
    maskn flips_x = i32xn_has(edge, FLIPS_X), flips_y = i32xn_has(edge, FLIPS_Y);
    return (Edge){i32xn_keep(flips_x, last) + i32xn_keep(flips_y, last * strides[0]) + (edge & EDGE_FACE) * strides[1],
                  i32xn_select(i32xn_has(edge, ALONG_X), i32xn_select(flips_x, i32xn_splat(-1), i32xn_splat(1)),
                               i32xn_select(flips_y, -strides[0], strides[0]))};
}

/* Returns the vectors in which a footprint meets a corner of the cube. */
static VectorSet wrap_on_cube(const Sampler *sampler, Footprints *footprints)
{
    const SamplerLevels *levels = &sampler->levels;
    const bool is_array = sampler->key.shape == SHAPE_CUBE_ARRAY;
    VectorSet at_corners = 0;
    FOR_EACH_BIT (v, footprints->apart) {
        Footprint *footprint = opaque(&footprints->of[v]);
        const i32xn last = from_table(levels->size[0], footprints, footprint) - 1;
        const i32xn strides[2] = {from_table(levels->row_stride, footprints, footprint),
                                  from_table(levels->layer_stride, footprints, footprint)};
        const i32xn x = footprint->position[0] >> POSITION_BITS, y = footprint->position[1] >> POSITION_BITS;
        i32xn face = ints_at(footprints->layer, v), cube = i32xn_splat(0);
        if (is_array) {
            cube = face / CUBE_FACES * CUBE_FACES;
            face -= cube;
            cube *= strides[1];
        }
        const Edge beyond[2] = {edge_beyond(0, face, x, last, strides), edge_beyond(1, face, y, last, strides)};
        const i32xn own = x + y * strides[0] + face * strides[1];
        const i32xn past_x = beyond[0].start + y * beyond[0].step, past_y = beyond[1].start + x * beyond[1].step;
        maskn is_at_corner = i32xn_less(x, x);
        SIMD_UNROLL
        for (int c = 0; c < 4; c++) {
            maskn is_past_x = c & 1 ? i32xn_equal(x, last) : i32xn_is_negative(x);
            maskn is_past_y = c & 2 ? i32xn_equal(y, last) : i32xn_is_negative(y);
            i32xn offset = own + (c & 1) + (c & 2 ? strides[0] : i32xn_splat(0));
            offset = i32xn_select(is_past_x, c & 2 ? past_x + beyond[0].step : past_x, offset);
            offset = i32xn_select(is_past_y, c & 1 ? past_y + beyond[1].step : past_y, offset);
            is_at_corner |= footprint->is_made_up[c] = is_past_x & is_past_y;
            footprint->offset[c] = cube + i32xn_keep(~footprint->is_made_up[c], offset);
        }
        at_corners |= (VectorSet)maskn_any(is_at_corner) << v;
    }
    return at_corners;
}

/* Into the first of three vectors of texels. */
static void average_texels(const Codec *codec, VectorParts texels[3][MAX_PIXEL_WORDS], size_t part)
{
    u32x8 words[MAX_PIXEL_WORDS];
    f32x8 value[3][4];
    for (int i = 0; i < 3; i++) {
        for (int w = 0; w < codec->words; w++)
            words[w] = texels[i][w].part[part];
        decode_pixels(codec, value[i], words);
    }
    for (int c = 0; c < 4; c++)
        value[0][c] += ((value[1][c] - value[0][c]) + (value[2][c] - value[0][c])) / 3;
    encode_pixels(codec, words, value[0]);
    for (int w = 0; w < codec->words; w++)
        texels[0][w].part[part] = words[w];
}

/* Only three texels meet at a corner of a cube. The missing fourth is their mean, or for integers the face's own. */
static void fill_cube_corners(const Sampler *sampler, Footprint *footprint)
{
    const maskn *is_missing = footprint->is_made_up;
    VectorParts others[3][MAX_PIXEL_WORDS];
    for (int w = 0; w < sampler->codec.words; w++) {
        const i32xn *word = (const i32xn *)footprint->word[w];
        SIMD_UNROLL
        for (int i = 0; i < 3; i++) {
            i32xn other = word[3 - i];
            SIMD_UNROLL
            for (int c = 1; c < 4; c++)
                other = i32xn_select(is_missing[c], word[c ^ (3 - i)], other);
            others[i][w].whole = (u32xn)other;
        }
    }
    unsigned lanes = maskn_bits(is_missing[0] | is_missing[1] | is_missing[2] | is_missing[3]);
    for (size_t part = 0; part < N_LANES / LANES && !sampler->key.is_integer; part++) {
        if (lanes >> part * LANES & 0xFF)
            average_texels(&sampler->codec, others, part);
    }
    for (int w = 0; w < sampler->codec.words; w++) {
        SIMD_UNROLL
        for (int c = 0; c < 4; c++)
            footprint->word[w][c] =
                (u32xn)i32xn_select(is_missing[c], (i32xn)others[0][w].whole, (i32xn)footprint->word[w][c]);
    }
}

void load_wrapped(const Sampler *sampler, Footprints *footprints)
{
    VectorSet at_corners = 0;
    if (sampler->key.is_seamless)
        at_corners = wrap_on_cube(sampler, footprints);
    else if (footprints->axes == 2)
        wrap_in_image(2, sampler, footprints);
    else if (footprints->axes == 1)
        wrap_in_image(1, sampler, footprints);
    else
        wrap_in_image(3, sampler, footprints);
    load_corners_apart(sampler, footprints);
    if (sampler->has_border_color)
        fill_made_up(sampler, footprints, sampler->border_texel);
    /* With one row, no missing texel has a weight. */
    FOR_EACH_BIT (v, footprints->mixed_axes == 2 ? at_corners : 0)
        fill_cube_corners(sampler, &footprints->of[v]);
}
