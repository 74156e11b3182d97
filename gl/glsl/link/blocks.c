/* Blocks of the same name must agree, within a stage and between stages. */
#include "gl/glsl/link/linker.h"

#include <string.h>

/* Blocks share a dictionary with variables, so a key has a space in it, which no variable's name has. */
static Name *key_of(Linker *linker, Storage storage, const char *name)
{
    return intern_text(&linker->names, job_format(linker->job, &linker->job->scratch, "%d %s", storage, name));
}

LinkedBlock *find_block(Linker *linker, GlslStage stage, Storage storage, const char *name)
{
    return key_of(linker, storage, name)->linked[stage];
}

static bool same_layout(const Layout *a, const Layout *b, LayoutKey key)
{
    return has_layout(a, key) == has_layout(b, key) && a->value[key] == b->value[key];
}

/* All but their types, which merge_types() compares. */
static bool members_match(const Linker *linker, const Variable *a, const Variable *b)
{
    const Qualifiers *p = &a->qualifiers, *q = &b->qualifiers;
    bool has_order = is_matrix(without_array(a->type)) || contains(a->type, GLSL_STRUCT);
    bool modes_may_differ = a->storage != b->storage && linker->versions & SINCE_440;
    bool same_mode =
        p->interpolation == q->interpolation && p->is_centroid == q->is_centroid && p->is_sample == q->is_sample;
    return strcmp(a->name, b->name) == 0 && (same_mode || modes_may_differ) && p->is_patch == q->is_patch &&
           p->memory == q->memory && same_layout(&p->layout, &q->layout, LAYOUT_LOCATION) &&
           same_layout(&p->layout, &q->layout, LAYOUT_OFFSET) && same_layout(&p->layout, &q->layout, LAYOUT_ALIGN) &&
           p->layout.value[LAYOUT_COMPONENT] == q->layout.value[LAYOUT_COMPONENT] &&
           (!has_order || p->layout.value[LAYOUT_MATRIX_ORDER] == q->layout.value[LAYOUT_MATRIX_ORDER]);
}

void check_blocks_match(Linker *linker, const Block *a, const Block *b)
{
    bool match = a->members.count == b->members.count;
    for (int i = 0; match && i < a->members.count; i++)
        match = members_match(linker, a->members.items[i], b->members.items[i]);
    if (!match || a->layout.value[LAYOUT_PACKING] != b->layout.value[LAYOUT_PACKING])
        LINK_FAIL(linker, "the declarations of the block `%s' have different members or layouts", a->name);
}

static void merge_declarations(Linker *linker, LinkedBlock *linked, const Block *block, const Layout *layout)
{
    const Block *first = linked->block;
    if (first->is_open != block->is_open)
        LINK_FAIL(linker, "gl_PerVertex is redeclared in only some of the shaders that use it");
    if (!block->is_open)
        check_blocks_match(linker, first, block);
    if (!first->instance != !block->instance ||
        (first->instance && !is_of_program(block->storage) && strcmp(first->instance, block->instance) != 0))
        LINK_FAIL(linker, "the declarations of the block `%s' have different instance names", block->name);
    if ((linked->length && block->length && linked->length != block->length) ||
        (linked->length == NO_ARRAY) != (block->length == NO_ARRAY) ||
        !types_link(linker->job, first->inner_sizes, block->inner_sizes))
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
                            .index = -1,
                            .buffer = -1};
    APPEND(linker->job, scratch, stage->blocks, linked);
}

const Type *instance_type(Linker *linker, const LinkedBlock *block)
{
    const Type *inner = block->block->inner_sizes;
    return block->length == NO_ARRAY ? FLOAT_TYPE
                                     : array_type(linker->job, NOWHERE, inner, block->length / inner->size);
}

void match_buffer_blocks(Linker *linker)
{
    for (const LinkedStage *stage = linker->stages; stage < linker->stages + GLSL_STAGES; stage++) {
        for (int i = 0; i < stage->blocks.count; i++) {
            LinkedBlock *linked = stage->blocks.items[i];
            if (!is_of_program(linked->block->storage))
                continue;
            for (GlslStage first = 0; !linked->original; first++)
                linked->original = find_block(linker, first, linked->block->storage, linked->block->name);
            merge_declarations(linker, linked->original, linked->block, &linked->layout);
        }
    }
}
