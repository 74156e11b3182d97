/* The kernels of the calls in memory.h. */
#include "core/shader/memory.h"

#include "core/shader/call_kernels.h"

static StorageView object_of(const Call *call)
{
    if (call->object == IR_SHARED)
        return call->frame->shared;
    return call->object < (uint32_t)call->frame->storage_count ? call->frame->storage[call->object] : (StorageView){0};
}

/* Whether `words` words from each index are inside the object. */
SIMD_INLINE bool are_inside(StorageView object, u32x8 index, uint32_t words)
{
    return object.count >= words && !u32x8_any(index ^ u32x8_min(index, u32x8_splat(object.count - words)));
}

/* ---- Loads ---- */

MAY_RACE static void load_at_edge(const Call *call, StorageView object, size_t first)
{
    for (size_t lane = first; lane < first + LANES; lane++) {
        FOR_EACH_BIT (i, call->wanted) {
            uint64_t index = call->operand[0][lane] + i;
            call->result[i][lane] = index < object.count ? object.words[index] : 0;
        }
    }
}

MAY_RACE static void load_one_word(const Call *call, StorageView object)
{
    uint32_t distance = (uint32_t)__builtin_ctz(call->wanted), *result = call->result[distance];
    FOR_EACH_CALL_LANE (lane, call) {
        const uint32_t *indices = call->operand[0] + lane;
        if (!are_inside(object, u32x8_load(indices), distance + 1)) {
            load_at_edge(call, object, lane);
            continue;
        }
        const uint32_t *words = object.words + distance;
        if (have_stride(indices, 1))
            u32x8_store(result + lane, u32x8_load(words + indices[0]));
        else if (have_stride(indices, 0))
            u32x8_store(result + lane, u32x8_splat(words[indices[0]]));
        else
            u32x8_store(result + lane,
                        (u32x8){words[indices[0]], words[indices[1]], words[indices[2]], words[indices[3]],
                                words[indices[4]], words[indices[5]], words[indices[6]], words[indices[7]]});
    }
}

/* One load for each lane and a transposition, whatever the indices are. */
MAY_RACE static void load_four_words(const Call *call, StorageView object)
{
    uint32_t *result[4] = {call->result[0], call->result[1], call->result[2], call->result[3]};
    const uint32_t *row = call->operand[0];
    FOR_EACH_CALL_LANE (lane, call) {
        const uint32_t *indices = row + lane;
        if (!are_inside(object, u32x8_load(indices), 4)) {
            load_at_edge(call, object, lane);
            continue;
        }
        f32x8 words[4];
        SIMD_UNROLL
        for (int i = 0; i < 4; i++)
            words[i] = f32x8_load_halves(object.words + indices[i], object.words + indices[i + 4]);
        f32x8_transpose(words);
        SIMD_UNROLL
        for (int i = 0; i < 4; i++)
            u32x8_store(result[i] + lane, (u32x8)words[i]);
    }
}

void CALL_KERNEL(load_words)(const Call *call)
{
    (call->wanted & (call->wanted - 1) ? load_four_words : load_one_word)(call, object_of(call));
}

/* ---- Stores. They touch no other word, which another thread may be writing. ---- */

MAY_RACE static void store_one_by_one(const Call *call, StorageView object, size_t first)
{
    const uint32_t *indices = call->operand[0] + first;
    FOR_EACH_BIT (lane, call->lanes[first / LANES])
        FOR_EACH_BIT (i, call->immediate)
            if (indices[lane] + i < object.count)
                object.words[indices[lane] + i] = call->operand[1 + i][first + lane];
}

/* For the first `count` words. Lanes go in order, in case some share a word. */
MAY_RACE SIMD_INLINE void store_runs(uint32_t count, const Call *call, StorageView object)
{
    FOR_EACH_CALL_LANE (first, call) {
        const uint32_t *indices = call->operand[0] + first, *values = call->operand[1] + first;
        if (call->lanes[first / LANES] != UINT8_MAX || !are_inside(object, u32x8_load(indices), count)) {
            store_one_by_one(call, object, first);
        } else if (count == 1 && have_stride(indices, 1)) {
            u32x8_store(object.words + indices[0], u32x8_load(values));
        } else if (count == 1) {
            SIMD_UNROLL
            for (int i = 0; i < LANES; i++)
                object.words[indices[i]] = values[i];
        } else {
            f32x8 words[4];
            SIMD_UNROLL
            for (int i = 0; i < 4; i++)
                words[i] = (f32x8)u32x8_load(call->operand[1 + i] + first);
            f32x8_transpose(words);
            SIMD_UNROLL
            for (int i = 0; i < LANES; i++) {
                i32x4 run = i < 4 ? i32x8_low((i32x8)words[i % 4]) : i32x8_high((i32x8)words[i % 4]);
                memcpy(object.words + indices[i], &run, count * sizeof(uint32_t));
            }
        }
    }
}

MAY_RACE void CALL_KERNEL(store_words)(const Call *call)
{
    StorageView object = object_of(call);
    if (call->immediate == 0x1) {
        store_runs(1, call, object);
    } else if (call->immediate == 0x3) {
        store_runs(2, call, object);
    } else if (call->immediate == 0x7) {
        store_runs(3, call, object);
    } else if (call->immediate == 0xF) {
        store_runs(4, call, object);
    } else {
        FOR_EACH_CALL_LANE (first, call)
            store_one_by_one(call, object, first);
    }
}

/* ---- Atomics ---- */

/* Lanes that count on one word add up first, so that a batch takes the cache line from other workers only once.
 * Returns false if they do not. */
static bool add_together(const Call *call, StorageView object)
{
    uint32_t index = call->operand[0][(size_t)__builtin_ctz(call->vectors) * LANES], sum = 0;
    i32x8 differs = i32x8_splat(index >= object.count);
    FOR_EACH_CALL_LANE (lane, call)
        differs |= i32x8_load(call->operand[0] + lane) ^ i32x8_splat((int32_t)index);
    if (i32x8_any(differs))
        return false;
    FOR_EACH_CALL_LANE (first, call) {
        u32x8_store(call->result[0] + first, u32x8_splat(0));
        FOR_EACH_BIT (lane, call->lanes[first / LANES]) {
            call->result[0][first + lane] = sum;
            sum += call->operand[1][first + lane];
        }
    }
    uint32_t old = atomic_apply(ATOMIC_ADD, &object.words[index], sum, 0);
    FOR_EACH_CALL_LANE (lane, call)
        u32x8_store(call->result[0] + lane, u32x8_load(call->result[0] + lane) + old);
    return true;
}

/* Only this thread runs a work group, so shared memory needs no locked instruction. */
SIMD_INLINE void change_each(AtomicOperation operation, bool is_shared, const Call *call, StorageView object)
{
    const uint32_t *indices = call->operand[0], *values = call->operand[1], *expected = call->operand[2];
    uint32_t *results = call->result[0];
    FOR_EACH_CALL_LANE (first, call) {
        unsigned executing = call->lanes[first / LANES];
        for (size_t lane = first; lane < first + LANES; lane++, executing >>= 1) {
            uint32_t index = indices[lane], old = 0;
            /* A helper gets the word too, or it would never leave a loop that compares and swaps. */
            if (index < object.count && (is_shared || !(executing & 1)))
                old = __atomic_load_n(&object.words[index], __ATOMIC_RELAXED);
            if (index < object.count && executing & 1 && is_shared)
                object.words[index] = atomic_result(operation, old, values[lane], expected[lane]);
            else if (index < object.count && executing & 1)
                old = atomic_apply(operation, &object.words[index], values[lane], expected[lane]);
            results[lane] = old;
        }
    }
}

void CALL_KERNEL(change_atomically)(const Call *call)
{
    StorageView object = object_of(call);
    bool adds = call->immediate == ATOMIC_ADD, is_shared = call->object == IR_SHARED;
    if (!call->vectors || (adds && add_together(call, object)))
        return;
    if (adds && is_shared)
        change_each(ATOMIC_ADD, true, call, object);
    else
        change_each(call->immediate, is_shared, call, object);
}

/* ---- The rest ---- */

void CALL_KERNEL(count_words)(const Call *call)
{
    FOR_EACH_CALL_LANE (lane, call)
        u32x8_store(call->result[0] + lane, u32x8_splat(object_of(call).count));
}

void CALL_KERNEL(fence)(const Call *call)
{
    (void)call;
    __sync_synchronize();
}
