/* Compiling the commands that take arrays of values. If a count is bad the list keeps no values, and the command raises
 * its error when it runs. */
#include "gl/context.h"
#include "gl/list/list.h"
#include "gl/list/record.h"

#include <string.h>

static const void *keep(GlContext *gl, const void *values, GLsizei count, size_t bytes_each)
{
    return values && count > 0 ? list_copy(gl, values, (size_t)count * bytes_each) : NULL;
}

void save_call_lists(GlContext *gl, GLsizei n, GLenum type, const void *lists)
{
    record_call_lists(gl, n, type, keep(gl, lists, n, list_name_bytes(type)));
}

static const GLenum *keep_draw_buffers(GlContext *gl, GLsizei count, const GLenum *buffers)
{
    return keep(gl, buffers, count <= TS_MAX_COLOR_BUFFERS ? count : 0, sizeof *buffers);
}

void save_draw_buffers(GlContext *gl, GLsizei n, const GLenum *bufs)
{
    record_draw_buffers(gl, n, keep_draw_buffers(gl, n, bufs));
}

void save_named_framebuffer_draw_buffers(GlContext *gl, GLuint framebuffer, GLsizei n, const GLenum *bufs)
{
    record_named_framebuffer_draw_buffers(gl, framebuffer, n, keep_draw_buffers(gl, n, bufs));
}

static GLsizei viewport_count(GLsizei count)
{
    return count <= TS_MAX_VIEWPORTS ? count : 0;
}

void save_viewport_array(GlContext *gl, GLuint first, GLsizei count, const GLfloat *v)
{
    record_viewport_array(gl, first, count, keep(gl, v, viewport_count(count), 4 * sizeof *v));
}

void save_scissor_array(GlContext *gl, GLuint first, GLsizei count, const GLint *v)
{
    record_scissor_array(gl, first, count, keep(gl, v, viewport_count(count), 4 * sizeof *v));
}

void save_depth_range_array(GlContext *gl, GLuint first, GLsizei count, const GLdouble *v)
{
    record_depth_range_array(gl, first, count, keep(gl, v, viewport_count(count), 2 * sizeof *v));
}

void save_patch_parameterfv(GlContext *gl, GLenum pname, const GLfloat *values)
{
    GLsizei count = pname == GL_PATCH_DEFAULT_OUTER_LEVEL ? 4 : pname == GL_PATCH_DEFAULT_INNER_LEVEL ? 2 : 0;
    record_patch_parameterfv(gl, pname, keep(gl, values, count, sizeof *values));
}

void save_prioritize_textures(GlContext *gl, GLsizei n, const GLuint *textures, const GLfloat *priorities)
{
    textures = keep(gl, textures, n, sizeof *textures);
    record_prioritize_textures(gl, n, textures, keep(gl, priorities, n, sizeof *priorities));
}

static const void *keep_uniforms(GlContext *gl, GLsizei count, UniformShape shape, const void *values)
{
    return keep(gl, values, count,
                (shape.type == GL_DOUBLE ? sizeof(double) : sizeof(float)) * shape.columns * shape.rows);
}

void save_uniform(GlContext *gl, GLint location, GLsizei count, UniformShape shape, const void *values)
{
    record_uniform(gl, location, count, shape, keep_uniforms(gl, count, shape, values));
}

void save_program_uniform(GlContext *gl, GLuint program, GLint location, GLsizei count, UniformShape shape,
                          const void *values)
{
    record_program_uniform(gl, program, location, count, shape, keep_uniforms(gl, count, shape, values));
}

void save_uniform_subroutines(GlContext *gl, GLenum shadertype, GLsizei count, const GLuint *indices)
{
    record_uniform_subroutines(gl, shadertype, count,
                               keep(gl, indices, count <= SUBROUTINE_LOCATIONS ? count : 0, sizeof *indices));
}

/* Of a map's points, or 0 for a bad target. `first` is the first target of its kind. */
static int components_of(GLenum target, GLenum first)
{
    static const uint8_t components[MAP_KINDS] = {4, 1, 3, 1, 2, 3, 4, 3, 4};
    return target - first < MAP_KINDS ? components[target - first] : 0;
}

/* Packs the control points, and sets the strides to match. */
static const void *keep_points(GlContext *gl, int components, const int order[2], int stride[2], GLenum type,
                               const uint8_t *points)
{
    for (int axis = 0; axis < 2; axis++) {
        if (!points || components == 0 || stride[axis] < components || order[axis] < 1 ||
            order[axis] > MAX_BEZIER_ORDER)
            return NULL;
    }
    size_t unit = type == GL_DOUBLE ? sizeof(GLdouble) : sizeof(GLfloat);
    size_t point_bytes = (size_t)components * unit;
    uint8_t *copy = list_allocate(gl, (size_t)order[0] * (size_t)order[1] * point_bytes);
    uint8_t *to = copy;
    for (size_t u = 0; copy && u < (size_t)order[0]; u++) {
        for (size_t v = 0; v < (size_t)order[1]; v++)
            to = mempcpy(to, points + (u * (size_t)stride[0] + v * (size_t)stride[1]) * unit, point_bytes);
    }
    stride[0] = components * order[1];
    stride[1] = components;
    return copy;
}

void save_map1(GlContext *gl, GLenum target, GLfloat u1, GLfloat u2, GLint stride, GLint order, GLenum type,
               const void *points)
{
    int strides[2] = {stride, stride};
    points = keep_points(gl, components_of(target, GL_MAP1_COLOR_4), (int[]){order, 1}, strides, type, points);
    record_map1(gl, target, u1, u2, strides[0], order, type, points);
}

void save_map2(GlContext *gl, GLenum target, GLfloat u1, GLfloat u2, GLint ustride, GLint uorder, GLfloat v1,
               GLfloat v2, GLint vstride, GLint vorder, GLenum type, const void *points)
{
    int strides[2] = {ustride, vstride};
    points = keep_points(gl, components_of(target, GL_MAP2_COLOR_4), (int[]){uorder, vorder}, strides, type, points);
    record_map2(gl, target, u1, u2, strides[0], uorder, v1, v2, strides[1], vorder, type, points);
}
