#include "core/shader/routine.h"

#include "core/shader/writer.h"

#include <stdlib.h>

/* Returns false on failure, and then too end_routine() has to be called. */
static bool begin_routine(Writer *writer, Nodes *nodes, const Shader *shader, KernelSet kernels)
{
    Routine *routine = calloc(1, sizeof *routine);
    *writer = (Writer){
        .allocator = {nodes, shader, routine, .of = calloc(nodes->count, sizeof(Allocation))},
        .arithmetic = arithmetic_kernels(kernels),
        .executor = executor_kernels(kernels),
        .sampling = sampling_kernels(kernels),
        .calls = call_kernels(kernels),
        .step_of = calloc(nodes->count, sizeof(uint32_t)),
    };
    if (!routine || !writer->allocator.of || !writer->step_of) {
        nodes_fail(nodes, IR_OUT_OF_MEMORY);
        return false;
    }
    routine->word_count = shader->word_count;
    allocator_plan(&writer->allocator);
    return true;
}

static Routine *end_routine(Writer *writer)
{
    free(writer->allocator.of);
    free(writer->step_of);
    regions_destroy(writer->regions);
    if (writer->allocator.nodes->status == IR_OK)
        return writer->allocator.routine;
    routine_destroy(writer->allocator.routine);
    return NULL;
}

Routine *routine_create(Nodes *nodes, const Shader *shader, const Settings *settings)
{
    Writer writer;
    if (begin_routine(&writer, nodes, shader, settings->kernels))
        write_steps(&writer);
    if (nodes->status == IR_OK)
        variants_keep_source(writer.allocator.routine, &writer.allocator, settings);
    return end_routine(&writer);
}

Routine *routine_generate(Nodes *nodes, const Shader *shader, const Generation *generation)
{
    Writer writer;
    if (begin_routine(&writer, nodes, shader, generation->kernels))
        writer.regions = regions_create(&writer.allocator, generation);
    if (writer.regions)
        write_steps(&writer);
    if (!writer.regions || nodes->status != IR_OK || !regions_install(writer.regions, &writer.allocator.routine->code))
        nodes_fail(nodes, IR_OUT_OF_MEMORY);
    return end_routine(&writer);
}

void routine_destroy(Routine *routine)
{
    if (!routine)
        return;
    free(routine->prologue.at);
    free(routine->body.at);
    free(routine->constants);
    free(routine->lookups);
    free(routine->calls);
    jit_uninstall(routine->code);
    variants_destroy(&routine->variants);
    free(routine);
}
