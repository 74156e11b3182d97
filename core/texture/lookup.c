/* A lookup from end to end: its operation, and spreading the result into the caller's rows. */
#include "core/pipeline/color.h"
#include "core/texture/passes.h"
#include "simd/wide.h"

static void run_operation(const Sampler *sampler, const Lookup *lookup, const Filtered *result)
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
    choice.least = choice.greatest = 0;
    choice.varies = choice.is_by_quad = false;
    choice.blended = 0;
    choice.filter = sampler->key.magnifies_linearly ? FILTER_LINEAR : FILTER_NEAREST;
    if (sampler_needs_lod(sampler))
        choose_levels(sampler, lookup, &choice);
    bool is_plain = choice.filter == FILTER_LINEAR && !(lookup->offset[0] | lookup->offset[1] | lookup->offset[2]);
#ifdef SIMD_WIDE
    if (sampler->is_bilinear && is_plain && lookup->count > LANES && (choice.is_by_quad || !choice.varies)) {
        sample_bilinearly(sampler, lookup, &choice, result->row[0]);
        return;
    }
#endif
    bool is_direct = sampler->is_direct && is_plain && !choice.varies && !choice.blended;
    VectorSet left = is_direct ? sample_directly(sampler, lookup, choice.least, result) : all_vectors(lookup->count);
    if (left)
        sample_texture(sampler, lookup, &choice, left, result);
}

static void spread_bytes(const IntRow *texels, const Lookup *lookup)
{
    Row *const *color = lookup->color;
    if (color[0] && color[1] && color[2]) {
        Row unwanted, *red = color[0], *green = color[1], *blue = color[2], *alpha = color[3] ? color[3] : &unwanted;
        FOR_EACH_VECTOR (lane, lookup->count) {
            f32x8 value[4];
            unpack_colors(value, u32x8_load(&texels->lane[lane]));
            f32x8_store(&red->lane[lane], value[0]);
            f32x8_store(&green->lane[lane], value[1]);
            f32x8_store(&blue->lane[lane], value[2]);
            f32x8_store(&alpha->lane[lane], value[3]);
        }
        return;
    }
    for (int c = 0; c < 4; c++) {
        Row *row = color[c];
        if (!row)
            continue;
        FOR_EACH_VECTOR (lane, lookup->count) {
            u32x8 byte = u32x8_load(&texels->lane[lane]) >> 8 * c & 0xFF;
            f32x8_store(&row->lane[lane], f32x8_from_int((i32x8)byte) * (1.0f / 255));
        }
    }
}

static void look_up_bytes(const Sampler *sampler, const Lookup *lookup, uint32_t texels[TS_BATCH])
{
    if (lookup->count > 0)
        run_operation(sampler, lookup, &(Filtered){.wanted = 1, .row = {(IntRow *)texels}});
}

static void fill_with_constant(const Sampler *sampler, ChannelSource source, Row *row, int count)
{
    i32x8 one = sampler->key.is_integer ? i32x8_splat(1) : (i32x8)f32x8_splat(1);
    FOR_EACH_VECTOR (lane, count)
        i32x8_store(&row->lane[lane], source == SOURCE_ONE ? one : i32x8_splat(0));
}

/* Each channel is filtered once, straight into the first row that wants it. */
static void look_up_channels(const Sampler *sampler, const Lookup *lookup)
{
    const uint8_t *swizzle = sampler->key.swizzle;
    Filtered result = {0};
    for (int c = 3; c >= 0; c--) {
        if (lookup->color[c] && swizzle[c] < SOURCE_ZERO) {
            result.wanted |= 1u << swizzle[c];
            result.row[swizzle[c]] = (IntRow *)lookup->color[c];
        }
    }
    if (result.wanted)
        run_operation(sampler, lookup, &result);

    for (int c = 0; c < 4; c++) {
        IntRow *to = (IntRow *)lookup->color[c], *from = swizzle[c] < SOURCE_ZERO ? result.row[swizzle[c]] : NULL;
        if (!to || to == from)
            continue;
        if (from) {
            FOR_EACH_VECTOR (lane, lookup->count)
                i32x8_store(&to->lane[lane], i32x8_load(&from->lane[lane]));
        } else {
            fill_with_constant(sampler, swizzle[c], lookup->color[c], lookup->count);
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
            fill_with_constant(sampler, source, lookup->color[i], lookup->count);
    }
}

/* A level that the texture lacks has no size. */
static void look_up_size(const Sampler *sampler, const Lookup *lookup)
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
    if (lookup->count <= 0)
        return;
    if (lookup->operation == LOOKUP_SIZE) {
        look_up_size(sampler, lookup);
    } else if (lookup->operation == LOOKUP_LOD) {
        query_lod(sampler, lookup);
    } else if (lookup->operation >= LOOKUP_GATHER) {
        gather_channel(sampler, lookup, (int)lookup->operation - LOOKUP_GATHER);
    } else if (sampler->yields_bytes) {
        IntRow texels;
        look_up_bytes(sampler, lookup, (uint32_t *)texels.lane);
        spread_bytes(&texels, lookup);
    } else {
        look_up_channels(sampler, lookup);
    }
}

const SamplerKernels KERNEL(sampler_kernels) = {.lookup = look_up, .lookup_bytes = look_up_bytes};
