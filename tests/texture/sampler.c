/* The sampler kernels, against the specification and against each other. */
#include "tests/support/effort.h"
#include "tests/support/test.h"
#include "tests/texture/lookups.h"

#include <math.h>
#include <string.h>

static double tolerance_of(const TestTexture *texture, double expected)
{
    Format format = texture->images[0]->format;
    /* Bytes are rounded after mixing along each axis and between levels. */
    if (format_is_unorm8(texture->state.skips_srgb_decode ? format_linear(format) : format))
        return (shape_axes(texture->state.shape) + 1.01) / 2 / 255;
    return format_is_srgb(format) ? 4e-4 : format_is_integer(format) ? 0 : 2e-6 * fmax(fabs(expected), 4);
}

static TestSample sample_in(const Batch *batch, int lane)
{
    const Row *coord = batch->coord;
    return (TestSample){{coord[0].lane[lane], coord[1].lane[lane], coord[2].lane[lane], coord[3].lane[lane]},
                        batch->reference.lane[lane],
                        batch->level.lane[lane],
                        {batch->offset[0], batch->offset[1], batch->offset[2]}};
}

TEST(lookups_match_the_specification)
{
    Random random = {1};
    int checked = 0, rounds = seeds_to_try(2000);
    for (int round = 0; round < rounds; round++) {
        TestTexture texture = random_texture(&random);
        Batch batch = random_batch(&random, &texture);
        Colors colors = look_up_quickly(&texture, &batch);
        for (int lane = 0; lane < TS_BATCH; lane++) {
            TestSample sample = sample_in(&batch, lane);
            double expected[4];
            if (!reference_lookup(&texture, &sample, expected))
                continue;
            checked++;
            for (int c = 0; c < 4; c++)
                assert_near(value_of(&texture, &colors, c, lane), expected[c], tolerance_of(&texture, expected[c]));
        }
        release_levels(&texture);
    }
    assert_true(checked > rounds * TS_BATCH * 3 / 4);
}

static void set_integer(Row *row, int lane, int value)
{
    memcpy(&row->lane[lane], &value, sizeof value);
}

/* Returns how many lanes it could check. */
static int check_gather(Random *random, const TestTexture *texture)
{
    Batch batch = random_batch(random, texture);
    int channel = random_int(random, 0, 3), checked = 0, offset[TS_BATCH][2] = {0};
    batch.operation = LOOKUP_GATHER + channel;
    bool computes_offsets = !shape_is_cube(texture->state.shape) && random_one_in(random, 3);
    for (int i = 0; computes_offsets && i < 2 * TS_BATCH; i++) {
        offset[i / 2][i % 2] = random_int(random, MIN_GATHER_OFFSET, MAX_GATHER_OFFSET);
        set_integer(&batch.gather_offset[i % 2], i / 2, offset[i / 2][i % 2]);
    }
    Colors colors = look_up_quickly(texture, &batch);
    for (int lane = 0; lane < TS_BATCH; lane++) {
        TestSample sample = sample_in(&batch, lane);
        sample.offset[0] += offset[lane][0];
        sample.offset[1] += offset[lane][1];
        double expected[4];
        if (!reference_gather(texture, &sample, channel, expected))
            continue;
        checked++;
        for (int i = 0; i < 4; i++)
            assert_near(value_of(texture, &colors, i, lane), expected[i],
                        format_is_srgb(texture->images[0]->format) ? 2e-4 : 1e-6);
    }
    return checked;
}

TEST(gathers_match_the_specification)
{
    Random random = {9};
    int checked = 0, rounds = seeds_to_try(1000);
    for (int round = 0; round < rounds; round++) {
        TestTexture texture = random_texture(&random);
        /* No version that has GL_CLAMP says how it gathers. */
        for (int axis = 0; axis < 2; axis++)
            texture.state.wrap[axis] += texture.state.wrap[axis] == WRAP_CLAMP;
        if (shape_axes(texture.state.shape) == 2)
            checked += check_gather(&random, &texture);
        release_levels(&texture);
    }
    assert_true(checked > rounds * TS_BATCH / 2);
}

static void check_fetch(Random *random, const TestTexture *texture)
{
    TextureShape shape = texture->state.shape;
    int axes = shape_axes(shape), level[TS_BATCH], at[TS_BATCH][3] = {0};
    bool one_level = random_one_in(random, 2), in_runs = random_one_in(random, 2);
    Batch batch = {.operation = LOOKUP_FETCH, .offset = {(int8_t)random_int(random, -1, 1), 0, 1}};
    for (int lane = 0; lane < TS_BATCH; lane++) {
        level[lane] = lane > 0 && one_level ? level[0] : random_int(random, -1, texture->level_count);
        set_integer(&batch.level, lane, level[lane]);
        for (int i = 0; i < shape_coordinates(shape); i++) {
            int *index = &at[lane][i < axes ? i : 2];
            *index = in_runs ? (i ? lane / 64 : lane % 8) : random_int(random, -1, 4);
            set_integer(&batch.coord[i], lane, *index - (i < axes ? batch.offset[i] : 0));
        }
    }
    Colors colors = look_up_quickly(texture, &batch);
    for (int lane = 0; lane < TS_BATCH; lane++) {
        const Image *image =
            level[lane] >= 0 && level[lane] < texture->level_count ? texture->images[level[lane]] : NULL;
        const int *index = at[lane];
        if (!image || min_int(index[0], min_int(index[1], index[2])) < 0 || index[0] >= image->width ||
            index[1] >= image->height || index[2] >= image->layers) {
            assert_true(value_of(texture, &colors, 0, lane) == 0);
            continue;
        }
        double expected[4];
        reference_texel(texture, level[lane], index, expected);
        for (int c = 0; c < 4; c++)
            assert_near(value_of(texture, &colors, c, lane), expected[c], format_is_srgb(image->format) ? 2e-4 : 1e-6);
    }
}

static void check_size(const TestTexture *texture)
{
    TextureShape shape = texture->state.shape;
    Batch batch = {.operation = LOOKUP_SIZE};
    for (int level = 0; level < texture->level_count; level++)
        set_integer(&batch.level, level, level);
    Colors colors = look_up_quickly(texture, &batch);
    for (int level = 0; level < texture->level_count; level++) {
        const Image *image = texture->images[level];
        const int32_t size[3] = {image->width, shape == SHAPE_1D_ARRAY ? image->layers : image->height, image->layers};
        for (int c = 0; c < shape_coordinates(shape); c++)
            assert_memory_equal(&colors.channel[c].lane[level], &size[c], sizeof size[c]);
    }
}

TEST(a_fetch_gives_its_texel_or_zero_and_a_size_its_level)
{
    Random random = {5};
    for (int round = 0; round < seeds_to_try(1000); round++) {
        TestTexture texture = random_texture(&random);
        texture.state.compares = false;
        texture.state.swizzle[0] = SOURCE_RED;
        if (!texture.state.border && !shape_is_cube(texture.state.shape)) {
            check_fetch(&random, &texture);
            check_size(&texture);
        }
        release_levels(&texture);
    }
}

static void spoil(Random *random, Row *row)
{
    static const float values[] = {NAN, -NAN, INFINITY, -INFINITY, 3e38f, -3e38f, 1e10f, -1e-30f, -0.0f, 0, 1, 0.5f};
    for (int lane = 0; lane < TS_BATCH; lane++) {
        if (random_one_in(random, 5))
            row->lane[lane] = RANDOM_PICK(random, values);
    }
}

static void check_routes_agree(const TestTexture *texture, const Batch *batch)
{
    Colors general = look_up(texture, (Settings){.kernels = KERNELS_PORTABLE, .general_only = true}, batch);
    for (int i = 0; format_is_unit_range(texture->images[0]->format) && i < 4 * TS_BATCH; i++)
        assert_near(general.channel[i / TS_BATCH].lane[i % TS_BATCH], 0.5, 0.5);
    for (KernelSet set = 0; set < KERNEL_SET_COUNT; set++) {
        for (int is_narrow = 0; is_narrow < 2 && kernel_set_is_available(set); is_narrow++) {
            Colors quick = look_up(texture, (Settings){.kernels = set, .avoids_avx512 = is_narrow}, batch);
            assert_memory_equal(&quick, &general, sizeof quick);
        }
    }
}

TEST(a_lookup_in_one_level_gives_the_same_bits)
{
    Random random = {7};
    for (int round = 0; round < seeds_to_try(2000); round++) {
        TestTexture texture = {.state = plain_state(round % 3 ? SHAPE_2D : SHAPE_3D)};
        texture.state.mipmap = random_one_in(&random, 4) ? MIPMAP_NEAREST : MIPMAP_NONE;
        for (int axis = 0; axis < 3 && round % 3 != 1; axis++)
            texture.state.wrap[axis] = WRAP_CLAMP_TO_EDGE;
        for (int c = random_one_in(&random, 3) ? 0 : 4; c < 4; c++)
            texture.state.swizzle[c] = random_int(&random, SOURCE_RED, SOURCE_ONE);
        create_levels(&texture, random_one_in(&random, 4) ? FORMAT_RGBA8 : random_format(&random),
                      (int[3]){random_int(&random, 1, 24), random_int(&random, 1, 12), random_int(&random, 1, 4)});
        for (int level = 0; level < texture.level_count; level++)
            fill_randomly(&random, texture.images[level]);
        Batch batch = random_batch(&random, &texture);
        memset(batch.offset, 0, sizeof batch.offset);
        for (int lane = 0; lane < TS_BATCH; lane++)
            batch.level.lane[lane] = batch.level.lane[0];
        if (random_one_in(&random, 4))
            spoil(&random, &batch.coord[random_int(&random, 0, 2)]);
        check_routes_agree(&texture, &batch);
        release_levels(&texture);
    }
}

/* Quads or spans of a picture that is turned, scaled and shifted, and whose scale changes as it does in perspective. */
static void map_surface(Random *random, const Image *image, Batch *batch)
{
    const float size[2] = {(float)image->width, (float)image->height};
    float scale = random_one_in(random, 5) ? 1 : exp2f(random_float(random, -4, 3));
    float angle = random_one_in(random, 2) ? 0 : random_float(random, 0, 7);
    float growth = random_one_in(random, 2) ? 0 : random_float(random, 0, 0.06f);
    int reach = random_one_in(random, 2) ? 40 : 0;
    float start[2] = {(float)random_int(random, -reach, reach + 3) + 0.5f,
                      (float)random_int(random, -reach, reach + 3) + 0.5f};
    float depth = random_float(random, -0.2f, 1.2f), tilt = random_one_in(random, 2) ? 0 : 0.01f;
    bool is_mirrored = random_one_in(random, 4);
    bool in_spans = random_one_in(random, 3);
    for (int lane = 0; lane < TS_BATCH; lane++) {
        int column = in_spans ? lane % 32 : lane / 4 % 16 * 2 + lane % 2,
            row = in_spans ? lane / 32 : lane / 64 * 2 + lane / 2 % 2;
        float step = scale * (1 + growth * (float)column), x = (float)(is_mirrored ? 31 - column : column) * step,
              y = (float)row * step;
        batch->coord[0].lane[lane] = (start[0] + x * cosf(angle) - y * sinf(angle)) / size[0];
        batch->coord[1].lane[lane] = (start[1] + x * sinf(angle) + y * cosf(angle)) / size[1];
        batch->coord[2].lane[lane] = depth + tilt * (float)column;
    }
}

static TestTexture random_surface_texture(Random *random)
{
    static const int sizes[] = {1, 2, 3, 4, 8, 19, 32, 64, 75};
    static const TextureShape shapes[] = {SHAPE_2D, SHAPE_2D, SHAPE_2D,       SHAPE_2D,
                                          SHAPE_1D, SHAPE_3D, SHAPE_2D_ARRAY, SHAPE_CUBE};
    static const Wrap wraps[] = {WRAP_REPEAT, WRAP_REPEAT, WRAP_CLAMP_TO_EDGE, WRAP_CLAMP_TO_EDGE,
                                 WRAP_CLAMP_TO_BORDER};
    TestTexture texture = {.state = plain_state(RANDOM_PICK(random, shapes))};
    SamplerState *state = &texture.state;
    state->mipmap = random_int(random, MIPMAP_NONE, MIPMAP_LINEAR);
    state->magnifies_linearly = state->minifies_linearly = !random_one_in(random, 5);
    state->lod.bias = random_one_in(random, 4) ? random_float(random, -1, 1) : 0;
    state->lod.min = random_one_in(random, 8) ? 0.5f : -1000;
    state->is_seamless = state->compares = random_one_in(random, 2);
    state->compare = COMPARE_LESS;
    for (int axis = 0; axis < 3; axis++)
        state->wrap[axis] = axis == 0 || random_one_in(random, 6) ? RANDOM_PICK(random, wraps) : state->wrap[0];
    for (int c = random_one_in(random, 3) ? 0 : 4; c < 4; c++)
        state->swizzle[c] = random_int(random, SOURCE_RED, SOURCE_ONE);
    int size[3] = {RANDOM_PICK(random, sizes), RANDOM_PICK(random, sizes), random_int(random, 1, 3)};
    if (state->shape == SHAPE_CUBE)
        size[0] = size[1] = min_int(size[0], 19);
    create_levels(&texture, random_format(random), size);
    for (int level = 0; level < texture.level_count; level++) {
        Image *image = texture.images[level];
        fill_randomly(random, image);
        /* Some have one colour, perhaps but for the last texel. */
        size_t bytes = format_info(image->format)->bytes;
        size_t end = random_one_in(random, 4) ? image_bytes(image) - bytes * (size_t)random_int(random, 0, 1) : 0;
        for (size_t at = bytes; at < end; at += bytes)
            memcpy(image->pixels + at, image->pixels, bytes);
    }
    return texture;
}

TEST(a_surface_has_the_same_bits_across_seams_and_levels)
{
    Random random = {11};
    for (int round = 0; round < seeds_to_try(1000); round++) {
        TestTexture texture = random_surface_texture(&random);
        for (int i = 0; i < 4; i++) {
            Batch batch = {.operation = LOOKUP_IMPLICIT, .has_no_level = true};
            if (shape_axes(texture.state.shape) == 2 && random_one_in(&random, 8))
                batch.operation = LOOKUP_GATHER;
            batch.unused_vectors = random_one_in(&random, 2) ? random_int(&random, 0, TS_BATCH / 8 - 1) : 0;
            batch.skipped = random_one_in(&random, 3) ? (unsigned)random_int(&random, 0, UINT16_MAX) : 0;
            map_surface(&random, texture.images[0], &batch);
            random_floats(&random, batch.reference.lane, TS_BATCH, 0, 1);
            if (random_one_in(&random, 8))
                spoil(&random, &batch.coord[random_int(&random, 0, 1)]);
            check_routes_agree(&texture, &batch);
        }
        release_levels(&texture);
    }
}

TEST(every_route_gives_the_same_bits_even_for_absurd_input)
{
    Random random = {2};
    for (int round = 0; round < seeds_to_try(2000); round++) {
        TestTexture texture = random_texture(&random);
        texture.state.is_seamless = random_one_in(&random, 2);
        texture.state.lod.max_anisotropy = random_one_in(&random, 4) ? 5 : 1;
        Batch batch = random_batch(&random, &texture);
        batch.operation =
            random_int(&random, LOOKUP_IMPLICIT, shape_is_cube(texture.state.shape) ? LOOKUP_GRADIENTS : LOOKUP_FETCH);
        if (shape_axes(texture.state.shape) == 2 && random_one_in(&random, 4))
            batch.operation = random_int(&random, LOOKUP_GATHER, LOOKUP_GATHER_ALPHA);
        batch.has_no_level = random_one_in(&random, 3);
        batch.unused_vectors = random_one_in(&random, 4) ? random_int(&random, 0, TS_BATCH / 8 - 1) : 0;
        batch.skipped = random_one_in(&random, 4) ? (unsigned)random_int(&random, 0, UINT16_MAX) : 0;
        Row *rows[] = {&batch.coord[0], &batch.coord[1],       &batch.coord[2], &batch.reference,
                       &batch.level,    &batch.gradient[0][0], &batch.coord[3], &batch.gather_offset[0]};
        for (int i = 0; round % 3 == 0 && i < COUNT_OF(rows); i++)
            spoil(&random, rows[i]);
        for (int lane = 0; round % 3 == 1 && lane < TS_BATCH; lane++)
            batch.level.lane[lane] = batch.level.lane[round % 2 ? 0 : lane % 8];

        check_routes_agree(&texture, &batch);
        release_levels(&texture);
    }
}

TEST(a_texel_with_no_weight_does_not_show_even_if_infinite)
{
    TestTexture texture = {.state = plain_state(SHAPE_1D)};
    texture.state.mipmap = MIPMAP_NONE;
    create_levels(&texture, FORMAT_R32F, (int[3]){4, 1, 1});
    memcpy(texture.images[0]->pixels, (float[]){2, INFINITY, 6, 8}, 4 * sizeof(float));
    Batch batch = {.coord = {{{0.125f, 0.375f, 0.75f}}}};
    Colors colors = look_up_quickly(&texture, &batch);
    assert_memory_equal(colors.channel[0].lane, ((float[]){2, INFINITY, 7}), 3 * sizeof(float));
    release_levels(&texture);
}

TEST(filtered_srgb_finds_its_way_back_to_every_code)
{
    TestTexture texture = {.state = plain_state(SHAPE_1D)};
    texture.state.mipmap = MIPMAP_NONE;
    create_levels(&texture, FORMAT_SRGBA8, (int[3]){TS_BATCH, 1, 1});
    Batch batch = {0};
    for (int lane = 0; lane < TS_BATCH; lane++) {
        memcpy(image_pixel(texture.images[0], lane, 0, 0), (uint8_t[]){lane, 255 - lane, 255, 2 * lane + 1}, 4);
        batch.coord[0].lane[lane] = ((float)lane + 0.5f) / TS_BATCH;
    }
    Colors colors = look_up_quickly(&texture, &batch);
    for (int lane = 0; lane < TS_BATCH; lane++) {
        for (int c = 0; c < 2; c++) {
            double linear = colors.channel[c].lane[lane];
            double code = 255 * (linear <= 0.0031308 ? 12.92 * linear : 1.055 * pow(linear, 1 / 2.4) - 0.055);
            assert_near(code, c ? 255 - lane : lane, 0.1);
        }
        assert_true(colors.channel[2].lane[lane] == 1);
        assert_true(colors.channel[3].lane[lane] == (float)(2 * lane + 1) * (1.0f / 255));
    }
    release_levels(&texture);
}

/* Red alternates from column to column, and green is 255 in every eighth row. Other levels are black. */
TEST(anisotropic_filtering_averages_along_the_longer_step_alone)
{
    static const Format formats[] = {FORMAT_RGBA8, FORMAT_RGBA16F};
    for (int i = 0; i < COUNT_OF(formats); i++) {
        TestTexture texture = {.state = plain_state(SHAPE_2D)};
        texture.state.lod.max_anisotropy = 8;
        create_levels(&texture, formats[i], (int[3]){32, 32, 1});
        for (int texel = 0; texel < 32 * 32; texel++)
            format_write_pixel(formats[i], image_pixel(texture.images[0], texel % 32, texel / 32, 0),
                               (float[4]){texel % 2, texel / 32 % 8 == 0});
        Batch batch = {.operation = LOOKUP_GRADIENTS, .has_no_level = true};
        for (int lane = 0; lane < TS_BATCH; lane++) {
            batch.coord[0].lane[lane] = ((float)lane + 0.5f) / 32;
            batch.coord[1].lane[lane] = (float)lane / 40;
            batch.gradient[0][0].lane[lane] = 1.0f / 32;
            batch.gradient[1][1].lane[lane] = 8.0f / 32;
        }
        Colors colors = look_up_quickly(&texture, &batch);
        for (int lane = 0; lane < TS_BATCH; lane++) {
            assert_near(colors.channel[0].lane[lane], lane % 2, 1e-6);
            assert_near(colors.channel[1].lane[lane], 1.0 / 8, 1.0 / 255);
        }
        release_levels(&texture);
    }
}

TEST(the_widest_texture_is_addressed_to_its_last_texel)
{
    TestTexture texture = {.state = plain_state(SHAPE_1D)};
    texture.state.mipmap = MIPMAP_NONE;
    texture.state.wrap[0] = WRAP_CLAMP_TO_BORDER;
    texture.state.border_color.f[1] = 1;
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
           cmocka_unit_test(gathers_match_the_specification),
           cmocka_unit_test(a_lookup_in_one_level_gives_the_same_bits),
           cmocka_unit_test(a_surface_has_the_same_bits_across_seams_and_levels),
           cmocka_unit_test(every_route_gives_the_same_bits_even_for_absurd_input),
           cmocka_unit_test(a_fetch_gives_its_texel_or_zero_and_a_size_its_level),
           cmocka_unit_test(a_texel_with_no_weight_does_not_show_even_if_infinite),
           cmocka_unit_test(filtered_srgb_finds_its_way_back_to_every_code),
           cmocka_unit_test(anisotropic_filtering_averages_along_the_longer_step_alone),
           cmocka_unit_test(the_widest_texture_is_addressed_to_its_last_texel))
