/* Each vector operation beside the same thing in plain C, once for each kernel set. */
#pragma once

#include "core/basics.h"
#include "simd/cpu.h"

typedef union {
    float f[8];
    int32_t i[8];
    uint32_t u[8];
    uint64_t u64[4];
    uint16_t u16[16];
    int16_t i16[16];
    uint8_t u8[32];
} Lanes;

typedef struct {
    const char *name;
    bool gives_floats; /* then one NaN is as good as another, and a subnormal as good as zero */
    void (*run)(const Lanes operand[4], Lanes *got, Lanes *expected);
} VectorCheck;

typedef struct {
    const VectorCheck *check;
    int count;
} VectorChecks;

DECLARE_KERNEL_TABLE(VectorChecks, vector_checks)
