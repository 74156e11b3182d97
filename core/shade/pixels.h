/* The route `pixels` under Pipeline.is_wide, for a target of one sample. For kernel files. */
#pragma once

#include "core/shade/shading.h"

/* The pixels, in some rows of a plane of owners, whose numbers are from `first` up to `end`. */
typedef struct {
    const Plane *plane;
    const Primitive *const *primitives; /* by number */
    int first, end;
    int bottom, top;
} OwnerGroup;

#define shade_pixels_widely KERNEL(shade_pixels_widely)
#define give_listed_pixels KERNEL(give_listed_pixels)

void shade_pixels_widely(Shading *shading, const OwnerGroup *owners);
/* Gives the batch its inputs, eight lanes at a time. The arguments are as for shade_pixels(). */
void give_listed_pixels(Shading *shading, const Primitive *const *primitives, const uint32_t *owned);
