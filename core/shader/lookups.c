/* What a variant makes of a lookup, given its sampler's key. */
#include "core/shader/expand.h"

static IrValue call_sampler(Graph *graph, const IrLookup *lookup, uint32_t extent)
{
    IrValue arguments[LOOKUP_ARGUMENTS], list = IR_ZERO;
    lookup_to_arguments(*lookup, arguments);
    for (int i = LOOKUP_ARGUMENTS - 3; i >= 0; i -= 3) {
        const IrValue *three = &arguments[i];
        if (three[0] || three[1] || three[2] || list)
            list = graph_share(graph, (Node){NODE_ARGUMENTS, 4, .operand = {three[0], three[1], three[2], list}});
    }
    return graph_share_lookup(graph,
                              (Node){NODE_LOOKUP, 2, .data = lookup_to_data(lookup), extent, {lookup->sampler, list}});
}

/* As unpack_colors() does it: powers of two scale exactly, so the middle bytes need no shift. */
static IrValue unpack_byte(Graph *m, IrValue bytes, int channel)
{
    int shift = channel < 3 ? 8 * channel : 0;
    IrValue field = channel < 3 ? OP(AND, bytes, BITS(0xFFU << shift)) : OP(LOGICAL_RIGHT, bytes, BITS(24));
    return OP(MULTIPLY, OP(INT_TO_FLOAT, field), NUMBER(1.0f / 255 / (float)(1 << shift)));
}

/* Rows that the key shows to be constant, or equal to an earlier one, are not asked of the sampler. */
void expand_lookup(Graph *graph, const IrLookup *lookup, const SamplerKey *key, IrValue color[4])
{
    Graph *m = graph;
    bool follows_key = key && lookup->operation != LOOKUP_SIZE;
    bool gives_bytes = follows_key && key->shape != SHAPE_COUNT && key->kind == TEXELS_BYTES;
    IrValue call = call_sampler(graph, lookup, gives_bytes);
    for (int c = 0; c < 4 && call; c++) {
        int first = 0;
        while (follows_key && key->swizzle[first] != key->swizzle[c])
            first++;
        if (follows_key && key->swizzle[c] >= SOURCE_ZERO)
            color[c] = key->swizzle[c] == SOURCE_ZERO ? IR_ZERO : key->is_integer ? BITS(1) : NUMBER(1);
        else if (follows_key && first < c)
            color[c] = color[first];
        else
            color[c] = gives_bytes ? unpack_byte(graph, call + 1, c) : call + 1 + c;
    }
}
