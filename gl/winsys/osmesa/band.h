/* The cluster library's one way into the renderer. It is private, like every tessera_ symbol of the core library. */
#pragma once

#include <stdint.h>

typedef struct {
    int width, window_height;
    int first_row, row_count; /* the first is a multiple of the tile size */
    uint8_t *pixels;          /* RGBA, bottom row first */
} Band;

/* Calls `draw` in a new context whose window stores only the band, and leaves the thread with no context. `draw` and
 * this function return NULL, or the cause of a failure as static text. */
__attribute__((visibility("default"))) const char *tessera_draw_band(const Band *band, const char *(*draw)(void *user),
                                                                     void *user);
