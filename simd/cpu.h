/* Which kernel sets this CPU runs, and how plain code reaches a kernel. Any thread may call it.
 *
 * A kernel file is compiled once for each set, so every name that it exports goes through KERNEL().
 * Plain code calls kernels through a constant table of functions:
 *
 *     DECLARE_KERNEL_TABLE(BlurKernels, blur_kernels)          in the module's header
 *     const BlurKernels KERNEL(blur_kernels) = {.run = run};   in its kernel file
 *     blur_kernels(set)->run(...);                             anywhere
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef enum { KERNELS_PORTABLE, KERNELS_AVX2, KERNELS_NEON, KERNEL_SET_COUNT } KernelSet;

const char *kernel_set_name(KernelSet set);
bool kernel_set_is_available(KernelSet set);
KernelSet kernel_set_best(void);

#define KERNEL_PASTE(name, set) name##_##set
#define KERNEL_EXPAND(name, set) KERNEL_PASTE(name, set)
#define KERNEL(name) KERNEL_EXPAND(name, SIMD_SET)

#if defined(__x86_64__)
#define NATIVE_KERNEL(name) name##_avx2
#elif defined(__aarch64__)
#define NATIVE_KERNEL(name) name##_neon
#else
#define NATIVE_KERNEL(name) name##_portable
#endif

#ifdef SIMD_NATIVE_ONLY
#define PORTABLE_KERNEL(name) NATIVE_KERNEL(name)
#else
#define PORTABLE_KERNEL(name) name##_portable
#endif

#define DECLARE_KERNEL_TABLE(Type, name)                                                \
    extern const Type PORTABLE_KERNEL(name), NATIVE_KERNEL(name);                       \
    static inline const Type *name(KernelSet set)                                       \
    {                                                                                   \
        return set == KERNELS_PORTABLE ? &PORTABLE_KERNEL(name) : &NATIVE_KERNEL(name); \
    }

/* We compute in one floating-point mode: round to nearest, no traps, subnormals flushed to zero.
 * Whoever enters it hands the result to float_mode_leave(), which restores the caller's mode and flags. */
typedef struct {
    uint64_t control, status;
} FloatMode;

FloatMode float_mode_enter(void);
void float_mode_leave(FloatMode saved);

/* Tells the CPU that this thread is spinning. */
static inline void cpu_relax(void)
{
#if defined(__x86_64__)
    __builtin_ia32_pause();
#elif defined(__aarch64__)
    __asm__ volatile("yield");
#endif
}
