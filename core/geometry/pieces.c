/* Geometry from end to end: each piece, batch by batch, into bins, a capture or transform feedback. */
#include "core/geometry/geometry.h"
#include "core/pipeline/pack.h"

static void begin_draw(Geometry *geometry, const Draw *draw)
{
    geometry->draw = draw;
    geometry->raster = draw->raster;
    geometry->vertex_stage = draw->vertex_stage;
    geometry->batch.vertex.mutes_effects = draw->mutes_effects;
    geometry->outputs = draw_outputs(draw) | slot_bit(OUTPUT_POSITION);
    geometry->has_point_sizes = draw->raster->takes_point_size && geometry->outputs & slot_bit(OUTPUT_POINT_SIZE);
    geometry->needs_facing = true;
    geometry->has_layers = geometry->numbers_primitives = geometry->outlines = geometry->has_paused = false;
    geometry->stream = 0;
}

/* Prepares to keep these varyings for the rasterizer. */
static void choose_varyings(Geometry *geometry, uint64_t slots, const VaryingModes *modes)
{
    const RasterState *raster = geometry->raster;
    uint64_t back_colors = raster->two_sided ? (slots & COLOR_VARYING_SLOTS) << OUTPUT_BACK_COLOR : 0;
    store_choose(&geometry->varyings, slots | back_colors, raster);
    geometry->interpolant_count = __builtin_popcountll(slots);
    geometry->flat_slots = modes->flat | INTEGER_VARYING_SLOTS |
                           (raster->flat_shaded ? COLOR_VARYING_SLOTS & ~modes->ignore_shade_model : 0);
    geometry->noperspective_slots = modes->noperspective & slots;
}

void sink_batch(Geometry *geometry)
{
    if (is_rasterized(geometry)) {
        (geometry->raster->viewports ? route_by_viewport : route_batch)(geometry);
        return;
    }
    if (geometry->sink == SINK_FEEDBACK)
        feed_back_batch(geometry);
    geometry->next_primitive[geometry->stream] += (uint64_t)geometry->element_count;
}

void finish_batch(Geometry *geometry)
{
    if (geometry->draw->geometry_stage) {
        amplify_batch(geometry);
        return;
    }
    if (is_rasterized(geometry))
        transform_vertices(geometry);
    else
        shade_into_store(geometry, &geometry->varyings);
    sink_batch(geometry);
}

static void run_batches(Geometry *geometry, Piece rest)
{
    if (geometry->draw->tessellation) {
        run_patches(geometry, rest);
        return;
    }
    while (rest.count > 0) {
        assemble_batch(geometry, &rest);
        finish_batch(geometry);
    }
}

/* Whether a varying is a copy of an attribute that has one value for the whole draw. If so, it finds the value. */
static bool find_constant_varying(Geometry *geometry, int slot, float value[4])
{
    const Draw *draw = geometry->draw;
    const VertexStage *stage = draw->vertex_stage;
    if (draw->geometry_stage || draw->tessellation || !stage->only_copies ||
        !(stage->outputs & ~POSITION_OUTPUTS & slot_bit(slot)))
        return false;
    for (int i = 0; i < draw->array_count; i++) {
        if (draw->arrays[i].slot == stage->copied_from[slot] && draw->arrays[i].stride == 0) {
            Row *rows = geometry->batch.vertex.output[slot];
            fetch_slot(geometry, draw->arrays[i].slot, 0, 1, rows);
            bool clamps = slot < COLOR_VARYINGS && !draw->raster->unclamped_colors;
            for (int c = 0; c < 4; c++)
                value[c] = clamps ? clamp_float(rows[c].lane[0], 0, 1) : rows[c].lane[0];
            return true;
        }
    }
    return false;
}

/* Whether a primitive's colour goes to the target as it is, with no coverage in its alpha. */
static bool only_paints(const Geometry *geometry)
{
    const Pipeline *pipeline = geometry->draw->pipeline;
    const RasterState *raster = geometry->raster;
    bool may_fade = geometry->multisampled || raster->smooth_points || raster->smooth_lines || raster->smooth_polygons;
    return pipeline->paint && !may_fade &&
           (pipeline->stage->is_constant || !(sprite_slots(raster) >> pipeline->slot[0] & 1));
}

/* Whether that colour is the same for the whole draw. If so, it finds the colour. */
static bool find_one_color(Geometry *geometry)
{
    const Pipeline *pipeline = geometry->draw->pipeline;
    float color[4];
    if (pipeline->stage->is_constant)
        memcpy(color, pipeline->stage->color, sizeof color);
    else if (!find_constant_varying(geometry, pipeline->slot[0], color))
        return false;
    geometry->color = pipeline_pack_one(pipeline, color);
    return true;
}

/* Specks have one colour or one interpolated varying, and lie in the first layer. */
static void choose_specks(Geometry *geometry)
{
    const Draw *draw = geometry->draw;
    const Pipeline *pipeline = draw->pipeline;
    bool has_color = geometry->is_one_color || !pipeline->shades ||
                     (geometry->interpolant_count == 1 && !(sprite_slots(draw->raster) >> pipeline->slot[0] & 1));
    geometry->makes_specks =
        pipeline->makes_specks && has_color && !geometry->has_layers && !geometry->numbers_primitives;
    if (geometry->makes_specks && draw->stipple) {
        memcpy(&geometry->stipple[0], draw->stipple, sizeof *draw->stipple);
        memcpy(&geometry->stipple[TS_TILE_SIZE], draw->stipple, sizeof *draw->stipple);
    }
}

/* For a draw of which nothing can be seen. */
static void run_for_effects(Geometry *geometry, const Piece *piece)
{
    uint64_t counts[TS_MAX_STREAMS] = {0};
    geometry->sink = SINK_COUNT;
    geometry->next_primitive = counts;
    store_choose(&geometry->varyings, 0, geometry->raster);
    run_batches(geometry, *piece);
    geometry->next_primitive = NULL;
    geometry->sink = SINK_BINS;
}

static void bin_draw(Geometry *geometry, const Piece *piece, const Target *target)
{
    const Draw *draw = &piece->command->draw;
    const RasterState *raster = draw->raster;
    const Pipeline *pipeline = draw->pipeline;
    begin_draw(geometry, draw);
    if (!choose_viewport(geometry, &raster->viewport) && !raster->viewports) {
        if (draw_has_effects(draw))
            run_for_effects(geometry, piece);
        return;
    }

    geometry->multisampled = raster->multisample && target->samples > 1;
    geometry->has_layers = geometry->binner->grid.layers > 1 && geometry->outputs & slot_bit(VARYING_LAYER);
    for (Face face = 0; face < FACE_COUNT; face++)
        geometry->outlines |= !raster->culls[face] && raster->mode[face] != POLYGON_FILL;

    geometry->may_be_bare = only_paints(geometry);
    geometry->is_one_color = geometry->may_be_bare && find_one_color(geometry);
    uint64_t slots = 0;
    for (int i = 0; i < (geometry->is_one_color ? 0 : pipeline->interpolant_count); i++)
        slots |= slot_bit(pipeline->slot[i]);
    choose_varyings(geometry, slots, &pipeline->stage->modes);
    geometry->numbers_primitives = slots & slot_bit(VARYING_PRIMITIVE_ID) && !draw->geometry_stage;
    choose_specks(geometry);
    geometry->merges_stamps = geometry->is_one_color && !pipeline->has_tests && !geometry->has_layers &&
                              pipeline_takes(pipeline, ROUTE_STAMPS);
    run_batches(geometry, *piece);
}

/* A small draw spends much of its time waiting for its snapshots, which another CPU wrote. They, its command and
 * its arrays were allocated just before its piece. */
static void prefetch_draw(const Piece *piece)
{
    enum { LINES_BEFORE = 24 };
    for (int line = -LINES_BEFORE; piece && line <= 0; line++)
        __builtin_prefetch((const void *)((uintptr_t)piece + (uintptr_t)(line * CACHE_LINE)));
}

static Bookmark bin(Geometry *geometry, void *stage_scratch, Bookmark start, const Target *target, Binner *binner,
                    uint32_t *dash_counter, Counts *counts)
{
    geometry->sink = SINK_BINS;
    geometry->counts = counts;
    geometry->batch.vertex.scratch = stage_scratch;
    geometry->binner = binner;
    geometry->depth_scale = target_depth_scale(target);
    geometry->depth_is_float = !target->depth || target_depth_is_float(target);
    geometry->dash_counter = *dash_counter;
    geometry->bounds = target_rect(target);
    geometry->has_paused = false;
    const Piece *piece = start.piece;
    for (geometry->first_step = start.step; piece; piece = piece->next, geometry->first_step = 0) {
        prefetch_draw(piece->next);
        geometry->step = 0;
        geometry->style = &piece->command->style;
        if (geometry->style->clear)
            bin_clear(geometry, target);
        else if (geometry->style->pixels)
            bin_pixels(geometry, target);
        else
            bin_draw(geometry, piece, target);
        if (geometry->has_paused)
            break;
    }
    *dash_counter = geometry->dash_counter;
    return (Bookmark){piece, geometry->step};
}

static void capture(Geometry *geometry, void *stage_scratch, const Piece *piece, uint32_t varyings,
                    CaptureFunction *take, void *user)
{
    const Draw *draw = &piece->command->draw;
    geometry->sink = SINK_CAPTURE;
    geometry->batch.vertex.scratch = stage_scratch;
    geometry->capture = take;
    geometry->capture_user = user;
    geometry->depth_scale = 1;
    geometry->depth_is_float = true;
    begin_draw(geometry, draw);
    choose_viewport(geometry, &draw->raster->viewport);
    const RasterState *raster = draw->raster;
    geometry->outlines = true;
    geometry->needs_facing = raster->two_sided;
    for (Face face = 0; face < FACE_COUNT; face++)
        geometry->needs_facing |= raster->culls[face] || raster->mode[face] != POLYGON_FILL;
    /* Every slot up to the last that is wanted, so that a stored vertex can be indexed by slot. */
    choose_varyings(geometry, varyings ? UINT32_MAX >> __builtin_clz(varyings | COLOR_VARYING_SLOTS) : 0,
                    &(VaryingModes){0});
    run_batches(geometry, *piece);
}

static uint64_t fed_back_slots(const FeedbackLayout *layout)
{
    uint64_t slots = 0;
    for (int b = 0; b < layout->buffer_count; b++)
        for (int i = 0; i < layout->buffer[b].word_count; i++)
            slots |= layout->buffer[b].word[i] == FEEDBACK_GAP ? 0 : slot_bit(layout->buffer[b].word[i] / 4);
    return slots;
}

static void feed_back(Geometry *geometry, void *stage_scratch, const Piece *piece, const Feedback *feedback,
                      uint64_t next[TS_MAX_STREAMS])
{
    geometry->sink = feedback ? SINK_FEEDBACK : SINK_COUNT;
    geometry->batch.vertex.scratch = stage_scratch;
    geometry->feedback = feedback;
    geometry->next_primitive = next;
    begin_draw(geometry, &piece->command->draw);
    store_choose(&geometry->varyings, feedback ? fed_back_slots(feedback->layout) : 0, geometry->raster);
    run_batches(geometry, *piece);
}

static size_t scratch_bytes(void)
{
    return sizeof(Geometry);
}

const GeometryKernels KERNEL(geometry_kernels) = {
    .scratch_bytes = scratch_bytes, .bin = bin, .capture = capture, .feed_back = feed_back};
