/* The vector vocabulary: everything that a kernel includes. Only kernel files may.
 *
 * Arithmetic, bitwise operations and shifts by a scalar use C's operators, also between a vector and
 * a scalar, and a cast between vector types keeps the bits. Everything else is a function, comparisons
 * included, because compilers turn those into scalar loops where registers are narrower than the type.
 * There gcc also spreads an integer variable through memory, so hot code splats it first.
 * Every function gives the same bits in every kernel set. */
#pragma once

#include "simd/bits.h"
#include "simd/floats.h"
#include "simd/halves.h"
#include "simd/integers.h"
#include "simd/narrow.h"
#include "simd/shuffle.h"
