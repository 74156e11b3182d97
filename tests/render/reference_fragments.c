/* Chapter 4: what happens to a fragment. */
#include "tests/render/reference.h"

#include <math.h>

static Pixel *pixel_at(const Surface *surface, const State *state, int x, int y)
{
    Rect region = surface->region, open = rect_intersect(region, state->scissor);
    if (x < open.x0 || x >= open.x1 || y < open.y0 || y >= open.y1)
        return NULL;
    return &surface->pixels[(y - region.y0) * (region.x1 - region.x0) + x - region.x0];
}

static bool compare(GLenum func, double a, double b)
{
    switch (func) {
    case GL_NEVER:
        return false;
    case GL_LESS:
        return a < b;
    case GL_LEQUAL:
        return a <= b;
    case GL_EQUAL:
        return a == b;
    case GL_GEQUAL:
        return a >= b;
    case GL_GREATER:
        return a > b;
    case GL_NOTEQUAL:
        return a != b;
    default:
        return true;
    }
}

static bool compare_with_slack(Pixel *pixel, GLenum func, double a, double b, double slack)
{
    if (func && func != GL_ALWAYS && func != GL_NEVER && fabs(a - b) < slack)
        pixel->is_unsure = true;
    return compare(func, a, b);
}

static int stencil_result(GLenum operation, int stored, int reference)
{
    switch (operation) {
    case GL_ZERO:
        return 0;
    case GL_REPLACE:
        return reference;
    case GL_INCR:
        return min_int(stored + 1, 255);
    case GL_DECR:
        return max_int(stored - 1, 0);
    case GL_INVERT:
        return ~stored;
    case GL_INCR_WRAP:
        return stored + 1;
    case GL_DECR_WRAP:
        return stored - 1;
    default:
        return stored;
    }
}

static void write_stencil(Pixel *pixel, const State *state, int value)
{
    pixel->stencil = (uint8_t)((pixel->stencil & ~state->stencil_mask) | (value & state->stencil_mask));
}

static void write_color(Pixel *pixel, const State *state, const double color[4], int slack)
{
    bool writes_all = true;
    for (int c = 0; c < 4; c++) {
        if (state->color_mask[c])
            pixel->color[c] = (uint8_t)lround(fmin(fmax(color[c], 0), 255));
        writes_all &= state->color_mask[c];
    }
    pixel->color_slack = min_int(writes_all ? slack : max_int(slack, pixel->color_slack), 255);
}

/* Table 4.2. */
static double blend_factor(GLenum factor, int c, const double source[4], const uint8_t dest[4],
                           const uint8_t constant[4])
{
    switch (factor) {
    case GL_ZERO:
        return 0;
    case GL_ONE:
        return 255;
    case GL_SRC_COLOR:
        return source[c];
    case GL_SRC_ALPHA:
        return source[3];
    case GL_DST_COLOR:
        return dest[c];
    case GL_DST_ALPHA:
        return dest[3];
    case GL_CONSTANT_COLOR:
        return constant[c];
    case GL_CONSTANT_ALPHA:
        return constant[3];
    case GL_SRC_ALPHA_SATURATE:
        return c == 3 ? 255 : fmin(source[3], 255 - dest[3]);
    default: /* each GL_ONE_MINUS_ follows its factor */
        return 255 - blend_factor(factor - 1, c, source, dest, constant);
    }
}

/* Table 4.1. */
static double blend(const State *state, int c, const double source[4], const uint8_t dest[4])
{
    int part = c == 3;
    double s = source[c] * blend_factor(state->blend_source[part], c, source, dest, state->blend_constant) / 255;
    double d = dest[c] * blend_factor(state->blend_dest[part], c, source, dest, state->blend_constant) / 255;
    switch (state->blend_equation[part]) {
    case GL_FUNC_ADD:
        return s + d;
    case GL_FUNC_SUBTRACT:
        return s - d;
    case GL_FUNC_REVERSE_SUBTRACT:
        return d - s;
    case GL_MIN:
        return fmin(source[c], dest[c]);
    default:
        return fmax(source[c], dest[c]);
    }
}

/* Table 4.3, in the order of the enums. */
static uint8_t logic(GLenum op, int s, int d)
{
    const int results[] = {0,        s & d,    s & ~d, s,      ~s & d, d,      s ^ d,    s | d,
                           ~(s | d), ~(s ^ d), ~d,     s | ~d, ~s,     ~s | d, ~(s & d), ~0};
    return (uint8_t)results[op - GL_CLEAR];
}

static void combine_color(Pixel *pixel, const State *state, const Fragment *fragment)
{
    double color[4];
    for (int c = 0; c < 4; c++) {
        if (state->logic_op)
            color[c] = logic(state->logic_op, (int)lround(fragment->color[c]), pixel->color[c]);
        else
            color[c] = state->blend_equation[0] ? blend(state, c, fragment->color, pixel->color) : fragment->color[c];
    }
    int slack = (int)ceil(fragment->color_slack);
    if (state->logic_op)
        slack = slack || pixel->color_slack ? 255 : 0;
    else if (state->blend_equation[0])
        slack = 3 * (slack + pixel->color_slack) + 1; /* an input is a term, and may be in both factors */
    write_color(pixel, state, color, slack);
}

void reference_fragment(Surface *surface, const State *state, const Fragment *fragment)
{
    Pixel *pixel = pixel_at(surface, state, fragment->x, fragment->y);
    if (!pixel || !compare_with_slack(pixel, state->alpha_func, fragment->color[3], state->alpha_reference,
                                      fragment->color_slack))
        return;
    const Stencil *stencil = &state->stencil[fragment->faces_back];
    if (!compare(stencil->func, stencil->reference & stencil->mask, pixel->stencil & stencil->mask)) {
        write_stencil(pixel, state, stencil_result(stencil->on_fail, pixel->stencil, stencil->reference));
        return;
    }
    double depth = fmin(fmax(fragment->depth, 0), 1);
    bool passes =
        compare_with_slack(pixel, state->depth_func, depth, pixel->depth, fragment->depth_slack + pixel->depth_slack);
    if (stencil->func) {
        GLenum operation = passes ? stencil->on_pass : stencil->on_depth_fail;
        write_stencil(pixel, state, stencil_result(operation, pixel->stencil, stencil->reference));
    }
    if (!passes)
        return;
    if (state->depth_func && state->depth_mask) {
        pixel->depth = depth;
        pixel->depth_slack = fragment->depth_slack;
    }
    combine_color(pixel, state, fragment);
}

void reference_clear(Surface *surface, const Command *command)
{
    const State *state = &command->state;
    const Vertex *to = &command->vertex[0];
    for (int y = surface->region.y0; y < surface->region.y1; y++) {
        for (int x = surface->region.x0; x < surface->region.x1; x++) {
            Pixel *pixel = pixel_at(surface, state, x, y);
            if (!pixel)
                continue;
            if (command->clears & GL_COLOR_BUFFER_BIT)
                write_color(pixel, state, (double[]){to->color[0], to->color[1], to->color[2], to->color[3]}, 0);
            if (command->clears & GL_DEPTH_BUFFER_BIT && state->depth_mask) {
                pixel->depth = to->z;
                pixel->depth_slack = 0;
            }
            if (command->clears & GL_STENCIL_BUFFER_BIT)
                write_stencil(pixel, state, command->clear_stencil);
        }
    }
}
