/* What an EGL image stands for: storage that textures and renderbuffers have in common, across share groups too. */
#pragma once

#include "core/image/image.h"
#include "gl/values.h"

typedef struct {
    Image *image;   /* one layer, and one sample */
    Image *stencil; /* beside a depth that has it, else NULL */
    GLenum internal_format;
} SharedImage;
