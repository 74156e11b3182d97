/* A lookup from end to end: its operation, and spreading the result into the caller's rows. */
#include "core/texture/passes.h"

SIMD_INLINE void run_operation(const Sampler *sampler, const Lookup *lookup, const Filtered *result)
{
    if (lookup->operation == LOOKUP_FETCH) {
        fetch_texels(sampler, lookup, result);
        return;
    }
    if (sampler->key.is_anisotropic && lookup->operation != LOOKUP_LEVEL) {
        sample_anisotropically(sampler, lookup, result);
        return;
    }
    LevelChoice choice;
    choice.level = 0;
    choice.varies = false;
    choice.blended = 0;
    choice.filter = sampler->key.magnifies_linearly ? FILTER_LINEAR : FILTER_NEAREST;
    if (sampler_needs_lod(sampler))
        choose_levels(sampler, lookup, &choice);
    sample_texture(sampler, lookup, &choice, vectors_of(lookup), result);
}

/* Half of the last vector may be past the lookup's lanes. Rubbish there would look for other levels and far texels, so
 * that half repeats the other, in copies of the rows. */
__attribute__((noinline)) static void run_padded(const Sampler *sampler, const Lookup *lookup, const Filtered *result)
{
    const size_t last = (size_t)lookup->count / N_LANES;
    const int coordinates = shape_coordinates(sampler->key.shape);
    Lookup padded = *lookup;
    Row copies[5];
    for (int i = 0; i <= coordinates; i++) {
        const Row **row = i < coordinates ? &padded.coord[i] : &padded.level;
        if (!*row)
            continue;
        for (size_t v = 0; v < last; v++)
            store_ints(&copies[i], v, ints_at(*row, v));
        store_ints(&copies[i], last, (i32xn)u32xn_permute((u32xn)ints_at(*row, last), u32xn_lane_numbers() % LANES));
        *row = &copies[i];
    }
    run_operation(sampler, &padded, result);
}

SIMD_INLINE void run(const Sampler *sampler, const Lookup *lookup, const Filtered *result)
{
    if (round_up((size_t)lookup->count, LANES) % N_LANES && !(lookup->skipped >> (lookup->count - 1) / LANES & 1))
        run_padded(sampler, lookup, result);
    else
        run_operation(sampler, lookup, result);
}

static void look_up_bytes(const Sampler *sampler, const Lookup *lookup, uint32_t texels[TS_BATCH])
{
    if (vectors_of(lookup))
        run(sampler, lookup, &(Filtered){.wanted = 1, .row = {(Row *)texels}});
}

__attribute__((noinline)) static void look_up_and_spread_bytes(const Sampler *sampler, const Lookup *lookup)
{
    Row texels;
    look_up_bytes(sampler, lookup, (uint32_t *)texels.lane);
    SIMD_UNROLL
    for (int c = 0; c < 4; c++) {
        Row *row = lookup->color[c];
        FOR_EACH_BIT (v, row ? vectors_of(lookup) : 0)
            store_floats(row, v, unit_from_byte(ints_at(&texels, v), c));
    }
}

static void fill_with_constant(const Sampler *sampler, ChannelSource source, Row *row, VectorSet vectors)
{
    i32xn one = sampler->key.is_integer ? i32xn_splat(1) : (i32xn)f32xn_splat(1);
    FOR_EACH_BIT (v, vectors)
        store_ints(row, v, source == SOURCE_ONE ? one : i32xn_splat(0));
}

/* Each channel is filtered once, straight into the first row that wants it. */
static void look_up_channels(const Sampler *sampler, const Lookup *lookup)
{
    const uint8_t *swizzle = sampler->key.swizzle;
    Filtered result;
    result.wanted = 0;
    bool has_others = false;
    SIMD_UNROLL
    for (int c = 3; c >= 0; c--) {
        if (!lookup->color[c])
            continue;
        has_others |= swizzle[c] >= SOURCE_ZERO || result.wanted >> swizzle[c] & 1;
        if (swizzle[c] < SOURCE_ZERO) {
            result.wanted |= 1u << swizzle[c];
            result.row[swizzle[c]] = lookup->color[c];
        }
    }
    if (result.wanted)
        run(sampler, lookup, &result);

    for (int c = 0; c < 4 && has_others; c++) {
        Row *to = lookup->color[c], *from = swizzle[c] < SOURCE_ZERO ? result.row[swizzle[c]] : NULL;
        if (!to || to == from)
            continue;
        if (from) {
            FOR_EACH_BIT (v, vectors_of(lookup))
                store_ints(to, v, ints_at(from, v));
        } else {
            fill_with_constant(sampler, swizzle[c], lookup->color[c], vectors_of(lookup));
        }
    }
}

static void gather_channel(const Sampler *sampler, const Lookup *lookup, int channel)
{
    ChannelSource source = sampler->key.swizzle[channel];
    if (source < SOURCE_ZERO) {
        gather_texels(sampler, lookup, channel);
        return;
    }
    for (int i = 0; i < 4; i++) {
        if (lookup->color[i])
            fill_with_constant(sampler, source, lookup->color[i], vectors_of(lookup));
    }
}

/* A level that the texture lacks has no size. */
__attribute__((noinline)) static void look_up_size(const Sampler *sampler, const Lookup *lookup)
{
    TextureShape shape = sampler->key.shape;
    FOR_EACH_VECTOR (lane, lookup->count) {
        i32x8 level = lookup->level ? i32x8_load(&lookup->level->lane[lane]) : i32x8_splat(0);
        i32x8 inside = i32x8_clamp(level, i32x8_splat(0), i32x8_splat(sampler->level_count - 1));
        for (int c = 0; c < SIZE_COUNT; c++) {
            if (!lookup->color[c])
                continue;
            i32x8 size = i32x8_gather(sampler->levels.size[c < shape_axes(shape) ? c : 2], inside);
            if (c == 2 && shape == SHAPE_CUBE_ARRAY)
                size /= CUBE_FACES;
            i32x8_store(&lookup->color[c]->lane[lane], size & i32x8_equal(level, inside));
        }
        if (lookup->color[SIZE_COUNT])
            i32x8_store(&lookup->color[SIZE_COUNT]->lane[lane],
                        i32x8_splat(shape_is_multisample(shape) ? sampler->samples : sampler->level_count));
    }
}

static void look_up(const Sampler *sampler, const Lookup *lookup)
{
    if (!vectors_of(lookup))
        return;
    if (lookup->operation == LOOKUP_SIZE) {
        look_up_size(sampler, lookup);
    } else if (lookup->operation == LOOKUP_LOD) {
        query_lod(sampler, lookup);
    } else if (lookup->operation >= LOOKUP_GATHER) {
        gather_channel(sampler, lookup, (int)lookup->operation - LOOKUP_GATHER);
    } else if (sampler->yields_bytes) {
        look_up_and_spread_bytes(sampler, lookup);
    } else {
        look_up_channels(sampler, lookup);
    }
}

const SamplerKernels KERNEL(sampler_kernels) = {.lookup = look_up, .lookup_bytes = look_up_bytes};
