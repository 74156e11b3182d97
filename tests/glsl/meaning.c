/* What shaders compute. The vertices of one batch take different paths. */
#include "tests/glsl/harness.h"

#include <math.h>
#include <stdio.h>

#define ZERO_TO_THREE XS(0, 1, 2, 3)

TEST(return_leaves_nested_loops)
{
    EXPECT_VALUES("float f(float x) {"
                  "  for (int i = 0; i < 3; i++) for (int j = 0; j < 3; j++)"
                  "    if (float(i * j) == x) return float(10 * i + j);"
                  "  return -1.0; }",
                  XS(0, 1, 2, 3, 4), 0, 11, 12, -1, 22);
}

TEST(continue_runs_the_step_or_the_test)
{
    EXPECT_VALUES("float f(float x) { float s = 0.0;"
                  "  for (int i = 0; i < 4; i++) { if (i == int(x)) continue; if (i == 3) break; s += float(i + 1); }"
                  "  return s; }",
                  ZERO_TO_THREE, 5, 4, 3, 6);
    EXPECT_VALUES("float f(float x) { float n = 0.0; do { n++; continue; } while (n < x); return n; }", ZERO_TO_THREE,
                  1, 1, 2, 3);
    EXPECT_VALUES("float f(float x) { float n = 0.0; while (bool more = n < x) n += more ? 1.0 : 9.0; return n; }",
                  ZERO_TO_THREE, 0, 1, 2, 3);
}

TEST(a_long_else_if_chain_takes_one_branch)
{
    EXPECT_VALUES("#define ELSE_IF(n) else if (x++ < n) r += x;\n"
                  "float f(float x) { float r = 0; if (false) r = 9;"
                  "  ELSE_IF(1) ELSE_IF(3) ELSE_IF(5) ELSE_IF(7) ELSE_IF(9) ELSE_IF(11) ELSE_IF(13) else r -= x;"
                  "  return r; }",
                  XS(0, 3, 4, 5, 6, 7), 1, 7, 9, 11, 13, -14);
}

TEST(logical_operators_and_choices_skip_effects)
{
    EXPECT_VALUES("float f(float x) { float n = 0.0;"
                  "  x > 1.0 && (n += 1.0) > 0.0; x > 0.0 || (n += 10.0) > 0.0; x == 2.0 ? n += 100.0 : n += 200.0;"
                  "  return n; }",
                  ZERO_TO_THREE, 210, 200, 101, 201);
}

TEST(a_chain_of_choices_takes_the_first_that_holds)
{
    EXPECT_VALUES("float f(float x) { return x < 1 ? 10.0 : false ? 0.0 : x < 2 ? 11.0 : x < 3 ? 12 : 13; }",
                  ZERO_TO_THREE, 10, 11, 12, 13);
    EXPECT_VALUES(
        "float f(float x) { float n = 0; return (n++ == x ? 10.0 : n++ == x ? 20.0 : n++ == x ? 30.0 : n = 9) + n; }",
        ZERO_TO_THREE, 11, 22, 33, 18);
}

TEST(arguments_are_copied_in_and_out)
{
    EXPECT_VALUES("float g; void h(inout float a, float b) { a += 1.0; a += g + b; g = -1.0; }"
                  "float f(float x) { g = x; h(g, g); return g; }",
                  ZERO_TO_THREE, 1, 4, 7, 10);
    EXPECT_VALUES(
        "void h(out int a, inout int i) { a = 7; i = 0; }"
        "float f(float x) { float v[2] = float[](1, 2); int i = int(x); h(v[i], i); return 10 * v[0] + v[1]; }",
        XS(0, 1), 72, 17);
    EXPECT_VALUES("float h(float a, float b) { return a - b; } float f(float x) { return h(h(x, 1.0), h(5.0, x)); }",
                  ZERO_TO_THREE, -6, -4, -2, 0);
}

TEST(an_index_stays_inside_its_own_array)
{
    const float *xs = XS(-2e9F, -1, 0, 1, 2, 2e9F);
    EXPECT_VALUES("struct S { float before, a[2], after; };"
                  "float f(float x) { S s = S(1, float[](2, 3), 4); s.a[int(x)] = 9.0;"
                  "  return 1000 * s.before + 100 * s.a[0] + 10 * s.a[1] + s.after; }",
                  xs, 1934, 1934, 1934, 1294, 1294, 1294);
    EXPECT_VALUES("uniform mat2 m[2] = mat2[](mat2(1, 2, 3, 4), mat2(5, 6, 7, 8));"
                  "float f(float x) { return m[1 - int(x)][int(x)][int(x)]; }",
                  xs, 5, 5, 5, 4, 4, 4);
    EXPECT_VALUES("const float table[3] = float[](5, 6, 7); float f(float x) { return table[int(x)]; }", xs, 5, 5, 5, 6,
                  7, 7);
}

TEST(a_swizzle_can_be_indexed_and_written)
{
    EXPECT_VALUES("float f(float x) { vec4 v = vec4(1, 2, 3, 4); v.wzyx.xzw[int(x)] = 9.0;"
                  "  return dot(v, vec4(1000, 100, 10, 1)); }",
                  XS(0, 1, 2), 1239, 1934, 9234);
}

TEST(matrices_multiply_as_in_linear_algebra)
{
    EXPECT_VALUES("float f(float x) { mat3x2 a = mat3x2(1, 2, 3, 4, 5, 6); int i = int(x);"
                  "  return vec4(a * vec3(1, 10, 100), (vec2(1, 10) * a).z, (a * transpose(a))[1][0])[i]; }",
                  ZERO_TO_THREE, 531, 642, 65, 44);
    EXPECT_VALUES("float f(float x) { return mat3(outerProduct(vec2(1, 2), vec2(3, x)))[int(x)][int(x)]; }",
                  XS(0, 1, 2), 3, 2, 1);
}

TEST(integers_truncate_and_compare)
{
    EXPECT_VALUES("float f(float x) { int i = int(x); return float(i / 2 * 100 + int(i <= 1) * 10 + int(i >= 1)); }",
                  XS(-3.5F, 1.9F, 5), -90, 11, 201);
}

TEST(min_of_integers_is_a_float_that_an_int_accepts)
{
    EXPECT_VALUES("float f(float x) { int i = min(abs(int(x)), 3); return i + max(i, 1) / 2; }", XS(0, -1, 9), 0.5F,
                  1.5F, 4.5F);
}

TEST(structures_compare_field_by_field)
{
    EXPECT_VALUES(
        "struct S { float a; bool b; int c[2]; };"
        "float f(float x) { return float(S(-0.0 * x, x < 2.0, int[](1, int(x / 3.0))) == S(0, true, int[](1, 0))); }",
        ZERO_TO_THREE, 1, 1, 0, 0);
}

TEST(globals_are_initialized_in_order)
{
    EXPECT_VALUES("uniform bool u = true; float a = gl_Vertex.x; float b = u ? a++ * 2.0 : 0.0;"
                  "float f(float x) { return a + b; }",
                  ZERO_TO_THREE, 1, 4, 7, 10);
}

static double sign_of(double x)
{
    return (x > 0) - (x < 0);
}

static double angle_from_the_left(double y)
{
    return atan2(y, -0.25);
}

static double smoothly(double x)
{
    double t = fmin(fmax((x + 0.5) / 1.25, 0), 1);
    return t * t * (3 - 2 * t);
}

static double log_above_one(double x)
{
    return log(1 + x * x);
}

static double thrice_truncated(double x)
{
    return trunc(3 * x);
}

static double unchanged(double x)
{
    return x;
}

static double modulo(double x)
{
    return x - 0.375 * floor(x / 0.375);
}

static const struct {
    const char *call;
    double (*reference)(double);
} functions[] = {
    {"asin(x)", asin},
    {"acos(x)", acos},
    {"atan(x)", atan},
    {"atan(x, -0.25)", angle_from_the_left},
    {"tan(x)", tan},
    {"exp(x)", exp},
    {"log(1.0 + x * x)", log_above_one},
    {"sign(x)", sign_of},
    {"ceil(x)", ceil},
    {"trunc(3.0 * x)", thrice_truncated},
    {"sinh(x)", sinh},
    {"cosh(x)", cosh},
    {"tanh(x)", tanh},
    {"tanh(x * 1e30)", sign_of},
    {"asinh(x)", asinh},
    {"acosh(cosh(x + 2.0)) - 2.0", unchanged},
    {"atanh(tanh(x))", unchanged},
    {"smoothstep(-0.5, 0.75, x)", smoothly},
    {"mod(x, 0.375)", modulo},
};

TEST(built_in_functions_agree_with_libm_and_fold_to_the_same_bits)
{
    enum { COUNT = 65, FOLDED = 45 };
    float xs[COUNT];
    for (int i = 0; i < COUNT; i++)
        xs[i] = (float)(i - 32) / 32;
    for (int f = 0; f < COUNT_OF(functions); f++) {
        char source[400];
        (void)snprintf(source, sizeof source,
                       V130 "const float x = %d.0 / 32.0; const float folded = %s;"
                            "void main() { float x = gl_Vertex.x; gl_Position = vec4(%s, folded, 0, 1); }",
                       FOLDED - 32, functions[f].call, functions[f].call);
        float positions[COUNT][4];
        run_vertices(source, xs, COUNT, positions);
        for (int i = 0; i < COUNT; i++)
            assert_near(positions[i][0], functions[f].reference(xs[i]), 2e-6);
        assert_memory_equal(&positions[FOLDED][0], &positions[FOLDED][1], sizeof(float));
    }
}

TEST(the_tangent_is_accurate_near_its_poles)
{
    const float xs[] = {1.57F, -1.5708F, 4.712F, 3.1416F, -300.02F};
    float positions[COUNT_OF(xs)][4];
    run_vertices("void main() { gl_Position = tan(gl_Vertex); }", xs, COUNT_OF(xs), positions);
    for (int i = 0; i < COUNT_OF(xs); i++)
        assert_near(positions[i][0] / tan((double)xs[i]), 1, 1e-6);
}

/* GLSL 1.20, section 8.9. */
TEST(noise_is_continuous_centred_and_fills_its_range)
{
    float xs[TS_BATCH];
    for (int i = 0; i < TS_BATCH; i++)
        xs[i] = (float)(i - 64) * 1.25F;
    float positions[TS_BATCH][4];
    run_vertices("void main() { vec3 p = gl_Vertex.xxw;"
                 "  gl_Position = vec4(noise2(p), noise2(p - 0.001)); }",
                 xs, TS_BATCH, positions);
    float sum = 0, low = 0, high = 0, correlation = 0;
    for (int i = 0; i < TS_BATCH; i++) {
        assert_near(positions[i][2], positions[i][0], 0.01);
        sum += positions[i][0];
        correlation += positions[i][0] * positions[i][1];
        low = fminf(low, positions[i][0]);
        high = fmaxf(high, positions[i][0]);
    }
    assert_near(sum / TS_BATCH, 0, 0.15);
    assert_near(correlation / TS_BATCH, 0, 0.08);
    assert_near(low, -0.8, 0.2);
    assert_near(high, 0.8, 0.2);
}

TEST_GROUP(meaning, cmocka_unit_test(return_leaves_nested_loops), cmocka_unit_test(continue_runs_the_step_or_the_test),
           cmocka_unit_test(a_long_else_if_chain_takes_one_branch),
           cmocka_unit_test(logical_operators_and_choices_skip_effects),
           cmocka_unit_test(a_chain_of_choices_takes_the_first_that_holds),
           cmocka_unit_test(arguments_are_copied_in_and_out), cmocka_unit_test(an_index_stays_inside_its_own_array),
           cmocka_unit_test(a_swizzle_can_be_indexed_and_written),
           cmocka_unit_test(matrices_multiply_as_in_linear_algebra), cmocka_unit_test(integers_truncate_and_compare),
           cmocka_unit_test(min_of_integers_is_a_float_that_an_int_accepts),
           cmocka_unit_test(structures_compare_field_by_field), cmocka_unit_test(globals_are_initialized_in_order),
           cmocka_unit_test(built_in_functions_agree_with_libm_and_fold_to_the_same_bits),
           cmocka_unit_test(the_tangent_is_accurate_near_its_poles),
           cmocka_unit_test(noise_is_continuous_centred_and_fills_its_range))
