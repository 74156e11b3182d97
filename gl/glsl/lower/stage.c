/* Lowers one stage: it makes the global variables, runs their initializers and main, and hands over the outputs. */
#include "core/shader/memory.h"
#include "gl/glsl/lower/lowering.h"

void check_ir_status(Linker *linker, IrStatus status)
{
    if (status == IR_OUT_OF_MEMORY)
        job_fail_for_memory(linker->job);
    if (status != IR_OK)
        LINK_FAIL(linker, "%s", ir_status_message(status));
}

void lowering_descend(Lowering *l)
{
    check_ir_status(l->linker, ir_status(l->ir));
    job_spend(l->job, 1);
    if (++l->depth > GLSL_MAX_INLINED_NESTING)
        LINK_FAIL(l->linker, "calls, statements and expressions are nested more than %d deep",
                  GLSL_MAX_INLINED_NESTING);
}

static Place make_global(Lowering *l, const Global *global)
{
    Place memory;
    if (find_memory_place(l, global, &memory) || find_vertices_place(l, global, &memory))
        return memory;
    if (global->variable->is_read_only)
        return interface_place(l, global);
    Place initial = {.kind = PLACE_CONSTANTS, .scalars = constant_of(global->initializer)};
    if (initial.scalars && !global->is_written)
        return initial;
    Place place = variables_place(l, scalars_in(global));
    if (initial.scalars)
        store_place(l, &place, global->type, load_place(l, &initial, global->type));
    return place;
}

/* Anything might feed a precise value, through calls and global variables. So one `precise' counts for the stage. */
static bool is_precise(const LinkedStage *stage)
{
    bool any = false;
    for (int i = 0; i < stage->units.count; i++)
        any |= stage->units.items[i]->unit->has_precise;
    return any;
}

void lower_stage(Linker *linker, LinkedStage *stage)
{
    static const IrStage kinds[GLSL_STAGES] = {[GLSL_VERTEX] = IR_VERTEX,
                                               [GLSL_TESS_CONTROL] = IR_TESS_CONTROL,
                                               [GLSL_TESS_EVALUATION] = IR_TESS_EVALUATION,
                                               [GLSL_GEOMETRY] = IR_GEOMETRY,
                                               [GLSL_FRAGMENT] = IR_FRAGMENT,
                                               [GLSL_COMPUTE] = IR_COMPUTE};
    IrBuilder *ir = ir_create(kinds[stage->kind]);
    if (!ir)
        job_fail_for_memory(linker->job);
    linker->function[stage->kind] = ir;
    if (!is_precise(stage))
        ir_allow_quotients(ir);
    Lowering l = {.emitter = {.job = linker->job,
                              .ir = ir,
                              .stage = stage->kind,
                              .is_precise = is_precise(stage),
                              .samplers = linker->samplers.items,
                              .sampler_count = linker->samplers.count},
                  .job = linker->job,
                  .ir = ir,
                  .linker = linker,
                  .stage = stage};

    find_work_group_size(&l);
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
    if (stage->kind != GLSL_GEOMETRY && stage->kind != GLSL_TESS_CONTROL)
        write_outputs(&l);
    ir_set_work_group(ir, &l.work_group);
    if (stage == last_vertex_stage(linker))
        ir_keep_varyings(ir, linker->captured_slots);
    linker->has_vector_shadows |= l.emitter.has_vector_shadows;
    check_ir_status(linker, ir_status(ir));
}
