/* The internal formats that a texture may ask for, and how each is stored. Constant, so any thread may use it. */
#pragma once

#include "core/image/format.h"
#include "gl/values.h"

typedef struct {
    uint16_t name;
    uint16_t base_format;
    uint8_t storage; /* a Format; a depth and stencil texture has a FORMAT_STENCIL8 image as well */
    bool is_srgb;
} TextureFormat;

/* NULL if there is none of that name. */
const TextureFormat *texture_format_find(GLenum name);
/* Its own name, but for a generic compressed format, which becomes its base format. */
GLenum texture_format_reported_name(const TextureFormat *format);
/* Answers GL_TEXTURE_RED_SIZE and its kind. Returns -1 for any other name. `format` may be NULL. */
int texture_format_bits(const TextureFormat *format, GLenum size_name);

static inline bool texture_format_has_stencil(const TextureFormat *format)
{
    return format->base_format == GL_DEPTH_STENCIL;
}

static inline bool texture_format_has_depth(const TextureFormat *format)
{
    return format->base_format == GL_DEPTH_COMPONENT || texture_format_has_stencil(format);
}
