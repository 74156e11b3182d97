/* What the features of GLSL 1.30 and later compute. The vertices of one batch take different paths. */
#include "tests/glsl/harness.h"

#include <math.h>

#define F(body)                                 \
    V330 ENABLE("ARB_shading_language_420pack") \
        ENABLE("ARB_shading_language_packing") "float f(float x) { int i = int(x); uint u = uint(i); " body " }"

TEST(unsigned_integers_wrap_and_compare_without_a_sign)
{
    EXPECT_VALUES(F("return float(u > 5u) + 10 * float(min(u, 7u));"), XS(-1, 5, 6), 71, 50, 61);
    EXPECT_VALUES(F("return u / 0x10000000u * 100u + u % 10u;"), XS(-1, 27), 1505, 7);
    EXPECT_VALUES(F("return u;"), XS(-256, 3), 4294967040.0F, 3);
    EXPECT_VALUES(F("return uint(x) >> 24;"), XS(3e9F), 178);
}

TEST(bit_operators_follow_the_type_of_their_left_side)
{
    EXPECT_VALUES(F("return (i >> 28u) * 100 + int(u >> 28);"), XS(-1, 0x1p29F), -85, 202);
    EXPECT_VALUES(F("i <<= 2; i |= 1; i ^= 8; i &= ~16; i %= 10; i >>= 1; return i;"), XS(0, 1, 6), 4, 1, 0);
    EXPECT_VALUES(F("return abs(i) * 100 + sign(i) * 10 + clamp(i, -2, 3);"), XS(-7, 0, 9), 688, 0, 913);
    EXPECT_VALUES(F("return max(i + 0x7000001, 0) - 0x7000000;"), XS(2), 3);
}

TEST(a_switch_falls_through_until_it_breaks)
{
    EXPECT_VALUES(
        F("int r = 0; switch (i) { case 1: r += 1; default: r += 10; case 2: case 3: r += 100; if (i == 3) break;"
          "case 4: r += 1000; break; case 5: return -1; } return r;"),
        XS(0, 1, 2, 3, 4, 5), 1110, 1111, 1100, 100, 1000, -1);
    EXPECT_VALUES(
        F("int r = 0; for (int k = 0; k < 3; k++) { switch (k + i) { case 1: continue; case 2: for (;;) break;"
          "r += 10; break; } r++; } return r;"),
        XS(0, 2, 3), 12, 13, 3);
    EXPECT_VALUES(
        F("switch (u) { case 0u: float a = 5; float b = 1; case 1u: b = x + 2; return i == 0 ? a + b : b; } return 9;"),
        XS(0, 1, 2), 7, 3, 9);
}

TEST(numbers_are_rounded_split_and_classified)
{
    EXPECT_VALUES(F("return roundEven(x);"), XS(0.5F, 1.5F, -2.5F, 2.6F), 0, 2, -2, 3);
    EXPECT_VALUES(F("vec2 w = vec2(0); float part = modf(x, w[i & 1]); return 100 * w.y + 10 * w.x + part;"),
                  XS(2.5F, -3.25F), 20.5F, -300.25F);
    EXPECT_VALUES(F("return float(isinf(x)) + 2 * float(isnan(x));"), XS(1, -INFINITY, NAN), 0, 1, 2);
    EXPECT_VALUES(F("return mix(x, 7.0, isnan(x));"), XS(1, NAN), 1, 7);
    EXPECT_VALUES(F("return intBitsToFloat(floatBitsToInt(x) + (1 << 23));"), XS(3, -0.25F), 6, -0.5F);
}

TEST(vectors_are_packed_from_the_lowest_bits)
{
    EXPECT_VALUES(F("return packUnorm4x8(vec4(x, 1, 0, -1));"), XS(0.2F, 2), 0xff33, 0xffff);
    EXPECT_VALUES(F("return packSnorm2x16(vec2(x, 0));"), XS(-2, 0.25F), 0x8001, 0x2000);
    EXPECT_VALUES(F("return packHalf2x16(vec2(0, x)) >> 16;"), XS(1, -2, 0x1p-24F), 0x3c00, 0xc000, 1);
    EXPECT_VALUES(F("return unpackSnorm4x8(u << 16).z;"), XS(127, 128, 129), 1, -1, -1);
    EXPECT_VALUES(F("return unpackUnorm2x16(u).x;"), XS(0, 0xffff, 0x10000), 0, 1, 0);
    EXPECT_VALUES(F("return unpackHalf2x16(u << 16).y;"), XS(0x3e00, 0xfc00), 1.5F, -INFINITY);
}

TEST(matrices_have_determinants_and_inverses)
{
    EXPECT_VALUES(F("return determinant(mat2(1, 2, 3, x)) + 100 * determinant(mat3(2, 0, 1, 1, 3, 2, 1, 1, x));"),
                  XS(1, 2), -5, 596);
    EXPECT_VALUES(F("mat4 m = mat4(1, 2, 3, 4, 0, 1, 5, 6, 0, 0, 2, x, 0, 0, 0, 1) * transpose(mat4(1, 1, 2, 3, 0, 1, "
                    "1, 2, 0, 0, 1, 1, 0, 0, 0, 1));"
                    "return determinant(m) + 10 * float(m * inverse(m) == mat4(1));"),
                  XS(0, 7), 12, 12);
}

TEST(braces_initialize_and_scalars_swizzle)
{
    EXPECT_VALUES(F("const struct S { mat2 m; int a[2]; } s[] = {{mat2(0), {1, 2}}, {{{1, x}, vec2(3)}, {4, 5,}}};"
                    "return 1000 * s.length() + 100 * s[1].m[0].y.xxx.length() + 10 * s[1].m[0].y + s[1].a[1];"),
                  XS(7), 2375);
}

TEST(a_built_in_converts_what_it_writes)
{
    EXPECT_VALUES(V400 "float f(float x) { vec2 e = vec2(0); float m = frexp(x, e.y); return 10 * e.y + m; }",
                  XS(12, 0.25F), 40.75F, -9.5F);
    EXPECT_VALUES(V400 "float f(float x) { double high; float low; imulExtended(int(x), 1 << 30, high, low);"
                       "return float(high) + low / (1 << 28); }",
                  XS(9, -1), 2 + 4, -1 - 4);
    EXPECT_ERROR("no function matches", V400 "void main() { int carry; uaddCarry(1u, 2u, carry); }");
}

TEST(warning_of_all_extensions_takes_no_name_away)
{
    EXPECT_LINKS(V330 "#extension all : warn\nfloat sample, patch, buffer, shared, readonly, subroutine;" MAIN);
    EXPECT_ERROR("expected a name", V330 ENABLE("ARB_gpu_shader5") "float sample;" MAIN);
}

/* Programs enable them in older versions than their specifications name, as Mesa allows. */
TEST(desktop_extensions_work_in_every_version)
{
    EXPECT_VALUES(V120 ENABLE("ARB_gpu_shader5") "float f(float x) { return fma(x, 2.0, float(bitCount(7))); }",
                  XS(1, 4), 5, 11);
    EXPECT_VALUES(V120 ENABLE("ARB_gpu_shader_fp64") "float f(float x) { return float(double(x) + 1e9lf - 1e9lf); }",
                  XS(1, 3), 1, 3);
}

TEST_GROUP(modern, cmocka_unit_test(desktop_extensions_work_in_every_version),
           cmocka_unit_test(a_built_in_converts_what_it_writes),
           cmocka_unit_test(warning_of_all_extensions_takes_no_name_away),
           cmocka_unit_test(unsigned_integers_wrap_and_compare_without_a_sign),
           cmocka_unit_test(bit_operators_follow_the_type_of_their_left_side),
           cmocka_unit_test(a_switch_falls_through_until_it_breaks),
           cmocka_unit_test(numbers_are_rounded_split_and_classified),
           cmocka_unit_test(vectors_are_packed_from_the_lowest_bits),
           cmocka_unit_test(matrices_have_determinants_and_inverses),
           cmocka_unit_test(braces_initialize_and_scalars_swizzle))
