/* What the arithmetic of GLSL 4.00 computes: bits, exponents, doubles and precise results. */
#include "tests/glsl/harness.h"
#include "tests/support/effort.h"
#include "tests/support/random.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#define VERSION "#version 450 compatibility\n"
#define F(body) VERSION "float f(float x) { int i = int(x); uint u = uint(i); double d = x; " body " }"

/* The claim is about the uints a and b, and the double p that has them for words. It must hold when they are constants,
 * and when they are computed. */
static void expect_claim(uint32_t a, uint32_t b, const char *claim)
{
    for (int is_computed = 0; is_computed < 2; is_computed++) {
        const char *qualifier = is_computed ? "" : "const", *zero = is_computed ? "uint(x)" : "0u";
        char source[1024];
        (void)snprintf(source, sizeof source,
                       VERSION "float f(float x) { %s uint a = %#xu + %s, b = %#xu + %s; uint c, d; int e, g;"
                               "%s double p = packDouble2x32(uvec2(a, b)); return float(%s); }",
                       qualifier, a, zero, b, zero, qualifier, claim);
        EXPECT_VALUES(source, XS(0), 1);
    }
}

#define EXPECT_CLAIM(a, b, ...)                           \
    do {                                                  \
        char claim[512];                                  \
        (void)snprintf(claim, sizeof claim, __VA_ARGS__); \
        expect_claim(a, b, claim);                        \
    } while (0)

static uint32_t awkward_word(Random *random)
{
    uint32_t word = (uint32_t)random_int(random, 0, 0xFFFF) << 16;
    word = random_one_in(random, 3) ? UINT32_MAX : word | (uint32_t)random_int(random, 0, 0xFFFF);
    word >>= random_one_in(random, 2) ? 0 : random_int(random, 0, 31);
    return word + (uint32_t)random_int(random, 0, 1);
}

static int highest_bit(uint32_t word)
{
    return word ? 31 - __builtin_clz(word) : -1;
}

TEST(bits_are_counted_found_and_reversed)
{
    Random random = {1};
    for (int i = 0; i < seeds_to_try(60); i++) {
        uint32_t a = awkward_word(&random), reversed = 0;
        for (int bit = 0; bit < 32; bit++)
            reversed |= (a >> bit & 1) << (31 - bit);
        EXPECT_CLAIM(a, 0,
                     "ivec4(bitCount(a), findLSB(a), findMSB(a), findMSB(int(a))) == ivec4(%d, %d, %d, %d) &&"
                     "bitfieldReverse(a) == %uu",
                     __builtin_popcount(a), __builtin_ffs((int)a) - 1, highest_bit(a), highest_bit(a >> 31 ? ~a : a),
                     reversed);
    }
}

TEST(a_field_may_be_empty_or_the_whole_word)
{
    static const int fields[][2] = {{0, 0}, {32, 0}, {0, 32}, {31, 1}, {4, 9}, {12, 20}};
    const uint32_t a = 0x9ABC1EF5, b = 0x76543A10;
    for (int i = 0; i < COUNT_OF(fields); i++) {
        int offset = fields[i][0], width = fields[i][1];
        uint64_t ones = (1ULL << width) - 1, field = (uint64_t)a >> offset & ones;
        EXPECT_CLAIM(a, b,
                     "bitfieldExtract(a, %1$d, %2$d) == %3$uu && bitfieldExtract(int(a), %1$d, %2$d) == int(%4$uu) &&"
                     "bitfieldInsert(uvec2(a), uvec2(b), %1$d, %2$d).y == %5$uu",
                     offset, width, (uint32_t)field, (uint32_t)(field > ones / 2 ? field | ~ones : field),
                     (uint32_t)((a & ~(ones << offset)) | (b & ones) << offset));
    }
}

TEST(sums_and_products_give_their_upper_words)
{
    Random random = {2};
    for (int i = 0; i < seeds_to_try(40); i++) {
        uint32_t a = awkward_word(&random), b = awkward_word(&random);
        uint64_t product = (uint64_t)a * b, signed_product = (uint64_t)((int64_t)(int32_t)a * (int32_t)b);
        EXPECT_CLAIM(a, b, "uvec2(uaddCarry(a, b, c), usubBorrow(a, b, d)) == uvec2(%uu, %uu) && c == %d && d == %d",
                     a + b, a - b, a + b < a, a < b);
        EXPECT_CLAIM(a, b,
                     "(umulExtended(a, b, c, d), imulExtended(int(a), int(b), e, g),"
                     "uvec4(c, d, e, g) == uvec4(%uu, %uu, %uu, a * b))",
                     (uint32_t)(product >> 32), (uint32_t)product, (uint32_t)(signed_product >> 32));
    }
    EXPECT_VALUES(F("uint r[2] = {7, 7}; int k = 0; umulExtended(u, 3u, r[k++], r[k++]); return r[1] * 10 + r[0] + k;"),
                  XS(5), 152);
}

TEST(exponents_are_taken_off_and_put_on)
{
    EXPECT_VALUES(F("int e; float m = frexp(x, e); return 10 * e + m;"), XS(0, 1, -12, 0x1p-126F, 0x1p-130F), 0, 10.5F,
                  39.25F, -1249.5F, 0);
    EXPECT_VALUES(F("ivec2 e; dvec2 m = frexp(dvec2(1, d * d), e); return float(10 * e.y + m.y);"), XS(0, 3, 0x1p100F),
                  0, 40.5625F, 2010.5F);
    EXPECT_VALUES(F("return ldexp(-1.5, i);"), XS(0, 127, 128, -126, -127, 2e9F, -2e9F), -1.5F, -0x1.8p127F, -INFINITY,
                  -0x1.8p-126F, 0, -INFINITY, 0);
    EXPECT_VALUES(F("return ldexp(x, 200);"), XS(0, 0x1p-100F, INFINITY), 0, 0x1p100F, INFINITY);
    EXPECT_VALUES(F("return float(ldexp(ldexp(dvec2(d), ivec2(900, 1100)), ivec2(-899))[i & 1]);"), XS(2, 3), 4,
                  INFINITY);
}

TEST(doubles_convert_as_in_c)
{
    static const double edges[] = {0,       -0.75,           1 + 0x1p-24,     1 + 0x3p-24,    1 + 0x1.00001p-24,
                                   FLT_MAX, 0x1.FFFFFFp127,  0x1.FFFFFEFp127, -1e300,         FLT_MIN,
                                   1e-300,  0x1.FFFFFEp-127, -2147483648.875, 2147483647.875, 4294967295.5,
                                   INFINITY};
    Random random = {3};
    for (int i = 0; i < COUNT_OF(edges) + seeds_to_try(30); i++) {
        double value = i < COUNT_OF(edges) ? edges[i] : awkward_word(&random) / -7.0;
        uint32_t words[2], narrow;
        memcpy(words, &value, sizeof words);
        memcpy(&narrow, &(float){(float)value}, sizeof narrow);
        EXPECT_CLAIM(words[0], words[1], "floatBitsToUint(float(p)) == %uu && bool(p) == bool(%d)", narrow, value != 0);
        if (value > -0x1p31 - 1 && value < 0x1p32)
            EXPECT_CLAIM(words[0], words[1], "%s(p) == %uu", value < 0x1p31 ? "int" : "uint", (uint32_t)(int64_t)value);
        EXPECT_CLAIM(words[0], words[1], "dvec3(a, int(b), true) == dvec3(%u.0lf, %d.0lf, 1)", words[0], (int)words[1]);
        if (isfinite((float)value))
            EXPECT_CLAIM(narrow, 0, "double(uintBitsToFloat(a)) == %.17elf", (double)(float)value);
    }
    EXPECT_VALUES(F("return float(isinf(d)) + 2 * float(isnan(d)) + 4 * float(isnan(float(d)));"),
                  XS(1, -INFINITY, NAN), 0, 1, 6);
}

TEST(doubles_keep_what_floats_lose)
{
    EXPECT_VALUES(F("return float(((d + 1e-12lf) - d) * 1e12 > 0.999);"), XS(1, 3), 1, 1);
    EXPECT_VALUES(F("double k = 1 + ldexp(d, -30); return float(ldexp(fma(k, 2 - k, -1), 60));"), XS(1, 3), -1, -9);
    EXPECT_VALUES(F("double s = 0; for (int k = 0; k < i; k++) s += 16777217.0lf; return float(s - 16777216.0 * i);"),
                  XS(0, 3, 100), 0, 3, 100);
    EXPECT_VALUES(F("double w; double part = modf(d + 1e10lf, w); return float(part + (w - 1e10lf) * 10);"), XS(2.5F),
                  20.5F);
    EXPECT_VALUES(F("d++; --d; d *= 2; return float(ceil(d) + 10 * floor(d) + 100 * roundEven(d) + fract(d));"),
                  XS(1.25F, -0.75F), 223.5F, -220.5F);
    EXPECT_VALUES(F("return float(clamp(d, -1, 2) + 10 * sign(d) + 100 * step(3, d) + 1000 * mod(abs(d), 2));"),
                  XS(-5, 0, 4), 989, 0, 112);
    EXPECT_VALUES(F("return float(min(d, 2) + max(3, d));"), XS(NAN), 5);
    EXPECT_VALUES(F("return float(unpackDouble2x32(-sqrt(d)) == uvec2(~0u, ~0u >> 1));"), XS(-1), 1);
}

TEST(vectors_and_matrices_of_doubles_are_taken_apart)
{
    EXPECT_VALUES(F("dvec4 v = dvec4(1, 2, 3, 4); v.wy = dvec2(d, 9); v.zx[i & 1] += 10; return float(v.wzyx[i]);"),
                  XS(0, 1, 2, 3), 0, 3, 9, 11);
    EXPECT_VALUES(F("dmat2x3 m = dmat2x3(mat3(x)); m[1][2] = 7; return float((m * dvec2(1, 2))[i]);"), XS(0, 1, 2), 0,
                  2, 14);
    EXPECT_VALUES(
        F("dmat2 m = dmat2(1, 2, 3, d); return float(determinant(m) + 10 * (inverse(m) * transpose(m))[0].x);"), XS(8),
        -3);
    EXPECT_VALUES(F("return float(length(cross(dvec3(d, 0, 0), vec3(0, 3, 4))));"), XS(2), 10);
    EXPECT_VALUES(F("struct S { int a; dvec2 b; }; return float(S(1, dvec2(0, d)) == S(1, dvec2(-0.0lf, d)));"),
                  XS(1, NAN), 1, 0);
    EXPECT_VALUES(VERSION "void g(out mat2 m) { m = mat2(0.1); } float f(float x) { dmat2 m; g(m);"
                          "return float(m[1][1] == double(0.1) && m[1][1] != 0.1lf); }",
                  XS(0), 1);
}

TEST(the_overload_with_the_fewest_conversions_is_taken)
{
    EXPECT_VALUES(F("return max(i, 5u);"), XS(-256), 4294967040.0F);
    EXPECT_VALUES(F("return sqrt(i);"), XS(4), 2);
    EXPECT_VALUES(F("return mix(ivec2(1, 2), ivec2(3, 4), bvec2(i, 0))[i] + float(mix(true, false, i == 1));"),
                  XS(0, 1), 2, 2);
}

TEST(arrays_of_arrays_clamp_each_index)
{
    EXPECT_VALUES(F("int a[2][3] = {{1, 2, 3}, {4, 5, 6}}; a[i / 10][i % 10] += 10; int row[3] = a[i / 10];"
                    "return 100 * row[2] + a[1][0];"),
                  XS(0, 3, 10, 99), 304, 1304, 614, 1604);
    EXPECT_VALUES(F("int huge[100][100][100]; huge[99][1][2] = i; return huge[99][1][2] + huge[0].length();"), XS(7),
                  107);
    EXPECT_ERROR("more than 1048576 components", VERSION "void main() { int huge[1025][1024]; }");
}

TEST_GROUP(arithmetic, cmocka_unit_test(bits_are_counted_found_and_reversed),
           cmocka_unit_test(a_field_may_be_empty_or_the_whole_word),
           cmocka_unit_test(sums_and_products_give_their_upper_words),
           cmocka_unit_test(exponents_are_taken_off_and_put_on), cmocka_unit_test(doubles_convert_as_in_c),
           cmocka_unit_test(doubles_keep_what_floats_lose),
           cmocka_unit_test(vectors_and_matrices_of_doubles_are_taken_apart),
           cmocka_unit_test(the_overload_with_the_fewest_conversions_is_taken),
           cmocka_unit_test(arrays_of_arrays_clamp_each_index))
