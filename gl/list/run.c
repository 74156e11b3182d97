/* Running lists. */
#include "gl/api/guard.h"
#include "gl/draw/current.h"
#include "gl/draw/immediate.h"
#include "gl/list/list.h"

#include <string.h>

enum {
    /* Blocks this small are cheaper to merge with their neighbours in immediate mode than to draw alone. */
    FEW_VERTICES = 16,
    /* A list that calls itself twice would make 2^64 calls before the nesting limit ended it. */
    MAX_REFUSED_CALLS = 1 << 12,
};

static void repeat_vertex(GlContext *gl, const DrawNode *node, uint32_t number)
{
    int width = node->geometry.array_count;
    const Vec4 *vertex = (const Vec4 *)node->arrays[0].data + (size_t)number * (size_t)width;
    for (int i = 1; i < width; i++) {
        if (!node->inherited || number >= node->inherited[i])
            gl_attribute(gl, node->arrays[i].slot, vertex[i]);
    }
    gl_vertex(gl, vertex[0]);
}

static void repeat_blocks(GlContext *gl, const DrawNode *node)
{
    REQUIRE(gl, !node->has_rects || !gl->in_primitive, GL_INVALID_OPERATION,
            "glRect is not allowed between glBegin and glEnd");

    for (int i = 0; i < node->block_count; i++) {
        DrawRange range = node->blocks[i];
        gl_begin(gl, range.topology);
        for (uint32_t k = 0; k < range.count; k++)
            repeat_vertex(gl, node, range.first + k);
        if (!node->is_open || i + 1 < node->block_count)
            gl_end(gl);
    }
}

static bool stands_alone(const GlContext *gl, const DrawNode *node)
{
    return !gl->in_primitive && !node->is_open && !node->inherited && !(node->slots.present & uniform_slots(gl)) &&
           node->geometry.vertex_count > FEW_VERTICES && !gl->settings.general_only;
}

/* Draws the node whole, unless the program can tell its draws apart. Returns whether more of them are left. */
static bool submit_node(GlContext *gl, List *list, const DrawNode *node, int number)
{
    size_t bytes = list->node_capacity + list->allocated_bytes;
    REQUIRE_MEMORY_OR(gl, renderer_hold(gl->renderer, &list->object.resource, bytes), false);
    Draw geometry = node->geometry;
    geometry.arrays = node->arrays;
    if (node->blocks && counts_primitives(gl)) {
        geometry.ranges = node->blocks;
        geometry.range_count = node->block_count;
    }
    if (!node->range_ends || (number == 0 && !(submit_slots(gl) & slot_bit(ATTRIBUTE_DRAW_PARAMETERS)))) {
        submit_draw(gl, &geometry);
        return false;
    }
    int first = number ? node->range_ends[number - 1] : 0;
    geometry.ranges += first;
    geometry.range_count = node->range_ends[number] - first;
    if (geometry.range_count > 0)
        submit_draw_with(gl, &geometry,
                         (DrawParameters){node->base_vertices ? node->base_vertices[number] : 0, 0, (uint32_t)number});
    return number + 1 < node->draws;
}

static void draw(GlContext *gl, List *list, const DrawNode *node)
{
    if (!command_enter(gl, GUARD_OUTSIDE | GUARD_LOCK))
        return;
    int number = 0;
    while (submit_begin(gl, node->slots) && submit_node(gl, list, node, number)) {
        number++;
        share_yield(gl);
    }
    command_leave(gl, GUARD_OUTSIDE | GUARD_LOCK);
}

static void run_node(GlContext *gl, List *list, int opcode, const void *arguments)
{
    if (opcode < OPCODE_COUNT) {
        replay_command(gl, opcode, arguments);
    } else if (opcode == NODE_ERROR) {
        const ErrorNode *node = arguments;
        raise_error(gl, node->error, "%s", node->cause);
    } else if (opcode == NODE_ARRAYS || stands_alone(gl, arguments)) {
        draw(gl, list, arguments);
    } else {
        repeat_blocks(gl, arguments);
    }
}

static void run(GlContext *gl, GLuint name)
{
    Lists *lists = gl->lists;
    if (gl->list_depth == 0)
        lists->refused_calls = 0;
    if (gl->list_depth == MAX_LIST_NESTING || lists->refused_calls > MAX_REFUSED_CALLS) {
        lists->refused_calls += lists->refused_calls <= MAX_REFUSED_CALLS;
        return;
    }
    share_lock(gl);
    List *list = object_retain(names_find(gl, NAMES_LIST, name));
    share_unlock(gl);
    if (!list)
        return;

    gl->list_depth++;
    for (size_t at = 0; at < list->node_bytes;) {
        const Node *node = (const Node *)(list->nodes + at);
        run_node(gl, list, (int)node->opcode, node + 1);
        at += sizeof *node + node->bytes;
        if (gl->lock_depth > 0) /* see run_each(): no command lets go of the lock, which would do this */
            renderer_keep_pace(gl->renderer);
    }
    gl->list_depth--;
    object_release(list);
}

size_t list_name_bytes(GLenum type)
{
    static const uint8_t bytes[] = {1, 1, 2, 2, 4, 4, 4, 2, 3, 4};
    return type >= GL_BYTE && type <= GL_4_BYTES ? bytes[type - GL_BYTE] : 0;
}

static GLuint read_name(GLenum type, const uint8_t *bytes)
{
    union {
        GLbyte as_byte;
        GLshort as_short;
        GLuint as_unsigned;
        GLfloat as_float;
    } value = {.as_unsigned = 0};
    for (size_t i = 0; type >= GL_2_BYTES && i < list_name_bytes(type); i++)
        value.as_unsigned = value.as_unsigned << 8 | bytes[i];
    if (type < GL_2_BYTES)
        memcpy(&value, bytes, list_name_bytes(type));

    switch (type) {
    case GL_BYTE:
        return (GLuint)value.as_byte;
    case GL_SHORT:
        return (GLuint)value.as_short;
    case GL_FLOAT:
        return (GLuint)(int64_t)clamp_float(value.as_float, -0x1p32F, 0x1p32F);
    default:
        return value.as_unsigned;
    }
}

/* Each command takes the lock for itself, and lets go of it to wait. A context that shares with no other saves the time
 * by keeping it throughout. */
static void run_each(GlContext *gl, GLuint base, GLsizei count, GLenum type, const uint8_t *names)
{
    Guard guard = gl->shared->contexts > 1 ? GUARD_FLOATS : GUARD_FLOATS | GUARD_LOCK;
    command_enter(gl, guard);
    for (GLsizei i = 0; i < count; i++)
        run(gl, base + read_name(type, names + (size_t)i * list_name_bytes(type)));
    command_leave(gl, guard);
}

void gl_call_list(GlContext *gl, GLuint list)
{
    run_each(gl, 0, 1, GL_UNSIGNED_INT, (const uint8_t *)&list);
}

void gl_call_lists(GlContext *gl, GLsizei n, GLenum type, const void *lists)
{
    REQUIRE(gl, list_name_bytes(type) > 0, GL_INVALID_ENUM, "0x%X is not a type of list names", type);
    REQUIRE(gl, n >= 0, GL_INVALID_VALUE, "the count is negative");

    if (lists)
        run_each(gl, gl->list_base, n, type, lists);
}

void gl_list_base(GlContext *gl, GLuint base)
{
    gl->list_base = base;
}
