/* When each virtual register is born, next read, and dead. */
#include "core/jit/function.h"

/* What was born before a loop and is used in it has to last until the loop's end. */
static void note_use(Jit *jit, Virtual *virtual, uint32_t position)
{
    for (uint32_t depth = jit->open_loops.count; depth > 0 && jit->open_loops.at[depth - 1] > virtual->born; depth--)
        position = jit->instructions.at[jit->open_loops.at[depth - 1]].immediate;
    if (virtual->dies < position)
        virtual->dies = position;
}

static void find_births_and_deaths(Jit *jit)
{
    for (uint32_t position = 1; position < jit->instructions.count; position++) {
        const Instruction *instruction = &jit->instructions.at[position];
        for (int i = 0; i < 4; i++) {
            Virtual *virtual = &jit->virtuals.at[i < 3 ? instruction->operand[i] : instruction->result];
            /* A row may be assigned in code that is skipped, and then it keeps what it had. */
            if (virtual->born == NEVER)
                virtual->born = i < 3 || virtual->home_kind == HOME_ROW ? 0 : position;
            if (virtual != jit->virtuals.at)
                note_use(jit, virtual, position);
        }
        /* Recording has already made the stack deep enough. */
        if (instruction->operation == PSEUDO_LOOP)
            jit->open_loops.at[jit->open_loops.count++] = position;
        jit->open_loops.count -= instruction->operation == PSEUDO_REPEAT;
    }
}

void find_lifetimes(Jit *jit)
{
    find_births_and_deaths(jit);
    Virtual *virtuals = jit->virtuals.at;
    for (uint32_t v = 0; v < jit->virtuals.count; v++)
        virtuals[v].next_read = NEVER;
    for (uint32_t position = jit->instructions.count; position-- > 1;) {
        Instruction *instruction = &jit->instructions.at[position];
        instruction->next_read[3] = virtuals[instruction->result].next_read;
        for (int i = 0; i < 3; i++)
            instruction->next_read[i] = virtuals[instruction->operand[i]].next_read;
        for (int i = 0; i < 3; i++)
            virtuals[instruction->operand[i]].next_read = position;
    }
}
