/* What a scene draws in: the window, or framebuffers of any formats, with up to three colour buffers. */
#include "tests/support/scene.h"

#include <string.h>

static const GLenum color_formats[] = {GL_RGBA8,    GL_RGB8,           GL_SRGB8_ALPHA8, GL_SRGB8_ALPHA8, GL_RGBA16F,
                                       GL_RGBA16F,  GL_RGBA32F,        GL_RGBA16,       GL_R8,           GL_RG8,
                                       GL_RGB10_A2, GL_R11F_G11F_B10F, GL_RGBA8_SNORM,  GL_RG16F,        GL_R32F,
                                       GL_R16,      GL_RGB565,         GL_RGB16F};
static const GLenum integer_formats[] = {GL_R32UI, GL_RGBA8UI, GL_RG16UI, GL_RGBA32UI};

static void draw_in_every_buffer(int count)
{
    glDrawBuffers(count, (GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1, GL_COLOR_ATTACHMENT2});
}

static void attach(GLenum attachment, GLenum format, int samples)
{
    GLuint renderbuffer = 0;
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, SCENE_WIDTH, SCENE_HEIGHT);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, renderbuffer);
}

static void make_framebuffer(const Scene *scene, GLuint framebuffer, GLenum depth_format, int samples)
{
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    for (int i = 0; i < scene->buffer_count; i++)
        attach(GL_COLOR_ATTACHMENT0 + (GLenum)i, scene->format[i], samples);
    attach(GL_DEPTH_STENCIL_ATTACHMENT, depth_format, samples);
    draw_in_every_buffer(scene->buffer_count);
    glClear(SCENE_BUFFERS);
}

void scene_choose_target(Scene *scene, Random *random)
{
    static const char *const names[] = {"the window", "a framebuffer", "the window", "a multisampled framebuffer"};
    int kind = scene->recipe.seed % 4;
    scene_narrate(scene, "scene %d draws in %s\n", scene->recipe.seed, names[kind]);
    scene->is_multisampled = kind == 3;
    if (kind % 2 == 0)
        return;
    bool is_plain = random_one_in(random, 4);
    scene->buffer_count = is_plain || random_one_in(random, 2) ? 1 : random_int(random, 2, SCENE_COLOR_BUFFERS);
    for (int i = 0; i < scene->buffer_count; i++) {
        scene->format[i] = is_plain ? GL_RGBA8 : RANDOM_PICK(random, color_formats);
        if (i == SCENE_COLOR_BUFFERS - 1)
            scene->format[i] = RANDOM_PICK(random, integer_formats);
        scene_narrate(scene, "  buffer %d has format %#x\n", i, scene->format[i]);
    }
    GLenum depth_format = random_one_in(random, 3) ? GL_DEPTH32F_STENCIL8 : GL_DEPTH24_STENCIL8;
    make_framebuffer(scene, scene->framebuffer[0], depth_format, 0);
    if (scene->is_multisampled)
        make_framebuffer(scene, scene->framebuffer[1], depth_format, 4);
}

GLuint scene_begin_pass(Scene *scene, Random *random, int number)
{
    GLuint *texture = &scene->pass_texture[number % 2];
    GLint sampled = 0;
    glGetIntegerv(GL_TEXTURE_BINDING_2D, &sampled);
    if (!*texture) {
        GLenum format = RANDOM_PICK(random, color_formats);
        scene_narrate(scene, "  a texture of format %#x\n", format);
        glGenTextures(1, texture);
        glBindTexture(GL_TEXTURE_2D, *texture);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
        glTexImage2D(GL_TEXTURE_2D, 0, (GLint)format, SCENE_WIDTH, SCENE_HEIGHT, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
        glBindTexture(GL_TEXTURE_2D, (GLuint)sampled);
    }
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, scene->framebuffer[2]);
    glFramebufferTexture2D(GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, *texture, 0);
    return *texture;
}

void scene_end_passes(const Scene *scene)
{
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, scene->buffer_count ? scene->framebuffer[scene->is_multisampled] : 0);
}

static void resolve(const Scene *scene)
{
    glDisable(GL_SCISSOR_TEST);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, scene->framebuffer[0]);
    for (int i = 0; i < scene->buffer_count; i++) {
        glReadBuffer(GL_COLOR_ATTACHMENT0 + (GLenum)i);
        glDrawBuffer(GL_COLOR_ATTACHMENT0 + (GLenum)i);
        glBlitFramebuffer(0, 0, SCENE_WIDTH, SCENE_HEIGHT, 0, 0, SCENE_WIDTH, SCENE_HEIGHT,
                          i == 0 ? SCENE_BUFFERS : GL_COLOR_BUFFER_BIT, GL_NEAREST);
    }
    glBindFramebuffer(GL_READ_FRAMEBUFFER, scene->framebuffer[0]);
}

/* Every bit of each buffer goes into the answers, a strip at a time. It leaves the first as the read buffer. */
static void hash_buffers(Scene *scene)
{
    enum { STRIP = 19 };
    _Static_assert(SCENE_HEIGHT % STRIP == 0, "whole strips");
    uint32_t *strip = scene->picture.color; /* free for now, and a thread's stack may be small */
    size_t bytes = sizeof(uint32_t[STRIP][SCENE_WIDTH][4]);
    memset(strip, 0, bytes);
    glClampColor(GL_CLAMP_READ_COLOR, GL_FALSE);
    for (int i = scene->buffer_count - 1; i >= 0; i--) {
        bool is_integer = i == SCENE_COLOR_BUFFERS - 1;
        glReadBuffer(GL_COLOR_ATTACHMENT0 + (GLenum)i);
        for (int y = 0; y < SCENE_HEIGHT && (i > 0 || scene->format[i] != GL_RGBA8); y += STRIP) {
            glReadPixels(0, y, SCENE_WIDTH, STRIP, is_integer ? GL_RGBA_INTEGER : GL_RGBA,
                         is_integer ? GL_UNSIGNED_INT : GL_FLOAT, strip);
            scene_add_answer(scene, strip, bytes);
        }
    }
}

void scene_read(Scene *scene)
{
    Picture *picture = &scene->picture;
    if (scene->is_multisampled)
        resolve(scene);
    if (scene->buffer_count > 0)
        hash_buffers(scene);
    glReadPixels(0, 0, SCENE_WIDTH, SCENE_HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, picture->color);
    glReadPixels(0, 0, SCENE_WIDTH, SCENE_HEIGHT, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, picture->depth);
    glReadPixels(0, 0, SCENE_WIDTH, SCENE_HEIGHT, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, picture->stencil);
    picture->error = glGetError();
}
