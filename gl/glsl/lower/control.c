/* Lowers statements. */
#include "gl/glsl/lower/lowering.h"

/* An else-if chain nests up to this many branches, which suits the optimiser. Any more are laid side by side. */
enum { NESTED_BRANCHES = 4 };

static void lower_statements(Lowering *l, const Statement *statement);

static Place make_variables(Lowering *l, const Variable *variable)
{
    const Type *type = variable->type;
    return variables_place(l, is_unsized(type) ? variable->needed_length * type->element->size : type->size);
}

static void lower_declaration(Lowering *l, const Variable *variable)
{
    Place *place = place_of_variable(l, variable);
    if (variable->is_global || variable->spans_cases) {
        if (variable->initializer)
            store_place(l, place, variable->type, lower_value(l, variable->initializer));
    } else if (variable->initializer) {
        Place source = lower_place(l, variable->initializer);
        bind_variable(l, place, variable, &source);
    } else {
        *place = make_variables(l, variable);
    }
}

static bool is_lone_if(const Statement *statement)
{
    return statement && statement->kind == STATEMENT_IF && !statement->next;
}

static void lower_if(Lowering *l, const Statement *statement)
{
    int open = 0;
    IrLabel done = 0;
    for (bool goes_on = true; statement && goes_on; goes_on = is_lone_if(statement)) {
        if (open == NESTED_BRANCHES) {
            done = ir_begin_block(l->ir);
            open++;
        }
        IrValue condition = lower_value(l, statement->expression)[0];
        uint32_t is_true;
        if (!ir_is_constant(l->ir, condition, &is_true)) {
            ir_begin_if(l->ir, condition);
            lower_statements(l, statement->body);
            if (open > NESTED_BRANCHES) {
                ir_leave(l->ir, done);
                ir_end(l->ir);
            } else {
                if (statement->otherwise)
                    ir_else(l->ir);
                open++;
            }
        } else if (is_true) {
            statement = statement->body;
            break;
        }
        statement = statement->otherwise;
    }
    lower_statements(l, statement);
    while (open--)
        ir_end(l->ir);
}

static IrValue matches_label(Lowering *l, const Statement *group, IrValue selector)
{
    return ir_binary(l->ir, IR_INT_EQUAL, selector, ir_bits(l->ir, group->expression->constant[0]));
}

static IrValue matches_no_label(Lowering *l, const Statement *group, IrValue selector)
{
    IrValue none = IR_TRUE;
    for (; group; group = group->next) {
        if (group->expression)
            none = ir_binary(l->ir, IR_AND_NOT, none, matches_label(l, group, selector));
    }
    return none;
}

static bool falls_through(const Statement *statement)
{
    for (; statement; statement = statement->next) {
        if (statement->kind >= STATEMENT_BREAK)
            return false;
    }
    return true;
}

/* The cases lie side by side in one block. Each runs if its label matches, or if the one before it ran to its end. */
static void lower_switch(Lowering *l, const Statement *statement)
{
    IrValue selector = lower_value(l, statement->expression)[0];
    IrLabel outer_break = l->frame.on_break;
    l->frame.on_break = ir_begin_block(l->ir);
    IrValue runs = IR_FALSE;
    for (const Statement *group = statement->body; group; group = group->next) {
        job_spend(l->job, 1);
        for (const Statement *inner = group->body; inner; inner = inner->next) {
            if (inner->kind == STATEMENT_DECLARE && inner->variable->spans_cases)
                *place_of_variable(l, inner->variable) = make_variables(l, inner->variable);
        }
        IrValue matches =
            group->expression ? matches_label(l, group, selector) : matches_no_label(l, statement->body, selector);
        runs = ir_binary(l->ir, IR_OR, runs, matches);
        uint32_t is_true;
        if (group->body && (!ir_is_constant(l->ir, runs, &is_true) || is_true)) {
            ir_begin_if(l->ir, runs);
            lower_statements(l, group->body);
            ir_end(l->ir);
        }
        runs = falls_through(group->body) ? runs : IR_FALSE;
    }
    ir_end(l->ir);
    l->frame.on_break = outer_break;
}

static void lower_loop_test(Lowering *l, const Statement *loop, IrLabel label)
{
    if (!loop->variable && !loop->expression)
        return;
    if (loop->variable)
        lower_declaration(l, loop->variable);
    const Scalar *condition = loop->variable ? load_place(l, place_of_variable(l, loop->variable), BOOL_TYPE)
                                             : lower_value(l, loop->expression);
    ir_begin_if(l->ir, ir_unary(l->ir, IR_NOT, condition[0]));
    ir_leave(l->ir, label);
    ir_end(l->ir);
}

static void lower_loop(Lowering *l, const Statement *loop)
{
    IrLabel outer_break = l->frame.on_break;
    IrLabel outer_continue = l->frame.on_continue;
    l->frame.on_break = ir_begin_loop(l->ir);
    if (!loop->tests_last)
        lower_loop_test(l, loop, l->frame.on_break);
    l->frame.on_continue = ir_begin_block(l->ir);
    lower_statements(l, loop->body);
    ir_end(l->ir);
    if (loop->step)
        lower_value(l, loop->step);
    if (loop->tests_last)
        lower_loop_test(l, loop, l->frame.on_break);
    ir_end(l->ir);
    l->frame.on_break = outer_break;
    l->frame.on_continue = outer_continue;
}

static void lower_return(Lowering *l, const Expression *value)
{
    if (value)
        store_place(l, &l->frame.result, value->type, lower_value(l, value));
    ir_leave(l->ir, l->frame.on_return);
}

static void lower_statements(Lowering *l, const Statement *statement)
{
    lowering_descend(l);
    for (; statement; statement = statement->next) {
        job_spend(l->job, 1);
        switch (statement->kind) {
        case STATEMENT_EXPRESSION:
            lower_value(l, statement->expression);
            break;
        case STATEMENT_DECLARE:
            lower_declaration(l, statement->variable);
            break;
        case STATEMENT_IF:
            lower_if(l, statement);
            break;
        case STATEMENT_SWITCH:
            lower_switch(l, statement);
            break;
        case STATEMENT_CASE: /* only in a switch */
            break;
        case STATEMENT_LOOP:
            lower_loop(l, statement);
            break;
        case STATEMENT_BREAK:
            ir_leave(l->ir, l->frame.on_break);
            break;
        case STATEMENT_CONTINUE:
            ir_leave(l->ir, l->frame.on_continue);
            break;
        case STATEMENT_RETURN:
            lower_return(l, statement->expression);
            break;
        case STATEMENT_DISCARD:
            ir_discard(l->ir);
            break;
        }
    }
    l->depth--;
}

void lower_body(Lowering *l, const Routine *routine, Place result)
{
    Frame caller = l->frame;
    l->frame = (Frame){.unit = routine->unit, .result = result, .on_return = ir_begin_block(l->ir)};
    lower_statements(l, routine->function->body);
    ir_end(l->ir);
    l->frame = caller;
}
