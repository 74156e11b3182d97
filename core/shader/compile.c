/* Runs the passes, and describes the result to the pipeline. */
#include "core/shader/calls.h"
#include "core/shader/compiler.h"
#include "core/shader/patch_calls.h"

#include <stdlib.h>

/* A slice is the part of a shader that some of its outputs need. */
typedef enum { SLICE_POSITIONS = 1, SLICE_VARYINGS = 2, SLICE_WHOLE = SLICE_POSITIONS | SLICE_VARYINGS } Slice;

/* A copy of the graph with only what one slice's outputs need. Free its `at`. */
static Nodes take_slice(const Compiler *compiler, Slice slice)
{
    const Graph *graph = &compiler->graph;
    Nodes nodes = graph->nodes;
    if (nodes.status != IR_OK)
        return (Nodes){.status = nodes.status};
    nodes.capacity = nodes.count + IR_OUTPUT_COUNT;
    nodes.at = malloc(nodes.capacity * sizeof(Node));
    if (!nodes.at)
        return (Nodes){.status = IR_OUT_OF_MEMORY};
    memcpy(nodes.at, graph->nodes.at, nodes.count * sizeof(Node));
    for (int output = 0; output < IR_OUTPUT_COUNT; output++) {
        bool is_position = output >= IR_OUTPUT_COLOR || POSITION_OUTPUTS & slot_bit(output / 4);
        if (graph->writes[output] && slice & (is_position ? SLICE_POSITIONS : SLICE_VARYINGS))
            nodes_add(&nodes, &(Node){NODE_OUTPUT, 1, RATE_ROW, .data = output, .operand = {graph->output[output]}});
    }
    prune(&nodes, !compiler->settings->general_only);
    return nodes;
}

static void find_uniforms(const Nodes *nodes, Shader *shader)
{
    uint32_t first = UINT32_MAX, end = 0;
    for (const Node *node = nodes->at; node < nodes->at + nodes->count; node++) {
        if (node->kind == NODE_UNIFORM || node->kind == NODE_UNIFORM_AT) {
            first = node->data < first ? node->data : first;
            end = node->data + node->extent > end ? node->data + node->extent : end;
        } else if (node->kind == NODE_BUFFER_WORD) {
            shader->buffers |= 1ULL << node->data;
        }
    }
    shader->first_uniform = end ? first : 0;
    shader->uniform_count = end - shader->first_uniform;
    shader->word_count = first_uniform_word(shader) + shader->uniform_count;
}

static void find_storage(const Nodes *nodes, Shader *shader)
{
    for (const Node *node = nodes->at; node < nodes->at + nodes->count; node++) {
        IrKernel kernel = node->kind == NODE_CALL ? node_call_kind(node).kernel : IR_CALL_COUNT;
        const Node *object = &nodes->at[node->operand[0]];
        uint32_t buffers = object->kind != NODE_CONSTANT ? UINT32_MAX : object->data < 32 ? 1U << object->data : 0;
        if (kernel == IR_CALL_LOAD || kernel == IR_CALL_WORD_COUNT)
            shader->read_storage |= buffers;
        else if (kernel == IR_CALL_STORE || kernel == IR_CALL_ATOMIC)
            shader->written_storage |= buffers;
    }
}

static uint64_t input_slots(const Nodes *nodes)
{
    uint64_t slots = 0;
    for (const Node *node = nodes->at; node < nodes->at + nodes->count; node++)
        if (node->kind == NODE_INPUT)
            slots |= slot_bit((int)node->data / 4);
    return slots;
}

static IrStatus add_routine(Compiler *compiler, int number, Nodes *nodes)
{
    Shader *shader = compiler->shader;
    if (shader->preloads && !compiler->settings->general_only) {
        shader->preloads[number].load = patch_kernels(compiler->settings->kernels)->preload;
        choose_preloads(nodes, &shader->preloads[number]);
        prune(nodes, true);
    }
    shader->routine[number] = routine_create(nodes, shader, compiler->settings);
    if (shader->routine[number])
        shader->word_count = shader->routine[number]->word_count;
    return nodes->status;
}

static IrStatus add_vertex_routines(Compiler *compiler, Nodes *whole, Nodes *positions, Nodes *varyings)
{
    VertexStage *stage = &compiler->shader->description.vertex;
    /* About half of a mesh's vertices are never shaded, which has to make up for what both slices compute. */
    bool splits = !compiler->settings->general_only && !stage->has_effects &&
                  estimate_cost(positions) + estimate_cost(varyings) / 2 < estimate_cost(whole);
    Nodes *first = splits || stage->only_copies ? positions : whole;
    stage->position_inputs = input_slots(first);
    if (first == positions)
        stage->varying_inputs = input_slots(varyings);
    IrStatus status = add_routine(compiler, 0, first);
    return status == IR_OK && splits && !stage->only_copies ? add_routine(compiler, 1, varyings) : status;
}

static IrStatus compile_vertex(Compiler *compiler, Nodes *whole)
{
    Nodes positions = take_slice(compiler, SLICE_POSITIONS), varyings = take_slice(compiler, SLICE_VARYINGS);
    IrStatus status = positions.status != IR_OK ? positions.status : varyings.status;
    if (status == IR_OK)
        status = add_vertex_routines(compiler, whole, &positions, &varyings);
    free(positions.at);
    free(varyings.at);
    return status;
}

static IrStatus compile_control(Compiler *compiler, Nodes *whole)
{
    ControlStage *stage = &compiler->shader->description.control;
    stage->inputs = find_patch_slots(whole, PATCH_INPUTS);
    stage->outputs = find_patch_slots(whole, PATCH_OUTPUTS);
    stage->patch_outputs = find_patch_slots(whole, PATCH_SHARED);
    stage->has_effects = compiler->shader->has_effects;
    return add_routine(compiler, 0, whole);
}

static IrStatus compile_evaluation(Compiler *compiler, Nodes *whole)
{
    Shader *shader = compiler->shader;
    shader->description.evaluation.inputs = find_patch_slots(whole, PATCH_OUTPUTS);
    shader->description.evaluation.patch_inputs = find_patch_slots(whole, PATCH_SHARED);
    shader->preloads = calloc(COUNT_OF(shader->routine), sizeof *shader->preloads);
    return shader->preloads ? compile_vertex(compiler, whole) : IR_OUT_OF_MEMORY;
}

static IrStatus compile_geometry(Compiler *compiler, Nodes *whole)
{
    GeometryStage *stage = &compiler->shader->description.geometry;
    stage->has_effects = compiler->shader->has_effects;
    for (const Node *node = whole->at; node < whole->at + whole->count; node++)
        if (node->kind == NODE_INPUT && node->data >= INPUT_OF_VERTEX)
            stage->inputs |= slot_bit((int)(node->data - INPUT_OF_VERTEX) / 4 % OUTPUT_COUNT);
    return add_routine(compiler, 0, whole);
}

static void note_lookup(const Nodes *nodes, const Node *node, Shader *shader)
{
    const Node *sampler = &nodes->at[node->operand[0]];
    LookupOperation operation = nodes_read_lookup(nodes, node).operation;
    if (operation != LOOKUP_IMPLICIT && operation != LOOKUP_LOD)
        return;
    if (operation == LOOKUP_IMPLICIT && sampler->kind == NODE_CONSTANT && sampler->data < 64)
        shader->implicit_samplers |= 1ULL << sampler->data;
    else
        shader->description.fragment.needs_only_varyings = false;
}

static IrStatus compile_fragment(Compiler *compiler, Nodes *whole)
{
    FragmentStage *stage = &compiler->shader->description.fragment;
    stage->needs_only_varyings = true;
    for (const Node *node = whole->at; node < whole->at + whole->count; node++) {
        stage->discards |= node->kind == NODE_DISCARD;
        stage->needs_only_varyings &= node->kind != IR_DERIVATIVE_X && node->kind != IR_DERIVATIVE_Y;
        stage->interpolates |= node->kind == NODE_CALL && node_call_kind(node).kernel == IR_CALL_INTERPOLATE;
        if (node->kind == NODE_LOOKUP)
            note_lookup(whole, node, compiler->shader);
        else if (node->kind == NODE_INPUT && node->data >= IR_INPUT_SAMPLE_ID)
            stage->reads_samples = true;
        else if (node->kind == NODE_INPUT && node->data >= IR_INPUT_FRAG_COORD)
            stage->reads_position |= 1 << (node->data - IR_INPUT_FRAG_COORD);
        else if (node->kind == NODE_INPUT)
            stage->components[node->data / 4] |= 1 << node->data % 4;
    }
    return add_routine(compiler, 0, whole);
}

static IrStatus compile_compute(Compiler *compiler, Nodes *whole)
{
    ComputeStage *stage = &compiler->shader->description.compute;
    stage->cost = estimate_cost(whole);
    for (const Node *node = whole->at; node < whole->at + whole->count; node++)
        stage->inputs |= node->kind == NODE_INPUT ? 1U << node->data : 0;
    return add_routine(compiler, 0, whole);
}

static IrStatus compile_graph(Compiler *compiler)
{
    static const struct {
        void (*complete_outputs)(Compiler *compiler);
        IrStatus (*compile)(Compiler *compiler, Nodes *whole);
    } stages[] = {
        [IR_VERTEX] = {complete_vertex_outputs, compile_vertex},
        [IR_TESS_CONTROL] = {NULL, compile_control},
        [IR_TESS_EVALUATION] = {complete_vertex_outputs, compile_evaluation},
        [IR_GEOMETRY] = {complete_geometry_outputs, compile_geometry},
        [IR_FRAGMENT] = {complete_fragment_outputs, compile_fragment},
        [IR_COMPUTE] = {NULL, compile_compute},
    };
    for (uint32_t i = 0; i < compiler->graph.nodes.count; i++)
        compiler->shader->has_effects |= node_writes_memory(graph_node(&compiler->graph, i));
    if (stages[compiler->shader->stage].complete_outputs)
        stages[compiler->shader->stage].complete_outputs(compiler);
    find_scalars(&compiler->graph.nodes);
    Nodes whole = take_slice(compiler, SLICE_WHOLE);
    IrStatus status = whole.status;
    if (status == IR_OK) {
        find_uniforms(&whole, compiler->shader);
        find_storage(&whole, compiler->shader);
        status = stages[compiler->shader->stage].compile(compiler, &whole);
    }
    free(whole.at);
    return status;
}

static void destroy_shader(Resource *resource)
{
    Shader *shader = (Shader *)resource;
    for (int i = 0; i < COUNT_OF(shader->routine); i++)
        routine_destroy(shader->routine[i]);
    free(shader->preloads);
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
    if (builder->stage == IR_COMPUTE)
        result->description.compute.shape = builder->work_group;

    Compiler compiler = {.shader = result, next, settings, builder->kept_varyings};
    if (graph_init(&compiler.graph, builder->nodes.count))
        flatten(&compiler.graph, builder);
    IrStatus status = compiler.graph.nodes.status;
    if (status == IR_OK)
        status = compile_graph(&compiler);
    graph_destroy(&compiler.graph);
    if (status != IR_OK) {
        resource_release(&result->resource);
        return status;
    }
    shader_connect_stage(result);
    *shader = result;
    return IR_OK;
}

IrStatus ir_live_inputs(const IrBuilder *builder, bool live[4 * TS_MAX_VARYINGS])
{
    if (ir_status(builder) != IR_OK)
        return ir_status(builder);
    Compiler compiler = {.settings = &(Settings){.general_only = true}};
    if (graph_init(&compiler.graph, builder->nodes.count))
        flatten(&compiler.graph, builder);
    Nodes nodes = take_slice(&compiler, SLICE_WHOLE);
    memset(live, false, sizeof(bool[4 * TS_MAX_VARYINGS]));
    for (uint32_t i = 0; i < nodes.count; i++) {
        uint32_t input = nodes.at[i].data;
        bool is_of_vertex = input >= INPUT_OF_VERTEX;
        input = is_of_vertex ? (input - INPUT_OF_VERTEX) % (4 * OUTPUT_COUNT) : input;
        if (nodes.at[i].kind == NODE_INPUT && is_of_vertex == (builder->stage == IR_GEOMETRY) &&
            input < 4 * TS_MAX_VARYINGS)
            live[input] = true;
    }
    free(nodes.at);
    graph_destroy(&compiler.graph);
    return nodes.status;
}
