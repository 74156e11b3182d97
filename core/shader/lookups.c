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
    return graph_share_lookup(graph, (Node){NODE_LOOKUP, 2, .data = lookup_to_data(lookup), extent, {lookup->sampler, list}});
}

void expand_lookup(Graph *graph, const IrLookup *lookup, const SamplerKey *key, IrValue color[4])
{
    (void)key;
    IrValue call = call_sampler(graph, lookup, 0);
    for (int c = 0; c < 4; c++)
        color[c] = call ? call + 1 + c : IR_ZERO;
}
