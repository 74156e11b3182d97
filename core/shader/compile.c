/* Runs the passes, and describes the result to the pipeline. */
#include "core/shader/graph.h"
#include "core/shader/routine.h"

#include <stdlib.h>

typedef enum { SLICE_PLACE = 1, SLICE_SHADE = 2, SLICE_WHOLE = SLICE_PLACE | SLICE_SHADE } Slice;

/* ---- Outputs ---- */

static bool writes_any(const Graph *graph, int first)
{
    return graph->writes[first] || graph->writes[first + 1] || graph->writes[first + 2] || graph->writes[first + 3];
}

/* Makes the given components of a vector be written, and no others. */
static void complete_vector(Graph *graph, int first, unsigned components)
{
    for (int c = 0; c < 4; c++) {
        if (!graph->writes[first + c])
            graph->output[first + c] = c == 3 ? IR_ONE : IR_ZERO;
        graph->writes[first + c] = components >> c & 1;
    }
}

/* Whether the four outputs from `first`, as far as they are written, are one input slot unchanged. */
static bool copies_input(const Graph *graph, int first, uint8_t *slot)
{
    int found = -1;
    for (int c = 0; c < 4; c++) {
        const Node *node = graph_node(graph, graph->output[first + c]);
        if (!graph->writes[first + c])
            continue;
        if (node->kind != NODE_INPUT || (int)node->data % 4 != c || (found >= 0 && (int)node->data / 4 != found))
            return false;
        found = (int)node->data / 4;
    }
    *slot = (uint8_t)found;
    return found >= 0;
}

static void complete_vertex_outputs(Graph *graph, Shader *shader, const Shader *next)
{
    VertexStage *stage = &shader->description.vertex;
    complete_vector(graph, IR_OUTPUT_POSITION, 15);
    shader->writes_clip_vertex = writes_any(graph, IR_OUTPUT_CLIP_VERTEX);
    complete_vector(graph, IR_OUTPUT_CLIP_VERTEX, shader->writes_clip_vertex ? 15 : 0);
    stage->writes_point_size = graph->writes[IR_OUTPUT_POINT_SIZE];
    stage->only_copies = true;

    for (int slot = 0; slot < TS_MAX_VARYINGS; slot++) {
        int first = IR_OUTPUT_VARYING + 4 * slot, back = IR_OUTPUT_BACK_COLOR + 4 * slot;
        bool has_back = slot < COLOR_VARYINGS && writes_any(graph, back);
        unsigned components = next && slot >= VARYING_GENERIC ? next->description.fragment.components[slot] : 15;
        complete_vector(graph, first, has_back || writes_any(graph, first) ? components : 0);
        if (!writes_any(graph, first))
            continue;
        stage->varyings |= slot_bit(slot);
        stage->only_copies &= !has_back && copies_input(graph, first, &stage->copied_from[slot]);
        if (slot >= COLOR_VARYINGS)
            continue;
        if (!has_back) {
            memcpy(&graph->output[back], &graph->output[first], 4 * sizeof(IrValue));
            memset(&graph->writes[back], true, 4);
        }
        complete_vector(graph, back, 15);
    }
}

static void complete_fragment_outputs(Graph *graph, Shader *shader)
{
    FragmentStage *stage = &shader->description.fragment;
    unsigned buffers = 0;
    for (int buffer = 0; buffer < TS_MAX_COLOR_BUFFERS; buffer++)
        buffers |= (unsigned)writes_any(graph, IR_OUTPUT_DATA + 4 * buffer) << buffer;
    stage->color_per_buffer = buffers != 0;
    stage->unwritten_buffers = buffers || !writes_any(graph, IR_OUTPUT_COLOR) ? ~buffers : 0;
    /* The alpha test reads the first colour, written or not. */
    FOR_EACH_BIT (buffer, buffers ? buffers | 1 : 0)
        complete_vector(graph, IR_OUTPUT_DATA + 4 * (int)buffer, 15);
    complete_vector(graph, IR_OUTPUT_COLOR, buffers ? 0 : 15);
    stage->writes_depth = graph->writes[IR_OUTPUT_DEPTH];
}

/* ---- Slices ---- */

/* A copy of the graph with only what one slice's outputs need. Free its `at`. */
static Nodes take_slice(const Graph *graph, Slice slice, const Settings *settings)
{
    Nodes nodes = graph->nodes;
    nodes.capacity = nodes.count + IR_OUTPUT_COUNT;
    nodes.at = malloc(nodes.capacity * sizeof(Node));
    if (!nodes.at)
        return (Nodes){.status = IR_OUT_OF_MEMORY};
    memcpy(nodes.at, graph->nodes.at, nodes.count * sizeof(Node));
    for (int output = 0; output < IR_OUTPUT_COUNT; output++)
        if (graph->writes[output] && slice & (output < IR_OUTPUT_POSITION ? SLICE_SHADE : SLICE_PLACE))
            nodes_add(&nodes, &(Node){NODE_OUTPUT, 1, RATE_ROW, output, .operand = {graph->output[output]}});
    prune(&nodes, !settings->general_only);
    return nodes;
}

static void find_uniform_range(const Nodes *nodes, Shader *shader)
{
    uint32_t first = UINT32_MAX, end = 0;
    for (const Node *node = nodes->at; node < nodes->at + nodes->count; node++) {
        if (node->kind == NODE_UNIFORM || node->kind == NODE_UNIFORM_AT) {
            first = node->data < first ? node->data : first;
            end = node->data + node->extent > end ? node->data + node->extent : end;
        }
    }
    shader->first_uniform = end ? first : 0;
    shader->word_count = shader->uniform_count = end - shader->first_uniform;
}

static uint64_t input_slots(const Nodes *nodes)
{
    uint64_t slots = 0;
    for (const Node *node = nodes->at; node < nodes->at + nodes->count; node++)
        if (node->kind == NODE_INPUT)
            slots |= 1ULL << node->data / 4;
    return slots;
}

static IrStatus add_routine(Shader *shader, int number, Nodes *nodes, const Settings *settings)
{
    if (nodes->status == IR_OK && !settings->general_only)
        fuse(nodes);
    if (nodes->status == IR_OK)
        shader->routine[number] = routine_create(nodes, shader, settings->kernels);
    return nodes->status;
}

static IrStatus add_vertex_routines(Nodes *whole, Nodes *place, Nodes *shade, Shader *shader, const Settings *settings)
{
    VertexStage *stage = &shader->description.vertex;
    stage->only_copies &= !settings->general_only;
    /* About half of a mesh's vertices are never shaded, which has to make up for what both slices compute. */
    bool splits = !settings->general_only && estimate_cost(place) + estimate_cost(shade) / 2 < estimate_cost(whole);
    Nodes *first = splits || stage->only_copies ? place : whole;
    stage->place_inputs = input_slots(first);
    if (first == place)
        stage->shade_inputs = input_slots(shade);
    IrStatus status = add_routine(shader, 0, first, settings);
    return status == IR_OK && splits && !stage->only_copies ? add_routine(shader, 1, shade, settings) : status;
}

static IrStatus compile_vertex(const Graph *graph, Nodes *whole, Shader *shader, const Settings *settings)
{
    Nodes place = take_slice(graph, SLICE_PLACE, settings), shade = take_slice(graph, SLICE_SHADE, settings);
    IrStatus status = place.status != IR_OK ? place.status : shade.status;
    if (status == IR_OK)
        status = add_vertex_routines(whole, &place, &shade, shader, settings);
    free(place.at);
    free(shade.at);
    return status;
}

static IrStatus compile_fragment(const Graph *graph, Nodes *whole, Shader *shader, const Settings *settings)
{
    FragmentStage *stage = &shader->description.fragment;
    for (const Node *node = whole->at; node < whole->at + whole->count; node++) {
        stage->discards |= node->kind == NODE_DISCARD;
        if (node->kind == NODE_INPUT && node->data >= IR_INPUT_FRAG_COORD)
            stage->reads_position = true;
        else if (node->kind == NODE_INPUT)
            stage->components[node->data / 4] |= 1 << node->data % 4;
    }
    uint8_t slot;
    bool passes_color = copies_input(graph, IR_OUTPUT_COLOR, &slot) && slot == VARYING_COLOR;
    if (passes_color && !stage->discards && !stage->writes_depth && !settings->general_only)
        return IR_OK;
    return add_routine(shader, 0, whole, settings);
}

static IrStatus compile_graph(Graph *graph, Shader *shader, const Settings *settings, const Shader *next)
{
    if (shader->stage == IR_VERTEX)
        complete_vertex_outputs(graph, shader, next);
    else
        complete_fragment_outputs(graph, shader);
    find_scalars(&graph->nodes);
    Nodes whole = take_slice(graph, SLICE_WHOLE, settings);
    IrStatus status = whole.status;
    if (status == IR_OK) {
        find_uniform_range(&whole, shader);
        status = (shader->stage == IR_VERTEX ? compile_vertex : compile_fragment)(graph, &whole, shader, settings);
    }
    free(whole.at);
    return status;
}

static void destroy_shader(Resource *resource)
{
    Shader *shader = (Shader *)resource;
    for (int i = 0; i < COUNT_OF(shader->routine); i++)
        routine_destroy(shader->routine[i]);
    free(shader);
}

IrStatus shader_compile(const IrBuilder *builder, const Settings *settings, const Shader *next, Shader **shader)
{
    *shader = NULL;
    if (ir_status(builder) != IR_OK)
        return ir_status(builder);
    Shader *result = calloc(1, sizeof *result);
    if (!result)
        return IR_OUT_OF_MEMORY;
    resource_init(&result->resource, destroy_shader);
    result->stage = builder->stage;

    Graph graph;
    if (graph_init(&graph, builder->nodes.count))
        flatten(&graph, builder);
    IrStatus status = graph.nodes.status;
    if (status == IR_OK)
        status = compile_graph(&graph, result, settings, next);
    graph_destroy(&graph);
    if (status != IR_OK) {
        resource_release(&result->resource);
        return status;
    }
    shader_connect_stage(result);
    *shader = result;
    return IR_OK;
}
