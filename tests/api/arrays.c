#include "tests/api/picture.h"

#include <limits.h>
#include <string.h>

enum { VERTICES = 250, MAX_INDICES = 120 };

typedef struct {
    GLubyte color[4];
    GLfloat position[2];
    GLubyte unused[52];
} Vertex;

/* Either array is in the buffer or in client memory. */
static void point_to(Random *random, const Vertex *vertices, GLuint buffer)
{
    for (int array = 0; array < 2; array++) {
        bool is_buffered = random_one_in(random, 2);
        size_t offset = array ? offsetof(Vertex, position) : offsetof(Vertex, color);
        const void *pointer = is_buffered ? buffer_offset(offset) : (const char *)vertices + offset;
        glBindBuffer(GL_ARRAY_BUFFER, is_buffered ? buffer : 0);
        if (array)
            glVertexPointer(2, GL_FLOAT, sizeof(Vertex), pointer);
        else
            glColorPointer(4, GL_UNSIGNED_BYTE, sizeof(Vertex), pointer);
    }
}

/* As two draws of one call, in any index type, from a buffer at any offset or from client memory. */
static void draw_indices(Random *random, const GLuint *indices, int count)
{
    int shift = random_int(random, 0, 2);
    size_t start = (size_t)random_int(random, 0, 4);
    GLubyte bytes[4 + 4 * MAX_INDICES] = {0};
    for (int i = 0; i < count; i++)
        memcpy(bytes + start + (i << shift), &indices[i], (size_t)1 << shift);

    bool is_buffered = random_one_in(random, 2);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, is_buffered ? 2 : 0);
    if (is_buffered)
        glBufferData(GL_ELEMENT_ARRAY_BUFFER, sizeof bytes, bytes, GL_STREAM_DRAW);
    const void *parts[2];
    for (size_t i = 0; i < 2; i++)
        parts[i] = buffer_offset((is_buffered ? 0 : (uintptr_t)bytes) + start + (3 * i << shift));
    glMultiDrawElements(GL_TRIANGLES, (GLsizei[]){3, count - 3}, GL_UNSIGNED_BYTE + 2 * (GLenum)shift, parts, 2);
}

TEST(indices_draw_their_vertices_wherever_either_is_kept)
{
    static Vertex vertices[VERTICES];
    Random random = {1};
    for (int i = 0; i < VERTICES; i++) {
        random_bytes(&random, vertices[i].color, 4);
        random_floats(&random, vertices[i].position, 2, 0, CANVAS_SIZE);
    }
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glBufferData(GL_ARRAY_BUFFER, sizeof vertices, vertices, GL_STATIC_DRAW);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
    draw_with_xor();
    glShadeModel(GL_FLAT);

    for (int round = 0; round < 100; round++) {
        GLuint indices[MAX_INDICES];
        int count = random_int(&random, 9, MAX_INDICES);
        glBegin(GL_TRIANGLES);
        for (int i = 0; i < count; i++) {
            indices[i] = (GLuint)random_int(&random, 20, VERTICES - 1);
            glColor4ubv(vertices[indices[i]].color);
            glVertex2fv(vertices[indices[i]].position);
        }
        glEnd();
        Picture expected;
        take_picture(&expected);

        point_to(&random, vertices, 1);
        if (round % 2)
            glNewList(1, GL_COMPILE);
        draw_indices(&random, indices, count);
        if (round % 2) {
            glEndList();
            glCallList(1);
        }
        assert_picture(&expected);

        glBegin(GL_TRIANGLES);
        for (int i = 0; i < count; i++)
            glArrayElement((GLint)indices[i]);
        glEnd();
        assert_picture(&expected);
    }
}

TEST(client_arrays_are_consumed_before_the_call_returns)
{
    struct {
        GLubyte color[4];
        GLfloat x, y;
    } quad[] = {{{255, 0, 0, 255}, 0, 0}, {{255, 0, 0, 255}, 8, 0}, {{255, 0, 0, 255}, 8, 8}, {{255, 0, 0, 255}, 0, 8}};
    glInterleavedArrays(GL_C4UB_V2F, 0, quad);
    glDrawArrays(GL_QUADS, 0, 4);
    memset(quad, 0, sizeof quad);
    assert_rect(0, 0, 8, 8, RED);
    assert_int_equal(get_integer(GL_VERTEX_ARRAY_STRIDE), 12);
}

TEST(draws_stay_inside_their_buffers)
{
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glBufferData(GL_ARRAY_BUFFER, 8, (GLfloat[]){0.5F, 0.5F}, GL_STATIC_DRAW);
    glEnableClientState(GL_VERTEX_ARRAY);
    glVertexPointer(2, GL_FLOAT, 0, buffer_offset(4));
    glDrawArrays(GL_POINTS, 0, 1);
    assert_pixel(0, 0, BLACK);

    glVertexPointer(2, GL_FLOAT, 0, NULL);
    glDrawArrays(GL_POINTS, 0, INT_MAX);
    glDrawArrays(GL_POINTS, INT_MAX, INT_MAX);
    glDrawElements(GL_POINTS, 2, GL_UNSIGNED_INT, (GLuint[]){UINT32_MAX, 1 << 30});
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 1);
    glDrawElements(GL_POINTS, INT_MAX, GL_UNSIGNED_INT, NULL);
    glDrawElements(GL_POINTS, 1, GL_UNSIGNED_INT, buffer_offset(UINTPTR_MAX));

    glVertexPointer(2, GL_FLOAT, 0, buffer_offset(4));
    glDeleteBuffers(1, (GLuint[]){1});
    glDrawArrays(GL_POINTS, 0, 1);
    assert_int_equal(count_pixels(0, 0, 64, 64, WHITE), 1);
}

TEST(generic_array_zero_takes_the_place_of_the_vertex_array)
{
    glVertexPointer(2, GL_FLOAT, 0, (GLfloat[]){0.5F, 0.5F});
    glEnableClientState(GL_VERTEX_ARRAY);
    glVertexAttribPointer(0, 2, GL_DOUBLE, GL_FALSE, 0, (GLdouble[]){1.5, 0.5});
    glEnableVertexAttribArray(0);
    glDrawArrays(GL_POINTS, 0, 1);
    assert_pixel(0, 0, BLACK);
    assert_pixel(1, 0, WHITE);
}

TEST(a_shader_may_take_attribute_zero_from_its_current_value)
{
    GLuint program =
        build_program("attribute vec4 tint, at; void main() { gl_Position = at; gl_FrontColor = tint; }", NULL);
    glBindAttribLocation(program, 0, "tint");
    glBindAttribLocation(program, 1, "at");
    glLinkProgram(program);
    glUseProgram(program);
    glVertexAttrib2f(0, 0, 1);
    glVertexAttribPointer(1, 2, GL_BYTE, GL_FALSE, 0, (GLbyte[]){-1, -1, 3, -1, -1, 3});
    glEnableVertexAttribArray(1);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    assert_rect(0, 0, CANVAS_SIZE, CANVAS_SIZE, GREEN);
}

TEST(array_objects_and_the_client_stack_keep_their_arrays)
{
    GLuint object;
    glGenVertexArrays(1, &object);
    glBindVertexArray(object);
    glBindBuffer(GL_ARRAY_BUFFER, 7);
    glColorPointer(3, GL_SHORT, 10, NULL);
    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
    glColorPointer(4, GL_FLOAT, 0, NULL);
    glBindVertexArray(0);
    assert_int_equal(get_integer(GL_COLOR_ARRAY_BUFFER_BINDING), 0);
    glPopClientAttrib();
    assert_int_equal(get_integer(GL_VERTEX_ARRAY_BINDING), object);
    assert_int_equal(get_integer(GL_COLOR_ARRAY_BUFFER_BINDING), 7);
    assert_int_equal(get_integer(GL_COLOR_ARRAY_TYPE), GL_SHORT);

    glBindVertexArray(object + 1);
    assert_gl_error(GL_INVALID_OPERATION);
}

TEST(bad_array_arguments_get_their_errors)
{
    glVertexPointer(1, GL_FLOAT, 0, NULL);
    assert_gl_error(GL_INVALID_VALUE);
    glVertexPointer(2, GL_UNSIGNED_BYTE, 0, NULL);
    assert_gl_error(GL_INVALID_ENUM);
    glDrawArrays(GL_POINTS, 0, -1);
    assert_gl_error(GL_INVALID_VALUE);
    glDrawElements(GL_POINTS, 0, GL_FLOAT, NULL);
    assert_gl_error(GL_INVALID_ENUM);
    glDrawRangeElements(GL_POINTS, 1, 0, 0, GL_UNSIGNED_INT, NULL);
    assert_gl_error(GL_INVALID_VALUE);
    glEnableVertexAttribArray((GLuint)get_integer(GL_MAX_VERTEX_ATTRIBS));
    assert_gl_error(GL_INVALID_VALUE);
}

TEST(refused_interleaved_arrays_change_no_array)
{
    GLuint object;
    glGenVertexArrays(1, &object);
    glBindVertexArray(object);
    glEnableClientState(GL_NORMAL_ARRAY);
    glInterleavedArrays(GL_V2F, 0, (GLfloat[2]){0});
    assert_gl_error(GL_INVALID_OPERATION);
    glInterleavedArrays(GL_C3F_V3F, 0, NULL);
    assert_gl_error(GL_INVALID_OPERATION);
    assert_true(glIsEnabled(GL_NORMAL_ARRAY));
    assert_false(glIsEnabled(GL_VERTEX_ARRAY));
    assert_int_equal(get_integer(GL_COLOR_ARRAY_SIZE), 4);
}

TEST(arrays_are_locked_once_and_never_in_a_list)
{
    glLockArraysEXT(0, 0);
    assert_gl_error(GL_INVALID_VALUE);
    glNewList(1, GL_COMPILE);
    glLockArraysEXT(2, 5);
    glEndList();
    glLockArraysEXT(0, 1);
    assert_gl_error(GL_INVALID_OPERATION);
    assert_int_equal(get_integer(GL_ARRAY_ELEMENT_LOCK_FIRST_EXT), 2);
    assert_int_equal(get_integer(GL_ARRAY_ELEMENT_LOCK_COUNT_EXT), 5);
    glUnlockArraysEXT();
    assert_int_equal(get_integer(GL_ARRAY_ELEMENT_LOCK_COUNT_EXT), 0);
    glUnlockArraysEXT();
    assert_gl_error(GL_INVALID_OPERATION);
}

TEST_GROUP(arrays, CANVAS_TEST(arrays_are_locked_once_and_never_in_a_list),
           CANVAS_TEST(indices_draw_their_vertices_wherever_either_is_kept),
           CANVAS_TEST(client_arrays_are_consumed_before_the_call_returns),
           CANVAS_TEST(draws_stay_inside_their_buffers),
           CANVAS_TEST(generic_array_zero_takes_the_place_of_the_vertex_array),
           CANVAS_TEST(a_shader_may_take_attribute_zero_from_its_current_value),
           CANVAS_TEST(array_objects_and_the_client_stack_keep_their_arrays),
           CANVAS_TEST(bad_array_arguments_get_their_errors), CANVAS_TEST(refused_interleaved_arrays_change_no_array))
