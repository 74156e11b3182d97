#include "tests/winsys/x_server.h"

#include <EGL/egl.h>
#include <GL/glx.h>

typedef struct {
    EGLDisplay display;
    EGLConfig config;
    EGLSurface surface;
    Window window;
} EglWindow;

static EglWindow bind_window(void *native_display)
{
    EglWindow egl = {.display = eglGetDisplay(native_display)};
    EGLint count, visual;
    assert_true(eglInitialize(egl.display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
    assert_true(eglChooseConfig(egl.display, NULL, &egl.config, 1, &count) && count == 1);
    assert_true(eglGetConfigAttrib(egl.display, egl.config, EGL_NATIVE_VISUAL_ID, &visual));
    egl.window = open_window(visual, 0);
    egl.surface = eglCreateWindowSurface(egl.display, egl.config, egl.window, NULL);
    EGLContext context = eglCreateContext(egl.display, egl.config, NULL, NULL);
    assert_true(eglMakeCurrent(egl.display, egl.surface, egl.surface, context));
    return egl;
}

TEST(a_window_shows_at_the_swap_through_either_connection)
{
    for (int is_ours = 0; is_ours <= 1; is_ours++) {
        EglWindow egl = bind_window(is_ours ? EGL_DEFAULT_DISPLAY : display);
        /* Programs do fetch their functions from the other window system. */
        ((void (*)(float, float, float, float))glXGetProcAddressARB((const GLubyte *)"glClearColor"))(0, 0, 1, 1);
        glClear(GL_COLOR_BUFFER_BIT);
        fill(RED, 0, 0, 1, 1);
        assert_true(eglSwapBuffers(egl.display, egl.surface) && eglWaitNative(EGL_CORE_NATIVE_ENGINE));
        assert_int_equal(color_at(egl.window, 0, 0), RED);
        assert_int_equal(color_at(egl.window, WIDTH - 1, HEIGHT - 1), BLUE);
        assert_null(eglCreateWindowSurface(egl.display, egl.config, egl.window, NULL));
        assert_int_equal(eglGetError(), EGL_BAD_ALLOC);
        assert_true(eglTerminate(egl.display));
    }
}

TEST(a_surface_is_copied_to_a_pixmap)
{
    EglWindow egl = bind_window(display);
    Pixmap pixmap = XCreatePixmap(display, egl.window, WIDTH, HEIGHT, DefaultDepth(display, 0));
    clear_to(GREEN);
    fill(RED, 0, 0, 1, 1);
    assert_true(eglCopyBuffers(egl.display, egl.surface, pixmap));
    assert_int_equal(color_at(pixmap, 0, 0), RED);
    assert_int_equal(color_at(pixmap, 1, 0), GREEN);
    assert_true(eglTerminate(egl.display));
}

TEST(a_destroyed_window_fails_the_swap)
{
    EglWindow egl = bind_window(display);
    XDestroyWindow(display, egl.window);
    assert_false(eglSwapBuffers(egl.display, egl.surface));
    assert_int_equal(eglGetError(), EGL_BAD_NATIVE_WINDOW);
    assert_true(eglTerminate(egl.display));
}

TEST(the_connection_may_close_before_the_display_is_terminated)
{
    EglWindow egl = bind_window(display);
    clear_to(RED);
    assert_true(eglSwapBuffers(egl.display, egl.surface));
    XCloseDisplay(display);
    clear_to(GREEN);
    assert_false(eglSwapBuffers(egl.display, egl.surface));
    assert_true(eglTerminate(egl.display) && eglReleaseThread());
    display = XOpenDisplay(NULL);
}

TEST_GROUP(egl_x11, X_TEST(a_window_shows_at_the_swap_through_either_connection),
           X_TEST(a_surface_is_copied_to_a_pixmap), X_TEST(a_destroyed_window_fails_the_swap),
           X_TEST(the_connection_may_close_before_the_display_is_terminated))
