/* Recipes on the graph: each primitive of simd/maths_recipes.h's vocabulary becomes a node. Private to this folder. */
#pragma once

#include "core/shader/variant.h"

typedef IrValue Lanes;
typedef Graph *Maker;
#define RECIPE static inline IrValue
#define OP(name, ...) OP_OF_THREE(IR_##name, __VA_ARGS__, IR_ZERO, IR_ZERO, )
#define OP_OF_THREE(kind, a, b, c, ...) graph_operation(m, kind, a, b, c)
#define NUMBER(x) graph_constant(m, float_bits(x))
#define BITS(x) graph_constant(m, x)
#define WHERE(mask, value) ((mask) == IR_FALSE ? IR_ZERO : (begin_where(m, mask), end_where(m, value)))

static inline void begin_where(Graph *graph, IrValue mask)
{
    graph_narrow(graph, graph_open(graph), mask);
}

static inline IrValue end_where(Graph *graph, IrValue value)
{
    graph_close(graph, graph->scope);
    return value;
}

#include "core/shader/recipes.h"

/* lookups.c: gives the four channels of a lookup, whose sampler has this key if that is not NULL. */
void expand_lookup(Graph *graph, const IrLookup *lookup, const SamplerKey *key, IrValue color[4]);
/* loads.c: whether the NODE_CALL is a load that generated code does itself, and if so one word of it. */
bool load_is_inlined(const Nodes *source, IrValue position, const VariantKey *key);
IrValue expand_load(Graph *m, uint32_t object, IrValue index, uint32_t distance);
/* Whether both are NODE_UNIFORM_AT, of one word and the next, as in an array of vectors. */
bool uniforms_are_neighbours(const Node *load, const Node *next);
/* ir_uniform_at() for word `first` + `which`, up to 3. It may read that far past the uniforms. */
IrValue expand_uniform_of_four(Graph *m, uint32_t first, uint32_t count, IrValue index, uint32_t which);
/* packing.c: the colour as RGBA8. */
IrValue pack_color(Graph *m, const IrValue color[4]);
