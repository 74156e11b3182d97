/* Client images: formats and types, the pixel-store state, pixel buffers and pixel transfer. */
#include "tests/support/pixels.h"

#include <limits.h>
#include <string.h>

static void draw_at(int x, int y, int width, int height, GLenum format, GLenum type, const void *pixels)
{
    glWindowPos2i(x, y);
    glDrawPixels(width, height, format, type, pixels);
}

TEST(packed_types_put_their_fields_where_the_tables_say)
{
    /* Each is red 1, green 0, blue 1/3 or the nearest, and alpha 0 or missing. */
    static const struct {
        GLenum format, type;
        uint32_t packed, color;
    } cases[] = {
        {GL_RGB, GL_UNSIGNED_BYTE_3_3_2, 0xE1, RGBA(255, 0, 85, 255)},
        {GL_RGB, GL_UNSIGNED_BYTE_2_3_3_REV, 0x47, RGBA(255, 0, 85, 255)},
        {GL_RGB, GL_UNSIGNED_SHORT_5_6_5, 0xF80A, RGBA(255, 0, 82, 255)},
        {GL_RGB, GL_UNSIGNED_SHORT_5_6_5_REV, 0x501F, RGBA(255, 0, 82, 255)},
        {GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4, 0xF050, RGBA(255, 0, 85, 0)},
        {GL_BGRA, GL_UNSIGNED_SHORT_4_4_4_4_REV, 0x0F05, RGBA(255, 0, 85, 0)},
        {GL_RGBA, GL_UNSIGNED_SHORT_5_5_5_1, 0xF814, RGBA(255, 0, 82, 0)},
        {GL_BGRA, GL_UNSIGNED_SHORT_1_5_5_5_REV, 0x7C0A, RGBA(255, 0, 82, 0)},
        {GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, 0xFF005500, RGBA(255, 0, 85, 0)},
        {GL_ABGR_EXT, GL_UNSIGNED_INT_8_8_8_8_REV, 0xFF005500, RGBA(255, 0, 85, 0)},
        {GL_RGBA, GL_UNSIGNED_INT_10_10_10_2, 0xFFC00554, RGBA(255, 0, 85, 0)},
        {GL_RGBA, GL_UNSIGNED_INT_2_10_10_10_REV, 0x155003FF, RGBA(255, 0, 85, 0)},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        draw_at(i, 0, 1, 1, cases[i].format, cases[i].type, &cases[i].packed);
        assert_pixel(i, 0, cases[i].color);
        uint32_t packed = 0;
        glReadPixels(i, 0, 1, 1, cases[i].format, cases[i].type, &packed);
        assert_int_equal(packed, cases[i].packed);
    }
}

TEST(signed_types_use_the_whole_range)
{
    draw_at(0, 0, 1, 1, GL_RGBA, GL_BYTE, (const int8_t[]){127, 0, -128, 63});
    assert_pixel(0, 0, RGBA(255, 0, 0, 126));
    int32_t wide[3];
    glReadPixels(0, 0, 1, 1, GL_RGB, GL_INT, wide);
    assert_int_equal(wide[0], INT32_MAX);
    assert_int_equal(wide[2], 0);
}

TEST(luminance_spreads_when_drawn_and_sums_when_read)
{
    draw_at(0, 0, 2, 1, GL_LUMINANCE_ALPHA, GL_UNSIGNED_BYTE, (const uint8_t[]){20, 7, 100, 9});
    assert_pixel(0, 0, RGBA(20, 20, 20, 7));
    uint8_t read[2];
    glReadPixels(0, 0, 2, 1, GL_LUMINANCE, GL_UNSIGNED_BYTE, read);
    assert_memory_equal(read, ((const uint8_t[]){60, 255}), 2);
}

TEST(packing_obeys_the_store_and_writes_nothing_else)
{
    glClearColor(0x12 / 255.0f, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    uint8_t actual[100], expected[100];
    memset(actual, 0xA5, sizeof actual);
    memset(expected, 0xA5, sizeof expected);
    glPixelStorei(GL_PACK_ROW_LENGTH, 5);
    glPixelStorei(GL_PACK_ALIGNMENT, 8);
    glPixelStorei(GL_PACK_SKIP_ROWS, 1);
    glPixelStorei(GL_PACK_SKIP_PIXELS, 2);
    /* The first column and the last row lie outside the window. */
    glReadPixels(-1, CANVAS_SIZE - 2, 3, 3, GL_BGR, GL_UNSIGNED_BYTE, actual);
    for (int y = 0; y < 2; y++)
        for (int x = 1; x < 3; x++)
            memcpy(expected + (1 + y) * 16 + (2 + x) * 3, (const uint8_t[]){255, 0, 0x12}, 3);
    assert_memory_equal(actual, expected, sizeof actual);
}

TEST(swapping_reverses_the_bytes_of_each_datum)
{
    glPixelStorei(GL_UNPACK_SWAP_BYTES, GL_TRUE);
    draw_at(0, 0, 1, 1, GL_RGB, GL_UNSIGNED_SHORT, (const uint16_t[]){0x00FF, 0xFF00, 0x0080});
    draw_at(1, 0, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, (const uint32_t[]){0x04030201});
    draw_at(2, 0, 1, 1, GL_RED, GL_FLOAT, (const uint32_t[]){0x0000803F});
    assert_pixel(0, 0, RGBA(254, 1, 128, 255));
    assert_pixel(1, 0, RGBA(1, 2, 3, 4));
    assert_pixel(2, 0, RGBA(255, 0, 0, 255));
}

TEST(a_list_keeps_the_store_that_it_was_compiled_with)
{
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 3);
    glPixelStorei(GL_UNPACK_LSB_FIRST, GL_TRUE);
    glPixelStorei(GL_UNPACK_SWAP_BYTES, GL_TRUE);
    glNewList(1, GL_COMPILE);
    glBitmap(6, 1, 0, 0, 8, 0, (const uint8_t[]){0x0F, 0x01});
    glDrawPixels(1, 1, GL_GREEN, GL_UNSIGNED_SHORT, (const uint16_t[]){0, 0, 0, 0x0040});
    glEndList();
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1);
    glWindowPos2i(0, 0);
    glCallList(1);
    assert_pixel(0, 0, RGBA(255, 255, 255, 255));
    assert_rect(1, 0, 4, 1, 0);
    assert_pixel(5, 0, RGBA(255, 255, 255, 255));
    assert_pixel(8, 0, RGBA(0, 64, 0, 255));
}

TEST(a_pixel_buffer_must_hold_the_last_pixel_but_not_its_padding)
{
    glClearColor(1, 1, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 1);
    glBufferData(GL_PIXEL_PACK_BUFFER, 8, (const uint8_t[8]){0}, GL_STREAM_READ);
    glReadPixels(0, 0, 1, 2, GL_RGB, GL_UNSIGNED_BYTE, (void *)2);
    assert_gl_error(GL_INVALID_OPERATION);
    glReadPixels(0, 0, 1, 1, GL_RED, GL_UNSIGNED_SHORT, (void *)1);
    assert_gl_error(GL_INVALID_OPERATION);
    glReadPixels(0, 0, 1, 2, GL_RGB, GL_UNSIGNED_BYTE, (void *)1);
    uint8_t stored[8];
    glGetBufferSubData(GL_PIXEL_PACK_BUFFER, 0, 8, stored);
    assert_memory_equal(stored, ((const uint8_t[]){0, 255, 255, 255, 0, 255, 255, 255}), 8);
}

TEST(sizes_that_overflow_are_refused)
{
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 1);
    glBufferData(GL_PIXEL_PACK_BUFFER, 64, NULL, GL_STREAM_READ);
    glReadPixels(INT_MAX, INT_MIN, INT_MAX, INT_MAX, GL_RGBA, GL_FLOAT, NULL);
    assert_gl_error(GL_INVALID_OPERATION);
    glPixelStorei(GL_PACK_ROW_LENGTH, 1 << 30);
    glPixelStorei(GL_PACK_SKIP_ROWS, 1 << 30); /* 2^64 bytes */
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, NULL);
    assert_gl_error(GL_INVALID_OPERATION);
}

TEST(formats_and_types_that_do_not_go_together_are_refused)
{
    static const GLenum cases[][3] = {
        {GL_RGBA8, GL_UNSIGNED_BYTE, GL_INVALID_ENUM},
        {GL_RGBA, GL_DOUBLE, GL_INVALID_ENUM},
        {GL_RGBA, GL_BITMAP, GL_INVALID_ENUM},
        {GL_DEPTH_STENCIL, GL_UNSIGNED_INT, GL_INVALID_ENUM},
        {GL_RGBA, GL_UNSIGNED_SHORT_5_6_5, GL_INVALID_OPERATION},
        {GL_BGR, GL_UNSIGNED_SHORT_5_6_5, GL_INVALID_OPERATION},
        {GL_LUMINANCE_ALPHA, GL_UNSIGNED_INT_24_8, GL_INVALID_OPERATION},
        {GL_COLOR_INDEX, GL_UNSIGNED_BYTE, GL_INVALID_OPERATION},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        uint32_t pixel[8];
        glReadPixels(0, 0, 1, 1, cases[i][0], cases[i][1], pixel);
        assert_gl_error(cases[i][2]);
    }
}

static void colours_are_scaled_and_biased_before_they_are_mapped(void **state)
{
    glPixelTransferf(GL_RED_SCALE, 0.5f);
    glPixelTransferf(GL_GREEN_BIAS, 2);
    glPixelTransferi(GL_MAP_COLOR, GL_TRUE);
    glPixelMapfv(GL_PIXEL_MAP_R_TO_R, 3, (const float[]){0, 0.2f, 1});
    glPixelMapusv(GL_PIXEL_MAP_G_TO_G, 2, (const uint16_t[]){0, 0x4040});
    draw_at(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, (const uint8_t[]){255, 0, 255, 255});
    glFinish();
    assert_int_equal(((Canvas *)*state)->pixels[0], RGBA(51, 64, 0, 0));
    uint32_t entries[2];
    glGetPixelMapuiv(GL_PIXEL_MAP_G_TO_G, entries);
    assert_int_equal(entries[1] >> 16, 0x4040);
}

TEST(indices_are_shifted_offset_and_wrapped_into_colours)
{
    glPixelTransferi(GL_INDEX_SHIFT, 1);
    glPixelTransferi(GL_INDEX_OFFSET, 1);
    glPixelMapfv(GL_PIXEL_MAP_I_TO_R, 4, (const float[]){0, 0.2f, 0.4f, 1});
    draw_at(0, 0, 2, 1, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, (const uint8_t[]){2, 1});
    draw_at(2, 0, 2, 1, GL_COLOR_INDEX, GL_BITMAP, (const uint8_t[]){0x80});
    draw_at(4, 0, 1, 1, GL_COLOR_INDEX, GL_FLOAT, (const float[]){0.5f});
    static const uint8_t reds[] = {51, 255, 255, 51, 102};
    for (int x = 0; x < COUNT_OF(reds); x++)
        assert_pixel(x, 0, reds[x]);
    glPixelMapfv(GL_PIXEL_MAP_I_TO_R, 3, (const float[3]){0});
    assert_gl_error(GL_INVALID_VALUE);
}

TEST(stencil_is_read_as_bits_and_packed_with_depth)
{
    draw_at(0, 0, 3, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, (const uint8_t[]){0x81, 2, 3});
    uint8_t bits = 0x0F;
    glReadPixels(0, 0, 3, 1, GL_STENCIL_INDEX, GL_BITMAP, &bits);
    assert_int_equal(bits, 0xAF);
    uint32_t words[2];
    glReadPixels(0, 0, 1, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, words);
    assert_int_equal(words[0], 0xFFFFFF81);
    glReadPixels(0, 0, 1, 1, GL_DEPTH_STENCIL, GL_FLOAT_32_UNSIGNED_INT_24_8_REV, words);
    assert_int_equal(words[0], 0x3F800000);
    assert_int_equal(words[1] & 0xFF, 0x81);
}

TEST_GROUP(client, CANVAS_TEST(packed_types_put_their_fields_where_the_tables_say),
           CANVAS_TEST(signed_types_use_the_whole_range), CANVAS_TEST(luminance_spreads_when_drawn_and_sums_when_read),
           CANVAS_TEST(packing_obeys_the_store_and_writes_nothing_else),
           CANVAS_TEST(swapping_reverses_the_bytes_of_each_datum),
           CANVAS_TEST(a_list_keeps_the_store_that_it_was_compiled_with),
           CANVAS_TEST(a_pixel_buffer_must_hold_the_last_pixel_but_not_its_padding),
           CANVAS_TEST(sizes_that_overflow_are_refused),
           CANVAS_TEST(formats_and_types_that_do_not_go_together_are_refused),
           CANVAS_TEST(colours_are_scaled_and_biased_before_they_are_mapped),
           CANVAS_TEST(indices_are_shifted_offset_and_wrapped_into_colours),
           CANVAS_TEST(stencil_is_read_as_bits_and_packed_with_depth))
