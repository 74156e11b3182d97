/* The fuzzer of call sequences, fed with seeded noise, so that every build runs it. */
#include "tests/fuzz/arguments.h"
#include "tests/support/effort.h"
#include "tests/support/pixels.h"

TEST(no_sequence_of_calls_crashes_or_harms_another_context)
{
    const Canvas *canvas = *state;
    glRecti(0, 0, 8, 8);
    for (int seed = 0; seed < seeds_to_try(200); seed++) {
        uint8_t bytes[4096];
        random_bytes(&(Random){(uint64_t)seed}, bytes, sizeof bytes);
        LLVMFuzzerTestOneInput(bytes, sizeof bytes);
    }
    assert_true(OSMesaMakeCurrent(canvas->context, canvas->pixels, GL_UNSIGNED_BYTE, CANVAS_SIZE, CANVAS_SIZE));
    assert_int_equal(count_pixels(0, 0, CANVAS_SIZE, CANVAS_SIZE, UINT32_MAX), 8 * 8);
}

TEST(every_call_is_harmless_with_no_context)
{
    uint8_t bytes[64];
    assert_null(OSMesaGetCurrentContext());
    for (int i = 0; i < call_count; i++) {
        random_bytes(&(Random){(uint64_t)i}, bytes, sizeof bytes);
        all_calls[i].call(&(Input){bytes, bytes + sizeof bytes});
    }
    assert_null(glGetString(GL_VERSION));
}

TEST_GROUP(random_calls, cmocka_unit_test(every_call_is_harmless_with_no_context),
           CANVAS_TEST(no_sequence_of_calls_crashes_or_harms_another_context))
