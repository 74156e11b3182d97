/* Arithmetic on doubles.
 *
 * In the IR a double is two ordinary values, so variables, selects, varyings and buffers know nothing of it. To compute
 * with them, the two rows of words are zipped into two rows of doubles, one with the first two lanes of each quad and
 * one with the last two. Each takes a primitive, and the results are unzipped:
 *
 *     low  l0 l1 l2 l3      l0 h0 l1 h1   →   r0 s0 r1 s1      r0 r1 r2 r3
 *     high h0 h1 h2 h3  →   l2 h2 l3 h3   →   r2 s2 r3 s3  →   s0 s1 s2 s3
 *
 * The optimiser cancels a zip against an unzip, so a formula runs at the CPU's own speed. But a zipped value differs
 * from lane to lane even if its words do not, so it is never folded later, nor computed once for a snapshot. */
#pragma once

#include "core/shader/ir.h"

typedef struct {
    uint32_t low, high; /* IrValues, or bits */
} IrDouble;

/* The operation is IR_FLOOR, IR_TRUNCATE, IR_ROUND, IR_SQRT, IR_ADD, IR_SUBTRACT, IR_MULTIPLY, IR_DIVIDE or
 * IR_MULTIPLY_ADD, and gives a NaN with every bit set. Or it is IR_LESS, IR_LESS_EQUAL or IR_NOT_EQUAL, and gives its
 * boolean in both words. Subnormal numbers count as zero. Constants give a constant. */
IrDouble ir_double(IrBuilder *builder, IrOperation operation, const IrDouble *operands);
/* The same arithmetic on bits, in any floating-point mode. */
IrDouble ir_evaluate_double(IrOperation operation, const IrDouble *operands);
