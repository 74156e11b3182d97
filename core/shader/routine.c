#include "core/shader/routine.h"

#include "core/shader/places.h"

#include <stdlib.h>

typedef struct {
    Location location;
    bool is_row;
} Operand;

typedef struct {
    Places places;
    const ArithmeticKernels *arithmetic;
    const ExecutorKernels *executor;
    IrValue current;
    /* By node. Of a LOOP: its first step. Of an OPEN: its last NARROW, whose `jump` names the one before. */
    uint32_t *step_of;
    Location borrowed[MAX_OPERANDS]; /* rows that hold scalars for the current step */
    int borrowed_count;
} Writer;

static const Node *node_of(const Writer *writer, IrValue value)
{
    return &writer->places.nodes->at[value];
}

static Operand operand_of(const Writer *writer, IrValue value)
{
    return (Operand){writer->places.of[value].location, node_of(writer, value)->rate == RATE_ROW};
}

static void append(Writer *writer, Steps *steps, Step step)
{
    Step *at = make_room(steps->at, steps->count, &steps->capacity, sizeof step);
    if (!at) {
        nodes_fail(writer->places.nodes, IR_OUT_OF_MEMORY);
        return;
    }
    steps->at = at;
    at[steps->count++] = step;
}

static void write_step(Writer *writer, Step step)
{
    Routine *routine = writer->places.routine;
    bool is_uniform = node_of(writer, writer->current)->rate == RATE_UNIFORM;
    Steps *steps = is_uniform ? &routine->prologue : &routine->body;
    append(writer, steps, step);
    if (steps->count % MAX_CHAINED_STEPS == 0)
        append(writer, steps, (Step){.run = writer->executor->pause});
}

static Location as_row(Writer *writer, Operand operand)
{
    if (operand.is_row)
        return operand.location;
    Location row = places_take_rows(&writer->places, 1);
    writer->borrowed[writer->borrowed_count++] = row;
    write_step(writer, (Step){writer->arithmetic->find(IR_COPY, 1), .result = row, .operand = {operand.location}});
    return row;
}

/* Call it once the operands are in place: the result may take the row of one that is no longer needed. */
static void finish_operands(Writer *writer)
{
    while (writer->borrowed_count > 0)
        places_free_rows(&writer->places, writer->borrowed[--writer->borrowed_count], 1);
    places_retire(&writer->places, writer->current);
    writer->places.of[writer->current].dying = 0;
}

/* Picks a kernel, and spreads over rows the scalars that it cannot take. */
static Step formula_step(Writer *writer, int formula, const Operand *operands, int count, bool gives_row)
{
    unsigned scalars = 0;
    for (int i = 0; i < count; i++)
        scalars |= (unsigned)!operands[i].is_row << i;
    unsigned form = scalars;
    Step step = {.run = gives_row ? NULL : writer->arithmetic->scalar[formula]};
    while (gives_row && !(step.run = writer->arithmetic->find(formula, form)))
        form = (form - 1) & scalars;
    for (int i = 0; i < count; i++)
        step.operand[i] = form >> i & 1 ? operands[i].location : as_row(writer, operands[i]);
    return step;
}

static void write_formula(Writer *writer, int formula, const Operand *operands, int count)
{
    Step step = formula_step(writer, formula, operands, count, node_of(writer, writer->current)->rate == RATE_ROW);
    finish_operands(writer);
    step.result = places_define(&writer->places, writer->current);
    if (formula != IR_COPY || step.result != step.operand[0])
        write_step(writer, step);
}

static void write_assignment(Writer *writer, Operand target, Operand value, IrValue mask)
{
    if (target.location == value.location)
        return;
    Operand choice[] = {operand_of(writer, mask), value, target};
    Step step = mask == IR_TRUE ? formula_step(writer, IR_COPY, &value, 1, target.is_row)
                                : formula_step(writer, IR_SELECT, choice, 3, target.is_row);
    step.result = target.location;
    write_step(writer, step);
}

static void write_assignment_under_both(Writer *writer, const Operand *operands)
{
    Step step =
        formula_step(writer, IR_SELECT_BOTH, (Operand[]){operands[2], operands[3], operands[1], operands[0]}, 4, true);
    step.result = operands[0].location;
    write_step(writer, step);
}

static void write_element_load(Writer *writer, StepKernel *const kernels[2], Location first, Operand index)
{
    Step step = {kernels[index.is_row], .element = {.first = first, .index = index.location}};
    step.element.count = (int)node_of(writer, writer->current)->extent;
    finish_operands(writer);
    step.element.value = places_define(&writer->places, writer->current);
    write_step(writer, step);
}

static void write_array_store(Writer *writer, const Node *node, const Operand *operands)
{
    Location first = operands[0].location + node->data * sizeof(Row);
    if (node->extent == 1) {
        write_assignment(writer, (Operand){first, true}, operands[2], node->operand[3]);
        return;
    }
    Location value = as_row(writer, operands[2]), mask = as_row(writer, operands[3]);
    write_step(writer, (Step){writer->executor->store_row[operands[1].is_row],
                              .element = {value, first, operands[1].location, mask, (int)node->extent}});
}

static void write_lookup(Writer *writer, const Node *node, const Operand *operands)
{
    Step step = {writer->executor->lookup, .lookup = {.sampler = operands[0].location}};
    step.lookup.sampler_varies = operands[0].is_row;
    step.lookup.is_explicit = node->data == IR_LOD_EXPLICIT;
    for (int i = 0; i < 4; i++)
        step.lookup.argument[i] = node->operand[1 + i] == IR_ZERO ? NO_LOCATION : as_row(writer, operands[1 + i]);
    finish_operands(writer);
    for (int c = 0; c < 4; c++) {
        IrValue channel = writer->current + 1 + c;
        bool is_used = node_of(writer, channel)->kind == NODE_CHANNEL;
        step.lookup.color[c] = is_used ? places_define(&writer->places, channel) : NO_LOCATION;
    }
    write_step(writer, step);
}

static void write_control(Writer *writer, const Node *node, Operand mask)
{
    const ExecutorKernels *kernels = writer->executor;
    Steps *body = &writer->places.routine->body;
    uint32_t here = body->count, *partner = &writer->step_of[node->data];
    if (node->kind == NODE_OPEN) {
        Location saved = writer->places.of[writer->current].location = places_take_scalar(&writer->places);
        write_step(writer, (Step){kernels->open, .control = {.saved = saved}});
    } else if (node->kind == NODE_NARROW) {
        write_step(writer, (Step){kernels->narrow[mask.is_row], .control = {mask.location, .jump = (int)*partner}});
        *partner = here;
    } else if (node->kind == NODE_LOOP) {
        writer->step_of[writer->current] = here;
    } else if (node->kind == NODE_REPEAT) {
        int jump = (int)*partner - (int)here;
        write_step(writer, (Step){kernels->repeat[mask.is_row], .control = {mask.location, .jump = jump}});
    } else {
        for (uint32_t narrow = *partner, earlier; narrow; narrow = earlier) {
            earlier = body->at[narrow].control.jump;
            body->at[narrow].control.jump = (int)(here - narrow);
        }
        write_step(writer, (Step){kernels->close, .control = {.saved = writer->places.of[node->data].location}});
    }
}

static void write_node(Writer *writer, const Node *node)
{
    const ExecutorKernels *kernels = writer->executor;
    Places *places = &writer->places;
    Operand operands[MAX_OPERANDS] = {0};
    for (int i = 0; i < node->count; i++)
        operands[i] = operand_of(writer, node->operand[i]);

    switch (node->kind) {
    case NODE_NONE:
    case NODE_CHANNEL:
        break;
    case NODE_CONSTANT:
    case NODE_INPUT:
    case NODE_UNIFORM:
        places_define(places, writer->current);
        break;
    case NODE_UNIFORM_AT:
        write_element_load(writer, kernels->load_word, uniform_location(places->shader, node->data), operands[0]);
        break;
    case NODE_LOOKUP:
        write_lookup(writer, node, operands);
        break;
    case NODE_DISCARD:
        write_step(writer, (Step){kernels->discard, .result = offsetof(FragmentBatch, alive) + BASE_BATCH,
                                  .operand = {as_row(writer, operands[0])}});
        break;
    case NODE_OUTPUT:
        write_assignment(writer, (Operand){output_location((int)node->data), true}, operands[0], IR_TRUE);
        break;
    case NODE_CELL:
        write_formula(writer, IR_COPY, operands, 1);
        break;
    case NODE_ASSIGN:
        if (node->count == 3)
            write_assignment(writer, operands[0], operands[1], node->operand[2]);
        else
            write_assignment_under_both(writer, operands);
        break;
    case NODE_ARRAY:
        write_step(writer, (Step){kernels->clear_rows, .element = {.first = places_define(places, writer->current),
                                                                   .count = (int)node->extent}});
        break;
    case NODE_ARRAY_LOAD:
        write_element_load(writer, kernels->load_row, operands[0].location + node->data * sizeof(Row), operands[1]);
        break;
    case NODE_ARRAY_STORE:
        write_array_store(writer, node, operands);
        break;
    default:
        if (node->kind < FORMULA_COUNT)
            write_formula(writer, node->kind, operands, node->count);
        else
            write_control(writer, node, operands[0]);
    }
    finish_operands(writer);
}

Routine *routine_create(Nodes *nodes, Shader *shader, KernelSet kernels)
{
    Routine *routine = calloc(1, sizeof *routine);
    Writer writer = {
        .places = {nodes, shader, routine, .of = calloc(nodes->count, sizeof(Place))},
        .arithmetic = arithmetic_kernels(kernels),
        .executor = executor_kernels(kernels),
        .step_of = calloc(nodes->count, sizeof(uint32_t)),
    };
    if (routine && writer.places.of && writer.step_of) {
        places_plan(&writer.places);
        for (; writer.current < nodes->count && nodes->status == IR_OK; writer.current++)
            write_node(&writer, &nodes->at[writer.current]);
        append(&writer, &routine->prologue, (Step){.run = writer.executor->end});
        append(&writer, &routine->body, (Step){.run = writer.executor->end});
    } else {
        nodes_fail(nodes, IR_OUT_OF_MEMORY);
    }
    free(writer.places.of);
    free(writer.step_of);
    if (nodes->status == IR_OK)
        return routine;
    routine_destroy(routine);
    return NULL;
}

void routine_destroy(Routine *routine)
{
    if (!routine)
        return;
    free(routine->prologue.at);
    free(routine->body.at);
    free(routine->constants);
    free(routine);
}
