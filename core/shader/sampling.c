/* The executor's kernels that call the sampler. */
#include "core/shader/call_kernels.h"

static const Row zeros;

SIMD_INLINE Row *row_at(const Frame *frame, Location location, const Row *otherwise)
{
    return (Row *)(location == NO_LOCATION ? (const char *)otherwise : frame_address(frame, location));
}

/* The results go to `instead` if that is not NULL. Rows that the operation does not read are left unset. */
SIMD_INLINE void sample(const LookupStep *step, const Frame *frame, uint32_t number, Row instead[4])
{
    const IrLookup *rows = &step->rows;
    const Sampler *sampler = sampler_numbered(frame, number);
    Lookup lookup;
    lookup.count = frame->count;
    lookup.skipped = ~frame->vectors;
    lookup.operation = rows->operation;
    memcpy(lookup.offset, rows->offset, sizeof lookup.offset);
    lookup.reference = row_at(frame, rows->reference, NULL);
    lookup.level = row_at(frame, rows->level, NULL);
    SIMD_UNROLL
    for (int c = 0; c < 4; c++)
        lookup.coord[c] = row_at(frame, rows->coordinate[c], &zeros);
    if (rows->operation >= LOOKUP_GRADIENTS) {
        lookup.sample = row_at(frame, rows->sample, NULL);
        for (int i = 0; i < 6 && rows->operation == LOOKUP_GRADIENTS; i++)
            lookup.gradient[i / 3][i % 3] = row_at(frame, rows->gradient[i / 3][i % 3], &zeros);
        for (int axis = 0; axis < 2; axis++)
            lookup.gather_offset[axis] = row_at(frame, rows->gather_offset[axis], NULL);
    }
    if (step->gives_bytes) {
        sampler_lookup_bytes(sampler, &lookup, (uint32_t *)(instead ? instead : row_at(frame, step->color[0], NULL)));
        return;
    }
    SIMD_UNROLL
    for (int c = 0; c < 4; c++)
        lookup.color[c] = instead ? &instead[c] : row_at(frame, step->color[c], NULL);
    sampler_lookup(sampler, &lookup);
}

/* For lanes that disagree on the sampler: tries each, and keeps the lanes that asked for it. */
__attribute__((noinline)) static void sample_each(const LookupStep *step, const Frame *frame)
{
    Row tried[4], kept[4] = {0};
    const char *numbers = frame_address(frame, step->rows.sampler);
    for (int number = 0; number < frame->sampler_count; number++) {
        i32x8 any = i32x8_splat(0);
        FOR_EACH_OFFSET (at, frame->vectors)
            any |= i32x8_equal(i32x8_load(numbers + at), i32x8_splat(number));
        if (!i32x8_any(any))
            continue;
        sample(step, frame, number, tried);
        FOR_EACH_OFFSET (at, frame->vectors) {
            i32x8 asked = i32x8_equal(i32x8_load(numbers + at), i32x8_splat(number));
            for (int c = 0; c < 4; c++) {
                char *to = (char *)&kept[c] + at;
                i32x8_store(to, i32x8_select(asked, i32x8_load((char *)&tried[c] + at), i32x8_load(to)));
            }
        }
    }
    for (int c = 0; c < 4; c++)
        if (step->color[c] != NO_LOCATION)
            *(Row *)frame_address(frame, step->color[c]) = kept[c];
}

static const Step *lookup(const Step *step, Frame *frame)
{
    const LookupStep *lookup = &frame->lookups[step->lookup];
    if (lookup->sampler_varies)
        sample_each(lookup, frame);
    else
        sample(lookup, frame, *frame_word(frame, lookup->rows.sampler), NULL);
    return step + 1;
}

/* These two are uniform. `first` is the sampler, `index` the level, and `count` the axis. */
static const Step *size(const Step *step, Frame *frame)
{
    Row row;
    u32x8_store(&row, u32x8_splat(*frame_word(frame, step->element.index)));
    Lookup lookup = {.count = 1, .operation = LOOKUP_SIZE, .coord = {&zeros, &zeros, &zeros, &zeros}, .level = &row};
    lookup.color[step->element.count] = &row;
    sampler_lookup(sampler_numbered(frame, *frame_word(frame, step->element.first)), &lookup);
    *frame_word(frame, step->element.value) = float_bits(row.lane[0]);
    return step + 1;
}

static const Step *is_opaque(const Step *step, Frame *frame)
{
    const Sampler *sampler = sampler_numbered(frame, *frame_word(frame, step->element.first));
    *frame_word(frame, step->element.value) = sampler_channel_is_one(sampler, 3) ? UINT32_MAX : 0;
    return step + 1;
}

const SamplingKernels KERNEL(sampling_kernels) = {lookup, size, is_opaque};
