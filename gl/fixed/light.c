/* Lights and the light model. */
#include "gl/fixed/topics.h"
#include "simd/maths_scalar.h"

#define REQUIRE_LIGHT(gl, light) \
    REQUIRE(gl, (light)-GL_LIGHT0 < MAX_LIGHTS, GL_INVALID_ENUM, "light must be GL_LIGHT0 + 0..%d", MAX_LIGHTS - 1)

void init_lighting(GlContext *gl)
{
    LightingState *lighting = &gl->fixed.lighting;
    set_floats(lighting->ambient, 0.2f, 0.2f, 0.2f, 1);
    lighting->color_control = GL_SINGLE_COLOR;
    lighting->color_material_face = GL_FRONT_AND_BACK;
    lighting->color_material_mode = GL_AMBIENT_AND_DIFFUSE;
    for (int i = 0; i < MAX_LIGHTS; i++) {
        float level = i == 0 ? 1 : 0;
        lighting->light[i] = (LightSource){
            .ambient = {0, 0, 0, 1},
            .diffuse = {level, level, level, 1},
            .specular = {level, level, level, 1},
            .position = {0, 0, 1, 0},
            .spot_direction = {0, 0, -1},
            .spot_cutoff = 180,
            .spot_cos_cutoff = -1,
            .attenuation = {1, 0, 0},
        };
    }
}

/* NULL if `pname` is not a colour. */
static float *light_color(LightSource *source, GLenum pname)
{
    return pname == GL_AMBIENT    ? source->ambient
           : pname == GL_DIFFUSE  ? source->diffuse
           : pname == GL_SPECULAR ? source->specular
                                  : NULL;
}

void gl_light(GlContext *gl, GLenum light, GLenum pname, const Params *params)
{
    REQUIRE_LIGHT(gl, light);
    REQUIRE_COMPLETE(gl, params, pname);

    LightSource *source = &gl->fixed.lighting.light[light - GL_LIGHT0];
    float value = params_float(params, 0), vector[4] = {0};
    switch (pname) {
    case GL_POSITION:
        read_floats(vector, params, 4);
        matrix_times_column(source->position, modelview_matrix(gl), vector);
        break;
    case GL_SPOT_DIRECTION:
        read_floats(vector, params, 3);
        matrix_times_column(vector, modelview_matrix(gl), vector);
        memcpy(source->spot_direction, vector, sizeof source->spot_direction);
        break;
    case GL_SPOT_EXPONENT:
        REQUIRE(gl, value >= 0 && value <= 128, GL_INVALID_VALUE, "the spot exponent must be in 0..128");
        source->spot_exponent = value;
        break;
    case GL_SPOT_CUTOFF:
        REQUIRE(gl, (value >= 0 && value <= 90) || value == 180, GL_INVALID_VALUE,
                "the spot cutoff must be in 0..90, or 180");
        source->spot_cutoff = value;
        source->spot_cos_cutoff = (float)scalar_sin_cos_degrees(value).cos;
        break;
    case GL_CONSTANT_ATTENUATION:
    case GL_LINEAR_ATTENUATION:
    case GL_QUADRATIC_ATTENUATION:
        REQUIRE(gl, value >= 0, GL_INVALID_VALUE, "attenuation must not be negative");
        source->attenuation[pname - GL_CONSTANT_ATTENUATION] = value;
        break;
    default:
        REQUIRE(gl, light_color(source, pname), GL_INVALID_ENUM, "0x%04X is not a light parameter", pname);
        read_color(light_color(source, pname), params);
    }
    gl->dirty |= DIRTY_LIGHTING;
}

void gl_get_light(GlContext *gl, GLenum light, GLenum pname, Answer answer)
{
    REQUIRE_LIGHT(gl, light);

    LightSource *source = &gl->fixed.lighting.light[light - GL_LIGHT0];
    switch (pname) {
    case GL_POSITION:
        answer_floats(answer, source->position, 4);
        break;
    case GL_SPOT_DIRECTION:
        answer_floats(answer, source->spot_direction, 3);
        break;
    case GL_SPOT_EXPONENT:
        answer_value(answer, source->spot_exponent);
        break;
    case GL_SPOT_CUTOFF:
        answer_value(answer, source->spot_cutoff);
        break;
    case GL_CONSTANT_ATTENUATION:
    case GL_LINEAR_ATTENUATION:
    case GL_QUADRATIC_ATTENUATION:
        answer_value(answer, source->attenuation[pname - GL_CONSTANT_ATTENUATION]);
        break;
    default:
        REQUIRE(gl, light_color(source, pname), GL_INVALID_ENUM, "0x%04X is not a light parameter", pname);
        answer_colors(answer, light_color(source, pname), 4);
    }
}

void gl_light_model(GlContext *gl, GLenum pname, const Params *params)
{
    REQUIRE_COMPLETE(gl, params, pname);

    LightingState *lighting = &gl->fixed.lighting;
    switch (api_has_enum(gl, pname) ? pname : GL_NONE) {
    case GL_LIGHT_MODEL_AMBIENT:
        read_color(lighting->ambient, params);
        break;
    case GL_LIGHT_MODEL_LOCAL_VIEWER:
        lighting->local_viewer = params_bool(params);
        break;
    case GL_LIGHT_MODEL_TWO_SIDE:
        lighting->two_sided = params_bool(params);
        gl->dirty |= DIRTY_RASTER;
        break;
    case GL_LIGHT_MODEL_COLOR_CONTROL:
        REQUIRE(gl, params_enum(params) == GL_SINGLE_COLOR || params_enum(params) == GL_SEPARATE_SPECULAR_COLOR,
                GL_INVALID_ENUM, "the colour control must be GL_SINGLE_COLOR or GL_SEPARATE_SPECULAR_COLOR");
        lighting->color_control = params_enum(params);
        break;
    default:
        raise_error(gl, GL_INVALID_ENUM, "0x%04X is not a light model parameter", pname);
        return;
    }
    gl->dirty |= DIRTY_LIGHTING;
}
