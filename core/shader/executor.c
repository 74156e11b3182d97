/* The kernels that are not formulas: control, computed indices and texture lookups. */
#include "core/shader/step.h"
#include "simd/vector.h"

/* ---- Control ---- */

/* Of the vectors that matter, those in whose group a lane of the row is set. */
SIMD_INLINE unsigned occupied_vectors(const Frame *frame, const char *row)
{
    enum { GROUP_BITS = (1 << GROUP_VECTORS) - 1 };
    unsigned found = 0;
    FOR_EACH_OFFSET (at, frame->groups) {
        const i32x8 *v = (const i32x8 *)(row + at);
        int lanes = frame->count - (int)(at / sizeof(float));
        i32x8 any = v[0] | v[1] | v[2] | v[3];
        /* Lanes past the batch's end must not keep a loop going. */
        if (lanes < GROUP_VECTORS * LANES) {
            any = i32x8_splat(0);
            for (; lanes > 0; lanes -= LANES)
                any |= *v++ & i32x8_less(i32x8_lane_numbers(), i32x8_splat(lanes));
        }
        found |= (i32x8_sign_bits(any) ? GROUP_BITS : 0U) << at / VECTOR_BYTES;
    }
    return found & frame->vectors;
}

static const Step *open_scope(const Step *step, Frame *frame)
{
    *frame_word(frame, step->control.saved) = frame->vectors;
    return step + 1;
}

static const Step *close_scope(const Step *step, Frame *frame)
{
    frame_set_vectors(frame, *frame_word(frame, step->control.saved) & frame->survivors);
    return step + 1;
}

static const Step *narrow_by_scalar(const Step *step, Frame *frame)
{
    return *frame_word(frame, step->control.mask) ? step + 1 : step + step->control.jump;
}

static const Step *narrow_by_row(const Step *step, Frame *frame)
{
    frame_set_vectors(frame, occupied_vectors(frame, frame_address(frame, step->control.mask)));
    return frame->vectors ? step + 1 : step + step->control.jump;
}

static const Step *repeat_if(const Step *step, Frame *frame, bool is_wanted)
{
    if (!is_wanted || frame->iterations_left == 0)
        return step + 1;
    frame->iterations_left--;
    return step + step->control.jump;
}

static const Step *repeat_by_scalar(const Step *step, Frame *frame)
{
    return repeat_if(step, frame, frame->vectors && *frame_word(frame, step->control.mask));
}

static const Step *repeat_by_row(const Step *step, Frame *frame)
{
    frame_set_vectors(frame, occupied_vectors(frame, frame_address(frame, step->control.mask)));
    return repeat_if(step, frame, frame->vectors);
}

static const Step *discard(const Step *step, Frame *frame)
{
    char *alive = frame_address(frame, step->result);
    const char *mask = frame_address(frame, step->operand[0]);
    FOR_EACH_OFFSET (at, frame->vectors)
        i32x8_store(alive + at, i32x8_load(alive + at) & ~i32x8_load(mask + at));
    frame->survivors &= ~frame->vectors | occupied_vectors(frame, alive);
    frame_set_vectors(frame, frame->vectors & frame->survivors);
    return frame->survivors ? step + 1 : NULL;
}

static const Step *pause(const Step *step, Frame *frame)
{
    (void)frame;
    return step + 1;
}

static const Step *end(const Step *step, Frame *frame)
{
    (void)step;
    (void)frame;
    return NULL;
}

/* ---- Computed indices ---- */

static int scalar_index(const Step *step, const Frame *frame)
{
    return clamp_int((int32_t)*frame_word(frame, step->element.index), 0, step->element.count - 1);
}

SIMD_INLINE i32x8 vector_index(const Step *step, const Frame *frame, size_t at)
{
    i32x8 index = i32x8_load(frame_address(frame, step->element.index) + at);
    return i32x8_clamp(index, i32x8_splat(0), i32x8_splat(step->element.count - 1));
}

static const Step *load_word(const Step *step, Frame *frame)
{
    *frame_word(frame, step->element.value) = frame_word(frame, step->element.first)[scalar_index(step, frame)];
    return step + 1;
}

static const Step *gather_words(const Step *step, Frame *frame)
{
    char *value = frame_address(frame, step->element.value);
    const uint32_t *words = frame_word(frame, step->element.first);
    FOR_EACH_OFFSET (at, frame->vectors)
        i32x8_store(value + at, i32x8_gather(words, vector_index(step, frame, at)));
    return step + 1;
}

static const Step *load_row(const Step *step, Frame *frame)
{
    char *value = frame_address(frame, step->element.value);
    const char *row = frame_address(frame, step->element.first) + scalar_index(step, frame) * sizeof(Row);
    FOR_EACH_OFFSET (at, frame->vectors)
        i32x8_store(value + at, i32x8_load(row + at));
    return step + 1;
}

static const Step *gather_rows(const Step *step, Frame *frame)
{
    char *value = frame_address(frame, step->element.value);
    const char *rows = frame_address(frame, step->element.first);
    FOR_EACH_OFFSET (at, frame->vectors)
        i32x8_store(value + at,
                    i32x8_gather(rows + at, vector_index(step, frame, at) * TS_BATCH + i32x8_lane_numbers()));
    return step + 1;
}

static const Step *store_row(const Step *step, Frame *frame)
{
    const char *value = frame_address(frame, step->element.value), *mask = frame_address(frame, step->element.mask);
    char *row = frame_address(frame, step->element.first) + scalar_index(step, frame) * sizeof(Row);
    FOR_EACH_OFFSET (at, frame->vectors)
        i32x8_store(row + at, i32x8_select(i32x8_load(mask + at), i32x8_load(value + at), i32x8_load(row + at)));
    return step + 1;
}

static const Step *scatter_rows(const Step *step, Frame *frame)
{
    const char *value = frame_address(frame, step->element.value), *mask = frame_address(frame, step->element.mask);
    char *rows = frame_address(frame, step->element.first);
    FOR_EACH_OFFSET (at, frame->vectors) {
        i32x8 index = vector_index(step, frame, at), values = i32x8_load(value + at);
        FOR_EACH_BIT (lane, i32x8_sign_bits(i32x8_load(mask + at)))
            ((int32_t *)(rows + at))[index[lane] * TS_BATCH + lane] = values[lane];
    }
    return step + 1;
}

static const Step *clear_rows(const Step *step, Frame *frame)
{
    memset(frame_address(frame, step->element.first), 0, step->element.count * sizeof(Row));
    return step + 1;
}

/* ---- Textures ---- */

/* The part of a row from a vector on. The sampler reads no more of it than it is told to. */
static Row *row_from(const void *row, int vector)
{
    return row ? (Row *)((const char *)row + vector * VECTOR_BYTES) : NULL;
}

static Row *optional_row(const Frame *frame, Location location)
{
    return location == NO_LOCATION ? NULL : (Row *)frame_address(frame, location);
}

/* One lookup for each run of vectors that matter. */
static void sample(const Step *step, const Frame *frame, int number, Row *const color[4])
{
    static const Row zeros;
    const Sampler *sampler = number >= 0 && number < frame->sampler_count ? frame->samplers[number] : sampler_black();
    const Row *argument[4];
    for (int i = 0; i < 4; i++) {
        argument[i] = optional_row(frame, step->lookup.argument[i]);
        argument[i] = argument[i] || i == 3 ? argument[i] : &zeros;
    }
    for (unsigned left = frame->vectors; left;) {
        int v = __builtin_ctz(left), length = __builtin_ctz(~(left >> v));
        left &= ~0U << (v + length);
        Lookup lookup = {
            .count = length * LANES,
            .coord = {row_from(argument[0], v), row_from(argument[1], v), row_from(argument[2], v)},
            .reference = row_from(argument[2], v),
            .level = row_from(argument[3], v),
            .is_explicit = step->lookup.is_explicit,
            .color = {row_from(color[0], v), row_from(color[1], v), row_from(color[2], v), row_from(color[3], v)},
        };
        sampler_lookup(sampler, &lookup);
    }
}

/* For lanes that disagree on the sampler: tries each, and keeps the lanes that asked for it. */
__attribute__((noinline)) static void sample_each(const Step *step, const Frame *frame, Row *const color[4])
{
    Row tried[4], kept[4] = {0};
    const char *numbers = frame_address(frame, step->lookup.sampler);
    for (int number = 0; number < frame->sampler_count; number++) {
        sample(step, frame, number, (Row *[]){&tried[0], &tried[1], &tried[2], &tried[3]});
        FOR_EACH_OFFSET (at, frame->vectors) {
            i32x8 asked = i32x8_equal(i32x8_load(numbers + at), i32x8_splat(number));
            for (int c = 0; c < 4; c++) {
                char *to = (char *)&kept[c] + at;
                i32x8_store(to, i32x8_select(asked, i32x8_load((char *)&tried[c] + at), i32x8_load(to)));
            }
        }
    }
    for (int c = 0; c < 4; c++)
        if (color[c])
            *color[c] = kept[c];
}

static const Step *lookup(const Step *step, Frame *frame)
{
    Row *color[4];
    for (int c = 0; c < 4; c++)
        color[c] = optional_row(frame, step->lookup.color[c]);
    if (step->lookup.sampler_varies)
        sample_each(step, frame, color);
    else
        sample(step, frame, (int32_t)*frame_word(frame, step->lookup.sampler), color);
    return step + 1;
}

const ExecutorKernels KERNEL(executor_kernels) = {
    .load_word = {load_word, gather_words},
    .load_row = {load_row, gather_rows},
    .store_row = {store_row, scatter_rows},
    .clear_rows = clear_rows,
    .lookup = lookup,
    .discard = discard,
    .open = open_scope,
    .narrow = {narrow_by_scalar, narrow_by_row},
    .repeat = {repeat_by_scalar, repeat_by_row},
    .close = close_scope,
    .pause = pause,
    .end = end,
};
