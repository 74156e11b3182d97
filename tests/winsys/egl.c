/* EGL with no display server. */
#include "tests/winsys/headless.h"

#include <pthread.h>

static EGLint attribute_of(EGLConfig config, EGLint name)
{
    EGLint value;
    assert_true(eglGetConfigAttrib(display, config, name, &value));
    return value;
}

TEST(configs_come_smallest_first)
{
    EGLConfig config = choose(LIST(EGL_DEPTH_SIZE, 1));
    assert_int_equal(attribute_of(config, EGL_DEPTH_SIZE), 16);
    assert_int_equal(attribute_of(config, EGL_ALPHA_SIZE), 0);
    assert_int_equal(attribute_of(config, EGL_SAMPLES), 0);
    assert_ptr_equal(choose(LIST(EGL_STENCIL_SIZE, 99, EGL_CONFIG_ID, attribute_of(config, EGL_CONFIG_ID))), config);
    assert_null(choose(LIST(EGL_STENCIL_SIZE, 9)));
    assert_null(choose(LIST(EGL_SURFACE_TYPE, EGL_WINDOW_BIT)));
    EGLint count;
    assert_refused(eglChooseConfig(display, LIST(0x7777, 1), NULL, 0, &count), EGL_BAD_ATTRIBUTE);
}

TEST(every_config_serves_both_apis)
{
    const EGLint both = EGL_OPENGL_BIT | EGL_OPENGL_ES_BIT | EGL_OPENGL_ES2_BIT | EGL_OPENGL_ES3_BIT;
    assert_int_equal(attribute_of(choose(LIST(EGL_RENDERABLE_TYPE, EGL_OPENGL_ES3_BIT)), EGL_RENDERABLE_TYPE), both);
    assert_non_null(choose(LIST(EGL_RENDERABLE_TYPE, EGL_OPENGL_ES_BIT)));
    assert_null(choose(LIST(EGL_RENDERABLE_TYPE, EGL_OPENVG_BIT)));
}

TEST(choices_are_checked_and_those_of_windows_ignored)
{
    EGLint count;
    assert_refused(eglChooseConfig(display, LIST(EGL_COLOR_BUFFER_TYPE, 1), NULL, 0, &count), EGL_BAD_ATTRIBUTE);
    assert_refused(eglChooseConfig(display, LIST(EGL_CONFIG_CAVEAT, 1), NULL, 0, &count), EGL_BAD_ATTRIBUTE);
    assert_null(choose(LIST(EGL_COLOR_BUFFER_TYPE, EGL_LUMINANCE_BUFFER)));
    assert_non_null(choose(LIST(EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_NATIVE_VISUAL_TYPE, 77)));
}

TEST(only_an_x_display_or_the_device_is_a_native_display)
{
    static char zeros[4096];
    assert_null(eglGetDisplay((EGLNativeDisplayType)zeros));
    assert_null(eglGetDisplay((EGLNativeDisplayType)8));
    EGLDeviceEXT device;
    EGLint count;
    assert_true(eglQueryDevicesEXT(1, &device, &count));
    assert_ptr_equal(eglGetDisplay(device), eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, device, NULL));
}

TEST(a_pbuffer_is_both_front_and_back)
{
    EGLSurface surface = bind_pbuffer(choose(LIST(EGL_ALPHA_SIZE, 8)));
    glColor4f(0, 1, 0, 0.2f);
    glRectf(0, -1, 1, 1);
    assert_true(eglSwapBuffers(display, surface));
    for (GLenum buffer = GL_FRONT; buffer <= GL_BACK; buffer++) {
        glReadBuffer(buffer);
        assert_rect(0, 0, 4, 4, 0);
        assert_rect(4, 0, 4, 4, RGBA(0, 255, 0, 51));
    }
    assert_gl_error(GL_NO_ERROR);
}

TEST(an_srgb_surface_encodes_in_es_and_where_that_is_enabled)
{
    EGLConfig config = choose(NULL);
    assert_refused(eglCreatePbufferSurface(display, config, LIST(EGL_GL_COLORSPACE, EGL_WIDTH)), EGL_BAD_ATTRIBUTE);
    EGLSurface surface = eglCreatePbufferSurface(
        display, config, LIST(EGL_WIDTH, 1, EGL_HEIGHT, 1, EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_SRGB));
    EGLint colorspace;
    assert_true(eglQuerySurface(display, surface, EGL_GL_COLORSPACE, &colorspace));
    assert_int_equal(colorspace, EGL_GL_COLORSPACE_SRGB);
    assert_true(eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, NULL, NULL)));
    glColor3f(0.2f, 0.4f, 0.6f);
    glRectf(-1, -1, 1, 1);
    assert_pixel(0, 0, RGBA(51, 102, 153, 255));

    /* 1.055 c^(1/2.4) - 0.055 */
    const uint32_t encoded = RGBA(124, 170, 203, 255);
    glEnable(GL_FRAMEBUFFER_SRGB);
    glRectf(-1, -1, 1, 1);
    assert_pixel(0, 0, encoded);
    glClear(GL_COLOR_BUFFER_BIT);

    assert_true(eglBindAPI(EGL_OPENGL_ES_API));
    assert_true(eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, NULL, NULL)));
    glClearColor(0.2f, 0.4f, 0.6f, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    assert_pixel(0, 0, encoded);
}

TEST(a_multisampled_pbuffer_blends_its_edges)
{
    bind_pbuffer(choose(LIST(EGL_SAMPLES, 2)));
    use_pixel_coordinates(8, 4);
    glRectf(0, 0, 2.5f, 4);
    assert_pixel(1, 1, RGBA(255, 255, 255, 255));
    assert_pixel_near(2, 1, RGBA(128, 128, 128, 255), 1);
    assert_pixel(3, 1, RGBA(0, 0, 0, 255));
}

TEST(a_pbuffer_binds_to_a_texture)
{
    EGLConfig config = choose(LIST(EGL_ALPHA_SIZE, 8));
    EGLSurface surface = eglCreatePbufferSurface(
        display, config,
        LIST(EGL_WIDTH, 1, EGL_HEIGHT, 1, EGL_TEXTURE_FORMAT, EGL_TEXTURE_RGBA, EGL_TEXTURE_TARGET, EGL_TEXTURE_2D));
    assert_true(eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, NULL, NULL)));
    glClearColor(1, 0, 0.2f, 0.4f);
    glClear(GL_COLOR_BUFFER_BIT);
    glPixelStorei(GL_UNPACK_SKIP_ROWS, 1000);
    glPixelTransferf(GL_RED_SCALE, 0);
    assert_true(eglBindTexImage(display, surface, EGL_BACK_BUFFER));
    glPixelTransferf(GL_RED_SCALE, 1);
    uint32_t texel = 0;
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, &texel);
    assert_int_equal(texel, RGBA(255, 0, 51, 102));
    assert_refused(eglBindTexImage(display, surface, EGL_BACK_BUFFER), EGL_BAD_ACCESS);
    assert_true(eglReleaseTexImage(display, surface, EGL_BACK_BUFFER));
}

TEST(a_texture_shows_what_is_drawn_to_its_pbuffer_later)
{
    EGLConfig config = choose(LIST(EGL_ALPHA_SIZE, 8));
    EGLSurface surface =
        eglCreatePbufferSurface(display, config,
                                LIST(EGL_WIDTH, INT32_MAX, EGL_HEIGHT, 1, EGL_LARGEST_PBUFFER, EGL_TRUE,
                                     EGL_TEXTURE_FORMAT, EGL_TEXTURE_RGB, EGL_TEXTURE_TARGET, EGL_TEXTURE_2D));
    EGLSurface screen = bind_pbuffer(config);
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
    assert_true(eglBindTexImage(display, surface, EGL_BACK_BUFFER));
    assert_true(eglMakeCurrent(display, surface, surface, eglGetCurrentContext()));
    glClearColor(1, 0, 0.2f, 0.4f);
    glClear(GL_COLOR_BUFFER_BIT);
    assert_true(eglMakeCurrent(display, screen, screen, eglGetCurrentContext()));
    glEnable(GL_TEXTURE_2D);
    glRectf(-1, -1, 1, 1);
    assert_pixel(0, 0, RGBA(255, 0, 51, 255));
}

TEST(the_device_gives_a_context_with_no_config_and_no_surface)
{
    EGLDeviceEXT device;
    EGLint count;
    assert_true(eglQueryDevicesEXT(1, &device, &count));
    assert_true(eglTerminate(display));
    display = eglGetPlatformDisplayEXT(EGL_PLATFORM_DEVICE_EXT, device, NULL);
    assert_true(eglInitialize(display, NULL, NULL));
    assert_true(eglMakeCurrent(display, NULL, NULL, eglCreateContext(display, EGL_NO_CONFIG_KHR, NULL, NULL)));
    assert_int_equal(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_UNDEFINED);
    glClear(GL_COLOR_BUFFER_BIT);
    assert_gl_error(GL_INVALID_FRAMEBUFFER_OPERATION);

    glBindRenderbufferEXT(GL_RENDERBUFFER, 1);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 2, 2);
    glBindFramebufferEXT(GL_FRAMEBUFFER, 1);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, 1);
    glClearColor(0, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    assert_rect(0, 0, 2, 2, RGBA(0, 0, 255, 255));
}

TEST(bad_handles_get_their_errors)
{
    EGLConfig config = choose(NULL);
    EGLint value;
    assert_refused(eglInitialize(&value, NULL, NULL), EGL_BAD_DISPLAY);
    assert_refused(eglGetConfigAttrib(display, (char *)config + 1, EGL_RED_SIZE, &value), EGL_BAD_CONFIG);
    assert_refused(eglQuerySurface(display, &value, EGL_WIDTH, &value), EGL_BAD_SURFACE);
    assert_refused(eglDestroyContext(display, &value), EGL_BAD_CONTEXT);
    assert_refused(eglCreateWindowSurface(display, config, 1, NULL), EGL_BAD_NATIVE_WINDOW);
    assert_refused(eglCreatePbufferSurface(display, config, LIST(EGL_WIDTH, -1)), EGL_BAD_PARAMETER);
    assert_refused(eglCreatePbufferSurface(display, config, LIST(EGL_WIDTH, 1 << 30, EGL_HEIGHT, 1)), EGL_BAD_ALLOC);
    assert_int_equal(eglGetError(), EGL_SUCCESS);
}

TEST(an_empty_pbuffer_takes_drawing)
{
    EGLConfig config = choose(LIST(EGL_STENCIL_SIZE, 8));
    EGLSurface surface = eglCreatePbufferSurface(display, config, NULL);
    assert_true(eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, NULL, NULL)));
    glViewport(0, 0, 9, 9);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glRectf(-1, -1, 1, 1);
    glFinish();
    assert_gl_error(GL_NO_ERROR);
}

TEST(what_is_current_outlives_termination)
{
    EGLSurface surface = bind_pbuffer(choose(NULL));
    assert_true(eglTerminate(display));
    glRectf(-1, -1, 1, 1);
    assert_rect(0, 0, 8, 4, RGBA(255, 255, 255, 255));
    assert_refused(eglSwapBuffers(display, surface), EGL_NOT_INITIALIZED);
    assert_true(eglMakeCurrent(display, NULL, NULL, NULL));
}

static void *try_to_bind(void *context)
{
    eglMakeCurrent(display, NULL, NULL, context);
    return (void *)(intptr_t)eglGetError();
}

static EGLint error_in_another_thread(EGLContext context)
{
    pthread_t thread;
    void *error;
    assert_int_equal(pthread_create(&thread, NULL, try_to_bind, context), 0);
    pthread_join(thread, &error);
    return (EGLint)(intptr_t)error;
}

TEST(a_context_is_current_in_one_thread_until_that_ends)
{
    EGLContext context = eglCreateContext(display, NULL, NULL, NULL);
    assert_int_equal(error_in_another_thread(context), EGL_SUCCESS);
    assert_true(eglMakeCurrent(display, NULL, NULL, context));
    assert_int_equal(error_in_another_thread(context), EGL_BAD_ACCESS);
}

TEST(a_thread_has_one_context_across_window_systems)
{
    Canvas canvas = canvas_open(1, 1);
    glRecti(0, 0, 1, 1);
    bind_pbuffer(choose(NULL));
    assert_int_equal(canvas.pixels[0], RGBA(255, 255, 255, 255));
    assert_null(OSMesaGetCurrentContext());
    canvas_close(&canvas);
    assert_non_null(eglGetCurrentContext());
}

TEST(a_fence_is_signalled)
{
    bind_pbuffer(choose(NULL));
    glRectf(-1, -1, 1, 1);
    EGLSync fence = eglCreateSync(display, EGL_SYNC_FENCE, NULL);
    assert_int_equal(eglClientWaitSync(display, fence, 0, EGL_FOREVER), EGL_CONDITION_SATISFIED);
    EGLint status = 0;
    assert_true(eglGetSyncAttribKHR(display, fence, EGL_SYNC_STATUS, &status));
    assert_int_equal(status, EGL_SIGNALED);
    assert_refused(eglCreateSyncKHR(display, EGL_SYNC_REUSABLE_KHR, NULL), EGL_BAD_ATTRIBUTE);
    assert_true(eglDestroySync(display, fence));
    assert_refused(eglWaitSync(display, fence, 0), EGL_BAD_PARAMETER);
}

TEST_GROUP(egl, EGL_TEST(configs_come_smallest_first), EGL_TEST(every_config_serves_both_apis),
           EGL_TEST(choices_are_checked_and_those_of_windows_ignored),
           EGL_TEST(only_an_x_display_or_the_device_is_a_native_display), EGL_TEST(a_pbuffer_is_both_front_and_back),
           EGL_TEST(a_multisampled_pbuffer_blends_its_edges),
           EGL_TEST(an_srgb_surface_encodes_in_es_and_where_that_is_enabled), EGL_TEST(a_pbuffer_binds_to_a_texture),
           EGL_TEST(a_texture_shows_what_is_drawn_to_its_pbuffer_later),
           EGL_TEST(the_device_gives_a_context_with_no_config_and_no_surface), EGL_TEST(bad_handles_get_their_errors),
           EGL_TEST(an_empty_pbuffer_takes_drawing), EGL_TEST(what_is_current_outlives_termination),
           EGL_TEST(a_context_is_current_in_one_thread_until_that_ends),
           EGL_TEST(a_thread_has_one_context_across_window_systems), EGL_TEST(a_fence_is_signalled))
