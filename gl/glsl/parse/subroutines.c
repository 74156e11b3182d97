/* Subroutine types, and the functions that implement them. */
#include "gl/glsl/parse/parser.h"

void parse_subroutine_types(Parser *p, Declaration *d)
{
    if (!accept_token(p, '('))
        return;
    do {
        Location at = p->token.at;
        Name *name = expect_identifier(p);
        const Type *type = name->symbol ? name->symbol->type : NULL;
        if (!type || !type->prototype)
            FAIL(p, at, "`%s' is not a subroutine type", name->text);
        APPEND(p->job, scratch, d->subroutine_types, type);
    } while (accept_token(p, ','));
    expect(p, ')');
}

void declare_subroutine_type(Parser *p, const Declaration *d, Name *name, Location at, const Function *heading)
{
    check_layout(p, d, 0);
    if (p->token.kind == '{')
        FAIL(p, at, "a subroutine type has no body");
    Function *prototype = KEEP(p->job, Function, 1);
    *prototype = *heading;
    declare_type(p, name, at, subroutine_type(p->job, name->text, prototype));
}

static bool implements(Parser *p, const Function *function, const Function *prototype)
{
    job_spend(p->job, 1 + function->parameter_count);
    bool same =
        same_type(function->result, prototype->result) && function->parameter_count == prototype->parameter_count;
    for (int i = 0; same && i < function->parameter_count; i++) {
        const Variable *a = function->parameters[i], *b = prototype->parameters[i];
        same = same_type(a->type, b->type) && a->storage == b->storage;
    }
    return same;
}

void declare_subroutine(Parser *p, const Declaration *d, Location at, Function *function)
{
    check_layout(p, d, ON_SUBROUTINE);
    check_layout_range(p, d, LAYOUT_INDEX, 0, GLSL_MAX_SUBROUTINES - 1);
    if (p->token.kind != '{')
        FAIL(p, at, "the subroutine `%s' needs a body", function->name);
    if (++p->subroutine_count > GLSL_MAX_SUBROUTINES)
        FAIL(p, at, "a shader cannot have more than %d subroutines", GLSL_MAX_SUBROUTINES);
    function->layout = d->qualifiers.layout;
    for (int i = 0; i < d->subroutine_types.count; i++) {
        const Type *type = d->subroutine_types.items[i];
        if (!implements(p, function, type->prototype))
            FAIL(p, at, "`%s' does not match the subroutine type `%s'", function->name, type->name);
        APPEND(p->job, kept, function->subroutine_types, type);
    }
    for (int i = 0; has_layout(&function->layout, LAYOUT_INDEX) && i < p->unit->functions.count; i++) {
        const Function *other = p->unit->functions.items[i];
        if (other != function && has_layout(&other->layout, LAYOUT_INDEX) &&
            !layouts_conflict(&other->layout, &function->layout))
            FAIL(p, at, "the subroutines `%s' and `%s' have the same index", other->name, function->name);
    }
}
