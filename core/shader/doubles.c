#include "core/shader/doubles.h"

#include "core/shader/step.h"

static const uint8_t primitive_for[IR_OPERATION_COUNT] = {
    [IR_FLOOR] = IR_DOUBLE_FLOOR,
    [IR_TRUNCATE] = IR_DOUBLE_TRUNCATE,
    [IR_ROUND] = IR_DOUBLE_ROUND,
    [IR_SQRT] = IR_DOUBLE_SQRT,
    [IR_ADD] = IR_DOUBLE_ADD,
    [IR_SUBTRACT] = IR_DOUBLE_SUBTRACT,
    [IR_MULTIPLY] = IR_DOUBLE_MULTIPLY,
    [IR_DIVIDE] = IR_DOUBLE_DIVIDE,
    [IR_MULTIPLY_ADD] = IR_DOUBLE_FUSED,
    [IR_LESS] = IR_DOUBLE_LESS,
    [IR_LESS_EQUAL] = IR_DOUBLE_LESS_EQUAL,
    [IR_NOT_EQUAL] = IR_DOUBLE_NOT_EQUAL,
};

static bool compares(IrOperation operation)
{
    return operation >= IR_LESS && operation <= IR_NOT_EQUAL;
}

IrDouble ir_evaluate_double(IrOperation operation, const IrDouble *operands)
{
    alignas(VECTOR_BYTES) IrDouble rows[4][GROUP_VECTORS * VECTOR_BYTES / sizeof(IrDouble)] = {0};
    for (int i = 0; i < operation_info[operation].operands; i++)
        rows[1 + i][0] = operands[i];
    Frame frame = {0};
    frame_set_base(&frame, BASE_BATCH, rows);
    frame_set_vectors(&frame, 1);
    const ArithmeticKernels *kernels = arithmetic_kernels(KERNELS_PORTABLE);
    Step steps[] = {
        {kernels->of[primitive_for[operation]][1],
         .operation = {.operand = {sizeof rows[0], 2 * sizeof rows[0], 3 * sizeof rows[0]}}},
        {kernels->of[compares(operation) ? IR_COPY : IR_DOUBLE_BITS][1], .operation = {0}},
        {.run = executor_kernels(KERNELS_PORTABLE)->end},
    };
    FloatMode mode = float_mode_enter();
    for (const Step *step = steps; step;)
        step = step->run(step, &frame);
    float_mode_leave(mode);
    return rows[0][0];
}

static bool are_constants(const IrBuilder *builder, const IrDouble *operands, int count, IrDouble *bits)
{
    for (int i = 0; i < count; i++)
        if (!ir_is_constant(builder, operands[i].low, &bits[i].low) ||
            !ir_is_constant(builder, operands[i].high, &bits[i].high))
            return false;
    return true;
}

static IrValue compute_zipped(IrBuilder *builder, IrOperation operation, const IrDouble *operands, int zip)
{
    Node node = {primitive_for[operation], .count = operation_info[operation].operands};
    for (int i = 0; i < node.count; i++)
        node.operand[i] = ir_binary(builder, zip, operands[i].low, operands[i].high);
    IrValue result = nodes_add(&builder->nodes, &node);
    return compares(operation) ? result : ir_unary(builder, (int)IR_DOUBLE_BITS, result);
}

IrDouble ir_double(IrBuilder *builder, IrOperation operation, const IrDouble *operands)
{
    IrDouble bits[3];
    if (are_constants(builder, operands, operation_info[operation].operands, bits)) {
        IrDouble result = ir_evaluate_double(operation, bits);
        return (IrDouble){ir_bits(builder, result.low), ir_bits(builder, result.high)};
    }
    IrValue first = compute_zipped(builder, operation, operands, IR_ZIP_LOW);
    IrValue second = compute_zipped(builder, operation, operands, IR_ZIP_HIGH);
    IrValue low = ir_binary(builder, (int)IR_EVEN_LANES, first, second);
    return (IrDouble){low, compares(operation) ? low : ir_binary(builder, (int)IR_ODD_LANES, first, second)};
}
