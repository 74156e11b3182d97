/* A plain rasterizer, written from chapters 3 and 4 of the OpenGL 2.1 specification, that shares nothing with the
 * product. Coverage is exact. Values that an implementation may round carry a slack, and a pixel whose fate hung on
 * such a value is marked as unsure. */
#pragma once

#include "tests/render/command.h"

typedef struct {
    uint8_t color[4], stencil;
    int color_slack; /* out of 255 */
    double depth, depth_slack;
    bool is_unsure;
} Pixel;

typedef struct {
    Rect region;
    Pixel *pixels; /* bottom row first */
} Surface;

typedef struct {
    int x, y;
    bool faces_back;
    double color[4], color_slack; /* out of 255 */
    double depth, depth_slack;
} Fragment;

void reference_draw(Surface *surface, const Command *command);
void reference_clear(Surface *surface, const Command *command);
void reference_fragment(Surface *surface, const State *state, const Fragment *fragment);
