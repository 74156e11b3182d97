/* Runs a geometry stage, with an invocation for an input primitive in each lane.
 *
 * The lanes emit side by side, so vertices arrive out of order. Each is numbered as it arrives and kept like the vertex
 * stage's, and each lane lists its own. Walking those lists afterwards gives the primitives in the order of drawing. */
#include "core/geometry/geometry.h"
#include "simd/vector.h"

static Geometry *geometry_of(GeometryBatch *batch)
{
    return (Geometry *)((char *)batch - offsetof(Geometry, batch));
}

/* Numbers a new vertex for each of these lanes, and returns the next number. */
SIMD_INLINE int list_vertices(Emitted *emitted, int max_vertices, int first_lane, unsigned lanes, int number)
{
    FOR_EACH_BIT (bit, lanes) {
        int lane = first_lane + (int)bit, entry = lane * max_vertices + emitted->count[lane]++;
        emitted->vertex[entry] = (uint32_t)number++;
        emitted->starts_strip[entry] = emitted->ends_strip[lane];
        emitted->ends_strip[lane] = 0;
    }
    return number;
}

/* `lanes` has a byte for each vector. */
static void pack_lanes(Emitted *emitted, const VertexBatch *batch, uint64_t slots, const uint8_t *lanes)
{
    int packed = 0;
    FOR_EACH_VECTOR (lane, batch->count) {
        if (!lanes[lane / LANES])
            continue;
        i32x8 order = i32x8_set_bits(lanes[lane / LANES]);
        FOR_EACH_BIT (slot, slots) {
            SIMD_UNROLL
            for (int c = 0; c < 4; c++) {
                f32x8 values = f32x8_load(&batch->output[slot][c].lane[lane]);
                f32x8_store(&emitted->packed[slot][c].lane[packed], f32x8_permute(&values, order));
            }
        }
        packed += __builtin_popcount(lanes[lane / LANES]);
    }
}

static bool has_streams(const Geometry *geometry)
{
    return geometry->outputs & slot_bit(OUTPUT_STREAM) && geometry->draw->geometry_stage->output_vertices == 1;
}

/* A vertex is in stream 0 unless the stage has just said otherwise. */
static void forget_streams(VertexBatch *batch)
{
    memset(batch->output[OUTPUT_STREAM], 0, sizeof(Row));
}

static void note_streams(Geometry *geometry, const uint8_t *lanes, int number)
{
    VertexBatch *batch = &geometry->batch.vertex;
    FOR_EACH_VECTOR (lane, batch->count) {
        i32x8 streams = i32x8_load(&batch->output[OUTPUT_STREAM][0].lane[lane]);
        FOR_EACH_BIT (bit, lanes[lane / LANES])
            geometry->emitted.stream[number++] = (uint8_t)streams[bit];
    }
    forget_streams(batch);
}

static void emit_vertex(GeometryBatch *batch, const int32_t *mask)
{
    Geometry *geometry = geometry_of(batch);
    Emitted *emitted = &geometry->emitted;
    int max_vertices = geometry->draw->geometry_stage->max_vertices, first = geometry->source_count, end = first;
    uint8_t lanes[TS_BATCH / LANES] = {0};
    FOR_EACH_VECTOR (lane, batch->vertex.count) {
        i32x8 has_room = i32x8_less(i32x8_load(&emitted->count[lane]), i32x8_splat(max_vertices));
        lanes[lane / LANES] = (uint8_t)i32x8_sign_bits(i32x8_load(mask + lane) & has_room);
        end = list_vertices(emitted, max_vertices, lane, lanes[lane / LANES], end);
    }
    geometry->source_count = end;
    if (has_streams(geometry))
        note_streams(geometry, lanes, first);
    if (end == first || geometry->sink == SINK_COUNT)
        return;

    OutputRows outputs = {batch->vertex.output, geometry->outputs, first, end - first};
    if (outputs.count < batch->vertex.count) {
        pack_lanes(emitted, &batch->vertex, outputs.written, lanes);
        outputs.rows = emitted->packed;
    }
    if (is_rasterized(geometry))
        keep_positions(geometry, &outputs);
    store_outputs(&geometry->varyings, &outputs, UINT64_MAX);
}

static void end_primitive(GeometryBatch *batch, const int32_t *mask)
{
    int32_t *ends_strip = geometry_of(batch)->emitted.ends_strip;
    FOR_EACH_VECTOR (lane, batch->vertex.count)
        i32x8_store(ends_strip + lane, i32x8_load(ends_strip + lane) | i32x8_load(mask + lane));
}

SIMD_INLINE void load_corners(f32x8 corner[4], const Element *elements)
{
    SIMD_UNROLL
    for (int i = 0; i < 4; i++)
        corner[i] = f32x8_load_halves(&elements[i], &elements[i + 4]);
    f32x8_transpose(corner);
}

/* The vertices of eight input primitives, in the order that the stage sees them. */
SIMD_INLINE void find_inputs(const Element *elements, const Element *neighbors, int input_vertices,
                             u32x8 vertex[MAX_INPUT_VERTICES])
{
    f32x8 own[4], adjacent[4];
    load_corners(own, elements);
    for (int k = 0; k < 3; k++)
        vertex[k] = (u32x8)own[k];
    if (input_vertices <= 3)
        return;
    load_corners(adjacent, neighbors);
    if (input_vertices == 4) {
        vertex[0] = (u32x8)adjacent[0];
        vertex[1] = (u32x8)own[0];
        vertex[2] = (u32x8)own[1];
        vertex[3] = (u32x8)adjacent[1];
        return;
    }
    for (int k = 0; k < MAX_INPUT_VERTICES; k++)
        vertex[k] = (u32x8)(k % 2 ? adjacent : own)[k / 2];
}

/* Sets the ids of the lanes from invocation `first` of the batch, and lists the primitive of each. */
static void repeat_inputs(Geometry *geometry, int first, int count, Element *elements, Element *adjacent)
{
    int invocations = geometry->draw->geometry_stage->further_invocations + 1;
    int primitive = first / invocations, invocation = first % invocations;
    Row *ids = geometry->batch.vertex.input[INPUT_PRIMITIVE_ID / 4];
    for (int lane = 0; lane < (int)round_up((size_t)count, LANES); lane++) {
        elements[lane] = geometry->inputs[primitive];
        adjacent[lane] = geometry->adjacent[primitive];
        memcpy(&ids[INPUT_PRIMITIVE_ID % 4].lane[lane], &geometry->primitives[primitive].id, sizeof(float));
        memcpy(&ids[INPUT_INVOCATION_ID % 4].lane[lane], &invocation, sizeof(float));
        primitive += ++invocation == invocations;
        invocation = invocation == invocations ? 0 : invocation;
    }
}

static void load_vertices(Geometry *geometry, const Element *elements, const Element *adjacent, int count)
{
    const OutputStore *store = &geometry->input_values;
    GeometryBatch *batch = &geometry->batch;
    int input_vertices = geometry->draw->geometry_stage->input_vertices;
    batch->vertex.count = count;
    FOR_EACH_VECTOR (lane, count) {
        u32x8 vertex[MAX_INPUT_VERTICES] = {0};
        find_inputs(elements + lane, adjacent + lane, input_vertices, vertex);
        for (int k = 0; k < input_vertices; k++) {
            u32x8 offsets = vertex[k] * (uint32_t)((size_t)store->stride * sizeof store->values[0]);
            for (int i = 0; i < store->stride; i++) {
                f32x8 value[4];
                f32x8_gather_records(value, store->values[i], offsets);
                SIMD_UNROLL
                for (int c = 0; c < 4; c++)
                    f32x8_store(&batch->input[k][store->slot[i]][c].lane[lane], value[c]);
            }
        }
    }
}

static void load_inputs(Geometry *geometry, int first, int count)
{
    if (geometry->draw->geometry_stage->further_invocations) {
        Element elements[TS_BATCH], adjacent[TS_BATCH];
        repeat_inputs(geometry, first, count, elements, adjacent);
        load_vertices(geometry, elements, adjacent, count);
        return;
    }
    load_vertices(geometry, &geometry->inputs[first], &geometry->adjacent[first], count);
    Row *ids = geometry->batch.vertex.input[INPUT_PRIMITIVE_ID / 4];
    FOR_EACH_VECTOR (lane, count) {
        i32x8 numbers = i32x8_lane_numbers() + (first + lane);
        i32x8_store(&ids[INPUT_PRIMITIVE_ID % 4].lane[lane],
                    i32x8_gather(&geometry->primitives[0].id, numbers + numbers));
        i32x8_store(&ids[INPUT_INVOCATION_ID % 4].lane[lane], i32x8_splat(0));
    }
}

/* A lane past the count starts out full, so that it never emits. */
static void start_emitting(Geometry *geometry, int count)
{
    Emitted *emitted = &geometry->emitted;
    FOR_EACH_VECTOR (lane, count) {
        i32x8 is_used = i32x8_less(i32x8_lane_numbers(), i32x8_splat(count - lane));
        i32x8_store(&emitted->count[lane], ~is_used & MAX_EMITTED_VERTICES);
        i32x8_store(&emitted->ends_strip[lane], is_used);
    }
    if (has_streams(geometry))
        forget_streams(&geometry->batch.vertex);
    empty_batch(geometry);
    forget_vertices(geometry);
}

static void connect_strips(Geometry *geometry, int lanes)
{
    static const Topology topologies[] = {TOPOLOGY_POINTS, TOPOLOGY_LINE_STRIP, TOPOLOGY_TRIANGLE_STRIP};
    const GeometryStage *stage = geometry->draw->geometry_stage;
    const Emitted *emitted = &geometry->emitted;
    DrawRange strip = {.topology = topologies[stage->output_vertices - 1]};
    Section section = {.range = &strip, .first_provokes = geometry->raster->first_vertex_provokes};
    geometry->kind = element_kind(strip.topology, geometry->outlines);
    for (int lane = 0; lane < lanes; lane++) {
        int start = lane * stage->max_vertices, end = start + emitted->count[lane];
        for (int next = start + 1; next <= end; next++) {
            if (next < end && !emitted->starts_strip[next])
                continue;
            strip.count = (uint32_t)(next - start);
            section.vertex = &emitted->vertex[start];
            section.count = next - start - (stage->output_vertices - 1);
            if (section.count > 0)
                connect_section(geometry, &section);
            start = next;
        }
    }
}

/* Only stream 0 is rasterized. */
static void sink_streams(Geometry *geometry, int lanes)
{
    const Emitted *emitted = &geometry->emitted;
    int max_vertices = geometry->draw->geometry_stage->max_vertices;
    geometry->kind = ELEMENT_POINTS;
    for (int stream = 0; stream < (is_rasterized(geometry) ? 1 : TS_MAX_STREAMS); stream++) {
        Section section = {&(DrawRange){.topology = TOPOLOGY_POINTS}, .vertex = geometry->section};
        for (int lane = 0; lane < lanes; lane++) {
            for (int i = 0; i < emitted->count[lane]; i++) {
                uint32_t vertex = geometry->section[section.count] = emitted->vertex[lane * max_vertices + i];
                section.count += emitted->stream[vertex] == stream;
            }
        }
        geometry->stream = stream;
        geometry->element_count = 0;
        connect_section(geometry, &section);
        sink_batch(geometry);
    }
}

void amplify_batch(Geometry *geometry)
{
    const GeometryStage *stage = geometry->draw->geometry_stage;
    int count = geometry->element_count;
    if (count == 0)
        return;
    store_choose(&geometry->input_values, stage->inputs, geometry->raster);
    shade_into_store(geometry, &geometry->input_values);
    memcpy(geometry->inputs, geometry->elements, (size_t)count * sizeof(Element));
    for (int i = count; i < count + LANES; i++)
        geometry->inputs[i] = geometry->adjacent[i] = (Element){0};

    geometry->batch.emit_vertex = emit_vertex;
    geometry->batch.end_primitive = end_primitive;
    int width = min_int(TS_BATCH, MAX_SOURCE_VERTICES / max_int(stage->max_vertices, 1) / LANES * LANES);
    int invocations = count * (stage->further_invocations + 1);
    for (int first = 0; first < invocations && !geometry->has_paused; first += width) {
        if (!takes_step(geometry))
            continue;
        int lanes = min_int(invocations - first, width);
        load_inputs(geometry, first, lanes);
        start_emitting(geometry, lanes);
        stage->run(stage, &geometry->batch);
        if (has_streams(geometry)) {
            sink_streams(geometry, lanes);
        } else {
            connect_strips(geometry, lanes);
            sink_batch(geometry);
        }
    }
}
