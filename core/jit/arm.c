/* The encoder for AArch64's NEON. Where x86 and ARM differ, as on NaN and overflow, it takes the extra instructions
 * that give x86's result. */
#include "core/jit/arm_opcodes.h"
#include "core/jit/machine.h"

#include <string.h>

/* Two vector registers and two general ones are kept for use within one instruction. */
enum { REGISTERS = 30, SPARE = 30, OTHER_SPARE = 31, ADDRESS = 16, INDEX = 17, STACK = 31 };

static const uint8_t base_registers[BASES] = {0, 1, 2, 3, 4, 5, [JIT_POINTER] = 6, [BASE_POOL] = 7};

// clang-format off
typedef enum {
    FORM_UNARY,
    FORM_TWICE,   /* a binary instruction, on a and a */
    FORM_BINARY,
    FORM_SWAPPED,
    FORM_INVERTED,
    FORM_LOWER,
    FORM_HIGHER,
    FORM_TO_INT,
    FORM_TO_HALF,
    FORM_NARROW,
    FORM_LEFT,    /* a shift; `by_constant` is its other opcode */
    FORM_RIGHT,
    FORM_SELECT,
    FORM_FUSED,
    FORM_FUSED_NEGATED,
} Form;

static const struct {
    uint32_t opcode;
    Form form;
    uint32_t by_constant;
} rows[JIT_PRIMITIVE_COUNT] = {
    [JIT_COPY]              = {MOVE,       FORM_TWICE,    0},
    [JIT_FLOOR]             = {0x4E219800, FORM_UNARY,    0}, /* frintm */
    [JIT_CEIL]              = {0x4EA18800, FORM_UNARY,    0},
    [JIT_TRUNCATE]          = {0x4EA19800, FORM_UNARY,    0},
    [JIT_ROUND]             = {0x4E218800, FORM_UNARY,    0},
    [JIT_SQRT]              = {0x6EA1F800, FORM_UNARY,    0},
    [JIT_FLOAT_TO_INT]      = {0x4EA1B800, FORM_TO_INT,   0},
    [JIT_INT_TO_FLOAT]      = {0x4E21D800, FORM_UNARY,    0},
    [JIT_QUAD_LEFT]         = {0x4E802800, FORM_TWICE,    0}, /* trn1 */
    [JIT_QUAD_RIGHT]        = {0x4E806800, FORM_TWICE,    0},
    [JIT_QUAD_BOTTOM]       = {0x4EC03800, FORM_TWICE,    0}, /* zip1 of doubles */
    [JIT_QUAD_TOP]          = {0x4EC07800, FORM_TWICE,    0},
    [JIT_ADD]               = {0x4E20D400, FORM_BINARY,   0},
    [JIT_SUBTRACT]          = {0x4EA0D400, FORM_BINARY,   0},
    [JIT_MULTIPLY]          = {0x6E20DC00, FORM_BINARY,   0},
    [JIT_DIVIDE]            = {0x6E20FC00, FORM_BINARY,   0},
    [JIT_LOWER]             = {GREATER,    FORM_LOWER,    0},
    [JIT_HIGHER]            = {GREATER,    FORM_HIGHER,   0},
    [JIT_LESS]              = {GREATER,    FORM_SWAPPED,  0},
    [JIT_LESS_EQUAL]        = {0x6E20E400, FORM_SWAPPED,  0},
    [JIT_EQUAL]             = {0x4E20E400, FORM_BINARY,   0},
    [JIT_NOT_EQUAL]         = {0x4E20E400, FORM_INVERTED, 0},
    [JIT_INT_ADD]           = {0x4EA08400, FORM_BINARY,   0},
    [JIT_INT_SUBTRACT]      = {0x6EA08400, FORM_BINARY,   0},
    [JIT_INT_MULTIPLY]      = {0x4EA09C00, FORM_BINARY,   0},
    [JIT_INT_MIN]           = {0x4EA06C00, FORM_BINARY,   0},
    [JIT_INT_MAX]           = {0x4EA06400, FORM_BINARY,   0},
    [JIT_UINT_MIN]          = {0x6EA06C00, FORM_BINARY,   0},
    [JIT_UINT_MAX]          = {0x6EA06400, FORM_BINARY,   0},
    [JIT_INT_LESS]          = {0x4EA03400, FORM_SWAPPED,  0},
    [JIT_INT_EQUAL]         = {0x6EA08C00, FORM_BINARY,   0},
    [JIT_LOGICAL_LEFT]      = {0x6EA04400, FORM_LEFT,     0x4F005400},
    [JIT_LOGICAL_RIGHT]     = {0x6EA04400, FORM_RIGHT,    0x6F000400},
    [JIT_ARITHMETIC_RIGHT]  = {0x4EA04400, FORM_RIGHT,    0x4F000400},
    [JIT_AND]               = {0x4E201C00, FORM_BINARY,   0},
    [JIT_AND_NOT]           = {0x4E601C00, FORM_BINARY,   0},
    [JIT_OR]                = {MOVE,       FORM_BINARY,   0},
    [JIT_XOR]               = {0x6E201C00, FORM_BINARY,   0},
    [JIT_SELECT]            = {0,          FORM_SELECT,   0},
    [JIT_MULTIPLY_ADD]      = {0x4E20CC00, FORM_FUSED,    0}, /* fmla */
    [JIT_MULTIPLY_SUBTRACT] = {0x4E20CC00, FORM_FUSED_NEGATED, 0},
    [JIT_SUBTRACT_PRODUCT]  = {0x4EA0CC00, FORM_FUSED,    0},
    [JIT_ZIP_LOW]           = {0x4E803800, FORM_BINARY,   0},
    [JIT_ZIP_HIGH]          = {0x4E807800, FORM_BINARY,   0},
    [JIT_EVEN_LANES]        = {0x4E801800, FORM_BINARY,   0},
    [JIT_ODD_LANES]         = {0x4E805800, FORM_BINARY,   0},
    [JIT_DOUBLE_FLOOR]      = {0x4E619800, FORM_UNARY,    0},
    [JIT_DOUBLE_TRUNCATE]   = {0x4EE19800, FORM_UNARY,    0},
    [JIT_DOUBLE_ROUND]      = {0x4E618800, FORM_UNARY,    0},
    [JIT_DOUBLE_SQRT]       = {0x6EE1F800, FORM_UNARY,    0},
    [JIT_DOUBLE_ADD]        = {0x4E60D400, FORM_BINARY,   0},
    [JIT_DOUBLE_SUBTRACT]   = {0x4EE0D400, FORM_BINARY,   0},
    [JIT_DOUBLE_MULTIPLY]   = {0x6E60DC00, FORM_BINARY,   0},
    [JIT_DOUBLE_DIVIDE]     = {0x6E60FC00, FORM_BINARY,   0},
    [JIT_DOUBLE_LESS]       = {0x6EE0E400, FORM_SWAPPED,  0},
    [JIT_DOUBLE_LESS_EQUAL] = {0x6E60E400, FORM_SWAPPED,  0},
    [JIT_DOUBLE_NOT_EQUAL]  = {0x4E60E400, FORM_INVERTED, 0},
    [JIT_DOUBLE_FUSED]      = {0x4E60CC00, FORM_FUSED,    0},
    [JIT_ROUND_TO_INT]      = {0x4E21A800, FORM_UNARY,    0},
    [JIT_TO_HALF]           = {0x0E216800, FORM_TO_HALF,  0}, /* fcvtn */
    [JIT_WIDEN_LOW]         = {0x0E217800, FORM_UNARY,    0}, /* fcvtl */
    [JIT_WIDEN_HIGH]        = {0x4E217800, FORM_UNARY,    0},
    [JIT_SHUFFLE_BYTES]     = {0x4E000000, FORM_BINARY,   0}, /* tbl */
    [JIT_NARROW_WORDS]      = {0x0E614800, FORM_NARROW,   0}, /* sqxtn */
    [JIT_NARROW_SHORTS]     = {0x2E212800, FORM_NARROW,   0}, /* sqxtun */
    [JIT_SHORTS_MULTIPLY]   = {0x6E60B400, FORM_BINARY,   0}, /* sqrdmulh */
    [JIT_BYTES_ADD]         = {0x6E200C00, FORM_BINARY,   0},
    [JIT_BYTES_SUBTRACT]    = {0x6E202C00, FORM_BINARY,   0},
    [JIT_BYTES_MIN]         = {0x6E206C00, FORM_BINARY,   0},
    [JIT_BYTES_MAX]         = {0x6E206400, FORM_BINARY,   0},
};
// clang-format on

typedef struct {
    uint8_t *at;
} Writer;

/* Nearly every instruction has its registers in the same three fields. */
static void put(Writer *w, uint32_t opcode, int d, int n, int m)
{
    uint32_t word = opcode | (uint32_t)m << 16 | (uint32_t)n << 5 | (uint32_t)d;
    memcpy(w->at, &word, sizeof word);
    w->at += sizeof word;
}

static void put_move(Writer *w, int to, int from)
{
    if (to != from)
        put(w, MOVE, to, from, from);
}

/* ---- Primitives ---- */

static void put_select(Writer *w, int result, int mask, int yes, int no)
{
    if (result == no) {
        put(w, INSERT_IF, result, yes, mask);
    } else if (result == yes) {
        put(w, INSERT_UNLESS, result, no, mask);
    } else {
        put_move(w, result, mask);
        put(w, SELECT_BY_RESULT, result, yes, no);
    }
}

static void put_top_byte(Writer *w, int result, int byte)
{
    put(w, SET_TOP_BYTE, result, byte & 31, byte >> 5);
}

static void put_float_to_int(Writer *w, uint32_t opcode, int result, int a)
{
    put_top_byte(w, SPARE, 0x4F); /* 2^31 */
    put(w, GREATER_IN_SIZE, SPARE, SPARE, a);
    put(w, opcode, result, a, 0);
    put_top_byte(w, OTHER_SPARE, 0x80);
    put(w, INSERT_UNLESS, result, OTHER_SPARE, SPARE);
}

/* The instruction adds to its result, which therefore must not be a factor. */
static void put_fused(Writer *w, uint32_t opcode, bool negates, const MachineInstruction *instruction)
{
    int result = instruction->result, a = instruction->operand[0], b = instruction->operand[1],
        c = instruction->operand[2];
    int sum = (result == a || result == b) && (negates || result != c) ? SPARE : result;
    if (negates)
        put(w, NEGATE_FLOAT, sum, c, 0);
    else
        put_move(w, sum, c);
    put(w, opcode, sum, a, b);
    put_move(w, result, sum);
}

/* By a register there is only a left shift, and a negative count goes right. */
static void put_shift(Writer *w, const MachineInstruction *instruction)
{
    int operation = instruction->operation, a = instruction->operand[0], b = instruction->operand[1];
    bool is_left = rows[operation].form == FORM_LEFT;
    int count = (int)instruction->immediate;
    if (b == NO_REGISTER) {
        put(w, rows[operation].by_constant, instruction->result, a, is_left ? 32 + count : 64 - count);
        return;
    }
    if (!is_left)
        put(w, NEGATE, SPARE, b, 0);
    put(w, rows[operation].opcode, instruction->result, a, is_left ? b : SPARE);
}

static void put_primitive(Writer *w, const MachineInstruction *instruction)
{
    uint32_t opcode = rows[instruction->operation].opcode;
    Form form = rows[instruction->operation].form;
    int result = instruction->result, a = instruction->operand[0], b = instruction->operand[1];
    switch (form) {
    case FORM_UNARY:
    case FORM_TWICE:
        put(w, opcode, result, a, form == FORM_TWICE ? a : 0);
        break;
    case FORM_BINARY:
        put(w, opcode, result, a, b);
        break;
    case FORM_SWAPPED:
        put(w, opcode, result, b, a);
        break;
    case FORM_INVERTED:
        put(w, opcode, result, a, b);
        put(w, NOT, result, result, 0);
        break;
    case FORM_LOWER:
    case FORM_HIGHER: {
        int mask = result == a || result == b ? SPARE : result;
        put(w, opcode, mask, form == FORM_LOWER ? b : a, form == FORM_LOWER ? a : b);
        put_select(w, result, mask, a, b);
        break;
    }
    case FORM_TO_INT:
        put_float_to_int(w, opcode, result, a);
        break;
    case FORM_TO_HALF:
        put(w, opcode, result, a, 0);
        put(w, EXTEND_SHORTS, result, result, 0);
        break;
    case FORM_NARROW: {
        int both = result == b ? SPARE : result;
        put(w, opcode, both, a, 0);
        put(w, opcode | INTO_HIGH_HALF, both, b, 0);
        put_move(w, result, both);
        break;
    }
    case FORM_LEFT:
    case FORM_RIGHT:
        put_shift(w, instruction);
        break;
    case FORM_SELECT:
        put_select(w, result, a, b, instruction->operand[2]);
        break;
    case FORM_FUSED:
    case FORM_FUSED_NEGATED:
        put_fused(w, opcode, form == FORM_FUSED_NEGATED, instruction);
    }
}

/* ---- Memory and control ---- */

enum { PAGE_BITS = 12, PAGE = 1 << PAGE_BITS };

static void put_lane_to_index(Writer *w, int vector, int lane)
{
    put(w, LANE_TO_GENERAL, INDEX, vector, lane << 3);
}

/* An instruction's offset has 12 bits, and counts what it loads. */
static void put_access(Writer *w, uint32_t opcode, uint32_t unit, int value, const MachineInstruction *instruction)
{
    int base = base_registers[instruction->address.base];
    uint32_t offset = instruction->address.offset;
    if (offset / unit >= PAGE) {
        put(w, ADD_PAGES | offset >> PAGE_BITS << 10, ADDRESS, base, 0);
        base = ADDRESS;
        offset %= PAGE;
    }
    if (offset % unit) {
        put(w, ADD_CONSTANT | offset % unit << 10, ADDRESS, base, 0);
        base = ADDRESS;
    }
    if (instruction->operand[1] != NO_REGISTER) {
        put_lane_to_index(w, instruction->operand[1], 0);
        put(w, ADD_INDEX | instruction->immediate << 10, ADDRESS, base, INDEX);
        base = ADDRESS;
    }
    put(w, opcode | offset / unit << 10, value, base, 0);
}

static void put_gather(Writer *w, const MachineInstruction *instruction)
{
    int base = base_registers[instruction->address.base];
    uint32_t offset = instruction->address.offset;
    if (offset) {
        put(w, ADD_PAGES | offset >> PAGE_BITS << 10, ADDRESS, base, 0);
        put(w, ADD_CONSTANT | offset % PAGE << 10, ADDRESS, ADDRESS, 0);
        base = ADDRESS;
    }
    for (uint32_t lane = 0; lane < 4; lane++) {
        put_lane_to_index(w, instruction->operand[1], (int)lane);
        put(w, ADD_INDEX | instruction->immediate << 10, INDEX, base, INDEX);
        /* Loading the first lane clears the others, so nothing waits for what the register held. */
        put(w, lane ? LOAD_LANE | lane >> 1 << 30 | (lane & 1) << 12 : LOAD_WORD, instruction->result, INDEX, 0);
    }
}

/* An image's offset must fit an instruction's. */
static void put_placed(Writer *w, const MachineInstruction *instruction)
{
    bool loads = instruction->operation == MACHINE_LOAD_PLACED;
    int value = loads ? instruction->result : instruction->operand[0], list = base_registers[instruction->list.base];
    uint32_t offset = instruction->address.offset, stride = instruction->immediate;
    put(w,
        stride ? LOAD_WORD_INDEX | instruction->list.offset / 4 << 10
               : LOAD_BYTE_INDEX | instruction->list.offset << 10,
        INDEX, list, 0);
    put(w, ADD_SHIFTED | (stride ? 2 : 5) << 10, ADDRESS, base_registers[instruction->address.base], INDEX);
    if (!stride) {
        put(w, (loads ? LOAD : STORE) | offset / 16 << 10, value, ADDRESS, 0);
        return;
    }
    if (!loads)
        put(w, JOIN_HIGH_HALVES, SPARE, value, value);
    put(w, (loads ? LOAD_DOUBLE : STORE_DOUBLE) | offset / 8 << 10, value, ADDRESS, 0);
    put(w, (loads ? LOAD_DOUBLE : STORE_DOUBLE) | (offset + stride) / 8 << 10, SPARE, ADDRESS, 0);
    if (loads)
        put(w, JOIN_LOW_HALVES, value, value, SPARE);
}

static void put_advance(Writer *w, int base, int32_t amount)
{
    put(w, amount < 0 ? SUBTRACT_CONSTANT | (uint32_t)-amount << 10 : ADD_CONSTANT | (uint32_t)amount << 10, base, base,
        0);
}

static void put_conditional_jump(Writer *w, int mask, bool if_any)
{
    if (mask != NO_REGISTER) {
        put(w, LARGEST_LANE, SPARE, mask, 0);
        put_lane_to_index(w, SPARE, 0);
    }
    put(w, if_any ? JUMP_UNLESS_ZERO : JUMP_IF_ZERO, mask == NO_REGISTER ? base_registers[JIT_POINTER] : INDEX, 0, 0);
}

/* The low halves of v8 to v15 belong to the caller. */
enum { SAVED_BYTES = 64 };

static void put_saved_pairs(Writer *w, uint32_t opcode)
{
    for (uint32_t i = 0; i < 8; i += 2)
        put(w, opcode | i << 15 | (9 + i) << 10, 8 + (int)i, STACK, 0);
}

static uint8_t *encode(uint8_t *at, const MachineInstruction *instruction)
{
    Writer writer = {at}, *w = &writer;
    int result = instruction->result, value = instruction->operand[0];
    switch (instruction->operation) {
    case MACHINE_LOAD:
    case MACHINE_LOAD_QUADS:
        put_access(w, LOAD, 16, result, instruction);
        break;
    case MACHINE_LOAD_WORD:
        put_access(w, LOAD_WORD, 4, result, instruction);
        put(w, BROADCAST, result, result, 0);
        break;
    case MACHINE_STORE:
        put_access(w, STORE, 16, value, instruction);
        break;
    case MACHINE_STORE_WORD:
        put_access(w, STORE_WORD, 4, value, instruction);
        break;
    case MACHINE_GATHER:
        put_gather(w, instruction);
        break;
    case MACHINE_PREFETCH:
        put_access(w, PREFETCH, 8, 0, instruction);
        break;
    case MACHINE_LOAD_PLACED:
    case MACHINE_STORE_PLACED:
        put_placed(w, instruction);
        break;
    case MACHINE_ADVANCE:
        put_advance(w, base_registers[instruction->address.base], (int32_t)instruction->immediate);
        break;
    case MACHINE_POINT:
        put_access(w, LOAD_POINTER, 8, base_registers[JIT_POINTER], instruction);
        break;
    case MACHINE_JUMP:
        put(w, JUMP, 0, 0, 0);
        break;
    case MACHINE_JUMP_IF_NONE:
    case MACHINE_JUMP_IF_ANY:
        put_conditional_jump(w, value, instruction->operation == MACHINE_JUMP_IF_ANY);
        break;
    case MACHINE_ENTER:
        put(w, LANDING_PAD, 0, 0, 0);
        put(w, ADDRESS_OF | (~(instruction->immediate / 4) & 0x7FFFF) << 5, base_registers[BASE_POOL], 0, 0);
        put(w, SUBTRACT_CONSTANT | SAVED_BYTES << 10, STACK, STACK, 0);
        put_saved_pairs(w, STORE_PAIR);
        break;
    case MACHINE_RETURN:
        put_saved_pairs(w, LOAD_PAIR);
        put(w, ADD_CONSTANT | SAVED_BYTES << 10, STACK, STACK, 0);
        put(w, RETURN, 0, 0, 0);
        break;
    default:
        put_primitive(w, instruction);
    }
    return w->at;
}

/* A conditional jump reaches 1 MiB either way, which is JIT_MAX_CODE_BYTES. */
static void aim(uint8_t *after, const uint8_t *target)
{
    uint32_t word, distance = (uint32_t)((target - after) / 4 + 1);
    memcpy(&word, after - sizeof word, sizeof word);
    word |= word == JUMP ? distance & 0x3FFFFFF : (distance & 0x7FFFF) << 5;
    memcpy(after - sizeof word, &word, sizeof word);
}

static unsigned no_memory_operands(int primitive)
{
    (void)primitive;
    return 0;
}

const Encoder neon_encoder = {4, REGISTERS, encode, aim, no_memory_operands};
