/* A checked shader: what the parser makes, and the linker reads. Names are resolved, every expression has its type,
 * conversions are explicit and constant expressions are folded. It never changes once it is compiled. */
#pragma once

#include "gl/glsl/types.h"

/* The bits of a constant (a true boolean is all ones), or an IrValue. */
typedef uint32_t Scalar;

typedef enum {
    STORAGE_PLAIN,
    STORAGE_CONST,
    STORAGE_ATTRIBUTE,
    STORAGE_UNIFORM,
    STORAGE_VARYING,
    STORAGE_IN, /* these three are for parameters */
    STORAGE_OUT,
    STORAGE_INOUT,
} Storage;

typedef struct Expression Expression;
typedef struct Statement Statement;
typedef struct Function Function;

typedef struct {
    const char *name;
    const Type *type;
    Storage storage;
    int number; /* within its shader */
    bool is_global, is_read_only, is_centroid, is_invariant;
    bool is_built_in;
    int slot; /* of a built-in one: its GlslState, or its first IR input or output */
    const Expression *initializer;

    /* What the shader's text does with it. */
    bool is_used;
    bool is_written;   /* other than by its initializer */
    int needed_length; /* the highest constant index, plus 1 */
    uint32_t elements; /* a bit for each of the first 32 that may be reached */
    const Function *last_user;
} Variable;

typedef enum {
    EXPRESSION_CONSTANT,
    EXPRESSION_VARIABLE,
    EXPRESSION_INDEX,
    EXPRESSION_FIELD,
    EXPRESSION_SWIZZLE,
    EXPRESSION_UNARY,
    EXPRESSION_BINARY,
    EXPRESSION_CHOICE,
    EXPRESSION_CONSTRUCT,
    EXPRESSION_BUILT_IN,
    EXPRESSION_CALL,
    EXPRESSION_ASSIGN,  /* `sign` is '=', or the operator that is applied first */
    EXPRESSION_POSTFIX, /* the same, but its value is the old one */
} ExpressionKind;

struct Expression {
    ExpressionKind kind;
    Location at;
    const Type *type;
    union {
        const Scalar *constant;
        Variable *variable;
        const Field *field;
        struct {
            uint8_t swizzle[4];
            bool repeats; /* a component, in this swizzle or one that was merged into it */
        };
        int sign; /* a TokenKind */
        const struct BuiltIn *built_in;
        const Function *function;
    };
    bool needs_branch; /* it has effects, or costs too much to compute unless it is wanted */
    bool is_whole;     /* a float that later versions of GLSL make an int: min(1, 2), for example */
    int count;
    Expression *operands[];
};

typedef enum {
    STATEMENT_EXPRESSION,
    STATEMENT_DECLARE,
    STATEMENT_IF,
    STATEMENT_LOOP,
    STATEMENT_BREAK,
    STATEMENT_CONTINUE,
    STATEMENT_RETURN,
    STATEMENT_DISCARD,
} StatementKind;

/* Statements form lists. Braces leave no trace. */
struct Statement {
    StatementKind kind;
    Statement *next;
    const Expression *expression; /* or condition, or returned value; may be NULL */
    const Variable *variable;     /* declared by the statement, or by a loop's condition */
    Statement *body;
    Statement *otherwise;   /* of an if */
    const Expression *step; /* of a loop */
    bool tests_last;        /* likewise */
};

/* A function's declarations and its definition share one of these. */
struct Function {
    const char *name;
    const Type *result;
    Variable **parameters;
    int parameter_count;
    int number; /* within its shader */
    bool is_defined;
    Statement *body;
    LIST(const Variable *) globals; /* that it names */
    LIST(const Function *) callees;
    const Function *last_caller;
};

typedef struct GlslUnit {
    LIST(const Variable *) globals;
    LIST(const Function *) functions;
    Function start; /* declares the globals whose initializers are not constant */
    int variable_count;
    bool all_invariant; /* by a pragma */
} GlslUnit;

static inline const Scalar *constant_of(const Expression *expression)
{
    return expression && expression->kind == EXPRESSION_CONSTANT ? expression->constant : NULL;
}
