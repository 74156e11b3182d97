/* What emit.c hands over to doubles.c. */
#pragma once

#include "gl/glsl/lower/emit.h"

/* operate(), where the result or an operand is made of doubles. */
const Scalar *operate_on_doubles(Emitter *e, const Expression *expression, const Scalar *const *operands);
/* Each is two words. */
Scalar doubles_differ(Emitter *e, const Scalar *a, const Scalar *b);

/* For an emitter that has `pairs`. An operand that is not needed is 0. */
Scalar pair_of_number(Pairs *pairs, double value);
Scalar operate_on_pairs(Pairs *pairs, IrOperation operation, Scalar a, Scalar b, Scalar c);
