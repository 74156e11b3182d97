/* How points, lines and polygons are rasterized. */
#include "gl/context.h"
#include "gl/pixels/client.h"

static PolygonState *edit_polygon_state(GlContext *gl)
{
    gl->dirty |= DIRTY_RASTER;
    return &gl->polygon;
}

void gl_polygon_mode(GlContext *gl, GLenum face, GLenum mode)
{
    REQUIRE(gl, is_face(face), GL_INVALID_ENUM, "face must be GL_FRONT, GL_BACK or GL_FRONT_AND_BACK");
    REQUIRE(gl, face == GL_FRONT_AND_BACK || gl->api == API_COMPAT, GL_INVALID_ENUM,
            "in the core profile, face must be GL_FRONT_AND_BACK");
    REQUIRE(gl, mode >= GL_POINT && mode <= GL_FILL, GL_INVALID_ENUM, "mode must be GL_POINT, GL_LINE or GL_FILL");

    PolygonState *polygon = edit_polygon_state(gl);
    if (face != GL_BACK)
        polygon->mode[FACE_FRONT] = mode;
    if (face != GL_FRONT)
        polygon->mode[FACE_BACK] = mode;
}

void gl_cull_face(GlContext *gl, GLenum mode)
{
    REQUIRE(gl, is_face(mode), GL_INVALID_ENUM, "mode must be GL_FRONT, GL_BACK or GL_FRONT_AND_BACK");

    edit_polygon_state(gl)->cull_face = mode;
}

void gl_front_face(GlContext *gl, GLenum mode)
{
    REQUIRE(gl, mode == GL_CW || mode == GL_CCW, GL_INVALID_ENUM, "mode must be GL_CW or GL_CCW");

    edit_polygon_state(gl)->front_face = mode;
}

void gl_shade_model(GlContext *gl, GLenum mode)
{
    REQUIRE(gl, mode == GL_FLAT || mode == GL_SMOOTH, GL_INVALID_ENUM, "mode must be GL_FLAT or GL_SMOOTH");

    edit_polygon_state(gl)->shade_model = mode;
}

void gl_provoking_vertex(GlContext *gl, GLenum mode)
{
    REQUIRE(gl, mode == GL_FIRST_VERTEX_CONVENTION || mode == GL_LAST_VERTEX_CONVENTION, GL_INVALID_ENUM,
            "mode must be GL_FIRST_VERTEX_CONVENTION or GL_LAST_VERTEX_CONVENTION");

    gl->draw.provoking_vertex = mode;
    gl->dirty |= DIRTY_RASTER;
}

void gl_polygon_offset(GlContext *gl, GLfloat factor, GLfloat units)
{
    PolygonState *polygon = edit_polygon_state(gl);
    polygon->offset_factor = factor;
    polygon->offset_units = units;
}

void gl_polygon_stipple(GlContext *gl, const GLubyte *mask)
{
    if (client_unpack_stipple(gl, mask, gl->polygon.stipple))
        gl->dirty |= DIRTY_STIPPLE;
}

void gl_get_polygon_stipple(GlContext *gl, GLubyte *mask)
{
    client_pack_stipple(gl, mask, gl->polygon.stipple);
}

void gl_line_width(GlContext *gl, GLfloat width)
{
    REQUIRE(gl, width > 0, GL_INVALID_VALUE, "the width must be positive");
    REQUIRE(gl, width <= 1 || !gl->options.is_forward_compatible || gl->api != API_CORE, GL_INVALID_VALUE,
            "a forward-compatible context has no wide lines");

    gl->line.width = width;
    gl->dirty |= DIRTY_RASTER;
}

void gl_line_stipple(GlContext *gl, GLint factor, GLushort pattern)
{
    gl->line.stipple_factor = clamp_int(factor, 1, 256);
    gl->line.stipple_pattern = pattern;
    gl->dirty |= DIRTY_RASTER;
}

static PointState *edit_point_state(GlContext *gl)
{
    gl->dirty |= DIRTY_POINT;
    return &gl->point;
}

void gl_point_size(GlContext *gl, GLfloat size)
{
    REQUIRE(gl, size > 0, GL_INVALID_VALUE, "the size must be positive");

    edit_point_state(gl)->size = size;
}

static void set_point_size(GlContext *gl, float *size, const Params *params)
{
    REQUIRE(gl, params->value[0] >= 0, GL_INVALID_VALUE, "the size is negative");

    *size = params_float(params, 0);
}

void gl_point_parameter(GlContext *gl, GLenum pname, const Params *params)
{
    REQUIRE(gl, api_has_enum(gl, pname), GL_INVALID_ENUM, "0x%X is not a point parameter", pname);
    REQUIRE(gl, params->is_complete, GL_INVALID_ENUM, "0x%X takes several values", pname);

    PointState *point = edit_point_state(gl);
    switch (pname) {
    case GL_POINT_SIZE_MIN:
        set_point_size(gl, &point->min_size, params);
        break;
    case GL_POINT_SIZE_MAX:
        set_point_size(gl, &point->max_size, params);
        break;
    case GL_POINT_FADE_THRESHOLD_SIZE:
        set_point_size(gl, &point->fade_threshold, params);
        break;
    case GL_POINT_DISTANCE_ATTENUATION:
        for (int i = 0; i < 3; i++)
            point->attenuation[i] = params_float(params, i);
        break;
    case GL_POINT_SPRITE_COORD_ORIGIN:
        REQUIRE(gl, params_enum(params) == GL_LOWER_LEFT || params_enum(params) == GL_UPPER_LEFT, GL_INVALID_VALUE,
                "the origin must be GL_LOWER_LEFT or GL_UPPER_LEFT");
        point->sprite_origin = params_enum(params);
        break;
    default:
        raise_error(gl, GL_INVALID_ENUM, "0x%X is not a point parameter", pname);
    }
}
