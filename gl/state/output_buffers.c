/* The per-fragment state that has an index: blending and the colour mask of each draw buffer, and the samples. */
#include "gl/context.h"
#include "gl/framebuffer/target.h"
#include "gl/state/fragment.h"

#include <string.h>

static uint8_t mask_bits(GLboolean red, GLboolean green, GLboolean blue, GLboolean alpha)
{
    return (uint8_t)((red ? 1 : 0) | (green ? 2 : 0) | (blue ? 4 : 0) | (alpha ? 8 : 0));
}

void gl_color_mask(GlContext *gl, GLboolean red, GLboolean green, GLboolean blue, GLboolean alpha)
{
    memset(gl->color.mask, mask_bits(red, green, blue, alpha), sizeof gl->color.mask);
    gl->dirty |= DIRTY_OUTPUT;
}

void gl_color_mask_indexed(GlContext *gl, GLuint index, GLboolean r, GLboolean g, GLboolean b, GLboolean a)
{
    REQUIRE_DRAW_BUFFER_OR(gl, index, );

    gl->color.mask[index] = mask_bits(r, g, b, a);
    gl->dirty |= DIRTY_OUTPUT;
}

void gl_sample_mask_indexed(GlContext *gl, GLuint maskNumber, GLbitfield mask)
{
    REQUIRE(gl, maskNumber == 0, GL_INVALID_VALUE, "the sample mask has one word, and no word %u", maskNumber);

    gl->multisample.mask = mask;
    gl->dirty |= DIRTY_OUTPUT;
}

void gl_get_multisample(GlContext *gl, GLenum pname, GLuint index, Answer answer)
{
    GLint samples = 0;
    gl_get(gl, GL_SAMPLES, (Answer){.values = &samples, .type = ANSWER_INTS});
    REQUIRE(gl, pname == GL_SAMPLE_POSITION, GL_INVALID_ENUM, "pname must be GL_SAMPLE_POSITION");
    REQUIRE(gl, index < (GLuint)samples, GL_INVALID_VALUE, "the draw framebuffer has no sample %u", index);

    answer_at(answer, 0, 0.5 + (double)sample_x[index] / (1 << TS_SUBPIXEL_BITS));
    answer_at(answer, 1, 0.5 + (double)sample_y[index] / (1 << TS_SUBPIXEL_BITS));
}

static bool set_blended(GlContext *gl, unsigned buffers, bool enabled)
{
    uint8_t old = gl->color.blended_buffers;
    gl->color.blended_buffers = (uint8_t)(enabled ? old | buffers : old & ~buffers);
    gl->dirty |= gl->color.blended_buffers != old ? DIRTY_OUTPUT : 0;
    return true;
}

bool output_set_enabled(GlContext *gl, GLenum name, bool enabled)
{
    return name == GL_BLEND && set_blended(gl, UINT8_MAX, enabled);
}

bool output_set_enabled_indexed(GlContext *gl, GLenum name, GLuint index, bool enabled)
{
    if (name != GL_BLEND)
        return false;
    REQUIRE_DRAW_BUFFER_OR(gl, index, true);
    return set_blended(gl, 1u << index, enabled);
}

bool output_is_enabled_indexed(GlContext *gl, GLenum name, GLuint index, bool *enabled)
{
    if (name != GL_BLEND)
        return false;
    REQUIRE_DRAW_BUFFER_OR(gl, index, true);
    *enabled = gl->color.blended_buffers >> index & 1;
    return true;
}

bool output_is_enabled(GlContext *gl, GLenum name, bool *enabled)
{
    return output_is_enabled_indexed(gl, name, 0, enabled);
}

bool output_get_indexed(GlContext *gl, GLenum name, GLuint index, Answer answer)
{
    if (name == GL_SAMPLE_MASK_VALUE) {
        REQUIRE_OR(gl, index == 0, true, GL_INVALID_VALUE, "the sample mask has one word, and no word %u", index);
        answer_value(answer, (GLint)gl->multisample.mask);
        return true;
    }
    if (name != GL_COLOR_WRITEMASK)
        return blend_get(gl, name, index, answer);
    REQUIRE_DRAW_BUFFER_OR(gl, index, true);
    for (int c = 0; c < 4; c++)
        answer_at(answer, c, gl->color.mask[index] >> c & 1);
    return true;
}

bool output_get(GlContext *gl, GLenum name, Answer answer)
{
    switch (name) {
    case GL_COLOR_WRITEMASK:
        return output_get_indexed(gl, name, 0, answer);
    case GL_COLOR_CLEAR_VALUE:
        answer_as_fragment(gl, answer, gl->color.clear, 4);
        return true;
    case GL_BLEND_COLOR:
        answer_as_fragment(gl, answer, gl->color.blend_constant, 4);
        return true;
    case GL_ALPHA_TEST_REF:
        answer_as_fragment(gl, answer, &gl->color.alpha_reference, 1);
        return true;
    default:
        return blend_get(gl, name, 0, answer);
    }
}

void color_masks_of_target(const GlContext *gl, unsigned draw_buffers, uint8_t masks[TS_MAX_COLOR_BUFFERS])
{
    for (int i = 0; i < TS_MAX_COLOR_BUFFERS; i++)
        masks[i] = draw_buffers >> i & 1 ? gl->color.mask[i] : 0;
    if (framebuffer_shares_first_color(gl))
        masks[1] = masks[0];
}
