/* Texture objects, and the targets that name them. Private to this folder. The share group's lock guards them. */
#pragma once

#include "gl/context.h"
#include "gl/texture/format.h"

typedef struct {
    const TextureFormat *format; /* NULL until it is specified */
    int size[3];                 /* with the border; 1 along an axis that the shape lacks */
    int border;
    bool is_refused; /* of a proxy: then even the internal format reads as 0 */
} ImageLayout;

/* One level of one face. */
typedef struct {
    ImageLayout layout;
    Image *image;      /* NULL if it has no texels, or is a proxy's */
    Image *stencil;    /* beside a depth image that has it */
    bool was_attached; /* so a framebuffer may have the images */
} TextureImage;

typedef struct {
    GLenum min_filter, mag_filter;
    GLenum wrap[3];
    float border_color[4];
    float priority;
    float min_lod, max_lod, lod_bias;
    int base_level, max_level;
    GLenum depth_mode, compare_mode, compare_function;
    int generates_mipmap; /* not a bool, so that there is no padding to compare */
} TextureParameters;

/* The last snapshot, and all that went into it from outside the texture. */
typedef struct {
    uint64_t scene; /* 0 once the texture has changed */
    float unit_bias;
    bool is_seamless;
    const Sampler *sampler; /* NULL if the texture is incomplete */
} CachedSampler;

struct Texture {
    GlObject object;
    TextureShape shape;
    TextureParameters parameters;
    CachedSampler cached;
    atomic_uint_fast64_t version;
    TextureImage images[][MAX_TEXTURE_LEVELS]; /* by face */
};

/* Returns one reference, or NULL if memory runs out. */
Texture *texture_create(GLuint name, TextureShape shape);

/* Every change to a texture ends with this. */
static inline void texture_changed(GlContext *gl, Texture *texture)
{
    texture->cached.scene = 0;
    gl->dirty |= DIRTY_TEXTURE;
}

void texture_set_parameters(GlContext *gl, Texture *texture, const TextureParameters *parameters);

/* Each raises GL_INVALID_ENUM, and returns NULL, for a target that does not name what it asks for. */

/* The active unit's texture for one of the five targets that can be bound. */
Texture *texture_at_target(GlContext *gl, GLenum target);

typedef struct {
    Texture *texture;
    int face, level;
    bool is_proxy;
} ImageSlot;

enum { ANY_AXES = 0 };

/* The image that a command for images of `axes` dimensions means. A bad level is GL_INVALID_VALUE. */
TextureImage *texture_image_at_target(GlContext *gl, GLenum target, int level, int axes, bool takes_proxy,
                                      ImageSlot *slot);
