/* Turns a triangle in an X11 window, through GLX, until a key is pressed or it has drawn as many frames as asked.
 *
 *     cc window.c -o window -lGL -lX11 && tessera run ./window [FRAMES] */
#include "scene.h"

#include <GL/glx.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static Window open_window(Display *display, const XVisualInfo *visual)
{
    Window root = RootWindow(display, visual->screen);
    XSetWindowAttributes attributes = {.colormap = XCreateColormap(display, root, visual->visual, AllocNone),
                                       .event_mask = StructureNotifyMask | KeyPressMask};
    Window window = XCreateWindow(display, root, 0, 0, 512, 512, 0, visual->depth, InputOutput, visual->visual,
                                  CWColormap | CWEventMask, &attributes);
    XStoreName(display, window, "Tessera");
    XMapWindow(display, window);
    return window;
}

/* Returns whether to go on. */
static Bool handle_events(Display *display)
{
    while (XPending(display)) {
        XEvent event;
        XNextEvent(display, &event);
        if (event.type == ConfigureNotify)
            glViewport(0, 0, event.xconfigure.width, event.xconfigure.height);
        if (event.type == KeyPress)
            return False;
    }
    return True;
}

int main(int count, char **arguments)
{
    long frames = count > 1 ? strtol(arguments[1], NULL, 10) : -1;
    int wanted[] = {GLX_RGBA, GLX_DOUBLEBUFFER, None};
    Display *display = XOpenDisplay(NULL);
    XVisualInfo *visual = display ? glXChooseVisual(display, DefaultScreen(display), wanted) : NULL;
    if (!visual) {
        (void)fputs("cannot open a display that has a double-buffered visual\n", stderr);
        return 1;
    }
    Window window = open_window(display, visual);
    GLXContext context = glXCreateContext(display, visual, NULL, True);
    XFree(visual);
    glXMakeCurrent(display, window, context);
    puts((const char *)glGetString(GL_RENDERER));

    for (long frame = 0; frame != frames && handle_events(display); frame++) {
        draw_scene((float)(frame % 360));
        glXSwapBuffers(display, window);
        nanosleep(&(struct timespec){.tv_nsec = 16000000}, NULL);
    }

    glXMakeCurrent(display, None, NULL);
    glXDestroyContext(display, context);
    XCloseDisplay(display);
    return 0;
}
