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

void expand_lookup(Graph *graph, const IrLookup *lookup, const SamplerKey *key, IrValue color[4])
{
    bool gives_bytes =
        key && key->shape != SHAPE_COUNT && key->kind == TEXELS_BYTES && lookup->operation != LOOKUP_SIZE;
    IrValue call = call_sampler(graph, lookup, gives_bytes);
    for (int c = 0; c < 4 && call; c++)
        color[c] = gives_bytes ? unpack_byte(graph, call + 1, c) : call + 1 + c;
}
