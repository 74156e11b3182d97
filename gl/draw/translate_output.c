#include "gl/draw/translate.h"

#include "gl/context.h"
#include "gl/framebuffer/target.h"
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

static uint8_t dropped_samples(const MultisampleState *multisample)
{
    unsigned kept = multisample->applies_mask ? multisample->mask : UINT32_MAX;
    if (multisample->covers) {
        unsigned covered = (1u << round_to_int(multisample->coverage * TS_MAX_SAMPLES)) - 1;
        kept &= multisample->inverts_coverage ? ~covered : covered;
    }
    return multisample->enabled ? (uint8_t)~kept : 0;
}

/* Under multisampling, a point that is smaller than a threshold fades. */
static bool may_fade(const GlContext *gl)
{
    return gl->polygon.smooth || gl->line.smooth || gl->point.smooth ||
           (gl->multisample.enabled && gl->framebuffer.target.samples > 1);
}

OutputState translate_output_state(GlContext *gl)
{
    const ColorState *color = &gl->color;
    const StencilSide *back = &gl->stencil.side[gl->stencil.two_sided ? STENCIL_TWO_SIDE_BACK : STENCIL_BACK];
    const float *constant = color->blend_constant;
    const double *range = gl->viewport.depth_range;
    OutputState output = {
        .multisamples = gl->multisample.enabled,
        .shades_each_sample = gl->multisample.shades_samples && gl->multisample.shaded_share * TS_MAX_SAMPLES > 1,
        .alpha_to_coverage = gl->multisample.enabled && gl->multisample.alpha_to_coverage,
        .alpha_to_one = gl->multisample.enabled && gl->multisample.alpha_to_one,
        .dropped_samples = dropped_samples(&gl->multisample),
        .may_fade = may_fade(gl),
        .clamps_color = framebuffer_clamps_fragment(gl),
        .normalizes_floats = !gl->framebuffer.target_has_floats,
        .encodes_srgb = gl->framebuffer.encodes_srgb,
        .tests_alpha = color->tests_alpha,
        .alpha_compare = compare_of(color->alpha_function),
        .alpha_reference = color->alpha_reference,
        .tests_stencil = gl->stencil.enabled,
        .stencil = {translate_stencil(&gl->stencil.side[STENCIL_FRONT]), translate_stencil(back)},
        .tests_depth = gl->depth.enabled,
        .writes_depth = gl->depth.enabled && gl->depth.writes,
        .depth_compare = compare_of(gl->depth.function),
        .clamps_depth = gl->draw.clamps_depth,
        .depth_low = (float)(range[0] < range[1] ? range[0] : range[1]),
        .depth_high = (float)(range[0] < range[1] ? range[1] : range[0]),
        .blended_buffers = color->blended_buffers,
        .blend_constant = {constant[0], constant[1], constant[2], constant[3]},
        .applies_logic = color->applies_logic,
        .logic_table = (uint8_t)(color->logic_op - GL_CLEAR),
    };
    color_masks_of_target(gl, UINT8_MAX, output.color_mask);
    memcpy(output.blend, color->blend, sizeof output.blend);
    if (framebuffer_shares_first_color(gl)) {
        output.blended_buffers = color->blended_buffers & 1 ? UINT8_MAX : 0;
        output.blend[1] = output.blend[0];
    }
    return output;
}

bool translate_depth_ranges(GlContext *gl, OutputState *output)
{
    const double *range = gl->viewport.depth_range;
    bool differ = false;
    for (int i = 2; i < 2 * TS_MAX_VIEWPORTS && output->clamps_depth; i++)
        differ |= range[i] != range[i % 2];
    if (!differ)
        return true;
    float(*ranges)[2] = renderer_allocate(gl->renderer, TS_MAX_VIEWPORTS * sizeof *ranges);
    for (int i = 0; ranges && i < TS_MAX_VIEWPORTS; i++, range += 2) {
        ranges[i][0] = (float)range[range[1] < range[0]];
        ranges[i][1] = (float)range[range[1] >= range[0]];
    }
    output->depth_ranges = (const float(*)[2])ranges;
    return ranges != NULL;
}
