/* What register allocation hands to an encoder: instructions on real registers. Private to this folder. */
#pragma once

#include "core/jit/jit.h"

/* The operations after JitPrimitive's. Operands are in brackets, and the index may be missing. */
enum {
    MACHINE_LOAD = JIT_PRIMITIVE_COUNT, /* (-, index) */
    MACHINE_LOAD_WORD,                  /* (-, index) into every lane */
    MACHINE_STORE,                      /* (value, index) */
    MACHINE_STORE_WORD,                 /* (value) */
    MACHINE_GATHER,                     /* (-, index, a free register); the result is another register still */
    MACHINE_LOAD_QUADS,                 /* (-, index) */
    MACHINE_PREFETCH,                   /* (-, index) */
    MACHINE_LOAD_PLACED,                /* (-, -, a free register) immediate: JitPlaces.stride */
    MACHINE_STORE_PLACED,               /* (value, -, a free register) likewise */
    MACHINE_ADVANCE,                    /* immediate: the amount */
    MACHINE_POINT,
    MACHINE_JUMP,
    MACHINE_JUMP_IF_NONE, /* (mask), or with none, the bits of JIT_POINTER */
    MACHINE_JUMP_IF_ANY,  /* likewise */
    MACHINE_ENTER,        /* immediate: how many bytes before this instruction BASE_POOL is */
    MACHINE_RETURN,
    MACHINE_OPERATIONS,
};

enum { BASE_POOL = JIT_POINTER + 1, BASES };
enum { NO_REGISTER = -1, IN_MEMORY = -2, MAX_REGISTERS = 32 };

typedef struct {
    int operation;
    int result, operand[3]; /* one operand of a primitive may be IN_MEMORY, where the encoder allows it */
    JitAddress address;
    uint32_t immediate; /* of a shift with no second operand, or the shift of an index */
    JitAddress list;    /* of places */
} MachineInstruction;

/* The spill memory starts with this much that an encoder may use within one instruction. */
enum { ENCODER_SPILL_BYTES = 64 };

/* An encoder writes at most this much for one instruction. */
enum { MAX_ENCODED_BYTES = 160 };

typedef struct {
    int lanes, registers;
    /* Returns the end of what it wrote. */
    uint8_t *(*encode)(uint8_t *at, const MachineInstruction *instruction);
    /* Aims the jump that ends at `after`. */
    void (*aim)(uint8_t *after, const uint8_t *target);
    /* A bit for each operand that may be IN_MEMORY. */
    unsigned (*memory_operands)(int primitive);
} Encoder;

extern const Encoder avx2_encoder, avx512_encoder, neon_encoder;
