/* What the operators and built-in functions mean, written once for two users. The checker runs them on the bits of
 * constants, and lowering runs them on IR values; so a folded expression has the same bits as a computed one,
 * but for what ir_allow_quotients() allows. */
#pragma once

#include "gl/glsl/program.h"
#include "gl/glsl/tree.h"

typedef struct Pairs Pairs;

typedef struct {
    Job *job;
    IrBuilder *ir; /* NULL when folding constants */
    GlslStage stage;
    bool is_precise;         /* so nothing is fused, and no division becomes a product */
    bool has_vector_shadows; /* as in GlslProgram */
    GlslSampler *samplers;   /* the program's */
    int sampler_count;
    Pairs *pairs; /* if set, floats stand for doubles: see doubles.c */
} Emitter;

enum { MAX_PLAIN_SIZE = 16, MAX_BUILT_IN_ARGUMENTS = 5 };

/* Whether a * b + c is rounded once. Spelling alone decides what is fused, so results stay invariant. Vertices are left
 * out, so that a position is also the same as fixed function's. */
static inline bool fuses_in(GlslStage stage)
{
    return stage == GLSL_FRAGMENT || stage == GLSL_COMPUTE;
}

Scalar emit_bits(Emitter *e, uint32_t bits);
Scalar emit_float(Emitter *e, float value);
Scalar emit_unary(Emitter *e, IrOperation operation, Scalar a);
Scalar emit_binary(Emitter *e, IrOperation operation, Scalar a, Scalar b);
Scalar emit_select(Emitter *e, Scalar condition, Scalar yes, Scalar no);
/* a * b + c. The first always rounds once, and the second as fuses_in() says. */
Scalar emit_fused(Emitter *e, Scalar a, Scalar b, Scalar c);
Scalar multiply_add(Emitter *e, Scalar a, Scalar b, Scalar c);
/* The sum of a[i * a_stride] * b[i], from left to right. */
Scalar emit_dot(Emitter *e, const Scalar *a, int a_stride, const Scalar *b, int count);
/* `sign` is a TokenKind: arithmetic, comparison or logic. */
Scalar emit_operator(Emitter *e, int sign, GlslKind kind, Scalar a, Scalar b);

/* Between the kinds that take one word. */
Scalar emit_conversion(Emitter *e, Scalar value, GlslKind from, GlslKind to);
/* Of each component of a scalar, vector or matrix, between any kinds. */
const Scalar *emit_conversions(Emitter *e, const Scalar *values, const Type *type, GlslKind to);

/* Room for a value. */
Scalar *new_scalars(Emitter *e, int count);

/* Computes a swizzle, operator, choice, constructor or built-in call from the values of all its operands.
 * For a compound assignment, it computes what is to be stored. The last operands of a built-in call may be outputs:
 * those need no values, and what they are to hold follows the result. */
const Scalar *operate(Emitter *e, const Expression *expression, const Scalar *const *operands);
/* The operands before any outputs; and the scalars that operate() gives. */
int count_inputs(const Expression *expression);
int result_size(const Expression *expression);

static inline Scalar with_bits(Emitter *e, IrOperation operation, Scalar a, uint32_t bits)
{
    return emit_binary(e, operation, a, emit_bits(e, bits));
}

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
