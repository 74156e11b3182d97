#include "gl/draw/submit.h"

#include "gl/api/guard.h"
#include "gl/draw/batch.h"
#include "gl/draw/current.h"
#include "gl/draw/feedback.h"
#include "gl/draw/modes.h"
#include "gl/draw/patches.h"
#include "gl/draw/stages.h"
#include "gl/draw/translate.h"
#include "gl/framebuffer/target.h"
#include "gl/objects/query.h"
#include "gl/state/fragment.h"

#include <stdlib.h>
#include <string.h>

enum {
    FIXED_VARYINGS = (1 << VARYING_POINT_COORD) - 1,
    OUTPUT_INPUTS = DIRTY_OUTPUT | DIRTY_TARGET | DIRTY_DEPTH_RANGE,
    RASTER_INPUTS = DIRTY_RASTER | DIRTY_TARGET | DIRTY_CLIP_PLANES | DIRTY_POINT | DIRTY_DEPTH_RANGE,
};

/* What the last draw used. Pixel rectangles refresh only the fragment side, so each side has its own dirty bits. */
typedef struct Snapshots {
    int program_stages;
    Effects effects;
    uint32_t fragment_dirty, vertex_dirty, raster_dirty;

    const FragmentStage *fragment_stage;
    uint32_t fragment_varyings;
    OutputState output;
    const Pipeline *pipeline;

    VertexNeeds needs;
    const VertexStage *vertex_stage;
    const ControlStage *control_stage;
    const EvaluationStage *evaluation_stage;
    const GeometryStage *geometry_stage;
    uint64_t vertex_inputs;

    const RasterState *raster;
    const TileMask *stipple;
    uint64_t read_slots;
} Snapshots;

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

bool submit_begin(GlContext *gl, ArraySlots arrays)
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

uint64_t submit_slots(const GlContext *gl)
{
    return gl->snapshots->read_slots;
}

/* Gives the draw an array for each of `slots`: the geometry's own, or else the current value. */
static bool complete_arrays(GlContext *gl, Draw *draw, uint64_t slots, VertexArray *arrays)
{
    int count = 0;
    for (int i = 0; i < draw->array_count; i++) {
        const VertexArray *array = &draw->arrays[i];
        if (!(slots & slot_bit(array->slot)))
            continue;
        slots &= ~slot_bit(array->slot);
        if (array->slot == ATTRIBUTE_EDGE_FLAG) {
            draw->edge_flags = array->data;
            draw->edge_flag_stride = array->stride;
        } else {
            arrays[count++] = *array;
        }
    }
    static const uint8_t no_edge[VERTEX_ARRAY_PADDING];
    if ((slots & slot_bit(ATTRIBUTE_EDGE_FLAG)) && gl->current[ATTRIBUTE_EDGE_FLAG][0] == 0)
        draw->edge_flags = no_edge;

    slots &= ~(slot_bit(ATTRIBUTE_EDGE_FLAG) | slot_bit(ATTRIBUTE_VERTEX_ID) | slot_bit(ATTRIBUTE_INSTANCE_ID));
    FOR_EACH_BIT (slot, slots) {
        Vec4 *value = renderer_allocate(gl->renderer, sizeof *value);
        if (!value)
            return false;
        *value = gl->current[slot];
        arrays[count++] = (VertexArray){.data = value, .slot = (uint8_t)slot, .components = 4, .type = ELEMENT_FLOAT};
    }
    draw->arrays = arrays;
    draw->array_count = count;
    return true;
}

/* A display list's ranges have not been checked, and another context may have linked the program since the others were.
 */
static bool check_ranges(GlContext *gl, const Draw *draw)
{
    for (int i = 0; i < draw->range_count; i++)
        if (!check_topology(gl, draw->ranges[i].topology))
            return false;
    return true;
}

/* It reads only snapshots, so other contexts may run meanwhile. */
static bool capture(GlContext *gl, const Draw *draw)
{
    int depth = share_suspend(gl);
    bool is_done = fixed_capture(gl, draw);
    share_resume(gl, depth);
    return is_done;
}

void submit_draw(GlContext *gl, const Draw *geometry)
{
    const Snapshots *last = gl->snapshots;
    Draw draw = *geometry;
    draw.vertex_stage = last->vertex_stage;
    draw.geometry_stage = last->geometry_stage;
    draw.raster = last->raster;
    draw.stipple = last->stipple;
    draw.pipeline = last->pipeline;

    bool records = feedback_corners(gl);
    bool tessellates = last->program_stages & (PROGRAM_HAS_CONTROL | PROGRAM_HAS_EVALUATION) || has_patches(&draw);
    if ((records || draw.geometry_stage || tessellates) && !check_ranges(gl, &draw))
        return;
    if (last->evaluation_stage)
        REQUIRE_MEMORY(gl, patches_complete_draw(gl, last->control_stage, last->evaluation_stage, &draw));
    VertexArray arrays[CURRENT_COUNT];
    REQUIRE_MEMORY(gl, complete_arrays(gl, &draw, last->read_slots, arrays));
    /* Geometry may run twice. The run whose results the application can read in full is the one that has effects. */
    bool has_effects_now = last->effects == EFFECTS_IN_GEOMETRY && (records || gl->draw.discards);
    draw.mutes_effects = !has_effects_now;
    if (records || has_effects_now || query_wants_primitives(gl))
        REQUIRE_MEMORY(gl, feedback_take_draw(gl, &draw));
    draw.mutes_effects = has_effects_now;
    if (gl->draw.discards)
        return;
    REQUIRE_MEMORY(gl, gl->render_mode == GL_RENDER ? renderer_draw(gl->renderer, &draw) : capture(gl, &draw));
}

bool submit_prepare_pixels(GlContext *gl, PixelRect *rect)
{
    const Target *target = framebuffer_prepare_draw(gl);
    if (!target || !begin_pass(gl) || gl->draw.discards || query_discards_rendering(gl) ||
        !refresh_pipeline(gl, (KnownInputs){0}))
        return false;
    rect->pipeline = gl->snapshots->pipeline;
    rect->scissor = scissor_apply(&gl->scissor, target_rect(target));
    return true;
}

bool submit_capture_point(GlContext *gl, Vec4 position, CaptureFunction *take, void *user)
{
    const Snapshots *last = gl->snapshots;
    if (!begin_pass(gl) || !refresh_vertex_stage(gl, (VertexNeeds){.varyings = FIXED_VARYINGS}))
        return false;

    RasterState raster;
    const Rect everywhere = {0, 0, TS_MAX_TARGET_SIZE, TS_MAX_TARGET_SIZE};
    VertexSource source = {last->program_stages & PROGRAM_HAS_VERTEX, last->vertex_stage->outputs};
    REQUIRE_MEMORY_OR(gl, translate_raster_state(gl, everywhere, source, &raster), false);
    raster.point_sprites = false;

    Draw draw = {
        .vertex_stage = last->vertex_stage,
        .raster = &raster,
        .arrays = &(VertexArray){.data = &position, .slot = ATTRIBUTE_POSITION, .components = 4, .type = ELEMENT_FLOAT},
        .array_count = 1,
        .vertex_count = 1,
        .ranges = &(DrawRange){TOPOLOGY_POINTS, .count = 1},
        .range_count = 1,
    };
    VertexArray arrays[CURRENT_COUNT];
    REQUIRE_MEMORY_OR(gl, complete_arrays(gl, &draw, last->vertex_inputs, arrays), false);
    REQUIRE_MEMORY_OR(gl, renderer_capture(gl->renderer, &draw, FIXED_VARYINGS, take, user), false);
    return true;
}
