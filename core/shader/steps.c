/* Writes the steps for each node, or for a variant those of its regions. */
#include "core/shader/writer.h"

typedef struct {
    Location location;
    bool is_row;
} Operand;

static const Node *node_of(const Writer *writer, IrValue value)
{
    return &writer->allocator.nodes->at[value];
}

static Operand operand_of(const Writer *writer, IrValue value)
{
    return (Operand){writer->allocator.of[value].location, node_of(writer, value)->rate == RATE_ROW};
}

static void append(Writer *writer, Steps *steps, Step step)
{
    Step *at = make_room(steps->at, steps->count, &steps->capacity, sizeof step);
    if (!at) {
        nodes_fail(writer->allocator.nodes, IR_OUT_OF_MEMORY);
        return;
    }
    steps->at = at;
    at[steps->count++] = step;
}

static void write_step(Writer *writer, Step step)
{
    Routine *routine = writer->allocator.routine;
    bool is_uniform = node_of(writer, writer->current)->rate == RATE_UNIFORM;
    Steps *steps = is_uniform ? &routine->prologue : &routine->body;
    append(writer, steps, step);
    if (steps->count % MAX_CHAINED_STEPS == 0)
        append(writer, steps, (Step){.run = writer->executor->pause});
}

static Step operation_step(const Writer *writer, int operation, const Operand *operands, int count, Operand result)
{
    Step step = {writer->arithmetic->of[operation][result.is_row], .operation = {.result = result.location}};
    for (int i = 0; i < count; i++) {
        step.operation.operand[i] = operands[i].location;
        step.operation.scalars |= (unsigned)!operands[i].is_row << i;
    }
    return step;
}

static Location as_row(Writer *writer, Operand operand)
{
    if (operand.is_row)
        return operand.location;
    Location row = allocate_rows(&writer->allocator, 1);
    writer->borrowed[writer->borrowed_count++] = row;
    write_step(writer, operation_step(writer, IR_COPY, &operand, 1, (Operand){row, true}));
    return row;
}

/* Call it once the operands are in place: the result may take the row of one that is no longer needed. */
static void finish_operands(Writer *writer)
{
    while (writer->borrowed_count > 0)
        allocator_free_rows(&writer->allocator, writer->borrowed[--writer->borrowed_count], 1);
    allocator_retire(&writer->allocator, writer->current);
}

static Operand define_result(Writer *writer)
{
    finish_operands(writer);
    allocate_value(&writer->allocator, writer->current);
    return operand_of(writer, writer->current);
}

static void write_assignment(Writer *writer, Operand target, Operand value, IrValue mask)
{
    Operand choice[] = {operand_of(writer, mask), value, target};
    if (target.location != value.location)
        write_step(writer, mask == IR_TRUE ? operation_step(writer, IR_COPY, &value, 1, target)
                                           : operation_step(writer, IR_SELECT, choice, 3, target));
}

static void write_element_load(Writer *writer, StepKernel *const kernels[2], Location first, Operand index)
{
    Step step = {kernels[index.is_row], .element = {.first = first, .index = index.location}};
    step.element.count = (int)node_of(writer, writer->current)->extent;
    step.element.value = define_result(writer).location;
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

static void place_argument(Writer *writer, IrValue *argument)
{
    *argument = *argument == IR_ZERO ? NO_LOCATION : as_row(writer, operand_of(writer, *argument));
}

static void write_lookup(Writer *writer, const Node *node, Operand sampler)
{
    Routine *routine = writer->allocator.routine;
    LookupStep lookup = {nodes_read_lookup(writer->allocator.nodes, node), .sampler_varies = sampler.is_row,
                         .gives_bytes = node->extent};
    IrLookup *rows = &lookup.rows;
    rows->sampler = sampler.location;
    for (int i = 0; i < LOOKUP_VALUES; i++)
        place_argument(writer, lookup_argument(rows, i));
    finish_operands(writer);
    for (int c = 0; c < 4; c++) {
        IrValue channel = writer->current + 1 + c;
        lookup.color[c] = node_of(writer, channel)->count ? allocate_value(&writer->allocator, channel) : NO_LOCATION;
    }

    LookupStep *lookups = make_room(routine->lookups, routine->lookup_count, &routine->lookup_capacity, sizeof lookup);
    if (!lookups) {
        nodes_fail(writer->allocator.nodes, IR_OUT_OF_MEMORY);
        return;
    }
    routine->lookups = lookups;
    lookups[routine->lookup_count] = lookup;
    write_step(writer, (Step){writer->sampling->lookup, .lookup = routine->lookup_count++});
}

static void write_call(Writer *writer, const Node *node, const Operand *operands)
{
    Routine *routine = writer->allocator.routine;
    IrStage stage = writer->allocator.shader->stage;
    bool is_row = node->rate == RATE_ROW;
    CallStep call = {node_call_kind(node), operands[0].location, .mask = NO_LOCATION,
                     .object_varies = operands[0].is_row};
    call.obeys_alive = stage == IR_FRAGMENT;
    call.may_be_muted = stage != IR_FRAGMENT && stage != IR_COMPUTE && node_writes_memory(node);
    nodes_read_list(writer->allocator.nodes, node->operand[1], call.operand, IR_CALL_OPERANDS);
    for (int i = 0; i < IR_CALL_OPERANDS; i++) {
        call.operand_count = call.operand[i] == IR_ZERO ? call.operand_count : (uint8_t)(i + 1);
        if (is_row || call.operand[i] == IR_ZERO)
            place_argument(writer, &call.operand[i]);
        else
            call.operand[i] = operand_of(writer, call.operand[i]).location;
    }
    if (call.kind.traits & CALL_EFFECT && node->operand[2] != IR_TRUE)
        call.mask = as_row(writer, operands[2]);
    /* While the operands still have their rows, so that nothing overlaps. */
    for (int i = 0; i < IR_CALL_RESULTS; i++) {
        IrValue result = writer->current + 1 + i;
        if (!node_of(writer, result)->count)
            continue;
        call.result[i] = allocate_value(&writer->allocator, result);
        call.wanted |= 1 << i;
        call.row_results |= operand_of(writer, result).is_row << i;
    }

    CallStep *calls = make_room(routine->calls, routine->call_count, &routine->call_capacity, sizeof call);
    if (!calls) {
        nodes_fail(writer->allocator.nodes, IR_OUT_OF_MEMORY);
        return;
    }
    routine->calls = calls;
    calls[routine->call_count] = call;
    write_step(writer, (Step){writer->calls->call[is_row], .call = routine->call_count++});
}

static void write_sampler_query(Writer *writer, StepKernel *kernel, const Node *node, const Operand *operands)
{
    Location result = define_result(writer).location;
    write_step(writer, (Step){kernel, .element = {result, operands[0].location, operands[1].location,
                                                  .count = (int)node->data}});
}

static void write_masked(Writer *writer, StepKernel *kernel, Operand mask)
{
    write_step(writer, (Step){kernel, .control = {.mask = as_row(writer, mask)}});
}

static void write_control(Writer *writer, const Node *node, const Operand *operands)
{
    const ExecutorKernels *kernels = writer->executor;
    Operand mask = operands[0];
    Steps *body = &writer->allocator.routine->body;
    uint32_t here = body->count, *partner = &writer->step_of[node->data];
    if (node->kind == NODE_OPEN) {
        Location saved = writer->allocator.of[writer->current].location = allocate_scalar(&writer->allocator);
        write_step(writer, (Step){kernels->open, .control = {.saved = saved}});
    } else if (node->kind == NODE_NARROW) {
        write_step(writer, (Step){kernels->narrow[mask.is_row], .control = {mask.location, .jump = (int)*partner}});
        *partner = here;
    } else if (node->kind == NODE_LOOP) {
        writer->step_of[writer->current] = here;
    } else if (node->kind == NODE_REPEAT) {
        int jump = (int)*partner - (int)here;
        write_step(writer, (Step){kernels->repeat[mask.is_row],
                                  .control = {mask.location, operands[1].location, .jump = jump}});
    } else {
        for (uint32_t narrow = *partner, earlier; narrow; narrow = earlier) {
            earlier = body->at[narrow].control.jump;
            body->at[narrow].control.jump = (int)(here - narrow);
        }
        write_step(writer, (Step){kernels->close, .control = {.saved = writer->allocator.of[node->data].location}});
    }
}

static void write_node(Writer *writer, const Node *node)
{
    const ExecutorKernels *kernels = writer->executor;
    Allocator *allocator = &writer->allocator;
    Operand operands[MAX_OPERANDS] = {0};
    for (int i = 0; i < node->count; i++)
        operands[i] = operand_of(writer, node->operand[i]);

    switch (node->kind) {
    case NODE_ARGUMENTS:
    case NODE_CHANNEL:
    case NODE_RESULT:
        break;
    case NODE_CONSTANT:
    case NODE_INPUT:
    case NODE_UNIFORM:
    case NODE_WORD:
        allocate_value(allocator, writer->current);
        break;
    case NODE_UNIFORM_AT:
        write_element_load(writer, kernels->load_word, uniform_location(allocator->shader, node->data), operands[0]);
        break;
    case NODE_BUFFER_WORD:
        write_element_load(writer, kernels->load_buffer_word, buffer_location(allocator->shader, node->data),
                           operands[0]);
        break;
    case NODE_SIZE:
    case NODE_IS_OPAQUE:
        write_sampler_query(writer, node->kind == NODE_SIZE ? writer->sampling->size : writer->sampling->is_opaque,
                            node, operands);
        break;
    case NODE_LOOKUP:
        write_lookup(writer, node, operands[0]);
        break;
    case NODE_CALL:
        write_call(writer, node, operands);
        break;
    case NODE_BARRIER:
        /* A patch is in one batch, whose lanes keep in step anyway. */
        if (allocator->shader->stage == IR_COMPUTE)
            write_step(writer, (Step){.run = kernels->barrier});
        allocator->routine->has_barrier = true;
        break;
    case NODE_DISCARD:
        write_masked(writer, kernels->discard, operands[0]);
        break;
    case NODE_EMIT_VERTEX:
    case NODE_END_PRIMITIVE:
        write_masked(writer, node->kind == NODE_EMIT_VERTEX ? kernels->emit_vertex : kernels->end_primitive,
                     operands[0]);
        break;
    case NODE_CUT:
        write_masked(writer, kernels->cut, operands[0]);
        break;
    case NODE_OUTPUT:
        write_assignment(writer, (Operand){output_location((int)node->data), node->rate == RATE_ROW}, operands[0],
                         IR_TRUE);
        break;
    case NODE_PHI:
        write_assignment(writer, define_result(writer), operands[0], IR_TRUE);
        break;
    case NODE_ASSIGN:
        write_assignment(writer, operands[0], operands[1], node->operand[2]);
        break;
    case NODE_ARRAY:
        write_step(writer, (Step){kernels->clear_rows, .element = {.first = allocate_value(allocator, writer->current),
                                                                   .count = (int)node->extent}});
        break;
    case NODE_ARRAY_LOAD:
        write_element_load(writer, kernels->load_row, operands[0].location + node->data * sizeof(Row), operands[1]);
        break;
    case NODE_ARRAY_STORE:
        write_array_store(writer, node, operands);
        break;
    default:
        if (node->kind < OPERATION_KINDS)
            write_step(writer, operation_step(writer, node->kind, operands, node->count, define_result(writer)));
        else
            write_control(writer, node, operands);
    }
    finish_operands(writer);
}

void write_steps(Writer *writer)
{
    const Nodes *nodes = writer->allocator.nodes;
    Routine *routine = writer->allocator.routine;
    while (writer->current < nodes->count && nodes->status == IR_OK) {
        IrValue first = writer->current, end = writer->regions ? region_end(writer->regions, first) : first;
        Step step = {.run = writer->executor->generated};
        if (end == first)
            write_node(writer, &nodes->at[first]);
        else if (region_generate(writer->regions, first, end, &step.generated))
            append(writer, &routine->body, step);
        writer->current = end == first ? first + 1 : end;
    }
    append(writer, &routine->prologue, (Step){.run = writer->executor->end});
    append(writer, &routine->body, (Step){.run = writer->executor->end});
}
