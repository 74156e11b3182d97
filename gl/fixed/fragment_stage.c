/* Turns state into a snapshot of the fixed-function fragment stage. */
#include "gl/draw/stages.h"
#include "gl/fixed/combiners.h"
#include "gl/fixed/topics.h"
#include "gl/framebuffer/target.h"

enum {
    /* What decides whether a unit's q is 1. */
    DIRTY_Q = DIRTY_TEXGEN | DIRTY_TEXTURE_MATRIX,
    DIRTY_FRAGMENT_STAGE = DIRTY_TEXTURE | DIRTY_TEXTURE_ENV | DIRTY_FOG | DIRTY_LIGHTING | DIRTY_Q,
};

static bool q_is_one(const GlContext *gl, int unit)
{
    const float(*m)[4] = texture_matrix(gl, unit)->column;
    return gl->fixed.units_with_q_one & 1u << unit && !gl->fixed.coords[unit].texgen[3].enabled && m[0][3] == 0 &&
           m[1][3] == 0 && m[2][3] == 0 && m[3][3] == 1;
}

static uint8_t coordinates_read(const GlContext *gl, const TextureStep *step)
{
    const SamplerKey *key = &step->sampler->key;
    unsigned components = (1u << shape_coordinates(key->shape)) - 1;
    if (key->compares)
        components |= COMPONENT_R;
    if (key->shape != SHAPE_CUBE && !q_is_one(gl, step->unit))
        components |= COMPONENT_Q;
    return (uint8_t)components;
}

/* False if memory ran out. */
static bool describe_texturing(GlContext *gl, FixedFragmentStage *fixed)
{
    unsigned textured_units = 0;
    FOR_EACH_BIT (unit, texture_enabled_units(gl)) {
        const Sampler *sampler;
        if (!texture_snapshot_enabled(gl, gl->scene, (int)unit, &sampler))
            return false;
        if (!sampler)
            continue;
        textured_units |= 1u << unit;
        fixed->step[fixed->step_count++] = (TextureStep){.sampler = sampler, .unit = (int)unit};
    }

    /* Only the first step's previous colour is the primary one. */
    uint8_t channels[OPERAND_CONSTANT + 1] = {0};
    uint8_t primary = CHANNELS_COLOR | CHANNELS_ALPHA;
    for (int i = 0; i < fixed->step_count; i++) {
        describe_combiners(&fixed->step[i], &gl->fixed.env[fixed->step[i].unit], textured_units);
        mark_operands(&fixed->step[i], channels);
        if (i == 0)
            primary = channels[OPERAND_PREVIOUS];
    }
    fixed->stage.components[VARYING_COLOR] = primary | channels[OPERAND_PRIMARY];

    for (int i = 0; i < fixed->step_count; i++) {
        TextureStep *step = &fixed->step[i];
        step->channels = channels[step->unit];
        if (step->channels)
            fixed->stage.components[VARYING_TEXCOORD + step->unit] = coordinates_read(gl, step);
    }
    return true;
}

/* Lighting overrules the switch: it makes a secondary colour only if the specular is separate. */
static bool sums_colors(GlContext *gl)
{
    const LightingState *lighting = &gl->fixed.lighting;
    bool separates = lighting->color_control == GL_SEPARATE_SPECULAR_COLOR;
    if (lighting->enabled && separates && !(program_check(gl) & PROGRAM_HAS_VERTEX))
        return true;
    return gl->fixed.fog.sums_colors;
}

static Fog describe_fog(const FogState *fog)
{
    return (Fog){
        .mode = fog->mode == GL_LINEAR ? FOG_LINEAR
                : fog->mode == GL_EXP  ? FOG_EXP
                                       : FOG_EXP2,
        .end = fog->end,
        .scale = fog->end == fog->start ? 1 : 1 / (fog->end - fog->start),
        .density = fog->density,
        .color = {fog->color[0], fog->color[1], fog->color[2]},
    };
}

static size_t stage_bytes(int steps)
{
    return sizeof(FixedFragmentStage) + (size_t)steps * sizeof(TextureStep);
}

static bool is_plainly(Operand operand, int source, unsigned channels)
{
    int named = operand.source == OPERAND_PRIMARY ? OPERAND_PREVIOUS : operand.source;
    return named == source && !operand.inverts && (channels == CHANNELS_ALPHA || !operand.takes_alpha);
}

/* False unless the first step's combiner multiplies the primary colour by the texel, or gives one of them. */
static bool describe_product(FixedFragmentStage *fixed, const Combiner *combiner, unsigned channels)
{
    unsigned colors = 0, texels = 0, operands = (unsigned)operand_count(combiner->function);
    for (unsigned i = 0; i < operands; i++) {
        colors += is_plainly(combiner->operand[i], OPERAND_PREVIOUS, channels);
        texels += is_plainly(combiner->operand[i], fixed->step->unit, channels);
    }
    fixed->without_color |= (uint8_t)(colors ? 0 : channels);
    fixed->without_texel |= (uint8_t)(texels ? 0 : channels);
    return combiner->function <= COMBINE_MODULATE && combiner->scale == 1 && colors <= 1 && texels <= 1 &&
           colors + texels == operands;
}

static bool only_modulates(const GlContext *gl, FixedFragmentStage *fixed)
{
    const TextureStep *step = fixed->step;
    return fixed->step_count == 1 && !gl->settings.general_only && step->sampler->yields_bytes && step->channels &&
           describe_product(fixed, &step->color, CHANNELS_COLOR) &&
           describe_product(fixed, &step->alpha, CHANNELS_ALPHA);
}

static bool describe_stage(GlContext *gl, FixedFragmentStage *fixed)
{
    if (!describe_texturing(gl, fixed))
        return false;
    fixed->only_modulates = only_modulates(gl, fixed);
    fixed->stage.needs_only_varyings = true;
    for (int i = 0; i < fixed->step_count; i++) {
        clamp_as_fragment(gl, fixed->step[i].constant, 4);
        fixed->stage.needs_only_varyings &= !sampler_needs_lod(fixed->step[i].sampler);
    }
    fixed->sums_colors = sums_colors(gl);
    if (fixed->sums_colors)
        fixed->stage.components[VARYING_SECONDARY_COLOR] = CHANNELS_COLOR;
    if (gl->fixed.fog.enabled) {
        fixed->fog = describe_fog(&gl->fixed.fog);
        clamp_as_fragment(gl, fixed->fog.color, COUNT_OF(fixed->fog.color));
        fixed->stage.components[VARYING_FOG_COORD] = 1;
    }
    if (fixed->step_count || fixed->sums_colors || fixed->fog.mode != FOG_OFF)
        fixed->stage.run = fixed_fragment_kernels(gl->settings.kernels)->run;
    return true;
}

const FragmentStage *fixed_fragment_stage(GlContext *gl, uint32_t dirty)
{
    const FixedFragmentStage *last = dirty == DIRTY_ALL ? NULL : gl->fixed.fragment_stage;
    if (last && !(dirty & DIRTY_FRAGMENT_STAGE))
        return &last->stage;

    union {
        FixedFragmentStage fixed;
        char room[sizeof(FixedFragmentStage) + FIXED_TEXTURE_UNITS * sizeof(TextureStep)];
    } next;
    memset(&next, 0, stage_bytes(__builtin_popcount(texture_enabled_units(gl))));
    if (!describe_stage(gl, &next.fixed))
        return NULL;

    /* The same snapshot again spares a new pipeline. */
    size_t bytes = stage_bytes(next.fixed.step_count);
    if (!last || last->step_count != next.fixed.step_count || memcmp(last, next.room, bytes) != 0)
        gl->fixed.fragment_stage = renderer_copy(gl->renderer, next.room, bytes);
    return (const FragmentStage *)gl->fixed.fragment_stage;
}
