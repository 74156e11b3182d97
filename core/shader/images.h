/* The calls that reach images. Their object is the number of a sampler with one level, and their first operands are a
 * texel's column, row, layer and sample. A texel outside the image reads as zero bytes, and is not written.
 *
 *     IMAGE_LOAD     results: the colour
 *     IMAGE_STORE    data: the colour
 *     IMAGE_ATOMIC   data: a value, and what ATOMIC_COMPARE_SWAP expects. The immediate is an AtomicOperation.
 *                    The result is the texel as it was, or zero if it is not one word. */
#pragma once

#include "core/shader/memory.h"

/* Places among the operands. */
enum { IMAGE_SAMPLE = 3, IMAGE_DATA };
