#pragma once

#include <png.h>
#include <stdbool.h>
#include <stdio.h>

/* `pixels` is RGBA with the bottom row first, as OpenGL has it. */
static inline bool save_png(const char *path, const void *pixels, int width, int height)
{
    png_image image = {.version = PNG_IMAGE_VERSION, .width = width, .height = height, .format = PNG_FORMAT_RGBA};
    if (png_image_write_to_file(&image, path, 0, pixels, -4 * width, NULL))
        return true;
    (void)fprintf(stderr, "%s: %s\n", path, image.message);
    return false;
}
