/* Making, reading and writing places. */
#include "gl/glsl/lower/lowering.h"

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

int offset_of(const Place *place, int scalar)
{
    return place->first + (place->is_swizzled ? place->swizzle[scalar] : scalar);
}

int buffer_offset_of(const Place *place, const Type *type, int scalar)
{
    if (!is_matrix(type))
        return offset_of(place, scalar);
    int words = words_of_kind(type->shape.kind), stride = buffer_matrix_stride(type, place->order);
    int column = scalar / words / type->shape.rows, row = scalar / words % type->shape.rows;
    int distance = place->order & ROW_MAJOR ? stride * row + words * column : stride * column + words * row;
    return place->first + distance + scalar % words;
}

static IrVariables range_from(const Place *place, int offset)
{
    return (IrVariables){(uint32_t)offset, (uint32_t)place->span + 1};
}

/* The value of a sampler or an image is its number in the program's list. Reading it makes it active. */
static Scalar load_sampler(Lowering *l, const Place *place, int word)
{
    Scalar number = IR_ZERO;
    job_spend(l->job, l->linker->samplers.count);
    for (int i = 0; i < l->linker->samplers.count; i++) {
        GlslSampler *sampler = &l->linker->samplers.items[i];
        int distance = sampler->offset - word;
        if (distance < 0 || distance > place->span || (distance && distance % place->stride))
            continue;
        sampler->stages |= 1U << l->stage->kind;
        sampler->is_indexed |= place->span > 0;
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
    if (kind == GLSL_SAMPLER || kind == GLSL_IMAGE)
        return load_sampler(l, place, word);
    Scalar value = place->span ? ir_uniform_at(l->ir, (uint32_t)word, (uint32_t)place->span + 1, place->index)
                               : ir_uniform(l->ir, (uint32_t)word);
    return kind == GLSL_BOOL ? emit_conversion(&l->emitter, value, GLSL_INT, GLSL_BOOL) : value;
}

/* An index of blocks is nearly always uniform, and then only the chosen load is left in a variant. */
static Scalar load_buffer_word(Lowering *l, const Place *place, int word)
{
    IrValue index = place->span ? place->index : IR_ZERO;
    Scalar value = ir_buffer_word(l->ir, place->buffer, (uint32_t)word, index);
    job_spend(l->job, place->buffer_span);
    for (int i = 1; i <= place->buffer_span; i++) {
        IrValue is_chosen = ir_binary(l->ir, IR_INT_EQUAL, place->buffer_index, ir_int(l->ir, i));
        value = ir_select(l->ir, is_chosen, ir_buffer_word(l->ir, place->buffer + i, (uint32_t)word, index), value);
    }
    return value;
}

/* Returns the end of the words. */
static BufferWord *add_buffer_words(Place place, const Type *type, BufferWord *words)
{
    int first = place.first;
    for (int i = 0; i < type->length; i++) {
        place.first = first + i * buffer_array_stride(type->element, place.order);
        words = add_buffer_words(place, type->element, words);
    }
    for (int i = 0; i < type->field_count; i++) {
        place.first = first + type->fields[i].buffer_offset[place.order];
        words = add_buffer_words(place, type->fields[i].type, words);
    }
    for (int i = 0; is_plain(type) && i < type->size; i++)
        *words++ = (BufferWord){buffer_offset_of(&place, type, i), type->shape.kind};
    return words;
}

const BufferWord *list_buffer_words(Lowering *l, const Place *place, const Type *type)
{
    job_spend(l->job, type->size);
    BufferWord *words = SCRATCH(l->job, BufferWord, type->size);
    add_buffer_words(*place, type, words);
    return words;
}

static void load_from_buffer(Lowering *l, const Place *place, const Type *type, Scalar *values)
{
    const BufferWord *words = list_buffer_words(l, place, type);
    if (is_in_memory(place))
        load_from_memory(l, place, words, type->size, values);
    for (int i = 0; i < type->size; i++) {
        if (!is_in_memory(place))
            values[i] = load_buffer_word(l, place, words[i].offset);
        if (words[i].kind == GLSL_BOOL)
            values[i] = emit_conversion(&l->emitter, values[i], GLSL_INT, GLSL_BOOL);
    }
}

const Scalar *load_place(Lowering *l, const Place *place, const Type *type)
{
    Scalar *values = new_scalars(&l->emitter, type->size);
    if (place->kind == PLACE_BUFFER) {
        load_from_buffer(l, place, type, values);
        return values;
    }
    for (int i = 0; i < type->size; i++) {
        int offset = offset_of(place, i);
        if (place->kind == PLACE_VALUES)
            values[i] = place->scalars[offset];
        else if (place->kind == PLACE_CONSTANTS)
            values[i] = ir_bits(l->ir, place->scalars[offset]);
        else if (place->kind == PLACE_UNIFORMS)
            values[i] = load_uniform(l, place, offset, kind_at(type, i));
        else if (is_in_vertices(place))
            values[i] = load_from_vertices(l, place, type, i);
        else if (place->span)
            values[i] = ir_load_at(l->ir, range_from(place, offset), place->index);
        else
            values[i] = ir_load(l->ir, (uint32_t)offset);
    }
    return values;
}

void store_place(Lowering *l, const Place *place, const Type *type, const Scalar *values)
{
    if (is_in_memory(place)) {
        store_to_memory(l, place, list_buffer_words(l, place, type), type->size, values);
        return;
    }
    job_spend(l->job, type->size);
    for (int i = 0; i < type->size; i++) {
        if (is_in_vertices(place))
            store_to_vertices(l, place, type, i, values[i]);
        else if (place->span)
            ir_store_at(l->ir, range_from(place, offset_of(place, i)), place->index, values[i]);
        else
            ir_store(l->ir, (uint32_t)offset_of(place, i), values[i]);
    }
}

Place copy_to_variables(Lowering *l, const Place *source, const Type *type)
{
    const Scalar *values = load_place(l, source, type);
    Place copy = variables_place(l, type->size);
    store_place(l, &copy, type, values);
    return copy;
}

void bind_variable(Lowering *l, Place *place, const Variable *variable, const Place *source)
{
    /* What is never written needs no copy, if its source cannot change either. A counter is passed as its place. */
    bool may_change = source->kind == PLACE_VARIABLES || (is_in_memory(source) && !contains_opaque(variable->type)) ||
                      (is_in_vertices(source) && l->stage->kind == GLSL_TESS_CONTROL);
    if (!variable->is_written && !may_change)
        *place = *source;
    else if (!variable->is_written && is_plain(variable->type))
        *place = values_place(load_place(l, source, variable->type));
    else
        *place = copy_to_variables(l, source, variable->type);
}
