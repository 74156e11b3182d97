#include "tests/texture/lookups.h"

#include <math.h>
#include <string.h>

SamplerState plain_state(TextureShape shape)
{
    return (SamplerState){.shape = shape,
                          .magnifies_linearly = true,
                          .minifies_linearly = true,
                          .mipmap = MIPMAP_LINEAR,
                          .lod = {.max_bias = 16, .min = -1000, .max = 1000},
                          .swizzle = {SOURCE_RED, SOURCE_GREEN, SOURCE_BLUE, SOURCE_ALPHA}};
}

void create_levels(TestTexture *texture, Format format, const int size[3])
{
    TextureShape shape = texture->state.shape;
    int largest = 1;
    for (int axis = 0; axis < shape_axes(shape); axis++)
        largest = max_int(largest, size[axis]);
    for (int level = 0; level == 0 || (texture->state.mipmap != MIPMAP_NONE && largest >> level); level++) {
        int stored[3] = {1, 1, shape_is_array(shape) ? size[2] : shape_faces(shape)};
        stored[2] *= shape == SHAPE_CUBE_ARRAY ? CUBE_FACES : 1;
        for (int axis = 0; axis < shape_axes(shape); axis++)
            stored[axis] = max_int(size[axis] >> level, 1) + 2 * texture->state.border;
        texture->images[level] = image_create(format, stored[0], stored[1], stored[2]);
        texture->level_count = level + 1;
    }
}

void release_levels(TestTexture *texture)
{
    for (int i = 0; i < COUNT_OF(texture->images); i++)
        image_release(texture->images[i]);
}

Format random_format(Random *random)
{
    static const Format common[] = {FORMAT_RGBA8,   FORMAT_RGBA8,   FORMAT_R8,       FORMAT_SRGBA8,
                                    FORMAT_DEPTH16, FORMAT_DEPTH24, FORMAT_DEPTH32F, FORMAT_RGBA16F};
    for (;;) {
        Format format =
            random_one_in(random, 2) ? RANDOM_PICK(random, common) : (Format)random_int(random, 0, FORMAT_COUNT - 1);
        int bytes = format_info(format)->bytes;
        if ((bytes & (bytes - 1)) == 0)
            return format;
    }
}

static PixelValue random_value(Random *random, Format format)
{
    PixelValue value;
    bool is_wide = format_info(format)->aspect == ASPECT_COLOR && !format_is_unit_range(format);
    random_floats(random, value.f, 4, is_wide ? -1.5f : 0, is_wide ? 1.5f : 1);
    for (int c = 0; format_is_integer(format) && c < 4; c++)
        value.i[c] = random_int(random, format_info(format)->numeric == NUMERIC_SINT ? -120 : 0, 120);
    return value;
}

void fill_randomly(Random *random, Image *image)
{
    for (size_t at = 0; at < image_bytes(image); at += format_info(image->format)->bytes) {
        PixelValue value = random_value(random, image->format);
        format_write_pixel(image->format, image->pixels + at, &value);
    }
}

static SamplerState random_state(Random *random, Format format)
{
    static const TextureShape shapes[] = {SHAPE_1D,       SHAPE_2D,       SHAPE_2D,        SHAPE_2D,
                                          SHAPE_2D,       SHAPE_3D,       SHAPE_CUBE,      SHAPE_RECTANGLE,
                                          SHAPE_1D_ARRAY, SHAPE_2D_ARRAY, SHAPE_CUBE_ARRAY};
    SamplerState state = plain_state(RANDOM_PICK(random, shapes));
    bool is_rectangle = state.shape == SHAPE_RECTANGLE, can_mix = !format_is_integer(format);
    for (int axis = 0; axis < 3; axis++)
        state.wrap[axis] = is_rectangle ? random_int(random, WRAP_CLAMP, WRAP_CLAMP_TO_BORDER)
                                        : random_int(random, WRAP_REPEAT, WRAP_MIRROR_ONCE);
    state.magnifies_linearly = can_mix && !random_one_in(random, 3);
    state.minifies_linearly = can_mix && !random_one_in(random, 3);
    state.mipmap =
        is_rectangle ? MIPMAP_NONE : random_int(random, MIPMAP_NONE, can_mix ? MIPMAP_LINEAR : MIPMAP_NEAREST);
    state.border = !is_rectangle && random_one_in(random, 5);
    state.border_color = random_value(random, format);
    if (random_one_in(random, 3)) {
        state.lod.bias = (float)random_int(random, -8, 8) / 8;
        state.lod.min = (float)random_int(random, -8, 8) / 8;
        state.lod.max = (float)random_int(random, 8, 24) / 8;
    }
    state.skips_srgb_decode = random_one_in(random, 4);
    state.compares = random_one_in(random, 2);
    state.compare = random_int(random, COMPARE_NEVER, COMPARE_ALWAYS);
    for (int c = random_one_in(random, 3) ? 0 : 4; c < 4; c++)
        state.swizzle[c] = random_int(random, SOURCE_RED, SOURCE_ONE);
    return state;
}

TestTexture random_texture(Random *random)
{
    static const int sizes[] = {1, 2, 3, 7, 8, 13, 16, 21};
    Format format = random_format(random);
    TestTexture texture = {.state = random_state(random, format)};
    TextureShape shape = texture.state.shape;
    int size[3] = {RANDOM_PICK(random, sizes), RANDOM_PICK(random, sizes), random_int(random, 1, 5)};
    if (shape_is_cube(shape))
        size[1] = size[0];
    else if (shape_axes(shape) < 3 && random_one_in(random, 16)) /* more levels than a shuffle reaches */
        memcpy(size, (int[]){512, 2}, 2 * sizeof *size);
    create_levels(&texture, format, size);
    for (int level = 0; level < texture.level_count; level++)
        fill_randomly(random, texture.images[level]);
    return texture;
}

/* Most vectors huddle together, as fragments do. */
static void scatter_vector(Random *random, const TestTexture *texture, int lane, Batch *batch)
{
    TextureShape shape = texture->state.shape;
    bool scatters = random_one_in(random, 4), is_inside = random_one_in(random, 2) && !shape_is_cube(shape);
    for (int axis = 0; axis < 4; axis++) {
        float extent = shape == SHAPE_RECTANGLE ? 12 : axis >= shape_gradients(shape) ? 4 : 1;
        float centre = random_float(random, is_inside ? 0 : -2, is_inside ? 1 : 2), reach = scatters ? 1 : 0.05f;
        random_floats(random, &batch->coord[axis].lane[lane], 8, (centre - reach) * extent, (centre + reach) * extent);
    }
    for (int i = lane; i < lane + 8; i++)
        batch->level.lane[i] = scatters || i % 4 == 0
                                   ? (float)random_int(random, -16, 12 * texture->level_count + 24) / 16
                                   : batch->level.lane[i - 1];
}

/* Each vector goes along a row of level 0, as when a picture is drawn upright: at 1:1, or magnified. */
static void align_vectors(Random *random, const TestTexture *texture, Batch *batch)
{
    const Image *image = texture->images[0];
    const int size[3] = {image->width, image->height, image->layers};
    float step = random_one_in(random, 2) ? 1 : 0.3f, start = random_one_in(random, 2) ? 0.5f : 0.7f;
    float height = random_one_in(random, 2) ? 0.5f : 0.9f;
    for (int axis = 0; axis < shape_axes(texture->state.shape); axis++) {
        int inner = size[axis] - 2 * texture->state.border;
        float scale = texture->state.shape == SHAPE_RECTANGLE ? 1 : 1 / (float)inner;
        for (int lane = 0; lane < TS_BATCH; lane++) {
            float texel = axis ? (float)(lane / 8 % max_int(inner - 1, 1)) + height : start + step * (float)(lane % 8);
            batch->coord[axis].lane[lane] = texel * scale;
        }
    }
    memset(&batch->level, 0, sizeof batch->level);
}

Batch random_batch(Random *random, const TestTexture *texture)
{
    Batch batch = {.operation = LOOKUP_LEVEL};
    random_floats(random, batch.reference.lane, TS_BATCH, 0, 1);
    for (int i = 0; i < 6; i++)
        random_floats(random, batch.gradient[i / 3][i % 3].lane, TS_BATCH, -0.3f, 0.3f);
    for (int lane = 0; lane < TS_BATCH; lane += 8)
        scatter_vector(random, texture, lane, &batch);
    if (shape_is_cube(texture->state.shape))
        return batch;
    if (random_one_in(random, 4))
        align_vectors(random, texture, &batch);
    for (int axis = random_one_in(random, 4) ? 0 : 3; axis < shape_axes(texture->state.shape); axis++)
        batch.offset[axis] = (int8_t)random_int(random, MIN_TEXEL_OFFSET, MAX_TEXEL_OFFSET);
    return batch;
}

/* The result takes the place of the coordinates and the reference, as it may. */
Colors look_up(const TestTexture *texture, Settings settings, const Batch *batch)
{
    Colors colors = {{batch->coord[0], batch->coord[1], batch->coord[2], batch->reference}};
    Row *rows = colors.channel;
    Sampler sampler;
    sampler_init(&sampler, &settings, &texture->state, (const Image *const *)texture->images, texture->level_count);
    Lookup lookup = {.count = TS_BATCH - 8 * batch->unused_vectors,
                     .skipped = batch->skipped,
                     .operation = batch->operation,
                     .offset = {batch->offset[0], batch->offset[1], batch->offset[2]},
                     .coord = {&rows[0], &rows[1], &rows[2], &batch->coord[3]},
                     .gather_offset = {&batch->gather_offset[0], &batch->gather_offset[1]},
                     .reference = &rows[3],
                     .level = batch->has_no_level ? NULL : &batch->level,
                     .color = {&rows[0], &rows[1], &rows[2], &rows[3]}};
    for (int i = 0; i < 6; i++)
        lookup.gradient[i / 3][i % 3] = &batch->gradient[i / 3][i % 3];
    FloatMode mode = float_mode_enter();
    sampler_lookup(&sampler, &lookup);
    float_mode_leave(mode);
    for (int lane = 0; lane < 4 * TS_BATCH; lane++) {
        if (lane % TS_BATCH >= lookup.count || batch->skipped >> lane % TS_BATCH / 8 & 1)
            rows[lane / TS_BATCH].lane[lane % TS_BATCH] = 0;
    }
    return colors;
}

Colors look_up_quickly(const TestTexture *texture, const Batch *batch)
{
    return look_up(texture, (Settings){.kernels = kernel_set_best()}, batch);
}

double value_of(const TestTexture *texture, const Colors *colors, int channel, int lane)
{
    PixelValue value = {.f = {colors->channel[channel].lane[lane]}};
    return format_is_integer(texture->images[0]->format) ? (double)value.i[0] : value.f[0];
}
