/* How stages meet each other, and the tables of blocks, outputs, modes and feedback that a program gets. */
#include "tests/glsl/harness.h"

#include <string.h>

#define POINTS "layout(points) in; layout(points, max_vertices = 1) out;"

TEST(stages_must_agree)
{
    EXPECT_LINKS(V150 "out B { vec4 a; } b;" EMPTY_MAIN,
                 FRAGMENT V150 "in B { vec4 a; }; void main() { gl_FragColor = a; }");
    EXPECT_ERROR("different members", V150 "out B { vec4 a; };" EMPTY_MAIN,
                 FRAGMENT V150 "in B { flat vec4 a; };" EMPTY_MAIN);
    EXPECT_ERROR("another array size", V150 "out B { vec4 a; } b[2];" EMPTY_MAIN,
                 FRAGMENT V150 "in B { vec4 a; } b;" EMPTY_MAIN);
    EXPECT_ERROR("which no vertex shader writes", V150 "out B { vec4 a; };" EMPTY_MAIN,
                 FRAGMENT V150 "in vec4 a; void main() { gl_FragColor = a; }");
    EXPECT_ERROR("different members or layouts", V140 "uniform B { mat2 a; };" EMPTY_MAIN,
                 FRAGMENT V140 "layout(row_major) uniform; uniform B { mat2 a; };" EMPTY_MAIN);
    EXPECT_ERROR("not in the same block", V140 "uniform B { int a; };" EMPTY_MAIN,
                 FRAGMENT V140 "uniform int a;" EMPTY_MAIN);
    EXPECT_ERROR("one interpolation qualifier", V130 "flat out vec4 a;" MAIN, FRAGMENT V130 "in vec4 a;" EMPTY_MAIN);
    EXPECT_ERROR("both gl_ClipVertex and gl_ClipDistance",
                 V130 "void main() { gl_Position = gl_ClipVertex = vec4(gl_ClipDistance[0] = 1.0); }");

    EXPECT_LINKS(V150 "out vec4 a;" EMPTY_MAIN, GEOMETRY V150 "in vec4 a[]; void main() { gl_Position = a[0]; }",
                 GEOMETRY V150 POINTS);
    EXPECT_ERROR("needs a vertex shader", GEOMETRY V150 POINTS EMPTY_MAIN);
    EXPECT_ERROR("such as `layout(triangles) in", MAIN, GEOMETRY V150 EMPTY_MAIN);
    EXPECT_ERROR("has 2 elements, but there are 1 vertices", MAIN, GEOMETRY V150 "in vec4 a[2];" EMPTY_MAIN,
                 GEOMETRY V150 POINTS);
    EXPECT_ERROR("written as `vec3', but read as `vec4'", V150 "out vec3 a;" EMPTY_MAIN,
                 GEOMETRY V150 POINTS "in vec4 a[];" EMPTY_MAIN);
    EXPECT_ERROR("which no geometry shader writes", V150 "out vec4 a; void main() { a = vec4(1); }",
                 GEOMETRY V150 POINTS EMPTY_MAIN, FRAGMENT V150 "in vec4 a; void main() { gl_FragColor = a; }");
}

/* The offsets follow from the ten rules of OpenGL 3.3, section 2.11.4. */
TEST(a_block_has_the_layout_std140)
{
    static const struct {
        const char *name;
        int offset, array_stride, matrix_stride;
    } expected[] = {{"B.a", 0, 0, 0},          {"B.b", 8, 0, 0},          {"B.c", 16, 0, 0},
                    {"B.d", 28, 0, 0},         {"B.e", 32, 16, 0},        {"B.f", 64, 0, 16},
                    {"B.s[0].x", 96, 0, 0},    {"B.s[0].m", 112, 48, 16}, {"B.s[1].x", 208, 0, 0},
                    {"B.s[1].m", 224, 48, 16}, {"B.g", 320, 0, 0}};
    Log log;
    GlslProgram *program =
        LINK(&log, V150 ENABLE("ARB_shading_language_420pack") "layout(packed) uniform Unused { int z; }; struct S { "
                                                               "uint x; mat2x3 m[2]; };"
                                                               "layout(binding = 5) uniform B { float a; vec2 b; ivec3 "
                                                               "c; bool d; float e[2]; mat2x3 f;"
                                                               "layout(row_major) S s[2]; int g; } b[2]; void main() { "
                                                               "gl_Position.x = b[1].a; }");
    assert_int_equal(program->resources[GLSL_UNIFORMS].count, COUNT_OF(expected));
    for (int i = 0; i < COUNT_OF(expected); i++) {
        const GlslResource *uniform = &program->resources[GLSL_UNIFORMS].items[i];
        assert_string_equal(uniform->name, expected[i].name);
        assert_int_equal(uniform->offset, expected[i].offset);
        assert_int_equal(uniform->array_stride, expected[i].array_stride);
        assert_int_equal(uniform->matrix_stride, expected[i].matrix_stride);
        assert_int_equal(uniform->is_row_major, strstr(uniform->name, ".m") != NULL);
    }
    assert_int_equal(program->resources[GLSL_UNIFORM_BLOCKS].count, 2);
    assert_string_equal(program->resources[GLSL_UNIFORM_BLOCKS].items[1].name, "B[1]");
    assert_int_equal(program->resources[GLSL_UNIFORM_BLOCKS].items[1].binding, 6);
    assert_int_equal(program->resources[GLSL_UNIFORM_BLOCKS].items[1].bytes, 336);
    assert_int_equal(program->resources[GLSL_UNIFORM_BLOCKS].items[1].stages, 1 << GLSL_VERTEX);
    resource_release(&program->resource);

    EXPECT_LINKS(V140 "uniform B { float a[4096]; };" EMPTY_MAIN);
    EXPECT_ERROR("larger than 65536 bytes", V140 "uniform B { float a[4097]; };" EMPTY_MAIN);
    EXPECT_ERROR("more than 14 uniform blocks", V150 "uniform B { float a; } b[15];" EMPTY_MAIN);
}

TEST(a_layout_beats_a_binding_which_beats_the_linker)
{
    const char *sources[] = {FRAGMENT V330 "layout(location = 1) out vec4 a; out vec4 unused, b, c[2], d;"
                                           "void main() { a = b = c[0] = d = vec4(1); }",
                             NULL};
    GlslBinding bindings[] = {{"a", 5, 0}, {"d", 0, 1}, {"c[0]", 2, 0}, {"b", 3, 0}};
    static const int locations[][2] = {{1, 0}, {0, 0}, {2, 0}, {0, 1}};
    Log log;
    GlslProgram *program = link_texts(sources, (GlslLinkOptions){.outputs = bindings, .output_count = 3}, &log);
    assert_int_equal(program->resources[GLSL_OUTPUTS].count, COUNT_OF(locations));
    for (int i = 0; i < COUNT_OF(locations); i++) {
        assert_int_equal(program->resources[GLSL_OUTPUTS].items[i].location, locations[i][0]);
        assert_int_equal(program->resources[GLSL_OUTPUTS].items[i].index, locations[i][1]);
    }
    resource_release(&program->resource);

    program = link_texts(sources, (GlslLinkOptions){.outputs = bindings, .output_count = 4}, &log);
    assert_non_null(strstr(log.text, "shares a location"));
    resource_release(&program->resource);
}

#define READS_EVERY_MODE(floats)                                                                                       \
    FRAGMENT V330 "flat in int a; noperspective in float b; in float c[" floats "]; centroid in float d;"              \
                  "noperspective centroid in float e; flat in vec4 gl_Color; void main() { gl_FragColor = gl_Color * " \
                  "(a + b + c[0] + d + e); }"

TEST(each_mode_of_varyings_has_slots_of_its_own)
{
    Log log;
    GlslProgram *program = LINK(&log, READS_EVERY_MODE("5"));
    assert_int_equal(program->modes.centroid, 0x14ULL << VARYING_GENERIC);
    assert_int_equal(program->modes.noperspective, 0x18ULL << VARYING_GENERIC);
    assert_int_equal(program->modes.flat, 0x20ULL << VARYING_GENERIC | slot_bit(VARYING_COLOR));
    assert_int_equal(program->modes.ignore_shade_model, slot_bit(VARYING_COLOR));
    resource_release(&program->resource);

    EXPECT_LINKS(READS_EVERY_MODE("124"));
    EXPECT_ERROR("more than 128 components", READS_EVERY_MODE("125"));
}

static GlslProgram *link_with_feedback(Log *log, bool is_separate, const char *const *names)
{
    const char *sources[] = {V150 "struct S { float a; ivec2 b[3]; }; out S s[2]; out B { mat2 m; } b; in vec4 p;"
                                  "void main() { gl_Position = p; }",
                             NULL};
    GlslLinkOptions options = {.feedback_names = names, .separates_feedback = is_separate};
    while (names[options.feedback_name_count])
        options.feedback_name_count++;
    return link_texts(sources, options, log);
}

TEST(feedback_captures_parts_of_outputs_by_name)
{
    const char *names[] = {"s[1].b[2]", "gl_Position", "B.m", "s[0].b", NULL};
    Log log;
    GlslProgram *program = link_with_feedback(&log, false, names);
    const uint8_t *words = program->feedback.buffer[0].word;
    assert_int_equal(program->feedback.buffer[0].word_count, 16);
    assert_int_equal(program->resources[GLSL_FEEDBACK_VARYINGS].items[3].count, 3);
    assert_int_equal(program->resources[GLSL_FEEDBACK_VARYINGS].items[3].shape.gl_type, 0x8B53); /* GL_INT_VEC2 */
    assert_int_equal(words[2], IR_OUTPUT_POSITION);
    assert_int_equal(words[0] - words[10], 7 + 4);
    resource_release(&program->resource);

    program = link_with_feedback(&log, true, names);
    assert_int_equal(program->feedback.buffer_count, 4);
    assert_int_equal(program->feedback.buffer[3].word_count, 6);
    resource_release(&program->resource);
}

TEST(feedback_names_what_it_cannot_capture)
{
    static const char *const cases[][2] = {
        {"p", "no output"},      {"b.m", "no output"},   {"s[2].a", "no output"}, {"s.a", "no output"},
        {"B.m[0]", "no output"}, {"main(", "no output"}, {"s[0]", "one by one"},  {"s[0].b[1]", "more than once"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Log log;
        GlslProgram *program = link_with_feedback(&log, false, (const char *[]){"s[0].b", cases[i][0], NULL});
        assert_non_null(strstr(log.text, cases[i][1]));
        resource_release(&program->resource);
    }
}

TEST_GROUP(interface, cmocka_unit_test(stages_must_agree), cmocka_unit_test(a_block_has_the_layout_std140),
           cmocka_unit_test(a_layout_beats_a_binding_which_beats_the_linker),
           cmocka_unit_test(each_mode_of_varyings_has_slots_of_its_own),
           cmocka_unit_test(feedback_captures_parts_of_outputs_by_name),
           cmocka_unit_test(feedback_names_what_it_cannot_capture))
