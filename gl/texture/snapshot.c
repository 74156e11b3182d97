/* From a unit's texture to the Sampler that workers read. */
#include "gl/texture/levels.h"

static Wrap wrap_of(GLenum mode)
{
    switch (mode) {
    case GL_REPEAT:
        return WRAP_REPEAT;
    case GL_MIRRORED_REPEAT:
        return WRAP_MIRROR;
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

static SamplerState state_of(const Texture *texture, const CachedSampler *key)
{
    const TextureParameters *parameters = &texture->parameters;
    const ImageLayout *base = &texture->images[0][parameters->base_level].layout;
    const float *color = parameters->border_color;
    GLenum filter = parameters->min_filter;
    return (SamplerState){
        .shape = texture->shape,
        .wrap = {wrap_of(parameters->wrap[0]), wrap_of(parameters->wrap[1]), wrap_of(parameters->wrap[2])},
        .magnifies_linearly = parameters->mag_filter == GL_LINEAR,
        .minifies_linearly =
            filter == GL_LINEAR || filter == GL_LINEAR_MIPMAP_NEAREST || filter == GL_LINEAR_MIPMAP_LINEAR,
        .mipmap = mipmap_of(filter),
        .lod_bias = parameters->lod_bias + key->unit_bias,
        .max_lod_bias = MAX_TEXTURE_LOD_BIAS,
        .min_lod = parameters->min_lod,
        .max_lod = parameters->max_lod,
        .border = base->border,
        .border_color = {color[0], color[1], color[2], color[3]},
        .is_srgb = base->format->is_srgb,
        .is_seamless = key->is_seamless,
        .compares = parameters->compare_mode == GL_COMPARE_R_TO_TEXTURE,
        .compare = compare_of(parameters->compare_function),
        .depth_mode = texture_format_find(parameters->depth_mode)->storage,
    };
}

static const Sampler *make_sampler(GlContext *gl, const Texture *texture, const CachedSampler *key, int level_count)
{
    Image *images[MAX_TEXTURE_LEVELS * CUBE_FACES];
    int faces = shape_faces(texture->shape);
    for (int i = 0; i < level_count * faces; i++) {
        images[i] = texture->images[i % faces][texture->parameters.base_level + i / faces].image;
        if (!renderer_hold_texture(gl->renderer, images[i]))
            return NULL;
    }
    Sampler *sampler = renderer_allocate(gl->renderer, sampler_bytes(level_count));
    SamplerState state = state_of(texture, key);
    if (sampler)
        sampler_init(sampler, &gl->settings, &state, images, level_count);
    return sampler;
}

/* Gives NULL for an incomplete texture. Returns false if memory ran out. */
static bool find_sampler(GlContext *gl, uint64_t scene, int unit, TextureShape shape, const Sampler **sampler)
{
    Texture *texture = gl->texture.bound[unit][shape];
    CachedSampler key = {scene, gl->texture.unit_bias[unit], gl->texture.cubes_are_seamless, NULL};
    CachedSampler *cached = &texture->cached;
    if (cached->scene != scene || cached->unit_bias != key.unit_bias || cached->is_seamless != key.is_seamless) {
        int level_count = levels_count_complete(texture);
        if (level_count > 0 && !(key.sampler = make_sampler(gl, texture, &key, level_count)))
            return false;
        *cached = key;
    }
    *sampler = cached->sampler;
    return true;
}

const Sampler *texture_snapshot(GlContext *gl, uint64_t scene, int unit, TextureShape shape)
{
    const Sampler *sampler = NULL;
    if (!find_sampler(gl, scene, unit, shape, &sampler))
        return NULL;
    return sampler ? sampler : sampler_black();
}

const Sampler *texture_snapshot_for_shader(GlContext *gl, uint64_t scene, int unit, TextureShape shape,
                                           SamplerKind kind)
{
    return kind == SAMPLER_INTEGER ? sampler_black_integers() : texture_snapshot(gl, scene, unit, shape);
}

bool texture_snapshot_enabled(GlContext *gl, uint64_t scene, int unit, const Sampler **sampler)
{
    static const TextureShape by_priority[] = {SHAPE_CUBE, SHAPE_3D, SHAPE_RECTANGLE, SHAPE_2D, SHAPE_1D};
    *sampler = NULL;
    for (int i = 0; i < COUNT_OF(by_priority); i++) {
        if (gl->texture.fixed_unit[unit].is_enabled[by_priority[i]])
            return find_sampler(gl, scene, unit, by_priority[i], sampler);
    }
    return true;
}

unsigned texture_enabled_units(const GlContext *gl)
{
    unsigned units = 0;
    for (int unit = 0; unit < FIXED_TEXTURE_UNITS; unit++) {
        const bool *on = gl->texture.fixed_unit[unit].is_enabled;
        units |= (unsigned)(on[SHAPE_1D] | on[SHAPE_2D] | on[SHAPE_3D] | on[SHAPE_CUBE] | on[SHAPE_RECTANGLE]) << unit;
    }
    return units;
}
