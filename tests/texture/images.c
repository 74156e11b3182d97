/* Specifying, changing and reading texture images. */
#include "tests/texture/helpers.h"

#include "gl/api/lifetime.h"
#include "gl/texture/object.h"

static void put_texel(int x, int y, uint32_t color)
{
    glTexSubImage2D(GL_TEXTURE_2D, 0, x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &color);
}

TEST(each_draw_sees_the_texels_of_its_own_moment)
{
    new_texture(GL_TEXTURE_2D);
    solid_level(GL_TEXTURE_2D, 0, 2, RED);
    draw_square(0, 2);
    put_texel(1, 1, GREEN);
    draw_square(2, 2);
    solid_level(GL_TEXTURE_2D, 0, 2, BLUE);
    draw_square(4, 2);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 2, 2);
    draw_square(6, 2);
    assert_rect(0, 0, 3, 2, RED);
    assert_pixel(3, 0, RED);
    assert_pixel(3, 1, GREEN);
    assert_rect(4, 0, 2, 2, BLUE);
    assert_rect(6, 0, 2, 2, RED);
}

TEST(a_change_to_an_attached_slice_comes_after_what_was_drawn_on_it)
{
    GLuint name = new_texture(GL_TEXTURE_3D), framebuffer;
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA8, 2, 1, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture3D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_3D, name, 0, 1);
    glClearColor(0, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glTexSubImage3D(GL_TEXTURE_3D, 0, 1, 0, 1, 1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &(uint32_t){GREEN});
    assert_pixel(1, 0, GREEN);
    uint32_t texels[4], expected[4] = {0, 0, BLUE, GREEN};
    glGetTexImage(GL_TEXTURE_3D, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    assert_memory_equal(texels, expected, sizeof texels);
}

TEST(a_border_is_addressed_from_minus_one_and_filtered_in)
{
    new_texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 3, 3, 1, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    put_texel(-1, 0, RGBA(200, 0, 0, 0));
    put_texel(0, 0, RGBA(0, 100, 0, 0));
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    assert_int_equal(color_at(0, 0.5f, 0), RGBA(0, 100, 0, 255));
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP);
    assert_int_equal(color_at(0, 0.5f, 0), RGBA(100, 50, 0, 255));
    put_texel(-2, 0, RED);
    assert_gl_error(GL_INVALID_VALUE);
}

TEST(each_base_format_keeps_its_own_channels)
{
    static const struct {
        GLenum format;
        uint32_t read; /* table 6.1 */
    } cases[] = {{GL_ALPHA, RGBA(0, 0, 0, 40)},
                 {GL_LUMINANCE, RGBA(10, 0, 0, 255)},
                 {2, RGBA(10, 0, 0, 40)},
                 {GL_INTENSITY, RGBA(10, 0, 0, 255)},
                 {GL_COMPRESSED_RGB, RGBA(10, 20, 30, 255)},
                 {GL_SRGB8_ALPHA8, RGBA(10, 20, 30, 40)}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        uint32_t texel = RGBA(10, 20, 30, 40);
        glTexImage1D(GL_TEXTURE_1D, 0, (GLint)cases[i].format, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, &texel);
        glGetTexImage(GL_TEXTURE_1D, 0, GL_RGBA, GL_UNSIGNED_BYTE, &texel);
        assert_int_equal(texel, cases[i].read);
    }
}

TEST(a_proxy_answers_for_size_and_raises_no_error)
{
    glTexImage2D(GL_PROXY_TEXTURE_2D, 0, GL_RGBA, 16386, 16386, 1, GL_RGBA, GL_FLOAT, NULL);
    assert_int_equal(level_parameter(GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_WIDTH), 16386);
    glTexImage2D(GL_PROXY_TEXTURE_2D, 1, GL_RGBA, 16384, 1, 0, GL_RGBA, GL_FLOAT, NULL);
    assert_int_equal(level_parameter(GL_PROXY_TEXTURE_2D, 1, GL_TEXTURE_WIDTH), 0);
    glTexImage3D(GL_PROXY_TEXTURE_3D, 0, GL_RGBA, 2048, 2048, 2048, 0, GL_RGBA, GL_FLOAT, NULL);
    assert_int_equal(level_parameter(GL_PROXY_TEXTURE_3D, 0, GL_TEXTURE_DEPTH), 0);
    glTexImage3D(GL_PROXY_TEXTURE_3D, 0, GL_RGBA, INT32_MAX, INT32_MAX, INT32_MAX, 0, GL_RGBA, GL_FLOAT, NULL);
    assert_int_equal(level_parameter(GL_PROXY_TEXTURE_3D, 0, GL_TEXTURE_INTERNAL_FORMAT), 0);
}

TEST(a_refused_image_leaves_the_old_one)
{
    new_texture(GL_TEXTURE_3D);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA, 1, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, &(uint32_t){GREEN});
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA, 2048, 2048, 2048, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    assert_gl_error(GL_OUT_OF_MEMORY);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA, 2049, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    assert_gl_error(GL_INVALID_VALUE);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA, 1, 1, 1, 0, GL_DEPTH_COMPONENT, GL_FLOAT, NULL);
    assert_gl_error(GL_INVALID_OPERATION);
    glTexSubImage3D(GL_TEXTURE_3D, 0, INT32_MAX, 0, 0, INT32_MAX, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &(uint32_t){RED});
    assert_gl_error(GL_INVALID_VALUE);
    glCompressedTexImage3D(GL_TEXTURE_3D, 0, GL_COMPRESSED_RGBA, 1, 1, 1, 0, 4, &(uint32_t){RED});
    assert_gl_error(GL_INVALID_ENUM);
    assert_int_equal(color_at(0, 0, 0), GREEN);
}

TEST(a_packed_depth_texture_compares_and_keeps_its_stencil)
{
    uint32_t packed = 0x800000A5, read = 0;
    new_texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH24_STENCIL8, 1, 1, 0, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, &packed);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE);
    assert_int_equal(color_at(0, 0, 0.49f), WHITE);
    assert_int_equal(color_at(0, 0, 0.51f), RGBA(0, 0, 0, 255));
    glGetTexImage(GL_TEXTURE_2D, 0, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, &read);
    assert_int_equal(read, packed);
}

/* How much of texel `index` of `from` lies in texel `reduced` of `to`, as a share of the latter. */
static double overlap(int index, int from, int reduced, int to)
{
    return max_int(min_int((index + 1) * to, (reduced + 1) * from) - max_int(index * to, reduced * from), 0) /
           (double)from;
}

TEST(a_generated_texel_is_the_mean_of_the_area_that_it_covers)
{
    static const int sizes[][3] = {{38, 6, 1}, {7, 5, 1}, {1, 9, 1}, {4, 3, 5}, {2, 2, 2}};
    Random random = {5};
    for (int i = 0; i < COUNT_OF(sizes); i++) {
        int width = sizes[i][0], height = sizes[i][1], depth = sizes[i][2];
        int to[3] = {max_int(width / 2, 1), max_int(height / 2, 1), max_int(depth / 2, 1)};
        uint8_t base[256][4], reduced[256][4];
        random_bytes(&random, base, sizeof base);
        glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA, width, height, depth, 0, GL_RGBA, GL_UNSIGNED_BYTE, base);
        glGenerateMipmap(GL_TEXTURE_3D);
        glGetTexImage(GL_TEXTURE_3D, 1, GL_RGBA, GL_UNSIGNED_BYTE, reduced);
        for (int byte = 0; byte < 4 * to[0] * to[1] * to[2]; byte++) {
            int n = byte / 4;
            double mean = 0;
            for (int k = 0; k < width * height * depth; k++)
                mean += base[k][byte % 4] * overlap(k % width, width, n % to[0], to[0]) *
                        overlap(k / width % height, height, n / to[0] % to[1], to[1]) *
                        overlap(k / width / height, depth, n / to[0] / to[1], to[2]);
            assert_near(reduced[n][byte % 4], mean, 0.501);
        }
    }
}

TEST(automatic_mipmaps_follow_a_change_and_average_srgb_as_light)
{
    uint32_t texels[2] = {RGBA(0, 0, 0, 0), RGBA(0, 0, 0, 0)}, reduced = 0;
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_SRGB_ALPHA, 2, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    put_texel(1, 0, RGBA(255, 0, 0, 200));
    glGetTexImage(GL_TEXTURE_2D, 1, GL_RGBA, GL_UNSIGNED_BYTE, &reduced);
    assert_int_equal(reduced, RGBA(188, 0, 0, 100)); /* 1.055 * 0.5^(1 / 2.4) - 0.055 is 187.5 / 255 */
}

TEST(an_atlas_is_not_copied_for_each_small_change)
{
    new_texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 256, 256, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    const TextureImage *atlas = &context_current()->texture.bound[0][SHAPE_2D]->images[0][0];
    const Image *first = atlas->part[PART_TEXELS];
    for (int x = 0; x < 8; x++) {
        put_texel(0, 0, RGBA(x, 0, 0, 255));
        assert_ptr_equal(atlas->part[PART_TEXELS], first);
        glRecti(x, 0, x + 1, 1);
    }
    for (int x = 0; x < 8; x++)
        assert_pixel(x, 0, RGBA(x, 0, 0, 255));
}

TEST_GROUP(images, CANVAS_TEST(each_draw_sees_the_texels_of_its_own_moment),

           CANVAS_TEST(a_change_to_an_attached_slice_comes_after_what_was_drawn_on_it),
           CANVAS_TEST(a_border_is_addressed_from_minus_one_and_filtered_in),
           CANVAS_TEST(each_base_format_keeps_its_own_channels),
           CANVAS_TEST(a_proxy_answers_for_size_and_raises_no_error), CANVAS_TEST(a_refused_image_leaves_the_old_one),
           CANVAS_TEST(a_packed_depth_texture_compares_and_keeps_its_stencil),
           CANVAS_TEST(a_generated_texel_is_the_mean_of_the_area_that_it_covers),
           CANVAS_TEST(automatic_mipmaps_follow_a_change_and_average_srgb_as_light),
           CANVAS_TEST(an_atlas_is_not_copied_for_each_small_change))
