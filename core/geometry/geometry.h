/* What the steps of geometry share: one worker's batch of vertices and primitives. For kernel files only.
 *
 *   assemble   ranges, indices and instances become a list of distinct vertices, and elements that point into it
 *   tessellate patches, if it is they that are drawn, become such vertices and elements
 *   transform  every vertex is fetched, given its position, tested against the clip planes and snapped
 *   amplify    a geometry stage, if there is one, replaces the vertices and elements with those that it emits
 *   route      elements are clipped, and polygons become their outlines or corners, as polygon mode asks
 *   set up     eight at a time: culled, covered if small, shaded if tiny, written as records and binned
 *
 * Varyings are computed for a block of vertices at a time, when setup first keeps a primitive that uses the block.
 * Transform feedback is a run of its own, which takes the elements in place of routing. */
#pragma once

#include "core/geometry/lists.h"
#include "core/geometry/vertex_format.h"
#include "core/patches.h"
#include "core/pipeline/pipeline.h"

typedef enum { SINK_BINS, SINK_CAPTURE, SINK_FEEDBACK, SINK_COUNT } Sink;

struct Geometry {
    /* The piece. */
    const Draw *draw;
    const RasterState *raster;
    const VertexStage *vertex_stage; /* the draw's, or else its evaluation stage */
    Sink sink;
    uint64_t outputs;  /* of the last stage */
    bool outlines;     /* polygons stay whole, for polygon mode or for a capture */
    bool needs_facing; /* of those polygons */
    bool has_point_sizes, has_layers;
    bool numbers_primitives; /* fragments read a primitive id that no geometry stage makes */

    /* For SINK_BINS and SINK_CAPTURE. */
    const Style *style;
    Binner *binner;
    const Viewport *view;
    Rect bounds, scissor, viewport; /* of the target, and then each inside the one before */
    float depth_scale, depth_low, depth_high;
    bool depth_is_float, multisampled;
    int interpolant_count;                    /* the first slots of `varyings`; any others are back colours */
    uint64_t flat_slots, noperspective_slots; /* those that are not interpolated as usual */
    bool may_be_bare;  /* a primitive of one colour is only painted, so its record needs no interpolant */
    bool is_one_color; /* they all are, in `color` */
    bool makes_specks, merges_stamps;
    uint32_t color;
    uint32_t stipple[2 * TS_TILE_SIZE]; /* twice over, for specks */
    Counts *counts;                     /* NULL unless they are wanted */
    uint32_t dash_counter;
    uint32_t step, first_step; /* see takes_step() */
    bool has_paused;
    CaptureFunction *capture;
    void *capture_user;

    /* For SINK_FEEDBACK and SINK_COUNT. */
    const Feedback *feedback;
    uint64_t *next_primitive; /* of each stream */
    int stream;               /* of the batch */

    /* The batch. */
    ElementKind kind;
    int source_count, clip_count, element_count, corner_count;
    int instance_start; /* the first vertex of the instance in hand */
    uint64_t unshaded_blocks;
    uint32_t any_outside, all_outside; /* the planes that some, and all, of its vertices are outside of */

    ElementKind queue_kind;
    int queue_count;
    Element queue[QUEUE_SIZE + OVERRUN];

    ArrayCodec codecs[TS_MAX_ATTRIBUTES];
    uint16_t vertex_cache[VERTEX_CACHE_SIZE];
    uint32_t section[MAX_CORNERS + OVERRUN];
    uint32_t source[MAX_SOURCE_VERTICES + OVERRUN];   /* each vertex's element of the arrays */
    uint32_t instance[MAX_SOURCE_VERTICES + OVERRUN]; /* and its instance, from the first, if there are several */
    Element elements[MAX_ELEMENTS + OVERRUN];
    struct {
        uint32_t id, provoking;
    } primitives[MAX_ELEMENTS + OVERRUN]; /* of each element or polygon, if anything reads the ids */
    Polygon polygons[MAX_PIECE_PRIMITIVES];
    Corner corners[MAX_CORNERS + OVERRUN];
    Corner clipped[2][MAX_CLIPPED_CORNERS];

    WindowVertex window[MAX_VERTICES + OVERRUN];
    uint32_t outside[MAX_VERTICES + OVERRUN];
    float position[4][MAX_VERTICES + OVERRUN]; /* in clip space */
    float clip_distance[TS_MAX_CLIP_PLANES][MAX_VERTICES + OVERRUN];
    float point_size[MAX_VERTICES + OVERRUN];
    uint32_t layer[MAX_VERTICES + OVERRUN], viewport_index[MAX_SOURCE_VERTICES];
    float captured_window[MAX_VERTICES + OVERRUN][4]; /* neither snapped nor held in the guard band */
    CapturedVertex captured[MAX_CLIPPED_CORNERS];

    GeometryBatch batch; /* the vertex stage runs on its `vertex` */
    OutputStore varyings;

    /* The geometry stage's. Its inputs are the elements as they were assembled, and their adjacent vertices. */
    Element inputs[MAX_PIECE_PRIMITIVES + OVERRUN], adjacent[MAX_PIECE_PRIMITIVES + OVERRUN];
    Emitted emitted;
    OutputStore input_values;
    Unrouted unrouted;

    Patches patches;
    Tessellated tessellated;
};

#define assemble_batch KERNEL(assemble_batch)
#define connect_section KERNEL(connect_section)
#define number_primitives KERNEL(number_primitives)
#define run_patches KERNEL(run_patches)
#define load_domain_points KERNEL(load_domain_points)
#define shade_into_rows KERNEL(shade_into_rows)
#define project_again KERNEL(project_again)
#define finish_batch KERNEL(finish_batch)
#define choose_viewport KERNEL(choose_viewport)
#define route_by_viewport KERNEL(route_by_viewport)
#define fetch_slot KERNEL(fetch_slot)
#define store_choose KERNEL(store_choose)
#define store_outputs KERNEL(store_outputs)
#define keep_positions KERNEL(keep_positions)
#define transform_vertices KERNEL(transform_vertices)
#define shade_into_store KERNEL(shade_into_store)
#define project_clip_vertex KERNEL(project_clip_vertex)
#define shade_blocks KERNEL(shade_blocks)
#define amplify_batch KERNEL(amplify_batch)
#define sink_batch KERNEL(sink_batch)
#define feed_back_batch KERNEL(feed_back_batch)
#define make_room_to_clip KERNEL(make_room_to_clip)
#define clip_line KERNEL(clip_line)
#define clip_polygon KERNEL(clip_polygon)
#define route_batch KERNEL(route_batch)
#define flush_queue KERNEL(flush_queue)
#define set_up_points KERNEL(set_up_points)
#define set_up_lines KERNEL(set_up_lines)
#define set_up_triangles KERNEL(set_up_triangles)
#define find_captured_windows KERNEL(find_captured_windows)
#define capture_corners KERNEL(capture_corners)
#define bin_pixels KERNEL(bin_pixels)
#define bin_clear KERNEL(bin_clear)

/* Primitives first..first+count of a range, with the batch's numbers for their vertices. */
typedef struct {
    const DrawRange *range;
    uint32_t first;
    int count;
    const uint32_t *vertex;
    bool first_provokes;
} Section;

/* Takes primitives off the front of `rest`, which must have some. */
void assemble_batch(Geometry *geometry, Piece *rest);
/* Appends to the batch's elements, or to its polygons if that is its kind. */
void connect_section(Geometry *geometry, const Section *section);
/* Gives ids to the section's elements or polygons, which start at `start`. */
void number_primitives(Geometry *geometry, const Section *section, int start);

/* Makes batches of a piece of patches, and passes each to finish_batch(). */
void run_patches(Geometry *geometry, Piece rest);
/* Sets the evaluation stage's inputs for `count` of the batch's vertices, from number `first`. */
void load_domain_points(Geometry *geometry, int first, int count);

/* Fills rows with an attribute of `count` of the batch's vertices, from number `first`. */
void fetch_slot(Geometry *geometry, int slot, int first, int count, Row rows[4]);

/* A stage's outputs for `count` of the batch's vertices, from number `first`. */
typedef struct {
    Row (*rows)[4];   /* by slot */
    uint64_t written; /* as VertexStage.outputs */
    int first, count;
} OutputRows;

void store_choose(OutputStore *store, uint64_t slots, const RasterState *raster);
/* Stores those of the store's slots that are among `slots`. */
void store_outputs(OutputStore *store, const OutputRows *outputs, uint64_t slots);
/* Keeps what clipping and setup need of the last stage's POSITION_OUTPUTS. */
void keep_positions(Geometry *geometry, const OutputRows *outputs);
void project_clip_vertex(Geometry *geometry, int vertex);
/* For another viewport. The list has room to spare. */
void project_again(Geometry *geometry, uint32_t *vertices, int count);

/* Runs the vertex stage for the rasterizer, and leaves what it can for shade_blocks(). */
void transform_vertices(Geometry *geometry);
/* Computes the varyings of those of these blocks of TS_BATCH vertices that have none yet. */
void shade_blocks(Geometry *geometry, uint64_t blocks);
/* Runs the vertex stage for a geometry stage or for transform feedback. */
void shade_into_store(Geometry *geometry, OutputStore *store);
/* The same for the vertices of patches, which are one block. */
void shade_into_rows(Geometry *geometry, uint64_t slots, Row (*rows)[4]);

/* Takes an assembled batch the rest of the way. */
void finish_batch(Geometry *geometry);
/* Runs both stages on an assembled batch, and passes each batch that results to sink_batch(). */
void amplify_batch(Geometry *geometry);
void sink_batch(Geometry *geometry);
/* Writes the elements that there is room for. */
void feed_back_batch(Geometry *geometry);

/* Call before clipping a primitive of `corner_count` corners. It may flush the queue. */
void make_room_to_clip(Geometry *geometry, int corner_count);
/* Each moves what lies outside `planes` onto them. False, or fewer than three corners, if nothing is left. */
bool clip_line(Geometry *geometry, Element *line, uint32_t planes);
int clip_polygon(Geometry *geometry, const Corner **corners, int count, uint32_t planes);

/* False if nothing can be seen through it. */
bool choose_viewport(Geometry *geometry, const Viewport *view);
void route_by_viewport(Geometry *geometry);
void route_batch(Geometry *geometry);
void flush_queue(Geometry *geometry);

void set_up_points(Geometry *geometry, const Element *elements, int count);
void set_up_lines(Geometry *geometry, const Element *elements, int count);
/* It may overwrite the elements. */
void set_up_triangles(Geometry *geometry, Element *elements, int count);

/* Call it for vertices before they are captured. It goes on to a whole vector of them. */
void find_captured_windows(Geometry *geometry, int first, int count);
void capture_corners(Geometry *geometry, const Corner *corners, int count, int provoking, unsigned flags);
void bin_pixels(Geometry *geometry, const Target *target);
void bin_clear(Geometry *geometry, const Target *target);

static inline bool is_rasterized(const Geometry *geometry)
{
    return geometry->sink == SINK_BINS || geometry->sink == SINK_CAPTURE;
}

static inline ElementKind element_kind(Topology topology, bool outlines)
{
    ElementKind kind = ELEMENT_POINTS + topology_shape(topology).corners - 1;
    return kind == ELEMENT_TRIANGLES && outlines ? ELEMENT_POLYGONS : kind;
}

static inline bool needs_primitive_ids(const Geometry *geometry)
{
    return geometry->numbers_primitives || geometry->draw->geometry_stage;
}

static inline void empty_batch(Geometry *geometry)
{
    geometry->source_count = geometry->element_count = geometry->corner_count = 0;
}

/* Patches can yield far more than the bins should hold. So each batch of their primitives is a step, before which the
 * chunk may pause. It then goes on in a later round, and passes over the steps that it has taken. */
static inline bool takes_step(Geometry *geometry)
{
    if (geometry->sink != SINK_BINS || !geometry->draw->tessellation)
        return true;
    geometry->has_paused = geometry->step > geometry->first_step && geometry->binner->entry_count >= MAX_CHUNK_ENTRIES;
    return !geometry->has_paused && geometry->step++ >= geometry->first_step;
}

/* Before the first keep_positions() of a batch. */
static inline void forget_vertices(Geometry *geometry)
{
    geometry->any_outside = 0;
    geometry->all_outside = UINT32_MAX;
    geometry->unshaded_blocks = 0;
}

static inline void shade_vertex(Geometry *geometry, int vertex)
{
    if (vertex < MAX_SOURCE_VERTICES)
        shade_blocks(geometry, (uint64_t)1 << vertex / TS_BATCH);
}

static inline float (*stored_vertex(OutputStore *store, int vertex))[4]
{
    return &store->values[(size_t)vertex * (size_t)store->stride];
}

/* The varyings that points take from their own coordinates, not from their vertex. */
static inline uint64_t sprite_slots(const RasterState *raster)
{
    return raster->point_sprites ? raster->sprite_varyings | slot_bit(VARYING_POINT_COORD) : 0;
}

/* From a stored vertex's front colours to its back ones. They are the first slots, and the last. */
static inline int back_color_offset(const Geometry *geometry)
{
    return geometry->raster->two_sided ? geometry->interpolant_count : 0;
}
