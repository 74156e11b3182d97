#include "tests/texture/reference.h"

#include <math.h>
#include <string.h>

typedef struct {
    const SamplerState *state;
    const Image *image;
    double coord[3], depth;
    const int *offset;
    int layer; /* or face */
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

/* In texels. */
static double wrapped(const Sample *sample, int axis)
{
    double size = size_of(sample, axis);
    double s = sample->coord[axis] / (sample->state->shape == SHAPE_RECTANGLE ? size : 1) + sample->offset[axis] / size;
    double part = s - floor(s);
    switch (sample->state->wrap[axis]) {
    case WRAP_REPEAT:
        return part * size;
    case WRAP_MIRROR:
        return clamp((fmod(floor(s), 2) == 0 ? part : 1 - part) * size, 0.5, size - 0.5);
    case WRAP_MIRROR_ONCE:
        return clamp(fabs(s) * size, 0.5, size - 0.5);
    case WRAP_CLAMP:
        return clamp(s, 0, 1) * size;
    case WRAP_CLAMP_TO_EDGE:
        return clamp(s * size, 0.5, size - 0.5);
    default:
        return clamp(s * size, -0.5, size + 0.5);
    }
}

/* The sRGB curve is the specification's, not the codec's. */
static void decode(const SamplerState *state, Format format, const void *texel, double value[4])
{
    PixelValue stored;
    format_read_pixel(format_linear(format), texel, &stored);
    for (int c = 0; c < 4; c++) {
        Numeric numeric = format_info(format)->numeric;
        value[c] = numeric == NUMERIC_UINT   ? (double)stored.u[c]
                   : numeric == NUMERIC_SINT ? (double)stored.i[c]
                                             : stored.f[c];
        if (numeric == NUMERIC_SRGB && !state->skips_srgb_decode && c < 3)
            value[c] = value[c] <= 0.04045 ? value[c] / 12.92 : pow((value[c] + 0.055) / 1.055, 2.4);
    }
}

static void read_stored(const Sample *sample, const int index[3], double value[4])
{
    const SamplerState *state = sample->state;
    bool is_outside = false;
    int at[3] = {0, 0, sample->layer};
    for (int axis = 0; axis < shape_axes(state->shape); axis++) {
        int size = size_of(sample, axis), border = border_of(sample, axis);
        at[axis] = border + (state->wrap[axis] == WRAP_REPEAT ? (index[axis] + size) % size : index[axis]);
        is_outside |= at[axis] < 0 || at[axis] >= size + 2 * border;
    }
    Format format = sample->image->format;
    uint32_t border_texel[MAX_PIXEL_WORDS];
    format_write_pixel(state->skips_srgb_decode ? format_linear(format) : format, border_texel, &state->border_color);
    decode(state, format, is_outside ? (void *)border_texel : image_pixel(sample->image, at[0], at[1], at[2]), value);
}

static double swizzled(const SamplerState *state, const double value[4], int channel)
{
    return state->swizzle[channel] < SOURCE_ZERO ? value[state->swizzle[channel]]
                                                 : state->swizzle[channel] == SOURCE_ONE;
}

void reference_texel(const TestTexture *texture, int level, const int at[3], double color[4])
{
    const Image *image = texture->images[level];
    double value[4];
    decode(&texture->state, image->format, image_pixel(image, at[0], at[1], at[2]), value);
    for (int c = 0; c < 4; c++)
        color[c] = swizzled(&texture->state, value, c);
}

static void add_texel(Sample *sample, const int index[3], double weight, double sum[4])
{
    const SamplerState *state = sample->state;
    double value[4];
    read_stored(sample, index, value);
    if (format_info(sample->image->format)->aspect == ASPECT_DEPTH && state->compares) {
        sample->is_doubtful |= fabs(sample->depth - value[0]) < 1e-4;
        value[0] = (state->compare & (sample->depth < value[0] ? COMPARE_LESS : COMPARE_GREATER)) != 0;
    }
    for (int c = 0; c < 4; c++)
        sum[c] += weight * swizzled(state, value, c);
}

static void add_filtered(Sample *sample, bool is_linear, double weight, double sum[4])
{
    int axes = shape_axes(sample->state->shape), first[3] = {0};
    double part[3] = {0};
    for (int axis = 0; axis < axes; axis++) {
        double u = wrapped(sample, axis) - (is_linear ? 0.5 : 0);
        /* An implementation chooses how finely it places a sample. We have 256 places in a texel. */
        if (is_linear) {
            sample->is_doubtful |= fabs(fabs(remainder(u * 256, 1)) - 0.5) < 5e-3;
            u = round(u * 256) / 256;
        }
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

static Sample place_sample(const TestTexture *texture, const TestSample *given)
{
    const SamplerState *state = &texture->state;
    const double *coord = given->coord;
    Sample sample = {
        .state = state, .coord = {coord[0], coord[1], coord[2]}, .depth = given->depth, .offset = given->offset};
    int faces = shape_is_cube(state->shape) ? CUBE_FACES : 1, last = texture->images[0]->layers / faces - 1;
    if (shape_is_cube(state->shape))
        sample.layer = select_face(&sample);
    if (shape_is_array(state->shape))
        sample.layer += faces * (int)clamp(floor(coord[shape_gradients(state->shape)] + 0.5), 0, last);
    return sample;
}

/* Table 8.20. An index that goes on to a border stops just past the image. */
static int wrapped_index(Wrap wrap, int index, int size)
{
    int turn = (index % (2 * size) + 2 * size) % (2 * size);
    switch (wrap) {
    case WRAP_REPEAT:
        return turn % size;
    case WRAP_MIRROR:
        return turn < size ? turn : 2 * size - 1 - turn;
    case WRAP_MIRROR_ONCE:
        return min_int(index < 0 ? -1 - index : index, size - 1);
    case WRAP_CLAMP_TO_EDGE:
        return clamp_int(index, 0, size - 1);
    default:
        return clamp_int(index, -1, size);
    }
}

bool reference_gather(const TestTexture *texture, const TestSample *given, int channel, double texels[4])
{
    static const int steps[4][2] = {{0, 1}, {1, 1}, {1, 0}, {0, 0}};
    const SamplerState *state = &texture->state;
    Sample sample = place_sample(texture, given);
    sample.image = texture->images[0];
    for (int i = 0; i < 4; i++) {
        int index[3] = {0};
        for (int axis = 0; axis < 2; axis++) {
            int size = size_of(&sample, axis);
            double u = sample.coord[axis] * (state->shape == SHAPE_RECTANGLE ? 1 : size) - 0.5;
            sample.is_doubtful |= fabs(u - round(u)) < 1.0 / 256;
            index[axis] = wrapped_index(state->wrap[axis], (int)floor(u) + sample.offset[axis] + steps[i][axis], size);
        }
        double color[4] = {0};
        add_texel(&sample, index, 1, color);
        texels[i] = color[channel];
    }
    return !sample.is_doubtful;
}

bool reference_lookup(const TestTexture *texture, const TestSample *given, double color[4])
{
    const SamplerState *state = &texture->state;
    Sample sample = place_sample(texture, given);
    double lod = clamp(given->lod + state->lod.bias, state->lod.min, state->lod.max), level = 0;
    bool is_minified = lod > 0;
    if (is_minified && state->mipmap != MIPMAP_NONE)
        level = fmin(state->mipmap == MIPMAP_LINEAR ? lod : ceil(lod + 0.5) - 1, texture->level_count - 1);

    memset(color, 0, 4 * sizeof *color);
    for (int at = (int)floor(level); at <= (int)ceil(level); at++) {
        sample.image = texture->images[at];
        add_filtered(&sample, is_minified ? state->minifies_linearly : state->magnifies_linearly, 1 - fabs(level - at),
                     color);
    }
    return !sample.is_doubtful;
}
