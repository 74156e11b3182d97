/* Lets plain tests run the vector maths of each kernel set. */
#pragma once

#include "simd/cpu.h"

typedef enum { MATHS_EXP2, MATHS_LOG2, MATHS_POW, MATHS_SIN, MATHS_COS, MATHS_COUNT } MathsFunction;

typedef struct {
    /* Puts the operands in one lane, and returns that lane of the result. */
    float (*apply)(MathsFunction function, int lane, float x, float y);
} MathsKernels;

DECLARE_KERNEL_TABLE(MathsKernels, maths_kernels)
