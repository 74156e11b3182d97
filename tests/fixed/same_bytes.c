/* The fixed-function stages give the same bytes in every kernel set, and with their shortcuts off. */
#include "tests/fixed/support.h"

#include <string.h>

static void set_random_state(Random *random)
{
    static const GLenum switches[] = {GL_LIGHTING,      GL_LIGHT0,        GL_LIGHT1, GL_NORMALIZE, GL_COLOR_MATERIAL,
                                      GL_TEXTURE_GEN_S, GL_TEXTURE_GEN_T, GL_FOG,    GL_COLOR_SUM, GL_TEXTURE_2D};
    static const GLint modes[] = {GL_MODULATE, GL_MODULATE, GL_REPLACE, GL_BLEND, GL_ADD, GL_COMBINE};
    static const GLint formats[] = {GL_RGBA, GL_RGB, GL_ALPHA, GL_LUMINANCE, GL_INTENSITY};
    static const GLint fog_modes[] = {GL_LINEAR, GL_EXP, GL_EXP2};
    for (int i = 0; i < COUNT_OF(switches); i++)
        set_enabled(switches[i], random_one_in(random, 2));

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

/* Each cell of an 8x8 grid gets a triangle under a state of its own. */
static void draw_scene(uint32_t *pixels)
{
    Random random = {31};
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
            glColor4fv(values);
            glSecondaryColor3f(0, values[4] / 4, 0);
            glNormal3fv(values + 3);
            glTexCoord2fv(values + 6);
            glVertex3f(corner == 1 ? 1 : -1, corner == 2 ? 1 : -1, -values[5]);
        }
        glEnd();
        glFrontFace(cell & 1 ? GL_CW : GL_CCW);
    }
    assert_gl_error(GL_NO_ERROR);
    glFinish();
    memcpy(pixels, canvas.pixels, sizeof(uint32_t) * (size_t)canvas.width * (size_t)canvas.height);
    canvas_close(&canvas);
}

TEST(kernel_sets_and_shortcuts_agree)
{
    static const char *const settings[][2] = {{"TESSERA_SIMD", "portable"}, {"TESSERA_DEBUG", "general"}};
    static uint32_t expected[4 * CANVAS_SIZE * CANVAS_SIZE], actual[COUNT_OF(expected)];
    draw_scene(expected);
    int drawn = 0;
    for (int i = 0; i < COUNT_OF(expected); i++)
        drawn += expected[i] != 0;
    assert_true(drawn > COUNT_OF(expected) / 3);

    for (int i = 0; i < COUNT_OF(settings); i++) {
        setenv(settings[i][0], settings[i][1], 1);
        draw_scene(actual);
        unsetenv(settings[i][0]);
        assert_memory_equal(actual, expected, sizeof expected);
    }
}

TEST_GROUP(fixed_same_bytes, cmocka_unit_test(kernel_sets_and_shortcuts_agree))
