/* The kernels of the calls in patch_calls.h. */
#include "core/shader/call_kernels.h"
#include "core/shader/patch_calls.h"

static PatchRows *area_of(const Call *call)
{
    return &((VertexBatch *)call_batch(call))->patches->area[(PatchAccess){.bits = call->immediate}.area];
}

static const int32_t *patch_numbers(const VertexBatch *batch)
{
    return (const int32_t *)batch->input[INPUT_PATCH / 4][INPUT_PATCH % 4].lane;
}

/* In words from the area's first row. */
SIMD_INLINE i32x8 find_words(const Call *call, const PatchRows *rows, size_t lane)
{
    u32x8 patch = u32x8_load(patch_numbers(call_batch(call)) + lane);
    i32x8 vertex = i32x8_clamp(i32x8_load(call->operand[0] + lane), i32x8_splat(0), i32x8_splat(rows->vertices - 1));
    u32x8 word = u32x8_min(u32x8_load(call->operand[1] + lane), u32x8_splat(4 * OUTPUT_COUNT - 1));
    return (i32x8)(word * TS_BATCH + (patch * (uint32_t)rows->vertices + (u32x8)vertex) % TS_BATCH);
}

void CALL_KERNEL(load_patch_word)(const Call *call)
{
    const PatchRows *rows = area_of(call);
    FOR_EACH_CALL_LANE (lane, call)
        i32x8_store(call->result[0] + lane, i32x8_gather(rows->slot, find_words(call, rows, lane)));
}

void CALL_KERNEL(read_patch_word_back)(const Call *call)
{
    if (call->wanted)
        CALL_KERNEL(load_patch_word)(call);
}

void CALL_KERNEL(store_patch_word)(const Call *call)
{
    PatchRows *rows = area_of(call);
    FOR_EACH_CALL_LANE (lane, call) {
        i32x8 words = find_words(call, rows, lane);
        FOR_EACH_BIT (bit, call->lanes[lane / LANES])
            memcpy((char *)rows->slot + words[bit] * sizeof(float), &call->operand[2][lane + bit], sizeof(float));
    }
}

/* Patches rise from lane to lane, so lanes between two that agree have the same one. */
static void preload(const Preloads *preloads, GeometryBatch *batch)
{
    const int32_t *patch = patch_numbers(&batch->vertex);
    int count = batch->vertex.count;
    bool is_one_patch = patch[0] == patch[count - 1];
    for (int i = 0; i < preloads->count; i++) {
        const PatchRows *rows = &batch->vertex.patches->area[preloads->at[i].area];
        int word = preloads->at[i].word, vertices = rows->vertices;
        const float *from = &rows->slot[word / 4][word % 4].lane[min_int(preloads->at[i].vertex, vertices - 1)];
        float *to = (float *)((char *)batch->input + (size_t)i * sizeof(Row));
        if (is_one_patch) {
            f32x8 value = f32x8_splat(from[(ptrdiff_t)patch[0] * vertices]);
            FOR_EACH_VECTOR (lane, count)
                f32x8_store(to + lane, value);
            continue;
        }
        FOR_EACH_VECTOR (lane, count)
            f32x8_store(to + lane, patch[lane] == patch[lane + LANES - 1]
                                       ? f32x8_splat(from[(ptrdiff_t)patch[lane] * vertices])
                                       : (f32x8)i32x8_gather(from, i32x8_load(patch + lane) * vertices));
    }
}

const PatchKernels KERNEL(patch_kernels) = {.preload = preload};
