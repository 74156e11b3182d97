/* A window's buffers, driven as a window system drives them. */
#include "tests/pixels/helpers.h"

#include "gl/api/lifetime.h"
#include "gl/context.h"

#include <string.h>

typedef struct {
    GlContext *gl;
    WindowBuffers *buffers;
    int shows;
    uint32_t shown;
    bool shrinks_objects;
} TestWindow;

static uint32_t pixel_of(const Image *image, int x)
{
    uint32_t pixel;
    memcpy(&pixel, image_pixel(image, x, 0, 0), sizeof pixel);
    return pixel;
}

static void show_front(void *user, GlContext *gl, Image *front)
{
    (void)gl;
    TestWindow *window = user;
    window->shows++;
    window->shown = pixel_of(front, 0);
}

/* While a window system asks for the size, a sharing context may do anything. */
static void check_size(void *user, GlContext *gl)
{
    (void)gl;
    if (!((TestWindow *)user)->shrinks_objects)
        return;
    glBufferData(GL_PIXEL_UNPACK_BUFFER, 4, NULL, GL_STREAM_DRAW);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
}

static void open_window(TestWindow *window, int samples)
{
    WindowConfig config = {.stencil_bits = 8, .samples = samples, .double_buffered = true};
    *window = (TestWindow){.gl = context_create(NULL, &(ContextOptions){.api = API_COMPAT})};
    window->buffers =
        window_create(&config, &(WindowHooks){.check_size = check_size, .show_front = show_front}, window);
    Image *front = image_create(FORMAT_RGBA8, 32, 32, 1), *back = image_create(FORMAT_RGBA8, 32, 32, 1);
    assert_true(window_set_images(window->buffers, front, back));
    image_release(front);
    image_release(back);
    context_make_current(window->gl);
    context_bind_windows(window->gl, window->buffers, window->buffers);
    use_pixel_coordinates(32, 32);
}

static void close_window(TestWindow *window)
{
    assert_gl_error(GL_NO_ERROR);
    context_make_current(NULL);
    context_destroy(window->gl);
    window_release(window->buffers);
}

static void assert_swap_shows(TestWindow *window, uint32_t first, uint32_t second)
{
    context_submit(window->gl);
    Image *front = window_swap(window->gl, window->buffers, true);
    renderer_read_image(window->gl->renderer, front);
    assert_int_equal(pixel_of(front, 0), first);
    assert_int_equal(pixel_of(front, 1), second);
    image_release(front);
}

TEST(the_back_buffer_keeps_its_picture_across_swaps)
{
    for (int samples = 0; samples <= 4; samples += 4) {
        TestWindow window;
        open_window(&window, samples);
        clear_to(RED);
        assert_swap_shows(&window, RED, RED);
        assert_swap_shows(&window, RED, RED);
        glRectf(0, 0, 1, 1);
        assert_swap_shows(&window, WHITE, RED);
        assert_pixel(0, 0, WHITE);
        assert_swap_shows(&window, WHITE, RED);
        clear_to(GREEN);
        glReadBuffer(GL_FRONT);
        assert_pixel(1, 0, RED);
        assert_swap_shows(&window, GREEN, GREEN);
        close_window(&window);
    }
}

TEST(a_flush_shows_the_front_buffer_only_if_it_was_drawn_to)
{
    for (int samples = 0; samples <= 4; samples += 4) {
        TestWindow window;
        open_window(&window, samples);
        clear_to(RED);
        glFlush();
        assert_int_equal(window.shows, 0);
        assert_swap_shows(&window, RED, RED);
        glDrawBuffer(GL_FRONT);
        glRectf(1, 0, 2, 1);
        glFlush();
        glFlush();
        assert_int_equal(window.shows, 1);
        assert_int_equal(window.shown, RED);
        glRectf(0, 0, 1, 1);
        glFinish();
        assert_int_equal(window.shown, WHITE);
        assert_rect(0, 0, 2, 1, RED); /* the back buffer */
        close_window(&window);
    }
}

TEST(a_band_draws_its_own_rows_and_refuses_to_read_others)
{
    TestWindow window;
    open_window(&window, 0);
    window_set_band(window.buffers, 32, 96);
    use_pixel_coordinates(32, 96);
    glWindowPos2i(0, 31);
    glDrawPixels(1, 2, GL_RGBA, GL_UNSIGNED_BYTE, (const uint32_t[]){RED, GREEN});
    glDrawPixels(1, 2, GL_STENCIL_INDEX, GL_UNSIGNED_INT, (const uint32_t[]){1, 2});
    assert_pixel(0, 32, GREEN);
    assert_int_equal(read_stencil(0, 32), 2);

    uint32_t pixels[2] = {7, 7};
    glReadPixels(0, 63, 1, 2, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    assert_gl_error(GL_INVALID_OPERATION);
    assert_int_equal(pixels[0], 7);
    glCopyPixels(0, 0, 8, 8, GL_COLOR);
    assert_gl_error(GL_INVALID_OPERATION);
    glBlitFramebuffer(0, 64, 8, 72, 0, 32, 8, 40, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    assert_gl_error(GL_INVALID_OPERATION);
    assert_swap_shows(&window, GREEN, 0);
    close_window(&window);
}

static void assert_front_and_back(uint32_t front, uint32_t back)
{
    glReadBuffer(GL_FRONT);
    assert_pixel(0, 0, front);
    glReadBuffer(GL_BACK);
    assert_pixel(0, 0, back);
}

TEST(the_first_output_reaches_both_buffers_under_front_and_back)
{
    for (int samples = 0; samples <= 4; samples += 4) {
        TestWindow window;
        open_window(&window, samples);
        glUseProgram(build_program(NULL, "void main() { gl_FragData[0] = gl_Color; gl_FragData[1] = vec4(1); }"));
        glColor3f(1, 0, 0);
        glDrawBuffers(2, (GLenum[]){GL_FRONT_LEFT, GL_BACK_LEFT});
        glRectf(0, 0, 1, 1);
        glDrawBuffer(GL_FRONT_AND_BACK);
        glRectf(0, 0, 1, 1);
        assert_front_and_back(RED, RED);

        glRectf(0, 0, 1, 1);
        glDrawBuffers(2, (GLenum[]){GL_FRONT_LEFT, GL_BACK_LEFT});
        glColor3f(0, 1, 0);
        glRectf(0, 0, 1, 1);
        assert_front_and_back(GREEN, WHITE);

        glUseProgram(build_program(NULL, "void main() { gl_FragData[1] = vec4(0); }"));
        glDrawBuffer(GL_FRONT_AND_BACK);
        glRectf(0, 0, 1, 1);
        assert_front_and_back(GREEN, WHITE);
        close_window(&window);
    }
}

TEST(objects_may_shrink_while_the_size_is_checked)
{
    for (int call = 0; call < 3; call++) {
        TestWindow window;
        open_window(&window, 0);
        glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 1);
        glBufferData(GL_PIXEL_UNPACK_BUFFER, sizeof(uint32_t[32][32]), NULL, GL_STREAM_DRAW);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 32, 32, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
        glFlush();
        window.shrinks_objects = true;
        if (call == 0)
            glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 32, 32);
        else if (call == 1)
            glDrawPixels(32, 32, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
        else
            glBitmap(32, 32, 0, 0, 0, 0, NULL);
        assert_gl_error(call == 0 ? GL_INVALID_VALUE : GL_INVALID_OPERATION);
        close_window(&window);
    }
}

TEST_GROUP(window, cmocka_unit_test(objects_may_shrink_while_the_size_is_checked),
           cmocka_unit_test(the_back_buffer_keeps_its_picture_across_swaps),
           cmocka_unit_test(a_flush_shows_the_front_buffer_only_if_it_was_drawn_to),
           cmocka_unit_test(a_band_draws_its_own_rows_and_refuses_to_read_others),
           cmocka_unit_test(the_first_output_reaches_both_buffers_under_front_and_back))
