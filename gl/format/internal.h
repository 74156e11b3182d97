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
    INTERNAL_PALETTED,   /* its indices are looked up on upload, and not kept */
} InternalKind;

typedef struct {
    uint16_t name;
    uint16_t base_format; /* never an _INTEGER one */
    uint8_t storage;      /* a Format, sRGB if it is. Packed depth and stencil has a FORMAT_STENCIL8 image as well. */
    uint8_t kind;
    uint8_t texture_apis; /* where a texture may ask for it */
    uint8_t target_apis;  /* where it can be drawn to */
    uint8_t compression;  /* a Compression, if it is compressed */
    bool is_exact;        /* it is stored with the very bits that its name gives, so other formats can read them */
} InternalFormat;

extern const InternalFormat internal_formats[];
extern const int internal_format_count;

/* Each returns NULL if there is none of that name: in any API, or for that use in `api`. */
const InternalFormat *internal_format_find(GLenum name);
const InternalFormat *internal_format_for_texture(Api api, GLenum name);
const InternalFormat *internal_format_for_renderbuffer(Api api, GLenum name);

/* The sized format that stands for one that has no size. Any other is its own. */
const InternalFormat *internal_format_sized(const InternalFormat *format);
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
/* The bits of a texel, without the padding that we add, or of a block. */
int internal_format_bits(const InternalFormat *format);
/* How the texels of a buffer lie, or FORMAT_COUNT if a buffer cannot have that format. */
Format internal_format_in_buffer(const InternalFormat *format);
/* Whether an image unit can have it. */
bool internal_format_suits_image(Api api, const InternalFormat *format);
/* GL_VIEW_CLASS_32_BITS, say, or GL_NONE. */
GLenum internal_format_view_class(const InternalFormat *format);
/* Whether a texture of one may be viewed as the other. */
bool internal_formats_share_views(const InternalFormat *a, const InternalFormat *b);
/* Whether glGenerateMipmap takes it. */
bool internal_format_has_mipmaps(Api api, const InternalFormat *format);

/* Whether glCompressedTexImage takes it. */
static inline bool internal_format_is_given_compressed(const InternalFormat *format)
{
    return format->kind == INTERNAL_COMPRESSED || format->kind == INTERNAL_PALETTED;
}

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

/* A bit for each Aspect. */
static inline unsigned internal_format_aspects(const InternalFormat *format)
{
    return 1u << format_info(format->storage)->aspect | (unsigned)internal_format_has_stencil(format) << ASPECT_STENCIL;
}

/* Every other colour format can be filtered, in every API. */
static inline bool internal_format_is_integer(const InternalFormat *format)
{
    return internal_format_is_color(format) && format_is_integer(format->storage);
}
