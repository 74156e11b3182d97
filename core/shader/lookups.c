/* What a variant makes of a lookup, given its sampler's key. */
#include "core/shader/expand.h"
#include "core/texture/sampler.h"

static IrValue share_arguments(void *graph, Node node)
{
    return graph_share(graph, node);
}

static IrValue call_sampler(Graph *graph, const IrLookup *lookup, bool gives_bytes)
{
    Node node = lookup_to_node(*lookup, share_arguments, graph);
    node.extent = gives_bytes;
    return graph_share_lookup(graph, node);
}

/* As unpack_colors() does it: powers of two scale exactly, so the middle bytes need no shift. */
static IrValue unpack_byte(Graph *m, IrValue bytes, int channel)
{
    int shift = channel < 3 ? 8 * channel : 0;
    IrValue field = channel < 3 ? OP(AND, bytes, BITS(0xFFU << shift)) : OP(LOGICAL_RIGHT, bytes, BITS(24));
    return OP(MULTIPLY, OP(INT_TO_FLOAT, field), NUMBER(1.0f / 255 / (float)(1 << shift)));
}

/* A bilinear filter is quicker in the sampler, which needs no gather. */
static bool is_inlined(const IrLookup *lookup, const SamplerKey *key)
{
    bool is_plain = lookup->operation <= LOOKUP_GRADIENTS && key->shape == SHAPE_2D && key->mipmap == MIPMAP_NONE &&
                    !key->magnifies_linearly && !key->minifies_linearly && !key->border &&
                    format_info(key->format)->bytes == sizeof(uint32_t);
    for (int axis = 0; axis < 2; axis++)
        is_plain &= !lookup->offset[axis] && (key->wrap[axis] == WRAP_REPEAT || key->wrap[axis] == WRAP_CLAMP_TO_EDGE);
    return is_plain;
}

static IrValue sampler_word(Graph *graph, uint32_t number, size_t offset)
{
    return graph_share(graph, (Node){NODE_SAMPLER_WORD, .data = (uint32_t)offset, number});
}

/* As position_along() in core/texture/place.c finds it. Taps in one row or column share this. */
static IrValue nearest_texel(Graph *m, IrValue coordinate, IrValue size, Wrap wrap)
{
    IrValue scale = OP(INT_TO_FLOAT, OP(LOGICAL_LEFT, size, BITS(POSITION_BITS)));
    IrValue margin = NUMBER(wrap == WRAP_REPEAT ? 0.25f : POSITION_ONE * 0.5f);
    IrValue sample = wrap == WRAP_REPEAT ? OP(MULTIPLY, OP(SUBTRACT, coordinate, OP(FLOOR, coordinate)), scale)
                                         : OP(HIGHER, OP(MULTIPLY, coordinate, scale), margin);
    sample = OP(SUBTRACT, OP(LOWER, sample, OP(SUBTRACT, scale, margin)), NUMBER(0.5f));
    return OP(ARITHMETIC_RIGHT, OP(FLOAT_TO_INT, OP(ROUND, sample)), BITS(POSITION_BITS));
}

static IrValue load_nearest(Graph *m, const IrLookup *lookup, const SamplerKey *key)
{
    uint32_t number = graph_node(m, lookup->sampler)->data;
    IrValue x = nearest_texel(m, lookup->coordinate[0], sampler_word(m, number, offsetof(Sampler, levels.size[0])),
                              key->wrap[0]);
    IrValue y = nearest_texel(m, lookup->coordinate[1], sampler_word(m, number, offsetof(Sampler, levels.size[1])),
                              key->wrap[1]);
    IrValue stride = sampler_word(m, number, offsetof(Sampler, levels.row_stride));
    IrValue index = OP(INT_ADD, x, OP(INT_MULTIPLY, y, stride));
    return graph_share(m, (Node){NODE_TEXELS, 1, .extent = number, .operand = {index}});
}

/* Rows that the key shows to be constant, or equal to an earlier one, are not asked of the sampler. */
void expand_lookup(Graph *graph, const IrLookup *lookup, const SamplerKey *key, IrValue color[4])
{
    Graph *m = graph;
    bool follows_key = key && lookup->operation <= LOOKUP_FETCH;
    bool gives_bytes = follows_key && key->shape != SHAPE_COUNT && key->kind == TEXELS_BYTES;
    bool inlines = gives_bytes && is_inlined(lookup, key);
    IrValue call = inlines ? load_nearest(graph, lookup, key) : call_sampler(graph, lookup, gives_bytes);
    for (int c = 0; c < 4 && call; c++) {
        int first = 0;
        while (follows_key && key->swizzle[first] != key->swizzle[c])
            first++;
        if (follows_key && key->swizzle[c] >= SOURCE_ZERO)
            color[c] = key->swizzle[c] == SOURCE_ZERO ? IR_ZERO : key->is_integer ? BITS(1) : NUMBER(1);
        else if (follows_key && first < c)
            color[c] = color[first];
        else if (inlines)
            color[c] = unpack_byte(graph, call, format_info(key->format)->channel[key->swizzle[c]].shift / 8);
        else
            color[c] = gives_bytes ? unpack_byte(graph, call + 1, c) : call + 1 + c;
    }
}
