#include "gl/context.h"
#include "gl/objects/bindings.h"
#include "gl/objects/query.h"

static const StateRow rows[] = {
    STATE_LIMIT(GL_MAX_UNIFORM_BUFFER_BINDINGS, GLSL_MAX_UNIFORM_BUFFER_BINDINGS),
    STATE_LIMIT(GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT, UNIFORM_BUFFER_ALIGNMENT),
    STATE_LIMIT(GL_MAX_SHADER_STORAGE_BUFFER_BINDINGS, GLSL_MAX_STORAGE_BUFFER_BINDINGS),
    STATE_LIMIT(GL_SHADER_STORAGE_BUFFER_OFFSET_ALIGNMENT, STORAGE_BUFFER_ALIGNMENT),
    STATE_LIMIT(GL_MAX_ATOMIC_COUNTER_BUFFER_BINDINGS, GLSL_MAX_ATOMIC_COUNTER_BINDINGS),
    STATE_LIMIT(GL_MIN_MAP_BUFFER_ALIGNMENT, CACHE_LINE),
    STATE_LIMIT(GL_MAX_SERVER_WAIT_TIMEOUT, INT32_MAX),
};

static bool init(GlContext *gl)
{
    return bindings_init(gl) && queries_init(gl);
}

static void destroy(GlContext *gl)
{
    queries_destroy(gl);
    bindings_destroy(gl);
}

static bool get(GlContext *gl, GLenum name, Answer answer)
{
    return bindings_get(gl, name, answer) || queries_get(gl, name, answer);
}

const Module objects_module = {
    .rows = rows,
    .row_count = COUNT_OF(rows),
    .init = init,
    .destroy = destroy,
    .get = get,
    .get_indexed = bindings_get_indexed,
};
