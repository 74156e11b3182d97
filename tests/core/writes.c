/* Write routines, for every format, against one pixel at a time: the codec's definition, and the formulas of OpenGL
 * 4.5, 17.3.6. test-same-bytes holds the recipes, as they are computed, to these routines. */
#include "core/pipeline/routines.h"
#include "tests/support/effort.h"
#include "tests/support/random.h"
#include "tests/support/test.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { VECTORS = 4, LANE_COUNT = 8 * VECTORS, SECOND_ROW = 4 * SECOND_COLOR };

typedef struct {
    Format format;
    OutputState output;
    Writer writer;
    Strip strip;
    ColorForm form;
    Row row[SECOND_ROW + 4], packed;
    uint32_t quads[2 * VECTORS];
    uint8_t spans[VECTORS], masks[VECTORS + 3];
    uint32_t planes[MAX_PIXEL_WORDS][PLANE_WORDS];
} Case;

static float factor_value(int factor, int c, const float *source, const float *dest, const float *constant,
                          const float *second)
{
    const float values[] = {0,           source[c],   source[3], dest[c],   dest[3],
                            constant[c], constant[3], second[c], second[3], 1};
    float value = values[factor / 2];
    if (factor == FACTOR_SOURCE_ALPHA_SATURATE && c < 3)
        value = source[3] < 1 - dest[3] ? source[3] : 1 - dest[3];
    return factor & 1 ? 1 - value : value;
}

static float equation_value(int equation, float source, float dest, float source_term, float dest_term)
{
    const float values[] = {source_term + dest_term, source_term - dest_term, dest_term - source_term,
                            source < dest ? source : dest, source > dest ? source : dest};
    return fabsf(values[equation]) < FLT_MIN ? copysignf(0, values[equation]) : values[equation];
}

static void blend_as_floats(const Case *test, float source[4], float second[4], const uint32_t *old)
{
    float dest[4], constant[4], result[4], low = format_is_unit_range(test->format) ? 0 : -1;
    format_read_pixel(test->format, old, dest);
    memcpy(constant, test->output.blend_constant, sizeof constant);
    for (int c = 0; c < 4 && !format_is_float(test->format); c++) {
        source[c] = clamp_float(source[c], low, 1);
        second[c] = clamp_float(second[c], low, 1);
        constant[c] = clamp_float(constant[c], low, 1);
    }
    for (int c = 0; c < 4; c++) {
        BlendFunction f = c < 3 ? test->output.blend[0].color : test->output.blend[0].alpha;
        float source_term = source[c] * factor_value(f.source, c, source, dest, constant, second);
        float kept = factor_value(f.dest, c, source, dest, constant, second);
        result[c] = f.equation == BLEND_ADD
                        ? equation_value(BLEND_ADD, 0, 0, fmaf(dest[c], kept, source_term), -0.0f)
                        : equation_value(f.equation, source[c], dest[c], source_term, dest[c] * kept);
    }
    memcpy(source, result, sizeof result);
}

/* Each product is rounded, and its factor is a fraction of 2^15. */
static float byte_term(float value, float factor)
{
    return (float)((lrintf(value * 255) * (lrintf(factor * 255) * 257 / 2) + (1 << 14)) >> 15) / 255;
}

static void blend_as_bytes(const Case *test, float source[4], const uint32_t *old)
{
    float dest[4], constant[4], result[4];
    uint32_t word;
    format_write_pixel(FORMAT_RGBA8, &word, source);
    format_read_pixel(FORMAT_RGBA8, &word, source);
    format_write_pixel(FORMAT_RGBA8, &word, test->output.blend_constant);
    format_read_pixel(FORMAT_RGBA8, &word, constant);
    format_read_pixel(FORMAT_RGBA8, old, dest);
    for (int c = 0; c < 4; c++) {
        BlendFunction f = c < 3 ? test->output.blend[0].color : test->output.blend[0].alpha;
        result[c] = equation_value(f.equation, source[c], dest[c],
                                   byte_term(source[c], factor_value(f.source, c, source, dest, constant, dest)),
                                   byte_term(dest[c], factor_value(f.dest, c, source, dest, constant, dest)));
    }
    memcpy(source, result, sizeof result);
}

static void write_pixel(Case *test, int lane, uint32_t pixel)
{
    float source[4], second[4];
    uint32_t old[MAX_PIXEL_WORDS], words[MAX_PIXEL_WORDS] = {0};
    for (int c = 0; c < 4; c++) {
        source[c] = test->form == COLORS_FLAT ? test->row[0].lane[c] : test->row[c].lane[lane];
        second[c] = test->row[SECOND_ROW + c].lane[lane];
        old[c] = test->planes[c][pixel];
    }
    if (test->form == COLORS_PACKED)
        format_read_pixel(FORMAT_RGBA8, &test->packed.lane[lane], source);
    if (test->writer.blends_floats)
        blend_as_floats(test, source, second, old);
    else if (test->output.blended_buffers && test->format == FORMAT_RGBA8)
        blend_as_bytes(test, source, old);
    format_write_pixel(test->format, words, source);
    for (int w = 0; w < test->writer.planes; w++) {
        const uint32_t s = words[w], d = old[w], minterms[] = {s & d, s & ~d, ~s & d, ~s & ~d};
        uint32_t result = 0;
        FOR_EACH_BIT (i, test->writer.logic_table)
            result |= minterms[i];
        test->planes[w][pixel] = (result & test->writer.mask[w]) | (d & ~test->writer.mask[w]);
    }
}

static void write_pixels(Case *test)
{
    for (int lane = 0; lane < LANE_COUNT; lane++) {
        uint32_t pixel = test->strip == STRIP_OF_TWO_SPANS
                             ? (uint32_t)(test->spans[lane / 8] * 8 + lane % 8)
                             : test->quads[lane / 4] + lane % 2 + lane / 2 % 2 * TS_TILE_SIZE;
        if (test->strip == STRIP_IN_RUN)
            write_pixel(test, lane, (uint32_t)lane);
        else if (test->masks[lane / 8] >> lane % 8 & 1)
            write_pixel(test, lane, pixel);
    }
}

static float random_value(Random *random)
{
    static const float special[] = {0, -0.0f, 1, -1, 0.5f, 1e-6f, 65520, 1e9f, INFINITY, -INFINITY, NAN, -NAN};
    return random_one_in(random, 8) ? RANDOM_PICK(random, special) : random_float(random, -0.3f, 1.3f);
}

static BlendFunction random_function(Random *random, bool has_second)
{
    BlendFunction function = {(uint8_t)(random_one_in(random, 2) ? BLEND_ADD : random_int(random, 0, BLEND_MAX)), 0, 0};
    int last = has_second ? FACTOR_SOURCE_ALPHA_SATURATE : FACTOR_ONE_MINUS_CONSTANT_ALPHA;
    function.source = (uint8_t)random_int(random, 0, random_one_in(random, 3) ? FACTOR_ONE : last);
    function.dest = (uint8_t)random_int(random, 0, random_one_in(random, 3) ? FACTOR_ONE : last);
    return function;
}

static void never_run(const FragmentStage *stage, FragmentBatch *batch)
{
    (void)stage, (void)batch;
}

/* False if it writes nothing. */
static bool make_case(Case *test, Random *random)
{
    OutputState *output = &test->output;
    test->strip = (Strip)random_int(random, STRIP_OF_TWO_QUADS, STRIP_IN_RUN);
    test->form = (ColorForm)random_int(random, COLORS_IN_ROWS, COLORS_FLAT);
    bool has_second = test->form == COLORS_IN_ROWS;
    *output = (OutputState){.encodes_srgb = true, .blended_buffers = !random_one_in(random, 4)};
    output->applies_logic = !output->blended_buffers && random_one_in(random, 2);
    output->logic_table = (uint8_t)random_int(random, 0, 15);
    output->color_mask[0] = (uint8_t)(random_one_in(random, 4) ? random_int(random, 1, 15) : 15);
    output->blend[0].color = random_function(random, has_second);
    output->blend[0].alpha = random_function(random, has_second);
    random_floats(random, output->blend_constant, 4, -0.3f, 1.3f);
    random_bytes(random, test->planes, sizeof test->planes);
    random_bytes(random, test->masks, sizeof test->masks);
    random_bytes(random, &test->packed, sizeof test->packed);
    for (int i = 0; i < 8 * LANE_COUNT; i++)
        test->row[i % 4 + i / 4 % 2 * SECOND_ROW].lane[i / 8] = random_value(random);
    for (size_t v = 0; v < VECTORS; v++) {
        test->spans[v] = (uint8_t)(32 * v + random_int(random, 0, 31));
        uint32_t apart = test->strip == STRIP_OF_FOUR_QUADS ? v % 2 * 4 : 0; /* strips overlap, but not their parts */
        test->quads[2 * v] = 2 * random_int(random, 0, 1) + apart;
        test->quads[2 * v + 1] = 2 * random_int(random, 1, 15) * TS_TILE_SIZE + 30 - apart;
    }
    const FragmentStage stage = {never_run, .writes_second_color = true};
    if (!writer_init(&test->writer, test->format, 0, &stage, output, false))
        return false;
    test->form = test->form == COLORS_PACKED && !writer_takes_bytes(&test->writer) ? COLORS_IN_ROWS : test->form;
    return true;
}

static void check_case(Case *test, WriteRoutines *routines, void *spills)
{
    static const int32_t bit_distance[] = {31, 30, 29, 28, 27, 26, 25, 24, 23, 22, 21, 20, 19, 18, 17, 16};
    static uint32_t planes[MAX_PIXEL_WORDS][PLANE_WORDS];
    bool has_spans = test->strip == STRIP_OF_TWO_SPANS;
    WriteCall call = {(size_t)(LANE_COUNT / strip_lanes(test->strip)), .bit_distance = bit_distance};
    memcpy(call.constant, test->writer.constant, sizeof call.constant);
    memcpy(planes, test->planes, sizeof planes);
    FloatMode mode = float_mode_enter();
    JitFunction *routine = write_routine(routines, &test->writer, test->strip, test->form);
    if (routine)
        routine(spills, test->form == COLORS_PACKED ? &test->packed : test->row,
                has_spans ? (const void *)test->spans : test->quads, test->masks, planes, &call);
    write_pixels(test);
    float_mode_leave(mode);
    assert_non_null(routine);
    for (int w = 0; w < MAX_PIXEL_WORDS; w++)
        for (int i = 0; i < PLANE_WORDS; i++)
            if (planes[w][i] != test->planes[w][i])
                fail_msg("format %d, key %#llx, form %d: word %d is %#x, not %#x", test->format,
                         (unsigned long long)test->writer.key, test->form, w, planes[w][i], test->planes[w][i]);
}

TEST(routines_write_what_one_pixel_at_a_time_would)
{
    enum { TRIALS = 24 }; /* with one table, so that keys are told apart and met again */
    static Case test;
    alignas(CACHE_LINE) static uint8_t spills[JIT_SPILL_BYTES];
    Random random = {1};
    if (jit_best_target() == JIT_NONE)
        skip();
    for (int round = 0; round < 2 * seeds_to_try(1); round++) {
        Settings settings = {.kernels = kernel_set_best(), GENERATE_ALWAYS, .avoids_avx512 = round % 2};
        for (test.format = 0; test.format < FORMAT_DEPTH16; test.format++) {
            WriteRoutines *routines = write_routines_create(&settings);
            int trials = tile_format(test.format) != test.format ? 0
                         : test.format == FORMAT_RGBA8           ? 5 * TRIALS
                                                                 : TRIALS;
            for (int trial = 0; trial < trials; trial++)
                if (make_case(&test, &random))
                    check_case(&test, routines, spills);
            write_routines_destroy(routines);
        }
    }
}

TEST(a_routine_is_made_once_it_is_hot_and_a_full_table_refuses_more)
{
    if (jit_best_target() == JIT_NONE)
        skip();
    WriteRoutines *routines = write_routines_create(&(Settings){.kernels = kernel_set_best()});
    int made = 0, keys = 0;
    for (int logic = 0; logic < 16; logic++) {
        for (int mask = 1; mask < 16; mask++) {
            for (Strip strip = STRIP_OF_TWO_SPANS; strip <= STRIP_IN_RUN; strip++, keys++) {
                Writer writer;
                OutputState output = {.applies_logic = true, (uint8_t)logic, {(uint8_t)mask}};
                writer_init(&writer, FORMAT_RGBA8, 0, &(FragmentStage){0}, &output, false);
                assert_null(write_routine(routines, &writer, strip, COLORS_PACKED));
                for (int batch = 0; batch < 100; batch++)
                    write_routine(routines, &writer, strip, COLORS_PACKED);
                made += write_routine(routines, &writer, strip, COLORS_PACKED) != NULL;
            }
        }
    }
    assert_in_range(made, 200, 256);
    assert_true(keys > made);
    write_routines_destroy(routines);
}

TEST_GROUP(writes, cmocka_unit_test(routines_write_what_one_pixel_at_a_time_would),
           cmocka_unit_test(a_routine_is_made_once_it_is_hot_and_a_full_table_refuses_more))
