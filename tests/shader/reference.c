/* The meaning of the IR, with no masks and no optimiser. */
#include "core/shader/memory.h"
#include "core/shader/node.h"
#include "tests/shader/harness.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* What run() returns, unless it is the label that is being left. */
enum { REACHED_END = 0, DISCARDED = 1 };

typedef struct {
    const IrBuilder *builder;
    const Harness *harness;
    int lane;
    uint32_t *value, *variable;
    float *color;
    double *zipped; /* by node: this lane's double */
    uint32_t *own_words;
    uint32_t results[IR_CALL_RESULTS]; /* of the last call */
} Machine;

static uint32_t value_at(const Machine *machine, IrValue value)
{
    const Node *source = &machine->builder->nodes.at[value];
    return source->kind == NODE_CONSTANT ? source->data : machine->value[value];
}

static uint32_t operand(const Machine *machine, const Node *node, int i)
{
    return value_at(machine, node->operand[i]);
}

static uint32_t element(const Machine *machine, const Node *node)
{
    return node->data + clamp_int((int32_t)operand(machine, node, 0), 0, (int)node->extent - 1);
}

static uint32_t look_up_channel(const Machine *machine, const Node *node, uint32_t channel)
{
    IrLookup given = nodes_read_lookup(&machine->builder->nodes, node);
    IrValue values[] = {given.coordinate[0], given.coordinate[1], given.coordinate[2],
                        given.reference,     given.level,         given.coordinate[3]};
    Row rows[COUNT_OF(values)], result;
    for (int i = 0; i < COUNT_OF(values); i++)
        for (int lane = 0; lane < 8; lane++)
            memcpy(&rows[i].lane[lane], &(uint32_t){value_at(machine, values[i])}, sizeof(float));
    Lookup lookup = {.count = 8,
                     .operation = given.operation,
                     .coord = {&rows[0], &rows[1], &rows[2], &rows[5]},
                     .reference = &rows[3],
                     .level = &rows[4]};
    lookup.color[channel] = &result;
    FloatMode mode = float_mode_enter();
    sampler_lookup(machine->harness->sampler_list[value_at(machine, given.sampler)], &lookup);
    float_mode_leave(mode);
    return float_bits(result.lane[0]);
}

static double compute_double(int kind, double a, double b, double c)
{
    static double (*const functions[])(double) = {floor, trunc, nearbyint, sqrt};
    if (kind <= IR_DOUBLE_SQRT)
        return functions[kind - IR_DOUBLE_FLOOR](fabs(a) < DBL_MIN ? copysign(0, a) : a);
    const double results[] = {a + b, a - b, a * b, a / b};
    const bool truths[] = {a < b, a <= b, a != b};
    if (kind <= IR_DOUBLE_DIVIDE)
        return results[kind - IR_DOUBLE_ADD];
    if (kind == IR_DOUBLE_FUSED)
        return fma(a, b, c);
    double result = a;
    if (kind != IR_DOUBLE_BITS || isnan(a))
        memset(&result, kind == IR_DOUBLE_BITS || truths[kind - IR_DOUBLE_LESS] ? 0xFF : 0, sizeof result);
    return result;
}

/* With only one lane, both zips give that lane's double. */
static uint32_t run_on_doubles(Machine *machine, const Node *node)
{
    double *zipped = machine->zipped, *result = &zipped[node - machine->builder->nodes.at];
    uint32_t words[] = {operand(machine, node, 0), operand(machine, node, 1)};
    if (node_zips(node)) {
        memcpy(result, words, sizeof words);
    } else if (node->kind <= IR_ODD_LANES) {
        memcpy(words, &zipped[node->operand[0]], sizeof words);
    } else {
        FloatMode mode = float_mode_enter();
        *result =
            compute_double(node->kind, zipped[node->operand[0]], zipped[node->operand[1]], zipped[node->operand[2]]);
        float_mode_leave(mode);
    }
    return words[node->kind == IR_ODD_LANES];
}

static void run_call(Machine *machine, const Node *node)
{
    CallKind kind = node_call_kind(node);
    uint32_t given[IR_CALL_OPERANDS], object = operand(machine, node, 0);
    nodes_read_list(&machine->builder->nodes, node->operand[1], given, IR_CALL_OPERANDS);
    for (int i = 0; i < IR_CALL_OPERANDS; i++)
        given[i] = value_at(machine, given[i]);
    uint32_t *own = &machine->own_words[given[0] % OWN_WORDS];
    for (uint64_t i = 0; i < (kind.kernel == IR_CALL_ATOMIC ? 1 : IR_CALL_RESULTS); i++) {
        bool is_uniform = object == 1 && given[0] + i < TEST_UNIFORMS;
        machine->results[i] = object == 0  ? own[i]
                              : is_uniform ? float_bits(machine->harness->uniforms[given[0] + i])
                                           : 0;
        if (kind.kernel == IR_CALL_ATOMIC)
            own[i] += given[1];
        else if (kind.immediate >> i & 1)
            own[i] = given[1 + i];
    }
}

static uint32_t run_plain(Machine *machine, const Node *node)
{
    switch (node->kind) {
    case NODE_CONSTANT:
        return node->data;
    case NODE_INPUT:
        return float_bits(machine->harness->fragments.varying[node->data / 4][node->data % 4].lane[machine->lane]);
    case NODE_UNIFORM:
    case NODE_UNIFORM_AT:
        return float_bits(machine->harness->uniforms[element(machine, node)]);
    case NODE_BUFFER_WORD: {
        uint32_t word = operand(machine, node, 0);
        return node->data ? float_bits(machine->harness->uniforms[word < TEST_UNIFORMS ? word : TEST_UNIFORMS - 1]) : 0;
    }
    case NODE_ARGUMENTS:
    case NODE_LOOKUP:
        return 0;
    case NODE_CALL:
        run_call(machine, node);
        return 0;
    case NODE_RESULT:
        return machine->results[node->data];
    case NODE_CHANNEL:
        return look_up_channel(machine, &machine->builder->nodes.at[node->operand[0]], node->data);
    case NODE_LOAD:
        return machine->variable[element(machine, node)];
    case NODE_STORE:
        return machine->variable[element(machine, node)] = operand(machine, node, 1);
    case NODE_DECLARE: {
        IrVariables variables = machine->builder->declarations[node->data].variables;
        memset(&machine->variable[variables.first], 0, variables.count * sizeof(uint32_t));
        return 0;
    }
    case NODE_OUTPUT:
        memcpy(&machine->color[node->data - IR_OUTPUT_COLOR], &(uint32_t){operand(machine, node, 0)}, sizeof(float));
        return 0;
    default:
        if (node->kind >= IR_ZIP_LOW)
            return run_on_doubles(machine, node);
        return ir_evaluate(node->kind, operand(machine, node, 0), operand(machine, node, 1), operand(machine, node, 2));
    }
}

static uint32_t run(Machine *machine, uint32_t at, uint32_t end)
{
    uint32_t outcome = REACHED_END;
    while (at < end && outcome == REACHED_END) {
        const Node *node = &machine->builder->nodes.at[at];
        if (node->kind == NODE_BEGIN_IF) {
            outcome =
                operand(machine, node, 0) ? run(machine, at + 1, node->data) : run(machine, node->data, node->extent);
            at = node->extent;
        } else if (node->kind == NODE_BEGIN_BLOCK || node->kind == NODE_BEGIN_LOOP) {
            do
                outcome = run(machine, at + 1, node->extent);
            while (node->kind == NODE_BEGIN_LOOP && outcome == REACHED_END);
            outcome = outcome == at ? REACHED_END : outcome;
            at = node->extent;
        } else if (node->kind == NODE_LEAVE || node->kind == NODE_DISCARD) {
            outcome = node->kind == NODE_LEAVE ? node->data : DISCARDED;
        } else {
            machine->value[at++] = run_plain(machine, node);
        }
    }
    return outcome;
}

bool reference_run(const IrBuilder *builder, const Harness *harness, int lane, float color[4],
                   uint32_t own_words[OWN_WORDS])
{
    uint32_t *words = calloc(builder->nodes.count + builder->variable_count, sizeof *words);
    Machine machine = {builder,
                       harness,
                       lane,
                       words,
                       words + builder->nodes.count,
                       color,
                       calloc(builder->nodes.count, sizeof(double)),
                       .own_words = own_words};
    bool survives = run(&machine, 0, builder->nodes.count) != DISCARDED;
    free(machine.zipped);
    free(words);
    return survives;
}
