/* Where a stage finds its uniforms and inputs, and how it hands over its outputs. */
#include "gl/glsl/lower/lowering.h"

#include "gl/glsl/lower/built_ins.h"

#include <string.h>

/* The IR input or output of one scalar. An attribute, or an output of a fragment shader, has a slot for each column. */
static int slot_of(const Lowering *l, const Global *global, int scalar)
{
    const Variable *variable = global->variable;
    bool is_attribute = l->stage->kind == GLSL_VERTEX && variable->storage == STORAGE_INPUT;
    bool is_color = l->stage->kind == GLSL_FRAGMENT && variable->storage == STORAGE_OUTPUT;
    if (variable->built_in || !(is_attribute || is_color))
        return global->location + scalar;

    GlslShape shape = without_array(global->type)->shape;
    int words = shape.rows * words_of_kind(shape.kind), location = global->location + scalar / words;
    int word = global->qualifiers.layout.value[LAYOUT_COMPONENT] + scalar % words;
    if (is_attribute && word >= 4)
        return 4 * (ATTRIBUTE_UPPER + location) + word - 4;
    if (is_attribute)
        return 4 * (location ? ATTRIBUTE_GENERIC + location : ATTRIBUTE_POSITION) + word;
    return (global->qualifiers.layout.value[LAYOUT_INDEX] ? IR_OUTPUT_SECOND_COLOR : IR_OUTPUT_DATA) + 4 * location +
           word;
}

static void apply_conventions(Lowering *l, const Layout *layout, Scalar *coord)
{
    Emitter *e = &l->emitter;
    if (has_layout(layout, LAYOUT_ORIGIN_UPPER_LEFT))
        coord[1] = subtract(e, ir_uniform(l->ir, (uint32_t)l->linker->target_height_word), coord[1]);
    for (int i = 0; i < 2 && has_layout(layout, LAYOUT_PIXEL_CENTER_INTEGER); i++)
        coord[i] = subtract(e, coord[i], emit_float(e, 0.5F));
}

static Place read_inputs(Lowering *l, const Global *global)
{
    Scalar *values = new_scalars(&l->emitter, scalars_in(global));
    for (int i = 0; i < scalars_in(global); i++)
        values[i] = ir_input(l->ir, slot_of(l, global, i));
    /* gl_FrontFacing comes as a float. gl_HelperInvocation is a sample mask that is empty. */
    if (global->type == BOOL_TYPE)
        values[0] = ir_binary(l->ir, global->location == IR_INPUT_FRONT_FACING ? IR_NOT_EQUAL : IR_INT_EQUAL, values[0],
                              IR_ZERO);
    apply_conventions(l, &global->qualifiers.layout, values);
    return values_place(values);
}

/* All of the input is interpolated anew, and then the argument selects from that. What it leaves is dead code. */
const Scalar *lower_interpolation(Lowering *l, const Expression *call)
{
    IrValue argument[2] = {IR_ZERO, IR_ZERO};
    if (call->count > 1)
        memcpy(argument, lower_value(l, call->operands[1]), (size_t)call->operands[1]->type->size * sizeof *argument);
    Global *global = l->frame.unit->globals[variable_of(call->operands[0])->number];
    const Place usual = global->place;
    Scalar *values = new_scalars(&l->emitter, scalars_in(global));
    for (int i = 0; i < scalars_in(global); i++)
        values[i] = ir_interpolate(l->ir, usual.scalars[i], call->built_in->code, argument);
    global->place = values_place(values);
    const Scalar *result = lower_value(l, call->operands[0]);
    global->place = usual;
    return result;
}

Place interface_place(Lowering *l, const Global *global)
{
    const Variable *variable = global->variable;
    if (variable->storage == STORAGE_UNIFORM && global->block)
        return (Place){.kind = PLACE_BUFFER,
                       .first = global->source->location,
                       .buffer = (uint8_t)global->block->buffer,
                       .order = (uint8_t)buffer_layout_of(&global->qualifiers)};
    if (variable->storage == STORAGE_UNIFORM || variable->storage == STORAGE_SUBROUTINE)
        return (Place){.kind = PLACE_UNIFORMS, .first = global->location};
    return read_inputs(l, global);
}

static void write_output(Lowering *l, const Global *global)
{
    /* A colour buffer, or a set of texture coordinates, is left alone unless the shader names its element. */
    bool is_sparse = is_array(global->type) && (global->variable->built_in || l->stage->kind == GLSL_FRAGMENT);
    job_spend(l->job, scalars_in(global));
    for (int i = 0; i < scalars_in(global); i++) {
        if (is_sparse && !(global->elements >> i / global->type->element->size & 1))
            continue;
        IrValue value = ir_load(l->ir, (uint32_t)(global->place.first + i));
        if (global->is_captured && kind_at(global->type, i % global->type->size) == GLSL_FLOAT)
            value = ir_unary(l->ir, IR_FLOAT_BITS, value); /* the application will see the bits of a NaN */
        ir_output(l->ir, slot_of(l, global, i), value);
    }
}

void write_outputs(Lowering *l)
{
    job_spend(l->job, l->stage->globals.count / 8);
    for (int i = 0; i < l->stage->globals.count; i++) {
        const Global *global = l->stage->globals.items[i];
        if (global->variable->storage == STORAGE_OUTPUT && global->is_active && global->is_written &&
            global->location >= 0)
            write_output(l, global);
    }
}
