#include "tests/winsys/x_server.h"

#include <X11/Xmd.h>

#include <GL/glxproto.h>
#include <pthread.h>
#include <string.h>
#include <sys/shm.h>
#include <unistd.h>

static int glx_error(int code)
{
    int first;
    assert_true(glXQueryExtension(display, &first, NULL));
    return first + code;
}

static int color_read(int x, int y)
{
    GLubyte pixel[4];
    glReadPixels(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    return pixel[0] / 255 * RED | pixel[1] / 255 * GREEN | pixel[2] / 255 * BLUE;
}

/* Those that the server has attached too. It first releases the context, which may be an earlier test's. */
static int count_shared_segments(void)
{
    glXMakeCurrent(display, None, NULL);
    XSync(display, False);
    struct shmid_ds segment;
    int count = 0, last = shmctl(0, SHM_INFO, &(struct shmid_ds){0});
    for (int index = 0; index <= last; index++)
        count += shmctl(index, SHM_STAT, &segment) >= 0 && segment.shm_cpid == getpid() && segment.shm_nattch == 2;
    return count;
}

TEST(the_back_buffer_shows_at_the_swap_and_is_kept)
{
    Window window = bind_window(LIST(GLX_RGBA, GLX_DOUBLEBUFFER));
    clear_to(BLUE);
    fill(RED, 0, 0, 33, 1);
    glFinish();
    assert_int_equal(color_at(window, 0, 0), BLACK);
    glXSwapBuffers(display, window);
    assert_int_equal(color_at(window, 32, 0), RED);
    assert_int_equal(color_at(window, 33, 0), BLUE);
    assert_int_equal(color_at(window, 0, 1), BLUE);
    assert_int_equal(color_at(window, WIDTH - 1, HEIGHT - 1), BLUE);

    fill(GREEN, 0, 0, 1, 1);
    glReadBuffer(GL_FRONT);
    assert_int_equal(color_read(0, 0), RED);
    glXSwapBuffers(display, window);
    assert_int_equal(color_at(window, 0, 0), GREEN);
    assert_int_equal(color_at(window, 1, 0), RED);
}

TEST(pixels_go_through_shared_memory_where_the_server_has_it)
{
    int unused, before = count_shared_segments();
    bool can_share = XQueryExtension(display, "MIT-SHM", &unused, &unused, &unused);
    bind_window(LIST(GLX_RGBA));
    assert_int_equal(count_shared_segments() > before, can_share);
}

TEST(the_front_buffer_shows_at_a_flush)
{
    Window window = bind_window(LIST(GLX_RGBA, GLX_DOUBLEBUFFER));
    clear_to(BLUE);
    glXSwapBuffers(display, window);
    glDrawBuffer(GL_FRONT);
    fill(RED, 5, 5, 6, 6);
    glFlush();
    assert_int_equal(color_at(window, 5, 5), RED);
    assert_int_equal(color_at(window, 6, 6), BLUE);
}

TEST(each_visual_keeps_what_it_was_chosen_for)
{
    XVisualInfo *visuals[] = {glXChooseVisual(display, 0, LIST(GLX_RGBA)),
                              glXChooseVisual(display, 0, LIST(GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 1))};
    for (int i = 0; i < 2; i++) {
        Window window = open_window(visuals[i]->visualid, i);
        assert_true(glXMakeCurrent(display, window, glXCreateContext(display, visuals[i], NULL, True)));
        GLint depth_bits;
        glGetIntegerv(GL_DEPTH_BITS, &depth_bits);
        assert_int_equal(depth_bits, i * 24);
        clear_to(GREEN);
        glFlush();
        assert_int_equal(color_at(window, 9, 9), i ? BLACK : GREEN);
    }
    XFree(visuals[0]);
    XFree(visuals[1]);
    assert_null(glXChooseVisual(display, 0, LIST(GLX_DOUBLEBUFFER)));
    assert_null(glXChooseVisual(display, 0, LIST(GLX_RGBA, GLX_STEREO)));
}

TEST(a_resize_takes_effect_in_the_next_frame)
{
    Window window = bind_window(LIST(GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 1));
    for (int size = 90; size <= 130; size += 40) {
        clear_to(RED);
        glXSwapBuffers(display, window);
        XResizeWindow(display, window, size, size);
        clear_to(BLUE);
        fill(GREEN, 0, 0, 1, 1);
        glXSwapBuffers(display, window);
        assert_int_equal(color_at(window, 0, 0), GREEN);
        assert_int_equal(color_at(window, size - 1, size - 1), BLUE);
    }
}

TEST(a_multisampled_window_blends_its_edges)
{
    Window window = bind_window(LIST(GLX_RGBA, GLX_DOUBLEBUFFER, GLX_SAMPLES, 4));
    clear_to(BLACK);
    fill(WHITE, 0, 0, 2.5f, 9);
    glXSwapBuffers(display, window);
    assert_int_equal(color_at(window, 1, 1), WHITE);
    assert_int_equal(color_at(window, 2, 1), IN_BETWEEN);
    assert_int_equal(color_at(window, 3, 1), BLACK);
}

TEST(one_config_serves_windows_pixmaps_and_pbuffers)
{
    GLXFBConfig config =
        choose(LIST(GLX_DRAWABLE_TYPE, GLX_WINDOW_BIT | GLX_PIXMAP_BIT | GLX_PBUFFER_BIT, GLX_DOUBLEBUFFER, True));
    GLXContext context = glXCreateNewContext(display, config, GLX_RGBA_TYPE, NULL, True);
    GLXPbuffer pbuffer = glXCreatePbuffer(display, config, LIST(GLX_PBUFFER_WIDTH, 3, GLX_PBUFFER_HEIGHT, 3));
    assert_true(glXMakeCurrent(display, pbuffer, context));
    clear_to(RED);

    int visual;
    assert_int_equal(glXGetFBConfigAttrib(display, config, GLX_VISUAL_ID, &visual), Success);
    Window window = open_window(visual, 0);
    GLXWindow glx_window = glXCreateWindow(display, config, window, NULL);
    assert_true(glXMakeContextCurrent(display, glx_window, pbuffer, context));
    clear_to(BLUE);
    glCopyPixels(0, 0, 3, 3, GL_COLOR);
    glXSwapBuffers(display, glx_window);
    assert_int_equal(color_at(window, 2, 2), RED);
    assert_int_equal(color_at(window, 3, 3), BLUE);

    Pixmap pixmap = XCreatePixmap(display, window, 9, 9, DefaultDepth(display, 0));
    assert_true(glXMakeCurrent(display, glXCreatePixmap(display, config, pixmap, NULL), context));
    clear_to(GREEN);
    glXWaitGL();
    assert_int_equal(color_at(pixmap, 8, 8), GREEN);
}

TEST(x_and_opengl_take_turns_in_a_pixmap)
{
    GLXFBConfig config = choose(LIST(GLX_DRAWABLE_TYPE, GLX_PIXMAP_BIT));
    Pixmap pixmap = XCreatePixmap(display, DefaultRootWindow(display), 9, 9, DefaultDepth(display, 0));
    GC gc = DefaultGC(display, 0);
    XSetForeground(display, gc, DefaultVisual(display, 0)->red_mask);
    XFillRectangle(display, pixmap, gc, 0, 0, 9, 9);
    GLXContext context = glXCreateNewContext(display, config, GLX_RGBA_TYPE, NULL, True);
    assert_true(glXMakeCurrent(display, glXCreatePixmap(display, config, pixmap, NULL), context));
    fill(GREEN, 0, 0, 1, 1);
    glXWaitGL();
    XSetForeground(display, gc, DefaultVisual(display, 0)->blue_mask);
    XFillRectangle(display, pixmap, gc, 1, 8, 1, 1);
    glXWaitX();
    fill(WHITE, 2, 0, 3, 1);
    glFinish();
    const int expected[] = {GREEN, BLUE, WHITE, RED};
    for (int x = 0; x < COUNT_OF(expected); x++)
        assert_int_equal(color_at(pixmap, x, 0), expected[x]);
}

TEST(an_x_font_draws_as_x_draws_it)
{
    Window window = bind_window(LIST(GLX_RGBA));
    Font font = XLoadFont(display, "fixed");
    glPixelStorei(GL_UNPACK_LSB_FIRST, GL_TRUE);
    glXUseXFont(font, ' ', 95, 1000 + ' ');
    clear_to(BLACK);
    glRasterPos2f(-1, -1);
    glBitmap(0, 0, 0, 0, 2, 5, NULL);
    glListBase(1000);
    glCallLists(4, GL_UNSIGNED_BYTE, "Tg j");
    glFinish();

    Window reference = open_window(XVisualIDFromVisual(DefaultVisual(display, 0)), 1);
    GC gc = XCreateGC(display, reference, GCFont | GCForeground,
                      &(XGCValues){.font = font, .foreground = WhitePixel(display, 0)});
    XDrawString(display, reference, gc, 2, HEIGHT - 5, "Tg j", 4);
    XFreeGC(display, gc);
    int lit = 0;
    for (int i = 0; i < 30 * 18; i++) {
        int color = color_at(reference, i % 30, i / 30);
        assert_int_equal(color_at(window, i % 30, i / 30), color);
        lit += color == WHITE;
    }
    assert_true(lit > 20);
}

static GLXContext create_version(GLXFBConfig config, int major, int minor, int profile)
{
    return glXCreateContextAttribsARB(display, config, NULL, True,
                                      LIST(GLX_CONTEXT_MAJOR_VERSION_ARB, major, GLX_CONTEXT_MINOR_VERSION_ARB, minor,
                                           GLX_CONTEXT_PROFILE_MASK_ARB, profile));
}

TEST(refusals_are_the_specified_x_errors)
{
    GLXFBConfig config = choose(LIST(GLX_DOUBLEBUFFER, True));
    const int refused[][3] = {
        {GLX_CONTEXT_MAJOR_VERSION_ARB, 9, glx_error(GLXBadFBConfig)},
        {GLX_CONTEXT_MINOR_VERSION_ARB, 6, BadMatch},
        {GLX_CONTEXT_FLAGS_ARB, GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB, BadMatch},
        {GLX_CONTEXT_FLAGS_ARB, 0x100, BadValue},
        {GLX_CONTEXT_PROFILE_MASK_ARB, 3, glx_error(GLXBadProfileARB)},
        {GLX_CONTEXT_RELEASE_BEHAVIOR_ARB, 1, BadValue},
        {0x7777, 1, BadValue},
    };
    for (int i = 0; i < COUNT_OF(refused); i++) {
        assert_null(glXCreateContextAttribsARB(display, config, NULL, True, LIST(refused[i][0], refused[i][1])));
        assert_int_equal(take_x_error(), refused[i][2]);
    }
    const int too_late[][3] = {{4, 6, GLX_CONTEXT_CORE_PROFILE_BIT_ARB}, {3, 2, GLX_CONTEXT_ES_PROFILE_BIT_EXT}};
    for (int i = 0; i < COUNT_OF(too_late); i++) {
        assert_null(create_version(config, too_late[i][0], too_late[i][1], too_late[i][2]));
        assert_int_equal(take_x_error(), glx_error(GLXBadFBConfig));
    }
    GLXContext context =
        glXCreateContextAttribsARB(display, config, NULL, True, LIST(GLX_CONTEXT_FLAGS_ARB, GLX_CONTEXT_DEBUG_BIT_ARB));
    assert_false(glXMakeCurrent(display, 0x7777, context));
    assert_int_equal(take_x_error(), glx_error(GLXBadDrawable));
    glXDestroyPbuffer(display, DefaultRootWindow(display));
    assert_int_equal(take_x_error(), glx_error(GLXBadPbuffer));
    assert_false(glXCreatePbuffer(display, config, LIST(GLX_PBUFFER_WIDTH, 1 << 30, GLX_PBUFFER_HEIGHT, 1)));
    assert_int_equal(take_x_error(), BadAlloc);
    glXDestroyContext(display, context);
    glXDestroyContext(display, context);
    assert_int_equal(take_x_error(), glx_error(GLXBadContext));
    char name[32];
    XGetErrorText(display, glx_error(GLXBadFBConfig), name, sizeof name);
    assert_string_equal(name, "GLXBadFBConfig");
}

TEST(profiles_and_srgb_are_had_by_asking)
{
    GLXFBConfig config = choose(LIST(GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, True));
    GLXPbuffer pbuffer = glXCreatePbuffer(display, config, LIST(GLX_PBUFFER_WIDTH, 1, GLX_PBUFFER_HEIGHT, 1));
    for (int major = 1; major <= 3; major += 2) {
        assert_true(glXMakeCurrent(display, pbuffer, create_version(config, major, 1, GLX_CONTEXT_ES_PROFILE_BIT_EXT)));
        assert_non_null(strstr((const char *)glGetString(GL_VERSION), major == 1 ? "ES-CM 1.1" : "ES 3.1"));
    }

    const int *core = LIST(GLX_CONTEXT_MAJOR_VERSION_ARB, 4, GLX_CONTEXT_MINOR_VERSION_ARB, 5,
                           GLX_CONTEXT_RELEASE_BEHAVIOR_ARB, GLX_CONTEXT_RELEASE_BEHAVIOR_NONE_ARB);
    assert_true(glXMakeCurrent(display, pbuffer, glXCreateContextAttribsARB(display, config, NULL, True, core)));
    GLint profile = 0;
    glGetIntegerv(GL_CONTEXT_PROFILE_MASK, &profile);
    assert_int_equal(profile, GL_CONTEXT_CORE_PROFILE_BIT);
    GLint on_release = -1;
    glGetIntegerv(GL_CONTEXT_RELEASE_BEHAVIOR, &on_release);
    assert_int_equal(on_release, GL_NONE);
    int is_srgb = True;
    glXGetFBConfigAttrib(display, choose(LIST(GLX_DOUBLEBUFFER, True)), GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, &is_srgb);
    assert_false(is_srgb);
}

TEST(the_server_gets_the_nearest_colour_that_it_has)
{
    Window window = bind_window(LIST(GLX_RGBA, GLX_DOUBLEBUFFER));
    glViewport(0, 0, WIDTH, HEIGHT);
    for (int x = 0; x < WIDTH; x++) {
        glColor3ub(0, (GLubyte)(3 * x), 0);
        glRectf(2.0f * (float)x / WIDTH - 1, -1, 1, 1);
    }
    glXSwapBuffers(display, window);
    XImage *row = XGetImage(display, window, 0, 0, WIDTH, 1, AllPlanes, ZPixmap);
    unsigned long mask = row->green_mask, unit = mask & -mask;
    for (int x = 0; x < WIDTH; x++)
        assert_int_equal(XGetPixel(row, x, 0), (3UL * x * (mask / unit) + 127) / 255 * unit);
    XDestroyImage(row);
}

TEST(a_window_may_vanish_in_the_middle_of_a_frame)
{
    Window window = bind_window(LIST(GLX_RGBA, GLX_DOUBLEBUFFER));
    clear_to(RED);
    XDestroyWindow(display, window);
    glXSwapBuffers(display, window);
    clear_to(GREEN);
    assert_int_equal(color_read(0, 0), GREEN);
    assert_int_equal(take_x_error(), 0);
}

TEST(destroyed_windows_give_their_memory_back)
{
    int before = count_shared_segments();
    for (int i = 0; i < 20; i++) {
        Window window = bind_window(LIST(GLX_RGBA, GLX_DOUBLEBUFFER));
        clear_to(RED);
        glXSwapBuffers(display, window);
        GLXContext context = glXGetCurrentContext();
        glXMakeCurrent(display, None, NULL);
        XDestroyWindow(display, window);
        glXDestroyContext(display, context);
    }
    assert_true(count_shared_segments() <= before);
}

typedef struct {
    Window window;
    GLXContext context;
    int color;
} Painter;

static void *paint(void *argument)
{
    const Painter *painter = argument;
    glXMakeCurrent(display, painter->window, painter->context);
    for (int frame = 0; frame < 50; frame++) {
        clear_to(painter->color);
        glCallList(1);
        glXSwapBuffers(display, painter->window);
    }
    return NULL;
}

TEST(threads_draw_shared_lists_in_windows_of_their_own)
{
    bind_window(LIST(GLX_RGBA));
    glNewList(1, GL_COMPILE);
    fill(WHITE, 0, 0, 1, 1);
    glEndList();
    XVisualInfo *visual = glXChooseVisual(display, 0, LIST(GLX_RGBA, GLX_DOUBLEBUFFER));
    Painter painters[3];
    pthread_t threads[3];
    for (int i = 0; i < 3; i++) {
        painters[i] = (Painter){open_window(visual->visualid, i + 1),
                                glXCreateContext(display, visual, glXGetCurrentContext(), True), 1 << i};
        assert_int_equal(pthread_create(&threads[i], NULL, paint, &painters[i]), 0);
    }
    XFree(visual);
    for (int i = 0; i < 3; i++)
        pthread_join(threads[i], NULL);
    for (int i = 0; i < 3; i++) {
        assert_int_equal(color_at(painters[i].window, 0, 0), WHITE);
        assert_int_equal(color_at(painters[i].window, 1, 1), painters[i].color);
    }
}

TEST(state_is_copied_and_the_swap_interval_is_kept)
{
    Window window = bind_window(LIST(GLX_RGBA));
    GLXContext other = glXCreateNewContext(display, choose(LIST(GLX_DOUBLEBUFFER, False)), GLX_RGBA_TYPE, NULL, True);
    glEnable(GL_POLYGON_STIPPLE);
    glEnable(GL_FOG);
    glXSwapIntervalEXT(display, window, 3);
    glXCopyContext(display, glXGetCurrentContext(), other, GL_POLYGON_BIT);
    assert_true(glXMakeCurrent(display, window, other));
    assert_true(glIsEnabled(GL_POLYGON_STIPPLE));
    assert_false(glIsEnabled(GL_FOG));
    assert_int_equal(glXGetSwapIntervalMESA(), 3);
}

TEST_GROUP(glx, X_TEST(the_back_buffer_shows_at_the_swap_and_is_kept),
           X_TEST(pixels_go_through_shared_memory_where_the_server_has_it), X_TEST(the_front_buffer_shows_at_a_flush),
           X_TEST(each_visual_keeps_what_it_was_chosen_for), X_TEST(a_resize_takes_effect_in_the_next_frame),
           X_TEST(a_multisampled_window_blends_its_edges), X_TEST(one_config_serves_windows_pixmaps_and_pbuffers),
           X_TEST(x_and_opengl_take_turns_in_a_pixmap), X_TEST(an_x_font_draws_as_x_draws_it),
           X_TEST(refusals_are_the_specified_x_errors), X_TEST(profiles_and_srgb_are_had_by_asking),
           X_TEST(the_server_gets_the_nearest_colour_that_it_has), X_TEST(a_window_may_vanish_in_the_middle_of_a_frame),
           X_TEST(destroyed_windows_give_their_memory_back), X_TEST(threads_draw_shared_lists_in_windows_of_their_own),
           X_TEST(state_is_copied_and_the_swap_interval_is_kept))
