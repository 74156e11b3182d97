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
    Block *block;            /* of which it is the instance */
    unsigned block_storages; /* a bit for each kind of block that has it as its name */
    Precision precision;     /* the default for the type that it names */
    bool is_function;
} Symbol;

typedef struct Overload {
    struct Overload *next;
    Function *function;
} Overload;

typedef struct {
    Job *job;
    GlslStage stage;
    Dictionary names;
    Preprocessor preprocessor;
    Token token;             /* the next one */
    const Type *constructed; /* a type that was read at the start of a statement, and turned out to be a constructor */
    bool in_layout;          /* no word is reserved */

    GlslUnit *unit;
    Function *function; /* unit->start, outside all others */
    Statement **tail;   /* where the next statement goes */
    Symbol *symbols;    /* the latest */
    int scope;          /* 0 is global */
    int depth, loops;
    int switch_scope; /* of the innermost switch; 0 outside any */
    int sequences;    /* comma operators so far */
    bool has_return;
    const Variable *color_output; /* the first that is written */
    Layout uniform_defaults;
    int input_length;        /* of a geometry shader's inputs, once anything has fixed it */
    bool has_own_per_vertex; /* the output block has been redeclared */
} Parser;

typedef LIST(Expression *) ExpressionList;

/* In the order that they must have, but a layout may also come earlier. */
typedef enum {
    QUALIFIER_INVARIANT,
    QUALIFIER_INTERPOLATION,
    QUALIFIER_LAYOUT,
    QUALIFIER_CENTROID,
    QUALIFIER_CONST,
    QUALIFIER_STORAGE,
    QUALIFIER_PRECISION,
    QUALIFIER_CLASSES,
} QualifierClass;

/* What stands in front of a type, before it is known what is declared. */
typedef struct {
    Location at;
    int count;
    int words[QUALIFIER_CLASSES]; /* each a TokenKind, or 0 */
    const struct LayoutName *layout_names[LAYOUT_KEYS];
    Qualifiers qualifiers;
} Declaration;

/* What a layout qualifier may apply to. */
enum {
    ON_ATTRIBUTE = 1 << 0,
    ON_FRAGMENT_OUTPUT = 1 << 1,
    ON_FRAG_COORD = 1 << 2,
    ON_SAMPLER = 1 << 3,
    ON_UNIFORM_BLOCK = 1 << 4,
    ON_UNIFORM_MEMBER = 1 << 5,
    ON_UNIFORM_DEFAULTS = 1 << 6,
    ON_GEOMETRY_INPUT = 1 << 7,
    ON_GEOMETRY_OUTPUT = 1 << 8,
};

#define FAIL(p, at, ...) job_fail((p)->job, at, __VA_ARGS__)

static inline bool speaks(const Parser *p, Dialect dialects)
{
    return p->preprocessor.dialect & dialects;
}

/* Fails the job if the shader has an error. */
const GlslUnit *parse_shader(Job *job, Api api, GlslStage stage, const char *source, size_t length);

/* parser.c */
void advance(Parser *p);
bool accept_token(Parser *p, int kind);
void expect(Parser *p, int kind);
_Noreturn void fail_expecting(Parser *p, const char *wanted);
Name *expect_identifier(Parser *p);
const char *quoted(Parser *p, const char *word);
void require_dialect(Parser *p, Location at, Dialect dialects, const char *feature);
void descend(Parser *p); /* undone by p->depth-- */

/* keywords.c */
void add_keywords(Parser *p);
const char *keyword_spelling(int kind);
/* For a name that means nothing here: fails if it is a keyword of another dialect. */
void explain_if_keyword(Parser *p, const Name *name, Location at);

/* scope.c */
void close_scope(Parser *p); /* opened by p->scope++ */
const Symbol *find_symbol(Parser *p, Name *name);
void check_not_reserved(Parser *p, const Name *name, Location at);
Variable *new_variable(Parser *p, const char *name, const Type *type, Storage storage);
void name_variable(Parser *p, Name *name, Location at, Variable *variable);
void declare_variable(Parser *p, Name *name, Location at, Variable *variable); /* names it, and lists a global one */
void declare_type(Parser *p, Name *name, Location at, const Type *type);
void declare_function_name(Parser *p, Name *name, Location at);
void declare_block_name(Parser *p, Name *name, Location at, Storage storage);
void declare_instance(Parser *p, Name *name, Location at, Block *block);
void declare_precision(Parser *p, Name *type_name, Precision precision);
Symbol *declare_built_in_symbol(Parser *p, Name *name);

/* built_in_names.c */
void declare_built_in(Parser *p, Name *name); /* a variable, type or block, if there is one of that name */
void explain_if_built_in(Parser *p, const Name *name, Location at); /* as explain_if_keyword() */
const Type *type_of_built_in(Parser *p, const BuiltInVariable *row);
const BuiltInVariable *find_per_vertex_member(Parser *p, const Name *name);
Variable *add_per_vertex_input(Parser *p, Block *block, const Name *name); /* NULL if there is none */

/* type_syntax.c */
bool at_type(Parser *p);
_Noreturn void fail_for_type(Parser *p, const Name *name, Location at);
const Type *parse_type(Parser *p);
const Type *parse_array_suffix(Parser *p, const Type *element); /* if there is one */

/* qualifiers.c, precision.c */
bool at_qualifier(const Parser *p);
Declaration parse_qualifiers(Parser *p);
void allow_qualifiers(Parser *p, const Declaration *d, unsigned allowed, const char *subject); /* a bit a class */
Storage storage_of(Parser *p, const Declaration *d);
bool is_varying(const Parser *p, Storage storage);
bool may_be_invariant(const Parser *p, Storage storage);
void check_variable(Parser *p, const Declaration *d, const Variable *variable, Location at);
Precision precision_of(Parser *p, const Declaration *d, const Type *type); /* and checks it */
void parse_default_precision(Parser *p);

/* layout.c */
void parse_layout(Parser *p, Declaration *d);
void check_layout(Parser *p, const Declaration *d, unsigned target);
void check_variable_layout(Parser *p, const Declaration *d, const Variable *variable);
void check_binding(Parser *p, const Declaration *d, int count, int limit);
void declare_layout(Parser *p, const Declaration *d);
/* Checks an input's length against the primitive and the other inputs. Returns the length that it has from now on. */
int size_geometry_input(Parser *p, Location at, const char *name, int length, int needed_length);
void size_geometry_variable(Parser *p, Location at, Variable *input);

/* blocks.c */
Block *new_block(Parser *p, const char *name, Storage storage);
void parse_block(Parser *p, const Declaration *d);
Expression *parse_instance_use(Parser *p, Block *block, Location at); /* what follows the instance's name */

/* redeclarations.c */
void parse_invariant_names(Parser *p);
/* Returns whether `declared` only says more about an earlier variable. */
bool redeclare(Parser *p, const Declaration *d, Name *name, Location at, const Variable *declared);
void redeclare_per_vertex_member(Parser *p, const Name *name, Location at, Variable *member);
void redeclare_per_vertex(Parser *p, Location at, Block *block);

/* declarations.c, functions.c, statements.c, switch.c */
bool at_declaration(Parser *p);
bool parse_declaration(Parser *p); /* false if it found a constructor instead */
Variable *parse_condition_variable(Parser *p, const Type *type);
void parse_function(Parser *p, const Type *result, Precision precision, Name *name, Location at);
Statement *add_statement(Parser *p, StatementKind kind);
void parse_statement(Parser *p);
void parse_braces(Parser *p); /* in the current scope */
void parse_switch(Parser *p);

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
/* `element` is the index in an array of blocks, or NULL. */
Expression *make_variable_use(Parser *p, Variable *variable, Location at, Expression *element, bool is_indexed);
Expression *require_index(Parser *p, Expression *index);
void check_index_range(Parser *p, const Expression *index, int count);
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

/* constructors.c, calls.c, built_in_calls.c */
Expression *make_constructor(Parser *p, const Type *type, Location at, ExpressionList arguments);
Expression *make_call(Parser *p, Name *name, Location at, ExpressionList arguments);
_Noreturn void fail_call(Parser *p, const Name *name, Location at, ExpressionList arguments, const char *cause);
bool names_built_in_function(Parser *p, Name *name);
bool has_built_in_overload(Parser *p, Name *name, Variable *const *parameters, int count);
Expression *call_built_in(Parser *p, Name *name, Location at, ExpressionList arguments);
