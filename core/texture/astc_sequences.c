/* ASTC's integer sequences. A number is a digit of base 1, 3 or 5 above some plain bits. The digits of five or three
 * neighbours share one code, whose bits are dealt out between the plain ones. */
#include "core/texture/astc.h"
#include "core/texture/block_parts.h"

/* Scaling a number adds a multiple of its digit to a shuffle of its bits. In a shuffle, "b" is bit 1, and so on. */
typedef struct {
    uint8_t step;
    char shuffle[10];
} Scaling;

static const struct {
    uint8_t base, bits;
    Scaling color, weight;
} ranges[ASTC_RANGE_COUNT] = {
    {1, 1, {0}, {0}},
    {3, 0, {0}, {0}},
    {1, 2, {0}, {0}},
    {5, 0, {0}, {0}},
    {3, 1, {204, ""}, {50, ""}},
    {1, 3, {0}, {0}},
    {5, 1, {113, ""}, {28, ""}},
    {3, 2, {93, "b000b0bb0"}, {23, "b000b0b"}},
    {1, 4, {0}, {0}},
    {5, 2, {54, "b0000bb00"}, {13, "b0000b0"}},
    {3, 3, {44, "cb000cbcb"}, {11, "cb000cb"}},
    {1, 5, {0}, {0}},
    {5, 3, {26, "cb0000cbc"}, {0}},
    {3, 4, {22, "dcb000dcb"}, {0}},
    {1, 6, {0}, {0}},
    {5, 4, {13, "dcb0000dc"}, {0}},
    {3, 5, {11, "edcb000ed"}, {0}},
    {1, 7, {0}, {0}},
    {5, 5, {6, "edcb0000e"}, {0}},
    {3, 6, {5, "fedcb000f"}, {0}},
    {1, 8, {0}, {0}},
};

int astc_sequence_bits(int range, int count)
{
    int base = ranges[range].base;
    return count * ranges[range].bits + (base == 3 ? (8 * count + 4) / 5 : base == 5 ? (7 * count + 2) / 3 : 0);
}

static void decode_trits(int code, int digit[5])
{
    int low = bit_field(code, 4, 0), top = code >> 7;
    if (bit_field(code, 4, 2) == 7) {
        low = code >> 5 << 2 | (code & 3);
        digit[3] = digit[4] = 2;
    } else {
        bool is_swapped = bit_field(code, 6, 5) == 3;
        digit[3] = is_swapped ? top : bit_field(code, 6, 5);
        digit[4] = is_swapped ? 2 : top;
    }
    int first = low & 3, second = bit_field(low, 3, 2), third = low >> 4;
    digit[0] = first == 3 ? min_int(second, 2) : first;
    digit[1] = first == 3 ? third : min_int(second, 2);
    digit[2] = first == 3 || second == 3 ? 2 : third;
}

static void decode_quints(int code, int digit[3])
{
    int low = bit_field(code, 4, 0);
    digit[2] = code >> 5;
    if (bit_field(code, 2, 1) == 3 && digit[2] == 0) {
        digit[0] = digit[1] = 4;
        digit[2] = code & 1 ? 4 : low >> 3;
        return;
    }
    if (bit_field(code, 2, 1) == 3) {
        low = (low & 0x19) | (3 - digit[2]) << 1;
        digit[2] = 4;
    }
    bool is_swapped = (low & 7) == 5;
    digit[0] = is_swapped ? low >> 3 : low & 7;
    digit[1] = is_swapped ? 4 : low >> 3;
}

static int take_bits(AstcBits *bits, int count)
{
    int value = (int)*bits & ((1 << count) - 1);
    *bits >>= count;
    return value;
}

static void read_numbers(AstcBits bits, int range, int count, int *numbers)
{
    static const uint8_t code_bits[6][5] = {[3] = {2, 2, 1, 2, 1}, [5] = {3, 2, 2}};
    int base = ranges[range].base, plain_bits = ranges[range].bits, group = base == 5 ? 3 : 5;
    for (int first = 0; first < count; first += group) {
        int code = 0, code_length = 0, digit[5] = {0}, members = min_int(group, count - first);
        for (int i = 0; i < members; i++) {
            numbers[first + i] = take_bits(&bits, plain_bits);
            code |= take_bits(&bits, code_bits[base][i]) << code_length;
            code_length += code_bits[base][i];
        }
        if (base == 3)
            decode_trits(code, digit);
        else if (base == 5)
            decode_quints(code, digit);
        for (int i = 0; i < members; i++)
            numbers[first + i] |= digit[i] << plain_bits;
    }
}

/* To `to` bits. The lowest bit of a number with a digit mirrors it. */
static int scale(int number, int range, const Scaling *scaling, int to)
{
    int bits = ranges[range].bits, result = 0;
    if (ranges[range].base == 1) {
        for (int shift = to - bits; shift > -bits; shift -= bits)
            result |= shift >= 0 ? number << shift : number >> -shift;
        return result;
    }
    for (const char *letter = scaling->shuffle; *letter; letter++)
        result = result << 1 | (*letter != '0' && number >> (*letter - 'a') & 1);
    result = ((number >> bits) * scaling->step + result) >> 2;
    return number & 1 ? (1 << to) - 1 - result : result;
}

void astc_read_weights(AstcBits bits, int range, int count, int *weights)
{
    read_numbers(bits, range, count, weights);
    for (int i = 0; i < count; i++) {
        if (ranges[range].bits == 0) {
            weights[i] *= 64 / (ranges[range].base - 1);
        } else {
            weights[i] = scale(weights[i], range, &ranges[range].weight, 6);
            weights[i] += weights[i] > 32;
        }
    }
}

void astc_read_colors(AstcBits bits, int range, int count, int *colors)
{
    read_numbers(bits, range, count, colors);
    for (int i = 0; i < count; i++)
        colors[i] = scale(colors[i], range, &ranges[range].color, 8);
}
