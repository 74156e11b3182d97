#include "tests/winsys/x_server.h"

Display *display;
static int last_error;

static int note_error(Display *from, XErrorEvent *error)
{
    (void)from;
    last_error = error->error_code;
    return 0;
}

int take_x_error(void)
{
    XSync(display, False);
    int error = last_error;
    last_error = 0;
    return error;
}

int connect_to_x(void **state)
{
    (void)state;
    XInitThreads();
    XSetErrorHandler(note_error);
    display = XOpenDisplay(NULL);
    return !display;
}

int disconnect_from_x(void **state)
{
    (void)state;
    XCloseDisplay(display);
    int error = last_error;
    last_error = 0;
    return error;
}

Window open_window(VisualID id, int place)
{
    int count;
    XVisualInfo *visual = XGetVisualInfo(display, VisualIDMask, &(XVisualInfo){.visualid = id}, &count);
    assert_non_null(visual);
    Window root = DefaultRootWindow(display);
    XSetWindowAttributes attributes = {.colormap = XCreateColormap(display, root, visual->visual, AllocNone)};
    Window window = XCreateWindow(display, root, place * 2 * WIDTH, 0, WIDTH, HEIGHT, 0, visual->depth, InputOutput,
                                  visual->visual, CWColormap | CWBorderPixel | CWBackPixel, &attributes);
    XFree(visual);
    XMapWindow(display, window);
    XSync(display, False);
    return window;
}

int color_at(Drawable drawable, int x, int y)
{
    Window root;
    int left, top;
    unsigned width, height, border, depth;
    assert_true(XGetGeometry(display, drawable, &root, &left, &top, &width, &height, &border, &depth));
    XImage *image = XGetImage(display, drawable, x, (int)height - 1 - y, 1, 1, AllPlanes, ZPixmap);
    assert_non_null(image);
    unsigned long pixel = XGetPixel(image, 0, 0);
    XDestroyImage(image);

    const Visual *visual = DefaultVisual(display, DefaultScreen(display));
    const unsigned long masks[] = {visual->red_mask, visual->green_mask, visual->blue_mask};
    int color = 0;
    for (int i = 0; i < 3; i++)
        color |= (pixel & masks[i]) == masks[i] ? 1 << i : pixel & masks[i] ? IN_BETWEEN : 0;
    return color;
}

void clear_to(int color)
{
    glClearColor(!!(color & RED), !!(color & GREEN), !!(color & BLUE), 1);
    glClear(GL_COLOR_BUFFER_BIT);
}

void fill(int color, float x0, float y0, float x1, float y1)
{
    glViewport(0, 0, 256, 256);
    glColor3f(!!(color & RED), !!(color & GREEN), !!(color & BLUE));
    glRectf(x0 / 128 - 1, y0 / 128 - 1, x1 / 128 - 1, y1 / 128 - 1);
}

GLXFBConfig choose(const int *wanted)
{
    int count;
    GLXFBConfig *configs = glXChooseFBConfig(display, DefaultScreen(display), wanted, &count);
    assert_non_null(configs);
    GLXFBConfig first = configs[0];
    XFree(configs);
    return first;
}

Window bind_window(int *wanted)
{
    XVisualInfo *visual = glXChooseVisual(display, DefaultScreen(display), wanted);
    assert_non_null(visual);
    Window window = open_window(visual->visualid, 0);
    assert_true(glXMakeCurrent(display, window, glXCreateContext(display, visual, NULL, True)));
    XFree(visual);
    return window;
}
