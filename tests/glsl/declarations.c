/* What GLSL 4.00 to 4.50 and ES 3.10 let a shader declare, and what the compiler makes of it. */
#include "tests/glsl/harness.h"

#define CONTROL TESS_CONTROL V400 "layout(vertices = 3) out;"
#define GROUP COMPUTE V430 "layout(local_size_x = 4) in;"
#define IN_MAIN(code) "void main() {" code "}"

TEST(new_words_are_names_in_older_versions)
{
    static const CompileCase cases[] = {
        {V330 "float sample, patch, buffer, shared, precise, subroutine, dmat2, readonly, image2DMS;", NULL},
        {ES300 "float buffer, shared, precise, dmat2;", NULL},
        {V420 "float buffer, shared, packed, row_major;", NULL},
        {V430 "float buffer;", "expected a name"},
        {ES310 "float precise;", "`precise' is not allowed in GLSL ES 3.10"},
        {V330 "double a;", "`double' needs #version 400 or GL_ARB_gpu_shader_fp64"},
        {V330 "float a = float(1.0lf);", "the suffix `lf' needs #version 400"},
        {V420 "float a[2][2];", "an array of arrays needs #version 430 or GL_ARB_arrays_of_arrays"},
        {V330 "int a = gl_MaxPatchVertices;", "needs #version 400 or GL_ARB_tessellation_shader"},
        {COMPUTE ES300, "a compute shader needs #version 310 es"},
        {V430 "layout(shared) uniform B { float a; };", NULL},
    };
    expect_compiles(cases, COUNT_OF(cases));
}

TEST(conversions_go_one_way_and_overloads_are_ranked)
{
    static const CompileCase cases[] = {
        {V400 "uint a = 1; double b = 2u; dmat2 c = mat2(1); dvec2 d = c * vec2(1) + 1;", NULL},
        {V330 "uint a = 1;", "must be `uint', not `int'"},
        {ES310 "uint a = 1;", "must be `uint', not `int'"},
        {V400 "int a = 1u;", "must be `int', not `uint'"},
        {V400 "float a = 1.0lf;", "must be `float', not `double'"},
        {V400 "int a = -8 >> 1u;", NULL},
        {V400 "double a = 1.0Lf;", "is not a number"},
        {V400 "float a = float(dvec2(1).z);", "has no component `z'"},
        {V400 "void f(uint a) {} void f(float a) {}" IN_MAIN("f(1);"), "more than one function"},
        {V400 "void f(float a, int b) {} void f(int a, float b) {}" IN_MAIN("f(1, 1);"), "more than one function"},
        {V330 "void f(float a, float b) {} void f(int a, float b) {}" IN_MAIN("f(1, 1);"), "more than one function"},
        {V400 IN_MAIN("switch (1) { case 1u: break; case 1: break; }"), "has this label already"},
    };
    expect_compiles(cases, COUNT_OF(cases));

    EXPECT_VALUES(V420 "int g(double a) { return 1; } int g(float a) { return 2; }"
                       "int h(double a, float b) { return 1; } int h(double a, double b) { return 2; }"
                       "float f(float x) { return 100 * g(int(x)) + 10 * g(x + 0.0lf) + h(x, 1u); }",
                  XS(1), 211);
    /* 2^-30 is lost beside 1 in a float. */
    EXPECT_VALUES(
        V400
        "float f(float x) { double d = x; d++; return float((d + 9.31322574615478515625e-10lf - d) * (1 << 30)); }",
        XS(0, 7), 1, 1);
}

TEST(arrays_of_arrays_read_from_the_outside_in)
{
    static const CompileCase cases[] = {
        {V430 "float a[2][];", "only the first size of `float[2][]' may be left out"},
        {V430 "float a[][] = {{1, 2}, {3}};", "must be `float[2]', not `float[1]'"},
        {V430 "float[3] a[2]; float b = a[2][0];", "the index 2 is outside 0 to 1"},
        {V430 "uniform B { float a; } b[2][3]; float c = b[1][3].a;", "the index 3 is outside 0 to 2"},
        {V430
         "float a[1][1][1][1][1][1][1][1][1][1][1][1][1][1][1][1][1][1][1][1][1][1][1][1][1][1][1][1][1][1][1][1][1];",
         "nested more than 32 deep"},
        {ES310 "uniform B { float a; } b[2][3];", "arrays of blocks is not allowed"},
        {ES310 "out float a[2][2];", "cannot pass between stages"},
        {V420 "float a[]; int b = a.length();", "has no method `length'"},
    };
    expect_compiles(cases, COUNT_OF(cases));

    EXPECT_VALUES(
        V430 "const float[] a[] = {{1, 2, 3}, {4, 5, 6}}; uniform B { int i; } b[2][5];"
             "float f(float x) { return a[int(x)][2] + 10 * a.length() + 100 * a[0].length() + 1000 * b[1].length(); }",
        XS(0, 1), 5323, 5326);
    EXPECT_VALUES(
        V430
        "float a[]; float f(float x) { float b[]; int n = 10 * a.length() + b.length(); a[4] = b[2] = x; return n; }",
        XS(0), 53);
}

TEST(tessellation_has_arrays_of_vertices)
{
    static const CompileCase cases[] = {
        {CONTROL "in float a[]; out float b[]; int c[a.length() - 31], d[gl_out.length() - 2];", NULL},
        {TESS_CONTROL V120 ENABLE("ARB_tessellation_shader") "layout(vertices = 1) out; in float a[];", NULL},
        {TESS_CONTROL V400 "out float a[];" IN_MAIN("a[gl_InvocationID] = gl_out[gl_InvocationID].gl_PointSize;"),
         NULL},
        {TESS_CONTROL V400 "out float a[4]; layout(vertices = 3) out;", "has 4 elements, but the output has 3"},
        {TESS_CONTROL V400 "layout(vertices = 33) out;", "`vertices' cannot be more than 32"},
        {CONTROL "in float a[3];", "has 3 elements, but the input has 32"},
        {CONTROL "out float a;", "must be an array"},
        {CONTROL IN_MAIN("gl_out[0].gl_PointSize = 1;"), "only at the index gl_InvocationID"},
        {CONTROL IN_MAIN("gl_Position = vec4(0);"), "is a member of gl_out"},
        {CONTROL "patch out float a[2];" IN_MAIN("a[1] = gl_TessLevelInner[0] = 1; barrier();"), NULL},
        {CONTROL IN_MAIN("if (gl_InvocationID > 0) barrier();"), "outside all control flow"},
        {CONTROL IN_MAIN("if (gl_InvocationID > 0) return; barrier();"), "before any `return'"},
        {CONTROL "patch in float a;", "`patch' is allowed only"},
        {TESS_EVALUATION V400 "layout(quads, cw) in; layout(ccw) in;", "contradicts an earlier one"},
        {TESS_EVALUATION V400 "layout(lines) in;", "`lines' does not apply here"},
        {GEOMETRY V400 "layout(invocations = 0) in;", "`invocations' cannot be less than 1"},
    };
    expect_compiles(cases, COUNT_OF(cases));
}

TEST(buffers_and_shared_memory_have_their_rules)
{
    static const CompileCase cases[] = {
        {GROUP "shared float a[gl_WorkGroupSize.x]; float b = a[4];", "the index 4 is outside 0 to 3"},
        {COMPUTE V430 "uint a = gl_WorkGroupSize.x;", "before a layout gives the local size"},
        {GROUP "layout(local_size_x = 4, local_size_y = 2) in;", "contradicts an earlier one"},
        {COMPUTE V430 "layout(local_size_x = 64, local_size_z = 17) in;", "more than 1024 invocations"},
        {GROUP "shared float a = 1;", "cannot have an initializer"},
        {GROUP "in float a;", "cannot declare an input or output"},
        {V430 "shared float a;", "only in a compute shader"},
        {V430 "buffer float a;", "must be in a block"},
        {V430 "layout(std430) uniform B { float a; };", "`std430' does not apply here"},
        {V430 "buffer B { float a[]; }; const int n = a.length();", "must be a constant expression"},
        {V430 "buffer B { float a[100000]; float b[]; };" IN_MAIN("b[2000000000] = a[b.length()];"), NULL},
        {ES310 "buffer B { float a[]; float b; };", "before the end of a storage block"},
        {ES310 "buffer B { float a; } b[2];" IN_MAIN("b[gl_VertexID].a = 1.0;"), "needs a constant index"},
        {V430 "readonly buffer B { vec2 a; };" IN_MAIN("a.x = 1;"), "read-only"},
        {V430 "writeonly buffer B { vec2 a[]; }; void f(out float x) {}" IN_MAIN("a[a.length()].x = 1; f(a[0].y);"),
         NULL},
        {V430 "buffer B { writeonly vec2 a[]; };" IN_MAIN("a[0].x += 1;"), "cannot read"},
        {V430 "buffer B { writeonly bool a; };" IN_MAIN("if (a) return;"), "cannot read"},
        {V430 "buffer B { writeonly int a; }; int f() { return a; }", "cannot read"},
        {V430 "readonly struct S { float a; };", "cannot be qualified with `readonly'"},
        {V430 "coherent uniform float a;", "cannot be qualified with `coherent'"},
    };
    expect_compiles(cases, COUNT_OF(cases));
}

TEST(images_and_counters_need_their_layouts)
{
    static const CompileCase cases[] = {
        {V420 "writeonly uniform image2D a; layout(rg8ui, binding = 6) uniform uimageCube b[2];", NULL},
        {V420 "uniform image2D a;", "needs a format"},
        {V420 "layout(r32i) uniform uimage2D a;", "does not suit `uimage2D'"},
        {V420 "layout(r32f, binding = 31) uniform image2D a[2];", "goes past the 32"},
        {V420 "layout(r32f) coherent uniform image2D a; void f(image2D b) {}" IN_MAIN("f(a);"),
         "the image is `coherent'"},
        {V420 "struct S { image2D a; };", "a field cannot have the type"},
        {ES310 "layout(rgba8) uniform highp image2D a;", "must be `readonly' or `writeonly'"},
        {ES310 "layout(r32f) uniform image2D a;", "has no precision here"},
        {ES310 "layout(rg8) readonly uniform highp image2D a;", "`rg8' is not allowed in GLSL ES"},
        {V420
         "layout(binding = 1, offset = 8) uniform; uniform atomic_uint a; layout(offset = 8) uniform atomic_uint b;",
         "`a' and `b' overlap"},
        {V420 "uniform atomic_uint a;", "needs a `binding'"},
        {V420 "layout(binding = 0, offset = 2) uniform atomic_uint a;", "a multiple of 4"},
        {V420 "layout(binding = 1, offset = 8) uniform atomic_uint; layout(binding = 1) uniform atomic_uint a[2], b;"
              "layout(binding = 1, offset = 16) uniform atomic_uint c;",
         "`b' and `c' overlap"},
        {V420 "layout(binding = 0, offset = 16380) uniform atomic_uint a[2];", "goes past the 16384 bytes"},
        {ES310 "layout(binding = 0) uniform mediump atomic_uint a;", "can only be `highp'"},
    };
    expect_compiles(cases, COUNT_OF(cases));
}

TEST(explicit_layouts_must_fit)
{
    static const CompileCase cases[] = {
        {V440 "const int n = 2; layout(location = n * 2, component = n) out vec2 a;", NULL},
        {V430 "layout(location = ((1))) out vec2 a;", NULL},
        {V430 "layout(location = 1 + 1) out vec2 a;", "expected `)'"},
        {V440 "layout(location = -1) out vec2 a;", "cannot be negative"},
        {V440 "layout(location = 0, component = 2) out vec3 a;", "cannot start at component 2"},
        {V440 "layout(location = 0, component = 1) out double a;", "cannot start at component 1"},
        {V440 "layout(component = 1) out float a;", "needs a `location'"},
        {V440 "out B { float a; layout(location = 1) float b; };", "all or none of its members"},
        {V440 "out B { layout(location = 1) float a; } b[2];", "cannot have locations of their own"},
        {V440 "layout(std140) uniform B { vec3 a; layout(offset = 12) float b; };", NULL},
        {V440 "layout(std140) uniform B { layout(offset = 8) vec3 a; };", "a multiple of 16"},
        {V440 "layout(std140) uniform B { float a[2]; layout(offset = 8) float b; };", "lies before the end"},
        {V440 "layout(std430) buffer B { float a[2]; layout(offset = 8) float b; };", NULL},
        {V440 "layout(std430, align = 64) buffer B { float a, b; layout(offset = 64) float c; };",
         "lies before the end"},
        {V440 "layout(std140, align = 24) uniform B { float a; };", "a power of two"},
        {V440 "uniform B { layout(offset = 0) float a; };", "needs a block with the layout `std140'"},
        {V440 "layout(xfb_offset = 4) out double a;", "a multiple of 8"},
        {V440 "layout(xfb_buffer = 1, xfb_stride = 8) out; layout(xfb_stride = 12) out float a;",
         "buffer 1 was given the stride 8"},
        {V440 "layout(xfb_buffer = 1) out; out B { layout(xfb_buffer = 0) float a; };", "its block's `xfb_buffer'"},
        {GEOMETRY V400 "layout(stream = 4) out;", "`stream' cannot be more than 3"},
        {FRAGMENT V420 "layout(depth_less) out float gl_FragDepth; layout(depth_any) out float gl_FragDepth;",
         "another layout"},
        {FRAGMENT ES310 "layout(early_fragment_tests) in;" IN_MAIN("gl_FragDepth = 0.0;"),
         "cannot write to gl_FragDepth"},
        {FRAGMENT V410 "in gl_PerFragment { flat vec4 gl_Color; };" IN_MAIN("gl_FragColor = gl_Color;"), NULL},
        {FRAGMENT V400 "in dvec2 a;", "holds doubles, so it must be `flat'"},
        {V400 "in dvec2 a;", "an attribute of doubles needs #version 410"},
    };
    expect_compiles(cases, COUNT_OF(cases));
}

TEST(a_subroutine_matches_its_type)
{
#define TYPE V430 "subroutine float T(float x);"
    static const CompileCase cases[] = {
        {TYPE "subroutine(T) float f(float x) { return x; } subroutine uniform T u[2];" IN_MAIN("u[1](f(1));"), NULL},
        {TYPE "subroutine(T) float f(int x) { return x; }", "does not match the subroutine type `T'"},
        {TYPE "subroutine(T) float f(inout float x) { return x; }", "does not match the subroutine type `T'"},
        {TYPE "subroutine(T) float f(float x) { return x; } void f() {}", "cannot be overloaded"},
        {TYPE "subroutine(T) float f(float x);", "needs a body"},
        {TYPE "uniform T u;", "declared as `subroutine uniform'"},
        {TYPE "subroutine uniform T u, v;" IN_MAIN("u == v;"), "cannot compare"},
        {TYPE "subroutine uniform T u;" IN_MAIN("u(vec2(1));"), "no subroutine matches the call `T(vec2)'"},
        {TYPE "layout(index = 1) subroutine(T) float f(float x) { return x; }"
              "layout(index = 1) subroutine(T) float g(float x) { return x; }",
         "have the same index"},
    };
    expect_compiles(cases, COUNT_OF(cases));
}

TEST_GROUP(declarations, cmocka_unit_test(new_words_are_names_in_older_versions),
           cmocka_unit_test(conversions_go_one_way_and_overloads_are_ranked),
           cmocka_unit_test(arrays_of_arrays_read_from_the_outside_in),
           cmocka_unit_test(tessellation_has_arrays_of_vertices),
           cmocka_unit_test(buffers_and_shared_memory_have_their_rules),
           cmocka_unit_test(images_and_counters_need_their_layouts), cmocka_unit_test(explicit_layouts_must_fit),
           cmocka_unit_test(a_subroutine_matches_its_type))
