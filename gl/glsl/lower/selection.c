/* Finding the place of an element, field or component. Every computed index is clamped to its own array. */
#include "gl/glsl/lower/lowering.h"

#include "core/shader/memory.h"

#include <string.h>

/* A table of constants is read from uniform words, so that no run of the shader has to build it. */
static int table_for(Lowering *l, const Scalar *constants, int count)
{
    job_spend(l->job, l->tables.count);
    for (int i = 0; i < l->tables.count; i++) {
        if (l->tables.items[i].constants == constants && l->tables.items[i].count == count)
            return l->tables.items[i].first_word;
    }
    ConstantTable table = {constants, count, l->linker->words.count};
    APPEND(l->job, scratch, l->tables, table);
    job_spend(l->job, count);
    for (int i = 0; i < count; i++)
        APPEND(l->job, kept, l->linker->words, (GlslWord){.i = (int32_t)constants[i]});
    return table.first_word;
}

static int common_divisor(int a, int b)
{
    return b ? common_divisor(b, a % b) : a;
}

/* Only words and variables can have a computed index. */
static void make_indexable(Lowering *l, Place *place, int size)
{
    if (place->kind == PLACE_CONSTANTS && !place->is_swizzled)
        *place = (Place){.kind = PLACE_UNIFORMS, .first = table_for(l, place->scalars + place->first, size)};
    else if (place->kind == PLACE_CONSTANTS || place->kind == PLACE_VALUES)
        *place = copy_to_variables(l, place, &(Type){.size = size});
}

static IrValue clamp_index(IrBuilder *ir, IrValue index, int last)
{
    index = ir_binary(ir, IR_INT_MAX, index, IR_ZERO);
    return ir_binary(ir, IR_INT_MIN, index, ir_int(ir, last));
}

/* Adds a computed index to the place. The caller has clamped it to `count` parts. */
static void index_by_value(Lowering *l, Place *place, int count, int stride, IrValue index)
{
    make_indexable(l, place, count * stride);
    IrBuilder *ir = l->ir;
    int last = count - 1;
    if (place->is_swizzled) {
        IrValue component = IR_ZERO;
        int highest = 0;
        for (int i = 0; i <= last; i++) {
            IrValue is_chosen = ir_binary(ir, IR_INT_EQUAL, index, ir_int(ir, i));
            int offset = offset_of(place, i * stride) - place->first;
            component = ir_select(ir, is_chosen, ir_int(ir, offset), component);
            highest = max_int(highest, offset);
        }
        index = component;
        last = highest;
        stride = 1;
    }
    index = stride == 1 ? index : ir_binary(ir, IR_INT_MULTIPLY, index, ir_int(ir, stride));
    place->index = place->span ? ir_binary(ir, IR_INT_ADD, place->index, index) : index;
    place->span += last * stride;
    place->stride = common_divisor(stride, place->stride);
}

/* Moves to one of `count` parts, which are `stride` apart. */
static void select_part(Lowering *l, Place *place, int count, int stride, IrValue index)
{
    if (place->kind == PLACE_VERTICES) {
        *place = select_vertex(l, place, stride, index);
        return;
    }
    /* In memory, a negative index goes to the end too, so that it is past any array that is sized at run time. */
    index = is_in_memory(place) ? ir_binary(l->ir, IR_UINT_MIN, index, ir_int(l->ir, count - 1))
                                : clamp_index(l->ir, index, count - 1);
    uint32_t bits = 0;
    if (ir_is_constant(l->ir, index, &bits))
        place->first = offset_of(place, (int)bits * stride);
    else
        index_by_value(l, place, count, stride, index);
    place->is_swizzled = false;
}

static int stride_of(const Place *place, const Type *type)
{
    if (place->kind != PLACE_BUFFER)
        return element_type(type)->size;
    if (is_array(type))
        return buffer_array_stride(type->element, place->order);
    return is_matrix(type) && !(place->order & ROW_MAJOR) ? buffer_matrix_stride(type, place->order)
                                                          : words_of_kind(type->shape.kind);
}

static void select_element(Lowering *l, Place *place, const Expression *expression)
{
    const Type *type = expression->operands[0]->type;
    /* With no size, the checker has seen that the index is constant, and the linker that it fits. */
    int count = is_unsized(type) ? GLSL_MAX_VARIABLE_SIZE : element_count(type), stride = stride_of(place, type);
    IrValue index = lower_value(l, expression->operands[1])[0];
    select_part(l, place, type->is_runtime_sized ? MAX_STORAGE_WORDS / stride : count, stride, index);
    if (is_matrix(type) && place->order & ROW_MAJOR) {
        place->is_swizzled = true;
        int words = words_of_kind(type->shape.kind);
        for (int i = 0; i < words * type->shape.rows; i++)
            place->swizzle[i] = (uint8_t)(buffer_matrix_stride(type, place->order) * (i / words) + i % words);
    }
}

static void select_buffer(Lowering *l, Place *place, int count, const Expression *expression)
{
    IrValue index = clamp_index(l->ir, lower_value(l, expression)[0], count - 1);
    uint32_t bits;
    if (ir_is_constant(l->ir, index, &bits)) {
        place->buffer += bits;
    } else {
        place->buffer_index = index;
        place->buffer_span = (uint8_t)(count - 1);
    }
}

/* A member of an array of blocks. */
static void select_block(Lowering *l, Place *place, const Expression *expression)
{
    const Global *global = l->frame.unit->globals[expression->variable->number];
    int count = global->block->length, size = global->type->size;
    if (place->kind == PLACE_BUFFER) {
        select_buffer(l, place, count, expression->operands[0]);
        return;
    }
    IrValue index = lower_value(l, expression->operands[0])[0];
    int inner = global->block->block->inner_sizes->size;
    if (place->kind == PLACE_VERTICES && inner > 1) {
        /* Each vertex has an array of blocks. */
        count = inner;
        *place = select_vertex(l, place, count * size, ir_binary(l->ir, IR_INT_DIVIDE, index, ir_int(l->ir, count)));
        index = ir_binary(l->ir, IR_INT_REMAINDER, index, ir_int(l->ir, count));
    }
    select_part(l, place, count, size, index);
}

static void select_components(Place *place, const Expression *expression)
{
    uint8_t swizzle[sizeof place->swizzle] = {0};
    int words = words_of_kind(expression->type->shape.kind);
    for (int i = 0; i < expression->type->size; i++)
        swizzle[i] = (uint8_t)(offset_of(place, words * expression->swizzle[i / words] + i % words) - place->first);
    memcpy(place->swizzle, swizzle, sizeof swizzle);
    place->is_swizzled = true;
}

Place lower_place(Lowering *l, const Expression *expression)
{
    ExpressionKind kind = expression->kind;
    if (kind == EXPRESSION_CONSTANT)
        return (Place){.kind = PLACE_CONSTANTS, .scalars = expression->constant};
    if (kind == EXPRESSION_VARIABLE) {
        Place place = *place_of_variable(l, expression->variable);
        if (expression->count)
            select_block(l, &place, expression);
        return place;
    }
    if (kind != EXPRESSION_INDEX && kind != EXPRESSION_FIELD && kind != EXPRESSION_SWIZZLE)
        return values_place(lower_value(l, expression));

    lowering_descend(l);
    Place place = lower_place(l, expression->operands[0]);
    if (kind == EXPRESSION_INDEX)
        select_element(l, &place, expression);
    else if (kind == EXPRESSION_FIELD)
        place.first +=
            place.kind == PLACE_BUFFER ? expression->field->buffer_offset[place.order] : expression->field->offset;
    else
        select_components(&place, expression);
    l->depth--;
    return place;
}
