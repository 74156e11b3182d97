/* A function as it is recorded: a list of instructions on virtual registers, one vector each. Private to this folder.
 */
#pragma once

#include "core/jit/machine.h"

/* The operations after the machine's. */
enum {
    PSEUDO_FLUSH = MACHINE_OPERATIONS, /* (row) */
    PSEUDO_SKIP,                       /* (mask) immediate: the label */
    PSEUDO_LABEL,                      /* immediate: the label */
    PSEUDO_LOOP,                       /* immediate: where it ends */
    PSEUDO_REPEAT,                     /* (mask) */
};

#define NEVER UINT32_MAX

typedef struct {
    int operation;
    uint32_t result, operand[3]; /* 0 for none */
    JitAddress address;
    uint32_t immediate;
    uint32_t next_read[4]; /* of each operand, and then of the result */
    JitAddress list;
} Instruction;

/* Where a value is kept while it has no register. */
typedef enum { HOME_NONE, HOME_WORD, HOME_ROW, HOME_SPILL } HomeKind;

typedef struct {
    JitAddress home;
    uint8_t home_kind;
    int8_t held_in, last_held_in; /* a register, or NO_REGISTER */
    uint32_t born;                /* where it is first assigned; 0 if it is read before that */
    uint32_t dies;                /* where it is last needed, loops considered */
    uint32_t next_read;
    uint32_t seen_in, assigned_in; /* the last loop that was found to use it, or to assign it */
} Virtual;

#define GROWING(Type)             \
    struct {                      \
        Type *at;                 \
        uint32_t count, capacity; \
    }

struct Jit {
    const Encoder *encoder;
    bool has_failed;
    GROWING(uint8_t) code;

    int vectors;
    uint32_t label_count;
    GROWING(Instruction) instructions; /* the first is never run, so that position 0 comes before all */
    GROWING(Virtual) virtuals;
    GROWING(uint32_t) pool;
    GROWING(uint32_t) open_loops;
};

/* Makes room for `extra` more elements of a GROWING array, or else fails the Jit. */
#define JIT_RESERVE(jit, array, extra)              \
    ((array).count + (extra) <= (array).capacity || \
     jit_grow(jit, &(array).at, &(array).capacity, (array).count + (extra), sizeof *(array).at))
bool jit_grow(Jit *jit, void *pointer_to_array, uint32_t *capacity, uint32_t needed, size_t element_bytes);

/* lifetimes.c */
void find_lifetimes(Jit *jit);
/* linear_scan.c: allocates registers, and appends the function's code. */
void encode_function(Jit *jit, uint32_t pool_offset);
