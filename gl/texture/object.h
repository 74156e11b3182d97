/* Texture and sampler objects, and the targets that name them. Private to this folder. The share group's lock guards
 * them. */
#pragma once

#include "gl/context.h"
#include "gl/format/internal.h"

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
    PART_TEXELS,  /* colour or depth */
    PART_STENCIL, /* beside a depth that has it */
    PART_BLOCKS,  /* that a compressed image's texels were decoded from */
    PART_COUNT,
} ImagePart;

/* One level of one face. The layers of an Image are an array's, even a 1D one's. They are also a cube's faces: those of
 * a level that have equal layouts have the same parts. */
typedef struct {
    ImageLayout layout;
    Image *part[PART_COUNT]; /* references. All are NULL if it has no texels, or is a proxy's. */
    bool is_pinned; /* a framebuffer or an EGL image may have the parts, so they are never swapped for copies */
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
    GLenum depth_mode;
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
    Buffer *buffer;       /* of a buffer texture, whose format is level 0's: a reference, or NULL */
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

/* Returns one reference, or NULL if memory runs out. */
Texture *texture_create(const GlContext *gl, GLuint name, TextureShape shape);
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

/* Each raises GL_INVALID_ENUM, and returns NULL, for a target that does not name what it asks for. */

/* The active unit's texture for a target that can be bound. */
Texture *texture_at_target(GlContext *gl, GLenum target);

typedef struct {
    Texture *texture;
    int face, level;
    bool is_proxy;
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
    TAKES_WHOLE_CUBE = 1 << 5,  /* in place of its faces */
    TAKES_MULTISAMPLE = 1 << 6, /* in place of the other shapes */
    TAKES_EVERY_SHAPE = 1 << 7, /* multisample and buffer too */
} TargetSet;

/* The image that a command means. A bad level is GL_INVALID_VALUE. */
TextureImage *texture_image_at_target(GlContext *gl, GLenum target, int level, unsigned targets, ImageSlot *slot);
