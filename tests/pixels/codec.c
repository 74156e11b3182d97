/* The one-pixel definition against the specification's formulas, and the vector codec against the definition. */
#include "tests/pixels/codec_kernel.h"
#include "tests/support/test.h"

#include <math.h>
#include <string.h>

enum { GUARD = 0xA5 };

static uint32_t encoded(Format format, float red, float green, float blue)
{
    uint32_t words[MAX_PIXEL_WORDS] = {0};
    format_write_pixel(format, words, (float[4]){red, green, blue, 0});
    return words[0];
}

static float decoded(Format format, uint32_t word, int c)
{
    float value[4];
    format_read_pixel(format, (uint32_t[MAX_PIXEL_WORDS]){word}, value);
    return value[c];
}

TEST(srgb_follows_its_curve_and_every_code_comes_back)
{
    for (uint32_t code = 0; code < 256; code++) {
        double x = code / 255.0, linear = x <= 0.04045 ? x / 12.92 : pow((x + 0.055) / 1.055, 2.4);
        assert_near(decoded(FORMAT_SRGBA8, code, 0), linear, code % 255 ? 1.1e-4 : 0);
        assert_int_equal(encoded(FORMAT_SRGBA8, decoded(FORMAT_SRGBA8, code, 0), 0, 0), code);
        assert_int_equal(encoded(FORMAT_SRGBA8, (float)linear, 0, 0), code);
        assert_near(decoded(FORMAT_SRGBA8, code << 24, 3), x, 1e-7);
    }
    for (int i = 0; i <= 20000; i++) {
        double x = pow(i / 20000.0, 2), exact = 255 * (x < 0.0031308 ? 12.92 * x : 1.055 * pow(x, 1 / 2.4) - 0.055);
        assert_near(encoded(FORMAT_SRGBA8, (float)x, 0, 0), exact, 0.54);
    }
    assert_int_equal(encoded(FORMAT_SRGBA8, 0.5f, 0, 0), 188);
}

TEST(small_floats_have_their_known_values)
{
    static const struct {
        float value;
        uint32_t half, eleven;
    } known[] = {{1, 0x3C00, 0x3C0},
                 {-2, 0xC000, 0},
                 {65504, 0x7BFF, 0x7BF},
                 {65519, 0x7BFF, 0x7BF},
                 {65520, 0x7C00, 0x7BF},
                 {1e30f, 0x7C00, 0x7BF},
                 {INFINITY, 0x7C00, 0x7C0},
                 {-INFINITY, 0xFC00, 0},
                 {-NAN, 0x7E00, 0x7E0},
                 {0x1p-24f, 1, 0},
                 {0x1p-25f, 0, 0},
                 {0x3p-25f, 2, 0},
                 {0x1p-20f, 16, 1},
                 {1 + 0x1p-11f, 0x3C00, 0x3C0},
                 {1 + 0x3p-7f, 0x3C18, 0x3C2}};
    for (int i = 0; i < COUNT_OF(known); i++) {
        assert_int_equal(encoded(FORMAT_R16F, known[i].value, 0, 0), known[i].half);
        assert_int_equal(encoded(FORMAT_RG11F_B10F, 0, known[i].value, 0), known[i].eleven << 11);
    }
    for (uint32_t half = 0; half <= 0xFFFF; half++)
        assert_int_equal(encoded(FORMAT_R16F, decoded(FORMAT_R16F, half, 0), 0, 0),
                         (half & 0x7FFF) > 0x7C00 ? 0x7E00 : half);
    assert_int_equal(encoded(FORMAT_RG11F_B10F, 0, 0, 1), 0x1E0u << 22);
    assert_int_equal(encoded(FORMAT_RGB9_E5, 1, 0.5f, -1), 16u << 27 | 128 << 9 | 256);
    assert_int_equal(encoded(FORMAT_RGB9_E5, 1.999f, 0, 0), 17u << 27 | 256);
    assert_int_equal(encoded(FORMAT_RGB9_E5, INFINITY, NAN, 0), 31u << 27 | 511);
    assert_near(decoded(FORMAT_RGB9_E5, 16u << 27 | 128 << 9, 1), 0.5, 0);
}

TEST(the_ends_of_each_range_are_exact)
{
    for (Format format = 0; format < FORMAT_COUNT; format++) {
        Numeric numeric = format_info(format)->numeric;
        for (int end = numeric == NUMERIC_SNORM ? -1 : 0; end <= 1; end++) {
            uint8_t pixel[MAX_PIXEL_BYTES];
            PixelValue value, back;
            for (int c = 0; c < 4; c++)
                value.u[c] = format_is_integer(format) ? (uint32_t)end : (PixelValue){{(float)end}}.u[0];
            format_write_pixel(format, pixel, &value);
            format_read_pixel(format, pixel, &back);
            for (int c = 0; c < 4; c++) {
                if (format_info(format)->channel[c].source < SOURCE_ZERO || (c == 3 && end == 1))
                    assert_int_equal(back.u[c], value.u[c]);
            }
        }
    }
    assert_near(decoded(FORMAT_R8_SNORM, 0x80, 0), -1, 0);
}

static uint32_t any_value(Random *random)
{
    static const float special[] = {0, -0.0f, 1, -1, 0.5f, INFINITY, -INFINITY, NAN, -NAN, 65504, 65520, 0x1p-14f};
    PixelValue value;
    switch (random_int(random, 0, 4)) {
    case 0:
        return random_bits(random);
    case 1:
        return (uint32_t)random_int(random, -300, 300);
    case 2:
        value.f[0] = RANDOM_PICK(random, special);
        break;
    case 3:
        value.f[0] = (float)random_int(random, 0, 4095); /* few digits, so often a tie */
        value.f[0] = ldexpf(value.f[0], random_int(random, -38, 6));
        break;
    default:
        value.f[0] = random_float(random, -1.1f, 1.1f);
    }
    return value.u[0];
}

static void check_route(Random *random, const CodecRoute *route, Format format, int count)
{
    static uint8_t pixels[(RUN + 4) * MAX_PIXEL_BYTES], expected[sizeof pixels];
    static Values values;
    Codec codec = format_codec(format);
    int offset = random_int(random, 0, 1) * 3;
    random_bytes(random, pixels, (size_t)(count + 4) * codec.bytes);
    route->decode(&codec, &values, pixels + offset, count);
    memset(expected, GUARD, sizeof expected);
    for (int i = 0; i < count; i++) {
        uint32_t value[4];
        format_read_pixel(format, pixels + offset + i * codec.bytes, value);
        for (int c = 0; c < 4; c++) {
            if (values.channel[c][i] != value[c])
                fail_msg("format %d decodes channel %d as %x, not %x", format, c, values.channel[c][i], value[c]);
            values.channel[c][i] = value[c] = any_value(random);
        }
        format_write_pixel(format, expected + offset + i * codec.bytes, value);
    }
    memset(pixels, GUARD, sizeof pixels);
    route->encode(&codec, pixels + offset, &values, count);
    if (memcmp(pixels, expected, sizeof pixels) != 0)
        fail_msg("format %d encodes %d pixels otherwise", format, count);
}

TEST(vectors_give_the_bits_of_single_pixels)
{
    Random random = {1};
    FloatMode mode = float_mode_enter();
    for (Format format = 0; format < FORMAT_COUNT; format++) {
        for (int native = 0; native <= (kernel_set_best() != KERNELS_PORTABLE); native++) {
            const CodecRoute *routes = native ? NATIVE_KERNEL(codec_routes) : PORTABLE_KERNEL(codec_routes);
            check_route(&random, &routes[0], format, random_int(&random, 1, 40));
            for (int round = 0; round < (format_is_float(format) && format_words(format) == 1 ? 8 : 1); round++) {
                check_route(&random, &routes[0], format, RUN);
                check_route(&random, &routes[1], format, RUN / 4);
            }
        }
    }
    float_mode_leave(mode);
}

TEST_GROUP(codec, cmocka_unit_test(srgb_follows_its_curve_and_every_code_comes_back),
           cmocka_unit_test(small_floats_have_their_known_values), cmocka_unit_test(the_ends_of_each_range_are_exact),
           cmocka_unit_test(vectors_give_the_bits_of_single_pixels))
