#include "tests/texture/reference.h"

#include <math.h>
#include <string.h>

typedef struct {
    const SamplerState *state;
    const Image *image;
    double coord[3], depth;
    bool is_doubtful;
} Sample;

static double clamp(double value, double low, double high)
{
    return fmin(fmax(value, low), high);
}

static int border_of(const Sample *sample, int axis)
{
    return axis < shape_axes(sample->state->shape) ? sample->state->border : 0;
}

static int size_of(const Sample *sample, int axis)
{
    const int stored[3] = {sample->image->width, sample->image->height, sample->image->layers};
    return stored[axis] - 2 * border_of(sample, axis);
}

/* Section 3.8.7, in texels. */
static double wrapped(const Sample *sample, int axis)
{
    double size = size_of(sample, axis);
    double s = sample->coord[axis] / (sample->state->shape == SHAPE_RECTANGLE ? size : 1), part = s - floor(s);
    switch (sample->state->wrap[axis]) {
    case WRAP_REPEAT:
        return part * size;
    case WRAP_MIRROR:
        return clamp((fmod(floor(s), 2) == 0 ? part : 1 - part) * size, 0.5, size - 0.5);
    case WRAP_CLAMP:
        return clamp(s, 0, 1) * size;
    case WRAP_CLAMP_TO_EDGE:
        return clamp(s * size, 0.5, size - 0.5);
    default:
        return clamp(s * size, -0.5, size + 0.5);
    }
}

static void read_stored(const Sample *sample, const int index[3], double value[4])
{
    const SamplerState *state = sample->state;
    bool is_outside = false;
    int at[3];
    for (int axis = 0; axis < 3; axis++) {
        int size = size_of(sample, axis), border = border_of(sample, axis);
        at[axis] = border + (state->wrap[axis] == WRAP_REPEAT ? (index[axis] + size) % size : index[axis]);
        is_outside |= at[axis] < 0 || at[axis] >= size + 2 * border;
    }
    uint32_t border_texel;
    format_write_pixel(sample->image->format, &border_texel, state->border_color);
    float stored[4];
    format_read_pixel(sample->image->format,
                      is_outside ? (void *)&border_texel : image_pixel(sample->image, at[0], at[1], at[2]), stored);
    for (int c = 0; c < 4; c++) {
        value[c] = stored[c];
        if (state->is_srgb && c < 3 && !is_outside)
            value[c] = value[c] <= 0.04045 ? value[c] / 12.92 : pow((value[c] + 0.055) / 1.055, 2.4);
    }
}

static void add_texel(Sample *sample, const int index[3], double weight, double sum[4])
{
    const SamplerState *state = sample->state;
    double value[4];
    read_stored(sample, index, value);
    if (format_info(sample->image->format)->aspect == ASPECT_DEPTH) {
        double result = value[0];
        if (state->compares) {
            sample->is_doubtful |= fabs(sample->depth - result) < 1e-4;
            result = (state->compare & (sample->depth < result ? COMPARE_LESS : COMPARE_GREATER)) != 0;
        }
        value[0] = value[1] = value[2] = state->depth_mode == FORMAT_ALPHA8 ? 0 : result;
        value[3] = state->depth_mode == FORMAT_LUMINANCE8 ? 1 : result;
    }
    for (int c = 0; c < 4; c++)
        sum[c] += weight * value[c];
}

/* Section 3.8.8. */
static void add_filtered(Sample *sample, bool is_linear, double weight, double sum[4])
{
    int axes = shape_axes(sample->state->shape), first[3] = {0};
    double part[3] = {0};
    for (int axis = 0; axis < axes; axis++) {
        double u = wrapped(sample, axis) - (is_linear ? 0.5 : 0);
        first[axis] = (int)floor(u);
        part[axis] = u - floor(u);
        if (!is_linear && sample->state->wrap[axis] == WRAP_CLAMP && (u == 0 || u == size_of(sample, axis)))
            first[axis] -= u > 0;
        else
            sample->is_doubtful |= !is_linear && fabs(u - round(u)) < 1e-3;
    }
    for (int corner = 0; corner < (is_linear ? 1 << axes : 1); corner++) {
        int index[3];
        double share = weight;
        for (int axis = 0; axis < 3; axis++) {
            index[axis] = first[axis] + (corner >> axis & 1);
            share *= !is_linear ? 1 : corner >> axis & 1 ? part[axis] : 1 - part[axis];
        }
        if (share > 0)
            add_texel(sample, index, share, sum);
    }
}

/* Section 3.8.6. */
static int select_face(Sample *sample)
{
    double x = sample->coord[0], y = sample->coord[1], z = sample->coord[2];
    const double faces[CUBE_FACES][3] = {{-z, -y, x}, {z, -y, -x}, {x, z, y}, {x, -z, -y}, {x, -y, z}, {-x, -y, -z}};
    int face = 0;
    for (int other = 1; other < CUBE_FACES; other++)
        face = faces[other][2] > faces[face][2] ? other : face;
    for (int axis = 0; axis < 2; axis++) {
        sample->coord[axis] = (faces[face][axis] / faces[face][2] + 1) / 2;
        sample->is_doubtful |= fabs(sample->coord[axis] - 0.5) > 0.4999;
    }
    return face;
}

bool reference_lookup(const TestTexture *texture, const double coord[3], double depth, double lod, double color[4])
{
    const SamplerState *state = &texture->state;
    Sample sample = {.state = state, .coord = {coord[0], coord[1], coord[2]}, .depth = depth};
    int face = state->shape == SHAPE_CUBE ? select_face(&sample) : 0;

    lod = clamp(lod + state->lod_bias, state->min_lod, state->max_lod);
    double switch_over =
        state->magnifies_linearly && !state->minifies_linearly && state->mipmap != MIPMAP_NONE ? 0.5 : 0;
    bool is_minified = lod > switch_over;
    double level = 0;
    if (is_minified && state->mipmap != MIPMAP_NONE)
        level = fmin(state->mipmap == MIPMAP_LINEAR ? lod : ceil(lod + 0.5) - 1, texture->level_count - 1);

    memset(color, 0, 4 * sizeof *color);
    for (int at = (int)floor(level); at <= (int)ceil(level); at++) {
        sample.image = texture->images[at * shape_faces(state->shape) + face];
        add_filtered(&sample, is_minified ? state->minifies_linearly : state->magnifies_linearly, 1 - fabs(level - at),
                     color);
    }
    return !sample.is_doubtful;
}
