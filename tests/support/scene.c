/* A scene's steps. */
#include "tests/support/scene.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { PATCH = 32 };

void scene_narrate(const Scene *scene, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (scene->recipe.narrates)
        (void)vfprintf(stderr, format, arguments);
    va_end(arguments);
}

static uint64_t hash_words(uint64_t hash, const void *bytes, size_t size)
{
    for (size_t i = 0; i + sizeof hash <= size; i += sizeof hash) {
        uint64_t word;
        memcpy(&word, (const char *)bytes + i, sizeof word);
        hash = (hash ^ word ^ hash >> 29) * 0x9E3779B97F4A7C15 + 1;
    }
    return hash;
}

uint64_t picture_hash(const Picture *picture)
{
    return hash_words(0, picture, sizeof *picture);
}

void scene_add_answer(Scene *scene, const void *bytes, size_t size)
{
    scene->picture.answers = hash_words(scene->picture.answers, bytes, size);
}

static void make_textures(Scene *scene, Random *random)
{
    static const GLenum formats[] = {GL_RGBA8, GL_RGB8, GL_LUMINANCE_ALPHA};
    static const int sizes[][2] = {{PATCH, PATCH}, {64, PATCH}, {37, 33}};
    random_bytes(random, scene->picture.color, (size_t)64 * 64 * 4);
    for (int i = COUNT_OF(scene->texture) - 1; i >= 0; i--) {
        glBindTexture(GL_TEXTURE_2D, scene->texture[i]);
        glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
        glTexImage2D(GL_TEXTURE_2D, 0, (GLint)formats[i], sizes[i][0], sizes[i][1], 0, GL_RGBA, GL_UNSIGNED_BYTE,
                     scene->picture.color);
    }
}

static void draw_step(Scene *scene, Random *random)
{
    for (int draws = random_int(random, 1, 3); draws > 0; draws--) {
        scene_change_state(scene, random, 5);
        scene_draw_shapes(scene, &(Random){random_bits(random)});
    }
}

static void query_step(Scene *scene, Random *random)
{
    GLuint query = 0, samples[2] = {0};
    glGenQueries(1, &query);
    glBeginQuery(GL_SAMPLES_PASSED, query);
    draw_step(scene, random);
    glEndQuery(GL_SAMPLES_PASSED);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, samples);
    glDeleteQueries(1, &query);
    scene_add_answer(scene, samples, sizeof samples);
}

static void list_step(Scene *scene, Random *random)
{
    GLuint list = glGenLists(1);
    scene_change_state(scene, random, 5);
    glNewList(list, GL_COMPILE);
    scene_draw_shapes(scene, random);
    glEndList();
    glCallList(list);
    glTranslatef(0.25f, 0.125f, 0);
    glCallList(list);
    glDeleteLists(list, 1);
}

static void clear_step(Scene *scene, Random *random)
{
    static const GLbitfield choices[] = {SCENE_BUFFERS, GL_COLOR_BUFFER_BIT, GL_DEPTH_BUFFER_BIT, GL_STENCIL_BUFFER_BIT,
                                         GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT};
    scene_change_state(scene, random, 4);
    float value[5];
    random_exacts(random, value, 5, 0, 1);
    glClearColor(value[0], value[1], value[2], value[3]);
    glClearDepth(random_one_in(random, 2) ? 1 : value[4]);
    glClearStencil(random_int(random, 0, 2));
    GLbitfield buffers = RANDOM_PICK(random, choices);
    scene_narrate(scene, "  buffers %#x\n", buffers);
    glClear(buffers);
}

static void pixel_step(Scene *scene, Random *random)
{
    static const float zooms[] = {1, 1, 1, 2, -1, 0.75f};
    uint32_t patch[PATCH * PATCH];
    random_bytes(random, patch, sizeof patch);
    scene_change_state(scene, random, 5);
    Rect to = random_scene_rect(random, PATCH), from = random_scene_rect(random, 100);
    float zoom = RANDOM_PICK(random, zooms);
    glPixelZoom(zoom, zoom);
    glWindowPos3f((float)to.x0, (float)to.y0, random_exact(random, 0, 1));
    int kind = random_int(random, 0, scene->is_multisampled ? 1 : 2);
    scene_narrate(scene, "  %s\n", kind == 0 ? "glBitmap" : kind == 1 ? "glDrawPixels" : "glCopyPixels");
    if (kind == 0)
        glBitmap(to.x1 - to.x0, to.y1 - to.y0, 0, 0, 0, 0, (const GLubyte *)patch);
    else if (kind == 1)
        glDrawPixels(to.x1 - to.x0, to.y1 - to.y0, GL_RGBA, GL_UNSIGNED_BYTE, patch);
    else
        glCopyPixels(from.x0, from.y0, from.x1 - from.x0, from.y1 - from.y0, GL_COLOR);
}

static void texture_step(Scene *scene, Random *random)
{
    uint32_t patch[PATCH * PATCH];
    random_bytes(random, patch, sizeof patch);
    Rect from = random_scene_rect(random, PATCH);
    glBindTexture(GL_TEXTURE_2D, RANDOM_PICK(random, scene->texture));
    if (scene->is_multisampled || random_one_in(random, 2))
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, PATCH, PATCH, GL_RGBA, GL_UNSIGNED_BYTE, patch);
    else
        glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, from.x0, from.y0, from.x1 - from.x0, from.y1 - from.y0);
}

static void read_step(Scene *scene, Random *random)
{
    uint32_t patch[PATCH * PATCH] = {0};
    Rect from = random_scene_rect(random, PATCH);
    bool reads_depth = random_one_in(random, 2);
    if (scene->is_multisampled || random_one_in(random, 2))
        glFlush();
    else
        glReadPixels(from.x0, from.y0, from.x1 - from.x0, from.y1 - from.y0, reads_depth ? GL_DEPTH_COMPONENT : GL_RGBA,
                     reads_depth ? GL_FLOAT : GL_UNSIGNED_BYTE, patch);
    scene_add_answer(scene, patch, sizeof patch);
}

/* Each pass samples what the one before it drew, and the last is sampled by the scene's own target. */
static void passes_step(Scene *scene, Random *random)
{
    glBindTexture(GL_TEXTURE_2D, scene->texture[0]);
    glEnable(GL_TEXTURE_2D);
    for (int pass = 0, count = random_int(random, 1, 4); pass < count; pass++) {
        GLuint drawn = scene_begin_pass(scene, random, pass);
        if (random_one_in(random, 2))
            glClear(GL_COLOR_BUFFER_BIT);
        scene_draw_shapes(scene, &(Random){random_bits(random)});
        glBindTexture(GL_TEXTURE_2D, drawn);
    }
    scene_end_passes(scene);
    scene_draw_shapes(scene, &(Random){random_bits(random)});
}

static void compute_step(Scene *scene, Random *random)
{
    scene_compute_texture(scene);
    glBindTexture(GL_TEXTURE_2D, scene->texture[0]);
    glEnable(GL_TEXTURE_2D);
    draw_step(scene, random);
}

static const struct Step {
    const char *name;
    int weight;
    void (*run)(Scene *scene, Random *random);
} steps[] = {
    {"draws", 16, draw_step},
    {"draws in a query", 1, query_step},
    {"a list, twice", 1, list_step},
    {"a clear", 2, clear_step},
    {"a pixel rectangle", 2, pixel_step},
    {"a texture update", 1, texture_step},
    {"a flush or a read", 1, read_step},
    {"a chain of passes", 2, passes_step},
    {"patches", 1, scene_draw_patches},
    {"a dispatch", 1, compute_step},
};

static void run_step(Scene *scene, Random *random, int number)
{
    int total = 0;
    for (int i = 0; i < COUNT_OF(steps); i++)
        total += steps[i].weight;
    const struct Step *step = steps;
    for (int ticket = random_int(random, 0, total - 1); ticket >= step->weight; step++)
        ticket -= step->weight;
    scene_narrate(scene, "step %d: %s\n", number, step->name);

    GLint program = 0;
    glGetIntegerv(GL_CURRENT_PROGRAM, &program);
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glPushMatrix();
    step->run(scene, random);
    glPopMatrix();
    glPopAttrib();
    glUseProgram((GLuint)program);
}

void scene_draw(Scene *scene, Recipe recipe)
{
    Random random = {(uint64_t)recipe.seed};
    memset(scene, 0, sizeof *scene);
    scene->recipe = recipe;
    glGenFramebuffers(COUNT_OF(scene->framebuffer), scene->framebuffer);
    glGenBuffers(COUNT_OF(scene->buffer), scene->buffer);
    glGenTextures(COUNT_OF(scene->texture), scene->texture);
    scene_choose_target(scene, &random);
    make_textures(scene, &random);
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glMatrixMode(GL_MODELVIEW);

    /* Shortcuts are for common state, so most scenes change few kinds of it. */
    int rarity = random_int(&random, 1, 8);
    for (int bit = 0; bit < 64; bit++)
        scene->changes |= (uint64_t)random_one_in(&random, rarity) << bit;
    if (!random_one_in(&random, 4)) {
        scene_narrate(scene, "  the depth test is on\n");
        glEnable(GL_DEPTH_TEST);
    }
    scene_change_state(scene, &random, 12);
    for (int step = 0, count = random_int(&random, 4, 16); step < count; step++) {
        Random own = {random_bits(&random)};
        if (!(recipe.skipped_steps >> step & 1))
            run_step(scene, &own, step);
    }
}

uint64_t scene_render(Scene *scene, Recipe recipe)
{
    Canvas canvas = canvas_open(SCENE_WIDTH, SCENE_HEIGHT);
    scene_draw(scene, recipe);
    scene_read(scene);
    canvas_close(&canvas);
    return picture_hash(&scene->picture);
}
