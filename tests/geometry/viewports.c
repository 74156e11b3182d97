/* Where primitives go: viewport arrays, cull distances, invocations and streams. */
#include "tests/geometry/support.h"

enum { TRIANGLES = 60, VIEWS = 4 };

static const char plain_vertex[] = "#version 450 compatibility\n"
                                   "void main() { gl_Position = gl_Vertex; gl_FrontColor = gl_Color; }";

static float positions[3 * TRIANGLES][4], colors[3 * TRIANGLES][4];

/* Some cross the sides of the view, and some the guard band. */
static void make_triangles(Random *random)
{
    for (int i = 0; i < 3 * TRIANGLES; i++) {
        random_floats(random, positions[i], 3, -1.2f, 1.2f);
        positions[i][0] *= i % 29 ? 1 : 1000;
        positions[i][3] = 1;
        random_floats(random, colors[i], 4, 0, 1);
    }
    glVertexPointer(4, GL_FLOAT, 0, positions);
    glColorPointer(4, GL_FLOAT, 0, colors);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
}

static void set_view(GLuint index, int view, bool are_apart)
{
    const float x = (float)(view & 1), y = (float)(view >> 1), step = are_apart ? 32 : 9.25f;
    glViewportIndexedf(index, x * step, y * step, are_apart ? 32 : 50.5f, 32);
    glDepthRangeIndexed(index, view / 8.0, 1 - view / 3.0);
    glScissorIndexed(index, 3 * view, 5, 50, 40);
    (view % 2 ? glEnablei : glDisablei)(GL_SCISSOR_TEST, index);
}

TEST(each_invocation_draws_in_order_through_its_own_viewport)
{
    static const char to_views[] =
        "#version 450 compatibility\n"
        "layout(triangles, invocations = 4) in; layout(triangle_strip, max_vertices = 3) out;\n"
        "void main() { for (int i = 0; i < 3; i++) {\n"
        "    gl_Position = gl_in[i].gl_Position; gl_FrontColor = gl_in[i].gl_FrontColor;\n"
        "    gl_ViewportIndex = 5 * ((gl_InvocationID + gl_PrimitiveIDIn) % 4); EmitVertex(); } }";
    make_triangles(&(Random){3});
    glEnable(GL_DEPTH_TEST);
    for (int turn = 0; turn < 2 * LOOKS; turn++) {
        use_look(turn % LOOKS);
        use_program(plain_vertex, NULL, NULL);
        for (int i = 0; i < TRIANGLES * VIEWS; i++) {
            set_view(0, (i + i / VIEWS) % VIEWS, turn < LOOKS);
            glDrawArrays(GL_TRIANGLES, i / VIEWS * 3, 3);
        }
        glDisable(GL_SCISSOR_TEST);
        Picture expected;
        take_picture(&expected);
        glClear(GL_DEPTH_BUFFER_BIT);

        for (int view = 0; view < VIEWS; view++)
            set_view(5 * (GLuint)view, view, turn < LOOKS);
        use_program(plain_vertex, to_views, NULL);
        glDrawArrays(GL_TRIANGLES, 0, 3 * TRIANGLES);
        assert_same_picture(&expected);
        glClear(GL_DEPTH_BUFFER_BIT);
    }
}

TEST(a_fragment_knows_its_viewport_and_is_clamped_to_its_depth_range)
{
    use_program(plain_vertex,
                "#version 450\nlayout(points, invocations = 3) in; layout(points, max_vertices = 1) out;\n"
                "void main() { gl_Position = vec4(0, 0, 0, 1); gl_Layer = 7;\n"
                "    gl_ViewportIndex = gl_InvocationID < 2 ? gl_InvocationID + 1 : -1000000; EmitVertex(); }",
                "#version 450\nout vec4 color;\n"
                "void main() { color = vec4(gl_ViewportIndex, gl_Layer, 0, 255) / 255; gl_FragDepth = 0.5; }");
    glViewportArrayv(1, 2, (const float[]){0, 0, 1, 1, 1, 0, 1, 1});
    glDepthRangeArrayv(1, 2, (const double[]){0.25, 0, 0.75, 1});
    glEnable(GL_DEPTH_CLAMP);
    glEnable(GL_DEPTH_TEST);
    glDrawArrays(GL_POINTS, 0, 1);
    assert_pixel(0, 0, RGBA(1, 7, 0, 255));
    assert_pixel(1, 0, RGBA(2, 7, 0, 255));
    assert_near(read_depth(0, 0), 0.25, 1e-6);
    assert_near(read_depth(1, 0), 0.75, 1e-6);
}

static void assert_viewport(GLuint index, float x, float width)
{
    float box[4];
    glGetFloati_v(GL_VIEWPORT, index, box);
    assert_true(box[0] == x && box[2] == width);
}

TEST(viewports_are_set_singly_or_all_at_once_and_are_saved)
{
    assert_viewport(15, 0, CANVAS_SIZE);
    glNewList(1, GL_COMPILE);
    glViewportArrayv(14, 2, (const float[]){0.5f, 0, 3, 4, -1e9f, 0, 1e9f, 1});
    glEndList();
    glCallList(1);
    glEnablei(GL_SCISSOR_TEST, 3);
    glPushAttrib(GL_VIEWPORT_BIT | GL_ENABLE_BIT);
    glViewport(1, 2, 3, 4);
    glEnable(GL_SCISSOR_TEST);
    assert_viewport(15, 1, 3);
    assert_true(glIsEnabledi(GL_SCISSOR_TEST, 15));
    glPopAttrib();
    assert_true(glIsEnabledi(GL_SCISSOR_TEST, 3) && !glIsEnabled(GL_SCISSOR_TEST));

    glViewportArrayv(14, 2, (const float[]){1, 1, 1, 1, 1, 1, -1, 1});
    assert_gl_error(GL_INVALID_VALUE);
    glViewportArrayv(15, 2, (const float[8]){0});
    assert_gl_error(GL_INVALID_VALUE);
    glScissorArrayv(UINT32_MAX, 2, (const int[8]){0});
    assert_gl_error(GL_INVALID_VALUE);
    glDepthRangeIndexed(16, 0, 1);
    assert_gl_error(GL_INVALID_VALUE);
    glEnablei(GL_SCISSOR_TEST, 16);
    assert_gl_error(GL_INVALID_VALUE);
    float bounds[2], most[2];
    glGetFloatv(GL_VIEWPORT_BOUNDS_RANGE, bounds);
    glGetFloatv(GL_MAX_VIEWPORT_DIMS, most);
    assert_viewport(14, 0.5f, 3);
    assert_viewport(15, bounds[0], most[0]);
}

TEST(a_primitive_is_culled_only_if_one_distance_is_negative_at_every_vertex)
{
    static const char culling[] = "#version 450 compatibility\nout float gl_CullDistance[6];\n"
                                  "void main() { gl_Position = gl_Vertex; gl_FrontColor = gl_Color;\n"
                                  "    gl_CullDistance[0] = gl_Color.r - 0.5; gl_CullDistance[5] = gl_Color.g - 0.5; }";
    static const GLenum modes[] = {GL_POINTS, GL_LINES, GL_TRIANGLES, GL_TRIANGLES, GL_TRIANGLES};
    make_triangles(&(Random){4});
    for (int turn = 0; turn < COUNT_OF(modes); turn++) {
        int size = min_int(turn + 1, 3);
        use_look(max_int(turn - 2, 0));
        use_program(plain_vertex, NULL, NULL);
        for (int first = 0; first < 3 * TRIANGLES; first += size) {
            bool is_inside[2] = {false, false};
            for (int i = 0; i < 2 * size; i++)
                is_inside[i % 2] |= colors[first + i / 2][i % 2] >= 0.5f;
            if (is_inside[0] && is_inside[1])
                glDrawArrays(modes[turn], first, size);
        }
        Picture expected;
        take_picture(&expected);
        use_program(culling, NULL, NULL);
        glDrawArrays(modes[turn], 0, 3 * TRIANGLES);
        assert_same_picture(&expected);
    }
}

TEST(each_stream_fills_its_own_buffer_and_only_the_first_is_drawn)
{
    enum { POINTS = 3000, ROOM = 700, GAP = (int)(0x01010101u * UNWRITTEN) };
    use_recorder(
        "#version 400\nvoid main() {}",
        "#version 400 compatibility\nlayout(points, invocations = 2) in; layout(points, max_vertices = 2) out;\n"
        "out int a; layout(stream = 2) out int b;\n"
        "void main() { gl_Position = vec4(0, 0, 0, 1); gl_FrontColor = vec4(0, 1, 0, 1);\n"
        "    int n = 2 * gl_PrimitiveIDIn + gl_InvocationID;\n"
        "    if (n % 3 == 0) { a = n; EmitVertex(); }\n"
        "    gl_Position.x = 0.5; b = -n; EmitStreamVertex(2); }",
        5, (const char *[]){"a", "gl_NextBuffer", "gl_SkipComponents1", "b", "gl_SkipComponents1"});
    glDisable(GL_RASTERIZER_DISCARD);
    static int first[POINTS], second[ROOM][3];
    GLuint buffer = make_buffer(GL_ARRAY_BUFFER, memset(second, UNWRITTEN, sizeof second), sizeof second), query, count;
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 1, buffer);
    glGenQueries(1, &query);
    glBeginQueryIndexed(GL_PRIMITIVES_GENERATED, 2, query);
    begin_recording(GL_POINTS, sizeof first);
    glDrawArrays(GL_POINTS, 0, POINTS);
    assert_int_equal(end_recording(first, sizeof first), 2 * POINTS / 3);
    glEndQueryIndexed(GL_PRIMITIVES_GENERATED, 2);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &count);
    assert_int_equal(count, 2 * POINTS);
    for (int i = 0; i < 2 * POINTS / 3; i++)
        assert_int_equal(first[i], 3 * i);
    glGetBufferSubData(GL_ARRAY_BUFFER, 0, sizeof second, second);
    for (int i = 0; i < ROOM; i++)
        assert_memory_equal(second[i], ((const int[]){GAP, -i, GAP}), sizeof second[i]);
    assert_int_equal(count_pixels(0, 0, CANVAS_SIZE, CANVAS_SIZE, GREEN), 1);
}

TEST_GROUP(viewports, CANVAS_TEST(each_invocation_draws_in_order_through_its_own_viewport),
           CANVAS_TEST(a_fragment_knows_its_viewport_and_is_clamped_to_its_depth_range),
           CANVAS_TEST(viewports_are_set_singly_or_all_at_once_and_are_saved),
           CANVAS_TEST(a_primitive_is_culled_only_if_one_distance_is_negative_at_every_vertex),
           CANVAS_TEST(each_stream_fills_its_own_buffer_and_only_the_first_is_drawn))
