/* Kernels for the formulas of formulas.h: one for each form of each, and a scalar one for each of the IR's own. */

/* On x86, gcc does not interleave independent chains unless asked, and a chain like the sine's fills the CPU's queue.
 */
#if defined(SIMD_AVX2) && !defined(__clang__) && __GNUC__ >= 12
#pragma GCC optimize("schedule-insns", "sched-pressure")
#endif

#include "core/shader/formulas.h"
#include "core/shader/step.h"
#include "simd/maths.h"
#include "simd/vector.h"

/* From this cost on, a kernel is too long to repeat for each group. */
enum { COSTLY = 2 };

/* Of a number and NaN, these two give the number, as GPUs do. */
SIMD_INLINE f32x8 lesser(f32x8 a, f32x8 b)
{
    return f32x8_select(f32x8_equal(b, b), f32x8_min(a, b), a);
}

SIMD_INLINE f32x8 greater(f32x8 a, f32x8 b)
{
    return f32x8_select(f32x8_equal(b, b), f32x8_max(a, b), a);
}

SIMD_INLINE i32x8 divide_integers(i32x8 a, i32x8 b)
{
    i32x8 quotient = {0};
    for (int i = 0; i < LANES; i++)
        quotient[i] = b[i] == 0 ? 0 : b[i] == -1 ? (int32_t)(0 - (uint32_t)a[i]) : a[i] / b[i];
    return quotient;
}

#define OPERAND(name) f32x8 name __attribute__((unused))
#define DEFINE_FORMULA(name, operands, cost, forms, formula)                                                 \
    enum { OPERANDS_##name = (operands), COST_##name = (cost) };                                             \
    SIMD_INLINE f32x8 formula_##name(OPERAND(a), OPERAND(b), OPERAND(c), OPERAND(d), OPERAND(e), OPERAND(f), \
                                     OPERAND(g), OPERAND(h))                                                 \
    {                                                                                                        \
        return (f32x8)(formula);                                                                             \
    }
BASIC_FORMULAS(DEFINE_FORMULA)
FUSED_FORMULAS(DEFINE_FORMULA)

SIMD_INLINE f32x8 broadcast(const Frame *frame, Location location)
{
    return f32x8_splat(*(const float *)frame_address(frame, location));
}

/* Operand i: where it is, if it is a row; its value, if it is a scalar; and its value in the vector at an offset. */
#define IS_SCALAR(i, form) ((form) >> (i)&1)
#define PREPARE(i, name, form)                                                                                         \
    const char *row##i = (i) < OPERANDS_##name && !IS_SCALAR(i, form) ? frame_address(frame, step->operand[i]) : NULL; \
    f32x8 scalar##i = IS_SCALAR(i, form) ? broadcast(frame, step->operand[i]) : (f32x8){0};
#define VALUE(i, name, form, at) \
    (i) < OPERANDS_##name && !IS_SCALAR(i, form) ? *(const f32x8 *)(row##i + (at)) : scalar##i

// clang-format off
#define PREPARE_ALL(...)                                                                            \
    PREPARE(0, __VA_ARGS__) PREPARE(1, __VA_ARGS__) PREPARE(2, __VA_ARGS__) PREPARE(3, __VA_ARGS__) \
    PREPARE(4, __VA_ARGS__) PREPARE(5, __VA_ARGS__) PREPARE(6, __VA_ARGS__) PREPARE(7, __VA_ARGS__)
#define ALL_VALUES(...)                                                                         \
    VALUE(0, __VA_ARGS__), VALUE(1, __VA_ARGS__), VALUE(2, __VA_ARGS__), VALUE(3, __VA_ARGS__), \
    VALUE(4, __VA_ARGS__), VALUE(5, __VA_ARGS__), VALUE(6, __VA_ARGS__), VALUE(7, __VA_ARGS__)

/* The forms, by the names that formulas.h uses. */
#define ROWS(X, name)       X(name, 0)
#define BROADCAST(X, name)  ROWS(X, name) X(name, 1)
#define SYMMETRIC(X, name)  ROWS(X, name) X(name, 2)
#define ANY_2(X, name)      SYMMETRIC(X, name) X(name, 1)
#define ROW_FIRST(X, name)  SYMMETRIC(X, name) X(name, 4) X(name, 6)
#define ANY_3(X, name)      ROW_FIRST(X, name) X(name, 1) X(name, 3) X(name, 5)
#define COMPARISON(X, name) ANY_2(X, name) X(name, 5) X(name, 6) X(name, 9) X(name, 10) X(name, 13) X(name, 14)
#define LAST_OF_4(X, name)  ROWS(X, name) X(name, 8)
#define CHOICE(X, name)     LAST_OF_4(X, name) X(name, 2) X(name, 4) X(name, 6) X(name, 12)
#define PRODUCTS_2(X, name) ROWS(X, name) X(name, 0x0A)
#define PRODUCTS_3(X, name) ROWS(X, name) X(name, 0x2A)
#define PRODUCTS_4(X, name) ROWS(X, name) X(name, 0xAA)
#define AFFINE(X, name)     PRODUCTS_3(X, name) X(name, 0x40) X(name, 0x6A)
// clang-format on

/* The portable set is there to be right, so it is kept small. */
#if defined(SIMD_AVX2) || defined(SIMD_NEON)
#define UNROLL SIMD_UNROLL
#else
#define UNROLL
#endif

/* A jump from each kernel is predicted better than one call in a loop. See MAX_CHAINED_STEPS. */
SIMD_INLINE const Step *go_on(const Step *step, Frame *frame)
{
#ifdef __OPTIMIZE__
    return step[1].run(step + 1, frame);
#else
    (void)frame;
    return step + 1;
#endif
}

/* Storing last lets the four chains of operations overlap. */
#define RUN_GROUP(name, form, at)                                                       \
    do {                                                                                \
        f32x8 value[GROUP_VECTORS];                                                     \
        UNROLL                                                                          \
        for (size_t k = 0; k < GROUP_VECTORS; k++)                                      \
            value[k] = formula_##name(ALL_VALUES(name, form, (at) + k * VECTOR_BYTES)); \
        UNROLL                                                                          \
        for (size_t k = 0; k < GROUP_VECTORS; k++)                                      \
            ((f32x8 *)(result + (at)))[k] = value[k];                                   \
    } while (0)

#define DEFINE_ROW_KERNEL(name, form)                                                \
    static const Step *run_##name##_##form(const Step *step, Frame *frame)           \
    {                                                                                \
        char *result = frame_address(frame, step->result);                           \
        PREPARE_ALL(name, form)                                                      \
        unsigned groups = frame->groups;                                             \
        if (COST_##name < (int)COSTLY) {                                             \
            UNROLL                                                                   \
            for (size_t first = 0; first < TS_BATCH / LANES; first += GROUP_VECTORS) \
                if (__builtin_expect(groups >> first & 1, true))                     \
                    RUN_GROUP(name, form, first *VECTOR_BYTES);                      \
        } else {                                                                     \
            FOR_EACH_OFFSET (at, groups)                                             \
                RUN_GROUP(name, form, at);                                           \
        }                                                                            \
        return go_on(step, frame);                                                   \
    }
#define DEFINE_ROW_KERNELS(name, operands, cost, forms, ...) forms(DEFINE_ROW_KERNEL, name)
BASIC_FORMULAS(DEFINE_ROW_KERNELS)
FUSED_FORMULAS(DEFINE_ROW_KERNELS)

#define DEFINE_SCALAR_KERNEL(name, operands, ...)                                         \
    static const Step *run_scalar_##name(const Step *step, Frame *frame)                  \
    {                                                                                     \
        PREPARE_ALL(name, (1 << (operands)) - 1)                                          \
        i32x8 result = (i32x8)formula_##name(ALL_VALUES(name, (1 << (operands)) - 1, 0)); \
        *frame_word(frame, step->result) = result[0];                                     \
        return go_on(step, frame);                                                        \
    }
BASIC_FORMULAS(DEFINE_SCALAR_KERNEL)

/* Shininess is nearly always a whole number, and then a few squarings do. */
static const Step *run_power_of_scalar(const Step *step, Frame *frame)
{
    enum { MAX_WHOLE_EXPONENT = 256 };
    float exponent = *(const float *)frame_address(frame, step->operand[1]);
    unsigned whole = (unsigned)clamp_float(exponent, 1, MAX_WHOLE_EXPONENT);
    if ((float)whole != exponent)
        return run_IR_POW_2(step, frame);

    char *result = frame_address(frame, step->result);
    const char *row = frame_address(frame, step->operand[0]);
    FOR_EACH_OFFSET (at, frame->groups) {
        f32x8 base[GROUP_VECTORS], power[GROUP_VECTORS];
        UNROLL
        for (int k = 0; k < GROUP_VECTORS; k++)
            power[k] = base[k] = f32x8_max(((const f32x8 *)(row + at))[k], f32x8_splat(0));
        for (unsigned bit = 1U << (31 - __builtin_clz(whole)) >> 1; bit; bit >>= 1) {
            UNROLL
            for (int k = 0; k < GROUP_VECTORS; k++)
                power[k] = whole & bit ? power[k] * power[k] * base[k] : power[k] * power[k];
        }
        UNROLL
        for (int k = 0; k < GROUP_VECTORS; k++)
            ((f32x8 *)(result + at))[k] = power[k];
    }
    return step + 1;
}

static StepKernel *find(int formula, unsigned form)
{
#define KERNEL_CASE(name, form) \
    case (name) << 8 | (form):  \
        return run_##name##_##form;
#define KERNEL_CASES(name, operands, cost, forms, ...) forms(KERNEL_CASE, name)
    if (formula == IR_POW && form == 2)
        return run_power_of_scalar;
    switch (formula << 8 | form) {
        BASIC_FORMULAS(KERNEL_CASES)
        FUSED_FORMULAS(KERNEL_CASES)
    default:
        return NULL;
    }
}

#define SCALAR_KERNEL(name, ...) [name] = run_scalar_##name,
const ArithmeticKernels KERNEL(arithmetic_kernels) = {find, {BASIC_FORMULAS(SCALAR_KERNEL)}};
