/* Making a Sampler. */
#include "core/texture/sampler.h"

#include <string.h>

static SamplerLevel describe_level(const SamplerState *state, Image *const *faces)
{
    const Image *image = faces[0];
    const int stored[3] = {image->width, image->height, image->layers};
    int border[3];
    SamplerLevel level = {.row_stride = image->height > 1 ? (int32_t)(image->row_stride / 4) : 0,
                          .layer_stride = image->layers > 1 ? (int32_t)(image->layer_stride / 4) : 0};
    for (int axis = 0; axis < 3; axis++) {
        border[axis] = axis < shape_axes(state->shape) ? state->border : 0;
        level.size[axis] = stored[axis] - 2 * border[axis];
        level.scale[axis] = (float)((state->shape == SHAPE_RECTANGLE ? 1 : level.size[axis]) * ONE_TEXEL);
    }
    for (int face = 0; face < shape_faces(state->shape); face++)
        level.origin[face] = (const uint32_t *)image_pixel(faces[face], border[0], border[1], border[2]);
    return level;
}

/* Drops what does not apply, so that the kernels need not ask. */
static void simplify_state(SamplerState *state, const SamplerLevel *base, bool is_depth)
{
    state->compares &= is_depth;
    state->is_srgb &= !is_depth;
    state->is_seamless &= state->shape == SHAPE_CUBE;
    for (int axis = 0; axis < 3; axis++) {
        bool repeats = state->wrap[axis] == WRAP_REPEAT || state->wrap[axis] == WRAP_MIRROR;
        if (state->is_seamless)
            state->wrap[axis] = WRAP_CLAMP;
        else if (axis >= shape_axes(state->shape) ||
                 (repeats && (base->size[axis] == 1 || state->shape == SHAPE_RECTANGLE)))
            state->wrap[axis] = WRAP_CLAMP_TO_EDGE;
    }
}

static void set_border_color(Sampler *sampler)
{
    const float *color = sampler->state.border_color;
    format_write_pixel(sampler->format, &sampler->border_texel, color);
    for (int c = 0; c < 4; c++) {
        ChannelSource source = format_info(sampler->format)->channel[c].source;
        sampler->border_value[c] = source < SOURCE_ZERO ? clamp_float(color[source], 0, 1) : source == SOURCE_ONE;
    }
}

void sampler_init(Sampler *sampler, const Settings *settings, const SamplerState *state, Image *const *images,
                  int level_count)
{
    Format format = images[0]->format;
    bool is_depth = format_info(format)->aspect == ASPECT_DEPTH;
    *sampler = (Sampler){.kernels = sampler_kernels(settings->kernels),
                         .state = *state,
                         .format = format,
                         .base_format = is_depth ? state->depth_mode : format,
                         .general_only = settings->general_only,
                         .yields_bytes = !is_depth && !state->is_srgb,
                         .level_count = state->mipmap == MIPMAP_NONE ? 1 : level_count};
    for (int level = 0; level < sampler->level_count; level++)
        sampler->level[level] = describe_level(state, images + level * shape_faces(state->shape));
    sampler->level[sampler->level_count] = sampler->level[sampler->level_count - 1];
    simplify_state(&sampler->state, &sampler->level[0], is_depth);
    state = &sampler->state;
    sampler->key = (SamplerKey){.shape = state->shape,
                                .format = format,
                                .wrap = {state->wrap[0], state->wrap[1], state->wrap[2]},
                                .mipmap = state->mipmap,
                                .compare = state->compare,
                                .compares = state->compares,
                                .magnifies_linearly = state->magnifies_linearly,
                                .minifies_linearly = state->minifies_linearly,
                                .is_unit_range = true};
    for (int c = 0; c < 4; c++)
        sampler->key.swizzle[c] = format_info(sampler->base_format)->channel[c].source;

    FloatMode mode = float_mode_enter();
    set_border_color(sampler);
    float_mode_leave(mode);
}

static void look_up_black(const Sampler *sampler, const Lookup *lookup)
{
    const int32_t integer_one = 1;
    float alpha = 1;
    if (sampler->key.is_integer)
        memcpy(&alpha, &integer_one, sizeof alpha);
    for (int c = 0; c < 4; c++)
        for (size_t lane = 0; lookup->color[c] && lane < round_up((size_t)lookup->count, 8); lane++)
            lookup->color[c]->lane[lane] = c == 3 && lookup->operation != LOOKUP_SIZE ? alpha : 0;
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
