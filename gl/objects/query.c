#include "gl/objects/query.h"

#include "core/stats.h"
#include "gl/context.h"

#include <stdlib.h>

/* Apart from its query, which may begin again, or be deleted, while a pass still counts. */
typedef struct {
    Resource resource;
    atomic_uint_fast64_t count;
    Fence *start, *end; /* of a timer */
} Counter;

typedef struct {
    GlObject object;
    GLenum target; /* for good, from its first use */
    Counter *counter;
    uint64_t number; /* in the order of beginning */
} Query;

/* One query of each kind may be active. */
typedef enum { QUERY_SAMPLES, QUERY_GENERATED, QUERY_WRITTEN, QUERY_TIME, QUERY_KINDS } QueryKind;

typedef struct Queries {
    Query *active[QUERY_KINDS];
    Query *condition;
    bool discards;
    uint64_t begun, last_seen_ready[QUERY_KINDS]; /* numbers of queries */
} Queries;

static void destroy_counter(Resource *resource)
{
    Counter *counter = (Counter *)resource;
    object_release(counter->start);
    object_release(counter->end);
    free(counter);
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
    return gl->queries->active[QUERY_GENERATED] || gl->queries->active[QUERY_WRITTEN];
}

void query_add_primitives(GlContext *gl, uint64_t generated, uint64_t written)
{
    Query *const *active = gl->queries->active;
    if (active[QUERY_GENERATED])
        active[QUERY_GENERATED]->counter->count += generated;
    if (active[QUERY_WRITTEN])
        active[QUERY_WRITTEN]->counter->count += written;
}

/* QUERY_KINDS for what is no target. */
static QueryKind kind_of(const GlContext *gl, GLenum target)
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

static bool is_boolean(GLenum target)
{
    return target == GL_ANY_SAMPLES_PASSED || target == GL_ANY_SAMPLES_PASSED_CONSERVATIVE;
}

static bool is_active(const GlContext *gl, const Query *query)
{
    QueryKind kind = kind_of(gl, query->target);
    return kind != QUERY_KINDS && gl->queries->active[kind] == query;
}

static void activate(GlContext *gl, QueryKind kind, Query *query)
{
    OBJECT_BIND(gl->queries->active[kind], query);
    gl->dirty |= kind == QUERY_SAMPLES ? DIRTY_OUTPUT : 0;
}

void gl_gen_queries(GlContext *gl, GLsizei n, GLuint *ids)
{
    names_generate(gl, NAMES_QUERY, n, ids);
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
            activate(gl, kind_of(gl, query->target), NULL);
        names_remove(gl, NAMES_QUERY, ids[i]);
    }
}

static Counter *create_counter(GlContext *gl, GLenum target)
{
    Counter *counter = calloc(1, sizeof *counter);
    if (!counter)
        return NULL;
    resource_init(&counter->resource, destroy_counter);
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
    REQUIRE_OR(gl, !query || query->target == target, NULL, GL_INVALID_OPERATION, "query %u has another target", id);
    REQUIRE_OR(gl, !query || query != gl->queries->condition, NULL, GL_INVALID_OPERATION,
               "query %u is in use for conditional rendering", id);
    Counter *counter = create_counter(gl, target);
    REQUIRE_MEMORY_OR(gl, counter, NULL);

    if (query) {
        object_release(query->counter);
        query->counter = counter;
        return query;
    }
    query = malloc(sizeof *query);
    if (!query)
        object_release(counter);
    REQUIRE_MEMORY_OR(gl, query, NULL);
    *query = (Query){.target = target, .counter = counter};
    object_init(&query->object, id, destroy_query);
    return names_insert(gl, NAMES_QUERY, &query->object) ? query : NULL;
}

void gl_begin_query(GlContext *gl, GLenum target, GLuint id)
{
    QueryKind kind = kind_of(gl, target);
    REQUIRE(gl, kind != QUERY_KINDS, GL_INVALID_ENUM, "0x%X is not a query target", target);
    REQUIRE(gl, !gl->queries->active[kind], GL_INVALID_OPERATION, "such a query is active already");

    Query *query = restart(gl, id, target);
    if (query)
        query->number = ++gl->queries->begun;
    activate(gl, kind, query);
}

void gl_end_query(GlContext *gl, GLenum target)
{
    QueryKind kind = kind_of(gl, target);
    REQUIRE(gl, kind != QUERY_KINDS, GL_INVALID_ENUM, "0x%X is not a query target", target);
    Query *query = gl->queries->active[kind];
    REQUIRE(gl, query && query->target == target, GL_INVALID_OPERATION, "no such query is active");

    if (kind == QUERY_TIME && !(query->counter->end = renderer_fence(gl->renderer)))
        raise_out_of_memory(gl);
    activate(gl, kind, NULL);
}

void gl_query_counter(GlContext *gl, GLuint id, GLenum target)
{
    REQUIRE(gl, target == GL_TIMESTAMP, GL_INVALID_ENUM, "target must be GL_TIMESTAMP");

    restart(gl, id, target);
}

void gl_get_query(GlContext *gl, GLenum target, GLenum pname, Answer answer)
{
    QueryKind kind = kind_of(gl, target);
    REQUIRE(gl, kind != QUERY_KINDS || (target == GL_TIMESTAMP && api_has_enum(gl, target)), GL_INVALID_ENUM,
            "0x%X is not a query target", target);
    REQUIRE(gl, pname == GL_CURRENT_QUERY || (pname == GL_QUERY_COUNTER_BITS && api_has_enum(gl, pname)),
            GL_INVALID_ENUM, "0x%X is not a parameter of a query target", pname);

    const Query *query = kind != QUERY_KINDS ? gl->queries->active[kind] : NULL;
    if (pname == GL_QUERY_COUNTER_BITS)
        answer_value(answer, is_boolean(target) ? 1 : 64);
    else
        answer_value(answer, query && query->target == target ? (GLint)query->object.name : 0);
}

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

void gl_get_query_object(GlContext *gl, GLuint id, GLenum pname, Answer answer)
{
    const Query *query = names_find(gl, NAMES_QUERY, id);
    REQUIRE(gl, query, GL_INVALID_OPERATION, "%u is not a query", id);
    REQUIRE(gl, !is_active(gl, query), GL_INVALID_OPERATION, "the query is active");
    REQUIRE(gl, pname == GL_QUERY_RESULT || pname == GL_QUERY_RESULT_AVAILABLE, GL_INVALID_ENUM,
            "pname must be GL_QUERY_RESULT or GL_QUERY_RESULT_AVAILABLE");

    bool is_ready = await_result(gl, query, pname == GL_QUERY_RESULT ? WAIT_FOR_EVER : 0);
    /* Passes may finish in any order, but queries of a kind must become available in theirs. */
    if (query->target != GL_TIMESTAMP) {
        uint64_t *last = &gl->queries->last_seen_ready[kind_of(gl, query->target)];
        *last = is_ready && query->number > *last ? query->number : *last;
        is_ready = query->number <= *last;
    }
    answer_count(answer, pname == GL_QUERY_RESULT ? result_of(query) : is_ready);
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
    REQUIRE(gl, mode >= GL_QUERY_WAIT && mode <= GL_QUERY_BY_REGION_NO_WAIT, GL_INVALID_ENUM,
            "0x%X is not a mode of conditional rendering", mode);
    REQUIRE(gl, kind_of(gl, query->target) == QUERY_SAMPLES, GL_INVALID_OPERATION, "the query does not count samples");
    REQUIRE(gl, !is_active(gl, query), GL_INVALID_OPERATION, "the query is active");

    OBJECT_BIND(gl->queries->condition, query);
    await_result(gl, query, WAIT_FOR_EVER);
    gl->queries->discards = query->counter->count == 0;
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
