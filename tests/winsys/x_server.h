/* For tests that look at a real X server's pixels. Each has a connection of its own, and may leave no X error. */
#pragma once

#include "tests/support/test.h"

#define GLX_GLXEXT_PROTOTYPES
#include <GL/glx.h>
#include <X11/Xlib.h>
#include <X11/Xutil.h>

/* Colours that every visual holds exactly. */
enum { BLACK = 0, RED = 1, GREEN = 2, BLUE = 4, WHITE = 7, IN_BETWEEN = -1 };
enum { WIDTH = 70, HEIGHT = 50 };

extern Display *display;

#define X_TEST(name) cmocka_unit_test_setup_teardown(name, connect_to_x, disconnect_from_x)
int connect_to_x(void **state);
int disconnect_from_x(void **state);

/* Mapped, WIDTH by HEIGHT, and in the nth place along the top of the screen. */
Window open_window(VisualID id, int place);
/* What the server holds, with y counted from the bottom as OpenGL does. */
int color_at(Drawable drawable, int x, int y);
/* The code of the X error since the last call, or 0. */
int take_x_error(void);

void clear_to(int color);
/* In pixels. It sets the viewport. */
void fill(int color, float x0, float y0, float x1, float y1);

#define LIST(...) ((int[]){__VA_ARGS__, None})
GLXFBConfig choose(const int *wanted);
/* With a new GLX context, as programs from before FBConfigs do it. */
Window bind_window(int *wanted);
