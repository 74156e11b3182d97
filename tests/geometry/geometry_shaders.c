/* Geometry shaders: what they are given, the order of what they emit, and layers. */
#include "tests/geometry/support.h"

#include <stdio.h>

static const char plain_vertex[] = "#version 150 compatibility\n"
                                   "void main() { gl_Position = gl_Vertex; gl_FrontColor = gl_Color; }";

/* Point i becomes two strips, of as many vertices as its z and w say. The corners are exact in any arithmetic. */
static const char strips_format[] =
    "#version 150 compatibility\nlayout(points) in; layout(%s, max_vertices = %d) out;\n"
    "void main() {\n"
    "    vec4 p = gl_in[0].gl_Position;\n"
    "    for (int i = 0; i < int(p.z + p.w); i++) {\n"
    "        if (i == int(p.z)) EndPrimitive();\n"
    "        gl_Position = vec4(p.xy + vec2(i / 2, i %% 2 * 3) / 8.0, 0, 1);\n"
    "        gl_FrontColor = gl_in[0].gl_FrontColor * float(i + 1) / 16.0;\n"
    "        EmitVertex();\n"
    "    }\n"
    "}";

enum { POINTS = 700 };
static float points[POINTS][4], colors[POINTS][4];

static void draw_strips_directly(GLenum mode, int max_vertices)
{
    use_program(plain_vertex, NULL, NULL);
    for (int point = 0; point < POINTS; point++) {
        const float *p = points[point], *c = colors[point];
        glBegin(mode);
        for (int i = 0; i < min_int((int)(p[2] + p[3]), max_vertices); i++) {
            if (i == (int)p[2]) {
                glEnd();
                glBegin(mode);
            }
            int column = i / 2;
            float scale = (float)(i + 1) / 16;
            glColor4f(c[0] * scale, c[1] * scale, c[2] * scale, c[3] * scale);
            glVertex2f(p[0] + (float)column / 8, p[1] + (float)(i % 2 * 3) / 8);
        }
        glEnd();
    }
}

TEST(emitted_strips_are_drawn_as_the_same_strips_would_be)
{
    static const struct {
        GLenum mode;
        const char *name;
    } outputs[] = {{GL_POINTS, "points"}, {GL_LINE_STRIP, "line_strip"}, {GL_TRIANGLE_STRIP, "triangle_strip"}};
    Random random = {6};
    for (int i = 0; i < POINTS * 4; i++) {
        points[i / 4][i % 4] = i % 4 < 2 ? (float)random_int(&random, -80, 60) / 64 : (float)random_int(&random, 0, 5);
        colors[i / 4][i % 4] = (float)random_int(&random, 0, 64) / 64;
    }
    glVertexPointer(4, GL_FLOAT, 0, points);
    glColorPointer(4, GL_FLOAT, 0, colors);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
    for (int turn = 0; turn < COUNT_OF(outputs) * LOOKS; turn++) {
        int max_vertices = turn % 3 ? 8 : 100; /* too few for some points; and enough to narrow the batch */
        use_look(turn % LOOKS);
        glShadeModel(random_one_in(&random, 2) ? GL_FLAT : GL_SMOOTH);
        glProvokingVertex(random_one_in(&random, 2) ? GL_FIRST_VERTEX_CONVENTION : GL_LAST_VERTEX_CONVENTION);
        draw_strips_directly(outputs[turn / LOOKS].mode, max_vertices);
        Picture expected;
        take_picture(&expected);

        char source[sizeof strips_format + 32];
        (void)snprintf(source, sizeof source, strips_format, outputs[turn / LOOKS].name, max_vertices);
        use_program(plain_vertex, source, NULL);
        glDrawArrays(GL_POINTS, 0, POINTS);
        assert_same_picture(&expected);
    }
}

/* OpenGL 3.3, table 2.4, counted from 0, in the order that the shader sees. The strip is cut into several pieces. */
TEST(a_strip_with_adjacency_gives_each_triangle_its_neighbours)
{
    enum { TRIANGLES = 1301 };
    static GLint written[TRIANGLES][6][2];
    use_recorder("#version 150\nflat out int id; void main() { id = gl_VertexID; }",
                 "#version 150\nlayout(triangles_adjacency) in; layout(points, max_vertices = 6) out;\n"
                 "flat in int id[]; flat out ivec2 pair;\n"
                 "void main() { for (int i = 0; i < 6; i++) { pair = ivec2(id[i], gl_PrimitiveIDIn); EmitVertex(); } }",
                 1, (const char *[]){"pair"});
    begin_recording(GL_POINTS, sizeof written);
    glDrawArrays(GL_TRIANGLE_STRIP_ADJACENCY, 0, 2 * TRIANGLES + 5);
    end_recording(written, sizeof written);
    for (int i = 0; i < TRIANGLES; i++) {
        int v = 2 * i, behind = i == 0 ? 1 : v - 2, ahead = i == TRIANGLES - 1 ? v + 5 : v + 6;
        const int even[] = {v, behind, v + 2, ahead, v + 4, v + 3}, odd[] = {v + 2, behind, v, v + 3, v + 4, ahead};
        for (int k = 0; k < 6; k++) {
            assert_int_equal(written[i][k][0], i % 2 ? odd[k] : even[k]);
            assert_int_equal(written[i][k][1], i);
        }
    }
}

TEST(a_geometry_shader_takes_only_its_own_kind_of_primitive)
{
    glNewList(1, GL_COMPILE);
    for (int i = 0; i < 9; i++)
        glRecti(-1, -1, 1, 1);
    glEndList();
    use_program(plain_vertex,
                "#version 150\nlayout(triangles) in; layout(points, max_vertices = 1) out;\n"
                "void main() { gl_Position = vec4(0, 0, 0, 1); EmitVertex(); }",
                NULL);
    glDrawArrays(GL_QUADS, 0, 4);
    assert_gl_error(GL_INVALID_OPERATION);
    glBegin(GL_TRIANGLES_ADJACENCY);
    assert_gl_error(GL_INVALID_OPERATION);
    glCallList(1);
    assert_gl_error(GL_INVALID_OPERATION);
    assert_rect(0, 0, CANVAS_SIZE, CANVAS_SIZE, 0);
}

/* Large triangles and small ones are binned by different code. */
TEST(each_primitive_goes_to_its_layer_through_the_stipple)
{
    enum { LAYERS = 3, SIZE = 80 };
    static uint32_t texels[LAYERS][SIZE][SIZE];
    GLuint texture, framebuffer;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D_ARRAY, texture);
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA8, SIZE, SIZE, LAYERS, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
    glViewport(0, 0, SIZE, SIZE);
    glClearColor(0, 0, 1, 1);
    GLubyte columns[128];
    glPolygonStipple(memset(columns, 0xAA, sizeof columns));
    glEnable(GL_POLYGON_STIPPLE);
    use_program(
        "#version 150\nvoid main() {}",
        "#version 150 compatibility\nlayout(points) in; layout(triangle_strip, max_vertices = 8) out;\n"
        "uniform int across;\n"
        "void main() {\n"
        "    for (int i = 0; i < 8; i++) {\n"
        "        ivec2 corner = ivec2(gl_PrimitiveIDIn % across + i % 2, gl_PrimitiveIDIn / across + i / 2 % 2);\n"
        "        gl_Position = vec4(2.0 * corner / across - 1, 0, 1);\n"
        "        gl_Layer = i < 4 ? 2 : 0;\n"
        "        gl_FrontColor = i < 4 ? vec4(1, 0, 0, 1) : vec4(0, 1, 0, 1);\n"
        "        EmitVertex();\n"
        "        if (i == 3) EndPrimitive();\n"
        "    }\n"
        "}",
        NULL);
    for (int across = 1; across <= 20; across += 19) {
        GLint program;
        glGetIntegerv(GL_CURRENT_PROGRAM, &program);
        glUniform1i(glGetUniformLocation((GLuint)program, "across"), across);
        glClear(GL_COLOR_BUFFER_BIT);
        glDrawArrays(GL_POINTS, 0, across * across);
        glGetTexImage(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
        const uint32_t drawn[LAYERS] = {GREEN, BLUE, RED};
        for (int i = 0; i < LAYERS * SIZE * SIZE; i++)
            assert_int_equal(texels[i / SIZE / SIZE][i / SIZE % SIZE][i % SIZE], i % 2 ? BLUE : drawn[i / SIZE / SIZE]);
    }
}

TEST_GROUP(geometry_shaders, CANVAS_TEST(emitted_strips_are_drawn_as_the_same_strips_would_be),
           CORE_TEST(a_strip_with_adjacency_gives_each_triangle_its_neighbours),
           CANVAS_TEST(a_geometry_shader_takes_only_its_own_kind_of_primitive),
           CANVAS_TEST(each_primitive_goes_to_its_layer_through_the_stipple))
