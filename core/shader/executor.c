/* The kernels that are not arithmetic: control and computed indices. */
#include "core/shader/step.h"
#include "simd/wide_lanes.h"

/* ---- Control ---- */

#ifdef SIMD_WIDE
WIDE_FUNCTION static unsigned occupied_widely(const u32x16 *row)
{
    return u32x16_occupied_halves(row) | (unsigned)u32x16_occupied_halves(row + 4) << 8;
}
#endif

/* The vectors in which a lane of the row is set. It is rubbish outside the frame's groups. */
SIMD_INLINE unsigned occupied_in_groups(const Frame *frame, const char *row)
{
#ifdef SIMD_WIDE
    /* Only AVX-512 has such strips. Half of a store that it has just made would be slow to load. */
    if (frame->widest_strip > GROUP_LANES)
        return occupied_widely((const u32x16 *)row);
#endif
    unsigned found = 0;
    FOR_EACH_OFFSET (at, frame->groups) {
        /* Narrowing twice leaves a word for each half of each vector, which is zero only if that half was. */
        const i32x8 *group = (const i32x8 *)(row + at);
        i32x8 first = (i32x8)u16x16_narrow_signed(i32x8_load(&group[0]), i32x8_load(&group[1]));
        i32x8 second = (i32x8)u16x16_narrow_signed(i32x8_load(&group[2]), i32x8_load(&group[3]));
        unsigned empty = i32x8_sign_bits(i32x8_equal((i32x8)u16x16_narrow_signed(first, second), i32x8_splat(0)));
        found |= (~(empty & empty >> 4) & GROUP_BITS) << at / VECTOR_BYTES;
    }
    return found;
}

/* Of the vectors that matter, those in which a lane of the row is set. */
SIMD_INLINE unsigned occupied_vectors(const Frame *frame, const char *row)
{
    unsigned found = occupied_in_groups(frame, row), last = (unsigned)(frame->count - 1) / LANES;
    /* Lanes past the batch's end must not keep a loop going. */
    if (frame->count % LANES &&
        !(i32x8_sign_bits(i32x8_load(row + (size_t)last * VECTOR_BYTES)) & ((1U << frame->count % LANES) - 1)))
        found &= ~(1U << last);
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
    frame->iterations++;
    return is_wanted && *frame_word(frame, step->control.condition) ? step + step->control.jump : step + 1;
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

static const Step *end(const Step *step, Frame *frame)
{
    (void)step;
    (void)frame;
    return NULL;
}

/* Stops the batch, so that the others of its work group can catch up. */
static const Step *barrier(const Step *step, Frame *frame)
{
    frame->after_barrier = step + 1;
    return NULL;
}

static const Step *drop_discarded(const Step *step, Frame *frame)
{
    const char *alive = frame_address(frame, offsetof(FragmentBatch, alive) + BASE_BATCH);
    /* Discarded lanes keep their masks, so they must not be given rubbish while their group goes on. */
    unsigned in_groups = frame->groups * GROUP_BITS,
             living = occupied_in_groups(frame, alive) & frame->survivors & in_groups;
    frame->survivors &= ~in_groups | groups_of(frame, living) * GROUP_BITS;
    frame_set_vectors(frame, frame->vectors & frame->survivors);
    return frame->survivors ? step + 1 : NULL;
}

static const Step *discard(const Step *step, Frame *frame)
{
    char *alive = frame_address(frame, offsetof(FragmentBatch, alive) + BASE_BATCH);
    const char *mask = frame_address(frame, step->control.mask);
    if (!frame->may_discard)
        return step + 1;
    FOR_EACH_OFFSET (at, frame->vectors)
        i32x8_store(alive + at, i32x8_load(alive + at) & ~i32x8_load(mask + at));
    return drop_discarded(step, frame);
}

static const Step *generated(const Step *step, Frame *frame)
{
#define EIGHT_FROM(n) n, n + 1, n + 2, n + 3, n + 4, n + 5, n + 6, n + 7
#define GROUP_FROM(n) EIGHT_FROM(n), EIGHT_FROM(n + 8), EIGHT_FROM(n + 16), EIGHT_FROM(n + 24)
    alignas(Row) static const int32_t lane_numbers[TS_BATCH] = {GROUP_FROM(0), GROUP_FROM(32), GROUP_FROM(64),
                                                                GROUP_FROM(96)};
    JitFunction *function = (JitFunction *)(uintptr_t)(frame->code + step->generated.entry);
    char *scratch = frame_address(frame, BASE_SCRATCH), *batch = frame_address(frame, BASE_BATCH);
    const char *snapshot = frame_address(frame, BASE_SNAPSHOT);
    if (step->generated.once)
        ((JitFunction *)(uintptr_t)(frame->code + step->generated.once))(scratch, batch, scratch, snapshot,
                                                                         lane_numbers, frame);
    /* Whole groups, as the other kernels take them: so no mask that they read is rubbish. */
    FOR_EACH_OFFSET (at, frame->groups * GROUP_BITS & frame->covered & step->generated.starts)
        function(scratch, batch + at, scratch + at, snapshot, (const char *)lane_numbers + at, frame);
    return step->generated.discards && frame->may_discard && step[1].run != end ? drop_discarded(step, frame)
                                                                                : step + 1;
}

static const Step *cut(const Step *step, Frame *frame)
{
    frame->has_cut_loop |= occupied_vectors(frame, frame_address(frame, step->control.mask));
    return step + 1;
}

/* A mask is rubbish in the vectors that are being skipped, so those are left out. */
static const Step *tell_batch(const Step *step, Frame *frame, bool emits)
{
    GeometryBatch *batch = (GeometryBatch *)frame_address(frame, BASE_BATCH);
    const char *mask = frame_address(frame, step->control.mask);
    alignas(Row) int32_t lanes[TS_BATCH] = {0};
    FOR_EACH_OFFSET (at, frame->vectors)
        i32x8_store((char *)lanes + at, i32x8_load(mask + at));
    (emits ? batch->emit_vertex : batch->end_primitive)(batch, lanes);
    return step + 1;
}

static const Step *emit_vertex(const Step *step, Frame *frame)
{
    return tell_batch(step, frame, true);
}

static const Step *end_primitive(const Step *step, Frame *frame)
{
    return tell_batch(step, frame, false);
}

static const Step *pause(const Step *step, Frame *frame)
{
    (void)frame;
    return step + 1;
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

static const Step *load_buffer_word(const Step *step, Frame *frame)
{
    const BufferView *buffer = (const BufferView *)frame_address(frame, step->element.first);
    uint32_t index = *frame_word(frame, step->element.index);
    *frame_word(frame, step->element.value) = buffer->words[index < buffer->last ? index : buffer->last];
    return step + 1;
}

static const Step *gather_buffer_words(const Step *step, Frame *frame)
{
    const BufferView *buffer = (const BufferView *)frame_address(frame, step->element.first);
    char *value = frame_address(frame, step->element.value);
    const char *indices = frame_address(frame, step->element.index);
    FOR_EACH_OFFSET (at, frame->vectors) {
        u32x8 index = u32x8_min(u32x8_load(indices + at), u32x8_splat(buffer->last));
        i32x8_store(value + at, i32x8_gather(buffer->words, (i32x8)index));
    }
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

const ExecutorKernels KERNEL(executor_kernels) = {
    .load_word = {load_word, gather_words},
    .load_buffer_word = {load_buffer_word, gather_buffer_words},
    .load_row = {load_row, gather_rows},
    .store_row = {store_row, scatter_rows},
    .clear_rows = clear_rows,
    .discard = discard,
    .emit_vertex = emit_vertex,
    .end_primitive = end_primitive,
    .barrier = barrier,
    .cut = cut,
    .open = open_scope,
    .narrow = {narrow_by_scalar, narrow_by_row},
    .repeat = {repeat_by_scalar, repeat_by_row},
    .close = close_scope,
    .pause = pause,
    .end = end,
    .generated = generated,
};
