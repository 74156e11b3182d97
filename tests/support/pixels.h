/* Everything that a test through the public API includes: cmocka, a canvas, and assertions about pixels.
 * They read with glReadPixels(), so they see the current read framebuffer, through the current pixel transfer. */
#pragma once

#include "tests/support/canvas.h"
#include "tests/support/test.h"

enum { CANVAS_SIZE = 64 };

/* A test that runs on a new canvas of CANVAS_SIZE squared, which is its `*state`. It must leave no GL error. */
#define CANVAS_TEST(name) cmocka_unit_test_setup_teardown(name, canvas_set_up, canvas_tear_down)
/* The same in the core profile, and in OpenGL ES. */
#define CORE_TEST(name) cmocka_unit_test_setup_teardown(name, core_set_up, canvas_tear_down)
#define ES_TEST(name) cmocka_unit_test_setup_teardown(name, es_set_up, canvas_tear_down)
#define ES1_TEST(name) cmocka_unit_test_setup_teardown(name, es1_set_up, canvas_tear_down)
int canvas_set_up(void **state);
int core_set_up(void **state);
int es_set_up(void **state);
int es1_set_up(void **state);
int canvas_tear_down(void **state);

uint32_t read_pixel(int x, int y);
float read_depth(int x, int y);
int read_stencil(int x, int y);
int count_pixels(int x, int y, int width, int height, uint32_t color);

/* The tolerance is for each channel, out of 255. */
#define assert_pixel(x, y, color) assert_rect_near(x, y, 1, 1, color, 0)
#define assert_pixel_near(x, y, color, tolerance) assert_rect_near(x, y, 1, 1, color, tolerance)
#define assert_rect(x, y, width, height, color) assert_rect_near(x, y, width, height, color, 0)
#define assert_rect_near(x, y, width, height, color, tolerance) \
    check_rect(x, y, width, height, color, tolerance, __FILE__, __LINE__)
#define assert_gl_error(error) assert_int_equal(glGetError(), error)

void check_rect(int x, int y, int width, int height, uint32_t color, int tolerance, const char *file, int line);
