/* For window-system calls that hand pixels of their own to OpenGL, in the thread's context. */
#pragma once

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>

/* Makes OpenGL read tightly packed client memory, until glPopClientAttrib(). */
static inline void push_tight_unpacking(void)
{
    glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glPixelStorei(GL_UNPACK_LSB_FIRST, GL_FALSE);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 0);
    glPixelStorei(GL_UNPACK_SKIP_ROWS, 0);
}
