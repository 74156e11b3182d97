/* The built-in uniforms of GLSL 1.20, section 7.5, and the layout of each in a program's words. */
#pragma once

/* Added to one of the four matrices below. */
enum { GLSL_INVERSE = 1, GLSL_TRANSPOSE = 2, GLSL_MATRIX_FORMS = 4 };

typedef enum {
    GLSL_STATE_MODELVIEW = 0, /* float[16] */
    GLSL_STATE_PROJECTION = GLSL_MATRIX_FORMS,
    GLSL_STATE_MODELVIEW_PROJECTION = 2 * GLSL_MATRIX_FORMS,
    GLSL_STATE_TEXTURE_MATRIX = 3 * GLSL_MATRIX_FORMS,
    GLSL_STATE_NORMAL_MATRIX = 4 * GLSL_MATRIX_FORMS, /* float[9] */
    GLSL_STATE_NORMAL_SCALE,                          /* float */
    GLSL_STATE_DEPTH_RANGE,                           /* GlslDepthRange */
    GLSL_STATE_CLIP_PLANE,                            /* float[4] */
    GLSL_STATE_POINT,                                 /* GlslPoint */
    GLSL_STATE_FRONT_MATERIAL,                        /* GlslMaterial */
    GLSL_STATE_BACK_MATERIAL,
    GLSL_STATE_LIGHT_SOURCE,              /* GlslLightSource */
    GLSL_STATE_LIGHT_MODEL,               /* float[4]: ambient */
    GLSL_STATE_FRONT_LIGHT_MODEL_PRODUCT, /* float[4]: scene colour */
    GLSL_STATE_BACK_LIGHT_MODEL_PRODUCT,
    GLSL_STATE_FRONT_LIGHT_PRODUCT, /* GlslLightProduct */
    GLSL_STATE_BACK_LIGHT_PRODUCT,
    GLSL_STATE_TEXTURE_ENV_COLOR,                       /* float[4] */
    GLSL_STATE_EYE_PLANE,                               /* float[4]; add 0 to 3 for S, T, R and Q */
    GLSL_STATE_OBJECT_PLANE = GLSL_STATE_EYE_PLANE + 4, /* likewise */
    GLSL_STATE_FOG = GLSL_STATE_OBJECT_PLANE + 4,       /* GlslFog */
    GLSL_STATE_TARGET_HEIGHT,  /* float: of the draw framebuffer, for a gl_FragCoord whose origin is at the top */
    GLSL_STATE_TARGET_SAMPLES, /* int */
} GlslState;

typedef struct {
    float near, far, diff;
} GlslDepthRange;

typedef struct {
    float size, size_min, size_max, fade_threshold_size;
    float attenuation[3]; /* constant, linear, quadratic */
} GlslPoint;

typedef struct {
    float emission[4], ambient[4], diffuse[4], specular[4];
    float shininess;
} GlslMaterial;

typedef struct {
    float ambient[4], diffuse[4], specular[4], position[4], half_vector[4];
    float spot_direction[3];
    float spot_exponent, spot_cutoff, spot_cos_cutoff;
    float attenuation[3]; /* constant, linear, quadratic */
} GlslLightSource;

typedef struct {
    float ambient[4], diffuse[4], specular[4];
} GlslLightProduct;

typedef struct {
    float color[4];
    float density, start, end, scale;
} GlslFog;
