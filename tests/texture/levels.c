/* Which level, and which faces of a cube, a lookup reads. */
#include "tests/support/test.h"
#include "tests/texture/lookups.h"

#include <math.h>
#include <string.h>

static void fill_layer(Image *image, int layer, uint32_t texel)
{
    for (int i = 0; i < image->width * image->height; i++)
        memcpy(image_pixel(image, i % image->width, i / image->width, layer), &texel, sizeof texel);
}

/* Red is 40 times the level. */
static TestTexture graded_texture(TextureShape shape, int size)
{
    TestTexture texture = {.state = plain_state(shape)};
    create_levels(&texture, FORMAT_RGBA8, (int[3]){size, size, size});
    for (int level = 0; level < texture.level_count; level++) {
        for (int layer = 0; layer < texture.images[level]->layers; layer++)
            fill_layer(texture.images[level], layer, 40 * level);
    }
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
        fill_layer(texture.images[0], face, reds[face]);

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
    random_bytes(&random, texture.images[0]->pixels, image_bytes(texture.images[0]));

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

TEST_GROUP(levels, cmocka_unit_test(the_longer_step_of_a_quad_sets_its_level),
           cmocka_unit_test(each_lane_of_a_quad_across_a_cube_edge_measures_its_own_face),
           cmocka_unit_test(a_seamless_cube_averages_the_faces_at_its_edges_and_corners),
           cmocka_unit_test(a_seamless_cube_has_no_jump_at_any_edge))
