/* Random scenes that use most of OpenGL, for showing that two ways of drawing give the same bytes. A scene depends
 * on its seed alone: its own arithmetic never rounds, so the CPU and the rounding mode cannot change it.
 * It needs no cmocka, and goes on whatever errors OpenGL raises. */
#pragma once

#include "core/basics.h"
#include "tests/support/canvas.h"
#include "tests/support/random.h"

enum { SCENE_WIDTH = 232, SCENE_HEIGHT = 171, SCENE_PIXELS = SCENE_WIDTH * SCENE_HEIGHT, SCENE_VERTICES = 6000 };

enum { SCENE_COLOR_BUFFERS = 3, SCENE_PROGRAMS = 12 };
enum { SCENE_BUFFERS = GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT };

/* The bits of a set of changes that stand for polygon stipple. */
enum { SCENE_STIPPLE_CHANGES = 3 };

/* To find the cause of a difference, parts of a scene can be left out without changing the others. */
typedef struct {
    int seed;
    uint64_t skipped_steps, skipped_changes;
    bool narrates; /* prints each part that is left */
} Recipe;

typedef struct {
    uint32_t color[SCENE_PIXELS], depth[SCENE_PIXELS];
    uint8_t stencil[SCENE_PIXELS];
    uint64_t answers; /* a hash of what queries and reads returned on the way */
    uint64_t error;
} Picture;

typedef struct {
    GLfloat position[4], normal[3], texcoord[4];
    GLubyte color[4];
} SceneVertex;

typedef struct {
    Recipe recipe;
    uint64_t changes; /* the kinds of state that this scene changes */
    GLuint framebuffer[3], buffer[2], texture[3], pass_texture[2], program[SCENE_PROGRAMS];
    GLuint patch_program, compute_program;
    int buffer_count;                   /* of colour; 0 for the window */
    GLenum format[SCENE_COLOR_BUFFERS]; /* the last has integers */
    bool is_multisampled;
    SceneVertex vertex[SCENE_VERTICES];
    GLushort index[SCENE_VERTICES];
    Picture picture;
} Scene;

/* On a current, new canvas of the scene's size. Drawing leaves work in flight; reading fills `picture`. */
void scene_draw(Scene *scene, Recipe recipe);
void scene_read(Scene *scene);
/* Both, on a canvas of its own. Returns a hash of the picture. */
uint64_t scene_render(Scene *scene, Recipe recipe);
/* Blends into many formats, on canvases of its own. Returns a hash of them all, and sets `picture.error`. */
uint64_t scene_render_writes(Scene *scene);
uint64_t picture_hash(const Picture *picture);

/* Between the scene's own files. */
void scene_narrate(const Scene *scene, const char *format, ...) __attribute__((format(printf, 2, 3)));
void scene_add_answer(Scene *scene, const void *bytes, size_t size);
void scene_choose_target(Scene *scene, Random *random);
/* Draws in one of two textures, in turn, and returns it. */
GLuint scene_begin_pass(Scene *scene, Random *random, int number);
void scene_end_passes(const Scene *scene);
void scene_use_program(Scene *scene, int which, const float u[4]);
void scene_change_state(Scene *scene, Random *random, int one_in);
void scene_draw_shapes(Scene *scene, Random *random);
void scene_draw_patches(Scene *scene, Random *random);
/* Scrambles the first texture. */
void scene_compute_texture(Scene *scene);

/* A multiple of 1/1024, so that sums of them are exact. */
static inline float random_exact(Random *random, int low, int high)
{
    return (float)random_int(random, low * 1024, high * 1024) / 1024;
}

static inline void random_exacts(Random *random, float *values, int count, int low, int high)
{
    for (int i = 0; i < count; i++)
        values[i] = random_exact(random, low, high);
}

static inline Rect random_scene_rect(Random *random, int largest)
{
    Rect rect;
    rect.x0 = random_int(random, 0, SCENE_WIDTH - 1 - largest / 2);
    rect.y0 = random_int(random, 0, SCENE_HEIGHT - 1 - largest / 2);
    rect.x1 = min_int(rect.x0 + random_int(random, 1, largest), SCENE_WIDTH);
    rect.y1 = min_int(rect.y0 + random_int(random, 1, largest), SCENE_HEIGHT);
    return rect;
}
