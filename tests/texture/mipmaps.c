/* Making a level, against the mean of the area that each texel covers. */
#include "core/texture/mipmap.h"
#include "tests/support/effort.h"
#include "tests/support/test.h"
#include "tests/texture/lookups.h"

#include <math.h>
#include <string.h>

/* How much of reduced texel `to` lies over texel `from`, along one axis. */
static double share_of(int from, int from_size, int to, int to_size, int border)
{
    bool from_is_border = from < border || from >= from_size - border,
         to_is_border = to < border || to >= to_size - border;
    if (from_is_border || to_is_border)
        return from_is_border && to_is_border && (from == 0) == (to == 0);
    double ratio = (double)(from_size - 2 * border) / (to_size - 2 * border), start = (to - border) * ratio;
    return fmax(fmin(start + ratio, from - border + 1) - fmax(start, from - border), 0) / ratio;
}

static void check_texel(const Reduction *reduction, const int at[3])
{
    const Image *from = reduction->from, *to = reduction->to;
    float mean[4] = {0}, value[4];
    for (int z = 0; z < from->layers; z++) {
        double depth =
            reduction->is_volume ? share_of(z, from->layers, at[2], to->layers, reduction->border[2]) : z == at[2];
        for (int y = 0; depth > 0 && y < from->height; y++) {
            double area = depth * share_of(y, from->height, at[1], to->height, reduction->border[1]);
            for (int x = max_int(2 * at[0] - 2, 0); area > 0 && x < min_int(2 * at[0] + 3, from->width); x++) {
                format_read_pixel(from->format, image_pixel(from, x, y, z), value);
                for (int c = 0; c < 4; c++)
                    mean[c] +=
                        (float)(value[c] * area * share_of(x, from->width, at[0], to->width, reduction->border[0]));
            }
        }
    }
    /* It must lie between what the format makes of a little less and a little more. */
    float bound[2][4];
    for (int side = 0; side < 2; side++) {
        uint32_t texel[MAX_PIXEL_WORDS];
        for (int c = 0; c < 4; c++)
            value[c] = mean[c] + (side ? 2e-6f : -2e-6f);
        format_write_pixel(to->format, texel, value);
        format_read_pixel(to->format, texel, bound[side]);
    }
    format_read_pixel(to->format, image_pixel(to, at[0], at[1], at[2]), value);
    for (int c = 0; c < 4; c++)
        assert_true(value[c] >= bound[0][c] && value[c] <= bound[1][c]);
}

static Reduction random_reduction(Random *random)
{
    static const int widths[] = {1, 2, 3, 5, 16, 70, 128, 261};
    Format format = random_format(random);
    while (format_is_integer(format) || format == FORMAT_RGB9_E5) /* whose channels do not round apart */
        format = random_format(random);
    Reduction reduction = {.is_volume = random_one_in(random, 3)};
    int size[2][3] = {{RANDOM_PICK(random, widths), random_int(random, 1, 4), random_int(random, 1, 3)}};
    int border = random_one_in(random, 5);
    for (int axis = 0; axis < 3; axis++) {
        bool shrinks = axis < 2 || reduction.is_volume;
        reduction.border[axis] = shrinks ? border : 0;
        size[1][axis] = (shrinks ? max_int(size[0][axis] / 2, 1) : size[0][axis]) + 2 * reduction.border[axis];
        size[0][axis] += 2 * reduction.border[axis];
    }
    reduction.from = image_create(format, size[0][0], size[0][1], size[0][2]);
    reduction.to = image_create(format, size[1][0], size[1][1], size[1][2]);
    reduction.layers = size[1][2];
    fill_randomly(random, reduction.from);
    return reduction;
}

static void reduce(Renderer *renderer, KernelSet set, const Reduction *reduction)
{
    mipmap_kernels(set)->reduce(renderer, reduction);
    renderer_read_image(renderer, reduction->to);
}

TEST(a_reduced_texel_is_the_rounded_mean_on_every_route)
{
    Random random = {1};
    Renderer *renderer = renderer_create(&(Settings){.kernels = kernel_set_best(), .threads = 1});
    FloatMode mode = float_mode_enter();
    for (int round = 0; round < seeds_to_try(300); round++) {
        Reduction reduction = random_reduction(&random), general = reduction;
        const Image *to = reduction.to;
        general.to = image_create(to->format, to->width, to->height, to->layers);
        memcpy(general.to->pixels, to->pixels, image_bytes(to));
        general.general_only = true;
        reduce(renderer, kernel_set_best(), &reduction);
        reduce(renderer, KERNELS_PORTABLE, &general);
        assert_memory_equal(to->pixels, general.to->pixels, image_bytes(to));
        for (int i = 0; i < to->width * to->height * to->layers; i++)
            check_texel(&reduction, (int[3]){i % to->width, i / to->width % to->height, i / to->width / to->height});
        image_release(reduction.from);
        image_release(reduction.to);
        image_release(general.to);
    }
    float_mode_leave(mode);
    renderer_destroy(renderer);
}

TEST_GROUP(mipmaps, cmocka_unit_test(a_reduced_texel_is_the_rounded_mean_on_every_route))
