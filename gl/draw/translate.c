#include "gl/draw/translate.h"

#include "gl/context.h"
#include "gl/draw/stages.h"
#include "gl/framebuffer/target.h"

#include <string.h>

static Viewport translate_viewport(const GlContext *gl, int index, Rect bounds)
{
    const ViewportState *state = &gl->viewport;
    Viewport view = {.scissor = scissor_apply_at(&gl->scissor, index, bounds)};
    for (int axis = 0; axis < 2; axis++) {
        view.scale[axis] = state->box[index][2 + axis] / 2;
        view.offset[axis] = state->box[index][axis] + view.scale[axis];
    }
    if (state->clip_origin == GL_UPPER_LEFT)
        view.scale[1] = -view.scale[1];

    double near = state->depth_range[2 * index], far = state->depth_range[2 * index + 1];
    bool is_from_zero = state->clip_depth_mode == GL_ZERO_TO_ONE;
    view.scale[2] = (float)(is_from_zero ? far - near : (far - near) / 2);
    view.offset[2] = (float)(is_from_zero ? near : (far + near) / 2);
    return view;
}

static bool translate_viewport_array(GlContext *gl, Rect bounds, RasterState *raster)
{
    Viewport *views = renderer_allocate(gl->renderer, TS_MAX_VIEWPORTS * sizeof *views);
    for (int i = 0; views && i < TS_MAX_VIEWPORTS; i++)
        views[i] = translate_viewport(gl, i, bounds);
    raster->viewports = views;
    return views != NULL;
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
    raster->first_vertex_provokes = gl->draw.provoking_vertex == GL_FIRST_VERTEX_CONVENTION;
    raster->flat_shaded = polygon->shade_model == GL_FLAT;
    raster->smooth_polygons = polygon->smooth;
}

static void translate_points(const GlContext *gl, bool has_program, RasterState *raster)
{
    const PointState *point = &gl->point;
    bool size_is_programmed = has_program && (gl->program_point_size || gl->api == API_ES);
    raster->takes_point_size = size_is_programmed || !has_program;
    raster->point_size = point->size;
    raster->min_point_size =
        size_is_programmed ? (float)(gl->api == API_ES) : clamp_float(point->min_size, 0, TS_MAX_POINT_SIZE);
    raster->max_point_size = clamp_float(size_is_programmed ? TS_MAX_POINT_SIZE : point->max_size,
                                         raster->min_point_size, TS_MAX_POINT_SIZE);
    raster->point_fade_threshold = point->fade_threshold;
    raster->point_sprites = point->sprites || !(gl->api & API_FIXED);
    raster->sprite_origin_is_top = point->sprite_origin == GL_UPPER_LEFT;
    raster->smooth_points = point->smooth;
}

/* A stage that writes no distances is clipped by the user's planes, which are in eye space. They apply to its clip
 * vertex, or else to its position: as they are since GLSL 1.30. Before that it is undefined, and programs expect what
 * fixed function does, so they are carried into clip space. */
static bool translate_clipping(GlContext *gl, uint64_t outputs, RasterState *raster)
{
    unsigned enabled = fixed_enabled_clip_planes(gl);
    if (!enabled || outputs & CLIP_DISTANCE_SLOTS || !(gl->api & API_FIXED)) {
        FOR_EACH_BIT (i, enabled)
            raster->clip_distances |= (uint8_t)((outputs >> (VARYING_CLIP_DISTANCE + i / 4) & 1) << i);
        return true;
    }
    UserPlanes *planes = renderer_allocate(gl->renderer, sizeof *planes);
    if (!planes)
        return false;
    raster->clip_distances = (uint8_t)enabled;
    raster->user_planes = planes;
    planes->slot = outputs & slot_bit(OUTPUT_CLIP_VERTEX) ? OUTPUT_CLIP_VERTEX : OUTPUT_POSITION;
    memcpy(planes->plane, gl->fixed.transform.clip_plane, sizeof planes->plane);
    if (planes->slot == OUTPUT_POSITION && !program_layout(gl)->clips_position_itself) {
        Matrix eye_from_clip;
        matrix_invert(&eye_from_clip, projection_matrix(gl));
        FOR_EACH_BIT (i, enabled)
            row_times_matrix(planes->plane[i], planes->plane[i], &eye_from_clip);
    }
    return true;
}

bool translate_raster_state(GlContext *gl, Rect bounds, VertexSource source, RasterState *raster)
{
    *raster = (RasterState){
        .viewport = translate_viewport(gl, 0, bounds),
        .clips_depth_at_zero = gl->viewport.clip_depth_mode == GL_ZERO_TO_ONE,
        .crops_points_and_lines = gl->api == API_ES,
        .clamps_depth = gl->draw.clamps_depth,
        .unclamped_colors = !framebuffer_clamps_vertex(gl),
        .line_width = clamp_float(gl->line.width, 0, TS_MAX_LINE_WIDTH),
        .line_stipple = gl->line.stippled ? (uint16_t)gl->line.stipple_pattern : 0xFFFF,
        .line_stipple_factor = (uint16_t)gl->line.stipple_factor,
        .smooth_lines = gl->line.smooth,
        .multisample = gl->multisample.enabled,
    };
    if (source.outputs & slot_bit(VARYING_VIEWPORT_INDEX) && !translate_viewport_array(gl, bounds, raster))
        return false;
    translate_polygons(gl, raster);
    translate_points(gl, source.is_program, raster);
    fixed_raster_state(gl, raster);
    if (source.is_program)
        raster->two_sided = gl->program_two_side;
    return translate_clipping(gl, source.outputs, raster);
}
