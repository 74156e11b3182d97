/* The internal formats of textures and renderbuffers, and how each is stored. Constant, so any thread may use it. */
#pragma once

#include "core/texture/compression.h"
#include "gl/values.h"

/* OpenGL ES's names. */
enum { GL_BGRA8_ES = 0x93A1, GL_ETC1_RGB8_ES = 0x8D64, GL_HALF_FLOAT_ES = 0x8D61 };

typedef enum {
    INTERNAL_SIZED,
    INTERNAL_UNSIZED,    /* GL_RGBA, GL_SRGB, GL_DEPTH_COMPONENT, 3 and their kind */
    INTERNAL_GENERIC,    /* GL_COMPRESSED_RGB and its kind, which we store uncompressed */
    INTERNAL_COMPRESSED, /* blocks of texels; `storage` is what they are decoded to */
} InternalKind;

typedef struct {
    uint16_t name;
    uint16_t base_format; /* never an _INTEGER one */
    uint8_t storage;      /* a Format, sRGB if it is. Packed depth and stencil has a FORMAT_STENCIL8 image as well. */
    uint8_t kind;
    uint8_t texture_apis; /* where a texture may ask for it */
    uint8_t target_apis;  /* where it can be drawn to */
    uint8_t compression;  /* a Compression, if it is compressed */
} InternalFormat;

extern const InternalFormat internal_formats[];
extern const int internal_format_count;

/* Each returns NULL if there is none of that name: in any API, or for that use in `api`. */
const InternalFormat *internal_format_find(GLenum name);
const InternalFormat *internal_format_for_texture(Api api, GLenum name);
const InternalFormat *internal_format_for_renderbuffer(Api api, GLenum name);

/* Its own name, but for a generic compressed format, which becomes an unsized one. */
GLenum internal_format_reported_name(const InternalFormat *format);
/* Answers GL_TEXTURE_RED_SIZE, GL_TEXTURE_RED_TYPE and their kinds. -1 for any other name. `format` may be NULL. */
int internal_format_query(const InternalFormat *format, GLenum name);
/* The size that a format's name gives a channel, which may be less than it is stored in. 0 if it has none. */
int internal_format_named_bits(const InternalFormat *format, int c);
/* GL_UNSIGNED_NORMALIZED, GL_FLOAT, GL_INT and so on. */
GLenum component_type_of(Format storage);
/* The most samples that an image may have: 0 if it cannot be multisampled. */
int internal_format_max_samples(Api api, const InternalFormat *format);
/* Whether glGenerateMipmap takes it. */
bool internal_format_has_mipmaps(Api api, const InternalFormat *format);

static inline bool internal_format_has_stencil(const InternalFormat *format)
{
    return format->base_format == GL_DEPTH_STENCIL || format->base_format == GL_STENCIL_INDEX;
}

static inline bool internal_format_has_depth(const InternalFormat *format)
{
    return format->base_format == GL_DEPTH_COMPONENT || format->base_format == GL_DEPTH_STENCIL;
}

static inline bool internal_format_is_color(const InternalFormat *format)
{
    return format_info(format->storage)->aspect == ASPECT_COLOR;
}

/* Every other colour format can be filtered, in every API. */
static inline bool internal_format_is_integer(const InternalFormat *format)
{
    return internal_format_is_color(format) && format_is_integer(format->storage);
}
