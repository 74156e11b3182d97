/* Expected pixels follow the descriptions of PBM in Netpbm's manual, and of XBM in Xlib's. */
#include "bench/pattern.h"
#include "tests/support/test.h"

#include <string.h>

#define FILE_OF(text) (const uint8_t *)(text), sizeof(text) - 1

/* The image is 8 by 2: "##.....#" above ".....#..". */
static void assert_reads_the_sample(const uint8_t *bytes, size_t size)
{
    Pattern pattern;
    PatternError error;
    if (!pattern_parse(bytes, size, &pattern, &error))
        fail_msg("%s", error.text);
    for (int y = 0; y < PATTERN_SIZE; y++) {
        for (int i = 0; i < PATTERN_SIZE / 8; i++)
            assert_int_equal(pattern.row[y][i], y % 2 ? 0xC1 : 0x04);
    }
}

static void assert_refused(const uint8_t *bytes, size_t size, const char *cause)
{
    Pattern pattern = {.row = {{7}}};
    PatternError error;
    assert_false(pattern_parse(bytes, size, &pattern, &error));
    assert_int_equal(pattern.row[0][0], 7);
    if (!strstr(error.text, cause))
        fail_msg("\"%s\" does not say \"%s\"", error.text, cause);
}

TEST(plain_pbm_is_read_however_it_is_spaced)
{
    assert_reads_the_sample(FILE_OF("P1\n8 2\n1 1 0 0 0 0 0 1 \n0 0 0 0 0 1 0 0 \n"));
    assert_reads_the_sample(FILE_OF("P1\n# Created by GIMP\n8 2\n1100000100000100"));
    assert_reads_the_sample(FILE_OF("\xEF\xBB\xBFP1\r\n8\t2 # size\r\n11000001\r\n\r\n00000100\r\n"));
    assert_reads_the_sample(FILE_OF("P1\r# old line ends\r8 2\r11000001\r00000100\r"));
}

TEST(raw_pbm_is_read_from_the_high_bit)
{
    assert_reads_the_sample(FILE_OF("P4\n8 2\n\xC1\x04"));
    assert_reads_the_sample(FILE_OF("P4\n# Created by GIMP\n8 2\n\xC1\x04\n"));
    assert_reads_the_sample(FILE_OF("P4\r\n8 2\r\n\xC1\x04"));
    assert_reads_the_sample(FILE_OF("P4 16 2 \xC1\xC1\x04\x04"));
}

TEST(text_or_more_images_may_follow_the_first)
{
    assert_reads_the_sample(FILE_OF("P1 8 2 11000001 00000100\n1999, drawn by hand\n"));
    assert_reads_the_sample(FILE_OF("P1 8 2 11000001 00000100\nP1 1 1 0\n"));
    assert_reads_the_sample(FILE_OF("P4\n8 2\n\xC1\x04P4\n8 1\n\xFF"));
    assert_reads_the_sample(FILE_OF("P4\n8 2\n\xC1\x04\r\nthe end\r\n"));
}

TEST(raw_pixels_may_look_like_space_or_a_comment)
{
    Pattern pattern;
    PatternError error;
    assert_true(pattern_parse(FILE_OF("P4\n8 4\n\n #\r"), &pattern, &error));
    for (int y = 0; y < 4; y++)
        assert_int_equal(pattern.row[y][0], "\r# \n"[y]);
}

TEST(xbm_is_read_from_the_low_bit)
{
    assert_reads_the_sample(
        FILE_OF("#define a_width 8\n#define a_height 2\nstatic char a_bits[] = {\n 0x83, 0x20, };"));
    assert_reads_the_sample(FILE_OF("/* width 3 { */\r\n#define my-width_width 8\r\n#define my-width_height 2\r\n"
                                    "#define a_x_hot 1\r\nstatic unsigned char a_bits[]={0X83,/* , */32};\r\n"));
    assert_reads_the_sample(FILE_OF("#define a_width 16\n#define a_height 2\n"
                                    "static unsigned short a_bits[] = { 0x8383, 0x2020 };\n"));
    assert_reads_the_sample(FILE_OF("#define short one_width 8\n#define short one_height 2\n"
                                    "static char short one_bits[] = { 0x83, 0x20 };\n"));
}

TEST(bad_files_are_refused_with_their_cause)
{
    assert_refused(FILE_OF(" \n"), "empty");
    assert_refused(FILE_OF("\x89PNG\r\n"), "neither PBM nor XBM");
    assert_refused(FILE_OF("P5\n8 2\n255\n"), "grey or colour");
    assert_refused(FILE_OF("\xFF\xFEP\0"), "UTF-16");
    assert_refused(FILE_OF("P1 eight 2"), "width and height");
    assert_refused(FILE_OF("P1 12 2"), "12 x 2");
    assert_refused(FILE_OF("P4 0 8 "), "0 x 8");
    assert_refused(FILE_OF("P4 4294967304 8 "), "each side must be");
    assert_refused(FILE_OF("P1 2 2 1 0 1"), "pixel 4 of 4 is missing");
    assert_refused(FILE_OF("P1 2 1 1 2"), "neither 0 nor 1");
    assert_refused(FILE_OF("P1 2 1 1 0 1"), "more pixels");
    assert_refused(FILE_OF("P4 8 2\n\xC1"), "1 bytes of pixels, not 2");
    assert_refused(FILE_OF("P4 8 2\n\r\n\x04"), "copied as text");
    assert_refused(FILE_OF("#define a_width 8\n#define a_height 2\nchar a[] = { 0x83 };"), "value 2 of 2");
    assert_refused(FILE_OF("#define a_width 8\n#define a_height 1\nchar a[] = { 0x183 };"), "8 bits");
    assert_refused(FILE_OF("#define a_width 8\n#define a_height 1\nchar a[] = { 1, 2 };"), "does not end");
}

TEST(endless_and_missing_files_are_refused)
{
    Pattern pattern;
    PatternError error;
    assert_false(pattern_load("/dev/zero", &pattern, &error));
    assert_non_null(strstr(error.text, "1 MiB"));
    assert_false(pattern_load("", &pattern, &error));
    assert_non_null(strstr(error.text, "No such file"));
}

TEST_GROUP(patterns, cmocka_unit_test(plain_pbm_is_read_however_it_is_spaced),
           cmocka_unit_test(raw_pbm_is_read_from_the_high_bit),
           cmocka_unit_test(text_or_more_images_may_follow_the_first),
           cmocka_unit_test(raw_pixels_may_look_like_space_or_a_comment),
           cmocka_unit_test(xbm_is_read_from_the_low_bit), cmocka_unit_test(bad_files_are_refused_with_their_cause),
           cmocka_unit_test(endless_and_missing_files_are_refused))
