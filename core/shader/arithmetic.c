/* The executor's kernels for operations that work lane by lane: one on rows, and one on scalars. */
#include "core/shader/composites.h"
#include "core/shader/step.h"
#include "simd/maths.h"

#define WHERE(mask, value) (i32x8_any((i32x8)(mask)) ? (value) : (mask))
#include "core/shader/recipes.h"

#define DEFINE_COMPOSITE(name, operands, cost, recipe)            \
    SIMD_INLINE f32x8 composite_##name(f32x8 a, f32x8 b, f32x8 c) \
    {                                                             \
        Maker m = NULL;                                           \
        (void)b, (void)c;                                         \
        return (recipe);                                          \
    }
COMPOSITES(DEFINE_COMPOSITE)

/* The portable set is there to be right, so it is kept small. */
#if defined(SIMD_AVX2) || defined(SIMD_NEON)
#define UNROLL SIMD_UNROLL
#else
#define UNROLL
#endif

/* From this cost on, a kernel has work enough to overlap without being unrolled. */
enum { COSTLY = 3 };

SIMD_INLINE f32x8 broadcast(const Frame *frame, Location location)
{
    return f32x8_splat(*(const float *)frame_address(frame, location));
}

/* A scalar operand is spread over one group, and every group reads that one. */
typedef struct {
    const char *first;
    size_t offset_mask;
} Source;

SIMD_INLINE Source source_of(const Step *step, const Frame *frame, int i, f32x8 spread[GROUP_VECTORS])
{
    if (!(step->operation.scalars >> i & 1))
        return (Source){frame_address(frame, step->operation.operand[i]), SIZE_MAX};
    f32x8 value = broadcast(frame, step->operation.operand[i]);
    UNROLL
    for (int k = 0; k < GROUP_VECTORS; k++)
        spread[k] = value;
    return (Source){(const char *)spread, 0};
}

SIMD_INLINE f32x8 read_source(Source source, size_t group_offset, int vector)
{
    return ((const f32x8 *)(source.first + (group_offset & source.offset_mask)))[vector];
}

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

#define RUN_VECTOR(function, at, k) \
    ((f32x8 *)(result + (at)))[k] = function(read_source(a, at, k), read_source(b, at, k), read_source(c, at, k))

#define DEFINE_KERNELS(function, operands, cost)                                     \
    static const Step *rows_##function(const Step *step, Frame *frame)               \
    {                                                                                \
        {                                                                            \
            f32x8 spread[3][GROUP_VECTORS];                                          \
            char *result = frame_address(frame, step->operation.result);             \
            Source a = source_of(step, frame, 0, spread[0]);                         \
            Source b = (operands) > 1 ? source_of(step, frame, 1, spread[1]) : a;    \
            Source c = (operands) > 2 ? source_of(step, frame, 2, spread[2]) : a;    \
            FOR_EACH_OFFSET (at, frame->groups) {                                    \
                if ((cost) < COSTLY) {                                               \
                    UNROLL                                                           \
                    for (int k = 0; k < GROUP_VECTORS; k++)                          \
                        RUN_VECTOR(function, at, k);                                 \
                } else {                                                             \
                    for (int k = 0; k < GROUP_VECTORS; k++)                          \
                        RUN_VECTOR(function, at, k);                                 \
                }                                                                    \
            }                                                                        \
        }                                                                            \
        return go_on(step, frame);                                                   \
    }                                                                                \
    static const Step *scalar_##function(const Step *step, Frame *frame)             \
    {                                                                                \
        f32x8 a = broadcast(frame, step->operation.operand[0]);                      \
        f32x8 b = (operands) > 1 ? broadcast(frame, step->operation.operand[1]) : a; \
        f32x8 c = (operands) > 2 ? broadcast(frame, step->operation.operand[2]) : a; \
        *frame_word(frame, step->operation.result) = ((u32x8)function(a, b, c))[0];  \
        return go_on(step, frame);                                                   \
    }
#define PRIMITIVE_KERNELS(name, operands, cost, ...) DEFINE_KERNELS(primitive_##name, operands, cost)
#define COMPOSITE_KERNELS(name, operands, cost, ...) DEFINE_KERNELS(composite_##name, operands, cost)
PRIMITIVES(PRIMITIVE_KERNELS)
COMPOSITES(COMPOSITE_KERNELS)

#define PRIMITIVE_ROW(name, ...) [IR_##name] = {scalar_primitive_##name, rows_primitive_##name},
#define COMPOSITE_ROW(name, ...) [IR_##name] = {scalar_composite_##name, rows_composite_##name},
const ArithmeticKernels KERNEL(arithmetic_kernels) = {{PRIMITIVES(PRIMITIVE_ROW) COMPOSITES(COMPOSITE_ROW)}};
