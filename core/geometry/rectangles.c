/* Records for what has no vertices: pixel rectangles and clears. Their bounds are their shape. */
#include "core/geometry/geometry.h"
#include "core/pipeline/pack.h"

#include <math.h>

static Primitive *add_rectangle(Geometry *geometry, Rect rect, int interpolant_count, int layers)
{
    size_t size = sizeof(Primitive) + (size_t)interpolant_count * sizeof(Interpolant);
    Primitive *primitive = rect_is_empty(rect) ? NULL : (Primitive *)binner_reserve(geometry->binner, size, 0);
    if (!primitive)
        return NULL;
    geometry->binner->next += size;
    *primitive = (Primitive){.x0 = (uint16_t)rect.x0,
                             .y0 = (uint16_t)rect.y0,
                             .x1 = (uint16_t)rect.x1,
                             .y1 = (uint16_t)rect.y1,
                             .flags = (uint32_t)size << PRIMITIVE_SHAPE_SHIFT,
                             .inverse_w = 1,
                             .style = geometry->style};
    for (int layer = 0; layer < layers; layer++)
        binner_add_spread(geometry->binner, primitive, layer);
    return primitive;
}

void bin_clear(Geometry *geometry, const Target *target)
{
    add_rectangle(geometry, rect_intersect(geometry->style->clear->scissor, target_rect(target)), 0,
                  geometry->binner->grid.layers);
}

/* The pixels whose centres lie from one end, inclusive, to the other. */
static void zoomed_span(float origin, float zoom, int length, int *first, int *end)
{
    float far = origin + zoom * (float)length;
    *first = (int)ceilf(clamp_float(zoom < 0 ? far : origin, GUARD_LOW, GUARD_HIGH) - 0.5f);
    *end = (int)ceilf(clamp_float(zoom < 0 ? origin : far, GUARD_LOW, GUARD_HIGH) - 0.5f);
}

void bin_pixels(Geometry *geometry, const Target *target)
{
    const PixelRect *pixels = geometry->style->pixels;
    const Pipeline *pipeline = geometry->style->pipeline;
    Rect rect;
    zoomed_span(pixels->x, pixels->zoom_x, pixels->width, &rect.x0, &rect.x1);
    zoomed_span(pixels->y, pixels->zoom_y, pixels->height, &rect.y0, &rect.y1);
    rect = rect_intersect(rect, rect_intersect(pixels->scissor, target_rect(target)));
    Primitive *primitive = add_rectangle(geometry, rect, pipeline->interpolant_count, 1);
    if (!primitive)
        return;

    primitive->flags |= PRIMITIVE_PIXELS;
    primitive->z = primitive->z_low = primitive->z_high = clamp_float(pixels->z, 0, 1) * target_depth_scale(target);
    for (int i = 0; i < pipeline->interpolant_count; i++) {
        primitive->interpolant[i] = (Interpolant){0};
        memcpy(primitive->interpolant[i].base, pixels->varyings[i], sizeof pixels->varyings[i]); /* by interpolant */
    }
    if (pipeline->paint && !pixels->colors8 && !pixels->colors) {
        primitive->flags |= PRIMITIVE_FLAT;
        primitive->color = pipeline_pack_one(pipeline, pipeline->stage->is_constant ? pipeline->stage->color
                                                                                    : primitive->interpolant[0].base);
    }
}
