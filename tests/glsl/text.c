/* Source text as people save it, the preprocessor, and the form of messages. */
#include "tests/glsl/harness.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void expect_expansion(const char *text, float expected)
{
    EXPECT_VALUES(text, XS(0), expected);
}

#define RETURNS(expression) "\nfloat f(float x) { return float(" expression "); }"

TEST(saved_files_compile_like_clean_ones)
{
    static const char saved[] =
        "\xef\xbb\xbf#version 120\r\n// caf\xc3\xa9 \xff\r\n#define TWO \\\r\n 2.0\r"
        "uniform flo\0at u = TWO;\n\0\xef\xbb\xbfvoid main() { gl_Position = vec4(u); } // end\0";
    GlslShader *shader = glsl_compile(API_COMPAT, GLSL_VERTEX, saved, sizeof saved);
    assert_string_equal(shader->log, "");
    GlslProgram *program = glsl_link(&shader, 1, &(GlslLinkOptions){.api = API_COMPAT});
    assert_near(program->initial_words[0].f, 2, 0);
    resource_release(&program->resource);
    resource_release(&shader->resource);
}

TEST(an_error_gives_its_line_and_column)
{
    EXPECT_ERROR("0:3(7): error: `b' is not declared\n", "void main()\n{\n  1 + b;\n}");
    EXPECT_ERROR("0:3(7): error: `b' is not declared\n", "void main()\r\n{\r\n  1 + b;\r\n}");
    EXPECT_ERROR("0:2(9): error: `b' is not declared\n", "int a = /*\n \xc3\xa9 */   b;");
    EXPECT_ERROR("0:2(3): error: `b' is not declared\n", "int a = \\\n  b;");
    EXPECT_ERROR("0:2(9): error: `b' is not declared\n", "#define B b\nint a = B;");
    EXPECT_ERROR("7:41(9): error: `b' is not declared\n", "#line 40 7\nint a = b;");
    EXPECT_ERROR("7:40(9): error: `b' is not declared\n", V330 "#line 40 7\nint a = b;");
    EXPECT_ERROR("0:6(9): error: `b' is not declared\n",
                 "#if 0\na /* \n#endif */ \\\n#endif // /*\n#endif\nint a = b;");
    EXPECT_ERROR("0:1(8): error: this comment never ends", "int a; /* *");
    EXPECT_ERROR("0:1(4): error: the byte 0xc2 is not ASCII", "int\xc2\xa0x;");
}

TEST(macros_expand_as_in_c)
{
    expect_expansion("#define A(x) x * B\n#define B 3" RETURNS("A(1 + 1)"), 4);
    expect_expansion("#define F(x) (x + 1)\n#define G F" RETURNS("G\n(F(G(0)))"), 3);
    expect_expansion("const int a = 5;\n#define a (b + 1)\n#define b (a * 2)" RETURNS("a"), 11);
    expect_expansion("const int F = 2;\n#define F(x, y) x y" RETURNS("F + F(, (1, 4))"), 6);
    expect_expansion("#define J(a, b, c) a##b##c\n#define N 9\n#define N1 5" RETURNS("J(1, , 2) + J(, N, 1) J(,,)"),
                     17);
    expect_expansion(RETURNS("__VERSION__ + __LINE__ + __FILE__ + GL_ARB_texture_rectangle"), 124);
}

TEST(conditionals_choose_one_group)
{
    expect_expansion("#if 0\n#if 1 / 0\n#bad $\n#else\n#error\n#endif\n"
                     "#elif defined(A) || 1 + 2 * 3 << 1 != 14\n#error\n"
                     "#elif !defined A && (0 && 1 / 0) == -(~0 + 1)\n#define R 3\n"
                     "#else\n#error\n#endif" RETURNS("R"),
                     3);
}

TEST(numbers_are_read_in_every_form)
{
    expect_expansion(RETURNS("010 + 0x1e+1 + 1.5e1 + .5 + 25E-2f + 2."), 56.75F);
    EXPECT_ERROR("`08' is not a number", "int a = 08;");
    EXPECT_ERROR("`1e+' is not a number", "float a = 1e+;");
    EXPECT_ERROR("does not fit in 32 bits", "int a = 4294967296;");
}

TEST(a_short_number_is_rounded_correctly)
{
    Random random = {1};
    for (int i = 0; i < 200; i++) {
        char number[16], source[200];
        int whole = random_int(&random, 0, 99), places = random_int(&random, 1, 5);
        (void)snprintf(number, sizeof number, "%d.%05d", whole, random_int(&random, 0, 99999));
        strchr(number, '.')[1 + places] = '\0';
        (void)snprintf(source, sizeof source, V120 "uniform float u = %s;" MAIN, number);
        GlslProgram *program = LINK(&(Log){{0}}, source);
        assert_near(program->initial_words[0].f, strtof(number, NULL), 0);
        resource_release(&program->resource);
    }
}

TEST(bad_directives_are_named)
{
    EXPECT_ERROR("version 135 is not supported", "#version 135\n");
    EXPECT_ERROR("#version must come before", "int a;\n#version 110\n");
    EXPECT_ERROR("#error no good", "#error no good");
    EXPECT_ERROR("has no #endif", "#if 1\n");
    EXPECT_ERROR("#elif after #else", "#if 1\n#else\n#elif 1\n#endif");
    EXPECT_ERROR("already has another definition", "#define A 1\n#define A 2");
    EXPECT_ERROR("takes 1 arguments", "#define A(x) x\nA(1, 2)");
    EXPECT_ERROR("GL_none is not supported", "#extension GL_none : require");
    EXPECT_LINKS("#extension GL_none : enable\n" MAIN);
}

TEST_GROUP(text, cmocka_unit_test(saved_files_compile_like_clean_ones),
           cmocka_unit_test(an_error_gives_its_line_and_column), cmocka_unit_test(macros_expand_as_in_c),
           cmocka_unit_test(conditionals_choose_one_group), cmocka_unit_test(numbers_are_read_in_every_form),
           cmocka_unit_test(a_short_number_is_rounded_correctly), cmocka_unit_test(bad_directives_are_named))
