/* The renderer by itself: what must hold across chunks, budgets and bands, and at the largest coordinates. */
#include "core/renderer.h"
#include "tests/support/test.h"

#include <string.h>

enum { WHITE = -1, THREADS = 3 };

typedef struct {
    Renderer *renderer;
    Target target;
    RasterState raster;
    OutputState output;
    const TileMask *stipple;
} Bench;

static void place_unchanged(const VertexStage *stage, VertexBatch *batch)
{
    (void)stage;
    memcpy(batch->position, batch->input[ATTRIBUTE_POSITION], sizeof batch->position);
}

/* Rows `first_row` and on of a square window, in which x and y are pixels / side. */
static Bench open_bench(int side, int first_row, int rows)
{
    Bench bench = {
        .renderer = renderer_create(&(Settings){.threads = THREADS, .kernels = kernel_set_best()}),
        .target = {.color = {image_create(FORMAT_RGBA8, side, rows, 1)},
                   .width = side,
                   .height = rows,
                   .samples = 1,
                   .first_row = first_row},
        .raster = {.viewport = {.scale = {(float)side, (float)side, 1}, .scissor = {0, 0, side, side}},
                   .mode = {POLYGON_FILL, POLYGON_FILL},
                   .line_width = 1,
                   .line_stipple = UINT16_MAX},
        .output = {.color_mask = {15}},
    };
    assert_true(renderer_set_target(bench.renderer, &bench.target));
    return bench;
}

static void close_bench(Bench *bench)
{
    renderer_destroy(bench->renderer);
    image_release(bench->target.color[0]);
}

/* Returns room for the x and y of the vertices, which the caller fills in before draw(). */
static float (*begin(Bench *bench, int count))[2]
{
    renderer_begin(bench->renderer);
    return renderer_allocate(bench->renderer, (size_t)count * sizeof(float[2]));
}

static void draw(Bench *bench, Topology topology, float (*vertices)[2], int count, const float color[4])
{
    static const FragmentStage plain;
    static const VertexStage stage = {.shade_positions = place_unchanged,
                                      .position_inputs = 1 << ATTRIBUTE_POSITION,
                                      .outputs = 1 << VARYING_COLOR,
                                      .only_copies = true,
                                      .copied_from = {ATTRIBUTE_COLOR}};
    Renderer *renderer = bench->renderer;
    VertexArray arrays[] = {
        {vertices, sizeof *vertices, ATTRIBUTE_POSITION, 2, .type = ELEMENT_FLOAT},
        {renderer_copy(renderer, color, sizeof(float[4])), 0, ATTRIBUTE_COLOR, 4, .type = ELEMENT_FLOAT}};
    Draw command = {
        .vertex_stage = &stage,
        .raster = renderer_copy(renderer, &bench->raster, sizeof bench->raster),
        .stipple = bench->stipple ? renderer_copy(renderer, bench->stipple, sizeof *bench->stipple) : NULL,
        .pipeline = renderer_pipeline(renderer, &plain, &bench->output),
        .arrays = arrays,
        .array_count = COUNT_OF(arrays),
        .vertex_count = (uint32_t)count,
        .ranges = &(DrawRange){topology, .count = (uint32_t)count},
        .range_count = 1,
    };
    assert_true(renderer_draw(renderer, &command));
}

static int32_t pixel(Bench *bench, int x, int y)
{
    int32_t value;
    renderer_read_image(bench->renderer, bench->target.color[0]);
    memcpy(&value, image_pixel(bench->target.color[0], x, y - bench->target.first_row, 0), sizeof value);
    return value;
}

static const float white[4] = {1, 1, 1, 1};

/* So many segments fill the bins several times over, and most of them are too short to make a fragment. */
TEST(the_line_stipple_runs_on_across_chunks_and_budgets)
{
    enum { SIDE = 1024, LENGTH = 1000, LAPS = 301, PER_PIXEL = 2, FACTOR = 7, PATTERN = 0x1C4D };
    Bench bench = open_bench(SIDE, 0, 2 * LAPS + 2);
    bench.raster.line_stipple = PATTERN;
    bench.raster.line_stipple_factor = FACTOR;
    int count = 0;
    float(*vertices)[2] = begin(&bench, LAPS * (LENGTH * PER_PIXEL + 1));
    for (int lap = 0; lap < LAPS; lap++) {
        for (int i = 0; i <= LENGTH * PER_PIXEL; i++, count++) {
            float along = (float)i / PER_PIXEL;
            vertices[count][0] = (0.5f + (lap % 2 ? LENGTH - along : along)) / SIDE;
            vertices[count][1] = (0.5f + 2 * (float)lap) / SIDE;
        }
    }
    draw(&bench, TOPOLOGY_LINE_STRIP, vertices, count, white);
    for (int lap = 0; lap < LAPS; lap++) {
        for (int i = 0; i < LENGTH; i++) {
            int counter = lap * (LENGTH + 2) + i;
            assert_int_equal(pixel(&bench, lap % 2 ? LENGTH - i : i, 2 * lap),
                             PATTERN >> counter / FACTOR % 16 & 1 ? WHITE : 0);
        }
    }
    close_bench(&bench);
}

/* Slivers from the opposite corner of the largest window are the hardest case for the edge arithmetic. */
TEST(the_far_corner_of_the_largest_window_is_watertight_and_exactly_stippled)
{
    enum { SIDE = TS_MAX_TARGET_SIZE, ROWS = 64, COLUMNS = 512, BLADES = 200 };
    Bench bench = open_bench(SIDE, SIDE - ROWS, ROWS);
    TileMask stipple;
    for (uint32_t y = 0; y < TS_TILE_SIZE; y++)
        stipple.row[y] = (y + 1) * 2654435761u;
    bench.stipple = &stipple;
    bench.output.blended_buffers = 1;
    bench.output.blend[0].color = bench.output.blend[0].alpha = (BlendFunction){BLEND_ADD, FACTOR_ONE, FACTOR_ONE};

    float(*fan)[2] = begin(&bench, BLADES + 4);
    memcpy(fan, (float[][2]){{0.001f, 0.0003f}, {1, 0}}, sizeof(float[2][2]));
    for (int i = 0; i <= BLADES; i++)
        memcpy(fan[2 + i], (float[]){1 - (float)i * 2.37f / SIDE, 1}, sizeof *fan);
    memcpy(fan[BLADES + 3], (float[]){0, 1}, sizeof *fan);
    draw(&bench, TOPOLOGY_TRIANGLE_FAN, fan, BLADES + 4, (float[]){1 / 255.0f, 0, 0, 0});
    for (int y = SIDE - ROWS; y < SIDE; y++)
        for (int x = SIDE - COLUMNS; x < SIDE; x++)
            assert_int_equal(pixel(&bench, x, y), stipple.row[y % TS_TILE_SIZE] >> x % TS_TILE_SIZE & 1);
    close_bench(&bench);
}

TEST(a_deferred_clear_shows_wherever_nothing_was_drawn_since)
{
    enum { SIDE = 100, RED = 0xFF };
    Bench bench = open_bench(SIDE, 0, SIDE);
    Clear clear = {.scissor = bench.raster.viewport.scissor, .color_mask = {15}, .color = {1, 0, 0, 0}};
    for (int frame = 0; frame < 3; frame++) {
        assert_true(renderer_clear(bench.renderer, &clear));
        float(*corners)[2] = begin(&bench, 4), left = 0.3f * (float)frame;
        memcpy(corners, (float[][2]){{left, 0}, {left + 0.1f, 0}, {left + 0.1f, 0.1f}, {left, 0.1f}},
               sizeof(float[4][2]));
        draw(&bench, TOPOLOGY_QUADS, corners, 4, white);
        for (int y = 0; y < SIDE; y++)
            for (int x = 0; x < SIDE; x++)
                assert_int_equal(pixel(&bench, x, y), y < 10 && x / 10 == 3 * frame ? WHITE : RED);
    }
    close_bench(&bench);
}

TEST_GROUP(scenes, cmocka_unit_test(the_line_stipple_runs_on_across_chunks_and_budgets),
           cmocka_unit_test(the_far_corner_of_the_largest_window_is_watertight_and_exactly_stippled),
           cmocka_unit_test(a_deferred_clear_shows_wherever_nothing_was_drawn_since))
