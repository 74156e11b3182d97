/* The rules for naming a variable and its parts: elements, fields and swizzles. */
#include "gl/glsl/parse/parser.h"

#include <string.h>

Expression *make_name(Parser *p, Name *name, Location at, bool is_indexed)
{
    const Symbol *symbol = find_symbol(p, name);
    if (!symbol) {
        explain_if_keyword(p, name, at);
        explain_if_built_in(p, name, at);
        explain_if_constant(p, name, at);
    }
    if (!symbol || !symbol->variable)
        FAIL(p, at, symbol ? "`%s' is not a variable" : "`%s' is not declared", name->text);
    return make_variable_use(p, symbol->variable, at, NULL, is_indexed);
}

Expression *make_variable_use(Parser *p, Variable *variable, Location at, Expression *element, bool is_indexed)
{
    if (variable->storage == STORAGE_CONST)
        return make_constant(p, at, variable->type, variable->initializer->constant);

    if (variable->is_global && variable->last_user != p->function)
        APPEND(p->job, kept, p->function->globals, variable);
    variable->last_user = p->function;
    variable->is_used = true;
    if (!is_indexed || !is_array(variable->type))
        variable->elements = UINT32_MAX;
    Expression *node = make_node(p, EXPRESSION_VARIABLE, at, variable->type, &element, element != NULL);
    node->variable = variable;
    node->is_write_only = variable->storage == STORAGE_BUFFER && variable->qualifiers.memory & MEMORY_WRITEONLY;
    return node;
}

Expression *require_index(Parser *p, Expression *index)
{
    require_readable(p, index);
    return index->type == UINT_TYPE ? index : require_type(p, index, INT_TYPE, "an index");
}

void require_constant_index(Parser *p, const Expression *index, Dialect exempt, const char *array)
{
    if (!constant_of(index) && !speaks(p, exempt))
        FAIL(p, index->at, "an array of %s needs a constant index", array);
}

void check_index_range(Parser *p, const Expression *index, int count)
{
    if (index->constant[0] >= (uint32_t)count)
        FAIL(p, index->at, "the index %d is outside 0 to %d", (int32_t)index->constant[0], count - 1);
}

static void check_constant_index(Parser *p, const Expression *base, const Expression *index)
{
    Variable *variable = base->kind == EXPRESSION_VARIABLE ? base->variable : NULL;
    int count = base->type->is_runtime_sized ? INT32_MAX : element_count(base->type);
    if (count == 0)
        count = variable && variable->built_in ? -variable->built_in->length
                                               : GLSL_MAX_VARIABLE_SIZE / base->type->element->size;
    check_index_range(p, index, count);
    if (variable) {
        uint32_t element = index->constant[0];
        variable->needed_length = max_int(variable->needed_length, (int)element + 1);
        variable->elements |= element < 32 ? 1U << element : 0;
    }
}

/* Its size is the patch's, which another shader of the stage may give. */
static bool is_control_output(const Parser *p, const Expression *base)
{
    const Variable *variable = base->kind == EXPRESSION_VARIABLE ? base->variable : NULL;
    return p->stage == GLSL_TESS_CONTROL && variable && variable->storage == STORAGE_OUTPUT &&
           !variable->qualifiers.is_patch;
}

static void check_computed_index(Parser *p, const Expression *base, const Expression *index)
{
    GlslKind kind = without_array(base->type)->shape.kind;
    if (is_unsized(base->type) && !(is_control_output(p, base) && !base->variable->block))
        FAIL(p, index->at, "an array needs a declared size before it has an index that is not constant");
    if (kind == GLSL_SAMPLER)
        require_constant_index(p, index, V110 | V120 | ES100 | WITH_GPU_SHADER5, "samplers");
    if (kind == GLSL_IMAGE)
        require_constant_index(p, index, DESKTOP, "images");
    if (base->kind == EXPRESSION_VARIABLE && is_array(base->type) && p->stage == GLSL_FRAGMENT &&
        base->variable->storage == STORAGE_OUTPUT && !base->variable->built_in)
        require_constant_index(p, index, EVERY_VERSION & ~SINCE_ES310, "fragment outputs");
    if (base->kind == EXPRESSION_VARIABLE)
        base->variable->elements = UINT32_MAX;
}

Expression *make_index(Parser *p, Expression *base, Expression *index)
{
    if (!is_array(base->type) && !is_matrix(base->type) && !is_vector(base->type))
        FAIL(p, index->at, "a value of type `%s' cannot be indexed", base->type->name);
    index = require_index(p, index);
    const Type *type = element_type(base->type);
    if (constant_of(index)) {
        check_constant_index(p, base, index);
        if (constant_of(base))
            return make_constant(p, base->at, type, base->constant + (size_t)index->constant[0] * (size_t)type->size);
    } else {
        check_computed_index(p, base, index);
    }
    return make_node(p, EXPRESSION_INDEX, base->at, type, (Expression *[]){base, index}, 2);
}

static Expression *make_swizzle(Parser *p, Expression *base, const Name *name, Location at)
{
    const char *letters = strchr("xyzw", name->text[0]) ? "xyzw" : strchr("rgba", name->text[0]) ? "rgba" : "stpq";
    if (name->length > 4 || (int)strspn(name->text, letters) != name->length)
        FAIL(p, at, "`%s' is not a swizzle: up to four of xyzw, of rgba or of stpq", name->text);

    /* A swizzle of a swizzle is one swizzle, so a long chain of them is not nesting. */
    bool merges = base->kind == EXPRESSION_SWIZZLE;
    const Type *type = vector_type(base->type->shape.kind, name->length);
    Expression *node = make_node(p, EXPRESSION_SWIZZLE, base->at, type, merges ? base->operands : &base, 1);
    node->repeats = merges && base->repeats;
    for (int i = 0; i < name->length; i++) {
        int component = (int)(strchr(letters, name->text[i]) - letters);
        if (component >= base->type->shape.rows)
            FAIL(p, at, "`%s' has no component `%c'", base->type->name, name->text[i]);
        node->swizzle[i] = merges ? base->swizzle[component] : (uint8_t)component;
        node->repeats |= strchr(name->text + i + 1, name->text[i]) != NULL;
    }
    return fold(p, node);
}

Expression *make_selection(Parser *p, Expression *base, const Name *name, Location at)
{
    if (is_vector(base->type) || (is_scalar(base->type) && speaks(p, WITH_420PACK)))
        return make_swizzle(p, base, name, at);
    job_spend(p->job, base->type->field_count / 8);
    for (int i = 0; i < base->type->field_count; i++) {
        const Field *field = &base->type->fields[i];
        if (field->name != name->text)
            continue;
        if (constant_of(base))
            return make_constant(p, base->at, field->type, base->constant + field->offset);
        Expression *node = make_node(p, EXPRESSION_FIELD, base->at, field->type, &base, 1);
        node->field = field;
        return node;
    }
    FAIL(p, at, "`%s' has no field `%s'", base->type->name, name->text);
}

Expression *make_length(Parser *p, Expression *base, const Name *name, Location at)
{
    const Type *type = base->type;
    bool is_sized_by_link = is_unsized(type) && speaks(p, WITH_STORAGE_BUFFERS) && base->kind == EXPRESSION_VARIABLE &&
                            !is_per_vertex(p->stage, base->variable->storage, base->variable->qualifiers.is_patch);
    bool has_length = is_array(type) ? !is_unsized(type) || is_sized_by_link : is_vector(type) || is_matrix(type);
    if (strcmp(name->text, "length") != 0 || !has_length)
        FAIL(p, at, "`%s' has no method `%s'", type->name, name->text);
    require_dialect(p, at, is_array(type) ? WITH_ARRAY_VALUES : WITH_BINDINGS, "this length method");
    base->is_write_only = false; /* its value is not read */
    if (type->is_runtime_sized || is_sized_by_link)
        return make_node(p, EXPRESSION_LENGTH, at, INT_TYPE, &base, 1);
    Expression *length = make_scalar(p, at, INT_TYPE, (Scalar)element_count(type));
    return base->needs_branch ? make_binary(p, ',', at, base, length) : length;
}

/* A fragment shader gives its colours in one of three ways: gl_FragColor, gl_FragData, or outputs of its own. */
static void note_color_output(Parser *p, const Variable *output, Location at)
{
    const Variable *first = p->color_output;
    if (first && first->built_in != output->built_in)
        FAIL(p, at, "a shader cannot write to both %s and %s", first->name, output->name);
    p->color_output = output;
}

/* A control shader's invocation may write only to its own vertex. `index' is the one that follows the variable. */
static void check_own_vertex(Parser *p, const Expression *output, const Expression *index)
{
    const Expression *vertex = output->count ? output->operands[0] : index;
    const Block *block = output->variable->block;
    /* In an array of arrays of blocks, the vertex's index is the leftmost term of what join_indices() made. */
    while (block && is_array(block->inner_sizes) && vertex && vertex->count)
        vertex = vertex->operands[0];
    if (!vertex || vertex->kind != EXPRESSION_VARIABLE || strcmp(vertex->variable->name, "gl_InvocationID") != 0)
        FAIL(p, output->at, "`%s' can be written only at the index gl_InvocationID", output->variable->name);
}

void mark_written(Parser *p, Expression *target)
{
    const Expression *index = NULL;
    target->is_write_only = false; /* so it may be an operand */
    for (; target->kind != EXPRESSION_VARIABLE; target = target->operands[0]) {
        index = target->kind == EXPRESSION_INDEX ? target->operands[1] : NULL;
        if (target->kind == EXPRESSION_SWIZZLE && target->repeats)
            FAIL(p, target->at, "cannot write to a swizzle that repeats a component");
        if (target->kind != EXPRESSION_SWIZZLE && target->kind != EXPRESSION_INDEX && target->kind != EXPRESSION_FIELD)
            FAIL(p, target->at, "cannot write to %s",
                 constant_of(target) ? "a constant" : "the result of an expression");
    }
    Variable *variable = target->variable;
    if (variable->is_read_only || variable->qualifiers.memory & MEMORY_READONLY)
        FAIL(p, target->at, "cannot write to `%s', which is read-only", variable->name);
    if (is_control_output(p, target))
        check_own_vertex(p, target, index);
    variable->is_written = true;
    if (p->stage == GLSL_FRAGMENT && is_color_output(variable))
        note_color_output(p, variable, target->at);
}
