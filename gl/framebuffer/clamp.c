/* Whether colours are clamped to 0..1, which may depend on the framebuffer's formats. */
#include "gl/framebuffer/target.h"
#include "gl/framebuffer/window_private.h"

void gl_clamp_color(GlContext *gl, GLenum target, GLenum clamp)
{
    FramebufferState *state = &gl->framebuffer;
    GLenum *mode = target == GL_CLAMP_READ_COLOR       ? &state->clamp_read
                   : gl->api != API_COMPAT             ? NULL
                   : target == GL_CLAMP_VERTEX_COLOR   ? &state->clamp_vertex
                   : target == GL_CLAMP_FRAGMENT_COLOR ? &state->clamp_fragment
                                                       : NULL;
    REQUIRE(gl, mode, GL_INVALID_ENUM, "0x%04X is not a place where colours are clamped", target);
    REQUIRE(gl, clamp == GL_TRUE || clamp == GL_FALSE || clamp == GL_FIXED_ONLY, GL_INVALID_ENUM,
            "clamp must be GL_TRUE, GL_FALSE or GL_FIXED_ONLY");
    if (*mode != clamp && target != GL_CLAMP_READ_COLOR)
        gl->dirty |= DIRTY_CLAMP;
    *mode = clamp;
}

static bool normalizes_floats(const GlContext *gl, FramebufferBinding binding)
{
    const WindowBuffers *window = gl->framebuffer.window[binding];
    return !gl->framebuffer.object[binding] && window && !window->has_unclamped_floats;
}

bool target_has_floats(const GlContext *gl, const Target *target)
{
    if (normalizes_floats(gl, FOR_DRAWING))
        return false;
    for (int i = 0; i < TS_MAX_COLOR_BUFFERS; i++) {
        if (target->color[i] && format_is_float(target->color[i]->format))
            return true;
    }
    return false;
}

static bool clamps_for_drawing(GlContext *gl, GLenum mode)
{
    if (mode != GL_FIXED_ONLY)
        return mode;
    if (framebuffer_is_prepared(gl))
        return !gl->framebuffer.target_has_floats;
    Surfaces surfaces = surfaces_get(gl, FOR_DRAWING);
    Target target;
    surfaces_describe_target(&surfaces, &target);
    bool clamps = !target_has_floats(gl, &target);
    surfaces_release(&surfaces);
    return clamps;
}

bool framebuffer_clamps_vertex(GlContext *gl)
{
    return clamps_for_drawing(gl, gl->framebuffer.clamp_vertex);
}

bool framebuffer_clamps_fragment(GlContext *gl)
{
    return clamps_for_drawing(gl, gl->framebuffer.clamp_fragment);
}

void clamp_as_fragment(GlContext *gl, float *values, int count)
{
    if (!framebuffer_clamps_fragment(gl))
        return;
    for (int i = 0; i < count; i++)
        values[i] = clamp_float(values[i], 0, 1);
}

void answer_as_fragment(GlContext *gl, Answer answer, const float *values, int count)
{
    bool clamps = framebuffer_clamps_fragment(gl);
    for (int i = 0; i < count; i++)
        answer_color_at(answer, i, clamps ? clamp_float(values[i], 0, 1) : values[i]);
}

bool framebuffer_clamps_read(const GlContext *gl, Format format)
{
    GLenum mode = gl->framebuffer.clamp_read;
    return mode == GL_FIXED_ONLY ? !format_is_float(format) || normalizes_floats(gl, FOR_READING) : mode;
}
