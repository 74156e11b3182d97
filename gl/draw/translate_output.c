#include "gl/draw/translate.h"

#include "gl/context.h"
#include "gl/state/fragment.h"

#include <string.h>

static StencilFace translate_stencil(const StencilSide *side)
{
    return (StencilFace){
        .compare = compare_of(side->function),
        .on_fail = (StencilOp)stencil_op_of(side->on_fail),
        .on_depth_fail = (StencilOp)stencil_op_of(side->on_depth_fail),
        .on_pass = (StencilOp)stencil_op_of(side->on_pass),
        .reference = (uint8_t)clamp_int(side->reference, 0, UINT8_MAX),
        .read_mask = (uint8_t)side->read_mask,
        .write_mask = (uint8_t)side->write_mask,
    };
}

static BlendFunction translate_blend(GLenum equation, GLenum source, GLenum dest)
{
    return (BlendFunction){(BlendEquation)blend_equation_of(equation), (BlendFactor)blend_factor_of(source),
                           (BlendFactor)blend_factor_of(dest)};
}

static uint8_t dropped_samples(const MultisampleState *multisample)
{
    if (!multisample->enabled || !multisample->covers)
        return 0;
    int covered = (1 << round_to_int(multisample->coverage * TS_MAX_SAMPLES)) - 1;
    return (uint8_t)((multisample->inverts_coverage ? covered : ~covered) & ((1 << TS_MAX_SAMPLES) - 1));
}

OutputState translate_output_state(const GlContext *gl)
{
    const ColorState *color = &gl->color;
    const StencilSide *back = &gl->stencil.side[gl->stencil.two_sided ? STENCIL_TWO_SIDE_BACK : STENCIL_BACK];
    const float *constant = color->blend_constant;
    OutputState output = {
        .alpha_to_coverage = gl->multisample.enabled && gl->multisample.alpha_to_coverage,
        .alpha_to_one = gl->multisample.enabled && gl->multisample.alpha_to_one,
        .dropped_samples = dropped_samples(&gl->multisample),
        .tests_alpha = color->tests_alpha,
        .alpha_compare = compare_of(color->alpha_function),
        .alpha_reference = color->alpha_reference,
        .tests_stencil = gl->stencil.enabled,
        .stencil = {translate_stencil(&gl->stencil.side[STENCIL_FRONT]), translate_stencil(back)},
        .tests_depth = gl->depth.enabled,
        .writes_depth = gl->depth.enabled && gl->depth.writes,
        .depth_compare = compare_of(gl->depth.function),
        .blended_buffers = color->blends ? UINT8_MAX : 0,
        .blend_color = translate_blend(color->equation_rgb, color->source_rgb, color->dest_rgb),
        .blend_alpha = translate_blend(color->equation_alpha, color->source_alpha, color->dest_alpha),
        .blend_constant = {constant[0], constant[1], constant[2], constant[3]},
        .applies_logic = color->applies_logic,
        .logic_table = (uint8_t)(color->logic_op - GL_CLEAR),
    };
    memset(output.color_mask, color_mask_bits(color), sizeof output.color_mask);
    return output;
}
