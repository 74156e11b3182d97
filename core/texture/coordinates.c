/* From a lookup's coordinates to places in its images: wrapping, and the faces of a cube. */
#include "core/texture/cube.h"
#include "core/texture/texels.h"

/* Each way turns NaN into the low end. */
static void fold_row(Wrap wrap, float extent, int count, const Row *from, Row *to)
{
    f32x8 zero = f32x8_splat(0);
    if (wrap == WRAP_REPEAT) {
        for (int group = 0; group < count; group += QUAD_GROUP) {
            SIMD_UNROLL
            for (int lane = 0; lane < QUAD_GROUP; lane += LANES) {
                f32x8 coord = f32x8_load(from->lane + group + lane);
                f32x8_store(to->lane + group + lane, f32x8_max(coord - f32x8_floor(coord), zero));
            }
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

static void fold_directions(const Lookup *lookup, Places *places)
{
    i32x8 faces_seen = i32x8_splat(0), faces_shared = i32x8_splat(-1);
    FOR_EACH_VECTOR (lane, lookup->count) {
        f32x8 direction[3];
        load_direction(lookup, lane, direction);
        FacePoint point = project_on_cube(direction);
        f32x8 scale = 0.5f / point.depth;
        f32x8_store(&places->coord[0].lane[lane], f32x8_saturate(point.s * scale + 0.5f));
        f32x8_store(&places->coord[1].lane[lane], f32x8_saturate(point.t * scale + 0.5f));
        i32x8_store(&places->face.lane[lane], point.face);
        faces_seen |= point.face;
        faces_shared &= point.face;
    }
    places->has_many_faces = i32x8_any((faces_seen ^ faces_shared) | (faces_seen ^ faces_seen[0]));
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
