/* The IR's operations that are not primitives. Private to this folder.
 *
 * A row is X(name, operands, cost, recipe), as in simd/maths_primitives.h. The folder and the executor compute the
 * recipe, and the generator expands it, so all three give the same bits. See recipes.h. */
#pragma once

// clang-format off
#define COMPOSITES(X)                                                                          \
    X(NEGATE,           1, 1,  OP(XOR, a, BITS(SIGN_BIT)))                                     \
    X(ABS,              1, 1,  OP(AND, a, BITS(~SIGN_BIT)))                                    \
    X(NOT,              1, 1,  OP(XOR, a, BITS(UINT32_MAX)))                                   \
    X(FRACT,            1, 2,  OP(SUBTRACT, a, OP(FLOOR, a)))                                  \
    X(INVERSE_SQRT,     1, 9,  OP(DIVIDE, NUMBER(1), OP(SQRT, a)))                             \
    X(ROUGH_INVERSE_SQRT, 1, 4, recipe_rough_inverse_sqrt(m, a))                               \
    X(SIN,              1, 8,  recipe_sin(m, a))                                               \
    X(COS,              1, 8,  recipe_cos(m, a))                                               \
    X(EXP2,             1, 7,  recipe_exp2(m, a))                                              \
    X(LOG2,             1, 9,  recipe_log2(m, a))                                              \
    X(DERIVATIVE_X,     1, 2,  OP(SUBTRACT, OP(QUAD_RIGHT, a), OP(QUAD_LEFT, a)))              \
    X(DERIVATIVE_Y,     1, 2,  OP(SUBTRACT, OP(QUAD_TOP, a), OP(QUAD_BOTTOM, a)))              \
    X(FLOAT_TO_UINT,    1, 3,  recipe_float_to_uint(m, a))                                     \
    X(UINT_TO_FLOAT,    1, 3,  recipe_uint_to_float(m, a))                                     \
    X(FLOAT_TO_HALF,    1, 8,  recipe_float_to_half(m, a))                                     \
    X(HALF_TO_FLOAT,    1, 7,  recipe_half_to_float(m, a))                                     \
    X(FLOAT_BITS,       1, 1,  OP(SELECT, OP(EQUAL, a, a), a, BITS(CANONICAL_NAN)))            \
    X(DOUBLE_BITS,      1, 2,  OP(OR, a, OP(DOUBLE_NOT_EQUAL, a, a)))                          \
    X(MIN,              2, 1,  OP(SELECT, OP(EQUAL, b, b), OP(LOWER, a, b), a))                \
    X(MAX,              2, 1,  OP(SELECT, OP(EQUAL, b, b), OP(HIGHER, a, b), a))               \
    X(QUOTIENT,         2, 7,  recipe_quotient(m, a, b))                                       \
    X(POW,              2, 15, recipe_pow(m, a, b))                                            \
    X(INT_DIVIDE,       2, 25, recipe_int_divide(m, a, b))                                     \
    X(INT_REMAINDER,    2, 27, recipe_remainder(m, a, b, recipe_int_divide(m, a, b)))          \
    X(UINT_DIVIDE,      2, 20, recipe_uint_divide(m, a, b))                                    \
    X(UINT_REMAINDER,   2, 22, recipe_remainder(m, a, b, recipe_uint_divide(m, a, b)))         \
    X(UINT_LESS,        2, 2,  recipe_uint_less(m, a, b))                                      \
    X(SHIFT_LEFT,       2, 1,  OP(LOGICAL_LEFT, a, OP(AND, b, BITS(31))))                      \
    X(INT_SHIFT_RIGHT,  2, 1,  OP(ARITHMETIC_RIGHT, a, OP(AND, b, BITS(31))))                  \
    X(UINT_SHIFT_RIGHT, 2, 1,  OP(LOGICAL_RIGHT, a, OP(AND, b, BITS(31))))
// clang-format on
