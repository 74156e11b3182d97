/* A fixed scene for each format, in which each common way of writing meets each kind of strip. Random scenes have too
 * few of any one format for that. */
#include "tests/support/scene.h"

enum { WIDTH = 64, HEIGHT = 32 };

static const GLenum formats[] = {GL_RGBA8,       GL_SRGB8_ALPHA8,   GL_RGB565,  GL_RGB5_A1, GL_RGB10_A2,
                                 GL_RGBA8_SNORM, GL_RG16_SNORM,     GL_R16,     GL_RGBA16,  GL_R16F,
                                 GL_RGB16F,      GL_R11F_G11F_B10F, GL_RGBA16F, GL_RG32F,   GL_RGBA32F};

static const struct {
    GLenum source, dest, equation;
    GLboolean writes_green;
} writes[] = {
    {GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_FUNC_ADD, GL_TRUE},
    {GL_ONE, GL_ZERO, GL_FUNC_ADD, GL_TRUE},
    {GL_DST_COLOR, GL_CONSTANT_ALPHA, GL_FUNC_REVERSE_SUBTRACT, GL_FALSE},
    {GL_ONE, GL_ONE, GL_MAX, GL_TRUE},
};

/* Some of its colours lie outside 0..1. */
static void add_triangle(Random *random, int x, int y, int size)
{
    for (int corner = 0; corner < 3; corner++) {
        float color[4];
        random_exacts(random, color, 4, -1, 2);
        glColor4fv(color);
        glVertex2i(x + (corner == 1 ? size : 0), y + (corner == 2 ? size : 0));
    }
}

/* One triangle fills a tile, and cuts through the next. The small ones lie apart, and then on top of each other. */
static void draw_strips(Random *random)
{
    glBegin(GL_TRIANGLES);
    add_triangle(random, 0, 0, 70);
    for (int i = 0; i < 8; i++)
        add_triangle(random, 3 * i + 1, 3 * i, 9);
    for (int i = 0; i < 8; i++)
        add_triangle(random, 40, 6, 2);
    glEnd();
}

static void draw_in_format(Scene *scene, GLenum format)
{
    GLuint framebuffer, renderbuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorage(GL_RENDERBUFFER, format, WIDTH, HEIGHT);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
    glEnable(GL_FRAMEBUFFER_SRGB);
    glEnable(GL_BLEND);
    glBlendColor(0, 0, 0, 0.75f);
    glClampColor(GL_CLAMP_VERTEX_COLOR, GL_FALSE);
    glClampColor(GL_CLAMP_READ_COLOR, GL_FALSE);
    Random random = {format};
    for (int i = 0; i < 2 * COUNT_OF(writes); i++) {
        glShadeModel(i % 2 ? GL_FLAT : GL_SMOOTH);
        glBlendFunc(writes[i / 2].source, writes[i / 2].dest);
        glBlendEquation(writes[i / 2].equation);
        glColorMask(GL_TRUE, writes[i / 2].writes_green, GL_TRUE, GL_TRUE);
        draw_strips(&random);
        glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGBA, GL_FLOAT, scene->picture.color);
        scene_add_answer(scene, scene->picture.color, sizeof(float[HEIGHT][WIDTH][4]));
    }
}

uint64_t scene_render_writes(Scene *scene)
{
    scene->picture.answers = scene->picture.error = 0;
    for (int i = 0; i < COUNT_OF(formats); i++) {
        Canvas canvas = canvas_open(WIDTH, HEIGHT); /* a context has room for only so many routines */
        draw_in_format(scene, formats[i]);
        scene->picture.error |= glGetError();
        canvas_close(&canvas);
    }
    return scene->picture.answers;
}
