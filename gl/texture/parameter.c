/* glTexParameter and glGetTexParameter. */
#include "gl/texture/levels.h"

#include <string.h>

static bool is_min_filter(GLenum filter, TextureShape shape)
{
    bool is_mipmap_filter = filter >= GL_NEAREST_MIPMAP_NEAREST && filter <= GL_LINEAR_MIPMAP_LINEAR;
    return !filter_uses_mipmap(filter) || (is_mipmap_filter && shape != SHAPE_RECTANGLE);
}

static bool is_wrap_mode(GLenum mode, TextureShape shape)
{
    bool repeats = mode == GL_REPEAT || mode == GL_MIRRORED_REPEAT;
    return mode == GL_CLAMP || mode == GL_CLAMP_TO_EDGE || mode == GL_CLAMP_TO_BORDER ||
           (repeats && shape != SHAPE_RECTANGLE);
}

/* A parameter whose values are enums, and whether it takes a given one. */
typedef struct {
    GLenum *field; /* NULL if there is no such parameter */
    bool takes_value;
} Choice;

static Choice choice_of(TextureParameters *parameters, TextureShape shape, GLenum name, GLenum value)
{
    switch (name) {
    case GL_TEXTURE_MIN_FILTER:
        return (Choice){&parameters->min_filter, is_min_filter(value, shape)};
    case GL_TEXTURE_MAG_FILTER:
        return (Choice){&parameters->mag_filter, value == GL_NEAREST || value == GL_LINEAR};
    case GL_TEXTURE_WRAP_S:
        return (Choice){&parameters->wrap[0], is_wrap_mode(value, shape)};
    case GL_TEXTURE_WRAP_T:
        return (Choice){&parameters->wrap[1], is_wrap_mode(value, shape)};
    case GL_TEXTURE_WRAP_R:
        return (Choice){&parameters->wrap[2], is_wrap_mode(value, shape)};
    case GL_DEPTH_TEXTURE_MODE:
        return (Choice){&parameters->depth_mode, value == GL_LUMINANCE || value == GL_INTENSITY || value == GL_ALPHA};
    case GL_TEXTURE_COMPARE_MODE:
        return (Choice){&parameters->compare_mode, value == GL_NONE || value == GL_COMPARE_R_TO_TEXTURE};
    case GL_TEXTURE_COMPARE_FUNC:
        return (Choice){&parameters->compare_function, is_comparison(value)};
    default:
        return (Choice){0};
    }
}

static void edit_choice(GlContext *gl, TextureParameters *parameters, TextureShape shape, GLenum name, GLenum value)
{
    Choice choice = choice_of(parameters, shape, name, value);
    REQUIRE(gl, choice.field, GL_INVALID_ENUM, "0x%04X is not a texture parameter", name);
    REQUIRE(gl, choice.takes_value, GL_INVALID_ENUM, "this texture's parameter 0x%04X cannot be 0x%04X", name, value);
    *choice.field = value;
}

static void edit_parameter(GlContext *gl, TextureParameters *parameters, TextureShape shape, GLenum name,
                           const Params *params)
{
    switch (name) {
    case GL_TEXTURE_BORDER_COLOR:
        for (int c = 0; c < 4; c++)
            parameters->border_color[c] = clamp_float(params_color(params, c), 0, 1);
        break;
    case GL_TEXTURE_PRIORITY:
        parameters->priority = clamp_float(params_color(params, 0), 0, 1);
        break;
    case GL_TEXTURE_MIN_LOD:
        parameters->min_lod = params_float(params, 0);
        break;
    case GL_TEXTURE_MAX_LOD:
        parameters->max_lod = params_float(params, 0);
        break;
    case GL_TEXTURE_LOD_BIAS:
        parameters->lod_bias = params_float(params, 0);
        break;
    case GL_TEXTURE_BASE_LEVEL:
        REQUIRE(gl, params_int(params) >= 0, GL_INVALID_VALUE, "the base level is negative");
        REQUIRE(gl, params_int(params) == 0 || shape != SHAPE_RECTANGLE, GL_INVALID_OPERATION,
                "a rectangle texture has only level 0");
        parameters->base_level = params_int(params);
        break;
    case GL_TEXTURE_MAX_LEVEL:
        REQUIRE(gl, params_int(params) >= 0, GL_INVALID_VALUE, "the maximum level is negative");
        parameters->max_level = params_int(params);
        break;
    case GL_GENERATE_MIPMAP:
        parameters->generates_mipmap = params_bool(params);
        break;
    default:
        edit_choice(gl, parameters, shape, name, params_enum(params));
    }
}

void texture_set_parameters(GlContext *gl, Texture *texture, const TextureParameters *parameters)
{
    /* Programs often set what is set already, before each draw. That must not cost a snapshot. */
    if (memcmp(&texture->parameters, parameters, sizeof *parameters) == 0)
        return;
    texture->parameters = *parameters;
    texture_changed(gl, texture);
}

void gl_tex_parameter(GlContext *gl, GLenum target, GLenum pname, const Params *params)
{
    Texture *texture = texture_at_target(gl, target);
    if (!texture)
        return;
    REQUIRE(gl, params->is_complete, GL_INVALID_ENUM, "parameter 0x%04X has several values", pname);

    TextureParameters parameters = texture->parameters;
    edit_parameter(gl, &parameters, texture->shape, pname, params);
    texture_set_parameters(gl, texture, &parameters);
}

void gl_get_tex_parameter(GlContext *gl, GLenum target, GLenum pname, Answer answer)
{
    Texture *texture = texture_at_target(gl, target);
    if (!texture)
        return;
    const TextureParameters *parameters = &texture->parameters;
    const GLenum *choice = choice_of(&texture->parameters, texture->shape, pname, GL_NONE).field;
    switch (pname) {
    case GL_TEXTURE_BORDER_COLOR:
        answer_colors(answer, parameters->border_color, 4);
        break;
    case GL_TEXTURE_PRIORITY:
        answer_colors(answer, &parameters->priority, 1);
        break;
    case GL_TEXTURE_RESIDENT:
        answer_value(answer, GL_TRUE);
        break;
    case GL_TEXTURE_MIN_LOD:
        answer_value(answer, parameters->min_lod);
        break;
    case GL_TEXTURE_MAX_LOD:
        answer_value(answer, parameters->max_lod);
        break;
    case GL_TEXTURE_LOD_BIAS:
        answer_value(answer, parameters->lod_bias);
        break;
    case GL_TEXTURE_BASE_LEVEL:
        answer_value(answer, parameters->base_level);
        break;
    case GL_TEXTURE_MAX_LEVEL:
        answer_value(answer, parameters->max_level);
        break;
    case GL_GENERATE_MIPMAP:
        answer_value(answer, parameters->generates_mipmap);
        break;
    default:
        REQUIRE(gl, choice, GL_INVALID_ENUM, "0x%04X is not a texture parameter", pname);
        answer_value(answer, *choice);
    }
}
