/* A texture lookup from end to end: it runs the passes, and skips those that nothing needs. */
#include "core/shade/color.h"
#include "core/texture/passes.h"

typedef struct {
    const Sampler *sampler;
    Places places;
    Detail detail;
} Plan;

static void make_plan(const Sampler *sampler, const Lookup *lookup, Plan *plan)
{
    plan->sampler = sampler;
    KERNEL(fold_coordinates)(sampler, lookup, &plan->places);
    plan->detail.minified = 0;
    plan->detail.magnified = all_vectors(lookup->count);
    if (sampler_needs_detail(sampler))
        KERNEL(choose_levels)(sampler, lookup, &plan->detail);
}

static void run_filter(const Filter *filter, VectorSet vectors, IntRow *result)
{
    if (!filter->sampler->general_only)
        vectors = KERNEL(filter_interior)(filter, vectors, result);
    if (vectors)
        KERNEL(filter_general)(filter, vectors, result);
}

static void filter_mipmap(Filter filter, const Detail *detail, IntRow *result)
{
    VectorSet vectors = detail->minified;
    if (detail->least_level == detail->greatest_level)
        filter.first_level += detail->least_level;
    else
        filter.levels = &detail->level;
    run_filter(&filter, vectors, result);

    bool always_blends = filter.sampler->general_only && filter.sampler->state.mipmap == MIPMAP_LINEAR;
    VectorSet blended = always_blends ? vectors : vectors & detail->blended;
    if (!blended)
        return;
    IntRow smaller;
    filter.first_level++;
    run_filter(&filter, blended, &smaller);
    KERNEL(mix_rows)(filter.kind, blended, result, &smaller, &detail->weight);
}

static void sample(const Plan *plan, TexelKind kind, int channel, IntRow *result)
{
    const SamplerState *state = &plan->sampler->state;
    const Detail *detail = &plan->detail;
    Filter filter = {.sampler = plan->sampler,
                     .places = &plan->places,
                     .kind = kind,
                     .channel = channel,
                     .is_linear = state->magnifies_linearly,
                     .first_level = plan->sampler->level};
    if (state->shape == SHAPE_CUBE) {
        filter.faces = plan->places.has_many_faces || plan->sampler->general_only ? &plan->places.face : NULL;
        filter.face = plan->places.face.lane[0];
    }
    if (detail->magnified)
        run_filter(&filter, detail->magnified, result);
    if (!detail->minified)
        return;

    IntRow minified;
    filter.is_linear = state->minifies_linearly;
    filter_mipmap(filter, detail, detail->magnified ? &minified : result);
    FOR_EACH_BIT (vector, detail->magnified ? detail->minified : 0) {
        int lane = (int)vector * LANES;
        i32x8 texels = i32x8_load(&minified.lane[lane]);
        if (detail->magnified >> vector & 1)
            texels = i32x8_select(i32x8_load(&detail->is_minified.lane[lane]), texels, i32x8_load(&result->lane[lane]));
        i32x8_store(&result->lane[lane], texels);
    }
}

static void spread_bytes(const IntRow *texels, const Lookup *lookup)
{
    Row unwanted;
    Row *red = lookup->color[0] ? lookup->color[0] : &unwanted;
    Row *green = lookup->color[1] ? lookup->color[1] : &unwanted;
    Row *blue = lookup->color[2] ? lookup->color[2] : &unwanted;
    Row *alpha = lookup->color[3] ? lookup->color[3] : &unwanted;
    FOR_EACH_VECTOR (lane, lookup->count) {
        f32x8 color[4];
        unpack_colors(color, u32x8_load(&texels->lane[lane]));
        f32x8_store(&red->lane[lane], color[0]);
        f32x8_store(&green->lane[lane], color[1]);
        f32x8_store(&blue->lane[lane], color[2]);
        f32x8_store(&alpha->lane[lane], color[3]);
    }
}

/* Writes the floats in `values` to a row, or the constant that `source` names. */
static void spread_floats(const IntRow *values, ChannelSource source, int count, Row *to)
{
    f32x8 low = f32x8_splat(source == SOURCE_ONE), high = f32x8_splat(source != SOURCE_ZERO);
    FOR_EACH_VECTOR (lane, count)
        f32x8_store(&to->lane[lane], f32x8_clamp(f32x8_load(&values->lane[lane]), low, high));
}

static void look_up(const Sampler *sampler, const Lookup *lookup)
{
    if (lookup->count <= 0)
        return;
    Plan plan;
    IntRow texels;
    make_plan(sampler, lookup, &plan);
    if (sampler->yields_bytes) {
        sample(&plan, TEXEL_BYTES, 0, &texels);
        spread_bytes(&texels, lookup);
        return;
    }

    bool is_srgb = sampler->state.is_srgb;
    if (!is_srgb)
        sample(&plan, sampler->state.compares ? TEXEL_COMPARISON : TEXEL_DEPTH, 0, &texels);
    for (int c = 0; c < 4; c++) {
        if (!lookup->color[c])
            continue;
        if (is_srgb)
            sample(&plan, TEXEL_SRGB_CHANNEL, c, &texels);
        spread_floats(&texels, format_info(sampler->base_format)->channel[c].source, lookup->count, lookup->color[c]);
    }
}

static void look_up_bytes(const Sampler *sampler, const Lookup *lookup, uint32_t texels[TS_BATCH])
{
    if (lookup->count <= 0)
        return;
    Plan plan;
    make_plan(sampler, lookup, &plan);
    sample(&plan, TEXEL_BYTES, 0, (IntRow *)texels);
}

const SamplerKernels KERNEL(sampler_kernels) = {.lookup = look_up, .lookup_bytes = look_up_bytes};
