/* The geometry stage from end to end: each piece, batch by batch. */
#include "core/geometry/geometry.h"
#include "core/shade/color.h"

#include <math.h>

static void begin_draw(Geometry *geometry, const Draw *draw, const uint8_t *slots, int slot_count)
{
    geometry->draw = draw;
    geometry->raster = draw->raster;
    geometry->interpolant_slot = slots;
    geometry->interpolant_count = slot_count;
    geometry->color_count = 0;
    while (geometry->color_count < slot_count && slots[geometry->color_count] < COLOR_VARYINGS)
        geometry->color_count++;
    geometry->varying_stride = slot_count + (draw->raster->two_sided ? geometry->color_count : 0);

    geometry->batch.constant_inputs = UINT64_MAX;
    for (int i = 0; i < draw->array_count; i++)
        if (draw->arrays[i].stride)
            geometry->batch.constant_inputs &= ~((uint64_t)1 << draw->arrays[i].slot);
}

static void run_batches(Geometry *geometry, Piece rest)
{
    while (rest.count > 0) {
        assemble_batch(geometry, &rest);
        place_vertices(geometry);
        route_batch(geometry);
    }
}

static int viewport_side(const RasterState *raster, int axis, float side)
{
    float at = raster->viewport_offset[axis] + side * fabsf(raster->viewport_scale[axis]);
    return (int)ceilf(clamp_float(at, GUARD_LOW, GUARD_HIGH) - 0.5f);
}

/* Whether every primitive of the draw will be painted in one colour. If so, it finds the colour. */
static bool find_one_color(Geometry *geometry)
{
    const Draw *draw = geometry->draw;
    const VertexStage *stage = draw->vertex_stage;
    const RasterState *raster = draw->raster;
    bool may_fade = geometry->multisampled || raster->smooth_points || raster->smooth_lines || raster->smooth_polygons;
    if (!draw->pipeline->paint || may_fade || !stage->only_copies || !(stage->varyings >> VARYING_COLOR & 1) ||
        !(geometry->batch.constant_inputs >> stage->copied_from[VARYING_COLOR] & 1))
        return false;
    Row *rows = geometry->batch.varying[VARYING_COLOR];
    fetch_array(draw, stage->copied_from[VARYING_COLOR], geometry->source, 1, rows);
    geometry->color = pack_one_color((float[]){rows[0].lane[0], rows[1].lane[0], rows[2].lane[0], rows[3].lane[0]});
    return true;
}

static void bin_draw(Geometry *geometry, const Piece *piece, const Target *target)
{
    const Draw *draw = &piece->command->draw;
    const RasterState *raster = draw->raster;
    Rect viewport = {viewport_side(raster, 0, -1), viewport_side(raster, 1, -1), viewport_side(raster, 0, 1),
                     viewport_side(raster, 1, 1)};
    geometry->scissor = rect_intersect(raster->scissor, target_rect(target));
    geometry->viewport = rect_intersect(viewport, geometry->scissor);
    if (rect_is_empty(geometry->scissor))
        return;
    geometry->multisampled = raster->multisample && target->samples > 1;
    geometry->outlines = false;
    for (Face face = 0; face < FACE_COUNT; face++)
        geometry->outlines |= !raster->culls[face] && raster->mode[face] != POLYGON_FILL;
    begin_draw(geometry, draw, draw->pipeline->slot, draw->pipeline->interpolant_count);
    geometry->is_one_color = find_one_color(geometry);
    if (geometry->is_one_color)
        geometry->interpolant_count = geometry->color_count = geometry->varying_stride = 0;
    geometry->needs_planes = !geometry->is_one_color || draw->pipeline->has_tests;
    geometry->makes_specks =
        target->samples == 1 && draw->pipeline->occludes && (draw->pipeline->paint || !draw->pipeline->shades);
    for (int row = 0; row < COUNT_OF(geometry->stipple) && geometry->makes_specks && draw->stipple; row += TS_TILE_SIZE)
        memcpy(&geometry->stipple[row], draw->stipple, sizeof *draw->stipple);
    run_batches(geometry, *piece);
}

static void bin(Geometry *geometry, void *stage_scratch, const Piece *pieces, const Target *target, Binner *binner,
                uint32_t *dash_counter, Counts *counts)
{
    geometry->counts = counts;
    geometry->batch.scratch = stage_scratch;
    geometry->binner = binner;
    geometry->capture = NULL;
    geometry->depth_scale = target_depth_scale(target);
    geometry->depth_is_float = !target->depth || target_depth_is_float(target);
    geometry->dash_counter = *dash_counter;
    for (const Piece *piece = pieces; piece; piece = piece->next) {
        geometry->style = &piece->command->style;
        if (geometry->style->clear)
            bin_clear(geometry, target);
        else if (geometry->style->pixels)
            bin_pixels(geometry, target);
        else
            bin_draw(geometry, piece, target);
    }
    *dash_counter = geometry->dash_counter;
}

static void capture(Geometry *geometry, void *stage_scratch, const Draw *draw, uint32_t varyings, CaptureFunction *take,
                    void *user)
{
    uint8_t slots[TS_MAX_VARYINGS];
    int slot_count = max_int(varyings ? 32 - __builtin_clz(varyings) : 0, COLOR_VARYINGS);
    for (int slot = 0; slot < slot_count; slot++)
        slots[slot] = (uint8_t)slot;
    geometry->batch.scratch = stage_scratch;
    geometry->capture = take;
    geometry->capture_user = user;
    geometry->depth_scale = 1;
    geometry->depth_is_float = geometry->outlines = true;
    begin_draw(geometry, draw, slots, slot_count);
    for (int range = 0; range < draw->range_count; range++) {
        uint32_t count = range_primitives(&draw->ranges[range]);
        for (uint32_t first = 0, some = 0; first < count; first += some) {
            some = count - first < MAX_PIECE_PRIMITIVES ? count - first : MAX_PIECE_PRIMITIVES;
            run_batches(geometry, (Piece){.range = range, .first = first, .count = some});
        }
    }
    geometry->interpolant_slot = NULL;
}

static size_t scratch_bytes(void)
{
    return sizeof(Geometry);
}

const GeometryKernels KERNEL(geometry_kernels) = {.scratch_bytes = scratch_bytes, .bin = bin, .capture = capture};
