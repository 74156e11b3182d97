/* Writes a recipe's shader. What nothing reads, a lookup included, is left for the optimiser to drop. */
#include "gl/fixed/fragment_recipe.h"

#include <math.h>
#include <string.h>

#define UNIFORM(ir, field) ir_uniform(ir, (uint32_t)(offsetof(FragmentUniforms, field) / sizeof(float)))

typedef struct {
    IrBuilder *ir;
    bool clamps, has_wide_texels;
    IrValue source[OPERAND_SOURCES][4];
} Combining;

static IrValue saturate(IrBuilder *ir, IrValue value)
{
    return ir_binary(ir, IR_MIN, ir_binary(ir, IR_MAX, value, IR_ZERO), IR_ONE);
}

static IrValue saturate_if(IrBuilder *ir, bool clamps, IrValue value)
{
    return clamps ? saturate(ir, value) : value;
}

static IrValue one_minus(IrBuilder *ir, IrValue value)
{
    return ir_binary(ir, IR_SUBTRACT, IR_ONE, value);
}

/* Exactly `a` where the weight is 1, and `b` where it is 0. */
static IrValue blend(IrBuilder *ir, IrValue a, IrValue b, IrValue weight)
{
    return ir_multiply_add(ir, a, weight, ir_binary(ir, IR_MULTIPLY, b, one_minus(ir, weight)));
}

static IrValue less_half(IrBuilder *ir, IrValue value)
{
    return ir_binary(ir, IR_SUBTRACT, value, ir_float(ir, 0.5f));
}

static void look_up(IrBuilder *ir, const TextureStep *step, int sampler, IrValue texel[4])
{
    int first = 4 * (VARYING_TEXCOORD + step->unit);
    IrValue scale = step->divides_by_q ? ir_binary(ir, IR_DIVIDE, IR_ONE, ir_input(ir, first + 3)) : IR_ONE;
    IrLookup lookup = {.operation = LOOKUP_IMPLICIT, .sampler = ir_int(ir, sampler)};
    for (int c = 0; c < 3; c++) {
        IrValue coordinate = ir_input(ir, first + c);
        if (step->divides_by_q)
            coordinate = ir_binary(ir, IR_MULTIPLY, coordinate, scale);
        if (c < step->coordinates)
            lookup.coordinate[c] = coordinate;
        if (c == 2 && step->compares)
            lookup.reference = coordinate;
    }
    ir_lookup(ir, &lookup, texel);
    for (int c = 0; c < 4; c++)
        texel[c] = saturate_if(ir, step->clamps_texels, texel[c]);
}

static IrValue operand_of(const Combining *work, const Combiner *combiner, int number, int channel)
{
    Operand operand = combiner->operand[number];
    IrValue value = work->source[operand.source][operand.takes_alpha ? 3 : channel];
    return operand.inverts ? one_minus(work->ir, value) : value;
}

static IrValue dot3(const Combining *work, const Combiner *combiner)
{
    IrBuilder *ir = work->ir;
    IrValue sum = IR_ZERO;
    for (int c = 0; c < 3; c++) {
        IrValue a = less_half(ir, operand_of(work, combiner, 0, c));
        sum = ir_multiply_add(ir, a, less_half(ir, operand_of(work, combiner, 1, c)), sum);
    }
    return ir_binary(ir, IR_MULTIPLY, sum, ir_float(ir, 4));
}

static IrValue apply_function(const Combining *work, const Combiner *combiner, int channel)
{
    IrBuilder *ir = work->ir;
    IrValue operand[3] = {0};
    for (int i = 0; i < operand_count(combiner->function); i++)
        operand[i] = operand_of(work, combiner, i, channel);
    switch ((CombineFunction)combiner->function) {
    case COMBINE_REPLACE:
        return operand[0];
    case COMBINE_MODULATE:
        return ir_binary(ir, IR_MULTIPLY, operand[0], operand[1]);
    case COMBINE_ADD:
        return ir_binary(ir, IR_ADD, operand[0], operand[1]);
    case COMBINE_ADD_SIGNED:
        return less_half(ir, ir_binary(ir, IR_ADD, operand[0], operand[1]));
    case COMBINE_SUBTRACT:
        return ir_binary(ir, IR_SUBTRACT, operand[0], operand[1]);
    case COMBINE_INTERPOLATE:
        return blend(ir, operand[0], operand[1], operand[2]);
    default:
        return dot3(work, combiner);
    }
}

/* From operands in 0..1, three of the functions cannot leave that range. */
static IrValue combine_channel(const Combining *work, const Combiner *combiner, int channel)
{
    IrValue value = apply_function(work, combiner, channel);
    if (combiner->scale == 1 && (combiner->function <= COMBINE_MODULATE || combiner->function == COMBINE_INTERPOLATE))
        return saturate_if(work->ir, work->clamps && work->has_wide_texels, value);
    value = ir_binary(work->ir, IR_MULTIPLY, value, ir_float(work->ir, combiner->scale));
    return saturate_if(work->ir, work->clamps, value);
}

static void apply_textures(IrBuilder *ir, const FragmentRecipe *recipe, IrValue color[4])
{
    Combining work = {.ir = ir, .clamps = recipe->clamps_results, .has_wide_texels = recipe->has_wide_texels};
    memcpy(work.source[OPERAND_PRIMARY], color, sizeof work.source[0]);
    /* A combiner may read any unit's texels. */
    for (int i = 0; i < recipe->step_count; i++)
        look_up(ir, &recipe->step[i], i, work.source[recipe->step[i].unit]);
    for (int i = 0; i < recipe->step_count; i++) {
        const TextureStep *step = &recipe->step[i];
        for (int c = 0; c < 4; c++) {
            work.source[OPERAND_PREVIOUS][c] = color[c];
            work.source[OPERAND_CONSTANT][c] = UNIFORM(ir, constant[i][c]);
        }
        for (int c = 0; c < 4; c++)
            color[c] = combine_channel(
                &work, c < 3 || step->color.function == COMBINE_DOT3_RGBA ? &step->color : &step->alpha, c);
    }
}

/* How much of a fragment's own colour is left. */
static IrValue visibility(IrBuilder *ir, FogMode mode)
{
    IrValue distance = ir_input(ir, 4 * VARYING_FOG_COORD);
    if (mode == FOG_LINEAR) {
        IrValue to_end = ir_binary(ir, IR_SUBTRACT, UNIFORM(ir, fog_end), distance);
        return saturate(ir, ir_binary(ir, IR_MULTIPLY, to_end, UNIFORM(ir, fog_scale)));
    }
    IrValue density = UNIFORM(ir, fog_density),
            rate = ir_binary(ir, IR_MULTIPLY, density, ir_float(ir, (float)-M_LOG2E));
    if (mode == FOG_EXP2) {
        rate = ir_binary(ir, IR_MULTIPLY, rate, density);
        distance = ir_binary(ir, IR_MULTIPLY, distance, distance);
    }
    return ir_unary(ir, IR_EXP2, ir_binary(ir, IR_MIN, ir_binary(ir, IR_MULTIPLY, distance, rate), IR_ZERO));
}

void lower_fragment(IrBuilder *ir, const FragmentRecipe *recipe)
{
    IrValue color[4];
    for (int c = 0; c < 4; c++)
        color[c] = recipe->primary_is_white
                       ? IR_ONE
                       : saturate_if(ir, recipe->clamps_inputs, ir_input(ir, 4 * VARYING_COLOR + c));
    apply_textures(ir, recipe, color);
    for (int c = 0; c < 3 && recipe->sums_colors; c++) {
        IrValue secondary = saturate_if(ir, recipe->clamps_inputs, ir_input(ir, 4 * VARYING_SECONDARY_COLOR + c));
        IrValue sum = ir_binary(ir, IR_ADD, color[c], secondary);
        color[c] = recipe->clamps_results ? ir_binary(ir, IR_MIN, sum, IR_ONE) : sum;
    }
    if (recipe->fog != FOG_OFF) {
        IrValue left = visibility(ir, recipe->fog);
        for (int c = 0; c < 3; c++)
            color[c] = blend(ir, color[c], UNIFORM(ir, fog_color[c]), left);
    }
    for (int c = 0; c < 4; c++)
        ir_output(ir, IR_OUTPUT_COLOR + c, color[c]);
}
