/* The converter, against the one-pixel definitions of format.h and against itself with its shortcuts off. */
#include "core/convert/convert.h"
#include "tests/support/test.h"

#include <math.h>
#include <string.h>

enum { MOST_PIXELS = 300, ROW_BYTES = MOST_PIXELS * MAX_PIXEL_BYTES + 16, GUARD = 0xA5 };

static Converter any_converter(Random *random)
{
    Converter converter = {.kernels = random_one_in(random, 2) ? KERNELS_PORTABLE : kernel_set_best()};
    converter.general_only = random_one_in(random, 2);
    return converter;
}

static void fill_pixels(Random *random, Format format, uint8_t *row, int count)
{
    for (int i = 0; i < count; i++) {
        PixelValue value;
        random_floats(random, value.f, 4, -1.1f, 1.1f);
        for (int c = 0; c < 4 && format_is_integer(format); c++)
            value.i[c] = (int32_t)(value.f[c] * 0x1p30f) >> random_int(random, 0, 28);
        format_write_pixel(format, row + i * format_info(format)->bytes, &value);
    }
}

/* What a value becomes before it is written in another class. */
static void change_class(PixelValue *value, Numeric to, Numeric from)
{
    for (int c = 0; c < 4; c++) {
        if (value->i[c] < 0 && numeric_is_integer(from) && to != from)
            value->i[c] = from == NUMERIC_SINT ? 0 : INT32_MAX;
    }
}

static void check_pair(Random *random, Format to_format, Format from_format)
{
    static uint8_t from[ROW_BYTES], actual[ROW_BYTES], expected[ROW_BYTES];
    int count = random_int(random, 1, random_one_in(random, 16) ? MOST_PIXELS : 40);
    fill_pixels(random, from_format, from + 1, count);
    memset(actual, GUARD, sizeof actual);
    memset(expected, GUARD, sizeof expected);
    for (int i = 0; i < count; i++) {
        PixelValue value;
        format_read_pixel(from_format, from + 1 + i * format_info(from_format)->bytes, &value);
        change_class(&value, format_info(to_format)->numeric, format_info(from_format)->numeric);
        format_write_pixel(to_format, expected + 3 + i * format_info(to_format)->bytes, &value);
    }
    Converter converter = any_converter(random);
    PixelRows to_rows = format_rows(to_format, actual + 3, 0), from_rows = format_rows(from_format, from + 1, 0);
    to_rows.layout.pixel = *format_info(to_format); /* sRGB too */
    from_rows.layout.pixel = *format_info(from_format);
    convert_pixels(&converter, &to_rows, &from_rows, count, 1, NULL);
    if (memcmp(actual, expected, sizeof actual) != 0)
        fail_msg("format %d to %d, %d pixels", from_format, to_format, count);
}

TEST(every_pair_of_formats_converts_as_single_pixels_do)
{
    Random random = {1};
    for (Format from = 0; from < FORMAT_COUNT; from++)
        for (Format to = 0; to < FORMAT_COUNT; to++)
            if (format_info(from)->aspect == format_info(to)->aspect &&
                format_is_integer(from) == format_is_integer(to))
                check_pair(&random, to, from);
}

TEST(depth_survives_floats_and_32_bit_integers)
{
    enum { COUNT = 4096 };
    static uint32_t depth[COUNT], wide[COUNT], back[COUNT];
    Random random = {2};
    Converter converter = {.kernels = kernel_set_best()};
    for (int i = 0; i < COUNT; i++)
        depth[i] = i < 25 ? (1u << i) - 1 : i < 49 ? 1u << (i - 25) : random_bits(&random) >> 8;
    PixelRows from = format_rows(FORMAT_DEPTH24, depth, 0), to = format_rows(FORMAT_DEPTH24, back, 0);
    PixelRows middle = format_rows(FORMAT_DEPTH32F, wide, 0);
    for (int is_float = 1; is_float >= 0; is_float--) {
        middle.layout.pixel.numeric = is_float ? NUMERIC_FLOAT : NUMERIC_UNORM;
        convert_pixels(&converter, &middle, &from, COUNT, 1, NULL);
        convert_pixels(&converter, &to, &middle, COUNT, 1, NULL);
        assert_memory_equal(back, depth, sizeof depth);
    }
    for (int i = 0; i < COUNT; i++)
        assert_int_equal(wide[i] >> 8, depth[i]);
}

static StretchAxis any_axis(Random *random, int size)
{
    StretchAxis axis = {.from_size = size};
    axis.to_start = random_int(random, -8, size + 8);
    axis.from_start = random_int(random, -8, size + 8);
    axis.to_length = random_int(random, 1, size);
    axis.from_length = random_one_in(random, 4) ? random_int(random, 1, size) : axis.to_length;
    axis.to_length *= random_one_in(random, 3) ? -1 : 1;
    axis.from_length *= random_one_in(random, 3) ? -1 : 1;
    return axis;
}

TEST(stretching_gives_the_same_bytes_without_shortcuts)
{
    enum { SIZE = 40 };
    static uint32_t from[SIZE][SIZE], to[2][SIZE][SIZE];
    Random random = {3};
    random_bytes(&random, from, sizeof from);
    PixelRows from_rows = format_rows(FORMAT_RGBA8, from, sizeof from[0]);
    for (int round = 0; round < 400; round++) {
        Stretch stretch = {.x = any_axis(&random, SIZE)};
        stretch.y = any_axis(&random, SIZE);
        stretch.filters = random_one_in(&random, 2);
        memset(to, GUARD, sizeof to);
        for (int general = 0; general < 2; general++) {
            Converter converter = {.kernels = general ? KERNELS_PORTABLE : kernel_set_best(), .general_only = general};
            PixelRows to_rows = format_rows(FORMAT_BGRA8, to[general], sizeof from[0]);
            stretch_pixels(&converter, &to_rows, (Rect){0, 0, SIZE, SIZE}, &from_rows, &stretch);
        }
        assert_memory_equal(to[0], to[1], sizeof to[0]);
    }
}

static double filtered(const PixelValue *row, int size, double position, int c)
{
    double first = floor(position - 0.5), weight = position - 0.5 - first;
    return row[clamp_int((int)first, 0, size - 1)].f[c] * (1 - weight) +
           row[clamp_int((int)first + 1, 0, size - 1)].f[c] * weight;
}

TEST(filtering_follows_the_bilinear_formula)
{
    enum { MOST = 40, WIDE = 300 };
    static const Format formats[] = {FORMAT_RGBA8, FORMAT_RG8, FORMAT_RGB10_A2, FORMAT_RGBA16, FORMAT_RGBA32F};
    static uint8_t from[2][MOST * MAX_PIXEL_BYTES], to[WIDE * MAX_PIXEL_BYTES];
    Random random = {4};
    for (int round = 0; round < 60; round++) {
        Format format = formats[round % COUNT_OF(formats)];
        int size = round < 10 ? 1 : random_int(&random, 2, MOST), width = random_int(&random, 1, WIDE);
        int bytes = format_info(format)->bytes;
        PixelValue source[2][MOST], found;
        for (int y = 0; y < 2; y++) {
            fill_pixels(&random, format, from[y], size);
            for (int x = 0; x < size; x++)
                format_read_pixel(format, &from[y][x * bytes], &source[y][x]);
        }
        Converter converter = any_converter(&random);
        PixelRows to_rows = format_rows(format, to, 0), from_rows = format_rows(format, from, sizeof from[0]);
        Stretch stretch = {{0, width, 0, size, size}, {0, 1, 0.25, 1, 2}, true};
        stretch_pixels(&converter, &to_rows, (Rect){0, 0, width, 1}, &from_rows, &stretch);
        for (int x = 0; x < width; x++) {
            double at = (x + 0.5) * size / width;
            format_read_pixel(format, &to[x * bytes], &found);
            for (int c = 0; c < 4; c++) {
                int bits = format_info(format)->channel[c].bits;
                assert_near(found.f[c],
                            0.75 * filtered(source[0], size, at, c) + 0.25 * filtered(source[1], size, at, c),
                            bits ? 0.52 / low_bits(bits) + 1e-6 : 1e-6);
            }
        }
    }
}

TEST_GROUP(convert, cmocka_unit_test(filtering_follows_the_bilinear_formula),
           cmocka_unit_test(every_pair_of_formats_converts_as_single_pixels_do),
           cmocka_unit_test(depth_survives_floats_and_32_bit_integers),
           cmocka_unit_test(stretching_gives_the_same_bytes_without_shortcuts))
