/* The builder only records, and folds constants. */
#include "core/shader/node.h"

#include <stdlib.h>

IrBuilder *ir_create(IrStage stage)
{
    IrBuilder *builder = calloc(1, sizeof *builder);
    if (!builder)
        return NULL;
    builder->stage = stage;
    nodes_init(&builder->nodes);
    if (builder->nodes.status == IR_OK)
        return builder;
    ir_destroy(builder);
    return NULL;
}

void ir_destroy(IrBuilder *builder)
{
    if (!builder)
        return;
    free(builder->nodes.at);
    free(builder->declarations);
    free(builder);
}

IrStatus ir_status(const IrBuilder *builder)
{
    return builder->nodes.status;
}

const char *ir_status_message(IrStatus status)
{
    static const char *const messages[] = {
        [IR_OK] = "no error",
        [IR_OUT_OF_MEMORY] = "out of memory",
        [IR_TOO_LONG] = "the shader is too long once its functions are inlined (the limit is 2097152 operations)",
        [IR_TOO_DEEP] = "control flow nests too deeply once functions are inlined (the limit is 256 levels)",
        [IR_TOO_MUCH_STORAGE] = "the shader's variables are too large (the limit is 7168 scalars in use at once)",
    };
    return messages[status];
}

static IrValue add(IrBuilder *builder, Node node)
{
    uint32_t bits;
    if (nodes_fold(&builder->nodes, &node, &bits))
        return ir_bits(builder, bits);
    return nodes_add(&builder->nodes, &node);
}

IrValue ir_bits(IrBuilder *builder, uint32_t bits)
{
    IrValue value;
    if (find_standard_constant(bits, &value))
        return value;
    return nodes_add(&builder->nodes, &(Node){NODE_CONSTANT, .data = bits});
}

IrValue ir_float(IrBuilder *builder, float value)
{
    return ir_bits(builder, float_bits(value));
}

IrValue ir_int(IrBuilder *builder, int32_t value)
{
    return ir_bits(builder, (uint32_t)value);
}

IrValue ir_unary(IrBuilder *builder, IrOperation operation, IrValue a)
{
    builder->takes_derivatives |= operation == IR_DERIVATIVE_X || operation == IR_DERIVATIVE_Y;
    return add(builder, (Node){operation, 1, .operand = {a}});
}

IrValue ir_binary(IrBuilder *builder, IrOperation operation, IrValue a, IrValue b)
{
    return add(builder, (Node){operation, 2, .operand = {a, b}});
}

IrValue ir_select(IrBuilder *builder, IrValue condition, IrValue yes, IrValue no)
{
    uint32_t bits;
    if (ir_is_constant(builder, condition, &bits))
        return bits ? yes : no;
    return add(builder, (Node){IR_SELECT, 3, .operand = {condition, yes, no}});
}

IrValue ir_multiply_add(IrBuilder *builder, IrValue a, IrValue b, IrValue c)
{
    return add(builder, (Node){IR_MULTIPLY_ADD, 3, .operand = {a, b, c}});
}

bool ir_is_constant(const IrBuilder *builder, IrValue value, uint32_t *bits)
{
    const Node *node = &builder->nodes.at[value];
    if (node->kind == NODE_CONSTANT && bits)
        *bits = node->data;
    return node->kind == NODE_CONSTANT;
}

IrValue ir_input(IrBuilder *builder, int input)
{
    return add(builder, (Node){NODE_INPUT, .data = input});
}

IrValue ir_vertex_input(IrBuilder *builder, int output, int count, IrValue vertex)
{
    uint32_t bits;
    int first = INPUT_OF_VERTEX + output, stride = 4 * OUTPUT_COUNT;
    if (ir_is_constant(builder, vertex, &bits))
        return ir_input(builder, first + stride * clamp_int((int32_t)bits, 0, count - 1));
    IrValue value = ir_input(builder, first);
    for (int i = 1; i < count; i++) {
        IrValue is_later = ir_binary(builder, IR_INT_LESS, ir_int(builder, i - 1), vertex);
        value = ir_select(builder, is_later, ir_input(builder, first + stride * i), value);
    }
    return value;
}

IrValue ir_uniform(IrBuilder *builder, uint32_t word)
{
    return add(builder, (Node){NODE_UNIFORM, .data = word, .extent = 1});
}

IrValue ir_uniform_at(IrBuilder *builder, uint32_t first, uint32_t count, IrValue index)
{
    return add(builder, (Node){NODE_UNIFORM_AT, 1, .data = first, .extent = count, .operand = {index}});
}

IrValue ir_buffer_word(IrBuilder *builder, uint32_t buffer, uint32_t first, IrValue index)
{
    IrValue word = ir_binary(builder, IR_INT_ADD, index, ir_bits(builder, first));
    return add(builder, (Node){NODE_BUFFER_WORD, 1, .data = buffer, .operand = {word}});
}

IrValue builder_add(void *builder, Node node)
{
    return add(builder, node);
}

void ir_lookup(IrBuilder *builder, const IrLookup *lookup, IrValue color[4])
{
    IrLookup meant = *lookup;
    if (meant.operation == LOOKUP_IMPLICIT && builder->stage != IR_FRAGMENT)
        meant.operation = LOOKUP_LEVEL;
    builder->takes_derivatives |= meant.operation == LOOKUP_IMPLICIT || meant.operation == LOOKUP_LOD;
    IrValue result = add(builder, lookup_to_node(meant, builder_add, builder));
    for (int c = 0; c < 4; c++)
        color[c] = add(builder, (Node){NODE_CHANNEL, 1, .data = c, .operand = {result}});
}

IrVariables ir_variables(IrBuilder *builder, uint32_t count)
{
    if (count > IR_MAX_VARIABLES - builder->variable_count)
        nodes_fail(&builder->nodes, IR_TOO_MUCH_STORAGE);
    if (count == 0 || ir_status(builder) != IR_OK)
        return (IrVariables){0, count};
    IrVariables variables = {builder->variable_count, count};
    Declaration *declarations = make_room(builder->declarations, builder->declaration_count,
                                          &builder->declaration_capacity, sizeof *declarations);
    if (!declarations) {
        nodes_fail(&builder->nodes, IR_OUT_OF_MEMORY);
        return variables;
    }
    IrValue position = add(builder, (Node){NODE_DECLARE, .data = builder->declaration_count});
    builder->declarations = declarations;
    declarations[builder->declaration_count++] = (Declaration){variables, position};
    builder->variable_count += count;
    return variables;
}

IrValue ir_load(IrBuilder *builder, uint32_t variable)
{
    return ir_load_at(builder, (IrVariables){variable, 1}, IR_ZERO);
}

void ir_store(IrBuilder *builder, uint32_t variable, IrValue value)
{
    ir_store_at(builder, (IrVariables){variable, 1}, IR_ZERO, value);
}

IrValue ir_load_at(IrBuilder *builder, IrVariables range, IrValue index)
{
    return add(builder, (Node){NODE_LOAD, 1, .data = range.first, .extent = range.count, .operand = {index}});
}

void ir_store_at(IrBuilder *builder, IrVariables range, IrValue index, IrValue value)
{
    add(builder, (Node){NODE_STORE, 2, .data = range.first, .extent = range.count, .operand = {index, value}});
}

static IrLabel begin(IrBuilder *builder, Node node)
{
    if (builder->depth == IR_MAX_NESTING)
        nodes_fail(&builder->nodes, IR_TOO_DEEP);
    IrLabel label = add(builder, node);
    if (ir_status(builder) == IR_OK)
        builder->open[builder->depth++] = label;
    return label;
}

void ir_begin_if(IrBuilder *builder, IrValue condition)
{
    begin(builder, (Node){NODE_BEGIN_IF, 1, .operand = {condition}});
}

void ir_else(IrBuilder *builder)
{
    if (ir_status(builder) == IR_OK)
        builder->nodes.at[builder->open[builder->depth - 1]].data = builder->nodes.count;
}

IrLabel ir_begin_block(IrBuilder *builder)
{
    return begin(builder, (Node){.kind = NODE_BEGIN_BLOCK});
}

IrLabel ir_begin_loop(IrBuilder *builder)
{
    return begin(builder, (Node){.kind = NODE_BEGIN_LOOP});
}

void ir_end(IrBuilder *builder)
{
    if (ir_status(builder) != IR_OK)
        return;
    Node *node = &builder->nodes.at[builder->open[--builder->depth]];
    node->extent = builder->nodes.count;
    if (node->kind == NODE_BEGIN_IF && !node->data)
        node->data = node->extent;
}

void ir_leave(IrBuilder *builder, IrLabel label)
{
    add(builder, (Node){NODE_LEAVE, .data = label});
    if (ir_status(builder) == IR_OK)
        builder->nodes.at[label].data = true;
}

void ir_discard(IrBuilder *builder)
{
    add(builder, (Node){.kind = NODE_DISCARD});
}

void ir_barrier(IrBuilder *builder)
{
    add(builder, (Node){.kind = NODE_BARRIER});
}

void ir_output(IrBuilder *builder, int output, IrValue value)
{
    add(builder, (Node){NODE_OUTPUT, 1, .data = output, .operand = {value}});
}

void ir_emit_vertex(IrBuilder *builder)
{
    add(builder, (Node){.kind = NODE_EMIT_VERTEX});
}

void ir_end_primitive(IrBuilder *builder)
{
    add(builder, (Node){.kind = NODE_END_PRIMITIVE});
}

void ir_allow_quotients(IrBuilder *builder)
{
    builder->allows_quotients = true;
}

void ir_keep_varyings(IrBuilder *builder, uint64_t slots)
{
    builder->kept_varyings |= slots;
}
