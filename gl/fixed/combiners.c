/* Says every texture environment as a pair of combiners, so that the shader knows nothing else. */
#include "gl/fixed/fragment_recipe.h"

static const Combiner unchanged = {COMBINE_REPLACE, {{.source = OPERAND_PREVIOUS}}, 1};

/* The specification's tables 3.22 and 3.23. A part that the texture's format lacks passes through. */
static void describe_classic(TextureStep *step, GLenum mode, Format format)
{
    const Operand previous = {.source = OPERAND_PREVIOUS}, constant = {.source = OPERAND_CONSTANT};
    const Operand texel = {.source = step->unit}, texel_alpha = {.source = texel.source, .takes_alpha = true};
    const Combiner modulate = {COMBINE_MODULATE, {previous, texel}, 1};

    switch (mode) {
    case GL_REPLACE:
        step->color = step->alpha = (Combiner){COMBINE_REPLACE, {texel}, 1};
        break;
    case GL_DECAL:
        step->color = (Combiner){COMBINE_INTERPOLATE, {texel, previous, texel_alpha}, 1};
        step->alpha = unchanged;
        break;
    case GL_BLEND:
        step->color = (Combiner){COMBINE_INTERPOLATE, {constant, previous, texel}, 1};
        step->alpha = format == FORMAT_INTENSITY8 ? step->color : modulate;
        break;
    case GL_ADD:
        step->color = (Combiner){COMBINE_ADD, {previous, texel}, 1};
        step->alpha = format == FORMAT_INTENSITY8 ? step->color : modulate;
        break;
    default:
        step->color = step->alpha = modulate;
    }
    if (format == FORMAT_ALPHA8)
        step->color = unchanged;
    if (format == FORMAT_LUMINANCE8 || format == FORMAT_RGBX8 || format == FORMAT_BGRX8)
        step->alpha = unchanged;
}

static CombineFunction function_of(GLenum function)
{
    switch (function) {
    case GL_REPLACE:
        return COMBINE_REPLACE;
    case GL_MODULATE:
        return COMBINE_MODULATE;
    case GL_ADD:
        return COMBINE_ADD;
    case GL_ADD_SIGNED:
        return COMBINE_ADD_SIGNED;
    case GL_SUBTRACT:
        return COMBINE_SUBTRACT;
    case GL_INTERPOLATE:
        return COMBINE_INTERPOLATE;
    case GL_DOT3_RGB:
    case GL_DOT3_RGB_EXT:
        return COMBINE_DOT3;
    default:
        return COMBINE_DOT3_RGBA;
    }
}

static int source_of(GLenum source, int unit)
{
    switch (source) {
    case GL_PREVIOUS:
        return OPERAND_PREVIOUS;
    case GL_PRIMARY_COLOR:
        return OPERAND_PRIMARY;
    case GL_CONSTANT:
        return OPERAND_CONSTANT;
    case GL_TEXTURE:
        return unit;
    default:
        return (int)(source - GL_TEXTURE0);
    }
}

/* False if it reads a unit that has no texture. */
static bool describe_combiner(Combiner *combiner, const CombineState *state, int unit, unsigned textured_units)
{
    /* The EXT form of the dot product is never scaled. */
    bool scales = state->function != GL_DOT3_RGB_EXT && state->function != GL_DOT3_RGBA_EXT;
    *combiner =
        (Combiner){.function = (uint8_t)function_of(state->function), .scale = scales ? (uint8_t)state->scale : 1};
    for (int i = 0; i < operand_count(combiner->function); i++) {
        int source = source_of(state->source[i], unit);
        if (source < OPERAND_PREVIOUS && !(textured_units & 1u << source))
            return false;
        GLenum operand = state->operand[i];
        combiner->operand[i] = (Operand){
            .source = (uint8_t)source,
            .takes_alpha = operand == GL_SRC_ALPHA || operand == GL_ONE_MINUS_SRC_ALPHA,
            .inverts = operand == GL_ONE_MINUS_SRC_COLOR || operand == GL_ONE_MINUS_SRC_ALPHA,
        };
    }
    return true;
}

void describe_combiners(TextureStep *step, const TextureEnvState *env, Format base_format, unsigned textured_units)
{
    if (env->mode != GL_COMBINE) {
        describe_classic(step, env->mode, base_format);
        return;
    }
    bool valid = describe_combiner(&step->color, &env->rgb, step->unit, textured_units);
    if (step->color.function == COMBINE_DOT3_RGBA)
        step->alpha = (Combiner){COMBINE_REPLACE, {{.source = OPERAND_CONSTANT}}, 1};
    else
        valid = valid && describe_combiner(&step->alpha, &env->alpha, step->unit, textured_units);
    if (!valid)
        step->color = step->alpha = unchanged;
}
