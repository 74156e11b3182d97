/* Filtering: it finds where each lane looks, and runs the passes over one level or two. */
#include "core/texture/cube.h"

/* Table 3.19 of the specification. Dividing by the major component, and not by its size, turns s around on the
 * negative faces; y's faces turn t around instead. */
static void find_faces(const Lookup *lookup, VectorSet vectors, PointRows *restrict rows)
{
    FOR_EACH_BIT (v, vectors) {
        f32xn direction[3];
        load_direction(lookup, v, direction);
        f32xn x = direction[0], y = direction[1], z = direction[2];
        MajorAxis axis = major_axis(direction);
        f32xn major = by_axis(axis, x, y, z), scale = 0.5f / major, size = f32xn_abs(scale);
        f32xn s = f32xn_select(axis.is_x, -z, x) * f32xn_select(axis.is_y, size, scale);
        f32xn t = f32xn_select(axis.is_y, z * scale, y * -size);
        i32xn positive =
            i32xn_select(axis.is_x, i32xn_splat(0), i32xn_select(axis.is_y, i32xn_splat(2), i32xn_splat(4)));
        store_floats(&rows->on_face[0], v, s + 0.5f);
        store_floats(&rows->on_face[1], v, t + 0.5f);
        store_ints(&rows->layers, v, i32xn_select(f32xn_less(major, f32xn_splat(0)), positive + 1, positive));
    }
}

/* In an array of cubes, `layers` holds the faces already. */
static void find_layers(const Sampler *sampler, const Lookup *lookup, VectorSet vectors, Row *restrict layers)
{
    const Row *coord = lookup->coord[shape_gradients(sampler->key.shape)];
    const bool has_faces = sampler->key.shape == SHAPE_CUBE_ARRAY;
    const int count = sampler->levels.size[2][0] / (has_faces ? CUBE_FACES : 1);
    FOR_EACH_BIT (v, vectors) {
        i32xn nearest = f32xn_truncate_to_int(
            f32xn_clamp(floats_at(coord, v) + 0.5f, f32xn_splat(0), f32xn_splat((float)(count - 1))));
        store_ints(layers, v, has_faces ? ints_at(layers, v) + CUBE_FACES * nearest : nearest);
    }
}

void find_sample_points(const Sampler *sampler, const Lookup *lookup, VectorSet vectors, PointRows *rows,
                        SamplePoints *points)
{
    TextureShape shape = sampler->key.shape;
    const int8_t *offset = lookup->offset;
    *points = (SamplePoints){.coord = {lookup->coord[0], lookup->coord[1], lookup->coord[2]},
                             .offset = offset[0] | offset[1] | offset[2] ? offset : NULL};
    if (shape_is_cube(shape)) {
        find_faces(lookup, vectors, rows);
        *points = (SamplePoints){.coord = {&rows->on_face[0], &rows->on_face[1]}, .layer = &rows->layers};
    }
    if (shape_is_array(shape)) {
        find_layers(sampler, lookup, vectors, &rows->layers);
        points->layer = &rows->layers;
    }
}

/* Engines bind a small texture of one colour where a material has none, and most of its footprints would wrap. Returns
 * false unless the level is such. */
static bool load_one_color(const Sampler *sampler, Footprints *footprints)
{
    enum { MOST_TEXELS = 64 };
    const SamplerLevels *levels = &sampler->levels;
    const int level = footprints->level, count = levels->size[0][level] * levels->size[1][level];
    if (count > MOST_TEXELS || footprints->varies || sampler->common_wrap == WRAP_MIXED || sampler->has_border_color ||
        levels->size[2][level] > 1 || sampler->texel_bytes != sizeof(uint32_t) || !sampler->key.is_unit_range)
        return false;
    const uint32_t *texels = (const uint32_t *)levels->origin[level];
    const i32xn color = i32xn_splat((int32_t)texels[0]);
    for (int i = 0; i < count; i += N_LANES) {
        maskn is_texel = i32xn_less((i32xn)u32xn_lane_numbers(), i32xn_splat(count - i));
        if (maskn_any(is_texel & ~i32xn_equal(i32xn_load(texels + i), color)))
            return false;
    }
    FOR_EACH_BIT (v, footprints->vectors)
        footprints->of[v].word[0][0] = (u32xn)color;
    return true;
}

__attribute__((flatten)) void sample_texture(const Sampler *sampler, const Lookup *lookup, const LevelChoice *choice,
                                             VectorSet vectors, const Filtered *result)
{
    PointRows point_rows;
    SamplePoints points;
    find_sample_points(sampler, lookup, vectors, &point_rows, &points);

    /* The smaller level goes first, because the other's result may overwrite the coordinates. */
    Footprints footprints;
    Row rows[4];
    Filtered smaller;
    VectorSet blended = vectors & choice->blended;
    if (blended)
        smaller = filtered_like(result, rows);
    for (int step = blended != 0; step >= 0; step--) {
        start_footprints(&footprints, step ? blended : vectors, choice->level + step, choice->varies);
        if (!load_one_color(sampler, &footprints)) {
            place_footprints(sampler, &points, choice, step, &footprints);
            load_footprints(sampler, &footprints);
            if (footprints.apart)
                load_wrapped(sampler, &footprints);
        }
        mix_corners(
            sampler, &footprints,
            &(Mixing){sampler->key.kind, footprints.mixed_axes, 0, lookup->reference, step ? &smaller : result});
    }
    if (blended)
        mix_levels(sampler->key.kind, blended, result, &smaller, &choice->position);
}
