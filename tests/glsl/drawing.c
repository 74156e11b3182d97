/* What needs a context to be seen: uniform buffers, lookups, a geometry shader's inputs, and fragment shaders. */
#include "tests/support/pixels.h"

#include <stdio.h>

#define V330 "#version 330\n#extension GL_ARB_shading_language_420pack : require\n"
#define PASS_POSITION "in vec4 position; void main() { gl_Position = position; }"

enum { SIDE = CANVAS_SIZE };
static const uint32_t GREEN = RGBA(0, 255, 0, 255);

/* `declarations` define bool holds(int n). It is called with each pixel's x modulo 2, and must be true. */
static void expect_to_hold(const char *vertex, const char *geometry, const char *declarations)
{
    char fragment[2000];
    (void)snprintf(fragment, sizeof fragment,
                   V330 "%s out vec4 color; void main() { color = vec4(0, holds(int(gl_FragCoord.x) & 1), 0, 1); }",
                   declarations);
    GLuint program = link_program(attach_program(vertex ? vertex : V330 PASS_POSITION, geometry, fragment));
    assert_int_not_equal(program, 0);
    glUseProgram(program);
    glClear(GL_COLOR_BUFFER_BIT);
    draw_rect(-1, -1, 1, 1);
    glUseProgram(0);
    glDeleteProgram(program);
    assert_rect(0, 0, SIDE, SIDE, GREEN);
}

/* Word N of binding B holds 1000 * B + N. */
static void bind_counting_buffer(GLuint binding)
{
    float words[64];
    for (int i = 0; i < COUNT_OF(words); i++)
        words[i] = (float)(1000 * binding + i);
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBufferBase(GL_UNIFORM_BUFFER, binding, buffer);
    glBufferData(GL_UNIFORM_BUFFER, sizeof words, words, GL_STATIC_DRAW);
}

#define BLOCK                                                                                         \
    "struct S { float x; mat2x3 m; }; layout(std140, binding = 1) uniform B { bool no, yes; mat2 c; " \
    "layout(row_major) S s[2]; } b[2];"

TEST(a_block_is_read_by_its_layout)
{
    bind_counting_buffer(1);
    bind_counting_buffer(2);
    expect_to_hold(NULL, NULL,
                   BLOCK "bool holds(int n) { return b[0].c[n][1 - n] == 1005 + 3 * n && b[1].c[1].x == 2008; }");
    expect_to_hold(NULL, NULL, BLOCK "bool holds(int n) { return b[1].s[n].m[n].zy[n] == (n == 0 ? 2024 : 2037); }");
    expect_to_hold(NULL, NULL, BLOCK "bool holds(int n) { return b[0].s[n + 7].m[0][n - 9] == 1032; }");
    expect_to_hold(NULL, NULL,
                   BLOCK "bool holds(int n) { S s[2] = b[0].s; s[0].x -= 1000;"
                         "return s[0] == S(12, 1000 + mat2x3(16, 20, 24, 17, 21, 25)) && s[1].x == 1028; }");
    glBindBuffer(GL_UNIFORM_BUFFER, 0);
}

TEST(blocks_pass_through_a_geometry_shader)
{
    expect_to_hold(V330 "in vec4 position; out In { vec2 at; flat int id[2]; } v; out mat2 m; void main() {"
                        "  gl_Position = position; v.at = position.xy; v.id = int[](3, 4); m = mat2(position);"
                        "  gl_ClipDistance[5] = position.y; }",
                   V330 "layout(triangles) in; layout(triangle_strip, max_vertices = 3) out; uniform int zero;"
                        "in In { vec2 at; flat int id[2]; } v[]; in mat2 m[]; out Out { flat int id; } w[2];"
                        "mat2 pick(mat2 all[3], int i) { return all[i]; }"
                        "void main() { for (int i = zero; i < v.length(); i++) {"
                        "  bool same = v[i].at == pick(m, i)[0] && gl_in[i].gl_ClipDistance[5] == v[i].at.y;"
                        "  for (int k = zero; k < 2; k++) w[k].id = same ? v[i].id[k] : 0;"
                        "  gl_Position = gl_in[i].gl_Position; EmitVertex(); } }",
                   "in Out { flat int id; } w[2]; bool holds(int n) { return w[n].id == 3 + n; }");
}

TEST(frag_coord_follows_its_conventions)
{
    const char *vertex =
        V330 "in vec4 position; out vec2 at; void main() { gl_Position = position; at = 32 + 32 * position.xy; }";
    expect_to_hold(vertex, NULL,
                   "layout(origin_upper_left) in vec4 gl_FragCoord; in vec2 at;"
                   "bool holds(int n) { return distance(gl_FragCoord.xy, vec2(at.x, 64 - at.y)) < 0.01; }");
    expect_to_hold(vertex, NULL,
                   "layout(pixel_center_integer) in vec4 gl_FragCoord; in vec2 at;"
                   "bool holds(int n) { return gl_FragCoord.xy == floor(at); }");
}

/* Level L of a 4x4 texture on unit 3 holds (x, y, L, 1). */
static void bind_numbered_texture(void)
{
    GLuint texture;
    glGenTextures(1, &texture);
    glActiveTexture(GL_TEXTURE3);
    glBindTexture(GL_TEXTURE_2D, texture);
    for (int level = 0; level < 3; level++) {
        int side = 4 >> level;
        float texels[16][3];
        for (int i = 0; i < side * side; i++) {
            int x = i % side, y = i / side;
            texels[i][0] = (float)x, texels[i][1] = (float)y, texels[i][2] = (float)level;
        }
        glTexImage2D(GL_TEXTURE_2D, level, GL_RGBA32F, side, side, 0, GL_RGB, GL_FLOAT, texels);
    }
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
}

#define GIVES(call, value) \
    "layout(binding = 3) uniform sampler2D s; bool holds(int n) { return " call " == " value "; }"

TEST(each_argument_of_a_lookup_reaches_its_place)
{
    static const char *const cases[] = {
        GIVES("textureSize(s, n)", "ivec2(4 >> n)"),
        GIVES("texelFetchOffset(s, ivec2(0, 1), n, ivec2(1, -1))", "vec4(1, 0, n, 1)"),
        GIVES("textureProj(s, vec3(3, 1, 5))", "vec4(2, 0, 0, 1)"),
        GIVES("textureProjLodOffset(s, vec4(1, 1, 9, 5), float(n), ivec2(0, 1))", "vec4(0, 1, n, 1)"),
        GIVES("textureOffset(s, gl_FragCoord.xy / 4, ivec2(1, 0), 2.0).z", "2"),
        GIVES("textureGradOffset(s, vec2(0.1), vec2(0), vec2(0, 0.5), ivec2(1, 0))", "vec4(1, 0, 1, 1)"),
        ("#extension GL_ARB_shader_texture_lod : require\n" GIVES("texture2DGradARB(s, vec2(0), vec2(n, 0), vec2(0)).z",
                                                                  "2 * n")),
    };
    bind_numbered_texture();
    for (int i = 0; i < COUNT_OF(cases); i++)
        expect_to_hold(NULL, NULL, cases[i]);
}

/* (1 + 2^-12)^2 is 1 + 2^-11 + 2^-24, and only a fused product keeps the last term. */
#define FUSED(expression, value)                                                                                      \
    "const float e = 1.0 / 4096, a = 1 + e, c = 1 + 2 * e; const float folded = " expression "; uniform float u = a;" \
    "bool holds(int n) { float a = u; return " expression " == folded && folded == " value "; }"

TEST(a_fragment_shader_fuses_what_is_spelled_as_a_product_and_a_sum)
{
    static const char *const cases[] = {
        FUSED("a * a - c", "e * e"),    FUSED("(c - a * vec2(1, a)).y", "-e * e"),
        FUSED("-c + (a * a)", "e * e"), FUSED("dot(vec2(-c, a), vec2(1, a))", "e * e"),
        FUSED("float(a * a) - c", "0"), FUSED("a * a + a * -a", "-e * e"),
    };
    for (int i = 0; i < COUNT_OF(cases); i++)
        expect_to_hold(NULL, NULL, cases[i]);
    expect_to_hold(NULL, NULL,
                   "const float e = 1.0 / 4096; uniform float a = 1 + e;"
                   "bool holds(int n) { float c = 1 + 2 * e; c -= a * a; return c == -e * e; }");
}

#define ENABLE(extension) "#extension GL_ARB_" extension " : require\n"

TEST(a_precise_result_is_fused_only_by_fma)
{
    expect_to_hold(NULL, NULL,
                   ENABLE("gpu_shader5") "const float e = 1.0 / 4096, c = 1 + 2 * e; uniform float a = 1 + e;"
                                         "float rest() { return a * a - c; }"
                                         "bool holds(int n) { precise vec2 r = vec2(rest(), fma(a, a, -c));"
                                         "return r == vec2(0, e * e); }");
}

/* The reciprocal of so large a number is subnormal, so a product with it would be zero. */
TEST(a_precise_division_is_never_a_product)
{
    expect_to_hold(NULL, NULL,
                   ENABLE("gpu_shader5") "uniform float large = 3e38; bool holds(int n) {"
                                         "precise float x = gl_FragCoord.x > 0 ? large : 1;"
                                         "return x / large == 1 && vec3(x) / x == vec3(1); }");
}

TEST(a_computed_index_picks_a_block_and_stays_in_its_array)
{
    bind_counting_buffer(1);
    bind_counting_buffer(2);
    expect_to_hold(NULL, NULL,
                   ENABLE("gpu_shader5") BLOCK
                   "uniform int one = 1; bool holds(int n) {"
                   "return b[one].c[n].x == 2004 + 4 * n && b[one - 1].s[n].x == 1012 + 16 * n &&"
                   "b[one + 99].s[0].x == 2012 && b[-one].s[0].x == 1012; }");
    glBindBuffer(GL_UNIFORM_BUFFER, 0);
}

TEST(doubles_come_from_blocks_and_varyings)
{
    double numbers[32];
    for (int i = 0; i < COUNT_OF(numbers); i++)
        numbers[i] = 1e10 + i;
    bind_counting_buffer(1);
    glBufferData(GL_UNIFORM_BUFFER, sizeof numbers, numbers, GL_STATIC_DRAW);
    expect_to_hold(
        V330 ENABLE("gpu_shader_fp64") "in vec4 position; flat out dvec3 v;"
                                       "void main() { gl_Position = position; v = dvec3(0.1lf, 0.2lf, 0.3lf); }",
        NULL,
        ENABLE(
            "gpu_shader_fp64") "layout(std140, binding = 1) uniform B { float f; dmat2x3 c;"
                               "layout(row_major) dmat3x2 r; }; flat in dvec3 v; bool holds(int n) {"
                               "return c[n].zy - 1e10lf == dvec2(6, 5) + 4 * n && r[n + 1][n] == 1e10lf + 13 + 5 * n &&"
                               "dmat2(r) - 1e10lf == dmat2(12, 16, 13, 17) && v.zx[n] == (n == 0 ? 0.3lf : 0.1lf); }");
    glBindBuffer(GL_UNIFORM_BUFFER, 0);
}

TEST(a_subroutine_call_runs_only_the_chosen_function)
{
    GLuint program = build_program(
        V330 PASS_POSITION,
        "#version 430\nsubroutine int Step(int by, inout int sum); subroutine uniform Step steps[2]; int calls;"
        "layout(index = 3) subroutine(Step) int add(int by, inout int sum) { calls++; sum += by; return 1; }"
        "layout(index = 1) subroutine(Step) int scale(int by, inout int sum) { calls++; sum *= ++by; return 2; }"
        "out vec4 color; void main() { int sum = 5, by = 2, last;"
        "  for (int i = 0; i < 2; i++) last = steps[i](by++, sum);"
        "  color = vec4(sum, last, calls, by) / 255; }");
    glUseProgram(program);
    glUniformSubroutinesuiv(GL_FRAGMENT_SHADER, 2, (GLuint[]){3, 1});
    draw_rect(-1, -1, 0, 1);
    glUniformSubroutinesuiv(GL_FRAGMENT_SHADER, 2, (GLuint[]){1, 3});
    draw_rect(0, -1, 1, 1);
    assert_rect(0, 0, SIDE / 2, SIDE, RGBA(28, 2, 2, 4));
    assert_rect(SIDE / 2, 0, SIDE / 2, SIDE, RGBA(18, 1, 2, 4));
}

TEST(es_clips_by_distances_under_its_extension)
{
    GLuint program = build_program(
        "#extension GL_APPLE_clip_distance : require\n"
        "attribute vec4 position; varying float gl_ClipDistance[gl_MaxClipDistances];"
        "void main() { gl_Position = position; for (int i = 0; i < 8; i++) gl_ClipDistance[i] = position[i - 6]; }",
        "void main() { gl_FragColor = vec4(0, 1, 0, 1); }");
    glUseProgram(program);
    glEnable(GL_CLIP_DISTANCE7);
    draw_rect(-1, -1, 1, 1);
    assert_rect(0, 0, SIDE, SIDE / 2, 0);
    assert_rect(0, SIDE / 2, SIDE, SIDE / 2, GREEN);
}

TEST(samplers_of_two_types_cannot_be_bound_to_one_unit)
{
    glUseProgram(build_program(V330 PASS_POSITION,
                               V330 "layout(binding = 0) uniform sampler2D a; layout(binding = 0) uniform sampler1D b;"
                                    "out vec4 color; void main() { color = texture(a, vec2(0)) + texture(b, 0.0); }"));
    draw_rect(-1, -1, 1, 1);
    assert_gl_error(GL_INVALID_OPERATION);
}

TEST(an_array_of_attributes_is_listed_by_its_bare_name)
{
    GLuint program =
        build_program(V330 "layout(location = 3) in mat2 a[2]; void main() { gl_Position = vec4(a[1]); }", NULL);
    char name[8];
    GLint size;
    glGetActiveAttrib(program, 0, sizeof name, NULL, &size, &(GLenum){0}, name);
    assert_string_equal(name, "a");
    assert_int_equal(size, 2);
    assert_int_equal(glGetAttribLocation(program, "a[1]"), 5);
}

TEST_GROUP(drawing, CORE_TEST(a_precise_result_is_fused_only_by_fma), CORE_TEST(a_precise_division_is_never_a_product),
           CORE_TEST(a_computed_index_picks_a_block_and_stays_in_its_array),
           CORE_TEST(doubles_come_from_blocks_and_varyings), CORE_TEST(a_subroutine_call_runs_only_the_chosen_function),
           CORE_TEST(an_array_of_attributes_is_listed_by_its_bare_name),
           CORE_TEST(samplers_of_two_types_cannot_be_bound_to_one_unit),
           ES_TEST(es_clips_by_distances_under_its_extension), CORE_TEST(a_block_is_read_by_its_layout),
           CORE_TEST(blocks_pass_through_a_geometry_shader), CORE_TEST(frag_coord_follows_its_conventions),
           CORE_TEST(each_argument_of_a_lookup_reaches_its_place),
           CORE_TEST(a_fragment_shader_fuses_what_is_spelled_as_a_product_and_a_sum))
