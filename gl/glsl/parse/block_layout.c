/* The layout qualifiers of an interface block and of its members. */
#include "gl/glsl/parse/parser.h"

static bool is_in_buffer(const Block *block)
{
    return block->storage == STORAGE_UNIFORM || block->storage == STORAGE_BUFFER;
}

static void check_offset_and_align(Parser *p, const Declaration *d, const Block *block)
{
    const Layout *layout = &d->qualifiers.layout;
    int packing = block->layout.value[LAYOUT_PACKING], align = layout->value[LAYOUT_ALIGN];
    FOR_EACH_BIT (key, layout->given & (1U << LAYOUT_OFFSET | 1U << LAYOUT_ALIGN)) {
        if (packing != PACKING_STD140 && packing != PACKING_STD430)
            FAIL(p, d->at, "`%s' needs a block with the layout `std140' or `std430'", layout_name(d, key));
        check_layout_range(p, d, key, 0, GLSL_MAX_STORAGE_BLOCK_BYTES);
    }
    if (has_layout(layout, LAYOUT_ALIGN) && (!align || align & (align - 1)))
        FAIL(p, d->at, "`align' must be a power of two");
}

MemberCursor begin_block_layout(Parser *p, const Declaration *d, Block *block)
{
    Layout *layout = &block->layout;
    *layout = d->qualifiers.layout;
    if (is_in_buffer(block)) {
        bool is_uniform = block->storage == STORAGE_UNIFORM;
        check_layout(p, d, is_uniform ? ON_UNIFORM_BLOCK : ON_STORAGE_BLOCK);
        inherit_layout(layout, is_uniform ? &p->uniform_defaults : &p->storage_defaults);
        check_offset_and_align(p, d, block);
    } else {
        check_layout(p, d, (block->is_built_in ? 0 : ON_VARYING_BLOCK) | feedback_targets(p, block->storage));
        if (block->storage == STORAGE_OUTPUT)
            apply_feedback_layout(p, d, layout);
    }
    return (MemberCursor){.location = layout->value[LAYOUT_LOCATION], .captured_end = layout->value[LAYOUT_XFB_OFFSET]};
}

/* The linker lays buffers out. This follows it, because a bad `offset' is an error of the compile. */
static void check_buffer_member(Parser *p, const Declaration *d, const Variable *member, int64_t *end)
{
    check_layout(p, d, ON_BUFFER_MEMBER);
    check_offset_and_align(p, d, member->block);
    const Layout *layout = &member->qualifiers.layout;
    BufferLayout rules = buffer_layout_of(&member->qualifiers);
    int alignment = 4 * buffer_alignment(member->type, rules);
    int64_t offset = has_layout(layout, LAYOUT_OFFSET) ? layout->value[LAYOUT_OFFSET] : *end;
    if (has_layout(layout, LAYOUT_OFFSET) && offset % alignment)
        FAIL(p, d->at, "the offset of `%s' must be a multiple of %d", member->name, alignment);
    if (offset < *end)
        FAIL(p, d->at, "the offset of `%s' lies before the end of the member before it", member->name);
    offset = (int64_t)round_up((size_t)offset, (size_t)max_int(alignment, layout->value[LAYOUT_ALIGN]));
    *end = offset + 4 * (int64_t)buffer_size(member->type, rules);
}

static void locate_member(Parser *p, const Declaration *d, Variable *member, MemberCursor *cursor)
{
    const Block *block = member->block;
    Layout *layout = &member->qualifiers.layout;
    bool is_located = has_layout(layout, LAYOUT_LOCATION);
    if (block->members.count && has_layout(&block->members.items[0]->qualifiers.layout, LAYOUT_LOCATION) != is_located)
        FAIL(p, d->at, "either the block `%s', or all or none of its members, must have a location", block->name);
    cursor->has_own_location |= has_layout(&d->qualifiers.layout, LAYOUT_LOCATION);
    if (is_located && !has_layout(&d->qualifiers.layout, LAYOUT_LOCATION))
        set_layout(layout, LAYOUT_LOCATION, cursor->location);
    cursor->location = min_int(layout->value[LAYOUT_LOCATION], INT32_MAX / 2) + location_count(member->type);
    check_component(p, d->at, member);
}

void apply_member_layout(Parser *p, const Declaration *d, Variable *member, MemberCursor *cursor)
{
    const Block *block = member->block;
    inherit_layout(&member->qualifiers.layout, &block->layout);
    if (is_in_buffer(block)) {
        check_buffer_member(p, d, member, &cursor->buffer_end);
        return;
    }
    check_layout(p, d, (block->is_built_in ? 0 : ON_VARYING_MEMBER) | feedback_targets(p, block->storage));
    locate_member(p, d, member, cursor);
    if (block->storage == STORAGE_OUTPUT)
        place_captured_member(p, d, member, &cursor->captured_end);
}

void end_block_layout(Parser *p, const Declaration *d, const Block *block, const MemberCursor *cursor)
{
    check_binding(p, d, block->length,
                  block->storage == STORAGE_BUFFER ? GLSL_MAX_STORAGE_BUFFER_BINDINGS
                                                   : GLSL_MAX_UNIFORM_BUFFER_BINDINGS);
    bool is_arrayed = is_per_vertex(p->stage, block->storage, block->is_patch) ? is_array(block->inner_sizes)
                                                                               : block->length != NO_ARRAY;
    if (is_arrayed && cursor->has_own_location)
        FAIL(p, d->at, "the members of an array of blocks cannot have locations of their own");
}
