/* The results of queries: for the application, for a buffer, and for conditional rendering. */
#include "core/stats.h"
#include "gl/api/guard.h"
#include "gl/objects/bindings.h"
#include "gl/objects/query.h"
#include "gl/objects/query_object.h"

#include <string.h>

static bool await_result(GlContext *gl, const Query *query, uint64_t timeout_ns)
{
    Counter *counter = query->counter;
    if (counter->end)
        return renderer_wait_fence(gl->renderer, counter->end, timeout_ns);
    return renderer_wait(gl->renderer, &counter->resource, ACCESS_WRITE, timeout_ns);
}

/* A double holds neither a time nor a count whole. */
static void answer_count(Answer answer, uint64_t count)
{
    if (answer.type == ANSWER_INT64S)
        *(uint64_t *)answer.values = count;
    else
        answer_value(answer, (double)count);
}

static uint64_t result_of(const Query *query)
{
    const Counter *counter = query->counter;
    if (counter->end)
        return counter->end->done_ns - (counter->start ? counter->start->done_ns : 0);
    return is_boolean(query->target) ? counter->count > 0 : counter->count;
}

/* Passes may finish in any order, but queries of a kind must become available in theirs. */
static bool is_available(GlContext *gl, const Query *query, uint64_t timeout_ns)
{
    bool is_ready = await_result(gl, query, timeout_ns);
    if (query->target == GL_TIMESTAMP)
        return is_ready;
    uint64_t *last = &gl->queries->last_seen_ready[query_kind_of(gl, query->target)];
    *last = is_ready && query->number > *last ? query->number : *last;
    return query->number <= *last;
}

/* False after raising an error. */
static bool get_parameter(GlContext *gl, GLuint id, GLenum pname, bool always_waits, Answer answer)
{
    const Query *query = names_find(gl, NAMES_QUERY, id);
    REQUIRE_OR(gl, query, false, GL_INVALID_OPERATION, "%u is not a query", id);
    REQUIRE_OR(gl, !is_active(gl, query), false, GL_INVALID_OPERATION, "the query is active");
    bool is_result = pname == GL_QUERY_RESULT || pname == GL_QUERY_RESULT_NO_WAIT;
    REQUIRE_OR(gl,
               (is_result || pname == GL_QUERY_RESULT_AVAILABLE || pname == GL_QUERY_TARGET) && api_has_enum(gl, pname),
               false, GL_INVALID_ENUM, "0x%X is not a parameter of a query", pname);

    if (pname == GL_QUERY_TARGET) {
        answer_count(answer, query->target);
        return true;
    }
    bool is_there = is_available(gl, query, always_waits || pname == GL_QUERY_RESULT ? WAIT_FOR_EVER : 0);
    if (!is_result)
        answer_count(answer, is_there);
    else if (is_there && await_result(gl, query, WAIT_FOR_EVER)) /* it may be available only because a later one is */
        answer_count(answer, result_of(query));
    return true;
}

/* Drawing may read the buffer, so it waits whatever is asked, and no picture depends on timing. */
static void get_into_buffer(GlContext *gl, GLuint id, GLenum pname, Buffer *buffer, GLintptr offset, AnswerType type)
{
    REQUIRE(gl, offset >= 0, GL_INVALID_VALUE, "the offset is negative");
    union {
        GLuint narrow;
        uint64_t wide;
    } value = {0};
    Answer answer = {.values = &value, .type = type};
    if (!get_parameter(gl, id, pname, true, answer))
        return;

    share_lock(gl);
    buffer_prepare_write(gl, buffer);
    void *to = buffer_write(gl, buffer, (size_t)offset, answer_bytes(answer, 1));
    if (to)
        memcpy(to, &value, answer_bytes(answer, 1));
    share_unlock(gl);
}

void gl_get_query_object(GlContext *gl, GLuint id, GLenum pname, Answer answer)
{
    if (gl->buffers->query)
        get_into_buffer(gl, id, pname, gl->buffers->query, (GLintptr)answer.values, answer.type);
    else
        get_parameter(gl, id, pname, false, answer);
}

void gl_get_query_buffer_object(GlContext *gl, GLuint id, GLuint buffer, GLenum pname, GLintptr offset, AnswerType type)
{
    share_lock(gl);
    Buffer *object = object_retain(named_buffer(gl, buffer));
    share_unlock(gl);
    if (object)
        get_into_buffer(gl, id, pname, object, offset, type);
    object_release(object);
}

bool queries_get(GlContext *gl, GLenum name, Answer answer)
{
    (void)gl;
    if (name == GL_TIMESTAMP)
        answer_count(answer, monotonic_ns());
    return name == GL_TIMESTAMP;
}

/* It waits in every mode. The modes that need not would make the picture depend on timing, and save no drawing. */
void gl_begin_conditional_render(GlContext *gl, GLuint id, GLenum mode)
{
    Query *query = names_find(gl, NAMES_QUERY, id);
    REQUIRE(gl, !gl->queries->condition, GL_INVALID_OPERATION, "conditional rendering has begun already");
    REQUIRE(gl, query, GL_INVALID_VALUE, "%u is not a query", id);
    REQUIRE(gl, mode >= GL_QUERY_WAIT && mode <= GL_QUERY_BY_REGION_NO_WAIT_INVERTED, GL_INVALID_ENUM,
            "0x%X is not a mode of conditional rendering", mode);
    REQUIRE(gl, query_kind_of(gl, query->target) == QUERY_SAMPLES, GL_INVALID_OPERATION,
            "the query does not count samples");
    REQUIRE(gl, !is_active(gl, query), GL_INVALID_OPERATION, "the query is active");

    OBJECT_BIND(gl->queries->condition, query);
    await_result(gl, query, WAIT_FOR_EVER);
    gl->queries->discards = (query->counter->count == 0) != (mode >= GL_QUERY_WAIT_INVERTED);
}

void gl_end_conditional_render(GlContext *gl)
{
    REQUIRE(gl, gl->queries->condition, GL_INVALID_OPERATION, "conditional rendering has not begun");

    OBJECT_BIND(gl->queries->condition, NULL);
    gl->queries->discards = false;
}

bool query_discards_rendering(GlContext *gl)
{
    return gl->queries->discards;
}
