/* Runs the passes, and describes the result to the pipeline. */
#include "core/shader/calls.h"
#include "core/shader/patch_calls.h"
#include "core/shader/routine.h"

#include <stdlib.h>

/* A slice is the part of a shader that some of its outputs need. */
typedef enum { SLICE_POSITIONS = 1, SLICE_VARYINGS = 2, SLICE_WHOLE = SLICE_POSITIONS | SLICE_VARYINGS } Slice;

typedef struct {
    Graph graph;
    Shader *shader;
    const Shader *next;
    const Settings *settings;
    uint64_t kept_varyings;
} Compiler;

/* ---- Outputs ---- */

/* Makes the given components of a vector be written, and no others. */
static void complete_vector(Graph *graph, int first, unsigned components)
{
    for (int c = 0; c < 4; c++) {
        graph->output[first + c] = graph_output(graph, first + c);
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

/* The components of an output slot that anything may read. Fixed function may read any of the built-in ones. */
static unsigned wanted_components(const Compiler *compiler, int slot)
{
    const Shader *next = compiler->next;
    if (slot == OUTPUT_POINT_SIZE)
        return 1;
    if (!next || slot < VARYING_GENERIC || slot >= TS_MAX_VARYINGS || compiler->kept_varyings & slot_bit(slot))
        return 15;
    if (next->stage == IR_TESS_CONTROL)
        return next->description.control.inputs & slot_bit(slot) ? 15 : 0;
    if (next->stage == IR_TESS_EVALUATION)
        return next->description.evaluation.inputs & slot_bit(slot) ? 15 : 0;
    if (next->stage == IR_GEOMETRY)
        return next->description.geometry.inputs & slot_bit(slot) ? 15 : 0;
    return next->description.fragment.components[slot];
}

/* Returns the slots that are written. */
static uint64_t complete_slots(Compiler *compiler)
{
    Graph *graph = &compiler->graph;
    uint64_t slots = 0;
    for (int slot = 0; slot < OUTPUT_COUNT; slot++) {
        bool is_written = slot == OUTPUT_POSITION || graph_writes_vector(graph, 4 * slot);
        complete_vector(graph, 4 * slot, is_written ? wanted_components(compiler, slot) : 0);
        slots |= graph_writes_vector(graph, 4 * slot) ? slot_bit(slot) : 0;
    }
    return slots;
}

static void complete_vertex_outputs(Compiler *compiler)
{
    VertexStage *stage = &compiler->shader->description.vertex;
    Graph *graph = &compiler->graph;
    stage->outputs = complete_slots(compiler);
    stage->has_effects = compiler->shader->has_effects;
    stage->only_copies =
        compiler->shader->stage == IR_VERTEX && !compiler->settings->general_only && !stage->has_effects;
    FOR_EACH_BIT (slot, stage->outputs & ~POSITION_OUTPUTS)
        stage->only_copies &= slot < TS_MAX_VARYINGS && copies_input(graph, 4 * (int)slot, &stage->copied_from[slot]);
}

/* Its outputs are nodes already, before each emit. */
static void complete_geometry_outputs(Compiler *compiler)
{
    Graph *graph = &compiler->graph;
    compiler->shader->description.geometry.outputs = complete_slots(compiler);
    for (Node *node = graph->nodes.at; node < graph->nodes.at + graph->nodes.count; node++)
        if (node->kind == NODE_OUTPUT && !graph->writes[node->data])
            *node = (Node){.kind = NODE_NONE};
    memset(graph->writes, false, sizeof graph->writes);
}

static void add_fact(Graph *graph, int fact, IrValue value)
{
    nodes_add(&graph->nodes, &(Node){NODE_OUTPUT, 1, RATE_UNIFORM, .data = OUTPUT_FACTS + fact, .operand = {value}});
}

/* A shader whose only result is a varying or a uniform colour need not run. */
static void find_plain_color(Graph *graph, Shader *shader, int first)
{
    FragmentStage *stage = &shader->description.fragment;
    bool is_uniform = true;
    for (int c = 0; c < 4; c++)
        is_uniform &= graph_node(graph, graph->output[first + c])->rate <= RATE_UNIFORM;
    for (int c = 0; c < 4 && is_uniform; c++)
        add_fact(graph, FACT_COLOR + c, graph->output[first + c]);
    uint8_t slot;
    if (is_uniform) {
        shader->plain_color = PLAIN_COLOR_UNIFORM;
    } else if (copies_input(graph, first, &slot) && slot < TS_MAX_VARYINGS) {
        shader->plain_color = PLAIN_COLOR_VARYING;
        stage->color_slot = slot;
    }
}

/* Compositors multiply a texel by an opacity that is nearly always 1. As a choice, variants are specialised on that. */
static void skip_unit_factor(Graph *graph, IrValue *channel)
{
    Node product = *graph_node(graph, *channel);
    IrValue texel = product.operand[0], factor = product.operand[1];
    if (product.kind == IR_MULTIPLY && graph_node(graph, texel)->kind == NODE_CHANNEL &&
        graph_node(graph, factor)->rate == RATE_UNIFORM)
        *channel = graph_select(graph, graph_binary(graph, IR_EQUAL, factor, IR_ONE), texel, *channel);
}

static void complete_fragment_outputs(Compiler *compiler)
{
    Graph *graph = &compiler->graph;
    FragmentStage *stage = &compiler->shader->description.fragment;
    unsigned buffers = 0;
    for (int buffer = 0; buffer < TS_MAX_COLOR_BUFFERS; buffer++)
        buffers |= (unsigned)graph_writes_vector(graph, IR_OUTPUT_DATA + 4 * buffer) << buffer;
    stage->color_per_buffer = buffers != 0;
    stage->unwritten_buffers = buffers || !graph_writes_vector(graph, IR_OUTPUT_COLOR) ? ~buffers : 0;
    /* The alpha test reads the first colour, written or not. */
    FOR_EACH_BIT (buffer, buffers ? buffers | 1 : 0)
        complete_vector(graph, IR_OUTPUT_DATA + 4 * (int)buffer, 15);
    complete_vector(graph, IR_OUTPUT_COLOR, buffers ? 0 : 15);
    stage->writes_second_color = graph_writes_vector(graph, IR_OUTPUT_SECOND_COLOR);
    complete_vector(graph, IR_OUTPUT_SECOND_COLOR, stage->writes_second_color ? 15 : 0);
    stage->writes_depth = graph->writes[IR_OUTPUT_DEPTH];
    stage->keeps_samples = graph->writes[IR_OUTPUT_KEPT_SAMPLES];

    int first = buffers ? IR_OUTPUT_DATA : IR_OUTPUT_COLOR;
    for (int c = 0; c < 4; c++)
        skip_unit_factor(graph, &graph->output[first + c]);
    bool finds_facts = !compiler->settings->general_only;
    add_fact(graph, FACT_MAY_DISCARD, finds_facts ? find_may_discard(graph) : IR_TRUE);
    add_fact(graph, FACT_ALPHA_IS_ONE, finds_facts ? find_is_one(graph, graph->output[first + 3]) : IR_FALSE);
    stage->has_effects = compiler->shader->has_effects;
    if (finds_facts && !stage->has_effects && buffers <= 1 && !stage->writes_depth && !stage->keeps_samples &&
        !stage->writes_second_color)
        find_plain_color(graph, compiler->shader, first);
}

/* ---- Slices ---- */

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
            stage->reads_position = true;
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
