#include "gl/context.h"
#include "gl/draw/arrays.h"
#include "gl/draw/current.h"
#include "gl/draw/feedback.h"
#include "gl/draw/immediate.h"
#include "gl/draw/submit.h"

#include <stdlib.h>

#define CURRENT_ROW(name, type, slot, floats, groups, dirty)                                          \
    {                                                                                                 \
        name, type, 0, 0, (floats) * sizeof(float), offsetof(GlContext, current[slot]), groups, dirty \
    }
#define CURRENT_SAVED(first, end, groups, dirty) \
    CURRENT_ROW(0, STATE_BYTES, first, (size_t)4 * ((end) - (first)), groups, dirty)

static const StateRow rows[] = {
    CURRENT_ROW(GL_CURRENT_COLOR, STATE_COLOR, ATTRIBUTE_COLOR, 4, 0, 0),
    CURRENT_ROW(GL_CURRENT_SECONDARY_COLOR, STATE_COLOR, ATTRIBUTE_SECONDARY_COLOR, 4, 0, 0),
    CURRENT_ROW(GL_CURRENT_NORMAL, STATE_COLOR, ATTRIBUTE_NORMAL, 3, 0, 0),
    CURRENT_ROW(GL_CURRENT_FOG_COORD, STATE_FLOAT, ATTRIBUTE_FOG_COORD, 1, 0, 0),
    CURRENT_ROW(GL_CURRENT_INDEX, STATE_FLOAT, ATTRIBUTE_COLOR_INDEX, 1, 0, 0),
    CURRENT_SAVED(ATTRIBUTE_POSITION, ATTRIBUTE_AMBIENT, GL_CURRENT_BIT, 0),
    CURRENT_SAVED(ATTRIBUTE_AMBIENT, ATTRIBUTE_GENERIC, GL_LIGHTING_BIT, DIRTY_MATERIAL),
    CURRENT_SAVED(ATTRIBUTE_GENERIC, CURRENT_COUNT, GL_CURRENT_BIT, 0),
    STATE_SAVED(color_indexes, GL_LIGHTING_BIT, 0),

    STATE_ROW(GL_ARRAY_ELEMENT_LOCK_FIRST_EXT, STATE_INT, locked_first, GROUP_CLIENT_VERTEX_ARRAY, 0),
    STATE_ROW(GL_ARRAY_ELEMENT_LOCK_COUNT_EXT, STATE_INT, locked_count, GROUP_CLIENT_VERTEX_ARRAY, 0),
    STATE_ROW(GL_PRIMITIVE_RESTART, STATE_ENABLE, draw.restarts, GROUP_CLIENT_VERTEX_ARRAY, 0),
    STATE_ROW(GL_PRIMITIVE_RESTART_FIXED_INDEX, STATE_ENABLE, draw.restarts_at_fixed_index, GROUP_CLIENT_VERTEX_ARRAY,
              0),
    STATE_ROW(GL_PRIMITIVE_RESTART_INDEX, STATE_INT, draw.restart_index, GROUP_CLIENT_VERTEX_ARRAY, 0),
    STATE_ROW(GL_PRIMITIVE_RESTART_INDEX_NV, STATE_INT, draw.restart_index, 0, 0),
    STATE_ROW(GL_PROVOKING_VERTEX, STATE_INT, draw.provoking_vertex, GL_LIGHTING_BIT, DIRTY_RASTER),
    STATE_ROW(GL_DEPTH_CLAMP, STATE_ENABLE, draw.clamps_depth, GL_TRANSFORM_BIT, DIRTY_RASTER | DIRTY_OUTPUT),
    STATE_ROW(GL_RASTERIZER_DISCARD, STATE_ENABLE, draw.discards, 0, 0),
    STATE_ROW(GL_PATCH_VERTICES, STATE_INT, draw.patch_vertices, 0, 0),
    STATE_ROW(GL_PATCH_DEFAULT_OUTER_LEVEL, STATE_FLOAT, draw.patch_outer_levels, 0, 0),
    STATE_ROW(GL_PATCH_DEFAULT_INNER_LEVEL, STATE_FLOAT, draw.patch_inner_levels, 0, 0),
    STATE_LIMIT(GL_MAX_PATCH_VERTICES, TS_MAX_PATCH_VERTICES),
    STATE_LIMIT(GL_MAX_TESS_GEN_LEVEL, TS_MAX_TESSELLATION_LEVEL),
    STATE_LIMIT(GL_MAX_GEOMETRY_SHADER_INVOCATIONS, TS_MAX_INVOCATIONS),
    STATE_LIMIT(GL_MAX_VERTEX_STREAMS, TS_MAX_STREAMS),
    STATE_LIMIT(GL_MAX_CULL_DISTANCES, TS_MAX_CLIP_PLANES),
    STATE_LIMIT(GL_MAX_COMBINED_CLIP_AND_CULL_DISTANCES, TS_MAX_CLIP_PLANES),
    STATE_LIMIT(GL_MAX_VERTEX_ATTRIBS, MAX_GENERIC_ATTRIBUTES),
    STATE_LIMIT(GL_MAX_VERTEX_ATTRIB_BINDINGS, MAX_GENERIC_ATTRIBUTES),
    STATE_LIMIT(GL_MAX_VERTEX_ATTRIB_RELATIVE_OFFSET, MAX_RELATIVE_OFFSET),
    STATE_LIMIT(GL_MAX_VERTEX_ATTRIB_STRIDE, MAX_ARRAY_STRIDE),
    STATE_LIMIT(GL_PRIMITIVE_RESTART_FOR_PATCHES_SUPPORTED, GL_FALSE),
    STATE_LIMIT(GL_MAX_ELEMENTS_VERTICES, 1 << 24),
    STATE_LIMIT(GL_MAX_ELEMENTS_INDICES, 1 << 24),
    STATE_LIMIT(GL_VERTEX_ARRAY_COUNT_EXT, 0),
    STATE_LIMIT(GL_NORMAL_ARRAY_COUNT_EXT, 0),
    STATE_LIMIT(GL_COLOR_ARRAY_COUNT_EXT, 0),
    STATE_LIMIT(GL_INDEX_ARRAY_COUNT_EXT, 0),
    STATE_LIMIT(GL_TEXTURE_COORD_ARRAY_COUNT_EXT, 0),
    STATE_LIMIT(GL_EDGE_FLAG_ARRAY_COUNT_EXT, 0),
};

static bool init(GlContext *gl)
{
    current_init(gl);
    gl->draw.provoking_vertex = GL_LAST_VERTEX_CONVENTION;
    gl->draw.patch_vertices = 3;
    gl_patch_parameterfv(gl, GL_PATCH_DEFAULT_OUTER_LEVEL, (const float[]){1, 1, 1, 1});
    gl_patch_parameterfv(gl, GL_PATCH_DEFAULT_INNER_LEVEL, (const float[]){1, 1});
    return immediate_init(gl) && arrays_init(gl) && feedback_init(gl) && submit_init(gl);
}

static void destroy(GlContext *gl)
{
    immediate_destroy(gl);
    arrays_destroy(gl);
    feedback_destroy(gl);
    free(gl->snapshots);
    object_release(gl->pixel_pack_buffer);
    object_release(gl->pixel_unpack_buffer);
}

static bool get(GlContext *gl, GLenum name, Answer answer)
{
    if (name == GL_MAX_ELEMENT_INDEX) {
        answer_value(answer, UINT32_MAX);
        return true;
    }
    if (name == GL_LAYER_PROVOKING_VERTEX) {
        answer_value(answer, api_has_enum(gl, GL_PROVOKING_VERTEX) ? GL_PROVOKING_VERTEX : GL_LAST_VERTEX_CONVENTION);
        return true;
    }
    if (name == GL_QUADS_FOLLOW_PROVOKING_VERTEX_CONVENTION && gl->api == API_COMPAT) { /* core has no quads */
        answer_value(answer, GL_FALSE);
        return true;
    }
    return current_get(gl, name, answer) || arrays_get(gl, name, answer) || feedback_get(gl, name, answer);
}

static bool is_enabled(GlContext *gl, GLenum name, bool *enabled)
{
    if (name == GL_PRIMITIVE_RESTART_NV) {
        *enabled = gl->draw.restarts;
        return true;
    }
    int array = array_of_capability(gl, name);
    *enabled = array >= 0 && (gl->arrays->bound->set.enabled & slot_bit(array));
    return array >= 0;
}

/* EXT_vertex_array enables arrays with glEnable. */
static bool set_enabled(GlContext *gl, GLenum name, bool enabled)
{
    if (array_of_capability(gl, name) < 0)
        return false;
    (enabled ? gl_enable_client_state : gl_disable_client_state)(gl, name);
    return true;
}

typedef struct {
    Buffer *pack_buffer, *unpack_buffer, *array_buffer;
    ArrayObject *bound;
    ArraySet set;
    int active_texture;
} Saved;

static void push(GlContext *gl, uint32_t groups, void *memory)
{
    Saved *saved = memory;
    saved->pack_buffer = object_retain(gl->pixel_pack_buffer);
    saved->unpack_buffer = object_retain(gl->pixel_unpack_buffer);
    if (groups & GROUP_CLIENT_VERTEX_ARRAY) {
        saved->array_buffer = object_retain(gl->arrays->array_buffer);
        saved->bound = object_retain(gl->arrays->bound);
        saved->active_texture = gl->arrays->active_texture;
        array_set_assign(&saved->set, &saved->bound->set);
    }
}

static void *unless_deleted(GlContext *gl, NameKind kind, void *object)
{
    return object && names_find(gl, kind, ((GlObject *)object)->name) == object ? object : NULL;
}

static void pop(GlContext *gl, uint32_t groups, const void *memory)
{
    const Saved *saved = memory;
    Arrays *arrays = gl->arrays;
    if (groups & GROUP_CLIENT_PIXEL_STORE) {
        OBJECT_BIND(gl->pixel_pack_buffer, unless_deleted(gl, NAMES_BUFFER, saved->pack_buffer));
        OBJECT_BIND(gl->pixel_unpack_buffer, unless_deleted(gl, NAMES_BUFFER, saved->unpack_buffer));
    }
    if (!(groups & GROUP_CLIENT_VERTEX_ARRAY))
        return;
    arrays->active_texture = saved->active_texture;
    OBJECT_BIND(arrays->array_buffer, unless_deleted(gl, NAMES_BUFFER, saved->array_buffer));
    if (saved->bound == arrays->unnamed || unless_deleted(gl, NAMES_VERTEX_ARRAY, saved->bound)) {
        OBJECT_BIND(arrays->bound, saved->bound);
        array_set_assign(&arrays->bound->set, &saved->set);
        OBJECT_BIND(arrays->bound->set.element_buffer, unless_deleted(gl, NAMES_BUFFER, saved->set.element_buffer));
    }
}

static void discard(void *memory)
{
    Saved *saved = memory;
    object_release(saved->pack_buffer);
    object_release(saved->unpack_buffer);
    object_release(saved->array_buffer);
    object_release(saved->bound);
    array_set_release(&saved->set);
}

const Module draw_module = {
    .rows = rows,
    .row_count = COUNT_OF(rows),
    .init = init,
    .destroy = destroy,
    .get = get,
    .get_indexed = arrays_get_indexed,
    .set_enabled = set_enabled,
    .is_enabled = is_enabled,
    .saved_groups = GROUP_CLIENT_PIXEL_STORE | GROUP_CLIENT_VERTEX_ARRAY,
    .saved_bytes = sizeof(Saved),
    .push = push,
    .pop = pop,
    .discard = discard,
};
