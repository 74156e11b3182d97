#include "core/jit/scan.h"

#include <stdlib.h>

/* A value that is not read again within this many instructions is used from memory, where the CPU can. */
enum { SOON = 24 };

void scan_encode(Scan *scan, MachineInstruction instruction)
{
    Jit *jit = scan->jit;
    if (JIT_RESERVE(jit, jit->code, MAX_ENCODED_BYTES))
        jit->code.count = (uint32_t)(jit->encoder->encode(jit->code.at + jit->code.count, &instruction) - jit->code.at);
}

/* ---- Homes ---- */

static JitAddress home_of(Scan *scan, Virtual *virtual)
{
    if (virtual->home_kind != HOME_NONE)
        return virtual->home;
    virtual->home_kind = HOME_SPILL;
    if (scan->free_slots.count)
        return virtual->home = (JitAddress){0, scan->free_slots.at[--scan->free_slots.count]};
    virtual->home = (JitAddress){0, scan->spill_bytes};
    scan->spill_bytes += (uint32_t)scan->jit->encoder->lanes * sizeof(uint32_t);
    scan->jit->has_failed |= scan->spill_bytes > JIT_SPILL_BYTES;
    return virtual->home;
}

void scan_encode_load(Scan *scan, int to, uint32_t virtual)
{
    Virtual *value = &scan->virtuals[virtual];
    MachineInstruction load =
        machine_unary(value->home_kind == HOME_WORD ? MACHINE_LOAD_WORD : MACHINE_LOAD, to, NO_REGISTER);
    load.address = home_of(scan, value);
    scan_encode(scan, load);
}

void scan_encode_store(Scan *scan, int from, uint32_t virtual)
{
    MachineInstruction store = machine_unary(MACHINE_STORE, NO_REGISTER, from);
    store.address = home_of(scan, &scan->virtuals[virtual]);
    scan_encode(scan, store);
}

/* ---- Registers ---- */

void scan_write_back(Scan *scan, int from)
{
    if (scan->now.dirty & register_bit(from))
        scan_encode_store(scan, from, scan->now.holds[from]);
    scan->now.dirty &= ~register_bit(from);
}

static void release(Scan *scan, int from)
{
    scan->virtuals[scan->now.holds[from]].held_in = NO_REGISTER;
    scan->now.holds[from] = 0;
    scan->now.dirty &= ~register_bit(from);
}

void scan_evict(Scan *scan, int from)
{
    scan_write_back(scan, from);
    release(scan, from);
}

void scan_bury(Scan *scan, uint32_t virtual)
{
    Virtual *value = &scan->virtuals[virtual];
    if (!virtual || value->dies > scan->position)
        return;
    if (value->held_in != NO_REGISTER)
        release(scan, value->held_in);
    if (value->home_kind == HOME_SPILL && JIT_RESERVE(scan->jit, scan->free_slots, 1)) {
        scan->free_slots.at[scan->free_slots.count++] = value->home.offset;
        value->home_kind = HOME_NONE;
    }
}

/* The larger, the better it is to evict. What the top of the loop holds is wanted again at its end, and a value that is
 * at home already saves a store. */
static uint64_t distance_of(const Scan *scan, int number)
{
    uint32_t virtual = scan->now.holds[number], next = scan->virtuals[virtual].next_read;
    const Edge *loop = scan->loops.count ? &scan->loops.at[scan->loops.count - 1] : NULL;
    if (loop && loop->registers.holds[number] == virtual && next > end_of_loop(scan, loop->position))
        next = end_of_loop(scan, loop->position);
    return (uint64_t)(next - scan->position) << !(scan->now.dirty >> number & 1);
}

static int take_register(Scan *scan, int wanted, uint32_t keep)
{
    if (wanted != NO_REGISTER && !scan->now.holds[wanted] && !(keep >> wanted & 1))
        return wanted;
    int count = scan->jit->encoder->registers, best = 0;
    for (int number = 0; number < count; number++)
        if (!scan->now.holds[number] && !(keep >> number & 1))
            return number;
    uint64_t farthest = 0;
    for (int number = 0; number < count; number++) {
        uint64_t distance = keep >> number & 1 ? 0 : distance_of(scan, number) + 1;
        best = distance > farthest ? number : best;
        farthest = distance > farthest ? distance : farthest;
    }
    scan_evict(scan, best);
    return best;
}

static void hold(Scan *scan, int number, uint32_t virtual)
{
    scan->now.holds[number] = virtual;
    scan->virtuals[virtual].held_in = scan->virtuals[virtual].last_held_in = (int8_t)number;
}

int scan_fetch(Scan *scan, uint32_t virtual, uint32_t keep)
{
    const Virtual *value = &scan->virtuals[virtual];
    if (value->held_in == NO_REGISTER) {
        hold(scan, take_register(scan, value->last_held_in, keep), virtual);
        scan_encode_load(scan, value->held_in, virtual);
    }
    return value->held_in;
}

/* ---- Instructions ---- */

/* Which operand to leave in memory, or -1. */
static int choose_memory_operand(const Scan *scan, const Instruction *instruction)
{
    if (instruction->operation >= JIT_PRIMITIVE_COUNT || instruction->immediate)
        return -1;
    FOR_EACH_BIT (i, scan->jit->encoder->memory_operands(instruction->operation)) {
        uint32_t virtual = instruction->operand[i];
        const Virtual *value = &scan->virtuals[virtual];
        bool is_repeated = virtual == instruction->operand[(i + 1) % 3] || virtual == instruction->operand[(i + 2) % 3];
        if (value->held_in == NO_REGISTER && value->home_kind >= HOME_ROW && !is_repeated &&
            instruction->next_read[i] - scan->position > SOON)
            return (int)i;
    }
    return -1;
}

/* Returns the registers that the operands are in. */
static uint32_t fetch_operands(Scan *scan, const Instruction *instruction, MachineInstruction *machine)
{
    uint32_t keep = 0;
    int in_memory = choose_memory_operand(scan, instruction);
    for (int i = 0; i < 3; i++)
        keep |= register_bit(scan->virtuals[instruction->operand[i]].held_in);
    for (int i = 0; i < 3; i++) {
        uint32_t virtual = instruction->operand[i];
        machine->operand[i] = !virtual ? NO_REGISTER : i == in_memory ? IN_MEMORY : scan_fetch(scan, virtual, keep);
        keep |= register_bit(machine->operand[i]);
        if (i == in_memory)
            machine->address = scan->virtuals[virtual].home;
    }
    for (int i = 0; i < 3; i++)
        scan->virtuals[instruction->operand[i]].next_read = instruction->next_read[i];
    return keep;
}

/* The result takes the register of an operand that dies here, if it can: some instructions overwrite one. */
static int place_result(Scan *scan, const Instruction *instruction, const MachineInstruction *machine, uint32_t keep)
{
    Virtual *result = &scan->virtuals[instruction->result];
    int wanted = result->last_held_in;
    for (int i = 2; i >= 0 && instruction->operation != MACHINE_GATHER; i--) {
        int number = machine->operand[i];
        if (number < 0 || instruction->operand[i] == instruction->result ||
            scan->virtuals[instruction->operand[i]].dies > scan->position)
            continue;
        release(scan, number);
        keep &= ~register_bit(number);
        wanted = wanted == NO_REGISTER ? number : wanted;
    }
    if (result->held_in == NO_REGISTER)
        hold(scan, take_register(scan, wanted, keep), instruction->result);
    scan->now.dirty |= register_bit(result->held_in);
    result->next_read = instruction->next_read[3];
    return result->held_in;
}

static void scan_instruction(Scan *scan, const Instruction *instruction)
{
    MachineInstruction machine = {instruction->operation, NO_REGISTER, .address = instruction->address,
                                  instruction->immediate, instruction->list};
    if (instruction->operation == PSEUDO_FLUSH) {
        scan_write_back(scan, scan->virtuals[instruction->operand[0]].held_in);
        scan->virtuals[instruction->operand[0]].next_read = instruction->next_read[0];
        return;
    }
    uint32_t keep = fetch_operands(scan, instruction, &machine);
    if (instruction->result)
        machine.result = place_result(scan, instruction, &machine, keep);
    bool has_pairs = instruction->operation == MACHINE_LOAD_PLACED || instruction->operation == MACHINE_STORE_PLACED;
    if (instruction->operation == MACHINE_GATHER || (has_pairs && instruction->immediate))
        machine.operand[2] = take_register(scan, NO_REGISTER, keep | register_bit(machine.result));

    if (instruction->operation == PSEUDO_SKIP)
        scan_skip(scan, machine.operand[0], instruction->immediate);
    else if (instruction->operation == PSEUDO_LABEL)
        scan_label(scan, instruction->immediate);
    else if (instruction->operation == PSEUDO_LOOP)
        scan_begin_loop(scan);
    else if (instruction->operation == PSEUDO_REPEAT)
        scan_end_loop(scan, machine.operand[0]);
    else if (instruction->operation != JIT_COPY || machine.result != machine.operand[0])
        scan_encode(scan, machine);
}

void encode_function(Jit *jit, uint32_t pool_offset)
{
    Scan scan = {.jit = jit, jit->virtuals.at, .spill_bytes = ENCODER_SPILL_BYTES};
    scan_encode(&scan, (MachineInstruction){MACHINE_ENTER, .immediate = jit->code.count - pool_offset});
    for (scan.position = 1; scan.position < jit->instructions.count && !jit->has_failed; scan.position++) {
        const Instruction *instruction = &jit->instructions.at[scan.position];
        scan_instruction(&scan, instruction);
        for (int i = 0; i < 3; i++)
            scan_bury(&scan, instruction->operand[i]);
        scan_bury(&scan, instruction->result);
    }
    scan_encode(&scan, (MachineInstruction){.operation = MACHINE_RETURN});
    jit->has_failed |= scan.skips.count > 0; /* a label is missing */
    free(scan.skips.at);
    free(scan.loops.at);
    free(scan.free_slots.at);
}
