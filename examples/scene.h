/* What the C examples draw: a stippled triangle over a solid square, which shows through it. */
#pragma once

#include <GL/gl.h>
#include <string.h>

static inline void draw_scene(float degrees)
{
    glClearColor(0.1f, 0.1f, 0.2f, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glLoadIdentity();
    glColor3f(1, 1, 1);
    glRectf(-0.4f, -0.4f, 0.4f, 0.4f);

    GLubyte checkerboard[32][4];
    for (int y = 0; y < 32; y++)
        memset(checkerboard[y], y % 2 ? 0x55 : 0xAA, 4);
    glPolygonStipple(&checkerboard[0][0]);
    glEnable(GL_POLYGON_STIPPLE);
    glRotatef(degrees, 0, 0, 1);
    glBegin(GL_TRIANGLES);
    glColor3f(1, 0, 0);
    glVertex2f(-0.8f, -0.5f);
    glColor3f(0, 1, 0);
    glVertex2f(0.8f, -0.5f);
    glColor3f(0, 0, 1);
    glVertex2f(0, 0.9f);
    glEnd();
    glDisable(GL_POLYGON_STIPPLE);
}
