/* Linear-scan register allocation: one pass, which encodes as it goes. Shared by linear_scan.c (straight code) and
 * edges.c (skips and loops).
 *
 * A value has a register from when it is needed until it dies or is evicted. The one to evict is the one whose next
 * read is farthest away, which is optimal in straight code (Belady). Where two paths meet, one of them moves, stores
 * and loads until its registers hold what the other's do. */
#pragma once

#include "core/jit/function.h"

/* Whatever is alive and not in here is at its home. */
typedef struct {
    uint32_t holds[MAX_REGISTERS]; /* a virtual register, or 0 */
    uint32_t dirty;                /* a bit for each register whose value is not at its home too */
} Registers;

/* A jump, or the top of a loop. */
typedef struct {
    Registers registers;
    uint32_t position, code_offset;
    JitLabel label;
} Edge;

typedef struct {
    Jit *jit;
    Virtual *virtuals;
    uint32_t position;
    Registers now;
    GROWING(Edge) skips; /* those that have not landed */
    GROWING(Edge) loops;
    GROWING(uint32_t) free_slots;
    uint32_t spill_bytes;
} Scan;

void scan_encode(Scan *scan, MachineInstruction instruction);
/* These two only move data. */
void scan_encode_load(Scan *scan, int to, uint32_t virtual);
void scan_encode_store(Scan *scan, int from, uint32_t virtual);

/* Returns the register that holds it. Those in `keep` are not evicted. */
int scan_fetch(Scan *scan, uint32_t virtual, uint32_t keep);
void scan_write_back(Scan *scan, int from);
void scan_evict(Scan *scan, int from);
/* Frees the register and the spill slot of a value, if the scan has reached its death. */
void scan_bury(Scan *scan, uint32_t virtual);

void scan_skip(Scan *scan, int mask, JitLabel label);
void scan_label(Scan *scan, JitLabel label);
void scan_begin_loop(Scan *scan);
void scan_end_loop(Scan *scan, int mask);

static inline uint32_t register_bit(int number)
{
    return number < 0 ? 0 : 1U << number;
}

static inline uint32_t end_of_loop(const Scan *scan, uint32_t start)
{
    return scan->jit->instructions.at[start].immediate;
}

static inline MachineInstruction machine_unary(int operation, int result, int operand)
{
    return (MachineInstruction){operation, result, .operand = {operand, NO_REGISTER, NO_REGISTER}};
}
