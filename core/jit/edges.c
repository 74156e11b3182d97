/* Register allocation where paths meet: after a skip, and at the top of a loop. */
#include "core/jit/scan.h"

/* Registers that a loop leaves for the operands that it loads as it goes. */
enum { WORKING_REGISTERS = 2 };

static int find_holder(const Registers *registers, uint32_t virtual)
{
    for (int number = 0; number < MAX_REGISTERS; number++)
        if (registers->holds[number] == virtual)
            return number;
    return NO_REGISTER;
}

/* Makes the moves whose target no other move still reads. Returns the targets that are left, which form cycles. */
static uint32_t move_registers(Scan *scan, const int source[MAX_REGISTERS], uint32_t moves)
{
    for (uint32_t before = 0; moves != before;) {
        before = moves;
        uint32_t sources = 0;
        FOR_EACH_BIT (to, moves)
            sources |= register_bit(source[to]);
        FOR_EACH_BIT (to, moves & ~sources)
            scan_encode(scan, machine_unary(JIT_COPY, (int)to, source[to]));
        moves &= sources;
    }
    return moves;
}

/* Encodes what takes the registers of one edge to those of another. Values that die before `to` are let go, and those
 * that were born after `from` are rubbish. */
static void reconcile(Scan *scan, const Edge *from, const Edge *to)
{
    const Registers *have = &from->registers, *want = &to->registers;
    FOR_EACH_BIT (number, have->dirty) {
        const Virtual *value = &scan->virtuals[have->holds[number]];
        bool stays_dirty = want->dirty & register_bit(find_holder(want, have->holds[number]));
        if (value->born <= to->position && value->dies > to->position && !stays_dirty)
            scan_encode_store(scan, (int)number, have->holds[number]);
    }
    int source[MAX_REGISTERS];
    uint32_t moves = 0, loads = 0;
    for (int number = 0; number < MAX_REGISTERS; number++) {
        uint32_t virtual = want->holds[number];
        if (!virtual || virtual == have->holds[number] || scan->virtuals[virtual].born > from->position)
            continue;
        source[number] = find_holder(have, virtual);
        *(source[number] == NO_REGISTER ? &loads : &moves) |= register_bit(number);
    }
    uint32_t cycles = move_registers(scan, source, moves);
    FOR_EACH_BIT (number, cycles)
        if (have->dirty & register_bit(source[number]))
            scan_encode_store(scan, source[number], want->holds[number]);
    FOR_EACH_BIT (number, loads | cycles)
        scan_encode_load(scan, (int)number, want->holds[number]);
}

static Edge edge_here(const Scan *scan)
{
    return (Edge){scan->now, scan->position, .code_offset = scan->jit->code.count};
}

/* Returns where the jump ends. */
static uint32_t encode_jump(Scan *scan, int operation, int mask)
{
    scan_encode(scan, machine_unary(operation, NO_REGISTER, mask));
    return scan->jit->code.count;
}

static void aim(Scan *scan, uint32_t jump, uint32_t target)
{
    Jit *jit = scan->jit;
    if (!jit->has_failed)
        jit->encoder->aim(jit->code.at + jump, jit->code.at + target);
}

/* ---- Skips ---- */

void scan_skip(Scan *scan, int mask, JitLabel label)
{
    encode_jump(scan, MACHINE_JUMP_IF_NONE, mask);
    if (!JIT_RESERVE(scan->jit, scan->skips, 1))
        return;
    scan->skips.at[scan->skips.count] = edge_here(scan);
    scan->skips.at[scan->skips.count++].label = label;
}

/* A skip that needs reconciling lands on code of its own just before the label, which other paths jump over. */
void scan_label(Scan *scan, JitLabel label)
{
    Jit *jit = scan->jit;
    Edge here = edge_here(scan);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < scan->skips.count; i++) {
        const Edge *skip = &scan->skips.at[i];
        if (skip->label != label) {
            scan->skips.at[kept++] = *skip;
            continue;
        }
        uint32_t before = jit->code.count, over = encode_jump(scan, MACHINE_JUMP, NO_REGISTER);
        reconcile(scan, skip, &here);
        if (jit->code.count == over) {
            jit->code.count = before;
            aim(scan, skip->code_offset, before);
        } else {
            aim(scan, skip->code_offset, over);
            aim(scan, over, jit->code.count);
        }
    }
    scan->skips.count = kept;
}

/* ---- Loops ---- */

static uint32_t virtual_at(const Instruction *instruction, int i)
{
    return i < 3 ? instruction->operand[i] : instruction->result;
}

/* Marks the values from outside that the loop uses or assigns. Returns the most of its own that are alive at once. */
static int survey_loop(Scan *scan, uint32_t start)
{
    int alive = 0, most = 0;
    for (uint32_t position = start + 1; position <= end_of_loop(scan, start); position++) {
        const Instruction *instruction = &scan->jit->instructions.at[position];
        for (int i = 0; i < 4; i++) {
            uint32_t virtual = virtual_at(instruction, i);
            Virtual *value = &scan->virtuals[virtual];
            bool is_repeated =
                (i > 0 && virtual == instruction->operand[0]) || (i > 1 && virtual == instruction->operand[1]);
            value->seen_in = start;
            value->assigned_in = i == 3 ? start : value->assigned_in;
            if (virtual && value->born > start && !is_repeated)
                alive += (value->born == position) - (value->dies == position);
        }
        most = max_int(most, alive);
    }
    return most;
}

/* Gives registers to the values from outside that the loop assigns, or else only reads, while there is room. */
static void keep_for_loop(Scan *scan, uint32_t start, bool assigned, int room, uint32_t *kept)
{
    for (uint32_t position = start + 1; position <= end_of_loop(scan, start); position++) {
        for (int i = 0; i < 3 && __builtin_popcount(*kept) < room; i++) {
            uint32_t virtual = scan->jit->instructions.at[position].operand[i];
            const Virtual *value = &scan->virtuals[virtual];
            if (virtual && value->born < start && (value->assigned_in == start) == assigned)
                *kept |= register_bit(scan_fetch(scan, virtual, *kept));
        }
    }
}

/* What stays in registers is settled before the loop, so that its end has little to put back. */
void scan_begin_loop(Scan *scan)
{
    uint32_t start = scan->position, kept = 0;
    int registers = scan->jit->encoder->registers;
    int room = registers - WORKING_REGISTERS - survey_loop(scan, start);
    keep_for_loop(scan, start, true, room, &kept);
    keep_for_loop(scan, start, false, room, &kept);
    for (int number = 0; number < registers; number++) {
        const Virtual *value = &scan->virtuals[scan->now.holds[number]];
        if (!scan->now.holds[number])
            continue;
        if (__builtin_popcount(kept) < room)
            kept |= register_bit(number);
        if (!(kept >> number & 1))
            scan_evict(scan, number);
        else if (value->assigned_in == start)
            scan->now.dirty |= register_bit(number);
    }
    if (JIT_RESERVE(scan->jit, scan->loops, 1))
        scan->loops.at[scan->loops.count++] = edge_here(scan);
}

void scan_end_loop(Scan *scan, int mask)
{
    Jit *jit = scan->jit;
    const Edge *top = &scan->loops.at[--scan->loops.count];
    Edge here = edge_here(scan);
    uint32_t out = encode_jump(scan, MACHINE_JUMP_IF_NONE, mask);
    reconcile(scan, &here, top);
    bool is_direct = jit->code.count == out;
    if (is_direct)
        jit->code.count = here.code_offset;
    aim(scan, encode_jump(scan, is_direct ? MACHINE_JUMP_IF_ANY : MACHINE_JUMP, mask), top->code_offset);
    if (!is_direct)
        aim(scan, out, jit->code.count);

    for (uint32_t position = top->position + 1; position < scan->position; position++)
        for (int i = 0; i < 4; i++)
            scan_bury(scan, virtual_at(&jit->instructions.at[position], i));
}
