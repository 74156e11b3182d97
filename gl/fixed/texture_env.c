/* The parameters of texture environments. */
#include "gl/fixed/topics.h"
#include "gl/framebuffer/target.h"

void init_texture_env(GlContext *gl)
{
    const TextureEnvState initial = {
        .mode = GL_MODULATE,
        .rgb = {GL_MODULATE, {GL_TEXTURE, GL_PREVIOUS, GL_CONSTANT}, {GL_SRC_COLOR, GL_SRC_COLOR, GL_SRC_ALPHA}, 1},
        .alpha = {GL_MODULATE, {GL_TEXTURE, GL_PREVIOUS, GL_CONSTANT}, {GL_SRC_ALPHA, GL_SRC_ALPHA, GL_SRC_ALPHA}, 1},
    };
    for (int unit = 0; unit < TEXTURE_UNITS; unit++)
        gl->fixed.env[unit] = initial;
}

static bool is_mode(GLenum mode)
{
    return mode == GL_REPLACE || mode == GL_MODULATE || mode == GL_DECAL || mode == GL_BLEND || mode == GL_ADD ||
           mode == GL_COMBINE;
}

static bool is_alpha_function(GLenum function)
{
    return function == GL_REPLACE || function == GL_MODULATE || function == GL_ADD || function == GL_ADD_SIGNED ||
           function == GL_INTERPOLATE || function == GL_SUBTRACT;
}

static bool is_color_function(GLenum function)
{
    return is_alpha_function(function) || function == GL_DOT3_RGB || function == GL_DOT3_RGBA ||
           function == GL_DOT3_RGB_EXT || function == GL_DOT3_RGBA_EXT;
}

static bool is_source(GLenum source)
{
    return source == GL_TEXTURE || source == GL_CONSTANT || source == GL_PRIMARY_COLOR || source == GL_PREVIOUS ||
           source - GL_TEXTURE0 < FIXED_TEXTURE_UNITS;
}

static bool is_alpha_operand(GLenum operand)
{
    return operand == GL_SRC_ALPHA || operand == GL_ONE_MINUS_SRC_ALPHA;
}

static bool is_color_operand(GLenum operand)
{
    return is_alpha_operand(operand) || operand == GL_SRC_COLOR || operand == GL_ONE_MINUS_SRC_COLOR;
}

/* A parameter whose value is an enum. */
typedef struct {
    GLenum *value; /* NULL if there is no such parameter */
    bool (*allows)(GLenum value);
} Choice;

static Choice find_choice(TextureEnvState *env, GLenum pname)
{
    if (pname == GL_TEXTURE_ENV_MODE)
        return (Choice){&env->mode, is_mode};
    if (pname == GL_COMBINE_RGB)
        return (Choice){&env->rgb.function, is_color_function};
    if (pname == GL_COMBINE_ALPHA)
        return (Choice){&env->alpha.function, is_alpha_function};
    if (pname - GL_SRC0_RGB < 3)
        return (Choice){&env->rgb.source[pname - GL_SRC0_RGB], is_source};
    if (pname - GL_SRC0_ALPHA < 3)
        return (Choice){&env->alpha.source[pname - GL_SRC0_ALPHA], is_source};
    if (pname - GL_OPERAND0_RGB < 3)
        return (Choice){&env->rgb.operand[pname - GL_OPERAND0_RGB], is_color_operand};
    if (pname - GL_OPERAND0_ALPHA < 3)
        return (Choice){&env->alpha.operand[pname - GL_OPERAND0_ALPHA], is_alpha_operand};
    return (Choice){0};
}

/* False after an error. */
static bool check_parameter(GlContext *gl, GLenum target, GLenum pname)
{
    bool exists;
    if (target == GL_TEXTURE_ENV) {
        exists = pname == GL_TEXTURE_ENV_COLOR || pname == GL_RGB_SCALE || pname == GL_ALPHA_SCALE ||
                 find_choice(gl->fixed.env, pname).value;
    } else if (target == GL_POINT_SPRITE) {
        REQUIRE_COORD_UNIT_OR(gl, false);
        exists = pname == GL_COORD_REPLACE;
    } else {
        REQUIRE_OR(gl, target == GL_TEXTURE_FILTER_CONTROL, false, GL_INVALID_ENUM,
                   "target must be GL_TEXTURE_ENV, GL_TEXTURE_FILTER_CONTROL or GL_POINT_SPRITE");
        exists = pname == GL_TEXTURE_LOD_BIAS;
    }
    REQUIRE_OR(gl, exists, false, GL_INVALID_ENUM, "0x%04X is not a parameter of this target", pname);
    return true;
}

void gl_tex_env(GlContext *gl, GLenum target, GLenum pname, const Params *params)
{
    if (!check_parameter(gl, target, pname))
        return;
    REQUIRE_COMPLETE(gl, params, pname);

    TextureEnvState *env = &gl->fixed.env[gl->active_texture];
    float value = params_float(params, 0);
    if (pname == GL_TEXTURE_LOD_BIAS) {
        texture_set_unit_bias(gl, value);
    } else if (pname == GL_COORD_REPLACE) {
        REQUIRE(gl, value == GL_TRUE || value == GL_FALSE, GL_INVALID_VALUE, "the value must be GL_TRUE or GL_FALSE");
        gl->fixed.coords[gl->active_texture].replaced = params_bool(params);
        gl->dirty |= DIRTY_RASTER;
    } else if (pname == GL_TEXTURE_ENV_COLOR) {
        read_color(env->color, params);
    } else if (pname == GL_RGB_SCALE || pname == GL_ALPHA_SCALE) {
        REQUIRE(gl, value == 1 || value == 2 || value == 4, GL_INVALID_VALUE, "the scale must be 1, 2 or 4");
        (pname == GL_RGB_SCALE ? &env->rgb : &env->alpha)->scale = value;
    } else {
        Choice choice = find_choice(env, pname);
        REQUIRE(gl, choice.value && choice.allows(params_enum(params)), GL_INVALID_ENUM,
                "0x%04X is not a value for 0x%04X", params_enum(params), pname);
        *choice.value = params_enum(params);
    }
    gl->dirty |= DIRTY_TEXTURE_ENV;
}

void gl_get_tex_env(GlContext *gl, GLenum target, GLenum pname, Answer answer)
{
    if (!check_parameter(gl, target, pname))
        return;

    TextureEnvState *env = &gl->fixed.env[gl->active_texture];
    const GLenum *choice = find_choice(env, pname).value;
    if (choice)
        answer_value(answer, *choice);
    else if (pname == GL_TEXTURE_LOD_BIAS)
        answer_value(answer, texture_unit_bias(gl));
    else if (pname == GL_COORD_REPLACE)
        answer_value(answer, gl->fixed.coords[gl->active_texture].replaced);
    else if (pname == GL_TEXTURE_ENV_COLOR)
        answer_as_fragment(gl, answer, env->color, 4);
    else
        answer_value(answer, pname == GL_RGB_SCALE ? env->rgb.scale : env->alpha.scale);
}
