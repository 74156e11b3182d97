/* From a unit's texture to the Sampler that workers read. */
#include "gl/objects/buffer.h"
#include "gl/texture/layout.h"
#include "gl/texture/levels.h"
#include "gl/texture/sampling.h"

static Wrap wrap_of(GLenum mode)
{
    switch (mode) {
    case GL_REPEAT:
        return WRAP_REPEAT;
    case GL_MIRRORED_REPEAT:
        return WRAP_MIRROR;
    case GL_MIRROR_CLAMP_TO_EDGE:
        return WRAP_MIRROR_ONCE;
    case GL_CLAMP:
        return WRAP_CLAMP;
    case GL_CLAMP_TO_EDGE:
        return WRAP_CLAMP_TO_EDGE;
    default:
        return WRAP_CLAMP_TO_BORDER;
    }
}

static MipmapFilter mipmap_of(GLenum filter)
{
    if (!filter_uses_mipmap(filter))
        return MIPMAP_NONE;
    return filter == GL_NEAREST_MIPMAP_LINEAR || filter == GL_LINEAR_MIPMAP_LINEAR ? MIPMAP_LINEAR : MIPMAP_NEAREST;
}

/* The 8-bit format that has a base format's channels. Fixed function takes red, and red with green, for RGB. */
static Format format_like(GLenum base_format)
{
    switch (base_format) {
    case GL_ALPHA:
        return FORMAT_ALPHA8;
    case GL_INTENSITY:
        return FORMAT_INTENSITY8;
    case GL_RGBA:
    case GL_LUMINANCE_ALPHA:
        return FORMAT_RGBA8;
    default:
        return FORMAT_RGBX8;
    }
}

static GLenum depth_mode_of(const GlContext *gl, const Texture *texture, const ImageLayout *base, SamplerKind kind)
{
    /* OES_depth_texture is older than red. */
    if (gl->api == API_ES && base->is_unsized)
        return GL_LUMINANCE;
    GLenum mode = texture->parameters.depth_mode;
    return kind == SAMPLER_SCALAR_SHADOW && mode == GL_ALPHA ? GL_INTENSITY : mode;
}

static ChannelSource depth_source(GLenum mode, ChannelSource channel)
{
    if (channel == SOURCE_ALPHA)
        return mode == GL_ALPHA || mode == GL_INTENSITY ? SOURCE_RED : SOURCE_ONE;
    return mode == GL_ALPHA || (mode == GL_RED && channel != SOURCE_RED) ? SOURCE_ZERO : SOURCE_RED;
}

static void describe_channels(const GlContext *gl, const Texture *texture, const ImageLayout *base, SamplerKind kind,
                              SamplerState *state)
{
    bool is_depth = internal_format_has_depth(base->format) && !texture_samples_stencil(texture, base->format);
    GLenum base_format = is_depth ? depth_mode_of(gl, texture, base, kind) : base->format->base_format;
    state->base_format = format_like(base_format);
    for (int c = 0; c < 4; c++) {
        GLenum name = texture->parameters.swizzle[c];
        if (name == GL_ZERO || name == GL_ONE)
            state->swizzle[c] = name == GL_ONE ? SOURCE_ONE : SOURCE_ZERO;
        else
            state->swizzle[c] = is_depth ? depth_source(base_format, name - GL_RED) : name - GL_RED;
    }
}

static SamplerState state_of(const GlContext *gl, const Texture *texture, const CachedSampler *key)
{
    const SamplerParameters *sampling = &key->sampling;
    const ImageLayout *base = &texture->images[0][levels_base(texture)].layout;
    GLenum filter = sampling->min_filter;
    SamplerState state = {
        .shape = texture->shape,
        .wrap = {wrap_of(sampling->wrap[0]), wrap_of(sampling->wrap[1]), wrap_of(sampling->wrap[2])},
        .magnifies_linearly = sampling->mag_filter == GL_LINEAR,
        .minifies_linearly =
            filter == GL_LINEAR || filter == GL_LINEAR_MIPMAP_NEAREST || filter == GL_LINEAR_MIPMAP_LINEAR,
        .mipmap = mipmap_of(filter),
        .lod = {.bias = sampling->lod_bias + key->unit_bias,
                .max_bias = MAX_TEXTURE_LOD_BIAS,
                .min = sampling->min_lod,
                .max = sampling->max_lod,
                .max_anisotropy = sampling->max_anisotropy},
        .border = base->border,
        .border_color = sampling->border_color,
        .skips_srgb_decode = sampling->srgb_decode == GL_SKIP_DECODE_EXT && key->kind != SAMPLER_FETCHED,
        .is_seamless = key->is_seamless,
        .compares = sampling->compare_mode != GL_NONE && key->kind >= SAMPLER_SHADOW,
        .compare = compare_of(sampling->compare_function),
    };
    describe_channels(gl, texture, base, key->kind, &state);
    return state;
}

/* Each of the next three leaves the key's sampler NULL if the texture is incomplete, and returns false if memory ran
 * out. */
static bool make_sampler(GlContext *gl, const Texture *texture, const Image *const *images, int level_count,
                         CachedSampler *key)
{
    Sampler *sampler = renderer_allocate(gl->renderer, sizeof *sampler);
    SamplerState state = state_of(gl, texture, key);
    if (sampler)
        sampler_init(sampler, &gl->settings, &state, images, level_count);
    key->sampler = sampler;
    return sampler != NULL;
}

static bool sample_images(GlContext *gl, const Texture *texture, CachedSampler *key)
{
    const Image *images[MAX_TEXTURE_LEVELS];
    int level_count = levels_count_complete(gl, texture, &key->sampling);
    for (int i = 0; i < level_count; i++) {
        const TextureImage *stored = &texture->images[0][levels_base(texture) + i];
        bool is_beside_depth = stored->part[PART_STENCIL] && texture_samples_stencil(texture, stored->layout.format);
        Image *image = stored->part[is_beside_depth ? PART_STENCIL : PART_TEXELS];
        if (!renderer_hold_texture(gl->renderer, image))
            return false;
        images[i] = image;
    }
    return level_count == 0 || make_sampler(gl, texture, images, level_count, key);
}

static bool sample_buffer(GlContext *gl, const Texture *texture, CachedSampler *key)
{
    ImageLayout layout = layout_of_level(texture, 0, 0);
    Format format = internal_format_in_buffer(layout.format);
    HeldBytes held;
    if (!buffer_hold_texels(gl, &texture->buffer, (size_t)layout.size[0] * format_info(format)->bytes, DIRTY_TEXTURE,
                            &held))
        return false;
    const Image *row = &(Image){.format = format,
                                .width = layout.size[0],
                                .height = 1,
                                .layers = 1,
                                .samples = 1,
                                .pixels = (uint8_t *)held.bytes};
    return make_sampler(gl, texture, &row, 1, key);
}

/* Gives NULL for an incomplete texture. Returns false if memory ran out. */
static bool find_sampler(GlContext *gl, uint64_t pass, int unit, TextureShape shape, SamplerKind kind,
                         const Sampler **sampler)
{
    Texture *texture = gl->texture.bound[unit][shape];
    const SamplerObject *object = gl->texture.sampler[unit];
    const SamplerParameters *sampling = object ? &object->parameters : &texture->parameters.sampling;
    float unit_bias = gl->texture.unit_bias[unit];
    if (kind == SAMPLER_FETCHED && sampling->srgb_decode == GL_DECODE_EXT)
        kind = SAMPLER_FLOAT; /* the same sampler, so that they share the cache */
    bool is_seamless = gl->texture.cubes_are_seamless || gl->api == API_ES;
    CachedSampler *cached = &texture->cached;
    /* A buffer's changes do not reach its textures. */
    if (cached->pass != pass || cached->unit_bias != unit_bias || cached->is_seamless != is_seamless ||
        cached->kind != kind || !same_sampling(&cached->sampling, sampling) || shape == SHAPE_BUFFER) {
        CachedSampler key = {pass, unit_bias, is_seamless, kind, *sampling, NULL};
        if (!(shape == SHAPE_BUFFER ? sample_buffer : sample_images)(gl, texture, &key))
            return false;
        *cached = key;
    }
    *sampler = cached->sampler;
    return true;
}

const Sampler *texture_snapshot_for_shader(GlContext *gl, uint64_t pass, int unit, TextureShape shape, SamplerKind kind)
{
    const Sampler *sampler = NULL;
    if (!find_sampler(gl, pass, unit, shape, kind, &sampler))
        return NULL;
    return sampler ? sampler : kind == SAMPLER_INTEGER ? sampler_black_integers() : sampler_black();
}

bool texture_snapshot_enabled(GlContext *gl, uint64_t pass, int unit, const Sampler **sampler)
{
    static const TextureShape by_priority[] = {SHAPE_CUBE, SHAPE_3D, SHAPE_RECTANGLE, SHAPE_2D, SHAPE_1D};
    *sampler = NULL;
    for (int i = 0; i < COUNT_OF(by_priority); i++) {
        if (gl->texture.enabled_shapes[unit] >> by_priority[i] & 1)
            return find_sampler(gl, pass, unit, by_priority[i], SAMPLER_SHADOW, sampler);
    }
    return true;
}

unsigned texture_enabled_units(const GlContext *gl)
{
    unsigned units = 0;
    uint64_t shapes; /* a byte for each unit, so that the loop ends with the last that has any */
    _Static_assert(sizeof shapes == sizeof gl->texture.enabled_shapes, "a byte for each unit");
    memcpy(&shapes, gl->texture.enabled_shapes, sizeof shapes);
    for (int unit = 0; shapes; unit++, shapes >>= 8)
        units |= (unsigned)((uint8_t)shapes != 0) << unit;
    return units;
}
