/* When the caller's buffer is written, and when it must not be. */
#include "tests/winsys/osmesa.h"

#include <string.h>
#include <sys/mman.h>

TEST(a_flushed_buffer_is_the_callers_again)
{
    size_t bytes = sizeof(uint32_t) * WIDTH * HEIGHT;
    uint32_t *pixels = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    OSMesaContext context = bind_new(OSMESA_RGBA, pixels, GL_UNSIGNED_BYTE);
    clear_to(0, 0, 1, 1);
    glFlush();
    memset(pixels, UNTOUCHED, bytes);
    clear_to(0, 0, 1, 1);
    glFlush();
    assert_int_equal(pixels[0], RGBA(0, 0, 255, 255));

    /* Any touch would now fault. */
    assert_int_equal(mprotect(pixels, bytes, PROT_NONE), 0);
    glFinish();
    OSMesaPixelStore(OSMESA_Y_UP, 0);
    OSMesaDestroyContext(context);
    munmap(pixels, bytes);
}

TEST(a_buffer_that_is_gone_is_not_written)
{
    size_t bytes = sizeof(uint32_t) * WIDTH * HEIGHT;
    static uint32_t other[WIDTH * HEIGHT];
    for (int is_rebound = 0; is_rebound <= 1; is_rebound++) {
        uint8_t *pages = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        OSMesaContext context = bind_new(OSMESA_RGBA, pages, GL_UNSIGNED_BYTE);
        glClearDepth(0.25);
        glClear(GL_DEPTH_BUFFER_BIT);
        mark_corner();
        munmap(pages, bytes);
        if (!is_rebound)
            assert_true(OSMesaMakeCurrent(NULL, NULL, 0, 0, 0));
        assert_true(OSMesaMakeCurrent(context, other, GL_UNSIGNED_BYTE, WIDTH, HEIGHT));
        float depth = 0;
        glReadPixels(3, 3, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
        assert_near(depth, 0.25, 1e-6);
        OSMesaDestroyContext(context);
    }
}

TEST(a_buffer_that_one_of_another_size_replaces_is_not_written)
{
    uint32_t pixels[WIDTH * HEIGHT];
    OSMesaContext context = bind_new(OSMESA_RGBA, pixels, GL_UNSIGNED_BYTE);
    mark_corner();
    memset(pixels, UNTOUCHED, sizeof pixels);
    assert_true(OSMesaMakeCurrent(context, pixels + 1, GL_UNSIGNED_BYTE, 2, 2));
    glFinish();
    for (int i = 0; i < COUNT_OF(pixels); i++)
        assert_int_equal(pixels[i], 0x01010101U * UNTOUCHED);
    OSMesaDestroyContext(context);
}

TEST(the_back_buffer_is_the_only_buffer)
{
    Canvas *canvas = *state;
    glDrawBuffer(GL_BACK);
    glReadBuffer(GL_BACK);
    mark_corner();
    assert_pixel(0, 0, RGBA(0, 255, 0, 255));
    glFinish();
    assert_int_equal(canvas->pixels[1], RGBA(255, 0, 0, 255));
    assert_gl_error(GL_NO_ERROR);
}

TEST(the_picture_may_be_read_into_its_own_buffer)
{
    for (int y_up = 0; y_up <= 1; y_up++) {
        uint32_t pixels[HEIGHT][WIDTH];
        OSMesaContext context = bind_new(OSMESA_RGBA, pixels, GL_UNSIGNED_BYTE);
        OSMesaPixelStore(OSMESA_Y_UP, y_up);
        for (int y = 0; y < HEIGHT; y++) {
            glColor3ub((GLubyte)y, 0, 9);
            glRecti(0, y, WIDTH, y + 1);
        }
        glReadPixels(0, 0, WIDTH, HEIGHT - 1, GL_BGRA, GL_UNSIGNED_BYTE, pixels[1]);
        for (int i = 0; i < WIDTH * (HEIGHT - 1); i++)
            assert_int_equal(pixels[1 + i / WIDTH][i % WIDTH], RGBA(9, 0, i / WIDTH, 255));
        OSMesaDestroyContext(context);
    }
}

TEST_GROUP(osmesa_buffer, cmocka_unit_test(a_flushed_buffer_is_the_callers_again),
           cmocka_unit_test(a_buffer_that_is_gone_is_not_written),
           cmocka_unit_test(a_buffer_that_one_of_another_size_replaces_is_not_written),
           CANVAS_TEST(the_back_buffer_is_the_only_buffer),
           cmocka_unit_test(the_picture_may_be_read_into_its_own_buffer))
