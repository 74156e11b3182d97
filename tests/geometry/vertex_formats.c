/* Every format of vertex array, read back through transform feedback and held to the specification's formulas. */
#include "tests/geometry/support.h"

#include <math.h>
#include <stdio.h>

enum { COUNT = 21, STRIDE = 35 }; /* so that elements are not aligned, and the last vector is not full */

typedef struct {
    GLenum name;
    int bits; /* of each component; 10 for the packed types */
    bool is_signed;
} Type;

static const Type types[] = {
    {GL_BYTE, 8, true},
    {GL_UNSIGNED_BYTE, 8, false},
    {GL_SHORT, 16, true},
    {GL_UNSIGNED_SHORT, 16, false},
    {GL_INT, 32, true},
    {GL_UNSIGNED_INT, 32, false},
    {GL_FIXED, 32, true},
    {GL_HALF_FLOAT, 16, false},
    {GL_INT_2_10_10_10_REV, 10, true},
    {GL_UNSIGNED_INT_2_10_10_10_REV, 10, false},
};
enum { INTEGER_TYPES = 6 };

static uint8_t data[COUNT][STRIDE];

static void make_data(void)
{
    random_bytes(&(Random){5}, data, sizeof data);
    memset(data[0], 0, STRIDE);
    memset(data[1], 0xFF, STRIDE);
    memcpy(data[2], "\x80\x7F\x00\x80\x00\x00\x00\x80", 8);
}

static int field_bits(Type type, int c)
{
    return type.bits == 10 && c == 3 ? 2 : type.bits;
}

static int64_t field(Type type, int vertex, int c)
{
    int bits = field_bits(type, c);
    int64_t value = 0;
    for (int i = 0, at = c * type.bits; i < bits; i++, at++)
        value |= (int64_t)(data[vertex][at / 8] >> at % 8 & 1) << i;
    return type.is_signed && value >> (bits - 1) ? value - ((int64_t)1 << bits) : value;
}

static double half_value(int64_t bits)
{
    int exponent = (int)(bits >> 10 & 31), fraction = (int)(bits & 1023);
    double size = exponent == 31 ? NAN : exponent ? ldexp(1024 + fraction, exponent - 25) : ldexp(fraction, -24);
    return bits >> 15 ? -size : size;
}

/* OpenGL 3.3, equations 2.1 and 2.2; OpenGL ES 3.0, equation 2.2. NaN for what is not finite. */
static double expected_value(Type type, int vertex, int c, bool is_normalized)
{
    double value = (double)field(type, vertex, c), range = ldexp(1, field_bits(type, c));
    if (type.name == GL_HALF_FLOAT)
        return half_value(field(type, vertex, c));
    if (type.name == GL_FIXED)
        return value / 65536;
    if (!is_normalized)
        return value;
    if (!type.is_signed)
        return value / (range - 1);
    return fmax(value / (range / 2 - 1), -1);
}

static void record_points(void *values, size_t bytes, bool one_by_one)
{
    begin_recording(GL_POINTS, bytes);
    if (one_by_one) {
        glBegin(GL_POINTS);
        for (int i = 0; i < COUNT; i++)
            glArrayElement(i);
        glEnd();
    } else {
        glDrawArrays(GL_POINTS, 0, COUNT);
    }
    assert_int_equal(end_recording(values, bytes), COUNT);
}

static void check_format(Type type, GLint size, bool is_normalized, bool is_es)
{
    float values[COUNT][4], again[COUNT][4];
    glVertexAttribPointer(0, size, type.name, is_normalized, STRIDE, NULL);
    record_points(values, sizeof values, false);
    for (int i = 0; i < COUNT * 4; i++) {
        int c = i % 4, from = size == GL_BGRA && c != 3 ? 2 - c : c;
        double expected = c < size ? expected_value(type, i / 4, from, is_normalized) : c == 3;
        if (isnan(expected))
            assert_false(isfinite(values[i / 4][c]));
        else
            assert_near(values[i / 4][c], expected, fabs(expected) * 0x1p-22);
    }
    if (!is_es && type.name != GL_HALF_FLOAT) {
        record_points(again, sizeof again, true);
        assert_memory_equal(values, again, sizeof values);
    }
}

static void check_formats(const char *shader, bool is_es)
{
    make_data();
    make_buffer(GL_ARRAY_BUFFER, data, sizeof data);
    glEnableVertexAttribArray(0);
    use_recorder(shader, NULL, 1, (const char *[]){"value"});
    for (int i = 0; i < COUNT_OF(types); i++) {
        for (int size = types[i].bits == 10 ? 4 : 1; size <= 4; size++) {
            check_format(types[i], size, false, is_es);
            check_format(types[i], size, true, is_es);
        }
        if (!is_es && (types[i].bits == 10 || types[i].name == GL_UNSIGNED_BYTE))
            check_format(types[i], GL_BGRA, true, false);
    }
}

TEST(every_format_converts_as_opengl_says)
{
    check_formats("#version 150 compatibility\nin vec4 position; out vec4 value; void main() { value = position; }",
                  false);
}

TEST(every_format_converts_as_opengl_es_says)
{
    check_formats("#version 300 es\nin vec4 position; out vec4 value; void main() { value = position; }", true);
}

TEST(integer_attributes_keep_their_bits)
{
    make_data();
    glEnableVertexAttribArray(0);
    use_recorder(
        "#version 150 compatibility\nin ivec4 position; flat out ivec4 value; void main() { value = position; }", NULL,
        1, (const char *[]){"value"});
    for (int turn = 0; turn < INTEGER_TYPES * 8; turn++) {
        Type type = types[turn / 8];
        int size = turn % 4 + 1;
        int32_t values[COUNT][4];
        glVertexAttribIPointer(0, size, type.name, STRIDE, data);
        record_points(values, sizeof values, turn & 4);
        for (int i = 0; i < COUNT * 4; i++)
            assert_int_equal(values[i / 4][i % 4], i % 4 < size ? (int32_t)field(type, i / 4, i % 4) : i % 4 == 3);
    }
}

static void record_doubles(int location, int size)
{
    char source[200];
    (void)snprintf(source, sizeof source,
                   "#version 450 compatibility\nlayout(location = %d) in dvec4 a; out double value[4];"
                   "void main() { for (int i = 0; i < %d; i++) value[i] = a[i]; }",
                   location, size);
    use_recorder(source, NULL, 1, (const char *[]){"value"});
}

TEST(attributes_of_64_bits_keep_them)
{
    make_data();
    glEnableVertexAttribArray(0);
    glVertexAttribPointer(0, 1, GL_BYTE, GL_FALSE, 0, data);
    for (int turn = 0; turn < 16; turn++) {
        int size = turn % 4 + 1, location = turn < 8 ? 15 : 0;
        double values[COUNT][4];
        record_doubles(location, size);
        glEnableVertexAttribArray(location);
        glVertexAttribLPointer(location, size, GL_DOUBLE, STRIDE, data);
        record_points(values, sizeof values, turn & 4);
        for (int i = 0; i < COUNT; i++)
            assert_memory_equal(values[i], data[i], size * sizeof(double));
    }
}

TEST(current_values_of_64_bits_are_drawn_listed_and_read_back)
{
    static const double given[2][4] = {{0.1, 0.2, 0.3, 0.4}, {1e100, -2, 1e-100, 7}};
    double values[4][4];
    record_doubles(3, 4);
    begin_recording(GL_POINTS, sizeof values);
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    glBegin(GL_POINTS);
    for (int i = 0; i < 2; i++) {
        glVertexAttribL4dv(3, given[i]);
        glVertexAttribL1d(0, 0);
    }
    glEnd();
    glEndList();
    glVertexAttribL4d(3, 0, 0, 0, 0);
    glCallList(1);
    assert_int_equal(end_recording(values, sizeof values), 4);
    assert_memory_equal(values, given, sizeof given);
    assert_memory_equal(values[2], given, sizeof given);

    glVertexAttribL4d(16, 0, 0, 0, 0);
    assert_gl_error(GL_INVALID_VALUE);
    glGetVertexAttribLdv(3, GL_CURRENT_VERTEX_ATTRIB, values[0]);
    assert_memory_equal(values[0], given[1], sizeof given[1]);
}

TEST(sizes_and_types_that_do_not_go_together_are_refused)
{
    glVertexAttribPointer(1, GL_BGRA, GL_UNSIGNED_BYTE, GL_TRUE, 0, NULL);
    glVertexAttribPointer(1, GL_BGRA, GL_UNSIGNED_BYTE, GL_FALSE, 0, NULL);
    assert_gl_error(GL_INVALID_OPERATION);
    glVertexAttribPointer(1, GL_BGRA, GL_SHORT, GL_TRUE, 0, NULL);
    assert_gl_error(GL_INVALID_OPERATION);
    glVertexAttribPointer(1, 3, GL_INT_2_10_10_10_REV, GL_TRUE, 0, NULL);
    assert_gl_error(GL_INVALID_OPERATION);
    glVertexAttribIPointer(1, 4, GL_FLOAT, 0, NULL);
    assert_gl_error(GL_INVALID_ENUM);
    glVertexAttribIPointer(1, GL_BGRA, GL_UNSIGNED_BYTE, 0, NULL);
    assert_gl_error(GL_INVALID_VALUE);
    GLint size;
    glGetVertexAttribiv(1, GL_VERTEX_ATTRIB_ARRAY_SIZE, &size);
    assert_int_equal(size, GL_BGRA);
}

TEST_GROUP(vertex_formats, CANVAS_TEST(every_format_converts_as_opengl_says),
           ES_TEST(every_format_converts_as_opengl_es_says), CANVAS_TEST(integer_attributes_keep_their_bits),
           CANVAS_TEST(attributes_of_64_bits_keep_them),
           CANVAS_TEST(current_values_of_64_bits_are_drawn_listed_and_read_back),
           CANVAS_TEST(sizes_and_types_that_do_not_go_together_are_refused))
