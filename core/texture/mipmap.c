#include "core/texture/mipmap.h"

#include "core/texture/texels.h"

enum { TEXELS_PER_JOB = 1 << 15 };

/* The texels along one axis that a reduced texel covers. */
typedef struct {
    int first, count;
    float weight[3];
} Taps;

/* `index` and both sizes count the border. */
static Taps taps_of(int index, int from_size, int to_size, int border)
{
    int from = from_size - 2 * border, to = to_size - 2 * border, inner = index - border;
    if (inner >= to)
        return (Taps){from_size - 1, 1, {1}};
    if (inner < 0 || from == 1)
        return (Taps){index, 1, {1}};
    if (from % 2 == 0)
        return (Taps){border + 2 * inner, 2, {0.5f, 0.5f}};
    float share = 1 / (float)from;
    return (Taps){border + 2 * inner, 3, {(float)(to - inner) * share, (float)to * share, (float)(inner + 1) * share}};
}

/* Bytes and whole depths keep their scale, so that the mean of two or four is exact. */
SIMD_INLINE f32x4 decode(const Reduction *reduction, uint32_t texel)
{
    Format format = reduction->from->format;
    if (format == FORMAT_DEPTH32F)
        return (f32x4)(i32x4){(int32_t)texel};
    if (format == FORMAT_DEPTH16 || format == FORMAT_DEPTH24)
        return (f32x4){(float)(texel & (uint32_t)full_depth(format))};
    i32x4 bytes = {texel & 0xFF, texel >> 8 & 0xFF, texel >> 16 & 0xFF, texel >> 24};
    if (reduction->is_srgb)
        return (f32x4){srgb_to_linear[bytes[0]], srgb_to_linear[bytes[1]], srgb_to_linear[bytes[2]], (float)bytes[3]};
    return __builtin_convertvector(bytes, f32x4);
}

SIMD_INLINE uint32_t encode(const Reduction *reduction, f32x4 mean)
{
    Format format = reduction->from->format;
    if (format == FORMAT_DEPTH32F)
        return (uint32_t)((i32x4)(f32x4){clamp_float(mean[0], 0, 1)})[0];
    i32x4 whole = __builtin_convertvector(mean + 0.5f, i32x4);
    if (format == FORMAT_DEPTH16 || format == FORMAT_DEPTH24)
        return (uint32_t)min_int(whole[0], full_depth(format));
    if (reduction->is_srgb)
        whole = (i32x4){srgb_from_linear(mean[0]), srgb_from_linear(mean[1]), srgb_from_linear(mean[2]), whole[3]};
    return (uint32_t)(whole[0] | whole[1] << 8 | whole[2] << 16) | (uint32_t)whole[3] << 24;
}

static void reduce_any_row(const Reduction *reduction, int first_x, int y, int z)
{
    const Image *from = reduction->from, *to = reduction->to;
    Taps rows = taps_of(y, from->height, to->height, reduction->border[1]);
    Taps layers = taps_of(z, from->layers, to->layers, reduction->border[2]);
    uint32_t *reduced = (uint32_t *)image_pixel(to, 0, y, z);
    for (int x = first_x; x < to->width; x++) {
        Taps columns = taps_of(x, from->width, to->width, reduction->border[0]);
        f32x4 mean = {0};
        for (int k = 0; k < layers.count; k++) {
            for (int j = 0; j < rows.count; j++) {
                const uint32_t *texel = (uint32_t *)image_pixel(from, columns.first, rows.first + j, layers.first + k);
                for (int i = 0; i < columns.count; i++)
                    mean += decode(reduction, texel[i]) * (layers.weight[k] * rows.weight[j] * columns.weight[i]);
            }
        }
        reduced[x] = encode(reduction, mean);
    }
}

static bool halves_bytes(const Reduction *reduction)
{
    const Image *from = reduction->from;
    return format_info(from->format)->aspect == ASPECT_COLOR && !reduction->is_srgb && !reduction->border[0] &&
           from->width % 2 == 0 && from->height % 2 == 0 && from->layers == 1;
}

/* The sums of eight pairs of neighbours. */
SIMD_INLINE WideTexels sum_pairs(const uint32_t *texels)
{
    f32x8 first = f32x8_load_halves(texels, texels + 8), second = f32x8_load_halves(texels + 4, texels + 12);
    WideTexels left = widen_texels((i32x8)F32X8_PICK(first, 0, 2, second, 0, 2));
    WideTexels right = widen_texels((i32x8)F32X8_PICK(first, 1, 3, second, 1, 3));
    return (WideTexels){left.red_blue + right.red_blue, left.green_alpha + right.green_alpha};
}

/* Under halves_bytes(). Returns how many texels it made: as many whole vectors as fit. */
static int halve_row(const Reduction *reduction, int y)
{
    const uint32_t *lower = (uint32_t *)image_pixel(reduction->from, 0, 2 * y, 0);
    const uint32_t *upper = (uint32_t *)image_pixel(reduction->from, 0, 2 * y + 1, 0);
    uint32_t *reduced = (uint32_t *)image_pixel(reduction->to, 0, y, 0);
    int count = reduction->to->width / LANES * LANES;
    FOR_EACH_VECTOR (x, count) {
        WideTexels a = sum_pairs(lower + 2 * x), b = sum_pairs(upper + 2 * x);
        WideTexels mean = {(a.red_blue + b.red_blue + 2) >> 2, (a.green_alpha + b.green_alpha + 2) >> 2};
        i32x8_store(reduced + x, narrow_texels(mean));
    }
    return count;
}

static int rows_per_job(const Image *to)
{
    return max_int(TEXELS_PER_JOB / to->width, 1);
}

/* Rows are numbered on through the layers. */
static void reduce_rows(void *user, int job)
{
    const Reduction *reduction = user;
    const Image *to = reduction->to;
    bool halves = !reduction->general_only && halves_bytes(reduction);
    int first = job * rows_per_job(to), end = min_int(first + rows_per_job(to), to->height * to->layers);
    FloatMode mode = float_mode_enter();
    for (int row = first; row < end; row++)
        reduce_any_row(reduction, halves ? halve_row(reduction, row) : 0, row % to->height, row / to->height);
    float_mode_leave(mode);
}

static void reduce(Renderer *renderer, const Reduction *reduction)
{
    const Image *to = reduction->to;
    Reduction shared = *reduction;
    int jobs = (to->height * to->layers + rows_per_job(to) - 1) / rows_per_job(to);
    if (jobs == 1)
        reduce_rows(&shared, 0);
    else
        renderer_parallel_for(renderer, jobs, reduce_rows, &shared);
}

const MipmapKernels KERNEL(mipmap_kernels) = {.reduce = reduce};
