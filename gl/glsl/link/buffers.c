/* Lays out what lives in memory: uniform blocks, storage blocks, atomic counters and shared variables. */
#include "gl/glsl/link/linker.h"

enum { VECTOR_WORDS = 4 };

/* ---- Blocks ---- */

typedef struct {
    Storage storage;
    GlslInterface blocks, variables;
    const char *noun;
    int max_bytes, max_for_stage, max_combined;
} BlockKind;

static const BlockKind block_kinds[] = {
    {STORAGE_UNIFORM, GLSL_UNIFORM_BLOCKS, GLSL_UNIFORMS, "uniform", GLSL_MAX_UNIFORM_BLOCK_BYTES,
     GLSL_MAX_UNIFORM_BLOCKS, GLSL_MAX_COMBINED_UNIFORM_BLOCKS},
    {STORAGE_BUFFER, GLSL_STORAGE_BLOCKS, GLSL_BUFFER_VARIABLES, "storage", GLSL_MAX_STORAGE_BLOCK_BYTES,
     GLSL_MAX_STORAGE_BLOCKS, GLSL_MAX_COMBINED_STORAGE_BLOCKS},
};

static void list_member(Linker *linker, const BlockKind *kind, const Global *member)
{
    BufferLayout layout = buffer_layout_of(&member->qualifiers);
    const char *name = listed_name(linker, member);
    /* In a storage block, the first element of such an array stands for all. */
    bool is_top_level = kind->storage == STORAGE_BUFFER && is_aggregate_array(member->type);
    Leaves leaves = is_top_level ? take_apart(linker, job_join(linker->job, &linker->job->kept, name, "[0]", ""),
                                              member->type->element, layout)
                                 : take_apart(linker, name, member->type, layout);
    for (const Leaf *leaf = leaves.items; leaf < leaves.items + leaves.count; leaf++) {
        GlslResource *variable = add_variable(linker, kind->variables, leaf, member->stages);
        const Type *basic = without_array(leaf->type);
        variable->owner = member->block->index;
        variable->offset = WORD_BYTES * (member->location + leaf->word);
        variable->array_stride = variable->is_array ? WORD_BYTES * buffer_array_stride(basic, layout) : 0;
        variable->matrix_stride = is_matrix(basic) ? WORD_BYTES * buffer_matrix_stride(basic, layout) : 0;
        variable->is_row_major = is_matrix(basic) && layout & ROW_MAJOR;
        variable->top_level_count = is_top_level ? member->type->length : 1;
        variable->top_level_stride = is_top_level ? WORD_BYTES * buffer_array_stride(member->type->element, layout) : 0;
    }
}

/* Lists the members, and returns the size in words. An array that the buffer sizes counts as one element. */
static int lay_out_block(Linker *linker, const BlockKind *kind, const LinkedBlock *linked)
{
    size_t end = 0;
    for (int i = 0; i < linked->members.count; i++) {
        Global *member = linked->members.items[i];
        const Layout *given = &member->qualifiers.layout;
        const Type *type = member->type;
        BufferLayout layout = buffer_layout_of(&member->qualifiers);
        size_t offset = (size_t)given->value[LAYOUT_OFFSET] / WORD_BYTES;
        if (has_layout(given, LAYOUT_OFFSET) && offset < end)
            LINK_FAIL(linker, "the offset of `%s' lies within the members before it", member->variable->name);
        int alignment = max_int(buffer_alignment(type, layout), given->value[LAYOUT_ALIGN] / WORD_BYTES);
        offset = round_up(offset > end ? offset : end, (size_t)alignment);
        end = offset +
              (size_t)(type->is_runtime_sized ? buffer_array_stride(type->element, layout) : buffer_size(type, layout));
        if (end > (size_t)kind->max_bytes / WORD_BYTES)
            LINK_FAIL(linker, "the block `%s' is larger than %d bytes", linked->block->name, kind->max_bytes);
        member->location = (int)offset;
        list_member(linker, kind, member);
    }
    return (int)round_up(end, VECTOR_WORDS);
}

static void add_block(Linker *linker, const BlockKind *kind, LinkedBlock *linked)
{
    linked->index = linker->resources[kind->blocks].count;
    int first = linker->resources[kind->variables].count;
    int bytes = WORD_BYTES * lay_out_block(linker, kind, linked);
    int count = linker->resources[kind->variables].count - first;
    int *members = KEEP(linker->job, int, count);
    for (int i = 0; i < count; i++)
        members[i] = first + i;

    for (int i = 0; i < max_int(linked->length, 1); i++) {
        GlslResource *block = add_resource(linker, kind->blocks, block_element_name(linker, linked, i));
        block->binding = has_layout(&linked->layout, LAYOUT_BINDING) ? linked->layout.value[LAYOUT_BINDING] + i : 0;
        block->bytes = bytes;
        block->members = members;
        block->member_count = count;
    }
}

static bool is_referenced(const LinkedBlock *block)
{
    bool any = false;
    for (int i = 0; i < block->members.count; i++)
        any |= block->members.items[i]->is_active;
    return any;
}

/* Returns the stage's number for the buffer. */
static int use_buffer(Linker *linker, GlslStage stage, GlslBufferUse use)
{
    GlslStageTables *tables = &linker->tables[stage];
    bool is_uniform = use.interface == GLSL_UNIFORM_BLOCKS;
    int number = is_uniform ? tables->uniform_buffer_count++ : tables->storage_buffer_count++;
    (is_uniform ? tables->uniform_buffers : tables->storage_buffers)[number] = use;
    linker->resources[use.interface].items[use.index].stages |= 1U << stage;
    return number;
}

/* Only a packed block is left out if nothing refers to it. */
static void assign_blocks(Linker *linker, const BlockKind *kind)
{
    int combined = 0;
    for (const LinkedStage *stage = linker->stages; stage < linker->stages + GLSL_STAGES; stage++) {
        int count = 0;
        for (int i = 0; i < stage->blocks.count; i++) {
            LinkedBlock *block = stage->blocks.items[i];
            bool is_used = is_referenced(block);
            if (block->block->storage != kind->storage ||
                (block->layout.value[LAYOUT_PACKING] == PACKING_PACKED && !is_used))
                continue;
            int elements = max_int(block->length, 1);
            if ((count += elements) > kind->max_for_stage)
                LINK_FAIL(linker, "the %s shader has more than %d %s blocks", stage_name(stage->kind),
                          kind->max_for_stage, kind->noun);
            if ((combined += elements) > kind->max_combined)
                LINK_FAIL(linker, "the stages together have more than %d %s blocks", kind->max_combined, kind->noun);
            if (block->original->index < 0)
                add_block(linker, kind, block->original);
            for (int k = 0; is_used && k < elements; k++)
                block->buffer =
                    use_buffer(linker, stage->kind, (GlslBufferUse){kind->blocks, block->original->index + k}) - k;
        }
    }
}

/* ---- Atomic counters ---- */

static bool is_counter_at(const Global *global, int binding)
{
    return global->variable->storage == STORAGE_UNIFORM && contains(global->type, GLSL_ATOMIC_COUNTER) &&
           global->source->qualifiers.layout.value[LAYOUT_BINDING] == binding;
}

/* The parser has checked that it fits, but could not compare it with other shaders' counters. */
static void place_counter(Linker *linker, Global *counter, bool *is_taken)
{
    counter->location = counter->qualifiers.layout.value[LAYOUT_OFFSET] / WORD_BYTES;
    for (int i = counter->location; i < counter->location + counter->type->size; i++) {
        if (is_taken[i])
            LINK_FAIL(linker, "the atomic counter `%s' overlaps another", counter->variable->name);
        is_taken[i] = true;
    }
}

/* Returns where it ends, in bytes. */
static int list_counter(Linker *linker, const Global *counter, int buffer)
{
    Leaves leaves = take_apart(linker, listed_name(linker, counter), counter->type, COLUMN_MAJOR);
    for (const Leaf *leaf = leaves.items; leaf < leaves.items + leaves.count; leaf++) {
        GlslResource *uniform = add_variable(linker, GLSL_UNIFORMS, leaf, counter->stages);
        uniform->owner = buffer;
        uniform->offset = WORD_BYTES * (counter->location + leaf->scalar);
        uniform->array_stride = uniform->is_array ? WORD_BYTES : 0;
        uniform->matrix_stride = 0;
    }
    return WORD_BYTES * (counter->location + counter->type->size);
}

static void add_counter_buffer(Linker *linker, int binding)
{
    bool *is_taken = SCRATCH(linker->job, bool, GLSL_MAX_ATOMIC_COUNTER_BUFFER_BYTES / WORD_BYTES);
    int index = linker->resources[GLSL_COUNTER_BUFFERS].count, bytes = 0;
    for (const LinkedStage *stage = linker->stages; stage < linker->stages + GLSL_STAGES; stage++) {
        for (int i = 0; i < stage->globals.count; i++) {
            Global *counter = stage->globals.items[i];
            if (!is_counter_at(counter, binding) || counter->source != counter)
                continue;
            place_counter(linker, counter, is_taken);
            if (counter->stages)
                bytes = max_int(bytes, list_counter(linker, counter, index));
        }
    }
    if (!bytes)
        return;
    GlslResource *buffer = add_resource(linker, GLSL_COUNTER_BUFFERS, "");
    buffer->binding = binding;
    buffer->bytes = bytes;
    gather_members(linker, buffer, GLSL_UNIFORMS, index);
}

/* Returns how many counters of that buffer the stage uses. */
static int use_counter_buffer(Linker *linker, const LinkedStage *stage, int index)
{
    int counters = 0, number = -1;
    for (int i = 0; i < stage->globals.count; i++) {
        Global *counter = stage->globals.items[i];
        if (!counter->is_active ||
            !is_counter_at(counter, linker->resources[GLSL_COUNTER_BUFFERS].items[index].binding))
            continue;
        number = number < 0 ? use_buffer(linker, stage->kind, (GlslBufferUse){GLSL_COUNTER_BUFFERS, index}) : number;
        counter->buffer = number;
        counter->location = counter->source->location;
        counters += counter->type->size;
    }
    return counters;
}

static void assign_counters(Linker *linker)
{
    for (int binding = 0; binding < GLSL_MAX_ATOMIC_COUNTER_BINDINGS; binding++) {
        if (linker->counter_bindings >> binding & 1)
            add_counter_buffer(linker, binding);
    }
    int counters = 0, buffers = 0;
    for (const LinkedStage *stage = linker->stages; stage < linker->stages + GLSL_STAGES; stage++) {
        for (int i = 0; i < linker->resources[GLSL_COUNTER_BUFFERS].count; i++) {
            int used = use_counter_buffer(linker, stage, i);
            counters += used;
            buffers += used > 0;
        }
    }
    if (counters > GLSL_MAX_ATOMIC_COUNTERS || buffers > GLSL_MAX_ATOMIC_COUNTER_BINDINGS)
        LINK_FAIL(linker, "the stages together use more than %d atomic counters, or more than %d buffers of them",
                  GLSL_MAX_ATOMIC_COUNTERS, GLSL_MAX_ATOMIC_COUNTER_BINDINGS);
}

/* ---- Shared variables ---- */

static void count_shared_words(Linker *linker)
{
    const LinkedStage *stage = &linker->stages[GLSL_COMPUTE];
    for (int i = 0; i < stage->globals.count; i++) {
        const Global *global = stage->globals.items[i];
        if (global->variable->storage != STORAGE_SHARED || !global->is_active)
            continue;
        linker->compute.shared_words += global->type->size;
        if (linker->compute.shared_words > GLSL_MAX_SHARED_BYTES / WORD_BYTES)
            LINK_FAIL(linker, "with `%s', the shared variables have more than %d bytes", global->variable->name,
                      GLSL_MAX_SHARED_BYTES);
    }
}

void assign_buffers(Linker *linker)
{
    for (int i = 0; i < COUNT_OF(block_kinds); i++)
        assign_blocks(linker, &block_kinds[i]);
    assign_counters(linker);
    count_shared_words(linker);
}
