/* Passes that read each other, through every call that orders them. Each texture is one colour throughout, so a few
 * numbers say what all of them must hold. */
#include "tests/support/effort.h"
#include "tests/support/pixels.h"

#include <stdlib.h>

enum { SIDE = 192, TEXTURES = 4, SAMPLES = TEXTURES + 1, PIXELS = SIDE * SIDE };

static int red[SAMPLES + 1]; /* by the name of the texture, or renderbuffer, and of its framebuffer */
static uint32_t pixels[PIXELS];

static void clear(GLuint to, int value)
{
    glBindFramebufferEXT(GL_FRAMEBUFFER, to);
    glClearColor((float)value / 255, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    red[to] = value;
}

static void create_objects(void)
{
    for (GLuint name = 1; name <= TEXTURES; name++) {
        glBindTexture(GL_TEXTURE_2D, name);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, SIDE, SIDE, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
        glBindFramebufferEXT(GL_FRAMEBUFFER, name);
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, name, 0);
        clear(name, 0);
    }
    glBindRenderbufferEXT(GL_RENDERBUFFER, SAMPLES);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, GL_RGBA8, SIDE, SIDE);
    glBindFramebufferEXT(GL_FRAMEBUFFER, SAMPLES);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, SAMPLES);
    clear(SAMPLES, 0);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 1);
    glBufferData(GL_PIXEL_PACK_BUFFER, sizeof pixels, NULL, GL_STREAM_COPY);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    use_pixel_coordinates(SIDE, SIDE);
    glEnable(GL_COLOR_LOGIC_OP);
    glLogicOp(GL_XOR);
}

/* In enough rectangles for several chunks, if asked. */
static void draw_with(GLuint program, GLuint to, GLuint from, bool is_dense)
{
    int step = is_dense ? 3 : SIDE;
    glBindFramebufferEXT(GL_FRAMEBUFFER, to);
    glBindTexture(GL_TEXTURE_2D, from);
    glUseProgram(program);
    for (int y = 0; y < SIDE; y += step)
        for (int x = 0; x < SIDE; x += step)
            glRecti(x, y, x + step, y + step);
    red[to] ^= red[from];
}

static void blit(GLuint to, GLuint from)
{
    glBindFramebufferEXT(GL_READ_FRAMEBUFFER, from);
    glBindFramebufferEXT(GL_DRAW_FRAMEBUFFER, to);
    glBlitFramebuffer(0, 0, SIDE, SIDE, 0, 0, SIDE, SIDE, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    red[to] = red[from];
}

static void copy(GLuint to, GLuint from, bool through_buffer)
{
    glBindFramebufferEXT(GL_FRAMEBUFFER, from);
    glBindTexture(GL_TEXTURE_2D, to);
    red[to] = red[from];
    if (!through_buffer) {
        glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, SIDE, SIDE);
        return;
    }
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 1);
    glReadPixels(0, 0, SIDE, SIDE, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 1);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, SIDE, SIDE, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
}

static void upload_in_halves(GLuint to, int value)
{
    for (int i = 0; i < PIXELS / 2; i++)
        pixels[i] = (uint32_t)value;
    glBindTexture(GL_TEXTURE_2D, to);
    for (int y = 0; y < SIDE; y += SIDE / 2)
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, y, SIDE, SIDE / 2, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    red[to] = value;
}

static void check(GLuint texture, int level)
{
    glBindTexture(GL_TEXTURE_2D, texture);
    if (level > 0)
        glGenerateMipmap(GL_TEXTURE_2D);
    glGetTexImage(GL_TEXTURE_2D, level, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    for (int i = 0; i < PIXELS >> 2 * level; i++)
        if (pixels[i] != (uint32_t)red[texture])
            fail_msg("texel %d of texture %u is %#x, not %#x", i, texture, pixels[i], red[texture]);
}

static void take_random_step(Random *random, const GLuint programs[2])
{
    GLuint to = (GLuint)random_int(random, 1, TEXTURES),
           from = (to + random_int(random, 0, TEXTURES - 2)) % TEXTURES + 1;
    int value = random_int(random, 0, 255), deed = random_int(random, 0, 11);
    if (deed < 5)
        draw_with(programs[value & 1], deed ? to : SAMPLES, from, value < 64);
    else if (deed == 5)
        clear(value < 64 ? SAMPLES : to, value);
    else if (deed < 8)
        blit(to, deed == 6 ? SAMPLES : from);
    else if (deed == 8)
        copy(to, from, value & 1);
    else if (deed == 9)
        upload_in_halves(to, value);
    else if (deed == 10)
        glFlush();
    else
        check(to, value & 1);
}

TEST(random_chains_of_passes_give_what_they_would_in_order)
{
    for (int seed = 0; seed < seeds_to_try(6); seed++) {
        setenv("TESSERA_THREADS", (const char *[]){"4", "2", "1"}[seed % 3], true);
        Canvas canvas = canvas_open(1, 1);
        Random random = {(uint64_t)seed};
        const GLuint programs[] = {
            build_program(NULL,
                          "uniform sampler2D t; void main() { gl_FragColor = texture2D(t, gl_FragCoord.yx / 192.0); }"),
            build_program("uniform sampler2D t; void main() { gl_Position = ftransform();"
                          "gl_FrontColor = texture2DLod(t, gl_Vertex.yx / 200.0, 0.0); }",
                          NULL),
        };
        create_objects();
        for (int step = 0; step < 80; step++)
            take_random_step(&random, programs);
        for (GLuint texture = 1; texture <= TEXTURES; texture++)
            check(texture, 0);
        assert_gl_error(GL_NO_ERROR);
        canvas_close(&canvas);
    }
    unsetenv("TESSERA_THREADS");
}

TEST_GROUP(chains, cmocka_unit_test(random_chains_of_passes_give_what_they_would_in_order))
