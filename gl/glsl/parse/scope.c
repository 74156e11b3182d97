/* Nested scopes. Each Name points at its innermost declaration, so finding one takes no search. */
#include "gl/glsl/parse/parser.h"

#include <string.h>

static bool has_reserved_prefix(const Name *name)
{
    return strncmp(name->text, "gl_", 3) == 0;
}

void close_scope(Parser *p)
{
    for (; p->symbols && p->symbols->scope == p->scope; p->symbols = p->symbols->previous)
        p->symbols->name->symbol = p->symbols->hidden;
    p->scope--;
}

const Symbol *find_symbol(Parser *p, Name *name)
{
    if (!name->symbol && has_reserved_prefix(name))
        declare_built_in(p, name);
    return name->symbol;
}

/* The name's symbol in the current scope, which is empty if it is new. */
static Symbol *local_symbol(Parser *p, Name *name, Location at)
{
    if (has_reserved_prefix(name))
        FAIL(p, at, "`%s' starts with `gl_', which is reserved", name->text);
    if (!name->symbol || name->symbol->scope != p->scope) {
        Symbol *symbol = SCRATCH(p->job, Symbol, 1);
        *symbol = (Symbol){.name = name, .hidden = name->symbol, .previous = p->symbols, .scope = p->scope};
        p->symbols = name->symbol = symbol;
    }
    return name->symbol;
}

static void require_unused(Parser *p, const Symbol *symbol, Location at, bool is_taken)
{
    if (is_taken || symbol->type)
        FAIL(p, at, "`%s' is already declared in this scope", symbol->name->text);
}

Variable *new_variable(Parser *p, const char *name, const Type *type, Storage storage)
{
    Variable *variable = KEEP(p->job, Variable, 1);
    *variable = (Variable){.name = name, .type = type, .storage = storage, .number = p->unit->variable_count++};
    variable->is_read_only = storage == STORAGE_CONST || storage == STORAGE_ATTRIBUTE || storage == STORAGE_UNIFORM ||
                             (storage == STORAGE_VARYING && p->stage == GLSL_FRAGMENT);
    return variable;
}

void declare_variable(Parser *p, Name *name, Location at, Variable *variable)
{
    Symbol *symbol = local_symbol(p, name, at);
    require_unused(p, symbol, at, symbol->variable || (symbol->is_function && p->version >= 120));
    symbol->variable = variable;
    variable->is_global = p->scope == 0;
    if (variable->is_global)
        APPEND(p->job, kept, p->unit->globals, variable);
}

void declare_type(Parser *p, Name *name, Location at, const Type *type)
{
    Symbol *symbol = local_symbol(p, name, at);
    require_unused(p, symbol, at, symbol->variable || symbol->is_function);
    symbol->type = type;
}

void declare_function_name(Parser *p, Name *name, Location at)
{
    Symbol *symbol = local_symbol(p, name, at);
    require_unused(p, symbol, at, symbol->variable && p->version >= 120);
    symbol->is_function = true;
}
