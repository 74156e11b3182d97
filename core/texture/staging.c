/* Copying the footprints that do not lie inside their image, a texel at a time. */
#include "core/texture/cube.h"
#include "core/texture/levels.h"

#include <string.h>

static const uint8_t *texel_at(Surface surface, int x, int y)
{
    const SamplerLevels *levels = &surface.sampler->levels;
    ptrdiff_t offset = (ptrdiff_t)surface.layer * levels->layer_stride[surface.level] +
                       (ptrdiff_t)y * levels->row_stride[surface.level] + x;
    return levels->origin[surface.level] + offset * surface.sampler->texel_bytes;
}

/* For a texel that is just past one edge of its face. */
static const uint8_t *texel_across_edge(Surface surface, int x, int y)
{
    int last = surface.sampler->levels.size[0][surface.level] - 1, face = surface.layer % CUBE_FACES;
    bool past_x = x < 0 || x > last;
    int across = cube_edges[face][past_x ? x < 0 : 2 + (y < 0)], along = past_x ? y : x;
    x = across & EDGE_ALONG_X ? along : 0;
    y = along - x;
    surface.layer += (across & EDGE_FACE) - face;
    return texel_at(surface, across & EDGE_FLIPS_X ? last - x : x, across & EDGE_FLIPS_Y ? last - y : y);
}

const uint8_t *texel_at_corner(Surface surface, int x, int y, CubeCorner *last)
{
    if (last->surface.level == surface.level && last->surface.layer == surface.layer && last->x == x && last->y == y)
        return last->texel;
    int inner_x = x < 0 ? 0 : x - 1, inner_y = y < 0 ? 0 : y - 1;
    if (surface.sampler->key.is_integer)
        return texel_at(surface, inner_x, inner_y);
    *last = (CubeCorner){surface, x, y, {0}};
    const uint8_t *texels[3] = {texel_at(surface, inner_x, inner_y), texel_across_edge(surface, x, inner_y),
                                texel_across_edge(surface, inner_x, y)};
    float value[3][4], mean[4];
    for (int i = 0; i < 3; i++)
        format_read_pixel(surface.sampler->key.format, texels[i], value[i]);
    for (int c = 0; c < 4; c++)
        mean[c] = value[0][c] + ((value[1][c] - value[0][c]) + (value[2][c] - value[0][c])) / 3;
    format_write_pixel(surface.sampler->key.format, last->texel, mean);
    return last->texel;
}

static const uint8_t *seamless_texel(Surface surface, int x, int y, CubeCorner *last)
{
    int size = surface.sampler->levels.size[0][surface.level];
    bool past_x = x < 0 || x >= size, past_y = y < 0 || y >= size;
    if (past_x && past_y)
        return texel_at_corner(surface, x, y, last);
    return past_x || past_y ? texel_across_edge(surface, x, y) : texel_at(surface, x, y);
}

enum { BORDER_COLOR = INT32_MIN };

/* Takes an index from -1 to size + 1. */
static inline int wrap_index(const SamplerKey *key, int axis, int index, int size)
{
    Wrap wrap = key->wrap[axis];
    if (wrap == WRAP_REPEAT)
        return index < 0 ? size - 1 : index < size ? index : 0;
    if (wrap == WRAP_MIRROR || wrap == WRAP_MIRROR_ONCE || wrap == WRAP_CLAMP_TO_EDGE)
        return min_int(index, size - 1);
    if (key->border)
        return min_int(index, size);
    return index >= 0 && index < size ? index : BORDER_COLOR;
}

/* With a constant size, each copy is one instruction. */
static inline void copy_texel(uint8_t *to, const void *from, size_t bytes)
{
    if (bytes == 4)
        memcpy(to, from, 4);
    else if (bytes == 8)
        memcpy(to, from, 8);
    else if (bytes == 16)
        memcpy(to, from, 16);
    else if (bytes == 2)
        memcpy(to, from, 2);
    else
        memcpy(to, from, 1);
}

/* Bit 0 of a corner's number is its column, and bit 1 its row. */
static inline uint8_t *staged_corner(uint8_t *footprint, int corner, size_t bytes)
{
    return footprint + (size_t)((corner >> 1) * STAGING_WIDTH + (corner & 1)) * bytes;
}

static void copy_wrapped(uint8_t *to, Surface surface, int x, int y)
{
    const Sampler *sampler = surface.sampler;
    int width = sampler->levels.size[0][surface.level], height = sampler->levels.size[1][surface.level];
    const int column[2] = {wrap_index(&sampler->key, 0, x, width), wrap_index(&sampler->key, 0, x + 1, width)};
    const int row[2] = {wrap_index(&sampler->key, 1, y, height), wrap_index(&sampler->key, 1, y + 1, height)};
    const void *from[4];
#pragma GCC unroll 4
    for (int c = 0; c < 4; c++) {
        bool is_border = column[c & 1] == BORDER_COLOR || row[c >> 1] == BORDER_COLOR || surface.layer == BORDER_COLOR;
        from[c] = is_border ? (const void *)sampler->border_texel : texel_at(surface, column[c & 1], row[c >> 1]);
    }
    size_t bytes = sampler->texel_bytes;
#pragma GCC unroll 4
    for (int c = 0; c < 4; c++)
        copy_texel(staged_corner(to, c, bytes), from[c], bytes);
}

static void copy_seamless(uint8_t *to, Surface surface, int x, int y, CubeCorner *last)
{
    size_t bytes = surface.sampler->texel_bytes;
    for (int c = 0; c < 4; c++)
        copy_texel(staged_corner(to, c, bytes), seamless_texel(surface, x + (c & 1), y + (c >> 1), last), bytes);
}

static void aim_at_staged(Footprints *footprints, StagedImage *image)
{
    static const int32_t row_stride = STAGING_WIDTH;
    image->origin = image->texels;
    footprints->origin = &image->origin;
    footprints->row_stride = &row_stride;
    footprints->levels = NULL;
    footprints->is_in_windows = false;
}

/* The lanes after the last then repeat the first footprint, with no weights. */
static inline void clear_last_vector(Staging *staging, const LaneSet *lanes)
{
    Footprints *staged = &staging->footprints;
    int first = (__builtin_popcountll(lanes->word[0]) + __builtin_popcountll(lanes->word[1]) - 1) / 8 * 8;
    IntRow *rows[] = {&staged->offset, &staged->position[0], &staged->position[1], &staging->reference};
    for (int i = 0; i < COUNT_OF(rows); i++)
        memset(&rows[i]->lane[first], 0, 8 * sizeof(int32_t));
}

void stage_lanes(Staging *restrict staging, const Sampler *sampler, const SamplePoints *points,
                 const Footprints *footprints, int slice)
{
    Footprints *staged = &staging->footprints;
    const IntRow *levels = footprints->levels;
    CubeCorner last_corner = {.surface.level = -1};
    int count = 0;
    aim_at_staged(staged, &staging->image);
    staged->reference = &staging->reference;
    memcpy(staged->blends, footprints->blends, sizeof staged->blends);
    clear_last_vector(staging, &footprints->staged);
    for (int word = 0; word < COUNT_OF(footprints->staged.word); word++) {
        FOR_EACH_BIT (bit, footprints->staged.word[word]) {
            int lane = word * 64 + (int)bit;
            int x = footprints->position[0].lane[lane], y = sampler->axes > 1 ? footprints->position[1].lane[lane] : 0;
            staging->lane[count] = (uint8_t)lane;
            staged->offset.lane[count] = 2 * count;
            staged->position[0].lane[count] = x;
            staged->position[1].lane[count] = y;
            if (points->reference)
                staging->reference.lane[count] = points->reference->lane[lane];

            Surface surface = {sampler, footprints->first_level + (levels ? levels->lane[lane] >> POSITION_BITS : 0),
                               points->layer ? points->layer->lane[lane] : 0};
            if (sampler->axes == 3)
                surface.layer =
                    wrap_index(&sampler->key, 2, (footprints->position[2].lane[lane] >> POSITION_BITS) + slice,
                               sampler->levels.size[2][surface.level]);
            uint8_t *to = staging->image.texels + (size_t)(2 * count++) * sampler->texel_bytes;
            if (sampler->key.is_seamless)
                copy_seamless(to, surface, x >> POSITION_BITS, y >> POSITION_BITS, &last_corner);
            else
                copy_wrapped(to, surface, x >> POSITION_BITS, y >> POSITION_BITS);
        }
    }
    staging->count = count;
    staged->vectors = all_vectors(count);
}

/* The two indices along an axis. Where it stops at the edge, one past the end has no weight, and may wrap too. */
SIMD_INLINE void wrap_indices(i32x8 index[2], i32x8 position, i32x8 size)
{
    i32x8 first = position >> POSITION_BITS;
    index[0] = first + (size & first >> 31);
    index[1] = (first + 1) & i32x8_less(first + 1, size);
}

SIMD_INLINE void copy_vectors(StagedImage *restrict image, const Sampler *sampler, const SamplePoints *points,
                              const LevelTables *tables, Footprints *footprints, size_t bytes)
{
    const SamplerLevels *levels = &sampler->levels;
    bool varies = footprints->levels != NULL;
    IntRow offsets[4], level;
    FOR_EACH_VECTOR_IN (lane, footprints->vectors) {
        i32x8 index = varies ? level_index(tables, lane) : i32x8_splat(0), column[2], row[2];
        wrap_indices(column, i32x8_load(&footprints->position[0].lane[lane]),
                     pick(tables, levels->size[0], varies, index));
        wrap_indices(row, i32x8_load(&footprints->position[1].lane[lane]),
                     pick(tables, levels->size[1], varies, index));
        i32x8 stride = pick(tables, levels->row_stride, varies, index), start = i32x8_splat(0);
        if (points->layer)
            start = i32x8_load(&points->layer->lane[lane]) * pick(tables, levels->layer_stride, varies, index);
        SIMD_UNROLL
        for (int c = 0; c < 4; c++)
            i32x8_store(&offsets[c].lane[lane], start + row[c >> 1] * stride + column[c & 1]);
        i32x8_store(&level.lane[lane], index);
        i32x8_store(&footprints->offset.lane[lane], 2 * (i32x8_lane_numbers() + (int)lane));
    }
    const uint8_t *const *origins = &levels->origin[tables->least];
    FOR_EACH_VECTOR_IN (first, footprints->vectors) {
        SIMD_UNROLL
        for (size_t i = 0; i < LANES; i++) {
            size_t lane = first + i;
            const uint8_t *origin = origins[(uint32_t)level.lane[lane]];
            SIMD_UNROLL
            for (int c = 0; c < 4; c++)
                copy_texel(staged_corner(image->texels + 2 * lane * bytes, c, bytes),
                           origin + (uint32_t)offsets[c].lane[lane] * bytes, bytes);
        }
    }
}

void stage_vectors(StagedImage *image, const Sampler *sampler, const SamplePoints *points, const LevelChoice *choice,
                   int step, Footprints *footprints)
{
    LevelTables tables = tables_of(choice, step);
    if (sampler->texel_bytes == 4)
        copy_vectors(image, sampler, points, &tables, footprints, 4);
    else if (sampler->texel_bytes == 1)
        copy_vectors(image, sampler, points, &tables, footprints, 1);
    else
        copy_vectors(image, sampler, points, &tables, footprints, sampler->texel_bytes);
    aim_at_staged(footprints, image);
}
