/* An ASTC block has up to four partitions, each with two end colours, and a grid of weights that mix them. The header
 * and the colours grow up from bit 0, and the weights down from bit 127. */
#include "core/texture/astc.h"
#include "core/texture/block_parts.h"

#include <string.h>

enum { MAX_WEIGHTS = 64, MAX_COLOR_NUMBERS = 18, MAX_PARTITIONS = 4, NO_CHANNEL = -1 };

/* What an illegal block, or a partition of high dynamic range, decodes to. */
static const uint16_t magenta[4] = {UINT16_MAX, 0, UINT16_MAX, UINT16_MAX};

typedef struct {
    int width, height, planes, range;
    int weights[MAX_WEIGHTS]; /* the planes are interleaved */
    int second_plane_channel;
} WeightGrid;

typedef struct {
    bool is_legal;
    int color[2][4];
} Endpoints;

typedef struct {
    WeightGrid grid;
    int partitions, seed;
    Endpoints endpoints[MAX_PARTITIONS];
} Block;

static int field(AstcBits bits, int first, int count)
{
    return (int)(bits >> first) & ((1 << count) - 1);
}

/* Table C.2.8. False for a reserved mode. */
static bool read_block_mode(int mode, WeightGrid *grid)
{
    int a = bit_field(mode, 6, 5), b = bit_field(mode, 8, 7), flags = bit_field(mode, 10, 9), range = mode & 3;
    BlockSize size = {0};
    if (range != 0) {
        const BlockSize sizes[] = {
            {b + 4, a + 2}, {b + 8, a + 2}, {a + 2, b + 8}, b < 2 ? (BlockSize){a + 2, b + 6} : (BlockSize){b, a + 2}};
        size = sizes[bit_field(mode, 3, 2)];
    } else {
        const BlockSize sizes[] = {{12, a + 2}, {a + 2, 12}, {a + 6, flags + 6}, {a ? 10 : 6, a ? 6 : 10}};
        size = sizes[b];
        range = bit_field(mode, 3, 2);
        if (range == 0 || (b == 3 && a > 1))
            return false;
        flags = b == 2 ? 0 : flags;
    }
    grid->width = size.width;
    grid->height = size.height;
    grid->planes = 1 + (flags >> 1);
    grid->range = 2 * range + bit_field(mode, 4, 4) - 2 + 6 * (flags & 1);
    return true;
}

static AstcBits reverse(AstcBits bits, int count)
{
    AstcBits reversed = 0;
    for (int i = 0; i < count; i++)
        reversed |= (bits >> (127 - i) & 1) << i;
    return reversed;
}

/* Turns pairs of a base and an offset, which lends the base its top bit, into pairs of ends. */
static void add_offsets(int *numbers, int count)
{
    for (int i = 0; i < count; i += 2) {
        numbers[i] = numbers[i] >> 1 | (numbers[i + 1] & 0x80);
        numbers[i + 1] = numbers[i] + ((numbers[i + 1] >> 1 & 0x3F) ^ 0x20) - 0x20;
    }
}

static int number_count(int endpoint_mode)
{
    return 2 * (endpoint_mode / 4 + 1);
}

/* Section C.2.14. It changes the numbers. */
static Endpoints decode_endpoints(int mode, int *v)
{
    enum {
        GREY,
        GREY_OFFSET,
        GREY_ALPHA = 4,
        GREY_ALPHA_OFFSET,
        SCALED,
        RGB = 8,
        RGB_OFFSET,
        SCALED_ALPHA,
        RGBA = 12,
        RGBA_OFFSET
    };
    if (mode % 4 == 3 || mode == 2 || mode == 14)
        return (Endpoints){.is_legal = false};
    if (mode == GREY_OFFSET) {
        v[0] = v[0] >> 2 | (v[1] & 0xC0);
        v[1] = v[0] + (v[1] & 0x3F);
    } else if (mode == GREY_ALPHA_OFFSET || mode == RGB_OFFSET || mode == RGBA_OFFSET) {
        add_offsets(v, number_count(mode));
    }
    bool is_grey = mode < SCALED, is_scaled = mode == SCALED || mode == SCALED_ALPHA;
    bool has_alpha = mode == GREY_ALPHA || mode == GREY_ALPHA_OFFSET || mode >= SCALED_ALPHA;
    /* Ends given in the wrong order say that red and green are coded at twice the precision, about blue. */
    bool is_contracted = !is_grey && !is_scaled && v[1] + v[3] + v[5] < v[0] + v[2] + v[4];

    Endpoints result = {.is_legal = true};
    for (int end = 0; end < 2; end++) {
        const int *from = v + (end ^ is_contracted);
        for (int c = 0; c < 3; c++) {
            int value = is_grey ? from[0] : !is_scaled ? from[c + c] : end ? v[c] : v[c] * v[3] >> 8;
            result.color[end][c] = clamp_int(is_contracted ? (value + from[4]) >> 1 : value, 0, 255);
        }
        result.color[end][3] = has_alpha ? clamp_int(from[number_count(mode) - 2], 0, 255) : 255;
    }
    return result;
}

/* Returns where the colours end: modes that differ keep their last bits below `top`. */
static int read_endpoint_modes(AstcBits bits, int partitions, int top, int modes[MAX_PARTITIONS])
{
    int lower_class = field(bits, 23, 2) - 1;
    bool differ = partitions > 1 && lower_class >= 0;
    int extra = differ ? 3 * partitions - 4 : 0;
    int code = field(bits, partitions > 1 ? 25 : 13, 4) | field(bits, top - extra, extra) << 4;
    for (int i = 0; i < partitions; i++)
        modes[i] = differ ? 4 * (lower_class + (code >> i & 1)) + (code >> (partitions + 2 * i) & 3) : code;
    return top - extra;
}

/* False if it is illegal. */
static bool read_block(AstcBits bits, BlockSize size, Block *block)
{
    WeightGrid *grid = &block->grid;
    block->partitions = field(bits, 11, 2) + 1;
    block->seed = field(bits, 13, 10);
    if (!read_block_mode(field(bits, 0, 11), grid) || grid->width > size.width || grid->height > size.height)
        return false;
    int weight_count = grid->width * grid->height * grid->planes;
    int weight_bits = astc_sequence_bits(grid->range, weight_count);
    if (weight_count > MAX_WEIGHTS || weight_bits < 24 || weight_bits > 96 || block->partitions + grid->planes > 5)
        return false;
    astc_read_weights(reverse(bits, weight_bits), grid->range, weight_count, grid->weights);

    int modes[MAX_PARTITIONS], numbers[MAX_COLOR_NUMBERS] = {0}, count = 0;
    int first = block->partitions > 1 ? 29 : 17;
    int end = read_endpoint_modes(bits, block->partitions, 128 - weight_bits, modes) - 2 * (grid->planes - 1);
    grid->second_plane_channel = grid->planes > 1 ? field(bits, end, 2) : NO_CHANNEL;
    for (int i = 0; i < block->partitions; i++)
        count += number_count(modes[i]);
    int range = ASTC_RANGE_COUNT - 1; /* the largest that fits */
    while (range >= ASTC_RANGE_OF_SIX && astc_sequence_bits(range, count) > end - first)
        range--;
    if (count > MAX_COLOR_NUMBERS || range < ASTC_RANGE_OF_SIX)
        return false;

    astc_read_colors(bits >> first, range, count, numbers);
    for (int i = 0, used = 0; i < block->partitions; used += number_count(modes[i++]))
        block->endpoints[i] = decode_endpoints(modes[i], numbers + used);
    return true;
}

static uint32_t hash_seed(uint32_t seed)
{
    seed = (seed ^ seed >> 15) * 0xEEDE0891;
    seed = (seed ^ seed >> 5) * 0x10001;
    seed ^= seed >> 7;
    seed ^= seed >> 3;
    seed ^= seed << 6;
    return seed ^ seed >> 17;
}

/* Each partition has a sawtooth over the block, and the highest wins. */
static int partition_at(const Block *block, int x, int y)
{
    uint32_t hash = hash_seed(block->seed + 1024 * (block->partitions - 1));
    int shifts[2] = {block->partitions == 3 ? 6 : 5, block->seed & 2 ? 4 : 5}, best = 0, highest = -1;
    for (int i = 0; i < block->partitions; i++) {
        int along_x = bit_field(hash, 8 * i + 3, 8 * i), along_y = bit_field(hash, 8 * i + 7, 8 * i + 4);
        int height = ((along_x * along_x >> shifts[block->seed & 1]) * x +
                      (along_y * along_y >> shifts[!(block->seed & 1)]) * y + (int)(hash >> (14 - 4 * i))) &
                     63;
        best = height > highest ? i : best;
        highest = max_int(highest, height);
    }
    return best;
}

/* In sixteenths of the grid's step. */
static int grid_position(int texel, int texels, int points)
{
    return ((1024 + texels / 2) / (texels - 1) * texel * (points - 1) + 32) >> 6;
}

static int weight_at(const WeightGrid *grid, int plane, int s, int t)
{
    int right = s & 15, up = t & 15, both = (right * up + 8) >> 4, sum = 8;
    const int shares[4] = {16 - right - up + both, right - both, up - both, both};
    for (int i = 0; i < 4; i++) {
        int column = min_int(s / 16 + i % 2, grid->width - 1), row = min_int(t / 16 + i / 2, grid->height - 1);
        sum += shares[i] * grid->weights[(row * grid->width + column) * grid->planes + plane];
    }
    return sum >> 4;
}

static void decode_texel(const Block *block, BlockSize size, int x, int y, bool is_srgb, uint16_t texel[4])
{
    int spread = size.width * size.height < 31 ? 2 : 1;
    const Endpoints *ends = &block->endpoints[block->partitions > 1 ? partition_at(block, spread * x, spread * y) : 0];
    const WeightGrid *grid = &block->grid;
    int s = grid_position(x, size.width, grid->width), t = grid_position(y, size.height, grid->height);
    int first_weight = weight_at(grid, 0, s, t);
    for (int c = 0; c < 4; c++) {
        int weight = c == grid->second_plane_channel ? weight_at(grid, 1, s, t) : first_weight;
        int mixed = ends->color[0][c] * (64 - weight) + ends->color[1][c] * weight;
        int widened = is_srgb && c < 3 ? mixed * 256 + 0x80 * 64 : mixed * 257;
        texel[c] = ends->is_legal ? (widened + 32) >> 6 : magenta[c];
    }
}

/* A block of one colour says how far that colour reaches. We have no use for that, but it must make sense. */
static bool is_legal_constant(AstcBits bits)
{
    bool has_no_extent = (uint64_t)bits >> 12 == UINT64_MAX >> 12;
    return field(bits, 9, 3) == 6 &&
           (has_no_extent || (field(bits, 12, 13) < field(bits, 25, 13) && field(bits, 38, 13) < field(bits, 51, 13)));
}

void astc_decode(AstcBits bits, BlockSize size, bool is_srgb, uint16_t texels[ASTC_MAX_TEXELS][4])
{
    Block block;
    bool is_constant = field(bits, 0, 9) == 0x1FC;
    if (!is_constant && read_block(bits, size, &block)) {
        for (int i = 0; i < size.width * size.height; i++)
            decode_texel(&block, size, i % size.width, i / size.width, is_srgb, texels[i]);
        return;
    }
    uint64_t color = bits >> 64;
    for (int i = 0; i < size.width * size.height; i++)
        memcpy(texels[i], is_constant && is_legal_constant(bits) ? (const void *)&color : magenta, sizeof *texels);
}
