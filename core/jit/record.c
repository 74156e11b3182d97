/* Records a function. Each instruction on wide values is repeated for every vector of the strip, which is all that
 * interleaving takes. */
#include "core/jit/function.h"
#include "simd/cpu.h"

#include <stdlib.h>
#include <string.h>

static const Encoder *const encoders[] = {
    [JIT_AVX2] = &avx2_encoder, [JIT_AVX512] = &avx512_encoder, [JIT_NEON] = &neon_encoder};

JitTarget jit_best_target(void)
{
#if defined(__x86_64__)
    if (!kernel_set_is_available(KERNELS_AVX2))
        return JIT_NONE;
    bool has_avx512 =
        __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
    return has_avx512 ? JIT_AVX512 : JIT_AVX2;
#elif defined(__aarch64__) && !defined(__AARCH64EB__)
    return JIT_NEON;
#else
    return JIT_NONE;
#endif
}

int jit_lanes(JitTarget target)
{
    return encoders[target]->lanes;
}

Jit *jit_create(JitTarget target)
{
    Jit *jit = calloc(1, sizeof *jit);
    if (jit)
        jit->encoder = encoders[target];
    return jit;
}

void jit_destroy(Jit *jit)
{
    if (!jit)
        return;
    free(jit->code.at);
    free(jit->instructions.at);
    free(jit->virtuals.at);
    free(jit->pool.at);
    free(jit->open_loops.at);
    free(jit);
}

/* Nothing is of any use that outgrows the code. */
bool jit_grow(Jit *jit, void *pointer_to_array, uint32_t *capacity, uint32_t needed, size_t element_bytes)
{
    void **array = pointer_to_array;
    uint32_t larger = needed < 256 ? 256 : 2 * needed;
    larger = larger < JIT_MAX_CODE_BYTES ? larger : JIT_MAX_CODE_BYTES;
    void *grown = jit->has_failed || needed > larger ? NULL : realloc(*array, larger * element_bytes);
    if (!grown) {
        jit->has_failed = true;
        return false;
    }
    *array = grown;
    *capacity = larger;
    return true;
}

JitCode jit_code(const Jit *jit)
{
    return jit->has_failed ? (JitCode){0} : (JitCode){jit->code.at, jit->code.count};
}

static uint32_t vector_bytes(const Jit *jit)
{
    return (uint32_t)jit->encoder->lanes * sizeof(uint32_t);
}

/* ---- Values ---- */

static JitValue add_value(Jit *jit, bool is_wide, HomeKind home_kind, JitAddress home)
{
    JitValue value = {jit->virtuals.count, is_wide};
    if (!JIT_RESERVE(jit, jit->virtuals, JIT_MAX_VECTORS))
        return (JitValue){0};
    for (int k = 0; k < (is_wide ? jit->vectors : 1); k++, home.offset += vector_bytes(jit))
        jit->virtuals.at[jit->virtuals.count++] = (Virtual){home, home_kind, NO_REGISTER, NO_REGISTER, .born = NEVER};
    return value;
}

JitValue jit_constant(Jit *jit, uint32_t bits)
{
    if (!JIT_RESERVE(jit, jit->pool, 1))
        return (JitValue){0};
    jit->pool.at[jit->pool.count] = bits;
    return jit_word(jit, (JitAddress){BASE_POOL, jit->pool.count++ * sizeof bits});
}

JitValue jit_word(Jit *jit, JitAddress address)
{
    return add_value(jit, false, HOME_WORD, address);
}

JitValue jit_row(Jit *jit, JitAddress address)
{
    return add_value(jit, true, HOME_ROW, address);
}

JitValue jit_variable(Jit *jit, bool is_wide)
{
    return add_value(jit, is_wide, HOME_NONE, (JitAddress){0});
}

/* ---- Instructions ---- */

static void add(Jit *jit, Instruction instruction)
{
    jit->has_failed |= instruction.address.offset >= JIT_MAX_OFFSET;
    if (JIT_RESERVE(jit, jit->instructions, 1))
        jit->instructions.at[jit->instructions.count++] = instruction;
}

static uint32_t part(JitValue value, int vector)
{
    return value.first + (value.is_wide ? vector : 0);
}

static JitAddress vector_address(const Jit *jit, JitAddress address, int vector)
{
    return (JitAddress){address.base, address.offset + vector * vector_bytes(jit)};
}

void jit_compute(Jit *jit, JitPrimitive primitive, JitValue result, JitValue a, JitValue b, JitValue c)
{
    bool shifts = primitive == JIT_LOGICAL_LEFT || primitive == JIT_LOGICAL_RIGHT || primitive == JIT_ARITHMETIC_RIGHT;
    uint32_t count = 0;
    if (shifts && !jit->has_failed && jit->virtuals.at[b.first].home.base == BASE_POOL) {
        count = jit->pool.at[jit->virtuals.at[b.first].home.offset / sizeof count];
        primitive = count ? primitive : JIT_COPY;
        b = (JitValue){0};
    }
    for (int k = 0; k < (result.is_wide ? jit->vectors : 1); k++)
        add(jit, (Instruction){primitive, part(result, k), {part(a, k), part(b, k), part(c, k)}, .immediate = count});
}

void jit_flush(Jit *jit, JitValue row)
{
    for (int k = 0; k < jit->vectors; k++)
        add(jit, (Instruction){PSEUDO_FLUSH, .operand = {part(row, k)}});
}

enum { WORD_SHIFT = 2 };

void jit_load(Jit *jit, JitValue result, JitAddress address, JitValue index)
{
    int operation = result.is_wide ? MACHINE_LOAD : MACHINE_LOAD_WORD;
    for (int k = 0; k < (result.is_wide ? jit->vectors : 1); k++)
        add(jit, (Instruction){operation,
                               part(result, k),
                               {0, index.first},
                               vector_address(jit, address, k),
                               .immediate = WORD_SHIFT});
}

void jit_store_row(Jit *jit, JitAddress address, JitValue index, JitValue value)
{
    for (int k = 0; k < jit->vectors; k++)
        add(jit, (Instruction){MACHINE_STORE,
                               0,
                               {part(value, k), index.first},
                               vector_address(jit, address, k),
                               .immediate = WORD_SHIFT});
}

void jit_store_word(Jit *jit, JitAddress address, JitValue value)
{
    add(jit, (Instruction){MACHINE_STORE_WORD, .operand = {value.first}, address});
}

static void add_by_lane(Jit *jit, int operation, JitValue result, JitAddress address, JitValue index)
{
    for (int k = 0; k < (result.is_wide ? jit->vectors : 1); k++)
        add(jit, (Instruction){operation, part(result, k), {0, part(index, k)}, address, .immediate = WORD_SHIFT});
}

void jit_gather(Jit *jit, JitValue result, JitAddress address, JitValue index)
{
    add_by_lane(jit, MACHINE_GATHER, result, address, index);
}

void jit_load_quads(Jit *jit, JitValue result, JitAddress address, JitValue index)
{
    add_by_lane(jit, MACHINE_LOAD_QUADS, result, address, index);
}

void jit_prefetch(Jit *jit, JitAddress address, JitValue index)
{
    for (int k = 0; k < (index.is_wide ? jit->vectors : 1); k++)
        add(jit, (Instruction){MACHINE_PREFETCH, 0, {0, part(index, k)}, address, .immediate = WORD_SHIFT});
}

void jit_point(Jit *jit, JitAddress address)
{
    add(jit, (Instruction){MACHINE_POINT, .address = address});
}

static void add_placed(Jit *jit, Instruction instruction, JitPlaces places, int vector)
{
    enum { SPAN_LANES = 8 };
    uint32_t lane = (uint32_t)(vector * jit->encoder->lanes);
    instruction.immediate = places.stride;
    instruction.list = places.list;
    instruction.list.offset += places.stride ? lane : lane / SPAN_LANES;
    instruction.address.offset += places.stride ? 0 : lane % SPAN_LANES * sizeof(uint32_t);
    add(jit, instruction);
}

void jit_load_placed(Jit *jit, JitValue result, JitAddress image, JitPlaces places)
{
    for (int k = 0; k < jit->vectors; k++)
        add_placed(jit, (Instruction){MACHINE_LOAD_PLACED, part(result, k), .address = image}, places, k);
}

void jit_store_placed(Jit *jit, JitAddress image, JitPlaces places, JitValue value)
{
    for (int k = 0; k < jit->vectors; k++)
        add_placed(jit, (Instruction){MACHINE_STORE_PLACED, .operand = {part(value, k)}, image}, places, k);
}

void jit_advance(Jit *jit, int base, int amount)
{
    add(jit, (Instruction){MACHINE_ADVANCE, .address = {base, 0}, (uint32_t)amount});
}

/* ---- Control ---- */

static uint32_t combine(Jit *jit, JitPrimitive primitive, uint32_t a, uint32_t b)
{
    uint32_t result = jit_variable(jit, false).first;
    add(jit, (Instruction){primitive, result, .operand = {a, b}});
    return result;
}

/* One vector that has a lane set if any of the strip's has. */
static uint32_t any_of(Jit *jit, JitValue mask)
{
    uint32_t any = mask.first;
    for (int k = 1; k < (mask.is_wide ? jit->vectors : 1); k++)
        any = combine(jit, JIT_OR, any, part(mask, k));
    return any;
}

JitLabel jit_label(Jit *jit)
{
    return ++jit->label_count;
}

void jit_skip(Jit *jit, JitLabel label, JitValue mask)
{
    add(jit, (Instruction){PSEUDO_SKIP, .operand = {any_of(jit, mask)}, .immediate = label});
}

void jit_place_label(Jit *jit, JitLabel label)
{
    add(jit, (Instruction){PSEUDO_LABEL, .immediate = label});
}

void jit_begin_loop(Jit *jit)
{
    if (JIT_RESERVE(jit, jit->open_loops, 1))
        jit->open_loops.at[jit->open_loops.count++] = jit->instructions.count;
    add(jit, (Instruction){.operation = PSEUDO_LOOP});
}

static void end_loop(Jit *jit, uint32_t mask)
{
    add(jit, (Instruction){PSEUDO_REPEAT, .operand = {mask}});
    if (!jit->has_failed)
        jit->instructions.at[jit->open_loops.at[--jit->open_loops.count]].immediate = jit->instructions.count - 1;
}

void jit_end_loop(Jit *jit, JitValue mask, JitValue condition)
{
    end_loop(jit, combine(jit, JIT_AND, any_of(jit, mask), condition.first));
}

void jit_end_counted_loop(Jit *jit)
{
    end_loop(jit, 0);
}

/* ---- Functions ---- */

void jit_begin_function(Jit *jit, int vectors)
{
    jit->vectors = vectors;
    jit->label_count = jit->instructions.count = jit->virtuals.count = jit->pool.count = 0;
    jit_variable(jit, false);
    add(jit, (Instruction){.operation = MACHINE_ENTER});
}

/* The constants come first, and the code starts on the next cache line. It is never the first, because a sanitizer
 * may read the bytes before a function. */
uint32_t jit_end_function(Jit *jit)
{
    uint32_t pool_offset = (uint32_t)round_up(jit->code.count, sizeof(uint32_t));
    uint32_t pool_bytes = jit->pool.count * sizeof(uint32_t);
    uint32_t entry = (uint32_t)round_up(pool_offset + pool_bytes + 1, CACHE_LINE);
    if (jit->has_failed || !JIT_RESERVE(jit, jit->code, entry - jit->code.count + 1))
        return 0;
    memset(jit->code.at + jit->code.count, 0, entry - jit->code.count);
    if (pool_bytes)
        memcpy(jit->code.at + pool_offset, jit->pool.at, pool_bytes);
    jit->code.count = entry;
    find_lifetimes(jit);
    encode_function(jit, pool_offset);
    return entry;
}
