/* Every operation that works lane by lane: the IR's own, then those that fuse.c makes of them.
 *
 * A row is X(name, operands, cost, forms, formula). The cost is roughly cycles a vector. The forms are the mixes of
 * rows and scalars that have a kernel (see arithmetic.c, which alone expands the formulas). A fused formula rounds
 * after each operation, so it gives the same bits as its parts. */
#pragma once

// clang-format off
#define BASIC_FORMULAS(X)                                                                               \
    X(IR_NEGATE,       1, 1,  ROWS,      -a)                                                            \
    X(IR_ABS,          1, 1,  ROWS,      f32x8_abs(a))                                                  \
    X(IR_FLOOR,        1, 1,  ROWS,      f32x8_floor(a))                                                \
    X(IR_FRACT,        1, 1,  ROWS,      a - f32x8_floor(a))                                            \
    X(IR_SQRT,         1, 5,  ROWS,      f32x8_sqrt(a))                                                 \
    X(IR_INVERSE_SQRT, 1, 9,  ROWS,      1 / f32x8_sqrt(a))                                             \
    X(IR_SIN,          1, 10, ROWS,      f32x8_sin(a))                                                  \
    X(IR_COS,          1, 10, ROWS,      f32x8_cos(a))                                                  \
    X(IR_EXP2,         1, 7,  ROWS,      f32x8_exp2(a))                                                 \
    X(IR_LOG2,         1, 8,  ROWS,      f32x8_log2(a))                                                 \
    X(IR_DERIVATIVE_X, 1, 1,  ROWS,      F32X8_PICK(a, 1, 1, a, 3, 3) - F32X8_PICK(a, 0, 0, a, 2, 2))   \
    X(IR_DERIVATIVE_Y, 1, 1,  ROWS,      F32X8_PICK(a, 2, 3, a, 2, 3) - F32X8_PICK(a, 0, 1, a, 0, 1))   \
    X(IR_FLOAT_TO_INT, 1, 1,  ROWS,      f32x8_truncate_to_int(a))                                      \
    X(IR_INT_TO_FLOAT, 1, 1,  ROWS,      f32x8_from_int((i32x8)a))                                      \
    X(IR_NOT,          1, 1,  ROWS,      ~(i32x8)a)                                                     \
    X(IR_ADD,          2, 1,  SYMMETRIC, a + b)                                                         \
    X(IR_SUBTRACT,     2, 1,  ANY_2,     a - b)                                                         \
    X(IR_MULTIPLY,     2, 1,  SYMMETRIC, a * b)                                                         \
    X(IR_DIVIDE,       2, 4,  ANY_2,     a / b)                                                         \
    X(IR_MIN,          2, 1,  ANY_2,     lesser(a, b))                                                  \
    X(IR_MAX,          2, 1,  ANY_2,     greater(a, b))                                                 \
    X(IR_POW,          2, 15, ANY_2,     f32x8_pow(a, b))                                               \
    X(IR_LESS,         2, 1,  ANY_2,     f32x8_less(a, b))                                              \
    X(IR_LESS_EQUAL,   2, 1,  ANY_2,     f32x8_less_equal(a, b))                                        \
    X(IR_EQUAL,        2, 1,  SYMMETRIC, f32x8_equal(a, b))                                             \
    X(IR_NOT_EQUAL,    2, 1,  SYMMETRIC, ~f32x8_equal(a, b))                                            \
    X(IR_INT_ADD,      2, 1,  SYMMETRIC, (u32x8)a + (u32x8)b)                                           \
    X(IR_INT_SUBTRACT, 2, 1,  ROWS,      (u32x8)a - (u32x8)b)                                           \
    X(IR_INT_MULTIPLY, 2, 1,  SYMMETRIC, (u32x8)a * (u32x8)b)                                           \
    X(IR_INT_DIVIDE,   2, 40, ROWS,      divide_integers((i32x8)a, (i32x8)b))                           \
    X(IR_INT_MIN,      2, 1,  ROWS,      i32x8_min((i32x8)a, (i32x8)b))                                 \
    X(IR_INT_MAX,      2, 1,  ROWS,      i32x8_max((i32x8)a, (i32x8)b))                                 \
    X(IR_INT_LESS,     2, 1,  ANY_2,     i32x8_less((i32x8)a, (i32x8)b))                                \
    X(IR_INT_EQUAL,    2, 1,  SYMMETRIC, i32x8_equal((i32x8)a, (i32x8)b))                               \
    X(IR_AND,          2, 1,  SYMMETRIC, (i32x8)a & (i32x8)b)                                           \
    X(IR_AND_NOT,      2, 1,  ANY_2,     (i32x8)a & ~(i32x8)b)                                          \
    X(IR_OR,           2, 1,  SYMMETRIC, (i32x8)a | (i32x8)b)                                           \
    X(IR_XOR,          2, 1,  ROWS,      (i32x8)a ^ (i32x8)b)                                           \
    X(IR_SELECT,       3, 1,  ANY_3,     f32x8_select((i32x8)a, b, c))                                  \
    X(IR_COPY,         1, 1,  BROADCAST, a)

#define FUSED_FORMULAS(X)                                                                               \
    X(IR_PRODUCT_ADD,       3, 1,  ROW_FIRST,    a * b + c)                                             \
    X(IR_MULTIPLY_SUBTRACT, 3, 1,  ROW_FIRST,    a * b - c)                                             \
    X(IR_SUBTRACT_PRODUCT,  3, 1,  ROW_FIRST,    c - a * b)                                             \
    X(IR_MULTIPLY_MULTIPLY, 3, 1,  ROW_FIRST,    a * b * c)                                             \
    X(IR_ADD_MULTIPLY,      3, 1,  ROW_FIRST,    (a + b) * c)                                           \
    X(IR_SUBTRACT_MULTIPLY, 3, 1,  ANY_3,        (a - b) * c)                                           \
    X(IR_ADD_ADD,           3, 1,  ROW_FIRST,    a + b + c)                                             \
    X(IR_CLAMP,             3, 1,  ROW_FIRST,    lesser(greater(a, b), c))                              \
    X(IR_LESS_OR,           3, 1,  ANY_2,        f32x8_less(a, b) | (i32x8)c)                           \
    X(IR_SELECT_LESS,       4, 2,  COMPARISON,   f32x8_select(f32x8_less(a, b), c, d))                  \
    X(IR_SELECT_BOTH,       4, 1,  CHOICE,       f32x8_select((i32x8)a & (i32x8)b, c, d))               \
    X(IR_SIN_OF_PRODUCT,    2, 10, SYMMETRIC,    f32x8_sin(a * b))                                      \
    X(IR_EXP2_OF_PRODUCT,   2, 7,  SYMMETRIC,    f32x8_exp2(a * b))                                     \
    X(IR_DOT_2,             4, 2,  PRODUCTS_2,   a * b + c * d)                                         \
    X(IR_DOT_3,             6, 3,  PRODUCTS_3,   a * b + c * d + e * f)                                 \
    X(IR_DOT_4,             8, 4,  PRODUCTS_4,   a * b + c * d + e * f + g * h)                         \
    X(IR_DOT_3_ADD,         7, 3,  AFFINE,       a * b + c * d + e * f + g)                             \
    X(IR_DOT_3_MAX,         7, 3,  AFFINE,       greater(a * b + c * d + e * f, g))                     \
    X(IR_SQUARES_2,         2, 1,  ROWS,         a * a + b * b)                                         \
    X(IR_SQUARES_3,         3, 2,  ROWS,         a * a + b * b + c * c)                                 \
    X(IR_LENGTH_3,          3, 5,  ROWS,         f32x8_sqrt(a * a + b * b + c * c))                     \
    X(IR_LENGTH_3_SUBTRACT, 4, 5,  LAST_OF_4,    f32x8_sqrt(a * a + b * b + c * c) - d)                 \
    X(IR_INVERSE_LENGTH_3,  3, 9,  ROWS,         1 / f32x8_sqrt(a * a + b * b + c * c))
// clang-format on
