#include "core/pipeline/pipeline.h"

#include <string.h>

enum { ALL_CHANNELS = 15 };

static bool changes_on_failure(const StencilFace *face)
{
    return face->on_fail != STENCIL_KEEP || face->on_depth_fail != STENCIL_KEEP;
}

static void drop_what_has_no_effect(OutputState *output, const Target *target)
{
    if (target->samples == 1) {
        output->alpha_to_coverage = output->alpha_to_one = false;
        output->dropped_samples = 0;
    }
    output->tests_alpha &= output->alpha_compare != COMPARE_ALWAYS;
    output->tests_stencil &= target->stencil != NULL;
    output->tests_depth &= target->depth && (output->writes_depth || output->depth_compare != COMPARE_ALWAYS);
    output->writes_depth &= output->tests_depth;
    for (Face face = 0; face < FACE_COUNT; face++) {
        StencilFace *stencil = &output->stencil[face];
        if (!stencil->write_mask || stencil->compare == COMPARE_ALWAYS)
            stencil->on_fail = STENCIL_KEEP;
        if (!stencil->write_mask)
            stencil->on_depth_fail = stencil->on_pass = STENCIL_KEEP;
        if (!changes_on_failure(stencil) && stencil->on_pass == STENCIL_KEEP)
            stencil->write_mask = 0;
    }
    output->blended_buffers = output->applies_logic ? 0 : output->blended_buffers;
    for (int c = 0; c < 4; c++)
        output->blend_constant[c] = clamp_float(output->blend_constant[c], 0, 1);
}

/* A tile keeps whatever alpha is drawn to it, so a format that stores another must not have it read back. */
static BlendFactor factor_for_format(BlendFactor factor, ChannelSource stored_alpha)
{
    bool reads_alpha = factor == FACTOR_DEST_ALPHA || factor == FACTOR_ONE_MINUS_DEST_ALPHA;
    if (stored_alpha == SOURCE_ONE && reads_alpha)
        return factor == FACTOR_DEST_ALPHA ? FACTOR_ONE : FACTOR_ZERO;
    if (stored_alpha == SOURCE_ONE && factor == FACTOR_SOURCE_ALPHA_SATURATE)
        return FACTOR_ZERO;
    if (stored_alpha == SOURCE_RED && reads_alpha)
        return factor == FACTOR_DEST_ALPHA ? FACTOR_DEST_COLOR : FACTOR_ONE_MINUS_DEST_COLOR;
    return factor;
}

static BlendFunction function_for_format(BlendFunction function, Format format)
{
    ChannelSource alpha = format_info(format)->channel[3].source;
    return (BlendFunction){function.equation, factor_for_format(function.source, alpha),
                           factor_for_format(function.dest, alpha)};
}

static void plan_buffers(Pipeline *pipeline, const Target *target)
{
    const OutputState *output = &pipeline->output;
    for (int i = 0; i < TS_MAX_COLOR_BUFFERS && output->color_mask[0]; i++) {
        if (!target->color[i] || pipeline->stage->unwritten_buffers >> i & 1)
            continue;
        pipeline->writes |= 1u << i;
        pipeline->blend[i].color = function_for_format(output->blend_color, target->color[i]->format);
        pipeline->blend[i].alpha = function_for_format(output->blend_alpha, target->color[i]->format);
    }
    bool writes_stencil =
        output->tests_stencil && (output->stencil[FACE_FRONT].write_mask || output->stencil[FACE_BACK].write_mask);
    pipeline->writes |= (unsigned)output->writes_depth << BUFFER_DEPTH | (unsigned)writes_stencil << BUFFER_STENCIL;
    pipeline->uses = pipeline->writes | (unsigned)output->tests_depth << BUFFER_DEPTH;
    pipeline->uses |= (unsigned)output->tests_stencil << BUFFER_STENCIL;
    format_write_pixel(FORMAT_RGBA8, &pipeline->blend_constant8, output->blend_constant);
    pipeline->color_mask8 = channel_bytes(output->color_mask[0]);
}

static void plan_interpolants(Pipeline *pipeline)
{
    const FragmentStage *stage = pipeline->stage;
    for (int slot = 0; slot < TS_MAX_VARYINGS && pipeline->shades; slot++) {
        uint8_t components = stage->run ? stage->components[slot] : slot == stage->color_slot ? ALL_CHANNELS : 0;
        if (!components)
            continue;
        pipeline->slot[pipeline->interpolant_count] = (uint8_t)slot;
        pipeline->components[pipeline->interpolant_count++] = components;
    }
}

static bool blends_with(const OutputState *output, BlendFactor source, BlendFactor dest)
{
    BlendFunction color = output->blend_color, alpha = output->blend_alpha;
    return output->blended_buffers && color.equation == BLEND_ADD && color.source == source && color.dest == dest &&
           alpha.equation == BLEND_ADD && alpha.source == source && alpha.dest == dest;
}

static Write kind_of_write(const OutputState *output, bool writes_whole)
{
    if (!output->blended_buffers)
        return writes_whole ? WRITE_REPLACE : WRITE_BITS;
    if (writes_whole && blends_with(output, FACTOR_SOURCE_ALPHA, FACTOR_ONE_MINUS_SOURCE_ALPHA))
        return WRITE_OVER;
    return writes_whole && blends_with(output, FACTOR_ONE, FACTOR_ONE) ? WRITE_ADD : WRITE_ANY;
}

/* Whether the source's share, and the factor of the destination, are the same for all pixels of a flat primitive. */
static bool is_linear_in_dest(BlendFunction function)
{
    return function.equation == BLEND_ADD && function.source < FACTOR_DEST_COLOR && function.dest < FACTOR_DEST_COLOR;
}

static void plan_shortcuts(Pipeline *pipeline, const Target *target)
{
    const OutputState *output = &pipeline->output;
    Compare order = output->depth_compare & ~COMPARE_EQUAL;
    bool writes_whole = (output->color_mask[0] & ALL_CHANNELS) == ALL_CHANNELS && !output->applies_logic;
    bool has_color = pipeline->writes & COLOR_BUFFERS;
    bool hidden_matters = output->tests_stencil && (changes_on_failure(&output->stencil[FACE_FRONT]) ||
                                                    changes_on_failure(&output->stencil[FACE_BACK]));

    pipeline->keeps_nearest = output->tests_depth && !hidden_matters && !pipeline->stage->writes_depth &&
                              (order == COMPARE_LESS || order == COMPARE_GREATER);
    pipeline->depth_flip = order == COMPARE_GREATER ? -1 : 0;
    pipeline->simple_depth = pipeline->keeps_nearest && output->writes_depth && !pipeline->tests_late &&
                             !output->passed_samples && !output->tests_stencil;
    pipeline->write = kind_of_write(output, writes_whole);
    pipeline->opaque = has_color && pipeline->write == WRITE_REPLACE && !pipeline->tests_late;
    pipeline->occludes = (pipeline->opaque || !pipeline->shades) && (pipeline->simple_depth || !pipeline->has_tests);
    pipeline->wants_bytes = !output->alpha_to_coverage && !output->alpha_to_one &&
                            (pipeline->writes & COLOR_BUFFERS) <= 1 &&
                            (!target->color[0] || format_is_bytes(target->color[0]->format));
    pipeline->shades_spans = pipeline->wants_bytes && (!pipeline->stage->run || pipeline->stage->needs_only_varyings) &&
                             pipeline->interpolant_count <= MAX_SPAN_INTERPOLANTS;
    bool is_plain = !pipeline->stage->run && pipeline->wants_bytes && has_color && !pipeline->tests_late;
    pipeline->plain_color = is_plain && writes_whole;

    if (is_plain && pipeline->write == WRITE_BITS)
        pipeline->paint = PAINT_LOGIC;
    else if (pipeline->plain_color && !output->blended_buffers)
        pipeline->paint = PAINT_REPLACE;
    else if (pipeline->plain_color && is_linear_in_dest(output->blend_color) && is_linear_in_dest(output->blend_alpha))
        pipeline->paint = PAINT_BLEND;
    pipeline->makes_specks = target->samples == 1 && pipeline->occludes && (pipeline->paint || !pipeline->shades);
}

void pipeline_init(Pipeline *pipeline, const FragmentStage *stage, const OutputState *state, const Target *target,
                   const Settings *settings)
{
    *pipeline = (Pipeline){.stage = stage, .output = *state};
    OutputState *output = &pipeline->output;
    drop_what_has_no_effect(output, target);
    plan_buffers(pipeline, target);

    pipeline->has_tests = output->tests_depth || output->tests_stencil || output->passed_samples;
    pipeline->tests_late = stage->discards || stage->writes_depth || output->tests_alpha || output->alpha_to_coverage;
    pipeline->shades = pipeline->tests_late || pipeline->writes & COLOR_BUFFERS;
    plan_interpolants(pipeline);
    if (!settings->general_only)
        plan_shortcuts(pipeline, target);
}

void pipeline_make_tests_late(Pipeline *pipeline)
{
    pipeline->shades = pipeline->tests_late = true;
    pipeline->keeps_nearest = pipeline->simple_depth = false;
    pipeline->opaque = pipeline->occludes = pipeline->wants_bytes = pipeline->shades_spans = pipeline->plain_color =
        false;
    pipeline->paint = PAINT_NOTHING;
    pipeline->interpolant_count = 0;
    plan_interpolants(pipeline);
}

void clear_pixel_for(const Clear *clear, Format format, uint8_t pixel[MAX_PIXEL_BYTES])
{
    Aspect aspect = format_info(format)->aspect;
    const float single[4] = {aspect == ASPECT_DEPTH ? clear->depth : (float)clear->stencil};
    memset(pixel, 0, MAX_PIXEL_BYTES);
    format_write_pixel(format, pixel, aspect == ASPECT_COLOR ? clear->color : single);
}

const char *pipeline_missed_path(const Pipeline *pipeline, const Target *target)
{
    const OutputState *output = &pipeline->output;
    if (pipeline->tests_late)
        return "alpha test, alpha to coverage, discard or depth output: depth is tested after shading";
    if (pipeline->has_tests && !pipeline->keeps_nearest)
        return "a stencil that hidden fragments change, or a depth function that is not an order: no depth bounds";
    if (output->tests_stencil)
        return "stencil: primitives are tested one by one, in their own order";
    if (!pipeline->shades)
        return NULL;
    if (output->applies_logic || pipeline->color_mask8 != UINT32_MAX)
        return pipeline->paint ? NULL : "logic operation or colour mask: every fragment is shaded";
    if (output->blended_buffers)
        return pipeline->paint ? NULL : "blending: every fragment that passes is shaded";
    if (target->samples > 1)
        return "multisampling: shading does not wait for visibility";
    return pipeline->plain_color ? NULL : "texture, fog, shader or a format not of bytes: shaded in batches";
}
