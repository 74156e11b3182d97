/* How an x86-64 vector instruction is laid out in bytes: its prefix, opcode and operands. Only for x86*.c. */
#pragma once

#include "core/jit/machine.h"

#include <string.h>

/* An opcode, with its map and its mandatory prefix. */
enum { MAP_0F = 0x100, MAP_0F38 = 0x200, MAP_0F3A = 0x300, WITH_66 = 0x1000, WITH_F3 = 0x2000 };
enum { WIDE = 0x4000 }; /* the bit W, for elements of 64 bits */
#define PS(byte) (MAP_0F | (byte))
#define PD(byte) (WIDE | WITH_66 | MAP_0F | (byte))
#define INT(byte) (WITH_66 | MAP_0F | (byte))
#define INT38(byte) (WITH_66 | MAP_0F38 | (byte))
#define INT3A(byte) (WITH_66 | MAP_0F3A | (byte))

enum { RAX, RCX, RDX, RBX, RSP, RBP, RSI, RDI, R8, R9, R10, R11 };

static const uint8_t base_registers[BASES] = {RDI, RSI, RDX, RCX, R8, R9, [JIT_POINTER] = R10, [BASE_POOL] = R11};

typedef enum { VEX_128, VEX_256, EVEX_128, EVEX_256, EVEX_512 } Prefix;

typedef struct {
    uint8_t *at;
    Prefix prefix;
    /* The memory operand. */
    int base, index, index_shift;
    bool has_vector_index;
    int32_t offset;
    int unit; /* the bytes that it takes, which scale EVEX's short offsets */
    int mask; /* a mask register */
} Writer;

static inline void put(Writer *w, int byte)
{
    *w->at++ = (uint8_t)byte;
}

static inline void put_bytes(Writer *w, const void *bytes, size_t count)
{
    memcpy(w->at, bytes, count);
    w->at += count;
}

#define PUT(w, ...) put_bytes(w, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

static inline void put_word(Writer *w, uint32_t word)
{
    PUT(w, word & 0xFF, word >> 8 & 0xFF, word >> 16 & 0xFF, word >> 24);
}

/* No base is RSP or R12, which would need a SIB byte; nor RBP or R13, which would need an offset. */
static inline void put_memory_operand(Writer *w, int reg, int unit)
{
    bool is_short = w->offset % unit == 0 && w->offset / unit < 128;
    int mode = w->offset == 0 ? 0x00 : is_short ? 0x40 : 0x80;
    put(w, mode | (reg & 7) << 3 | (w->index == NO_REGISTER ? w->base & 7 : 4));
    if (w->index != NO_REGISTER)
        put(w, w->index_shift << 6 | (w->index & 7) << 3 | (w->base & 7));
    if (mode == 0x40)
        put(w, w->offset / unit);
    if (mode == 0x80)
        put_word(w, (uint32_t)w->offset);
}

/* The operands are named by their fields: `reg`, `vvvv` (0 if there is none), and `rm`, which may be IN_MEMORY. */
static inline void put_vector(Writer *w, Prefix prefix, int opcode, int reg, int vvvv, int rm)
{
    int map = opcode >> 8 & 3, mandatory = opcode >> 12 & 3, index = w->index == NO_REGISTER ? 0 : w->index;
    int x = rm == IN_MEMORY ? index >> 3 & 1 : rm >> 4, b = (rm == IN_MEMORY ? w->base : rm) >> 3 & 1;
    int extensions = ((reg >> 3 & 1) << 7 | x << 6 | b << 5) ^ 0xE0;
    int second = (opcode & WIDE ? 0x80 : 0) | (~vvvv & 15) << 3 | (prefix == VEX_128 ? 0 : 4) | mandatory;
    if (prefix >= EVEX_128) {
        int high = w->has_vector_index && rm == IN_MEMORY ? index >> 4 : vvvv >> 4;
        PUT(w, 0x62, extensions | (reg & 16 ? 0 : 16) | map, second,
            (prefix - EVEX_128) << 5 | (high ? 0 : 8) | w->mask);
    } else if (map == 1 && !x && !b && !(opcode & WIDE)) {
        PUT(w, 0xC5, (extensions & 0x80) | second);
    } else {
        PUT(w, 0xC4, extensions | map, second);
    }
    put(w, opcode & 0xFF);
    if (rm == IN_MEMORY)
        put_memory_operand(w, reg, prefix >= EVEX_128 ? w->unit : 1);
    else
        put(w, 0xC0 | (reg & 7) << 3 | (rm & 7));
}

static inline void put_full(Writer *w, int opcode, int reg, int vvvv, int rm)
{
    put_vector(w, w->prefix, opcode, reg, vvvv, rm);
}

static inline Prefix short_prefix(const Writer *w)
{
    return w->prefix == EVEX_512 ? EVEX_128 : VEX_128;
}

/* x86_pixels.c: TO_HALF, WIDEN_LOW and WIDEN_HIGH; and the loads and stores of places. */
void x86_put_half_floats(Writer *w, const MachineInstruction *instruction);
void x86_put_placed(Writer *w, const MachineInstruction *instruction);
