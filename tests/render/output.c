/* From a fragment's colours to each buffer, against the formulas of OpenGL 3.3, sections 4.1 and 4.2. */
#include "core/basics.h"
#include "tests/render/targets.h"
#include "tests/support/effort.h"
#include "tests/support/pixels.h"
#include "tests/support/random.h"

#include <math.h>

enum { SIZE = 40 };

static const char vertex[] = "#version 330\n in vec4 position; void main() { gl_Position = position; }";

static GLuint use_fragment_shader(const char *source)
{
    GLuint program = link_program(attach_program(vertex, NULL, source));
    assert_int_not_equal(program, 0);
    glUseProgram(program);
    return program;
}

static void fill(void)
{
    draw_rect(-1, -1, 1, 1);
}

static void read_floats(int buffer, float color[4])
{
    glReadBuffer(GL_COLOR_ATTACHMENT0 + (GLenum)buffer);
    glClampColor(GL_CLAMP_READ_COLOR, GL_FALSE);
    glReadPixels(SIZE - 3, 5, 1, 1, GL_RGBA, GL_FLOAT, color);
}

static void assert_floats(int buffer, float r, float g, float b, float a)
{
    float color[4];
    read_floats(buffer, color);
    assert_memory_equal(color, ((float[]){r, g, b, a}), sizeof color);
}

typedef struct {
    double source[4], second[4], dest[4], constant[4];
} Operands;

/* Table 4.2. */
static double factor_value(GLenum factor, int c, const Operands *o)
{
    const struct {
        GLenum name, complement;
        double value;
    } table[] = {
        {GL_ZERO, GL_ONE, 0},
        {GL_SRC_COLOR, GL_ONE_MINUS_SRC_COLOR, o->source[c]},
        {GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, o->source[3]},
        {GL_DST_COLOR, GL_ONE_MINUS_DST_COLOR, o->dest[c]},
        {GL_DST_ALPHA, GL_ONE_MINUS_DST_ALPHA, o->dest[3]},
        {GL_CONSTANT_COLOR, GL_ONE_MINUS_CONSTANT_COLOR, o->constant[c]},
        {GL_CONSTANT_ALPHA, GL_ONE_MINUS_CONSTANT_ALPHA, o->constant[3]},
        {GL_SRC1_COLOR, GL_ONE_MINUS_SRC1_COLOR, o->second[c]},
        {GL_SRC1_ALPHA, GL_ONE_MINUS_SRC1_ALPHA, o->second[3]},
    };
    for (int i = 0; i < COUNT_OF(table); i++)
        if (factor == table[i].name || factor == table[i].complement)
            return factor == table[i].name ? table[i].value : 1 - table[i].value;
    return c == 3 ? 1 : fmin(o->source[3], 1 - o->dest[3]);
}

/* Table 4.1. */
static double blended(GLenum equation, const GLenum factor[2], int c, const Operands *o)
{
    double s = o->source[c] * factor_value(factor[0], c, o), d = o->dest[c] * factor_value(factor[1], c, o);
    return equation == GL_FUNC_ADD        ? s + d
           : equation == GL_FUNC_SUBTRACT ? s - d
           : equation == GL_MIN           ? fmin(o->source[c], o->dest[c])
           : equation == GL_MAX           ? fmax(o->source[c], o->dest[c])
                                          : d - s;
}

static double srgb_to_linear(double x)
{
    return x <= 0.04045 ? x / 12.92 : pow((x + 0.055) / 1.055, 2.4);
}

static const struct Format {
    GLenum name;
    int channels;
    double low, high, tolerance; /* of what it stores; for floats the tolerance is relative too */
} formats[] = {
    {GL_RGBA8, 4, 0, 1, 2.5 / 255},
    {GL_RGB8, 3, 0, 1, 2.5 / 255},
    {GL_RG8, 2, 0, 1, 2.5 / 255},
    {GL_SRGB8_ALPHA8, 4, 0, 1, 0.006},
    {GL_RGBA16, 4, 0, 1, 2e-5},
    {GL_R16, 1, 0, 1, 2e-5},
    {GL_RGB10, 3, 0, 1, 0.001},
    {GL_RGBA16_SNORM, 4, -1, 1, 4e-5},
    {GL_RGBA16F, 4, -INFINITY, INFINITY, 0.001},
    {GL_RG32F, 2, -INFINITY, INFINITY, 1e-5},
    {GL_RGBA32F, 4, -INFINITY, INFINITY, 1e-5},
    {GL_R11F_G11F_B10F, 3, 0, INFINITY, 0.02},
};

static void read_linear(const struct Format *format, double color[4])
{
    float stored[4];
    glDisable(GL_FRAMEBUFFER_SRGB);
    read_floats(0, stored);
    glEnable(GL_FRAMEBUFFER_SRGB);
    for (int c = 0; c < 4; c++)
        color[c] = format->name == GL_SRGB8_ALPHA8 && c < 3 ? srgb_to_linear(stored[c]) : stored[c];
}

/* Only a fixed-point buffer clamps what goes into blending. */
static void random_color(Random *random, const struct Format *format, float given[4], double used[4])
{
    for (int c = 0; c < 4; c++) {
        given[c] = (float)random_int(random, -64, 320) / 256;
        used[c] = isinf(format->high) ? given[c] : fmin(fmax(given[c], format->low), format->high);
    }
}

static void check_random_blend(Random *random, const struct Format *format, GLuint program)
{
    static const GLenum equations[] = {GL_FUNC_ADD, GL_FUNC_ADD, GL_FUNC_SUBTRACT, GL_FUNC_REVERSE_SUBTRACT,
                                       GL_MIN,      GL_MAX};
    static const GLenum factors[] = {GL_ZERO,
                                     GL_ONE,
                                     GL_SRC_COLOR,
                                     GL_ONE_MINUS_SRC_COLOR,
                                     GL_SRC_ALPHA,
                                     GL_ONE_MINUS_SRC_ALPHA,
                                     GL_DST_COLOR,
                                     GL_ONE_MINUS_DST_COLOR,
                                     GL_DST_ALPHA,
                                     GL_ONE_MINUS_DST_ALPHA,
                                     GL_CONSTANT_COLOR,
                                     GL_ONE_MINUS_CONSTANT_COLOR,
                                     GL_CONSTANT_ALPHA,
                                     GL_ONE_MINUS_CONSTANT_ALPHA,
                                     GL_SRC1_COLOR,
                                     GL_ONE_MINUS_SRC1_COLOR,
                                     GL_SRC1_ALPHA,
                                     GL_ONE_MINUS_SRC1_ALPHA,
                                     GL_SRC_ALPHA_SATURATE};
    Operands operands;
    float color[4];
    random_color(random, format, color, operands.dest);
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    glClearBufferfv(GL_COLOR, 0, color);
    read_linear(format, operands.dest);
    random_color(random, format, color, operands.constant);
    glBlendColor(color[0], color[1], color[2], color[3]);
    random_color(random, format, color, operands.source);
    glUniform4fv(glGetUniformLocation(program, "source"), 1, color);
    random_color(random, format, color, operands.second);
    glUniform4fv(glGetUniformLocation(program, "second"), 1, color);

    GLenum equation[2], factor[2][2];
    for (int i = 0; i < 2; i++) {
        equation[i] = RANDOM_PICK(random, equations);
        factor[i][0] = RANDOM_PICK(random, factors);
        factor[i][1] = RANDOM_PICK(random, factors);
    }
    int mask = random_one_in(random, 4) ? random_int(random, 0, 15) : 15;
    glBlendEquationSeparate(equation[0], equation[1]);
    glBlendFuncSeparate(factor[0][0], factor[0][1], factor[1][0], factor[1][1]);
    glColorMask(mask & 1, mask >> 1 & 1, mask >> 2 & 1, mask >> 3 & 1);
    fill();

    double got[4];
    read_linear(format, got);
    for (int c = 0; c < format->channels; c++) {
        double exact = mask >> c & 1 ? blended(equation[c == 3], factor[c == 3], c, &operands) : operands.dest[c];
        exact = fmin(fmax(exact, format->low), format->high);
        if (fabs(got[c] - exact) > format->tolerance * fmax(1, fabs(exact)))
            fail_msg("format %#x, channel %d, equation %#x, factors %#x %#x: %g, not %g", format->name, c,
                     equation[c == 3], factor[c == 3][0], factor[c == 3][1], got[c], exact);
    }
}

TEST(every_format_blends_by_every_function)
{
    GLuint program = use_fragment_shader("#version 330\n uniform vec4 source, second;"
                                         "layout(location = 0, index = 0) out vec4 a;"
                                         "layout(location = 0, index = 1) out vec4 b;"
                                         "void main() { a = source; b = second; }");
    Random random = {1};
    glEnable(GL_BLEND);
    glEnable(GL_FRAMEBUFFER_SRGB);
    for (int i = 0; i < COUNT_OF(formats); i++) {
        use_new_framebuffer(formats[i].name, 1, 0, SIZE, SIZE);
        for (int trial = 0; trial < seeds_to_try(150); trial++)
            check_random_blend(&random, &formats[i], program);
    }
}

TEST(a_second_colour_needs_a_single_draw_buffer)
{
    use_new_framebuffer(GL_RGBA8, 2, 0, SIZE, SIZE);
    use_fragment_shader("#version 330\n out vec4 a; void main() { a = vec4(1); }");
    glBlendFunc(GL_ONE, GL_SRC1_ALPHA);
    glEnable(GL_BLEND);
    fill();
    assert_gl_error(GL_INVALID_OPERATION);
    assert_floats(0, 0, 0, 0, 0);
}

TEST(each_draw_buffer_has_its_own_mask_and_blending)
{
    use_new_framebuffer(GL_RGBA32F, 3, 0, SIZE, SIZE);
    use_fragment_shader("#version 330\n out vec4 c[3]; void main() { c[0] = c[1] = c[2] = vec4(1, 2, 3, -4); }");
    glClearColor(10, 10, 10, 10);
    glColorMaski(2, GL_FALSE, GL_TRUE, GL_TRUE, GL_TRUE);
    glClear(GL_COLOR_BUFFER_BIT);
    glColorMaski(2, GL_TRUE, GL_FALSE, GL_TRUE, GL_FALSE);
    glBlendFunc(GL_ONE, GL_ONE);
    glEnable(GL_BLEND);
    glDisablei(GL_BLEND, 0);
    fill();
    assert_floats(0, 1, 2, 3, -4);
    assert_floats(1, 11, 12, 13, 6);
    assert_floats(2, 1, 10, 13, 10);

    GLboolean mask[4];
    glGetBooleani_v(GL_COLOR_WRITEMASK, 2, mask);
    assert_memory_equal(mask, ((GLboolean[]){1, 0, 1, 0}), sizeof mask);
    assert_false(glIsEnabled(GL_BLEND));
    assert_true(glIsEnabledi(GL_BLEND, 7));
    glEnablei(GL_BLEND, 8);
    assert_gl_error(GL_INVALID_VALUE);
    glColorMaski(8, GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    assert_gl_error(GL_INVALID_VALUE);
}

TEST(fragment_colours_are_clamped_only_if_asked)
{
    use_new_framebuffer(GL_RGBA16F, 1, 0, SIZE, SIZE);
    use_fragment_shader("#version 330\n out vec4 c; void main() { c = vec4(-1, 0.5, 2, 3); }");
    glAlphaFunc(GL_GREATER, 2);
    glEnable(GL_ALPHA_TEST);
    fill();
    assert_floats(0, -1, 0.5f, 2, 3);
    glClampColor(GL_CLAMP_FRAGMENT_COLOR, GL_TRUE);
    fill();
    assert_floats(0, -1, 0.5f, 2, 3);
    glDisable(GL_ALPHA_TEST);
    fill();
    assert_floats(0, 0, 0.5f, 1, 1);
}

TEST(srgb_is_encoded_only_while_it_is_enabled)
{
    use_new_framebuffer(GL_SRGB8_ALPHA8, 1, 0, SIZE, SIZE);
    use_fragment_shader("#version 330\n out vec4 c; void main() { c = vec4(0.2); }");
    glClearColor(0.2f, 0.2f, 0.2f, 0.2f);
    for (int encodes = 0; encodes < 2; encodes++) {
        (encodes ? glEnable : glDisable)(GL_FRAMEBUFFER_SRGB);
        glClear(GL_COLOR_BUFFER_BIT);
        draw_rect(-1, -1, 0, 0);
        glDisable(GL_FRAMEBUFFER_SRGB);
        assert_rect(0, 0, SIZE, SIZE, encodes ? RGBA(124, 124, 124, 51) : RGBA(51, 51, 51, 51));
    }
}

static void assert_integers(int buffer, int x, const GLint expected[4])
{
    GLint got[4];
    glReadBuffer(GL_COLOR_ATTACHMENT0 + (GLenum)buffer);
    glReadPixels(x, 0, 1, 1, GL_RGBA_INTEGER, GL_INT, got);
    assert_memory_equal(got, expected, sizeof got);
}

/* As floats these would be NaN, a subnormal and -0, which arithmetic changes. */
TEST(integers_keep_their_bits_and_skip_blending)
{
    static const GLint bits[4] = {-1, 1, INT32_MIN, 0x7F800001}, other[4] = {5, 6, 7, 8};
    use_new_framebuffer(GL_RGBA32I, 2, 0, SIZE, SIZE);
    GLuint program =
        link_program(attach_program("#version 330\n in vec4 position; uniform ivec4 u; flat out ivec4 v; void main() { "
                                    "gl_Position = position; v = u; }",
                                    NULL, "#version 330\n flat in ivec4 v; out ivec4 c; void main() { c = v; }"));
    glUseProgram(program);
    glUniform4iv(glGetUniformLocation(program, "u"), 1, bits);
    glClearBufferiv(GL_COLOR, 0, other);
    glClearBufferiv(GL_COLOR, 1, bits);
    glBlendFunc(GL_ZERO, GL_ZERO);
    glEnable(GL_BLEND);
    draw_rect(-1, -1, 0, 1);
    assert_integers(0, 0, bits);
    assert_integers(0, SIZE - 1, other);
    assert_integers(1, SIZE - 1, bits);
}

TEST(clear_buffer_clears_one_buffer_under_the_masks_and_scissor)
{
    use_new_framebuffer(GL_RGBA8, 2, 0, SIZE, SIZE);
    glEnable(GL_SCISSOR_TEST);
    glScissor(3, 0, SIZE, SIZE);
    glColorMaski(1, GL_TRUE, GL_FALSE, GL_TRUE, GL_TRUE);
    glStencilMask(0x0F);
    glClearBufferfv(GL_COLOR, 1, (GLfloat[]){2, 1, 0.2f, -1});
    glClearBufferfi(GL_DEPTH_STENCIL, 0, 0.25f, 0x1F5);
    assert_rect(3, 0, SIZE - 3, SIZE, RGBA(255, 0, 51, 0));
    assert_rect(0, 0, 3, SIZE, 0);
    assert_floats(0, 0, 0, 0, 0);
    assert_true(fabsf(read_depth(3, 0) - 0.25f) < 1e-6f && read_depth(2, 0) == 1);
    assert_int_equal(read_stencil(3, 0), 5);

    glClearBufferuiv(GL_STENCIL, 0, (GLuint[]){1});
    assert_gl_error(GL_INVALID_ENUM);
    glClearBufferfv(GL_DEPTH, 1, (GLfloat[]){1});
    assert_gl_error(GL_INVALID_VALUE);
    glClearBufferfv(GL_COLOR, 8, (GLfloat[4]){0});
    assert_gl_error(GL_INVALID_VALUE);
}

static void resolve_to_window(void)
{
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, SIZE, SIZE, 0, 0, SIZE, SIZE, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, 0);
}

/* The left edge of the rectangle passes just beside the sample's stated position. */
TEST(samples_lie_where_they_are_said_to_and_obey_their_mask)
{
    use_fragment_shader("#version 330\n out vec4 c; void main() { c = vec4(1); }");
    glEnable(GL_SAMPLE_MASK);
    for (GLuint i = 0; i < 8; i++) {
        GLfloat position[2];
        use_new_framebuffer(GL_RGBA8, 1, 4, SIZE, SIZE);
        glGetMultisamplefv(GL_SAMPLE_POSITION, i / 2, position);
        glSampleMaski(0, 1u << i / 2);
        draw_rect((position[0] + (i % 2 ? 0.02f : -0.02f)) * 2 / SIZE, -1, 1, 1);
        resolve_to_window();
        assert_pixel(SIZE / 2, 1, i % 2 ? 0 : RGBA(64, 64, 64, 64));
        assert_pixel(SIZE / 2 + 1, 1, RGBA(64, 64, 64, 64));
    }
    glSampleMaski(1, 0);
    assert_gl_error(GL_INVALID_VALUE);
    glGetMultisamplefv(GL_SAMPLE_POSITION, 0, (GLfloat[2]){0});
    assert_gl_error(GL_INVALID_VALUE);
}

/* A quarter of one column of pixels is covered, away from their centres. */
TEST(a_centroid_lies_inside_its_primitive)
{
    use_new_framebuffer(GL_RGBA8, 1, 4, SIZE, SIZE);
    glUseProgram(link_program(
        attach_program("#version 330\n in vec4 position; out float center; centroid out float inside;"
                       "void main() { gl_Position = position; center = inside = position.x * 20.0; }",
                       NULL,
                       "#version 330\n in float center; centroid in float inside; out vec4 c;"
                       "void main() { c = vec4(center > 0.75, inside > 0.75, abs(inside - center) < 0.001, 1); }")));
    draw_rect(0.75f * 2 / SIZE, -1, 0.5f, 3);
    resolve_to_window();
    assert_pixel(SIZE / 2, SIZE - 1, RGBA(0, 64, 0, 64));
    assert_pixel(SIZE / 2 + 2, SIZE - 1, RGBA(255, 255, 255, 255));
}

TEST(the_stipple_masks_all_samples_of_a_pixel)
{
    GLubyte columns[128];
    for (int i = 0; i < COUNT_OF(columns); i++)
        columns[i] = 0xAA;
    use_new_framebuffer(GL_RGBA16F, 1, 4, SIZE, SIZE);
    glPolygonStipple(columns);
    glEnable(GL_POLYGON_STIPPLE);
    use_fragment_shader("#version 330\n out vec4 c; void main() { c = vec4(1); }");
    draw_rect(-1, 1.0f / SIZE, 1, 1);
    GLint multisampled;
    glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &multisampled);
    use_new_framebuffer(GL_RGBA16F, 1, 0, SIZE, SIZE);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, (GLuint)multisampled);
    glBlitFramebuffer(0, 0, SIZE, SIZE, 0, 0, SIZE, SIZE, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &multisampled);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, (GLuint)multisampled);
    for (int x = 0; x < SIZE; x++) {
        assert_rect(x, SIZE / 2 + 1, 1, SIZE / 2 - 1, x % 2 ? 0 : RGBA(255, 255, 255, 255));
        assert_pixel_near(x, SIZE / 2, x % 2 ? 0 : RGBA(128, 128, 128, 128), 1);
    }
}

TEST_GROUP(output, CORE_TEST(every_format_blends_by_every_function),
           CORE_TEST(a_second_colour_needs_a_single_draw_buffer),
           CORE_TEST(each_draw_buffer_has_its_own_mask_and_blending),
           CANVAS_TEST(fragment_colours_are_clamped_only_if_asked), CORE_TEST(srgb_is_encoded_only_while_it_is_enabled),
           CORE_TEST(integers_keep_their_bits_and_skip_blending),
           CORE_TEST(clear_buffer_clears_one_buffer_under_the_masks_and_scissor),
           CORE_TEST(samples_lie_where_they_are_said_to_and_obey_their_mask),
           CORE_TEST(a_centroid_lies_inside_its_primitive), CANVAS_TEST(the_stipple_masks_all_samples_of_a_pixel))
