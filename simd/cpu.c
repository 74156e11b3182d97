#include "simd/cpu.h"

#include <fenv.h>

#if defined(__x86_64__)
#include <cpuid.h>
#endif

const char *kernel_set_name(KernelSet set)
{
    static const char *const names[KERNEL_SET_COUNT] = {"portable", "avx2", "neon"};
    return names[set];
}

#if defined(__x86_64__)

static bool has_all(unsigned bits, unsigned wanted)
{
    return (bits & wanted) == wanted;
}

/* Every extension that the set is compiled for: a virtual machine may hide any one of them. The compiler's own test
 * also asks whether the system saves the wide registers. */
static bool runs_avx2_set(void)
{
    const unsigned basic = bit_SSE3 | bit_SSSE3 | bit_SSE4_1 | bit_SSE4_2 | bit_POPCNT | bit_AVX | bit_FMA | bit_F16C;
    unsigned a, b, c, d;
    __builtin_cpu_init();
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2") &&
           __get_cpuid(1, &a, &b, &c, &d) && has_all(c, basic) && __get_cpuid(0x80000001, &a, &b, &c, &d) &&
           has_all(c, bit_LZCNT);
}

#endif

KernelSet kernel_set_best(void)
{
#if defined(__x86_64__)
    /* Remembered, because a virtual machine takes many microseconds to answer CPUID. */
    static _Atomic KernelSet best = KERNEL_SET_COUNT;
    if (best == KERNEL_SET_COUNT)
        best = runs_avx2_set() ? KERNELS_AVX2 : KERNELS_PORTABLE;
    return best;
#elif defined(__aarch64__)
    return KERNELS_NEON;
#else
    return KERNELS_PORTABLE;
#endif
}

bool kernel_set_is_available(KernelSet set)
{
    return set == KERNELS_PORTABLE || set == kernel_set_best();
}

#if defined(__x86_64__)

enum { MXCSR_FLAGS = 0x3F, MXCSR_SUBNORMALS_ARE_ZERO = 0x40, MXCSR_NO_TRAPS = 0x1F80, MXCSR_FLUSH_TO_ZERO = 0x8000 };

FloatMode float_mode_enter(void)
{
    uint32_t saved = __builtin_ia32_stmxcsr();
    __builtin_ia32_ldmxcsr((saved & MXCSR_FLAGS) | MXCSR_SUBNORMALS_ARE_ZERO | MXCSR_NO_TRAPS | MXCSR_FLUSH_TO_ZERO);
    return (FloatMode){.control = saved};
}

void float_mode_leave(FloatMode saved)
{
    __builtin_ia32_ldmxcsr((uint32_t)saved.control);
}

#elif defined(__aarch64__)

enum { FPCR_FLUSH_TO_ZERO = 1 << 24 };

FloatMode float_mode_enter(void)
{
    FloatMode saved;
    __asm__ volatile("mrs %0, fpcr\n\tmrs %1, fpsr" : "=r"(saved.control), "=r"(saved.status));
    __asm__ volatile("msr fpcr, %0" : : "r"((uint64_t)FPCR_FLUSH_TO_ZERO) : "memory");
    return saved;
}

void float_mode_leave(FloatMode saved)
{
    __asm__ volatile("msr fpcr, %0\n\tmsr fpsr, %1" : : "r"(saved.control), "r"(saved.status) : "memory");
}

#else

FloatMode float_mode_enter(void)
{
    FloatMode saved = {.control = (uint64_t)fegetround()};
    fesetround(FE_TONEAREST);
    return saved;
}

void float_mode_leave(FloatMode saved)
{
    fesetround((int)saved.control);
}

#endif
