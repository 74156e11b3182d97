/* The maps and grids of evaluators. */
#include "gl/fixed/topics.h"

#include <stdlib.h>

static void init_map_set(MapSet *maps)
{
    static const struct {
        int components;
        float point[4];
    } initial[MAP_KINDS] = {
        [MAP_COLOR] = {4, {1, 1, 1, 1}},      [MAP_INDEX] = {1, {1}},      [MAP_NORMAL] = {3, {0, 0, 1}},
        [MAP_TEXCOORD_1] = {1, {0}},          [MAP_TEXCOORD_2] = {2, {0}}, [MAP_TEXCOORD_3] = {3, {0}},
        [MAP_TEXCOORD_4] = {4, {0, 0, 0, 1}}, [MAP_VERTEX_3] = {3, {0}},   [MAP_VERTEX_4] = {4, {0, 0, 0, 1}},
    };
    *maps = (MapSet){.grid_segments = {1, 1}, .grid_domain = {{0, 1}, {0, 1}}};
    for (int kind = 0; kind < MAP_KINDS; kind++)
        maps->patch[kind] = (Patch){initial[kind].components, {1, 1}, {{0, 1}, {0, 1}}, initial[kind].point};
}

void init_evaluators(GlContext *gl)
{
    init_map_set(&gl->fixed.evaluators.curves);
    init_map_set(&gl->fixed.evaluators.surfaces);
}

void destroy_evaluators(GlContext *gl)
{
    for (int kind = 0; kind < MAP_KINDS; kind++) {
        free(gl->fixed.evaluators.curves.owned_points[kind]);
        free(gl->fixed.evaluators.surfaces.owned_points[kind]);
    }
}

typedef struct {
    float start, end;
    int stride, order;
} MapAxis;

static void copy_points(float *to, int components, MapAxis u, MapAxis v, GLenum type, const void *points)
{
    for (int i = 0; i < u.order; i++) {
        for (int j = 0; j < v.order; j++) {
            size_t first = (size_t)i * (size_t)u.stride + (size_t)j * (size_t)v.stride;
            for (size_t at = first; at < first + (size_t)components; at++)
                *to++ = type == GL_DOUBLE ? (float)((const double *)points)[at] : ((const float *)points)[at];
        }
    }
}

static void define_map(GlContext *gl, MapSet *maps, GLenum kind, MapAxis u, MapAxis v, GLenum type, const void *points)
{
    REQUIRE(gl, kind < MAP_KINDS, GL_INVALID_ENUM, "target is not a map of this dimension");
    int components = maps->patch[kind].components;
    REQUIRE(gl, u.start != u.end && v.start != v.end, GL_INVALID_VALUE, "the ends of the domain must differ");
    REQUIRE(gl, min_int(u.order, v.order) >= 1 && max_int(u.order, v.order) <= MAX_BEZIER_ORDER, GL_INVALID_VALUE,
            "the order must be in 1..%d", MAX_BEZIER_ORDER);
    REQUIRE(gl, min_int(u.stride, v.stride) >= components, GL_INVALID_VALUE, "the stride must be at least %d",
            components);
    REQUIRE(gl, points, GL_INVALID_VALUE, "points is NULL");
    REQUIRE(gl, gl->active_texture == 0, GL_INVALID_OPERATION, "the active texture unit must be GL_TEXTURE0");

    float *copy = malloc(sizeof(float) * (size_t)u.order * (size_t)v.order * (size_t)components);
    REQUIRE_MEMORY(gl, copy);
    copy_points(copy, components, u, v, type, points);
    free(maps->owned_points[kind]);
    maps->owned_points[kind] = copy;
    maps->patch[kind] = (Patch){components, {u.order, v.order}, {{u.start, u.end}, {v.start, v.end}}, copy};
}

void gl_map1(GlContext *gl, GLenum target, GLfloat u1, GLfloat u2, GLint stride, GLint order, GLenum type,
             const void *points)
{
    define_map(gl, &gl->fixed.evaluators.curves, target - GL_MAP1_COLOR_4, (MapAxis){u1, u2, stride, order},
               (MapAxis){0, 1, stride, 1}, type, points);
}

void gl_map2(GlContext *gl, GLenum target, GLfloat u1, GLfloat u2, GLint ustride, GLint uorder, GLfloat v1, GLfloat v2,
             GLint vstride, GLint vorder, GLenum type, const void *points)
{
    define_map(gl, &gl->fixed.evaluators.surfaces, target - GL_MAP2_COLOR_4, (MapAxis){u1, u2, ustride, uorder},
               (MapAxis){v1, v2, vstride, vorder}, type, points);
}

void gl_get_map(GlContext *gl, GLenum target, GLenum query, Answer answer)
{
    bool is_curve = target - GL_MAP1_COLOR_4 < MAP_KINDS;
    REQUIRE(gl, is_curve || target - GL_MAP2_COLOR_4 < MAP_KINDS, GL_INVALID_ENUM, "0x%04X is not a map", target);
    REQUIRE(gl, query == GL_COEFF || query == GL_ORDER || query == GL_DOMAIN, GL_INVALID_ENUM,
            "query must be GL_COEFF, GL_ORDER or GL_DOMAIN");

    const EvaluatorState *evaluators = &gl->fixed.evaluators;
    const Patch *patch = is_curve ? &evaluators->curves.patch[target - GL_MAP1_COLOR_4]
                                  : &evaluators->surfaces.patch[target - GL_MAP2_COLOR_4];
    int axes = is_curve ? 1 : 2;
    int coefficients = patch->order[0] * patch->order[1] * patch->components;
    if (!check_result_room(gl, answer_bytes(answer, query == GL_COEFF    ? coefficients
                                                    : query == GL_DOMAIN ? 2 * axes
                                                                         : axes)))
        return;
    if (query == GL_COEFF)
        answer_floats(answer, patch->points, coefficients);
    else if (query == GL_DOMAIN)
        answer_floats(answer, (const float *)patch->domain, 2 * axes);
    else
        for (int axis = 0; axis < axes; axis++)
            answer_at(answer, axis, patch->order[axis]);
}

static void set_grid(MapSet *maps, int axis, int segments, float start, float end)
{
    maps->grid_segments[axis] = segments;
    maps->grid_domain[axis][0] = start;
    maps->grid_domain[axis][1] = end;
}

void gl_map_grid1(GlContext *gl, GLint un, GLfloat u1, GLfloat u2)
{
    REQUIRE(gl, un > 0, GL_INVALID_VALUE, "the number of segments must be positive");
    set_grid(&gl->fixed.evaluators.curves, 0, un, u1, u2);
}

void gl_map_grid2(GlContext *gl, GLint un, GLfloat u1, GLfloat u2, GLint vn, GLfloat v1, GLfloat v2)
{
    REQUIRE(gl, un > 0 && vn > 0, GL_INVALID_VALUE, "the numbers of segments must be positive");
    set_grid(&gl->fixed.evaluators.surfaces, 0, un, u1, u2);
    set_grid(&gl->fixed.evaluators.surfaces, 1, vn, v1, v2);
}
