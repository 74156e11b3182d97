/* Anisotropic filtering: the mean of several ordinary samples. Each lane has its own number of them. */
#include "core/texture/mix.h"

/* For TEXELS_BYTES the first two rows are WideBytes. */
typedef struct {
    IntRow row[4];
} Sums;

/* Moves the coordinates to each lane's tap of that number, and returns the vectors in which some lane has one. */
static VectorSet place_tap(const Sampler *sampler, const Lookup *lookup, const Taps *taps, int tap, Row coord[3])
{
    VectorSet vectors = 0;
    FOR_EACH_VECTOR (lane, lookup->count) {
        f32x8 count = f32x8_load(&taps->count.lane[lane]), middle = f32x8_splat((float)tap + 0.5f);
        f32x8 along = f32x8_min(middle / count, f32x8_splat(1)) - 0.5f;
        vectors |= (VectorSet)i32x8_any(f32x8_less(middle, count)) << lane / LANES;
        for (int axis = 0; axis < shape_gradients(sampler->key.shape); axis++)
            f32x8_store(&coord[axis].lane[lane], f32x8_load(&lookup->coord[axis]->lane[lane]) +
                                                     f32x8_load(&taps->line[axis].lane[lane]) * along);
    }
    return vectors;
}

SIMD_INLINE i32x8 has_tap(const Taps *taps, int tap, size_t lane)
{
    return f32x8_less(f32x8_splat((float)tap), f32x8_load(&taps->count.lane[lane]));
}

static void add_bytes(Sums *sums, const IntRow *texels, const Taps *taps, int tap, VectorSet vectors)
{
    FOR_EACH_VECTOR_IN (lane, vectors) {
        WideBytes wide = widen_bytes(u32x8_load(&texels->lane[lane]) & (u32x8)has_tap(taps, tap, lane));
        if (tap > 0) {
            wide.even += (u16x16)i32x8_load(&sums->row[0].lane[lane]);
            wide.odd += (u16x16)i32x8_load(&sums->row[1].lane[lane]);
        }
        i32x8_store(&sums->row[0].lane[lane], (i32x8)wide.even);
        i32x8_store(&sums->row[1].lane[lane], (i32x8)wide.odd);
    }
}

static void divide_bytes(IntRow *result, const Sums *sums, const Taps *taps, int count)
{
    FOR_EACH_VECTOR (lane, count) {
        u32x8 share = (u32x8)f32x8_round_to_int(INT16_MAX / f32x8_load(&taps->count.lane[lane]));
        u16x16 paired = (u16x16)u32x8_repeat_low_half(share);
        WideBytes mean = {u16x16_multiply_q15((u16x16)i32x8_load(&sums->row[0].lane[lane]), paired),
                          u16x16_multiply_q15((u16x16)i32x8_load(&sums->row[1].lane[lane]), paired)};
        u32x8_store(&result->lane[lane], narrow_bytes(mean));
    }
}

static void add_floats(IntRow *sum, const IntRow *values, const Taps *taps, int tap, VectorSet vectors)
{
    FOR_EACH_VECTOR_IN (lane, vectors) {
        f32x8 value = f32x8_load(&values->lane[lane]);
        if (tap > 0) {
            f32x8 before = f32x8_load(&sum->lane[lane]);
            value = f32x8_select(has_tap(taps, tap, lane), before + value, before);
        }
        f32x8_store(&sum->lane[lane], value);
    }
}

static void divide_floats(IntRow *result, const IntRow *sum, const Taps *taps, int count)
{
    FOR_EACH_VECTOR (lane, count) {
        f32x8 total = f32x8_load(&sum->lane[lane]), mean = total / f32x8_load(&taps->count.lane[lane]);
        f32x8_store(&result->lane[lane], f32x8_select(has_tap(taps, 1, (size_t)lane), mean, total));
    }
}

void sample_anisotropically(const Sampler *sampler, const Lookup *lookup, const Filtered *result)
{
    LevelChoice choice;
    Taps taps;
    choose_taps(sampler, lookup, &choice, &taps);
    if (taps.most == 1 && !sampler->general_only) {
        sample_texture(sampler, lookup, &choice, all_vectors(lookup->count), result);
        return;
    }

    Row coord[3];
    Lookup moved = *lookup;
    for (int axis = 0; axis < shape_gradients(sampler->key.shape); axis++)
        moved.coord[axis] = &coord[axis];
    Sums sums;
    IntRow rows[4];
    Filtered sampled = filtered_like(result, rows);
    bool is_bytes = sampler->key.kind == TEXELS_BYTES;
    for (int tap = 0; tap < taps.most; tap++) {
        VectorSet vectors = place_tap(sampler, lookup, &taps, tap, coord);
        sample_texture(sampler, &moved, &choice, vectors, &sampled);
        FOR_EACH_BIT (c, result->wanted) {
            if (is_bytes)
                add_bytes(&sums, &rows[c], &taps, tap, vectors);
            else
                add_floats(&sums.row[c], &rows[c], &taps, tap, vectors);
        }
    }
    FOR_EACH_BIT (c, result->wanted) {
        if (is_bytes)
            divide_bytes(result->row[c], &sums, &taps, lookup->count);
        else
            divide_floats(result->row[c], &sums.row[c], &taps, lookup->count);
    }
}
