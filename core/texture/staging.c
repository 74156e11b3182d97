/* Copying the footprints that do not lie inside their image, a texel at a time. */
#include "core/texture/passes.h"

#include <string.h>

/* One lane's layer of its level. */
typedef struct {
    const Sampler *sampler;
    int level, layer;
} Surface;

static const uint8_t *texel_at(Surface surface, int x, int y)
{
    const SamplerLevels *levels = &surface.sampler->levels;
    ptrdiff_t offset = (ptrdiff_t)surface.layer * levels->layer_stride[surface.level] +
                       (ptrdiff_t)y * levels->row_stride[surface.level] + x;
    return levels->origin[surface.level] + offset * surface.sampler->texel_bytes;
}

/* Which component of a direction each of s, t and the way outward is on each face, and its sign. */
static const struct {
    int8_t component[3], sign[3];
} cube_faces[CUBE_FACES] = {{{2, 1, 0}, {-1, -1, 1}}, {{2, 1, 0}, {1, -1, -1}}, {{0, 2, 1}, {1, 1, 1}},
                            {{0, 2, 1}, {1, -1, -1}}, {{0, 1, 2}, {1, -1, 1}},  {{0, 1, 2}, {-1, -1, -1}}};

/* For a texel that is just past one edge of its face: folded over that edge, it is the next face's outermost. */
static const uint8_t *texel_across_edge(Surface surface, int x, int y)
{
    int size = surface.sampler->levels.size[0][surface.level], past = x < 0 || x >= size ? 0 : 1;
    /* In half texels from the centre of the cube. */
    const int on_face[3] = {2 * x + 1 - size, 2 * y + 1 - size, size - 1};
    int direction[3];
    for (int i = 0; i < 3; i++)
        direction[cube_faces[surface.layer].component[i]] = on_face[i] * cube_faces[surface.layer].sign[i];
    int outward = (int)cube_faces[surface.layer].component[past];
    surface.layer = 2 * outward + (direction[outward] < 0);

    int at[2];
    for (int i = 0; i < 2; i++)
        at[i] = (direction[cube_faces[surface.layer].component[i]] * cube_faces[surface.layer].sign[i] + size - 1) / 2;
    return texel_at(surface, at[0], at[1]);
}

/* The last texel that was made up for a corner of a cube. Neighbouring lanes often need the same. */
typedef struct {
    Surface surface;
    int x, y;
    uint8_t texel[MAX_PIXEL_BYTES];
} Corner;

/* Only three texels meet at a corner. The missing fourth is their mean. */
static const uint8_t *texel_at_corner(Surface surface, int x, int y, Corner *last)
{
    if (last->surface.level == surface.level && last->surface.layer == surface.layer && last->x == x && last->y == y)
        return last->texel;
    *last = (Corner){surface, x, y, {0}};
    int inner_x = x < 0 ? 0 : x - 1, inner_y = y < 0 ? 0 : y - 1;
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

static const uint8_t *seamless_texel(Surface surface, int x, int y, Corner *last)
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
    if (wrap == WRAP_MIRROR || wrap == WRAP_CLAMP_TO_EDGE)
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

/* The same where both axes repeat, with no branch: in small levels, most footprints may wrap. */
__attribute__((always_inline)) static inline void copy_repeated(uint8_t *restrict to, Surface surface, int x, int y,
                                                                size_t bytes)
{
    const SamplerLevels *levels = &surface.sampler->levels;
    int width = levels->size[0][surface.level], height = levels->size[1][surface.level];
    ptrdiff_t stride = levels->row_stride[surface.level],
              start = (ptrdiff_t)surface.layer * levels->layer_stride[surface.level];
    const ptrdiff_t column[2] = {x + (width & x >> 31), (x + 1) & (x + 1 - width) >> 31};
    const ptrdiff_t row[2] = {start + stride * (y + (height & y >> 31)),
                              start + stride * ((y + 1) & (y + 1 - height) >> 31)};
    const uint8_t *origin = levels->origin[surface.level];
#pragma GCC unroll 4
    for (int c = 0; c < 4; c++)
        copy_texel(staged_corner(to, c, bytes), origin + (row[c >> 1] + column[c & 1]) * (ptrdiff_t)bytes, bytes);
}

static void copy_seamless(uint8_t *to, Surface surface, int x, int y, Corner *last)
{
    size_t bytes = surface.sampler->texel_bytes;
    for (int c = 0; c < 4; c++)
        copy_texel(staged_corner(to, c, bytes), seamless_texel(surface, x + (c & 1), y + (c >> 1), last), bytes);
}

static void start_staging(Staging *staging, const Footprints *footprints)
{
    static const int32_t row_stride = STAGING_WIDTH;
    Footprints *staged = &staging->footprints;
    staging->origin = staging->texels;
    staged->origin = &staging->origin;
    staged->row_stride = &row_stride;
    staged->levels = NULL;
    staged->reference = &staging->reference;
    staged->is_in_windows = false;
    memcpy(staged->blends, footprints->blends, sizeof staged->blends);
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

/* `repeated_bytes` is a texel's size, for a texture of two axes that both repeat; otherwise 0. */
__attribute__((always_inline)) static inline int stage(Staging *restrict staging, const Sampler *sampler,
                                                       SamplePoints points, const Footprints *footprints, int slice,
                                                       size_t repeated_bytes)
{
    Footprints *staged = &staging->footprints;
    const IntRow *levels = footprints->levels;
    Corner last_corner = {.surface.level = -1};
    size_t count = 0;
    for (size_t word = 0; word < COUNT_OF(footprints->staged.word); word++) {
        FOR_EACH_BIT (bit, footprints->staged.word[word]) {
            size_t lane = word * 64 + bit;
            int x = footprints->position[0].lane[lane];
            int y = repeated_bytes || sampler->axes > 1 ? footprints->position[1].lane[lane] : 0;
            staging->lane[count] = (uint8_t)lane;
            staged->offset.lane[count] = 2 * (int)count;
            staged->position[0].lane[count] = x;
            staged->position[1].lane[count] = y;
            if (points.reference)
                staging->reference.lane[count] = points.reference->lane[lane];

            Surface surface = {sampler, footprints->first_level + (levels ? levels->lane[lane] >> POSITION_BITS : 0),
                               points.layer ? points.layer->lane[lane] : 0};
            if (!repeated_bytes && sampler->axes == 3)
                surface.layer =
                    wrap_index(&sampler->key, 2, (footprints->position[2].lane[lane] >> POSITION_BITS) + slice,
                               sampler->levels.size[2][surface.level]);
            uint8_t *to = staging->texels + 2 * count++ * (repeated_bytes ? repeated_bytes : sampler->texel_bytes);
            if (repeated_bytes)
                copy_repeated(to, surface, x >> POSITION_BITS, y >> POSITION_BITS, repeated_bytes);
            else if (sampler->key.is_seamless)
                copy_seamless(to, surface, x >> POSITION_BITS, y >> POSITION_BITS, &last_corner);
            else
                copy_wrapped(to, surface, x >> POSITION_BITS, y >> POSITION_BITS);
        }
    }
    return (int)count;
}

void stage_footprints(Staging *staging, const Sampler *sampler, const SamplePoints *points,
                      const Footprints *footprints, int slice)
{
    bool repeats = sampler->axes == 2 && sampler->common_wrap == WRAP_REPEAT && !sampler->general_only;
    start_staging(staging, footprints);
    clear_last_vector(staging, &footprints->staged);
    if (repeats && sampler->texel_bytes == 4)
        staging->count = stage(staging, sampler, *points, footprints, slice, 4);
    else if (repeats && sampler->texel_bytes == 1)
        staging->count = stage(staging, sampler, *points, footprints, slice, 1);
    else
        staging->count = stage(staging, sampler, *points, footprints, slice, 0);
    staging->footprints.vectors = all_vectors(staging->count);
}
