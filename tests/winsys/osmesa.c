#include "tests/winsys/osmesa.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

static double channel_at(const void *pixels, GLenum type, int index)
{
    return type == GL_UNSIGNED_BYTE    ? ((const uint8_t *)pixels)[index] / 255.0
           : type == GL_UNSIGNED_SHORT ? ((const uint16_t *)pixels)[index] / 65535.0
                                       : ((const float *)pixels)[index];
}

TEST(every_format_and_type_has_its_channels_in_order)
{
    static const struct {
        GLenum format;
        const char *order;
    } formats[] = {
        {OSMESA_RGBA, "rgba"}, {OSMESA_BGRA, "bgra"}, {OSMESA_ARGB, "argb"}, {OSMESA_RGB, "rgb"}, {OSMESA_BGR, "bgr"}};
    static const GLenum types[] = {GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT, GL_FLOAT};
    static const char names[] = "rgba";
    static const float cleared[] = {0.2f, 0.4f, 0.6f, 0.8f}, drawn[] = {0.8f, 0.6f, 0.2f, 0.4f};
    static float pixels[WIDTH * HEIGHT * 4 + 1];
    for (int i = 0; i < COUNT_OF(formats) * COUNT_OF(types); i++) {
        const char *order = formats[i / 3].order;
        int channels = (int)strlen(order);
        memset(pixels, UNTOUCHED, sizeof pixels);
        OSMesaContext context = bind_new(formats[i / 3].format, pixels, types[i % 3]);
        clear_to(cleared[0], cleared[1], cleared[2], cleared[3]);
        glColor4fv(drawn);
        glRecti(0, 1, WIDTH, HEIGHT);
        glFinish();
        for (int index = 0; index < WIDTH * HEIGHT * channels; index++) {
            const float *color = index < WIDTH * channels ? cleared : drawn;
            assert_near(channel_at(pixels, types[i % 3], index), color[strchr(names, order[index % channels]) - names],
                        1e-4);
        }
        assert_int_equal(((uint8_t *)pixels)[WIDTH * HEIGHT * channels << i % 3], UNTOUCHED);
        OSMesaDestroyContext(context);
    }
}

static void assert_red_and_green(float red, float green)
{
    float read[4];
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, read);
    assert_near(read[0], red, 0);
    assert_near(read[1], green, 0);
}

/* A clear, a shader, a sum and a blend constant, each out of range. */
static void check_range_of_colors(bool is_clamped)
{
    clear_to(2, -1, 0, 1);
    assert_red_and_green(is_clamped ? 1 : 2, is_clamped ? 0 : -1);
    glUseProgram(build_program(NULL, "void main() { gl_FragColor = vec4(3, -2, 0, 1); }"));
    glRecti(0, 0, 1, 1);
    assert_red_and_green(is_clamped ? 1 : 3, is_clamped ? 0 : -2);
    glUseProgram(0);

    clear_to(0.75f, 0, 0, 1);
    glEnable(GL_BLEND);
    glBlendColor(1, 2, 1, 1);
    glBlendFunc(GL_CONSTANT_COLOR, GL_ONE);
    glColor3f(0.75f, 0.25f, 0);
    glRecti(0, 0, 1, 1);
    glBlendFunc(GL_ZERO, GL_SRC_COLOR); /* so that clamping what is read cannot hide a sum that was not */
    glRecti(0, 0, 1, 1);
    assert_red_and_green(is_clamped ? 0.75f : 1.125f, is_clamped ? 0.0625f : 0.125f);
    glDisable(GL_BLEND);
}

TEST(a_buffer_of_floats_is_clamped_until_told_otherwise)
{
    static float pixels[WIDTH * HEIGHT][4];
    OSMesaContext context = bind_new(OSMESA_RGBA, pixels, GL_FLOAT);
    clear_to(2, 0, 0, 1);
    glFinish();
    assert_near(pixels[0][0], 1, 0);
    check_range_of_colors(true);
    OSMesaColorClamp(GL_FALSE);
    check_range_of_colors(false);
    OSMesaColorClamp(GL_TRUE);
    check_range_of_colors(true);

    glBindRenderbuffer(GL_RENDERBUFFER, 1);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA32F, WIDTH, HEIGHT);
    glBindFramebuffer(GL_FRAMEBUFFER, 1);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, 1);
    check_range_of_colors(false);
    OSMesaDestroyContext(context);
}

TEST(rgb_565_has_red_at_the_top)
{
    uint16_t pixels[WIDTH * HEIGHT];
    OSMesaContext context = bind_new(OSMESA_RGB_565, pixels, GL_UNSIGNED_SHORT_5_6_5);
    mark_corner();
    glFinish();
    assert_int_equal(pixels[0], 0x07E0);
    assert_int_equal(pixels[1], 0xF800);
    OSMesaDestroyContext(context);
}

TEST(a_bad_binding_is_refused_and_changes_nothing)
{
    Canvas *canvas = *state;
    uint32_t other[4];
    assert_false(OSMesaMakeCurrent(canvas->context, NULL, GL_UNSIGNED_BYTE, 2, 2));
    assert_false(OSMesaMakeCurrent(canvas->context, other, GL_UNSIGNED_SHORT_5_6_5, 2, 2));
    assert_false(OSMesaMakeCurrent(canvas->context, other, GL_UNSIGNED_BYTE, 0, 2));
    assert_false(OSMesaMakeCurrent(canvas->context, other, GL_UNSIGNED_BYTE, 2, 32769));
    assert_false(OSMesaMakeCurrent((OSMesaContext)other, other, GL_UNSIGNED_BYTE, 2, 2));
    assert_ptr_equal(OSMesaGetCurrentContext(), canvas->context);
    clear_to(0, 0, 1, 1);
    glFinish();
    assert_int_equal(canvas->pixels[CANVAS_SIZE * CANVAS_SIZE - 1], RGBA(0, 0, 255, 255));
}

TEST(attributes_choose_the_buffers)
{
    uint32_t pixel;
    const int attributes[] = {OSMESA_FORMAT,
                              OSMESA_BGRA,
                              OSMESA_DEPTH_BITS,
                              16,
                              OSMESA_ACCUM_BITS,
                              16,
                              OSMESA_CONTEXT_MAJOR_VERSION,
                              2,
                              OSMESA_CONTEXT_MINOR_VERSION,
                              1,
                              0};
    OSMesaContext context = OSMesaCreateContextAttribs(attributes, NULL);
    assert_true(OSMesaMakeCurrent(context, &pixel, GL_UNSIGNED_BYTE, 1, 1));
    const GLint expected[][2] = {
        {GL_DEPTH_BITS, 16}, {GL_STENCIL_BITS, 0}, {GL_ACCUM_RED_BITS, 16}, {GL_DOUBLEBUFFER, 0}};
    for (int i = 0; i < COUNT_OF(expected); i++) {
        GLint value = -1;
        glGetIntegerv(expected[i][0], &value);
        assert_int_equal(value, expected[i][1]);
    }
    OSMesaDestroyContext(context);
}

TEST(what_we_lack_is_refused)
{
    const int refused[][3] = {{OSMESA_PROFILE, 1},
                              {OSMESA_CONTEXT_MAJOR_VERSION, 9},
                              {OSMESA_FORMAT, OSMESA_COLOR_INDEX},
                              {OSMESA_DEPTH_BITS, -1},
                              {0x7777, 1}};
    for (int i = 0; i < COUNT_OF(refused); i++)
        assert_null(OSMesaCreateContextAttribs(refused[i], NULL));
}

TEST(the_layout_at_the_flush_counts)
{
    enum { ROW = WIDTH + 3 };
    uint32_t pixels[HEIGHT][ROW];
    memset(pixels, UNTOUCHED, sizeof pixels);
    OSMesaContext context = bind_new(OSMESA_RGBA, pixels, GL_UNSIGNED_BYTE);
    OSMesaPixelStore(OSMESA_ROW_LENGTH, ROW);
    mark_corner();
    OSMesaPixelStore(OSMESA_Y_UP, 0);
    glFlush();
    assert_int_equal(pixels[HEIGHT - 1][0], RGBA(0, 255, 0, 255));
    assert_int_equal(pixels[0][0], RGBA(255, 0, 0, 255));
    assert_int_equal(pixels[0][WIDTH], 0x01010101U * UNTOUCHED);

    OSMesaPixelStore(OSMESA_ROW_LENGTH, -1);
    assert_gl_error(GL_INVALID_VALUE);
    OSMesaPixelStore(OSMESA_WIDTH, 1);
    assert_gl_error(GL_INVALID_ENUM);
    const GLint expected[][2] = {{OSMESA_WIDTH, WIDTH},        {OSMESA_HEIGHT, HEIGHT},
                                 {OSMESA_FORMAT, OSMESA_RGBA}, {OSMESA_TYPE, GL_UNSIGNED_BYTE},
                                 {OSMESA_ROW_LENGTH, ROW},     {OSMESA_Y_UP, 0},
                                 {OSMESA_MAX_WIDTH, 32768}};
    for (int i = 0; i < COUNT_OF(expected); i++) {
        GLint value = -1;
        OSMesaGetIntegerv(expected[i][0], &value);
        assert_int_equal(value, expected[i][1]);
    }
    OSMesaDestroyContext(context);
}

TEST(a_rebind_completes_the_old_buffer_and_keeps_the_viewport)
{
    Canvas *canvas = *state;
    float other[2][3][4];
    mark_corner();
    assert_true(OSMesaMakeCurrent(canvas->context, other, GL_FLOAT, 3, 2));
    assert_int_equal(canvas->pixels[0], RGBA(0, 255, 0, 255));
    assert_int_equal(canvas->pixels[CANVAS_SIZE * CANVAS_SIZE - 1], RGBA(255, 0, 0, 255));

    GLint viewport[4], width, height, format;
    void *buffer;
    glGetIntegerv(GL_VIEWPORT, viewport);
    assert_int_equal(viewport[2], CANVAS_SIZE);
    assert_true(OSMesaGetColorBuffer(canvas->context, &width, &height, &format, &buffer));
    assert_true(width == 3 && height == 2 && format == OSMESA_RGBA && buffer == other);
    clear_to(0, 0, 0.25f, 1);
    assert_true(OSMesaMakeCurrent(NULL, NULL, GL_FLOAT, 0, 0));
    assert_near(other[1][2][2], 0.25, 0);
    assert_null(OSMesaGetCurrentContext());
    assert_null(glGetString(GL_VERSION));
    assert_true(OSMesaMakeCurrent(canvas->context, canvas->pixels, GL_UNSIGNED_BYTE, CANVAS_SIZE, CANVAS_SIZE));
}

TEST(the_depth_buffer_follows_each_flush)
{
    for (int bits = 16; bits <= 24; bits += 8) {
        uint32_t pixels[2][2];
        OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGBA, bits, 0, 0, NULL);
        assert_true(OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, 2, 2));
        OSMesaPixelStore(OSMESA_Y_UP, 0);
        GLint width, height, bytes;
        void *depth;
        assert_true(OSMesaGetDepthBuffer(context, &width, &height, &bytes, &depth));
        assert_true(width == 2 && height == 2 && bytes == (bits == 16 ? 2 : 4));

        glClear(GL_DEPTH_BUFFER_BIT);
        glEnable(GL_DEPTH_TEST);
        glDepthRange(0, 0);
        glRectf(-1, -1, 1, 0);
        glFinish();
        assert_int_equal(bits == 16 ? ((uint16_t *)depth)[0] : ((uint32_t *)depth)[0], (1 << bits) - 1);
        assert_int_equal(bits == 16 ? ((uint16_t *)depth)[3] : ((uint32_t *)depth)[3], 0);
        OSMesaDestroyContext(context);
    }
}

TEST(shared_objects_outlive_the_context_that_made_them)
{
    uint32_t pixel;
    OSMesaContext first = OSMesaCreateContext(OSMESA_RGBA, NULL), second = OSMesaCreateContext(OSMESA_RGBA, first);
    assert_true(OSMesaMakeCurrent(first, &pixel, GL_UNSIGNED_BYTE, 1, 1));
    glNewList(7, GL_COMPILE);
    clear_to(0, 1, 1, 1);
    glEndList();
    OSMesaDestroyContext(first);
    assert_null(OSMesaCreateContext(OSMESA_RGBA, first));
    assert_true(OSMesaMakeCurrent(second, &pixel, GL_UNSIGNED_BYTE, 1, 1));
    glCallList(7);
    glFinish();
    assert_int_equal(pixel, RGBA(0, 255, 255, 255));
    OSMesaDestroyContext(second);
}

static void *clear_elsewhere(void *argument)
{
    Canvas *canvas = argument;
    OSMesaMakeCurrent(canvas->context, canvas->pixels, GL_UNSIGNED_BYTE, canvas->width, canvas->height);
    clear_to(1, 0, 1, 1);
    glFinish();
    return NULL;
}

TEST(a_context_moves_to_another_thread_without_a_release)
{
    Canvas *canvas = *state;
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, clear_elsewhere, canvas), 0);
    pthread_join(thread, NULL);
    assert_true(OSMesaMakeCurrent(canvas->context, canvas->pixels, GL_UNSIGNED_BYTE, CANVAS_SIZE, CANVAS_SIZE));
    assert_pixel(5, 5, RGBA(255, 0, 255, 255));
}

TEST(a_function_that_we_lack_raises_an_error)
{
    OSMesaGetProcAddress("glLoadIdentity")();
    assert_gl_error(GL_NO_ERROR);
    assert_ptr_equal(OSMesaGetProcAddress("OSMesaPixelStore"), OSMesaPixelStore);
    assert_null(OSMesaGetProcAddress("OSMesaNoSuchThing"));
    OSMesaGetProcAddress("glBeginVideoCaptureNV")();
    assert_gl_error(GL_INVALID_OPERATION);
}

TEST(early_forms_of_direct_state_access_mix_with_the_standard_ones)
{
    GLuint buffer;
    GLint size = 0;
    glCreateBuffers(1, &buffer);
    ((PFNGLNAMEDBUFFERDATAEXTPROC)OSMesaGetProcAddress("glNamedBufferDataEXT"))(buffer, 12, NULL, GL_STATIC_DRAW);
    glGetNamedBufferParameteriv(buffer, GL_BUFFER_SIZE, &size);
    assert_int_equal(size, 12);
}

TEST_GROUP(osmesa, CANVAS_TEST(early_forms_of_direct_state_access_mix_with_the_standard_ones),
           cmocka_unit_test(every_format_and_type_has_its_channels_in_order),
           cmocka_unit_test(a_buffer_of_floats_is_clamped_until_told_otherwise),
           cmocka_unit_test(rgb_565_has_red_at_the_top), CANVAS_TEST(a_bad_binding_is_refused_and_changes_nothing),
           cmocka_unit_test(attributes_choose_the_buffers), cmocka_unit_test(what_we_lack_is_refused),
           cmocka_unit_test(the_layout_at_the_flush_counts),
           CANVAS_TEST(a_rebind_completes_the_old_buffer_and_keeps_the_viewport),
           cmocka_unit_test(the_depth_buffer_follows_each_flush),
           cmocka_unit_test(shared_objects_outlive_the_context_that_made_them),
           CANVAS_TEST(a_context_moves_to_another_thread_without_a_release),
           CANVAS_TEST(a_function_that_we_lack_raises_an_error))
