/* The targets that have an array of bindings, each to a range of a buffer. */
#include "gl/context.h"
#include "gl/objects/bindings.h"

enum { ASK_BINDING, ASK_START, ASK_SIZE, ASK_COUNT };

typedef struct {
    uint16_t target, queries[ASK_COUNT];
    uint16_t count;
    uint8_t offset_alignment, size_alignment;
    uint16_t ranges; /* their offset in BufferBindings; not for transform feedback */
} IndexedTarget;

#define INDEXED_TARGET(name)                      \
    name,                                         \
    {                                             \
        name##_BINDING, name##_START, name##_SIZE \
    }

enum { FEEDBACK };

static const IndexedTarget targets[] = {
    [FEEDBACK] = {INDEXED_TARGET(GL_TRANSFORM_FEEDBACK_BUFFER), GLSL_MAX_FEEDBACK_BUFFERS, 4, 4, 0},
    {INDEXED_TARGET(GL_UNIFORM_BUFFER), GLSL_MAX_UNIFORM_BUFFER_BINDINGS, UNIFORM_BUFFER_ALIGNMENT, 1,
     offsetof(BufferBindings, uniform_ranges)},
    {INDEXED_TARGET(GL_SHADER_STORAGE_BUFFER), GLSL_MAX_STORAGE_BUFFER_BINDINGS, STORAGE_BUFFER_ALIGNMENT, 1,
     offsetof(BufferBindings, storage_ranges)},
    {INDEXED_TARGET(GL_ATOMIC_COUNTER_BUFFER), GLSL_MAX_ATOMIC_COUNTER_BINDINGS, 4, 1,
     offsetof(BufferBindings, atomic_ranges)},
};

static BufferRange *ranges_of(BufferBindings *bindings, const IndexedTarget *row)
{
    return row == &targets[FEEDBACK] ? bindings->bound_feedback->ranges
                                     : (BufferRange *)((char *)bindings + row->ranges);
}

static bool check_inactive(GlContext *gl, const FeedbackBindings *bindings)
{
    REQUIRE_OR(gl, !bindings->is_active, false, GL_INVALID_OPERATION, "transform feedback is active");
    return true;
}

/* A target whose bindings may be changed. NULL, with the error raised, if it is not one. */
static const IndexedTarget *open_target(GlContext *gl, GLenum target)
{
    for (const IndexedTarget *row = targets; row < targets + COUNT_OF(targets); row++) {
        if (row->target != target)
            continue;
        if (row == &targets[FEEDBACK])
            return check_inactive(gl, gl->buffers->bound_feedback) ? row : NULL;
        gl->dirty |= DIRTY_UNIFORM_BUFFERS;
        return row;
    }
    raise_error(gl, GL_INVALID_ENUM, "0x%X is not an indexed buffer target", target);
    return NULL;
}

static bool check_index(GlContext *gl, const IndexedTarget *row, GLuint index)
{
    REQUIRE_OR(gl, index < row->count, false, GL_INVALID_VALUE, "the index must be under %d", row->count);
    return true;
}

/* A size of 0 is all the rest. */
static bool bind_range(GlContext *gl, const IndexedTarget *row, BufferRange *range, GLuint name, BufferPart part,
                       BindRule rule)
{
    part = name ? part : (BufferPart){0};
    REQUIRE_OR(gl, part.offset >= 0 && !(part.offset & (row->offset_alignment - 1)), false, GL_INVALID_VALUE,
               "the offset must be a multiple of %d, and not negative", row->offset_alignment);
    REQUIRE_OR(gl, !(part.size & (row->size_alignment - 1)), false, GL_INVALID_VALUE,
               "the size must be a multiple of %d", row->size_alignment);

    if (!bind_buffer_name(gl, &range->buffer, name, rule))
        return false;
    range->offset = (size_t)part.offset;
    range->size = (size_t)part.size;
    return true;
}

static bool check_size(GlContext *gl, GLuint name, GLsizeiptr size)
{
    REQUIRE_OR(gl, name == 0 || size > 0, false, GL_INVALID_VALUE, "the size must be positive");
    return true;
}

/* Binds the target's own binding too. */
static void bind_one(GlContext *gl, GLenum target, GLuint index, GLuint name, BufferPart part)
{
    const IndexedTarget *row = open_target(gl, target);
    if (!row || !check_index(gl, row, index))
        return;
    BufferRange *range = &ranges_of(gl->buffers, row)[index];
    Buffer **binding = buffer_binding(gl, target);
    if (bind_range(gl, row, range, name, part, BIND_ANY_BUT_IN_CORE) && *binding != range->buffer)
        OBJECT_BIND(*binding, range->buffer);
}

void gl_bind_buffer_base(GlContext *gl, GLenum target, GLuint index, GLuint buffer)
{
    bind_one(gl, target, index, buffer, (BufferPart){0});
}

void gl_bind_buffer_offset(GlContext *gl, GLenum target, GLuint index, GLuint buffer, GLintptr offset)
{
    REQUIRE(gl, target == GL_TRANSFORM_FEEDBACK_BUFFER, GL_INVALID_ENUM, "target must be GL_TRANSFORM_FEEDBACK_BUFFER");

    bind_one(gl, target, index, buffer, (BufferPart){offset, 0});
}

void gl_bind_buffer_range(GlContext *gl, GLenum target, GLuint index, GLuint buffer, GLintptr offset, GLsizeiptr size)
{
    if (check_size(gl, buffer, size))
        bind_one(gl, target, index, buffer, (BufferPart){offset, size});
}

/* A bad entry raises its error, and the others are still bound. With no sizes, it binds whole buffers. */
void gl_bind_buffers_range(GlContext *gl, GLenum target, GLuint first, GLsizei count, const GLuint *buffers,
                           const GLintptr *offsets, const GLsizeiptr *sizes)
{
    const IndexedTarget *row = open_target(gl, target);
    if (!row || !check_binding_run(gl, first, count, row->count))
        return;

    BufferRange *ranges = ranges_of(gl->buffers, row) + first;
    for (GLsizei i = 0; i < count; i++) {
        GLuint name = buffers ? buffers[i] : 0;
        bool is_part = name && sizes;
        if (!is_part || check_size(gl, name, sizes[i]))
            bind_range(gl, row, &ranges[i], name, is_part ? (BufferPart){offsets[i], sizes[i]} : (BufferPart){0},
                       BIND_EXISTING);
    }
}

void gl_bind_buffers_base(GlContext *gl, GLenum target, GLuint first, GLsizei count, const GLuint *buffers)
{
    gl_bind_buffers_range(gl, target, first, count, buffers, NULL, NULL);
}

void feedback_bindings_set(GlContext *gl, FeedbackBindings *bindings, GLuint index, GLuint name, const BufferPart *part)
{
    const IndexedTarget *row = &targets[FEEDBACK];
    REQUIRE(gl, name == 0 || gl_is_buffer(gl, name), GL_INVALID_VALUE, "%u is not a buffer", name);

    if (check_inactive(gl, bindings) && check_index(gl, row, index) && (!part || check_size(gl, name, part->size)))
        bind_range(gl, row, &bindings->ranges[index], name, part ? *part : (BufferPart){0}, BIND_EXISTING);
}

/* With no buffer, it clears them all. */
static void clear_ranges(BufferRange *ranges, int count, const Buffer *buffer)
{
    for (int i = 0; i < count; i++) {
        if (!buffer || ranges[i].buffer == buffer) {
            object_release(ranges[i].buffer);
            ranges[i] = (BufferRange){0};
        }
    }
}

void feedback_bindings_release(FeedbackBindings *bindings)
{
    clear_ranges(bindings->ranges, GLSL_MAX_FEEDBACK_BUFFERS, NULL);
}

void ranges_unbind(GlContext *gl, const Buffer *buffer)
{
    for (int i = 0; i < COUNT_OF(targets); i++)
        clear_ranges(ranges_of(gl->buffers, &targets[i]), targets[i].count, buffer);
}

void ranges_release(BufferBindings *bindings)
{
    for (int i = FEEDBACK + 1; i < COUNT_OF(targets); i++)
        clear_ranges(ranges_of(bindings, &targets[i]), targets[i].count, NULL);
}

/* Returns whether the name is one of the target's. */
static bool get_range(GlContext *gl, const IndexedTarget *row, const BufferRange *ranges, GLenum name, GLuint index,
                      Answer answer)
{
    int ask = 0;
    while (ask < ASK_COUNT && row->queries[ask] != name)
        ask++;
    if (ask < ASK_COUNT && check_index(gl, row, index)) {
        const BufferRange *range = &ranges[index];
        const double values[ASK_COUNT] = {(GLint)object_name(range->buffer), (double)range->offset,
                                          (double)range->size};
        answer_value(answer, values[ask]);
    }
    return ask < ASK_COUNT;
}

bool feedback_bindings_get(GlContext *gl, FeedbackBindings *bindings, GLenum name, GLuint index, Answer answer)
{
    return get_range(gl, &targets[FEEDBACK], bindings->ranges, name, index, answer);
}

bool bindings_get_indexed(GlContext *gl, GLenum name, GLuint index, Answer answer)
{
    for (int i = 0; i < COUNT_OF(targets); i++)
        if (get_range(gl, &targets[i], ranges_of(gl->buffers, &targets[i]), name, index, answer))
            return true;
    return false;
}
