#include "tests/cluster/scenes.h"

#include "tests/support/scene.h"

/* After the canvas, which asks for every prototype. */
#include "examples/scene.h"

#include <signal.h>
#include <string.h>

/* The random scenes read the window here and there, which a band refuses, so the linker leads those calls here. */
static bool skips_reads;

#define SKIPPABLE(name, parameters, arguments) \
    void __real_##name parameters;             \
    void __wrap_##name parameters;             \
    void __wrap_##name parameters              \
    {                                          \
        if (!skips_reads)                      \
            __real_##name arguments;           \
    }

SKIPPABLE(glReadPixels, (int x, int y, int w, int h, GLenum format, GLenum type, void *to),
          (x, y, w, h, format, type, to))
SKIPPABLE(glCopyPixels, (int x, int y, int w, int h, GLenum type), (x, y, w, h, type))
SKIPPABLE(glCopyTexSubImage2D, (GLenum target, int level, int s, int t, int x, int y, int w, int h),
          (target, level, s, t, x, y, w, h))

static bool draw_random(const TesseraPart *part, void *user)
{
    static Scene scene;
    use_pixel_coordinates(part->width, part->height);
    skips_reads = true;
    scene_draw(&scene, (Recipe){.seed = *(int *)user + part->frame});
    scene_read(&scene);
    skips_reads = false;
    return true;
}

static void draw_stipples(Random *random, int width, int height)
{
    GLubyte pattern[128];
    for (int i = 0; i < COUNT_OF(pattern); i++)
        pattern[i] = (GLubyte)random_int(random, 0, 255);
    glPolygonStipple(pattern);
    glEnable(GL_POLYGON_STIPPLE);
    glColor3f(1, 0.5f, 0);
    glRecti(3, 5, width / 2, height - 2);
    glDisable(GL_POLYGON_STIPPLE);

    glLineStipple(3, 0x1C47);
    glEnable(GL_LINE_STIPPLE);
    glColor3f(0, 1, 1);
    glBegin(GL_LINE_STRIP);
    for (int i = 0; i < 40; i++) {
        float x = random_exact(random, 0, width);
        glVertex2f(x, random_exact(random, -20, height + 20));
    }
    glEnd();
}

static void draw_frag_coords(int width, int height)
{
    glUseProgram(build_program(NULL, "void main() { gl_FragColor = vec4(fract(gl_FragCoord.xy / 251.0), 0, 1); }"));
    glRecti(width * 3 / 4, 0, width, height);
    glUseProgram(0);
}

static void draw_pixel_rectangles(Random *random, int height)
{
    GLubyte bytes[8 * 80 * 4];
    for (int i = 0; i < COUNT_OF(bytes); i++)
        bytes[i] = (GLubyte)random_int(random, 0, 255);
    glWindowPos2f(20.5f, 7.25f);
    glPixelZoom(2, 1.7f);
    glDrawPixels(8, 80, GL_RGBA, GL_UNSIGNED_BYTE, bytes);
    glWindowPos2i(40, height - 3);
    glPixelZoom(1, -1.3f);
    glDrawPixels(8, 80, GL_RGBA, GL_UNSIGNED_BYTE, bytes);
    glWindowPos2i(50, 11);
    glBitmap(16, 150, 0, 0, 0, 0, bytes);
}

/* A framebuffer object is whole on every rank, so it may be read anywhere. */
static void draw_through_texture(Random *random, int width, int height)
{
    glBindTexture(GL_TEXTURE_2D, 1);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 100, 100, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glBindFramebufferEXT(GL_FRAMEBUFFER, 1);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0);
    draw_stipples(random, 100, 100);
    glWindowPos2i(60, 50);
    glCopyPixels(0, 0, 30, 40, GL_COLOR);

    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, 100, 100, 70, 9, 100, height - 4, GL_COLOR_BUFFER_BIT, GL_LINEAR);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glEnable(GL_TEXTURE_2D);
    glBegin(GL_TRIANGLES);
    for (int i = 0; i < 3; i++) {
        glTexCoord2i(i == 1, i == 2);
        glVertex2i(width / 2 + 50 * (i == 1), i == 2 ? height : 0);
    }
    glEnd();
}

/* It relies on the first viewport and scissor box, and on the state of a new context. */
static bool draw_features(const TesseraPart *part, void *user)
{
    Random random = {(uint64_t)(*(int *)user + part->frame)};
    glOrtho(0, part->width, 0, part->height, -1, 1);
    glEnable(GL_SCISSOR_TEST);
    glClearColor(0.2f, 0.1f, 0.4f, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glScissor(9, 21, part->width - 30, part->height - 40);
    glClearColor(0, 0.3f, 0, 0.5f);
    glClear(GL_COLOR_BUFFER_BIT);
    draw_stipples(&random, part->width, part->height);
    glDisable(GL_SCISSOR_TEST);
    glAccum(GL_LOAD, 0.75f);
    glAccum(GL_RETURN, 1);
    draw_frag_coords(part->width, part->height);
    draw_pixel_rectangles(&random, part->height);
    draw_through_texture(&random, part->width, part->height);
    return true;
}

static bool draw_example(const TesseraPart *part, void *user)
{
    (void)user;
    draw_scene(10.0f * (float)part->frame);
    return true;
}

/* The seed chooses the call. The error is taken, as a careless program might take it. */
static bool read_bottom_row(const TesseraPart *part, void *user)
{
    draw_example(part, user);
    switch (*(int *)user) {
    case 0:
        glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &(uint32_t){0});
        break;
    case 1:
        glCopyPixels(0, 0, 8, 1, GL_COLOR);
        break;
    case 2:
        glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 0, 0, 8, 1, 0);
        break;
    case 3:
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 8, 8, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
        glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 8, 1);
        break;
    default:
        glBlitFramebuffer(0, 0, 8, 1, 0, 70, 8, 71, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    }
    glGetError();
    return true;
}

static bool copy_own_rows(const TesseraPart *part, void *user)
{
    draw_example(part, user);
    glWindowPos2i(0, part->first_row);
    glCopyPixels(part->width / 2, part->first_row, 30, part->row_count, GL_COLOR);
    return true;
}

/* The seed names the frame that fails, in its bottom band. */
static bool refuse(const TesseraPart *part, void *user)
{
    return draw_example(part, user) && (part->first_row > 0 || part->frame != *(int *)user);
}

static bool die(const TesseraPart *part, void *user)
{
    return refuse(part, user) || raise(SIGKILL);
}

static bool leave_error(const TesseraPart *part, void *user)
{
    glEnable(refuse(part, user) ? GL_BLEND : 0);
    return true;
}

TesseraDraw scene_named(const char *name)
{
    static const struct {
        const char *name;
        TesseraDraw draw;
    } scenes[] = {{"random", draw_random},
                  {"features", draw_features},
                  {"example", draw_example},
                  {"read", read_bottom_row},
                  {"own-rows", copy_own_rows},
                  {"refuse", refuse},
                  {"die", die},
                  {"error", leave_error}};
    for (int i = 0; i < COUNT_OF(scenes); i++)
        if (strcmp(name, scenes[i].name) == 0)
            return scenes[i].draw;
    return NULL;
}
