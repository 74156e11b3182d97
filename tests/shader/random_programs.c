/* Random programs against the reference, and each tier against the others. */
#include "tests/shader/harness.h"
#include "tests/support/effort.h"
#include "tests/support/test.h"

#include <math.h>

static void assert_lane(const Harness *harness, int lane, bool survives, const float color[4], int seed)
{
    if ((harness->fragments.alive[lane] != 0) != survives)
        fail_msg("program %d, lane %d: wrongly %s", seed, lane, survives ? "discarded" : "kept");
    for (int c = 0; c < 4 && survives; c++) {
        float actual = harness->fragments.color[0][c].lane[lane];
        if (actual != color[c] && !(isnan(actual) && isnan(color[c])))
            fail_msg("program %d, lane %d, channel %d: %g should be %g", seed, lane, c, actual, color[c]);
    }
}

static int count_for(int seed)
{
    return seed % 3 ? TS_BATCH : 8 + seed % 16 * 8;
}

static void optimised_programs_do_what_was_written(void **state)
{
    Harness *harness = *state;
    for (int seed = 0; seed < seeds_to_try(200); seed++) {
        IrBuilder *ir = random_program(harness, seed, false);
        assert_int_equal(harness_compile(harness, ir, tier_settings(seed % TIER_COUNT)), IR_OK);
        hash_of_run(harness, count_for(seed), seed & 2 ? 0xFF : 0x40);
        for (int lane = seed % 7; lane < count_for(seed); lane += 7) {
            float color[4];
            uint32_t words[OWN_WORDS] = {0};
            bool survives = reference_run(ir, harness, lane, color, words);
            for (int i = 0; i < OWN_WORDS; i++) /* but for the sign of a zero */
                if (harness->own_words[lane][i] != words[i] && (harness->own_words[lane][i] | words[i]) << 1)
                    fail_msg("program %d, lane %d: word %d is wrong", seed, lane, i);
            assert_lane(harness, lane, survives, color, seed);
        }
        ir_destroy(ir);
    }
}

/* GLSL leaves derivatives undefined where a quad diverges, but even they must not depend on what was skipped. */
static void every_tier_gives_the_same_bits(void **state)
{
    Harness *harness = *state;
    for (int seed = 0; seed < seeds_to_try(100); seed++) {
        IrBuilder *ir = random_program(harness, seed, true);
        uint64_t expected = 0;
        for (Tier tier = 0; tier < TIER_COUNT; tier++) {
            assert_int_equal(harness_compile(harness, ir, tier_settings(tier)), IR_OK);
            uint64_t hash = hash_of_run(harness, count_for(seed), tier % 2 ? 0xFF : 0x40);
            expected = tier == 0 ? hash : expected;
            if (hash != expected)
                fail_msg("program %d differs on tier %d", seed, tier);
            bool has_code = tier >= TIER_NARROW_CODE && kernel_set_best() != KERNELS_PORTABLE;
            if (harness->stage->fragment.run && harness_ran_code(harness) != has_code)
                fail_msg("program %d is not on tier %d", seed, tier);
        }
        ir_destroy(ir);
    }
}

/* There are more snapshots than a routine may have variants, so the general one is tried too. */
static void a_variant_serves_only_the_snapshots_of_its_key(void **state)
{
    Harness *harness = *state;
    for (int seed = 0; seed < seeds_to_try(6); seed++) {
        IrBuilder *ir = random_program(harness, 2 * seed + 1, true);
        uint64_t expected[40];
        for (Tier tier = TIER_EXECUTOR; tier <= TIER_CODE; tier += TIER_CODE - TIER_EXECUTOR) {
            assert_int_equal(harness_compile(harness, ir, tier_settings(tier)), IR_OK);
            Random random = {seed};
            for (int i = 0; i < COUNT_OF(expected); i++) {
                random_floats(&random, harness->uniforms, TEST_UNIFORMS, -2, 4);
                for (int k = 0; k < TEST_SAMPLERS && i % 4 != 1; k++)
                    harness_set_texture(harness, k, random_texture(&random));
                harness_snapshot(harness);
                uint64_t hash = hash_of_run(harness, 32, 0);
                if (tier == TIER_CODE && hash != expected[i])
                    fail_msg("program %d differs in snapshot %d", seed, i);
                expected[i] = hash;
            }
        }
        ir_destroy(ir);
    }
}

static void any_allocation_may_fail(void **state)
{
    Harness *harness = *state;
    for (int seed = 0; seed < seeds_to_try(6); seed++) {
        IrBuilder *ir = random_program(harness, seed, true);
        assert_int_equal(harness_compile(harness, ir, tier_settings(TIER_EXECUTOR)), IR_OK);
        uint64_t expected = hash_of_run(harness, 8, 0);
        int failing = 0;
        /* A failure while linking is reported. One while generating leaves the executor to do the work. */
        do {
            fail_allocation(++failing);
            IrStatus status = harness_compile(harness, ir, tier_settings(TIER_CODE));
            if (status == IR_OK)
                assert_int_equal(hash_of_run(harness, 8, 0), expected);
            else
                assert_int_equal(status, IR_OUT_OF_MEMORY);
        } while (fail_allocation(0));
        assert_true(failing > 1);
        ir_destroy(ir);
    }
}

TEST_GROUP(random_programs, HARNESS_TEST(optimised_programs_do_what_was_written),
           HARNESS_TEST(every_tier_gives_the_same_bits), HARNESS_TEST(a_variant_serves_only_the_snapshots_of_its_key),
           HARNESS_TEST(any_allocation_may_fail))
