/* Turns state into a snapshot of the fixed-function fragment stage. */
#include "gl/draw/stages.h"
#include "gl/fixed/fragment_recipe.h"
#include "gl/fixed/topics.h"
#include "gl/framebuffer/target.h"

#include <string.h>

enum {
    /* What decides whether a unit's q is 1. */
    DIRTY_Q = DIRTY_TEXGEN | DIRTY_TEXTURE_MATRIX,
    DIRTY_FRAGMENT_STAGE = DIRTY_TEXTURE | DIRTY_TEXTURE_ENV | DIRTY_FOG | DIRTY_LIGHTING | DIRTY_Q,
};

typedef struct {
    FragmentRecipe recipe;
    FragmentUniforms uniforms;
    const Sampler *samplers[FIXED_TEXTURE_UNITS];
} Description;

static bool q_is_one(const GlContext *gl, int unit)
{
    const float(*m)[4] = texture_matrix(gl, unit)->column;
    return gl->fixed.known.units_with_q_one & 1u << unit && !gl->fixed.coords[unit].texgen[3].enabled && m[0][3] == 0 &&
           m[1][3] == 0 && m[2][3] == 0 && m[3][3] == 1;
}

/* False if memory ran out. */
static bool describe_texturing(GlContext *gl, Description *stage)
{
    FragmentRecipe *recipe = &stage->recipe;
    /* Programs scale floats into range with a combiner, and count on drivers that leave them whole until then. */
    bool clamps_texels = gl->framebuffer.clamp_fragment == GL_TRUE;
    unsigned textured_units = 0;
    FOR_EACH_BIT (unit, texture_enabled_units(gl)) {
        const Sampler *sampler;
        if (!texture_snapshot_enabled(gl, gl->pass, (int)unit, &sampler))
            return false;
        if (!sampler)
            continue;
        const SamplerKey *key = &sampler->key;
        textured_units |= 1u << unit;
        stage->samplers[recipe->step_count] = sampler;
        recipe->step[recipe->step_count++] = (TextureStep){
            .unit = (uint8_t)unit,
            .coordinates = (uint8_t)shape_coordinates(key->shape),
            .compares = key->compares,
            .divides_by_q = key->shape != SHAPE_CUBE && !q_is_one(gl, (int)unit),
            .clamps_texels = clamps_texels && !key->is_unit_range,
        };
        recipe->has_wide_texels |= !clamps_texels && !key->is_unit_range;
    }
    for (int i = 0; i < recipe->step_count; i++) {
        const TextureEnvState *env = &gl->fixed.env[recipe->step[i].unit];
        describe_combiners(&recipe->step[i], env, stage->samplers[i]->base_format, textured_units);
        copy_floats(stage->uniforms.constant[i], env->color);
        clamp_as_fragment(gl, stage->uniforms.constant[i], 4);
    }
    return true;
}

/* Lighting overrules the switch: it makes a secondary colour only if the specular is separate. */
static bool sums_colors(const GlContext *gl)
{
    const LightingState *lighting = &gl->fixed.lighting;
    bool separates = lighting->color_control == GL_SEPARATE_SPECULAR_COLOR;
    if (lighting->enabled && separates && !(gl->program.stages & PROGRAM_HAS_VERTEX))
        return true;
    return gl->fixed.fog.sums_colors;
}

static void describe_fog(GlContext *gl, Description *stage)
{
    const FogState *fog = &gl->fixed.fog;
    FragmentUniforms *uniforms = &stage->uniforms;
    stage->recipe.fog = !fog->enabled            ? FOG_OFF
                        : fog->mode == GL_LINEAR ? FOG_LINEAR
                        : fog->mode == GL_EXP    ? FOG_EXP
                                                 : FOG_EXP2;
    if (!fog->enabled)
        return;
    uniforms->fog_end = fog->end;
    uniforms->fog_scale = fog->end == fog->start ? 1 : 1 / (fog->end - fog->start);
    uniforms->fog_density = fog->density;
    memcpy(uniforms->fog_color, fog->color, sizeof uniforms->fog_color);
    clamp_as_fragment(gl, uniforms->fog_color, COUNT_OF(uniforms->fog_color));
}

/* The same snapshot again spares a new pipeline, and lets fragments be batched across draws. */
static const FragmentStage *snapshot_shader(GlContext *gl, const Description *stage)
{
    FixedSnapshot *last = &gl->fixed.fragment;
    Shader *shader = fragment_shader_for(gl, &stage->recipe);
    size_t sampler_bytes = stage->recipe.step_count * sizeof(Sampler *);
    if (!shader)
        return NULL;
    if (shader == last->shader && memcmp(last->samplers, stage->samplers, sampler_bytes) == 0 &&
        shader_snapshot_matches((const ShaderStage *)last->stage, &stage->uniforms))
        return last->stage;

    ShaderBindings bindings = {.samplers = renderer_copy(gl->renderer, stage->samplers, sampler_bytes),
                               .sampler_count = stage->recipe.step_count};
    void *memory = renderer_allocate(gl->renderer, shader_snapshot_bytes(shader));
    if (!bindings.samplers || !memory || !renderer_hold(gl->renderer, &shader->resource, shader_code_bytes(shader)))
        return NULL;
    *last = (FixedSnapshot){&shader_snapshot(shader, &stage->uniforms, &bindings, memory)->fragment, shader,
                            bindings.samplers};
    return last->stage;
}

const FragmentStage *fixed_fragment_stage(GlContext *gl, uint32_t dirty)
{
    static const FragmentStage plain = {.components[VARYING_COLOR] = 15, .needs_only_varyings = true};
    FixedSnapshot *last = &gl->fixed.fragment;
    if (dirty == DIRTY_ALL)
        *last = (FixedSnapshot){0};
    if (last->stage && !(dirty & DIRTY_FRAGMENT_STAGE))
        return last->stage;

    bool clamps = framebuffer_clamps_fragment(gl);
    Description stage = {.recipe = {.primary_is_white = gl->fixed.known.color_is_white,
                                    .sums_colors = sums_colors(gl),
                                    .clamps_inputs = clamps && !framebuffer_clamps_vertex(gl),
                                    .clamps_results = clamps}};
    describe_fog(gl, &stage);
    if (!describe_texturing(gl, &stage))
        return NULL;
    if (stage.recipe.step_count > 0 || stage.recipe.sums_colors || stage.recipe.fog != FOG_OFF)
        return snapshot_shader(gl, &stage);
    *last = (FixedSnapshot){.stage = &plain};
    return last->stage;
}
