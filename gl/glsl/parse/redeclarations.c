/* Declaring a name again: to give an array its size, or a built-in variable its qualifiers. */
#include "gl/glsl/parse/parser.h"

#include <string.h>

static void make_invariant(Parser *p, Location at, Variable *variable)
{
    if (p->scope)
        FAIL(p, at, "`invariant' is allowed only outside functions");
    if (!may_be_invariant(p, variable->storage) || (speaks(p, ES) && variable->type == BOOL_TYPE))
        FAIL(p, at, "`%s' is not a varying or an output, so it cannot be invariant", variable->name);
    variable->qualifiers.is_invariant = true;
}

void parse_qualified_names(Parser *p, const Declaration *d)
{
    do {
        Location at = p->token.at;
        Name *name = expect_identifier(p);
        const Symbol *symbol = find_symbol(p, name);
        Variable *variable = symbol ? symbol->variable : NULL;
        if (!variable)
            FAIL(p, at, "`%s' is not a declared variable", name->text);
        if (d->qualifiers.is_invariant)
            make_invariant(p, at, variable);
        if (d->qualifiers.is_precise && p->scope && variable->is_global)
            FAIL(p, at, "`%s' is global, so it cannot be made precise in a function", name->text);
        if (variable->is_used)
            FAIL(p, at, "`%s' is made %s after it is used", name->text,
                 d->qualifiers.is_invariant ? "invariant" : "precise");
        variable->qualifiers.is_precise |= d->qualifiers.is_precise;
    } while (accept_token(p, ','));
    expect(p, ';');
}

static bool takes_size(const Type *earlier, const Type *type)
{
    return is_unsized(earlier) && is_array(type) && same_type(earlier->element, type->element);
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

static bool is_built_in(const Variable *variable, const char *name)
{
    return variable->built_in && strcmp(variable->name, name) == 0;
}

/* For gl_FragCoord or gl_FragDepth. */
static void give_layout(Parser *p, const Declaration *d, Variable *variable, Dialect dialects, unsigned target)
{
    const Layout *layout = &d->qualifiers.layout;
    Layout *earlier = &variable->qualifiers.layout;
    require_dialect(p, d->at, dialects, job_join(p->job, &p->job->scratch, "redeclaring ", variable->name, ""));
    check_layout(p, d, target);
    if (variable->is_used && !variable->is_redeclared)
        FAIL(p, d->at, "%s is redeclared after it is used", variable->name);
    if (variable->is_redeclared && (earlier->given != layout->given || layouts_conflict(earlier, layout)))
        FAIL(p, d->at, "%s was redeclared with another layout", variable->name);
    *earlier = *layout;
}

/* Separate programs name their built-in outputs. With no blocks to do it in, they redeclare each. */
static bool is_redeclarable_output(const Parser *p, const Variable *variable)
{
    return variable->built_in && variable->built_in->flags & IS_PER_VERTEX && !variable->is_used &&
           speaks(p, WITH_VARYING_LOCATIONS) && !speaks(p, WITH_VARYING_BLOCKS);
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
    if (is_same && is_built_in(earlier, "gl_FragCoord")) {
        give_layout(p, d, earlier, WITH_COORD_CONVENTIONS, ON_FRAG_COORD);
    } else if (is_same && is_built_in(earlier, "gl_FragDepth")) {
        give_layout(p, d, earlier, WITH_CONSERVATIVE_DEPTH, ON_FRAG_DEPTH);
    } else if (is_same && (is_redeclarable_output(p, earlier) ||
                           (earlier->built_in && earlier->built_in->flags & IS_COLOR && speaks(p, SINCE_130)))) {
        check_layout(p, d, 0);
        earlier->qualifiers = declared->qualifiers;
    } else if (takes_size(earlier->type, declared->type)) {
        check_layout(p, d, 0);
        give_size(p, at, earlier, declared);
        if (earlier->built_in && (declared->qualifiers.interpolation || d->words[QUALIFIER_AUXILIARY]))
            earlier->qualifiers = declared->qualifiers;
    } else {
        return false;
    }
    earlier->is_redeclared = true;
    return true;
}

/* ---- gl_PerVertex and gl_PerFragment ---- */

void redeclare_block_member(Parser *p, const Name *name, Location at, Variable *member)
{
    member->built_in = find_built_in_member(p, name);
    if (!member->built_in)
        FAIL(p, at, "`%s' is not a member of %s", name->text, member->block->name);
    const Type *type = type_of_built_in(p, member->built_in);
    if (type != member->type && !takes_size(type, member->type))
        FAIL(p, at, "`%s' must be `%s', not `%s'", name->text, type->name, member->type->name);
    if (is_array(type))
        check_new_size(p, at, member, member->type->length);
    member->is_redeclared = true;
}

static void redeclare_vertices(Parser *p, Location at, Block *block)
{
    bool is_input = block->storage == STORAGE_INPUT;
    Name *name = intern_text(&p->names, is_input ? "gl_in" : "gl_out");
    if (block->instance != name->text || is_array(block->inner_sizes))
        FAIL(p, at, "the %s block gl_PerVertex must be redeclared as `%s[]'", is_input ? "input" : "output",
             name->text);
    if (name->symbol)
        FAIL(p, at, "%s is redeclared after it is used or declared", name->text);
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

/* The compatibility profile's colours, texture coordinates and fog coordinate. No stage has to match this block, so its
 * members are left as variables on their own. */
static void redeclare_per_fragment(Parser *p, Location at, Block *block)
{
    if (block->instance)
        FAIL(p, at, "gl_PerFragment must be redeclared with no instance name");
    for (int i = 0; i < block->members.count; i++) {
        Variable *member = block->members.items[i];
        Name *name = intern_text(&p->names, member->name);
        if (name->symbol)
            FAIL(p, at, "gl_PerFragment is redeclared after `%s' is used or declared", name->text);
        member->block = NULL;
        declare_built_in_symbol(p, name)->variable = member;
    }
    p->unit->blocks.count--;
}

void redeclare_block(Parser *p, Location at, Block *block)
{
    if (p->stage == GLSL_FRAGMENT && block->storage == STORAGE_INPUT)
        redeclare_per_fragment(p, at, block);
    else if (is_per_vertex(p->stage, block->storage, block->is_patch))
        redeclare_vertices(p, at, block);
    else if (block->storage == STORAGE_OUTPUT && !block->is_patch)
        redeclare_outputs(p, at, block);
    else
        FAIL(p, at, "there is no such block %s in a %s shader", block->name, stage_name(p->stage));
}
