/* The fixed-function rows of the state table, and the hooks for what rows cannot say. */
#include "gl/fixed/fragment_recipe.h"
#include "gl/fixed/topics.h"
#include "gl/framebuffer/target.h"

enum { DIRTY_TRACKING = DIRTY_LIGHTING | DIRTY_MATERIAL };

#define EIGHT_ROWS(ROW) ROW(0), ROW(1), ROW(2), ROW(3), ROW(4), ROW(5), ROW(6), ROW(7)
#define LIGHT_ROW(i) \
    STATE_ROW(GL_LIGHT0 + (i), STATE_ENABLE, fixed.lighting.light_enabled[i], GL_LIGHTING_BIT, DIRTY_LIGHTING)
#define CLIP_PLANE_ROW(i)                                                                     \
    STATE_ROW(GL_CLIP_PLANE0 + (i), STATE_ENABLE, fixed.transform.clips[i], GL_TRANSFORM_BIT, \
              DIRTY_CLIP_PLANES | DIRTY_RASTER)
#define MAP_ROWS(name, kind)                                                                        \
    STATE_ROW(GL_MAP1_##name, STATE_ENABLE, fixed.evaluators.curves.enabled[kind], GL_EVAL_BIT, 0), \
        STATE_ROW(GL_MAP2_##name, STATE_ENABLE, fixed.evaluators.surfaces.enabled[kind], GL_EVAL_BIT, 0)

_Static_assert(MAX_LIGHTS == 8 && TS_MAX_CLIP_PLANES == 8, "each has a row");

static const StateRow rows[] = {
    STATE_LIMIT(GL_MAX_MODELVIEW_STACK_DEPTH, MAX_MODELVIEW_DEPTH),
    STATE_LIMIT(GL_MAX_PROJECTION_STACK_DEPTH, MAX_PROJECTION_DEPTH),
    STATE_LIMIT(GL_MAX_TEXTURE_STACK_DEPTH, MAX_TEXTURE_DEPTH),
    STATE_LIMIT(GL_MAX_CLIP_PLANES, TS_MAX_CLIP_PLANES),
    STATE_LIMIT(GL_MAX_LIGHTS, MAX_LIGHTS),
    STATE_LIMIT(GL_MAX_EVAL_ORDER, MAX_BEZIER_ORDER),
    STATE_LIMIT(GL_MAX_NAME_STACK_DEPTH, MAX_NAME_STACK_DEPTH),

    STATE_ROW(GL_MATRIX_MODE, STATE_INT, fixed.transform.matrix_mode, GL_TRANSFORM_BIT, 0),
    STATE_ROW(GL_NORMALIZE, STATE_ENABLE, fixed.transform.normalizes, GL_TRANSFORM_BIT, DIRTY_LIGHTING),
    STATE_ROW(GL_RESCALE_NORMAL, STATE_ENABLE, fixed.transform.rescales_normals, GL_TRANSFORM_BIT, DIRTY_LIGHTING),
    EIGHT_ROWS(CLIP_PLANE_ROW),
    STATE_SAVED(fixed.transform.clip_plane, GL_TRANSFORM_BIT, DIRTY_CLIP_PLANES | DIRTY_RASTER),

    STATE_ROW(GL_LIGHTING, STATE_ENABLE, fixed.lighting.enabled, GL_LIGHTING_BIT, DIRTY_LIGHTING | DIRTY_RASTER),
    STATE_ROW(GL_LIGHT_MODEL_AMBIENT, STATE_COLOR, fixed.lighting.ambient, GL_LIGHTING_BIT, DIRTY_LIGHTING),
    STATE_ROW(GL_LIGHT_MODEL_LOCAL_VIEWER, STATE_BOOL, fixed.lighting.local_viewer, GL_LIGHTING_BIT, DIRTY_LIGHTING),
    STATE_ROW(GL_LIGHT_MODEL_TWO_SIDE, STATE_BOOL, fixed.lighting.two_sided, GL_LIGHTING_BIT,
              DIRTY_LIGHTING | DIRTY_RASTER),
    STATE_ROW(GL_LIGHT_MODEL_COLOR_CONTROL, STATE_INT, fixed.lighting.color_control, GL_LIGHTING_BIT, DIRTY_LIGHTING),
    STATE_ROW(GL_COLOR_MATERIAL_FACE, STATE_INT, fixed.lighting.color_material_face, GL_LIGHTING_BIT, DIRTY_TRACKING),
    STATE_ROW(GL_COLOR_MATERIAL_PARAMETER, STATE_INT, fixed.lighting.color_material_mode, GL_LIGHTING_BIT,
              DIRTY_TRACKING),
    STATE_SAVED(fixed.lighting.color_material, GL_LIGHTING_BIT | GL_ENABLE_BIT, DIRTY_TRACKING),
    EIGHT_ROWS(LIGHT_ROW),
    STATE_SAVED(fixed.lighting.light, GL_LIGHTING_BIT, DIRTY_LIGHTING),

    STATE_ROW(GL_FOG, STATE_ENABLE, fixed.fog.enabled, GL_FOG_BIT, DIRTY_FOG),
    STATE_ROW(GL_COLOR_SUM, STATE_ENABLE, fixed.fog.sums_colors, GL_FOG_BIT, DIRTY_FOG),
    STATE_ROW(GL_FOG_MODE, STATE_INT, fixed.fog.mode, GL_FOG_BIT, DIRTY_FOG),
    STATE_ROW(GL_FOG_COORD_SRC, STATE_INT, fixed.fog.source, GL_FOG_BIT, DIRTY_FOG),
    STATE_SAVED(fixed.fog.color, GL_FOG_BIT, DIRTY_FOG),
    STATE_ROW(GL_FOG_DENSITY, STATE_FLOAT, fixed.fog.density, GL_FOG_BIT, DIRTY_FOG),
    STATE_ROW(GL_FOG_START, STATE_FLOAT, fixed.fog.start, GL_FOG_BIT, DIRTY_FOG),
    STATE_ROW(GL_FOG_END, STATE_FLOAT, fixed.fog.end, GL_FOG_BIT, DIRTY_FOG),
    STATE_ROW(GL_FOG_INDEX, STATE_FLOAT, fixed.fog.index, GL_FOG_BIT, DIRTY_FOG),

    STATE_SAVED(fixed.env, GL_TEXTURE_BIT, DIRTY_TEXTURE_ENV),
    STATE_UNIT_ROW(GL_TEXTURE_GEN_S, STATE_ENABLE, fixed.coords, texgen[0].enabled, GL_TEXTURE_BIT, DIRTY_TEXGEN),
    STATE_UNIT_ROW(GL_TEXTURE_GEN_T, STATE_ENABLE, fixed.coords, texgen[1].enabled, GL_TEXTURE_BIT, DIRTY_TEXGEN),
    STATE_UNIT_ROW(GL_TEXTURE_GEN_R, STATE_ENABLE, fixed.coords, texgen[2].enabled, GL_TEXTURE_BIT, DIRTY_TEXGEN),
    STATE_UNIT_ROW(GL_TEXTURE_GEN_Q, STATE_ENABLE, fixed.coords, texgen[3].enabled, GL_TEXTURE_BIT, DIRTY_TEXGEN),
    STATE_UNIT_ROW(0, STATE_BYTES, fixed.coords, texgen, GL_TEXTURE_BIT, DIRTY_TEXGEN),
    STATE_UNIT_ROW(0, STATE_BYTES, fixed.coords, replaced, GL_POINT_BIT, DIRTY_RASTER),

    STATE_SAVED(fixed.raster, GL_CURRENT_BIT, 0),
    STATE_ROW(GL_CURRENT_RASTER_POSITION, STATE_FLOAT, fixed.raster.window, 0, 0),
    STATE_ROW(GL_CURRENT_RASTER_POSITION_VALID, STATE_BOOL, fixed.raster.valid, 0, 0),
    STATE_ROW(GL_CURRENT_RASTER_DISTANCE, STATE_FLOAT, fixed.raster.distance, 0, 0),
    STATE_LIMIT(GL_CURRENT_RASTER_INDEX, 1), /* it changes only in colour-index mode */
    STATE_ROW(GL_CURRENT_RASTER_COLOR, STATE_COLOR, fixed.raster.varyings[VARYING_COLOR], 0, 0),
    STATE_ROW(GL_CURRENT_RASTER_SECONDARY_COLOR, STATE_COLOR, fixed.raster.varyings[VARYING_SECONDARY_COLOR], 0, 0),

    STATE_ROW(GL_AUTO_NORMAL, STATE_ENABLE, fixed.evaluators.auto_normal, GL_EVAL_BIT, 0),
    MAP_ROWS(COLOR_4, MAP_COLOR),
    MAP_ROWS(INDEX, MAP_INDEX),
    MAP_ROWS(NORMAL, MAP_NORMAL),
    MAP_ROWS(TEXTURE_COORD_1, MAP_TEXCOORD_1),
    MAP_ROWS(TEXTURE_COORD_2, MAP_TEXCOORD_2),
    MAP_ROWS(TEXTURE_COORD_3, MAP_TEXCOORD_3),
    MAP_ROWS(TEXTURE_COORD_4, MAP_TEXCOORD_4),
    MAP_ROWS(VERTEX_3, MAP_VERTEX_3),
    MAP_ROWS(VERTEX_4, MAP_VERTEX_4),
    STATE_ROW(GL_MAP1_GRID_DOMAIN, STATE_FLOAT, fixed.evaluators.curves.grid_domain[0], GL_EVAL_BIT, 0),
    STATE_ROW(GL_MAP1_GRID_SEGMENTS, STATE_INT, fixed.evaluators.curves.grid_segments[0], GL_EVAL_BIT, 0),
    STATE_ROW(GL_MAP2_GRID_DOMAIN, STATE_FLOAT, fixed.evaluators.surfaces.grid_domain, GL_EVAL_BIT, 0),
    STATE_ROW(GL_MAP2_GRID_SEGMENTS, STATE_INT, fixed.evaluators.surfaces.grid_segments, GL_EVAL_BIT, 0),

    STATE_ROW(GL_RENDER_MODE, STATE_INT, render_mode, 0, 0),
    STATE_ROW(GL_NAME_STACK_DEPTH, STATE_INT, fixed.selection.depth, 0, 0),
    STATE_ROW(GL_SELECTION_BUFFER_SIZE, STATE_INT, fixed.selection.size, 0, 0),
    STATE_ROW(GL_FEEDBACK_BUFFER_SIZE, STATE_INT, fixed.feedback.size, 0, 0),
    STATE_ROW(GL_FEEDBACK_BUFFER_TYPE, STATE_INT, fixed.feedback.type, 0, 0),
};

static bool init(GlContext *gl)
{
    init_matrices(gl);
    init_lighting(gl);
    init_fog(gl);
    init_texture_env(gl);
    init_texgen(gl);
    init_raster_position(gl);
    init_evaluators(gl);
    gl->render_mode = GL_RENDER;
    gl->fixed.feedback.type = GL_2D;
    return true;
}

static bool get(GlContext *gl, GLenum name, Answer answer)
{
    if (name == GL_FOG_COLOR) {
        answer_as_fragment(gl, answer, gl->fixed.fog.color, 4);
        return true;
    }
    return get_matrix_state(gl, name, answer) || get_raster_state(gl, name, answer);
}

static bool set_enabled(GlContext *gl, GLenum name, bool enabled)
{
    if (name != GL_COLOR_MATERIAL)
        return false;
    if (gl->fixed.lighting.color_material != enabled) {
        settle_color_material(gl);
        gl->fixed.lighting.color_material = enabled;
        gl->dirty |= DIRTY_TRACKING;
    }
    return true;
}

static bool is_enabled(GlContext *gl, GLenum name, bool *enabled)
{
    if (name != GL_COLOR_MATERIAL)
        return false;
    *enabled = gl->fixed.lighting.color_material;
    return true;
}

/* A push may save the materials, and a pop may end their tracking. */
static void push(GlContext *gl, uint32_t groups, void *saved)
{
    (void)groups;
    (void)saved;
    settle_color_material(gl);
}

static void pop(GlContext *gl, uint32_t groups, const void *saved)
{
    (void)groups;
    (void)saved;
    settle_color_material(gl);
}

static void destroy(GlContext *gl)
{
    destroy_evaluators(gl);
    destroy_fragment_shaders(gl);
}

const Module fixed_module = {
    .rows = rows,
    .row_count = COUNT_OF(rows),
    .init = init,
    .destroy = destroy,
    .get = get,
    .set_enabled = set_enabled,
    .is_enabled = is_enabled,
    .saved_groups = GL_LIGHTING_BIT | GL_ENABLE_BIT,
    .push = push,
    .pop = pop,
};
