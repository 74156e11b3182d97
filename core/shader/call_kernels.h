/* What the kernel of a call is given. For a row X(NAME, name, traits) in calls.h, write
 *
 *     void CALL_KERNEL(name)(const Call *call)
 *     {
 *         FOR_EACH_CALL_LANE (lane, call)
 *             u32x8_store(call->result[0] + lane, u32x8_load(call->operand[0] + lane));
 *     }
 *
 * Any operand may be rubbish in any lane, so no value may lead a kernel outside its object. */
#pragma once

#include "core/shader/calls.h"
#include "core/shader/step.h"
#include "simd/vector.h"

typedef struct {
    const Frame *frame; /* for the samplers, the storage and the batch */
    uint32_t immediate, object;
    unsigned vectors; /* a bit for each vector to compute */
    unsigned wanted;  /* a bit for each result that is read; the others may be written or not */
    /* For each vector, a bit for each lane that executes a CALL_EFFECT. No other lane may have an effect. */
    uint8_t lanes[TS_BATCH / LANES];
    /* A word for each lane, aligned as a vector. None is NULL, and no wanted result overlaps anything. */
    const uint32_t *operand[IR_CALL_OPERANDS];
    uint32_t *result[IR_CALL_RESULTS];
} Call;

#define CALL_KERNEL(name) KERNEL(call_##name)
#define DECLARE_CALL_KERNEL(NAME, name, traits) void CALL_KERNEL(name)(const Call *call);
CALLS(DECLARE_CALL_KERNEL)

/* Visits the first lane of each vector to compute. */
#define FOR_EACH_CALL_LANE(lane, call)                   \
    for (size_t lane##_left = (call)->vectors, lane = 0; \
         lane##_left && (lane = LANES * (size_t)__builtin_ctzl(lane##_left), true); lane##_left &= lane##_left - 1)

/* Invocations may race, and lanes that do not execute a load still read. Neither is a fault of ours. */
#define MAY_RACE __attribute__((no_sanitize("thread")))

/* Whether each index is `stride` more than the one before. */
SIMD_INLINE bool have_stride(const uint32_t *indices, uint32_t stride)
{
    return !u32x8_any(u32x8_load(indices) ^ (u32x8_splat(indices[0]) + (u32x8)i32x8_lane_numbers() * stride));
}

static inline const Sampler *sampler_numbered(const Frame *frame, uint32_t number)
{
    return number < (uint32_t)frame->sampler_count ? frame->samplers[number] : sampler_black();
}

/* The stage's batch, such as a FragmentBatch. */
static inline void *call_batch(const Call *call)
{
    return frame_address(call->frame, BASE_BATCH);
}
