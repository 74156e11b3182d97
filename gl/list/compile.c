/* Making and deleting lists. */
#include "gl/api/thread.h"
#include "gl/context.h"
#include "gl/list/list.h"
#include "gl/list/record.h"

#include <stdlib.h>
#include <string.h>

struct Allocation {
    Allocation *next;
    alignas(16) uint8_t bytes[];
};

static void destroy_list(void *object)
{
    List *list = object;
    for (Allocation *next; list->allocations; list->allocations = next) {
        next = list->allocations->next;
        free(list->allocations);
    }
    free(list->nodes);
    free(list);
}

static List *create_list(GlContext *gl, GLuint name)
{
    List *list = calloc(1, sizeof *list);
    REQUIRE_MEMORY_OR(gl, list, NULL);
    object_init(&list->object, name, destroy_list);
    return list;
}

GlObject *list_define_empty(GlContext *gl, GLuint name)
{
    List *list = create_list(gl, name);
    return list && names_insert(gl, NAMES_LIST, &list->object) ? &list->object : NULL;
}

void list_run_out_of_memory(GlContext *gl)
{
    gl->lists->ran_out_of_memory = true;
    raise_out_of_memory(gl);
}

void *list_allocate(GlContext *gl, size_t bytes)
{
    List *list = gl->lists->compiling;
    Allocation *allocation = bytes < SIZE_MAX / 4 ? malloc(sizeof *allocation + bytes + VERTEX_ARRAY_PADDING) : NULL;
    if (!allocation) {
        list_run_out_of_memory(gl);
        return NULL;
    }
    memset(allocation->bytes + bytes, 0, VERTEX_ARRAY_PADDING);
    allocation->next = list->allocations;
    list->allocations = allocation;
    list->allocated_bytes += bytes;
    return allocation->bytes;
}

void *list_copy(GlContext *gl, const void *data, size_t bytes)
{
    void *copy = list_allocate(gl, bytes);
    return copy && bytes > 0 ? memcpy(copy, data, bytes) : copy;
}

void *list_append(GlContext *gl, int opcode, size_t bytes)
{
    List *list = gl->lists->compiling;
    bytes = round_up(bytes, 8);
    size_t end = list->node_bytes + sizeof(Node) + bytes;
    if (end > list->node_capacity) {
        uint8_t *nodes = realloc(list->nodes, 2 * end);
        if (!nodes) {
            list_run_out_of_memory(gl);
            return NULL;
        }
        list->nodes = nodes;
        list->node_capacity = 2 * end;
    }
    Node *node = (Node *)(list->nodes + list->node_bytes);
    *node = (Node){(uint32_t)opcode, (uint32_t)bytes};
    list->node_bytes = end;
    return node + 1;
}

void *list_record(GlContext *gl, int opcode, size_t bytes)
{
    if (opcode == OPCODE_ATTRIBUTE) /* the blocks place these themselves */
        return list_append(gl, opcode, bytes);

    list_close_blocks(gl);
    if (opcode == OPCODE_CALL_LIST || opcode == OPCODE_CALL_LISTS || opcode == OPCODE_POP_ATTRIB)
        gl->lists->blocks.known = 0;
    return list_append(gl, opcode, bytes);
}

void list_record_error(GlContext *gl, GLenum error, const char *cause)
{
    ErrorNode *node = list_record(gl, NODE_ERROR, sizeof *node);
    if (node)
        *node = (ErrorNode){error, cause};
}

bool list_also_executes(GlContext *gl)
{
    return gl->lists->mode == GL_COMPILE_AND_EXECUTE;
}

static void set_dispatch(GlContext *gl, const Dispatch *dispatch)
{
    gl->dispatch = dispatch;
    tessera_thread.dispatch = dispatch;
}

void gl_new_list(GlContext *gl, GLuint list, GLenum mode)
{
    Lists *lists = gl->lists;
    REQUIRE(gl, list != 0, GL_INVALID_VALUE, "0 is not a list");
    REQUIRE(gl, mode == GL_COMPILE || mode == GL_COMPILE_AND_EXECUTE, GL_INVALID_ENUM,
            "mode must be GL_COMPILE or GL_COMPILE_AND_EXECUTE");
    REQUIRE(gl, !lists->compiling, GL_INVALID_OPERATION, "a list is being compiled already");

    lists->compiling = create_list(gl, list);
    if (!lists->compiling)
        return;
    lists->mode = mode;
    lists->ran_out_of_memory = false;
    lists->blocks.known = 0;
    set_dispatch(gl, &compile_dispatch);
}

void gl_end_list(GlContext *gl)
{
    Lists *lists = gl->lists;
    List *list = lists->compiling;
    REQUIRE(gl, list, GL_INVALID_OPERATION, "no list is being compiled");

    list_close_blocks(gl);
    lists->compiling = NULL;
    lists->mode = 0;
    set_dispatch(gl, &compatibility_dispatch);
    if (lists->ran_out_of_memory) {
        object_release(list);
        raise_error(gl, GL_OUT_OF_MEMORY, "the list did not fit in memory, and keeps its earlier contents");
    } else {
        names_insert(gl, NAMES_LIST, &list->object);
    }
}

GLuint gl_gen_lists(GlContext *gl, GLsizei range)
{
    REQUIRE_OR(gl, range >= 0, 0, GL_INVALID_VALUE, "the range is negative");

    return range > 0 ? names_reserve_range(gl, NAMES_LIST, (GLuint)range) : 0;
}

GLboolean gl_is_list(GlContext *gl, GLuint list)
{
    return names_is_used(gl, NAMES_LIST, list);
}

void gl_delete_lists(GlContext *gl, GLuint list, GLsizei range)
{
    REQUIRE(gl, range >= 0, GL_INVALID_VALUE, "the range is negative");

    names_remove_range(gl, NAMES_LIST, list, (GLuint)range);
}
