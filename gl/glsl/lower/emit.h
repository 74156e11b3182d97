/* What the operators and built-in functions mean, written once for two users. The checker runs them on the bits of
 * constants, and lowering runs them on IR values; so a folded expression has the bits that it would have at run time.
 */
#pragma once

#include "gl/glsl/tree.h"

typedef struct {
    Job *job;
    IrBuilder *ir;           /* NULL when folding constants */
    bool fuses;              /* see fuses_in() */
    bool has_vector_shadows; /* as in GlslProgram */
} Emitter;

enum { MAX_PLAIN_SIZE = 16, MAX_BUILT_IN_ARGUMENTS = 5 };

/* Whether a * b + c is rounded once. Spelling alone decides what is fused, so results stay invariant. Vertices are left
 * out, so that a position is also the same as fixed function's. */
static inline bool fuses_in(GlslStage stage)
{
    return stage == GLSL_FRAGMENT;
}

Scalar emit_bits(Emitter *e, uint32_t bits);
Scalar emit_float(Emitter *e, float value);
Scalar emit_unary(Emitter *e, IrOperation operation, Scalar a);
Scalar emit_binary(Emitter *e, IrOperation operation, Scalar a, Scalar b);
Scalar emit_select(Emitter *e, Scalar condition, Scalar yes, Scalar no);
Scalar multiply_add(Emitter *e, Scalar a, Scalar b, Scalar c);
/* The sum of a[i * a_stride] * b[i], from left to right. */
Scalar emit_dot(Emitter *e, const Scalar *a, int a_stride, const Scalar *b, int count);
/* `sign` is a TokenKind: arithmetic, comparison or logic. */
Scalar emit_operator(Emitter *e, int sign, GlslKind kind, Scalar a, Scalar b);

Scalar emit_conversion(Emitter *e, Scalar value, GlslKind from, GlslKind to);

/* Room for a value. */
Scalar *new_scalars(Emitter *e, int count);

/* Computes a swizzle, operator, choice, constructor or built-in call from the values of all its operands.
 * For a compound assignment, it computes what is to be stored. */
const Scalar *operate(Emitter *e, const Expression *expression, const Scalar *const *operands);

static inline Scalar add(Emitter *e, Scalar a, Scalar b)
{
    return emit_binary(e, IR_ADD, a, b);
}

static inline Scalar subtract(Emitter *e, Scalar a, Scalar b)
{
    return emit_binary(e, IR_SUBTRACT, a, b);
}

static inline Scalar multiply(Emitter *e, Scalar a, Scalar b)
{
    return emit_binary(e, IR_MULTIPLY, a, b);
}

static inline Scalar divide(Emitter *e, Scalar a, Scalar b)
{
    return emit_binary(e, IR_DIVIDE, a, b);
}

static inline Scalar is_less(Emitter *e, Scalar a, Scalar b)
{
    return emit_binary(e, IR_LESS, a, b);
}
