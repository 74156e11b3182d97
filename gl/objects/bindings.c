#include "gl/objects/bindings.h"

#include "gl/context.h"
#include "gl/draw/arrays.h"

#include <stdlib.h>

static const struct {
    GLenum target, query;
} targets[] = {
    {GL_ARRAY_BUFFER, GL_ARRAY_BUFFER_BINDING},
    {GL_ELEMENT_ARRAY_BUFFER, GL_ELEMENT_ARRAY_BUFFER_BINDING},
    {GL_PIXEL_PACK_BUFFER, GL_PIXEL_PACK_BUFFER_BINDING},
    {GL_PIXEL_UNPACK_BUFFER, GL_PIXEL_UNPACK_BUFFER_BINDING},
    {GL_COPY_READ_BUFFER, GL_COPY_READ_BUFFER},
    {GL_COPY_WRITE_BUFFER, GL_COPY_WRITE_BUFFER},
    {GL_TEXTURE_BUFFER, GL_TEXTURE_BUFFER},
    {GL_UNIFORM_BUFFER, GL_UNIFORM_BUFFER_BINDING},
    {GL_TRANSFORM_FEEDBACK_BUFFER, GL_TRANSFORM_FEEDBACK_BUFFER_BINDING},
};

/* Of one of those targets. */
static Buffer **find_binding(GlContext *gl, GLenum target)
{
    switch (target) {
    case GL_ARRAY_BUFFER:
        return &gl->arrays->array_buffer;
    case GL_ELEMENT_ARRAY_BUFFER:
        return &gl->arrays->bound->set.element_buffer;
    case GL_PIXEL_PACK_BUFFER:
        return &gl->pixel_pack_buffer;
    case GL_PIXEL_UNPACK_BUFFER:
        return &gl->pixel_unpack_buffer;
    case GL_COPY_READ_BUFFER:
        return &gl->buffers->copy_read;
    case GL_COPY_WRITE_BUFFER:
        return &gl->buffers->copy_write;
    case GL_TEXTURE_BUFFER:
        return &gl->buffers->texture;
    case GL_UNIFORM_BUFFER:
        return &gl->buffers->uniform;
    default:
        return &gl->buffers->feedback;
    }
}

/* NULL, with the error raised, for a bad target. */
static Buffer **checked_binding(GlContext *gl, GLenum target)
{
    bool exists = false;
    for (int i = 0; i < COUNT_OF(targets) && !exists; i++)
        exists = targets[i].target == target;
    REQUIRE_OR(gl, exists && (target != GL_TEXTURE_BUFFER || gl->api & API_DESKTOP), NULL, GL_INVALID_ENUM,
               "0x%X is not a buffer target", target);
    return find_binding(gl, target);
}

Buffer *bound_buffer(GlContext *gl, GLenum target)
{
    Buffer **binding = checked_binding(gl, target);
    if (!binding)
        return NULL;
    REQUIRE_OR(gl, *binding, NULL, GL_INVALID_OPERATION, "no buffer is bound to target 0x%X", target);
    return *binding;
}

void gl_gen_buffers(GlContext *gl, GLsizei n, GLuint *buffers)
{
    names_generate(gl, NAMES_BUFFER, n, buffers);
}

GLboolean gl_is_buffer(GlContext *gl, GLuint buffer)
{
    return names_find(gl, NAMES_BUFFER, buffer) != NULL;
}

/* The first binding of a name makes its buffer. False, with the error raised, if that fails. */
static bool bind_name(GlContext *gl, Buffer **binding, GLuint name)
{
    Buffer *buffer = names_find(gl, NAMES_BUFFER, name);
    if (!buffer && name != 0) {
        REQUIRE_OR(gl, gl->api != API_CORE || names_is_used(gl, NAMES_BUFFER, name), false, GL_INVALID_OPERATION,
                   "%u is not a name from glGenBuffers", name);
        buffer = buffer_create(gl, name);
        if (!buffer)
            return false;
    }
    OBJECT_BIND(*binding, buffer);
    return true;
}

void gl_bind_buffer(GlContext *gl, GLenum target, GLuint buffer)
{
    Buffer **binding = checked_binding(gl, target);
    if (binding)
        bind_name(gl, binding, buffer);
}

/* NULL, with the error raised, for a bad target or index. */
static BufferRange *find_range(GlContext *gl, GLenum target, GLuint index)
{
    bool is_uniform = target == GL_UNIFORM_BUFFER;
    GLuint count = is_uniform ? GLSL_MAX_UNIFORM_BUFFER_BINDINGS : GLSL_MAX_FEEDBACK_BUFFERS;
    REQUIRE_OR(gl, is_uniform || target == GL_TRANSFORM_FEEDBACK_BUFFER, NULL, GL_INVALID_ENUM,
               "0x%X is not an indexed buffer target", target);
    REQUIRE_OR(gl, index < count, NULL, GL_INVALID_VALUE, "the index must be under %u", count);
    return is_uniform ? &gl->buffers->uniform_ranges[index] : &gl->buffers->bound_feedback->ranges[index];
}

static void set_range(BufferRange *range, Buffer *buffer, size_t offset, size_t size)
{
    OBJECT_BIND(range->buffer, buffer);
    range->offset = buffer ? offset : 0;
    range->size = buffer ? size : 0;
}

/* A size of 0 is all the rest. */
static void bind_range(GlContext *gl, GLenum target, GLuint index, GLuint name, GLintptr offset, GLsizeiptr size)
{
    BufferRange *range = find_range(gl, target, index);
    if (!range)
        return;
    bool is_uniform = target == GL_UNIFORM_BUFFER;
    int alignment = is_uniform ? UNIFORM_BUFFER_ALIGNMENT : 4;
    REQUIRE(gl, is_uniform || !gl->buffers->bound_feedback->is_active, GL_INVALID_OPERATION,
            "transform feedback is active");
    REQUIRE(gl, name == 0 || (offset >= 0 && offset % alignment == 0), GL_INVALID_VALUE,
            "the offset must be a multiple of %d, and not negative", alignment);
    REQUIRE(gl, name == 0 || is_uniform || size % 4 == 0, GL_INVALID_VALUE, "the size must be a multiple of 4");

    Buffer **binding = find_binding(gl, target);
    if (!bind_name(gl, binding, name))
        return;
    set_range(range, *binding, (size_t)offset, (size_t)size);
    gl->dirty |= is_uniform ? DIRTY_UNIFORM_BUFFERS : 0;
}

void gl_bind_buffer_base(GlContext *gl, GLenum target, GLuint index, GLuint buffer)
{
    bind_range(gl, target, index, buffer, 0, 0);
}

void gl_bind_buffer_offset(GlContext *gl, GLenum target, GLuint index, GLuint buffer, GLintptr offset)
{
    REQUIRE(gl, target == GL_TRANSFORM_FEEDBACK_BUFFER, GL_INVALID_ENUM, "target must be GL_TRANSFORM_FEEDBACK_BUFFER");

    bind_range(gl, target, index, buffer, offset, 0);
}

void gl_bind_buffer_range(GlContext *gl, GLenum target, GLuint index, GLuint buffer, GLintptr offset, GLsizeiptr size)
{
    REQUIRE(gl, buffer == 0 || size > 0, GL_INVALID_VALUE, "the size must be positive");

    bind_range(gl, target, index, buffer, offset, size);
}

/* With no buffer, it clears them all. */
static void clear_ranges(BufferRange *ranges, int count, const Buffer *buffer)
{
    for (int i = 0; i < count; i++)
        if (!buffer || ranges[i].buffer == buffer)
            set_range(&ranges[i], NULL, 0, 0);
}

void feedback_bindings_release(FeedbackBindings *bindings)
{
    clear_ranges(bindings->ranges, GLSL_MAX_FEEDBACK_BUFFERS, NULL);
}

static void unbind_everywhere(GlContext *gl, Buffer *buffer)
{
    arrays_detach_buffer(gl, buffer);
    for (int i = 0; i < COUNT_OF(targets); i++) {
        Buffer **binding = find_binding(gl, targets[i].target);
        if (*binding == buffer)
            bind_name(gl, binding, 0);
    }
    clear_ranges(gl->buffers->uniform_ranges, GLSL_MAX_UNIFORM_BUFFER_BINDINGS, buffer);
    clear_ranges(gl->buffers->bound_feedback->ranges, GLSL_MAX_FEEDBACK_BUFFERS, buffer);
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
    BufferBindings *bindings = gl->buffers;
    if (!bindings)
        return;
    Buffer *plain[] = {bindings->copy_read, bindings->copy_write, bindings->texture, bindings->uniform,
                       bindings->feedback};
    for (int i = 0; i < COUNT_OF(plain); i++)
        object_release(plain[i]);
    clear_ranges(bindings->uniform_ranges, GLSL_MAX_UNIFORM_BUFFER_BINDINGS, NULL);
    free(bindings);
}

static void answer_name(Answer answer, const Buffer *buffer)
{
    answer_value(answer, buffer ? (GLint)buffer->object.name : 0);
}

bool bindings_get(GlContext *gl, GLenum name, Answer answer)
{
    for (int i = 0; i < COUNT_OF(targets); i++) {
        if (targets[i].query == name) {
            answer_name(answer, *find_binding(gl, targets[i].target));
            return true;
        }
    }
    return false;
}

bool bindings_get_indexed(GlContext *gl, GLenum name, GLuint index, Answer answer)
{
    bool is_uniform =
        name == GL_UNIFORM_BUFFER_BINDING || name == GL_UNIFORM_BUFFER_START || name == GL_UNIFORM_BUFFER_SIZE;
    if (!is_uniform && name != GL_TRANSFORM_FEEDBACK_BUFFER_BINDING && name != GL_TRANSFORM_FEEDBACK_BUFFER_START &&
        name != GL_TRANSFORM_FEEDBACK_BUFFER_SIZE)
        return false;
    const BufferRange *range = find_range(gl, is_uniform ? GL_UNIFORM_BUFFER : GL_TRANSFORM_FEEDBACK_BUFFER, index);
    if (!range)
        return true;

    if (name == GL_UNIFORM_BUFFER_START || name == GL_TRANSFORM_FEEDBACK_BUFFER_START)
        answer_value(answer, (double)range->offset);
    else if (name == GL_UNIFORM_BUFFER_SIZE || name == GL_TRANSFORM_FEEDBACK_BUFFER_SIZE)
        answer_value(answer, (double)range->size);
    else
        answer_name(answer, range->buffer);
    return true;
}
