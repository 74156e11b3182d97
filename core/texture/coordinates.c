/* What a lookup works out from its coordinates, before it reads a texel: the places, and the level of detail. */
#include "core/texture/cube.h"
#include "core/texture/texels.h"

/* Levels of detail are fixed-point, so that rounding noise at 1:1 does not cost a second level. */
enum { DETAIL_BITS = 8, ONE_LEVEL = 1 << DETAIL_BITS };

/* Each way turns NaN into the low end. */
static void fold_row(Wrap wrap, float extent, int count, const Row *from, Row *to)
{
    f32x8 zero = f32x8_splat(0);
    if (wrap == WRAP_REPEAT) {
        FOR_EACH_VECTOR (lane, count) {
            f32x8 coord = f32x8_load(&from->lane[lane]);
            f32x8_store(&to->lane[lane], f32x8_max(coord - f32x8_floor(coord), zero));
        }
    } else if (wrap == WRAP_MIRROR) {
        FOR_EACH_VECTOR (lane, count) {
            f32x8 coord = f32x8_load(&from->lane[lane]);
            f32x8_store(&to->lane[lane], f32x8_max(f32x8_abs(coord - 2 * f32x8_round(coord * 0.5f)), zero));
        }
    } else {
        float margin = wrap == WRAP_CLAMP_TO_BORDER ? extent : 0;
        f32x8 low = f32x8_splat(0 - margin), high = f32x8_splat(extent + margin);
        FOR_EACH_VECTOR (lane, count)
            f32x8_store(&to->lane[lane], f32x8_clamp(f32x8_load(&from->lane[lane]), low, high));
    }
}

SIMD_INLINE void load_direction(const Lookup *lookup, int lane, f32x8 direction[3])
{
    direction[0] = f32x8_load(&lookup->coord[0]->lane[lane]);
    direction[1] = f32x8_load(&lookup->coord[1]->lane[lane]);
    direction[2] = f32x8_load(&lookup->coord[2]->lane[lane]);
}

static void fold_directions(const Lookup *lookup, Places *places)
{
    FOR_EACH_VECTOR (lane, lookup->count) {
        f32x8 direction[3];
        load_direction(lookup, lane, direction);
        FacePoint point = project_on_cube(direction);
        f32x8 scale = 0.5f / point.depth;
        f32x8_store(&places->coord[0].lane[lane], f32x8_saturate(point.s * scale + 0.5f));
        f32x8_store(&places->coord[1].lane[lane], f32x8_saturate(point.t * scale + 0.5f));
        i32x8_store(&places->face.lane[lane], point.face);
    }
}

static void encode_references(Format format, const Lookup *lookup, Places *places)
{
    FOR_EACH_VECTOR (lane, lookup->count) {
        f32x8 reference = lookup->reference ? f32x8_load(&lookup->reference->lane[lane]) : f32x8_splat(0);
        /* Against floats it is not clamped to 0..1. Adding zero turns -0 into 0. */
        i32x8 bits = format == FORMAT_DEPTH32F
                         ? (i32x8)(f32x8_clamp(reference, f32x8_splat(-1), f32x8_splat(2)) + 0.0f)
                         : f32x8_round_to_int(f32x8_saturate(reference) * (float)full_depth(format));
        i32x8_store(&places->reference.lane[lane], bits);
    }
}

void KERNEL(fold_coordinates)(const Sampler *sampler, const Lookup *lookup, Places *places)
{
    const SamplerState *state = &sampler->state;
    if (state->compares)
        encode_references(sampler->format, lookup, places);
    if (state->shape == SHAPE_CUBE) {
        fold_directions(lookup, places);
        return;
    }
    for (int axis = 0; axis < shape_axes(state->shape); axis++) {
        float extent = state->shape == SHAPE_RECTANGLE ? (float)sampler->level[0].size[axis] : 1;
        fold_row(state->wrap[axis], extent, lookup->count, lookup->coord[axis], &places->coord[axis]);
    }
    /* Filtering sees a 1D image as a 2D one of a single row. */
    if (state->shape == SHAPE_1D)
        memset(&places->coord[1], 0, sizeof(Row));
}

/* The squared step from each quad's first lane, in texels. */
SIMD_INLINE f32x8 squared_step(f32x8 coord, float scale)
{
    f32x8 step = (coord - QUAD_LANE(coord, 0)) * scale;
    return step * step;
}

/* A whole quad is projected on the plane of its first lane's face, so that the cube's edges make no jump. */
SIMD_INLINE f32x8 squared_step_on_cube(const Lookup *lookup, int lane, float size)
{
    f32x8 direction[3];
    load_direction(lookup, lane, direction);
    MajorAxis own = major_axis(direction);
    MajorAxis first = {(i32x8)QUAD_LANE((f32x8)own.is_x, 0), (i32x8)QUAD_LANE((f32x8)own.is_y, 0)};
    f32x8 scale = 0.5f / by_axis(first, direction[0], direction[1], direction[2]);
    return squared_step(direction[0] * scale, size) + squared_step(direction[1] * scale, size) +
           squared_step(direction[2] * scale, size);
}

/* A parabola between the powers of two: exact at those, and within 0.008 elsewhere. */
SIMD_INLINE f32x8 rough_log2(f32x8 v)
{
    f32x8 fraction = (f32x8)(((i32x8)v & 0x7FFFFF) | 0x3F800000) - 1.0f;
    return f32x8_from_int(((i32x8)v >> 23) - 127) + fraction * (1.3466f - 0.3466f * fraction);
}

static void measure_quads(const Sampler *sampler, const Lookup *lookup, Row *lod)
{
    TextureShape shape = sampler->state.shape;
    const float *scale = sampler->level[0].scale;
    FOR_EACH_VECTOR (lane, lookup->count) {
        f32x8 step;
        if (shape == SHAPE_CUBE) {
            step = squared_step_on_cube(lookup, lane, scale[0]);
        } else {
            step = squared_step(f32x8_load(&lookup->coord[0]->lane[lane]), scale[0]);
            if (shape != SHAPE_1D)
                step += squared_step(f32x8_load(&lookup->coord[1]->lane[lane]), scale[1]);
            if (shape == SHAPE_3D)
                step += squared_step(f32x8_load(&lookup->coord[2]->lane[lane]), scale[2]);
        }
        f32x8 longest = f32x8_max(f32x8_max(QUAD_LANE(step, 1), QUAD_LANE(step, 2)), f32x8_splat(0));
        f32x8_store(&lod->lane[lane], 0.5f * rough_log2(longest));
    }
}

/* Applies the biases and limits, and gives fixed point. */
static void level_of_detail(const Sampler *sampler, const Lookup *lookup, IntRow *result)
{
    const SamplerState *state = &sampler->state;
    Row measured;
    const Row *base = lookup->is_explicit ? lookup->level : &measured;
    const Row *biases = lookup->is_explicit ? NULL : lookup->level;
    if (!lookup->is_explicit)
        measure_quads(sampler, lookup, &measured);

    f32x8 most = f32x8_splat(state->max_lod_bias), own_bias = f32x8_splat(state->lod_bias);
    f32x8 low = f32x8_splat(clamp_float(state->min_lod, -1, MAX_TEXTURE_LEVELS));
    f32x8 high = f32x8_splat(clamp_float(state->max_lod, -1, MAX_TEXTURE_LEVELS));
    f32x8 bias = f32x8_clamp(own_bias, -most, most);
    FOR_EACH_VECTOR (lane, lookup->count) {
        if (biases)
            bias = f32x8_clamp(own_bias + f32x8_load(&biases->lane[lane]), -most, most);
        f32x8 lod = base ? f32x8_load(&base->lane[lane]) + bias : bias;
        i32x8_store(&result->lane[lane], f32x8_round_to_int(f32x8_clamp(lod, low, high) * (float)ONE_LEVEL));
    }
}

void KERNEL(choose_levels)(const Sampler *sampler, const Lookup *lookup, Detail *detail)
{
    const SamplerState *state = &sampler->state;
    IntRow lods;
    level_of_detail(sampler, lookup, &lods);

    /* The specification's c: such a texture must not look sharper minified than magnified. */
    bool switches_late = state->magnifies_linearly && !state->minifies_linearly && state->mipmap != MIPMAP_NONE;
    i32x8 threshold = i32x8_splat(switches_late ? ONE_LEVEL / 2 : 0);
    i32x8 last = i32x8_splat((sampler->level_count - 1) * ONE_LEVEL);
    int rounding = state->mipmap == MIPMAP_NEAREST ? ONE_LEVEL / 2 - 1 : 0;
    int fraction_mask = state->mipmap == MIPMAP_LINEAR ? ONE_LEVEL - 1 : 0;

    i32x8 some_have = i32x8_splat(0), all_have = i32x8_splat(-1);
    VectorSet blended = 0, minified = 0, magnified = 0, bit = 1;
    FOR_EACH_VECTOR (lane, lookup->count) {
        i32x8 lod = i32x8_load(&lods.lane[lane]);
        i32x8 is_minified = i32x8_less(threshold, lod);
        lod = i32x8_min(lod & is_minified, last);
        i32x8 level = (lod + rounding) >> DETAIL_BITS;
        i32x8 weight = paired_weight((lod & fraction_mask) << (TEXEL_BITS - DETAIL_BITS));
        i32x8_store(&detail->level.lane[lane], level);
        i32x8_store(&detail->weight.lane[lane], weight);
        i32x8_store(&detail->is_minified.lane[lane], is_minified);

        some_have |= level;
        all_have &= level;
        unsigned minified_lanes = i32x8_sign_bits(is_minified);
        blended |= i32x8_any(weight) ? bit : 0;
        minified |= minified_lanes != 0 ? bit : 0;
        magnified |= minified_lanes != 0xFF ? bit : 0;
        bit <<= 1;
    }
    detail->has_one_level = !i32x8_any(some_have ^ all_have);
    detail->blended = blended;
    detail->minified = minified;
    detail->magnified = magnified;
}
