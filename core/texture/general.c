/* The general route of filtering: each lane has its own level and face, and each texel is wrapped and read alone. */
#include "core/texture/cube.h"
#include "core/texture/texels.h"

/* The two texels that a filter reads along one axis. */
typedef struct {
    i32x8 index[2];
    i32x8 is_outside[2]; /* masks: the texel is the border colour, or lies on another face */
    i32x8 weight;
} Span;

/* One vector's footprints. */
typedef struct {
    const Filter *filter;
    int lane;
    const SamplerLevel *level[LANES];
    const uint32_t *origin[LANES];
    i32x8 width, row_stride, layer_stride;
    Span span[3];
} Footprint;

SIMD_INLINE void locate_span(const Filter *filter, int axis, int lane, f32x8 scale, i32x8 size, Span *span)
{
    const SamplerState *state = &filter->sampler->state;
    i32x8 zero = i32x8_splat(0), last = size - 1, lag = filter_lag(filter->is_linear);
    i32x8 position = texel_position(f32x8_load(&filter->places->coord[axis].lane[lane]), scale, lag);
    bool stops = stops_at_edge(state, axis, filter->is_linear);
    if (stops)
        position = i32x8_clamp(position, zero, last_position(size, lag));
    i32x8 first = position >> TEXEL_BITS, second = first + 1;
    span->weight = paired_weight(position);
    span->is_outside[0] = span->is_outside[1] = zero;

    if (stops) {
        span->index[0] = first;
        span->index[1] = i32x8_min(second, last);
    } else if (state->wrap[axis] == WRAP_REPEAT) {
        span->index[0] = i32x8_select(first, last, first);
        span->index[1] = second & i32x8_less(second, size);
    } else if (state->border && !state->is_seamless) {
        span->index[0] = i32x8_clamp(first, i32x8_splat(-1), size);
        span->index[1] = i32x8_clamp(second, i32x8_splat(-1), size);
    } else {
        span->index[0] = i32x8_clamp(first, zero, last);
        span->index[1] = i32x8_clamp(second, zero, last);
        span->is_outside[0] = ~i32x8_equal(first, span->index[0]);
        span->is_outside[1] = ~i32x8_equal(second, span->index[1]);
    }
}

static void locate(const Filter *filter, int lane, Footprint *footprint)
{
    footprint->filter = filter;
    footprint->lane = lane;
    for (int i = 0; i < LANES; i++) {
        footprint->level[i] = level_of_lane(filter, lane + i);
        footprint->origin[i] = footprint->level[i]->origin[face_of_lane(filter, lane + i)];
    }
    f32x8 scale[4], size[4];
    f32x8_load_records(scale, (const char *const *)footprint->level, offsetof(SamplerLevel, scale));
    f32x8_load_records(size, (const char *const *)footprint->level, offsetof(SamplerLevel, size));
    footprint->width = (i32x8)size[0];
    footprint->row_stride = (i32x8)scale[3];
    footprint->layer_stride = (i32x8)size[3];
    for (int axis = 0; axis < max_int(shape_axes(filter->sampler->state.shape), 2); axis++)
        locate_span(filter, axis, lane, scale[axis], (i32x8)size[axis], &footprint->span[axis]);
}

SIMD_INLINE i32x8 gather_texels(const uint32_t *const origin[LANES], i32x8 at)
{
    return (i32x8)(u32x8){origin[0][at[0]], origin[1][at[1]], origin[2][at[2]], origin[3][at[3]],
                          origin[4][at[4]], origin[5][at[5]], origin[6][at[6]], origin[7][at[7]]};
}

/* Reads a corner of the footprints, which may lie one texel past the edge of its face. Seen as a direction, that
 * texel's centre points into the nearest texel of the next face. */
static i32x8 gather_across_edges(const Footprint *footprint, int column, int row)
{
    const Span *x = &footprint->span[0], *y = &footprint->span[1];
    i32x8 size = footprint->width;
    i32x8 past_x = x->is_outside[column] & (column ? 1 : -1), past_y = y->is_outside[row] & (row ? 1 : -1);
    /* In half texels from the centre of the face. */
    FacePoint point = {.face = i32x8_load(&footprint->filter->places->face.lane[footprint->lane]),
                       .s = f32x8_from_int(2 * (x->index[column] + past_x) + 1 - size),
                       .t = f32x8_from_int(2 * (y->index[row] + past_y) + 1 - size),
                       .depth = f32x8_from_int(size)};
    f32x8 direction[3];
    direction_of(point, direction);
    point = project_on_cube(direction);

    i32x8 last = size - 1, zero = i32x8_splat(0);
    i32x8 at = i32x8_clamp((f32x8_truncate_to_int(point.s) + last) >> 1, zero, last) +
               i32x8_clamp((f32x8_truncate_to_int(point.t) + last) >> 1, zero, last) * footprint->row_stride;
    const uint32_t *origin[LANES];
    for (int i = 0; i < LANES; i++)
        origin[i] = footprint->level[i]->origin[point.face[i]];
    return gather_texels(origin, at);
}

/* Only three texels meet at a corner of the cube. The missing fourth is their mean. */
static void fill_cube_corners(const Footprint *footprint, i32x8 corner[4])
{
    TexelKind kind = footprint->filter->kind;
    for (int c = 0; c < 4; c++) {
        i32x8 is_missing = footprint->span[0].is_outside[c & 1] & footprint->span[1].is_outside[c >> 1];
        if (!i32x8_any(is_missing))
            continue;
        i32x8 mean = mix_texels(kind, corner[c ^ 1], corner[c ^ 2], paired_weight(i32x8_splat(ONE_TEXEL / 2)));
        mean = mix_texels(kind, mean, corner[c ^ 3], paired_weight(i32x8_splat(ONE_TEXEL / 3)));
        corner[c] = i32x8_select(is_missing, mean, corner[c]);
    }
}

static i32x8 border_texels(const Filter *filter, int lane)
{
    if (filter->kind == TEXEL_SRGB_CHANNEL)
        return (i32x8)f32x8_splat(filter->sampler->border_value[filter->channel]);
    return decode_texels(filter, filter->kind, lane, (i32x8)u32x8_splat(filter->sampler->border_texel));
}

/* Filters within one layer. `start` is its offset, unless it is outside. */
static i32x8 read_layer(const Footprint *footprint, i32x8 start, i32x8 layer_is_outside)
{
    const Filter *filter = footprint->filter;
    const Span *x = &footprint->span[0], *y = &footprint->span[1];
    bool is_seamless = filter->sampler->state.is_seamless;
    i32x8 corner[4];
    for (int c = 0; c < (filter->is_linear ? 4 : 1); c++) {
        i32x8 is_outside = x->is_outside[c & 1] | y->is_outside[c >> 1] | layer_is_outside;
        bool leaves = i32x8_any(is_outside);
        i32x8 at = start + y->index[c >> 1] * footprint->row_stride + x->index[c & 1];
        i32x8 stored = leaves && is_seamless ? gather_across_edges(footprint, c & 1, c >> 1)
                                             : gather_texels(footprint->origin, at);
        corner[c] = decode_texels(filter, filter->kind, footprint->lane, stored);
        if (leaves && !is_seamless)
            corner[c] = i32x8_select(is_outside, border_texels(filter, footprint->lane), corner[c]);
    }
    if (!filter->is_linear)
        return corner[0];
    if (is_seamless)
        fill_cube_corners(footprint, corner);
    return mix_corners(filter->kind, corner, x->weight, y->weight);
}

static i32x8 read_volume(const Footprint *footprint)
{
    const Span *z = &footprint->span[2];
    i32x8 front = read_layer(footprint, z->index[0] * footprint->layer_stride, z->is_outside[0]);
    if (!footprint->filter->is_linear)
        return front;
    i32x8 back = read_layer(footprint, z->index[1] * footprint->layer_stride, z->is_outside[1]);
    return mix_texels(footprint->filter->kind, front, back, z->weight);
}

void KERNEL(filter_general)(const Filter *filter, VectorSet vectors, IntRow *result)
{
    bool is_volume = filter->sampler->state.shape == SHAPE_3D;
    FOR_EACH_BIT (vector, vectors) {
        int lane = (int)vector * LANES;
        Footprint footprint;
        locate(filter, lane, &footprint);
        i32x8_store(&result->lane[lane],
                    is_volume ? read_volume(&footprint) : read_layer(&footprint, i32x8_splat(0), i32x8_splat(0)));
    }
}
