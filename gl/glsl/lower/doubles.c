/* Operators and built-in functions on doubles, by way of the formulas for floats.
 *
 * The expression is given a twin whose types have floats for its doubles, and an emitter whose every Scalar is a place
 * in a list of pairs of words. That emitter does each operation in 64 bits. A boolean is in both words of its pair. */
#include "gl/glsl/lower/doubles.h"

#include "core/shader/doubles.h"
#include "gl/glsl/lower/built_ins.h"

#include <string.h>

struct Pairs {
    Emitter *words;
    LIST(IrDouble) list;
};

#define SIGN_BIT 0x80000000U

/* ---- Arithmetic on words ---- */

static IrDouble number(Emitter *e, double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    Scalar low = emit_bits(e, (uint32_t)bits);
    return (IrDouble){low, emit_bits(e, (uint32_t)(bits >> 32))};
}

static IrDouble choose(Emitter *e, Scalar condition, IrDouble yes, IrDouble no)
{
    Scalar low = emit_select(e, condition, yes.low, no.low);
    return (IrDouble){low, emit_select(e, condition, yes.high, no.high)};
}

static IrDouble both(Scalar word)
{
    return (IrDouble){word, word};
}

static IrDouble compute(Emitter *e, IrOperation operation, const IrDouble *x);

static IrDouble unary(Emitter *e, IrOperation operation, IrDouble a)
{
    return compute(e, operation, (IrDouble[3]){a});
}

static IrDouble binary(Emitter *e, IrOperation operation, IrDouble a, IrDouble b)
{
    return compute(e, operation, (IrDouble[3]){a, b});
}

static IrDouble compute(Emitter *e, IrOperation operation, const IrDouble *x)
{
    switch (operation) {
    case IR_NEGATE:
        return (IrDouble){x[0].low, with_bits(e, IR_XOR, x[0].high, SIGN_BIT)};
    case IR_ABS:
        return (IrDouble){x[0].low, with_bits(e, IR_AND, x[0].high, ~SIGN_BIT)};
    case IR_CEIL:
        return unary(e, IR_NEGATE, unary(e, IR_FLOOR, unary(e, IR_NEGATE, x[0])));
    case IR_FRACT:
        return binary(e, IR_SUBTRACT, x[0], unary(e, IR_FLOOR, x[0]));
    case IR_INVERSE_SQRT: {
        IrDouble root = unary(e, IR_SQRT, x[0]);
        return binary(e, IR_DIVIDE, number(e, 1), root);
    }
    case IR_MIN:
    case IR_MAX: {
        Scalar is_beaten = binary(e, IR_LESS, x[operation == IR_MIN], x[operation == IR_MAX]).low;
        return choose(e, emit_binary(e, IR_OR, is_beaten, binary(e, IR_NOT_EQUAL, x[0], x[0]).low), x[1], x[0]);
    }
    case IR_EQUAL:
        return both(emit_unary(e, IR_NOT, binary(e, IR_NOT_EQUAL, x[0], x[1]).low));
    case IR_AND: {
        Scalar low = emit_binary(e, IR_AND, x[0].low, x[1].low);
        return (IrDouble){low, emit_binary(e, IR_AND, x[0].high, x[1].high)};
    }
    case IR_SELECT:
        return choose(e, x[0].low, x[1], x[2]);
    default:
        job_spend(e->job, 4);
        return e->ir ? ir_double(e->ir, operation, x) : ir_evaluate_double(operation, x);
    }
}

Scalar doubles_differ(Emitter *e, const Scalar *a, const Scalar *b)
{
    return binary(e, IR_NOT_EQUAL, (IrDouble){a[0], a[1]}, (IrDouble){b[0], b[1]}).low;
}

/* ---- Conversions ---- */

/* A double's exponent has three more bits than a float's, and this much more bias. */
enum { MORE_BITS = 3, MORE_BIAS = (1023 - 127) << 20, LEAST_FLOAT = 0x00800000, INFINITE_FLOAT = 0x7F800000 };

static IrDouble from_float(Emitter *e, Scalar x)
{
    x = emit_unary(e, IR_FLOAT_BITS, x);
    Scalar size = with_bits(e, IR_AND, x, ~SIGN_BIT), is_zero = with_bits(e, IR_INT_LESS, size, LEAST_FLOAT);
    Scalar is_finite = with_bits(e, IR_INT_LESS, size, INFINITE_FLOAT), bias = emit_bits(e, MORE_BIAS);
    bias = emit_select(e, is_finite, bias, emit_bits(e, 2 * MORE_BIAS));
    Scalar high = emit_binary(e, IR_INT_ADD, with_bits(e, IR_UINT_SHIFT_RIGHT, size, MORE_BITS), bias);
    high = emit_binary(e, IR_AND_NOT, high, is_zero);
    Scalar low = emit_binary(e, IR_AND_NOT, with_bits(e, IR_SHIFT_LEFT, size, 32 - MORE_BITS), is_zero);
    return (IrDouble){low, emit_binary(e, IR_OR, high, with_bits(e, IR_AND, x, SIGN_BIT))};
}

/* To the nearest. Ties go to even, by adding just under half of the last bit, and that bit. */
static Scalar to_float(Emitter *e, IrDouble x)
{
    enum { DROPPED = 32 - MORE_BITS };
    Scalar size = with_bits(e, IR_INT_SUBTRACT, with_bits(e, IR_AND, x.high, ~SIGN_BIT), MORE_BIAS);
    Scalar kept = with_bits(e, IR_UINT_SHIFT_RIGHT, x.low, DROPPED);
    Scalar rest = with_bits(e, IR_INT_ADD, with_bits(e, IR_AND, x.low, (1U << DROPPED) - 1), (1U << DROPPED) / 2 - 1);
    rest = emit_binary(e, IR_INT_ADD, rest, with_bits(e, IR_AND, kept, 1));
    size = with_bits(e, IR_INT_MIN, with_bits(e, IR_INT_MAX, size, 0), INFINITE_FLOAT >> MORE_BITS);
    kept = emit_binary(e, IR_OR, kept, with_bits(e, IR_SHIFT_LEFT, size, MORE_BITS));
    Scalar bits = emit_binary(e, IR_INT_ADD, kept, with_bits(e, IR_UINT_SHIFT_RIGHT, rest, DROPPED));
    bits = with_bits(e, IR_INT_MAX, with_bits(e, IR_INT_MIN, bits, INFINITE_FLOAT), LEAST_FLOAT);
    /* What is nearer to the least normal float than to a subnormal one is not flushed. */
    bits = emit_binary(e, IR_AND_NOT, bits, with_bits(e, IR_INT_LESS, kept, LEAST_FLOAT - 1));
    bits = emit_binary(e, IR_OR, bits, with_bits(e, IR_AND, x.high, SIGN_BIT));
    Scalar is_nan = binary(e, IR_NOT_EQUAL, x, x).low;
    return emit_select(e, is_nan, emit_float(e, __builtin_nanf("")), bits);
}

/* From 2^52 to 2^53, the low word of a double counts in ones. */
static IrDouble from_word(Emitter *e, Scalar x, GlslKind kind)
{
    if (kind == GLSL_FLOAT)
        return from_float(e, x);
    if (kind == GLSL_BOOL)
        return binary(e, IR_AND, both(x), number(e, 1));
    uint32_t offset = kind == GLSL_INT ? SIGN_BIT : 0;
    IrDouble zero = number(e, 0x1p52 + offset);
    return binary(e, IR_SUBTRACT, (IrDouble){with_bits(e, IR_XOR, x, offset), zero.high}, zero);
}

static Scalar to_word(Emitter *e, IrDouble x, GlslKind kind)
{
    if (kind == GLSL_FLOAT)
        return to_float(e, x);
    if (kind == GLSL_BOOL)
        return binary(e, IR_NOT_EQUAL, x, number(e, 0)).low;
    IrDouble whole = unary(e, IR_TRUNCATE, x);
    return binary(e, IR_ADD, whole, number(e, 0x1.8p52)).low;
}

const Scalar *emit_conversions(Emitter *e, const Scalar *values, const Type *type, GlslKind to)
{
    GlslKind from = type->shape.kind;
    if (from == to)
        return values;
    Scalar *result = new_scalars(e, component_count(type) * words_of_kind(to));
    for (ptrdiff_t i = 0; i < component_count(type); i++) {
        if (to == GLSL_DOUBLE)
            memcpy(&result[2 * i], (IrDouble[]){from_word(e, values[i], from)}, sizeof(IrDouble));
        else if (from == GLSL_DOUBLE)
            result[i] = to_word(e, (IrDouble){values[2 * i], values[2 * i + 1]}, to);
        else
            result[i] = emit_conversion(e, values[i], from, to);
    }
    return result;
}

/* ---- The emitter of pairs ---- */

static Scalar name_pair(Pairs *pairs, IrDouble pair)
{
    APPEND(pairs->words->job, scratch, pairs->list, pair);
    return (Scalar)pairs->list.count - 1;
}

Scalar pair_of_number(Pairs *pairs, double value)
{
    return name_pair(pairs, number(pairs->words, value));
}

Scalar operate_on_pairs(Pairs *pairs, IrOperation operation, Scalar a, Scalar b, Scalar c)
{
    const IrDouble *list = pairs->list.items;
    return name_pair(pairs, compute(pairs->words, operation, (IrDouble[]){list[a], list[b], list[c]}));
}

static const Scalar *name_pairs(Pairs *pairs, const Scalar *words, int count, GlslKind kind)
{
    Scalar *names = new_scalars(pairs->words, count);
    for (int i = 0; i < count; i++, words += words_of_kind(kind))
        names[i] = name_pair(pairs, (IrDouble){words[0], words[words_of_kind(kind) - 1]});
    return names;
}

/* A copy with one scalar for each component, and with no operands yet. */
static Expression *twin_of(Job *job, const Expression *expression, GlslKind kind)
{
    Type *type = SCRATCH(job, Type, 1);
    *type = (Type){.shape = expression->type->shape, .size = component_count(expression->type)};
    type->shape.kind = kind == GLSL_DOUBLE ? GLSL_FLOAT : kind;
    Expression *twin =
        job_allocate(job, &job->scratch, sizeof *twin + sizeof(Expression *) * (size_t)expression->count);
    *twin = *expression;
    twin->type = type;
    return twin;
}

const Scalar *operate_on_doubles(Emitter *e, const Expression *expression, const Scalar *const *operands)
{
    GlslKind kind = expression->type->shape.kind;
    bool constructs = expression->kind == EXPRESSION_CONSTRUCT, needs_pairs = !constructs || kind == GLSL_DOUBLE;
    Pairs pairs = {.words = e};
    Expression *twin = twin_of(e->job, expression, kind);
    const Scalar **values = SCRATCH(e->job, const Scalar *, expression->count);
    for (int i = 0; i < expression->count; i++) {
        const Type *type = expression->operands[i]->type;
        GlslKind wanted = constructs ? kind : type->shape.kind;
        twin->operands[i] = twin_of(e->job, expression->operands[i], wanted);
        if (i >= count_inputs(expression))
            continue;
        values[i] = emit_conversions(e, operands[i], type, wanted);
        if (needs_pairs)
            values[i] = name_pairs(&pairs, values[i], component_count(type), wanted);
    }
    if (!needs_pairs)
        return operate(e, twin, values);

    Emitter of_pairs = *e;
    of_pairs.pairs = &pairs;
    const Scalar *names = operate(&of_pairs, twin, values);
    /* Only modf() has an output, and that is of the result's kind. */
    Scalar *result = new_scalars(e, result_size(expression));
    size_t words = (size_t)words_of_kind(kind);
    for (size_t i = 0; i < (size_t)result_size(twin); i++)
        memcpy(&result[words * i], &pairs.list.items[names[i]], words * sizeof(Scalar));
    return result;
}
