/* The shader IR, and how a front end writes it. One thread at a time may use a builder.
 *
 * Everything is scalar and inlined. A value is 32 bits with no type: a float, an integer, or a boolean (0 or -1).
 * Write plain code for one vertex or fragment, with variables and nested control flow, and be as wasteful as is
 * convenient: shader_compile() forms SSA, folds, unrolls, shares, hoists and drops what is dead.
 *
 * A value may be used until the end of the branch, block or loop that made it; only variables carry anything further.
 * Constants may be used anywhere. No call fails: past a limit or out of memory, the builder goes on returning
 * harmless values, and ir_status() and shader_compile() tell. */
#pragma once

#include "core/fragment_stage.h"
#include "core/stage.h"
#include "core/texture/sampler.h"

enum {
    IR_MAX_INSTRUCTIONS = 1 << 21,
    IR_MAX_VARIABLES = 1 << 20,
    IR_MAX_NESTING = 256,            /* of branches, blocks and loops together */
    IR_MAX_ROWS = 7168,              /* scalars that are live at once, arrays with computed indices included */
    IR_MAX_LOOP_ITERATIONS = 1 << 20 /* for each lane, with those of inner loops; then the loop ends as if by a break */
};

typedef enum { IR_OK, IR_OUT_OF_MEMORY, IR_TOO_LONG, IR_TOO_DEEP, IR_TOO_MUCH_STORAGE } IrStatus;
typedef enum { IR_VERTEX, IR_FRAGMENT, IR_GEOMETRY, IR_TESS_CONTROL, IR_TESS_EVALUATION, IR_COMPUTE } IrStage;

typedef struct IrBuilder IrBuilder;
typedef uint32_t IrValue;
typedef uint32_t IrLabel;

/* These values are always there. */
enum { IR_ZERO, IR_FALSE = IR_ZERO, IR_TRUE, IR_ONE /* 1.0f */ };

typedef enum {
    /* One operand. */
    IR_NEGATE,
    IR_ABS,
    IR_FLOOR,
    IR_CEIL,
    IR_TRUNCATE,
    IR_ROUND, /* ties to even */
    IR_FRACT,
    IR_SQRT,
    IR_INVERSE_SQRT,
    IR_ROUGH_INVERSE_SQRT, /* to 2^-22, of a positive number; that of 0 is finite. It takes no division. */
    IR_SIN,
    IR_COS,
    IR_EXP2,
    IR_LOG2,
    IR_DERIVATIVE_X,
    IR_DERIVATIVE_Y,
    IR_FLOAT_TO_INT,  /* toward zero */
    IR_FLOAT_TO_UINT, /* likewise; a negative number wraps */
    IR_INT_TO_FLOAT,
    IR_UINT_TO_FLOAT,
    IR_FLOAT_TO_HALF, /* to the nearest, in the low 16 bits */
    IR_HALF_TO_FLOAT, /* from the low 16 bits */
    IR_FLOAT_BITS,    /* the same bits, but that a NaN becomes the same one on every CPU */
    IR_NOT,
    /* Two. */
    IR_ADD,
    IR_SUBTRACT,
    IR_MULTIPLY,
    IR_DIVIDE,
    IR_QUOTIENT, /* nearly always the same, and quicker where several share their divisor; see recipe_quotient() */
    IR_MIN,      /* of a number and NaN, these two give the number, as GPUs do */
    IR_MAX,
    IR_POW,
    IR_LESS, /* swap the operands for "greater"; with NaN, only IR_NOT_EQUAL is true */
    IR_LESS_EQUAL,
    IR_EQUAL,
    IR_NOT_EQUAL,
    IR_INT_ADD, /* integers wrap, so these three serve for unsigned ones too */
    IR_INT_SUBTRACT,
    IR_INT_MULTIPLY,
    IR_INT_DIVIDE,    /* toward zero; x / 0 is 0 */
    IR_INT_REMAINDER, /* x - x / y * y */
    IR_INT_MIN,
    IR_INT_MAX,
    IR_INT_LESS,
    IR_INT_EQUAL, /* for booleans too */
    IR_UINT_DIVIDE,
    IR_UINT_REMAINDER,
    IR_UINT_MIN,
    IR_UINT_MAX,
    IR_UINT_LESS,
    IR_SHIFT_LEFT, /* by the low five bits of the second operand */
    IR_INT_SHIFT_RIGHT,
    IR_UINT_SHIFT_RIGHT,
    IR_AND,     /* bitwise, so float(b) is b & 1.0f */
    IR_AND_NOT, /* a & ~b */
    IR_OR,
    IR_XOR,
    /* Three. */
    IR_SELECT,       /* a ? b : c, where a is a boolean */
    IR_MULTIPLY_ADD, /* a * b + c, rounded once. The optimiser never makes or splits one. */
    IR_OPERATION_COUNT,
} IrOperation;

/* An input is 4 * slot + component, with an ATTRIBUTE_ or a VARYING_ slot, or one of these. Integers come as bits. */
enum {
    IR_INPUT_FRAG_COORD = 4 * TS_MAX_VARYINGS,       /* + component */
    IR_INPUT_FRONT_FACING = IR_INPUT_FRAG_COORD + 4, /* 1.0 or 0.0 */
    IR_INPUT_SAMPLE_ID,
    IR_INPUT_SAMPLE_POSITION, /* + component */
    IR_INPUT_SAMPLE_MASK = IR_INPUT_SAMPLE_POSITION + 2,
};

/* The inputs of a compute shader, which are integers. Add the axis to those that have three. */
enum {
    IR_INPUT_LOCAL_ID,
    IR_INPUT_LOCAL_INDEX = IR_INPUT_LOCAL_ID + 3,
    IR_INPUT_GROUP_ID,
    IR_INPUT_SHARED_BASE = IR_INPUT_GROUP_ID + 3, /* the first word of the work group's shared memory */
    IR_INPUT_GROUP_COUNT,
    IR_COMPUTE_INPUTS = IR_INPUT_GROUP_COUNT + 3,
};

/* Of a call: see calls.h. */
enum { IR_CALL_OPERANDS = 12, IR_CALL_RESULTS = 4 };

/* Add the component, and 4 * the slot, colour or buffer. */
enum {
    IR_OUTPUT_VARYING = 0,
    IR_OUTPUT_BACK_COLOR = 4 * OUTPUT_BACK_COLOR,
    IR_OUTPUT_POSITION = 4 * OUTPUT_POSITION,
    IR_OUTPUT_CLIP_VERTEX = 4 * OUTPUT_CLIP_VERTEX,
    IR_OUTPUT_POINT_SIZE = 4 * OUTPUT_POINT_SIZE,
    IR_OUTPUT_COLOR = 4 * OUTPUT_COUNT,                         /* for every buffer */
    IR_OUTPUT_DATA = IR_OUTPUT_COLOR + 4,                       /* for one buffer each */
    IR_OUTPUT_SECOND_COLOR = IR_OUTPUT_DATA + 4 * SECOND_COLOR, /* for dual-source blending */
    IR_OUTPUT_DEPTH = IR_OUTPUT_SECOND_COLOR + 4,
    IR_OUTPUT_KEPT_SAMPLES,
    IR_OUTPUT_COUNT,
};

/* `count` scalar variables, numbered from `first`. */
typedef struct {
    uint32_t first, count;
} IrVariables;

/* See Lookup. What is not used stays IR_ZERO. Outside fragment shaders, LOOKUP_IMPLICIT means LOOKUP_LEVEL. */
typedef struct {
    LookupOperation operation;
    IrValue sampler;       /* an integer: a place in the program's list of samplers. It may be computed. */
    IrValue coordinate[4]; /* after projection */
    IrValue reference, level, sample;
    IrValue gradient[2][3];
    IrValue gather_offset[2];
    int8_t offset[3];
} IrLookup;

/* NULL when out of memory. */
IrBuilder *ir_create(IrStage stage);
void ir_destroy(IrBuilder *builder);
IrStatus ir_status(const IrBuilder *builder);
/* A phrase for a link log, such as "the shader is too long once its functions are inlined". */
const char *ir_status_message(IrStatus status);

IrValue ir_bits(IrBuilder *builder, uint32_t bits);
IrValue ir_float(IrBuilder *builder, float value);
IrValue ir_int(IrBuilder *builder, int32_t value);

/* An operation on constants gives a constant at once, with the bits that it would have at run time. */
IrValue ir_unary(IrBuilder *builder, IrOperation operation, IrValue a);
IrValue ir_binary(IrBuilder *builder, IrOperation operation, IrValue a, IrValue b);
IrValue ir_select(IrBuilder *builder, IrValue condition, IrValue yes, IrValue no);
IrValue ir_multiply_add(IrBuilder *builder, IrValue a, IrValue b, IrValue c);
bool ir_is_constant(const IrBuilder *builder, IrValue value, uint32_t *bits);
/* The same arithmetic with no builder, in any floating-point mode. Operands that are not needed are ignored. */
uint32_t ir_evaluate(IrOperation operation, uint32_t a, uint32_t b, uint32_t c);

IrValue ir_input(IrBuilder *builder, int input);
/* In a geometry shader: an IR_OUTPUT_ of one of the primitive's `count` vertices. The integer `vertex` is clamped. */
IrValue ir_vertex_input(IrBuilder *builder, int output, int count, IrValue vertex);
/* The varying that `input` is, at another point of the pixel. Any other value is returned as it is. */
IrValue ir_interpolate(IrBuilder *builder, IrValue input, InterpolationPoint point, const IrValue argument[2]);
/* Uniforms, built-in state among them, are one array of words for the whole program. */
IrValue ir_uniform(IrBuilder *builder, uint32_t word);
/* Word first + index. The integer `index` is clamped to 0..count-1. */
IrValue ir_uniform_at(IrBuilder *builder, uint32_t first, uint32_t count, IrValue index);
/* Word first + index of one of the stage's uniform buffers. Past the bound range, it is the range's last word. */
IrValue ir_buffer_word(IrBuilder *builder, uint32_t buffer, uint32_t first, IrValue index);
void ir_lookup(IrBuilder *builder, const IrLookup *lookup, IrValue color[4]);

/* Makes the variables of one declaration, be it a float or an array of structs. They are zero each time control passes
 * here, and last until the end of the enclosing branch, block or loop. */
IrVariables ir_variables(IrBuilder *builder, uint32_t count);
IrValue ir_load(IrBuilder *builder, uint32_t variable);
void ir_store(IrBuilder *builder, uint32_t variable, IrValue value);
/* Variable range.first + index, with the integer `index` clamped to 0..range.count-1. The range is all or part of one
 * declaration: for component c of element i of a vec4[n], use {first + c, 4 * n - 3} and 4 * i. */
IrValue ir_load_at(IrBuilder *builder, IrVariables range, IrValue index);
void ir_store_at(IrBuilder *builder, IrVariables range, IrValue index, IrValue value);

/* ir_end() closes the innermost branch, block or loop. A loop repeats until it is left. So `return` leaves a block
 * around the function, which costs nothing if it is never left early, and a `for` statement is
 *
 *     loop { if (!condition) leave(loop); block { body, where `continue` is leave(block) } step }
 */
void ir_begin_if(IrBuilder *builder, IrValue condition);
void ir_else(IrBuilder *builder);
IrLabel ir_begin_block(IrBuilder *builder);
IrLabel ir_begin_loop(IrBuilder *builder);
void ir_end(IrBuilder *builder);
/* Goes on after the end of any enclosing block or loop. Unreachable code may follow. */
void ir_leave(IrBuilder *builder, IrLabel label);
void ir_discard(IrBuilder *builder);
/* No invocation of the work group or patch goes on until all the others are here, or have ended. */
void ir_barrier(IrBuilder *builder);

/* Call it only for what the shader writes and the next stage may read: last, outside all control flow; or in a geometry
 * shader, for the same outputs before each ir_emit_vertex(). The missing components of a position, varying or colour
 * are 0, 0, 0, 1. */
void ir_output(IrBuilder *builder, int output, IrValue value);
void ir_emit_vertex(IrBuilder *builder);
void ir_end_primitive(IrBuilder *builder);
/* Lets the optimiser turn IR_DIVIDE into IR_QUOTIENT where the divisor is uniform. */
void ir_allow_quotients(IrBuilder *builder);
/* Keeps these varying slots whole, whatever the next stage reads: transform feedback captures them. */
void ir_keep_varyings(IrBuilder *builder, uint64_t slots);

/* Marks the varyings, by 4 * slot + component, that a finished fragment or geometry shader still reads once it is
 * optimised. It takes as long as compiling. */
IrStatus ir_live_inputs(const IrBuilder *builder, bool live[4 * TS_MAX_VARYINGS]);
