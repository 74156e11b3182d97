/* For window-system calls that hand pixels of their own to OpenGL, which the program's pixel state must not affect. */
#pragma once

#include "gl/context.h"

#include <string.h>

typedef struct {
    PixelStore store;
    Buffer *buffer;
    bool maps_color;
    float scale[4], bias[4];
} Unpacking;

/* Tightly packed client memory, taken as it is. */
#define PLAIN_UNPACKING ((Unpacking){.store.alignment = 1, .scale = {1, 1, 1, 1}})

/* Returns what the context had, for the caller to put back before anything else runs. */
static inline Unpacking exchange_unpacking(GlContext *gl, Unpacking wanted)
{
    PixelsState *pixels = &gl->pixels;
    Unpacking old = {.store = pixels->unpack, .buffer = gl->pixel_unpack_buffer, .maps_color = pixels->maps_color};
    memcpy(old.scale, pixels->scale, sizeof old.scale);
    memcpy(old.bias, pixels->bias, sizeof old.bias);
    pixels->unpack = wanted.store;
    gl->pixel_unpack_buffer = wanted.buffer;
    pixels->maps_color = wanted.maps_color;
    memcpy(pixels->scale, wanted.scale, sizeof wanted.scale);
    memcpy(pixels->bias, wanted.bias, sizeof wanted.bias);
    return old;
}
