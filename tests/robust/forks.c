/* fork() and exit() at any moment. The sanitizers' own locks do not survive a fork among threads, so they sit out. */
#include "tests/robust/process.h"
#include "tests/support/effort.h"
#include "tests/support/scene.h"
#include "tests/support/test.h"

#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

static Scene scene;
static Recipe recipe;
static uint64_t expected_hash;

static void prepare(int seed)
{
    if (IS_SANITIZED)
        skip();
    setenv("TESSERA_THREADS", "3", true);
    recipe = (Recipe){.seed = seed};
    expected_hash = scene_render(&scene, recipe);
}

static bool finishes_the_scene(void)
{
    scene_read(&scene);
    return picture_hash(&scene.picture) == expected_hash;
}

static bool draws_the_scene(void)
{
    return scene_render(&scene, recipe) == expected_hash;
}

TEST(parent_and_child_both_finish_a_frame_in_flight)
{
    for (int seed = 0; seed < seeds_to_try(8); seed++) {
        prepare(seed);
        Canvas canvas = canvas_open(SCENE_WIDTH, SCENE_HEIGHT);
        scene_draw(&scene, recipe);
        pid_t child = start_child(finishes_the_scene);
        assert_true(finishes_the_scene());
        assert_true(child_succeeds(child));
        canvas_close(&canvas);
    }
}

enum { CHAIN_SIDE = 512, CHAIN_LINKS = 12 };
static GLsync chain_end;

/* Each pass inverts what the one before it drew. */
static void submit_chain(void)
{
    glEnable(GL_TEXTURE_2D);
    glEnable(GL_COLOR_LOGIC_OP);
    glLogicOp(GL_COPY_INVERTED);
    use_pixel_coordinates(CHAIN_SIDE, CHAIN_SIDE);
    for (GLuint link = 1; link <= CHAIN_LINKS; link++) {
        glBindTexture(GL_TEXTURE_2D, link);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, CHAIN_SIDE, CHAIN_SIDE, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
        glBindFramebufferEXT(GL_FRAMEBUFFER, link);
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, link, 0);
        glBindTexture(GL_TEXTURE_2D, link - 1);
        glRecti(0, 0, CHAIN_SIDE, CHAIN_SIDE);
    }
    chain_end = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
}

static bool polls_until_the_chain_is_done(void)
{
    uint32_t pixel = 0;
    while (glClientWaitSync(chain_end, 0, 0) == GL_TIMEOUT_EXPIRED)
        usleep(100);
    glReadPixels(CHAIN_SIDE - 1, CHAIN_SIDE - 1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel);
    return pixel == UINT32_MAX;
}

static bool leaves_a_chain_in_flight(void)
{
    canvas_open(1, 1);
    submit_chain();
    return true;
}

TEST(submitted_passes_survive_fork_and_exit)
{
    prepare(0);
    for (int round = 0; round < seeds_to_try(3); round++) {
        assert_true(child_succeeds(start_child(leaves_a_chain_in_flight)));
        Canvas canvas = canvas_open(1, 1);
        submit_chain();
        pid_t child = start_child(polls_until_the_chain_is_done);
        assert_true(polls_until_the_chain_is_done());
        assert_true(child_succeeds(child));
        canvas_close(&canvas);
    }
}

static atomic_bool stops;
static atomic_int scenes_drawn;

static void *draw_until_stopped(void *unused)
{
    static Scene own;
    while (!stops)
        scene_render(&own, (Recipe){.seed = scenes_drawn++ % 16});
    return unused;
}

TEST(child_draws_whatever_another_thread_was_doing)
{
    prepare(2);
    pthread_t thread;
    stops = false;
    assert_int_equal(pthread_create(&thread, NULL, draw_until_stopped, NULL), 0);
    int failures = 0;
    for (int i = 0; i < seeds_to_try(16) && !failures; i++)
        failures += !child_succeeds(start_child(draws_the_scene));
    stops = true;
    pthread_join(thread, NULL);
    assert_int_equal(failures, 0);
}

static void *upload_until_stopped(void *context)
{
    static uint32_t pixel, texels[256 * 256];
    OSMesaMakeCurrent(context, &pixel, GL_UNSIGNED_BYTE, 1, 1);
    glBindTexture(GL_TEXTURE_2D, 1);
    for (; !stops; scenes_drawn++)
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 256, 256, 0, GL_BGRA, GL_UNSIGNED_BYTE, texels);
    OSMesaDestroyContext(context);
    return NULL;
}

static bool sees_the_shared_texture(void)
{
    GLint width = 0;
    glBindTexture(GL_TEXTURE_2D, 1);
    glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH, &width);
    return width == 256;
}

TEST(child_uses_objects_that_another_thread_was_changing)
{
    prepare(0);
    Canvas canvas = canvas_open(SCENE_WIDTH, SCENE_HEIGHT);
    pthread_t thread;
    stops = false;
    scenes_drawn = 0;
    assert_int_equal(
        pthread_create(&thread, NULL, upload_until_stopped, OSMesaCreateContext(OSMESA_RGBA, canvas.context)), 0);
    while (scenes_drawn == 0)
        usleep(1000);
    int failures = 0;
    for (int i = 0; i < seeds_to_try(16) && !failures; i++)
        failures += !child_succeeds(start_child(sees_the_shared_texture));
    stops = true;
    pthread_join(thread, NULL);
    canvas_close(&canvas);
    assert_int_equal(failures, 0);
}

static bool leaves_work_in_flight(void)
{
    canvas_open(SCENE_WIDTH, SCENE_HEIGHT);
    scene_draw(&scene, recipe);
    return true;
}

static bool leaves_a_thread_drawing(void)
{
    pthread_t thread;
    stops = false;
    scenes_drawn = recipe.seed;
    if (pthread_create(&thread, NULL, draw_until_stopped, NULL) != 0)
        return false;
    while (scenes_drawn < recipe.seed + 2)
        usleep(1000);
    usleep(1000 * (useconds_t)(recipe.seed % 8));
    return true;
}

TEST(exit_is_clean_with_work_in_flight)
{
    prepare(0);
    for (; recipe.seed < seeds_to_try(8); recipe.seed++) {
        assert_true(child_succeeds(start_child(leaves_work_in_flight)));
        assert_true(child_succeeds(start_child(leaves_a_thread_drawing)));
    }
}

TEST_GROUP(forks, cmocka_unit_test(parent_and_child_both_finish_a_frame_in_flight),
           cmocka_unit_test(submitted_passes_survive_fork_and_exit),
           cmocka_unit_test(child_draws_whatever_another_thread_was_doing),
           cmocka_unit_test(child_uses_objects_that_another_thread_was_changing),
           cmocka_unit_test(exit_is_clean_with_work_in_flight))
