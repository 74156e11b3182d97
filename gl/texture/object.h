/* Texture and sampler objects, and the targets that name them. Private to this folder. The share group's lock guards
 * them. */
#pragma once

#include "gl/context.h"
#include "gl/format/internal.h"
#include "gl/objects/buffer.h"

typedef struct {
    const InternalFormat *format; /* NULL until it is specified */
    int size[3];                  /* as commands give it: with the border, an array's layers last, and 1 after that */
    int border;
    int samples; /* 0 unless it is multisample */
    bool has_free_sample_locations;
    bool is_unsized; /* as it was asked for; in ES, `format` is then a sized one */
    bool is_refused; /* of a proxy: then even the internal format reads as 0 */
} ImageLayout;

typedef enum {
    PART_TEXELS,  /* colour, depth, or stencil alone */
    PART_STENCIL, /* beside a depth that has it */
    PART_BLOCKS,  /* that a compressed image's texels were decoded from */
    PART_TWIN,    /* the same blocks decoded with the other sign, once a view has asked for that */
    PART_COUNT,
} ImagePart;

/* One level of one face. The layers of an Image are an array's, even a 1D one's. They are also a cube's faces: those of
 * a level that have equal layouts have the same parts. */
typedef struct {
    ImageLayout layout;
    Image *part[PART_COUNT]; /* references. All are NULL if it has no texels, or is a proxy's. */
    bool is_pinned; /* a framebuffer, a view or an EGL image may have the parts, so no copy may take their place */
} TextureImage;

/* Neither of the next two has padding, so they can be compared as bytes. */

/* What a sampler object overrides. */
typedef struct {
    GLenum min_filter, mag_filter;
    GLenum wrap[3];
    PixelValue border_color;
    float min_lod, max_lod, lod_bias, max_anisotropy;
    GLenum compare_mode, compare_function;
    GLenum srgb_decode;
} SamplerParameters;

typedef struct {
    SamplerParameters sampling;
    float priority;
    int base_level, max_level;
    GLenum depth_mode, depth_stencil_mode;
    GLenum swizzle[4];
    int generates_mipmap;
} TextureParameters;

struct SamplerObject {
    GlObject object;
    SamplerParameters parameters;
};

/* The last snapshot, and all that went into it from outside the texture. */
typedef struct {
    uint64_t pass; /* 0 once the texture has changed */
    float unit_bias;
    bool is_seamless;
    SamplerKind kind;
    SamplerParameters sampling;
    const Sampler *sampler; /* NULL if the texture is incomplete */
} CachedSampler;

struct Texture {
    GlObject object;
    TextureShape shape;
    TextureParameters parameters;
    int immutable_levels; /* 0 unless its storage is immutable */
    BufferRange buffer;   /* of a buffer texture, whose format is level 0's */
    /* A view's images count from its own first level and layer. These say where that is in the origin. */
    Texture *origin; /* a reference to the texture that made the storage, or NULL if that is this one */
    int first_level, first_layer;
    CachedSampler cached;
    atomic_uint_fast64_t version;
    TextureImage images[][MAX_TEXTURE_LEVELS]; /* by face */
};

typedef struct {
    GLenum target, proxy, binding; /* the proxy may be 0 */
    int levels;
    int largest[3]; /* size of level 0, without the border */
} ShapeInfo;

extern const ShapeInfo shape_table[SHAPE_COUNT];

/* How many sizes a command gives for an image. */
static inline int shape_dimensions(TextureShape shape)
{
    return shape_axes(shape) + shape_is_array(shape);
}

static inline bool shape_has_layers(TextureShape shape)
{
    return shape == SHAPE_3D || shape == SHAPE_CUBE || shape_is_array(shape);
}

/* SHAPE_COUNT unless the context can bind a texture to that target. */
TextureShape shape_of_target(const GlContext *gl, GLenum target);

static inline Texture *texture_origin(Texture *texture)
{
    return texture->origin ? texture->origin : texture;
}

/* Whether lookups in an image of this format read stencil. */
static inline bool texture_samples_stencil(const Texture *texture, const InternalFormat *format)
{
    return internal_format_has_stencil(format) &&
           (!internal_format_has_depth(format) || texture->parameters.depth_stencil_mode == GL_STENCIL_INDEX);
}

/* Returns one reference, or NULL if memory runs out. */
Texture *texture_create(const GlContext *gl, GLuint name, TextureShape shape);
/* The name has the reference. NULL after raising the error. */
Texture *texture_create_named(GlContext *gl, GLuint name, TextureShape shape);
SamplerParameters default_sampler_parameters(void);

/* Every change to a texture ends with this. */
static inline void texture_changed(GlContext *gl, Texture *texture)
{
    texture->cached.pass = 0;
    gl->dirty |= DIRTY_TEXTURE;
}

/* Or with this, if a framebuffer might see the change. */
static inline void texture_images_changed(GlContext *gl, Texture *texture)
{
    atomic_fetch_add_explicit(&texture->version, 1, memory_order_relaxed);
    texture_changed(gl, texture);
}

void texture_set_parameters(GlContext *gl, Texture *texture, const TextureParameters *parameters);

/* A command that takes a target and its sibling that takes a name differ only in how they find the texture. Each finder
 * gives NULL after raising the error, and the functions that the siblings share then do nothing. Only a binding keeps a
 * texture alive while the share group is unlocked, so those that unlock it retain the texture. */

/* The active unit's texture for a target that can be bound. */
Texture *texture_at_target(GlContext *gl, GLenum target);
Texture *texture_of_name(GlContext *gl, GLuint name);

typedef struct {
    Texture *texture;
    int face, level;
    bool is_proxy;
    bool is_whole_cube; /* the faces count as layers */
} ImageSlot;

static inline TextureImage *image_in(const ImageSlot *slot)
{
    return &slot->texture->images[slot->face][slot->level];
}

/* Which targets a command takes: those whose images have the dimensions that it names, and what else it adds. */
typedef enum {
    TAKES_1D = 1 << 1,
    TAKES_2D = 1 << 2,
    TAKES_3D = 1 << 3,
    TAKES_ANY_DIMENSIONS = TAKES_1D | TAKES_2D | TAKES_3D,
    TAKES_PROXY = 1 << 4,
    TAKES_WHOLE_CUBE = 1 << 5,  /* in place of its faces. Without this, a named cube has three dimensions. */
    TAKES_MULTISAMPLE = 1 << 6, /* in place of the other shapes */
    TAKES_EVERY_SHAPE = 1 << 7, /* multisample and buffer too */
} TargetSet;

/* The image that a command means. A bad level is GL_INVALID_VALUE. */
ImageSlot slot_at_target(GlContext *gl, GLenum target, int level, unsigned targets);
ImageSlot slot_of_name(GlContext *gl, GLuint name, int level, unsigned targets);
