/* Texture lookups, a batch at a time.
 *
 * A Sampler is an immutable snapshot in a pass's memory, and the pass holds its images. Any worker may look up in it,
 * in our floating-point mode. Whatever the coordinates are, NaN and infinity included, a lookup stays inside the
 * images.
 */
#pragma once

#include "core/image/codec.h"
#include "core/image/image.h"
#include "core/settings.h"
#include "core/stage.h"

enum { MAX_TEXTURE_LEVELS = 15, MAX_TEXTURE_SIZE = 1 << (MAX_TEXTURE_LEVELS - 1), CUBE_FACES = 6 };
/* In one image, or one face of a cube, so that a texel's number fits a 32-bit lane. */
enum { MAX_TEXTURE_TEXELS = 1 << 29 };
enum { MAX_ANISOTROPY = 16 };

/* A *position* counts texels along an axis, or levels, in fixed point. Its whole part is the first that a filter
 * reads, and its fraction the weight of the second. It has 8 bits, as on graphics cards: so the rounding noise of
 * drawing at 1:1 gives the second none. */
enum { POSITION_BITS = 8, POSITION_ONE = 1 << POSITION_BITS, FRACTION_MASK = POSITION_ONE - 1 };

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
    SHAPE_CUBE_ARRAY, /* its images have a layer for each face of each cube */
    SHAPE_EXTERNAL,   /* looked up as SHAPE_2D */
    SHAPE_COUNT,
} TextureShape;

static inline bool shape_is_array(TextureShape shape)
{
    return shape == SHAPE_1D_ARRAY || shape == SHAPE_2D_ARRAY || shape == SHAPE_MULTISAMPLE_ARRAY ||
           shape == SHAPE_CUBE_ARRAY;
}

/* Whether it is looked up by direction. */
static inline bool shape_is_cube(TextureShape shape)
{
    return shape == SHAPE_CUBE || shape == SHAPE_CUBE_ARRAY;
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
    return shape_is_cube(shape) ? 3 : shape_axes(shape);
}

/* How many coordinates a lookup reads. */
static inline int shape_coordinates(TextureShape shape)
{
    return shape_gradients(shape) + shape_is_array(shape);
}

/* How many faces are specified one by one. */
static inline int shape_faces(TextureShape shape)
{
    return shape == SHAPE_CUBE ? CUBE_FACES : 1;
}

typedef enum {
    LOOKUP_IMPLICIT,  /* filters; the level of detail comes from differences inside each quad, plus `level` */
    LOOKUP_LEVEL,     /* filters; `level` is the level of detail */
    LOOKUP_GRADIENTS, /* filters; the level of detail comes from `gradient` */
    LOOKUP_FETCH,     /* one texel. Coordinates, `level` and `sample` are integers. Out of range it gives zeros. */
    LOOKUP_SIZE,      /* integers: the size of `level` along each axis, an array's layers or cubes, and SIZE_COUNT */
    LOOKUP_LOD,       /* the level that LOOKUP_IMPLICIT would read, then the level of detail before it is clamped */
    /* One channel of the four texels that a linear filter would read in the first level: top left, top right, bottom
     * right, bottom left. Add the channel's number. */
    LOOKUP_GATHER,
    LOOKUP_GATHER_ALPHA = LOOKUP_GATHER + 3,
} LookupOperation;

/* The row in which LOOKUP_SIZE gives the number of levels, or of a multisample texture's samples. */
enum { SIZE_COUNT = 3 };

/* A row holds floats or the bits of integers. An optional row that is NULL counts as zeros. */
typedef struct {
    int count;        /* lanes up to a multiple of 8 are looked up too, and up to one of 16 read and written */
    unsigned skipped; /* a bit for each eight of them that need no result, and may get rubbish */
    LookupOperation operation;
    int8_t offset[3];            /* in texels */
    const Row *coord[4];         /* already projected; only the first shape_coordinates() are read */
    const Row *reference;        /* optional: what a sampler that compares tests against the depth */
    const Row *level;            /* optional */
    const Row *sample;           /* optional */
    const Row *gradient[2][3];   /* along x and along y; only the first shape_gradients() of each are read */
    const Row *gather_offset[2]; /* optional integers, added to `offset`; only a gather reads them */
    Row *color[4];               /* the result. Each may be NULL, and may be one of the rows above. */
} Lookup;

enum { MIN_TEXEL_OFFSET = -8, MAX_TEXEL_OFFSET = 7, MIN_GATHER_OFFSET = -32, MAX_GATHER_OFFSET = 31 };

typedef enum {
    WRAP_REPEAT,
    WRAP_MIRROR,
    WRAP_CLAMP,
    WRAP_CLAMP_TO_EDGE,
    WRAP_CLAMP_TO_BORDER,
    WRAP_MIRROR_ONCE,
    WRAP_BY_MASK, /* in no state or key: WRAP_REPEAT, where the size is a power of two */
    WRAP_MIXED,
} Wrap;
typedef enum { MIPMAP_NONE, MIPMAP_NEAREST, MIPMAP_LINEAR } MipmapFilter;

typedef struct {
    float bias, max_bias; /* the sum of this bias and a lookup's is kept within the maximum */
    float min, max;
    float max_anisotropy;
} LodSettings;

/* How a texture is to be looked up, as plain values. */
typedef struct {
    TextureShape shape;
    Wrap wrap[3];
    bool magnifies_linearly, minifies_linearly;
    MipmapFilter mipmap;
    LodSettings lod;
    int border;              /* 1 if the images' outermost texels are a border, else 0 */
    PixelValue border_color; /* as a texel would be written */
    bool skips_srgb_decode;
    bool is_seamless; /* a cube filters across its edges */
    bool compares;    /* a depth texture yields whether `reference compare depth` holds */
    Compare compare;
    ChannelSource swizzle[4]; /* for each row of the result, a channel of the format or a constant */
    Format base_format;       /* see Sampler */
} SamplerState;

/* In which arithmetic texels are filtered. */
typedef enum {
    TEXELS_BYTES,    /* all the channels of a linear 8-bit format at once, rounded to bytes after each step */
    TEXELS_SRGB,     /* in 15-bit fixed point */
    TEXELS_COMPARED, /* ones and zeros, for whether each depth passes */
    TEXELS_DECODED,  /* the codec's floats, a channel at a time; or its integers, which are never mixed */
} TexelKind;

/* All that a lookup's code depends on: samplers with equal keys differ only in numbers and addresses. It has no
 * padding, so it can be hashed and compared as bytes. What does not apply is zero. */
typedef struct {
    uint8_t shape;      /* a TextureShape; SHAPE_COUNT for a sampler with no texture */
    uint8_t format;     /* a Format */
    uint8_t kind;       /* a TexelKind */
    uint8_t wrap[3];    /* a Wrap */
    uint8_t swizzle[4]; /* the ChannelSource of each row of the result. Rows that are always equal have the same. */
    uint8_t mipmap;     /* a MipmapFilter */
    uint8_t compare;    /* a Compare */
    uint8_t border;
    bool compares;
    bool magnifies_linearly, minifies_linearly;
    bool is_seamless, is_anisotropic;
    bool is_unit_range; /* every filtered or fetched result lies within 0..1 */
    bool is_integer;    /* results are integers, so SOURCE_ONE is the integer 1 */
} SamplerKey;

/* A table for each property, from the base level on, so that a vector of lanes can pick from it with one shuffle. The
 * last level comes twice, to be mixed in with no weight. Strides count texels, and a cube's faces are layers. */
typedef struct {
    int32_t size[3][MAX_TEXTURE_LEVELS + 1];          /* without the border; the third is the depth, or the layers */
    int32_t width_and_height[MAX_TEXTURE_LEVELS + 1]; /* the first two again, in the halves of a word */
    int32_t row_stride[MAX_TEXTURE_LEVELS + 1];
    int32_t layer_stride[MAX_TEXTURE_LEVELS + 1];
    const uint8_t *origin[MAX_TEXTURE_LEVELS + 1]; /* the first texel inside the border */
} SamplerLevels;

typedef struct Sampler Sampler;

typedef struct {
    void (*lookup)(const Sampler *sampler, const Lookup *lookup);
    void (*lookup_bytes)(const Sampler *sampler, const Lookup *lookup, uint32_t texels[TS_BATCH]);
} SamplerKernels;

DECLARE_KERNEL_TABLE(SamplerKernels, sampler_kernels)

struct Sampler {
    const SamplerKernels *kernels;
    SamplerKey key;
    Format base_format; /* for fixed function: FORMAT_RGBA8, or the one like it that has the texture's channels */
    bool general_only;  /* take no shortcut */
    bool yields_bytes;  /* every result is a byte times 1.0f / 255 */
    uint8_t texel_bytes, axes;
    uint8_t placed_axes;   /* fewer than `axes` in an image of one row, as tables of colours often are */
    uint8_t wrap[3];       /* the key's, or WRAP_BY_MASK */
    uint8_t common_wrap;   /* a Wrap, if every placed axis has it and shortcuts are open; else WRAP_MIXED */
    bool has_border_color; /* some axis may read it */
    LodSettings lod;       /* within what levels and anisotropy there can be */
    int level_count;
    int samples, sample_stride;
    uint32_t byte_order, byte_ones; /* TEXELS_BYTES: the shuffle that makes a texel RGBA8, and what to OR in after it */
    uint32_t border_texel[MAX_PIXEL_WORDS];
    Codec codec; /* for TEXELS_BYTES, only set in a seamless cube */
    SamplerLevels levels;
    const Codec *store_codec; /* NULL unless shaders may write the texels */
};

/* Whether a row of every filtered result is the float 1: so an alpha test on a texture with no alpha cannot fire. */
static inline bool sampler_channel_is_one(const Sampler *sampler, int channel)
{
    return sampler->key.swizzle[channel] == SOURCE_ONE && !sampler->key.is_integer;
}

/* Whether a result depends on the level of detail, and so on the other lanes of its quad. */
static inline bool sampler_needs_lod(const Sampler *sampler)
{
    const SamplerKey *key = &sampler->key;
    return key->mipmap != MIPMAP_NONE || key->magnifies_linearly != key->minifies_linearly || key->is_anisotropic;
}

static inline void sampler_lookup(const Sampler *sampler, const Lookup *lookup)
{
    sampler->kernels->lookup(sampler, lookup);
}

/* Under `yields_bytes`: the same result as RGBA8, in place of the rows of floats. `texels` is aligned as a Row. */
static inline void sampler_lookup_bytes(const Sampler *sampler, const Lookup *lookup, uint32_t texels[TS_BATCH])
{
    sampler->kernels->lookup_bytes(sampler, lookup, texels);
}

/* The images have one format, of 1, 2, 4, 8 or 16 bytes, and each is half the size of the one before. They are owned
 * ones, or views of such. A cube's layers are its faces: +x, -x, +y, -y, +z, -z. Of a buffer, there is one row, whose
 * texels may have 12 bytes too, and 3 bytes after it may be read. */
void sampler_init(Sampler *sampler, const Settings *settings, const SamplerState *state, const Image *const *images,
                  int level_count);

/* Yields 0, 0, 0, 1, and reads no coordinate. It is a constant. */
const Sampler *sampler_black(void);
/* The same as integers. */
const Sampler *sampler_black_integers(void);
