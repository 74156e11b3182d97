/* Texture environments and fog, against the specification's tables and equations. */
#include "tests/fixed/support.h"

enum { UNITS = 3 };

typedef struct {
    double c[4];
} Color;

typedef struct {
    Color primary, previous, constant, texel[UNITS];
    int unit;
} Inputs;

static Color random_color(Random *random)
{
    Color color;
    for (int c = 0; c < 4; c++)
        color.c[c] = random_int(random, 0, 255) / 255.0;
    return color;
}

static void assert_draws(Color expected)
{
    glRecti(0, 0, 4, 4);
    uint32_t pixel = read_pixel(1, 1);
    for (int c = 0; c < 4; c++)
        assert_near(pixel >> 8 * c & 255, expected.c[c] * 255, 1);
}

/* Gives the active unit a texture of one texel, and a constant. Returns the constant. */
static Color set_up_unit(Random *random, int unit, GLenum format, Color texel)
{
    Color constant = random_color(random);
    float values[2][4];
    for (int c = 0; c < 4; c++) {
        values[0][c] = (float)texel.c[c];
        values[1][c] = (float)constant.c[c];
    }
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(GL_TEXTURE_2D, 1 + unit);
    glTexImage2D(GL_TEXTURE_2D, 0, (GLint)format, 1, 1, 0, GL_RGBA, GL_FLOAT, values[0]);
    glEnable(GL_TEXTURE_2D);
    glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, values[1]);
    return constant;
}

/* Tables 3.22 and 3.23. */
static double classic_channel(GLenum mode, GLenum format, Color fragment, Color texel, Color constant, int c)
{
    bool is_grey = format == GL_LUMINANCE || format == GL_LUMINANCE_ALPHA;
    double f = fragment.c[c], s = format == GL_INTENSITY || (is_grey && c < 3) ? texel.c[0] : texel.c[c];
    if (c < 3 ? format == GL_ALPHA : format == GL_LUMINANCE || format == GL_RGB || mode == GL_DECAL)
        return f;
    if (mode == GL_REPLACE || (mode == GL_DECAL && format == GL_RGB))
        return s;
    if (mode == GL_DECAL)
        return f * (1 - texel.c[3]) + s * texel.c[3];
    if (mode == GL_MODULATE || (c == 3 && format != GL_INTENSITY))
        return f * s;
    return mode == GL_ADD ? saturate(f + s) : f * (1 - s) + constant.c[c] * s;
}

static void check_classic_modes(void)
{
    static const GLenum modes[] = {GL_REPLACE, GL_MODULATE, GL_DECAL, GL_BLEND, GL_ADD};
    static const GLenum formats[] = {GL_RGB, GL_RGBA, GL_ALPHA, GL_LUMINANCE, GL_LUMINANCE_ALPHA, GL_INTENSITY};
    Random random = {11};
    for (int m = 0; m < COUNT_OF(modes); m++) {
        for (int f = 0; f < (modes[m] == GL_DECAL ? 2 : COUNT_OF(formats)); f++) {
            Color fragment = random_color(&random);
            Color texel = random_color(&random), expected;
            Color constant = set_up_unit(&random, 0, formats[f], texel);
            glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, (GLint)modes[m]);
            glColor4dv(fragment.c);
            for (int c = 0; c < 4; c++)
                expected.c[c] = classic_channel(modes[m], formats[f], fragment, texel, constant, c);
            assert_draws(expected);
        }
    }
}

TEST(classic_modes_follow_the_tables)
{
    with_each_kernel_set(check_classic_modes);
}

static Color set_random_operand(Random *random, const Inputs *inputs, int index, bool for_alpha)
{
    const GLint names[] = {GL_PRIMARY_COLOR, GL_PREVIOUS, GL_CONSTANT, GL_TEXTURE, GL_TEXTURE0, GL_TEXTURE2};
    const Color values[] = {inputs->primary,  inputs->previous, inputs->constant, inputs->texel[inputs->unit],
                            inputs->texel[0], inputs->texel[2]};
    int source = random_int(random, 0, COUNT_OF(names) - 1);
    GLint operand = random_int(random, for_alpha ? GL_SRC_ALPHA : GL_SRC_COLOR, GL_ONE_MINUS_SRC_ALPHA);
    glTexEnvi(GL_TEXTURE_ENV, (for_alpha ? GL_SRC0_ALPHA : GL_SRC0_RGB) + index, names[source]);
    glTexEnvi(GL_TEXTURE_ENV, (for_alpha ? GL_OPERAND0_ALPHA : GL_OPERAND0_RGB) + index, operand);

    Color result;
    for (int c = 0; c < 4; c++) {
        double value = values[source].c[operand >= GL_SRC_ALPHA ? 3 : c];
        result.c[c] = operand == GL_ONE_MINUS_SRC_COLOR || operand == GL_ONE_MINUS_SRC_ALPHA ? 1 - value : value;
    }
    return result;
}

/* Table 3.24. */
static double combine(GLint function, const Color operand[3], int c)
{
    double a = operand[0].c[c], b = operand[1].c[c], dot = 0;
    switch (function) {
    case GL_REPLACE:
        return a;
    case GL_MODULATE:
        return a * b;
    case GL_ADD:
        return a + b;
    case GL_ADD_SIGNED:
        return a + b - 0.5;
    case GL_SUBTRACT:
        return a - b;
    case GL_INTERPOLATE:
        return a * operand[2].c[c] + b * (1 - operand[2].c[c]);
    default:
        for (int i = 0; i < 3; i++)
            dot += 4 * (operand[0].c[i] - 0.5) * (operand[1].c[i] - 0.5);
        return dot;
    }
}

/* Sets the channels of `result` that it makes. */
static void set_random_combiner(Random *random, const Inputs *inputs, bool for_alpha, Color *result)
{
    static const GLint functions[] = {GL_REPLACE,  GL_MODULATE,    GL_ADD,      GL_ADD_SIGNED,
                                      GL_SUBTRACT, GL_INTERPOLATE, GL_DOT3_RGB, GL_DOT3_RGBA};
    GLint function = functions[random_int(random, 0, for_alpha ? 5 : 7)];
    int scale = random_one_in(random, 3) ? 2 << random_int(random, 0, 1) : 1;
    glTexEnvi(GL_TEXTURE_ENV, for_alpha ? GL_COMBINE_ALPHA : GL_COMBINE_RGB, function);
    glTexEnvi(GL_TEXTURE_ENV, for_alpha ? GL_ALPHA_SCALE : GL_RGB_SCALE, scale);
    Color operand[3];
    for (int i = 0; i < 3; i++)
        operand[i] = set_random_operand(random, inputs, i, for_alpha);
    for (int c = 0; c < 4; c++)
        if ((c == 3) == for_alpha || function == GL_DOT3_RGBA)
            result->c[c] = saturate(scale * combine(function, operand, c));
}

static void check_random_combiners(void)
{
    Random random = {12};
    for (int trial = 0; trial < 300; trial++) {
        Inputs inputs = {.primary = random_color(&random)};
        for (int unit = 0; unit < UNITS; unit++)
            inputs.texel[unit] = random_color(&random);
        Color result = inputs.primary;
        for (inputs.unit = 0; inputs.unit < UNITS; inputs.unit++) {
            inputs.previous = result;
            inputs.constant = set_up_unit(&random, inputs.unit, GL_RGBA, inputs.texel[inputs.unit]);
            glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE);
            set_random_combiner(&random, &inputs, true, &result);
            set_random_combiner(&random, &inputs, false, &result);
        }
        glColor4dv(inputs.primary.c);
        assert_draws(result);
    }
}

TEST(random_combiners_follow_the_tables)
{
    with_each_kernel_set(check_random_combiners);
}

TEST(a_combiner_that_reads_a_unit_with_no_texture_is_skipped)
{
    Random random = {13};
    set_up_unit(&random, 0, GL_RGBA, (Color){{0}});
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE);
    glTexEnvi(GL_TEXTURE_ENV, GL_SRC1_RGB, GL_TEXTURE5);
    assert_draws((Color){{1, 1, 1, 1}});
}

TEST(lookups_divide_by_q_wherever_it_comes_from)
{
    const uint32_t texels[] = {RGBA(255, 0, 0, 255), RGBA(0, 255, 0, 255)};
    const Color red = {{1, 0, 0, 1}}, green = {{0, 1, 0, 1}};
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glEnable(GL_TEXTURE_1D);
    glTexCoord1f(0.75f);
    assert_draws(green);
    glTexCoord4f(0.75f, 0, 0, 3);
    assert_draws(red);
    glTexCoord1f(0.75f);
    assert_draws(green);

    glTexGenfv(GL_Q, GL_EYE_PLANE, (float[]){0, 0, 0, 3});
    glEnable(GL_TEXTURE_GEN_Q);
    assert_draws(red);
    glDisable(GL_TEXTURE_GEN_Q);
    assert_draws(green);

    glMatrixMode(GL_TEXTURE);
    glLoadMatrixf((float[]){1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 3});
    assert_draws(red);
}

static void check_fog(void)
{
    const GLint modes[] = {GL_LINEAR, GL_EXP, GL_EXP2};
    glEnable(GL_FOG);
    glFogfv(GL_FOG_COLOR, (float[]){0, 0, 1, 1});
    glFogf(GL_FOG_START, 0.2f);
    glFogf(GL_FOG_END, 0.7f);
    glFogf(GL_FOG_DENSITY, 1.5f);
    glColor4f(1, 0, 0, 0.4f);
    for (int i = 0; i < 3 * 2 * 10; i++) {
        int tenths = i / 6;
        double c = tenths * 0.1;
        const double left[] = {saturate((0.7 - c) / 0.5), exp(-1.5 * c), exp(-1.5 * c * 1.5 * c)};
        bool by_depth = i & 1;
        glFogi(GL_FOG_MODE, modes[i % 3]);
        glFogi(GL_FOG_COORD_SRC, by_depth ? GL_FRAGMENT_DEPTH : GL_FOG_COORD);
        glFogCoordd(by_depth ? 5 : c);
        glLoadIdentity();
        glTranslated(0, 0, by_depth ? (tenths & 1 ? c : -c) : 0);
        assert_draws((Color){{left[i % 3], 0, 1 - left[i % 3], 0.4}});
    }
}

TEST(fog_follows_its_equations_and_leaves_alpha)
{
    with_each_kernel_set(check_fog);
}

TEST(the_colour_sum_is_clamped_before_fog)
{
    glColor3f(0.8f, 0.2f, 0);
    glSecondaryColor3f(0.8f, 0.2f, 0);
    glEnable(GL_COLOR_SUM);
    glEnable(GL_FOG);
    glFogi(GL_FOG_MODE, GL_LINEAR);
    glTranslatef(0, 0, -0.5f);
    assert_draws((Color){{0.5, 0.2, 0, 1}});
}

TEST(environments_are_saved_with_the_texture_group)
{
    GLint mode = 0;
    glPushAttrib(GL_TEXTURE_BIT);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_DECAL);
    glPopAttrib();
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_SUBTRACT);
    assert_gl_error(GL_INVALID_ENUM);
    glTexEnvf(GL_TEXTURE_ENV, GL_RGB_SCALE, 3);
    assert_gl_error(GL_INVALID_VALUE);
    glGetTexEnviv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, &mode);
    assert_int_equal(mode, GL_MODULATE);
}

static void use_one_texel(GLenum format, const float texel[4])
{
    glTexImage2D(GL_TEXTURE_2D, 0, (GLint)format, 1, 1, 0, GL_RGBA, GL_FLOAT, texel);
    glEnable(GL_TEXTURE_2D);
}

TEST(texels_are_clamped_only_on_request)
{
    use_one_texel(GL_RGBA32F, (const float[]){3, -1, 0.5f, 1});
    glColor3f(0.2f, 1, 1);
    const GLenum modes[] = {GL_FALSE, GL_TRUE, GL_FIXED_ONLY};
    for (int i = 0; i < 3; i++) {
        glClampColor(GL_CLAMP_FRAGMENT_COLOR, modes[i]);
        glRecti(0, 0, 4, 4);
        assert_pixel_near(1, 1, RGBA(modes[i] == GL_TRUE ? 51 : 153, 0, 128, 255), 1);
    }
}

TEST(a_white_draw_leaves_no_trace_on_the_next)
{
    use_one_texel(GL_RGBA8, (const float[]){1, 0.4f, 0, 1});
    for (int i = 0; i < 4; i++) {
        glColor3f(i % 2 ? 0.2f : 1, 1, 1);
        glRecti(i, 0, i + 1, 1);
        glLineWidth(1); /* ends the batch, but changes nothing for fragments */
    }
    for (int i = 0; i < 4; i++)
        assert_pixel(i, 0, RGBA(i % 2 ? 51 : 255, 102, 0, 255));
}

/* All in one pass, so that shaders leave the cache while they still have fragments to shade. */
TEST(more_environments_than_are_cached_each_draw_their_own_colour)
{
    enum { ENVIRONMENTS = 3 * 3 * 4 * 4 * 2, TURNS = ENVIRONMENTS + 20 };
    static const GLint sources[] = {GL_TEXTURE, GL_PRIMARY_COLOR, GL_CONSTANT};
    static const float values[][4] = {{0.2f, 0, 0, 0.4f}, {0.6f, 0, 0, 0.8f}, {0.1f, 0, 0, 0.3f}};
    use_one_texel(GL_RGBA8, values[0]);
    glColor4fv(values[1]);
    glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, values[2]);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE);
    float expected[TURNS];
    for (int turn = 0; turn < TURNS; turn++) {
        int digits = turn % ENVIRONMENTS, scale = 1 + digits % 2;
        digits /= 2;
        glTexEnvi(GL_TEXTURE_ENV, GL_RGB_SCALE, scale);
        expected[turn] = (float)scale;
        for (GLenum i = 0; i < 2; i++, digits /= 12) {
            int source = digits % 3, operand = digits / 3 % 4;
            glTexEnvi(GL_TEXTURE_ENV, GL_SRC0_RGB + i, sources[source]);
            glTexEnvi(GL_TEXTURE_ENV, GL_OPERAND0_RGB + i, GL_SRC_COLOR + operand);
            float value = values[source][operand < 2 ? 0 : 3];
            expected[turn] *= operand % 2 ? 1 - value : value;
        }
        glRecti(turn % CANVAS_SIZE, turn / CANVAS_SIZE, turn % CANVAS_SIZE + 1, turn / CANVAS_SIZE + 1);
    }
    for (int turn = 0; turn < TURNS; turn++)
        assert_near(read_pixel(turn % CANVAS_SIZE, turn / CANVAS_SIZE) & 0xFF, 255 * clamp_float(expected[turn], 0, 1),
                    1);
}

TEST_GROUP(fragments, CANVAS_TEST(texels_are_clamped_only_on_request),
           CANVAS_TEST(a_white_draw_leaves_no_trace_on_the_next),
           CANVAS_TEST(more_environments_than_are_cached_each_draw_their_own_colour),
           cmocka_unit_test(classic_modes_follow_the_tables), cmocka_unit_test(random_combiners_follow_the_tables),
           CANVAS_TEST(a_combiner_that_reads_a_unit_with_no_texture_is_skipped),
           CANVAS_TEST(lookups_divide_by_q_wherever_it_comes_from),
           cmocka_unit_test(fog_follows_its_equations_and_leaves_alpha),
           CANVAS_TEST(the_colour_sum_is_clamped_before_fog),
           CANVAS_TEST(environments_are_saved_with_the_texture_group))
