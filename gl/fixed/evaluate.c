/* Evaluators: they turn points of a domain into immediate-mode vertices. */
#include "gl/draw/immediate.h"
#include "gl/fixed/topics.h"

/* The last enabled one from `first` to `last`, which has the most components. NULL if none is. */
static const Patch *enabled_patch(const MapSet *maps, MapKind first, MapKind last)
{
    for (int kind = (int)last; kind >= (int)first; kind--)
        if (maps->enabled[kind])
            return &maps->patch[kind];
    return NULL;
}

static const Patch *vertex_patch(const MapSet *maps)
{
    return enabled_patch(maps, MAP_VERTEX_3, MAP_VERTEX_4);
}

static Vec4 value_at(const Patch *patch, float u, float v)
{
    Vec4 value = {0, 0, 0, 1};
    patch_evaluate(patch, u, v, (float *)&value);
    return value;
}

static Vec4 normal_at(const Patch *patch, float u, float v)
{
    Vec4 normal = {0, 0, 0, 1};
    patch_normal(patch, u, v, (float *)&normal);
    return normal;
}

/* The vertex gets the evaluated attributes, but the current values stay. */
static void evaluate(GlContext *gl, const MapSet *maps, float u, float v)
{
    const Patch *position = vertex_patch(maps);
    if (!position)
        return;
    bool auto_normal = gl->fixed.evaluators.auto_normal && maps == &gl->fixed.evaluators.surfaces;
    struct {
        int slot;
        const Patch *patch;
        Vec4 saved;
    } attributes[] = {
        {.slot = ATTRIBUTE_COLOR, .patch = enabled_patch(maps, MAP_COLOR, MAP_COLOR)},
        {.slot = ATTRIBUTE_NORMAL, .patch = auto_normal ? position : enabled_patch(maps, MAP_NORMAL, MAP_NORMAL)},
        {.slot = ATTRIBUTE_TEXCOORD, .patch = enabled_patch(maps, MAP_TEXCOORD_1, MAP_TEXCOORD_4)},
    };

    for (int i = 0; i < COUNT_OF(attributes); i++) {
        const Patch *patch = attributes[i].patch;
        attributes[i].saved = gl->current[attributes[i].slot];
        if (patch)
            gl_attribute(gl, attributes[i].slot, patch == position ? normal_at(patch, u, v) : value_at(patch, u, v));
    }
    gl_vertex(gl, value_at(position, u, v));
    for (int i = 0; i < COUNT_OF(attributes); i++)
        if (attributes[i].patch)
            gl_attribute(gl, attributes[i].slot, attributes[i].saved);
}

/* Both ends are exact, so that neighbouring meshes meet. */
static float grid_line(const MapSet *maps, int axis, int64_t line)
{
    const float *domain = maps->grid_domain[axis];
    if (line == maps->grid_segments[axis])
        return domain[1];
    return (float)(domain[0] + (double)line * ((double)domain[1] - domain[0]) / maps->grid_segments[axis]);
}

static void evaluate_on_grid(GlContext *gl, const MapSet *maps, int64_t i, int64_t j)
{
    evaluate(gl, maps, grid_line(maps, 0, i), grid_line(maps, 1, j));
}

void gl_eval_coord1(GlContext *gl, GLfloat u)
{
    evaluate(gl, &gl->fixed.evaluators.curves, u, 0);
}

void gl_eval_coord2(GlContext *gl, GLfloat u, GLfloat v)
{
    evaluate(gl, &gl->fixed.evaluators.surfaces, u, v);
}

void gl_eval_point1(GlContext *gl, GLint i)
{
    evaluate_on_grid(gl, &gl->fixed.evaluators.curves, i, 0);
}

void gl_eval_point2(GlContext *gl, GLint i, GLint j)
{
    evaluate_on_grid(gl, &gl->fixed.evaluators.surfaces, i, j);
}

/* One primitive through a rectangle of the grid, ends included, a column after another. */
static void draw_block(GlContext *gl, const MapSet *maps, GLenum primitive, int64_t i1, int64_t i2, int64_t j1,
                       int64_t j2)
{
    gl_begin(gl, primitive);
    if (!gl->in_primitive)
        return;
    for (int64_t i = i1; i <= i2; i++)
        for (int64_t j = j1; j <= j2; j++)
            evaluate_on_grid(gl, maps, i, j);
    gl_end(gl);
}

void gl_eval_mesh1(GlContext *gl, GLenum mode, GLint i1, GLint i2)
{
    REQUIRE(gl, mode == GL_POINT || mode == GL_LINE, GL_INVALID_ENUM, "mode must be GL_POINT or GL_LINE");

    const MapSet *maps = &gl->fixed.evaluators.curves;
    if (!vertex_patch(maps))
        return;
    draw_block(gl, maps, mode == GL_POINT ? GL_POINTS : GL_LINE_STRIP, i1, i2, 0, 0);
    immediate_flush(gl);
}

void gl_eval_mesh2(GlContext *gl, GLenum mode, GLint i1, GLint i2, GLint j1, GLint j2)
{
    REQUIRE(gl, mode == GL_POINT || mode == GL_LINE || mode == GL_FILL, GL_INVALID_ENUM,
            "mode must be GL_POINT, GL_LINE or GL_FILL");

    const MapSet *maps = &gl->fixed.evaluators.surfaces;
    if (!vertex_patch(maps) || i1 > i2 || j1 > j2)
        return;
    if (mode == GL_FILL)
        for (int64_t j = j1; j < j2; j++)
            draw_block(gl, maps, GL_QUAD_STRIP, i1, i2, j, j + 1);
    else
        for (int64_t j = j1; j <= j2; j++)
            draw_block(gl, maps, mode == GL_POINT ? GL_POINTS : GL_LINE_STRIP, i1, i2, j, j);
    if (mode == GL_LINE)
        for (int64_t i = i1; i <= i2; i++)
            draw_block(gl, maps, GL_LINE_STRIP, i, i, j1, j2);
    immediate_flush(gl);
}
