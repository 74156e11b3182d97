/* Texture lookups, a batch at a time.
 *
 * A Sampler is an immutable snapshot in scene memory, and the scene holds its images. Any worker may look up in it, in
 * our floating-point mode. Whatever the coordinates are, NaN and infinity included, a lookup stays inside the images.
 */
#pragma once

#include "core/image/image.h"
#include "core/settings.h"
#include "core/stage.h"

enum { MAX_TEXTURE_LEVELS = 15, MAX_TEXTURE_SIZE = 1 << (MAX_TEXTURE_LEVELS - 1), CUBE_FACES = 6 };
/* In one image, so that a texel's number fits a 32-bit lane. */
enum { MAX_TEXTURE_TEXELS = 1 << 29 };

/* A rectangle's coordinates count texels; the others' run from 0 to 1. An array's layer follows them. */
typedef enum {
    SHAPE_1D,
    SHAPE_2D,
    SHAPE_3D,
    SHAPE_CUBE,
    SHAPE_RECTANGLE,
    SHAPE_1D_ARRAY,
    SHAPE_2D_ARRAY,
    SHAPE_BUFFER,
    SHAPE_MULTISAMPLE,
    SHAPE_MULTISAMPLE_ARRAY,
    SHAPE_EXTERNAL, /* looked up as SHAPE_2D */
    SHAPE_COUNT,
} TextureShape;

static inline bool shape_is_array(TextureShape shape)
{
    return shape == SHAPE_1D_ARRAY || shape == SHAPE_2D_ARRAY || shape == SHAPE_MULTISAMPLE_ARRAY;
}

static inline bool shape_is_multisample(TextureShape shape)
{
    return shape == SHAPE_MULTISAMPLE || shape == SHAPE_MULTISAMPLE_ARRAY;
}

/* How many axes one layer or face has. An offset has as many components. */
static inline int shape_axes(TextureShape shape)
{
    return shape == SHAPE_1D || shape == SHAPE_1D_ARRAY || shape == SHAPE_BUFFER ? 1 : shape == SHAPE_3D ? 3 : 2;
}

/* How many components a gradient has. */
static inline int shape_gradients(TextureShape shape)
{
    return shape == SHAPE_CUBE ? 3 : shape_axes(shape);
}

/* How many coordinates a lookup reads. */
static inline int shape_coordinates(TextureShape shape)
{
    return shape_gradients(shape) + shape_is_array(shape);
}

static inline int shape_faces(TextureShape shape)
{
    return shape == SHAPE_CUBE ? CUBE_FACES : 1;
}

typedef enum {
    LOOKUP_IMPLICIT,  /* filters; the level of detail comes from differences inside each quad, plus `level` */
    LOOKUP_LEVEL,     /* filters; `level` is the level of detail */
    LOOKUP_GRADIENTS, /* filters; the level of detail comes from `gradient` */
    LOOKUP_FETCH,     /* one texel. Coordinates, `level` and `sample` are integers. Out of range it gives zeros. */
    LOOKUP_SIZE,      /* the integer size of `level` along each axis, and then an array's layers */
} LookupOperation;

/* A row holds floats or the bits of integers. An optional row that is NULL counts as zeros. */
typedef struct {
    int count; /* lanes up to the next whole vector are read and written too */
    LookupOperation operation;
    bool is_explicit;          /* the old spelling of LOOKUP_LEVEL */
    int8_t offset[3];          /* in texels */
    const Row *coord[4];       /* already projected; only the first shape_coordinates() are read */
    const Row *reference;      /* optional: what a sampler that compares tests against the depth */
    const Row *level;          /* optional */
    const Row *sample;         /* optional */
    const Row *gradient[2][3]; /* along x and along y; only the first shape_gradients() of each are read */
    Row *color[4];             /* the result. Each may be NULL, and may be one of the rows above. */
} Lookup;

enum { MIN_TEXEL_OFFSET = -8, MAX_TEXEL_OFFSET = 7 };

typedef enum { WRAP_REPEAT, WRAP_MIRROR, WRAP_CLAMP, WRAP_CLAMP_TO_EDGE, WRAP_CLAMP_TO_BORDER } Wrap;
typedef enum { MIPMAP_NONE, MIPMAP_NEAREST, MIPMAP_LINEAR } MipmapFilter;

/* How a texture is looked up, as plain values. */
typedef struct {
    TextureShape shape;
    Wrap wrap[3];
    bool magnifies_linearly, minifies_linearly;
    MipmapFilter mipmap;
    float lod_bias, max_lod_bias; /* the sum of this bias and a lookup's is kept within the maximum */
    float min_lod, max_lod;
    int border;            /* 1 if the images' outermost texels are a border, else 0 */
    float border_color[4]; /* as a texel would be written */
    bool is_srgb;
    bool is_seamless; /* a cube filters across its edges */
    bool compares;    /* a depth texture yields whether `reference compare depth` holds */
    Compare compare;
    Format depth_mode; /* what a depth texture reads as: FORMAT_LUMINANCE8, FORMAT_INTENSITY8 or FORMAT_ALPHA8 */
} SamplerState;

/* All that a lookup's code depends on: samplers with equal keys differ only in numbers and addresses. It has no
 * padding, so it can be hashed and compared as bytes. */
typedef struct {
    uint8_t shape;      /* a TextureShape */
    uint8_t format;     /* a Format */
    uint8_t wrap[3];    /* a Wrap */
    uint8_t swizzle[4]; /* the ChannelSource of each row of the result */
    uint8_t mipmap;     /* a MipmapFilter */
    uint8_t compare;    /* a Compare */
    bool compares;
    bool magnifies_linearly, minifies_linearly;
    bool is_unit_range; /* every filtered or fetched result lies within 0..1 */
    bool is_integer;    /* results are integers, so SOURCE_ONE is the integer 1 */
} SamplerKey;

/* Positions in an image count texels in fixed point. */
enum { TEXEL_BITS = 15, ONE_TEXEL = 1 << TEXEL_BITS };

/* The kernels load the first four words as one vector, and the next four as another. */
typedef struct {
    float scale[3];                     /* from each coordinate to a position */
    int32_t row_stride;                 /* in texels; 0 if there is no other row */
    int32_t size[3];                    /* without the border */
    int32_t layer_stride;               /* likewise */
    const uint32_t *origin[CUBE_FACES]; /* the first texel inside the border */
} SamplerLevel;

typedef struct Sampler Sampler;

typedef struct {
    void (*lookup)(const Sampler *sampler, const Lookup *lookup);
    void (*lookup_bytes)(const Sampler *sampler, const Lookup *lookup, uint32_t texels[TS_BATCH]);
} SamplerKernels;

DECLARE_KERNEL_TABLE(SamplerKernels, sampler_kernels)

struct Sampler {
    const SamplerKernels *kernels;
    SamplerKey key;
    SamplerState state;
    Format format;         /* RGBA8 or one that is stored like it, or a depth format */
    Format base_format;    /* which channels the result has: `format`, or a depth texture's mode */
    bool general_only;     /* take no shortcut */
    bool yields_bytes;     /* every result is a byte times 1.0f / 255 */
    uint32_t border_texel; /* the border colour, stored like a texel */
    float border_value[4]; /* the same, as a lookup returns it */
    int level_count;
    SamplerLevel level[]; /* from the base level on, and the last one again, to be mixed in with no weight */
};

/* Whether a row of every filtered result is the float 1: so an alpha test on a texture with no alpha cannot fire. */
static inline bool sampler_channel_is_one(const Sampler *sampler, int channel)
{
    return sampler->key.swizzle[channel] == SOURCE_ONE && !sampler->key.is_integer;
}

#define sampler_needs_detail sampler_needs_lod /* the old name */

/* Whether a result depends on the level of detail, and so on the other lanes of its quad. */
static inline bool sampler_needs_lod(const Sampler *sampler)
{
    return sampler->general_only || sampler->level_count > 1 ||
           sampler->state.magnifies_linearly != sampler->state.minifies_linearly;
}

static inline void sampler_lookup(const Sampler *sampler, const Lookup *lookup)
{
    sampler->kernels->lookup(sampler, lookup);
}

/* Under `yields_bytes`: the same result as RGBA8, in place of the rows of floats. `texels` is aligned to 32 bytes. */
static inline void sampler_lookup_bytes(const Sampler *sampler, const Lookup *lookup, uint32_t texels[TS_BATCH])
{
    sampler->kernels->lookup_bytes(sampler, lookup, texels);
}

static inline size_t sampler_bytes(int level_count)
{
    return sizeof(Sampler) + (size_t)(level_count + 1) * sizeof(SamplerLevel);
}

/* Fills sampler_bytes() of memory. The images are owned ones of one format, each level half the size of the one before:
 * one for each level, or a cube's six faces (+x, -x, +y, -y, +z, -z) for each. */
void sampler_init(Sampler *sampler, const Settings *settings, const SamplerState *state, Image *const *images,
                  int level_count);

/* Yields 0, 0, 0, 1, and reads no coordinate. It is a constant. */
const Sampler *sampler_black(void);
/* The same as integers. */
const Sampler *sampler_black_integers(void);
