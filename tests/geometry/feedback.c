/* Transform feedback: the order of what is written, where it stops, and its objects. */
#include "tests/geometry/support.h"

static const char ids[] = "#version 150\nflat out int id; void main() { id = gl_VertexID; }";
static const char *const id_name[] = {"id"};

enum { UNWRITTEN_WORD = (int32_t)(UNWRITTEN * 0x01010101u) };

/* Long enough to be cut into many pieces. Each triangle keeps its winding and its provoking vertex. */
TEST(a_strip_and_a_fan_are_written_as_triangles_in_order)
{
    enum { TRIANGLES = 3001 };
    static GLint written[TRIANGLES][3];
    use_recorder(ids, NULL, 1, id_name);
    for (int turn = 0; turn < 4; turn++) {
        bool is_fan = turn / 2, by_first = turn % 2;
        glProvokingVertex(by_first ? GL_FIRST_VERTEX_CONVENTION : GL_LAST_VERTEX_CONVENTION);
        begin_recording(GL_TRIANGLES, sizeof written);
        glDrawArrays(is_fan ? GL_TRIANGLE_FAN : GL_TRIANGLE_STRIP, 0, TRIANGLES + 2);
        assert_int_equal(end_recording(written, sizeof written), TRIANGLES);
        for (int i = 0; i < TRIANGLES; i++) {
            int corner[3] = {is_fan ? 0 : i + i % 2, is_fan ? i + 1 : i + 1 - i % 2, i + 2};
            int start = by_first && (is_fan || i % 2);
            for (int k = 0; k < 3; k++)
                assert_int_equal(written[i][k], corner[(start + k) % 3]);
        }
    }
}

TEST(what_a_geometry_shader_emits_is_written_in_order_until_the_buffer_is_full)
{
    enum { POINTS = 4000, LINES = 3000, GENERATED = POINTS / 5 * (1 + 2 + 3) };
    static GLint written[2 * LINES + 1];
    use_recorder(ids,
                 "#version 150\nlayout(points) in; layout(line_strip, max_vertices = 4) out;\n"
                 "flat in int id[]; flat out int code;\n"
                 "void main() { for (int i = 0; i < id[0] % 5; i++) { code = 10 * id[0] + i; EmitVertex(); } }",
                 1, (const char *[]){"code"});
    GLuint query, generated;
    glGenQueries(1, &query);
    glBeginQuery(GL_PRIMITIVES_GENERATED, query);
    begin_recording(GL_LINES, sizeof written);
    glDrawArrays(GL_POINTS, 0, 1000);
    glDrawArrays(GL_POINTS, 1000, POINTS - 1000);
    assert_int_equal(end_recording(written, sizeof written), LINES);
    glEndQuery(GL_PRIMITIVES_GENERATED);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &generated);
    assert_int_equal(generated, GENERATED);

    const GLint *next = written, *end = written + (ptrdiff_t)2 * LINES;
    for (int id = 0; next < end; id++) {
        for (int i = 1; i < id % 5 && next < end; i++, next += 2) {
            assert_int_equal(next[0], 10 * id + i - 1);
            assert_int_equal(next[1], 10 * id + i);
        }
    }
    assert_int_equal(*end, UNWRITTEN_WORD);
}

TEST(vertices_are_recorded_before_clipping_and_drawn_too)
{
    GLuint program = attach_program("#version 130\nin vec4 position; out vec3 a; out float b;\n"
                                    "void main() { gl_Position = position; a = position.yxw; b = -position.x; }",
                                    NULL, "#version 130\nvoid main() { gl_FragColor = vec4(0, 1, 0, 1); }");
    glTransformFeedbackVaryings(program, 3, (const char *[]){"b", "gl_Position", "a"}, GL_INTERLEAVED_ATTRIBS);
    glUseProgram(link_program(program));
    float written[3][8];
    begin_recording(GL_TRIANGLES, sizeof written);
    glBegin(GL_TRIANGLES);
    glVertex2f(-1, -1);
    glVertex2f(9, -1);
    glVertex2f(-1, 7);
    glEnd();
    end_recording(written, sizeof written);
    const float expected[3][8] = {
        {1, -1, -1, 0, 1, -1, -1, 1}, {-9, 9, -1, 0, 1, -1, 9, 1}, {1, -1, 7, 0, 1, 7, -1, 1}};
    for (int i = 0; i < 3 * 8; i++)
        assert_near(written[i / 8][i % 8], expected[i / 8][i % 8], 0);
    assert_rect(0, 0, CANVAS_SIZE, CANVAS_SIZE, GREEN);
}

TEST(objects_pause_resume_and_remember_their_count)
{
    GLuint program = use_recorder(ids, NULL, 1, id_name), objects[2], buffer = make_buffer(GL_ARRAY_BUFFER, NULL, 64);
    glGenTransformFeedbacks(2, objects);
    glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, objects[0]);
    glBindBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer, 8, 56);
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 10, 2);
    glDrawArrays(GL_LINES, 0, 2);
    assert_gl_error(GL_INVALID_OPERATION);
    glUseProgram(0);
    assert_gl_error(GL_INVALID_OPERATION);
    glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, objects[1]);
    assert_gl_error(GL_INVALID_OPERATION);

    glPauseTransformFeedback();
    glDrawArrays(GL_LINES, 20, 2);
    glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, objects[1]);
    assert_gl_error(GL_NO_ERROR);
    glLinkProgram(program);
    assert_gl_error(GL_INVALID_OPERATION);
    glDeleteTransformFeedbacks(2, objects);
    assert_gl_error(GL_INVALID_OPERATION);
    glDrawTransformFeedback(GL_POINTS, objects[0]);
    assert_gl_error(GL_INVALID_OPERATION);

    glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, objects[0]);
    glResumeTransformFeedback();
    glDrawArrays(GL_POINTS, 30, 1);
    glEndTransformFeedback();
    GLint written[4];
    glGetBufferSubData(GL_ARRAY_BUFFER, 8, 12, written);
    assert_memory_equal(written, ((GLint[]){10, 11, 30}), 12);

    glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, objects[1]);
    begin_recording(GL_POINTS, sizeof written);
    glDrawTransformFeedback(GL_POINTS, objects[0]);
    assert_int_equal(end_recording(written, sizeof written), 3);
}

TEST(an_earlier_draw_keeps_the_vertices_that_feedback_overwrites)
{
    static const float corners[][4] = {{-1, -1, 0, 1}, {3, -1, 0, 1}, {-1, 3, 0, 1}};
    GLuint buffer = make_buffer(GL_ARRAY_BUFFER, corners, sizeof corners);
    glVertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(0);
    use_program("#version 150\nin vec4 position; void main() { gl_Position = position; }", NULL,
                "#version 150\nout vec4 color; void main() { color = vec4(0, 1, 0, 1); }");
    glDrawArrays(GL_TRIANGLES, 0, 3);
    use_recorder(ids, NULL, 1, id_name);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, 12);
    glEndTransformFeedback();
    assert_rect(0, 0, CANVAS_SIZE, CANVAS_SIZE, GREEN);
}

TEST(opengl_es_records_any_draw_and_what_a_geometry_shader_emits)
{
    use_recorder("#version 300 es\nflat out int id; void main() { id = gl_VertexID; }", NULL, 1, id_name);
    GLint written[7];
    begin_recording(GL_LINES, sizeof written);
    glDrawArrays(GL_LINE_STRIP, 0, 3);
    glDrawElements(GL_LINES, 4, GL_UNSIGNED_BYTE, (GLubyte[]){5, 4, 3, 2});
    assert_int_equal(end_recording(written, sizeof written), 3);
    assert_memory_equal(written, ((GLint[]){0, 1, 1, 2, 5, 4, UNWRITTEN_WORD}), sizeof written);

    GLuint program =
        attach_program("#version 310 es\n#extension GL_EXT_shader_io_blocks : require\n"
                       "out B { flat int n; }; void main() { n = gl_VertexID; }",
                       "#version 310 es\n#extension GL_OES_geometry_shader : require\n"
                       "layout(lines_adjacency, invocations = 4) in; layout(points, max_vertices = 1) out;\n"
                       "in B { flat int n; } b[]; flat out int id;\n"
                       "void main() { id = b[3 - gl_InvocationID].n; EmitVertex(); }",
                       "#version 310 es\nvoid main() {}");
    glTransformFeedbackVaryings(program, 1, id_name, GL_INTERLEAVED_ATTRIBS);
    glUseProgram(link_program(program));
    begin_recording(GL_POINTS, sizeof written);
    glDrawArrays(GL_LINE_STRIP_ADJACENCY, 0, 5);
    assert_int_equal(end_recording(written, sizeof written), 7);
    assert_memory_equal(written, ((GLint[]){3, 2, 1, 0, 4, 3, 2}), sizeof written);
}

TEST(rasterizer_discard_drops_primitives_rectangles_and_clears)
{
    glEnable(GL_RASTERIZER_DISCARD);
    glClearColor(1, 1, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glRecti(0, 0, CANVAS_SIZE, CANVAS_SIZE);
    glWindowPos2i(1, 1);
    glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &(uint32_t){RED});
    glBitmap(8, 1, 0, 0, 0, 0, (GLubyte[]){0xFF});
    assert_rect(0, 0, CANVAS_SIZE, CANVAS_SIZE, 0);
}

TEST_GROUP(feedback, CORE_TEST(a_strip_and_a_fan_are_written_as_triangles_in_order),
           CORE_TEST(what_a_geometry_shader_emits_is_written_in_order_until_the_buffer_is_full),
           CANVAS_TEST(vertices_are_recorded_before_clipping_and_drawn_too),
           CORE_TEST(objects_pause_resume_and_remember_their_count),
           CORE_TEST(an_earlier_draw_keeps_the_vertices_that_feedback_overwrites),
           ES_TEST(opengl_es_records_any_draw_and_what_a_geometry_shader_emits),
           CANVAS_TEST(rasterizer_discard_drops_primitives_rectangles_and_clears))
