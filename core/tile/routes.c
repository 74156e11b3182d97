/* Takes a tile through its list. Each primitive goes by the first route in the table that its pipeline has opened
 * (core/pipeline/pipeline.c) and that suits it.
 *
 * Two kinds of work can wait: owners in the visibility buffer, with the layers over them, and quads in a batch. Only
 * one kind waits at a time, and a route that cannot add to it has it drained first. That is all that keeps the order of
 * drawing. */
#include "core/shade/paint.h"
#include "core/tile/visibility.h"

enum { WAITING_OWNERS = 1, WAITING_QUADS = 2, WAITING_ANY = 3 };

typedef struct {
    unsigned flags, wanted; /* of these flags, the primitive must have just those that are wanted */
    unsigned joins;         /* the work that may go on waiting */
    bool (*suits)(TileDrawing *tile, const Primitive *primitive, const Coverage *coverage);
    /* A route has one of these. */
    int (*draw_run)(TileDrawing *tile, PrimitiveList list, int count);
    DrawCovered *draw_covered;
    bool (*draw_owned)(TileDrawing *tile, const Owners *owners);
} RouteRow;

static void draw_covered(TileDrawing *tile, const Primitive *primitive, Coverage *coverage);

static int skip_hidden(TileDrawing *tile, PrimitiveList list, int count)
{
    (void)count;
    return is_behind_everything(tile, list[0]);
}

static int draw_nearest_first(TileDrawing *tile, PrimitiveList list, int count)
{
    return draw_in_occlusion_order(tile, list, count, draw_covered);
}

/* Unless there are owners to overwrite, marking one is wasted on a flat colour, which is as cheap to paint, and on
 * what cannot be hidden any more. But the gouraud route is the quickest for scattered pixels. */
static bool is_worth_owning(TileDrawing *tile, const Primitive *primitive, const Coverage *coverage)
{
    if (has_own_colors(primitive))
        return false;
    if (tile->visibility.count > 0)
        return true;
    if (is_flat(tile->pipeline, primitive))
        return false;
    return !tile->visibility.is_settled ||
           (pipeline_takes(tile->pipeline, ROUTE_GOURAUD) && count_covered(coverage) < TILE_PIXELS * 3 / 4);
}

static bool lies_over_owners(TileDrawing *tile, const Primitive *primitive, const Coverage *coverage)
{
    (void)primitive;
    (void)coverage;
    return tile->visibility.count > 0 && tile->visibility.layer_count < MAX_LAYERS;
}

static bool suits_paint(TileDrawing *tile, const Primitive *primitive, const Coverage *coverage)
{
    (void)coverage;
    return is_flat(tile->shading.pipeline, primitive);
}

static void draw_paint(TileDrawing *tile, const Primitive *primitive, Coverage *coverage)
{
    paint_flat(&tile->shading, primitive, coverage);
}

static bool is_sparse(TileDrawing *tile, const Primitive *primitive, const Coverage *coverage)
{
    (void)tile;
    return suits_sparse(primitive, coverage);
}

static void draw_sparse(TileDrawing *tile, const Primitive *primitive, Coverage *coverage)
{
    shade_sparse(&tile->shading, primitive, coverage);
}

static bool is_wide_enough(TileDrawing *tile, const Primitive *primitive, const Coverage *coverage)
{
    return suits_spans(tile->shading.pipeline, primitive, coverage);
}

static void draw_spans(TileDrawing *tile, const Primitive *primitive, Coverage *coverage)
{
    shade_spans(&tile->shading, primitive, coverage);
}

static void draw_quads(TileDrawing *tile, const Primitive *primitive, Coverage *coverage)
{
    gather_quads(&tile->shading, primitive, coverage);
}

enum { SHAPE = PRIMITIVE_SPECKS | PRIMITIVE_STAMP | PRIMITIVE_SMOOTH };

/* The loops over the table are unrolled, so each row becomes a few tests and a direct call. */
static const RouteRow routes[ROUTE_COUNT] = {
    [ROUTE_SPECKS] = {SHAPE, PRIMITIVE_SPECKS, WAITING_OWNERS, .draw_run = draw_specks},
    [ROUTE_STAMPS] = {SHAPE, PRIMITIVE_STAMP, WAITING_OWNERS, .draw_run = draw_stamps},
    [ROUTE_BOUNDS] = {0, 0, WAITING_ANY, .draw_run = skip_hidden},
    [ROUTE_OCCLUSION] = {SHAPE | PRIMITIVE_FILLED, PRIMITIVE_FILLED, WAITING_ANY, .draw_run = draw_nearest_first},

    [ROUTE_VISIBILITY] = {PRIMITIVE_BARE, 0, WAITING_OWNERS, is_worth_owning, .draw_covered = mark_owner},
    [ROUTE_LAYERS] = {0, 0, WAITING_ANY, lies_over_owners, .draw_covered = add_layer},

    [ROUTE_GOURAUD] = {.draw_owned = shade_gouraud},
    [ROUTE_PIXELS] = {.draw_owned = shade_owned_pixels},

    [ROUTE_PAINT] = {0, 0, 0, suits_paint, .draw_covered = draw_paint},
    [ROUTE_SPARSE] = {SHAPE, 0, 0, is_sparse, .draw_covered = draw_sparse},
    [ROUTE_SPANS] = {0, 0, 0, is_wide_enough, .draw_covered = draw_spans},
    [ROUTE_QUADS] = {0, 0, WAITING_QUADS, .draw_covered = draw_quads},
};

SIMD_INLINE bool is_open(const Pipeline *pipeline, int route, const Primitive *primitive)
{
    return pipeline_takes(pipeline, route) && (primitive->flags & routes[route].flags) == routes[route].wanted;
}

SIMD_INLINE void count_route(const TileDrawing *tile, int route, int primitives)
{
    if (tile->counts)
        tile->counts->of[COUNT_ROUTES + route] += (uint64_t)primitives;
}

SIMD_INLINE bool suits(TileDrawing *tile, const Pipeline *pipeline, int route, const Primitive *primitive,
                       const Coverage *coverage)
{
    return is_open(pipeline, route, primitive) &&
           (!routes[route].suits || routes[route].suits(tile, primitive, coverage));
}

static void drain_quads(TileDrawing *tile)
{
    if (tile->shading.quads.count > 0)
        shade_quads(&tile->shading);
}

/* For what has waited. Owners share no sample, so they need not wait for each other's quads. */
static void color_covered(TileDrawing *tile, const Primitive *primitive, Coverage *coverage)
{
    SIMD_UNROLL
    for (int route = ROUTE_PAINT; route <= ROUTE_QUADS; route++) {
        if (suits(tile, tile->shading.pipeline, route, primitive, coverage)) {
            if (!(routes[route].joins & WAITING_QUADS) && !pipeline_takes(tile->shading.pipeline, ROUTE_VISIBILITY))
                drain_quads(tile);
            count_route(tile, route, 1);
            routes[route].draw_covered(tile, primitive, coverage);
            return;
        }
    }
}

static void color_owners(TileDrawing *tile, Owners *owners)
{
    SIMD_UNROLL
    for (int route = ROUTE_GOURAUD; route <= ROUTE_PIXELS; route++) {
        if (pipeline_takes(tile->shading.pipeline, route) && routes[route].draw_owned(tile, owners)) {
            count_route(tile, route, owners->end - owners->first);
            return;
        }
    }
    for_each_owner(tile, owners, color_covered);
}

static void color_layers(TileDrawing *tile)
{
    for (Layer *layer = tile->layer, *end = layer + tile->visibility.layer_count; layer < end; layer++) {
        if (!drop_hidden_samples(tile, layer))
            continue;
        if (layer->primitive->style->pipeline != tile->shading.pipeline) {
            drain_quads(tile);
            tile->shading.pipeline = layer->primitive->style->pipeline;
        }
        color_covered(tile, layer->primitive, &layer->coverage);
    }
    drain_quads(tile);
}

/* Finishes whatever waits. */
static void drain(TileDrawing *tile)
{
    drain_quads(tile);
    if (tile->visibility.count == 0)
        return;
    Owners owners;
    for (begin_owners(tile, &owners); next_owners(tile, &owners); drain_quads(tile)) {
        tile->shading.pipeline = tile->visibility.primitive[owners.first]->style->pipeline;
        color_owners(tile, &owners);
    }
    color_layers(tile);
    forget_owners(tile, &owners);
    tile->shading.pipeline = tile->pipeline;
}

SIMD_INLINE void make_way(TileDrawing *tile, int route, const Primitive *primitive)
{
    unsigned joins = routes[route].joins;
    bool joins_owners = joins == WAITING_ANY || (joins & WAITING_OWNERS && can_add_owners(tile, primitive));
    if ((tile->visibility.count > 0 && !joins_owners) || (tile->shading.quads.count > 0 && !(joins & WAITING_QUADS)))
        drain(tile);
}

SIMD_INLINE bool take_coverage(TileDrawing *tile, int first, int last, const Primitive *primitive, Coverage *coverage)
{
    SIMD_UNROLL
    for (int route = first; route <= last; route++) {
        if (suits(tile, tile->pipeline, route, primitive, coverage)) {
            make_way(tile, route, primitive);
            count_route(tile, route, 1);
            routes[route].draw_covered(tile, primitive, coverage);
            return true;
        }
    }
    return false;
}

/* Returns how many primitives were taken. */
SIMD_INLINE int take_run(TileDrawing *tile, PrimitiveList list, int count)
{
    SIMD_UNROLL
    for (int route = ROUTE_SPECKS; route <= ROUTE_OCCLUSION; route++) {
        if (!is_open(tile->pipeline, route, list[0]))
            continue;
        make_way(tile, route, list[0]);
        const bool writes_freely = route <= ROUTE_STAMPS && tile->pipeline->has_tests;
        if (writes_freely)
            expand_depth(&tile->storage, &tile->buffers);
        int taken = routes[route].draw_run(tile, list, count);
        if (writes_freely) /* only now, because the run may have found the bounds anew */
            open_depth(tile);
        count_route(tile, route, taken);
        if (taken > 0)
            return taken;
    }
    return 0;
}

static void drop_samples(Coverage *coverage, unsigned dropped)
{
    split_coverage(coverage, TS_MAX_SAMPLES);
    FOR_EACH_BIT (s, dropped)
        memset(&coverage->sample[s], 0, sizeof coverage->sample[s]);
}

/* False if nothing is left. */
SIMD_INLINE bool test_early(TileDrawing *tile, const Primitive *primitive, Coverage *coverage)
{
    const Pipeline *pipeline = tile->pipeline;
    if (pipeline->tests_late)
        return !pipeline->output.tests_depth || !needs_depth_test(tile, primitive, coverage) ||
               !pipeline->looks_early || look_at_depth(&tile->buffers, pipeline, primitive, coverage);
    return !pipeline->has_tests || pass_tests(tile, primitive, coverage);
}

static void draw_covered(TileDrawing *tile, const Primitive *primitive, Coverage *coverage)
{
    const Pipeline *pipeline = tile->pipeline;
    prefetch_target_rows(&tile->buffers, 4);
    if (pipeline->output.dropped_samples)
        drop_samples(coverage, pipeline->output.dropped_samples);
    if (take_coverage(tile, ROUTE_VISIBILITY, ROUTE_VISIBILITY, primitive, coverage))
        return;
    if (test_early(tile, primitive, coverage) && pipeline->shades &&
        !take_coverage(tile, ROUTE_LAYERS, ROUTE_LAYERS, primitive, coverage))
        take_coverage(tile, ROUTE_PAINT, ROUTE_QUADS, primitive, coverage);
}

static bool is_opaque(const Primitive *primitive)
{
    return primitive->style->pipeline && pipeline_takes(primitive->style->pipeline, ROUTE_VISIBILITY);
}

/* It looks at no primitive twice. */
static bool has_opaque(TileDrawing *tile, PrimitiveList list, int count)
{
    PrimitiveList at = tile->next_opaque > list ? tile->next_opaque : list;
    while (at < list + count && !is_opaque(*at))
        at++;
    tile->next_opaque = at;
    return at < list + count;
}

/* Owners wait through a change of pipeline if the next one writes the same buffers, and something in the rest of the
 * list may yet hide them. So what a later draw hides is never shaded. */
static void use_pipeline(TileDrawing *tile, PrimitiveList rest, int count)
{
    const Pipeline *old = tile->pipeline, *next = count > 0 ? rest[0]->style->pipeline : NULL;
    if (tile->visibility.count > 0 && next && !((old->writes ^ next->writes) & COLOR_BUFFERS) &&
        has_opaque(tile, rest, count))
        tile->visibility.is_mixed = true;
    else
        drain(tile);
    if (old && tile->buffers.passed_samples)
        atomic_fetch_add_explicit(old->output.passed_samples, tile->buffers.passed_samples, memory_order_relaxed);
    tile->buffers.passed_samples = 0;
    tile->pipeline = tile->shading.pipeline = next;
    tile->buffers.is_wide = next && next->is_wide;
    if (!next) {
        forget_bounds(&tile->bound);
        return;
    }
    if (next->uses & ~tile->storage.loaded)
        load_buffers(&tile->storage, &tile->buffers, next->uses, next->writes);
    tile->storage.written |= next->writes;
    carry_bounds(tile, old);
}

SIMD_INLINE bool is_skipped(TileDrawing *tile, const Primitive *primitive)
{
    bool is_hidden = pipeline_takes(tile->pipeline, ROUTE_BOUNDS) && is_behind_everything(tile, primitive);
    count_route(tile, ROUTE_BOUNDS, is_hidden);
    return is_hidden;
}

/* Draws the first primitive by its coverage, and those after it to which no other run is open either. Returns how many.
 * Each is covered a turn early. Covering is a long chain of steps, which a CPU can then overlap with the drawing. */
static int draw_in_turn(TileDrawing *tile, PrimitiveList list, int count)
{
    const Pipeline *pipeline = tile->pipeline;
    Coverage both[2], *coverage = &both[0], *next = &both[1];
    const Primitive *waiting = cover(&tile->buffers, list[0], coverage) ? list[0] : NULL;
    int taken = 1;
    for (; taken < count; taken++) {
        const Primitive *primitive = list[taken];
        if (primitive->style->pipeline != pipeline || is_open(pipeline, ROUTE_SPECKS, primitive) ||
            is_open(pipeline, ROUTE_STAMPS, primitive) || is_open(pipeline, ROUTE_OCCLUSION, primitive))
            break;
        prefetch_record(list + taken);
        if (is_skipped(tile, primitive))
            continue;
        bool is_covered = cover(&tile->buffers, primitive, next);
        if (waiting)
            draw_covered(tile, waiting, coverage);
        waiting = is_covered ? primitive : NULL;
        coverage = next;
        next = &both[next == both];
    }
    if (waiting)
        draw_covered(tile, waiting, coverage);
    return taken;
}

/* Draws at least the first primitive of the list, and returns how many. */
static int draw_next(TileDrawing *tile, PrimitiveList list, int count)
{
    const Style *style = list[0]->style;
    if (style->pipeline != tile->pipeline)
        use_pipeline(tile, list, count);
    if (style->pipeline) {
        int taken = take_run(tile, list, count);
        return taken > 0 ? taken : draw_in_turn(tile, list, count);
    }
    Coverage coverage;
    if (cover(&tile->buffers, list[0], &coverage))
        clear_covered(tile, style->clear, &coverage);
    return 1;
}

void draw_tile(TileDrawing *tile, TileAddress address, PrimitiveList list, int count)
{
    begin_tile(&tile->storage, &tile->buffers, address);
    forget_bounds(&tile->bound);
    tile->next_opaque = list;
    /* For a long list, what earlier passes left is worth a look at once. */
    tile->bound.stale_work = count >= STALE_LIMIT / 2 ? STALE_LIMIT : 0;
    for (int done = 0; done < count; done += draw_next(tile, list + done, count - done))
        prefetch_record(list + done);
    use_pipeline(tile, list + count, 0);
    store_buffers(&tile->storage, &tile->buffers);
}
