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

SIMD_INLINE i32x8 user_codes(Geometry *geometry, int first, int lane)
{
    f32x8 v[4];
    for (int c = 0; c < 4; c++) {
        v[c] = f32x8_load(&geometry->batch.clip_vertex[c].lane[lane]);
        f32x8_store(&geometry->clip[4 + c][first + lane], v[c]);
    }
    i32x8 codes = i32x8_splat(0);
    FOR_EACH_BIT (i, geometry->raster->clip_planes) {
        const float *plane = geometry->raster->clip_plane[i];
        f32x8 distance = v[0] * plane[0] + v[1] * plane[1] + v[2] * plane[2] + v[3] * plane[3];
        codes |= code_if(~f32x8_less_equal(f32x8_splat(0), distance), 1u << (PLANE_USER + i));
    }
    return codes;
}

/* Gives the fields of WindowVertex, and returns the lanes that had to be forced into the guard band. */
SIMD_INLINE i32x8 project(const Geometry *geometry, const f32x8 position[4], f32x8 window[4])
{
    const float *scale = geometry->raster->viewport_scale, *offset = geometry->raster->viewport_offset;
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
        position[c] = f32x8_splat(geometry->clip[c][vertex]);
    project(geometry, position, window);
    geometry->window[vertex] = (WindowVertex){((i32x8)window[0])[0], ((i32x8)window[1])[0], window[2][0], window[3][0]};
}

static void keep_positions(Geometry *geometry, int first)
{
    const VertexBatch *batch = &geometry->batch;
    i32x8 any_outside = i32x8_splat(0);
    FOR_EACH_VECTOR (lane, batch->count) {
        f32x8 position[4], window[4];
        SIMD_UNROLL
        for (int c = 0; c < 4; c++) {
            position[c] = f32x8_load(&batch->position[c].lane[lane]);
            f32x8_store(&geometry->clip[c][first + lane], position[c]);
        }
        i32x8 codes =
            view_codes(geometry->raster, position) | code_if(project(geometry, position, window), OUTSIDE_GUARD);
        if (geometry->raster->clip_planes)
            codes |= user_codes(geometry, first, lane);
        i32x8_store(&geometry->outside[first + lane], codes);
        any_outside |= codes;

        f32x8_transpose(window);
        WindowVertex *to = &geometry->window[first + lane];
        SIMD_UNROLL
        for (int i = 0; i < 4; i++)
            f32x8_store_halves(&to[i], &to[i + 4], window[i]);
    }
    for (int i = 0; i < LANES; i++)
        geometry->any_outside |= (uint32_t)any_outside[i];
    if (geometry->draw->vertex_stage->writes_point_size)
        memcpy(&geometry->point_size[first], batch->point_size.lane, (size_t)batch->count * sizeof(float));
}

/* Stores one varying of the batch's vertices. `rows` is NULL if the stage does not write it. */
static void keep_varying(Geometry *geometry, int first, int place, const Row *rows, bool is_color)
{
    size_t stride = (size_t)geometry->varying_stride * sizeof geometry->varyings[0];
    char *record = (char *)vertex_varyings(geometry, first)[place];
    FOR_EACH_VECTOR (lane, geometry->batch.count) {
        f32x8 v[4] = {f32x8_splat(0), f32x8_splat(0), f32x8_splat(0), f32x8_splat(1)};
        SIMD_UNROLL
        for (int c = 0; c < 4 && rows; c++)
            v[c] = is_color ? f32x8_saturate(f32x8_load(&rows[c].lane[lane])) : f32x8_load(&rows[c].lane[lane]);
        char *to[LANES];
        SIMD_UNROLL
        for (int i = 0; i < LANES; i++, record += stride)
            to[i] = record;
        f32x8_store_records(to, 0, v[0], v[1], v[2], v[3]);
    }
}

static void keep_varyings(Geometry *geometry, int first)
{
    const VertexStage *stage = geometry->draw->vertex_stage;
    const VertexBatch *batch = &geometry->batch;
    for (int i = 0; i < geometry->interpolant_count; i++) {
        int slot = geometry->interpolant_slot[i];
        bool is_written = stage->varyings >> slot & 1, is_color = i < geometry->color_count;
        keep_varying(geometry, first, i, is_written ? batch->varying[slot] : NULL, is_color);
        if (is_color && geometry->raster->two_sided) {
            const Row *back = stage->only_copies ? batch->varying[slot] : batch->back_color[slot];
            keep_varying(geometry, first, geometry->interpolant_count + i, is_written ? back : NULL, true);
        }
    }
}

static bool shades_while_placing(const VertexStage *stage)
{
    return !stage->shade && !stage->only_copies;
}

static void begin_block(Geometry *geometry, int first, uint64_t inputs)
{
    geometry->batch.count = min_int(geometry->source_count - first, TS_BATCH);
    fetch_inputs(geometry->draw, inputs, &geometry->source[first], &geometry->batch);
}

void place_vertices(Geometry *geometry)
{
    const VertexStage *stage = geometry->draw->vertex_stage;
    geometry->clip_count = 0;
    geometry->any_outside = 0;
    geometry->unshaded_blocks = 0;
    for (int first = 0; first < geometry->source_count; first += TS_BATCH) {
        begin_block(geometry, first, stage->place_inputs);
        stage->place(stage, &geometry->batch);
        keep_positions(geometry, first);
        if (shades_while_placing(stage))
            keep_varyings(geometry, first);
        else if (geometry->interpolant_count > 0)
            geometry->unshaded_blocks |= (uint64_t)1 << first / TS_BATCH;
    }
}

void shade_blocks(Geometry *geometry, uint64_t blocks)
{
    const VertexStage *stage = geometry->draw->vertex_stage;
    VertexBatch *batch = &geometry->batch;
    FOR_EACH_BIT (block, blocks & geometry->unshaded_blocks) {
        int first = (int)block * TS_BATCH;
        begin_block(geometry, first, stage->only_copies ? 0 : stage->shade_inputs);
        if (!stage->only_copies)
            stage->shade(stage, batch);
        for (int i = 0; i < geometry->interpolant_count && stage->only_copies; i++) {
            int slot = geometry->interpolant_slot[i];
            if (stage->varyings >> slot & 1)
                fetch_array(geometry->draw, stage->copied_from[slot], &geometry->source[first], batch->count,
                            batch->varying[slot]);
        }
        keep_varyings(geometry, first);
    }
    geometry->unshaded_blocks &= ~blocks;
}
