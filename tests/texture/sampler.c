/* The sampler kernels, against the specification and against each other. */
#include "tests/support/test.h"
#include "tests/texture/reference.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    Row coord[3], reference, level;
    bool is_explicit, has_no_level;
} Batch;

typedef struct {
    Row channel[4];
} Colors;

static SamplerState plain_state(TextureShape shape)
{
    return (SamplerState){.shape = shape,
                          .magnifies_linearly = true,
                          .minifies_linearly = true,
                          .mipmap = MIPMAP_LINEAR,
                          .max_lod_bias = 16,
                          .min_lod = -1000,
                          .max_lod = 1000,
                          .depth_mode = FORMAT_LUMINANCE8};
}

static void create_levels(TestTexture *texture, Format format, const int size[3])
{
    TextureShape shape = texture->state.shape;
    int largest = 1, count = 0;
    for (int axis = 0; axis < shape_axes(shape); axis++)
        largest = max_int(largest, size[axis]);
    for (int level = 0; level == 0 || (texture->state.mipmap != MIPMAP_NONE && largest >> level); level++) {
        int stored[3] = {1, 1, 1};
        for (int axis = 0; axis < shape_axes(shape); axis++)
            stored[axis] = max_int(size[axis] >> level, 1) + 2 * texture->state.border;
        for (int face = 0; face < shape_faces(shape); face++)
            texture->images[count++] = image_create(format, stored[0], stored[1], stored[2]);
        texture->level_count = level + 1;
    }
}

static void release_levels(TestTexture *texture)
{
    for (int i = 0; i < COUNT_OF(texture->images); i++)
        image_release(texture->images[i]);
}

static void fill_image(Image *image, uint32_t texel)
{
    for (int i = 0; i < image->width * image->height * image->layers; i++)
        ((uint32_t *)image->pixels)[i] = texel;
}

static SamplerState random_state(Random *random)
{
    static const Format depth_modes[] = {FORMAT_LUMINANCE8, FORMAT_INTENSITY8, FORMAT_ALPHA8};
    SamplerState state = plain_state(random_int(random, 0, SHAPE_RECTANGLE));
    bool is_rectangle = state.shape == SHAPE_RECTANGLE;
    for (int axis = 0; axis < 3; axis++)
        state.wrap[axis] = random_int(random, is_rectangle ? WRAP_CLAMP : WRAP_REPEAT, WRAP_CLAMP_TO_BORDER);
    state.magnifies_linearly = !random_one_in(random, 3);
    state.minifies_linearly = !random_one_in(random, 3);
    state.mipmap = is_rectangle ? MIPMAP_NONE : random_int(random, MIPMAP_NONE, MIPMAP_LINEAR);
    state.border = !is_rectangle && random_one_in(random, 4);
    random_floats(random, state.border_color, 4, 0, 1);
    if (random_one_in(random, 3)) {
        state.lod_bias = (float)random_int(random, -8, 8) / 8;
        state.min_lod = (float)random_int(random, -8, 8) / 8;
        state.max_lod = (float)random_int(random, 8, 24) / 8;
    }
    state.compares = random_one_in(random, 2);
    state.compare = random_int(random, COMPARE_NEVER, COMPARE_ALWAYS);
    state.depth_mode = RANDOM_PICK(random, depth_modes);
    return state;
}

static TestTexture random_texture(Random *random)
{
    static const Format formats[] = {FORMAT_RGBA8,   FORMAT_RGBA8,   FORMAT_RGBX8,   FORMAT_LUMINANCE_ALPHA8,
                                     FORMAT_DEPTH16, FORMAT_DEPTH24, FORMAT_DEPTH32F};
    static const int sizes[] = {1, 2, 3, 7, 8, 13, 16, 21};
    TestTexture texture = {.state = random_state(random)};
    Format format = RANDOM_PICK(random, formats);
    texture.state.is_srgb = format_info(format)->aspect == ASPECT_COLOR && random_one_in(random, 4);
    int size[3];
    for (int axis = 0; axis < 3; axis++)
        size[axis] = axis > 0 && texture.state.shape == SHAPE_CUBE ? size[0] : RANDOM_PICK(random, sizes);
    create_levels(&texture, format, size);

    for (int i = 0; i < texture.level_count * shape_faces(texture.state.shape); i++) {
        Image *image = texture.images[i];
        for (int texel = 0; texel < image->width * image->height * image->layers; texel++) {
            float value[4];
            random_floats(random, value, 4, 0, 1);
            format_write_pixel(format, image->pixels + 4 * texel, value);
        }
    }
    return texture;
}

/* Most vectors huddle together, as fragments do, so that the quick route gets its turn. */
static void fill_batch(Random *random, TextureShape shape, Batch *batch)
{
    float extent = shape == SHAPE_RECTANGLE ? 12 : 1;
    batch->is_explicit = true;
    batch->has_no_level = false;
    random_floats(random, batch->reference.lane, TS_BATCH, 0, 1);
    for (int lane = 0; lane < TS_BATCH; lane += 8) {
        bool scatters = random_one_in(random, 4), is_inside = random_one_in(random, 2) && shape != SHAPE_CUBE;
        for (int axis = 0; axis < 3; axis++) {
            float centre = random_float(random, is_inside ? 0 : -2, is_inside ? 1 : 2), reach = scatters ? 1 : 0.05f;
            random_floats(random, &batch->coord[axis].lane[lane], 8, (centre - reach) * extent,
                          (centre + reach) * extent);
        }
        for (int i = lane; i < lane + 8; i++)
            batch->level.lane[i] =
                scatters || i % 4 == 0 ? (float)random_int(random, -16, 40) / 16 : batch->level.lane[i - 1];
    }
}

static Colors look_up(const TestTexture *texture, Settings settings, const Batch *batch)
{
    Colors colors;
    Sampler *sampler = malloc(sampler_bytes(texture->level_count));
    sampler_init(sampler, &settings, &texture->state, texture->images, texture->level_count);
    Lookup lookup = {.count = TS_BATCH,
                     .coord = {&batch->coord[0], &batch->coord[1], &batch->coord[2]},
                     .reference = &batch->reference,
                     .level = batch->has_no_level ? NULL : &batch->level,
                     .is_explicit = batch->is_explicit,
                     .color = {&colors.channel[0], &colors.channel[1], &colors.channel[2], &colors.channel[3]}};
    FloatMode mode = float_mode_enter();
    sampler_lookup(sampler, &lookup);
    float_mode_leave(mode);
    free(sampler);
    return colors;
}

static Colors look_up_quickly(const TestTexture *texture, const Batch *batch)
{
    return look_up(texture, (Settings){.kernels = kernel_set_best()}, batch);
}

TEST(lookups_match_the_specification)
{
    Random random = {1};
    int checked = 0;
    for (int round = 0; round < 600; round++) {
        TestTexture texture = random_texture(&random);
        Batch batch;
        fill_batch(&random, texture.state.shape, &batch);
        Colors colors = look_up_quickly(&texture, &batch);
        /* Bytes are rounded after mixing along each axis and between levels. */
        bool is_color = format_info(texture.images[0]->format)->aspect == ASPECT_COLOR;
        double tolerance = is_color ? (shape_axes(texture.state.shape) + 1.1) / 2 / 255 : 2e-4;
        for (int lane = 0; lane < TS_BATCH; lane++) {
            double coord[3] = {batch.coord[0].lane[lane], batch.coord[1].lane[lane], batch.coord[2].lane[lane]};
            double expected[4];
            if (!reference_lookup(&texture, coord, batch.reference.lane[lane], batch.level.lane[lane], expected))
                continue;
            checked++;
            for (int c = 0; c < 4; c++)
                assert_near(colors.channel[c].lane[lane], expected[c], tolerance);
        }
        release_levels(&texture);
    }
    assert_true(checked > 600 * TS_BATCH * 9 / 10);
}

static void spoil(Random *random, Row *row)
{
    static const float values[] = {NAN, -NAN, INFINITY, -INFINITY, 3e38f, -3e38f, 1e10f, -1e-30f, -0.0f, 0, 1, 0.5f};
    for (int lane = 0; lane < TS_BATCH; lane++) {
        if (random_one_in(random, 5))
            row->lane[lane] = RANDOM_PICK(random, values);
    }
}

TEST(every_route_gives_the_same_bits_even_for_absurd_input)
{
    Random random = {2};
    for (int round = 0; round < 600; round++) {
        TestTexture texture = random_texture(&random);
        texture.state.is_seamless = random_one_in(&random, 2);
        Batch batch;
        fill_batch(&random, texture.state.shape, &batch);
        batch.is_explicit = random_one_in(&random, 2);
        batch.has_no_level = random_one_in(&random, 3);
        Row *rows[] = {&batch.coord[0], &batch.coord[1], &batch.coord[2], &batch.reference, &batch.level};
        for (int i = 0; round % 3 == 0 && i < COUNT_OF(rows); i++)
            spoil(&random, rows[i]);
        for (int lane = 0; round % 3 == 1 && lane < TS_BATCH; lane++)
            batch.level.lane[lane] = batch.level.lane[round % 2 ? 0 : lane % 8];

        Colors general = look_up(&texture, (Settings){.kernels = KERNELS_PORTABLE, .general_only = true}, &batch);
        for (int i = 0; i < 4 * TS_BATCH; i++)
            assert_near(general.channel[i / TS_BATCH].lane[i % TS_BATCH], 0.5, 0.5);
        for (KernelSet set = 0; set < KERNEL_SET_COUNT; set++) {
            if (!kernel_set_is_available(set))
                continue;
            Colors quick = look_up(&texture, (Settings){.kernels = set}, &batch);
            assert_memory_equal(&quick, &general, sizeof quick);
        }
        release_levels(&texture);
    }
}

/* Red is 40 times the level. */
static TestTexture graded_texture(TextureShape shape, int size)
{
    TestTexture texture = {.state = plain_state(shape)};
    create_levels(&texture, FORMAT_RGBA8, (int[3]){size, size, size});
    for (int i = 0; i < texture.level_count * shape_faces(shape); i++)
        fill_image(texture.images[i], 40 * (i / shape_faces(shape)));
    return texture;
}

TEST(the_longer_step_of_a_quad_sets_its_level)
{
    static const TextureShape shapes[] = {SHAPE_1D, SHAPE_2D, SHAPE_3D};
    Random random = {3};
    for (int i = 0; i < 2 * COUNT_OF(shapes); i++) {
        TestTexture texture = graded_texture(shapes[i / 2], 32);
        Batch batch = {.has_no_level = i % 2};
        for (int axis = 0; axis < 3; axis++)
            random_floats(&random, batch.coord[axis].lane, TS_BATCH, 0, 0.4f);
        if (!batch.has_no_level)
            random_floats(&random, batch.level.lane, TS_BATCH, -1, 1);
        Colors colors = look_up_quickly(&texture, &batch);
        for (int lane = 0; lane < TS_BATCH; lane++) {
            double along_x = 0, along_y = 0;
            for (int axis = 0; axis < shape_axes(shapes[i / 2]); axis++) {
                const float *quad = &batch.coord[axis].lane[lane / 4 * 4];
                along_x = hypot(along_x, 32.0 * (quad[1] - quad[0]));
                along_y = hypot(along_y, 32.0 * (quad[2] - quad[0]));
            }
            double lod = log2(fmax(along_x, along_y)) + batch.level.lane[lane];
            assert_near(colors.channel[0].lane[lane] * 255, 40 * fmin(fmax(lod, 0), 5), 0.8);
        }
        release_levels(&texture);
    }
}

TEST(each_lane_of_a_quad_across_a_cube_edge_measures_its_own_face)
{
    TestTexture texture = graded_texture(SHAPE_CUBE, 64);
    Batch batch = {0};
    /* Steps of four texels on the plane of the +x face, from just inside its edge. */
    for (int lane = 0; lane < TS_BATCH; lane++) {
        batch.coord[0].lane[lane] = 1;
        batch.coord[1].lane[lane] = lane & 2 ? 0.125f : 0;
        batch.coord[2].lane[lane] = lane & 1 ? 1.0625f : 0.9375f;
    }
    Colors colors = look_up_quickly(&texture, &batch);
    /* Lanes 1 and 3 lie on the +z face, where a step in y is the longer one, and is 4 / z texels. */
    for (int lane = 0; lane < 4; lane++)
        assert_near(colors.channel[0].lane[lane] * 255, 40 * log2(lane & 1 ? 4 / 1.0625 : 4), 0.8);
    release_levels(&texture);
}

TEST(a_seamless_cube_averages_the_faces_at_its_edges_and_corners)
{
    static const int reds[CUBE_FACES] = {0, 30, 72, 120, 186, 252};
    TestTexture texture = {.state = plain_state(SHAPE_CUBE)};
    texture.state.mipmap = MIPMAP_NONE;
    texture.state.is_seamless = true;
    create_levels(&texture, FORMAT_RGBA8, (int[3]){4, 4, 4});
    for (int face = 0; face < CUBE_FACES; face++)
        fill_image(texture.images[face], reds[face]);

    Batch batch = {0};
    for (int lane = 0; lane < 27; lane++) {
        for (int axis = 0, rest = lane; axis < 3; axis++, rest /= 3)
            batch.coord[axis].lane[lane] = (float)(rest % 3 - 1);
    }
    Colors colors = look_up_quickly(&texture, &batch);
    for (int lane = 0; lane < 27; lane++) {
        double sum = 0, count = 0;
        for (int axis = 0; axis < 3; axis++) {
            float toward = batch.coord[axis].lane[lane];
            sum += toward != 0 ? reds[2 * axis + (toward < 0)] : 0;
            count += toward != 0;
        }
        if (count > 0)
            assert_near(colors.channel[0].lane[lane] * 255, sum / count, 1.01);
    }
    release_levels(&texture);
}

TEST(a_seamless_cube_has_no_jump_at_any_edge)
{
    Random random = {4};
    TestTexture texture = {.state = plain_state(SHAPE_CUBE)};
    texture.state.mipmap = MIPMAP_NONE;
    texture.state.is_seamless = true;
    create_levels(&texture, FORMAT_RGBA8, (int[3]){5, 5, 5});
    for (int face = 0; face < CUBE_FACES; face++)
        random_bytes(&random, texture.images[face]->pixels, texture.images[face]->layer_stride);

    /* Each pair of lanes lies on either side of an edge. */
    Batch batch = {0};
    for (int lane = 0; lane < TS_BATCH; lane += 2) {
        int axis = random_int(&random, 0, 2), signs = random_int(&random, 0, 3);
        float along = random_float(&random, -1, 1);
        for (int side = 0; side < 2; side++) {
            batch.coord[axis].lane[lane + side] = along;
            batch.coord[(axis + 1) % 3].lane[lane + side] = (signs & 1 ? -1.0f : 1) * (side ? 1.0001f : 0.9999f);
            batch.coord[(axis + 2) % 3].lane[lane + side] = signs & 2 ? -1 : 1;
        }
    }
    Colors colors = look_up_quickly(&texture, &batch);
    for (int lane = 0; lane < TS_BATCH; lane += 2)
        assert_near(colors.channel[0].lane[lane], colors.channel[0].lane[lane + 1], 2.5 / 255);
    release_levels(&texture);
}

TEST(the_widest_texture_is_addressed_to_its_last_texel)
{
    TestTexture texture = {.state = plain_state(SHAPE_1D)};
    texture.state.mipmap = MIPMAP_NONE;
    texture.state.wrap[0] = WRAP_CLAMP_TO_BORDER;
    texture.state.border_color[1] = 1;
    create_levels(&texture, FORMAT_RGBA8, (int[3]){MAX_TEXTURE_SIZE, 1, 1});
    *image_pixel(texture.images[0], MAX_TEXTURE_SIZE - 1, 0, 0) = 200;

    Batch batch = {.coord = {{{1 - 0.5f / MAX_TEXTURE_SIZE, 1, 1e30f, -1e30f}}}};
    Colors colors = look_up_quickly(&texture, &batch);
    static const double expected[4][2] = {{200, 0}, {100, 127.5}, {0, 255}, {0, 255}};
    for (int i = 0; i < 8; i++)
        assert_near(colors.channel[i % 2].lane[i / 2] * 255, expected[i / 2][i % 2], 0.51);
    release_levels(&texture);
}

TEST_GROUP(sampler, cmocka_unit_test(lookups_match_the_specification),
           cmocka_unit_test(every_route_gives_the_same_bits_even_for_absurd_input),
           cmocka_unit_test(the_longer_step_of_a_quad_sets_its_level),
           cmocka_unit_test(each_lane_of_a_quad_across_a_cube_edge_measures_its_own_face),
           cmocka_unit_test(a_seamless_cube_averages_the_faces_at_its_edges_and_corners),
           cmocka_unit_test(a_seamless_cube_has_no_jump_at_any_edge),
           cmocka_unit_test(the_widest_texture_is_addressed_to_its_last_texel))
