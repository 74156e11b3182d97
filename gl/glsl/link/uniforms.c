/* Lays out the active uniforms in the program's words or in their blocks, and lists them as OpenGL does. */
#include "gl/glsl/link/linker.h"

enum { WORD_BYTES = sizeof(GlslWord) };

static void add_samplers(Linker *linker, const GlslUniform *uniform, bool has_binding)
{
    for (int i = 0; i < uniform->count; i++) {
        GlslSampler sampler = {uniform->shape.target,
                               uniform->shape.shadow,
                               uniform->shape.texel,
                               uniform->shape.gl_type,
                               0,
                               uniform->offset + i,
                               has_binding};
        APPEND(linker->job, kept, linker->samplers, sampler);
    }
}

static int part_stride(const Global *global, const Type *array)
{
    return global->block ? buffer_array_stride(array->element, layout_of(global)) : array->element->size;
}

static void list_basic_uniform(Linker *linker, const Global *global, const char *name, const Type *type, int offset)
{
    GlslUniform uniform = {.name = name,
                           .shape = without_array(type)->shape,
                           .is_array = is_array(type),
                           .is_built_in = global->variable->built_in,
                           .count = max_int(type->length, 1),
                           .offset = offset,
                           .block = -1,
                           .block_offset = -1,
                           .array_stride = -1,
                           .matrix_stride = -1};
    if (global->block) {
        bool has_matrices = is_matrix(without_array(type));
        uniform.offset = -1;
        uniform.block = global->block->buffer;
        uniform.block_offset = WORD_BYTES * offset;
        uniform.array_stride = is_array(type) ? WORD_BYTES * part_stride(global, type) : 0;
        uniform.matrix_stride = has_matrices ? WORD_BYTES * 4 : 0;
        uniform.is_row_major = has_matrices && layout_of(global) == ROW_MAJOR;
    }
    APPEND(linker->job, kept, linker->uniforms, uniform);
    if (contains(type, GLSL_SAMPLER))
        add_samplers(linker, &uniform, has_layout(&global->qualifiers.layout, LAYOUT_BINDING));
}

/* `name` is in kept memory. */
static void list_uniform(Linker *linker, const Global *global, const char *name, const Type *type, int offset)
{
    Job *job = linker->job;
    if (type->fields) {
        for (const Field *field = type->fields; field < type->fields + type->field_count; field++)
            list_uniform(linker, global, job_join(job, &job->kept, name, ".", field->name), field->type,
                         offset + (global->block ? field->buffer_offset[layout_of(global)] : field->offset));
    } else if (is_array(type) && type->element->fields) {
        for (int i = 0; i < type->length; i++) {
            if (!global->variable->built_in || global->elements >> i & 1)
                list_uniform(linker, global, job_format(job, &job->kept, "%s[%d]", name, i), type->element,
                             offset + i * part_stride(global, type));
        }
    } else {
        list_basic_uniform(linker, global, name, type, offset);
    }
}

static void list_state(Linker *linker, const Global *global)
{
    int count = max_int(global->type->length, 1);
    for (int i = 0; i < count; i++) {
        GlslStateUse use = {(GlslState)global->variable->built_in->slot, i,
                            global->location + i * global->type->size / count};
        if (global->elements >> i & 1)
            APPEND(linker->job, kept, linker->states, use);
    }
}

/* An array ends at the last element that can be read. */
static void drop_unused_elements(Linker *linker, Global *global)
{
    if (is_array(global->type) && global->elements != UINT32_MAX && !global->initializer)
        global->type = array_type(linker->job, NOWHERE, global->type->element, max_int(global->needed_length, 1));
}

static void add_uniform(Linker *linker, Global *global)
{
    const Variable *variable = global->variable;
    global->location = linker->words.count;
    const Layout *layout = &global->qualifiers.layout;
    /* The array may have had no size where its binding was checked. */
    if (layout->value[LAYOUT_BINDING] > GLSL_MAX_COMBINED_TEXTURE_IMAGE_UNITS - global->type->size &&
        has_layout(layout, LAYOUT_BINDING))
        LINK_FAIL(linker, "the binding of `%s' goes past the %d that there are", variable->name,
                  GLSL_MAX_COMBINED_TEXTURE_IMAGE_UNITS);
    const Scalar *initial = constant_of(global->initializer);
    for (int i = 0; i < global->type->size; i++) {
        GlslWord word = {.i = initial                              ? (int32_t)initial[i]
                              : has_layout(layout, LAYOUT_BINDING) ? layout->value[LAYOUT_BINDING] + i
                                                                   : 0};
        if (word.i && kind_at(global->type, i) == GLSL_BOOL)
            word.i = 1;
        APPEND(linker->job, kept, linker->words, word);
    }
    list_uniform(linker, global, keep_text(linker, variable->name), global->type, global->location);
    if (variable->built_in)
        list_state(linker, global);
}

/* The height of the target turns gl_FragCoord upside down. */
static void add_target_height(Linker *linker)
{
    const Global *coord = find_global(linker, GLSL_FRAGMENT, "gl_FragCoord");
    if (!coord || !has_layout(&coord->qualifiers.layout, LAYOUT_ORIGIN_UPPER_LEFT))
        return;
    linker->target_height_word = linker->words.count;
    GlslStateUse use = {GLSL_STATE_TARGET_HEIGHT, 0, linker->target_height_word};
    APPEND(linker->job, kept, linker->states, use);
    APPEND(linker->job, kept, linker->words, (GlslWord){0});
}

void assign_uniforms(Linker *linker)
{
    for (const LinkedStage *stage = linker->stages; stage < linker->stages + GLSL_STAGES; stage++) {
        int components = 0;
        for (int i = 0; i < stage->globals.count; i++) {
            Global *global = stage->globals.items[i], *first = global->source;
            if (global->variable->storage != STORAGE_UNIFORM || global->block ||
                !(global->is_active || global->initializer))
                continue;
            if (first->location < 0)
                drop_unused_elements(linker, first);
            components += global->variable->built_in || without_array(first->type)->shape.kind == GLSL_SAMPLER
                              ? 0
                              : first->type->size;
            if (components > GLSL_MAX_UNIFORM_COMPONENTS)
                LINK_FAIL(linker, "the uniforms of the %s shader have more than %d components", stage_name(stage->kind),
                          GLSL_MAX_UNIFORM_COMPONENTS);
            if (first->location < 0)
                add_uniform(linker, first);
            global->location = first->location;
        }
    }
    add_target_height(linker);
}

/* ---- Blocks ---- */

/* Lists the members, and returns the size in words. */
static int lay_out_block(Linker *linker, const LinkedBlock *linked)
{
    const Block *block = linked->block;
    int end = 0;
    for (int i = 0; i < linked->members.count; i++) {
        Global *member = linked->members.items[i];
        member->location = buffer_place(member->type, layout_of(member), end);
        end = member->location + buffer_size(member->type, layout_of(member));
        if (end > GLSL_MAX_UNIFORM_BLOCK_BYTES / WORD_BYTES)
            LINK_FAIL(linker, "the block `%s' is larger than %d bytes", block->name, GLSL_MAX_UNIFORM_BLOCK_BYTES);
        const char *name = job_join(linker->job, &linker->job->kept, block->instance ? block->name : "",
                                    block->instance ? "." : "", member->variable->name);
        list_uniform(linker, member, name, member->type, member->location);
    }
    return (int)round_up((size_t)end, 4);
}

static void add_block(Linker *linker, LinkedBlock *linked)
{
    linked->buffer = linker->blocks.count;
    GlslBlock block = {.first_uniform = linker->uniforms.count};
    block.bytes = WORD_BYTES * lay_out_block(linker, linked);
    block.uniform_count = linker->uniforms.count - block.first_uniform;
    for (int i = 0; i < max_int(linked->length, 1); i++) {
        block.name = job_format(linker->job, &linker->job->kept, linked->length == NO_ARRAY ? "%s" : "%s[%d]",
                                linked->block->name, i);
        block.binding = has_layout(&linked->layout, LAYOUT_BINDING) ? linked->layout.value[LAYOUT_BINDING] + i : 0;
        APPEND(linker->job, kept, linker->blocks, block);
    }
}

static bool is_referenced(const LinkedBlock *block)
{
    bool any = false;
    for (int i = 0; i < block->members.count; i++)
        any |= block->members.items[i]->is_active;
    return any;
}

/* Only a packed block is left out if nothing refers to it. */
void assign_uniform_blocks(Linker *linker)
{
    for (const LinkedStage *stage = linker->stages; stage < linker->stages + GLSL_STAGES; stage++) {
        int count = 0;
        for (int i = 0; i < stage->blocks.count; i++) {
            const LinkedBlock *block = stage->blocks.items[i];
            LinkedBlock *original = block->original;
            bool is_used = is_referenced(block);
            if (!original || (block->layout.value[LAYOUT_PACKING] == PACKING_PACKED && !is_used))
                continue;
            int elements = max_int(block->length, 1);
            if ((count += elements) > GLSL_MAX_UNIFORM_BLOCKS)
                LINK_FAIL(linker, "the %s shader has more than %d uniform blocks", stage_name(stage->kind),
                          GLSL_MAX_UNIFORM_BLOCKS);
            if (original->buffer < 0)
                add_block(linker, original);
            for (int k = 0; is_used && k < elements; k++)
                linker->blocks.items[original->buffer + k].stages |= 1U << stage->kind;
        }
    }
}

void check_sampler_count(Linker *linker, GlslStage stage)
{
    unsigned count = 0;
    for (int i = 0; i < linker->samplers.count; i++)
        count += linker->samplers.items[i].stages >> stage & 1;
    if (count > GLSL_MAX_TEXTURE_IMAGE_UNITS)
        LINK_FAIL(linker, "the %s shader uses more than %d samplers", stage_name(stage), GLSL_MAX_TEXTURE_IMAGE_UNITS);
}
