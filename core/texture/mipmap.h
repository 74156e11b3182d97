/* Making a texture level from the one before it. The thread that uses the renderer calls it, in any floating-point
 * mode. */
#pragma once

#include "core/renderer.h"
#include "core/texture/sampler.h"

/* Each texel of `to` becomes the mean of the area that it covers in `from`. The two have one format, and `to` is half
 * as large along each axis, rounded down but at least 1. Borders do not count, and are reduced along their length. */
typedef struct {
    const Image *from;
    Image *to;
    int border[3];
    bool is_srgb;
    bool general_only;
} Reduction;

typedef struct {
    void (*reduce)(Renderer *renderer, const Reduction *reduction);
} MipmapKernels;

DECLARE_KERNEL_TABLE(MipmapKernels, mipmap_kernels)
