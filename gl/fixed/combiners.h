/* Says every texture environment as a pair of combiners, so that the kernel knows nothing else. */
#pragma once

#include "core/fixed/fragment.h"
#include "gl/fixed/state.h"

/* Sets the combiners and the constant of a step that has its unit and sampler. `textured_units` has a bit for each
 * unit with a complete texture; a combiner that reads any other leaves the colour as it is. */
void describe_combiners(TextureStep *step, const TextureEnvState *env, unsigned textured_units);

/* Adds to `channels`, by source, those that a step reads. */
void mark_operands(const TextureStep *step, uint8_t channels[OPERAND_CONSTANT + 1]);
