/* Each route through a tile is taken where it should be, can be turned off, and changes no byte. And what is hidden is
 * not shaded. The counts are those that TESSERA_DEBUG=stats prints. */
#include "core/stats.h"
#include "tests/render/targets.h"
#include "tests/support/pixels.h"

#include <stdio.h>
#include <stdlib.h>

enum { SIZE = 64, LAYERS = 4 };

static Canvas open_counted(const char *debug)
{
    char setting[64];
    (void)snprintf(setting, sizeof setting, "stats,%s", debug);
    setenv("TESSERA_DEBUG", setting, true);
    Canvas canvas = canvas_open(SIZE, SIZE);
    unsetenv("TESSERA_DEBUG");
    glEnable(GL_DEPTH_TEST);
    glFinish();
    return canvas;
}

static Counts totals(void)
{
    Counts counts;
    glFinish();
    for (int i = 0; i < COUNT_KINDS; i++)
        counts.of[i] = stats_total((Count)i);
    return counts;
}

/* Squares of that side all over the canvas, with a colour at each corner. A greater z is nearer. */
static void draw_grid(int side, float z)
{
    glBegin(GL_QUADS);
    for (int y = 0; y < SIZE; y += side) {
        for (int x = 0; x < SIZE; x += side) {
            for (int corner = 0; corner < 4; corner++) {
                glColor3f((float)corner / 4, z, (float)x / SIZE);
                glVertex3f((float)(x + (corner == 1 || corner == 2) * side), (float)(y + (corner >= 2) * side), z);
            }
        }
    }
    glEnd();
}

static void draw_tiny_squares(void)
{
    draw_grid(1, 0);
}

static void draw_small_squares(void)
{
    draw_grid(8, 0);
}

static void draw_small_fogged_squares(void)
{
    glEnable(GL_FOG);
    draw_grid(8, 0);
}

/* From 8 to 128 owners in a tile, in rows that do not fill it, with every kind of input. */
static void draw_meshes_of_three_sizes(void)
{
    glUseProgram(build_program("#version 130\nout vec3 c; flat out float f; noperspective out vec2 n; void main() {"
                               "  c = gl_Color.rgb; f = c.b; n = c.rb; gl_Position = ftransform() * (1.0 + c.r); }",
                               "#version 130\nin vec3 c; flat in float f; noperspective in vec2 n;"
                               "void main() { gl_FragColor = fract(vec4(c + n.xyx, f) + gl_FragCoord * 0.3 + "
                               "float(gl_FrontFacing) / 4.0); }"));
    glEnable(GL_SCISSOR_TEST);
    for (int i = 0; i < 3; i++) {
        glScissor(i % 2 * SIZE / 2, i / 2 * SIZE / 2, SIZE / 2 - 3, SIZE / 2 - 1);
        draw_grid((int[]){16, 7, 4}[i], 0.25f);
    }
}

static void draw_large_square(void)
{
    draw_grid(SIZE, 0);
}

static void draw_blended_flat_square(void)
{
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glShadeModel(GL_FLAT);
    draw_grid(SIZE, 0);
}

static void draw_constant_on_floats(void)
{
    use_new_framebuffer(GL_RGBA16F, 2, 0, SIZE, SIZE);
    glUseProgram(build_program(NULL, "uniform vec4 u; void main() { gl_FragColor = u + 0.5; }"));
    draw_grid(SIZE, 0);
}

static void draw_tiny_squares_through_shaders(void)
{
    glUseProgram(build_program("varying vec4 c; void main() { c = gl_Color; gl_Position = ftransform(); }",
                               "varying vec4 c; void main() { gl_FragColor = c; }"));
    draw_grid(1, 0);
}

static void draw_blended_behind_a_wall(void)
{
    draw_grid(SIZE, 0.5f);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    draw_grid(4, 0);
}

/* Walls that overlap, each with a pass of light and of fog over it. The last is all specks. */
static void draw_walls_in_passes(void)
{
    glDepthFunc(GL_LEQUAL);
    for (int wall = 0; wall < 7; wall++) {
        glRotatef(5, 0, 0, 1);
        for (int pass = 0; pass < 3; pass++) {
            (pass ? glEnable : glDisable)(GL_BLEND);
            glBlendFunc(pass == 1 ? GL_DST_COLOR : GL_ONE_MINUS_DST_COLOR, GL_SRC_COLOR);
            glShadeModel(wall % 3 == pass ? GL_FLAT : GL_SMOOTH);
            draw_grid(SIZE >> wall, (float)wall / 8);
        }
    }
}

static void draw_multisampled_walls_in_passes(void)
{
    use_new_framebuffer(GL_RGBA8, 1, 4, SIZE, SIZE);
    draw_walls_in_passes();
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, SIZE, SIZE, 0, 0, SIZE, SIZE, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

static void draw_derivatives(void)
{
    glUseProgram(build_program(NULL, "void main() { gl_FragColor = fwidth(gl_Color) * 32.0; }"));
    draw_grid(SIZE, 0);
}

static void draw_derivatives_of_small_squares(void)
{
    glUseProgram(build_program(NULL, "void main() { gl_FragColor = fwidth(gl_Color) + gl_Color; }"));
    glRotatef(10, 0, 0, 1);
    draw_grid(3, 0);
}

/* In perspective, with a flat varying too, to two buffers of two words. */
static void draw_stippled_layers(void)
{
    use_new_framebuffer(GL_RGBA16F, 2, 0, SIZE, SIZE);
    glUseProgram(build_program("#version 130\nout vec4 c; flat out float f; noperspective out float n; void main() {"
                               "  c = gl_Color; f = n = c.r; gl_Position = ftransform() * (1.0 + c.r); }",
                               "#version 130\nin vec4 c; flat in float f; noperspective in float n;"
                               "void main() { gl_FragColor = c * c + vec4(0, f, n, 0) * 0.3; }"));
    glEnable(GL_POLYGON_STIPPLE);
    for (unsigned layer = 1; layer <= LAYERS; layer++) {
        GLubyte pattern[128];
        for (unsigned i = 0; i < sizeof pattern; i++)
            pattern[i] = (GLubyte)((i + 1) * layer * 2654435761u >> 13);
        glPolygonStipple(pattern);
        draw_grid(SIZE, (float)layer / 8);
    }
}

static const struct Example {
    Route route;
    void (*draw)(void);
} examples[] = {
    {ROUTE_SPECKS, draw_tiny_squares},
    {ROUTE_SPECKS, draw_tiny_squares_through_shaders},
    {ROUTE_STAMPS, draw_small_squares},
    {ROUTE_BOUNDS, draw_blended_behind_a_wall},
    {ROUTE_OCCLUSION, draw_large_square},
    {ROUTE_VISIBILITY, draw_large_square},
    {ROUTE_GOURAUD, draw_small_squares},
    {ROUTE_PIXELS, draw_small_fogged_squares},
    {ROUTE_PAINT, draw_blended_flat_square},
    {ROUTE_PAINT, draw_constant_on_floats},
    {ROUTE_SPANS, draw_large_square},
    {ROUTE_QUADS, draw_derivatives},
    {ROUTE_LAYERS, draw_walls_in_passes},
    {ROUTE_LAYERS, draw_multisampled_walls_in_passes},
    {ROUTE_PIXELS, draw_meshes_of_three_sizes},
    {ROUTE_SPARSE, draw_stippled_layers},
    {ROUTE_PIXELS, draw_derivatives_of_small_squares},
};

typedef struct {
    uint64_t by_route[ROUTE_COUNT];
    uint32_t color[SIZE * SIZE];
    float depth[SIZE * SIZE];
} Outcome;

static void draw_example(const struct Example *example, const char *debug, Outcome *outcome)
{
    *outcome = (Outcome){0};
    Canvas canvas = open_counted(debug);
    Counts before = totals();
    example->draw();
    Counts after = totals();
    for (int route = 0; route < ROUTE_COUNT; route++)
        outcome->by_route[route] = after.of[COUNT_ROUTES + route] - before.of[COUNT_ROUTES + route];
    glReadPixels(0, 0, SIZE, SIZE, GL_RGBA, GL_UNSIGNED_BYTE, outcome->color);
    glReadPixels(0, 0, SIZE, SIZE, GL_DEPTH_COMPONENT, GL_FLOAT, outcome->depth);
    assert_gl_error(GL_NO_ERROR);
    canvas_close(&canvas);
}

static void assert_same_pixels(const Outcome *a, const Outcome *b)
{
    assert_memory_equal(a->color, b->color, sizeof a->color);
    assert_memory_equal(a->depth, b->depth, sizeof a->depth);
}

TEST(every_route_is_taken_unless_it_is_turned_off)
{
    static Outcome usual, other;
    unsigned shown = 0;
    for (const struct Example *example = examples; example < examples + COUNT_OF(examples); example++) {
        Route route = example->route;
        shown |= 1u << route;
        draw_example(example, "", &usual);
        if (usual.by_route[route] == 0)
            fail_msg("example %d does not take the route %s", (int)(example - examples), route_name(route));

        draw_example(example, "general", &other);
        assert_same_pixels(&usual, &other);
        FOR_EACH_BIT (shortcut, SHORTCUT_ROUTES)
            assert_int_equal(other.by_route[shortcut], 0);
        if (route == ROUTE_QUADS)
            continue;

        char setting[32];
        (void)snprintf(setting, sizeof setting, "no-%s", route_name(route));
        draw_example(example, setting, &other);
        assert_same_pixels(&usual, &other);
        assert_int_equal(other.by_route[route], 0);
    }
    assert_int_equal(shown, (1 << ROUTE_COUNT) - 1);
}

/* Boxes, outlines and a dashed curve, of many sizes, which cross the sides of the canvas and of the scissor box. */
static void draw_plan(void)
{
    GLubyte pattern[128];
    for (int i = 0; i < COUNT_OF(pattern); i++)
        pattern[i] = (GLubyte)(i * 37);
    glDisable(GL_DEPTH_TEST);
    glPolygonStipple(pattern);
    glEnable(GL_POLYGON_STIPPLE);
    glLineStipple(1, 0x3F6D);
    for (int pass = 0; pass < 6; pass++) {
        glColor3f((float)pass / 6, 1, 0);
        glPolygonMode(GL_FRONT_AND_BACK, pass % 3 == 0 ? GL_FILL : pass % 3 == 1 ? GL_LINE : GL_POINT);
        for (int i = pass; i < 72; i += 6) {
            float x = (float)(i * 23 % 75) - 7.3f, y = (float)(i * 41 % 73) - 5.6f;
            glRectf(x, y, x + (float)(i * 7 % 34), y + (float)(i * 5 % 33));
        }
        glScissor(3, 5, 50, 52);
        glEnable(pass < 2 ? GL_LINE_STIPPLE : GL_SCISSOR_TEST);
    }
    glLineWidth(2);
    glBegin(GL_LINE_STRIP);
    for (int i = 0; i < 40; i++)
        glVertex2f((float)i * 1.8f, (float)(i * i % 29) + 20.4f);
    glEnd();
}

/* Cut along either diagonal, and facing either way. Some have a colour that no plane holds. */
static void draw_rectangles(void)
{
    use_new_framebuffer(GL_RGBA32F, 1, 0, SIZE, SIZE);
    glDisable(GL_DEPTH_TEST);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glBegin(GL_QUADS);
    for (int i = 0; i < 48; i++) {
        float x = (float)(i * 23 % 61) - 7.5f, y = (float)(i * 41 % 59) - 5.25f;
        for (int k = 0; k < 4; k++) {
            int corner = (i % 8 < 4 ? i + k : i + 4 - k) % 4;
            bool is_right = corner == 1 || corner == 2, is_top = corner >= 2;
            glColor3f(is_right ? 0.7f : 0.1f, is_top ? 0.3f : 0.9f, i % 12 == 11 && corner == 0);
            glVertex2f(x + (float)(is_right * (i * 7 % 45)), y + (float)(is_top * (i * 5 % 39)));
        }
    }
    glEnd();
}

TEST(the_halves_of_a_rectangle_are_joined_and_keep_their_bits)
{
    static float pixels[2][SIZE * SIZE * 4];
    uint64_t visits[2];
    for (int i = 0; i < 2; i++) {
        Canvas canvas = open_counted(i ? "general" : "");
        Counts before = totals();
        draw_rectangles();
        visits[i] = totals().of[COUNT_TILE_VISITS] - before.of[COUNT_TILE_VISITS];
        glReadPixels(0, 0, SIZE, SIZE, GL_RGBA, GL_FLOAT, pixels[i]);
        canvas_close(&canvas);
    }
    assert_memory_equal(pixels[0], pixels[1], sizeof pixels[0]);
    assert_true(visits[0] < visits[1] * 9 / 10);
}

static void draw_four_boxes(void)
{
    glDisable(GL_DEPTH_TEST);
    for (int i = 0; i < 4; i++)
        glRecti(i * 8, 0, i * 8 + 7, 30);
}

TEST(small_neighbours_of_one_colour_share_a_stamp)
{
    static Outcome usual, other;
    draw_example(&(struct Example){.draw = draw_four_boxes}, "", &usual);
    assert_int_equal(usual.by_route[ROUTE_STAMPS], 1);
    draw_example(&(struct Example){.draw = draw_plan}, "", &usual);
    draw_example(&(struct Example){.draw = draw_plan}, "general", &other);
    assert_same_pixels(&usual, &other);
}

static void draw_wall_behind_small_squares(void)
{
    for (int layers = 1; layers <= 8; layers++) {
        glClear(GL_DEPTH_BUFFER_BIT);
        for (int i = layers; i > 0; i--)
            draw_grid(8, (float)i / -10);
        draw_grid(16, 0.5f);
        glRectf(-SIZE, -SIZE, 4 * SIZE, 2 * SIZE);
        float depth;
        glReadPixels(30, 1, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
        assert_true(depth < 0.3f);
    }
}

TEST(what_small_primitives_write_counts_for_the_nearest_depth)
{
    static Outcome outcome;
    draw_example(&(struct Example){.draw = draw_wall_behind_small_squares}, "", &outcome);
}

/* Each layer is a draw with its own uniforms, and they go from far to near. */
static uint64_t shaded_in_layers(GLuint program, int side)
{
    glUseProgram(program);
    Counts before = totals();
    for (int layer = 0; layer < LAYERS; layer++) {
        glUniform1f(glGetUniformLocation(program, "scale"), (float)(layer + 1) / LAYERS);
        draw_grid(side, (float)layer / LAYERS);
    }
    return totals().of[COUNT_SHADED] - before.of[COUNT_SHADED];
}

TEST(hidden_fragments_are_not_shaded_in_any_target)
{
    static const struct {
        GLenum format;
        int buffers, samples;
    } targets[] = {{GL_RGBA8, 1, 0}, {GL_RGBA8, 3, 0}, {GL_RGBA16F, 1, 0}, {GL_RGBA32F, 2, 4}, {GL_SRGB8_ALPHA8, 1, 4}};
    Canvas canvas = open_counted("");
    GLuint program = build_program(NULL, "uniform float scale; void main() { gl_FragColor = gl_Color * scale; }");
    for (int i = 0; i < COUNT_OF(targets); i++) {
        for (int side = 8; side <= SIZE; side *= 8) {
            use_new_framebuffer(targets[i].format, targets[i].buffers, targets[i].samples, SIZE, SIZE);
            /* Where samples are split between a square's two triangles, both shade the pixel. */
            int diagonals = targets[i].samples ? SIZE * SIZE / side : 0;
            assert_int_equal(shaded_in_layers(program, side), SIZE * SIZE + diagonals);
        }
    }
    canvas_close(&canvas);
}

TEST(what_is_blended_over_a_hidden_surface_is_not_shaded)
{
    Canvas canvas = open_counted("");
    glDepthFunc(GL_LEQUAL);
    glBlendFunc(GL_DST_COLOR, GL_ZERO);
    Counts before = totals();
    for (int layer = 0; layer < LAYERS; layer++) {
        glDisable(GL_BLEND);
        draw_grid(SIZE, (float)layer / LAYERS);
        glEnable(GL_BLEND);
        draw_grid(SIZE, (float)layer / LAYERS);
    }
    assert_int_equal(totals().of[COUNT_SHADED] - before.of[COUNT_SHADED], 2 * SIZE * SIZE);
    canvas_close(&canvas);
}

TEST(a_discard_or_an_alpha_test_that_cannot_fire_costs_no_shading)
{
    Canvas canvas = open_counted("");
    GLuint program = build_program(NULL, "uniform float scale; uniform bool cuts; void main() {"
                                         "  if (cuts && gl_Color.r > 2.0) discard;"
                                         "  gl_FragColor = vec4(gl_Color.rgb * scale, 1.0); }");
    glEnable(GL_ALPHA_TEST);
    glAlphaFunc(GL_GREATER, 0.5f);
    assert_int_equal(shaded_in_layers(program, SIZE), SIZE * SIZE);

    glClear(GL_DEPTH_BUFFER_BIT);
    glUniform1i(glGetUniformLocation(program, "cuts"), GL_TRUE);
    assert_int_equal(shaded_in_layers(program, SIZE), LAYERS * SIZE * SIZE);
    canvas_close(&canvas);
}

TEST(cut_out_layers_of_one_draw_are_shaded_from_the_front)
{
    Canvas canvas = open_counted("");
    glUseProgram(build_program(NULL, "void main() { if (gl_FragCoord.x < 16.0) discard; gl_FragColor = gl_Color; }"));
    Counts before = totals();
    for (int layer = 0; layer < LAYERS; layer++)
        draw_grid(SIZE, (float)layer / LAYERS);
    assert_int_equal(totals().of[COUNT_SHADED] - before.of[COUNT_SHADED], SIZE * SIZE + (LAYERS - 1) * 16 * SIZE);
    canvas_close(&canvas);
}

TEST(the_stipple_is_applied_before_shading)
{
    GLubyte quarter[128];
    for (int i = 0; i < COUNT_OF(quarter); i++)
        quarter[i] = i / 4 % 2 ? 0 : 0xAA;
    Canvas canvas = open_counted("general");
    use_new_framebuffer(GL_RGBA16F, 2, 0, SIZE, SIZE);
    glPolygonStipple(quarter);
    glEnable(GL_POLYGON_STIPPLE);
    GLuint program = build_program(NULL, "uniform float scale; void main() { gl_FragColor = gl_Color * scale; }");
    assert_int_equal(shaded_in_layers(program, SIZE), LAYERS * SIZE * SIZE / 4);
    canvas_close(&canvas);
}

TEST_GROUP(routes, cmocka_unit_test(every_route_is_taken_unless_it_is_turned_off),
           cmocka_unit_test(small_neighbours_of_one_colour_share_a_stamp),
           cmocka_unit_test(what_small_primitives_write_counts_for_the_nearest_depth),
           cmocka_unit_test(the_halves_of_a_rectangle_are_joined_and_keep_their_bits),
           cmocka_unit_test(hidden_fragments_are_not_shaded_in_any_target),
           cmocka_unit_test(what_is_blended_over_a_hidden_surface_is_not_shaded),
           cmocka_unit_test(a_discard_or_an_alpha_test_that_cannot_fire_costs_no_shading),
           cmocka_unit_test(cut_out_layers_of_one_draw_are_shaded_from_the_front),
           cmocka_unit_test(the_stipple_is_applied_before_shading))
