#include "gl/texture/sampling.h"
#include "gl/framebuffer/target.h"

SamplerParameters default_sampler_parameters(void)
{
    return (SamplerParameters){.min_filter = GL_NEAREST_MIPMAP_LINEAR,
                               .mag_filter = GL_LINEAR,
                               .wrap = {GL_REPEAT, GL_REPEAT, GL_REPEAT},
                               .min_lod = -1000,
                               .max_lod = 1000,
                               .max_anisotropy = 1,
                               .compare_mode = GL_NONE,
                               .compare_function = GL_LEQUAL,
                               .srgb_decode = GL_DECODE_EXT};
}

static bool is_min_filter(GLenum filter, TextureShape shape)
{
    bool is_mipmap_filter = filter >= GL_NEAREST_MIPMAP_NEAREST && filter <= GL_LINEAR_MIPMAP_LINEAR;
    return !filter_uses_mipmap(filter) || (is_mipmap_filter && shape_table[shape].levels > 1);
}

static bool is_wrap_mode(const GlContext *gl, GLenum mode, TextureShape shape)
{
    if (mode == GL_REPEAT || mode == GL_MIRRORED_REPEAT || (mode == GL_MIRROR_CLAMP_TO_EDGE && api_has_enum(gl, mode)))
        return shape != SHAPE_RECTANGLE && shape != SHAPE_EXTERNAL;
    return mode == GL_CLAMP_TO_EDGE || ((mode == GL_CLAMP || mode == GL_CLAMP_TO_BORDER) && api_has_enum(gl, mode));
}

/* Where a parameter of one value is kept. At most one is set. */
typedef struct {
    GLenum *choice;
    float *number;
} Field;

static Field field_of(SamplerParameters *parameters, GLenum name)
{
    switch (name) {
    case GL_TEXTURE_MIN_FILTER:
        return (Field){.choice = &parameters->min_filter};
    case GL_TEXTURE_MAG_FILTER:
        return (Field){.choice = &parameters->mag_filter};
    case GL_TEXTURE_WRAP_S:
        return (Field){.choice = &parameters->wrap[0]};
    case GL_TEXTURE_WRAP_T:
        return (Field){.choice = &parameters->wrap[1]};
    case GL_TEXTURE_WRAP_R:
        return (Field){.choice = &parameters->wrap[2]};
    case GL_TEXTURE_COMPARE_MODE:
        return (Field){.choice = &parameters->compare_mode};
    case GL_TEXTURE_COMPARE_FUNC:
        return (Field){.choice = &parameters->compare_function};
    case GL_TEXTURE_SRGB_DECODE_EXT:
        return (Field){.choice = &parameters->srgb_decode};
    case GL_TEXTURE_MIN_LOD:
        return (Field){.number = &parameters->min_lod};
    case GL_TEXTURE_MAX_LOD:
        return (Field){.number = &parameters->max_lod};
    case GL_TEXTURE_LOD_BIAS:
        return (Field){.number = &parameters->lod_bias};
    case GL_TEXTURE_MAX_ANISOTROPY:
        return (Field){.number = &parameters->max_anisotropy};
    default:
        return (Field){0};
    }
}

bool sampling_has_parameter(const GlContext *gl, GLenum name)
{
    Field field = field_of(&(SamplerParameters){0}, name);
    return (field.choice || field.number || name == GL_TEXTURE_BORDER_COLOR) && api_has_enum(gl, name);
}

static bool takes_choice(const GlContext *gl, TextureShape shape, GLenum name, GLenum value)
{
    switch (name) {
    case GL_TEXTURE_MIN_FILTER:
        return is_min_filter(value, shape);
    case GL_TEXTURE_MAG_FILTER:
        return !filter_uses_mipmap(value);
    case GL_TEXTURE_COMPARE_MODE:
        return value == GL_NONE || value == GL_COMPARE_REF_TO_TEXTURE;
    case GL_TEXTURE_COMPARE_FUNC:
        return is_comparison(value);
    case GL_TEXTURE_SRGB_DECODE_EXT:
        return value == GL_DECODE_EXT || value == GL_SKIP_DECODE_EXT;
    default:
        return is_wrap_mode(gl, value, shape);
    }
}

static PixelValue border_color_of(const Params *params)
{
    PixelValue color;
    for (int c = 0; c < 4; c++) {
        if (params->is_unconverted)
            color.u[c] = (uint32_t)(int64_t)params->value[c];
        else
            color.f[c] = params_color(params, c);
    }
    return color;
}

void sampling_edit(GlContext *gl, SamplerParameters *parameters, TextureShape shape, GLenum name, const Params *params)
{
    Field field = field_of(parameters, name);
    REQUIRE(gl, sampling_has_parameter(gl, name), GL_INVALID_ENUM, "0x%04X is not a parameter of this object", name);
    REQUIRE(gl, params->is_complete, GL_INVALID_ENUM, "parameter 0x%04X has several values", name);
    if (name == GL_TEXTURE_BORDER_COLOR) {
        parameters->border_color = border_color_of(params);
    } else if (field.choice) {
        GLenum value = params_enum(params);
        REQUIRE(gl, takes_choice(gl, shape, name, value), GL_INVALID_ENUM, "this parameter 0x%04X cannot be 0x%04X",
                name, value);
        *field.choice = value;
    } else if (field.number) {
        float value = params_float(params, 0);
        REQUIRE(gl, name != GL_TEXTURE_MAX_ANISOTROPY || value >= 1, GL_INVALID_VALUE, "the anisotropy is less than 1");
        *field.number = value;
    }
}

void sampling_answer(GlContext *gl, const SamplerParameters *parameters, GLenum name, Answer answer)
{
    SamplerParameters copy = *parameters;
    Field field = field_of(&copy, name);
    REQUIRE(gl, sampling_has_parameter(gl, name), GL_INVALID_ENUM, "0x%04X is not a parameter of this object", name);
    if (field.choice) {
        answer_value(answer, *field.choice);
    } else if (field.number) {
        answer_value(answer, *field.number);
    } else if (answer.is_unconverted) {
        for (int c = 0; c < 4; c++)
            answer_at(answer, c, answer.type == ANSWER_UINTS ? (double)copy.border_color.u[c] : copy.border_color.i[c]);
    } else {
        answer_as_fragment(gl, answer, copy.border_color.f, 4);
    }
}
