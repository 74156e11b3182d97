/* The primitive operations on 32-bit lanes: those that a CPU does in an instruction or two, with the same result on
 * every CPU. All of a shader's arithmetic is made of them, so they are all that a code generator has to know.
 *
 * A row is X(name, operands, cost, meaning). The cost is roughly cycles a vector. The meaning is in terms of the f32x8
 * operands a, b and c, and only simd/maths.h expands it. */
#pragma once

// clang-format off
#define PRIMITIVES(X)                                                                             \
    X(COPY,              1, 1, a)                                                                 \
    X(FLOOR,             1, 1, f32x8_floor(a))                                                    \
    X(CEIL,              1, 1, -f32x8_floor(-a))                                                  \
    X(TRUNCATE,          1, 1, (i32x8)f32x8_floor(f32x8_abs(a)) | ((i32x8)a & INT32_MIN))         \
    X(ROUND,             1, 1, f32x8_round(a))                                                    \
    X(SQRT,              1, 5, f32x8_sqrt(a))                                                     \
    X(FLOAT_TO_INT,      1, 1, f32x8_truncate_to_int(a))                                          \
    X(INT_TO_FLOAT,      1, 1, f32x8_from_int((i32x8)a))                                          \
    /* In each 2x2 quad, the lane of that column or row. */                                       \
    X(QUAD_LEFT,         1, 1, F32X8_PICK(a, 0, 0, a, 2, 2))                                      \
    X(QUAD_RIGHT,        1, 1, F32X8_PICK(a, 1, 1, a, 3, 3))                                      \
    X(QUAD_BOTTOM,       1, 1, F32X8_PICK(a, 0, 1, a, 0, 1))                                      \
    X(QUAD_TOP,          1, 1, F32X8_PICK(a, 2, 3, a, 2, 3))                                      \
    X(ADD,               2, 1, a + b)                                                             \
    X(SUBTRACT,          2, 1, a - b)                                                             \
    X(MULTIPLY,          2, 1, a * b)                                                             \
    X(DIVIDE,            2, 4, a / b)                                                             \
    /* NaN in either operand gives b. */                                                          \
    X(LOWER,             2, 1, f32x8_min(a, b))                                                   \
    X(HIGHER,            2, 1, f32x8_max(a, b))                                                   \
    X(LESS,              2, 1, f32x8_less(a, b))                                                  \
    X(LESS_EQUAL,        2, 1, f32x8_less_equal(a, b))                                            \
    X(EQUAL,             2, 1, f32x8_equal(a, b))                                                 \
    X(NOT_EQUAL,         2, 1, ~f32x8_equal(a, b))                                                \
    X(INT_ADD,           2, 1, (u32x8)a + (u32x8)b)                                               \
    X(INT_SUBTRACT,      2, 1, (u32x8)a - (u32x8)b)                                               \
    X(INT_MULTIPLY,      2, 1, (u32x8)a * (u32x8)b)                                               \
    X(INT_MIN,           2, 1, i32x8_min((i32x8)a, (i32x8)b))                                     \
    X(INT_MAX,           2, 1, i32x8_max((i32x8)a, (i32x8)b))                                     \
    X(UINT_MIN,          2, 1, u32x8_min((u32x8)a, (u32x8)b))                                     \
    X(UINT_MAX,          2, 1, u32x8_max((u32x8)a, (u32x8)b))                                     \
    X(INT_LESS,          2, 1, i32x8_less((i32x8)a, (i32x8)b))                                    \
    X(INT_EQUAL,         2, 1, i32x8_equal((i32x8)a, (i32x8)b))                                   \
    /* The count must be 0 to 31. */                                                              \
    X(LOGICAL_LEFT,      2, 1, (u32x8)a << (u32x8)b)                                              \
    X(LOGICAL_RIGHT,     2, 1, (u32x8)a >> (u32x8)b)                                              \
    X(ARITHMETIC_RIGHT,  2, 1, (i32x8)a >> (i32x8)b)                                              \
    X(AND,               2, 1, (i32x8)a & (i32x8)b)                                               \
    X(AND_NOT,           2, 1, (i32x8)a & ~(i32x8)b)                                              \
    X(OR,                2, 1, (i32x8)a | (i32x8)b)                                               \
    X(XOR,               2, 1, (i32x8)a ^ (i32x8)b)                                               \
    X(SELECT,            3, 1, f32x8_select((i32x8)a, b, c))                                      \
    X(MULTIPLY_ADD,      3, 1, f32x8_multiply_add(a, b, c))                                       \
    X(MULTIPLY_SUBTRACT, 3, 1, f32x8_multiply_add(a, b, -c))                                      \
    X(SUBTRACT_PRODUCT,  3, 1, f32x8_multiply_add(-a, b, c))                                      \
    /* Between rows of words and of doubles, within each quad. A double takes two lanes. */       \
    X(ZIP_LOW,           2, 1, f32x8_interleave_low(a, b))                                        \
    X(ZIP_HIGH,          2, 1, f32x8_interleave_high(a, b))                                       \
    X(EVEN_LANES,        2, 1, F32X8_PICK(a, 0, 2, b, 0, 2))                                      \
    X(ODD_LANES,         2, 1, F32X8_PICK(a, 1, 3, b, 1, 3))                                      \
    X(DOUBLE_FLOOR,      1, 1, f64x4_floor((f64x4)a))                                             \
    X(DOUBLE_TRUNCATE,   1, 1, f64x4_truncate((f64x4)a))                                          \
    X(DOUBLE_ROUND,      1, 1, f64x4_round((f64x4)a))                                             \
    X(DOUBLE_SQRT,       1, 9, f64x4_sqrt((f64x4)a))                                              \
    X(DOUBLE_ADD,        2, 1, (f64x4)a + (f64x4)b)                                               \
    X(DOUBLE_SUBTRACT,   2, 1, (f64x4)a - (f64x4)b)                                               \
    X(DOUBLE_MULTIPLY,   2, 1, (f64x4)a * (f64x4)b)                                               \
    X(DOUBLE_DIVIDE,     2, 8, (f64x4)a / (f64x4)b)                                               \
    X(DOUBLE_LESS,       2, 1, f64x4_less((f64x4)a, (f64x4)b))                                    \
    X(DOUBLE_LESS_EQUAL, 2, 1, f64x4_less_equal((f64x4)a, (f64x4)b))                              \
    X(DOUBLE_NOT_EQUAL,  2, 1, ~f64x4_equal((f64x4)a, (f64x4)b))                                  \
    X(DOUBLE_FUSED,      3, 1, f64x4_multiply_add((f64x4)a, (f64x4)b, (f64x4)c))
// clang-format on
