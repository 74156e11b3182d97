/* The fixed-function stages give the same bytes in every kernel set, and with their shortcuts off. */
#include "tests/fixed/support.h"
#include "tests/support/effort.h"

#include <string.h>

/* Mostly those that come close to a product of the colour and the texel. */
static void set_random_combiners(Random *random)
{
    static const GLint functions[] = {GL_MODULATE, GL_MODULATE, GL_REPLACE, GL_REPLACE, GL_ADD};
    static const GLint sources[] = {GL_TEXTURE, GL_TEXTURE, GL_TEXTURE, GL_PREVIOUS, GL_PRIMARY_COLOR, GL_CONSTANT};
    glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_RGB, RANDOM_PICK(random, functions));
    glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_ALPHA, RANDOM_PICK(random, functions));
    glTexEnvi(GL_TEXTURE_ENV, GL_RGB_SCALE, 1 + random_one_in(random, 8));
    for (GLenum i = 0; i < 2; i++) {
        glTexEnvi(GL_TEXTURE_ENV, GL_SRC0_RGB + i, RANDOM_PICK(random, sources));
        glTexEnvi(GL_TEXTURE_ENV, GL_SRC0_ALPHA + i, RANDOM_PICK(random, sources));
        glTexEnvi(GL_TEXTURE_ENV, GL_OPERAND0_RGB + i,
                  GL_SRC_COLOR + (random_one_in(random, 4) ? random_int(random, 1, 3) : 0));
        glTexEnvi(GL_TEXTURE_ENV, GL_OPERAND0_ALPHA + i, GL_SRC_ALPHA + random_one_in(random, 8));
    }
}

static void set_random_state(Random *random)
{
    static const GLenum switches[] = {GL_LIGHTING,       GL_LIGHT0,        GL_LIGHT1,        GL_NORMALIZE,
                                      GL_COLOR_MATERIAL, GL_TEXTURE_GEN_S, GL_TEXTURE_GEN_T, GL_FOG,
                                      GL_COLOR_SUM,      GL_ALPHA_TEST,    GL_BLEND};
    static const GLint modes[] = {GL_MODULATE, GL_MODULATE, GL_REPLACE, GL_BLEND,
                                  GL_ADD,      GL_DECAL,    GL_COMBINE, GL_COMBINE};
    static const GLint formats[] = {GL_RGBA, GL_RGB, GL_ALPHA, GL_LUMINANCE, GL_INTENSITY};
    static const GLint fog_modes[] = {GL_LINEAR, GL_EXP, GL_EXP2};
    for (int i = 0; i < COUNT_OF(switches); i++)
        set_enabled(switches[i], random_one_in(random, 2));
    set_enabled(GL_TEXTURE_2D, !random_one_in(random, 4));
    set_random_combiners(random);
    glAlphaFunc(GL_GREATER, 0.25f);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);

    uint8_t texels[4 * 4 * 4];
    random_bytes(random, texels, sizeof texels);
    glTexImage2D(GL_TEXTURE_2D, 0, RANDOM_PICK(random, formats), 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, RANDOM_PICK(random, modes));
    glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, random_one_in(random, 2) ? GL_SPHERE_MAP : GL_OBJECT_LINEAR);
    glFogi(GL_FOG_MODE, RANDOM_PICK(random, fog_modes));

    float values[4];
    random_floats(random, values, 4, 0, 1);
    glMaterialfv(GL_FRONT_AND_BACK, GL_SPECULAR, values);
    glMaterialf(GL_FRONT_AND_BACK, GL_SHININESS, 20 * values[3]);
    glLightfv(GL_LIGHT0, GL_POSITION, values);
    glLightfv(GL_LIGHT1, GL_DIFFUSE, values);
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, random_one_in(random, 2));
}

/* Each cell of an 8x8 grid gets a triangle under a state of its own. Some are white, and some have perspective. */
static void draw_scene(uint32_t *pixels, int seed)
{
    Random random = {(uint64_t)seed};
    Canvas canvas = canvas_open(CANVAS_SIZE * 2, CANVAS_SIZE * 2);
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    for (int cell = 0; cell < 64; cell++) {
        glViewport(cell % 8 * 16, cell / 8 * 16, 16, 16);
        set_random_state(&random);
        glBegin(GL_TRIANGLES);
        for (int corner = 0; corner < 3; corner++) {
            float values[8];
            random_floats(&random, values, 8, 0, 1);
            glColor4fv(cell % 3 ? values : (float[]){1, 1, 1, cell % 5 ? 1 : values[0]});
            glSecondaryColor3f(0, values[4] / 4, 0);
            glNormal3fv(values + 3);
            glTexCoord2fv(values + 6);
            float w = cell % 4 ? 1 : 1 + values[4];
            glVertex4f(corner == 1 ? w : -w, corner == 2 ? w : -w, -values[5], w);
        }
        glEnd();
        glFrontFace(cell & 1 ? GL_CW : GL_CCW);
    }
    assert_gl_error(GL_NO_ERROR);
    glFinish();
    memcpy(pixels, canvas.pixels, sizeof(uint32_t) * (size_t)canvas.width * (size_t)canvas.height);
    canvas_close(&canvas);
}

static void assert_ways_agree(int seed)
{
    static const char *const settings[][2] = {{"TESSERA_SIMD", "portable"}, {"TESSERA_DEBUG", "general"}};
    static uint32_t expected[4 * CANVAS_SIZE * CANVAS_SIZE], actual[COUNT_OF(expected)];
    draw_scene(expected, seed);
    int drawn = 0;
    for (int i = 0; i < COUNT_OF(expected); i++)
        drawn += expected[i] != 0;
    assert_true(drawn > COUNT_OF(expected) / 3);

    for (int i = 0; i < COUNT_OF(settings); i++) {
        setenv(settings[i][0], settings[i][1], 1);
        draw_scene(actual, seed);
        unsetenv(settings[i][0]);
        assert_memory_equal(actual, expected, sizeof expected);
    }
}

TEST(kernel_sets_and_shortcuts_agree)
{
    for (int seed = 0; seed < seeds_to_try(16); seed++)
        assert_ways_agree(seed);
}

TEST_GROUP(fixed_same_bytes, cmocka_unit_test(kernel_sets_and_shortcuts_agree))
