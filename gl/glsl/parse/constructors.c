/* The rules for constructors. */
#include "gl/glsl/parse/parser.h"

/* Of a structure or an array: one argument for each field or element. */
static void check_parts(Parser *p, const Type *type, Location at, ExpressionList arguments)
{
    int count = is_array(type) ? type->length : type->field_count;
    if (arguments.count != count)
        FAIL(p, at, "`%s' takes %d arguments, not %d", type->name, count, arguments.count);
    for (int i = 0; i < count; i++) {
        const Type *part = is_array(type) ? type->element : type->fields[i].type;
        arguments.items[i] = require_type(p, arguments.items[i], part, "the argument");
    }
}

/* Of a scalar, vector or matrix. */
static void check_components(Parser *p, const Type *type, Location at, ExpressionList arguments)
{
    int given = 0;
    for (int i = 0; i < arguments.count; i++) {
        const Expression *argument = arguments.items[i];
        if (!is_plain(argument->type))
            FAIL(p, argument->at, "`%s' cannot be made from `%s'", type->name, argument->type->name);
        if (given >= component_count(type))
            FAIL(p, argument->at, "too many arguments for `%s'", type->name);
        if (is_matrix(type) && is_matrix(argument->type)) {
            require_dialect(p, at, SINCE_120 | ES, "making a matrix from a matrix");
            if (arguments.count > 1)
                FAIL(p, argument->at, "a matrix must be the only argument for another matrix");
            return;
        }
        given += component_count(argument->type);
    }
    if (given < component_count(type) && given != 1)
        FAIL(p, at, "`%s' needs %d components, not %d", type->name, component_count(type), given);
}

Expression *make_constructor(Parser *p, const Type *type, Location at, ExpressionList arguments)
{
    if (type == VOID_TYPE || contains_opaque(type))
        FAIL(p, at, "`%s' has no constructor", type->name);
    if (arguments.count == 0)
        FAIL(p, at, "the constructor `%s' needs arguments", type->name);
    if (is_array(type))
        require_dialect(p, at, WITH_ARRAY_VALUES, "a constructor of an array");
    if (is_array(type) && type->size == 0) {
        const Type *element = complete_type(type->element, arguments.items[0]->type);
        type = array_type(p->job, at, element, type->length ? type->length : arguments.count);
        require_inner_sizes(p, at, type);
    }
    if (is_plain(type))
        check_components(p, type, at, arguments);
    else
        check_parts(p, type, at, arguments);
    return fold(p, make_node(p, EXPRESSION_CONSTRUCT, at, type, arguments.items, arguments.count));
}
