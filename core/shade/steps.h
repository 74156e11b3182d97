/* The steps of a batch, which quads, spans and loose pixels share. For this folder's kernel files. */
#pragma once

#include "core/image/runs.h"
#include "core/pipeline/pack.h"
#include "core/pipeline/routines.h"
#include "core/raster/depth.h"
#include "core/shade/placement.h"
#include "core/shade/shading.h"

#define give_inputs KERNEL(give_inputs)
#define give_inputs_widely KERNEL(give_inputs_widely)
#define give_samples KERNEL(give_samples)
#define interpolate_again KERNEL(interpolate_again)
#define run_stage KERNEL(run_stage)
#define write_batch KERNEL(write_batch)
#define encode_batch KERNEL(encode_batch)
#define set_alphas_to_one KERNEL(set_alphas_to_one)
#define cover_by_alpha KERNEL(cover_by_alpha)
#define test_before_stage KERNEL(test_before_stage)
#define test_late KERNEL(test_late)
#define test_late_widely KERNEL(test_late_widely)
#define prepare_run KERNEL(prepare_run)
#define write_colors KERNEL(write_colors)

/* Fills the batch with what the stage and the late tests read. If `primitive_count` is 1, the first is for all.
 * Otherwise `primitives` has one for each quad. */
void give_inputs(Shading *shading, const Placement *placement, const Primitive *const *primitives, int primitive_count);
/* Its varyings, positions and depths, under Pipeline.is_wide. */
void give_inputs_widely(Shading *shading, const Placement *placement, const Primitive *const *primitives,
                        int primitive_count);
/* For quads only: the rows of FragmentStage.reads_samples, and what becomes FragmentBatch.interpolate. */
void give_samples(Shading *shading, const Placement *placement);
void interpolate_again(FragmentBatch *batch, int input, InterpolationPoint point, const Row *const argument[2],
                       Row *result);
/* Leaves the colours in color_rows(), or in batch.packed if `may_pack` and batch.is_packed. */
void run_stage(Shading *shading, bool may_pack);
/* All that comes after the stage: the late tests, and the write to each buffer. */
void write_batch(Shading *shading, const Placement *placement);

/* The colours as the words of a buffer whose writer does not blend floats. */
Planes encode_batch(Shading *shading, size_t buffer);
void set_alphas_to_one(Shading *shading);
/* These two narrow the masks: by alpha to coverage; and by discard and the alpha, stencil and depth tests. */
void cover_by_alpha(const Placement *placement, const Row *alpha);
void test_late(Shading *shading, const Placement *placement);
void test_late_widely(Shading *shading, const Placement *placement);
/* The stencil and depth tests of a stage that asks for them early, but has to see the coverage from before them. A
 * fragment that loses all its samples becomes a helper. */
void test_before_stage(Shading *shading, const Placement *placement);
/* Into every sample of one buffer, where the masks say. `colors` is in that form, and has room for whole strips. */
void write_colors(Shading *shading, const Placement *placement, size_t buffer, const void *colors, ColorForm form);

/* All that write_batch() would find out, if it is the same for several batches and comes down to one call. */
typedef struct {
    JitFunction *routine;
    const void *colors;
    WriteCall call;
} RunWrite;

/* False unless the spans are a run of whole batches, and only one sample of the first buffer is to be written. */
bool prepare_run(RunWrite *run, Shading *shading, const Placement *placement);

static inline void write_run(const RunWrite *run, Shading *shading, const Placement *placement)
{
    run->routine(shading->batch.scratch, run->colors, NULL, NULL,
                 &shading->buffers->color[0][0]->at[(size_t)placement->span[0] * LANES], &run->call);
}

static inline Row *color_rows(Shading *shading, size_t buffer)
{
    const FragmentStage *stage = shading->pipeline->stage;
    FragmentBatch *batch = &shading->batch;
    if (!stage->run)
        return stage->is_constant ? batch->color[0] : batch->varying[stage->color_slot];
    return batch->color[stage->color_per_buffer ? buffer : 0];
}

/* A bit for each of color_rows() that has an alpha of its own, which integers have not. */
static inline unsigned colors_with_alpha(const Pipeline *pipeline)
{
    unsigned colors = pipeline->stage->run && pipeline->stage->color_per_buffer ? pipeline->writes & COLOR_BUFFERS : 0;
    colors |= 1;
    FOR_EACH_BIT (buffer, colors & pipeline->writes)
        colors &= ~((unsigned)format_is_integer(pipeline->writer[buffer].format) << buffer);
    return colors;
}

static inline void fill_row(Row *row, int count, float value)
{
    FOR_EACH_VECTOR (lane, count)
        f32x8_store(&row->lane[lane], f32x8_splat(value));
}

SIMD_INLINE void limit_rows_as(ColorLimit limit, Row to[4], const Row from[4], int count)
{
    FOR_EACH_VECTOR (lane, count) {
        SIMD_UNROLL
        for (int c = 0; c < 4; c++)
            f32x8_store(&to[c].lane[lane], limit_color(limit, f32x8_load(&from[c].lane[lane])));
    }
}

static inline void limit_rows(Row to[4], const Row from[4], ColorLimit limit, int count)
{
    if (limit == LIMIT_UNIT)
        limit_rows_as(LIMIT_UNIT, to, from, count);
    else
        limit_rows_as(limit, to, from, count);
}

/* Fills up the last vector with an empty twin of its quad, which goes first. */
static inline void add_empty_quad(Quads *quads)
{
    int last = quads->count++;
    quads->primitive[last] = quads->primitive[last - 1];
    quads->pixel[last] = quads->pixel[last - 1];
    quads->mask[last] = quads->mask[last - 1];
    quads->mask[last - 1] = 0;
}

/* Whether the late tests take the primitive's depths. */
static inline bool needs_depths(const Pipeline *pipeline)
{
    return pipeline->tests_late && (!pipeline->stage->writes_depth || pipeline->stage->tests_early);
}

/* A tile has only four columns of spans, so without perspective each has its term worked out once. */
SIMD_INLINE void find_columns(f32x8 column[ROW_SPANS][4], f32x8 dy[4], int components, const Interpolant *plane,
                              f32x8 left)
{
    SIMD_UNROLL
    for (int c = 0; c < components; c++) {
        dy[c] = f32x8_splat(plane->dy[c]);
        SIMD_UNROLL
        for (size_t i = 0; i < ROW_SPANS; i++)
            column[i][c] = varying_in_column(f32x8_splat(plane->base[c]), f32x8_splat(plane->dx[c]), span_x(i) + left);
    }
}

/* The first 64 bytes of eight lanes' records, as four groups of four words. */
typedef struct {
    f32x8 bounds[4], range[4], anchor[4], depth[4];
} Heads;

SIMD_INLINE DepthPlane depth_of_heads(const Heads *heads)
{
    return (DepthPlane){heads->depth[0], heads->depth[1], heads->depth[2], heads->range[0], heads->range[1]};
}

SIMD_INLINE i32x8 heads_have_flag(const Heads *heads, int32_t flag)
{
    return i32x8_equal((i32x8)heads->bounds[2] & flag, i32x8_splat(flag));
}

typedef struct {
    f32x8 x, y;
} SamplePoint;

/* In pixels from the centre. */
SIMD_INLINE SamplePoint sample_point(int sample)
{
    return (SamplePoint){f32x8_splat((float)sample_x[sample] / SUBPIXELS),
                         f32x8_splat((float)sample_y[sample] / SUBPIXELS)};
}

/* The first of each lane's samples, which are bits; or the centre, if it has all or none. */
SIMD_INLINE SamplePoint centroid_of(i32x8 samples)
{
    SamplePoint point = {f32x8_splat(0), f32x8_splat(0)};
    samples &= ~i32x8_equal(samples, i32x8_splat((1 << TS_MAX_SAMPLES) - 1));
    for (int s = TS_MAX_SAMPLES - 1; s >= 0; s--) {
        i32x8 has_it = i32x8_equal(samples & (1 << s), i32x8_splat(1 << s));
        point.x = f32x8_select(has_it, sample_point(s).x, point.x);
        point.y = f32x8_select(has_it, sample_point(s).y, point.y);
    }
    return point;
}

SIMD_INLINE i32x8 alive_samples(const Placement *placement, size_t vector, int samples)
{
    i32x8 bits = i32x8_splat(0);
    for (int s = 0; s < samples; s++)
        bits |= i32x8_from_bits(placement->mask[s][vector]) & i32x8_splat(1 << s);
    return bits;
}

/* x and y are offsets from the anchor. */
SIMD_INLINE void give_position(Shading *shading, size_t lane, const Heads *heads, f32x8 x, f32x8 y)
{
    FragmentBatch *batch = &shading->batch;
    const unsigned wanted = shading->pipeline->stage->reads_position;
    DepthPlane plane = depth_of_heads(heads);
    f32x8_store(&batch->position[0].lane[lane], x + heads->anchor[0] + 0.5f);
    f32x8_store(&batch->position[1].lane[lane], y + heads->anchor[1] + 0.5f);
    if (wanted & POSITION_Z)
        f32x8_store(&batch->position[2].lane[lane], depth_at(&plane, x, y) / shading->buffers->depth_scale);
    if (wanted & POSITION_W)
        f32x8_store(&batch->position[3].lane[lane],
                    relative_q(heads->anchor[2], heads->anchor[3], x, y) * heads->depth[3]);
    if (wanted & POSITION_FACING)
        f32x8_store(&batch->front_facing.lane[lane],
                    f32x8_keep(~heads_have_flag(heads, PRIMITIVE_BACK), f32x8_splat(1)));
}
