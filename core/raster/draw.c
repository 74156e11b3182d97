/* Takes a tile through its list of primitives, each by the shortest way that its pipeline allows. */
#include "core/raster/depth.h"
#include "core/shade/spans.h"

enum { LARGE_WORK = 8 }; /* toward STALE_LIMIT */

static void finish_shading(Tile *tile)
{
    if (tile->owner_count > 0)
        shade_owned(tile);
    if (tile->quads.count > 0)
        shade_quads(tile);
}

static void use_pipeline(Tile *tile, const Pipeline *pipeline)
{
    const Pipeline *old = tile->pipeline;
    finish_shading(tile);
    if (tile->passed_samples)
        atomic_fetch_add_explicit(old->output.passed_samples, tile->passed_samples, memory_order_relaxed);
    tile->passed_samples = 0;
    if (!old || !pipeline || !pipeline->keeps_nearest || old->depth_flip != pipeline->depth_flip)
        tile->farthest = INT32_MAX;
    tile->pipeline = pipeline;
    if (pipeline) {
        load_buffers(tile, pipeline->uses);
        tile->written |= pipeline->writes;
    }
}

/* Whether its fragments have colours or alphas that its interpolants do not give. */
static bool needs_batch(const Primitive *primitive)
{
    const PixelRect *pixels = primitive->style->pixels;
    return primitive->flags & PRIMITIVE_SMOOTH || (pixels && (pixels->colors8 || pixels->colors));
}

/* An opaque primitive only marks its pixels, and is shaded where it still owns any once visibility is settled. A flat
 * colour is as cheap as a mark, unless there are marks to overwrite. */
static void draw_opaque(Tile *tile, const Primitive *primitive, Coverage *coverage)
{
    const Pipeline *pipeline = tile->pipeline;
    if (pipeline->has_tests && !pipeline->simple_depth && !test_coverage(tile, primitive, coverage, true))
        return;
    if (tile->owner_count == MAX_OWNERS || primitive->flags & PRIMITIVE_BARE)
        finish_shading(tile);

    Plane *plane = &tile->color[0][0][0];
    uint32_t value = primitive->color;
    if (tile->owner_count > 0 || tile->quads.count > 0 || pipeline->paint != PAINT_REPLACE ||
        !(primitive->flags & PRIMITIVE_FLAT)) {
        plane = &tile->owner;
        value = (uint32_t)++tile->owner_count;
        tile->owners[value] = primitive;

    } else if (tile->counts) {
        tile->counts->of[COUNT_PAINTED] += count_covered(coverage);
    }
    if (pipeline->simple_depth)
        keep_nearest(tile, primitive, coverage, plane, value);
    else
        paint_value(plane, coverage, 0, value);
}

static void paint_flat(Tile *tile, const Primitive *primitive, const Coverage *coverage)
{
    if (tile->quads.count > 0)
        shade_quads(tile);
    for (int s = 0, samples = samples_to_paint(tile, coverage); s < samples; s++) {
        if (tile->pipeline->paint == PAINT_REPLACE)
            paint_value(&tile->color[0][0][s], coverage, s, primitive->color);
        else if (tile->pipeline->paint == PAINT_LOGIC)
            paint_logic(&tile->color[0][0][s], coverage, s, primitive->color, tile->pipeline);
        else
            paint_blended(&tile->color[0][0][s], coverage, s, primitive->color, &tile->pipeline->blend[0]);
    }
    if (tile->counts)
        tile->counts->of[COUNT_PAINTED] += count_covered(coverage);
}

static void drop_samples(Coverage *coverage, unsigned dropped)
{
    split_coverage(coverage, TS_MAX_SAMPLES);
    FOR_EACH_BIT (s, dropped & ((1 << TS_MAX_SAMPLES) - 1))
        memset(&coverage->sample[s], 0, sizeof coverage->sample[s]);
}

void draw_covered(Tile *tile, const Primitive *primitive, Coverage *coverage)
{
    const Pipeline *pipeline = tile->pipeline;
    bool is_plain = !(primitive->flags & (PRIMITIVE_SMOOTH | PRIMITIVE_PIXELS)) || !needs_batch(primitive);
    warm_rows(tile, 4);
    tile->stale_work += primitive->flags & PRIMITIVE_STAMP ? 1 : LARGE_WORK;
    if (pipeline->opaque && tile->samples == 1 && is_plain) {
        draw_opaque(tile, primitive, coverage);
        return;
    }
    if (pipeline->output.dropped_samples)
        drop_samples(coverage, pipeline->output.dropped_samples);
    if (pipeline->simple_depth && !pipeline->shades) {
        keep_nearest(tile, primitive, coverage, NULL, 0);
        return;
    }
    bool tests_now = pipeline->tests_late ? pipeline->keeps_nearest : pipeline->has_tests;
    if ((tests_now && !test_coverage(tile, primitive, coverage, !pipeline->tests_late)) || !pipeline->shades)
        return;
    if (tile->owner_count > 0)
        shade_owned(tile);
    if (pipeline->paint && primitive->flags & PRIMITIVE_FLAT && is_plain)
        paint_flat(tile, primitive, coverage);
    else if (pipeline->paint == PAINT_REPLACE && tile->samples == 1 && primitive->style->pixels &&
             primitive->style->pixels->colors8)
        paint_image(tile, primitive->style->pixels, coverage);
    else if (!is_plain || !draw_spans(tile, primitive, coverage))
        gather_quads(tile, primitive, coverage);
}

/* Draws at least the first primitive of the list, and returns how many. */
static int draw_next(Tile *tile, const Primitive *const *list, int count)
{
    const Primitive *primitive = list[0];
    const Pipeline *pipeline = primitive->style->pipeline;
    Coverage coverage;
    if (pipeline != tile->pipeline)
        use_pipeline(tile, pipeline);
    if (!pipeline) {
        cover(tile, primitive, &coverage);
        clear_covered(tile, primitive->style->clear, &coverage);
        return 1;
    }
    if (primitive->flags & PRIMITIVE_SPECKS)
        return draw_specks(tile, list, count);
    int drawn = primitive->flags & PRIMITIVE_STAMP ? draw_stamps(tile, list, count) : 0;
    if (drawn > 0)
        return drawn;
    if (is_behind_everything(tile, primitive)) {
        if (tile->counts)
            tile->counts->of[COUNT_VISITS_SKIPPED]++;
        return 1;
    }
    if (pipeline->occludes && !(primitive->flags & PRIMITIVE_STAMP))
        drawn = draw_in_occlusion_order(tile, list, count);
    if (drawn == 0 && cover(tile, primitive, &coverage))
        draw_covered(tile, primitive, &coverage);
    return max_int(drawn, 1);
}

void draw_tile(Tile *tile, int x, int y, const Primitive *const *list, int count)
{
    uint64_t start = tile->maps_heat ? monotonic_ns() : 0;
    tile->x = x;
    tile->y = y;
    tile->loaded = tile->written = tile->one_sample = 0;
    tile->stale_work = 0;

    bool is_done = stream_depth(tile, list, count);
    for (int i = 0; i < count && !is_done; i += draw_next(tile, list + i, count - i))
        prefetch_record(list + i);
    use_pipeline(tile, NULL);
    store_buffers(tile);
    if (tile->counts)
        tile->counts->of[COUNT_TILE_VISITS] += (uint64_t)count;
    if (tile->maps_heat)
        heat_map_add(x >> TILE_SHIFT, y >> TILE_SHIFT, monotonic_ns() - start);
}
