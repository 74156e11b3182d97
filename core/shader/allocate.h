/* Register allocation for the executor, whose registers are rows and words of memory. Private to this folder.
 *
 * Inputs are read where the batch has them, and results go straight to their output rows. Any other value takes the
 * lowest row that is free, so the working set stays small enough for the first-level cache. */
#pragma once

#include "core/shader/routine.h"

typedef struct {
    Location location;
    IrValue coalesced;  /* the phi that it is computed straight into, or 0 */
    IrValue last_use;   /* the last node that needs it */
    IrValue dying;      /* the first value whose last use is this node */
    IrValue also_dying; /* the next with the same last use */
} Allocation;

typedef struct {
    Nodes *nodes;
    const Shader *shader;
    Routine *routine;
    Allocation *of; /* by node */
    uint32_t scalar_count;
    bool is_taken[IR_MAX_ROWS];
} Allocator;

/* Finds the lifetimes. `of` starts zeroed. */
void allocator_plan(Allocator *allocator);
/* Gives a value its location, unless it has one. Failure shows in nodes->status. */
Location allocate_value(Allocator *allocator, IrValue value);
/* Frees the rows of the values that `node` is the last to need. */
void allocator_retire(Allocator *allocator, IrValue node);

Location allocate_rows(Allocator *allocator, uint32_t count);
void allocator_free_rows(Allocator *allocator, Location first, uint32_t count);
Location allocate_scalar(Allocator *allocator);

Location input_location(IrStage stage, int input);
Location output_location(int output);
Location uniform_location(const Shader *shader, uint32_t word);
/* Of its BufferView. */
Location buffer_location(const Shader *shader, uint32_t buffer);
