#include "gl/objects/query.h"

#include "gl/objects/query_object.h"

#include <stdlib.h>

static void destroy_counter(Resource *resource)
{
    Counter *counter = (Counter *)resource;
    object_release(counter->start);
    object_release(counter->end);
    free(counter);
}

static Counter *make_counter(void)
{
    Counter *counter = calloc(1, sizeof *counter);
    if (counter)
        resource_init(&counter->resource, destroy_counter);
    return counter;
}

static void destroy_query(void *object)
{
    object_release(((Query *)object)->counter);
    free(object);
}

bool queries_init(GlContext *gl)
{
    gl->queries = calloc(1, sizeof *gl->queries);
    return gl->queries != NULL;
}

void queries_destroy(GlContext *gl)
{
    if (!gl->queries)
        return;
    for (int kind = 0; kind < QUERY_KINDS; kind++)
        object_release(gl->queries->active[kind]);
    object_release(gl->queries->condition);
    free(gl->queries);
}

bool query_hold_counter(GlContext *gl, atomic_uint_fast64_t **counter)
{
    const Query *query = gl->queries->active[QUERY_SAMPLES];
    *counter = query ? &query->counter->count : NULL;
    return !query || renderer_hold(gl->renderer, &query->counter->resource, sizeof(Counter));
}

bool query_wants_primitives(const GlContext *gl)
{
    return gl->queries->active_kinds >> QUERY_GENERATED;
}

void query_add_primitives(GlContext *gl, int stream, uint64_t generated, uint64_t written)
{
    Query *const *active = gl->queries->active + stream;
    if (active[QUERY_GENERATED])
        active[QUERY_GENERATED]->counter->count += generated;
    if (active[QUERY_WRITTEN])
        active[QUERY_WRITTEN]->counter->count += written;
}

QueryKind query_kind_of(const GlContext *gl, GLenum target)
{
    switch (api_has_enum(gl, target) ? target : GL_NONE) {
    case GL_SAMPLES_PASSED:
    case GL_ANY_SAMPLES_PASSED:
    case GL_ANY_SAMPLES_PASSED_CONSERVATIVE:
        return QUERY_SAMPLES;
    case GL_PRIMITIVES_GENERATED:
        return QUERY_GENERATED;
    case GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN:
        return QUERY_WRITTEN;
    case GL_TIME_ELAPSED:
        return QUERY_TIME;
    default:
        return QUERY_KINDS;
    }
}

static void activate(GlContext *gl, QueryKind kind, Query *query)
{
    OBJECT_BIND(gl->queries->active[kind], query);
    gl->queries->active_kinds = (gl->queries->active_kinds & ~(1U << kind)) | (unsigned)(query != NULL) << kind;
    gl->dirty |= kind == QUERY_SAMPLES ? DIRTY_OUTPUT : 0;
}

void gl_gen_queries(GlContext *gl, GLsizei n, GLuint *ids)
{
    names_generate(gl, NAMES_QUERY, n, ids);
}

static void *make_query(GLuint name, GLenum target)
{
    Query *query = malloc(sizeof *query);
    Counter *counter = query ? make_counter() : NULL;
    if (!counter) {
        free(query);
        return NULL;
    }
    *query = (Query){.target = target, .counter = counter};
    object_init(&query->object, name, destroy_query);
    return query;
}

void gl_create_queries(GlContext *gl, GLenum target, GLsizei n, GLuint *ids)
{
    REQUIRE(gl, query_kind_of(gl, target) != QUERY_KINDS || target == GL_TIMESTAMP, GL_INVALID_ENUM,
            "0x%X is not a query target", target);

    names_create(gl, NAMES_QUERY, n, ids, make_query, target);
}

GLboolean gl_is_query(GlContext *gl, GLuint id)
{
    return names_find(gl, NAMES_QUERY, id) != NULL;
}

/* ES keeps a deleted query active until it is ended (3.0, section 2.14). Desktop programs count on its ending here. */
void gl_delete_queries(GlContext *gl, GLsizei n, const GLuint *ids)
{
    REQUIRE(gl, n >= 0, GL_INVALID_VALUE, "the count is negative");

    for (GLsizei i = 0; i < n; i++) {
        const Query *query = names_find(gl, NAMES_QUERY, ids[i]);
        if (query && is_active(gl, query) && gl->api & API_DESKTOP)
            activate(gl, active_kind(gl, query), NULL);
        names_remove(gl, NAMES_QUERY, ids[i]);
    }
}

static Counter *start_counter(GlContext *gl, GLenum target)
{
    Counter *counter = make_counter();
    if (!counter)
        return NULL;
    Fence **fence = target == GL_TIMESTAMP ? &counter->end : target == GL_TIME_ELAPSED ? &counter->start : NULL;
    if (!fence || (*fence = renderer_fence(gl->renderer)))
        return counter;
    free(counter);
    return NULL;
}

/* Gives the query, which its first use makes, a new counter. NULL, with the error raised, if it cannot be used. */
static Query *restart(GlContext *gl, GLuint id, GLenum target)
{
    Query *query = names_find(gl, NAMES_QUERY, id);
    bool may_invent_name = gl->api == API_COMPAT && target != GL_TIMESTAMP;
    REQUIRE_OR(gl, id != 0 && (may_invent_name || names_is_used(gl, NAMES_QUERY, id)), NULL, GL_INVALID_OPERATION,
               "%u is not a name from glGenQueries", id);
    REQUIRE_OR(gl, !query || query->target == target || (is_boolean(query->target) && is_boolean(target)), NULL,
               GL_INVALID_OPERATION, "query %u has another target", id);
    REQUIRE_OR(gl, !query || !is_active(gl, query), NULL, GL_INVALID_OPERATION, "query %u is active", id);
    REQUIRE_OR(gl, !query || query != gl->queries->condition, NULL, GL_INVALID_OPERATION,
               "query %u is in use for conditional rendering", id);
    Counter *counter = start_counter(gl, target);
    REQUIRE_MEMORY_OR(gl, counter, NULL);

    query = names_find_or_make(gl, NAMES_QUERY, id, make_query, target);
    if (query) {
        OBJECT_BIND(query->counter, counter);
        query->target = target;
    }
    object_release(counter);
    return query;
}

/* QUERY_KINDS, with the error raised, for a bad target or index. */
static QueryKind checked_kind(GlContext *gl, GLenum target, GLuint index)
{
    QueryKind kind = query_kind_of(gl, target);
    GLuint count = kind >= QUERY_GENERATED ? TS_MAX_STREAMS : 1;
    REQUIRE_OR(gl, kind != QUERY_KINDS, QUERY_KINDS, GL_INVALID_ENUM, "0x%X is not a query target", target);
    REQUIRE_OR(gl, index < count, QUERY_KINDS, GL_INVALID_VALUE, "the index must be under %u", count);
    return kind + index;
}

void gl_begin_query_indexed(GlContext *gl, GLenum target, GLuint index, GLuint id)
{
    QueryKind kind = checked_kind(gl, target, index);
    if (kind == QUERY_KINDS)
        return;
    REQUIRE(gl, !gl->queries->active[kind], GL_INVALID_OPERATION, "such a query is active already");

    Query *query = restart(gl, id, target);
    if (query)
        query->number = ++gl->queries->begun;
    activate(gl, kind, query);
}

void gl_begin_query(GlContext *gl, GLenum target, GLuint id)
{
    gl_begin_query_indexed(gl, target, 0, id);
}

void gl_end_query_indexed(GlContext *gl, GLenum target, GLuint index)
{
    QueryKind kind = checked_kind(gl, target, index);
    if (kind == QUERY_KINDS)
        return;
    Query *query = gl->queries->active[kind];
    REQUIRE(gl, query && query->target == target, GL_INVALID_OPERATION, "no such query is active");

    if (kind == QUERY_TIME && !(query->counter->end = renderer_fence(gl->renderer)))
        raise_out_of_memory(gl);
    activate(gl, kind, NULL);
}

void gl_end_query(GlContext *gl, GLenum target)
{
    gl_end_query_indexed(gl, target, 0);
}

void gl_query_counter(GlContext *gl, GLuint id, GLenum target)
{
    REQUIRE(gl, target == GL_TIMESTAMP, GL_INVALID_ENUM, "target must be GL_TIMESTAMP");

    restart(gl, id, target);
}

void gl_get_query_indexed(GlContext *gl, GLenum target, GLuint index, GLenum pname, Answer answer)
{
    bool is_timestamp = target == GL_TIMESTAMP && api_has_enum(gl, target);
    QueryKind kind = checked_kind(gl, is_timestamp ? GL_TIME_ELAPSED : target, index);
    if (kind == QUERY_KINDS)
        return;
    REQUIRE(gl, pname == GL_CURRENT_QUERY || (pname == GL_QUERY_COUNTER_BITS && api_has_enum(gl, pname)),
            GL_INVALID_ENUM, "0x%X is not a parameter of a query target", pname);

    const Query *query = gl->queries->active[kind];
    if (pname == GL_QUERY_COUNTER_BITS)
        answer_value(answer, is_boolean(target) ? 1 : 64);
    else
        answer_value(answer, query && query->target == target ? (GLint)query->object.name : 0);
}

void gl_get_query(GlContext *gl, GLenum target, GLenum pname, Answer answer)
{
    gl_get_query_indexed(gl, target, 0, pname, answer);
}
