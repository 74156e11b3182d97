/* A checked shader: what the parser makes, and the linker reads. Names are resolved, every expression has its type,
 * conversions are explicit and constant expressions are folded. It never changes once it is compiled. */
#pragma once

#include "gl/glsl/dialect.h"
#include "gl/glsl/types.h"

/* The bits of a constant (a true boolean is all ones), or an IrValue. */
typedef uint32_t Scalar;

typedef enum {
    STORAGE_PLAIN,
    STORAGE_CONST,
    STORAGE_UNIFORM,
    STORAGE_SUBROUTINE, /* a subroutine uniform, which belongs to its stage */
    STORAGE_BUFFER,     /* a member of a storage block */
    STORAGE_SHARED,     /* by a work group */
    STORAGE_INPUT,      /* of the stage */
    STORAGE_OUTPUT,
    STORAGE_IN, /* these three are for parameters */
    STORAGE_OUT,
    STORAGE_INOUT,
} Storage;

typedef enum { INTERPOLATE_DEFAULT, INTERPOLATE_SMOOTH, INTERPOLATE_FLAT, INTERPOLATE_NOPERSPECTIVE } Interpolation;
typedef enum { PACKING_SHARED, PACKING_PACKED, PACKING_STD140, PACKING_STD430 } Packing;
typedef enum { DEPTH_LAYOUT_ANY, DEPTH_LAYOUT_GREATER, DEPTH_LAYOUT_LESS, DEPTH_LAYOUT_UNCHANGED } DepthLayout;

/* The qualifiers of an image, or of a member of a storage block, which has its block's too. */
enum { MEMORY_COHERENT = 1, MEMORY_VOLATILE = 2, MEMORY_RESTRICT = 4, MEMORY_READONLY = 8, MEMORY_WRITEONLY = 16 };

/* The parser completes each layout. Defaults are applied, a counter has its offset, and a block's members inherit its
 * keys. The block's location and xfb_offset are those of its first member, and the others follow. */
typedef enum {
    LAYOUT_LOCATION,
    LAYOUT_COMPONENT,
    LAYOUT_INDEX, /* of a fragment output or a subroutine */
    LAYOUT_BINDING,
    LAYOUT_OFFSET, /* in bytes */
    LAYOUT_ALIGN,  /* likewise */
    LAYOUT_PACKING,
    LAYOUT_MATRIX_ORDER,
    LAYOUT_FORMAT, /* of an image: OpenGL's enumerant */
    LAYOUT_ORIGIN_UPPER_LEFT,
    LAYOUT_PIXEL_CENTER_INTEGER,
    LAYOUT_DEPTH, /* on gl_FragDepth */
    LAYOUT_STREAM,
    LAYOUT_XFB_BUFFER,
    LAYOUT_XFB_OFFSET, /* in bytes */
    LAYOUT_XFB_STRIDE, /* the unit gathers these */

    /* These describe a stage, and are in its unit's input_layout or output_layout. */
    LAYOUT_PRIMITIVE, /* OpenGL's enumerant, GL_QUADS and GL_ISOLINES included */
    LAYOUT_MAX_VERTICES,
    LAYOUT_INVOCATIONS,
    LAYOUT_VERTICES,     /* of a patch */
    LAYOUT_SPACING,      /* GL_EQUAL, GL_FRACTIONAL_ODD or GL_FRACTIONAL_EVEN */
    LAYOUT_VERTEX_ORDER, /* GL_CW or GL_CCW */
    LAYOUT_POINT_MODE,
    LAYOUT_LOCAL_SIZE_X, /* if one of the three is given, all are */
    LAYOUT_LOCAL_SIZE_Y,
    LAYOUT_LOCAL_SIZE_Z,
    LAYOUT_EARLY_FRAGMENT_TESTS,
    LAYOUT_KEYS,
} LayoutKey;

typedef struct {
    unsigned given;         /* a bit for each key */
    int value[LAYOUT_KEYS]; /* 0 unless it is given */
} Layout;

typedef struct {
    Interpolation interpolation;
    Precision precision;
    bool is_centroid, is_sample, is_invariant, is_precise;
    bool is_patch;   /* an input or output of a whole patch. A block's members have it from their block. */
    unsigned memory; /* MEMORY_ bits */
    Layout layout;
} Qualifiers;

enum {
    IS_PER_VERTEX = 1, /* an output that is a member of gl_PerVertex, and so of gl_in */
    IS_COLOR = 2,      /* it may be redeclared with an interpolation qualifier */
    IS_PATCH = 4,      /* it has the qualifier `patch' */
};

/* A row of the table of built-in variables. */
typedef struct {
    const char *name; /* after gl_ */
    const char *type;
    int length; /* 0 if it is no array; if it has no size at first, minus the greatest size */
    Storage storage;
    unsigned stages;
    Dialect dialects;
    int slot; /* its GlslState, or its first IR input or output */
    unsigned flags;
} BuiltInVariable;

typedef struct Block Block;
typedef struct Expression Expression;
typedef struct Statement Statement;
typedef struct Function Function;

typedef struct {
    const char *name;
    const Type *type;
    Storage storage;
    Qualifiers qualifiers;
    int number; /* within its shader */
    bool is_global, is_read_only;
    bool spans_cases;   /* it is declared directly in a switch, so the cases after its own can name it */
    bool is_redeclared; /* of a built-in one */
    const BuiltInVariable *built_in;
    Block *block; /* of which it is a member */
    const Expression *initializer;

    /* What the shader's text does with it. */
    bool is_used;
    bool is_written;   /* other than by its initializer */
    int needed_length; /* the highest constant index, plus 1 */
    uint32_t elements; /* a bit for each of the first 32 that may be reached */
    const Function *last_user;
} Variable;

enum { NO_ARRAY = -1 };

/* An interface block. Each member is a global variable of its own. In an array of blocks, that variable stands for
 * the member of every element, and an expression that names it has the element's index as its operand. In an array of
 * arrays, the elements are counted straight through. */
struct Block {
    const char *name;
    const char *instance; /* NULL if the members' names are global */
    Storage storage;
    Layout layout;
    int length;        /* NO_ARRAY, or 0 while the size is not known. Of an array of arrays, the elements all told. */
    int needed_length; /* of the outermost dimension */
    const Type *inner_sizes; /* float[3][4] for an instance b[2][3][4]; float for b[2] or b */
    bool is_patch;
    bool is_built_in;
    bool is_open; /* a built-in one that is not redeclared gains each member when it is first named */
    LIST(Variable *) members;
};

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
    EXPRESSION_SUBROUTINE_CALL, /* `function` is the type's prototype; after the arguments comes the uniform's value */
    EXPRESSION_LENGTH,          /* of its operand, an array variable that its buffer or the link gives a size */
    EXPRESSION_ASSIGN,          /* `sign` is '=', or the operator that is applied first */
    EXPRESSION_POSTFIX,         /* the same, but its value is the old one */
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
        struct {
            int sign; /* a TokenKind */
            /* A sum or difference with three operands is fused: two of them, from this one, are multiplied first. */
            int first_factor;
        };
        const struct BuiltIn *built_in;
        const Function *function;
    };
    bool needs_branch;  /* it has effects, or costs too much to compute unless it is wanted */
    bool is_whole;      /* a float that later versions of GLSL make an int: min(1, 2), for example */
    bool is_write_only; /* it is, or is part of, a `writeonly' member of a storage block */
    bool is_product;    /* of floats, component by component. Folded or not, it keeps its two operands. */
    int count;
    Expression *operands[];
};

typedef enum {
    STATEMENT_EXPRESSION,
    STATEMENT_DECLARE,
    STATEMENT_IF,
    STATEMENT_SWITCH, /* its body is a list of cases */
    STATEMENT_CASE,   /* a label, NULL for `default', and the statements up to the next one */
    STATEMENT_LOOP,
    STATEMENT_BREAK, /* from here on, the jumps */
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
    Precision precision; /* of the result */
    Variable **parameters;
    int parameter_count;
    int number; /* within its shader */
    bool is_defined;
    Statement *body;
    LIST(const Variable *) globals; /* that it names */
    LIST(const Function *) callees;
    const Function *last_caller;

    LIST(const Type *) subroutine_types; /* that it implements */
    LIST(const Type *) called_types;     /* of the subroutine uniforms that it calls */
    Layout layout;                       /* a subroutine's index */
};

typedef struct GlslUnit {
    Dialect version;
    LIST(Variable *) globals;
    LIST(Block *) blocks;
    LIST(const Function *) functions;
    Function start; /* declares the globals whose initializers are not constant */
    int variable_count;
    bool all_invariant;                 /* by a pragma */
    bool has_precise;                   /* anywhere in its text */
    Layout input_layout, output_layout; /* what `layout(...) in;' and `layout(...) out;' say of the stage */
    bool has_feedback_layout;           /* it has an xfb_ qualifier, so its text chooses what is captured */
    unsigned given_feedback_strides;    /* a bit for each buffer */
    int feedback_strides[GLSL_MAX_FEEDBACK_BUFFERS]; /* in bytes */
} GlslUnit;

static inline const Scalar *constant_of(const Expression *expression)
{
    return expression && expression->kind == EXPRESSION_CONSTANT ? expression->constant : NULL;
}

/* The variable that an expression is, or selects a part of; or NULL. */
static inline Variable *variable_of(const Expression *part)
{
    while (part->kind == EXPRESSION_INDEX || part->kind == EXPRESSION_FIELD || part->kind == EXPRESSION_SWIZZLE)
        part = part->operands[0];
    return part->kind == EXPRESSION_VARIABLE ? part->variable : NULL;
}

/* For a variable of a fragment shader. */
static inline bool is_color_output(const Variable *variable)
{
    return variable->storage == STORAGE_OUTPUT && !(variable->built_in && variable->built_in->slot >= IR_OUTPUT_DEPTH);
}

/* Whether such an input or output is an array with an element for each vertex. */
static inline bool is_per_vertex(GlslStage stage, Storage storage, bool is_patch)
{
    unsigned stages = storage == STORAGE_INPUT    ? IN_TESSELLATION | IN_GEOMETRY
                      : storage == STORAGE_OUTPUT ? IN_TESS_CONTROL
                                                  : 0;
    return stages >> stage & 1 && !is_patch;
}

static inline bool has_layout(const Layout *layout, LayoutKey key)
{
    return layout->given >> key & 1;
}

/* For a member of a uniform or storage block. */
static inline BufferLayout buffer_layout_of(const Qualifiers *member)
{
    const int *value = member->layout.value;
    return (BufferLayout)(value[LAYOUT_MATRIX_ORDER] | (value[LAYOUT_PACKING] == PACKING_STD430 ? STD430 : 0));
}

/* Whether both give a key, with different values. */
bool layouts_conflict(const Layout *a, const Layout *b);
/* Takes from `outer` each key that `layout` does not give. */
void inherit_layout(Layout *layout, const Layout *outer);
/* The vertices in a geometry shader's input primitive; 0 if it does not say. */
int input_vertex_count(const Layout *input);
