/* Tessellation: the points and primitives that levels give, what the two stages see, and how the result is drawn. */
#include "tests/geometry/support.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const char empty_vertex[] = "#version 400\nvoid main() {}";

/* With a `name`, it records that, and turns the rasterizer off. */
static GLuint use_stages(const char *vertex, const char *control, const char *evaluation, const char *geometry,
                         const char *name)
{
    GLuint program = attach_program(vertex, geometry, NULL);
    attach_shader(program, GL_TESS_CONTROL_SHADER, control);
    attach_shader(program, GL_TESS_EVALUATION_SHADER, evaluation);
    glTransformFeedbackVaryings(program, name != NULL, &name, GL_INTERLEAVED_ATTRIBS);
    assert_true(link_program(program));
    glUseProgram(program);
    (name ? glEnable : glDisable)(GL_RASTERIZER_DISCARD);
    return program;
}

/* ---- The tessellator ---- */

enum { EQUAL, EVEN, ODD, SPACINGS };
enum { MOST_CORNERS = 3 * 2 * 64 * 64 };
static float corners[MOST_CORNERS][3];

static void use_domain(const char *domain, int spacing, const char *more)
{
    static const char *const spacings[] = {"equal", "fractional_even", "fractional_odd"};
    char source[256];
    (void)snprintf(source, sizeof source,
                   "#version 400\nlayout(%s, %s_spacing, %s) in; out vec3 at; void main() { at = gl_TessCoord; }",
                   domain, spacings[spacing], more);
    use_stages(empty_vertex, NULL, source, NULL, "at");
    glPatchParameteri(GL_PATCH_VERTICES, 1);
}

/* `levels` has four outer ones and two inner ones. Returns the number of primitives, which it leaves in `corners`. */
static int record_patch(GLenum mode, const float levels[6])
{
    glPatchParameterfv(GL_PATCH_DEFAULT_OUTER_LEVEL, levels);
    glPatchParameterfv(GL_PATCH_DEFAULT_INNER_LEVEL, levels + 4);
    begin_recording(mode, sizeof corners);
    glDrawArrays(GL_PATCHES, 0, 1);
    return (int)end_recording(corners, sizeof corners);
}

/* OpenGL 4.5, section 11.2.2. */
static int segments_of(int spacing, float level)
{
    int count = (int)ceilf(fminf(fmaxf(level, spacing == EVEN ? 2 : 1), spacing == ODD ? 63 : 64));
    return spacing == EQUAL || count % 2 == (spacing == ODD) ? count : count + 1;
}

/* A mesh with b points on its boundary and i inside has b + 2i - 2 triangles. */
static int triangles_of(int sides, int spacing, const float levels[6])
{
    int boundary = 0, inner[2];
    for (int i = 0; i < sides; i++)
        boundary += segments_of(spacing, levels[i]);
    for (int i = 0; i < 2; i++)
        inner[i] = segments_of(spacing, levels[sides == 3 ? 4 : 4 + i]);
    if (boundary == sides && inner[0] == 1 && inner[1] == 1)
        return sides - 2;
    for (int i = 0; i < 2; i++)
        inner[i] = inner[i] > 1 ? inner[i] : segments_of(spacing, 1.001f);
    int inside = sides == 4 ? (inner[0] - 1) * (inner[1] - 1) : inner[0] % 2 == 0;
    for (int ring = inner[0] - 2; sides == 3 && ring > 0; ring -= 2)
        inside += 3 * ring;
    return boundary + 2 * inside - 2;
}

static void check_mesh(int sides, int count, double turn)
{
    double sum = 0;
    for (int i = 0; i < 3 * count; i += 3) {
        const float *a = corners[i], *b = corners[i + 1], *c = corners[i + 2];
        double area = turn * ((double)(b[0] - a[0]) * (c[1] - a[1]) - (double)(c[0] - a[0]) * (b[1] - a[1])) / 2;
        assert_true(area > -1e-7);
        sum += area;
    }
    assert_near(sum, sides == 3 ? 0.5 : 1, 1e-9);
    for (int i = 0; i < 3 * count; i++) {
        for (int c = 0; c < 3; c++)
            assert_true(corners[i][c] >= 0 && (double)(1 - corners[i][c]) == 1.0 - corners[i][c]);
        assert_true(sides == 3 ? (double)corners[i][0] + corners[i][1] + corners[i][2] == 1 : corners[i][2] == 0);
    }
}

TEST(triangles_cover_the_domain_once_and_all_turn_the_same_way)
{
    Random random = {11};
    for (int kind = 0; kind < 4 * SPACINGS; kind++) {
        int sides = 3 + kind % 2, spacing = kind / 4;
        use_domain(sides == 3 ? "triangles" : "quads", spacing, kind & 2 ? "cw" : "ccw");
        for (int turn = 0; turn < 12; turn++) {
            float levels[6];
            for (int i = 0; i < 6; i++)
                levels[i] = turn == 0                                ? 1000
                            : turn == 1 || random_one_in(&random, 3) ? 0.5f
                                                                     : random_float(&random, 1, 9);
            int count = record_patch(GL_TRIANGLES, levels);
            assert_int_equal(count, triangles_of(sides, spacing, levels));
            check_mesh(sides, count, kind & 2 ? -1 : 1);
        }
    }
}

static int compare_floats(const void *a, const void *b)
{
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

/* Where the points lie along the edge of an outer level. Returns how many there are. */
static int find_edge(int sides, int edge, int points, float *along)
{
    int count = 0, across = sides == 3 ? edge : edge % 2;
    for (int i = 0; i < points; i++)
        if (corners[i][across] == (float)(sides == 4 && edge >= 2))
            along[count++] = corners[i][across == 0];
    qsort(along, (size_t)count, sizeof *along, compare_floats);
    return count;
}

TEST(an_edge_has_the_same_points_on_any_side_and_from_either_end)
{
    const float level = 6.3f;
    for (int spacing = 0; spacing < SPACINGS; spacing++) {
        int segments = segments_of(spacing, level);
        float first[65], along[65];
        for (int kind = 0; kind < 7; kind++) {
            int sides = kind < 3 ? 3 : 4, edge = kind < 3 ? kind : kind - 3;
            float levels[6] = {2, 3, 4, 5, (float)(2 + kind), 3};
            levels[edge] = level;
            if (edge == 0)
                use_domain(sides == 3 ? "triangles" : "quads", spacing, "point_mode");
            assert_int_equal(find_edge(sides, edge, record_patch(GL_POINTS, levels), kind ? along : first),
                             segments + 1);
            for (int i = 0; kind && i <= segments; i++)
                assert_true(along[i] == first[i] && along[i] == 1 - along[segments - i]);
        }
        int short_ones = 0;
        for (int i = 0; i < segments; i++)
            short_ones += fabsf(first[i + 1] - first[i] - 1 / (spacing == EQUAL ? (float)segments : level)) > 1e-6f;
        assert_int_equal(short_ones, spacing == EQUAL ? 0 : 2);
    }
}

TEST(isolines_are_equally_spaced_and_leave_out_the_top)
{
    use_domain("isolines", ODD, "ccw");
    assert_int_equal(record_patch(GL_LINES, (const float[6]){3.5f, 1.5f, -1, 0}), 4 * 3);
    float lengths[4] = {0};
    for (int i = 0; i < 2 * 4 * 3; i += 2) {
        int line = (int)(corners[i][1] * 4);
        assert_true(line < 4 && corners[i][1] == (float)line / 4 && corners[i + 1][1] == corners[i][1]);
        lengths[line] += fabsf(corners[i + 1][0] - corners[i][0]);
    }
    for (int line = 0; line < 4; line++)
        assert_near(lengths[line], 1, 1e-6);
}

TEST(only_an_outer_level_that_is_used_discards_a_patch)
{
    use_domain("triangles", EQUAL, "ccw");
    assert_int_equal(record_patch(GL_TRIANGLES, (const float[]){1, 1, 1, -1, -1, NAN}), 1);
    assert_int_equal(record_patch(GL_TRIANGLES, (const float[]){1, 1, 1, 1, NAN, 1}), 1);
    assert_int_equal(record_patch(GL_TRIANGLES, (const float[]){1, 1, 0, 1, 1, 1}), 0);
    assert_int_equal(record_patch(GL_TRIANGLES, (const float[]){NAN, 1, 1, 1, 1, 1}), 0);
}

/* ---- The stages ---- */

TEST(invocations_share_a_patch_and_hand_it_to_the_evaluation_stage)
{
    enum { SIZE = 5, PATCHES = 100, INSTANCES = 3, BASE = 7 };
    use_stages(
        "#version 400\nout int a; void main() { a = gl_VertexID + 1000 * gl_InstanceID; }",
        "#version 430\nlayout(vertices = 3) out; in int a[]; out int b[], c[][2]; patch out int sum[2];\n"
        "void main() {\n"
        "    b[gl_InvocationID] = a[gl_InvocationID + gl_PatchVerticesIn - 3];\n"
        "    barrier();\n"
        "    c[gl_InvocationID][gl_PrimitiveID % 2] = b[(gl_InvocationID + 1) % 3];\n"
        "    if (gl_InvocationID == 1) sum[gl_PrimitiveID % 2] = b[0] + b[2];\n"
        "    gl_TessLevelOuter = float[](1, gl_PrimitiveID % 4, 0, 0);\n"
        "}",
        "#version 430\nlayout(isolines, point_mode) in; in int b[], c[][2]; patch in int sum[2]; out ivec4 seen;\n"
        "void main() {\n"
        "    int id = gl_PrimitiveID;\n"
        "    seen = ivec4(id * gl_PatchVerticesIn, b[1] + b[1000000 * id - 1], c[id % 3][id % 2], sum[0] + sum[1]);\n"
        "}",
        NULL, "seen");
    GLushort indices[SIZE * PATCHES + SIZE - 1];
    for (int i = 0; i < COUNT_OF(indices); i++)
        indices[i] = (GLushort)(i * 37 % 501);
    make_buffer(GL_ELEMENT_ARRAY_BUFFER, indices, sizeof indices);
    static int seen[INSTANCES * PATCHES * 4][4];
    glPatchParameteri(GL_PATCH_VERTICES, SIZE);
    begin_recording(GL_POINTS, sizeof seen);
    glDrawElementsInstancedBaseVertex(GL_PATCHES, COUNT_OF(indices), GL_UNSIGNED_SHORT, NULL, INSTANCES, BASE);
    int count = (int)end_recording(seen, sizeof seen), point = 0;
    for (int patch = 0; patch < INSTANCES * PATCHES; patch++) {
        int id = patch % PATCHES, b[3];
        for (int i = 0; i < 3; i++)
            b[i] = indices[id * SIZE + 2 + i] + BASE + 1000 * (patch / PATCHES);
        const int expected[4] = {id * 3, b[1] + b[2], b[(id + 1) % 3], b[0] + b[2]};
        for (int i = 0; id % 4 && i <= id % 4; i++)
            assert_memory_equal(seen[point++], expected, sizeof expected);
    }
    assert_int_equal(count, point);
}

/* ---- Drawing ---- */

static const char plain_vertex[] = "#version 400 compatibility\n"
                                   "void main() { gl_Position = gl_Vertex; gl_FrontColor = gl_Vertex * 0.5 + 0.5; }";
static const char bent_quads[] = "#version 400 compatibility\nlayout(quads, fractional_odd_spacing) in;\n"
                                 "void main() {\n"
                                 "    vec2 at = gl_TessCoord.xy;\n"
                                 "    gl_Position = gl_in[0].gl_Position + vec4(at.x, at.y + at.x * at.x / 4, 0, 0);\n"
                                 "    gl_FrontColor = gl_Position * 0.5 + 0.5;\n"
                                 "}";

static void draw_two_patches(void)
{
    glPatchParameteri(GL_PATCH_VERTICES, 1);
    glPatchParameterfv(GL_PATCH_DEFAULT_OUTER_LEVEL, (const float[]){2, 3.5f, 5, 1});
    glPatchParameterfv(GL_PATCH_DEFAULT_INNER_LEVEL, (const float[]){4.5f, 3});
    glBegin(GL_PATCHES);
    glVertex2f(-1.25f, -0.75f);
    glVertex2f(-0.5f, 0);
    glEnd();
}

TEST(patches_are_drawn_as_their_triangles_would_be)
{
    static const char passes_on[] = "#version 400 compatibility\n"
                                    "layout(triangles) in; layout(triangle_strip, max_vertices = 3) out;\n"
                                    "void main() { for (int i = 0; i < 3; i++) {\n"
                                    "    gl_Position = gl_in[i].gl_Position; gl_FrontColor = gl_in[i].gl_FrontColor;\n"
                                    "    EmitVertex(); } }";
    static float positions[1000][4];
    use_stages(plain_vertex, NULL, bent_quads, NULL, "gl_Position");
    begin_recording(GL_TRIANGLES, sizeof positions);
    draw_two_patches();
    GLsizei count = 3 * (GLsizei)end_recording(positions, sizeof positions);
    glVertexPointer(4, GL_FLOAT, 0, positions);
    glEnableClientState(GL_VERTEX_ARRAY);
    glNewList(1, GL_COMPILE);
    draw_two_patches();
    glEndList();
    for (int turn = 0; turn < 2 * LOOKS; turn++) {
        use_look(turn % LOOKS);
        glShadeModel(turn % 3 ? GL_SMOOTH : GL_FLAT);
        use_stages(plain_vertex, NULL, NULL, NULL, NULL);
        glDrawArrays(GL_TRIANGLES, 0, count);
        Picture expected;
        take_picture(&expected);

        use_stages(plain_vertex, NULL, bent_quads, turn < LOOKS ? NULL : passes_on, NULL);
        glPatchParameteri(GL_PATCH_VERTICES, 2);
        glCallList(1);
        assert_same_picture(&expected);
    }
}

TEST(selection_sees_what_the_evaluation_stage_makes)
{
    GLuint hits[8];
    use_stages(plain_vertex, NULL, bent_quads, NULL, NULL);
    glSelectBuffer(COUNT_OF(hits), hits);
    glPatchParameteri(GL_PATCH_VERTICES, 1);
    for (int x = -3; x < -1; x++) {
        glRenderMode(GL_SELECT);
        glBegin(GL_PATCHES);
        glVertex2f((float)x + 0.5f, 0);
        glEnd();
        assert_int_equal(glRenderMode(GL_RENDER), x == -2);
    }
}

/* Each patch gives more points than a chunk bins at once. */
TEST(a_patch_that_yields_too_much_for_one_round_is_drawn_once_and_in_order)
{
    use_stages(empty_vertex, NULL,
               "#version 400\nlayout(quads, point_mode) in; void main() { gl_Position = vec4(gl_TessCoord, 1); }",
               "#version 400 compatibility\nlayout(points) in; layout(points, max_vertices = 32) out;\n"
               "void main() { for (int i = 0; i < 32; i++) {\n"
               "    gl_Position = vec4(gl_in[0].gl_Position.xy * 0.9, 0, 1);\n"
               "    gl_FrontColor = vec4(1 - gl_PrimitiveIDIn, gl_PrimitiveIDIn, 0, 1); EmitVertex(); } }",
               NULL);
    glPatchParameteri(GL_PATCH_VERTICES, 1);
    glPatchParameterfv(GL_PATCH_DEFAULT_OUTER_LEVEL, (const float[]){64, 64, 64, 64});
    glPatchParameterfv(GL_PATCH_DEFAULT_INNER_LEVEL, (const float[]){64, 64});
    GLuint query, samples;
    glGenQueries(1, &query);
    glBeginQuery(GL_SAMPLES_PASSED, query);
    glDrawArrays(GL_PATCHES, 0, 2);
    glEndQuery(GL_SAMPLES_PASSED);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &samples);
    assert_int_equal(samples, 2 * 65 * 65 * 32);
    assert_rect(33, 33, 27, 27, GREEN);
}

TEST(patches_and_tessellation_go_only_with_each_other)
{
    glNewList(1, GL_COMPILE);
    draw_two_patches();
    glEndList();
    glCallList(1);
    assert_gl_error(GL_INVALID_OPERATION);
    glDrawArrays(GL_PATCHES, 0, 3);
    assert_gl_error(GL_INVALID_OPERATION);
    use_stages(plain_vertex, NULL, bent_quads, NULL, NULL);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    assert_gl_error(GL_INVALID_OPERATION);
    use_stages(plain_vertex, NULL, bent_quads,
               "#version 400\nlayout(lines) in; layout(points, max_vertices = 1) out; void main() {}", NULL);
    glDrawArrays(GL_PATCHES, 0, 3);
    assert_gl_error(GL_INVALID_OPERATION);
    assert_rect(0, 0, CANVAS_SIZE, CANVAS_SIZE, 0);

    GLint size;
    glPatchParameteri(GL_PATCH_VERTICES, 0);
    assert_gl_error(GL_INVALID_VALUE);
    glPatchParameteri(GL_PATCH_VERTICES, 33);
    assert_gl_error(GL_INVALID_VALUE);
    glPatchParameterfv(GL_PATCH_VERTICES, &(float){2});
    assert_gl_error(GL_INVALID_ENUM);
    glGetIntegerv(GL_PATCH_VERTICES, &size);
    assert_int_equal(size, 1);
}

TEST_GROUP(tessellation, CORE_TEST(triangles_cover_the_domain_once_and_all_turn_the_same_way),
           CORE_TEST(an_edge_has_the_same_points_on_any_side_and_from_either_end),
           CORE_TEST(isolines_are_equally_spaced_and_leave_out_the_top),
           CORE_TEST(only_an_outer_level_that_is_used_discards_a_patch),
           CORE_TEST(invocations_share_a_patch_and_hand_it_to_the_evaluation_stage),
           CANVAS_TEST(patches_are_drawn_as_their_triangles_would_be),
           CANVAS_TEST(selection_sees_what_the_evaluation_stage_makes),
           CANVAS_TEST(a_patch_that_yields_too_much_for_one_round_is_drawn_once_and_in_order),
           CANVAS_TEST(patches_and_tessellation_go_only_with_each_other))
