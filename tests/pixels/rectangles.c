/* glDrawPixels, glCopyPixels and glBitmap. */
#include "tests/pixels/helpers.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

TEST(zoom_covers_the_centres_between_its_edges)
{
    glWindowPos2f(10, 20);
    glPixelZoom(2.25f, -3);
    glDrawPixels(2, 1, GL_RGBA, GL_UNSIGNED_BYTE, (const uint32_t[]){RED, GREEN});
    glDrawPixels(2, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, (const uint8_t[]){1, 2});
    assert_rect(10, 17, 2, 3, RED);
    assert_rect(12, 17, 2, 3, GREEN);
    assert_int_equal(count_pixels(0, 0, CANVAS_SIZE, CANVAS_SIZE, 0), CANVAS_SIZE * CANVAS_SIZE - 12);
    for (int y = 16; y <= 20; y++)
        for (int x = 9; x <= 14; x++)
            assert_int_equal(read_stencil(x, y), y < 17 || y > 19 || x < 10 || x > 13 ? 0 : x < 12 ? 1 : 2);
}

TEST(a_large_image_shows_the_part_that_lies_in_the_window)
{
    enum { SIZE = 500 };
    uint32_t *image = malloc(sizeof(uint32_t) * SIZE * SIZE);
    for (uint32_t i = 0; i < SIZE * SIZE; i++)
        image[i] = i;
    glWindowPos2i(-200, -300);
    glDrawPixels(SIZE, SIZE, GL_RGBA, GL_UNSIGNED_BYTE, image);
    free(image);
    assert_pixel(0, 0, 300 * SIZE + 200);
    assert_pixel(63, 63, 363 * SIZE + 263);
}

TEST(a_frame_large_enough_for_several_threads_comes_back_whole)
{
    enum { WIDTH = 613, HEIGHT = 301, BYTES = WIDTH * HEIGHT * 3 };
    Canvas canvas = canvas_open(WIDTH, HEIGHT);
    uint8_t *drawn = malloc(BYTES), *read = malloc(BYTES);
    random_bytes(&(Random){4}, drawn, BYTES);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glDrawPixels(WIDTH, HEIGHT, GL_RGB, GL_UNSIGNED_BYTE, drawn);
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGB, GL_UNSIGNED_BYTE, read);
    assert_memory_equal(read, drawn, BYTES);
    free(drawn);
    free(read);
    canvas_close(&canvas);
}

TEST(absurd_positions_and_zooms_are_harmless)
{
    static const float values[] = {0, 1e-38f, -1e-30f, 3e9f, -3e38f, INFINITY, NAN, 1};
    static const uint32_t pixels[4];
    for (int i = 0; i < COUNT_OF(values); i++)
        for (int j = 0; j < COUNT_OF(values); j++) {
            glWindowPos2f(values[i], values[j]);
            glPixelZoom(values[j], values[i]);
            glDrawPixels(2, 2, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
            glDrawPixels(2, 2, GL_STENCIL_INDEX, GL_UNSIGNED_INT, pixels);
            glCopyPixels(INT_MIN + 8, -1, INT_MAX, INT_MAX, GL_COLOR);
            glCopyPixels(-1, -1, INT_MAX, INT_MAX, GL_STENCIL);
            glBitmap(2, 2, values[i], values[j], values[j], 0, (const uint8_t *)pixels);
        }
    assert_rect(0, 0, CANVAS_SIZE, CANVAS_SIZE, 0);
}

TEST(depth_pixels_are_tested_and_take_the_raster_colour)
{
    glClearDepth(0.5);
    glClear(GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    glColor3f(0, 1, 0);
    glWindowPos2i(0, 0);
    glDrawPixels(2, 1, GL_DEPTH_COMPONENT, GL_FLOAT, (const float[]){0.25f, 0.75f});
    assert_pixel(0, 0, GREEN);
    assert_pixel(1, 0, 0);
    assert_near(read_depth(0, 0), 0.25, 1e-7);
}

TEST(stencil_pixels_meet_only_the_scissor_and_the_write_mask)
{
    glClearStencil(0x55);
    glClear(GL_STENCIL_BUFFER_BIT);
    glEnable(GL_STENCIL_TEST);
    glStencilFunc(GL_NEVER, 0, 0xFF);
    glStencilMask(0xF0);
    glEnable(GL_SCISSOR_TEST);
    glScissor(1, 0, 8, 8);
    glDrawPixels(2, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, (const uint32_t[]){0xAA, 0xAA});
    assert_int_equal(read_stencil(0, 0), 0x55);
    assert_int_equal(read_stencil(1, 0), 0xA5);
    assert_near(read_depth(1, 0), 0, 0);
    assert_pixel(1, 0, 0);
}

TEST(an_overlapping_copy_reads_before_it_writes)
{
    glDrawPixels(4, 1, GL_RGBA, GL_UNSIGNED_BYTE, (const uint32_t[]){1, 2, 3, 4});
    glWindowPos2i(0, 0);
    glCopyPixels(-1, 0, 5, 1, GL_COLOR);
    for (int x = 1; x <= 4; x++)
        assert_pixel(x, 0, x);
}

TEST(a_bitmap_is_placed_by_its_origin_and_moves_the_raster_position)
{
    glRasterPos2i(10, 10);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    for (int i = 0; i < 2; i++)
        glBitmap(9, 2, 1.5f, -2, 20, 1, (const uint8_t[]){0x80, 0x00, 0x00, 0xFF});
    assert_pixel(8, 12, WHITE);
    assert_pixel(16, 13, WHITE);
    assert_pixel(28, 13, WHITE);
    assert_int_equal(count_pixels(0, 0, CANVAS_SIZE, CANVAS_SIZE, WHITE), 4);
}

TEST(an_invalid_raster_position_draws_nothing)
{
    glRasterPos2i(-1, 0);
    glDrawPixels(2, 1, GL_RGBA, GL_UNSIGNED_BYTE, (const uint32_t[]){RED, RED});
    glBitmap(8, 1, 0, 0, 0, 0, (const uint8_t[]){0xFF});
    assert_rect(0, 0, 8, 1, 0);
}

TEST_GROUP(rectangles, CANVAS_TEST(zoom_covers_the_centres_between_its_edges),
           CANVAS_TEST(a_large_image_shows_the_part_that_lies_in_the_window),
           cmocka_unit_test(a_frame_large_enough_for_several_threads_comes_back_whole),
           CANVAS_TEST(absurd_positions_and_zooms_are_harmless),
           CANVAS_TEST(depth_pixels_are_tested_and_take_the_raster_colour),
           CANVAS_TEST(stencil_pixels_meet_only_the_scissor_and_the_write_mask),
           CANVAS_TEST(an_overlapping_copy_reads_before_it_writes),
           CANVAS_TEST(a_bitmap_is_placed_by_its_origin_and_moves_the_raster_position),
           CANVAS_TEST(an_invalid_raster_position_draws_nothing))
