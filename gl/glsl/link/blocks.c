/* Blocks of the same name must agree, within a stage and between stages. */
#include "gl/glsl/link/linker.h"

#include <string.h>

/* No variable has a name like it. */
static Name *key_of(Linker *linker, Storage storage, const char *name)
{
    return intern_text(&linker->names, job_format(linker->job, &linker->job->scratch, "%d %s", storage, name));
}

LinkedBlock *find_block(Linker *linker, GlslStage stage, Storage storage, const char *name)
{
    return key_of(linker, storage, name)->linked[stage];
}

/* Their types are compared when they are merged. */
static bool members_match(const Variable *a, const Variable *b)
{
    const Qualifiers *p = &a->qualifiers, *q = &b->qualifiers;
    bool has_order = is_matrix(without_array(a->type)) || contains(a->type, GLSL_STRUCT);
    return strcmp(a->name, b->name) == 0 && p->interpolation == q->interpolation && p->is_centroid == q->is_centroid &&
           (!has_order || p->layout.value[LAYOUT_MATRIX_ORDER] == q->layout.value[LAYOUT_MATRIX_ORDER]);
}

void check_blocks_match(Linker *linker, const Block *a, const Block *b)
{
    bool match = a->members.count == b->members.count;
    for (int i = 0; match && i < a->members.count; i++)
        match = members_match(a->members.items[i], b->members.items[i]);
    if (!match || a->layout.value[LAYOUT_PACKING] != b->layout.value[LAYOUT_PACKING])
        LINK_FAIL(linker, "the declarations of the block `%s' have different members or layouts", a->name);
}

static void merge_declarations(Linker *linker, LinkedBlock *linked, const Block *block, const Layout *layout)
{
    const Block *first = linked->block;
    if (first->is_open != block->is_open)
        LINK_FAIL(linker, "gl_in is redeclared in only some of the shaders that use it");
    if (!block->is_open)
        check_blocks_match(linker, first, block);
    if (!first->instance != !block->instance ||
        (first->instance && block->storage != STORAGE_UNIFORM && strcmp(first->instance, block->instance) != 0))
        LINK_FAIL(linker, "the declarations of the block `%s' have different instance names", block->name);
    if (linked->length && block->length && linked->length != block->length)
        LINK_FAIL(linker, "the declarations of the block `%s' have different array sizes", block->name);
    if (has_layout(layout, LAYOUT_BINDING) && has_layout(&linked->layout, LAYOUT_BINDING) &&
        layout->value[LAYOUT_BINDING] != linked->layout.value[LAYOUT_BINDING])
        LINK_FAIL(linker, "the declarations of the block `%s' have different bindings", block->name);
    inherit_layout(&linked->layout, layout);
    linked->length = linked->length ? linked->length : block->length;
    linked->needed_length = max_int(linked->needed_length, block->needed_length);
}

void merge_block(Linker *linker, LinkedStage *stage, const Block *block)
{
    Name *key = key_of(linker, block->storage, block->name);
    LinkedBlock *linked = key->linked[stage->kind];
    if (linked) {
        merge_declarations(linker, linked, block, &block->layout);
        return;
    }
    key->linked[stage->kind] = linked = SCRATCH(linker->job, LinkedBlock, 1);
    *linked = (LinkedBlock){.block = block,
                            .layout = block->layout,
                            .length = block->length,
                            .needed_length = block->needed_length,
                            .buffer = -1};
    APPEND(linker->job, scratch, stage->blocks, linked);
}

void match_uniform_blocks(Linker *linker)
{
    for (const LinkedStage *stage = linker->stages; stage < linker->stages + GLSL_STAGES; stage++) {
        for (int i = 0; i < stage->blocks.count; i++) {
            LinkedBlock *linked = stage->blocks.items[i];
            if (linked->block->storage != STORAGE_UNIFORM)
                continue;
            for (GlslStage first = 0; !linked->original; first++)
                linked->original = find_block(linker, first, STORAGE_UNIFORM, linked->block->name);
            merge_declarations(linker, linked->original, linked->block, &linked->layout);
        }
    }
}
