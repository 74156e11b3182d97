/* The state of the fixed-function pipeline, as the application set it: a struct for each topic. It is part of the
 * context, so only the context's thread touches it. Positions, directions and planes are kept in eye space. */
#pragma once

#include "core/fixed/lighting.h"
#include "core/fixed/matrix.h"

#include <GL/gl.h>

typedef struct GlContext GlContext;

enum {
    MAX_MODELVIEW_DEPTH = 32,
    MAX_PROJECTION_DEPTH = 32,
    MAX_TEXTURE_DEPTH = 10,
};

typedef struct {
    GLenum matrix_mode;
    bool normalizes, rescales_normals;
    bool clips[TS_MAX_CLIP_PLANES];
    float clip_plane[TS_MAX_CLIP_PLANES][4];
} TransformState;

typedef struct {
    bool enabled;
    float ambient[4];
    bool local_viewer, two_sided;
    GLenum color_control;
    bool color_material;
    GLenum color_material_face, color_material_mode;
    bool light_enabled[MAX_LIGHTS];
    LightSource light[MAX_LIGHTS];
} LightingState;

typedef struct {
    float ambient[4], diffuse[4], specular[4], emission[4];
    float shininess;
} MaterialState;

typedef struct {
    bool enabled, sums_colors;
    GLenum mode, source;
    float color[4];
    float density, start, end, index;
} FogState;

typedef struct {
    bool enabled;
    GLenum mode;
    float object_plane[4], eye_plane[4];
} TexgenState;

typedef struct {
    GLenum function, source[3], operand[3];
    float scale;
} CombineState;

typedef struct {
    GLenum mode;
    float color[4];
    CombineState rgb, alpha;
} TextureEnvState;

typedef struct {
    TexgenState texgen[4];
    bool replaced; /* on point sprites */
} TexcoordState;

typedef struct {
    bool valid;
    float window[4]; /* x, y, z, and clip-space w */
    float distance;
    float varyings[TS_MAX_VARYINGS][4]; /* ready for a PixelRect */
} RasterPosition;

/* The tops of the stacks. */
const Matrix *modelview_matrix(const GlContext *gl);
const Matrix *projection_matrix(const GlContext *gl);
const Matrix *texture_matrix(const GlContext *gl, int unit);

/* A face's material, with the current colour in whatever tracks it. */
MaterialState current_material(const GlContext *gl, Face face);

/* For glBitmap: moves the raster position, if it is valid. */
void raster_position_advance(GlContext *gl, float x, float y);

/* Returns whether the render mode is selection or feedback, which draw nothing. In feedback it records `token`
 * (GL_BITMAP_TOKEN, for one) with the raster position, if that is valid. */
bool render_mode_takes_pixels(GlContext *gl, GLenum token);
