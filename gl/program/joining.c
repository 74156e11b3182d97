/* Makes a pipeline's programs run together.
 *
 * A stage that reads varyings chooses their slots, as only it knows how they are interpolated. So where one program
 * feeds another, the first is linked again for the second's inputs. That is exact, whatever either declares, and what
 * is not read is not computed. The latest results are kept with the first program, for any that has the same inputs. */
#include "gl/api/guard.h"
#include "gl/program/pipeline.h"

#include <stdlib.h>
#include <string.h>

enum { KEPT_JOINTS = 64 };

/* The one fault that may pass, so that joining is worth another try. */
static const char out_of_memory[] = "memory ran out";

/* NULL if the pipeline has nothing to run there. */
static Executable *executable_at(const ProgramPipeline *pipeline, GlslStage stage)
{
    return pipeline->code[stage] ? pipeline->executables[stage] : NULL;
}

unsigned pipeline_follow_links(ProgramPipeline *pipeline)
{
    unsigned changed = 0;
    for (GlslStage stage = 0; stage < GLSL_STAGES; stage++) {
        const ProgramObject *program = pipeline->programs[stage];
        Executable *latest = program ? program->executable : NULL;
        if (latest != pipeline->executables[stage] && (latest || !program)) {
            OBJECT_BIND(pipeline->executables[stage], latest);
            changed |= 1U << stage;
        }
    }
    if (!changed)
        return 0;
    pipeline->is_joined = false;
    pipeline->fault = NULL;
    pipeline->layout = (ProgramLayout){0};
    for (GlslStage stage = 0; stage < GLSL_STAGES; stage++) {
        const Executable *executable = pipeline->executables[stage];
        OBJECT_BIND(pipeline->joints[stage], NULL);
        pipeline->code[stage] = executable && executable->stage[stage].shader ? &executable->stage[stage] : NULL;
        if (pipeline->code[stage])
            layout_add_stage(&pipeline->layout, executable, stage);
    }
    return changed;
}

/* ---- Section 11.1.3.11 of OpenGL 4.5 ---- */

static const char *check_program(const ProgramPipeline *pipeline, const Executable *executable)
{
    unsigned stages = executable->interface->stages;
    if (!executable->interface->is_separable)
        return "a program has been linked again, and is no longer separable";
    for (int stage = __builtin_ctz(stages); stages >> stage; stage++) {
        const Executable *there = executable_at(pipeline, stage);
        if (stages >> stage & 1 && there != executable)
            return "a program is used for only some of its stages";
        if (there && there != executable)
            return "a program is used between two stages of another";
    }
    return NULL;
}

static const char *check_stages(const ProgramPipeline *pipeline)
{
    unsigned stages = 0;
    int counts[BOUND_INTERFACES] = {0};
    for (GlslStage stage = 0; stage < GLSL_STAGES; stage++) {
        const Executable *executable = executable_at(pipeline, stage);
        const char *fault = executable ? check_program(pipeline, executable) : NULL;
        if (fault)
            return fault;
        stages |= executable ? 1U << stage : 0;
        const GlslStageTables *tables =
            executable && stage != GLSL_COMPUTE ? &executable->interface->tables[stage] : NULL;
        for (int i = 0; tables && i < tables->storage_buffer_count; i++)
            counts[tables->storage_buffers[i].interface]++;
    }
    if (!stages)
        return "the pipeline is empty";
    if (stages & ((1U << GLSL_FRAGMENT) - 1) && !(stages & 1U << GLSL_VERTEX))
        return "tessellation and geometry shaders need a vertex shader";
    if (counts[GLSL_STORAGE_BLOCKS] > GLSL_MAX_COMBINED_STORAGE_BLOCKS ||
        counts[GLSL_COUNTER_BUFFERS] > GLSL_MAX_ATOMIC_COUNTER_BINDINGS)
        return "the stages together use too many storage blocks, or buffers of counters";
    return NULL;
}

/* Section 7.4.1 of OpenGL ES 3.1. */
static bool match_exactly(GlslVaryings outputs, GlslVaryings inputs)
{
    int matches = 0;
    for (const GlslVarying *input = inputs.items; input < inputs.items + inputs.count; input++) {
        for (const GlslVarying *output = outputs.items; output < outputs.items + outputs.count; output++)
            matches += strcmp(input->key, output->key) == 0 && strcmp(input->type, output->type) == 0;
    }
    return matches == inputs.count && matches == outputs.count;
}

/* ---- Joints ---- */

static bool same_slots(GlslVaryings a, GlslVaryings b)
{
    bool same = a.count == b.count;
    for (int i = 0; same && i < a.count; i++) {
        const GlslVarying *p = &a.items[i], *q = &b.items[i];
        same = p->slot == q->slot && p->room == q->room && p->is_patch == q->is_patch && strcmp(p->key, q->key) == 0 &&
               strcmp(p->name_key, q->name_key) == 0;
    }
    return same;
}

static void destroy_joint(Resource *joint)
{
    object_release(((Joint *)joint)->code.shader);
    free(joint);
}

/* One allocation, with the copy of `inputs`. */
static Joint *allocate_joint(GlslVaryings inputs)
{
    size_t bytes = sizeof(Joint);
    for (int i = 0; i < inputs.count; i++)
        bytes += sizeof(GlslVarying) + strlen(inputs.items[i].key) + strlen(inputs.items[i].name_key) + 2;
    Joint *joint = calloc(1, bytes);
    if (!joint)
        return NULL;
    resource_init(&joint->resource, destroy_joint);
    GlslVarying *copy = (GlslVarying *)(joint + 1);
    joint->inputs = (GlslVaryings){copy, inputs.count};
    char *text = (char *)(copy + inputs.count);
    for (int i = 0; i < inputs.count; i++) {
        char *second = stpcpy(text, inputs.items[i].key) + 1;
        copy[i] = inputs.items[i];
        copy[i].key = text;
        copy[i].name_key = second;
        copy[i].type = NULL;
        text = stpcpy(second, inputs.items[i].name_key) + 1;
    }
    return joint;
}

/* Sets `made` to NULL if it fails: with IR_OK, because the varyings do not fit. It reads nothing that can change. */
static IrStatus make_joint(const Executable *executable, GlslVaryings inputs, const Settings *settings, Joint **made)
{
    Joint *joint = allocate_joint(inputs);
    GlslProgram *linked = joint ? link_inputs(&executable->inputs, inputs) : NULL;
    IrStatus status = linked ? IR_OK : IR_OUT_OF_MEMORY;
    if (linked && linked->linked) {
        joint->feedback = linked->feedback;
        GlslStage last = (GlslStage)(31 - __builtin_clz(linked->stages));
        status = executable_compile_stage(linked, last, settings, NULL, &joint->code);
    }
    *made = status == IR_OK && linked->linked ? joint : NULL;
    if (!*made)
        object_release(joint);
    object_release(linked);
    return status;
}

/* Takes it out of the executable's list, with that reference. NULL if there is none for these inputs. */
static Joint *take_joint(Executable *executable, GlslVaryings inputs)
{
    for (Joint **link = &executable->joints, *joint; (joint = *link); link = &joint->next) {
        if (same_slots(joint->inputs, inputs)) {
            *link = joint->next;
            return joint;
        }
    }
    return NULL;
}

/* Takes over a reference. The oldest make room for it. */
static void keep_joint(Executable *executable, Joint *joint)
{
    joint->next = executable->joints;
    executable->joints = joint;
    Joint **link = &joint->next;
    for (int count = 1; *link && count < KEPT_JOINTS; count++)
        link = &(*link)->next;
    release_joints(link);
}

static const char *join(GlContext *gl, ProgramPipeline *pipeline, GlslStage producer, GlslStage consumer)
{
    Executable *first = pipeline->executables[producer];
    GlslVaryings inputs = pipeline->executables[consumer]->interface->varyings_in;
    if (gl->api == API_ES && !match_exactly(first->interface->varyings_out, inputs))
        return "the outputs of one program are not the same as the inputs of the next";
    if (!inputs.count || !first->interface->varyings_out.count || pipeline->joints[producer])
        return NULL;

    Joint *joint = take_joint(first, inputs);
    if (!joint) {
        int depth = share_suspend(gl);
        IrStatus status = make_joint(first, inputs, &gl->settings, &joint);
        share_resume(gl, depth);
        REQUIRE_MEMORY_OR(gl, status != IR_OUT_OF_MEMORY, out_of_memory);
        if (!joint)
            return status == IR_OK ? "there are too many varyings between two programs" : ir_status_message(status);
    }
    keep_joint(first, joint);
    pipeline->joints[producer] = object_retain(joint);
    pipeline->code[producer] = &joint->code;
    if (consumer == GLSL_FRAGMENT)
        pipeline->layout.feedback = joint->feedback;
    return NULL;
}

const char *pipeline_join(GlContext *gl, ProgramPipeline *pipeline)
{
    if (pipeline->is_joined || pipeline->fault)
        return pipeline->fault;
    const char *fault = check_stages(pipeline);
    GlslStage producer = GLSL_VERTEX;
    for (GlslStage stage = producer + 1; !fault && stage <= GLSL_FRAGMENT; stage++) {
        if (!pipeline->code[stage])
            continue;
        if (pipeline->code[producer] && pipeline->executables[producer] != pipeline->executables[stage])
            fault = join(gl, pipeline, producer, stage);
        producer = stage;
    }
    pipeline->is_joined = !fault;
    pipeline->fault = fault == out_of_memory ? NULL : fault;
    return fault;
}

UnitUsers pipeline_unit_users(const ProgramPipeline *pipeline)
{
    UnitUsers users = {0};
    for (GlslStage stage = 0; stage < GLSL_COMPUTE; stage++) {
        if (pipeline->code[stage])
            add_unit_users(&users, pipeline->executables[stage]);
    }
    return users;
}
