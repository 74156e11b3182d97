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
    int branches;     /* of `if' and `?:' that are open */
    int sequences;    /* comma operators so far */
    bool has_return;
    const Variable *color_output; /* the first that is written */
    Layout uniform_defaults, storage_defaults, output_defaults, counter_defaults;
    int counter_offsets[GLSL_MAX_ATOMIC_COUNTER_BINDINGS]; /* of the next counter of each binding */
    int input_length, output_length;                       /* of the per-vertex arrays, once anything has fixed it */
    int subroutine_count;
    bool has_own_per_vertex; /* the output block has been redeclared */
} Parser;

typedef LIST(Expression *) ExpressionList;

/* In the order that they must have, but a layout may also come earlier, and memory qualifiers anywhere. */
typedef enum {
    QUALIFIER_PRECISE,
    QUALIFIER_INVARIANT,
    QUALIFIER_INTERPOLATION,
    QUALIFIER_LAYOUT,
    QUALIFIER_AUXILIARY, /* centroid, sample or patch */
    QUALIFIER_SUBROUTINE,
    QUALIFIER_CONST,
    QUALIFIER_STORAGE,
    QUALIFIER_PRECISION,
    QUALIFIER_MEMORY,
    QUALIFIER_CLASSES,
} QualifierClass;

/* What stands in front of a type, before it is known what is declared. */
typedef struct {
    Location at;
    int count;
    int words[QUALIFIER_CLASSES];     /* each a TokenKind, or 0 */
    uint8_t layout_rows[LAYOUT_KEYS]; /* see layout_name() */
    Qualifiers qualifiers;
    LIST(const Type *) subroutine_types;
    int declared; /* variables so far */
} Declaration;

/* What a layout qualifier may apply to. */
enum {
    ON_ATTRIBUTE = 1 << 0,
    ON_FRAGMENT_OUTPUT = 1 << 1,
    ON_FRAG_COORD = 1 << 2,
    ON_FRAG_DEPTH = 1 << 3,
    ON_VARYING = 1 << 4,
    ON_VARYING_BLOCK = 1 << 5,
    ON_VARYING_MEMBER = 1 << 6,
    ON_CAPTURED = 1 << 7, /* a variable, block or member that transform feedback could capture */
    ON_EMITTED = 1 << 8,  /* the same, in a geometry shader */
    ON_UNIFORM = 1 << 9,  /* outside any block */
    ON_SAMPLER = 1 << 10,
    ON_IMAGE = 1 << 11,
    ON_COUNTER = 1 << 12,
    ON_SUBROUTINE = 1 << 13,
    ON_UNIFORM_BLOCK = 1 << 14,
    ON_STORAGE_BLOCK = 1 << 15,
    ON_BUFFER_MEMBER = 1 << 16,    /* of either */
    ON_UNIFORM_DEFAULTS = 1 << 17, /* from here on, a layout on its own */
    ON_STORAGE_DEFAULTS = 1 << 18,
    ON_CAPTURE_DEFAULTS = 1 << 19,
    ON_CONTROL_OUTPUT = 1 << 20,
    ON_EVALUATION_INPUT = 1 << 21,
    ON_GEOMETRY_INPUT = 1 << 22,
    ON_GEOMETRY_OUTPUT = 1 << 23,
    ON_FRAGMENT_INPUT = 1 << 24,
    ON_COMPUTE_INPUT = 1 << 25,
};

enum { FEEDBACK_KEYS = 1 << LAYOUT_STREAM | 1 << LAYOUT_XFB_BUFFER | 1 << LAYOUT_XFB_OFFSET | 1 << LAYOUT_XFB_STRIDE };

/* Where a block's next member goes. */
typedef struct {
    int location;
    bool has_own_location; /* a member so far has given one */
    int captured_end;      /* in bytes */
    int64_t buffer_end;
} MemberCursor;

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
const BuiltInVariable *find_built_in_member(Parser *p, const Name *name);
Variable *add_per_vertex_member(Parser *p, Block *block, const Name *name); /* NULL if there is none */

/* built_in_constants.c */
void declare_built_in_constant(Parser *p, Name *name); /* if there is one of that name */
void explain_if_constant(Parser *p, const Name *name, Location at);

/* type_syntax.c */
bool at_type(Parser *p);
_Noreturn void fail_for_type(Parser *p, const Name *name, Location at);
const Type *parse_type(Parser *p);
int parse_constant_integer(Parser *p, const char *role);
const Type *parse_array_suffix(Parser *p, const Type *element); /* if there is one */
/* `given', if it only fills in sizes that `type' leaves open; else `type'. */
const Type *complete_type(const Type *type, const Type *given);
void require_inner_sizes(Parser *p, Location at, const Type *type);

/* qualifiers.c, precision.c */
bool at_qualifier(const Parser *p);
Declaration parse_qualifiers(Parser *p);
void allow_qualifiers(Parser *p, const Declaration *d, unsigned allowed, const char *subject); /* a bit a class */
Storage storage_of(Parser *p, const Declaration *d);
bool is_varying(const Parser *p, Storage storage);
bool may_be_invariant(const Parser *p, Storage storage);
const char *opaque_noun(const Type *type);
void check_patch(Parser *p, const Declaration *d, Storage storage);
void check_variable(Parser *p, const Declaration *d, const Variable *variable, Location at);
Precision precision_of(Parser *p, const Declaration *d, const Type *type); /* and checks it */
void parse_default_precision(Parser *p);

/* layout.c */
void parse_layout(Parser *p, Declaration *d);
const char *layout_name(const Declaration *d, LayoutKey key); /* of a key that it gives */
void check_layout(Parser *p, const Declaration *d, unsigned targets);
void check_layout_range(Parser *p, const Declaration *d, LayoutKey key, int lowest, int highest);
void set_layout(Layout *layout, LayoutKey key, int value);
void override_layout(Layout *defaults, const Layout *layout);

/* stage_layout.c */
void declare_layout(Parser *p, const Declaration *d);
int declared_vertex_count(const Parser *p, Storage storage); /* of per-vertex arrays; 0 if it is not known yet */
void size_per_vertex_variable(Parser *p, Location at, Variable *variable);
void size_per_vertex_block(Parser *p, Location at, Block *block);

/* variable_layout.c, block_layout.c */
void apply_variable_layout(Parser *p, const Declaration *d, Variable *variable);
void check_binding(Parser *p, const Declaration *d, int count, int limit);
void check_component(Parser *p, Location at, const Variable *variable);
void set_counter_offset(Parser *p, const Declaration *d);
MemberCursor begin_block_layout(Parser *p, const Declaration *d, Block *block);
void apply_member_layout(Parser *p, const Declaration *d, Variable *member, MemberCursor *cursor);
void end_block_layout(Parser *p, const Declaration *d, const Block *block, const MemberCursor *cursor);

/* feedback_layout.c */
unsigned feedback_targets(const Parser *p, Storage storage);
void apply_feedback_layout(Parser *p, const Declaration *d, Layout *layout); /* `layout' gains the defaults */
void set_feedback_defaults(Parser *p, const Declaration *d);
void check_feedback_offset(Parser *p, Location at, const Variable *output);
void place_captured_member(Parser *p, const Declaration *d, Variable *member, int *end);

/* blocks.c */
Block *new_block(Parser *p, const char *name, Storage storage);
void parse_block(Parser *p, const Declaration *d);
Expression *parse_instance_use(Parser *p, Block *block, Location at); /* what follows the instance's name */

/* redeclarations.c */
void parse_qualified_names(Parser *p, const Declaration *d); /* after `invariant' or `precise' */
/* Returns whether `declared` only says more about an earlier variable. */
bool redeclare(Parser *p, const Declaration *d, Name *name, Location at, const Variable *declared);
void redeclare_block_member(Parser *p, const Name *name, Location at, Variable *member);
void redeclare_block(Parser *p, Location at, Block *block);

/* declarations.c, functions.c, statements.c, switch.c */
bool at_declaration(Parser *p);
bool parse_declaration(Parser *p); /* false if it found a constructor instead */
Variable *parse_condition_variable(Parser *p, const Type *type);
void parse_function(Parser *p, const Declaration *d, const Type *result, Name *name, Location at);
Statement *add_statement(Parser *p, StatementKind kind);
void parse_statement(Parser *p);
void parse_braces(Parser *p); /* in the current scope */
void parse_switch(Parser *p);

/* subroutines.c */
void parse_subroutine_types(Parser *p, Declaration *d); /* if a list of them follows */
void declare_subroutine_type(Parser *p, const Declaration *d, Name *name, Location at, const Function *heading);
void declare_subroutine(Parser *p, const Declaration *d, Location at, Function *function);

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
Expression *make_conversion(Parser *p, Expression *expression, GlslKind kind); /* of a plain value */
Expression *tolerate_as_integer(Parser *p, Expression *expression);
Expression *convert_if_allowed(Parser *p, Expression *expression, const Type *to);
Expression *require_type(Parser *p, Expression *expression, const Type *type, const char *role);
void require_whole_value(Parser *p, const Expression *expression, const char *action);
void require_readable(Parser *p, const Expression *expression);

/* access.c */
Expression *make_name(Parser *p, Name *name, Location at, bool is_indexed);
/* `element` is the index in an array of blocks, or NULL. */
Expression *make_variable_use(Parser *p, Variable *variable, Location at, Expression *element, bool is_indexed);
Expression *require_index(Parser *p, Expression *index);
void require_constant_index(Parser *p, const Expression *index, Dialect exempt, const char *array);
void check_index_range(Parser *p, const Expression *index, int count);
Expression *make_index(Parser *p, Expression *base, Expression *index);
Expression *make_selection(Parser *p, Expression *base, const Name *name, Location at);
Expression *make_length(Parser *p, Expression *base, const Name *name, Location at);
void mark_written(Parser *p, Expression *target);

/* operators.c */
Expression *make_unary(Parser *p, int sign, Location at, Expression *operand);
Expression *make_binary(Parser *p, int sign, Location at, Expression *left, Expression *right);
Expression *make_choice(Parser *p, Expression *condition, Expression *yes, Expression *no);
Expression *make_assignment(Parser *p, int sign, Location at, Expression *target, Expression *value);
Expression *make_increment(Parser *p, ExpressionKind kind, int sign, Location at, Expression *target);

/* constructors.c, calls.c, built_in_calls.c */
Expression *make_constructor(Parser *p, const Type *type, Location at, ExpressionList arguments);
Expression *make_call(Parser *p, Name *name, Location at, ExpressionList arguments);
Expression *make_subroutine_call(Parser *p, Expression *uniform, ExpressionList arguments);
_Noreturn void fail_call(Parser *p, const Name *name, Location at, ExpressionList arguments, const char *cause);
bool names_built_in_function(Parser *p, Name *name);
bool has_built_in_overload(Parser *p, Name *name, Variable *const *parameters, int count);
Expression *call_built_in(Parser *p, Name *name, Location at, ExpressionList arguments);
