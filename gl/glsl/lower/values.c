/* Lowers expressions, from left to right. */
#include "gl/glsl/lower/lowering.h"

#include "gl/glsl/lower/built_ins.h"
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

/* For a binary operator. The first operand is left for the caller, and only a fused sum has a third. */
static void lower_later_operands(Lowering *l, const Expression *expression, const Scalar *operands[3])
{
    for (int i = 1; i < expression->count; i++)
        operands[i] = lower_value(l, expression->operands[i]);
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
        if ((link->sign == TOKEN_AND || link->sign == TOKEN_OR) && link->operands[1]->needs_branch) {
            value = lower_short_circuit(l, link, value);
        } else {
            const Scalar *operands[3] = {value};
            lower_later_operands(l, link, operands);
            value = operate(&l->emitter, link, operands);
        }
    }
    return value;
}

/* a ? b : c ? d : e leans to the right, and is walked by a loop too. Here no side has effects, so all are computed. */
static const Scalar *lower_selects(Lowering *l, const Expression *choice, const Scalar *condition)
{
    typedef struct {
        const Expression *choice;
        const Scalar *operands[3];
    } Link;
    LIST(Link) links = {0};
    for (;; choice = choice->operands[2], condition = lower_value(l, choice->operands[0])) {
        Link link = {choice, {condition, lower_value(l, choice->operands[1]), NULL}};
        APPEND(l->job, scratch, links, link);
        if (choice->operands[2]->kind != EXPRESSION_CHOICE)
            break;
    }
    const Scalar *value = lower_value(l, choice->operands[2]);
    while (links.count--) {
        Link *link = &links.items[links.count];
        link->operands[2] = value;
        value = operate(&l->emitter, link->choice, link->operands);
    }
    return value;
}

/* The last link is an if and an else. Any before it leave a block, so that they lie side by side. */
static const Scalar *lower_branches(Lowering *l, const Expression *choice, const Scalar *condition)
{
    const Type *type = choice->type;
    Place result = variables_place(l, type->size);
    IrLabel done = ir_begin_block(l->ir);
    for (;; choice = choice->operands[2], condition = lower_value(l, choice->operands[0])) {
        ir_begin_if(l->ir, condition[0]);
        store_place(l, &result, type, lower_value(l, choice->operands[1]));
        if (choice->operands[2]->kind != EXPRESSION_CHOICE)
            break;
        ir_leave(l->ir, done);
        ir_end(l->ir);
    }
    ir_else(l->ir);
    store_place(l, &result, type, lower_value(l, choice->operands[2]));
    ir_end(l->ir);
    ir_end(l->ir);
    return load_place(l, &result, type);
}

static const Scalar *lower_choice(Lowering *l, const Expression *choice)
{
    while (choice->kind == EXPRESSION_CHOICE) {
        Expression *const *operands = choice->operands;
        const Scalar *condition = lower_value(l, operands[0]);
        uint32_t is_true;
        if (!ir_is_constant(l->ir, condition[0], &is_true))
            return (operands[1]->needs_branch || operands[2]->needs_branch ? lower_branches : lower_selects)(l, choice,
                                                                                                             condition);
        choice = operands[is_true ? 1 : 2];
    }
    return lower_value(l, choice);
}

static const Scalar *lower_assignment(Lowering *l, const Expression *assignment)
{
    Place target = lower_place(l, assignment->operands[0]);
    const Scalar *operands[3] = {NULL};
    lower_later_operands(l, assignment, operands);
    const Scalar *value = operands[1];
    if (assignment->sign != '=') {
        operands[0] = load_place(l, &target, assignment->type);
        value = operate(&l->emitter, assignment, operands);
    }
    store_place(l, &target, assignment->type, value);
    return assignment->kind == EXPRESSION_POSTFIX ? operands[0] : value;
}

static const Scalar *lower_operation(Lowering *l, const Expression *expression)
{
    int inputs = count_inputs(expression);
    const Scalar **operands = SCRATCH(l->job, const Scalar *, inputs);
    for (int i = 0; i < inputs; i++)
        operands[i] = lower_value(l, expression->operands[i]);
    return operate(&l->emitter, expression, operands);
}

/* An output has the type of its parameter. If what is written has another, it is inside a conversion. */
static const Expression *target_of(const Expression *output)
{
    return output->kind == EXPRESSION_CONSTRUCT ? output->operands[0] : output;
}

/* A built-in function whose last arguments are outputs. */
static const Scalar *lower_with_outputs(Lowering *l, const Expression *call)
{
    const Scalar *result = lower_operation(l, call), *output = result + call->type->size;
    int inputs = count_inputs(call);
    Place *targets = SCRATCH(l->job, Place, call->count - inputs);
    for (int i = inputs; i < call->count; i++)
        targets[i - inputs] = lower_place(l, target_of(call->operands[i]));
    for (int i = inputs; i < call->count; i++) {
        const Type *made = call->operands[i]->type, *stored = target_of(call->operands[i])->type;
        store_place(l, &targets[i - inputs], stored, emit_conversions(&l->emitter, output, made, stored->shape.kind));
        output += made->size;
    }
    return result;
}

static const Scalar *lower_built_in(Lowering *l, const Expression *call)
{
    unsigned flags = call->built_in->flags;
    if (flags & INTERPOLATES)
        return lower_interpolation(l, call);
    if (flags & ON_MEMORY)
        return lower_memory_function(l, call);
    if (!(flags & (EMITS_VERTEX | ENDS_PRIMITIVE)))
        return count_outputs(call->built_in) ? lower_with_outputs(l, call) : lower_operation(l, call);
    lower_emission(l, call);
    return new_scalars(&l->emitter, 0);
}

static const Scalar *lower_access(Lowering *l, const Expression *expression)
{
    Place place = lower_place(l, expression);
    return load_place(l, &place, expression->type);
}

const Scalar *lower_value(Lowering *l, const Expression *expression)
{
    static const Scalar *(*const lower[])(Lowering *, const Expression *) = {
        [EXPRESSION_CONSTANT] = lower_access,
        [EXPRESSION_VARIABLE] = lower_access,
        [EXPRESSION_INDEX] = lower_access,
        [EXPRESSION_FIELD] = lower_access,
        [EXPRESSION_SWIZZLE] = lower_access,
        [EXPRESSION_UNARY] = lower_operation,
        [EXPRESSION_BINARY] = lower_chain,
        [EXPRESSION_CHOICE] = lower_choice,
        [EXPRESSION_CONSTRUCT] = lower_operation,
        [EXPRESSION_BUILT_IN] = lower_built_in,
        [EXPRESSION_CALL] = lower_call,
        [EXPRESSION_ASSIGN] = lower_assignment,
        [EXPRESSION_POSTFIX] = lower_assignment,
        [EXPRESSION_LENGTH] = lower_length,
        [EXPRESSION_SUBROUTINE_CALL] = lower_subroutine_call,
    };
    lowering_descend(l);
    const Scalar *value = lower[expression->kind](l, expression);
    l->depth--;
    return value;
}
