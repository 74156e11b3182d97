/* Colours fragments. A unit's texels take the place of its coordinates, and each step leaves its result in the
 * batch's first colour, so that the few rows in use stay in the nearest cache. */
#include "core/fixed/fragment.h"
#include "core/fixed/rows.h"
#include "core/pipeline/color.h"

static void project(Row coord[4], unsigned components, int count)
{
    FOR_EACH_VECTOR (lane, count) {
        f32x8 scale = 1 / row_load(&coord[3], lane);
        for (int c = 0; c < 3; c++)
            if (components & 1u << c)
                row_store(&coord[c], lane, row_load(&coord[c], lane) * scale);
    }
}

SIMD_INLINE void prepare_lookup(Lookup *lookup, const FixedFragmentStage *stage, const TextureStep *step,
                                FragmentBatch *batch)
{
    Row *rows = batch->varying[VARYING_TEXCOORD + step->unit];
    unsigned components = stage->stage.components[VARYING_TEXCOORD + step->unit];
    if (components & COMPONENT_Q)
        project(rows, components, batch->count);

    *lookup = (Lookup){.count = batch->count, .coord = {&rows[0], &rows[1], &rows[2]}};
    lookup->reference = components & COMPONENT_R ? &rows[2] : NULL;
}

/* `spare` holds the result if no row of the batch does. */
SIMD_INLINE const Row *operand_row(Operand operand, int channel, const TextureStep *step, const Row previous[4],
                                   const FragmentBatch *batch, Row *spare)
{
    int c = operand.takes_alpha ? 3 : channel;
    if (operand.source == OPERAND_CONSTANT) {
        row_fill(spare, batch->count, operand.inverts ? 1 - step->constant[c] : step->constant[c]);
        return spare;
    }
    const Row *row = operand.source == OPERAND_PREVIOUS  ? &previous[c]
                     : operand.source == OPERAND_PRIMARY ? &batch->varying[VARYING_COLOR][c]
                                                         : &batch->varying[VARYING_TEXCOORD + operand.source][c];
    if (!operand.inverts)
        return row;
    FOR_EACH_VECTOR (lane, batch->count)
        row_store(spare, lane, 1 - row_load(row, lane));
    return spare;
}

static void scale_and_clamp(Row *row, float scale, int count)
{
    FOR_EACH_VECTOR (lane, count)
        row_store(row, lane, f32x8_saturate(row_load(row, lane) * scale));
}

static void combine_channel(const Combiner *combiner, int channel, const TextureStep *step, const Row previous[4],
                            FragmentBatch *batch)
{
    int count = batch->count, operands = operand_count(combiner->function);
    Row *spare = batch->scratch, *result = &batch->color[0][channel];
    const Row *a = operand_row(combiner->operand[0], channel, step, previous, batch, &spare[0]);
    const Row *b = operands > 1 ? operand_row(combiner->operand[1], channel, step, previous, batch, &spare[1]) : a;
    const Row *c = operands > 2 ? operand_row(combiner->operand[2], channel, step, previous, batch, &spare[2]) : a;

    switch (combiner->function) {
    case COMBINE_MODULATE:
        FOR_EACH_VECTOR (lane, count)
            row_store(result, lane, row_load(a, lane) * row_load(b, lane));
        break;
    case COMBINE_ADD:
        FOR_EACH_VECTOR (lane, count)
            row_store(result, lane, f32x8_saturate(row_load(a, lane) + row_load(b, lane)));
        break;
    case COMBINE_ADD_SIGNED:
        FOR_EACH_VECTOR (lane, count)
            row_store(result, lane, f32x8_saturate(row_load(a, lane) + row_load(b, lane) - 0.5f));
        break;
    case COMBINE_SUBTRACT:
        FOR_EACH_VECTOR (lane, count)
            row_store(result, lane, f32x8_saturate(row_load(a, lane) - row_load(b, lane)));
        break;
    case COMBINE_INTERPOLATE:
        FOR_EACH_VECTOR (lane, count) {
            f32x8 weight = row_load(c, lane);
            row_store(result, lane, row_load(a, lane) * weight + row_load(b, lane) * (1 - weight));
        }
        break;
    default:
        row_copy(result, a, count);
    }
    if (combiner->scale != 1)
        scale_and_clamp(result, combiner->scale, count);
}

static void combine_dot3(const TextureStep *step, const Row previous[4], int channels, FragmentBatch *batch)
{
    int count = batch->count;
    Row *spare = batch->scratch, *sum = &spare[2];
    row_fill(sum, count, 0);
    for (int channel = 0; channel < 3; channel++) {
        const Row *a = operand_row(step->color.operand[0], channel, step, previous, batch, &spare[0]);
        const Row *b = operand_row(step->color.operand[1], channel, step, previous, batch, &spare[1]);
        FOR_EACH_VECTOR (lane, count)
            row_store(sum, lane, row_load(sum, lane) + (row_load(a, lane) - 0.5f) * (row_load(b, lane) - 0.5f));
    }
    scale_and_clamp(sum, 4 * step->color.scale, count);
    for (int channel = 0; channel < channels; channel++)
        row_copy(&batch->color[0][channel], sum, count);
}

/* Alpha comes last, because the colour's operands may read the previous one. */
static void combine(const TextureStep *step, const Row previous[4], FragmentBatch *batch)
{
    if (step->color.function == COMBINE_DOT3_RGBA) {
        combine_dot3(step, previous, 4, batch);
        return;
    }
    if (step->color.function == COMBINE_DOT3)
        combine_dot3(step, previous, 3, batch);
    else
        for (int channel = 0; channel < 3; channel++)
            combine_channel(&step->color, channel, step, previous, batch);
    combine_channel(&step->alpha, 3, step, previous, batch);
}

static void apply_textures(const FixedFragmentStage *stage, FragmentBatch *batch)
{
    /* A combiner may read any unit's texels. */
    for (const TextureStep *step = stage->step; step < stage->step + stage->step_count; step++) {
        if (step->channels) {
            Lookup lookup;
            prepare_lookup(&lookup, stage, step, batch);
            FOR_EACH_BIT (c, step->channels)
                lookup.color[c] = &batch->varying[VARYING_TEXCOORD + step->unit][c];
            sampler_lookup(step->sampler, &lookup);
        }
    }
    for (int i = 0; i < stage->step_count; i++)
        combine(&stage->step[i], i == 0 ? batch->varying[VARYING_COLOR] : batch->color[0], batch);
}

static void sum_colors(const Row previous[4], FragmentBatch *batch)
{
    const Row *secondary = batch->varying[VARYING_SECONDARY_COLOR];
    for (int c = 0; c < 3; c++)
        FOR_EACH_VECTOR (lane, batch->count) {
            f32x8 sum = row_load(&previous[c], lane) + row_load(&secondary[c], lane);
            row_store(&batch->color[0][c], lane, f32x8_min(sum, f32x8_splat(1)));
        }
}

/* 2^-x for x >= 0, with a relative error under 0.00011, which is ample for fog. NaN counts as 0. */
SIMD_INLINE f32x8 halve_repeatedly(f32x8 x)
{
    x = f32x8_clamp(x, f32x8_splat(0), f32x8_splat(64));
    f32x8 whole = ROUNDING_BIAS - x, f = (ROUNDING_BIAS - whole) - x;
    f32x8 power = 1 + f * (0.69328297f + f * (0.242211375f + f * 0.055008959f));
    return (f32x8)((u32x8)power + ((u32x8)whole << 23));
}

/* Turns distances into how much of each fragment's own colour is left. */
static void find_visibility(Fog fog, Row *row, int count)
{
    float rate = fog.density * (fog.mode == FOG_EXP ? LOG2_OF_E : fog.density * LOG2_OF_E);
    if (fog.mode == FOG_LINEAR)
        FOR_EACH_VECTOR (lane, count)
            row_store(row, lane, f32x8_saturate((fog.end - row_load(row, lane)) * fog.scale));
    else if (fog.mode == FOG_EXP)
        FOR_EACH_VECTOR (lane, count)
            row_store(row, lane, halve_repeatedly(row_load(row, lane) * rate));
    else
        FOR_EACH_VECTOR (lane, count)
            row_store(row, lane, halve_repeatedly(row_load(row, lane) * row_load(row, lane) * rate));
}

SIMD_INLINE Vec3 fogged(Vec3 own, Vec3 fog, f32x8 left)
{
    return vec3_add(vec3_scale(own, left), vec3_scale(fog, 1 - left));
}

static void apply_fog(const Fog *fog, const Row previous[4], FragmentBatch *batch)
{
    const Row *left = batch->varying[VARYING_FOG_COORD];
    Vec3 color = vec3_splat(fog->color);
    FOR_EACH_VECTOR (lane, batch->count)
        vec3_store(batch->color[0], lane, fogged(vec3_load(previous, lane), color, row_load(left, lane)));
}

/* The commonest texturing, from texels to finished bytes in one loop. */
SIMD_INLINE void modulate_to_bytes(const FixedFragmentStage *stage, FragmentBatch *batch, bool has_fog)
{
    Vec3 fog = vec3_splat(stage->fog.color);
    FOR_EACH_VECTOR (lane, batch->count) {
        f32x8 color[4];
        unpack_colors(color, u32x8_load(&batch->packed[lane]));
        SIMD_UNROLL
        for (int c = 0; c < 4; c++)
            color[c] *= row_load(&batch->varying[VARYING_COLOR][c], lane);
        Vec3 rgb = {color[0], color[1], color[2]};
        if (has_fog)
            rgb = fogged(rgb, fog, row_load(batch->varying[VARYING_FOG_COORD], lane));
        u32x8_store(&batch->packed[lane], pack_colors((f32x8[]){rgb.x, rgb.y, rgb.z, color[3]}));
    }
}

static bool is_white(const Row color[4], int count)
{
    i32x8 one = (i32x8)f32x8_splat(1);
    FOR_EACH_VECTOR (lane, count) {
        i32x8 differences = i32x8_splat(0);
        SIMD_UNROLL
        for (int c = 0; c < 4; c++)
            differences |= (i32x8)row_load(&color[c], lane) ^ one;
        if (i32x8_any(differences))
            return false;
    }
    return true;
}

static void modulate(const FixedFragmentStage *stage, FragmentBatch *batch)
{
    Row *color = batch->varying[VARYING_COLOR];
    Lookup lookup;
    prepare_lookup(&lookup, stage, stage->step, batch);
    sampler_lookup_bytes(stage->step->sampler, &lookup, batch->packed);
    batch->is_packed = true;
    bool has_fog = stage->fog.mode != FOG_OFF;
    if (stage->without_color == (CHANNELS_COLOR | CHANNELS_ALPHA) && !has_fog)
        return;
    FOR_EACH_BIT (c, stage->without_color)
        row_fill(&color[c], batch->count, 1);
    FOR_EACH_VECTOR (lane, stage->without_texel ? batch->count : 0)
        u32x8_store(&batch->packed[lane], u32x8_load(&batch->packed[lane]) | channel_bytes(stage->without_texel));
    if (has_fog)
        modulate_to_bytes(stage, batch, true);
    else if (!is_white(color, batch->count))
        modulate_to_bytes(stage, batch, false);
}

static void run(const FragmentStage *base, FragmentBatch *batch)
{
    const FixedFragmentStage *stage = (const FixedFragmentStage *)base;
    if (stage->fog.mode != FOG_OFF)
        find_visibility(stage->fog, batch->varying[VARYING_FOG_COORD], batch->count);
    if (stage->only_modulates && !stage->sums_colors && batch->may_pack) {
        modulate(stage, batch);
        return;
    }

    apply_textures(stage, batch);
    const Row *previous = stage->step_count ? batch->color[0] : batch->varying[VARYING_COLOR];
    row_copy(&batch->color[0][3], &previous[3], batch->count);

    if (stage->sums_colors) {
        sum_colors(previous, batch);
        previous = batch->color[0];
    }
    if (stage->fog.mode != FOG_OFF)
        apply_fog(&stage->fog, previous, batch);
}

const FixedFragmentKernels KERNEL(fixed_fragment_kernels) = {.run = run};
