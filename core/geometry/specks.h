/* The fast path for tiny opaque primitives. A record for each would be far larger than its few fragments, and a tile
 * would work on nearly empty vectors. So their fragments are listed and shaded here, in full vectors, as Specks. */
#pragma once

#include "core/geometry/stamps.h"

#define write_specks KERNEL(write_specks)

/* Every live lane has a stamp. False if they are too large, or too far apart, and then nothing was done. */
bool write_specks(Geometry *geometry, const Setup *setup, const Stamps *stamps);
