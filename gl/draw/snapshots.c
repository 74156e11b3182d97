/* Turns the state that has changed into snapshots, for the draw that follows. */
#include "gl/draw/snapshots.h"

#include "gl/context.h"
#include "gl/draw/batch.h"
#include "gl/draw/current.h"
#include "gl/draw/feedback.h"
#include "gl/draw/translate.h"
#include "gl/framebuffer/target.h"
#include "gl/objects/bindings.h"
#include "gl/objects/query.h"
#include "gl/state/fragment.h"

#include <stdlib.h>
#include <string.h>

enum {
    OUTPUT_INPUTS = DIRTY_OUTPUT | DIRTY_TARGET | DIRTY_DEPTH_RANGE,
    RASTER_INPUTS = DIRTY_RASTER | DIRTY_TARGET | DIRTY_CLIP_PLANES | DIRTY_POINT | DIRTY_DEPTH_RANGE,
};

bool submit_init(GlContext *gl)
{
    gl->snapshots = calloc(1, sizeof *gl->snapshots);
    return gl->snapshots != NULL;
}

static bool begin_pass(GlContext *gl)
{
    int stages = program_check(gl);
    if (stages & PROGRAM_IS_INVALID)
        return false;

    Snapshots *last = gl->snapshots;
    Effects effects = stages ? gl->program.layout->effects : EFFECTS_NONE;
    if (effects || last->effects)
        renderer_expect_effects(gl->renderer, effects);
    last->effects = effects;
    uint64_t pass = renderer_begin(gl->renderer);
    bool is_all_new = pass != gl->pass || stages != last->program_stages || (gl->dirty & DIRTY_PROGRAM);
    uint32_t dirty = is_all_new ? DIRTY_ALL : gl->dirty;
    gl->dirty = 0;
    gl->pass = pass;
    last->program_stages = stages;
    last->fragment_dirty |= dirty;
    last->vertex_dirty |= dirty;
    last->raster_dirty |= dirty;
    return true;
}

static bool start_over(GlContext *gl)
{
    gl->dirty = DIRTY_ALL;
    if (!gl->buffers->awaited)
        raise_out_of_memory(gl);
    return false;
}

static KnownInputs find_known_inputs(const GlContext *gl, ArraySlots arrays)
{
    unsigned textured = gl->snapshots->program_stages || gl->settings.general_only ? 0 : texture_enabled_units(gl);
    KnownInputs known = {0};
    if (!textured)
        return known;
    FOR_EACH_BIT (unit, textured) {
        int slot = ATTRIBUTE_TEXCOORD + (int)unit;
        bool is_one =
            arrays.present & slot_bit(slot) ? !(arrays.projective & slot_bit(slot)) : gl->current[slot][3] == 1;
        known.units_with_q_one |= (uint8_t)(is_one << unit);
    }
    known.color_is_white = !gl->fixed.lighting.enabled && !(arrays.present & slot_bit(ATTRIBUTE_COLOR)) &&
                           vec4_same(gl->current[ATTRIBUTE_COLOR], (Vec4){1, 1, 1, 1});
    return known;
}

static bool refresh_pipeline(GlContext *gl, KnownInputs known)
{
    Snapshots *last = gl->snapshots;
    uint32_t dirty = last->fragment_dirty | (memcmp(&known, &gl->fixed.known, sizeof known) ? DIRTY_TEXGEN : 0);
    gl->fixed.known = known;
    if (!dirty)
        return true;
    last->fragment_dirty = 0;

    const FragmentStage *stage = last->program_stages & PROGRAM_HAS_FRAGMENT ? program_fragment_stage(gl, dirty)
                                                                             : fixed_fragment_stage(gl, dirty);
    if (!stage)
        return start_over(gl);
    if (stage == last->fragment_stage && !(dirty & OUTPUT_INPUTS))
        return true;

    last->fragment_stage = stage;
    last->fragment_varyings =
        stage->run || stage->is_constant ? 0 : (uint32_t)slot_bit(stage->color_slot) & FIXED_VARYINGS;
    for (int slot = 0; slot < VARYING_POINT_COORD; slot++)
        last->fragment_varyings |= (uint32_t)(stage->components[slot] != 0) << slot;

    if (dirty & OUTPUT_INPUTS) {
        last->output = translate_output_state(gl);
        if (!translate_depth_ranges(gl, &last->output) || !query_hold_counter(gl, &last->output.passed_samples))
            return start_over(gl);
    }
    last->pipeline = renderer_pipeline(gl->renderer, stage, &last->output);
    return last->pipeline || start_over(gl);
}

static uint64_t inputs_of(const VertexStage *stage)
{
    uint64_t inputs = stage->position_inputs | stage->varying_inputs;
    FOR_EACH_BIT (slot, stage->only_copies ? stage->outputs & ~POSITION_OUTPUTS : 0)
        inputs |= slot_bit(stage->copied_from[slot]);
    return inputs;
}

static bool refresh_later_stages(GlContext *gl, uint32_t dirty)
{
    Snapshots *last = gl->snapshots;
    bool has_control = last->program_stages & PROGRAM_HAS_CONTROL;
    bool has_evaluation = last->program_stages & PROGRAM_HAS_EVALUATION;
    bool has_geometry = last->program_stages & PROGRAM_HAS_GEOMETRY;
    last->control_stage = has_control ? program_control_stage(gl, dirty) : NULL;
    last->evaluation_stage = has_evaluation ? program_evaluation_stage(gl, dirty) : NULL;
    last->geometry_stage = has_geometry ? program_geometry_stage(gl, dirty) : NULL;
    return (last->control_stage || !has_control) && (last->evaluation_stage || !has_evaluation) &&
           (last->geometry_stage || !has_geometry);
}

static bool refresh_vertex_stage(GlContext *gl, VertexNeeds needs)
{
    Snapshots *last = gl->snapshots;
    uint32_t dirty = last->vertex_dirty;
    if (needs.varyings != last->needs.varyings || needs.arrays != last->needs.arrays)
        dirty |= DIRTY_VERTEX_NEEDS;
    if (!dirty)
        return true;

    last->vertex_dirty = 0;
    last->needs = needs;
    last->vertex_stage = last->program_stages & PROGRAM_HAS_VERTEX ? program_vertex_stage(gl, dirty, &needs)
                                                                   : fixed_vertex_stage(gl, dirty, &needs);
    if (!last->vertex_stage || !refresh_later_stages(gl, dirty))
        return start_over(gl);
    last->vertex_inputs = inputs_of(last->vertex_stage);
    return true;
}

static bool refresh_raster(GlContext *gl, const Target *target)
{
    Snapshots *last = gl->snapshots;
    uint32_t dirty = last->raster_dirty;
    last->raster_dirty = 0;
    if (dirty & RASTER_INPUTS || (dirty & DIRTY_PROJECTION && last->raster->user_planes)) {
        const VertexStage *stage = last->evaluation_stage ? &last->evaluation_stage->vertex : last->vertex_stage;
        VertexSource source = {last->program_stages & ~PROGRAM_HAS_FRAGMENT,
                               last->geometry_stage ? last->geometry_stage->outputs : stage->outputs};
        RasterState *raster = renderer_allocate(gl->renderer, sizeof *raster);
        if (!raster || !translate_raster_state(gl, target_rect(target), source, raster))
            return start_over(gl);
        last->raster = raster;
    }
    if (dirty & DIRTY_STIPPLE) {
        const PolygonState *polygon = &gl->polygon;
        last->stipple = polygon->stippled ? renderer_copy(gl->renderer, polygon->stipple, sizeof(TileMask)) : NULL;
        if (polygon->stippled && !last->stipple)
            return start_over(gl);
    }
    return true;
}

static bool snapshot_for_draw(GlContext *gl, ArraySlots arrays)
{
    Snapshots *last = gl->snapshots;
    if (feedback_corners(gl) && !feedback_prepare(gl))
        return false;
    const Target *target = framebuffer_prepare_draw(gl);
    if (!target || !blending_allows_drawing(gl) || !begin_pass(gl) || query_discards_rendering(gl))
        return false;
    bool has_fixed_positions = gl->api & API_FIXED && arrays.present & slot_bit(ATTRIBUTE_POSITION);
    if (!has_fixed_positions && !(last->program_stages & PROGRAM_HAS_VERTEX))
        return false;

    bool renders = gl->render_mode == GL_RENDER && !gl->draw.discards;
    if (renders && !refresh_pipeline(gl, find_known_inputs(gl, arrays)))
        return false;
    uint64_t optional = gl->api == API_ES1 ? slot_bit(ATTRIBUTE_POINT_SIZE) : MATERIAL_SLOTS;
    VertexNeeds needs = {renders ? last->fragment_varyings : FIXED_VARYINGS, arrays.present & optional};
    if (!refresh_vertex_stage(gl, needs) || !refresh_raster(gl, target))
        return false;

    bool is_filled = gl->polygon.mode[FACE_FRONT] == GL_FILL && gl->polygon.mode[FACE_BACK] == GL_FILL;
    last->read_slots = last->vertex_inputs | (is_filled ? 0 : slot_bit(ATTRIBUTE_EDGE_FLAG));
    return true;
}

bool submit_begin(GlContext *gl, ArraySlots arrays)
{
    while (!snapshot_for_draw(gl, arrays))
        if (!buffer_await_for_snapshots(gl))
            return false;
    return true;
}

static bool snapshot_for_pixels(GlContext *gl, PixelRect *rect)
{
    const Target *target = framebuffer_prepare_draw(gl);
    if (!target || !begin_pass(gl) || gl->draw.discards || query_discards_rendering(gl) ||
        !refresh_pipeline(gl, (KnownInputs){0}))
        return false;
    rect->pipeline = gl->snapshots->pipeline;
    rect->scissor = scissor_apply(&gl->scissor, target_rect(target));
    return true;
}

bool submit_prepare_pixels(GlContext *gl, PixelRect *rect)
{
    while (!snapshot_for_pixels(gl, rect))
        if (!buffer_await_for_snapshots(gl))
            return false;
    return true;
}

bool snapshot_for_raster_position(GlContext *gl)
{
    while (!begin_pass(gl) || !refresh_vertex_stage(gl, (VertexNeeds){.varyings = FIXED_VARYINGS}))
        if (!buffer_await_for_snapshots(gl))
            return false;
    return true;
}
