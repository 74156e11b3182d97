/* What a snapshot promises the pipeline about a fragment shader. */
#include "tests/shader/harness.h"
#include "tests/support/effort.h"
#include "tests/support/test.h"

#include <math.h>
#include <string.h>

static const FragmentStage *compile(Harness *harness, IrBuilder *ir)
{
    assert_int_equal(harness_compile(harness, ir, tier_settings(TIER_CODE)), IR_OK);
    ir_destroy(ir);
    return &harness->stage->fragment;
}

static const FragmentStage *with_uniform(Harness *harness, float value)
{
    harness->uniforms[0] = value;
    harness_snapshot(harness);
    return &harness->stage->fragment;
}

static void bind_texel(Harness *harness, Format format, const float color[4])
{
    TestTexture texture = {.state = plain_state(SHAPE_2D)};
    create_levels(&texture, format, (int[]){1, 1, 1});
    format_write_pixel(format, texture.images[0]->pixels, color);
    harness_set_texture(harness, 0, texture);
}

static void look_up_varying(IrBuilder *ir, IrValue color[4])
{
    ir_lookup(ir, &(IrLookup){.coordinate = {ir_input(ir, 0)}}, color);
}

static void discard_if(IrBuilder *ir, IrValue condition)
{
    ir_begin_if(ir, condition);
    ir_discard(ir);
    ir_end(ir);
}

static void a_uniform_rules_out_a_discard(void **state)
{
    Harness *harness = *state;
    IrBuilder *ir = ir_create(IR_FRAGMENT);
    ir_begin_if(ir, ir_binary(ir, IR_EQUAL, ir_uniform(ir, 0), IR_ONE));
    discard_if(ir, ir_binary(ir, IR_LESS, ir_input(ir, 0), IR_ONE));
    ir_end(ir);
    for (int c = 0; c < 4; c++)
        ir_output(ir, IR_OUTPUT_COLOR + c, ir_input(ir, 4 * VARYING_GENERIC + c));
    compile(harness, ir);

    const FragmentStage *stage = with_uniform(harness, 1);
    assert_true(stage->discards && stage->run);
    stage = with_uniform(harness, 2);
    assert_false(stage->discards || stage->run || stage->is_constant);
    assert_int_equal(stage->color_slot, VARYING_GENERIC);
}

static void a_texture_with_no_alpha_rules_out_an_alpha_test(void **state)
{
    Harness *harness = *state;
    IrBuilder *ir = ir_create(IR_FRAGMENT);
    IrValue color[4];
    look_up_varying(ir, color);
    discard_if(ir, ir_binary(ir, IR_LESS, color[3], ir_uniform(ir, 0)));
    ir_output(ir, IR_OUTPUT_COLOR + 3, color[3]);
    compile(harness, ir);

    bind_texel(harness, FORMAT_RGBA8, (float[]){1, 1, 1, 1});
    const FragmentStage *stage = with_uniform(harness, 0.5f);
    assert_true(stage->discards && !stage->alpha_is_one);
    bind_texel(harness, FORMAT_RG8, (float[]){1, 1, 1, 1});
    stage = with_uniform(harness, 0.5f);
    assert_true(!stage->discards && stage->alpha_is_one);
    assert_true(with_uniform(harness, 1.5f)->discards);
}

static void a_uniform_colour_is_computed_once(void **state)
{
    Harness *harness = *state;
    IrBuilder *ir = ir_create(IR_FRAGMENT);
    ir_output(ir, IR_OUTPUT_DATA + 1, ir_unary(ir, IR_SQRT, ir_buffer_word(ir, 1, 0, IR_ZERO)));
    compile(harness, ir);
    const FragmentStage *stage = with_uniform(harness, 0.25f);
    assert_true(!stage->run && stage->is_constant);
    assert_memory_equal(stage->color, ((float[]){0, 0.5f, 0, 1}), sizeof stage->color);
}

static void a_texel_may_be_infinite(void **state)
{
    Harness *harness = *state;
    IrBuilder *ir = ir_create(IR_FRAGMENT);
    IrValue color[4];
    look_up_varying(ir, color);
    ir_output(ir, IR_OUTPUT_COLOR, ir_binary(ir, IR_MULTIPLY, color[0], IR_ZERO));
    bind_texel(harness, FORMAT_R32F, (float[]){INFINITY, 0, 0, 1});
    compile(harness, ir);
    harness_run(harness, 8);
    assert_true(isnan(harness->fragments.color[0][0].lane[0]));
}

static void bytes_pass_through_while_the_opacity_is_one(void **state)
{
    static const struct {
        int from[4]; /* a channel of the texel; 4 is a varying */
        uint32_t packed;
    } cases[] = {
        {{0, 1, 2, 3}, 0xCC996633}, {{2, 1, 0, 3}, 0xCC336699}, {{3, 3, 3, 0}, 0x33CCCCCC}, {{0, 1, 2, 4}, 0x80996633}};
    Harness *harness = *state;
    FragmentBatch *batch = &harness->fragments;
    bind_texel(harness, FORMAT_RGBA8, (float[]){0.2f, 0.4f, 0.6f, 0.8f});
    batch->may_pack = true;
    batch->varying[0][1].lane[3] = 0.5f;
    for (int i = 0; i < COUNT_OF(cases); i++) {
        IrBuilder *ir = ir_create(IR_FRAGMENT);
        IrValue color[5] = {[4] = ir_input(ir, 1)};
        look_up_varying(ir, color);
        for (int c = 0; c < 4; c++)
            ir_output(ir, IR_OUTPUT_COLOR + c, ir_binary(ir, IR_MULTIPLY, ir_uniform(ir, 0), color[cases[i].from[c]]));
        compile(harness, ir);
        with_uniform(harness, 1);
        harness_run(harness, 8);
        assert_int_equal(batch->is_packed, harness_ran_code(harness));
        if (batch->is_packed)
            assert_int_equal(batch->packed[0][3], cases[i].packed);
        with_uniform(harness, 0.5f);
        harness_run(harness, 8);
        if (batch->is_packed)
            assert_near(batch->packed[0][3] >> 8 & 0xFF, 25.5 * (cases[i].from[1] + 1), 0.5);
    }
}

static void each_buffer_has_its_colour_packed(void **state)
{
    Harness *harness = *state;
    FragmentBatch *batch = &harness->fragments;
    IrBuilder *ir = ir_create(IR_FRAGMENT);
    for (int c = 0; c < 4; c++) {
        batch->varying[0][c].lane[3] = 0.2f * (float)(c + 1);
        ir_output(ir, IR_OUTPUT_DATA + c, ir_input(ir, c));
        ir_output(ir, IR_OUTPUT_DATA + 8 + c, ir_input(ir, 3 - c));
    }
    compile(harness, ir);
    with_uniform(harness, 1);
    batch->may_pack = true;
    harness_run(harness, 8);
    assert_int_equal(batch->is_packed, harness_ran_code(harness));
    if (batch->is_packed) {
        assert_int_equal(batch->packed[0][3], 0xCC996633);
        assert_int_equal(batch->packed[2][3], 0x336699CC);
    }
}

/* Vectors that are upright, scattered, on texels' edges, and not numbers at all. */
static void an_inlined_lookup_equals_the_samplers(void **state)
{
    static const Format formats[] = {FORMAT_RGBA8, FORMAT_BGRA8, FORMAT_RGBX8};
    static const float awkward[] = {NAN, INFINITY, -INFINITY, -1e-30f, 1, 0, -0.0f, 1e30f};
    Harness *harness = *state;
    IrBuilder *ir = ir_create(IR_FRAGMENT);
    IrValue color[4];
    ir_lookup(ir, &(IrLookup){.coordinate = {ir_input(ir, 0), ir_input(ir, 1)}}, color);
    for (int c = 0; c < 4; c++)
        ir_output(ir, IR_OUTPUT_COLOR + c, color[c]);
    for (int seed = 0; seed < seeds_to_try(60); seed++) {
        Random random = {seed};
        TestTexture texture = {.state = plain_state(SHAPE_2D)};
        texture.state.magnifies_linearly = texture.state.minifies_linearly = false;
        texture.state.mipmap = MIPMAP_NONE;
        texture.state.swizzle[seed % 4] = random_int(&random, SOURCE_RED, SOURCE_ONE);
        for (int axis = 0; axis < 2; axis++)
            texture.state.wrap[axis] = seed >> axis & 1 ? WRAP_REPEAT : WRAP_CLAMP_TO_EDGE;
        int width = random_int(&random, 1, 150);
        create_levels(&texture, formats[seed % 3], (int[]){width, 5, 1});
        fill_randomly(&random, texture.images[0]);
        harness_set_texture(harness, 0, texture);

        Row *coordinate = harness->fragments.varying[0];
        random_floats(&random, coordinate[0].lane, TS_BATCH, -2, 2);
        random_floats(&random, coordinate[1].lane, TS_BATCH, -2, 2);
        for (int lane = 0; lane < 96; lane++) {
            coordinate[0].lane[lane] = ((float)lane + (lane < 64 ? 0.5f : 0)) / (float)width;
            coordinate[1].lane[lane] = 0.5f;
        }
        memcpy(&coordinate[seed / 4 % 2].lane[120], awkward, sizeof awkward);
        uint64_t hash[TIER_COUNT];
        for (Tier tier = TIER_EXECUTOR; tier <= TIER_CODE; tier++) {
            assert_int_equal(harness_compile(harness, ir, tier_settings(tier)), IR_OK);
            hash[tier] = hash_of_run(harness, TS_BATCH, 0);
            assert_int_equal(hash[tier], hash[TIER_EXECUTOR]);
        }
    }
    ir_destroy(ir);
}

static void a_tap_of_weight_zero_adds_nothing(void **state)
{
    Harness *harness = *state;
    bind_texel(harness, FORMAT_RGBA8, (float[]){0.2f, 0.4f, 0.6f, 0.8f});
    IrBuilder *ir = ir_create(IR_FRAGMENT);
    IrValue texel[4];
    look_up_varying(ir, texel);
    ir_output(ir, IR_OUTPUT_COLOR, ir_binary(ir, IR_MULTIPLY, texel[0], IR_ZERO));
    ir_output(ir, IR_OUTPUT_COLOR + 1, ir_multiply_add(ir, texel[3], IR_ZERO, ir_input(ir, 0)));
    for (Tier tier = 0; tier < TIER_COUNT; tier++) {
        assert_int_equal(harness_compile(harness, ir, tier_settings(tier)), IR_OK);
        for (int lane = 0; lane < TS_BATCH; lane++)
            harness->fragments.varying[0][0].lane[lane] = (float)lane / -16;
        harness_run(harness, TS_BATCH);
        for (int lane = 0; lane < TS_BATCH; lane++) {
            assert_near(harness->fragments.color[0][0].lane[lane], 0, 0);
            assert_near(harness->fragments.color[0][1].lane[lane], lane / -16.0, 0);
        }
        assert_false(signbit(harness->fragments.color[0][1].lane[0]));
    }
    ir_destroy(ir);
}

enum { HASH_ROUNDS = 10 };

/* Sums x * x * hash(i) while i < count, and adds a texel times a uniform of zero. */
static IrBuilder *sum_of_samples(void)
{
    IrBuilder *ir = ir_create(IR_FRAGMENT);
    uint32_t counter = ir_variables(ir, 1).first, sum = ir_variables(ir, 1).first;
    IrLabel loop = ir_begin_loop(ir);
    IrValue i = ir_load(ir, counter), hash = i, x = ir_input(ir, 0), texel[4];
    ir_begin_if(ir, ir_binary(ir, IR_LESS_EQUAL, ir_uniform(ir, 0), ir_unary(ir, IR_INT_TO_FLOAT, i)));
    ir_leave(ir, loop);
    ir_end(ir);
    for (int round = 0; round < HASH_ROUNDS; round++)
        hash = ir_binary(ir, IR_AND, ir_binary(ir, IR_INT_MULTIPLY, hash, ir_int(ir, 5)), ir_int(ir, 63));
    IrValue weight = ir_unary(ir, IR_INT_TO_FLOAT, hash);
    ir_lookup(ir, &(IrLookup){.coordinate = {x, weight}}, texel);
    IrValue next = ir_multiply_add(ir, ir_binary(ir, IR_MULTIPLY, x, x), weight, ir_load(ir, sum));
    ir_store(ir, sum, ir_multiply_add(ir, texel[0], ir_uniform(ir, 1), next));
    ir_store(ir, counter, ir_binary(ir, IR_INT_ADD, i, ir_int(ir, 1)));
    ir_end(ir);
    ir_output(ir, IR_OUTPUT_COLOR, ir_load(ir, sum));
    return ir;
}

static void a_loop_of_lookups_may_share_work_among_lanes_and_iterations(void **state)
{
    Harness *harness = *state;
    bind_texel(harness, FORMAT_RGBA8, (float[]){0.2f, 0.4f, 0.6f, 0.8f});
    IrBuilder *ir = sum_of_samples();
    for (int run = 0; run < 4 * TIER_COUNT; run++) {
        int count = run / TIER_COUNT * 3, weights = 0;
        harness->uniforms[0] = (float)count;
        harness->uniforms[1] = 0;
        for (int i = 0; i < count; i++)
            weights += (int)fmod(i * pow(5, HASH_ROUNDS), 64);
        assert_int_equal(harness_compile(harness, ir, tier_settings(run % TIER_COUNT)), IR_OK);
        for (int lane = 0; lane < TS_BATCH; lane++)
            harness->fragments.varying[0][0].lane[lane] = (float)lane;
        harness_run(harness, TS_BATCH);
        for (int lane = 0; lane < TS_BATCH; lane++)
            assert_near(harness->fragments.color[0][0].lane[lane], lane * lane * weights, 0);
    }
    ir_destroy(ir);
}

TEST_GROUP(snapshots, HARNESS_TEST(a_tap_of_weight_zero_adds_nothing),
           HARNESS_TEST(a_loop_of_lookups_may_share_work_among_lanes_and_iterations),
           HARNESS_TEST(an_inlined_lookup_equals_the_samplers), HARNESS_TEST(a_uniform_rules_out_a_discard),
           HARNESS_TEST(a_texture_with_no_alpha_rules_out_an_alpha_test),
           HARNESS_TEST(a_uniform_colour_is_computed_once), HARNESS_TEST(a_texel_may_be_infinite),
           HARNESS_TEST(bytes_pass_through_while_the_opacity_is_one), HARNESS_TEST(each_buffer_has_its_colour_packed))
