#include "gl/api/debug.h"
#include "gl/context.h"
#include "gl/state/fragment.h"
#include "gl/state/table.h"
#include "gl/state/viewport.h"

#include <stdlib.h>
#include <string.h>

#define POLYGON(name, type, field) STATE_ROW(name, type, polygon.field, GL_POLYGON_BIT, DIRTY_RASTER)
#define LINE(name, type, field) STATE_ROW(name, type, line.field, GL_LINE_BIT, DIRTY_RASTER)
#define POINT(name, type, field) STATE_ROW(name, type, point.field, GL_POINT_BIT, DIRTY_POINT)
#define SAMPLE(name, type, field) \
    STATE_ROW(name, type, multisample.field, GL_MULTISAMPLE_BIT, DIRTY_OUTPUT | DIRTY_RASTER)
#define STENCIL(name, type, field) STATE_ROW(name, type, stencil.field, GL_STENCIL_BUFFER_BIT, DIRTY_OUTPUT)
#define DEPTH(name, type, field) STATE_ROW(name, type, depth.field, GL_DEPTH_BUFFER_BIT, DIRTY_OUTPUT)
#define COLOR(name, type, field) STATE_ROW(name, type, color.field, GL_COLOR_BUFFER_BIT, DIRTY_OUTPUT)
#define HINT(name, index) STATE_ROW(name, STATE_INT, hints[index], GL_HINT_BIT, 0)

static const StateRow rows[] = {
    STATE_SAVED(viewport.box, GL_VIEWPORT_BIT, DIRTY_RASTER),
    STATE_SAVED(viewport.depth_range, GL_VIEWPORT_BIT, DIRTY_DEPTH_RANGE),
    STATE_LIMIT(GL_MAX_VIEWPORTS, TS_MAX_VIEWPORTS),
    STATE_LIMIT(GL_VIEWPORT_SUBPIXEL_BITS, TS_SUBPIXEL_BITS),
    STATE_LIMIT(GL_VIEWPORT_INDEX_PROVOKING_VERTEX, GL_PROVOKING_VERTEX),
    STATE_ROW(GL_CLIP_ORIGIN, STATE_INT, viewport.clip_origin, GL_TRANSFORM_BIT, DIRTY_RASTER),
    STATE_ROW(GL_CLIP_DEPTH_MODE, STATE_INT, viewport.clip_depth_mode, GL_TRANSFORM_BIT, DIRTY_RASTER),
    STATE_SAVED(scissor.enabled, GL_SCISSOR_BIT | GL_ENABLE_BIT, DIRTY_RASTER),
    STATE_SAVED(scissor.box, GL_SCISSOR_BIT, DIRTY_RASTER),
    STATE_ROW(GL_SHADE_MODEL, STATE_INT, polygon.shade_model, GL_LIGHTING_BIT, DIRTY_RASTER),
    STATE_ROW(GL_VERTEX_PROGRAM_POINT_SIZE, STATE_ENABLE, program_point_size, 0, DIRTY_POINT),
    STATE_ROW(GL_VERTEX_PROGRAM_TWO_SIDE, STATE_ENABLE, program_two_side, 0, DIRTY_RASTER),

    STATE_ROW(GL_POLYGON_STIPPLE, STATE_ENABLE, polygon.stippled, GL_POLYGON_BIT, DIRTY_STIPPLE),
    STATE_SAVED(polygon.stipple, GL_POLYGON_STIPPLE_BIT, DIRTY_STIPPLE),
    POLYGON(GL_POLYGON_MODE, STATE_INT, mode),
    POLYGON(GL_CULL_FACE, STATE_ENABLE, culls),
    POLYGON(GL_CULL_FACE_MODE, STATE_INT, cull_face),
    POLYGON(GL_FRONT_FACE, STATE_INT, front_face),
    STATE_ROW(GL_POLYGON_SMOOTH, STATE_ENABLE, polygon.smooth, GL_POLYGON_BIT, DIRTY_RASTER | DIRTY_OUTPUT),
    POLYGON(GL_POLYGON_OFFSET_POINT, STATE_ENABLE, offsets[POLYGON_POINT]),
    POLYGON(GL_POLYGON_OFFSET_LINE, STATE_ENABLE, offsets[POLYGON_LINE]),
    POLYGON(GL_POLYGON_OFFSET_FILL, STATE_ENABLE, offsets[POLYGON_FILL]),
    POLYGON(GL_POLYGON_OFFSET_FACTOR, STATE_FLOAT, offset_factor),
    POLYGON(GL_POLYGON_OFFSET_UNITS, STATE_FLOAT, offset_units),

    LINE(GL_LINE_WIDTH, STATE_FLOAT, width),
    STATE_ROW(GL_LINE_SMOOTH, STATE_ENABLE, line.smooth, GL_LINE_BIT, DIRTY_RASTER | DIRTY_OUTPUT),
    LINE(GL_LINE_STIPPLE, STATE_ENABLE, stippled),
    LINE(GL_LINE_STIPPLE_PATTERN, STATE_INT, stipple_pattern),
    LINE(GL_LINE_STIPPLE_REPEAT, STATE_INT, stipple_factor),

    POINT(GL_POINT_SIZE, STATE_FLOAT, size),
    POINT(GL_POINT_SIZE_MIN, STATE_FLOAT, min_size),
    POINT(GL_POINT_SIZE_MAX, STATE_FLOAT, max_size),
    POINT(GL_POINT_FADE_THRESHOLD_SIZE, STATE_FLOAT, fade_threshold),
    POINT(GL_POINT_DISTANCE_ATTENUATION, STATE_FLOAT, attenuation),
    STATE_ROW(GL_POINT_SMOOTH, STATE_ENABLE, point.smooth, GL_POINT_BIT, DIRTY_POINT | DIRTY_OUTPUT),
    POINT(GL_POINT_SPRITE, STATE_ENABLE, sprites),
    POINT(GL_POINT_SPRITE_COORD_ORIGIN, STATE_INT, sprite_origin),

    SAMPLE(GL_MULTISAMPLE, STATE_ENABLE, enabled),
    SAMPLE(GL_SAMPLE_ALPHA_TO_COVERAGE, STATE_ENABLE, alpha_to_coverage),
    SAMPLE(GL_SAMPLE_ALPHA_TO_ONE, STATE_ENABLE, alpha_to_one),
    SAMPLE(GL_SAMPLE_COVERAGE, STATE_ENABLE, covers),
    SAMPLE(GL_SAMPLE_COVERAGE_VALUE, STATE_FLOAT, coverage),
    SAMPLE(GL_SAMPLE_COVERAGE_INVERT, STATE_BOOL, inverts_coverage),
    STATE_ROW(GL_SAMPLE_MASK, STATE_ENABLE, multisample.applies_mask, 0, DIRTY_OUTPUT),
    STATE_LIMIT(GL_MAX_SAMPLE_MASK_WORDS, 1),
    SAMPLE(GL_SAMPLE_SHADING, STATE_ENABLE, shades_samples),
    SAMPLE(GL_MIN_SAMPLE_SHADING_VALUE, STATE_FLOAT, shaded_share),
    STATE_LIMIT(GL_FRAGMENT_INTERPOLATION_OFFSET_BITS, TS_SUBPIXEL_BITS),

    STENCIL(GL_STENCIL_TEST, STATE_ENABLE, enabled),
    STENCIL(GL_STENCIL_TEST_TWO_SIDE_EXT, STATE_ENABLE, two_sided),
    STENCIL(GL_ACTIVE_STENCIL_FACE_EXT, STATE_INT, active_face),
    STENCIL(GL_STENCIL_CLEAR_VALUE, STATE_INT, clear),
    STENCIL(0, STATE_BYTES, side),

    DEPTH(GL_DEPTH_TEST, STATE_ENABLE, enabled),
    DEPTH(GL_DEPTH_FUNC, STATE_INT, function),
    DEPTH(GL_DEPTH_WRITEMASK, STATE_BOOL, writes),
    DEPTH(GL_DEPTH_CLEAR_VALUE, STATE_DEPTH, clear),

    COLOR(GL_ALPHA_TEST, STATE_ENABLE, tests_alpha),
    COLOR(GL_ALPHA_TEST_FUNC, STATE_INT, alpha_function),
    COLOR(0, STATE_BYTES, alpha_reference),
    STATE_SAVED(color.blended_buffers, GL_COLOR_BUFFER_BIT | GL_ENABLE_BIT, DIRTY_OUTPUT),
    STATE_LIMIT(GL_MAX_DUAL_SOURCE_DRAW_BUFFERS, 1),
    COLOR(0, STATE_BYTES, blend),
    COLOR(0, STATE_BYTES, second_color_buffers),
    COLOR(0, STATE_BYTES, blend_constant),
    COLOR(GL_DITHER, STATE_ENABLE, dithers),
    COLOR(GL_COLOR_LOGIC_OP, STATE_ENABLE, applies_logic),
    COLOR(GL_INDEX_LOGIC_OP, STATE_ENABLE, applies_index_logic),
    COLOR(GL_LOGIC_OP_MODE, STATE_INT, logic_op),
    COLOR(0, STATE_BYTES, mask),
    COLOR(GL_INDEX_WRITEMASK, STATE_INT, index_mask),
    COLOR(0, STATE_BYTES, clear),
    COLOR(GL_INDEX_CLEAR_VALUE, STATE_FLOAT, clear_index),

    HINT(GL_PERSPECTIVE_CORRECTION_HINT, 0),
    HINT(GL_POINT_SMOOTH_HINT, 1),
    HINT(GL_LINE_SMOOTH_HINT, 2),
    HINT(GL_POLYGON_SMOOTH_HINT, 3),
    HINT(GL_FOG_HINT, 4),
    HINT(GL_GENERATE_MIPMAP_HINT, 5),
    HINT(GL_TEXTURE_COMPRESSION_HINT, 6),
    HINT(GL_FRAGMENT_SHADER_DERIVATIVE_HINT, 7),

    STATE_ROW(GL_DEBUG_OUTPUT, STATE_ENABLE, debug_output, 0, 0),
    STATE_ROW(GL_DEBUG_OUTPUT_SYNCHRONOUS, STATE_ENABLE, debug_is_synchronous, 0, 0),
    STATE_LIMIT(GL_MAX_DEBUG_MESSAGE_LENGTH, MAX_DEBUG_MESSAGE_LENGTH),
    STATE_LIMIT(GL_MAX_DEBUG_LOGGED_MESSAGES, MAX_DEBUG_MESSAGES),
    STATE_LIMIT(GL_MAX_DEBUG_GROUP_STACK_DEPTH, MAX_DEBUG_GROUPS),
    STATE_LIMIT(GL_MAX_LABEL_LENGTH, MAX_LABEL_LENGTH),
    STATE_LIMIT(GL_MAX_ATTRIB_STACK_DEPTH, MAX_ATTRIBUTE_DEPTH),
    STATE_LIMIT(GL_MAX_CLIENT_ATTRIB_STACK_DEPTH, MAX_ATTRIBUTE_DEPTH),
    STATE_LIMIT(GL_SUBPIXEL_BITS, TS_SUBPIXEL_BITS),
};

void gl_hint(GlContext *gl, GLenum target, GLenum mode)
{
    const StateRow *row = state_find(gl, target);
    REQUIRE(gl, row && row->groups == GL_HINT_BIT, GL_INVALID_ENUM, "0x%X is not a hint", target);
    REQUIRE(gl, mode >= GL_DONT_CARE && mode <= GL_NICEST, GL_INVALID_ENUM,
            "mode must be GL_FASTEST, GL_NICEST or GL_DONT_CARE");

    *(GLenum *)((char *)gl + row->offset) = mode;
}

static void init_rasterization(GlContext *gl)
{
    gl->viewport = (ViewportState){.clip_origin = GL_LOWER_LEFT, .clip_depth_mode = GL_NEGATIVE_ONE_TO_ONE};
    gl_depth_range(gl, 0, 1);
    gl->polygon = (PolygonState){
        .mode = {GL_FILL, GL_FILL}, .cull_face = GL_BACK, .front_face = GL_CCW, .shade_model = GL_SMOOTH};
    memset(gl->polygon.stipple, 0xFF, sizeof gl->polygon.stipple);
    gl->line = (LineState){.width = 1, .stipple_pattern = 0xFFFF, .stipple_factor = 1};
    gl->point = (PointState){.size = 1,
                             .max_size = TS_MAX_POINT_SIZE,
                             .fade_threshold = 1,
                             .attenuation = {1, 0, 0},
                             .sprite_origin = GL_UPPER_LEFT};
    gl->multisample = (MultisampleState){.enabled = true, .coverage = 1, .mask = UINT32_MAX};
}

static bool init(GlContext *gl)
{
    init_rasterization(gl);
    gl->stencil.active_face = GL_FRONT;
    for (int i = 0; i < STENCIL_SIDES; i++)
        gl->stencil.side[i] = (StencilSide){GL_ALWAYS, GL_KEEP, GL_KEEP, GL_KEEP, 0, UINT32_MAX, UINT32_MAX};
    gl->depth = (DepthState){.writes = true, .function = GL_LESS, .clear = 1};
    gl->color =
        (ColorState){.dithers = true, .alpha_function = GL_ALWAYS, .logic_op = GL_COPY, .index_mask = UINT32_MAX};
    gl_color_mask(gl, GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    gl_blend_func(gl, GL_ONE, GL_ZERO);
    gl_blend_equation(gl, GL_FUNC_ADD);
    for (int i = 0; i < HINT_COUNT; i++)
        gl->hints[i] = GL_DONT_CARE;
    return state_index_init(gl);
}

static void destroy(GlContext *gl)
{
    attribute_stacks_destroy(gl);
    free(gl->state_index);
}

static bool get(GlContext *gl, GLenum name, Answer answer)
{
    switch (name) {
    case GL_ALIASED_POINT_SIZE_RANGE:
    case GL_SMOOTH_POINT_SIZE_RANGE:
        answer_floats(answer, (const float[]){1, TS_MAX_POINT_SIZE}, 2);
        return true;
    case GL_ALIASED_LINE_WIDTH_RANGE:
    case GL_SMOOTH_LINE_WIDTH_RANGE:
        answer_floats(answer, (const float[]){1, TS_MAX_LINE_WIDTH}, 2);
        return true;
    case GL_SMOOTH_POINT_SIZE_GRANULARITY:
    case GL_SMOOTH_LINE_WIDTH_GRANULARITY:
        answer_value(answer, 0.125);
        return true;
    case GL_MIN_FRAGMENT_INTERPOLATION_OFFSET:
    case GL_MAX_FRAGMENT_INTERPOLATION_OFFSET:
        answer_value(answer, name == GL_MIN_FRAGMENT_INTERPOLATION_OFFSET ? -0.5 : 0.5);
        return true;
    default:
        return viewport_get(gl, name, answer) || stencil_get(gl, name, answer) || output_get(gl, name, answer) ||
               attribute_stacks_get(gl, name, answer) || debug_get(gl, name, answer);
    }
}

static bool get_indexed(GlContext *gl, GLenum name, GLuint index, Answer answer)
{
    return (api_has_enum(gl, GL_MAX_VIEWPORTS) && viewport_get_indexed(gl, name, index, answer)) ||
           output_get_indexed(gl, name, index, answer);
}

static bool set_enabled(GlContext *gl, GLenum name, bool enabled)
{
    return scissor_set_enabled(gl, name, enabled) || output_set_enabled(gl, name, enabled);
}

static bool is_enabled(GlContext *gl, GLenum name, bool *enabled)
{
    return scissor_is_enabled_indexed(gl, name, 0, enabled) || output_is_enabled(gl, name, enabled);
}

static bool set_enabled_indexed(GlContext *gl, GLenum name, GLuint index, bool enabled)
{
    return scissor_set_enabled_indexed(gl, name, index, enabled) ||
           output_set_enabled_indexed(gl, name, index, enabled);
}

static bool is_enabled_indexed(GlContext *gl, GLenum name, GLuint index, bool *enabled)
{
    return scissor_is_enabled_indexed(gl, name, index, enabled) || output_is_enabled_indexed(gl, name, index, enabled);
}

const Module state_module = {.rows = rows,
                             .row_count = COUNT_OF(rows),
                             .init = init,
                             .destroy = destroy,
                             .get = get,
                             .set_enabled = set_enabled,
                             .is_enabled = is_enabled,
                             .get_indexed = get_indexed,
                             .set_enabled_indexed = set_enabled_indexed,
                             .is_enabled_indexed = is_enabled_indexed};
