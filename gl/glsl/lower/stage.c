/* Lowers one stage: it makes the global variables, runs their initializers and main, and hands over the outputs. */
#include "gl/glsl/lower/lowering.h"

static void check_status(Lowering *l)
{
    if (ir_status(l->ir) == IR_OUT_OF_MEMORY)
        job_fail_for_memory(l->job);
    if (ir_status(l->ir) != IR_OK)
        LINK_FAIL(l->linker, "%s", ir_status_message(ir_status(l->ir)));
}

void lowering_descend(Lowering *l)
{
    check_status(l);
    job_spend(l->job, 1);
    if (++l->depth > GLSL_MAX_INLINED_NESTING)
        LINK_FAIL(l->linker, "calls, statements and expressions are nested more than %d deep",
                  GLSL_MAX_INLINED_NESTING);
}

static int input_of(const Global *global, int component)
{
    const Variable *variable = global->variable;
    if (variable->is_built_in)
        return variable->slot + component;
    if (variable->storage == STORAGE_VARYING)
        return global->location + component;
    int rows = global->type->shape.rows;
    int location = global->location + component / rows;
    return 4 * (location ? ATTRIBUTE_GENERIC + location : ATTRIBUTE_POSITION) + component % rows;
}

static Place read_inputs(Lowering *l, const Global *global)
{
    Scalar *values = new_scalars(&l->emitter, global->type->size);
    for (int i = 0; i < global->type->size; i++)
        values[i] = ir_input(l->ir, input_of(global, i));
    if (global->type == BOOL_TYPE)
        values[0] = ir_binary(l->ir, IR_NOT_EQUAL, values[0], IR_ZERO);
    return values_place(values);
}

static Place make_global(Lowering *l, const Global *global)
{
    if (global->variable->storage == STORAGE_UNIFORM)
        return (Place){.kind = PLACE_UNIFORMS, .first = global->location};
    if (global->variable->is_read_only)
        return read_inputs(l, global);
    Place initial = {.kind = PLACE_CONSTANTS, .scalars = constant_of(global->initializer)};
    if (initial.scalars && !global->is_written)
        return initial;
    Place place = variables_place(l, global->type->size);
    if (initial.scalars)
        store_place(l, &place, global->type, load_place(l, &initial, global->type));
    return place;
}

static void write_outputs(Lowering *l, const Global *global)
{
    const Type *type = global->type;
    const Scalar *values = load_place(l, &global->place, type);
    for (int i = 0; i < type->size; i++) {
        if (!global->variable->is_built_in || global->elements >> i / 4 & 1)
            ir_output(l->ir, global->location + i, values[i]);
    }
}

void lower_stage(Linker *linker, LinkedStage *stage)
{
    IrBuilder *ir = ir_create(stage->kind == GLSL_VERTEX ? IR_VERTEX : IR_FRAGMENT);
    if (!ir)
        job_fail_for_memory(linker->job);
    linker->function[stage->kind] = ir;
    Lowering l = {.emitter = {linker->job, ir}, .job = linker->job, .ir = ir, .linker = linker, .stage = stage->kind};

    Global **globals = stage->globals.items;
    for (int i = 0; i < stage->globals.count; i++) {
        if (globals[i]->is_active)
            globals[i]->place = make_global(&l, globals[i]);
    }
    for (int i = 0; i < stage->units.count; i++) {
        Routine start = {.function = &stage->units.items[i]->unit->start, .unit = stage->units.items[i]};
        if (start.function->body)
            lower_body(&l, &start, (Place){0});
    }
    lower_body(&l, stage->main, (Place){0});
    for (int i = 0; i < stage->globals.count; i++) {
        if (globals[i]->is_active && globals[i]->is_written && globals[i]->location >= 0)
            write_outputs(&l, globals[i]);
    }
    check_status(&l);
}
