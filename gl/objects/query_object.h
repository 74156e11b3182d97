/* What the two halves of queries share: beginning and ending them, and using their results. */
#pragma once

#include "gl/context.h"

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

/* One query of each kind may be active. Each stream has its own two kinds that count primitives. */
typedef enum {
    QUERY_SAMPLES,
    QUERY_TIME,
    QUERY_GENERATED,
    QUERY_WRITTEN = QUERY_GENERATED + TS_MAX_STREAMS,
    QUERY_KINDS = QUERY_WRITTEN + TS_MAX_STREAMS,
} QueryKind;

typedef struct Queries {
    Query *active[QUERY_KINDS];
    unsigned active_kinds; /* the same, as a set */
    Query *condition;
    bool discards;
    uint64_t begun, last_seen_ready[QUERY_KINDS]; /* numbers of queries */
} Queries;

/* That of stream 0, or QUERY_KINDS for what is no target. */
QueryKind query_kind_of(const GlContext *gl, GLenum target);

static inline bool is_boolean(GLenum target)
{
    return target == GL_ANY_SAMPLES_PASSED || target == GL_ANY_SAMPLES_PASSED_CONSERVATIVE;
}

/* QUERY_KINDS if it is not active. */
static inline QueryKind active_kind(const GlContext *gl, const Query *query)
{
    FOR_EACH_BIT (kind, gl->queries->active_kinds)
        if (gl->queries->active[kind] == query)
            return (QueryKind)kind;
    return QUERY_KINDS;
}

static inline bool is_active(const GlContext *gl, const Query *query)
{
    return active_kind(gl, query) != QUERY_KINDS;
}
