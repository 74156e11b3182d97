/* Declaring a name again: to give an array its size, or a built-in variable its qualifiers. */
#include "gl/glsl/parse/parser.h"

#include <string.h>

void parse_invariant_names(Parser *p)
{
    do {
        Location at = p->token.at;
        Name *name = expect_identifier(p);
        const Symbol *symbol = find_symbol(p, name);
        Variable *variable = symbol ? symbol->variable : NULL;
        if (p->scope)
            FAIL(p, at, "`invariant' is allowed only outside functions");
        if (!variable || !may_be_invariant(p, variable->storage) || (speaks(p, ES) && variable->type == BOOL_TYPE))
            FAIL(p, at, "`%s' is not a varying or an output, so it cannot be invariant", name->text);
        if (variable->is_used)
            FAIL(p, at, "`%s' is made invariant after it is used", name->text);
        variable->qualifiers.is_invariant = true;
    } while (accept_token(p, ','));
    expect(p, ';');
}

static bool takes_size(const Type *earlier, const Type *type)
{
    return is_unsized(earlier) && earlier->element == type->element;
}

static void check_new_size(Parser *p, Location at, const Variable *array, int length)
{
    if (length && length < array->needed_length)
        FAIL(p, at, "`%s' has been indexed by %d, so its size cannot be %d", array->name, array->needed_length - 1,
             length);
    if (array->built_in && length > -array->built_in->length)
        FAIL(p, at, "the size of `%s' cannot be more than %d", array->name, -array->built_in->length);
}

static void give_size(Parser *p, Location at, Variable *array, const Variable *declared)
{
    check_new_size(p, at, array, declared->type->length);
    array->type = declared->type;
    if (declared->initializer && array->storage == STORAGE_PLAIN) {
        Expression *target = make_variable_use(p, array, at, NULL, false);
        Expression *assignment = make_assignment(p, '=', at, target, (Expression *)declared->initializer);
        add_statement(p, STATEMENT_EXPRESSION)->expression = assignment;
    } else {
        array->initializer = declared->initializer;
    }
}

static bool is_frag_coord(const Variable *variable)
{
    return variable->built_in && strcmp(variable->name, "gl_FragCoord") == 0;
}

static void give_conventions(Parser *p, const Declaration *d, Variable *coord)
{
    require_dialect(p, d->at, WITH_COORD_CONVENTIONS, "redeclaring gl_FragCoord");
    check_layout(p, d, ON_FRAG_COORD);
    if (coord->is_used && !coord->is_redeclared)
        FAIL(p, d->at, "gl_FragCoord is redeclared after it is used");
    if (coord->is_redeclared && coord->qualifiers.layout.given != d->qualifiers.layout.given)
        FAIL(p, d->at, "gl_FragCoord was redeclared with another layout");
    coord->qualifiers.layout = d->qualifiers.layout;
}

bool redeclare(Parser *p, const Declaration *d, Name *name, Location at, const Variable *declared)
{
    const Symbol *symbol = find_symbol(p, name);
    Variable *earlier = symbol && symbol->scope == p->scope ? symbol->variable : NULL;
    if (!earlier || earlier->storage != declared->storage || (earlier->block && !earlier->built_in))
        return false;
    if (earlier->block)
        FAIL(p, at, "`%s' is redeclared both in gl_PerVertex and outside it", name->text);

    bool is_same = earlier->type == declared->type;
    if (is_same && is_frag_coord(earlier)) {
        give_conventions(p, d, earlier);
    } else if (is_same && earlier->built_in && earlier->built_in->flags & IS_COLOR && speaks(p, SINCE_130)) {
        check_layout(p, d, 0);
        earlier->qualifiers = declared->qualifiers;
    } else if (takes_size(earlier->type, declared->type)) {
        check_layout(p, d, 0);
        give_size(p, at, earlier, declared);
        if (earlier->built_in && (declared->qualifiers.interpolation || declared->qualifiers.is_centroid))
            earlier->qualifiers = declared->qualifiers;
    } else {
        return false;
    }
    earlier->is_redeclared = true;
    return true;
}

/* ---- gl_PerVertex ---- */

void redeclare_per_vertex_member(Parser *p, const Name *name, Location at, Variable *member)
{
    member->built_in = find_per_vertex_member(p, name);
    if (!member->built_in)
        FAIL(p, at, "`%s' is not a member of gl_PerVertex", name->text);
    const Type *type = type_of_built_in(p, member->built_in);
    if (type != member->type && !takes_size(type, member->type))
        FAIL(p, at, "`%s' must be `%s', not `%s'", name->text, type->name, member->type->name);
    if (is_array(type))
        check_new_size(p, at, member, member->type->length);
    member->is_redeclared = true;
}

static void redeclare_inputs(Parser *p, Location at, Block *block)
{
    Name *name = intern_text(&p->names, "gl_in");
    if (block->instance != name->text)
        FAIL(p, at, "the input block gl_PerVertex must be redeclared as `gl_in[]'");
    if (name->symbol)
        FAIL(p, at, "gl_in is redeclared after it is used or declared");
    declare_built_in_symbol(p, name)->block = block;
}

static void redeclare_outputs(Parser *p, Location at, Block *block)
{
    if (block->instance)
        FAIL(p, at, "the output block gl_PerVertex must be redeclared with no instance name");
    for (int i = 0; i < p->unit->globals.count; i++) {
        const Variable *earlier = p->unit->globals.items[i];
        if (earlier->storage == STORAGE_OUTPUT && earlier->block != block && earlier->built_in &&
            earlier->built_in->flags & IS_PER_VERTEX)
            FAIL(p, at, "gl_PerVertex is redeclared after `%s' is used or declared", earlier->name);
    }
    for (int i = 0; i < block->members.count; i++) {
        Variable *member = block->members.items[i];
        declare_built_in_symbol(p, intern_text(&p->names, member->name))->variable = member;
    }
    p->has_own_per_vertex = true;
}

void redeclare_per_vertex(Parser *p, Location at, Block *block)
{
    if (block->storage == STORAGE_OUTPUT)
        redeclare_outputs(p, at, block);
    else if (block->storage == STORAGE_INPUT && p->stage == GLSL_GEOMETRY)
        redeclare_inputs(p, at, block);
    else
        FAIL(p, at, "there is no such block gl_PerVertex in a %s shader", stage_name(p->stage));
}
