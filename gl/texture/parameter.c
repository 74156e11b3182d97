/* glTexParameter and glGetTexParameter. */
#include "gl/texture/levels.h"
#include "gl/texture/sampling.h"

static bool check_parameter(GlContext *gl, const Texture *texture, GLenum name, GLenum error_for_target)
{
    REQUIRE_OR(gl, texture->shape != SHAPE_BUFFER, false, error_for_target, "a buffer texture has no parameters");
    REQUIRE_OR(gl, api_has_enum(gl, name), false, GL_INVALID_ENUM, "0x%04X is not a texture parameter", name);
    return true;
}

static void edit_swizzle(GlContext *gl, TextureParameters *parameters, int first, int count, const Params *params)
{
    for (int i = 0; i < count; i++) {
        GLenum source = (GLenum)round_to_int(params->value[i]);
        REQUIRE(gl, (source >= GL_RED && source <= GL_ALPHA) || source == GL_ZERO || source == GL_ONE, GL_INVALID_ENUM,
                "0x%04X is not a source of a swizzle", source);
    }
    for (int i = 0; i < count; i++)
        parameters->swizzle[first + i] = (GLenum)round_to_int(params->value[i]);
}

static void edit_parameter(GlContext *gl, TextureParameters *parameters, TextureShape shape, GLenum name,
                           const Params *params)
{
    GLenum choice = params_enum(params);
    switch (name) {
    case GL_TEXTURE_PRIORITY:
        parameters->priority = clamp_float(params_color(params, 0), 0, 1);
        break;
    case GL_TEXTURE_BASE_LEVEL:
        REQUIRE(gl, params_int(params) >= 0, GL_INVALID_VALUE, "the base level is negative");
        REQUIRE(gl, params_int(params) == 0 || shape_table[shape].levels > 1, GL_INVALID_OPERATION,
                "this texture has only level 0");
        parameters->base_level = params_int(params);
        break;
    case GL_TEXTURE_MAX_LEVEL:
        REQUIRE(gl, params_int(params) >= 0, GL_INVALID_VALUE, "the maximum level is negative");
        parameters->max_level = params_int(params);
        break;
    case GL_GENERATE_MIPMAP:
        parameters->generates_mipmap = params_bool(params);
        break;
    case GL_DEPTH_TEXTURE_MODE:
        REQUIRE(gl, choice == GL_LUMINANCE || choice == GL_INTENSITY || choice == GL_ALPHA || choice == GL_RED,
                GL_INVALID_ENUM, "0x%04X is not a mode of depth textures", choice);
        parameters->depth_mode = choice;
        break;
    case GL_DEPTH_STENCIL_TEXTURE_MODE:
        REQUIRE(gl, choice == GL_DEPTH_COMPONENT || choice == GL_STENCIL_INDEX, GL_INVALID_ENUM,
                "the mode must be GL_DEPTH_COMPONENT or GL_STENCIL_INDEX");
        parameters->depth_stencil_mode = choice;
        break;
    case GL_TEXTURE_SWIZZLE_R:
    case GL_TEXTURE_SWIZZLE_G:
    case GL_TEXTURE_SWIZZLE_B:
    case GL_TEXTURE_SWIZZLE_A:
        edit_swizzle(gl, parameters, (int)(name - GL_TEXTURE_SWIZZLE_R), 1, params);
        break;
    case GL_TEXTURE_SWIZZLE_RGBA:
        REQUIRE(gl, params->is_complete, GL_INVALID_ENUM, "GL_TEXTURE_SWIZZLE_RGBA has four values");
        edit_swizzle(gl, parameters, 0, 4, params);
        break;
    default:
        sampling_edit(gl, &parameters->sampling, shape, name, params);
    }
}

void texture_set_parameters(GlContext *gl, Texture *texture, const TextureParameters *parameters)
{
    /* Programs often set what is set already, before each draw. That must not cost a snapshot. */
    if (memcmp(&texture->parameters, parameters, sizeof *parameters) == 0)
        return;
    /* ES's framebuffers care which levels are in use. */
    if (gl->api == API_ES && (parameters->base_level != texture->parameters.base_level ||
                              parameters->max_level != texture->parameters.max_level))
        texture_images_changed(gl, texture);
    texture->parameters = *parameters;
    texture_changed(gl, texture);
}

static void set_parameter(GlContext *gl, Texture *texture, GLenum pname, const Params *params, GLenum error_for_target)
{
    if (!texture || !check_parameter(gl, texture, pname, error_for_target))
        return;
    REQUIRE(gl, !shape_is_multisample(texture->shape) || !sampling_has_parameter(gl, pname), error_for_target,
            "a multisample texture is not filtered");
    TextureParameters parameters = texture->parameters;
    edit_parameter(gl, &parameters, texture->shape, pname, params);
    texture_set_parameters(gl, texture, &parameters);
}

static void get_parameter(GlContext *gl, Texture *texture, GLenum pname, Answer answer, GLenum error_for_target)
{
    if (!texture || !check_parameter(gl, texture, pname, error_for_target))
        return;
    const TextureParameters *parameters = &texture->parameters;
    switch (pname) {
    case GL_TEXTURE_PRIORITY:
        answer_colors(answer, &parameters->priority, 1);
        break;
    case GL_TEXTURE_RESIDENT:
    case GL_REQUIRED_UNITS_ES:
        answer_value(answer, 1);
        break;
    case GL_TEXTURE_BASE_LEVEL:
        answer_value(answer, levels_base(texture));
        break;
    case GL_TEXTURE_MAX_LEVEL:
        answer_value(answer, texture->immutable_levels ? levels_last(texture) : parameters->max_level);
        break;
    case GL_GENERATE_MIPMAP:
        answer_value(answer, parameters->generates_mipmap);
        break;
    case GL_DEPTH_TEXTURE_MODE:
        answer_value(answer, parameters->depth_mode);
        break;
    case GL_TEXTURE_SWIZZLE_R:
    case GL_TEXTURE_SWIZZLE_G:
    case GL_TEXTURE_SWIZZLE_B:
    case GL_TEXTURE_SWIZZLE_A:
        answer_value(answer, parameters->swizzle[pname - GL_TEXTURE_SWIZZLE_R]);
        break;
    case GL_TEXTURE_SWIZZLE_RGBA:
        for (int c = 0; c < 4; c++)
            answer_at(answer, c, parameters->swizzle[c]);
        break;
    case GL_TEXTURE_IMMUTABLE_FORMAT:
        answer_value(answer, texture->immutable_levels > 0);
        break;
    case GL_TEXTURE_IMMUTABLE_LEVELS:
        answer_value(answer, texture_origin(texture)->immutable_levels);
        break;
    case GL_TEXTURE_VIEW_MIN_LEVEL:
        answer_value(answer, texture->first_level);
        break;
    case GL_TEXTURE_VIEW_NUM_LEVELS:
        answer_value(answer, texture->immutable_levels);
        break;
    case GL_TEXTURE_VIEW_MIN_LAYER:
        answer_value(answer, texture->first_layer);
        break;
    case GL_TEXTURE_VIEW_NUM_LAYERS:
        answer_value(answer, texture->immutable_levels ? levels_layers(texture) : 0);
        break;
    case GL_DEPTH_STENCIL_TEXTURE_MODE:
        answer_value(answer, parameters->depth_stencil_mode);
        break;
    case GL_IMAGE_FORMAT_COMPATIBILITY_TYPE:
        answer_value(answer, GL_IMAGE_FORMAT_COMPATIBILITY_BY_SIZE);
        break;
    case GL_TEXTURE_TARGET:
        answer_value(answer, texture_target(texture));
        break;
    default:
        sampling_answer(gl, &parameters->sampling, pname, answer);
    }
}

void gl_tex_parameter(GlContext *gl, GLenum target, GLenum pname, const Params *params)
{
    set_parameter(gl, texture_at_target(gl, target), pname, params, GL_INVALID_ENUM);
}

void gl_texture_parameter(GlContext *gl, GLuint texture, GLenum pname, const Params *params)
{
    set_parameter(gl, texture_of_name(gl, texture), pname, params, GL_INVALID_OPERATION);
}

void gl_get_tex_parameter(GlContext *gl, GLenum target, GLenum pname, Answer answer)
{
    get_parameter(gl, texture_at_target(gl, target), pname, answer, GL_INVALID_ENUM);
}

void gl_get_texture_parameter(GlContext *gl, GLuint texture, GLenum pname, Answer answer)
{
    get_parameter(gl, texture_of_name(gl, texture), pname, answer, GL_INVALID_OPERATION);
}
