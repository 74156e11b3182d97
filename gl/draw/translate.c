#include "gl/draw/translate.h"

#include "gl/context.h"
#include "gl/draw/stages.h"

static void translate_viewport(const ViewportState *viewport, RasterState *raster)
{
    for (int axis = 0; axis < 2; axis++) {
        double half = viewport->box[2 + axis] / 2.0;
        raster->viewport_scale[axis] = (float)half;
        raster->viewport_offset[axis] = (float)(viewport->box[axis] + half);
    }
    if (viewport->clip_origin == GL_UPPER_LEFT)
        raster->viewport_scale[1] = -raster->viewport_scale[1];

    double near = viewport->depth_range[0];
    double far = viewport->depth_range[1];
    raster->clips_depth_at_zero = viewport->clip_depth_mode == GL_ZERO_TO_ONE;
    raster->viewport_scale[2] = (float)(raster->clips_depth_at_zero ? far - near : (far - near) / 2);
    raster->viewport_offset[2] = (float)(raster->clips_depth_at_zero ? near : (far + near) / 2);
}

static void translate_polygons(const GlContext *gl, RasterState *raster)
{
    const PolygonState *polygon = &gl->polygon;
    raster->front_is_clockwise = (polygon->front_face == GL_CW) != (gl->viewport.clip_origin == GL_UPPER_LEFT);
    raster->culls[FACE_FRONT] = polygon->culls && polygon->cull_face != GL_BACK;
    raster->culls[FACE_BACK] = polygon->culls && polygon->cull_face != GL_FRONT;
    for (int face = 0; face < FACE_COUNT; face++)
        raster->mode[face] = (PolygonMode)(polygon->mode[face] - GL_POINT);
    for (int mode = 0; mode < POLYGON_MODE_COUNT; mode++)
        raster->offsets[mode] = polygon->offsets[mode];
    raster->offset_factor = polygon->offset_factor;
    raster->offset_units = polygon->offset_units;
    raster->flat_shaded = polygon->shade_model == GL_FLAT;
    raster->smooth_polygons = polygon->smooth;
}

static void translate_points(const PointState *point, bool size_is_programmed, RasterState *raster)
{
    raster->point_size = point->size;
    raster->min_point_size = size_is_programmed ? 0 : clamp_float(point->min_size, 0, TS_MAX_POINT_SIZE);
    raster->max_point_size = clamp_float(size_is_programmed ? TS_MAX_POINT_SIZE : point->max_size,
                                         raster->min_point_size, TS_MAX_POINT_SIZE);
    raster->point_fade_threshold = point->fade_threshold;
    raster->point_sprites = point->sprites;
    raster->sprite_origin_is_top = point->sprite_origin == GL_UPPER_LEFT;
    raster->smooth_points = point->smooth;
}

void translate_raster_state(GlContext *gl, Rect bounds, bool has_vertex_program, RasterState *raster)
{
    *raster = (RasterState){
        .scissor = scissor_apply(&gl->scissor, bounds),
        .line_width = clamp_float(gl->line.width, 0, TS_MAX_LINE_WIDTH),
        .line_stipple = gl->line.stippled ? (uint16_t)gl->line.stipple_pattern : 0xFFFF,
        .line_stipple_factor = (uint16_t)gl->line.stipple_factor,
        .smooth_lines = gl->line.smooth,
        .multisample = gl->multisample.enabled,
    };
    translate_viewport(&gl->viewport, raster);
    translate_polygons(gl, raster);
    translate_points(&gl->point, has_vertex_program && gl->program_point_size, raster);
    fixed_raster_state(gl, raster);
    if (has_vertex_program)
        raster->two_sided = gl->program_two_side;
}
