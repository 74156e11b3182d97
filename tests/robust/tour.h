/* A short drawing that makes, uses and deletes every kind of object. Whichever of its calls fail, it passes only
 * valid pointers, and leaves the context fit for another tour. */
#pragma once

#include "tests/support/canvas.h"

enum { TOUR_SIZE = 64 };

typedef struct {
    uint32_t pixels[TOUR_SIZE * TOUR_SIZE];
    GLuint samples;
    GLint feedback_size;
    GLuint primitives;
    GLfloat captured[8];
    uint32_t read_back[4];
    GLenum first_error;
} Souvenir;

void take_tour(Souvenir *souvenir);
/* Its parts that need OpenGL 3 and 4. */
void visit_opengl_3(Souvenir *souvenir);
void visit_opengl_4(void);
