/* Stands for an OpenGL that knows nothing of our contexts. */
#include <GL/gl.h>
#include <stddef.h>

const GLubyte *glGetString(GLenum name)
{
    (void)name;
    return NULL;
}
