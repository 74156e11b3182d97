/* Variables become values. Only a declaration that is indexed by a computed number has to stay in memory. */
#include "core/shader/flatten.h"

/* Up to this size, selects are cheaper than memory. */
enum { MAX_SELECTED_RANGE = 4 };

bool is_constant_index(const Flattener *f, IrValue index, uint32_t count, uint32_t *value)
{
    const Node *node = graph_node(f->graph, index);
    *value = clamp_int((int32_t)node->data, 0, (int)count - 1);
    return node->kind == NODE_CONSTANT || count == 1;
}

void flatten_declaration(Flattener *f, uint32_t declaration)
{
    IrVariables variables = f->source->declarations[declaration].variables;
    if (f->storage[declaration] == STORAGE_ROWS) {
        f->variable[variables.first] = graph_add(f->graph, (Node){NODE_ARRAY, .extent = variables.count});
        return;
    }
    for (uint32_t i = 0; i < variables.count; i++)
        f->variable[variables.first + i] = IR_ZERO;
    spend(f, variables.count / 8);
}

static Node array_access(const Flattener *f, int kind, IrVariables range, IrValue index)
{
    uint32_t first = f->source->declarations[f->declaration_of[range.first]].variables.first;
    return (Node){kind, 2, .data = range.first - first, .extent = range.count, .operand = {f->variable[first], index}};
}

/* Whether the clamped index is above element `i`. */
static IrValue is_past(Flattener *f, IrValue index, int i, uint32_t count)
{
    if (i < 0 || i == (int)count - 1)
        return i < 0 ? IR_TRUE : IR_FALSE;
    return graph_binary(f->graph, IR_INT_LESS, graph_constant(f->graph, i), index);
}

IrValue flatten_load(Flattener *f, IrVariables range, IrValue index)
{
    uint8_t *storage = &f->storage[f->declaration_of[range.first]];
    uint32_t offset;
    if (*storage == STORAGE_ROWS)
        return graph_add(f->graph, array_access(f, NODE_ARRAY_LOAD, range, index));
    if (is_constant_index(f, index, range.count, &offset))
        return f->variable[range.first + offset];
    if (range.count > MAX_SELECTED_RANGE) {
        *storage = STORAGE_WANTS_ROWS;
        return index;
    }
    IrValue value = f->variable[range.first];
    for (int i = 1; i < (int)range.count; i++)
        value = graph_select(f->graph, is_past(f, index, i - 1, range.count), f->variable[range.first + i], value);
    return value;
}

void flatten_store(Flattener *f, IrVariables range, IrValue index, IrValue value)
{
    uint8_t *storage = &f->storage[f->declaration_of[range.first]];
    uint32_t offset;
    if (*storage == STORAGE_ROWS) {
        Node store = array_access(f, NODE_ARRAY_STORE, range, index);
        store.operand[store.count++] = value;
        store.operand[store.count++] = f->mask;
        graph_add(f->graph, store);
    } else if (is_constant_index(f, index, range.count, &offset)) {
        f->variable[range.first + offset] = value;
    } else if (range.count > MAX_SELECTED_RANGE) {
        *storage = STORAGE_WANTS_ROWS;
    } else {
        for (int i = 0; i < (int)range.count; i++) {
            IrValue reaches = is_past(f, index, i - 1, range.count);
            IrValue is_here = graph_binary(f->graph, IR_AND_NOT, reaches, is_past(f, index, i, range.count));
            f->variable[range.first + i] = graph_select(f->graph, is_here, value, f->variable[range.first + i]);
        }
    }
}

static void note_change(Flattener *f, uint32_t variable)
{
    if (f->last_noted[variable] == f->notings)
        return;
    f->last_noted[variable] = f->notings;
    Change *changes = make_room(f->changes, f->change_count, &f->change_capacity, sizeof *changes);
    if (f->change_count == IR_MAX_INSTRUCTIONS || !changes)
        nodes_fail(&f->graph->nodes, changes ? IR_TOO_LONG : IR_OUT_OF_MEMORY);
    if (changes)
        f->changes = changes;
    if (!flatten_has_failed(f))
        f->changes[f->change_count++] = (Change){variable, f->variable[variable], IR_ZERO};
}

Changes push_changes(Flattener *f, uint32_t position)
{
    const Node *recorded = f->source->nodes.at;
    uint32_t first = f->change_count, end = recorded[position].extent;
    f->notings++;
    spend(f, end - position);
    for (const Node *node = &recorded[position]; node < &recorded[end] && !flatten_has_failed(f); node++) {
        if (node->kind == NODE_BEGIN_LOOP)
            note_change(f, f->iterations);
        if (node->kind != NODE_STORE)
            continue;
        uint32_t declaration = f->declaration_of[node->data];
        if (f->source->declarations[declaration].position > position || f->storage[declaration] == STORAGE_ROWS)
            continue;
        for (uint32_t i = 0; i < node->extent; i++)
            note_change(f, node->data + i);
        spend(f, node->extent);
    }
    return (Changes){first, f->change_count};
}
