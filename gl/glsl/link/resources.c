/* The lists of resources: how a variable is taken apart for them, and how uniforms get their locations. */
#include "gl/glsl/link/linker.h"

#include <stdlib.h>
#include <string.h>

static void add_leaves(Job *job, Leaves *leaves, Leaf part, BufferLayout layout)
{
    const Type *type = part.type;
    job_spend(job, 1);
    if (type->fields) {
        for (const Field *field = type->fields; field < type->fields + type->field_count; field++) {
            Leaf inner = {job_join(job, &job->kept, part.name, ".", field->name), field->type,
                          part.scalar + field->offset, part.word + field->buffer_offset[layout]};
            add_leaves(job, leaves, inner, layout);
        }
    } else if (is_aggregate_array(type)) {
        int stride = buffer_array_stride(type->element, layout);
        for (int i = 0; i < type->length; i++) {
            Leaf inner = {job_format(job, &job->kept, "%s[%d]", part.name, i), type->element,
                          part.scalar + i * type->element->size, part.word + i * stride};
            add_leaves(job, leaves, inner, layout);
        }
    } else {
        APPEND(job, scratch, *leaves, part);
    }
}

Leaves take_apart(Linker *linker, const char *name, const Type *type, BufferLayout layout)
{
    Leaves leaves = {0};
    add_leaves(linker->job, &leaves, (Leaf){.name = name, .type = type}, layout);
    return leaves;
}

const char *listed_name(Linker *linker, const Global *global)
{
    const Block *block = global->variable->block;
    bool has_prefix = block && block->instance;
    return job_join(linker->job, &linker->job->kept, has_prefix ? block->name : "", has_prefix ? "." : "",
                    global->variable->name);
}

const char *block_element_name(Linker *linker, const LinkedBlock *block, int element)
{
    const char *name = keep_text(linker, block->block->name);
    for (const Type *type = instance_type(linker, block); is_array(type); type = type->element)
        name =
            job_format(linker->job, &linker->job->kept, "%s[%d]", name, element / type->element->size % type->length);
    return name;
}

GlslResource *add_resource(Linker *linker, GlslInterface interface, const char *name)
{
    GlslResource resource = {.name = name,
                             .location = -1,
                             .index = -1,
                             .word = -1,
                             .owner = -1,
                             .offset = -1,
                             .array_stride = -1,
                             .matrix_stride = -1};
    APPEND(linker->job, kept, linker->resources[interface], resource);
    return &linker->resources[interface].items[linker->resources[interface].count - 1];
}

GlslResource *add_variable(Linker *linker, GlslInterface interface, const Leaf *leaf, unsigned stages)
{
    GlslResource *resource = add_resource(linker, interface, leaf->name);
    resource->stages = stages;
    resource->shape = without_array(leaf->type)->shape;
    resource->is_array = is_array(leaf->type);
    resource->count = flat_length(leaf->type);
    return resource;
}

void gather_members(Linker *linker, GlslResource *buffer, GlslInterface variables, int owner)
{
    LIST(int) members = {0};
    for (int i = 0; i < linker->resources[variables].count; i++) {
        const GlslResource *variable = &linker->resources[variables].items[i];
        if (variable->owner == owner && (variables != GLSL_UNIFORMS || variable->shape.kind == GLSL_ATOMIC_COUNTER))
            APPEND(linker->job, kept, members, i);
    }
    buffer->members = members.items;
    buffer->member_count = members.count;
}

static int compare_names(const void *a, const void *b)
{
    return strcmp((*(const GlslResource *const *)a)->name, (*(const GlslResource *const *)b)->name);
}

GlslResources finish_resources(Linker *linker, GlslInterface interface)
{
    GlslResources list = {.items = linker->resources[interface].items, .count = linker->resources[interface].count};
    if (!list.count)
        return list;
    list.by_name = KEEP(linker->job, const GlslResource *, list.count);
    for (int i = 0; i < list.count; i++)
        list.by_name[i] = &list.items[i];
    qsort(list.by_name, (size_t)list.count, sizeof(GlslResource *), compare_names);
    return list;
}

/* ---- The locations of uniforms ---- */

static void extend_table(Linker *linker, LocationTable *table, int end)
{
    while (table->locations.count < end)
        APPEND(linker->job, kept, table->locations, ((GlslLocation){GLSL_LOCATION_UNUSED, 0}));
}

void reserve_locations(Linker *linker, LocationTable *table, const Global *uniform)
{
    const char *name = uniform->variable->name;
    int next = uniform->qualifiers.layout.value[LAYOUT_LOCATION];
    Leaves leaves = take_apart(linker, name, uniform->type, COLUMN_MAJOR);
    for (const Leaf *leaf = leaves.items; leaf < leaves.items + leaves.count; leaf++) {
        if (flat_length(leaf->type) > table->limit - next)
            LINK_FAIL(linker, "the locations of `%s' go past the %d that there are", name, table->limit);
        extend_table(linker, table, next + flat_length(leaf->type));
        for (int i = 0; i < flat_length(leaf->type); i++, next++) {
            if (table->locations.items[next].uniform != GLSL_LOCATION_UNUSED)
                LINK_FAIL(linker, "`%s' shares location %d with another uniform", name, next);
            table->locations.items[next].uniform = GLSL_LOCATION_INACTIVE;
        }
    }
}

/* The first of `count` unused locations in a row, from `first` on. They may lie past the table's end. */
static int find_room(Linker *linker, const LocationTable *table, int first, int count)
{
    for (int i = first; i < first + count && i < table->locations.count; i++) {
        job_spend(linker->job, 1);
        if (table->locations.items[i].uniform != GLSL_LOCATION_UNUSED)
            first = i + 1;
    }
    return first;
}

void locate_uniform(Linker *linker, LocationTable *table, GlslInterface interface, int location)
{
    int index = linker->resources[interface].count - 1;
    GlslResource *uniform = &linker->resources[interface].items[index];
    if (location < 0) {
        location = find_room(linker, table, table->next_free, uniform->count);
        if (location + uniform->count > table->limit)
            location = find_room(linker, table, 0, uniform->count);
        if (location + uniform->count > table->limit)
            LINK_FAIL(linker, "there is no room for `%s' in the %d locations", uniform->name, table->limit);
        table->next_free = location + uniform->count;
    }
    extend_table(linker, table, location + uniform->count);
    for (int i = 0; i < uniform->count; i++)
        table->locations.items[location + i] = (GlslLocation){index, i};
    uniform->location = location;
    uniform->location_stride = 1;
}

/* ---- Inputs and outputs ---- */

static void list_stage_variable(Linker *linker, GlslInterface interface, const LinkedStage *stage, const Global *global)
{
    const Layout *layout = &global->qualifiers.layout;
    bool is_attribute = interface == GLSL_INPUTS && stage->kind == GLSL_VERTEX;
    bool is_color = interface == GLSL_OUTPUTS && stage->kind == GLSL_FRAGMENT;
    int first = is_attribute || is_color ? global->location : layout->value[LAYOUT_LOCATION];
    bool has_location =
        !global->variable->built_in && (is_attribute || is_color || has_layout(layout, LAYOUT_LOCATION));
    int taken = 0, for_each_vertex = has_location && !is_attribute ? location_count(vertex_type(global)) : INT32_MAX;

    Leaves leaves = take_apart(linker, listed_name(linker, global), global->type, COLUMN_MAJOR);
    for (const Leaf *leaf = leaves.items; leaf < leaves.items + leaves.count; leaf++) {
        GlslResource *resource = add_variable(linker, interface, leaf, 1U << stage->kind);
        resource->is_patch = is_patch(global);
        resource->component = layout->value[LAYOUT_COMPONENT];
        if (!has_location)
            continue;
        resource->location = first + taken % for_each_vertex;
        resource->location_stride = is_attribute ? resource->shape.columns : location_count(without_array(leaf->type));
        resource->index = is_color ? layout->value[LAYOUT_INDEX] : -1;
        taken += resource->count * resource->location_stride;
    }
}

void list_inputs_and_outputs(Linker *linker)
{
    for (const LinkedStage *stage = linker->stages; stage < linker->stages + GLSL_STAGES; stage++) {
        for (int i = 0; i < stage->globals.count; i++) {
            const Global *global = stage->globals.items[i];
            if (global->is_active && global->variable->storage == STORAGE_INPUT && !stage->previous)
                list_stage_variable(linker, GLSL_INPUTS, stage, global);
            if (global->is_active && global->variable->storage == STORAGE_OUTPUT && !stage->next)
                list_stage_variable(linker, GLSL_OUTPUTS, stage, global);
        }
    }
}
