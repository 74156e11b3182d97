/* The raster position: where pixel rectangles and bitmaps go, and the varyings that they get. */
#include "gl/draw/submit.h"
#include "gl/fixed/topics.h"
#include "gl/framebuffer/target.h"

enum { FIXED_VARYINGS = VARYING_TEXCOORD + TS_TEXTURE_COORDS };

void init_raster_position(GlContext *gl)
{
    RasterPosition *raster = &gl->fixed.raster;
    raster->valid = true;
    raster->window[3] = 1;
    for (int slot = 0; slot < TS_MAX_VARYINGS; slot++)
        raster->varyings[slot][3] = 1;
    set_floats(raster->varyings[VARYING_COLOR], 1, 1, 1, 1);
}

/* Once the window position and the varyings are set. */
static void finish_raster_position(GlContext *gl)
{
    RasterPosition *raster = &gl->fixed.raster;
    raster->valid = true;
    raster->distance = raster->varyings[VARYING_FOG_COORD][0];
    if (framebuffer_clamps_vertex(gl)) {
        clamp_color(raster->varyings[VARYING_COLOR]);
        clamp_color(raster->varyings[VARYING_SECONDARY_COLOR]);
    }
    if (gl->render_mode == GL_SELECT)
        select_depth(gl, raster->window[2]);
}

static void take_point(void *user, const CapturedVertex *vertices, int count, bool restarts_stipple)
{
    (void)count;
    (void)restarts_stipple;
    GlContext *gl = user;
    copy_floats(gl->fixed.raster.window, vertices->window);
    memcpy(gl->fixed.raster.varyings, vertices->varyings, sizeof(float[FIXED_VARYINGS][4]));
    finish_raster_position(gl);
}

void gl_raster_pos(GlContext *gl, Vec4 value)
{
    bool was_valid = gl->fixed.raster.valid;
    gl->fixed.raster.valid = false;
    if (!submit_capture_point(gl, value, take_point, gl))
        gl->fixed.raster.valid = was_valid;
}

void gl_window_pos(GlContext *gl, Vec4 value)
{
    RasterPosition *raster = &gl->fixed.raster;
    const double *range = gl->viewport.depth_range;
    double z = range[0] + clamp_float(value[2], 0, 1) * (range[1] - range[0]);
    set_floats(raster->window, value[0], value[1], (float)z, 1);

    float fog = gl->fixed.fog.source == GL_FOG_COORD ? gl->current[ATTRIBUTE_FOG_COORD][0] : 0;
    set_floats(raster->varyings[VARYING_FOG_COORD], fog, 0, 0, 1);
    copy_floats(raster->varyings[VARYING_COLOR], current_floats(gl, ATTRIBUTE_COLOR));
    copy_floats(raster->varyings[VARYING_SECONDARY_COLOR], current_floats(gl, ATTRIBUTE_SECONDARY_COLOR));
    for (int unit = 0; unit < TS_TEXTURE_COORDS; unit++)
        copy_floats(raster->varyings[VARYING_TEXCOORD + unit], current_floats(gl, ATTRIBUTE_TEXCOORD + unit));
    finish_raster_position(gl);
}

void raster_position_advance(GlContext *gl, float x, float y)
{
    RasterPosition *raster = &gl->fixed.raster;
    if (!raster->valid)
        return;
    raster->window[0] += x;
    raster->window[1] += y;
}

bool get_raster_state(GlContext *gl, GLenum name, Answer answer)
{
    if (name != GL_CURRENT_RASTER_TEXTURE_COORDS)
        return false;
    REQUIRE_COORD_UNIT_OR(gl, true);
    answer_floats(answer, gl->fixed.raster.varyings[VARYING_TEXCOORD + gl->active_texture], 4);
    return true;
}
