/* Storage blocks, atomic counters and shared variables: memory that other invocations may change. */
#include "core/shader/memory.h"

#include "gl/glsl/lower/built_ins.h"
#include "gl/glsl/lower/lowering.h"

enum { WORDS_IN_ACCESS = 4 };

void find_work_group_size(Lowering *l)
{
    for (int axis = 0; axis < 3; axis++)
        l->work_group.size[axis] = (uint32_t)l->linker->compute.local_size[axis];
}

static Place global_invocation_id(Lowering *l)
{
    Scalar *id = new_scalars(&l->emitter, 3);
    for (int axis = 0; axis < 3; axis++) {
        uint32_t size = l->work_group.size[axis];
        id[axis] = ir_binary(l->ir, IR_INT_MULTIPLY, ir_input(l->ir, IR_INPUT_GROUP_ID + axis), ir_bits(l->ir, size));
        if (size > 1)
            id[axis] = ir_binary(l->ir, IR_INT_ADD, id[axis], ir_input(l->ir, IR_INPUT_LOCAL_ID + axis));
    }
    return values_place(id);
}

/* The linker has checked the size of the shared variables. The padding of std430 comes on top of that. */
static Place allocate_shared(Lowering *l, const Type *type)
{
    int first = buffer_place(type, STD430, (int)l->work_group.shared_words);
    l->work_group.shared_words = (uint32_t)(first + buffer_size(type, STD430));
    return (Place){PLACE_BUFFER, IN_SHARED_MEMORY, .first = first, .order = STD430};
}

bool find_memory_place(Lowering *l, const Global *global, Place *place)
{
    const Variable *variable = global->variable;
    if (variable->storage == STORAGE_SHARED)
        *place = allocate_shared(l, global->type);
    else if (variable->storage == STORAGE_BUFFER)
        *place =
            (Place){PLACE_BUFFER, IN_STORAGE_BUFFER, .first = global->source->location,
                    .buffer = (uint8_t)global->block->buffer, .order = (uint8_t)buffer_layout_of(&global->qualifiers)};
    else if (contains(global->type, GLSL_ATOMIC_COUNTER))
        *place = (Place){PLACE_BUFFER, IN_STORAGE_BUFFER, .first = global->location, .buffer = (uint8_t)global->buffer,
                         .order = STD430};
    else if (l->stage->kind == GLSL_COMPUTE && variable->storage == STORAGE_INPUT &&
             variable->built_in->slot == IR_COMPUTE_INPUTS)
        *place = global_invocation_id(l);
    else
        return false;
    return true;
}

static IrValue object_of(Lowering *l, const Place *place)
{
    if (place->buffer_kind == IN_SHARED_MEMORY)
        return ir_bits(l->ir, IR_SHARED);
    return ir_binary(l->ir, IR_INT_ADD, place->buffer_span ? place->buffer_index : IR_ZERO,
                     ir_int(l->ir, place->buffer));
}

/* A call on `word` of the place's buffer, plus the place's computed index if it has one. */
static IrCall access(Lowering *l, IrKernel kernel, const Place *place, int word)
{
    IrValue index = place->span ? place->index : IR_ZERO;
    if (place->buffer_kind == IN_SHARED_MEMORY && 2 * work_group_invocations(&l->work_group) <= TS_BATCH)
        index = ir_binary(l->ir, IR_INT_ADD, index, ir_input(l->ir, IR_INPUT_SHARED_BASE));
    return (IrCall){kernel, .object = object_of(l, place),
                    .operand = {ir_binary(l->ir, IR_INT_ADD, index, ir_int(l->ir, word))}};
}

/* How many of the words, from the first, one access reaches. */
static int count_neighbours(const BufferWord *words, int count)
{
    int near = 1;
    while (near < count && words[near].offset >= words->offset && words[near].offset < words->offset + WORDS_IN_ACCESS)
        near++;
    return near;
}

void load_from_memory(Lowering *l, const Place *place, const BufferWord *words, int count, Scalar *values)
{
    for (int first = 0, end; first < count; first = end) {
        IrValue loaded[IR_CALL_RESULTS];
        IrCall call = access(l, IR_CALL_LOAD, place, words[first].offset);
        ir_call(l->ir, &call, loaded);
        end = first + count_neighbours(&words[first], count - first);
        for (int i = first; i < end; i++)
            values[i] = loaded[words[i].offset - words[first].offset];
    }
}

static Scalar stored_bits(Lowering *l, Scalar value, GlslKind kind)
{
    if (kind == GLSL_BOOL)
        return emit_conversion(&l->emitter, value, GLSL_BOOL, GLSL_INT);
    return kind == GLSL_FLOAT ? ir_unary(l->ir, IR_FLOAT_BITS, value) : value;
}

void store_to_memory(Lowering *l, const Place *place, const BufferWord *words, int count, const Scalar *values)
{
    for (int first = 0, end; first < count; first = end) {
        IrCall call = access(l, IR_CALL_STORE, place, words[first].offset);
        end = first + count_neighbours(&words[first], count - first);
        for (int i = first; i < end; i++) {
            int distance = words[i].offset - words[first].offset;
            call.operand[1 + distance] = stored_bits(l, values[i], words[i].kind);
            call.immediate |= 1U << distance;
        }
        ir_call(l->ir, &call, NULL);
    }
}

/* Of an array that was declared with no size, and got one from its indices. */
static int implicit_length(const Lowering *l, const Variable *array)
{
    const Type *type = array->is_global ? l->frame.unit->globals[array->number]->type : array->type;
    return max_int(type->length ? type->length : array->needed_length, 1);
}

const Scalar *lower_length(Lowering *l, const Expression *length)
{
    IrBuilder *ir = l->ir;
    Scalar *result = new_scalars(&l->emitter, 1);
    if (!length->operands[0]->type->is_runtime_sized) {
        *result = ir_int(ir, implicit_length(l, length->operands[0]->variable));
        return result;
    }
    Place place = lower_place(l, length->operands[0]);
    IrValue words[IR_CALL_RESULTS], first = ir_int(ir, place.first);
    IrValue stride = ir_int(ir, buffer_array_stride(length->operands[0]->type->element, place.order));
    ir_call(ir, &(IrCall){IR_CALL_WORD_COUNT, .object = object_of(l, &place)}, words);
    IrValue rest = ir_binary(ir, IR_INT_SUBTRACT, ir_binary(ir, IR_UINT_MAX, words[0], first), first);
    *result = ir_binary(ir, IR_UINT_DIVIDE, rest, stride);
    return result;
}

/* ---- Built-in functions ---- */

/* A row's code is an AtomicOperation, or one of these. */
enum { READ_COUNTER = -1, COUNT_UP = -2, COUNT_DOWN = -3, FENCE = -4, ORDER_IN_GROUP = -5, BARRIER = -6 };

#define MEMORY_FUNCTION(name, signatures, dialects, stages, flags, what)                         \
    {                                                                                            \
        name, signatures, dialects, stages, ON_MEMORY | NEVER_CONSTANT | (flags), .code = (what) \
    }
#define ATOMIC(name, signatures, operation) \
    MEMORY_FUNCTION("atomic" name, signatures, WITH_STORAGE_BUFFERS | WITH_COMPUTE, IN_ANY_STAGE, IS_ATOMIC, operation)
#define COUNTER(name, what) MEMORY_FUNCTION("atomicCounter" name, "oA", WITH_ATOMIC_COUNTERS, IN_ANY_STAGE, 0, what)
#define ORDERING(name, dialects, stages, what) MEMORY_FUNCTION(name, "V", dialects, stages, 0, what)

const BuiltIn memory_functions[] = {
    ATOMIC("Add", "ooo nnn", ATOMIC_ADD),
    ATOMIC("Min", "ooo", ATOMIC_UINT_MIN),
    ATOMIC("Min", "nnn", ATOMIC_MIN),
    ATOMIC("Max", "ooo", ATOMIC_UINT_MAX),
    ATOMIC("Max", "nnn", ATOMIC_MAX),
    ATOMIC("And", "ooo nnn", ATOMIC_AND),
    ATOMIC("Or", "ooo nnn", ATOMIC_OR),
    ATOMIC("Xor", "ooo nnn", ATOMIC_XOR),
    ATOMIC("Exchange", "ooo nnn", ATOMIC_EXCHANGE),
    ATOMIC("CompSwap", "oooo nnnn", ATOMIC_COMPARE_SWAP),
    COUNTER("", READ_COUNTER),
    COUNTER("Increment", COUNT_UP),
    COUNTER("Decrement", COUNT_DOWN),
    ORDERING("memoryBarrier", WITH_IMAGES | SINCE_400, IN_ANY_STAGE, FENCE),
    ORDERING("memoryBarrierAtomicCounter", WITH_COMPUTE, IN_ANY_STAGE, FENCE),
    ORDERING("memoryBarrierBuffer", WITH_COMPUTE, IN_ANY_STAGE, FENCE),
    ORDERING("memoryBarrierImage", WITH_COMPUTE, IN_ANY_STAGE, FENCE),
    ORDERING("memoryBarrierShared", WITH_COMPUTE, IN_COMPUTE, ORDER_IN_GROUP),
    ORDERING("groupMemoryBarrier", WITH_COMPUTE, IN_COMPUTE, ORDER_IN_GROUP),
    ORDERING("barrier", WITH_TESSELLATION | WITH_COMPUTE, IN_TESS_CONTROL | IN_COMPUTE, BARRIER),
    {0},
};

static Scalar lower_atomic(Lowering *l, const Expression *expression)
{
    int code = expression->built_in->code;
    Place place = lower_place(l, expression->operands[0]);
    IrCall call = access(l, code == READ_COUNTER ? IR_CALL_LOAD : IR_CALL_ATOMIC, &place, offset_of(&place, 0));
    if (code == COUNT_UP || code == COUNT_DOWN) {
        call.immediate = ATOMIC_ADD;
        call.operand[1] = ir_int(l->ir, code == COUNT_UP ? 1 : -1);
    } else if (code != READ_COUNTER) {
        call.immediate = (uint32_t)code;
        for (int i = 1; i < expression->count; i++)
            call.operand[expression->count - i] = lower_value(l, expression->operands[i])[0];
    }
    IrValue old[IR_CALL_RESULTS];
    ir_call(l->ir, &call, old);
    return code == COUNT_DOWN ? ir_binary(l->ir, IR_INT_ADD, old[0], call.operand[1]) : old[0];
}

/* One thread runs a whole work group, in the order of the program: so ORDER_IN_GROUP has nothing to do. */
const Scalar *lower_memory_function(Lowering *l, const Expression *expression)
{
    Scalar *result = new_scalars(&l->emitter, expression->type->size);
    int code = expression->built_in->code;
    if (code == BARRIER)
        ir_barrier(l->ir);
    else if (code == FENCE)
        ir_call(l->ir, &(IrCall){.kernel = IR_CALL_FENCE}, NULL);
    else if (code != ORDER_IN_GROUP)
        *result = lower_atomic(l, expression);
    return result;
}
