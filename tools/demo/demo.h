/* A cutaway of a jet engine, drawn with nothing but the public API. Its axis is x, and its intake faces -x. */
#pragma once

#define GL_GLEXT_PROTOTYPES
#include <GL/osmesa.h>

#include <GL/glext.h>

/* Display lists. */
typedef enum {
    PART_CASINGS = 1,
    PART_ROTORS,
    PART_SECTIONS, /* the faces that the cut lays open */
    PART_GHOST,    /* the cowl that the cut takes away */
    PART_EDGES,
    PART_HIDDEN_EDGES,
    PART_SHADOW,
} Part;

void build_engine(void);
void prepare_picture(int width, int height);
void draw_picture(void);
