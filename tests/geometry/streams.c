/* The stream of primitives: restart, base vertex, instances, adjacency and ids. Each must draw what the plain calls
 * that define it draw, under every look. */
#include "core/draw.h"
#include "tests/geometry/support.h"

#include <malloc.h>
#include <stdlib.h>

enum { VERTICES = 600, MODES = GL_TRIANGLE_STRIP_ADJACENCY + 1 };

typedef struct {
    float position[2], color[3];
} Vertex;

static Vertex vertices[VERTICES];

static void use_random_vertices(Random *random)
{
    for (int i = 0; i < VERTICES; i++) {
        random_floats(random, vertices[i].position, 2, -4, CANVAS_SIZE + 4);
        random_floats(random, vertices[i].color, 3, 0, 0.4f);
    }
    glVertexPointer(2, GL_FLOAT, sizeof *vertices, vertices->position);
    glColorPointer(3, GL_FLOAT, sizeof *vertices, vertices->color);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
}

TEST(a_restart_is_a_new_draw_and_the_base_vertex_is_added_after_it)
{
    enum { COUNT = 90, BASE = 100, RESTART = 77 };
    Random random = {1};
    use_random_vertices(&random);
    glPrimitiveRestartIndex(RESTART);
    for (int turn = 0; turn < MODES * LOOKS; turn++) {
        GLenum mode = (GLenum)(turn / LOOKS);
        use_look(turn % LOOKS);
        GLushort indices[COUNT], shifted[COUNT];
        for (int i = 0; i < COUNT; i++) {
            indices[i] = (GLushort)(random_one_in(&random, 11) ? RESTART : random_int(&random, 0, 400));
            shifted[i] = indices[i] + BASE;
        }
        glDisable(GL_PRIMITIVE_RESTART);
        for (int start = 0, end = 0; start < COUNT; start = ++end) {
            while (end < COUNT && indices[end] != RESTART)
                end++;
            glDrawElements(mode, end - start, GL_UNSIGNED_SHORT, shifted + start);
        }
        Picture expected;
        take_picture(&expected);

        glEnable(GL_PRIMITIVE_RESTART);
        glNewList(1, GL_COMPILE_AND_EXECUTE);
        glDrawElementsBaseVertex(mode, COUNT, GL_UNSIGNED_SHORT, indices, BASE);
        glEndList();
        assert_same_picture(&expected);
        glCallList(1);
        assert_same_picture(&expected);
    }
}

static const char instanced_shader[] =
    "#version 330 compatibility\n"
    "uniform int first_instance; layout(location = 1) in vec2 shift;\n"
    "layout(location = 2) in vec4 tint;\n"
    "void main() {\n"
    "    gl_Position = gl_ModelViewProjectionMatrix * vec4(gl_Vertex.xy / 4 + shift, 0, 1);\n"
    "    gl_FrontColor = gl_Color * tint + (first_instance + gl_InstanceID) % 7 / 32.0;\n"
    "}";

TEST(instances_are_draws_one_after_another)
{
    enum { MOST = 300, DIVISOR = 3 };
    static const struct {
        int count, instances;
    } sizes[] = {{6, MOST}, {150, 9}, {VERTICES, 2}};
    static float shifts[MOST][2], tints[MOST / DIVISOR][4];
    static GLuint indices[VERTICES];
    Random random = {2};
    use_random_vertices(&random);
    random_floats(&random, &shifts[0][0], 2 * MOST, 0, CANVAS_SIZE);
    random_floats(&random, &tints[0][0], 4 * MOST / DIVISOR, 0, 1);
    GLuint program = build_program(instanced_shader, NULL);
    glUseProgram(program);
    GLint first_instance = glGetUniformLocation(program, "first_instance");
    glVertexAttribPointer(1, 2, GL_FLOAT, GL_FALSE, 0, shifts);
    glVertexAttribPointer(2, 4, GL_FLOAT, GL_FALSE, 0, tints);
    glVertexAttribDivisor(1, 1);
    glVertexAttribDivisor(2, DIVISOR);

    for (int turn = 0; turn < MODES * COUNT_OF(sizes); turn++) {
        GLenum mode = (GLenum)(turn % MODES);
        int count = sizes[turn / MODES].count, instances = sizes[turn / MODES].instances;
        int spread = random_one_in(&random, 2) ? count : VERTICES;
        for (int i = 0; i < count; i++)
            indices[i] = (GLuint)random_int(&random, 0, spread - 1);
        use_look(random_int(&random, 0, LOOKS - 1));
        glDisableVertexAttribArray(1);
        glDisableVertexAttribArray(2);
        for (int i = 0; i < instances; i++) {
            glUniform1i(first_instance, i);
            glVertexAttrib2fv(1, shifts[i]);
            glVertexAttrib4fv(2, tints[i / DIVISOR]);
            glDrawElements(mode, count, GL_UNSIGNED_INT, indices);
        }
        Picture expected;
        take_picture(&expected);
        glUniform1i(first_instance, 0);
        glEnableVertexAttribArray(1);
        glEnableVertexAttribArray(2);
        glDrawElementsInstanced(mode, count, GL_UNSIGNED_INT, indices, instances);
        assert_same_picture(&expected);
    }
}

/* Each instance has many indices that make no primitive, so that the draw is divided without taking long. */
TEST(ids_and_divisors_go_on_where_very_many_instances_are_divided)
{
    enum { INDICES = MAX_INSTANCED_PRIMITIVES / 16, INSTANCES = 40, DIVISOR = 7 };
    static const GLint values[] = {10, 11, 12, 13, 14}; /* one too few: the last is repeated */
    use_recorder("#version 330\nlayout(location = 1) in int value; flat out ivec2 pair;\n"
                 "void main() { pair = ivec2(gl_InstanceID, value); }",
                 NULL, 1, (const char *[]){"pair"});
    GLubyte *indices = malloc(INDICES);
    memset(indices, 0xFF, INDICES);
    indices[5] = 0;
    make_buffer(GL_ELEMENT_ARRAY_BUFFER, indices, INDICES);
    free(indices);
    make_buffer(GL_ARRAY_BUFFER, values, sizeof values);
    glVertexAttribIPointer(1, 1, GL_INT, 0, NULL);
    glVertexAttribDivisor(1, DIVISOR);
    glEnableVertexAttribArray(1);
    glEnable(GL_PRIMITIVE_RESTART_FIXED_INDEX);

    GLint pairs[INSTANCES][2];
    begin_recording(GL_POINTS, sizeof pairs);
    glDrawElementsInstanced(GL_POINTS, INDICES, GL_UNSIGNED_BYTE, NULL, INSTANCES);
    assert_int_equal(end_recording(pairs, sizeof pairs), INSTANCES);
    for (int i = 0; i < INSTANCES; i++) {
        assert_int_equal(pairs[i][0], i);
        assert_int_equal(pairs[i][1], values[min_int(i / DIVISOR, COUNT_OF(values) - 1)]);
    }
}

TEST(the_vertex_id_is_the_index_plus_the_base_however_arrays_are_copied)
{
    static const GLuint sparse[] = {500, 3, 250}, dense[] = {7, 5, 6};
    use_random_vertices(&(Random){3});
    use_recorder("#version 150 compatibility\nout vec2 pair; void main() { pair = vec2(gl_VertexID, gl_Vertex.x); }",
                 NULL, 1, (const char *[]){"pair"});
    float pairs[8][2];
    begin_recording(GL_POINTS, sizeof pairs);
    glDrawElementsBaseVertex(GL_POINTS, 3, GL_UNSIGNED_INT, sparse, -2);
    glDrawElementsBaseVertex(GL_POINTS, 3, GL_UNSIGNED_INT, dense, 20);
    glDrawArrays(GL_POINTS, 40, 2);
    end_recording(pairs, sizeof pairs);
    const int expected[] = {498, 1, 248, 27, 25, 26, 40, 41};
    for (int i = 0; i < COUNT_OF(expected); i++) {
        assert_near(pairs[i][0], expected[i], 0);
        assert_near(pairs[i][1], vertices[expected[i]].position[0], 0);
    }
}

TEST(without_a_geometry_shader_adjacent_vertices_are_ignored)
{
    static const struct {
        GLenum adjacent, plain;
        int count;
        GLubyte kept[10];
    } cases[] = {
        {GL_LINES_ADJACENCY, GL_LINES, 6, {1, 2, 5, 6, 9, 10}},
        {GL_LINE_STRIP_ADJACENCY, GL_LINE_STRIP, 10, {1, 2, 3, 4, 5, 6, 7, 8, 9, 10}},
        {GL_TRIANGLES_ADJACENCY, GL_TRIANGLES, 6, {0, 2, 4, 6, 8, 10}},
        {GL_TRIANGLE_STRIP_ADJACENCY, GL_TRIANGLE_STRIP, 6, {0, 2, 4, 6, 8, 10}},
    };
    use_random_vertices(&(Random){4});
    glShadeModel(GL_FLAT);
    for (int turn = 0; turn < COUNT_OF(cases) * LOOKS * 2; turn++) {
        int i = turn / LOOKS / 2;
        use_look(turn % LOOKS);
        glProvokingVertex(turn / LOOKS % 2 ? GL_FIRST_VERTEX_CONVENTION : GL_LAST_VERTEX_CONVENTION);
        glDrawElements(cases[i].plain, cases[i].count, GL_UNSIGNED_BYTE, cases[i].kept);
        Picture expected;
        take_picture(&expected);
        glDrawArrays(cases[i].adjacent, 0, 12);
        assert_same_picture(&expected);
        glBegin(cases[i].adjacent);
        for (int k = 0; k < 12; k++)
            glArrayElement(k);
        glEnd();
        assert_same_picture(&expected);
    }
}

/* OpenGL 3.3, table 2.15: the provoking vertex of the last primitive of six vertices, counted from 0. */
TEST(the_provoking_vertex_follows_the_convention)
{
    static const int first[] = {5, 4, 5, 4, 3, 3, 4, 3, 5, 0}, last[] = {5, 5, 0, 5, 5, 5, 5, 3, 5, 0};
    static const float positions[][2] = {{8, 8}, {56, 9}, {9, 30}, {55, 28}, {10, 56}, {50, 50}};
    glShadeModel(GL_FLAT);
    for (int turn = 0; turn < COUNT_OF(first) * 4; turn++) {
        GLenum mode = (GLenum)(turn / 4);
        glProvokingVertex(turn % 2 ? GL_FIRST_VERTEX_CONVENTION : GL_LAST_VERTEX_CONVENTION);
        glPolygonMode(GL_FRONT_AND_BACK, turn & 2 ? GL_LINE : GL_FILL);
        glClear(GL_COLOR_BUFFER_BIT);
        glBegin(mode);
        for (int i = 0; i < COUNT_OF(positions); i++) {
            glColor3ub((GLubyte)(i + 1), 0, 0);
            glVertex2fv(positions[i]);
        }
        glEnd();
        int provoking = (turn % 2 ? first : last)[mode];
        assert_true(count_pixels(0, 0, CANVAS_SIZE, CANVAS_SIZE, RGBA(provoking + 1, 0, 0, 255)) > 0);
        for (int later = provoking + 1; later < COUNT_OF(positions) && mode != GL_LINE_LOOP; later++)
            assert_int_equal(count_pixels(0, 0, CANVAS_SIZE, CANVAS_SIZE, RGBA(later + 1, 0, 0, 255)), 0);
    }
}

/* Quads of one pixel each, in rows. They are cut into many pieces, and the first of each row is clipped. */
TEST(primitive_ids_count_across_restarts_and_start_again_with_each_instance)
{
    enum { QUADS = CANVAS_SIZE * CANVAS_SIZE / 2 };
    static GLfloat corners[QUADS][4][2];
    static GLushort indices[QUADS][5];
    for (int i = 0; i < QUADS; i++) {
        for (int k = 0; k < 4; k++) {
            int x = i % CANVAS_SIZE + (k == 1 || k == 2), y = i / CANVAS_SIZE + k / 2;
            corners[i][k][0] = x ? (float)x : -1e6f;
            corners[i][k][1] = (float)y;
            indices[i][k] = (GLushort)(4 * i + k);
        }
        indices[i][4] = 0xFFFF;
    }
    use_program(
        "#version 150 compatibility\n"
        "void main() { gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex + vec4(0, gl_InstanceID, 0, 0); }",
        NULL,
        "#version 150\nout vec4 color;\n"
        "void main() { color = vec4(gl_PrimitiveID & 255, gl_PrimitiveID >> 8, 0, 255) / 255; }");
    glVertexPointer(2, GL_FLOAT, 0, corners);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnable(GL_PRIMITIVE_RESTART_FIXED_INDEX);
    for (int turn = 0; turn < 2; turn++) {
        glClear(GL_COLOR_BUFFER_BIT);
        glDrawElementsInstanced(turn ? GL_POLYGON : GL_QUADS, QUADS * 5, GL_UNSIGNED_SHORT, indices, 2);
        Picture picture;
        take_picture(&picture);
        for (int i = 0; i < 2 * QUADS; i++)
            assert_int_equal(picture.pixel[i], RGBA(i & 255, i % QUADS >> 8, 0, 255));
    }
}

TEST(an_array_that_the_shader_does_not_read_is_not_touched)
{
    static const float corners[][2] = {{-1, -1}, {3, -1}, {-1, 3}};
    use_program("#version 330\nlayout(location = 3) in vec4 corner; void main() { gl_Position = corner; }", NULL,
                "#version 330\nout vec4 color; void main() { color = vec4(0, 1, 0, 1); }");
    glVertexAttribPointer(3, 2, GL_FLOAT, GL_FALSE, 0, corners);
    glEnableVertexAttribArray(3);
    glEnableVertexAttribArray(0);
    for (int is_buffer = 0; is_buffer < 2; is_buffer++) {
        if (is_buffer)
            make_buffer(GL_ARRAY_BUFFER, NULL, 0);
        glVertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, 0, (const void *)16); /* NOLINT(performance-no-int-to-ptr) */
        glClear(GL_COLOR_BUFFER_BIT);
        glDrawArrays(GL_TRIANGLES, 0, 3);
        assert_rect(0, 0, CANVAS_SIZE, CANVAS_SIZE, GREEN);
    }
}

TEST(the_core_profile_refuses_quads_and_the_unnamed_array_object)
{
    glDrawArrays(GL_QUADS, 0, 4);
    assert_gl_error(GL_INVALID_ENUM);
    glPolygonMode(GL_FRONT, GL_LINE);
    assert_gl_error(GL_INVALID_ENUM);
    glDrawArraysInstanced(GL_POINTS, 0, 1, -1);
    assert_gl_error(GL_INVALID_VALUE);
    glBindVertexArray(0);
    glDrawArrays(GL_POINTS, 0, 1);
    assert_gl_error(GL_INVALID_OPERATION);
    glVertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, 0, NULL);
    assert_gl_error(GL_INVALID_OPERATION);
}

/* The stipple runs on along the whole strip, so it cannot be drawn in parts. Sanitizers hide what malloc holds. */
TEST(a_very_long_stippled_strip_gives_its_memory_back)
{
    enum { LENGTH = 1 << 21 };
    use_look(2);
    struct mallinfo2 before = mallinfo2();
    glBegin(GL_LINE_STRIP);
    for (int i = 0; i < LENGTH; i++)
        glVertex2i(i < LENGTH - 1 ? 1 : 9, 1);
    glEnd();
    glFinish();
    struct mallinfo2 after = mallinfo2();
    assert_true(after.hblkhd + after.uordblks < before.hblkhd + before.uordblks + LENGTH * sizeof(float[4]));
    assert_int_equal(count_pixels(0, 0, CANVAS_SIZE, CANVAS_SIZE, 0),
                     CANVAS_SIZE * CANVAS_SIZE - __builtin_popcount(0x67));
}

TEST_GROUP(streams, CANVAS_TEST(a_very_long_stippled_strip_gives_its_memory_back),
           CANVAS_TEST(a_restart_is_a_new_draw_and_the_base_vertex_is_added_after_it),
           CANVAS_TEST(instances_are_draws_one_after_another),
           CORE_TEST(ids_and_divisors_go_on_where_very_many_instances_are_divided),
           CANVAS_TEST(the_vertex_id_is_the_index_plus_the_base_however_arrays_are_copied),
           CANVAS_TEST(without_a_geometry_shader_adjacent_vertices_are_ignored),
           CANVAS_TEST(the_provoking_vertex_follows_the_convention),
           CANVAS_TEST(primitive_ids_count_across_restarts_and_start_again_with_each_instance),
           CANVAS_TEST(an_array_that_the_shader_does_not_read_is_not_touched),
           CORE_TEST(the_core_profile_refuses_quads_and_the_unnamed_array_object))
