/* Finding the overload that a call means, among the built-in functions. */
#include "gl/glsl/lower/built_ins.h"
#include "gl/glsl/parse/parser.h"

#include <string.h>

typedef struct {
    const Type *types[MAX_BUILT_IN_ARGUMENTS];
    int count;
    bool may_convert;
} Given;

/* The sizes that a signature leaves open. The first argument to meet each one fixes it. */
typedef struct {
    int n, m;
    const Type *matrix;
} Sizes;

static const Type *matrix_for(char letter, const Type *given, Sizes *sizes)
{
    if (letter == 'O')
        return matrix_type(sizes->m, sizes->n);
    if (!sizes->matrix && is_matrix(given) && (letter != 'q' || given->shape.columns == given->shape.rows))
        sizes->matrix = given;
    return letter == 'T' && sizes->matrix ? matrix_type(sizes->matrix->shape.rows, sizes->matrix->shape.columns)
                                          : sizes->matrix;
}

/* The type that a letter of a signature stands for; NULL if `given` cannot fix it. */
static const Type *type_for(char letter, const Type *given, Sizes *sizes)
{
    static const char by_kind[] = "fnoBviubgIULw"; /* in fours, in the order of GlslKind: scalars, vectors, either */
    if (letter >= '2' && letter <= '4')
        return vector_type(GLSL_FLOAT, letter - '0');
    const char *found = strchr(by_kind, letter);
    if (!found)
        return letter == 'V' ? VOID_TYPE : matrix_for(letter, given, sizes);

    int group = (int)(found - by_kind) / 4;
    GlslKind kind = GLSL_FLOAT + (found - by_kind) % 4;
    int *size = letter == 'w' ? &sizes->m : &sizes->n;
    if (group == 0)
        return vector_type(kind, 1);
    if (!*size && (is_vector(given) || (group == 2 && is_scalar(given))))
        *size = given->size;
    return *size ? vector_type(kind, *size) : NULL;
}

static bool accepts(const Parser *p, const Signature *signature, const Given *given)
{
    for (int i = 0; i < given->count && signature->count == given->count; i++) {
        const Type *wanted = signature->parameters[i];
        if (given->types[i] != wanted && !(given->may_convert && converts_to(p, given->types[i], wanted)))
            return false;
    }
    return signature->count == given->count;
}

static bool match_letters(const Parser *p, const char *letters, const Given *given, Signature *signature)
{
    Sizes sizes = {0};
    *signature = (Signature){.count = (int)strcspn(letters, " ") - 1};
    for (int i = 0; i < given->count && signature->count == given->count; i++) {
        if (!(signature->parameters[i] = type_for(letters[i + 1], given->types[i], &sizes)))
            return false;
    }
    if (!accepts(p, signature, given))
        return false;
    signature->result = type_for(letters[0], VOID_TYPE, &sizes);
    return true;
}

static bool match_lookup(const Parser *p, const BuiltIn *row, const Given *given, Signature *signature)
{
    int coordinates = given->count > 1 ? given->types[1]->size : 0;
    for (int with_bias = 0; given->count && with_bias <= (p->stage == GLSL_FRAGMENT); with_bias++) {
        if (lookup_signature(row, given->types[0], coordinates, with_bias, signature) && accepts(p, signature, given))
            return true;
    }
    return false;
}

static bool match_row(const Parser *p, const BuiltIn *row, const Given *given, Signature *signature)
{
    if (row->flags & LOOKUP)
        return match_lookup(p, row, given, signature);
    for (const char *letters = row->signatures;; letters++) {
        if (match_letters(p, letters, given, signature))
            return true;
        if (!(letters = strchr(letters, ' ')))
            return false;
    }
}

static const BuiltIn *match_overload(const Parser *p, const BuiltIn *row, const Given *given, Signature *signature)
{
    while (row && !(speaks(p, row->dialects) && match_row(p, row, given, signature)))
        row = next_overload(row);
    return row;
}

/* A name's first row is the one that came first to the language, so it is in every dialect that has any. */
static const BuiltIn *first_row(Name *name)
{
    if (!name->built_in)
        name->built_in = find_built_in(name->text);
    return name->built_in;
}

bool names_built_in_function(Parser *p, Name *name)
{
    const BuiltIn *row = first_row(name);
    return row && speaks(p, row->dialects) && row->stages >> p->stage & 1;
}

bool has_built_in_overload(Parser *p, Name *name, Variable *const *parameters, int count)
{
    if (!names_built_in_function(p, name) || count > MAX_BUILT_IN_ARGUMENTS)
        return false;
    Given given = {.count = count};
    for (int i = 0; i < count; i++)
        given.types[i] = parameters[i]->type;
    return match_overload(p, first_row(name), &given, &(Signature){0}) != NULL;
}

static const BuiltIn *available_built_in(Parser *p, Name *name, Location at)
{
    const BuiltIn *row = first_row(name);
    if (!row) {
        explain_if_keyword(p, name, at);
        FAIL(p, at, "there is no function named `%s'", name->text);
    }
    if (!speaks(p, row->dialects))
        require_dialect(p, at, row->dialects, quoted(p, name->text));
    if (!(row->stages >> p->stage & 1))
        FAIL(p, at, "`%s' is allowed only in a %s shader", name->text, stage_name(__builtin_ctz(row->stages)));
    if (row->flags & LOD && p->stage == GLSL_FRAGMENT)
        require_dialect(p, at, MODERN | ARB_SHADER_TEXTURE_LOD, "choosing a level in a fragment shader");
    return row;
}

/* Before GLSL 1.30, other compilers take integers for min() and its like. They are computed as floats. */
static bool convert_whole_numbers(Parser *p, const BuiltIn *row, ExpressionList arguments)
{
    bool is_whole = row->flags & KEEPS_WHOLE && speaks(p, V110 | V120);
    for (int i = 0; i < arguments.count; i++)
        is_whole &= arguments.items[i]->type->shape.kind == GLSL_INT || arguments.items[i]->is_whole;
    for (int i = 0; is_whole && i < arguments.count; i++)
        arguments.items[i] = make_conversion(p, arguments.items[i], GLSL_FLOAT);
    return is_whole;
}

/* An exact match, or else the first that conversions allow. */
static const BuiltIn *choose_overload(Parser *p, const BuiltIn *first, ExpressionList arguments, Signature *signature)
{
    if (arguments.count > MAX_BUILT_IN_ARGUMENTS)
        return NULL;
    Given given = {.count = arguments.count};
    for (int i = 0; i < arguments.count; i++)
        given.types[i] = arguments.items[i]->type;
    const BuiltIn *exact = match_overload(p, first, &given, signature);
    given.may_convert = true;
    return exact ? exact : match_overload(p, first, &given, signature);
}

static Expression *make_ftransform(Parser *p, Location at)
{
    Expression *matrix = make_name(p, intern_text(&p->names, "gl_ModelViewProjectionMatrix"), at, false);
    return make_binary(p, '*', at, matrix, make_name(p, intern_text(&p->names, "gl_Vertex"), at, false));
}

Expression *call_built_in(Parser *p, Name *name, Location at, ExpressionList arguments)
{
    const BuiltIn *first = available_built_in(p, name, at);
    bool is_whole = convert_whole_numbers(p, first, arguments);
    Signature signature;
    const BuiltIn *row = choose_overload(p, first, arguments, &signature);
    if (!row)
        fail_call(p, name, at, arguments, "no function");
    if (arguments.count == 0 && signature.result != VOID_TYPE)
        return make_ftransform(p, at);

    for (int i = 0; i < arguments.count; i++)
        arguments.items[i] = convert_if_allowed(p, arguments.items[i], signature.parameters[i]);
    if (signature.offset && !constant_of(arguments.items[signature.offset]))
        FAIL(p, arguments.items[signature.offset]->at, "the offset of a lookup must be a constant expression");
    if (row->flags & SPLITS)
        mark_written(p, arguments.items[1]);

    Expression *node = make_node(p, EXPRESSION_BUILT_IN, at, signature.result, arguments.items, arguments.count);
    node->built_in = row;
    node->is_whole = is_whole;
    node->needs_branch |= (row->flags & NEVER_CONSTANT) != 0;
    if (speaks(p, V110))
        return is_whole ? tolerate_as_integer(p, node) : node;
    return row->flags & NEVER_CONSTANT ? node : fold(p, node);
}
