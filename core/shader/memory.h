/* The calls that reach storage buffers and shared memory. Their object is the stage's storage buffer, or IR_SHARED, and
 * their first operand is the index of a word in it. A word outside the object reads as zero, and is not written.
 *
 *     LOAD         results: the four words from there on
 *     STORE        operands 1 to 4: words. The immediate has a bit for each that is stored.
 *     ATOMIC       operands: a value, and what ATOMIC_COMPARE_SWAP expects. The immediate is an AtomicOperation.
 *                  The result is the word as it was.
 *     WORD_COUNT   result: the size of the object
 *     FENCE        orders this invocation's accesses, as other threads see them
 *
 * Where two work groups fit in a batch, add IR_INPUT_SHARED_BASE to an index that is inside a group's shared memory. */
#pragma once

#include "core/compute_stage.h"
#include "core/shader/calls.h"

#define IR_SHARED UINT32_MAX

/* A buffer's words past this many are out of reach, so that no index can wrap. */
enum { MAX_STORAGE_WORDS = 1 << 30 };

void ir_set_work_group(IrBuilder *builder, const WorkGroupShape *shape);

typedef enum {
    ATOMIC_ADD,
    ATOMIC_MIN,
    ATOMIC_MAX,
    ATOMIC_UINT_MIN,
    ATOMIC_UINT_MAX,
    ATOMIC_AND,
    ATOMIC_OR,
    ATOMIC_XOR,
    ATOMIC_EXCHANGE,
    ATOMIC_COMPARE_SWAP,
} AtomicOperation;

/* What the operation leaves in a word. */
static inline uint32_t atomic_result(AtomicOperation operation, uint32_t old, uint32_t value, uint32_t expected)
{
    switch (operation) {
    case ATOMIC_ADD:
        return old + value;
    case ATOMIC_MIN:
        return (int32_t)value < (int32_t)old ? value : old;
    case ATOMIC_MAX:
        return (int32_t)value > (int32_t)old ? value : old;
    case ATOMIC_UINT_MIN:
        return value < old ? value : old;
    case ATOMIC_UINT_MAX:
        return value > old ? value : old;
    case ATOMIC_AND:
        return old & value;
    case ATOMIC_OR:
        return old | value;
    case ATOMIC_XOR:
        return old ^ value;
    case ATOMIC_EXCHANGE:
        return value;
    default:
        return old == expected ? value : old;
    }
}

/* The same on memory that other threads may change. Returns the word as it was. */
static inline uint32_t atomic_apply(AtomicOperation operation, uint32_t *word, uint32_t value, uint32_t expected)
{
    if (operation == ATOMIC_ADD)
        return __atomic_fetch_add(word, value, __ATOMIC_RELAXED);
    uint32_t old = __atomic_load_n(word, __ATOMIC_RELAXED), result;
    while ((result = atomic_result(operation, old, value, expected)) != old &&
           !__atomic_compare_exchange_n(word, &old, result, true, __ATOMIC_RELAXED, __ATOMIC_RELAXED))
        continue;
    return old;
}
