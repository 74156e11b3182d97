#include "gl/draw/query.h"

#include "gl/context.h"

#include <stdlib.h>

/* Apart from its query, which may begin again, or be deleted, while a scene still counts. */
typedef struct {
    Resource resource;
    atomic_uint_fast64_t samples;
} Counter;

typedef struct Query {
    GlObject object;
    Counter *counter;
} Query;

static void destroy_counter(Resource *counter)
{
    free(counter);
}

static void destroy_query(void *object)
{
    Query *query = object;
    resource_release(&query->counter->resource);
    free(query);
}

bool query_hold_counter(GlContext *gl, atomic_uint_fast64_t **counter)
{
    Counter *active = gl->active_query ? gl->active_query->counter : NULL;
    *counter = active ? &active->samples : NULL;
    return !active || renderer_hold(gl->renderer, &active->resource, sizeof *active);
}

void gl_gen_queries(GlContext *gl, GLsizei n, GLuint *ids)
{
    names_generate(gl, NAMES_QUERY, n, ids);
}

GLboolean gl_is_query(GlContext *gl, GLuint id)
{
    return names_find(gl, NAMES_QUERY, id) != NULL;
}

static void activate(GlContext *gl, Query *query)
{
    OBJECT_BIND(gl->active_query, query);
    gl->dirty |= DIRTY_OUTPUT;
}

void gl_delete_queries(GlContext *gl, GLsizei n, const GLuint *ids)
{
    REQUIRE(gl, n >= 0, GL_INVALID_VALUE, "the count is negative");

    for (GLsizei i = 0; i < n; i++) {
        if (gl->active_query && gl->active_query->object.name == ids[i])
            activate(gl, NULL);
        names_remove(gl, NAMES_QUERY, ids[i]);
    }
}

/* Takes the counter. */
static Query *create_query(GlContext *gl, GLuint id, Counter *counter)
{
    Query *query = malloc(sizeof *query);
    if (!query)
        free(counter);
    REQUIRE_MEMORY_OR(gl, query, NULL);
    object_init(&query->object, id, destroy_query);
    query->counter = counter;
    return names_insert(gl, NAMES_QUERY, &query->object) ? query : NULL;
}

void gl_begin_query(GlContext *gl, GLenum target, GLuint id)
{
    REQUIRE(gl, target == GL_SAMPLES_PASSED, GL_INVALID_ENUM, "target must be GL_SAMPLES_PASSED");
    REQUIRE(gl, !gl->active_query, GL_INVALID_OPERATION, "a query is active already");
    REQUIRE(gl, id != 0, GL_INVALID_OPERATION, "0 is not a query");
    Counter *counter = malloc(sizeof *counter);
    REQUIRE_MEMORY(gl, counter);

    resource_init(&counter->resource, destroy_counter);
    atomic_init(&counter->samples, 0);
    Query *query = names_find(gl, NAMES_QUERY, id);
    if (query) {
        resource_release(&query->counter->resource);
        query->counter = counter;
    }
    activate(gl, query ? query : create_query(gl, id, counter));
}

void gl_end_query(GlContext *gl, GLenum target)
{
    REQUIRE(gl, target == GL_SAMPLES_PASSED, GL_INVALID_ENUM, "target must be GL_SAMPLES_PASSED");
    REQUIRE(gl, gl->active_query, GL_INVALID_OPERATION, "no query is active");

    activate(gl, NULL);
}

void gl_get_query(GlContext *gl, GLenum target, GLenum pname, Answer answer)
{
    REQUIRE(gl, target == GL_SAMPLES_PASSED, GL_INVALID_ENUM, "target must be GL_SAMPLES_PASSED");
    REQUIRE(gl, pname == GL_CURRENT_QUERY || pname == GL_QUERY_COUNTER_BITS, GL_INVALID_ENUM,
            "pname must be GL_CURRENT_QUERY or GL_QUERY_COUNTER_BITS");

    if (pname == GL_QUERY_COUNTER_BITS)
        answer_value(answer, 32);
    else
        answer_value(answer, gl->active_query ? (GLint)gl->active_query->object.name : 0);
}

void gl_get_query_object(GlContext *gl, GLuint id, GLenum pname, Answer answer)
{
    Query *query = names_find(gl, NAMES_QUERY, id);
    REQUIRE(gl, query, GL_INVALID_OPERATION, "%u is not a query", id);
    REQUIRE(gl, query != gl->active_query, GL_INVALID_OPERATION, "the query is active");
    REQUIRE(gl, pname == GL_QUERY_RESULT || pname == GL_QUERY_RESULT_AVAILABLE, GL_INVALID_ENUM,
            "pname must be GL_QUERY_RESULT or GL_QUERY_RESULT_AVAILABLE");

    if (resource_is_in_flight(&query->counter->resource) && !renderer_finish(gl->renderer))
        raise_out_of_memory(gl);
    answer_value(answer, pname == GL_QUERY_RESULT ? (double)atomic_load(&query->counter->samples) : GL_TRUE);
}
