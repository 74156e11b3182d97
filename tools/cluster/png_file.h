/* Streams strips, top first, into an RGBA PNG. Failures set errno. */
#pragma once

#include "tools/cluster/strip.h"

#include <png.h>
#include <stdio.h>

/* All zeros when closed. */
typedef struct {
    FILE *file;
    png_structp png;
    png_infop info;
    uint32_t adler32; /* of the strips so far */
} PngFile;

/* Close it even if this fails. */
bool png_file_open(PngFile *file, const char *path, int width, int height);
bool png_file_append(PngFile *file, const Strip *strip);
/* Without this, closing leaves no file. */
bool png_file_publish(PngFile *file, const char *path);
void png_file_close(PngFile *file);
