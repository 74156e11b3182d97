/* Buffers' names, and the targets that have one binding. */
#include "gl/objects/bindings.h"

#include "gl/context.h"
#include "gl/draw/arrays.h"

#include <stdlib.h>

/* `offset` is that of the binding in BufferBindings, for those that are there. */
typedef struct {
    uint16_t target, query;
    uint8_t apis;
    int16_t offset;
} BufferTarget;

enum { ELSEWHERE = -1 };

#define AT(member) offsetof(BufferBindings, member)

static const BufferTarget targets[] = {
    {GL_ARRAY_BUFFER, GL_ARRAY_BUFFER_BINDING, API_ALL, ELSEWHERE},
    {GL_ELEMENT_ARRAY_BUFFER, GL_ELEMENT_ARRAY_BUFFER_BINDING, API_ALL, ELSEWHERE},
    {GL_UNIFORM_BUFFER, GL_UNIFORM_BUFFER_BINDING, API_MODERN, AT(uniform)},
    {GL_PIXEL_PACK_BUFFER, GL_PIXEL_PACK_BUFFER_BINDING, API_MODERN, ELSEWHERE},
    {GL_PIXEL_UNPACK_BUFFER, GL_PIXEL_UNPACK_BUFFER_BINDING, API_MODERN, ELSEWHERE},
    {GL_COPY_READ_BUFFER, GL_COPY_READ_BUFFER_BINDING, API_MODERN, AT(copy_read)},
    {GL_COPY_WRITE_BUFFER, GL_COPY_WRITE_BUFFER_BINDING, API_MODERN, AT(copy_write)},
    {GL_TEXTURE_BUFFER, GL_TEXTURE_BUFFER_BINDING, API_DESKTOP, AT(texture)},
    {GL_TRANSFORM_FEEDBACK_BUFFER, GL_TRANSFORM_FEEDBACK_BUFFER_BINDING, API_MODERN, AT(feedback)},
    {GL_SHADER_STORAGE_BUFFER, GL_SHADER_STORAGE_BUFFER_BINDING, API_MODERN, AT(storage)},
    {GL_ATOMIC_COUNTER_BUFFER, GL_ATOMIC_COUNTER_BUFFER_BINDING, API_MODERN, AT(atomic_counter)},
    {GL_DRAW_INDIRECT_BUFFER, GL_DRAW_INDIRECT_BUFFER_BINDING, API_MODERN, AT(draw_indirect)},
    {GL_DISPATCH_INDIRECT_BUFFER, GL_DISPATCH_INDIRECT_BUFFER_BINDING, API_MODERN, AT(dispatch_indirect)},
    {GL_QUERY_BUFFER, GL_QUERY_BUFFER_BINDING, API_DESKTOP, AT(query)},
};

static Buffer **binding_of(GlContext *gl, const BufferTarget *row)
{
    switch (row->target) {
    case GL_ARRAY_BUFFER:
        return &gl->arrays->array_buffer;
    case GL_ELEMENT_ARRAY_BUFFER:
        return &gl->arrays->bound->set.element_buffer;
    case GL_PIXEL_PACK_BUFFER:
        return &gl->pixel_pack_buffer;
    case GL_PIXEL_UNPACK_BUFFER:
        return &gl->pixel_unpack_buffer;
    default:
        return (Buffer **)((char *)gl->buffers + row->offset);
    }
}

Buffer **buffer_binding(GlContext *gl, GLenum target)
{
    for (int i = 0; i < COUNT_OF(targets); i++)
        if (targets[i].target == target && targets[i].apis & gl->api)
            return binding_of(gl, &targets[i]);
    raise_error(gl, GL_INVALID_ENUM, "0x%X is not a buffer target", target);
    return NULL;
}

Buffer *bound_buffer(GlContext *gl, GLenum target)
{
    Buffer **binding = buffer_binding(gl, target);
    if (!binding)
        return NULL;
    REQUIRE_OR(gl, *binding, NULL, GL_INVALID_OPERATION, "no buffer is bound to target 0x%X", target);
    return *binding;
}

Buffer *named_buffer(GlContext *gl, GLuint name)
{
    Buffer *buffer = names_find(gl, NAMES_BUFFER, name);
    REQUIRE_OR(gl, buffer, NULL, GL_INVALID_OPERATION, "%u is not a buffer", name);
    return buffer;
}

void gl_gen_buffers(GlContext *gl, GLsizei n, GLuint *buffers)
{
    names_generate(gl, NAMES_BUFFER, n, buffers);
}

void gl_create_buffers(GlContext *gl, GLsizei n, GLuint *buffers)
{
    names_create(gl, NAMES_BUFFER, n, buffers, buffer_make, GL_NONE);
}

GLboolean gl_is_buffer(GlContext *gl, GLuint buffer)
{
    return names_find(gl, NAMES_BUFFER, buffer) != NULL;
}

bool bind_buffer_name(GlContext *gl, Buffer **binding, GLuint name, BindRule rule)
{
    Buffer *buffer = names_find(gl, NAMES_BUFFER, name);
    if (!buffer && name != 0) {
        bool may_invent = rule == BIND_ANY_BUT_IN_CORE && gl->api != API_CORE;
        REQUIRE_OR(gl, rule != BIND_EXISTING, false, GL_INVALID_OPERATION, "%u is not a buffer", name);
        REQUIRE_OR(gl, may_invent || names_is_used(gl, NAMES_BUFFER, name), false, GL_INVALID_OPERATION,
                   "%u is not a name from glGenBuffers", name);
        buffer = names_find_or_make(gl, NAMES_BUFFER, name, buffer_make, GL_NONE);
        if (!buffer)
            return false;
    }
    if (*binding != buffer)
        OBJECT_BIND(*binding, buffer);
    return true;
}

bool check_binding_run(GlContext *gl, GLuint first, GLsizei count, GLuint limit)
{
    REQUIRE_OR(gl, count >= 0, false, GL_INVALID_VALUE, "the count is negative");
    REQUIRE_OR(gl, (uint64_t)first + (uint64_t)count <= limit, false, GL_INVALID_OPERATION,
               "there are only %u bindings", limit);
    return true;
}

void gl_bind_buffer(GlContext *gl, GLenum target, GLuint buffer)
{
    Buffer **binding = buffer_binding(gl, target);
    if (binding)
        bind_buffer_name(gl, binding, buffer, BIND_ANY_BUT_IN_CORE);
}

static void unbind_everywhere(GlContext *gl, Buffer *buffer)
{
    arrays_detach_buffer(gl, buffer);
    for (int i = 0; i < COUNT_OF(targets); i++) {
        Buffer **binding = binding_of(gl, &targets[i]);
        if (*binding == buffer)
            OBJECT_BIND(*binding, NULL);
    }
    ranges_unbind(gl, buffer);
    gl->dirty |= buffer->dirties;
}

void gl_delete_buffers(GlContext *gl, GLsizei n, const GLuint *buffers)
{
    REQUIRE(gl, n >= 0, GL_INVALID_VALUE, "the count is negative");

    for (GLsizei i = 0; i < n; i++) {
        Buffer *buffer = names_find(gl, NAMES_BUFFER, buffers[i]);
        if (buffer) {
            buffer_unmap(buffer);
            unbind_everywhere(gl, buffer);
        }
        names_remove(gl, NAMES_BUFFER, buffers[i]);
    }
}

bool bindings_init(GlContext *gl)
{
    gl->buffers = calloc(1, sizeof *gl->buffers);
    return gl->buffers != NULL;
}

void bindings_destroy(GlContext *gl)
{
    if (!gl->buffers)
        return;
    for (int i = 0; i < COUNT_OF(targets); i++)
        if (targets[i].offset != ELSEWHERE)
            object_release(*binding_of(gl, &targets[i]));
    ranges_release(gl->buffers);
    free(gl->buffers);
}

bool bindings_get(GlContext *gl, GLenum name, Answer answer)
{
    for (int i = 0; i < COUNT_OF(targets); i++) {
        if (targets[i].query == name) {
            answer_value(answer, (GLint)object_name(*binding_of(gl, &targets[i])));
            return true;
        }
    }
    return false;
}
