/* Sharing Xlib with the program: its errors, its locks and its exit. */
#include "tests/winsys/x_server.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum { NO_SUCH_WINDOW = 0x7777, ERROR_COUNT = 300 };

static atomic_int errors;
static atomic_ulong last_serial;

static int count_error(Display *from, XErrorEvent *error)
{
    (void)from;
    errors++;
    last_serial = error->serial;
    return 0;
}

TEST(an_error_has_a_serial_number_of_its_call)
{
    GLXFBConfig config = choose(LIST(GLX_DOUBLEBUFFER, True));
    XSetErrorHandler(count_error);
    unsigned long first = XNextRequest(display);
    assert_null(glXCreateContextAttribsARB(display, config, NULL, True, LIST(GLX_CONTEXT_MAJOR_VERSION_ARB, 9)));
    assert_in_range(last_serial, first, XNextRequest(display) - 1);
}

/* One of the requests is of a kind that we make too. */
static void *cause_errors(void *is_done)
{
    for (int i = 0; i < ERROR_COUNT / 2; i++) {
        Window root;
        int place;
        unsigned size;
        XMapWindow(display, NO_SUCH_WINDOW);
        XGetGeometry(display, NO_SUCH_WINDOW, &root, &place, &place, &size, &size, &size, &size);
    }
    *(atomic_bool *)is_done = true;
    return NULL;
}

TEST(another_threads_errors_all_reach_the_program)
{
    Window window = bind_window(LIST(GLX_RGBA, GLX_DOUBLEBUFFER));
    XSetErrorHandler(count_error);
    errors = 0;
    atomic_bool is_done = false;
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, cause_errors, &is_done), 0);
    while (!is_done) {
        clear_to(RED);
        glXSwapBuffers(display, window);
    }
    pthread_join(thread, NULL);
    assert_int_equal(errors, ERROR_COUNT);
}

typedef struct {
    Window window;
    GLXContext context;
} View;

static void *draw_under_lock(void *argument)
{
    const View *view = argument;
    glXMakeCurrent(display, view->window, view->context);
    for (int frame = 0; frame < 200; frame++) {
        clear_to(GREEN);
        glFlush();
        XLockDisplay(display);
        fill(RED, 0, 0, 1, 1);
        glXSwapBuffers(display, view->window);
        XUnlockDisplay(display);
    }
    glFinish();
    return NULL;
}

TEST(sharing_contexts_may_lock_the_display)
{
    for (int is_double = 0; is_double <= 1; is_double++) {
        int *wanted = is_double ? LIST(GLX_RGBA, GLX_DOUBLEBUFFER) : LIST(GLX_RGBA);
        XVisualInfo *visual = glXChooseVisual(display, 0, wanted);
        View views[2] = {0};
        pthread_t threads[2];
        for (int i = 0; i < 2; i++)
            views[i] =
                (View){open_window(visual->visualid, i), glXCreateContext(display, visual, views[0].context, True)};
        XFree(visual);
        for (int i = 0; i < 2; i++)
            assert_int_equal(pthread_create(&threads[i], NULL, draw_under_lock, &views[i]), 0);
        for (int i = 0; i < 2; i++)
            pthread_join(threads[i], NULL);
        for (int i = 0; i < 2; i++)
            assert_int_equal(color_at(views[i].window, 0, 0), RED);
    }
}

static void clean_up_and_leave(void)
{
    GLXContext context = glXGetCurrentContext();
    glXMakeCurrent(display, None, NULL);
    glXDestroyContext(display, context);
    _exit(EXIT_SUCCESS);
}

static int exit_quietly(Display *lost)
{
    (void)lost;
    exit(EXIT_FAILURE);
}

/* The loss shows first in a swap, or in a command that wants the window's size. */
TEST(a_process_that_loses_its_server_cleans_up_at_exit)
{
    for (int in_swap = 0; in_swap <= 1; in_swap++) {
        pid_t child = fork();
        if (child == 0) {
            alarm(60);
            display = XOpenDisplay(NULL);
            XSetIOErrorHandler(exit_quietly);
            Window window = bind_window(LIST(GLX_RGBA, GLX_DOUBLEBUFFER));
            (void)atexit(clean_up_and_leave);
            clear_to(RED);
            shutdown(ConnectionNumber(display), SHUT_RDWR);
            if (!in_swap)
                fill(GREEN, 0, 0, 1, 1);
            glXSwapBuffers(display, window);
            _exit(2);
        }
        int status = -1;
        waitpid(child, &status, 0);
        assert_int_equal(status, 0);
    }
}

/* Enough to be still on its way when the swap returns. */
static void draw_slow_frame(int color)
{
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glViewport(0, 0, 512, 512);
    for (int i = 0; i < 30; i++) {
        glColor4f(0.5f, 0.5f, 0.5f, 0.5f);
        glRectf(-1, -1, 1, 1);
    }
    fill(color, 0, 0, 1, 1);
}

static Window bind_large_window(void)
{
    Window window = bind_window(LIST(GLX_RGBA, GLX_DOUBLEBUFFER));
    XResizeWindow(display, window, 512, 512);
    return window;
}

/* The first few swaps wait, until there is a second connection. */
static void warm_up(Window window)
{
    for (int frame = 0; frame < 20; frame++) {
        clear_to(BLACK);
        glXSwapBuffers(display, window);
        usleep(2000);
    }
}

TEST(no_request_overtakes_a_frame)
{
    Window window = bind_large_window();
    warm_up(window);
    for (int frame = 0; frame < 6; frame++) {
        draw_slow_frame(1 << frame % 3);
        glXSwapBuffers(display, window);
        if (frame % 2)
            clear_to(BLACK);
        assert_int_equal(color_at(window, 0, 0), 1 << frame % 3);
    }
}

TEST(a_frame_arrives_with_no_further_call)
{
    Window window = bind_large_window();
    warm_up(window);
    Display *programs = display, *onlooker = XOpenDisplay(NULL);
    draw_slow_frame(GREEN);
    glXSwapBuffers(display, window);
    display = onlooker;
    for (int tries = 0; tries < 30000 && color_at(window, 0, 0) != GREEN; tries++)
        usleep(1000);
    int color = color_at(window, 0, 0);
    display = programs;
    XCloseDisplay(onlooker);
    assert_int_equal(color, GREEN);
}

TEST(a_program_may_swap_while_it_has_grabbed_the_server)
{
    Window window = bind_large_window();
    /* First while the second connection is being opened, then when it is in use. */
    for (int color = RED; color <= GREEN; color++) {
        XGrabServer(display);
        warm_up(window);
        draw_slow_frame(color);
        glXSwapBuffers(display, window);
        assert_int_equal(color_at(window, 0, 0), color);
        XUngrabServer(display);
        warm_up(window);
    }
}

TEST_GROUP(xlib, X_TEST(no_request_overtakes_a_frame), X_TEST(a_frame_arrives_with_no_further_call),
           X_TEST(a_program_may_swap_while_it_has_grabbed_the_server), X_TEST(an_error_has_a_serial_number_of_its_call),
           X_TEST(another_threads_errors_all_reach_the_program), X_TEST(sharing_contexts_may_lock_the_display),
           X_TEST(a_process_that_loses_its_server_cleans_up_at_exit))
