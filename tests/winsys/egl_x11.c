#include "tests/winsys/x_server.h"

#include <EGL/egl.h>
#include <dirent.h>
#include <dlfcn.h>
#include <pthread.h>

typedef struct {
    EGLDisplay display;
    EGLConfig config;
    EGLSurface surface;
    Window window;
} EglWindow;

static EglWindow bind_egl_window(void *native_display)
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
        EglWindow egl = bind_egl_window(is_ours ? EGL_DEFAULT_DISPLAY : display);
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
    EglWindow egl = bind_egl_window(display);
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
    EglWindow egl = bind_egl_window(display);
    XDestroyWindow(display, egl.window);
    assert_false(eglSwapBuffers(egl.display, egl.surface));
    assert_int_equal(eglGetError(), EGL_BAD_NATIVE_WINDOW);
    assert_true(eglTerminate(egl.display));
}

TEST(the_connection_may_close_before_the_display_is_terminated)
{
    EglWindow egl = bind_egl_window(display);
    clear_to(RED);
    assert_true(eglSwapBuffers(egl.display, egl.surface));
    XCloseDisplay(display);
    clear_to(GREEN);
    assert_false(eglSwapBuffers(egl.display, egl.surface));
    assert_true(eglTerminate(egl.display) && eglReleaseThread());
    display = XOpenDisplay(NULL);
}

static int count_open_files(void)
{
    int count = 0;
    DIR *folder = opendir("/proc/self/fd");
    while (folder && readdir(folder))
        count++;
    if (folder)
        closedir(folder);
    return count;
}

TEST(our_connection_closes_with_its_last_user)
{
    eglReleaseThread();
    int before = count_open_files();
    EglWindow egl = bind_egl_window(EGL_DEFAULT_DISPLAY);
    assert_true(eglTerminate(egl.display));
    assert_int_equal(count_open_files(), before + 1);
    assert_true(eglReleaseThread());
    assert_int_equal(count_open_files(), before);
}

static void *swap_often(void *argument)
{
    const EglWindow *egl = argument;
    eglBindAPI(EGL_OPENGL_API);
    eglMakeCurrent(egl->display, egl->surface, egl->surface, eglCreateContext(egl->display, egl->config, NULL, NULL));
    for (int frame = 0; frame < 300; frame++) {
        clear_to(GREEN);
        eglSwapBuffers(egl->display, egl->surface);
    }
    eglWaitNative(EGL_CORE_NATIVE_ENGINE);
    return NULL;
}

TEST(threads_share_our_connection_though_xlib_has_no_locks)
{
    /* With this hook gone, a new connection is as it was before libX11 1.8, where nobody had called XInitThreads. */
    void **add_locks = dlsym(RTLD_DEFAULT, "_XInitDisplayLock_fn"), *hook = *add_locks;
    *add_locks = NULL;
    EglWindow windows[3];
    pthread_t threads[3];
    for (int i = 0; i < 3; i++) {
        windows[i] = bind_egl_window(EGL_DEFAULT_DISPLAY);
        XMoveWindow(display, windows[i].window, i * WIDTH, 0);
    }
    *add_locks = hook;
    XSync(display, False);
    eglReleaseThread();
    for (int i = 0; i < 3; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, swap_often, &windows[i]), 0);
    for (int i = 0; i < 3; i++) {
        pthread_join(threads[i], NULL);
        assert_int_equal(color_at(windows[i].window, 1, 1), GREEN);
    }
    assert_true(eglTerminate(windows[0].display));
}

TEST_GROUP(egl_x11, X_TEST(our_connection_closes_with_its_last_user),
           X_TEST(threads_share_our_connection_though_xlib_has_no_locks),
           X_TEST(a_window_shows_at_the_swap_through_either_connection), X_TEST(a_surface_is_copied_to_a_pixmap),
           X_TEST(a_destroyed_window_fails_the_swap), X_TEST(the_connection_may_close_before_the_display_is_terminated))
