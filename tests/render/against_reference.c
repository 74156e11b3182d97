/* Random commands, drawn by the product and by the reference. A failure prints the fewest commands that show it. */
#include "tests/render/reference.h"
#include "tests/render/targets.h"
#include "tests/support/effort.h"
#include "tests/support/pixels.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

/* Three whole tiles and part of a fourth, by two and part of a third. */
enum { WIDTH = 101, HEIGHT = 75, PIXELS = WIDTH * HEIGHT, MAX_COMMANDS = 14 };

typedef struct {
    const TargetKind *target;
    Rect region;
    bool has_depth_and_stencil;
    int count;
    Command command[MAX_COMMANDS];
    char difference[200];
    long sure_pixels, all_pixels;
} Trial;

typedef struct {
    uint8_t color[PIXELS][4], stencil[PIXELS];
    float depth[PIXELS];
} Picture;

static void run_command(Surface *surface, const Command *command)
{
    issue_command(command);
    (command->clears ? reference_clear : reference_draw)(surface, command);
}

static void read_picture(const Trial *trial, Picture *picture)
{
    int x = trial->region.x0, y = trial->region.y0;
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    target_prepare_read(trial->target, WIDTH, HEIGHT);
    glReadPixels(x, y, WIDTH, HEIGHT, trial->target->is_integer ? GL_RGBA_INTEGER : GL_RGBA, GL_UNSIGNED_BYTE,
                 picture->color);
    if (trial->has_depth_and_stencil) {
        glReadPixels(x, y, WIDTH, HEIGHT, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, picture->stencil);
        glReadPixels(x, y, WIDTH, HEIGHT, GL_DEPTH_COMPONENT, GL_FLOAT, picture->depth);
    }
    assert_gl_error(GL_NO_ERROR);
}

static bool pixel_agrees(const Trial *trial, const Picture *got, int i, const Pixel *expected)
{
    for (int c = 0; c < 4; c++) {
        if (abs(got->color[i][c] - expected->color[c]) > expected->color_slack)
            return false;
    }
    return !trial->has_depth_and_stencil || (got->stencil[i] == expected->stencil &&
                                             fabs(got->depth[i] - expected->depth) <= expected->depth_slack + 0x1p-22);
}

static bool agrees(Trial *trial)
{
    static Pixel pixels[PIXELS];
    static Picture got;
    memset(pixels, 0, sizeof pixels);
    Surface surface = {trial->region, pixels};
    run_command(&surface, &(Command){.state = plain_state(trial->region),
                                     .clears = GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT,
                                     .vertex = {{.z = 0.75, .color = {40, 90, 160, 200}}}});
    for (int i = 0; i < trial->count; i++)
        run_command(&surface, &trial->command[i]);
    read_picture(trial, &got);

    for (int i = 0; i < PIXELS; i++) {
        const Pixel *p = &pixels[i];
        trial->all_pixels++;
        trial->sure_pixels += !p->is_unsure && p->color_slack < 16;
        if (p->is_unsure || pixel_agrees(trial, &got, i, p))
            continue;
        const uint8_t *color = got.color[i];
        (void)snprintf(
            trial->difference, sizeof trial->difference,
            "pixel (%d, %d) is %d %d %d %d, z %.8f, stencil %d; expected %d %d %d %d (+-%d), z %.8f (+-%.1g), "
            "stencil %d",
            trial->region.x0 + i % WIDTH, trial->region.y0 + i / WIDTH, color[0], color[1], color[2], color[3],
            got.depth[i], got.stencil[i], p->color[0], p->color[1], p->color[2], p->color[3], p->color_slack, p->depth,
            p->depth_slack, p->stencil);
        return false;
    }
    return true;
}

/* Takes `length` elements out of an array, and puts them back if the trial then agrees. */
static void try_without(Trial *trial, void *array, size_t size, int *count, int first, int length)
{
    static Trial before;
    before = *trial;
    char *gap = (char *)array + first * size;
    memmove(gap, gap + length * size, (size_t)(*count - first - length) * size);
    *count -= length;
    if (agrees(trial))
        *trial = before;
}

static void shrink(Trial *trial)
{
    static const int step[] = {1, 2, 1, 1, 3, 1, 1, 4, 2, 1};
    for (int i = trial->count - 1; i >= 0; i--)
        try_without(trial, trial->command, sizeof(Command), &trial->count, i, 1);
    for (Command *command = trial->command; command < trial->command + trial->count; command++) {
        int length = step[command->mode];
        for (int i = (command->count / length - 1) * length; i >= 0 && !command->clears; i -= length)
            try_without(trial, command->vertex, sizeof(Vertex), &command->count, i, length);
    }
}

static void make_commands(Trial *trial, int seed, unsigned features)
{
    Random random = {(uint64_t)features << 32 | (unsigned)seed};
    State state;
    trial->count = random_int(&random, 1, MAX_COMMANDS);
    for (int i = 0; i < trial->count; i++) {
        if (i == 0 || random_one_in(&random, 2))
            state = random_state(&random, trial->region, features);
        trial->command[i] = random_command(&random, &state, trial->region, features);
        for (int k = 0; k < MAX_VERTICES && trial->target->is_layered; k++)
            trial->command[i].vertex[k].starts_edge = GL_TRUE;
    }
}

static const TargetKind window;

static void compare_in_region(const TargetKind *target, int x, int y, bool has_depth_and_stencil, unsigned features)
{
    static Trial trial;
    trial = (Trial){
        .target = target, .region = {x, y, x + WIDTH, y + HEIGHT}, .has_depth_and_stencil = has_depth_and_stencil};
    for (int seed = 0; seed < seeds_to_try(target == &window ? 24 : 8); seed++) {
        make_commands(&trial, seed, features);
        if (agrees(&trial))
            continue;
        shrink(&trial);
        for (int i = 0; i < trial.count; i++)
            print_command(&trial.command[i]);
        (void)fflush(stdout);
        fail_msg("seed %d: %s", seed, trial.difference);
    }
    assert_true(trial.sure_pixels > trial.all_pixels / 2);
}

static void compare(const TargetKind *target, unsigned features)
{
    Canvas canvas = canvas_open(WIDTH, HEIGHT);
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    target_open(target, WIDTH, HEIGHT);
    compare_in_region(target, 0, 0, true, features);
    canvas_close(&canvas);
}

#define PROPERTIES(X)                                                                                                \
    X(triangles_cover_their_centres, WITH_TRIANGLES)                                                                 \
    X(quads_and_polygons_cover_their_centres, WITH_POLYGONS)                                                         \
    X(vertices_snap_to_the_nearest_subpixel, WITH_ALL_SHAPES | WITH_SNAPPING)                                        \
    X(edges_are_exact_across_the_guard_band, WITH_FILLS | WITH_GUARD_BAND | WITH_POLYGON_STIPPLE)                    \
    X(stipple_ignores_the_viewport_that_bounds_it, WITH_FILLS | WITH_VIEWPORTS | WITH_POLYGON_STIPPLE)               \
    X(culling_follows_the_winding, WITH_ALL_SHAPES | WITH_CULLING)                                                   \
    X(stipple_masks_only_filled_polygons, WITH_ALL_SHAPES | WITH_POLYGON_STIPPLE | WITH_DEPTH | WITH_STENCIL)        \
    X(lines_follow_the_diamond_exit_rule, WITH_LINES)                                                                \
    X(wide_lines_repeat_their_fragments, WITH_LINES | WITH_WIDTHS)                                                   \
    X(line_stipple_counts_fragments, WITH_LINES | WITH_LINE_STIPPLE)                                                 \
    X(wide_line_stipple_counts_columns, WITH_LINES | WITH_LINE_STIPPLE | WITH_WIDTHS)                                \
    X(points_are_squares, WITH_POINTS | WITH_WIDTHS)                                                                 \
    X(polygon_mode_follows_faces_and_edge_flags, WITH_FILLS | WITH_POLYGON_MODE | WITH_CULLING | WITH_WIDTHS)        \
    X(outlines_are_stippled_as_one_line, WITH_FILLS | WITH_POLYGON_MODE | WITH_LINE_STIPPLE | WITH_POLYGON_STIPPLE)  \
    X(offset_moves_every_polygon_mode, WITH_ALL_SHAPES | WITH_POLYGON_MODE | WITH_OFFSET | WITH_DEPTH)               \
    X(colors_interpolate, WITH_ALL_SHAPES | WITH_SMOOTH_SHADING)                                                     \
    X(colors_interpolate_in_perspective, WITH_ALL_SHAPES | WITH_SMOOTH_SHADING | WITH_PERSPECTIVE | WITH_DEPTH)      \
    X(values_interpolate_across_the_guard_band, WITH_FILLS | WITH_GUARD_BAND | WITH_SMOOTH_SHADING | WITH_DEPTH)     \
    X(depth_test_hides, WITH_ALL_SHAPES | WITH_DEPTH | WITH_CLEARS | WITH_MASKS)                                     \
    X(stencil_follows_its_face, WITH_ALL_SHAPES | WITH_STENCIL | WITH_DEPTH | WITH_CLEARS | WITH_MASKS)              \
    X(alpha_test_comes_first, WITH_FILLS | WITH_ALPHA_TEST | WITH_SMOOTH_SHADING | WITH_DEPTH | WITH_STENCIL)        \
    X(blending_follows_its_equation, WITH_ALL_SHAPES | WITH_BLENDING | WITH_MASKS | WITH_POLYGON_STIPPLE)            \
    X(blending_sees_what_lies_under_it, WITH_FILLS | WITH_BLENDING | WITH_DEPTH | WITH_SMOOTH_SHADING | WITH_CLEARS) \
    X(logic_operations_replace_blending, WITH_ALL_SHAPES | WITH_LOGIC | WITH_BLENDING | WITH_MASKS)

#define DEFINE_TEST(name, features) \
    TEST(name)                      \
    {                               \
        compare(&window, features); \
    }
PROPERTIES(DEFINE_TEST)

enum {
    STIPPLE_AND_MODE = WITH_POLYGON_STIPPLE | WITH_POLYGON_MODE | WITH_CULLING | WITH_DEPTH | WITH_STENCIL |
                       WITH_MASKS | WITH_CLEARS | WITH_SMOOTH_SHADING,
};

TEST(stipple_and_polygon_mode_work_in_every_kind_of_target)
{
    static const TargetKind targets[] = {
        {GL_RGBA16F, .buffers = 1},
        {GL_RGBA32F, .buffers = 3},
        {GL_SRGB8_ALPHA8, .buffers = 2},
        {GL_RGBA8UI, .buffers = 1, .is_integer = true},
        {GL_RGBA32UI, .buffers = 1, .samples = 4, .is_integer = true},
        {GL_RGBA8, .buffers = 1, .samples = 4},
        {GL_RGBA16F, .buffers = 2, .samples = 4},
    };
    for (int i = 0; i < COUNT_OF(targets); i++)
        compare(&targets[i], STIPPLE_AND_MODE | WITH_ALL_SHAPES | WITH_LINE_STIPPLE);
    compare(&(TargetKind){GL_RGBA8, .buffers = 1, .is_layered = true}, STIPPLE_AND_MODE | WITH_TRIANGLES);
}

TEST(deep_buffers_blend_in_the_order_of_drawing)
{
    compare(&(TargetKind){GL_RGBA16, .buffers = 2}, WITH_ALL_SHAPES | WITH_BLENDING | WITH_MASKS | WITH_DEPTH);
    compare(&(TargetKind){GL_RGBA16, .buffers = 1, .samples = 4}, WITH_FILLS | WITH_BLENDING | WITH_POLYGON_STIPPLE);
}

enum { LARGEST = 32768 };

/* Only the pages that are drawn in take memory. */
static void compare_in_largest_image(int x, int y, unsigned features)
{
    size_t bytes = (size_t)LARGEST * LARGEST * 4;
    void *pixels = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    assert_true(pixels != MAP_FAILED);
    OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGBA, 0, 0, 0, NULL);
    assert_true(OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, LARGEST, LARGEST));
    compare_in_region(&window, x, y, false, features);
    OSMesaDestroyContext(context);
    munmap(pixels, bytes);
}

TEST(far_corner_of_the_largest_image_is_exact)
{
    compare_in_largest_image(LARGEST - WIDTH, LARGEST - HEIGHT,
                             WITH_ALL_SHAPES | WITH_POLYGON_STIPPLE | WITH_LINE_STIPPLE | WITH_SMOOTH_SHADING);
}

TEST(edges_that_span_the_whole_guard_band_are_exact)
{
    compare_in_largest_image(LARGEST / 2 - 50, LARGEST / 2 - 40, WITH_FILLS | WITH_GUARD_BAND | WITH_CULLING);
}

#define LIST_TEST(name, features) cmocka_unit_test(name),
TEST_GROUP(reference, PROPERTIES(LIST_TEST) cmocka_unit_test(far_corner_of_the_largest_image_is_exact),
           cmocka_unit_test(stipple_and_polygon_mode_work_in_every_kind_of_target),
           cmocka_unit_test(deep_buffers_blend_in_the_order_of_drawing),
           cmocka_unit_test(edges_that_span_the_whole_guard_band_are_exact))
