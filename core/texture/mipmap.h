/* Making a texture level from the one before it, as a pass. The thread that uses the renderer calls it. */
#pragma once

#include "core/renderer.h"

/* Each texel of `to` becomes the mean of the area that it covers in `from`. The two have one format, and `to` is half
 * as large along each axis, rounded down but at least 1. Borders do not count, and are reduced along their length. */
typedef struct {
    Image *from, *to;
    int border[3];
    bool is_volume;          /* otherwise layers are reduced apart */
    int first_layer, layers; /* of `to`: those to make */
    bool general_only;
} Reduction;

typedef struct {
    void (*reduce)(Renderer *renderer, const Reduction *reduction);
} MipmapKernels;

DECLARE_KERNEL_TABLE(MipmapKernels, mipmap_kernels)
