/* Making a Sampler. It drops what does not apply, so that the kernels need not ask. */
#include "core/texture/sampler.h"

#include "core/jit/jit.h"

#include <string.h>

static void describe_level(Sampler *sampler, int level, const Image *image)
{
    const int stored[3] = {image->width, image->height, image->layers};
    SamplerLevels *levels = &sampler->levels;
    int border[3], shift = __builtin_ctz(sampler->texel_bytes);
    for (int axis = 0; axis < 3; axis++) {
        border[axis] = axis < shape_axes(sampler->key.shape) ? sampler->key.border : 0;
        levels->size[axis][level] = stored[axis] - 2 * border[axis];
    }
    levels->width_and_height[level] =
        (int32_t)((uint32_t)levels->size[0][level] | (uint32_t)levels->size[1][level] << 16);
    levels->row_stride[level] = (int32_t)(image->row_stride >> shift);
    levels->layer_stride[level] = (int32_t)(image->layer_stride >> shift);
    levels->origin[level] = image_pixel(image, border[0], border[1], border[2]);
}

static Wrap simplest_wrap(const SamplerKey *key, Wrap wrap, int size)
{
    bool is_linear = key->magnifies_linearly || key->minifies_linearly;
    if (key->is_seamless)
        return WRAP_CLAMP;
    if (wrap == WRAP_REPEAT || wrap == WRAP_MIRROR || wrap == WRAP_MIRROR_ONCE)
        return size == 1 || key->shape == SHAPE_RECTANGLE ? WRAP_CLAMP_TO_EDGE : wrap;
    return wrap == WRAP_CLAMP && !is_linear ? WRAP_CLAMP_TO_EDGE : wrap;
}

/* The constant that a channel always reads as, or else the first channel that always equals it. */
static ChannelSource simplest_source(const FormatInfo *info, ChannelSource source)
{
    if (source >= SOURCE_ZERO)
        return source;
    Channel channel = info->channel[source];
    if (!channel.bits)
        return source == SOURCE_ALPHA ? SOURCE_ONE : SOURCE_ZERO;
    return channel.source < SOURCE_ZERO && info->channel[channel.source].shift != channel.shift ? source
                                                                                                : channel.source;
}

static TexelKind kind_of(const SamplerKey *key)
{
    if (key->compares)
        return TEXELS_COMPARED;
    if (format_is_unorm8(key->format))
        return TEXELS_BYTES;
    bool is_linear = key->magnifies_linearly || key->minifies_linearly;
    return is_linear && format_is_srgb(key->format) && key->shape != SHAPE_3D ? TEXELS_SRGB : TEXELS_DECODED;
}

static SamplerKey key_of(const SamplerState *state, const Image *base, int level_count)
{
    Format format = state->skips_srgb_decode ? format_linear(base->format) : base->format;
    bool is_integer = format_is_integer(format);
    bool compares = state->compares && format_info(format)->aspect == ASPECT_DEPTH;
    bool minifies_linearly = state->minifies_linearly && !is_integer;
    MipmapFilter mipmap = is_integer && state->mipmap == MIPMAP_LINEAR ? MIPMAP_NEAREST : state->mipmap;
    SamplerKey key = {.shape = (uint8_t)(state->shape == SHAPE_EXTERNAL ? SHAPE_2D : state->shape),
                      .format = (uint8_t)format,
                      .mipmap = (uint8_t)(level_count > 1 ? mipmap : MIPMAP_NONE),
                      .compare = (uint8_t)(compares ? state->compare : 0),
                      .border = (uint8_t)state->border,
                      .compares = compares,
                      .magnifies_linearly = state->magnifies_linearly && !is_integer,
                      .minifies_linearly = minifies_linearly,
                      .is_seamless = state->is_seamless && shape_is_cube(state->shape),
                      .is_anisotropic = state->lod.max_anisotropy >= 2 && minifies_linearly && mipmap != MIPMAP_NONE,
                      .is_unit_range = compares || format_is_unit_range(format),
                      .is_integer = is_integer};
    const int size[3] = {base->width, base->height, base->layers};
    for (int axis = 0; axis < 3; axis++)
        key.wrap[axis] = (uint8_t)(axis < shape_axes(state->shape) ? simplest_wrap(&key, state->wrap[axis], size[axis])
                                                                   : WRAP_CLAMP_TO_EDGE);
    for (int c = 0; c < 4; c++)
        key.swizzle[c] = (uint8_t)simplest_source(format_info(format), state->swizzle[c]);
    key.kind = (uint8_t)kind_of(&key);
    return key;
}

static void describe_channels(Sampler *sampler)
{
    const SamplerKey *key = &sampler->key;
    if (key->kind != TEXELS_BYTES || key->is_seamless)
        sampler->codec = format_codec(key->format);
    if (key->kind != TEXELS_BYTES)
        return;
    enum { ZERO_BYTE = 0x80 };
    for (int c = 0; c < 4; c++) {
        ChannelSource source = key->swizzle[c];
        uint32_t byte = source < SOURCE_ZERO ? format_info(key->format)->channel[source].shift / 8u : ZERO_BYTE;
        sampler->byte_order |= byte << 8 * c;
        sampler->byte_ones |= (source == SOURCE_ONE ? 0xFFu : 0) << 8 * c;
    }
}

static LodSettings limit_lod_settings(LodSettings lod)
{
    lod.min = clamp_float(lod.min, -1, MAX_TEXTURE_LEVELS);
    lod.max = clamp_float(lod.max, -1, MAX_TEXTURE_LEVELS);
    lod.max_anisotropy = (float)(int)clamp_float(lod.max_anisotropy, 1, MAX_ANISOTROPY);
    return lod;
}

static void describe_wraps(Sampler *sampler)
{
    const SamplerKey *key = &sampler->key;
    const SamplerLevels *levels = &sampler->levels;
    /* Generated code inlines some of the others, and its key does not know their sizes. */
    bool may_mask = key->magnifies_linearly || sampler_needs_lod(sampler);
    for (int axis = 0; axis < 3; axis++) {
        int size = levels->size[axis][0];
        sampler->wrap[axis] =
            key->wrap[axis] == WRAP_REPEAT && may_mask && !(size & (size - 1)) ? WRAP_BY_MASK : key->wrap[axis];
    }
    bool is_one_row = sampler->axes == 2 && levels->size[1][0] == 1 && key->wrap[1] == WRAP_CLAMP_TO_EDGE;
    sampler->placed_axes = is_one_row && !sampler->general_only ? 1 : sampler->axes;
    bool is_common =
        !sampler->general_only && levels->size[0][0] <= MAX_TEXTURE_SIZE && levels->size[1][0] <= MAX_TEXTURE_SIZE;
    for (int level = 0; level < sampler->level_count; level++)
        is_common &= levels->row_stride[level] == levels->size[0][level];
    for (int axis = 1; axis < sampler->placed_axes; axis++)
        is_common &= sampler->wrap[axis] == sampler->wrap[0];
    sampler->common_wrap = is_common ? sampler->wrap[0] : WRAP_MIXED;
}

static bool meets_border_color(const SamplerKey *key)
{
    for (int axis = 0; axis < 3 && !key->border && !key->is_seamless; axis++) {
        if (key->wrap[axis] == WRAP_CLAMP || key->wrap[axis] == WRAP_CLAMP_TO_BORDER)
            return true;
    }
    return false;
}

static const SamplerKernels *kernels_for(const Settings *settings)
{
#ifdef __x86_64__
    extern const SamplerKernels sampler_kernels_avx512;
    if (settings->kernels == KERNELS_AVX2 && !settings->avoids_avx512 && jit_best_target() == JIT_AVX512)
        return &sampler_kernels_avx512;
#endif
    return sampler_kernels(settings->kernels);
}

void sampler_init(Sampler *sampler, const Settings *settings, const SamplerState *state, const Image *const *images,
                  int level_count)
{
    const Image *base = images[0];
    FloatMode mode = float_mode_enter();
    SamplerKey key = key_of(state, base, level_count);
    uint8_t texel_bytes = format_info(key.format)->bytes;
    *sampler = (Sampler){.kernels = kernels_for(settings),
                         .key = key,
                         .base_format = state->base_format,
                         .general_only = settings->general_only,
                         .yields_bytes = key.kind == TEXELS_BYTES,
                         .texel_bytes = texel_bytes,
                         .axes = (uint8_t)shape_axes(key.shape),
                         .has_border_color = meets_border_color(&key),
                         .lod = limit_lod_settings(state->lod),
                         .level_count = level_count,
                         .samples = base->samples,
                         .sample_stride = (int)(base->sample_stride / texel_bytes)};
    for (int level = 0; level <= level_count; level++)
        describe_level(sampler, level, images[min_int(level, level_count - 1)]);
    describe_channels(sampler);
    describe_wraps(sampler);
    if (sampler->has_border_color)
        format_write_pixel(key.format, sampler->border_texel, &state->border_color);
    float_mode_leave(mode);
}

static void look_up_black(const Sampler *sampler, const Lookup *lookup)
{
    const int32_t integer_one = 1;
    float alpha = 1;
    if (sampler->key.is_integer)
        memcpy(&alpha, &integer_one, sizeof alpha);
    for (int c = 0; c < 4; c++) {
        bool is_alpha = lookup->operation <= LOOKUP_FETCH ? c == 3 : lookup->operation == LOOKUP_GATHER_ALPHA;
        for (size_t lane = 0; lookup->color[c] && lane < round_up((size_t)lookup->count, 8); lane++)
            lookup->color[c]->lane[lane] = is_alpha ? alpha : 0;
    }
}

static const SamplerKernels black_kernels = {.lookup = look_up_black};

const Sampler *sampler_black(void)
{
    static const Sampler black = {.kernels = &black_kernels,
                                  .key = {.shape = SHAPE_COUNT,
                                          .swizzle = {SOURCE_ZERO, SOURCE_ZERO, SOURCE_ZERO, SOURCE_ONE},
                                          .is_unit_range = true}};
    return &black;
}

const Sampler *sampler_black_integers(void)
{
    static const Sampler black = {.kernels = &black_kernels,
                                  .key = {.shape = SHAPE_COUNT,
                                          .swizzle = {SOURCE_ZERO, SOURCE_ZERO, SOURCE_ZERO, SOURCE_ONE},
                                          .is_integer = true}};
    return &black;
}
