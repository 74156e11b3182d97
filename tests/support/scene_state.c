/* The kinds of state that a scene changes. */
#include "tests/support/scene.h"

/* What a change may use: `n` for choosing, `f` from 0 to 1, and `g` from -1 to 1. */
typedef struct {
    int n[6];
    float f[8], g[8];
} Dice;

#define CHANGE(name) static void name(Scene *scene __attribute__((unused)), const Dice *dice __attribute__((unused)))
#define PICK(die, ...) (((const GLenum[]){__VA_ARGS__})[dice->n[die] % COUNT_OF(((const GLenum[]){__VA_ARGS__}))])
#define ANY_COMPARISON(die) (GLenum)(GL_LESS + dice->n[die] % 7)
#define ANY_STENCIL_OP(die) PICK(die, GL_KEEP, GL_KEEP, GL_REPLACE, GL_INCR, GL_DECR_WRAP, GL_INVERT, GL_ZERO)

CHANGE(polygon_stipple)
{
    GLubyte pattern[128];
    random_bytes(&(Random){(uint64_t)dice->n[0]}, pattern, sizeof pattern);
    for (int i = 0; i < 128; i++) {
        const int kinds[] = {pattern[i], i / 4 % 2 ? 0xAA : 0x55, i / 4 % 4 ? 0 : 0x11, 0xFF, i < 64 ? 0 : 0xFF};
        pattern[i] = (GLubyte)kinds[dice->n[1] % COUNT_OF(kinds)];
    }
    glPolygonStipple(pattern);
    glEnable(GL_POLYGON_STIPPLE);
}

CHANGE(line_stipple)
{
    glLineStipple(1 + dice->n[0] % 3, (GLushort)dice->n[1]);
    glEnable(GL_LINE_STIPPLE);
}

CHANGE(polygon_mode)
{
    glPolygonMode(PICK(0, GL_FRONT_AND_BACK, GL_FRONT_AND_BACK, GL_FRONT, GL_BACK),
                  PICK(1, GL_LINE, GL_LINE, GL_POINT));
}

CHANGE(polygon_offset)
{
    glPolygonOffset(dice->g[0], dice->g[1] * 4);
    glEnable(PICK(0, GL_POLYGON_OFFSET_FILL, GL_POLYGON_OFFSET_FILL, GL_POLYGON_OFFSET_LINE, GL_POLYGON_OFFSET_POINT));
}

CHANGE(culling)
{
    glFrontFace(PICK(0, GL_CW, GL_CCW));
    glEnable(GL_CULL_FACE);
}

CHANGE(flat_shading)
{
    glShadeModel(GL_FLAT);
}

CHANGE(widths)
{
    glLineWidth(1 + dice->f[0] * 4);
    glPointSize(1 + dice->f[1] * 8);
}

CHANGE(smoothing)
{
    glEnable(PICK(0, GL_LINE_SMOOTH, GL_POINT_SMOOTH, GL_POLYGON_SMOOTH, GL_POINT_SPRITE));
}

CHANGE(transform)
{
    glRotatef(dice->g[0] * 64, dice->g[1], dice->g[2], 1);
    glScalef(1 + dice->f[0] / 4, 1, 0.5f);
}

CHANGE(clip_plane)
{
    glClipPlane(GL_CLIP_PLANE0 + dice->n[0] % 6, (GLdouble[]){dice->g[0], dice->g[1], dice->g[2], dice->f[0]});
    glEnable(GL_CLIP_PLANE0 + dice->n[0] % 6);
}

CHANGE(lighting)
{
    GLenum light = GL_LIGHT0 + dice->n[0] % 3;
    glLightfv(light, GL_POSITION, (GLfloat[]){dice->g[0], dice->g[1], 2, (GLfloat)(dice->n[1] % 2)});
    glLightfv(light, GL_DIFFUSE, &dice->f[0]);
    glLightfv(light, GL_SPECULAR, &dice->f[1]);
    glLightf(light, GL_SPOT_CUTOFF, dice->n[2] % 4 ? 180 : 30);
    glLightf(light, GL_SPOT_EXPONENT, dice->f[2] * 8);
    glMaterialfv(GL_FRONT, GL_SPECULAR, &dice->f[4]);
    glMaterialf(GL_FRONT, GL_SHININESS, dice->f[3] * 64);
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, dice->n[3] % 2);
    glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, (GLint)PICK(4, GL_SINGLE_COLOR, GL_SEPARATE_SPECULAR_COLOR));
    glEnable(PICK(5, GL_COLOR_MATERIAL, GL_NORMALIZE));
    glEnable(light);
    glEnable(GL_LIGHTING);
}

CHANGE(texturing)
{
    glBindTexture(GL_TEXTURE_2D, scene->texture[dice->n[0] % COUNT_OF(scene->texture)]);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, (GLint)PICK(1, GL_LINEAR, GL_NEAREST));
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER,
                    (GLint)PICK(1, GL_LINEAR, GL_NEAREST, GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR_MIPMAP_NEAREST));
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S,
                    (GLint)PICK(2, GL_REPEAT, GL_REPEAT, GL_REPEAT, GL_CLAMP_TO_EDGE, GL_MIRRORED_REPEAT, GL_CLAMP));
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE,
              (GLint)PICK(3, GL_MODULATE, GL_MODULATE, GL_REPLACE, GL_REPLACE, GL_BLEND, GL_ADD, GL_COMBINE));
    glEnable(GL_TEXTURE_2D);
}

CHANGE(second_texture)
{
    glActiveTexture(GL_TEXTURE1);
    texturing(scene, dice);
    glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, (GLint)PICK(4, GL_SPHERE_MAP, GL_OBJECT_LINEAR, GL_EYE_LINEAR));
    glTexGenfv(GL_S, GL_OBJECT_PLANE, (GLfloat[]){dice->g[0] * 32, dice->g[1] * 32, 0, 0});
    glEnable(GL_TEXTURE_GEN_S);
    glEnable(GL_TEXTURE_GEN_T);
    glActiveTexture(GL_TEXTURE0);
}

CHANGE(fog)
{
    glFogi(GL_FOG_MODE, (GLint)PICK(0, GL_LINEAR, GL_EXP, GL_EXP2));
    glFogfv(GL_FOG_COLOR, dice->f);
    glEnable(GL_FOG);
}

CHANGE(shaders)
{
    scene_use_program(scene, dice->n[0] % SCENE_PROGRAMS, dice->f);
}

CHANGE(scissor)
{
    Rect box = random_scene_rect(&(Random){(uint64_t)dice->n[0]}, 200);
    glScissor(box.x0, box.y0, box.x1 - box.x0, box.y1 - box.y0);
    glEnable(GL_SCISSOR_TEST);
}

CHANGE(sample_coverage)
{
    glSampleCoverage(dice->f[0], (GLboolean)(dice->n[1] % 2));
    glEnable(PICK(0, GL_SAMPLE_COVERAGE, GL_SAMPLE_ALPHA_TO_COVERAGE, GL_SAMPLE_ALPHA_TO_ONE));
    if (dice->n[2] % 3 == 0)
        glDisable(GL_MULTISAMPLE);
}

CHANGE(alpha_test)
{
    glAlphaFunc(ANY_COMPARISON(0), dice->f[0]);
    glEnable(GL_ALPHA_TEST);
}

CHANGE(stencil_test)
{
    glStencilFunc(ANY_COMPARISON(0), dice->n[1] % 3, 0xFF);
    glStencilOpSeparate(PICK(5, GL_FRONT_AND_BACK, GL_FRONT), ANY_STENCIL_OP(2), ANY_STENCIL_OP(3), ANY_STENCIL_OP(4));
    glEnable(GL_STENCIL_TEST);
}

CHANGE(depth_function)
{
    glDepthFunc(dice->n[1] % 2 ? GL_LEQUAL : ANY_COMPARISON(0));
    glEnable(GL_DEPTH_TEST);
}

CHANGE(no_depth_test)
{
    glDisable(GL_DEPTH_TEST);
}

CHANGE(no_depth_writes)
{
    glDepthMask(GL_FALSE);
}

CHANGE(depth_range)
{
    glDepthRange(dice->f[0], dice->f[1]);
}

CHANGE(common_blending)
{
    glBlendFunc(PICK(0, GL_SRC_ALPHA, GL_SRC_ALPHA, GL_ONE),
                PICK(1, GL_ONE_MINUS_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ONE, GL_ZERO));
    glEnable(GL_BLEND);
}

CHANGE(rare_blending)
{
    glBlendFuncSeparate(GL_SRC_COLOR + dice->n[0] % 9, GL_SRC_COLOR + dice->n[1] % 8, GL_CONSTANT_ALPHA, GL_ONE);
    glBlendEquation(PICK(2, GL_FUNC_ADD, GL_FUNC_SUBTRACT, GL_FUNC_REVERSE_SUBTRACT, GL_MIN, GL_MAX));
    glBlendColor(dice->f[0], dice->f[1], dice->f[2], dice->f[3]);
    glEnable(GL_BLEND);
}

CHANGE(logic_operation)
{
    glLogicOp(GL_CLEAR + dice->n[0] % 16);
    glEnable(GL_COLOR_LOGIC_OP);
}

CHANGE(write_masks)
{
    int on = dice->n[0] % 3 ? dice->n[1] : 0;
    glColorMask(on & 1, on >> 1 & 1, on >> 2 & 1, on >> 3 & 1);
    glStencilMask((GLuint)dice->n[2]);
}

CHANGE(dual_source_blending)
{
    if (scene->buffer_count > 1)
        return;
    scene_use_program(scene, SCENE_PROGRAMS - 1, dice->f);
    glBlendFunc(PICK(0, GL_ONE, GL_SRC1_ALPHA), PICK(1, GL_SRC1_COLOR, GL_ONE_MINUS_SRC1_ALPHA));
    glEnable(GL_BLEND);
}

CHANGE(one_draw_buffer)
{
    GLuint buffer = (GLuint)dice->n[0] % 2;
    int on = dice->n[1] % 2 ? dice->n[2] : 15;
    glColorMaski(buffer, on & 1, on >> 1 & 1, on >> 2 & 1, on >> 3 & 1);
    glDisablei(GL_BLEND, buffer);
}

CHANGE(color_conversion)
{
    glClampColor(PICK(0, GL_CLAMP_VERTEX_COLOR, GL_CLAMP_FRAGMENT_COLOR), PICK(1, GL_TRUE, GL_FALSE));
    glEnable(GL_FRAMEBUFFER_SRGB);
}

CHANGE(depth_clamp)
{
    glEnable(GL_DEPTH_CLAMP);
}

#define NAMED(change)   \
    {                   \
#change, change \
    }

/* The common ones stand twice. Polygon stipple is first, as SCENE_STIPPLE_CHANGES says. */
static const struct {
    const char *name;
    void (*apply)(Scene *scene, const Dice *dice);
} changes[] = {
    NAMED(polygon_stipple),
    NAMED(polygon_stipple),
    NAMED(line_stipple),
    NAMED(polygon_mode),
    NAMED(polygon_offset),
    NAMED(culling),
    NAMED(flat_shading),
    NAMED(flat_shading),
    NAMED(widths),
    NAMED(smoothing),
    NAMED(transform),
    NAMED(clip_plane),
    NAMED(lighting),
    NAMED(texturing),
    NAMED(texturing),
    NAMED(second_texture),
    NAMED(fog),
    NAMED(shaders),
    NAMED(scissor),
    NAMED(sample_coverage),
    NAMED(alpha_test),
    NAMED(stencil_test),
    NAMED(depth_function),
    NAMED(depth_function),
    NAMED(no_depth_test),
    NAMED(no_depth_writes),
    NAMED(depth_range),
    NAMED(common_blending),
    NAMED(common_blending),
    NAMED(rare_blending),
    NAMED(logic_operation),
    NAMED(write_masks),
    NAMED(shaders),
    NAMED(dual_source_blending),
    NAMED(one_draw_buffer),
    NAMED(color_conversion),
    NAMED(color_conversion),
    NAMED(depth_clamp),
};

void scene_change_state(Scene *scene, Random *random, int one_in)
{
    for (int i = 0; i < COUNT_OF(changes); i++) {
        Random own = {random_bits(random)};
        if (!((scene->changes & ~scene->recipe.skipped_changes) >> i & 1) || !random_one_in(&own, one_in))
            continue;
        Dice dice;
        for (int die = 0; die < COUNT_OF(dice.n); die++)
            dice.n[die] = random_int(&own, 0, 0xFFFF);
        random_exacts(&own, dice.f, COUNT_OF(dice.f), 0, 1);
        random_exacts(&own, dice.g, COUNT_OF(dice.g), -1, 1);
        scene_narrate(scene, "  %s (%d, %d, %d, %d)\n", changes[i].name, dice.n[0], dice.n[1], dice.n[2], dice.n[3]);
        changes[i].apply(scene, &dice);
    }
}
