/* Every way of drawing a scene gives the bytes that one thread gives with the best kernels and every shortcut.
 * A failure prints the fewest steps and changes of state that show it. */
#include "core/pipeline/routes.h"
#include "simd/cpu.h"
#include "tests/support/effort.h"
#include "tests/support/pixels.h"
#include "tests/support/scene.h"

#include <fenv.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    const char *threads, *kernels, *debug;
    int rounding;
    const char *jit;
} Way;

static const Way usual_way = {"1", "", "", FE_TONEAREST, "off"};
static Scene usual, other;

static uint64_t render(Scene *scene, Recipe recipe, Way way)
{
    setenv("TESSERA_THREADS", way.threads, true);
    setenv("TESSERA_SIMD", way.kernels, true);
    setenv("TESSERA_DEBUG", way.debug, true);
    setenv("TESSERA_JIT", way.jit, true);
    fesetround(way.rounding);
    uint64_t hash = scene_render(scene, recipe);
    int rounding = fegetround();
    fesetround(FE_TONEAREST);
    unsetenv("TESSERA_THREADS");
    unsetenv("TESSERA_SIMD");
    unsetenv("TESSERA_DEBUG");
    unsetenv("TESSERA_JIT");
    assert_int_equal(rounding, way.rounding);
    return hash;
}

static bool differs(Recipe recipe, Way way)
{
    return render(&usual, recipe, usual_way) != render(&other, recipe, way);
}

static Recipe shrink(Recipe recipe, Way way)
{
    for (int bit = 0; bit < 128; bit++) {
        Recipe smaller = recipe;
        *(bit < 64 ? &smaller.skipped_steps : &smaller.skipped_changes) |= (uint64_t)1 << bit % 64;
        if (differs(smaller, way))
            recipe = smaller;
    }
    return recipe;
}

static void report(Recipe recipe, Way way)
{
    recipe = shrink(recipe, way);
    render(&other, recipe, way);
    recipe.narrates = true;
    render(&usual, recipe, usual_way);
    const Picture *a = &usual.picture, *b = &other.picture;
    int count = 0;
    for (int i = 0; i < SCENE_PIXELS; i++) {
        if ((a->color[i] != b->color[i] || a->depth[i] != b->depth[i] || a->stencil[i] != b->stencil[i]) && count++ < 4)
            print_error("(%d, %d): usually #%08x, z %08x, stencil %d; now #%08x, z %08x, stencil %d\n", i % SCENE_WIDTH,
                        i / SCENE_WIDTH, __builtin_bswap32(a->color[i]), a->depth[i], a->stencil[i],
                        __builtin_bswap32(b->color[i]), b->depth[i], b->stencil[i]);
    }
    fail_msg("scene %d: %d pixels differ%s", recipe.seed, count,
             a->answers == b->answers ? "" : ", and a read or query");
}

static void assert_same_bytes(Way way, int first_seed, int scenes)
{
    for (int i = 0; i < seeds_to_try(scenes); i++) {
        Recipe recipe = {.seed = first_seed + i};
        if (differs(recipe, way))
            report(recipe, way);
        assert_int_equal(usual.picture.error, GL_NO_ERROR);
    }
}

/* Otherwise the tests below could pass on blank pictures, or on settings that are ignored. */
TEST(scenes_are_varied_and_settings_are_obeyed)
{
    int busy_scenes = 0;
    for (int seed = 0; seed < 8; seed++) {
        render(&usual, (Recipe){.seed = seed}, usual_way);
        int edges = 0;
        for (int i = 1; i < SCENE_PIXELS; i++)
            edges += usual.picture.color[i] != usual.picture.color[i - 1];
        busy_scenes += edges > SCENE_PIXELS / 50;
    }
    assert_in_range(busy_scenes, 5, 8);

    setenv("TESSERA_THREADS", "7", true);
    setenv("TESSERA_SIMD", "portable", true);
    Canvas canvas = canvas_open(1, 1);
    unsetenv("TESSERA_THREADS");
    unsetenv("TESSERA_SIMD");
    assert_non_null(strstr((const char *)glGetString(GL_RENDERER), "portable"));
    assert_non_null(strstr((const char *)glGetString(GL_RENDERER), "7 threads"));
    canvas_close(&canvas);
}

TEST(shortcuts_change_no_byte)
{
    assert_same_bytes((Way){"1", "", "general", FE_TONEAREST, "on"}, 0, 60);
}

TEST(turning_a_route_off_changes_no_byte)
{
    FOR_EACH_BIT (route, SHORTCUT_ROUTES) {
        char setting[32];
        (void)snprintf(setting, sizeof setting, "no-%s", route_name((Route)route));
        assert_same_bytes((Way){"1", "", setting, FE_TONEAREST, "on"}, 800000 + 1000 * (int)route, 2);
    }
}

TEST(generated_code_changes_no_byte)
{
    assert_same_bytes((Way){"7", "", "", FE_TONEAREST, "always"}, 900000, 12);
    assert_same_bytes((Way){"1", kernel_set_name(kernel_set_best()), "", FE_TONEAREST, "always"}, 910000, 6);
}

TEST(every_tier_writes_each_format_alike)
{
    const char *const tiers[][2] = {
        {"", "off"}, {"", "always"}, {kernel_set_name(kernel_set_best()), "always"}, {"portable", "off"}};
    uint64_t hash[COUNT_OF(tiers)];
    for (int i = 0; i < COUNT_OF(tiers); i++) {
        setenv("TESSERA_SIMD", tiers[i][0], true);
        setenv("TESSERA_JIT", tiers[i][1], true);
        hash[i] = scene_render_writes(&usual);
        unsetenv("TESSERA_SIMD");
        unsetenv("TESSERA_JIT");
        assert_int_equal(usual.picture.error, GL_NO_ERROR);
        assert_int_equal(hash[i], hash[0]);
    }
}

TEST(portable_kernels_change_no_byte)
{
    assert_same_bytes((Way){"1", "portable", "", FE_TONEAREST, "on"}, 100000, 20);
}

TEST(portable_general_path_changes_no_byte)
{
    assert_same_bytes((Way){"2", "portable", "general", FE_TONEAREST, "on"}, 200000, 8);
}

TEST(two_threads_change_no_byte)
{
    assert_same_bytes((Way){"2", "", "", FE_TONEAREST, "on"}, 300000, 16);
}

TEST(seven_threads_change_no_byte)
{
    assert_same_bytes((Way){"7", "", "", FE_TONEAREST, "on"}, 400000, 16);
}

TEST(callers_rounding_mode_changes_no_byte)
{
    assert_same_bytes((Way){"2", "", "", FE_UPWARD, "on"}, 500000, 4);
    assert_same_bytes((Way){"1", "", "", FE_DOWNWARD, "on"}, 600000, 4);
    assert_same_bytes((Way){"1", "", "", FE_TOWARDZERO, "on"}, 700000, 4);
}

TEST_GROUP(same_bytes, cmocka_unit_test(scenes_are_varied_and_settings_are_obeyed),
           cmocka_unit_test(shortcuts_change_no_byte), cmocka_unit_test(turning_a_route_off_changes_no_byte),
           cmocka_unit_test(generated_code_changes_no_byte), cmocka_unit_test(every_tier_writes_each_format_alike),
           cmocka_unit_test(portable_kernels_change_no_byte), cmocka_unit_test(portable_general_path_changes_no_byte),
           cmocka_unit_test(two_threads_change_no_byte), cmocka_unit_test(seven_threads_change_no_byte),
           cmocka_unit_test(callers_rounding_mode_changes_no_byte))
