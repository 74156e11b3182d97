/* The longer sequences that writing pixels takes on x86-64. Shuffles are what they run short of, so where a store or
 * a load can stand in for one, it does. */
#include "core/jit/x86_bytes.h"

// clang-format off
enum {
    LOAD = PS(0x10), STORE = PS(0x11),
    LOAD_PAIR = WITH_F3 | PS(0x7E), LOAD_HIGH_PAIR = PS(0x16), STORE_PAIR = PS(0x13), STORE_HIGH_PAIR = PS(0x17),
    INSERT_QUAD = INT3A(0x18), EXTRACT_QUAD = INT3A(0x19), INSERT_SPAN = INT3A(0x1A), EXTRACT_SPAN = INT3A(0x1B),
    FROM_HALVES = INT38(0x13), TO_HALVES = INT3A(0x1D), EXTEND_SHORTS = INT38(0x33),
    PERMUTE_PAIRS = WIDE | INT3A(0x00), SHUFFLE_QUADS = INT3A(0x23),
};
// clang-format on

enum { SPAN_BYTES = 32, PAIR_BYTES = 8 };

void x86_put_half_floats(Writer *w, const MachineInstruction *instruction)
{
    enum { TO_NEAREST = 0, EVEN = 0x08, ODD = 0x0D };
    int result = instruction->result, a = instruction->operand[0];
    if (instruction->operation == JIT_TO_HALF) {
        w->base = RDI;
        w->offset = 0;
        put_full(w, TO_HALVES, a, 0, IN_MEMORY);
        put(w, TO_NEAREST);
        put_full(w, EXTEND_SHORTS, result, 0, IN_MEMORY);
        return;
    }
    put_full(w, PERMUTE_PAIRS, result, 0, a);
    put(w, instruction->operation == JIT_WIDEN_LOW ? EVEN : ODD);
    if (w->prefix == EVEX_512) {
        put_full(w, SHUFFLE_QUADS, result, result, result);
        put(w, EVEN);
    }
    put_full(w, FROM_HALVES, result, 0, result);
}

/* Loads an entry of the list into RAX: a byte or a word. */
static void put_place(Writer *w, JitAddress list, int entry, bool is_byte)
{
    Writer load = {w->at, .base = base_registers[list.base], NO_REGISTER};
    load.offset = (int32_t)list.offset + entry * (is_byte ? 1 : (int)sizeof(uint32_t));
    if (load.base >> 3)
        put(&load, 0x41);
    if (is_byte)
        PUT(&load, 0x0F, 0xB6); /* movzx */
    else
        put(&load, 0x8B);
    put_memory_operand(&load, RAX, 1);
    w->at = load.at;
    w->index = RAX;
}

static void put_spans(Writer *w, const MachineInstruction *instruction, bool loads)
{
    int value = loads ? instruction->result : instruction->operand[0], spans = w->unit / SPAN_BYTES;
    w->unit = SPAN_BYTES;
    w->index_shift = 0;
    for (int span = 0; span < spans; span++) {
        put_place(w, instruction->list, span, true);
        PUT(w, 0xC1, 0xE0, __builtin_ctz(SPAN_BYTES)); /* shl eax */
        if (span == 0) {
            put_vector(w, spans > 1 ? EVEX_256 : VEX_256, loads ? LOAD : STORE, value, 0, IN_MEMORY);
        } else {
            put_full(w, loads ? INSERT_SPAN : EXTRACT_SPAN, value, loads ? value : 0, IN_MEMORY);
            put(w, span);
        }
    }
}

/* Between the first quad of a register and two rows of memory. */
static void put_pairs(Writer *w, int quad, int32_t stride, bool loads)
{
    int load = w->prefix == EVEX_512 ? WIDE | LOAD_PAIR : LOAD_PAIR;
    put_vector(w, short_prefix(w), loads ? load : STORE_PAIR, quad, 0, IN_MEMORY);
    w->offset += stride;
    put_vector(w, short_prefix(w), loads ? LOAD_HIGH_PAIR : STORE_HIGH_PAIR, quad, loads ? quad : 0, IN_MEMORY);
    w->offset -= stride;
}

static void put_quads(Writer *w, const MachineInstruction *instruction, bool loads)
{
    int value = loads ? instruction->result : instruction->operand[0], spare = instruction->operand[2];
    int quads = w->unit / (2 * PAIR_BYTES);
    w->unit = PAIR_BYTES;
    w->index_shift = 2;
    for (int quad = 0; quad < quads; quad++) {
        if (quad > 0 && !loads) {
            put_full(w, EXTRACT_QUAD, value, 0, spare);
            put(w, quad);
        }
        put_place(w, instruction->list, quad, false);
        put_pairs(w, quad > 0 ? spare : value, (int32_t)instruction->immediate, loads);
        if (quad > 0 && loads) {
            put_full(w, INSERT_QUAD, value, value, spare);
            put(w, quad);
        }
    }
}

void x86_put_placed(Writer *w, const MachineInstruction *instruction)
{
    (instruction->immediate ? put_quads : put_spans)(w, instruction, instruction->operation == MACHINE_LOAD_PLACED);
}
