/* Compiling glBegin blocks into draws.
 *
 * An attribute that stays the same throughout is left out of the vertices: a node before the draw sets it, if this list
 * does. One that varies is in the vertices, and a node after the draw sets its last value. Whatever is not part of a
 * block that this list began is kept as a plain command. */
#include "gl/context.h"
#include "gl/draw/arrays.h"
#include "gl/draw/current.h"
#include "gl/draw/modes.h"
#include "gl/list/list.h"

#include <string.h>

enum { MAX_NODE_VERTICES = 1 << 16 }; /* bounds the batch, unless one block is larger */

/* The last block may be open, and is then never drawn from these ranges. */
static void keep_ranges(GlContext *gl, Batch *batch, DrawNode *node)
{
    node->block_count = batch->range_count;
    node->blocks = list_copy(gl, batch->ranges, (size_t)batch->range_count * sizeof(DrawRange));
    int count = 1;
    for (int i = 1; i < batch->range_count; i++)
        if (!join_range(&batch->ranges[count - 1], batch->ranges[i].topology, batch->ranges[i].count))
            batch->ranges[count++] = batch->ranges[i];
    node->geometry.range_count = count;
    node->geometry.ranges =
        count == node->block_count ? node->blocks : list_copy(gl, batch->ranges, (size_t)count * sizeof(DrawRange));
}

static void append_draw(GlContext *gl, bool is_open)
{
    Blocks *blocks = &gl->lists->blocks;
    Batch *batch = &blocks->batch;
    bool inherits = false;
    for (uint32_t i = 0; i < batch->width; i++)
        inherits |= blocks->inherited[i] > 0;

    const Vec4 *vertices = list_copy(gl, batch->vertices, batch_bytes(batch));
    DrawNode *node = list_append(gl, NODE_BLOCKS, sizeof *node + batch->width * sizeof(VertexArray));
    if (!vertices || !node)
        return;
    *node = (DrawNode){.slots = batch_slots(batch), .is_open = is_open, .has_rects = blocks->has_rects};
    node->geometry = batch_describe(batch, vertices, node->arrays);
    keep_ranges(gl, batch, node);
    node->inherited = inherits ? list_copy(gl, blocks->inherited, batch->width * sizeof(uint32_t)) : NULL;
}

void list_close_blocks(GlContext *gl)
{
    Blocks *blocks = &gl->lists->blocks;
    Batch *batch = &blocks->batch;
    if (blocks->in_primitive) {
        if (batch->range_count < batch->range_capacity || batch_grow_ranges(batch))
            batch->ranges[batch->range_count++] =
                (DrawRange){batch->topology, batch->first, .count = batch->count - batch->first};
        else
            list_run_out_of_memory(gl);
    }
    if (batch->range_count > 0)
        append_draw(gl, blocks->in_primitive);
    for (uint32_t i = 1; i < batch->width; i++)
        record_attribute(gl, batch->slot[i], blocks->current[batch->slot[i]]);

    memset(blocks->inherited, 0, batch->width * sizeof(uint32_t));
    batch_reset(batch);
    batch_trim(batch);
    blocks->has_rects = false;
    blocks->in_primitive = false;
    blocks->known &= ~MATERIAL_SLOTS; /* colour material may change them behind our back */
}

/* The open primitive, if any, has no vertices yet, and goes on in the next node. */
static void close_finished_blocks(GlContext *gl)
{
    Blocks *blocks = &gl->lists->blocks;
    bool in_primitive = blocks->in_primitive;
    blocks->in_primitive = false;
    list_close_blocks(gl);
    blocks->in_primitive = in_primitive;
}

void save_attribute(GlContext *gl, int slot, Vec4 value)
{
    Blocks *blocks = &gl->lists->blocks;
    Batch *batch = &blocks->batch;
    uint64_t bit = slot_bit(slot);
    bool is_known = blocks->known & bit;
    bool is_new = !(batch->slots & bit) && !(is_known && vec4_same(blocks->current[slot], value));
    bool is_between_blocks = !blocks->in_primitive || batch->count == batch->first;
    if (is_new && batch->count > 0 && is_between_blocks && (!is_known || (bit & MATERIAL_SLOTS)))
        close_finished_blocks(gl);

    if (batch->count == 0 && !(batch->slots & bit)) {
        record_attribute(gl, slot, value);
    } else if (is_new) {
        blocks->inherited[batch->width] = is_known ? 0 : batch->count;
        if (!batch_widen(batch, slot, is_known ? blocks->current[slot] : value))
            list_run_out_of_memory(gl);
    }
    blocks->current[slot] = value;
    blocks->known |= bit;
}

static bool reserve(GlContext *gl, uint32_t more)
{
    Batch *batch = &gl->lists->blocks.batch;
    if (gl->lists->ran_out_of_memory) /* the list is lost already, and trying again takes long */
        return false;
    if (batch_reserve(batch, (size_t)batch->count + more))
        return true;
    list_run_out_of_memory(gl);
    return false;
}

void save_vertex(GlContext *gl, Vec4 value)
{
    Blocks *blocks = &gl->lists->blocks;
    if (!blocks->in_primitive)
        record_vertex(gl, value);
    else if (reserve(gl, 1))
        batch_add(&blocks->batch, value, blocks->current);
}

void save_begin(GlContext *gl, GLenum mode)
{
    Blocks *blocks = &gl->lists->blocks;
    if (blocks->in_primitive || !is_topology(gl, mode)) {
        record_begin(gl, mode);
        return;
    }
    blocks->in_primitive = true;
    batch_begin(&blocks->batch, (Topology)mode);
}

void save_end(GlContext *gl)
{
    Blocks *blocks = &gl->lists->blocks;
    Batch *batch = &blocks->batch;
    if (!blocks->in_primitive) {
        record_end(gl);
        return;
    }
    blocks->in_primitive = false;
    if (!batch_end(batch, RANGE_APART))
        list_run_out_of_memory(gl);
    for (uint32_t i = 1; i < batch->width; i++) /* some of those vertices may just have been dropped */
        blocks->inherited[i] = blocks->inherited[i] < batch->count ? blocks->inherited[i] : batch->count;
    if (batch->count >= MAX_NODE_VERTICES)
        list_close_blocks(gl);
}

void save_primitive_restart(GlContext *gl)
{
    const Blocks *blocks = &gl->lists->blocks;
    if (!blocks->in_primitive) {
        record_primitive_restart(gl);
        return;
    }
    Topology topology = blocks->batch.topology;
    save_end(gl);
    save_begin(gl, topology);
}

void save_rect(GlContext *gl, Vec4 corners)
{
    Blocks *blocks = &gl->lists->blocks;
    if (blocks->in_primitive) {
        record_rect(gl, corners);
    } else if (reserve(gl, 4)) {
        blocks->has_rects = true;
        save_begin(gl, GL_POLYGON);
        batch_add_rect(&blocks->batch, corners, blocks->current);
        save_end(gl);
    }
}

void save_multi_tex_coord(GlContext *gl, GLenum target, Vec4 value)
{
    if (is_coordinate_unit(target))
        save_attribute(gl, ATTRIBUTE_TEXCOORD + (int)(target - GL_TEXTURE0), value);
    else
        record_multi_tex_coord(gl, target, value);
}

void save_vertex_attrib(GlContext *gl, GLuint index, Vec4 value)
{
    if (index == 0)
        save_vertex(gl, value);
    else if (index < MAX_GENERIC_ATTRIBUTES)
        save_attribute(gl, ATTRIBUTE_GENERIC + (int)index, value);
    else
        record_vertex_attrib(gl, index, value);
}

void save_vertex_attrib_long(GlContext *gl, GLuint index, DoubleVec4 value)
{
    if (index < MAX_GENERIC_ATTRIBUTES)
        save_attribute(gl, ATTRIBUTE_UPPER + (int)index, half_of_doubles(&value, true));
    save_vertex_attrib(gl, index, half_of_doubles(&value, false));
}

void save_material(GlContext *gl, GLenum face, GLenum pname, const Params *params)
{
    Vec4 value;
    uint64_t slots = material_slots(face, pname, params, &value);
    if (!slots)
        record_material(gl, face, pname, params);
    FOR_EACH_BIT (slot, slots)
        save_attribute(gl, (int)slot, value);
}

void save_array_element(GlContext *gl, GLint i)
{
    if (arrays_restart_at(gl, i)) {
        save_primitive_restart(gl);
        return;
    }
    Vec4 values[CURRENT_COUNT];
    uint64_t slots = arrays_read_element(gl, i, values);
    FOR_EACH_BIT (slot, slots & ~slot_bit(ATTRIBUTE_POSITION))
        save_attribute(gl, (int)slot, values[slot]);
    if (slots & slot_bit(ATTRIBUTE_POSITION))
        save_vertex(gl, values[ATTRIBUTE_POSITION]);
}
