/* The linker's rules and tables for what came with OpenGL 4 and ES 3.1. */
#include "tests/glsl/harness.h"

#include <string.h>

#define CONTROL TESS_CONTROL V450 "layout(vertices = 2) out;"
#define EVALUATION TESS_EVALUATION V450 "layout(quads) in;"
#define GROUP COMPUTE V450 "layout(local_size_x = 1) in;"
#define PIXEL FRAGMENT V450 "out vec4 color;"
#define PICK "subroutine float T(); subroutine(T) float one() { return 1; }"

static const GlslResource *find(const GlslProgram *program, GlslInterface interface, const char *name)
{
    for (int i = 0; i < program->resources[interface].count; i++) {
        if (strcmp(program->resources[interface].items[i].name, name) == 0)
            return &program->resources[interface].items[i];
    }
    fail_msg("%s is not listed\n%s", name, program->log);
    return NULL;
}

TEST(a_program_needs_the_right_stages)
{
    EXPECT_LINKS(V450 EMPTY_MAIN, EVALUATION EMPTY_MAIN);
    EXPECT_ERROR("needs an evaluation shader", V450 EMPTY_MAIN, CONTROL EMPTY_MAIN);
    EXPECT_ERROR("needs a vertex shader", EVALUATION EMPTY_MAIN);
    EXPECT_ERROR("links with no other kind", V450 EMPTY_MAIN, GROUP EMPTY_MAIN);
    EXPECT_ERROR("local_size_x", COMPUTE V450 EMPTY_MAIN);
    EXPECT_ERROR("different layouts", GROUP EMPTY_MAIN, COMPUTE V450 "layout(local_size_x = 2) in;");
    EXPECT_ERROR("has 3 elements, but there are 2", V450 EMPTY_MAIN, CONTROL EMPTY_MAIN,
                 TESS_CONTROL V450 "out float a[3];", EVALUATION EMPTY_MAIN);
    EXPECT_ERROR("more than 32768 bytes", GROUP "shared vec4 a[2048]; shared int b; void main() { b = int(a[1].x); }");
}

TEST(varyings_meet_by_location_or_else_by_name)
{
    const char *reader = PIXEL "layout(location = 3, component = 2) in vec2 b; void main() { color = b.xyxy; }";
    EXPECT_LINKS(V450 "layout(location = 3, component = 2) out vec2 a;" EMPTY_MAIN, reader);
    EXPECT_LINKS(V450 "out vec2 b;" EMPTY_MAIN, reader);
    EXPECT_ERROR("no vertex shader writes", V450 "layout(location = 3) out vec2 b;" EMPTY_MAIN, reader);
    EXPECT_ERROR("declared as", V450 "layout(location = 3, component = 2) out float a;" EMPTY_MAIN, reader);
    EXPECT_LINKS(V450
                 "layout(location = 1) out struct S { vec4 f; } a; layout(location = 2) out A { vec4 g; };" EMPTY_MAIN,
                 PIXEL "layout(location = 1) in struct T { vec4 f; } b; layout(location = 2) in B { vec4 h; };"
                       "void main() { color = b.f + h; }");
    EXPECT_ERROR("belongs to the patch in only one stage", V450 EMPTY_MAIN, CONTROL "patch out float a;" EMPTY_MAIN,
                 EVALUATION "in float a[];" EMPTY_MAIN);
    EXPECT_ERROR("not in stream 0", V450 EMPTY_MAIN,
                 GEOMETRY V450 "layout(points) in; layout(points, max_vertices = 1) out;"
                               "layout(stream = 1) out vec4 a;" EMPTY_MAIN,
                 PIXEL "in vec4 a; void main() { color = a; }");
    EXPECT_LINKS(V440 "flat out vec4 a;" EMPTY_MAIN, FRAGMENT V440 "sample in vec4 a;" EMPTY_MAIN);
    EXPECT_ERROR("`sample' in only one", V400 "out vec4 a;" EMPTY_MAIN, FRAGMENT V400 "sample in vec4 a;" EMPTY_MAIN);
}

TEST(an_output_is_as_large_as_the_input_that_it_feeds)
{
#define WRITER(index) V450 "struct S { vec4 f; }; out S s[]; void main() { s[" #index "].f = gl_Vertex; }"
    const char *reader = PIXEL "struct S { vec4 f; }; in S s[]; void main() { color = s[0].f; }";
    EXPECT_LINKS(WRITER(31), reader);
    EXPECT_ERROR("more than 128 components", WRITER(4000), reader);
    EXPECT_ERROR("two inputs match", V450 "layout(location = 0) out vec4 a[]; void main() { a[0] = gl_Vertex; }",
                 PIXEL "layout(location = 0) in vec4 b[]; in vec4 a[32]; void main() { color = b[0]; }");
}

TEST(an_array_of_blocks_cannot_overflow_its_size)
{
    EXPECT_ERROR("more than 65536 components", V450 "out B { float m[][3145728]; } b[1024]; void main() { b[0].m; }");
    EXPECT_ERROR("a vertex has at most 128", CONTROL "in B { float m[65536]; } b[][1024]; void main() { b[0][0].m; }");
    EXPECT_LINKS(V450 EMPTY_MAIN, CONTROL "in B { float m[65536]; } b[][128];" EMPTY_MAIN, EVALUATION EMPTY_MAIN);
}

TEST(locations_and_components_may_not_overlap)
{
#define AT_8(declarations) V450 "layout(location = 8) out dvec3 a; layout(location = 9, " declarations EMPTY_MAIN
    EXPECT_LINKS(AT_8("component = 2) out double b;"));
    EXPECT_ERROR("shares a location", AT_8("component = 0) out double b;"));
    EXPECT_ERROR("another type", AT_8("component = 2) out float b;"));
    EXPECT_LINKS(V450 "layout(location = 28) out B { vec4 a, b; } b[2];" EMPTY_MAIN);
    EXPECT_ERROR("no room", V450 "layout(location = 29) out B { vec4 a, b; } b[2];" EMPTY_MAIN);
    EXPECT_LINKS(FRAGMENT V450 "layout(location = 0) out vec3 a; layout(location = 0, component = 3) out float b;"
                               "void main() { a = vec3(b = 1); }");
}

/* Issue 16 of ARB_enhanced_layouts: they may alias altogether, so they may also lie side by side. */
TEST(attributes_of_different_types_may_share_a_location)
{
    EXPECT_LINKS(V450 "layout(location = 2) in ivec2 a; layout(location = 2, component = 2) in float b;"
                      "uniform bool u; void main() { gl_Position = vec4(u ? a.x : b); }");
}

#define IMAGE_USER(version, access, use) \
    version "layout(rgba8) " access " uniform highp image2D i; void main() { " use "; }"
#define IMAGE_READER(version) IMAGE_USER(version, "readonly", "gl_Position = imageLoad(i, ivec2(0))")
#define IMAGE_WRITER(version) FRAGMENT IMAGE_USER(version, "writeonly", "imageStore(i, ivec2(0), vec4(1))")

TEST(on_the_desktop_one_stage_may_write_an_image_that_another_only_reads)
{
    Log log;
    GlslProgram *program = LINK(&log, IMAGE_READER(V450), IMAGE_WRITER(V450));
    assert_true(program->linked);
    assert_false(program->samplers[0].is_read_only);
    resource_release(&program->resource);
    EXPECT_ERROR("different qualifiers", IMAGE_READER(ES310), IMAGE_WRITER(ES310));
}

/* The offsets follow from section 7.6.2.2 of OpenGL 4.5. */
TEST(a_storage_block_has_the_layout_std430)
{
    static const struct {
        const char *name;
        int offset, count, array_stride, matrix_stride, top_level_count, top_level_stride;
    } expected[] = {{"a", 0, 3, 4, 0, 1, 0},         {"b", 16, 1, 0, 8, 1, 0},       {"c", 32, 1, 0, 0, 1, 0},
                    {"d[0]", 64, 3, 16, 0, 2, 48},   {"e", 200, 1, 0, 0, 1, 0},      {"f", 256, 1, 0, 0, 1, 0},
                    {"s[0].x", 264, 1, 0, 0, 0, 24}, {"s[0].y", 272, 2, 8, 0, 0, 24}};
    Log log;
    GlslProgram *program = LINK(&log, GROUP "struct S { float x; vec2 y[2]; }; layout(std430, binding = 3) buffer B {"
                                            "float a[3]; mat2 b; dvec3 c; vec3 d[2][3]; layout(offset = 200) int e;"
                                            "layout(align = 64) int f; S s[]; }; void main() { e = 1; }");
    assert_int_equal(program->resources[GLSL_BUFFER_VARIABLES].count, COUNT_OF(expected));
    for (int i = 0; i < COUNT_OF(expected); i++) {
        const GlslResource *variable = find(program, GLSL_BUFFER_VARIABLES, expected[i].name);
        assert_int_equal(variable->offset, expected[i].offset);
        assert_int_equal(variable->count, expected[i].count);
        assert_int_equal(variable->array_stride, expected[i].array_stride);
        assert_int_equal(variable->matrix_stride, expected[i].matrix_stride);
        assert_int_equal(variable->top_level_count, expected[i].top_level_count);
        assert_int_equal(variable->top_level_stride, expected[i].top_level_stride);
    }
    assert_int_equal(find(program, GLSL_STORAGE_BLOCKS, "B")->bytes, 264 + 24);
    assert_int_equal(find(program, GLSL_STORAGE_BLOCKS, "B")->binding, 3);
    resource_release(&program->resource);

    EXPECT_ERROR("more than 16 storage blocks", GROUP "buffer B { int a; } b[17];" EMPTY_MAIN);
    EXPECT_ERROR("different members", V450 "buffer B { int a; };" EMPTY_MAIN,
                 FRAGMENT V450 "readonly buffer B { int a; };" EMPTY_MAIN);
    EXPECT_ERROR("overlaps another", V450 "layout(binding = 1) uniform atomic_uint a[2];" EMPTY_MAIN,
                 FRAGMENT V450 "layout(binding = 1, offset = 4) uniform atomic_uint b;" EMPTY_MAIN);
}

TEST(uniforms_go_around_the_located_ones)
{
    Log log;
    GlslProgram *program =
        LINK(&log, V450 "struct S { mat4 m; float f[2]; }; uniform float c[2], d;"
                        "layout(location = 1) uniform float unused; layout(location = 4) uniform S s[2];"
                        "void main() { gl_Position = s[0].m[0] * c[1] * d; }");
    assert_int_equal(find(program, GLSL_UNIFORMS, "s[1].f")->location, 8);
    assert_int_equal(find(program, GLSL_UNIFORMS, "c")->location, 2);
    assert_int_equal(find(program, GLSL_UNIFORMS, "d")->location, 10);
    resource_release(&program->resource);

    EXPECT_ERROR("shares location 5", V450 "layout(location = 4) uniform float a[2];" EMPTY_MAIN,
                 FRAGMENT V450 "layout(location = 5) uniform float b;" EMPTY_MAIN);
}

TEST(subroutines_have_rules_of_their_own)
{
    EXPECT_ERROR("no subroutine has the type",
                 V450 PICK "subroutine void U(); subroutine uniform U u; void main() { u(); }");
    EXPECT_ERROR("is recursive",
                 V450 PICK "subroutine uniform T t; subroutine(T) float two() { return t(); }" EMPTY_MAIN);
    EXPECT_ERROR("another function has the name", V450 PICK EMPTY_MAIN, V450 "void one(int i) {}");
}

TEST(the_shader_can_lay_feedback_out)
{
    Log log;
    GlslProgram *program = link_texts(
        (const char *[]){V450 "struct S { float f; double d; }; layout(xfb_buffer = 1, xfb_offset = 8) out S s;"
                              "layout(xfb_buffer = 2, xfb_offset = 4) out B { vec2 v; } b[2];"
                              "layout(xfb_buffer = 3, xfb_stride = 20) out;" EMPTY_MAIN,
                         NULL},
        (GlslLinkOptions){.feedback_names = (const char *[]){"ignored"}, .feedback_name_count = 1}, &log);
    assert_int_equal(find(program, GLSL_FEEDBACK_VARYINGS, "s.d")->offset, 16);
    assert_int_equal(find(program, GLSL_FEEDBACK_VARYINGS, "B[1].v")->owner, 2);
    static const int strides[] = {0, 6, 3, 5};
    for (int i = 0; i < COUNT_OF(strides); i++)
        assert_int_equal(program->feedback.buffer[i].word_count, strides[i]);
    assert_int_equal(program->feedback.buffer[1].word[3], FEEDBACK_GAP);
    resource_release(&program->resource);

    EXPECT_ERROR("overlaps", V450 "layout(xfb_offset = 0) out vec2 a;" EMPTY_MAIN,
                 V450 "layout(xfb_offset = 4) out int b;");
    EXPECT_ERROR("stride of feedback buffer 0", V450 "layout(xfb_offset = 0) out vec2 a;" EMPTY_MAIN,
                 V450 "layout(xfb_stride = 4) out;");
}

TEST_GROUP(linking, cmocka_unit_test(a_program_needs_the_right_stages),
           cmocka_unit_test(varyings_meet_by_location_or_else_by_name),
           cmocka_unit_test(an_output_is_as_large_as_the_input_that_it_feeds),
           cmocka_unit_test(an_array_of_blocks_cannot_overflow_its_size),
           cmocka_unit_test(locations_and_components_may_not_overlap),
           cmocka_unit_test(attributes_of_different_types_may_share_a_location),
           cmocka_unit_test(on_the_desktop_one_stage_may_write_an_image_that_another_only_reads),
           cmocka_unit_test(a_storage_block_has_the_layout_std430),
           cmocka_unit_test(uniforms_go_around_the_located_ones), cmocka_unit_test(subroutines_have_rules_of_their_own),
           cmocka_unit_test(the_shader_can_lay_feedback_out))
