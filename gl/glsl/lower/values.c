/* Lowers expressions, from left to right. */
#include "gl/glsl/lower/lowering.h"

#include "gl/glsl/preprocess/token.h"

/* The right side of && or ||, which runs only if the left side has not settled the result. */
static const Scalar *lower_short_circuit(Lowering *l, const Expression *expression, const Scalar *left)
{
    Place result = variables_place(l, 1);
    store_place(l, &result, BOOL_TYPE, left);
    ir_begin_if(l->ir, expression->sign == TOKEN_AND ? left[0] : ir_unary(l->ir, IR_NOT, left[0]));
    store_place(l, &result, BOOL_TYPE, lower_value(l, expression->operands[1]));
    ir_end(l->ir);
    return load_place(l, &result, BOOL_TYPE);
}

/* a + b + c + ... leans to the left. It is walked by a loop, so that its length is not nesting. */
static const Scalar *lower_chain(Lowering *l, const Expression *expression)
{
    LIST(const Expression *) links = {0};
    for (; expression->kind == EXPRESSION_BINARY; expression = expression->operands[0])
        APPEND(l->job, scratch, links, expression);

    const Scalar *value = lower_value(l, expression);
    while (links.count--) {
        const Expression *link = links.items[links.count];
        if ((link->sign == TOKEN_AND || link->sign == TOKEN_OR) && link->operands[1]->needs_branch)
            value = lower_short_circuit(l, link, value);
        else
            value = operate(&l->emitter, link, (const Scalar *[]){value, lower_value(l, link->operands[1])});
    }
    return value;
}

static const Scalar *lower_choice(Lowering *l, const Expression *choice)
{
    Expression *const *operands = choice->operands;
    const Scalar *condition = lower_value(l, operands[0]);
    uint32_t is_true;
    if (ir_is_constant(l->ir, condition[0], &is_true))
        return lower_value(l, operands[is_true ? 1 : 2]);
    if (!operands[1]->needs_branch && !operands[2]->needs_branch) {
        const Scalar *yes = lower_value(l, operands[1]);
        return operate(&l->emitter, choice, (const Scalar *[]){condition, yes, lower_value(l, operands[2])});
    }
    Place result = variables_place(l, choice->type->size);
    ir_begin_if(l->ir, condition[0]);
    store_place(l, &result, choice->type, lower_value(l, operands[1]));
    ir_else(l->ir);
    store_place(l, &result, choice->type, lower_value(l, operands[2]));
    ir_end(l->ir);
    return load_place(l, &result, choice->type);
}

static const Scalar *lower_assignment(Lowering *l, const Expression *assignment)
{
    Place target = lower_place(l, assignment->operands[0]);
    const Scalar *value = lower_value(l, assignment->operands[1]);
    const Scalar *old = NULL;
    if (assignment->sign != '=') {
        old = load_place(l, &target, assignment->type);
        value = operate(&l->emitter, assignment, (const Scalar *[]){old, value});
    }
    store_place(l, &target, assignment->type, value);
    return assignment->kind == EXPRESSION_POSTFIX ? old : value;
}

static const Scalar *lower_operation(Lowering *l, const Expression *expression)
{
    const Scalar **operands = SCRATCH(l->job, const Scalar *, expression->count);
    for (int i = 0; i < expression->count; i++)
        operands[i] = lower_value(l, expression->operands[i]);
    return operate(&l->emitter, expression, operands);
}

static const Scalar *lower_access(Lowering *l, const Expression *expression)
{
    Place place = lower_place(l, expression);
    return load_place(l, &place, expression->type);
}

const Scalar *lower_value(Lowering *l, const Expression *expression)
{
    static const Scalar *(*const lower[])(Lowering *, const Expression *) = {
        [EXPRESSION_CONSTANT] = lower_access,     [EXPRESSION_VARIABLE] = lower_access,
        [EXPRESSION_INDEX] = lower_access,        [EXPRESSION_FIELD] = lower_access,
        [EXPRESSION_SWIZZLE] = lower_access,      [EXPRESSION_UNARY] = lower_operation,
        [EXPRESSION_BINARY] = lower_chain,        [EXPRESSION_CHOICE] = lower_choice,
        [EXPRESSION_CONSTRUCT] = lower_operation, [EXPRESSION_BUILT_IN] = lower_operation,
        [EXPRESSION_CALL] = lower_call,           [EXPRESSION_ASSIGN] = lower_assignment,
        [EXPRESSION_POSTFIX] = lower_assignment,
    };
    lowering_descend(l);
    const Scalar *value = lower[expression->kind](l, expression);
    l->depth--;
    return value;
}
