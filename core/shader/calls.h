/* Calls: work that is no arithmetic, such as an access to memory. A call is one node of the IR,
 * and one step between generated regions, in which its kernel takes the whole batch. To add one, give it a row here and
 * a function in a kernel file: see call_kernels.h. */
#pragma once

#include "core/shader/ir.h"

/* A row is the name, the kernel, and its CallTraits. */
#define CALLS(X)                                                                \
    /* patch_kernels.c */                                                       \
    X(PATCH_LOAD, load_patch_word, CALL_PURE)                                   \
    X(PATCH_READ_BACK, read_patch_word_back, CALL_EFFECT | CALL_STAYS_IN_BATCH) \
    X(PATCH_STORE, store_patch_word, CALL_EFFECT | CALL_STAYS_IN_BATCH)         \
    /* memory.c, which says what their operands are. */                         \
    X(LOAD, load_words, CALL_READ | CALL_IGNORES_LANE)                          \
    X(STORE, store_words, CALL_EFFECT)                                          \
    X(ATOMIC, change_atomically, CALL_EFFECT)                                   \
    X(WORD_COUNT, count_words, CALL_IGNORES_LANE | CALL_OF_SNAPSHOT)            \
    X(INTERPOLATE, interpolate, CALL_PURE) /* see ir_interpolate() */           \
    X(FENCE, fence, CALL_EFFECT)                                                \
    /* images.c */                                                              \
    X(IMAGE_LOAD, load_texels, CALL_READ)                                       \
    X(IMAGE_STORE, store_texels, CALL_EFFECT)                                   \
    X(IMAGE_ATOMIC, change_texels_atomically, CALL_EFFECT)

#define CALL_ENUMERATOR(name, ...) IR_CALL_##name,
typedef enum { CALLS(CALL_ENUMERATOR) IR_CALL_COUNT } IrKernel;

typedef struct {
    IrKernel kernel;
    uint32_t immediate;
    /* An integer that names a buffer or an image. If lanes differ in it, the kernel runs once for each value. */
    IrValue object;
    IrValue operand[IR_CALL_OPERANDS]; /* what is not used stays IR_ZERO */
} IrCall;

/* `result` may be NULL. */
void ir_call(IrBuilder *builder, const IrCall *call, IrValue result[IR_CALL_RESULTS]);
