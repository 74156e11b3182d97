/* Finding the overload that a call means, among the built-in functions. */
#include "gl/glsl/lower/built_ins.h"
#include "gl/glsl/parse/parser.h"

#include <string.h>

/* The search for the overload that has the most arguments of its own types. Of equals, the first is taken. */
typedef struct {
    const Type *types[MAX_BUILT_IN_ARGUMENTS];
    int count;
    const BuiltIn *row; /* the best so far */
    Signature signature;
    int exact_count;
} Search;

/* What a signature leaves open. The first argument to meet each size fixes it. */
typedef struct {
    GlslKind floating; /* what the letters for floats stand for */
    int n, m;
    const Type *matrix;
} Sizes;

static const Type *matrix_for(char letter, const Type *given, Sizes *sizes)
{
    if (letter == 'O')
        return plain_type(sizes->floating, sizes->m, sizes->n);
    if (!sizes->matrix && is_matrix(given) && (letter != 'q' || given->shape.columns == given->shape.rows))
        sizes->matrix = plain_type(sizes->floating, given->shape.columns, given->shape.rows);
    if (letter == 'T' && sizes->matrix)
        return plain_type(sizes->floating, sizes->matrix->shape.rows, sizes->matrix->shape.columns);
    return sizes->matrix;
}

/* The type that a letter of a signature stands for; NULL if `given` cannot fix it. */
static const Type *type_for(char letter, const Type *given, Sizes *sizes)
{
    static const char by_kind[] = "fnoBviubgIULw"; /* in fours, in the order of GlslKind: scalars, vectors, either */
    if (letter >= '2' && letter <= '4')
        return vector_type(sizes->floating, letter - '0');
    if (letter == 'd' || letter == 'P')
        return letter == 'd' ? DOUBLE_TYPE : vector_type(GLSL_UINT, 2);
    if (letter == 'A')
        return given->shape.kind == GLSL_ATOMIC_COUNTER ? given : NULL;
    const char *found = strchr(by_kind, letter);
    if (!found)
        return letter == 'V' ? VOID_TYPE : matrix_for(letter, given, sizes);

    int group = (int)(found - by_kind) / 4, place = (int)(found - by_kind) % 4;
    GlslKind kind = place ? (GlslKind)(GLSL_FLOAT + place) : sizes->floating;
    int *size = letter == 'w' ? &sizes->m : &sizes->n;
    if (group == 0)
        return vector_type(kind, 1);
    if (!*size && (is_vector(given) || (group == 2 && is_scalar(given))))
        *size = given->shape.rows;
    return *size ? vector_type(kind, *size) : NULL;
}

static void consider(const Parser *p, Search *search, const BuiltIn *row, const Signature *signature)
{
    int exact_count = 0;
    if (signature->count != search->count)
        return;
    for (int i = 0; i < search->count; i++) {
        const Type *given = search->types[i], *parameter = signature->parameters[i];
        bool is_output = i >= search->count - count_outputs(row);
        if (given == parameter)
            exact_count++;
        else if (is_output ? !converts_to(p, parameter, given) : !converts_to(p, given, parameter))
            return;
    }
    if (!search->row || exact_count > search->exact_count) {
        search->row = row;
        search->signature = *signature;
        search->exact_count = exact_count;
    }
}

static bool is_exact(const Search *search)
{
    return search->row && search->exact_count == search->count;
}

static void consider_letters(const Parser *p, Search *search, const BuiltIn *row, const char *letters,
                             GlslKind floating)
{
    Sizes sizes = {.floating = floating};
    Signature signature = {.count = (int)strcspn(letters, " ") - 1};
    if (signature.count != search->count)
        return;
    for (int i = 0; i < search->count; i++) {
        if (!(signature.parameters[i] = type_for(letters[i + 1], search->types[i], &sizes)))
            return;
    }
    signature.result = type_for(letters[0], VOID_TYPE, &sizes);
    consider(p, search, row, &signature);
}

static void consider_lookup(const Parser *p, Search *search, const BuiltIn *row)
{
    Signature signature;
    if (search->count &&
        (row->flags & IMAGE ? image_signature(row, search->types[0], &signature)
                            : lookup_signature(row, search->types, search->count, p->stage, &signature)))
        consider(p, search, row, &signature);
}

static void consider_row(const Parser *p, Search *search, const BuiltIn *row, GlslKind floating)
{
    if (row->flags & (LOOKUP | IMAGE)) {
        consider_lookup(p, search, row);
        return;
    }
    for (const char *letters = row->signatures; letters && !is_exact(search); letters = strchr(letters, ' ')) {
        letters += *letters == ' ';
        consider_letters(p, search, row, letters, floating);
    }
}

/* A conversion to float is better than one to double, so those overloads come last. */
static void search_overloads(const Parser *p, Search *search, const BuiltIn *first)
{
    for (const BuiltIn *row = first; row && !is_exact(search); row = next_overload(row))
        if (speaks(p, row->dialects))
            consider_row(p, search, row, GLSL_FLOAT);
    for (const BuiltIn *row = first; row && !is_exact(search); row = next_overload(row))
        if (row->flags & ALSO_DOUBLES && speaks(p, row->dialects) && speaks(p, WITH_DOUBLES))
            consider_row(p, search, row, GLSL_DOUBLE);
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
    Search search = {.count = count};
    for (int i = 0; i < count; i++)
        search.types[i] = parameters[i]->type;
    search_overloads(p, &search, first_row(name));
    return is_exact(&search);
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
        require_dialect(p, at, MODERN | ARB_SHADER_TEXTURE_LOD | ARB_TEXTURE_CUBE_MAP_ARRAY,
                        "choosing a level in a fragment shader");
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

static const BuiltIn *choose_overload(Parser *p, const BuiltIn *first, ExpressionList arguments, Signature *signature)
{
    if (arguments.count > MAX_BUILT_IN_ARGUMENTS)
        return NULL;
    Search search = {.count = arguments.count};
    for (int i = 0; i < arguments.count; i++)
        search.types[i] = arguments.items[i]->type;
    search_overloads(p, &search, first);
    *signature = search.signature;
    return search.row;
}

static Expression *make_ftransform(Parser *p, Location at)
{
    Expression *matrix = make_name(p, intern_text(&p->names, "gl_ModelViewProjectionMatrix"), at, false);
    return make_binary(p, '*', at, matrix, make_name(p, intern_text(&p->names, "gl_Vertex"), at, false));
}

static void check_interpolant(Parser *p, const Name *function, const Expression *interpolant)
{
    const Variable *variable = variable_of(interpolant);
    if (!variable || variable->storage != STORAGE_INPUT)
        FAIL(p, interpolant->at, "the first argument of `%s' must be an input of the shader", function->text);
    if (interpolant->kind == EXPRESSION_SWIZZLE && !speaks(p, SINCE_440))
        FAIL(p, interpolant->at, "`%s' takes a swizzle only from #version 440 on", function->text);
}

static void check_atomic_target(Parser *p, const Name *function, Expression *target)
{
    const Variable *variable = variable_of(target);
    if (!variable || (variable->storage != STORAGE_BUFFER && variable->storage != STORAGE_SHARED))
        FAIL(p, target->at, "the first argument of `%s' must be a buffer variable or a shared one", function->text);
    if (variable->qualifiers.memory & MEMORY_WRITEONLY)
        FAIL(p, target->at, "`%s' reads `%s', which is write-only", function->text, variable->name);
    mark_written(p, target);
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

    for (int i = 0; i < arguments.count; i++) {
        if (i >= arguments.count - count_outputs(row))
            mark_written(p, arguments.items[i]);
        /* Around an output, lowering takes a conversion backward. */
        if (!same_type(arguments.items[i]->type, signature.parameters[i]))
            arguments.items[i] = make_conversion(p, arguments.items[i], signature.parameters[i]->shape.kind);
    }
    if (row->flags & INTERPOLATES)
        check_interpolant(p, name, arguments.items[0]);
    if (row->flags & IS_ATOMIC)
        check_atomic_target(p, name, arguments.items[0]);
    if (row->flags & (EMITS_VERTEX | ENDS_PRIMITIVE) && arguments.count && !constant_of(arguments.items[0]))
        FAIL(p, at, "the stream of `%s' must be a constant", name->text);

    Expression *node = make_node(p, EXPRESSION_BUILT_IN, at, signature.result, arguments.items, arguments.count);
    node->built_in = row;
    const char *fault = row->flags & LOOKUP  ? lookup_fault(node, &signature, p->preprocessor.dialect)
                        : row->flags & IMAGE ? image_fault(node)
                                             : NULL;
    if (fault)
        FAIL(p, at, "%s", fault);
    node->is_whole = is_whole;
    node->needs_branch |= (row->flags & NEVER_CONSTANT) != 0;
    if (speaks(p, V110))
        return is_whole ? tolerate_as_integer(p, node) : node;
    return row->flags & NEVER_CONSTANT ? node : fold(p, node);
}
