/* What each version, profile and extension lets a shader say. */
#include "tests/glsl/harness.h"

#define PACK ENABLE("ARB_shading_language_420pack")

TEST(a_context_offers_its_own_versions)
{
    static const CompileCase cases[] = {
        {CORE_CONTEXT "#version 330 core\n", NULL},
        {CORE_CONTEXT V120, NULL},
        {CORE_CONTEXT "#version 100\n", NULL},
        {CORE_CONTEXT "#version 300 es\n", NULL},
        {CORE_CONTEXT V330, "a core context has no compatibility profile"},
        {"#version 140 core\n", "unexpected `core'"},
        {"#version 330 es\n", "unexpected `es'"},
        {"#version 300\n", "expected `es'"},
        {ES_CONTEXT V120, "version 120 is not supported; 100, 300 es and 310 es are"},
        {ES100 "#if __VERSION__ != 100 || !GL_ES || !GL_FRAGMENT_PRECISION_HIGH\n#error\n#endif", NULL},
        {V150 "#if !GL_core_profile || defined GL_compatibility_profile || defined GL_ES\n#error\n#endif", NULL},
        {V330 "#if !GL_compatibility_profile || defined GL_EXT_frag_depth\n#error\n#endif", NULL},
    };
    expect_compiles(cases, COUNT_OF(cases));
}

TEST(a_missing_feature_names_what_would_give_it)
{
    static const CompileCase cases[] = {
        {V120 "uint a;", "`uint' needs #version 130"},
        {V120 "float uint, smooth, layout, filter;", NULL},
        {V130 "float filter;", "`filter' is a reserved word"},
        {V120 "int a = 1 << 2;", "the operator `<<' needs #version 130"},
        {V120 "in vec4 a;", "needs #version 130"},
        {V130 "uniform B { int a; };", "needs #version 140 or GL_ARB_uniform_buffer_object"},
        {V120 ENABLE("ARB_uniform_buffer_object") "layout(packed, ROW_MAJOR) uniform B { mat2 a; };", NULL},
        {V150 "layout(location = 1) in vec4 a;", "needs #version 330 or GL_ARB_explicit_attrib_location"},
        {V140 "out B { vec4 a; };", "needs #version 150"},
        {V150 "int a = floatBitsToInt(1.0);", "`floatBitsToInt' needs #version 330"},
        {V330 "uint a = packHalf2x16(vec2(1));", "needs #version 420 or GL_ARB_shading_language_packing"},
        {V150 MAIN, "`gl_Vertex' needs the compatibility profile"},
        {V150 ENABLE("ARB_compatibility") MAIN, NULL},
        {V140 MAIN, NULL},
        {CORE_CONTEXT V140 MAIN, "needs the compatibility profile"},
        {ENABLE("ARB_draw_instanced") "int a = gl_InstanceIDARB;", NULL},
        {ENABLE("ARB_draw_instanced") "#extension all : disable\nint a = gl_InstanceIDARB;", "is not enabled"},
        {ENABLE("EXT_texture_array") "uniform sampler2DArray s; vec4 a = texture2DArrayLod(s, vec3(0), 1.0);", NULL},
        {FRAGMENT "uniform sampler2D s; vec4 a = texture2DLod(s, vec2(0), 1.0);", "or GL_ARB_shader_texture_lod"},
    };
    expect_compiles(cases, COUNT_OF(cases));
}

TEST(integers_and_switches_have_their_rules)
{
    static const CompileCase cases[] = {
        {V130 "float a = 1u; uvec2 b = uvec2(1) << -1; float c[2u];", NULL},
        {V130 "uint a = 1;", "must be `uint', not `int'"},
        {V130 "int a = 1 & 1u;", "`&' does not apply to `int' and `uint'"},
        {V130 "ivec2 a = 1 << ivec2(1);", "`<<' does not apply"},
        {V130 "float a = 1.0 % 2.0;", "`%' does not apply"},
        {V130 "void main() { switch (1.0) {} }", "takes `int' or `uint'"},
        {V130 "void main() { switch (1u) { case 1: break; } }", "the label must be `uint'"},
        {V130 "void main() { switch (1) { case 2: case 1 + 1: break; } }", "has this label already"},
        {V130 "void main() { switch (1) { default: default: break; } }", "has this label already"},
        {V130 "void main() { switch (1) { case -1: default: switch (1) { case -1: default: ; } } }", NULL},
        {V130 "void main() { switch (1) { int a; } }", "expected `case'"},
        {V130 "void main() { switch (1) { case 1: } }", "needs a statement"},
        {V130 "void main() { switch (1) { case 1: { case 2: ; } } }", "only directly in a switch"},
        {V130 "void main() { switch (1) { case 1: continue; } }", "only in a loop"},
        {V130 "void main() { for (int i = 0;;) { int i; } }", "already declared"},
    };
    expect_compiles(cases, COUNT_OF(cases));
}

TEST(qualifiers_have_an_order_and_a_place)
{
    static const CompileCase cases[] = {
        {V130 "invariant flat centroid out highp vec4 a;", NULL},
        {V130 "out flat vec4 a;", "`flat' must come before `out'"},
        {V130 PACK "highp out centroid flat invariant vec4 a;", NULL},
        {V130 PACK "flat smooth out vec4 a;", "`smooth' cannot follow `flat'"},
        {V130 "flat in vec4 a;", "cannot be qualified with `flat'"},
        {V130 "in bool a;", "an attribute cannot have the type `bool'"},
        {V130 "highp bool a;", "cannot have a precision"},
        {FRAGMENT V130 "in ivec2 a;", "must be `flat'"},
        {FRAGMENT V130 "out mat2 a;", "cannot have the type `mat2'"},
        {FRAGMENT V130 "out vec4 a; void main() { a = gl_FragColor = vec4(1); }", "both gl_FragColor and a"},
        {V330 "layout(location = 0) out vec4 a;", "needs #version 410 or GL_ARB_separate_shader_objects"},
        {FRAGMENT V330 "layout(location = 0, index = 2) out vec4 a;", "`index' must be 0 or 1"},
        {V330 PACK "layout(binding = 95) uniform sampler2D a[2];", "goes past the 96"},
        {V330 PACK "layout(binding = 2147483647) uniform B { int a; } b[2];", "goes past the 84"},
        {FRAGMENT V150 "vec4 a = gl_FragCoord; layout(origin_upper_left) in vec4 gl_FragCoord;", "after it is used"},
        {V130 "out float gl_ClipDistance[9];", "cannot be more than 8"},
    };
    expect_compiles(cases, COUNT_OF(cases));
}

TEST(a_binding_must_fit_the_size_that_the_link_gives_an_array)
{
#define BOUND_ARRAY FRAGMENT V130 PACK "layout(binding = 94) uniform sampler1D s[]; void main() { gl_FragColor = "
    EXPECT_LINKS(BOUND_ARRAY "texture(s[1], 0.0); }");
    EXPECT_ERROR("goes past the 96", BOUND_ARRAY "texture(s[2], 0.0); }");
}

TEST(blocks_and_geometry_inputs_have_their_rules)
{
    static const CompileCase cases[] = {
        {V150 "uniform B { int a; }; float a;", "`a' is already declared"},
        {V150 "uniform B { int a; } b; float a;", NULL},
        {V150 "uniform B { int a; } b; float B;", "`B' is already declared"},
        {V150 "uniform B { sampler2D a; };", "outside any block"},
        {V150 "uniform B { struct { int a; } s; };", "is not allowed in GLSL 1.50"},
        {ENABLE("ARB_uniform_buffer_object") "uniform B { struct { int a; } s; };", NULL},
        {V150 "uniform B { out int a; };", "does not match the block"},
        {V150 "in B { vec4 a; };", "the inputs of a vertex shader cannot be in a block"},
        {V150 "uniform B { int a; } b[2]; int c = b[b[0].a].a;", "needs a constant index"},
        {V150 "out gl_PerVertex { vec4 gl_Position; }; float a = gl_PointSize;", "was left out"},
        {V150 "out gl_PerVertex { vec3 gl_Position; };", "must be `vec4'"},
        {GEOMETRY V150 "in vec4 a;", "must be an array"},
        {GEOMETRY V150 "in B { vec4 a; } b[]; out B { vec4 a; } c; layout(lines) in; int d[b.length() - 1];", NULL},
        {GEOMETRY V150 "in vec4 a[3]; layout(lines) in;", "has 3 elements, but the input has 2 vertices"},
        {GEOMETRY V150 "vec4 a = gl_in[2].gl_Position; layout(lines) in;", "has been indexed by 2"},
        {GEOMETRY V150 "layout(lines) in; layout(points) in;", "contradicts"},
        {GEOMETRY V150 "layout(lines) out;", "`lines' does not apply here"},
        {GEOMETRY V150 "layout(max_vertices = 257) out;", "cannot be more than 256"},
        {V150 "void main() { EmitVertex(); }", "only in a geometry shader"},
    };
    expect_compiles(cases, COUNT_OF(cases));
}

#define LOOKUP(sampler, result, call) FRAGMENT V150 "uniform int n; uniform " sampler " s; " result " a = " call ";"

TEST(a_lookup_takes_what_its_sampler_needs)
{
    static const CompileCase cases[] = {
        {LOOKUP("usampler2DArray", "uvec4", "textureOffset(s, vec3(0), ivec2(1), 2.0)"), NULL},
        {LOOKUP("sampler1DShadow", "float", "textureProjGradOffset(s, vec4(0), 1.0, 1.0, 1)"), NULL},
        {LOOKUP("samplerCubeShadow", "float", "textureGrad(s, vec4(0), vec3(0), vec3(0))"), NULL},
        {LOOKUP("isampler2DMSArray", "ivec4", "texelFetch(s, textureSize(s), n)"), NULL},
        {LOOKUP("samplerBuffer", "vec4", "texelFetch(s, textureSize(s))"), NULL},
        {LOOKUP("samplerCube", "ivec2", "textureSize(s, n)"), NULL},
        {LOOKUP("sampler1DShadow", "float", "texture(s, vec2(0))"), "no function matches"},
        {LOOKUP("sampler2DRect", "vec4", "texture(s, vec2(0), 1.0)"), "no function matches"},
        {LOOKUP("samplerCube", "vec4", "textureOffset(s, vec3(0), ivec2(0))"), "no function matches"},
        {LOOKUP("isampler2D", "ivec4", "texture2D(s, vec2(0))"), "no function matches"},
        {LOOKUP("sampler2D", "vec4", "textureOffset(s, vec2(0), ivec2(n))"), "must be a constant expression"},
        {LOOKUP("sampler2D[2]", "vec4", "texture(s[n], vec2(0))"), "needs a constant index"},
        {V150 "uniform sampler2D s; vec4 a = texture(s, vec2(0), 1.0);", "no function matches"},
    };
    expect_compiles(cases, COUNT_OF(cases));
}

#define FLOATS "precision mediump float;"

TEST(es_is_stricter)
{
    static const CompileCase cases[] = {
        {ES100 "float a;", NULL},
        {ES100 FRAGMENT "float a;", "`float' has no precision here"},
        {ES100 FRAGMENT "void f() { " FLOATS " vec2 a; } vec2 b;", "`vec2' has no precision here"},
        {ES300 "uniform sampler3D s;", "has no precision here"},
        {ES300 "precision lowp vec2;", "have a default precision"},
        {ES300 "float a = 1;", "must be `float', not `int'"},
        {ES300 "int a = min(1.0, 2.0);", "must be `int'"},
        {ES100 "int a = min(1, 2);", "no function matches"},
        {ES100 "float a = 1.0f;", "needs #version 300 es"},
        {ES100 "struct S { int a[2]; } s, t; void main() { s = t; }", "needs #version 300 es"},
        {ES100 "uniform float u; float a = u;", "must be a constant expression"},
        {ES300 "uniform float u = 1.0;", "is not allowed in GLSL ES 3.00"},
        {ES300 "const int a = (1, 2);", "must be a constant expression"},
        {ES300 "float a[];", "needs a size"},
        {ES300 "varying float a;", "is not allowed in GLSL ES 3.00"},
        {ES300 "out int a;", "must be `flat'"},
        {ES300 "struct S { float a; }; out S s[2];", "cannot pass between stages"},
        {ES300 "layout(STD140) uniform;", "is not a layout qualifier"},
        {ES100 "int abs(int a) { return a; } const float b = abs(1.0);", NULL},
        {ES100 "float abs(float a);", "to be declared again"},
        {ES300 "bool abs(bool a);", "to be declared again"},
        {ES100 "void f(int a) { int a; }", NULL},
        {ES300 "void f(int a) { int a; }", "already declared"},
        {ES100 "lowp int f(); highp int f() { return 1; }", "another precision"},
        {ES100 "#if A\n#endif", "`A' is not defined"},
        {ES100 "#define A 1+2\n#define A 1 + 2\n", "already has another definition"},
        {ES100 "int a;\n" ENABLE("OES_texture_3D"), "must come before all code"},
        {ES100 FRAGMENT FLOATS "void main() { dFdx(1.0); }", "or GL_OES_standard_derivatives"},
        {ES100 FRAGMENT ENABLE("OES_standard_derivatives") ENABLE("EXT_frag_depth")
             ENABLE("OES_EGL_image_external") "uniform samplerExternalOES s; void main() { gl_FragDepthEXT = "
                                              "dFdx(texture2D(s, vec2(0)).x); }",
         NULL},
        {ES300 FRAGMENT "void main() { gl_FragColor = vec4(1); }", "is not allowed in GLSL ES 3.00"},
    };
    expect_compiles(cases, COUNT_OF(cases));
}

TEST(es_programs_have_rules_of_their_own)
{
    EXPECT_LINKS(ES100 EMPTY_MAIN, ES100 FRAGMENT EMPTY_MAIN);
    EXPECT_ERROR("needs both", ES100 EMPTY_MAIN);
    EXPECT_ERROR("of the same version", ES300 EMPTY_MAIN, ES100 FRAGMENT EMPTY_MAIN);
    EXPECT_LINKS(ES100 "uniform int u;" EMPTY_MAIN, ES100 FRAGMENT "uniform int u;" EMPTY_MAIN);
    EXPECT_ERROR("different precisions", ES300 "uniform int u;" EMPTY_MAIN, ES300 FRAGMENT "uniform int u;" EMPTY_MAIN);
    EXPECT_ERROR("different precisions", ES300 "uniform struct S { int a; } u;" EMPTY_MAIN,
                 ES300 FRAGMENT "uniform struct S { int a; } u;" EMPTY_MAIN);
    EXPECT_ERROR("which no vertex shader writes", ES100 EMPTY_MAIN,
                 ES100 FRAGMENT FLOATS "varying float v; void main() { v; }");
    EXPECT_ERROR("only if gl_Position is", ES100 EMPTY_MAIN, ES100 FRAGMENT "invariant gl_FragCoord;" EMPTY_MAIN);
    EXPECT_ERROR("needs a location", ES300 EMPTY_MAIN, ES300 FRAGMENT FLOATS "out vec4 a, b;" EMPTY_MAIN);
    EXPECT_ERROR("shares a location", ES300 "layout(location = 1) in vec4 a, b; void main() { gl_Position = a + b; }",
                 ES300 FRAGMENT EMPTY_MAIN);
}

TEST_GROUP(dialects, cmocka_unit_test(a_context_offers_its_own_versions),
           cmocka_unit_test(a_missing_feature_names_what_would_give_it),
           cmocka_unit_test(integers_and_switches_have_their_rules),
           cmocka_unit_test(qualifiers_have_an_order_and_a_place),
           cmocka_unit_test(a_binding_must_fit_the_size_that_the_link_gives_an_array),
           cmocka_unit_test(blocks_and_geometry_inputs_have_their_rules),
           cmocka_unit_test(a_lookup_takes_what_its_sampler_needs), cmocka_unit_test(es_is_stricter),
           cmocka_unit_test(es_programs_have_rules_of_their_own))
