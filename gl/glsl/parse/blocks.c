/* Interface blocks: declaring them, and naming their members. */
#include "gl/glsl/parse/parser.h"

#include <string.h>

static Variable *find_member(Parser *p, const Block *block, const Name *name)
{
    job_spend(p->job, block->members.count / 8);
    for (int i = 0; i < block->members.count; i++) {
        if (block->members.items[i]->name == name->text)
            return block->members.items[i];
    }
    return NULL;
}

static void parse_member(Parser *p, Block *block, const Declaration *d, const Type *type)
{
    Location at = p->token.at;
    Name *name = expect_identifier(p);
    Variable *member = new_variable(p, name->text, parse_array_suffix(p, type), block->storage);
    member->block = block;
    member->is_global = true;
    member->qualifiers = d->qualifiers;
    member->qualifiers.precision = precision_of(p, d, type);
    inherit_layout(&member->qualifiers.layout, &block->layout);
    check_variable(p, d, member, at);
    if (is_unsized(member->type) && speaks(p, ES))
        FAIL(p, at, "the array `%s' needs a size", name->text);
    if (find_member(p, block, name))
        FAIL(p, at, "the block has two members named `%s'", name->text);
    if (block->is_built_in)
        redeclare_per_vertex_member(p, name, at, member);
    else
        check_not_reserved(p, name, at);
    APPEND(p->job, kept, block->members, member);
    APPEND(p->job, kept, p->unit->globals, member);
}

static void parse_members(Parser *p, Block *block)
{
    expect(p, '{');
    do {
        Declaration d = parse_qualifiers(p);
        int word = d.words[QUALIFIER_STORAGE];
        allow_qualifiers(p, &d, ~(1U << QUALIFIER_CONST), "a member of a block");
        if (word && (word == TOKEN_VARYING || storage_of(p, &d) != block->storage))
            FAIL(p, d.at, "`%s' does not match the block `%s'", keyword_spelling(word), block->name);
        check_layout(p, &d, block->storage == STORAGE_UNIFORM ? ON_UNIFORM_MEMBER : 0);
        if (p->token.kind == TOKEN_STRUCT)
            require_dialect(p, p->token.at, V110, "defining a structure inside a block");
        const Type *type = parse_type(p);
        do
            parse_member(p, block, &d, type);
        while (accept_token(p, ','));
        expect(p, ';');
    } while (!accept_token(p, '}'));
}

static Storage storage_of_block(Parser *p, const Declaration *d)
{
    allow_qualifiers(p, d, 1U << QUALIFIER_LAYOUT | 1U << QUALIFIER_STORAGE, "a block");
    Storage storage = storage_of(p, d);
    int word = d->words[QUALIFIER_STORAGE];
    if (word == TOKEN_UNIFORM)
        require_dialect(p, d->at, WITH_UNIFORM_BLOCKS, "a uniform block");
    else if (word == TOKEN_IN || word == TOKEN_OUT)
        require_dialect(p, d->at, SINCE_150, "an input or output block");
    else
        FAIL(p, d->at, "a block must be `uniform', `in' or `out'");
    if (storage != STORAGE_UNIFORM && !is_varying(p, storage))
        FAIL(p, d->at, "the %s of a %s shader cannot be in a block", word == TOKEN_IN ? "inputs" : "outputs",
             stage_name(p->stage));
    check_layout(p, d, storage == STORAGE_UNIFORM ? ON_UNIFORM_BLOCK : 0);
    return storage;
}

/* Returns its name, if it has one. */
static Name *parse_instance(Parser *p, Block *block)
{
    Location at = p->token.at;
    Name *instance = p->token.kind == ';' ? NULL : expect_identifier(p);
    if (instance) {
        const Type *type = parse_array_suffix(p, FLOAT_TYPE);
        block->instance = instance->text;
        block->length = is_array(type) ? type->length : NO_ARRAY;
    }
    if (block->length > GLSL_MAX_BLOCK_ARRAY)
        FAIL(p, at, "an array of blocks has at most %d elements", GLSL_MAX_BLOCK_ARRAY);
    if (p->stage == GLSL_GEOMETRY && block->storage == STORAGE_INPUT)
        block->length = size_geometry_input(p, at, instance ? instance->text : block->name, block->length, 0);
    else if (block->length == 0)
        FAIL(p, at, "the array of blocks `%s' needs a size", block->name);
    return instance;
}

Block *new_block(Parser *p, const char *name, Storage storage)
{
    Block *block = KEEP(p->job, Block, 1);
    *block = (Block){.name = name, .storage = storage, .length = NO_ARRAY, .inner_sizes = FLOAT_TYPE};
    block->is_built_in = strcmp(name, "gl_PerVertex") == 0;
    APPEND(p->job, kept, p->unit->blocks, block);
    return block;
}

void parse_block(Parser *p, const Declaration *d)
{
    Location at = p->token.at;
    Name *name = expect_identifier(p);
    if (p->token.kind != '{')
        fail_for_type(p, name, at);
    Block *block = new_block(p, name->text, storage_of_block(p, d));
    block->layout = d->qualifiers.layout;
    if (block->storage == STORAGE_UNIFORM)
        inherit_layout(&block->layout, &p->uniform_defaults);
    parse_members(p, block);
    Name *instance = parse_instance(p, block);
    check_binding(p, d, max_int(block->length, 1), GLSL_MAX_UNIFORM_BUFFER_BINDINGS);

    if (block->is_built_in) {
        redeclare_per_vertex(p, at, block);
    } else {
        declare_block_name(p, name, at, block->storage);
        if (instance)
            declare_instance(p, instance, at, block);
        for (int i = 0; !instance && i < block->members.count; i++)
            name_variable(p, intern_text(&p->names, block->members.items[i]->name), at, block->members.items[i]);
    }
    expect(p, ';');
}

/* ---- In expressions ---- */

static Expression *parse_element_index(Parser *p, Block *block)
{
    Expression *index = require_index(p, parse_expression(p));
    expect(p, ']');
    if (constant_of(index)) {
        check_index_range(p, index, block->length ? block->length : GLSL_MAX_BLOCK_ARRAY);
        block->needed_length = max_int(block->needed_length, (int)index->constant[0] + 1);
    } else if (block->storage == STORAGE_UNIFORM) {
        FAIL(p, index->at, "an array of uniform blocks needs a constant index");
    } else if (!block->length) {
        FAIL(p, index->at, "an array needs a declared size before it has an index that is not constant");
    }
    return index;
}

Expression *parse_instance_use(Parser *p, Block *block, Location at)
{
    bool is_arrayed = block->length != NO_ARRAY;
    Expression *index = is_arrayed && accept_token(p, '[') ? parse_element_index(p, block) : NULL;
    if (!accept_token(p, '.'))
        FAIL(p, at, "`%s' is a block, of which only the members are values", block->instance);
    Name *name = expect_identifier(p);
    if (is_arrayed && !index) {
        if (strcmp(name->text, "length") != 0 || !block->length)
            FAIL(p, at, "the array `%s' has no `%s'", block->instance, name->text);
        expect(p, '(');
        expect(p, ')');
        return make_scalar(p, at, INT_TYPE, (Scalar)block->length);
    }
    Variable *member = find_member(p, block, name);
    if (!member && block->is_open)
        member = add_per_vertex_input(p, block, name);
    if (!member)
        FAIL(p, at, "the block `%s' has no member `%s'", block->name, name->text);
    return make_variable_use(p, member, at, index, p->token.kind == '[');
}
