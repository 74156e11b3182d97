/* What the files of this folder share. */
#pragma once

#include "core/draw.h"
#include "gl/context.h"

#include <string.h>

/* Each sets the initial values that are not zero. */
void init_matrices(GlContext *gl);
void init_lighting(GlContext *gl);
void init_fog(GlContext *gl);
void init_texture_env(GlContext *gl);
void init_texgen(GlContext *gl);
void init_raster_position(GlContext *gl);
void init_evaluators(GlContext *gl);
void destroy_evaluators(GlContext *gl);

/* The module's hooks for glGet. */
bool get_matrix_state(GlContext *gl, GLenum name, Answer answer);
bool get_raster_state(GlContext *gl, GLenum name, Answer answer);

/* Takes a plane from object space to eye space. */
void plane_to_eye_space(const GlContext *gl, float plane[4]);

bool tracks_color(const LightingState *lighting, MaterialTerm term, Face face);
/* Tracking is lazy: this stores the current colour in the materials that track it. */
void settle_color_material(GlContext *gl);

void select_draw(GlContext *gl, const Draw *draw);
void feed_back_draw(GlContext *gl, const Draw *draw);
void select_depth(GlContext *gl, float z);
/* Each starts its mode afresh, and returns what glRenderMode() does on leaving it. */
int finish_selection(GlContext *gl);
int finish_feedback(GlContext *gl);
void feed_back_raster_position(GlContext *gl, GLenum token);

static inline void set_floats(float to[4], float x, float y, float z, float w)
{
    memcpy(to, (const float[]){x, y, z, w}, sizeof(float[4]));
}

static inline void copy_floats(float to[4], const float from[4])
{
    memcpy(to, from, sizeof(float[4]));
}

static inline void read_floats(float *to, const Params *params, int count)
{
    for (int i = 0; i < count; i++)
        to[i] = params_float(params, i);
}

static inline void read_color(float to[4], const Params *params)
{
    for (int c = 0; c < 4; c++)
        to[c] = params_color(params, c);
}

static inline void clamp_color(float color[4])
{
    for (int c = 0; c < 4; c++)
        color[c] = clamp_float(color[c], 0, 1);
}

#define REQUIRE_COMPLETE(gl, params, pname) \
    REQUIRE(gl, (params)->is_complete, GL_INVALID_ENUM, "0x%04X has several values, so it needs an array", pname)

#define REQUIRE_COORD_UNIT_OR(gl, result)                                                  \
    REQUIRE_OR(gl, (gl)->active_texture < TS_TEXTURE_COORDS, result, GL_INVALID_OPERATION, \
               "the active texture unit has no coordinates: it must be below GL_MAX_TEXTURE_COORDS")
