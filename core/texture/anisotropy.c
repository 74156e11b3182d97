/* Anisotropic filtering: the mean of several ordinary samples. Each lane has its own number of them. */
#include "core/texture/passes.h"

/* For TEXELS_BYTES, the first row has the even bytes and the second the odd ones, each in 16 bits. */
typedef struct {
    Row row[4];
} Sums;

SIMD_INLINE maskn has_tap(const Taps *taps, int tap, size_t vector)
{
    return f32xn_less(f32xn_splat((float)tap), floats_at(&taps->count, vector));
}

/* Moves the coordinates to each lane's tap of that number, and returns those of `vectors` in which some lane has one.
 */
static VectorSet place_tap(const Sampler *sampler, const Lookup *lookup, const Taps *taps, int tap, VectorSet vectors,
                           Row coord[3])
{
    VectorSet left = 0;
    FOR_EACH_BIT (v, vectors) {
        f32xn along = f32xn_min(((float)tap + 0.5f) / floats_at(&taps->count, v), f32xn_splat(1)) - 0.5f;
        left |= (VectorSet)maskn_any(has_tap(taps, tap, v)) << v;
        for (int axis = 0; axis < shape_gradients(sampler->key.shape); axis++)
            store_floats(&coord[axis], v, floats_at(lookup->coord[axis], v) + floats_at(&taps->line[axis], v) * along);
    }
    return left;
}

static void add_bytes(Sums *sums, const Row *texels, const Taps *taps, int tap, VectorSet vectors)
{
    FOR_EACH_BIT (v, vectors) {
        u16xn bytes = (u16xn)i32xn_keep(has_tap(taps, tap, v), ints_at(texels, v)), even = bytes & 0xFF,
              odd = bytes >> 8;
        if (tap > 0) {
            even += (u16xn)ints_at(&sums->row[0], v);
            odd += (u16xn)ints_at(&sums->row[1], v);
        }
        store_ints(&sums->row[0], v, (i32xn)even);
        store_ints(&sums->row[1], v, (i32xn)odd);
    }
}

static void divide_bytes(Row *result, const Sums *sums, const Taps *taps, VectorSet vectors)
{
    FOR_EACH_BIT (v, vectors) {
        i32xn share = f32xn_round_to_int(INT16_MAX / floats_at(&taps->count, v));
        u16xn paired = (u16xn)(share | share << 16);
        u16xn even = u16xn_multiply_q15((u16xn)ints_at(&sums->row[0], v), paired);
        store_ints(result, v, (i32xn)(even | u16xn_multiply_q15((u16xn)ints_at(&sums->row[1], v), paired) << 8));
    }
}

static void add_floats(Row *sum, const Row *values, const Taps *taps, int tap, VectorSet vectors)
{
    FOR_EACH_BIT (v, vectors) {
        f32xn value = floats_at(values, v);
        store_floats(sum, v,
                     tap ? f32xn_select(has_tap(taps, tap, v), floats_at(sum, v) + value, floats_at(sum, v)) : value);
    }
}

static void divide_floats(Row *result, const Row *sum, const Taps *taps, VectorSet vectors)
{
    FOR_EACH_BIT (v, vectors) {
        f32xn total = floats_at(sum, v);
        store_floats(result, v, f32xn_select(has_tap(taps, 1, v), total / floats_at(&taps->count, v), total));
    }
}

void sample_anisotropically(const Sampler *sampler, const Lookup *lookup, const Filtered *result)
{
    const VectorSet all = vectors_of(lookup);
    LevelChoice choice;
    Taps taps;
    choose_taps(sampler, lookup, &choice, &taps);
    if (!taps.has_several && !sampler->general_only) {
        sample_texture(sampler, lookup, &choice, all, result);
        return;
    }

    Row coord[3], rows[4];
    Lookup moved = *lookup;
    for (int axis = 0; axis < shape_gradients(sampler->key.shape); axis++)
        moved.coord[axis] = &coord[axis];
    Sums sums;
    Filtered sampled = filtered_like(result, rows);
    bool is_bytes = sampler->key.kind == TEXELS_BYTES;
    VectorSet vectors = place_tap(sampler, lookup, &taps, 0, all, coord);
    for (int tap = 0; vectors; vectors = place_tap(sampler, lookup, &taps, ++tap, vectors, coord)) {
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
            divide_bytes(result->row[c], &sums, &taps, all);
        else
            divide_floats(result->row[c], &sums.row[c], &taps, all);
    }
}
