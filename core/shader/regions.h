/* Shared by regions.c, which finds the regions, and lower.c, which turns their nodes into instructions. */
#pragma once

#include "core/shader/variant.h"

/* The arguments of a generated function. Those of rows point to the strip's own lanes. */
enum {
    ARGUMENT_SCRATCH,
    ARGUMENT_BATCH_ROWS,
    ARGUMENT_SCRATCH_ROWS,
    ARGUMENT_SNAPSHOT,
    ARGUMENT_LANE_NUMBERS,
    ARGUMENT_FRAME
};

#define NOT_YET UINT32_MAX

typedef struct {
    JitValue value;
    uint32_t function; /* the one that `value` belongs to */
    bool needs_flush;
    bool needs_executor;
    bool runs_once;          /* a scalar that its region computes for the whole batch, ahead of the strips */
    JitLabel label;          /* of an OPEN */
    uint32_t ready, readers; /* for schedule.c: when its result is, or NOT_YET; and how many have still to read it */
} Lowered;

struct Regions {
    Allocator *allocator;
    const Generation *generation;
    Jit *jit;
    Lowered *of;        /* by node */
    uint32_t functions; /* how many there are */
    bool is_long;
};

/* Records the instructions of the current function: that for a strip, or with no vectors the one that runs once. */
void lower_region(Regions *regions, IrValue first, IrValue end, int vectors);
