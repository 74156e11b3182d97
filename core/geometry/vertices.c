/* Runs the vertex stage, and keeps what comes out: window positions, clip codes and varyings. */
#include "core/geometry/geometry.h"
#include "simd/vector.h"

SIMD_INLINE i32x8 code_if(i32x8 mask, uint32_t code)
{
    return mask & (int32_t)code;
}

SIMD_INLINE i32x8 view_codes(const RasterState *raster, const f32x8 p[4])
{
    f32x8 w = p[3], near = raster->clips_depth_at_zero ? f32x8_splat(0) : -w;
    f32x8 zero_if_finite = (p[0] * 0.0f + p[1] * 0.0f) + (p[2] * 0.0f + w * 0.0f);
    return code_if(f32x8_less(p[2], near), 1 << PLANE_NEAR) | code_if(f32x8_less(w, p[2]), 1 << PLANE_FAR) |
           code_if(f32x8_less(p[0], -w), 1 << PLANE_VIEW) | code_if(f32x8_less(w, p[0]), 2 << PLANE_VIEW) |
           code_if(f32x8_less(p[1], -w), 4 << PLANE_VIEW) | code_if(f32x8_less(w, p[1]), 8 << PLANE_VIEW) |
           code_if(~f32x8_equal(zero_if_finite, f32x8_splat(0)), NOT_A_NUMBER);
}

SIMD_INLINE f32x8 clip_distance(const UserPlanes *planes, const OutputRows *outputs, int i, int lane)
{
    if (!planes)
        return f32x8_load(&outputs->rows[VARYING_CLIP_DISTANCE + i / 4][i % 4].lane[lane]);
    f32x8 sum = f32x8_splat(0);
    SIMD_UNROLL
    for (int c = 0; c < 4; c++)
        sum += f32x8_load(&outputs->rows[planes->slot][c].lane[lane]) * planes->plane[i][c];
    return sum;
}

/* The distances are kept finite, so that an edge can be cut between any two. NaN is outside. */
SIMD_INLINE i32x8 user_codes(Geometry *geometry, const OutputRows *outputs, int lane)
{
    i32x8 codes = i32x8_splat(0);
    FOR_EACH_BIT (i, geometry->raster->clip_distances) {
        f32x8 distance = f32x8_clamp(clip_distance(geometry->raster->user_planes, outputs, (int)i, lane),
                                     f32x8_splat(-0x1p126f), f32x8_splat(0x1p126f));
        f32x8_store(&geometry->clip_distance[i][outputs->first + lane], distance);
        codes |= code_if(f32x8_less(distance, f32x8_splat(0)), 1u << (PLANE_USER + i));
    }
    return codes;
}

/* What a stage leaves unwritten of a slot is not negative. */
SIMD_INLINE i32x8 cull_codes(const OutputRows *outputs, int lane)
{
    i32x8 codes = i32x8_splat(0);
    FOR_EACH_BIT (slot, outputs->written & CULL_DISTANCE_SLOTS) {
        for (unsigned c = 0; c < 4; c++)
            codes |= code_if(f32x8_less(f32x8_load(&outputs->rows[slot][c].lane[lane]), f32x8_splat(0)),
                             1u << (PLANE_CULL + 4 * (slot - VARYING_CULL_DISTANCE) + c));
    }
    return codes;
}

/* Gives the fields of WindowVertex, and returns the lanes that had to be forced into the guard band. */
SIMD_INLINE i32x8 project(const Geometry *geometry, const f32x8 position[4], f32x8 window[4])
{
    const float *scale = geometry->view->scale, *offset = geometry->view->offset;
    f32x8 inverse_w = 1.0f / position[3];
    i32x8 inside = f32x8_less(f32x8_splat(0), position[3]);
    SIMD_UNROLL
    for (int c = 0; c < 2; c++) {
        f32x8 exact = position[c] * inverse_w * scale[c] + offset[c];
        f32x8 held = f32x8_clamp(exact, f32x8_splat(GUARD_LOW), f32x8_splat(GUARD_HIGH));
        inside &= f32x8_equal(exact, held);
        window[c] = (f32x8)(f32x8_round_to_int(held * (float)SUBPIXELS) - HALF_PIXEL);
    }
    window[2] = (position[2] * inverse_w * scale[2] + offset[2]) * geometry->depth_scale;
    window[3] = inverse_w;
    return ~inside;
}

void project_clip_vertex(Geometry *geometry, int vertex)
{
    f32x8 position[4], window[4];
    for (int c = 0; c < 4; c++)
        position[c] = f32x8_splat(geometry->position[c][vertex]);
    project(geometry, position, window);
    geometry->window[vertex] = (WindowVertex){((i32x8)window[0])[0], ((i32x8)window[1])[0], window[2][0], window[3][0]};
}

void project_again(Geometry *geometry, uint32_t *vertices, int count)
{
    u32x8_store(vertices + count, u32x8_splat(vertices[0]));
    FOR_EACH_VECTOR (i, count) {
        f32x8 position[4], window[4];
        for (int c = 0; c < 4; c++)
            position[c] = (f32x8)i32x8_gather(geometry->position[c], i32x8_load(vertices + i));
        i32x8 codes = code_if(project(geometry, position, window), OUTSIDE_GUARD);
        char *to[LANES];
        for (int lane = 0; lane < LANES; lane++) {
            uint32_t vertex = vertices[i + lane];
            to[lane] = (char *)&geometry->window[vertex];
            geometry->outside[vertex] = (geometry->outside[vertex] & ~(uint32_t)OUTSIDE_GUARD) | (uint32_t)codes[lane];
        }
        f32x8_store_records(to, 0, window[0], window[1], window[2], window[3]);
        geometry->any_outside |= i32x8_any(codes) ? OUTSIDE_GUARD : 0;
    }
}

/* A layer that the target lacks is undefined, and becomes its last. */
static void keep_layers(Geometry *geometry, const OutputRows *outputs)
{
    u32x8 last = u32x8_splat((uint32_t)geometry->binner->grid.layers - 1);
    FOR_EACH_VECTOR (lane, outputs->count)
        u32x8_store(&geometry->layer[outputs->first + lane],
                    u32x8_min(u32x8_load(&outputs->rows[VARYING_LAYER][0].lane[lane]), last));
}

void keep_positions(Geometry *geometry, const OutputRows *outputs)
{
    const Row *rows = outputs->rows[OUTPUT_POSITION];
    const int first = outputs->first;
    const i32x8 tested = i32x8_splat(geometry->raster->clamps_depth ? ~OUTSIDE_DEPTH : -1);
    const bool has_distances = geometry->raster->clip_distances || outputs->written & CULL_DISTANCE_SLOTS;
    i32x8 any_outside = i32x8_splat(0), all_outside = i32x8_splat(-1);
    FOR_EACH_VECTOR (lane, outputs->count) {
        f32x8 position[4], window[4];
        SIMD_UNROLL
        for (int c = 0; c < 4; c++) {
            position[c] = f32x8_load(&rows[c].lane[lane]);
            f32x8_store(&geometry->position[c][first + lane], position[c]);
        }
        i32x8 codes = (view_codes(geometry->raster, position) & tested) |
                      code_if(project(geometry, position, window), OUTSIDE_GUARD);
        if (has_distances)
            codes |= user_codes(geometry, outputs, lane) | cull_codes(outputs, lane);
        i32x8_store(&geometry->outside[first + lane], codes);
        any_outside |= codes;
        all_outside &= codes;

        f32x8_transpose(window);
        WindowVertex *to = &geometry->window[first + lane];
        SIMD_UNROLL
        for (int i = 0; i < 4; i++)
            f32x8_store_halves(&to[i], &to[i + 4], window[i]);
    }
    if (!i32x8_any(any_outside)) {
        geometry->all_outside = 0;
    } else {
        for (int i = 0; i < LANES; i++) {
            geometry->any_outside |= (uint32_t)any_outside[i];
            geometry->all_outside &= (uint32_t)all_outside[i];
        }
    }
    if (geometry->has_point_sizes)
        memcpy(&geometry->point_size[first], outputs->rows[OUTPUT_POINT_SIZE], (size_t)outputs->count * sizeof(float));
    if (geometry->has_layers)
        keep_layers(geometry, outputs);
    if (geometry->raster->viewports)
        memcpy(&geometry->viewport_index[first], outputs->rows[VARYING_VIEWPORT_INDEX],
               (size_t)outputs->count * sizeof(uint32_t));
}

void store_choose(OutputStore *store, uint64_t slots, const RasterState *raster)
{
    int count = 0;
    FOR_EACH_BIT (slot, slots)
        store->slot[count++] = (uint8_t)slot;
    store->stride = count;
    store->clamped =
        raster->unclamped_colors ? 0 : COLOR_VARYING_SLOTS | (uint64_t)COLOR_VARYING_SLOTS << OUTPUT_BACK_COLOR;
}

/* NULL if the stage does not write it. */
static const Row *output_rows(const OutputRows *outputs, int slot)
{
    if (outputs->written >> slot & 1)
        return outputs->rows[slot];
    int front = slot - OUTPUT_BACK_COLOR;
    return front >= 0 && front < COLOR_VARYINGS && outputs->written >> front & 1 ? outputs->rows[front] : NULL;
}

static void store_slot(OutputStore *store, const OutputRows *outputs, int index)
{
    const Row *rows = output_rows(outputs, store->slot[index]);
    bool clamps = store->clamped >> store->slot[index] & 1;
    size_t stride = (size_t)store->stride * sizeof store->values[0];
    char *record = (char *)stored_vertex(store, outputs->first)[index];
    FOR_EACH_VECTOR (lane, outputs->count) {
        f32x8 v[4] = {f32x8_splat(0), f32x8_splat(0), f32x8_splat(0), f32x8_splat(1)};
        if (rows) {
            SIMD_UNROLL
            for (int c = 0; c < 4; c++)
                v[c] = clamps ? f32x8_saturate(f32x8_load(&rows[c].lane[lane])) : f32x8_load(&rows[c].lane[lane]);
        }
        char *to[LANES];
        SIMD_UNROLL
        for (int i = 0; i < LANES; i++, record += stride)
            to[i] = record;
        f32x8_store_records(to, 0, v[0], v[1], v[2], v[3]);
    }
}

void store_outputs(OutputStore *store, const OutputRows *outputs, uint64_t slots)
{
    for (int i = 0; i < store->stride; i++)
        if (slots >> store->slot[i] & 1)
            store_slot(store, outputs, i);
}

static bool shades_in_one_run(const VertexStage *stage)
{
    return !stage->shade_varyings && !stage->only_copies;
}

/* Fetches `inputs` for the block of vertices from `first`, and says where its outputs will be. */
static OutputRows begin_block(Geometry *geometry, int first, uint64_t inputs)
{
    VertexBatch *batch = &geometry->batch.vertex;
    batch->count = min_int(geometry->source_count - first, TS_BATCH);
    if (geometry->vertex_stage != geometry->draw->vertex_stage) {
        load_domain_points(geometry, first, batch->count);
    } else {
        FOR_EACH_BIT (slot, inputs)
            fetch_slot(geometry, (int)slot, first, batch->count, batch->input[slot]);
    }
    return (OutputRows){batch->output, geometry->vertex_stage->outputs | slot_bit(OUTPUT_POSITION), first,
                        batch->count};
}

/* Runs the first part of the stage, and stores what that has written. */
static OutputRows shade_positions(Geometry *geometry, OutputStore *store, int first)
{
    const VertexStage *stage = geometry->vertex_stage;
    OutputRows outputs = begin_block(geometry, first, stage->position_inputs);
    stage->shade_positions(stage, &geometry->batch.vertex);
    store_outputs(store, &outputs, shades_in_one_run(stage) ? UINT64_MAX : POSITION_OUTPUTS);
    return outputs;
}

static void shade_varyings(Geometry *geometry, OutputStore *store, int first)
{
    const VertexStage *stage = geometry->vertex_stage;
    OutputRows outputs = begin_block(geometry, first, stage->only_copies ? 0 : stage->varying_inputs);
    if (stage->only_copies) {
        for (int i = 0; i < store->stride; i++) {
            int slot = store->slot[i];
            if (stage->outputs & ~POSITION_OUTPUTS & slot_bit(slot))
                fetch_slot(geometry, stage->copied_from[slot], first, outputs.count, outputs.rows[slot]);
        }
    } else {
        stage->shade_varyings(stage, &geometry->batch.vertex);
    }
    store_outputs(store, &outputs, ~POSITION_OUTPUTS);
}

void transform_vertices(Geometry *geometry)
{
    bool defers = !shades_in_one_run(geometry->vertex_stage) && geometry->varyings.stride > 0;
    forget_vertices(geometry);
    for (int first = 0; first < geometry->source_count; first += TS_BATCH) {
        OutputRows outputs = shade_positions(geometry, &geometry->varyings, first);
        keep_positions(geometry, &outputs);
        geometry->unshaded_blocks |= (uint64_t)defers << first / TS_BATCH;
    }
}

void shade_blocks(Geometry *geometry, uint64_t blocks)
{
    FOR_EACH_BIT (block, blocks & geometry->unshaded_blocks)
        shade_varyings(geometry, &geometry->varyings, (int)block * TS_BATCH);
    geometry->unshaded_blocks &= ~blocks;
}

void shade_into_store(Geometry *geometry, OutputStore *store)
{
    bool is_needed = store->stride > 0 || geometry->vertex_stage->has_effects;
    for (int first = 0; first < geometry->source_count && is_needed; first += TS_BATCH) {
        shade_positions(geometry, store, first);
        if (!shades_in_one_run(geometry->vertex_stage))
            shade_varyings(geometry, store, first);
    }
}

void shade_into_rows(Geometry *geometry, uint64_t slots, Row (*rows)[4])
{
    const VertexStage *stage = geometry->vertex_stage;
    VertexBatch *batch = &geometry->batch.vertex;
    OutputRows outputs = begin_block(geometry, 0, stage->position_inputs | stage->varying_inputs);
    stage->shade_positions(stage, batch);
    if (!stage->only_copies && stage->shade_varyings)
        stage->shade_varyings(stage, batch);
    FOR_EACH_BIT (slot, stage->only_copies ? slots & stage->outputs & ~POSITION_OUTPUTS : 0)
        fetch_slot(geometry, stage->copied_from[slot], 0, outputs.count, batch->output[slot]);
    FOR_EACH_BIT (slot, slots) {
        const Row *written = output_rows(&outputs, (int)slot);
        for (int c = 0; c < 4; c++)
            FOR_EACH_VECTOR (lane, outputs.count)
                f32x8_store(&rows[slot][c].lane[lane],
                            written ? f32x8_load(&written[c].lane[lane]) : f32x8_splat(c == 3));
    }
}
