/* Out of memory is an error, not an end. Under AddressSanitizer, these also show that no failure leaks. */
#include "tests/robust/failures.h"
#include "tests/robust/process.h"
#include "tests/robust/tour.h"
#include "tests/support/scene.h"
#include "tests/support/test.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

static Souvenir expected;

static OSMesaContext open_context(void)
{
    static uint32_t pixels[TOUR_SIZE * TOUR_SIZE];
    OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGBA, 24, 8, 16, NULL);
    if (context && OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, TOUR_SIZE, TOUR_SIZE))
        return context;
    OSMesaDestroyContext(context);
    return NULL;
}

/* Returns false when there are no more allocations to fail. */
static bool survive(long successes, long failures)
{
    static Souvenir troubled, afterwards;
    start_failing(ALLOCATIONS, successes, failures);
    OSMesaContext context = open_context();
    if (context)
        take_tour(&troubled);
    bool has_failed = stop_failing(ALLOCATIONS);
    if (!context) {
        assert_true(has_failed);
        return true;
    }
    take_tour(&afterwards);
    OSMesaDestroyContext(context);
    if (troubled.first_error != GL_OUT_OF_MEMORY && memcmp(&troubled, &expected, sizeof expected) != 0)
        fail_msg("allocation %ld: the result is wrong, and the error is %#x", successes, troubled.first_error);
    if (memcmp(&afterwards, &expected, sizeof expected) != 0)
        fail_msg("allocation %ld: the context does not recover; its error is %#x", successes, afterwards.first_error);
    return has_failed;
}

static void fail_in_turn(long failures)
{
    setenv("TESSERA_THREADS", "1", true);
    OSMesaContext context = open_context();
    take_tour(&expected);
    OSMesaDestroyContext(context);
    assert_int_equal(expected.first_error, GL_NO_ERROR);
    assert_int_equal(expected.samples, 16 * 16);
    assert_int_equal(expected.primitives, 2 * 2 + 1);
    assert_near(expected.captured[6], 0.75 + 0.125, 0);
    long successes = 0;
    while (survive(successes, failures))
        successes++;
    assert_true(successes > 30);
}

TEST(each_allocation_may_fail)
{
    fail_in_turn(1);
}

TEST(memory_may_run_out_for_good_at_any_point)
{
    fail_in_turn(LONG_MAX);
}

static Scene scene;
static uint64_t expected_hash;
static long allowed;

static bool draws_with_few_threads(void)
{
    start_failing(THREADS, allowed, LONG_MAX);
    uint64_t hash = scene_render(&scene, (Recipe){.seed = 2});
    return stop_failing(THREADS) && hash == expected_hash;
}

/* In children, because a process keeps its workers. */
TEST(threads_that_cannot_start_are_done_without)
{
    setenv("TESSERA_THREADS", "1", true);
    expected_hash = scene_render(&scene, (Recipe){.seed = 2});
    setenv("TESSERA_THREADS", "4", true);
    for (allowed = 0; allowed < 3; allowed++)
        assert_true(child_succeeds(start_child(draws_with_few_threads)));
}

TEST(allocations_may_fail_while_workers_draw)
{
    setenv("TESSERA_THREADS", "3", true);
    Random random = {1};
    for (int seed = 0; seed < 12; seed++) {
        Canvas canvas = canvas_open(SCENE_WIDTH, SCENE_HEIGHT);
        start_failing(ALLOCATIONS, random_int(&random, 0, 80), seed % 2 ? LONG_MAX : 3);
        scene_draw(&scene, (Recipe){.seed = seed});
        scene_read(&scene);
        stop_failing(ALLOCATIONS);
        uint64_t hash = picture_hash(&scene.picture), error = scene.picture.error;
        canvas_close(&canvas);
        if (error != GL_OUT_OF_MEMORY)
            assert_int_equal(hash, scene_render(&scene, (Recipe){.seed = seed}));
    }
}

TEST_GROUP(out_of_memory, cmocka_unit_test(each_allocation_may_fail),
           cmocka_unit_test(memory_may_run_out_for_good_at_any_point),
           cmocka_unit_test(threads_that_cannot_start_are_done_without),
           cmocka_unit_test(allocations_may_fail_while_workers_draw))
