/* Prints a hash of each random program's results, to compare CPUs by. Fails if generated code and the executor differ.
 */
#include "tests/shader/harness.h"
#include "tests/support/effort.h"

#include <inttypes.h>
#include <stdio.h>

int main(void)
{
    void *state;
    harness_set_up(&state);
    Harness *harness = state;
    int failures = 0;
    for (int seed = 0; seed < seeds_to_try(200); seed++) {
        IrBuilder *ir = random_program(harness, seed, true);
        uint64_t hash[2] = {0, 1};
        for (int i = 0; i < 2; i++)
            if (harness_compile(harness, ir, tier_settings(i ? TIER_CODE : TIER_EXECUTOR)) == IR_OK)
                hash[i] = hash_of_run(harness, 8 + seed % 16 * 8, i ? 0xFF : 0x40);
        bool is_right = hash[0] == hash[1] && (!harness->stage->fragment.run || harness_ran_code(harness));
        printf("%d %016" PRIx64 "%s\n", seed, hash[0], is_right ? "" : " differs in generated code");
        failures += !is_right;
        ir_destroy(ir);
    }
    harness_tear_down(&state);
    return failures > 0;
}
