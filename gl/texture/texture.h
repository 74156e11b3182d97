/* What the rest of the GL layer needs from textures. Only the context's thread calls what takes a context. */
#pragma once

#include "core/texture/sampler.h"
#include "gl/shared_image.h"

typedef struct Texture Texture; /* a GlObject */

enum {
    FIXED_TEXTURE_UNITS = 8, /* those that can be enabled */
    TEXTURE_UNITS = 96,      /* those that can be bound */
    IMAGE_UNITS = 32,
    MAX_3D_TEXTURE_LEVELS = 12,
    MAX_3D_TEXTURE_SIZE = 1 << (MAX_3D_TEXTURE_LEVELS - 1),
    MAX_ARRAY_LAYERS = 2048,
    MAX_BUFFER_TEXELS = 1 << 27,
    TEXTURE_BUFFER_ALIGNMENT = 16,
    MAX_TEXTURE_LOD_BIAS = 16,
};

/* OES_EGL_image_external's names. */
enum { GL_TEXTURE_EXTERNAL_ES = 0x8D65, GL_TEXTURE_BINDING_EXTERNAL_ES = 0x8D67, GL_REQUIRED_UNITS_ES = 0x8D68 };

bool texture_target_is_proxy(GLenum target);

/* GL_TEXTURE_FILTER_CONTROL's one parameter, for the active unit. */
void texture_set_unit_bias(GlContext *gl, float bias);
float texture_unit_bias(const GlContext *gl);

/* Drawing. Snapshots are made after renderer_begin(), which returned `pass`. They hold their images, and are cached,
 * so asking again is cheap. DIRTY_TEXTURE is set whenever an answer may have changed. */

/* A bit for each unit that has a target enabled. */
unsigned texture_enabled_units(const GlContext *gl);
/* For fixed function: the enabled target of highest priority, or NULL if there is none or its texture is incomplete.
 * Returns false if memory ran out, and raises no error. */
bool texture_snapshot_enabled(GlContext *gl, uint64_t pass, int unit, const Sampler **sampler);

/* What a shader expects of a sampler. */
typedef enum {
    SAMPLER_FLOAT,
    SAMPLER_FETCHED,       /* floats for texelFetch(), which decodes sRGB whatever the state says */
    SAMPLER_INTEGER,       /* signed or not */
    SAMPLER_SHADOW,        /* of GLSL 1.20, whose result follows GL_DEPTH_TEXTURE_MODE */
    SAMPLER_SCALAR_SHADOW, /* of later versions, which read the first row alone */
} SamplerKind;

/* For shaders: an incomplete texture is black. Returns NULL if memory ran out, and raises no error. */
const Sampler *texture_snapshot_for_shader(GlContext *gl, uint64_t pass, int unit, TextureShape shape,
                                           SamplerKind kind);
/* The same for an image unit, which is not cached. A stage that has effects may write it, if its access allows. */
const Sampler *texture_snapshot_image(GlContext *gl, int unit, bool has_effects);

/* Framebuffer attachments. texture_attachment() needs the share group's lock, as commands have it. */

/* Returns a reference, or NULL if `name` is not a texture object's. */
Texture *texture_find(GlContext *gl, GLuint name);
GLenum texture_target(const Texture *texture); /* GL_TEXTURE_CUBE_MAP for a cube */
/* How many levels a texture of that target may have. */
int texture_level_limit(const Texture *texture);
/* Changes whenever texture_attachment() may answer differently. It is one atomic load. */
uint64_t texture_version(const Texture *texture);

typedef struct {
    Image *image;   /* colour or depth, without the border; NULL if there is no such image or it is empty */
    Image *stencil; /* NULL unless the format has stencil */
    GLenum internal_format;
    bool is_level_unusable; /* by OpenGL ES's rules: unsized floats, or no level of a complete mipmap or cube */
    int samples;            /* as GL reports them: 0 unless it is multisample */
    bool has_fixed_sample_locations; /* true unless a multisample texture asked otherwise */
} TextureAttachment;

/* In place of a layer: every layer of a 3D texture or an array, or every face of a cube, as the layers of one image. */
enum { ALL_LAYERS = -1 };
/* Whether ALL_LAYERS makes a layered attachment of it. */
bool texture_has_layers(const Texture *texture);

/* Hands over a reference to each image, to draw on or read. From then on they are changed in place, never swapped for
 * a copy. Any level and layer may be asked for. Returns false if memory ran out. */
bool texture_attachment(Texture *texture, int face, int level, int layer, TextureAttachment *attachment);

/* EGL images. Both need the share group's lock. Either image is from then on changed in place, until its level is
 * specified anew. */

/* Hands over a reference, or NULL if there is no such image. Returns false if memory ran out. */
bool texture_export_image(Texture *texture, int face, int level, int layer, SharedImage *shared);
/* Makes the image the only level of the texture that is bound to GL_TEXTURE_2D or the external target. */
void texture_import_image(GlContext *gl, GLenum target, const SharedImage *shared);
