#include "tests/fixed/maths_kernel.h"

#include "simd/maths.h"

static float apply(MathsFunction function, int lane, float x, float y)
{
    f32x8 a = f32x8_splat(1), b = f32x8_splat(1);
    a[lane] = x;
    b[lane] = y;
    switch (function) {
    case MATHS_EXP2:
        return f32x8_exp2(a)[lane];
    case MATHS_LOG2:
        return f32x8_log2(a)[lane];
    case MATHS_POW:
        return f32x8_pow(a, b)[lane];
    case MATHS_SIN:
        return f32x8_sin(a)[lane];
    default:
        return f32x8_cos(a)[lane];
    }
}

const MathsKernels KERNEL(maths_kernels) = {.apply = apply};
