/* The parser, by recursive descent. It checks as it goes: each parse_ function reads syntax, and hands the pieces to a
 * make_ function, which applies the language's rules and returns a typed and folded node. */
#pragma once

#include "gl/glsl/lower/emit.h"
#include "gl/glsl/preprocess/preprocessor.h"

/* What a name means in one scope. Only in GLSL 1.10 can it be both a variable and a function. */
typedef struct Symbol {
    Name *name;
    struct Symbol *hidden;   /* the same name, further out */
    struct Symbol *previous; /* declared just before, under any name */
    int scope;
    Variable *variable;
    const Type *type;
    bool is_function;
} Symbol;

typedef struct Overload {
    struct Overload *next;
    Function *function;
} Overload;

typedef struct {
    Job *job;
    GlslStage stage;
    int version;
    Dictionary names;
    Preprocessor preprocessor;
    Token token;             /* the next one */
    const Type *constructed; /* a type that was read at the start of a statement, and turned out to be a constructor */

    GlslUnit *unit;
    Function *function; /* unit->start, outside all others */
    Statement **tail;   /* where the next statement goes */
    Symbol *symbols;    /* the latest */
    int scope;          /* 0 is global */
    int depth, loops;
    int sequences; /* comma operators so far */
    bool has_return;
    const Variable *color_output;
} Parser;

typedef LIST(Expression *) ExpressionList;

typedef struct {
    Storage storage;
    bool is_centroid, is_invariant;
} Qualifiers;

#define FAIL(p, at, ...) job_fail((p)->job, at, __VA_ARGS__)

/* Fails the job if the shader has an error. */
const GlslUnit *parse_shader(Job *job, GlslStage stage, const char *source, size_t length);

/* parser.c */
void advance(Parser *p);
bool accept_token(Parser *p, int kind);
void expect(Parser *p, int kind);
_Noreturn void fail_expecting(Parser *p, const char *wanted);
Name *expect_identifier(Parser *p);
void require_120(Parser *p, Location at, const char *feature);
void descend(Parser *p); /* undone by p->depth-- */

/* scope.c */
void close_scope(Parser *p); /* opened by p->scope++ */
const Symbol *find_symbol(Parser *p, Name *name);
Variable *new_variable(Parser *p, const char *name, const Type *type, Storage storage);
void declare_variable(Parser *p, Name *name, Location at, Variable *variable);
void declare_type(Parser *p, Name *name, Location at, const Type *type);
void declare_function_name(Parser *p, Name *name, Location at);

/* built_in_names.c: declares a variable or type whose name starts with gl_, if there is one. */
void declare_built_in(Parser *p, Name *name);

/* type_syntax.c */
bool at_type(Parser *p);
const Type *parse_type(Parser *p);
const Type *parse_array_suffix(Parser *p, const Type *element); /* if there is one */

/* declarations.c, functions.c, statements.c */
bool at_declaration(Parser *p);
bool parse_declaration(Parser *p); /* false if it found a constructor instead */
Variable *parse_condition_variable(Parser *p, const Type *type);
void parse_function(Parser *p, const Type *result, Name *name, Location at);
Statement *add_statement(Parser *p, StatementKind kind);
void parse_braces(Parser *p); /* in the current scope */

/* expressions.c */
Expression *parse_expression(Parser *p);
Expression *parse_assignment(Parser *p);
Expression *parse_conditional(Parser *p);

/* nodes.c */
Expression *make_node(Parser *p, ExpressionKind kind, Location at, const Type *type, Expression *const *operands,
                      int count);
Expression *make_constant(Parser *p, Location at, const Type *type, const Scalar *value);
Expression *make_scalar(Parser *p, Location at, const Type *type, Scalar value);
Expression *fold(Parser *p, Expression *expression);
bool converts_to(const Parser *p, const Type *from, const Type *to);
Expression *make_conversion(Parser *p, Expression *expression, GlslKind kind); /* of a scalar or vector */
Expression *tolerate_as_integer(Parser *p, Expression *expression);
Expression *convert_if_allowed(Parser *p, Expression *expression, const Type *to);
Expression *require_type(Parser *p, Expression *expression, const Type *type, const char *role);
void require_whole_value(Parser *p, const Expression *expression, const char *action);

/* access.c */
Expression *make_name(Parser *p, Name *name, Location at, bool is_indexed);
Expression *make_index(Parser *p, Expression *base, Expression *index);
Expression *make_selection(Parser *p, Expression *base, const Name *name, Location at);
Expression *make_length(Parser *p, Expression *base, const Name *name, Location at);
void mark_written(Parser *p, const Expression *target);

/* operators.c */
Expression *make_unary(Parser *p, int sign, Location at, Expression *operand);
Expression *make_binary(Parser *p, int sign, Location at, Expression *left, Expression *right);
Expression *make_choice(Parser *p, Expression *condition, Expression *yes, Expression *no);
Expression *make_assignment(Parser *p, int sign, Location at, Expression *target, Expression *value);
Expression *make_increment(Parser *p, ExpressionKind kind, int sign, Location at, Expression *target);

/* constructors.c, calls.c */
Expression *make_constructor(Parser *p, const Type *type, Location at, ExpressionList arguments);
Expression *make_call(Parser *p, Name *name, Location at, ExpressionList arguments);
