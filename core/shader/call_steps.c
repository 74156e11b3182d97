/* The executor's kernels that make calls. */
#include "core/shader/call_kernels.h"

#define KERNEL_OF_CALL(NAME, name, traits) [IR_CALL_##NAME] = CALL_KERNEL(name),
static void (*const kernels[IR_CALL_COUNT])(const Call *call) = {CALLS(KERNEL_OF_CALL)};

static const Row zeros;

static const Step *call_on_scalars(const Step *step, Frame *frame)
{
    const CallStep *planned = &frame->calls[step->call];
    u32x8 spread[IR_CALL_OPERANDS], made[IR_CALL_RESULTS];
    Call call = {frame, planned->kind.immediate, *frame_word(frame, planned->object), .vectors = 1, planned->wanted};
    for (int i = 0; i < IR_CALL_OPERANDS; i++) {
        spread[i] = u32x8_splat(planned->operand[i] == NO_LOCATION ? 0 : *frame_word(frame, planned->operand[i]));
        call.operand[i] = (const uint32_t *)&spread[i];
    }
    for (int i = 0; i < IR_CALL_RESULTS; i++)
        call.result[i] = (uint32_t *)&made[i];
    kernels[planned->kind.kernel](&call);
    FOR_EACH_BIT (i, planned->wanted) {
        uint32_t *result = frame_word(frame, planned->result[i]);
        *result = made[i][0];
        FOR_EACH_VECTOR (lane, planned->row_results >> i & 1 ? TS_BATCH : 0)
            u32x8_store(result + lane, made[i]);
    }
    return step + 1;
}

/* Leaves the lanes of the mask that are in the batch, and that are neither helpers nor discarded. */
static void find_executing_lanes(Call *call, const CallStep *planned, const Frame *frame)
{
    const uint32_t *mask = planned->mask == NO_LOCATION ? NULL : frame_word(frame, planned->mask);
    const int32_t *alive = planned->obeys_alive ? ((const FragmentBatch *)call_batch(call))->alive : NULL;
    int count = planned->may_be_muted && ((const VertexBatch *)call_batch(call))->mutes_effects ? 0 : frame->count;
    if (!mask && !alive && count == TS_BATCH)
        return;
    FOR_EACH_CALL_LANE (lane, call) {
        unsigned lanes = (1U << clamp_int(count - (int)lane, 0, LANES)) - 1;
        if (mask)
            lanes &= i32x8_sign_bits(i32x8_load(mask + lane));
        if (alive)
            lanes &= i32x8_sign_bits(i32x8_load(alive + lane));
        call->lanes[lane / LANES] = (uint8_t)lanes;
    }
}

/* For lanes that may disagree on the object: takes each value in turn, and keeps the lanes that asked for it. */
__attribute__((noinline)) static void call_on_each_object(const Call *whole, const CallStep *planned, Frame *frame)
{
    const uint32_t *objects = frame_word(frame, planned->object);
    uint8_t done[TS_BATCH / LANES] = {0};
    Row tried[IR_CALL_RESULTS];
    Call part = *whole;
    for (int i = 0; i < IR_CALL_RESULTS; i++)
        part.result[i] = (uint32_t *)&tried[i];
    for (unsigned left = whole->vectors; left;) {
        int first = __builtin_ctz(left);
        part.object = objects[first * LANES + __builtin_ctz(~done[first])];
        part.vectors = 0;
        FOR_EACH_BIT (vector, left) {
            i32x8 asks = i32x8_equal(i32x8_load(objects + vector * LANES), i32x8_splat((int32_t)part.object));
            unsigned lanes = i32x8_sign_bits(asks);
            part.vectors |= (unsigned)(lanes != 0) << vector;
            part.lanes[vector] = whole->lanes[vector] & lanes;
            done[vector] |= lanes;
            left &= ~((unsigned)(done[vector] == UINT8_MAX) << vector);
        }
        kernels[planned->kind.kernel](&part);
        FOR_EACH_CALL_LANE (lane, &part) {
            i32x8 asked = i32x8_equal(i32x8_load(objects + lane), i32x8_splat((int32_t)part.object));
            FOR_EACH_BIT (i, whole->wanted) {
                uint32_t *kept = whole->result[i] + lane;
                u32x8_store(kept, u32x8_select(asked, u32x8_load(part.result[i] + lane), u32x8_load(kept)));
            }
        }
    }
}

static const Step *call_on_rows(const Step *step, Frame *frame)
{
    const CallStep *planned = &frame->calls[step->call];
    Row unwanted;
    Call call;
    call.frame = frame;
    call.immediate = planned->kind.immediate;
    call.vectors = frame->vectors;
    call.wanted = planned->wanted;
    memset(call.lanes, UINT8_MAX, sizeof call.lanes);
#pragma GCC unroll 12
    for (int i = 0; i < IR_CALL_OPERANDS; i++)
        call.operand[i] = (const uint32_t *)&zeros;
    for (int i = 0; i < planned->operand_count; i++)
        if (planned->operand[i] != NO_LOCATION)
            call.operand[i] = frame_word(frame, planned->operand[i]);
    SIMD_UNROLL
    for (int i = 0; i < IR_CALL_RESULTS; i++)
        call.result[i] = planned->wanted >> i & 1 ? frame_word(frame, planned->result[i]) : (uint32_t *)&unwanted;
    if (planned->kind.traits & CALL_EFFECT)
        find_executing_lanes(&call, planned, frame);
    call.object = *frame_word(frame, planned->object);
    if (planned->object_varies)
        call_on_each_object(&call, planned, frame);
    else
        kernels[planned->kind.kernel](&call);
    return step + 1;
}

void CALL_KERNEL(interpolate)(const Call *call)
{
    FragmentBatch *batch = call_batch(call);
    const Row *argument[2] = {(const Row *)call->operand[0], (const Row *)call->operand[1]};
    batch->interpolate(batch, (int)(call->immediate / POINT_COUNT), call->immediate % POINT_COUNT, argument,
                       (Row *)call->result[0]);
}

const CallKernels KERNEL(call_kernels) = {{call_on_scalars, call_on_rows}};
