/* What routine.c and steps.c share. Private to this folder. */
#pragma once

#include "core/shader/variant.h"

typedef struct {
    Allocator allocator;
    const ArithmeticKernels *arithmetic;
    const ExecutorKernels *executor;
    const SamplingKernels *sampling;
    const CallKernels *calls;
    Regions *regions; /* only for a variant */
    IrValue current;
    /* By node. Of a LOOP: its first step. Of an OPEN: its last NARROW, whose `jump` names the one before. */
    uint32_t *step_of;
    Location borrowed[LOOKUP_VALUES + IR_CALL_OPERANDS]; /* rows that hold scalars for the current step */
    int borrowed_count;
} Writer;

/* Fills the routine's prologue and body. Failure shows in the nodes' status. */
void write_steps(Writer *writer);
