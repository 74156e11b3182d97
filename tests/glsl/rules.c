/* What the checker and the linker refuse, and the tables that a program gets. */
#include "tests/glsl/harness.h"

#include <string.h>

TEST(the_checker_names_the_broken_rule)
{
    static const CompileCase cases[] = {
        {"float a = 1;", "must be `float', not `int'"},
        {V120 "int a = 1.0;", "must be `int', not `float'"},
        {"vec3 a = mat2(1.0) * vec3(1.0);", "`*' does not apply to `mat2' and `vec3'"},
        {"int a = 5 % 2;", "`%' needs #version 130"},
        {"vec2 a = vec2(1, 2, 3);", "too many arguments"},
        {"vec3 a = vec3(1, 2);", "needs 3 components"},
        {"float a = vec2(1).z;", "no component `z'"},
        {"void main() { gl_Position.xx.x = 1.0; }", "repeats a component"},
        {"uniform float u; void main() { u++; }", "read-only"},
        {"uniform int n; float a[n];", "must be a constant int"},
        {V120 "float a[(1, 2)];", "must be a constant int"},
        {"float a[2]; float b = a[2];", "outside 0 to 1"},
        {"float a[]; float b = a[3]; float a[3];", "has been indexed by 3"},
        {"float a[2], b[2]; void main() { a = b; }", "needs #version 120"},
        {"sampler2D s;", "must be a uniform or a parameter"},
        {"varying int i;", "a varying must be"},
        {"void main() { discard; }", "only in a fragment shader"},
        {"float a = dFdx(1.0);", "only in a fragment shader"},
        {"void main() { break; }", "only in a loop"},
        {"float abs(int a); float b = abs(1.0);", "no function matches the call `abs(float)'"},
        {V120 "int g(float a, int b); int g(int a, float b); int c = g(1, 1);", "more than one function"},
        {FRAGMENT "void main() { gl_FragColor = gl_FragData[0] = vec4(1); }", "both gl_FragData and gl_FragColor"},
    };
    expect_compiles(cases, COUNT_OF(cases));
}

TEST(the_linker_names_the_broken_rule)
{
    EXPECT_ERROR("no vertex shader defines `main'", "void f() {}");
    EXPECT_ERROR("`main' is defined by more than one", MAIN, MAIN);
    EXPECT_ERROR("does not write to `gl_Position'", "void main() {}");
    EXPECT_ERROR("`g' is called, but never defined", "vec4 g(); void main() { gl_Position = g(); }");
    EXPECT_ERROR("does not match its definition", "int g();" MAIN, "float g() { return 1.0; }");
    EXPECT_ERROR("is recursive", "void b(); void a() { b(); }" MAIN, "void a(); void b() { a(); }");
    EXPECT_ERROR("declared as `float' and as `int'", "uniform float u;" MAIN, FRAGMENT "uniform int u; void main() {}");
    EXPECT_ERROR("but indexed by 2", "float a[2];" MAIN, "float a[]; void g() { a[2] = 1.0; }");
    EXPECT_ERROR("initializers of `a'", "float a = 1.0;" MAIN, "float a = 2.0;");
    EXPECT_ERROR("which no vertex shader writes", "varying vec4 v;" MAIN,
                 FRAGMENT "varying vec4 v; void main() { gl_FragColor = v; }");
    EXPECT_ERROR("more than 16 samplers", FRAGMENT
                 "uniform sampler1D s[17]; uniform int i; void main() { gl_FragColor = texture1D(s[i], 0.0); }");
    EXPECT_LINKS("void g(); void main() { if (false) g(); gl_Position = gl_Vertex; }");
    EXPECT_LINKS(FRAGMENT "varying vec4 v; void main() { gl_FragColor = v; }");
    EXPECT_LINKS("int i = min(1, 2) + 1;" MAIN);
    EXPECT_ERROR("invariant in only one stage", "varying float v;" MAIN,
                 FRAGMENT V120 "invariant varying float v; void main() {}");
    EXPECT_LINKS(V120 "#pragma STDGL invariant(all)\nvarying float v;" MAIN,
                 FRAGMENT V120 "invariant varying float v; void main() {}");
    EXPECT_LINKS("struct S { int a; }; S g(S s); void main() { gl_Position = vec4(g(S(1)).a); }",
                 "struct S { int a; }; S g(S s) { return s; }");
}

TEST(an_unwritten_varying_is_an_error_only_if_it_matters)
{
    const char *const vertex_shaders[] = {MAIN, "varying vec4 v;" MAIN};
    for (int i = 0; i < COUNT_OF(vertex_shaders); i++) {
        const char *vertex = vertex_shaders[i];
        EXPECT_LINKS(vertex, FRAGMENT "varying vec4 v; void main() { vec4 n = normalize(v); gl_FragColor = vec4(1); }");
        EXPECT_LINKS(vertex,
                     FRAGMENT "varying vec4 v; const bool on = false; void main() { if (on) gl_FragColor = v; }");
        EXPECT_LINKS(vertex, FRAGMENT "varying vec4 v; void main() { gl_FragColor = v; gl_FragColor = vec4(1); }");
        EXPECT_ERROR("`v', which no vertex shader writes", vertex,
                     FRAGMENT "varying vec4 v; void main() { if (v.w > 0.5) discard; }");
    }
    EXPECT_LINKS(V130 "out vec4 v;" MAIN, FRAGMENT V130 "in vec4 v; void main() { gl_FragColor = v; }");
}

static void expect_uniform(const GlslResource *uniform, const char *name, int count, int word)
{
    assert_string_equal(uniform->name, name);
    assert_int_equal(uniform->count, count);
    assert_int_equal(uniform->word, word);
}

TEST(uniforms_are_listed_once_with_structures_taken_apart)
{
    Log log;
    GlslProgram *program =
        LINK(&log, V120 "uniform float unused; uniform bvec2 b; void main() { gl_Position = vec4(b, 0, 1); }",
             FRAGMENT V120 "uniform bvec2 b = bvec2(false, true); uniform struct { sampler2D t; vec2 at[3]; } s[2];"
                           "void main() { if (b.x) gl_FragColor = texture2D(s[1].t, s[0].at[1]); }");
    assert_int_equal(program->resources[GLSL_UNIFORMS].count, 5);
    expect_uniform(&program->resources[GLSL_UNIFORMS].items[0], "b", 1, 0);
    expect_uniform(&program->resources[GLSL_UNIFORMS].items[2], "s[0].at", 3, 3);
    expect_uniform(&program->resources[GLSL_UNIFORMS].items[3], "s[1].t", 1, 9);
    assert_int_equal(program->initial_words[1].i, 1);
    assert_int_equal(program->samplers[0].stages, 0);
    assert_int_equal(program->samplers[1].stages, 1 << GLSL_FRAGMENT);
    resource_release(&program->resource);
}

TEST(a_uniform_array_ends_at_its_last_used_element)
{
    Log log;
    GlslProgram *program = LINK(&log,
                                V120 "uniform vec4 a[90], b[5]; uniform int kept[2] = int[](1, 2);"
                                     "void main() { gl_Position = a[3] + b[int(gl_Vertex.x)]; }",
                                FRAGMENT "uniform vec4 a[90]; void main() { gl_FragColor = a[40]; }");
    expect_uniform(&program->resources[GLSL_UNIFORMS].items[0], "a", 41, 0);
    expect_uniform(&program->resources[GLSL_UNIFORMS].items[1], "b", 5, 4 * 41);
    expect_uniform(&program->resources[GLSL_UNIFORMS].items[2], "kept", 2, 4 * 46);
    resource_release(&program->resource);
}

TEST(only_the_state_that_is_read_is_asked_for)
{
    Log log;
    GlslProgram *program = LINK(&log, "void main() { gl_Position = gl_LightSource[2].position; }");
    assert_int_equal(program->state_count, 1);
    assert_int_equal(program->states[0].state, GLSL_STATE_LIGHT_SOURCE);
    assert_int_equal(program->states[0].index, 2);
    expect_uniform(&program->resources[GLSL_UNIFORMS].items[3], "gl_LightSource[2].position", 1,
                   program->states[0].offset + offsetof(GlslLightSource, position) / sizeof(float));
    assert_int_equal(program->word_count, program->states[0].offset + sizeof(GlslLightSource) / sizeof(float));
    resource_release(&program->resource);
}

TEST(attributes_go_around_the_bound_ones)
{
    const char *sources[] = {"attribute vec4 a, b, unused; attribute mat4 m; void main() { gl_Position = m * a + b; }",
                             NULL};
    Log log;
    GlslBinding bindings[] = {{"b", 2, 0}, {"unused", 0, 0}, {"m", 13, 0}};
    GlslProgram *program = link_texts(sources, (GlslLinkOptions){.attributes = bindings, .attribute_count = 2}, &log);
    assert_int_equal(program->resources[GLSL_INPUTS].count, 3);
    assert_int_equal(program->resources[GLSL_INPUTS].items[0].location, 0);
    assert_int_equal(program->resources[GLSL_INPUTS].items[1].location, 2);
    assert_int_equal(program->resources[GLSL_INPUTS].items[2].location, 3);
    resource_release(&program->resource);

    program = link_texts(sources, (GlslLinkOptions){.attributes = bindings, .attribute_count = 3}, &log);
    assert_non_null(strstr(log.text, "no room for the attribute `m'"));
    resource_release(&program->resource);
}

TEST_GROUP(rules, cmocka_unit_test(the_checker_names_the_broken_rule),
           cmocka_unit_test(the_linker_names_the_broken_rule),
           cmocka_unit_test(an_unwritten_varying_is_an_error_only_if_it_matters),
           cmocka_unit_test(uniforms_are_listed_once_with_structures_taken_apart),
           cmocka_unit_test(a_uniform_array_ends_at_its_last_used_element),
           cmocka_unit_test(only_the_state_that_is_read_is_asked_for),
           cmocka_unit_test(attributes_go_around_the_bound_ones))
