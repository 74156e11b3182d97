/* Takes patches through tessellation.
 *
 * The vertex stage runs on all of their vertices, with a lane for each, and the control stage with a lane for each
 * invocation. Then the patches' patterns are laid end to end as the batch's vertices and elements. From there on it is
 * an ordinary batch, whose vertex stage is the evaluation stage. */
#include "core/geometry/geometry.h"
#include "core/geometry/indices.h"
#include "simd/vector.h"

#include <string.h>

_Static_assert((int)MAX_PATTERN_PRIMITIVES <= MAX_PIECE_PRIMITIVES && (int)MAX_PATTERN_POINTS <= MAX_SOURCE_VERTICES,
               "a batch holds any one patch");

static void take_patch(Geometry *geometry, const Piece *rest)
{
    const Draw *draw = geometry->draw;
    const DrawRange *range = &draw->ranges[rest->range];
    uint32_t size = (uint32_t)draw->tessellation->patch_vertices, last = draw->vertex_count - 1;
    size_t first = range->first + (size_t)rest->first * size;
    for (size_t at = first; at < first + size; at++) {
        uint32_t index = draw->indices ? index_at(draw->indices, draw->index_bytes, at) : (uint32_t)at;
        uint32_t element = index + range->base_vertex - draw->first_vertex;
        geometry->source[geometry->source_count] = element < last ? element : last;
        geometry->instance[geometry->source_count++] = rest->instance;
    }
}

/* Takes up to `most` patches off the front of `rest`, and returns how many. */
static int assemble_patches(Geometry *geometry, Piece *rest, int most)
{
    int count = 0;
    geometry->source_count = 0;
    while (rest->count > 0 && count < most) {
        const DrawRange *range = &geometry->draw->ranges[rest->range];
        if (rest->first == range->count) {
            piece_next_range(rest);
            continue;
        }
        take_patch(geometry, rest);
        geometry->tessellated.patch_id[count++] = range->first_primitive + rest->first++;
        rest->count--;
    }
    u32x8_store(geometry->source + geometry->source_count, u32x8_splat(geometry->source[0]));
    u32x8_store(geometry->instance + geometry->source_count, u32x8_splat(geometry->instance[0]));
    return count;
}

static void clear_slots(PatchRows *rows, uint64_t slots)
{
    FOR_EACH_BIT (slot, slots)
        memset(rows->slot[slot], 0, sizeof rows->slot[slot]);
}

/* Sets the inputs of eight lanes that work on these patches. */
SIMD_INLINE void describe_lanes(Geometry *geometry, int lane, i32x8 patch, PatchArea source)
{
    Row *rows = geometry->batch.vertex.input[INPUT_PATCH / 4];
    i32x8_store(&rows[INPUT_PATCH % 4].lane[lane], patch);
    i32x8_store(&rows[INPUT_PRIMITIVE_ID % 4].lane[lane], i32x8_gather(geometry->tessellated.patch_id, patch));
    i32x8_store(&rows[INPUT_PATCH_VERTICES % 4].lane[lane], i32x8_splat(geometry->patches.area[source].vertices));
}

static void run_control(Geometry *geometry, int count)
{
    const ControlStage *stage = geometry->draw->tessellation->control;
    VertexBatch *batch = &geometry->batch.vertex;
    batch->count = count * stage->vertices;
    FOR_EACH_VECTOR (lane, batch->count) {
        i32x8 number = i32x8_min(i32x8_lane_numbers() + lane, i32x8_splat(batch->count - 1));
        i32x8 patch = number * (0xFFFF / stage->vertices + 1) >> 16; /* exact for so few lanes */
        describe_lanes(geometry, lane, patch, PATCH_INPUTS);
        i32x8_store(&batch->input[INPUT_INVOCATION_ID / 4][INPUT_INVOCATION_ID % 4].lane[lane],
                    number - patch * stage->vertices);
    }
    stage->run(stage, batch);
}

/* Leaves all that the tessellator and the evaluation stage read. What nothing writes is zero. */
static void shade_patches(Geometry *geometry, int count)
{
    const Tessellation *tessellation = geometry->draw->tessellation;
    const ControlStage *control = tessellation->control;
    const EvaluationStage *evaluation = tessellation->evaluation;
    PatchRows *area = geometry->patches.area;
    uint64_t shared = evaluation->patch_inputs | slot_bit(PATCH_OUTER_LEVELS) | slot_bit(PATCH_INNER_LEVELS);
    if (control) {
        shade_into_rows(geometry, control->inputs, area[PATCH_INPUTS].slot);
        clear_slots(&area[PATCH_OUTPUTS], evaluation->inputs | control->outputs);
        clear_slots(&area[PATCH_SHARED], shared | control->patch_outputs);
        run_control(geometry, count);
        return;
    }
    shade_into_rows(geometry, evaluation->inputs, area[PATCH_OUTPUTS].slot);
    clear_slots(&area[PATCH_SHARED], shared);
    for (int c = 0; c < 4; c++) {
        FOR_EACH_VECTOR (lane, count) {
            Row(*slot)[4] = area[PATCH_SHARED].slot;
            f32x8_store(&slot[PATCH_OUTER_LEVELS][c].lane[lane], f32x8_splat(tessellation->outer_levels[c]));
            f32x8_store(&slot[PATCH_INNER_LEVELS][c / 2].lane[lane], f32x8_splat(tessellation->inner_levels[c / 2]));
        }
    }
}

static Levels levels_of(const Patches *patches, int patch)
{
    const Row *outer = patches->area[PATCH_SHARED].slot[PATCH_OUTER_LEVELS];
    const Row *inner = patches->area[PATCH_SHARED].slot[PATCH_INNER_LEVELS];
    return (Levels){{outer[0].lane[patch], outer[1].lane[patch], outer[2].lane[patch], outer[3].lane[patch]},
                    {inner[0].lane[patch], inner[1].lane[patch]}};
}

void load_domain_points(Geometry *geometry, int first, int count)
{
    const Tessellated *tessellated = &geometry->tessellated;
    Row *coordinates = geometry->batch.vertex.input[INPUT_TESSELLATION_COORD / 4];
    FOR_EACH_VECTOR (lane, count) {
        SIMD_UNROLL
        for (int c = 0; c < 3; c++)
            f32x8_store(&coordinates[c].lane[lane], f32x8_load(&tessellated->coordinate[c][first + lane]));
        describe_lanes(geometry, lane, i32x8_load(&tessellated->patch[first + lane]), PATCH_OUTPUTS);
    }
}

/* The lanes past the last point repeat it. */
static void add_points(Geometry *geometry, const Pattern *pattern, int patch)
{
    Tessellated *tessellated = &geometry->tessellated;
    int first = geometry->source_count, count = pattern->point_count;
    for (int c = 0; c < 3; c++) {
        float *to = &tessellated->coordinate[c][first];
        FOR_EACH_VECTOR (i, count)
            f32x8_store(to + i, f32x8_load(&pattern->coordinate[c][i]));
        f32x8_store(to + count, f32x8_splat(pattern->coordinate[c][count - 1]));
    }
    FOR_EACH_VECTOR (i, count + LANES)
        i32x8_store(&tessellated->patch[first + i], i32x8_splat(patch));
    geometry->source_count += count;
}

static void add_pattern(Geometry *geometry, const Pattern *pattern, int patch)
{
    static const Topology topologies[] = {TOPOLOGY_POINTS, TOPOLOGY_LINES, TOPOLOGY_TRIANGLES};
    int corners = tessellation_corners(pattern->mode), first_element = geometry->element_count;
    bool is_last = !geometry->draw->geometry_stage;
    DrawRange range = {topologies[corners - 1], .count = (uint32_t)pattern->corner_count,
                       .first_primitive = geometry->tessellated.patch_id[patch]};
    Section section = {&range, 0, (int)range_primitives(&range), geometry->section,
                       geometry->raster->first_vertex_provokes && is_last};
    FOR_EACH_VECTOR (i, pattern->corner_count)
        u32x8_store(geometry->section + i, u32x8_load(pattern->corner + i) + (uint32_t)geometry->source_count);
    add_points(geometry, pattern, patch);
    geometry->kind = element_kind(range.topology, geometry->outlines && is_last);
    connect_section(geometry, &section);
    if (needs_primitive_ids(geometry))
        number_primitives(geometry, &section, first_element);
}

static void flush_patterns(Geometry *geometry)
{
    if (geometry->element_count > 0 && (geometry->draw->geometry_stage || takes_step(geometry)))
        finish_batch(geometry);
    empty_batch(geometry);
}

static void tessellate_patches(Geometry *geometry, int count)
{
    TessellationMode mode = geometry->draw->tessellation->evaluation->mode;
    Pattern *pattern = &geometry->tessellated.pattern;
    empty_batch(geometry);
    for (int patch = 0; patch < count && !geometry->has_paused; patch++) {
        if (!tessellate(mode, levels_of(&geometry->patches, patch), pattern))
            continue;
        if (geometry->source_count + pattern->point_count > SMALL_BATCH)
            flush_patterns(geometry);
        add_pattern(geometry, pattern, patch);
    }
    flush_patterns(geometry);
}

void run_patches(Geometry *geometry, Piece rest)
{
    const Tessellation *tessellation = geometry->draw->tessellation;
    PatchRows *area = geometry->patches.area;
    area[PATCH_INPUTS].vertices = tessellation->patch_vertices;
    area[PATCH_OUTPUTS].vertices =
        tessellation->control ? tessellation->control->vertices : tessellation->patch_vertices;
    area[PATCH_SHARED].vertices = 1;
    geometry->batch.vertex.patches = &geometry->patches;
    int most = TS_BATCH / max_int(area[PATCH_INPUTS].vertices, area[PATCH_OUTPUTS].vertices);
    while (rest.count > 0 && !geometry->has_paused) {
        int count = assemble_patches(geometry, &rest, most);
        geometry->vertex_stage = geometry->draw->vertex_stage;
        /* Patches before a pause are shaded again, but have had their effects. */
        bool is_repeated =
            geometry->sink == SINK_BINS && geometry->first_step && geometry->step <= geometry->first_step;
        geometry->batch.vertex.mutes_effects = geometry->draw->mutes_effects || is_repeated;
        shade_patches(geometry, count);
        geometry->batch.vertex.mutes_effects = geometry->draw->mutes_effects;
        geometry->vertex_stage = &tessellation->evaluation->vertex;
        tessellate_patches(geometry, count);
    }
}
