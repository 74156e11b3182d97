/* Finding, reading and writing places. Every computed index is clamped to its own array. */
#include "gl/glsl/lower/lowering.h"

#include <string.h>

Place values_place(const Scalar *values)
{
    return (Place){.kind = PLACE_VALUES, .scalars = values};
}

Place variables_place(Lowering *l, int size)
{
    job_spend(l->job, size);
    return (Place){.kind = PLACE_VARIABLES, .first = size ? (int)ir_variables(l->ir, (uint32_t)size).first : 0};
}

Place *place_of_variable(Lowering *l, const Variable *variable)
{
    LinkedUnit *unit = l->frame.unit;
    return variable->is_global ? &unit->globals[variable->number]->place : &unit->locals[variable->number];
}

static int offset_of(const Place *place, int component)
{
    return place->first + (place->is_swizzled ? place->swizzle[component] : component);
}

static IrVariables range_from(const Place *place, int offset)
{
    return (IrVariables){(uint32_t)offset, (uint32_t)place->span + 1};
}

/* A sampler's value is its number in the program's list. Reading it makes it active. */
static Scalar load_sampler(Lowering *l, const Place *place, int word)
{
    Scalar number = IR_ZERO;
    job_spend(l->job, l->linker->samplers.count);
    for (int i = 0; i < l->linker->samplers.count; i++) {
        GlslSampler *sampler = &l->linker->samplers.items[i];
        int distance = sampler->offset - word;
        if (distance < 0 || distance > place->span || (distance && distance % place->stride))
            continue;
        sampler->stages |= 1U << l->stage;
        Scalar next = ir_int(l->ir, i);
        if (distance)
            next =
                ir_select(l->ir, ir_binary(l->ir, IR_INT_EQUAL, place->index, ir_int(l->ir, distance)), next, number);
        number = next;
    }
    return number;
}

static Scalar load_uniform(Lowering *l, const Place *place, int word, GlslKind kind)
{
    if (kind == GLSL_SAMPLER)
        return load_sampler(l, place, word);
    Scalar value = place->span ? ir_uniform_at(l->ir, (uint32_t)word, (uint32_t)place->span + 1, place->index)
                               : ir_uniform(l->ir, (uint32_t)word);
    return kind == GLSL_BOOL ? ir_unary(l->ir, IR_NOT, ir_binary(l->ir, IR_INT_EQUAL, value, IR_ZERO)) : value;
}

const Scalar *load_place(Lowering *l, const Place *place, const Type *type)
{
    Scalar *values = new_scalars(&l->emitter, type->size);
    for (int i = 0; i < type->size; i++) {
        int offset = offset_of(place, i);
        if (place->kind == PLACE_VALUES)
            values[i] = place->scalars[offset];
        else if (place->kind == PLACE_CONSTANTS)
            values[i] = ir_bits(l->ir, place->scalars[offset]);
        else if (place->kind == PLACE_UNIFORMS)
            values[i] = load_uniform(l, place, offset, kind_at(type, i));
        else if (place->span)
            values[i] = ir_load_at(l->ir, range_from(place, offset), place->index);
        else
            values[i] = ir_load(l->ir, (uint32_t)offset);
    }
    return values;
}

void store_place(Lowering *l, const Place *place, const Type *type, const Scalar *values)
{
    job_spend(l->job, type->size);
    for (int i = 0; i < type->size; i++) {
        if (place->span)
            ir_store_at(l->ir, range_from(place, offset_of(place, i)), place->index, values[i]);
        else
            ir_store(l->ir, (uint32_t)offset_of(place, i), values[i]);
    }
}

static Place copy_to_variables(Lowering *l, const Place *source, const Type *type)
{
    const Scalar *values = load_place(l, source, type);
    Place copy = variables_place(l, type->size);
    store_place(l, &copy, type, values);
    return copy;
}

void bind_variable(Lowering *l, Place *place, const Variable *variable, const Place *source)
{
    /* What is never written needs no copy, if its source cannot change either. */
    if (!variable->is_written && source->kind != PLACE_VARIABLES)
        *place = *source;
    else if (!variable->is_written && is_plain(variable->type))
        *place = values_place(load_place(l, source, variable->type));
    else
        *place = copy_to_variables(l, source, variable->type);
}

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

static void index_by_value(Lowering *l, Place *place, const Type *type, IrValue index)
{
    if (place->kind == PLACE_CONSTANTS && !place->is_swizzled)
        *place = (Place){.kind = PLACE_UNIFORMS, .first = table_for(l, place->scalars + place->first, type->size)};
    else if (place->kind == PLACE_CONSTANTS || place->kind == PLACE_VALUES)
        *place = copy_to_variables(l, place, type);

    IrBuilder *ir = l->ir;
    int stride = element_type(type)->size;
    int last = element_count(type) - 1;
    index = ir_binary(ir, IR_INT_MAX, index, IR_ZERO);
    index = ir_binary(ir, IR_INT_MIN, index, ir_int(ir, last));
    if (place->is_swizzled) {
        IrValue component = IR_ZERO;
        int highest = 0;
        for (int i = 0; i <= last; i++) {
            IrValue is_chosen = ir_binary(ir, IR_INT_EQUAL, index, ir_int(ir, i));
            component = ir_select(ir, is_chosen, ir_int(ir, place->swizzle[i]), component);
            highest = max_int(highest, place->swizzle[i]);
        }
        index = component;
        last = highest;
    }
    index = stride == 1 ? index : ir_binary(ir, IR_INT_MULTIPLY, index, ir_int(ir, stride));
    place->index = place->span ? ir_binary(ir, IR_INT_ADD, place->index, index) : index;
    place->span += last * stride;
    place->stride = common_divisor(stride, place->stride);
}

static void select_element(Lowering *l, Place *place, const Expression *expression)
{
    const Type *type = expression->operands[0]->type;
    IrValue index = lower_value(l, expression->operands[1])[0];
    uint32_t bits = 0;
    if (is_unsized(type)) /* the checker has seen that it is constant, and the linker that it fits */
        place->first += (int)expression->operands[1]->constant[0] * expression->type->size;
    else if (ir_is_constant(l->ir, index, &bits))
        place->first = offset_of(place, clamp_int((int32_t)bits, 0, element_count(type) - 1) * expression->type->size);
    else
        index_by_value(l, place, type, index);
    place->is_swizzled = false;
}

static void select_components(Place *place, const Expression *expression)
{
    uint8_t swizzle[4] = {0};
    for (int i = 0; i < expression->type->size; i++)
        swizzle[i] = (uint8_t)(offset_of(place, expression->swizzle[i]) - place->first);
    memcpy(place->swizzle, swizzle, sizeof swizzle);
    place->is_swizzled = true;
}

Place lower_place(Lowering *l, const Expression *expression)
{
    ExpressionKind kind = expression->kind;
    if (kind == EXPRESSION_CONSTANT)
        return (Place){.kind = PLACE_CONSTANTS, .scalars = expression->constant};
    if (kind == EXPRESSION_VARIABLE)
        return *place_of_variable(l, expression->variable);
    if (kind != EXPRESSION_INDEX && kind != EXPRESSION_FIELD && kind != EXPRESSION_SWIZZLE)
        return values_place(lower_value(l, expression));

    lowering_descend(l);
    Place place = lower_place(l, expression->operands[0]);
    if (kind == EXPRESSION_INDEX)
        select_element(l, &place, expression);
    else if (kind == EXPRESSION_FIELD)
        place.first += expression->field->offset;
    else
        select_components(&place, expression);
    l->depth--;
    return place;
}
