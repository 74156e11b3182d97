/* A draw or a clear, with all of its state, in a form that both OpenGL and the reference rasterizer can take.
 * Vertices are in window coordinates, chosen so that no arithmetic before snapping has to round them. */
#pragma once

#include "core/basics.h"
#include "tests/support/canvas.h"
#include "tests/support/random.h"

enum { SUBPIXELS = 256, MAX_VERTICES = 48 };

typedef struct {
    double x, y, z;
    float w; /* a power of two */
    uint8_t color[4];
    GLboolean starts_edge;
} Vertex;

typedef struct {
    GLenum func, on_fail, on_depth_fail, on_pass;
    uint8_t reference, mask;
} Stencil;

/* An enum that is zero stands for a disabled feature. */
typedef struct {
    Rect viewport; /* its sides are powers of two */
    GLenum front_face, cull_face, polygon_mode[2], shade_model;
    bool stipples_polygons, stipples_lines;
    uint32_t polygon_stipple[32]; /* bit x of row y */
    uint16_t line_stipple;
    int line_stipple_factor;
    float line_width, point_size, offset_factor, offset_units;

    Rect scissor;
    GLenum alpha_func;
    uint8_t alpha_reference;
    Stencil stencil[2]; /* front, back */
    GLenum depth_func;
    GLenum blend_equation[2], blend_source[2], blend_dest[2]; /* colour, alpha */
    uint8_t blend_constant[4];
    GLenum logic_op;
    bool depth_mask, color_mask[4];
    uint8_t stencil_mask;
} State;

typedef enum { BY_BEGIN_END, BY_ARRAYS, BY_ELEMENTS, BY_LIST, SUBMISSION_COUNT } Submission;

typedef struct {
    State state;
    GLbitfield clears; /* if not zero, this is a clear to the colour and depth of the first vertex */
    uint8_t clear_stencil;
    GLenum mode;
    Submission submission;
    int count;
    Vertex vertex[MAX_VERTICES];
} Command;

void issue_command(const Command *command);
void print_command(const Command *command);

/* What a random command may use. */
enum {
    WITH_TRIANGLES = 1 << 0,
    WITH_POLYGONS = 1 << 1, /* convex ones, and quads */
    WITH_LINES = 1 << 2,
    WITH_POINTS = 1 << 3,
    WITH_SNAPPING = 1 << 4, /* vertices between the subpixels */
    WITH_GUARD_BAND = 1 << 5,
    WITH_VIEWPORTS = 1 << 6,
    WITH_CULLING = 1 << 7,
    WITH_POLYGON_STIPPLE = 1 << 8,
    WITH_LINE_STIPPLE = 1 << 9,
    WITH_WIDTHS = 1 << 10,
    WITH_POLYGON_MODE = 1 << 11,
    WITH_OFFSET = 1 << 12,
    WITH_SMOOTH_SHADING = 1 << 13,
    WITH_PERSPECTIVE = 1 << 14,
    WITH_DEPTH = 1 << 15,
    WITH_STENCIL = 1 << 16,
    WITH_ALPHA_TEST = 1 << 17,
    WITH_BLENDING = 1 << 18,
    WITH_LOGIC = 1 << 19,
    WITH_MASKS = 1 << 20, /* and the scissor */
    WITH_CLEARS = 1 << 21,
    WITH_FILLS = WITH_TRIANGLES | WITH_POLYGONS,
    WITH_ALL_SHAPES = WITH_FILLS | WITH_LINES | WITH_POINTS,
};

/* The commands draw in and around `region`, which is at most 128 pixels on a side. */
State plain_state(Rect region);
State random_state(Random *random, Rect region, unsigned features);
Command random_command(Random *random, const State *state, Rect region, unsigned features);
