/* The encoders for x86-64: AVX2 with VEX prefixes, and AVX-512 with EVEX ones. The opcodes are the same in both, but
 * for comparisons, selects and gathers, where AVX-512 goes through the mask register k1. */
#include "core/jit/x86_bytes.h"

enum { K1 = 1 };

typedef enum {
    FORM_UNARY,
    FORM_BINARY,
    FORM_COMMUTES,
    FORM_SWAPPED, /* the instruction takes b first */
    FORM_SHIFT,   /* `extra` names it among the shifts by a constant */
    FORM_FUSED,   /* the opcode is that of the order 132 */
    FORM_SELECT,
    FORM_HALF,
} Form;

enum { NO_EXTRA = -1 };

typedef struct {
    uint16_t opcode;
    uint8_t form;
    bool compares;
    int16_t extra; /* an immediate byte */
} Row;

// clang-format off
static const Row rows[JIT_PRIMITIVE_COUNT] = {
    [JIT_COPY]              = {PS(0x10),           FORM_UNARY,    false, NO_EXTRA}, /* vmovups */
    [JIT_FLOOR]             = {INT3A(0x08),        FORM_UNARY,    false, 0x09},     /* vroundps, vrndscaleps */
    [JIT_CEIL]              = {INT3A(0x08),        FORM_UNARY,    false, 0x0A},
    [JIT_TRUNCATE]          = {INT3A(0x08),        FORM_UNARY,    false, 0x0B},
    [JIT_ROUND]             = {INT3A(0x08),        FORM_UNARY,    false, 0x08},
    [JIT_SQRT]              = {PS(0x51),           FORM_UNARY,    false, NO_EXTRA},
    [JIT_FLOAT_TO_INT]      = {WITH_F3 | PS(0x5B), FORM_UNARY,    false, NO_EXTRA},
    [JIT_INT_TO_FLOAT]      = {PS(0x5B),           FORM_UNARY,    false, NO_EXTRA},
    [JIT_QUAD_LEFT]         = {INT3A(0x04),        FORM_UNARY,    false, 0xA0},     /* vpermilps */
    [JIT_QUAD_RIGHT]        = {INT3A(0x04),        FORM_UNARY,    false, 0xF5},
    [JIT_QUAD_BOTTOM]       = {INT3A(0x04),        FORM_UNARY,    false, 0x44},
    [JIT_QUAD_TOP]          = {INT3A(0x04),        FORM_UNARY,    false, 0xEE},
    [JIT_ADD]               = {PS(0x58),           FORM_COMMUTES, false, NO_EXTRA},
    [JIT_SUBTRACT]          = {PS(0x5C),           FORM_BINARY,   false, NO_EXTRA},
    [JIT_MULTIPLY]          = {PS(0x59),           FORM_COMMUTES, false, NO_EXTRA},
    [JIT_DIVIDE]            = {PS(0x5E),           FORM_BINARY,   false, NO_EXTRA},
    [JIT_LOWER]             = {PS(0x5D),           FORM_BINARY,   false, NO_EXTRA},
    [JIT_HIGHER]            = {PS(0x5F),           FORM_BINARY,   false, NO_EXTRA},
    [JIT_LESS]              = {PS(0xC2),           FORM_BINARY,   true,  0x11},     /* vcmpps */
    [JIT_LESS_EQUAL]        = {PS(0xC2),           FORM_BINARY,   true,  0x12},
    [JIT_EQUAL]             = {PS(0xC2),           FORM_COMMUTES, true,  0x00},
    [JIT_NOT_EQUAL]         = {PS(0xC2),           FORM_COMMUTES, true,  0x04},
    [JIT_INT_ADD]           = {INT(0xFE),          FORM_COMMUTES, false, NO_EXTRA},
    [JIT_INT_SUBTRACT]      = {INT(0xFA),          FORM_BINARY,   false, NO_EXTRA},
    [JIT_INT_MULTIPLY]      = {INT38(0x40),        FORM_COMMUTES, false, NO_EXTRA},
    [JIT_INT_MIN]           = {INT38(0x39),        FORM_COMMUTES, false, NO_EXTRA},
    [JIT_INT_MAX]           = {INT38(0x3D),        FORM_COMMUTES, false, NO_EXTRA},
    [JIT_UINT_MIN]          = {INT38(0x3B),        FORM_COMMUTES, false, NO_EXTRA},
    [JIT_UINT_MAX]          = {INT38(0x3F),        FORM_COMMUTES, false, NO_EXTRA},
    [JIT_INT_LESS]          = {INT(0x66),          FORM_SWAPPED,  true,  NO_EXTRA}, /* vpcmpgtd */
    [JIT_INT_EQUAL]         = {INT(0x76),          FORM_COMMUTES, true,  NO_EXTRA},
    [JIT_LOGICAL_LEFT]      = {INT38(0x47),        FORM_SHIFT,    false, 6},
    [JIT_LOGICAL_RIGHT]     = {INT38(0x45),        FORM_SHIFT,    false, 2},
    [JIT_ARITHMETIC_RIGHT]  = {INT38(0x46),        FORM_SHIFT,    false, 4},
    [JIT_AND]               = {INT(0xDB),          FORM_COMMUTES, false, NO_EXTRA},
    [JIT_AND_NOT]           = {INT(0xDF),          FORM_SWAPPED,  false, NO_EXTRA},
    [JIT_OR]                = {INT(0xEB),          FORM_COMMUTES, false, NO_EXTRA},
    [JIT_XOR]               = {INT(0xEF),          FORM_COMMUTES, false, NO_EXTRA},
    [JIT_SELECT]            = {0,                  FORM_SELECT,   false, NO_EXTRA},
    [JIT_MULTIPLY_ADD]      = {INT38(0x98),        FORM_FUSED,    false, NO_EXTRA},
    [JIT_MULTIPLY_SUBTRACT] = {INT38(0x9A),        FORM_FUSED,    false, NO_EXTRA},
    [JIT_SUBTRACT_PRODUCT]  = {INT38(0x9C),        FORM_FUSED,    false, NO_EXTRA},
    [JIT_ZIP_LOW]           = {PS(0x14),           FORM_BINARY,   false, NO_EXTRA}, /* vunpcklps */
    [JIT_ZIP_HIGH]          = {PS(0x15),           FORM_BINARY,   false, NO_EXTRA},
    [JIT_EVEN_LANES]        = {PS(0xC6),           FORM_BINARY,   false, 0x88},     /* vshufps */
    [JIT_ODD_LANES]         = {PS(0xC6),           FORM_BINARY,   false, 0xDD},
    [JIT_DOUBLE_FLOOR]      = {WIDE | INT3A(0x09), FORM_UNARY,    false, 0x09},
    [JIT_DOUBLE_TRUNCATE]   = {WIDE | INT3A(0x09), FORM_UNARY,    false, 0x0B},
    [JIT_DOUBLE_ROUND]      = {WIDE | INT3A(0x09), FORM_UNARY,    false, 0x08},
    [JIT_DOUBLE_SQRT]       = {PD(0x51),           FORM_UNARY,    false, NO_EXTRA},
    [JIT_DOUBLE_ADD]        = {PD(0x58),           FORM_COMMUTES, false, NO_EXTRA},
    [JIT_DOUBLE_SUBTRACT]   = {PD(0x5C),           FORM_BINARY,   false, NO_EXTRA},
    [JIT_DOUBLE_MULTIPLY]   = {PD(0x59),           FORM_COMMUTES, false, NO_EXTRA},
    [JIT_DOUBLE_DIVIDE]     = {PD(0x5E),           FORM_BINARY,   false, NO_EXTRA},
    [JIT_DOUBLE_LESS]       = {PD(0xC2),           FORM_BINARY,   true,  0x11},
    [JIT_DOUBLE_LESS_EQUAL] = {PD(0xC2),           FORM_BINARY,   true,  0x12},
    [JIT_DOUBLE_NOT_EQUAL]  = {PD(0xC2),           FORM_COMMUTES, true,  0x04},
    [JIT_DOUBLE_FUSED]      = {WIDE | INT38(0x98), FORM_FUSED,    false, NO_EXTRA},
    [JIT_ROUND_TO_INT]      = {INT(0x5B),          FORM_UNARY,    false, NO_EXTRA},
    [JIT_TO_HALF]           = {0,                  FORM_HALF,     false, NO_EXTRA},
    [JIT_WIDEN_LOW]         = {0,                  FORM_HALF,     false, NO_EXTRA},
    [JIT_WIDEN_HIGH]        = {0,                  FORM_HALF,     false, NO_EXTRA},
    [JIT_SHUFFLE_BYTES]     = {INT38(0x00),        FORM_BINARY,   false, NO_EXTRA},
    [JIT_NARROW_WORDS]      = {INT(0x6B),          FORM_BINARY,   false, NO_EXTRA}, /* vpackssdw */
    [JIT_NARROW_SHORTS]     = {INT(0x67),          FORM_BINARY,   false, NO_EXTRA},
    [JIT_SHORTS_MULTIPLY]   = {INT38(0x0B),        FORM_COMMUTES, false, NO_EXTRA}, /* vpmulhrsw */
    [JIT_BYTES_ADD]         = {INT(0xDC),          FORM_COMMUTES, false, NO_EXTRA},
    [JIT_BYTES_SUBTRACT]    = {INT(0xD8),          FORM_BINARY,   false, NO_EXTRA},
    [JIT_BYTES_MIN]         = {INT(0xDA),          FORM_COMMUTES, false, NO_EXTRA},
    [JIT_BYTES_MAX]         = {INT(0xDE),          FORM_COMMUTES, false, NO_EXTRA},
};

enum {
    LOAD = PS(0x10), STORE = PS(0x11), STORE_WORD = WITH_F3 | PS(0x11), BROADCAST = INT38(0x18),
    TO_GENERAL = INT(0x7E), SHIFT_BY_CONSTANT = INT(0x72), GATHER = INT38(0x90), EXTRACT_HALF = INT3A(0x3B), INSERT = INT3A(0x18),
    BLEND = INT3A(0x4A), TERNARY_LOGIC = INT3A(0x25), TEST = INT38(0x17), TEST_TO_MASK = INT38(0x27),
    MASK_TO_VECTOR = WITH_F3 | MAP_0F38 | 0x38, MASK_NOT_XOR = PS(0x46), MASK_TEST = PS(0x98),
};
// clang-format on

/* ---- Primitives ---- */

/* The result overwrites an operand, and the three orders say which. Only the last may be in memory. */
static void put_fused(Writer *w, int opcode, int result, int a, int b, int c)
{
    enum { ORDER_213 = 0x10, ORDER_231 = 0x20 };
    if (result != a && result != b && result != c) {
        put_full(w, LOAD, result, 0, c);
        c = result;
    }
    int other = result == a ? b : a;
    if (result == c)
        put_full(w, opcode + ORDER_231, result, a == IN_MEMORY ? b : a, a == IN_MEMORY ? a : b);
    else if (other == IN_MEMORY)
        put_full(w, opcode, result, c, other);
    else
        put_full(w, opcode + ORDER_213, result, other, c);
}

/* vpternlogd's immediate is the truth table, which we get by selecting among the tables of its three operands. */
static void put_select(Writer *w, int result, int mask, int yes, int no)
{
    if (w->prefix == VEX_256) {
        put_full(w, BLEND, result, no, yes);
        put(w, mask << 4);
        return;
    }
    if (result != mask && result != yes && result != no) {
        put_full(w, LOAD, result, 0, mask);
        mask = result;
    }
    enum { FIRST = 0xF0, SECOND = 0xCC, THIRD = 0xAA };
    int third = result == yes ? no : yes, second = result == mask ? no : mask;
    int of_mask = result == mask ? FIRST : SECOND, of_yes = result == yes ? FIRST : THIRD;
    int of_no = result == no ? FIRST : no == third ? THIRD : SECOND;
    put_full(w, TERNARY_LOGIC, result, second, third);
    put(w, (of_mask & of_yes) | (~of_mask & of_no));
}

static void put_primitive(Writer *w, const MachineInstruction *instruction)
{
    const Row *row = &rows[instruction->operation];
    int result = instruction->result, a = instruction->operand[0], b = instruction->operand[1];
    bool uses_mask = row->compares && w->prefix == EVEX_512;
    if (row->form == FORM_FUSED) {
        put_fused(w, row->opcode, result, a, b, instruction->operand[2]);
    } else if (row->form == FORM_SELECT) {
        put_select(w, result, a, b, instruction->operand[2]);
    } else if (row->form == FORM_HALF) {
        x86_put_half_floats(w, instruction);
    } else if (row->form == FORM_SHIFT && b == NO_REGISTER) {
        put_full(w, SHIFT_BY_CONSTANT, row->extra, result, a);
        put(w, (int)instruction->immediate);
    } else {
        bool swaps = row->form == FORM_UNARY || row->form == FORM_SWAPPED || a == IN_MEMORY;
        put_full(w, row->opcode, uses_mask ? K1 : result, row->form == FORM_UNARY ? 0 : swaps ? b : a, swaps ? a : b);
        if (row->extra != NO_EXTRA && row->form != FORM_SHIFT)
            put(w, row->extra);
    }
    if (uses_mask)
        put_full(w, MASK_TO_VECTOR | (row->opcode & WIDE), result, 0, K1);
}

static unsigned memory_operands(int primitive)
{
    static const uint8_t by_form[] = {[FORM_UNARY] = 1, [FORM_BINARY] = 2, [FORM_COMMUTES] = 3, [FORM_SWAPPED] = 1,
                                      [FORM_SHIFT] = 2, [FORM_FUSED] = 7,  [FORM_SELECT] = 2,   [FORM_HALF] = 0};
    return by_form[rows[primitive].form];
}

/* ---- Memory and control ---- */

static void put_access(Writer *w, const MachineInstruction *instruction)
{
    int operation = instruction->operation, value = instruction->operand[0];
    if (instruction->operand[1] != NO_REGISTER) {
        put_vector(w, short_prefix(w), TO_GENERAL, instruction->operand[1], 0, RAX);
        w->index = RAX;
    }
    if (operation == MACHINE_PREFETCH) {
        PUT(w, 0x40 | w->base >> 3, 0x0F, 0x18); /* prefetcht0 */
        put_memory_operand(w, 1, 1);
        return;
    }
    if (operation == MACHINE_LOAD_WORD || operation == MACHINE_STORE_WORD)
        w->unit = sizeof(uint32_t);
    if (operation == MACHINE_STORE_WORD)
        put_vector(w, short_prefix(w), STORE_WORD, value, 0, IN_MEMORY);
    else if (operation == MACHINE_STORE)
        put_full(w, STORE, value, 0, IN_MEMORY);
    else
        put_full(w, operation == MACHINE_LOAD ? LOAD : BROADCAST, instruction->result, 0, IN_MEMORY);
}

/* Clearing the result first ends its dependence on what the register held. */
static void put_gather(Writer *w, int result, int index, int mask)
{
    put_full(w, rows[JIT_XOR].opcode, result, result, result);
    if (w->prefix == EVEX_512) {
        put_vector(w, VEX_256, MASK_NOT_XOR, K1, 0, 0);
        w->mask = K1;
    } else {
        put_full(w, rows[JIT_INT_EQUAL].opcode, mask, mask, mask);
    }
    w->index = index;
    w->has_vector_index = true;
    w->unit = sizeof(uint32_t);
    put_full(w, GATHER, result, w->prefix == EVEX_512 ? 0 : mask, IN_MEMORY);
}

/* The indices go through memory, which is quicker than taking them out of the register. */
static void put_load_quads(Writer *w, int result, int index)
{
    enum { QUAD_BYTES = 16 };
    Writer spill = {w->at, w->prefix, RDI, NO_REGISTER, .unit = w->unit};
    put_full(&spill, STORE, index, 0, IN_MEMORY);
    if (w->prefix == EVEX_512) {
        /* A load from the upper half of so wide a store would wait for it to reach the cache. */
        Writer half = {spill.at, w->prefix, RDI, NO_REGISTER, .offset = spill.unit / 2, .unit = spill.unit / 2};
        put_full(&half, EXTRACT_HALF, index, 0, IN_MEMORY);
        put(&half, 1);
        spill.at = half.at;
    }
    w->at = spill.at;
    w->index = RAX;
    w->unit = QUAD_BYTES;
    for (int quad = 0; quad < spill.unit / QUAD_BYTES; quad++) {
        PUT(w, 0x8B, 0x47, quad * QUAD_BYTES); /* mov eax, [rdi + ...] */
        if (quad == 0) {
            put_vector(w, short_prefix(w), LOAD, result, 0, IN_MEMORY);
        } else {
            put_full(w, INSERT, result, result, IN_MEMORY);
            put(w, quad);
        }
    }
}

static void put_conditional_jump(Writer *w, int mask, bool if_any)
{
    if (mask == NO_REGISTER) {
        PUT(w, 0x4D, 0x85, 0xD2); /* test r10, r10 */
    } else if (w->prefix == EVEX_512) {
        put_full(w, TEST_TO_MASK, K1, mask, mask);
        put_vector(w, VEX_128, MASK_TEST, K1, 0, K1);
    } else {
        put_full(w, TEST, mask, 0, mask);
    }
    PUT(w, 0x0F, if_any ? 0x85 : 0x84, 0, 0, 0, 0);
}

static uint8_t *encode(Writer *w, const MachineInstruction *instruction)
{
    enum { ENTER_BYTES = 11 };
    w->base = base_registers[instruction->address.base];
    w->offset = (int32_t)instruction->address.offset;
    w->index = NO_REGISTER;
    w->index_shift = (int)instruction->immediate;
    switch (instruction->operation) {
    case MACHINE_LOAD:
    case MACHINE_LOAD_WORD:
    case MACHINE_STORE:
    case MACHINE_STORE_WORD:
    case MACHINE_PREFETCH:
        put_access(w, instruction);
        break;
    case MACHINE_GATHER:
        put_gather(w, instruction->result, instruction->operand[1], instruction->operand[2]);
        break;
    case MACHINE_LOAD_QUADS:
        put_load_quads(w, instruction->result, instruction->operand[1]);
        break;
    case MACHINE_LOAD_PLACED:
    case MACHINE_STORE_PLACED:
        x86_put_placed(w, instruction);
        break;
    case MACHINE_ADVANCE:
        PUT(w, 0x48 | w->base >> 3, 0x83, 0xC0 | (w->base & 7), instruction->immediate & 0xFF); /* add */
        break;
    case MACHINE_POINT:
        PUT(w, 0x4C | w->base >> 3, 0x8B); /* mov r10, [memory] */
        put_memory_operand(w, R10, 1);
        break;
    case MACHINE_JUMP:
        PUT(w, 0xE9, 0, 0, 0, 0);
        break;
    case MACHINE_JUMP_IF_NONE:
    case MACHINE_JUMP_IF_ANY:
        put_conditional_jump(w, instruction->operand[0], instruction->operation == MACHINE_JUMP_IF_ANY);
        break;
    case MACHINE_ENTER:
        PUT(w, 0xF3, 0x0F, 0x1E, 0xFA, 0x4C, 0x8D, 0x1D); /* endbr64; lea r11, [rip + ...] */
        put_word(w, 0 - instruction->immediate - ENTER_BYTES);
        break;
    case MACHINE_RETURN:
        PUT(w, 0xC5, 0xF8, 0x77, 0xC3); /* vzeroupper; ret */
        break;
    default:
        put_primitive(w, instruction);
    }
    return w->at;
}

static uint8_t *encode_avx2(uint8_t *at, const MachineInstruction *instruction)
{
    return encode(&(Writer){at, VEX_256, .unit = 32}, instruction);
}

static uint8_t *encode_avx512(uint8_t *at, const MachineInstruction *instruction)
{
    return encode(&(Writer){at, EVEX_512, .unit = 64}, instruction);
}

static void aim(uint8_t *after, const uint8_t *target)
{
    put_word(&(Writer){.at = after - sizeof(uint32_t)}, (uint32_t)(target - after));
}

const Encoder avx2_encoder = {8, 16, encode_avx2, aim, memory_operands};
const Encoder avx512_encoder = {16, 32, encode_avx512, aim, memory_operands};
