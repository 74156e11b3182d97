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

/* The array that ends a storage block may leave its size to the buffer. */
static const Type *parse_member_sizes(Parser *p, const Block *block, const Type *type, Location at)
{
    type = parse_array_suffix(p, type);
    require_inner_sizes(p, at, type);
    Variable *before = block->members.count ? block->members.items[block->members.count - 1] : NULL;
    if (before && before->type->is_runtime_sized) { /* it was not the last, so its indices give its size */
        require_dialect(p, at, DESKTOP, "an array with no size before the end of a storage block");
        before->type = array_type(p->job, at, before->type->element, 0);
    }
    return is_unsized(type) && block->storage == STORAGE_BUFFER ? runtime_array_type(p->job, at, type->element) : type;
}

static Variable *parse_member(Parser *p, Block *block, const Declaration *d, const Type *type)
{
    Location at = p->token.at;
    Name *name = expect_identifier(p);
    Variable *member = new_variable(p, name->text, parse_member_sizes(p, block, type, at), block->storage);
    member->block = block;
    member->is_global = true;
    member->qualifiers = d->qualifiers;
    member->qualifiers.precision = precision_of(p, d, type);
    check_variable(p, d, member, at);
    if (is_unsized(member->type) && speaks(p, ES))
        FAIL(p, at, "the array `%s' needs a size", name->text);
    if (find_member(p, block, name))
        FAIL(p, at, "the block has two members named `%s'", name->text);
    if (block->is_built_in)
        redeclare_block_member(p, name, at, member);
    else
        check_not_reserved(p, name, at);
    return member;
}

static Declaration parse_member_qualifiers(Parser *p, const Declaration *outer, const Block *block)
{
    Declaration d = parse_qualifiers(p);
    int word = d.words[QUALIFIER_STORAGE];
    allow_qualifiers(p, &d, ~(1U << QUALIFIER_CONST | 1U << QUALIFIER_SUBROUTINE), "a member of a block");
    if (word && (word == TOKEN_VARYING || storage_of(p, &d) != block->storage))
        FAIL(p, d.at, "`%s' does not match the block `%s'", keyword_spelling(word), block->name);
    if (d.qualifiers.is_patch && !block->is_patch)
        FAIL(p, d.at, "`patch' does not match the block `%s'", block->name);
    d.qualifiers.is_patch = block->is_patch;
    d.qualifiers.memory |= outer->qualifiers.memory;
    return d;
}

static void parse_members(Parser *p, const Declaration *outer, Block *block, MemberCursor *cursor)
{
    expect(p, '{');
    do {
        Declaration d = parse_member_qualifiers(p, outer, block);
        if (p->token.kind == TOKEN_STRUCT)
            require_dialect(p, p->token.at, V110, "defining a structure inside a block");
        const Type *type = parse_type(p);
        do {
            Variable *member = parse_member(p, block, &d, type);
            apply_member_layout(p, &d, member, cursor);
            APPEND(p->job, kept, block->members, member);
            APPEND(p->job, kept, p->unit->globals, member);
        } while (accept_token(p, ','));
        expect(p, ';');
    } while (!accept_token(p, '}'));
}

static Storage storage_of_block(Parser *p, const Declaration *d)
{
    int word = d->words[QUALIFIER_STORAGE];
    unsigned extra =
        (word == TOKEN_BUFFER ? 1U << QUALIFIER_MEMORY : 0) | (d->qualifiers.is_patch ? 1U << QUALIFIER_AUXILIARY : 0);
    allow_qualifiers(p, d, 1U << QUALIFIER_LAYOUT | 1U << QUALIFIER_STORAGE | extra, "a block");
    Storage storage = storage_of(p, d);
    bool is_passed = word == TOKEN_IN || word == TOKEN_OUT;
    if (word == TOKEN_UNIFORM)
        require_dialect(p, d->at, WITH_UNIFORM_BLOCKS, "a uniform block");
    else if (is_passed)
        require_dialect(p, d->at, WITH_VARYING_BLOCKS, "an input or output block");
    else if (word != TOKEN_BUFFER)
        FAIL(p, d->at, "a block must be `uniform', `buffer', `in' or `out'");
    if (is_passed && !is_varying(p, storage))
        FAIL(p, d->at, "the %s of a %s shader cannot be in a block", word == TOKEN_IN ? "inputs" : "outputs",
             stage_name(p->stage));
    check_patch(p, d, storage);
    return storage;
}

/* Returns its name, if it has one. */
static Name *parse_instance(Parser *p, Block *block)
{
    Location at = p->token.at;
    Name *instance = p->token.kind == ';' ? NULL : expect_identifier(p);
    const Type *sizes = instance ? parse_array_suffix(p, FLOAT_TYPE) : FLOAT_TYPE;
    require_inner_sizes(p, at, sizes);
    if (sizes->dimensions > 1)
        require_dialect(p, at, DESKTOP, "an array of arrays of blocks");
    block->instance = instance ? instance->text : NULL;
    if (is_array(sizes)) {
        block->length = sizes->size;
        block->inner_sizes = sizes->element;
    }
    if (max_int(block->length, block->inner_sizes->size) > GLSL_MAX_BLOCK_ARRAY)
        FAIL(p, at, "an array of blocks has at most %d elements", GLSL_MAX_BLOCK_ARRAY);
    bool has_vertices = is_per_vertex(p->stage, block->storage, block->is_patch);
    if (has_vertices && block->inner_sizes->size > GLSL_MAX_VARYING_FLOATS)
        FAIL(p, at, "a vertex has at most %d elements of an array of blocks", GLSL_MAX_VARYING_FLOATS);
    if (has_vertices)
        size_per_vertex_block(p, at, block);
    else if (block->length == 0)
        FAIL(p, at, "the array of blocks `%s' needs a size", block->name);
    return instance;
}

Block *new_block(Parser *p, const char *name, Storage storage)
{
    Block *block = KEEP(p->job, Block, 1);
    *block = (Block){.name = name, .storage = storage, .length = NO_ARRAY, .inner_sizes = FLOAT_TYPE};
    block->is_built_in = strcmp(name, p->stage == GLSL_FRAGMENT ? "gl_PerFragment" : "gl_PerVertex") == 0;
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
    block->is_patch = d->qualifiers.is_patch;
    MemberCursor cursor = begin_block_layout(p, d, block);
    parse_members(p, d, block, &cursor);
    Name *instance = parse_instance(p, block);
    end_block_layout(p, d, block, &cursor);

    if (block->is_built_in) {
        redeclare_block(p, at, block);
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

/* One index into an array of blocks. `length' is 0 while the size is not known. */
static Expression *parse_element_index(Parser *p, const Block *block, int length)
{
    Expression *index = require_index(p, parse_expression(p));
    expect(p, ']');
    if (constant_of(index))
        check_index_range(p, index, length ? length : GLSL_MAX_BLOCK_ARRAY);
    else if (block->storage == STORAGE_UNIFORM)
        require_constant_index(p, index, WITH_GPU_SHADER5, "uniform blocks");
    else if (block->storage == STORAGE_BUFFER)
        require_constant_index(p, index, DESKTOP, "storage blocks");
    else if (!length && p->stage != GLSL_TESS_CONTROL)
        FAIL(p, index->at, "an array needs a declared size before it has an index that is not constant");
    return index;
}

/* outer * length + inner */
static Expression *join_indices(Parser *p, Expression *outer, int length, Expression *inner)
{
    Expression *stride = make_scalar(p, outer->at, INT_TYPE, (Scalar)length);
    Expression *first = make_binary(p, '*', outer->at, make_conversion(p, outer, GLSL_INT), stride);
    return make_binary(p, '+', outer->at, first, make_conversion(p, inner, GLSL_INT));
}

/* Reads as many indices as there are. `length' becomes that of the array that they leave, or NO_ARRAY. */
static Expression *parse_element(Parser *p, Block *block, int *length)
{
    Expression *element = NULL;
    const Type *inner = block->inner_sizes;
    *length = block->length == NO_ARRAY ? NO_ARRAY : block->length / inner->size;
    while (*length != NO_ARRAY && accept_token(p, '[')) {
        Expression *index = parse_element_index(p, block, *length);
        if (!element && constant_of(index))
            block->needed_length = max_int(block->needed_length, (int)index->constant[0] + 1);
        element = element ? join_indices(p, element, *length, index) : index;
        *length = is_array(inner) ? inner->length : NO_ARRAY;
        inner = is_array(inner) ? inner->element : inner;
    }
    return element;
}

Expression *parse_instance_use(Parser *p, Block *block, Location at)
{
    int length;
    Expression *index = parse_element(p, block, &length);
    if (!accept_token(p, '.'))
        FAIL(p, at, "`%s' is a block, of which only the members are values", block->instance);
    Name *name = expect_identifier(p);
    if (length != NO_ARRAY) {
        if (strcmp(name->text, "length") != 0 || !length)
            FAIL(p, at, "the array `%s' has no `%s'", block->instance, name->text);
        expect(p, '(');
        expect(p, ')');
        return make_scalar(p, at, INT_TYPE, (Scalar)length);
    }
    Variable *member = find_member(p, block, name);
    if (!member && block->is_open)
        member = add_per_vertex_member(p, block, name);
    if (!member)
        FAIL(p, at, "the block `%s' has no member `%s'", block->name, name->text);
    return make_variable_use(p, member, at, index, p->token.kind == '[');
}
