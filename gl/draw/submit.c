#include "gl/draw/submit.h"

#include "gl/api/guard.h"
#include "gl/draw/feedback.h"
#include "gl/draw/modes.h"
#include "gl/draw/patches.h"
#include "gl/draw/snapshots.h"
#include "gl/draw/translate.h"
#include "gl/objects/query.h"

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
static void capture(GlContext *gl, const Draw *draw)
{
    int depth = share_suspend(gl);
    fixed_capture(gl, draw);
    share_resume(gl, depth);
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
    if (gl->render_mode == GL_RENDER)
        REQUIRE_MEMORY(gl, renderer_draw(gl->renderer, &draw));
    else
        capture(gl, &draw);
}

/* The parameters are a current value, which is zero for any other draw. */
void submit_draw_with(GlContext *gl, const Draw *geometry, DrawParameters parameters)
{
    Vec4 *value = &gl->current[ATTRIBUTE_DRAW_PARAMETERS];
    *value = (Vec4)(IntVec4){parameters.base_vertex, (int32_t)parameters.base_instance, (int32_t)parameters.number, 0};
    submit_draw(gl, geometry);
    *value = (Vec4){0};
}

bool submit_capture_point(GlContext *gl, Vec4 position, CaptureFunction *take, void *user)
{
    const Snapshots *last = gl->snapshots;
    if (!snapshot_for_raster_position(gl))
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
    int depth = share_suspend(gl);
    renderer_capture(gl->renderer, &draw, &(Capture){FIXED_VARYINGS, take, .parts = 1, .users = user});
    share_resume(gl, depth);
    return true;
}
