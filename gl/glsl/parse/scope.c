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

void check_not_reserved(Parser *p, const Name *name, Location at)
{
    if (has_reserved_prefix(name))
        FAIL(p, at, "`%s' starts with `gl_', which is reserved", name->text);
}

/* The name's symbol in the current scope, which is empty if it is new. */
static Symbol *local_symbol(Parser *p, Name *name)
{
    if (!name->symbol || name->symbol->scope != p->scope) {
        Symbol *symbol = SCRATCH(p->job, Symbol, 1);
        *symbol = (Symbol){.name = name, .hidden = name->symbol, .previous = p->symbols, .scope = p->scope};
        p->symbols = name->symbol = symbol;
    }
    return name->symbol;
}

enum { AS_VARIABLE = 1, AS_FUNCTION = 2, AS_BLOCK_NAME = 4 };

/* The same, for a declaration. `shared` says what else the name may already be in this scope. */
static Symbol *claim_symbol(Parser *p, Name *name, Location at, unsigned shared)
{
    check_not_reserved(p, name, at);
    Symbol *symbol = local_symbol(p, name);
    unsigned uses = (symbol->variable ? AS_VARIABLE : 0) | (symbol->is_function ? AS_FUNCTION : 0) |
                    (symbol->block_storages ? AS_BLOCK_NAME : 0);
    if (uses & ~shared || symbol->type || symbol->block)
        FAIL(p, at, "`%s' is already declared in this scope", name->text);
    return symbol;
}

Variable *new_variable(Parser *p, const char *name, const Type *type, Storage storage)
{
    /* Only what is used of a local variable takes any room. */
    int limit = storage == STORAGE_PLAIN && p->scope > 0 ? IR_MAX_VARIABLES : GLSL_MAX_VARIABLE_SIZE;
    if (storage != STORAGE_BUFFER && (is_unsized(type) ? type->element : type)->size > limit)
        FAIL(p, p->job->at, "the variable has more than %d components", limit);
    Variable *variable = KEEP(p->job, Variable, 1);
    *variable = (Variable){.name = name, .type = type, .storage = storage, .number = p->unit->variable_count++};
    variable->is_read_only = storage == STORAGE_CONST || storage == STORAGE_INPUT || storage == STORAGE_UNIFORM ||
                             storage == STORAGE_SUBROUTINE;
    return variable;
}

void name_variable(Parser *p, Name *name, Location at, Variable *variable)
{
    claim_symbol(p, name, at, speaks(p, V110) ? AS_FUNCTION : 0)->variable = variable;
}

void declare_variable(Parser *p, Name *name, Location at, Variable *variable)
{
    name_variable(p, name, at, variable);
    variable->is_global = p->scope == 0;
    variable->spans_cases = !variable->is_global && p->scope == p->switch_scope;
    if (variable->is_global)
        APPEND(p->job, kept, p->unit->globals, variable);
}

void declare_type(Parser *p, Name *name, Location at, const Type *type)
{
    claim_symbol(p, name, at, 0)->type = type;
}

void declare_function_name(Parser *p, Name *name, Location at)
{
    claim_symbol(p, name, at, AS_FUNCTION | (speaks(p, V110) ? AS_VARIABLE : 0))->is_function = true;
}

void declare_block_name(Parser *p, Name *name, Location at, Storage storage)
{
    Symbol *symbol = claim_symbol(p, name, at, AS_BLOCK_NAME);
    if (symbol->block_storages >> storage & 1)
        FAIL(p, at, "the block `%s' is already declared", name->text);
    symbol->block_storages |= 1U << storage;
}

void declare_instance(Parser *p, Name *name, Location at, Block *block)
{
    claim_symbol(p, name, at, 0)->block = block;
}

void declare_precision(Parser *p, Name *type_name, Precision precision)
{
    local_symbol(p, type_name)->precision = precision;
}

Symbol *declare_built_in_symbol(Parser *p, Name *name)
{
    name->symbol = SCRATCH(p->job, Symbol, 1);
    name->symbol->name = name;
    return name->symbol;
}
