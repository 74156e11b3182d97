/* What a Writer does to a pixel: decode, blend, encode, and then the logic operation and mask. It is written once and
 * read two ways, so the two give the same bytes: core/shade/write.c computes it, and generate.c makes code of it, in
 * which every question about the writer has been answered.
 *
 * Whoever includes this file first defines what core/image/recipes.h asks for. */
#pragma once

#include "core/image/recipes.h"
#include "core/pipeline/writer.h"

typedef struct {
    Lanes source[4], second[4];
    Lanes constant[4]; /* Writer.constant */
    Lanes dest[4];
} BlendColors;

RECIPE recipe_limit(Maker m, ColorLimit limit, Lanes x)
{
    switch (limit) {
    case LIMIT_UNIT:
        return recipe_clamp(m, x, 0, 1);
    case LIMIT_SIGNED:
        return recipe_clamp(m, x, -1, 1);
    case LIMIT_PLUS_ZERO:
        return OP(ADD, x, NUMBER(0));
    default:
        return x;
    }
}

/* ---- Blending as floats (OpenGL 4.5, tables 17.1 and 17.2) ---- */

/* For an even factor. */
RECIPE recipe_factor(Maker m, const BlendColors *in, BlendFactor factor, int c)
{
    switch (factor) {
    case FACTOR_SOURCE_COLOR:
        return in->source[c];
    case FACTOR_SOURCE_ALPHA:
        return in->source[3];
    case FACTOR_DEST_COLOR:
        return in->dest[c];
    case FACTOR_DEST_ALPHA:
        return in->dest[3];
    case FACTOR_CONSTANT_COLOR:
        return in->constant[c];
    case FACTOR_CONSTANT_ALPHA:
        return in->constant[3];
    case FACTOR_SECOND_COLOR:
        return in->second[c];
    case FACTOR_SECOND_ALPHA:
        return in->second[3];
    case FACTOR_SOURCE_ALPHA_SATURATE:
        return c == 3 ? NUMBER(1) : OP(LOWER, in->source[3], OP(SUBTRACT, NUMBER(1), in->dest[3]));
    default:
        return NUMBER(0);
    }
}

RECIPE recipe_weight(Maker m, const BlendColors *in, BlendFactor factor, int c)
{
    Lanes value = recipe_factor(m, in, factor & ~1u, c);
    return factor & 1 ? OP(SUBTRACT, NUMBER(1), value) : value;
}

/* Zero times infinity is not zero, so only a normalised format can do without that product. */
static inline bool needs_product(const Writer *writer, BlendFactor factor)
{
    return factor != FACTOR_ONE && (factor != FACTOR_ZERO || format_is_float(writer->format));
}

RECIPE recipe_scale(Maker m, const Writer *writer, const BlendColors *in, Lanes x, BlendFactor factor, int c)
{
    if (needs_product(writer, factor))
        return OP(MULTIPLY, x, recipe_weight(m, in, factor, c));
    return factor == FACTOR_ONE ? x : NUMBER(0);
}

/* Choosing a subnormal float makes it zero on some CPUs, and a product does on all. */
RECIPE recipe_flush(Maker m, const Writer *writer, Lanes x)
{
    return format_is_float(writer->format) ? OP(MULTIPLY, x, NUMBER(1)) : x;
}

RECIPE recipe_blend(Maker m, const Writer *writer, const BlendColors *in, int c)
{
    const BlendFunction function = writer->function[c == 3];
    Lanes source = recipe_scale(m, writer, in, in->source[c], function.source, c);
    Lanes dest = recipe_scale(m, writer, in, in->dest[c], function.dest, c);
    switch (function.equation) {
    case BLEND_ADD:
        if (needs_product(writer, function.dest))
            return OP(MULTIPLY_ADD, in->dest[c], recipe_weight(m, in, function.dest, c), source);
        return OP(ADD, source, dest);
    case BLEND_SUBTRACT:
        return OP(SUBTRACT, source, dest);
    case BLEND_REVERSE_SUBTRACT:
        return OP(SUBTRACT, dest, source);
    case BLEND_MIN:
        return recipe_flush(m, writer, OP(LOWER, source, dest));
    default:
        return recipe_flush(m, writer, OP(HIGHER, source, dest));
    }
}

/* ---- Blending as bytes, with the arithmetic of color.h. Red and blue go together, and so do green and alpha. ---- */

/* `order` is as pixel_order() takes it. */
RECIPE recipe_pick(Maker m, Lanes pixels, uint32_t order)
{
    if (order == PICKS_NOTHING * 0x01010101u)
        return BITS(0);
    return OP(SHUFFLE_BYTES, pixels, OP(INT_ADD, recipe_quad(m, 0, 0x04040404, 0x08080808, 0x0C0C0C0C), BITS(order)));
}

/* The weights of the even bytes, or of the odd ones. */
RECIPE recipe_weights(Maker m, const ByteFactor *factor, Lanes flips, Lanes source, Lanes dest, int parity)
{
    Lanes picked = OP(OR, recipe_pick(m, source, doubled_pair(factor->from_source, parity)),
                      recipe_pick(m, dest, doubled_pair(factor->from_dest, parity)));
    return OP(XOR, OP(AND, OP(LOGICAL_RIGHT, picked, BITS(1)), BITS(0x7FFF7FFF)), flips);
}

/* The source times its factor, for term 0; or the destination times its own. */
RECIPE recipe_weigh(Maker m, const Writer *writer, const Lanes constant[4], Lanes source, Lanes dest, int term)
{
    const ByteFactor *factor = term ? &writer->bytes.dest : &writer->bytes.source;
    const Lanes x = term ? dest : source, *flips = &constant[term ? 2 : 0];
    bool is_known = (factor->from_source & factor->from_dest) == PICKS_NOTHING * 0x01010101u && !writer->reads_constant;
    if (is_known)
        return OP(AND, x, BITS(factor->flips));
    Lanes even =
        OP(SHORTS_MULTIPLY, OP(AND, x, BITS(0x00FF00FF)), recipe_weights(m, factor, flips[0], source, dest, 0));
    Lanes odd =
        OP(SHORTS_MULTIPLY, recipe_pick(m, x, 0x80038001), recipe_weights(m, factor, flips[1], source, dest, 1));
    return OP(OR, even, OP(LOGICAL_LEFT, odd, BITS(8)));
}

/* Every equation is worked out, and each channel keeps its own. */
RECIPE recipe_blend_bytes(Maker m, const Writer *writer, const Lanes constant[4], Lanes source, Lanes dest)
{
    const ByteBlend *blend = &writer->bytes;
    Lanes s = recipe_weigh(m, writer, constant, source, dest, 0),
          d = recipe_weigh(m, writer, constant, source, dest, 1);
    if (writer->combine == COMBINE_WORDS_SUM)
        return OP(BYTES_ADD, s, d);
    Lanes added = OP(BYTES_ADD, OP(AND, s, BITS(~blend->subtracts_source)), OP(AND, d, BITS(~blend->subtracts_dest)));
    Lanes subtracted = OP(OR, OP(AND, s, BITS(blend->subtracts_source)), OP(AND, d, BITS(blend->subtracts_dest)));
    Lanes sum = OP(AND, OP(BYTES_SUBTRACT, added, subtracted), BITS(~(blend->takes_min | blend->takes_max)));
    return OP(OR, OP(OR, sum, OP(AND, OP(BYTES_MIN, source, dest), BITS(blend->takes_min))),
              OP(AND, OP(BYTES_MAX, source, dest), BITS(blend->takes_max)));
}

/* ---- The whole ---- */

/* What word number `w` becomes, given that word of the encoded colour. */
RECIPE recipe_combine(Maker m, const Writer *writer, const Lanes constant[4], int w, Lanes source, Lanes dest)
{
    if (writer->combine == COMBINE_WORDS_REPLACE)
        return source;
    if (writer->combine != COMBINE_WORDS_BITS)
        return recipe_blend_bytes(m, writer, constant, source, dest);
    BitFunction bits = bit_function(writer->logic_table, writer->mask[w]);
    Lanes kept = OP(XOR, BITS(bits.by_dest), OP(AND, source, BITS(bits.by_both)));
    return OP(XOR, OP(AND, dest, kept), OP(XOR, BITS(bits.constant), OP(AND, source, BITS(bits.by_source))));
}

/* From the colours as the stage left them, and the pixels' old words, to the words of the colour to combine. */
static inline void recipe_color_words(Maker m, const Writer *writer, const Codec *codec, BlendColors *in,
                                      const Lanes old[MAX_PIXEL_WORDS], Lanes words[MAX_PIXEL_WORDS])
{
    Lanes color[4];
    for (int c = 0; c < 4; c++) {
        color[c] = in->source[c] = recipe_limit(m, writer->limit, in->source[c]);
        if (writer->second_color)
            in->second[c] = recipe_limit(m, writer->limit, in->second[c]);
        if (writer->blends_floats)
            in->dest[c] = recipe_decode(m, &codec->channel[c], old[codec->channel[c].word]);
    }
    for (int c = 0; c < 4 && writer->blends_floats; c++)
        color[c] = recipe_limit(m, writer->result_limit, recipe_blend(m, writer, in, c));
    /* Bytes are blended after this, and a factor may read a channel that is masked off. */
    if (writer->format == FORMAT_RGBA8 || writer->format == FORMAT_SRGBA8)
        words[0] = recipe_to_bytes(m, codec, color);
    else
        for (int w = 0; w < writer->planes; w++)
            words[w] = recipe_encode_word(m, codec, w, writer->mask[w], color);
}
