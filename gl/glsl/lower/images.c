/* The image functions. All take their arguments in one order:
 *
 *     image, coordinates, sample, what a comparison expects, data
 *
 * To the IR an image is a sampler whose texels have a column, a row and a layer. */
#include "core/shader/images.h"
#include "gl/glsl/lower/built_ins.h"

#include <GL/glcorearb.h>

/* A row's code is an AtomicOperation, or one of these. */
enum { IMAGE_LOAD = -1, IMAGE_STORE = -2, IMAGE_FLOAT_EXCHANGE = -3 };

static int coordinate_count(TextureShape shape)
{
    return shape_axes(shape) + (shape_is_array(shape) || shape_is_cube(shape));
}

/* Which of the column, the row and the layer a component of a coordinate or a size is. */
static int axis_of(TextureShape shape, int component)
{
    return component < shape_axes(shape) ? component : 2;
}

static bool is_atomic(const BuiltIn *function)
{
    return !(function->flags & (SIZE | COUNT)) && function->code != IMAGE_LOAD && function->code != IMAGE_STORE;
}

bool image_signature(const BuiltIn *function, const Type *image, Signature *signature)
{
    GlslShape shape = image->shape;
    if (shape.kind != GLSL_IMAGE)
        return false;
    *signature = (Signature){.result = INT_TYPE, .parameters = {image}, .count = 1};
    if (function->flags & COUNT)
        return shape_is_multisample(shape.target);
    if (function->flags & SIZE) {
        signature->result = vector_type(GLSL_INT, shape_axes(shape.target) + shape_is_array(shape.target));
        return true;
    }

    int data = is_atomic(function) ? 1 : 4;
    signature->result = function->code == IMAGE_STORE ? VOID_TYPE : vector_type(shape.texel, data);
    add_parameter(signature, GLSL_INT, coordinate_count(shape.target));
    if (shape_is_multisample(shape.target))
        add_parameter(signature, GLSL_INT, 1);
    if (function->code == ATOMIC_COMPARE_SWAP)
        add_parameter(signature, shape.texel, 1);
    if (function->code != IMAGE_LOAD)
        add_parameter(signature, shape.texel, data);
    return !is_atomic(function) || (shape.texel == GLSL_FLOAT) == (function->code == IMAGE_FLOAT_EXCHANGE);
}

const char *image_fault(const Expression *call)
{
    const BuiltIn *function = call->built_in;
    const Variable *image = variable_of(call->operands[0]);
    if (!image || function->flags & (SIZE | COUNT))
        return NULL;
    const Qualifiers *qualifiers = &image->qualifiers;
    if (function->code != IMAGE_LOAD && qualifiers->memory & MEMORY_READONLY)
        return "a `readonly' image cannot be written";
    if (function->code != IMAGE_STORE && qualifiers->memory & MEMORY_WRITEONLY)
        return "a `writeonly' image cannot be read";
    int format = has_layout(&qualifiers->layout, LAYOUT_FORMAT) ? qualifiers->layout.value[LAYOUT_FORMAT] : GL_R32I;
    if (is_atomic(function) && format != GL_R32I && format != GL_R32UI && format != GL_R32F)
        return "an atomic operation needs an image of the format r32i, r32ui or r32f";
    return NULL;
}

static void measure_image(Emitter *e, const Call *call)
{
    TextureShape shape = call->expression->operands[0]->type->shape.target;
    Scalar size[4];
    ir_lookup(e->ir, &(IrLookup){.operation = LOOKUP_SIZE, .sampler = call->arguments[0][0]}, size);
    if (shape == SHAPE_CUBE_ARRAY)
        size[2] = emit_binary(e, IR_UINT_DIVIDE, size[2], emit_bits(e, CUBE_FACES));
    for (int i = 0; i < call->expression->type->size; i++)
        call->result[i] = size[call->expression->built_in->flags & COUNT ? SIZE_COUNT : axis_of(shape, i)];
}

static void access_image(Emitter *e, const Call *call)
{
    const Expression *expression = call->expression;
    TextureShape shape = expression->operands[0]->type->shape.target;
    int code = expression->built_in->code, last = expression->count - 1;
    IrCall access = {.kernel = IR_CALL_IMAGE_LOAD, .object = call->arguments[0][0]};
    for (int i = 0; i < coordinate_count(shape); i++)
        access.operand[axis_of(shape, i)] = call->arguments[1][i];
    if (shape_is_multisample(shape))
        access.operand[IMAGE_SAMPLE] = call->arguments[2][0];
    for (int i = 0; code != IMAGE_LOAD && i < expression->operands[last]->type->size; i++)
        access.operand[IMAGE_DATA + i] = call->arguments[last][i];

    if (code == IMAGE_STORE) {
        access.kernel = IR_CALL_IMAGE_STORE;
    } else if (code != IMAGE_LOAD) {
        access.kernel = IR_CALL_IMAGE_ATOMIC;
        access.immediate = (uint32_t)(code == IMAGE_FLOAT_EXCHANGE ? ATOMIC_EXCHANGE : code);
    }
    if (code == ATOMIC_COMPARE_SWAP)
        access.operand[IMAGE_DATA + 1] = call->arguments[last - 1][0];
    if (code == IMAGE_FLOAT_EXCHANGE)
        access.operand[IMAGE_DATA] = emit_unary(e, IR_FLOAT_BITS, access.operand[IMAGE_DATA]);
    if (expression->type == UINT_TYPE && (code == ATOMIC_MIN || code == ATOMIC_MAX))
        access.immediate = code == ATOMIC_MIN ? ATOMIC_UINT_MIN : ATOMIC_UINT_MAX;

    Scalar results[IR_CALL_RESULTS];
    ir_call(e->ir, &access, results);
    for (int i = 0; i < expression->type->size; i++)
        call->result[i] = results[i];
}

#define QUERY(name, dialects, flag)                                                                 \
    {                                                                                               \
        name, NULL, dialects, IN_ANY_STAGE, IMAGE | NEVER_CONSTANT | (flag), NULL, measure_image, 0 \
    }
#define ACCESS(name, dialects, code)                                                         \
    {                                                                                        \
        name, NULL, dialects, IN_ANY_STAGE, IMAGE | NEVER_CONSTANT, NULL, access_image, code \
    }
#define WITH_IMAGE_ATOMICS (SINCE_420 | ARB_SHADER_IMAGE_LOAD_STORE | OES_SHADER_IMAGE_ATOMIC)

const BuiltIn image_functions[] = {
    QUERY("imageSize", WITH_IMAGE_SIZE, SIZE),
    QUERY("imageSamples", WITH_IMAGE_SAMPLES, COUNT),
    ACCESS("imageLoad", WITH_IMAGES, IMAGE_LOAD),
    ACCESS("imageStore", WITH_IMAGES, IMAGE_STORE),
    ACCESS("imageAtomicAdd", WITH_IMAGE_ATOMICS, ATOMIC_ADD),
    ACCESS("imageAtomicMin", WITH_IMAGE_ATOMICS, ATOMIC_MIN),
    ACCESS("imageAtomicMax", WITH_IMAGE_ATOMICS, ATOMIC_MAX),
    ACCESS("imageAtomicAnd", WITH_IMAGE_ATOMICS, ATOMIC_AND),
    ACCESS("imageAtomicOr", WITH_IMAGE_ATOMICS, ATOMIC_OR),
    ACCESS("imageAtomicXor", WITH_IMAGE_ATOMICS, ATOMIC_XOR),
    ACCESS("imageAtomicExchange", WITH_IMAGE_ATOMICS, ATOMIC_EXCHANGE),
    ACCESS("imageAtomicExchange", SINCE_450 | ARB_ES3_1_COMPATIBILITY | OES_SHADER_IMAGE_ATOMIC, IMAGE_FLOAT_EXCHANGE),
    ACCESS("imageAtomicCompSwap", WITH_IMAGE_ATOMICS, ATOMIC_COMPARE_SWAP),
    {0},
};
