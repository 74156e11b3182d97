/* Register allocation: where each value lives. Private to this folder.
 *
 * Inputs are read where the batch has them, and results go straight to their output rows. Any other row takes the
 * lowest place that is free, so the working set stays small enough for the first-level cache. */
#pragma once

#include "core/shader/routine.h"

typedef struct {
    Location location;
    IrValue partner;    /* the cell that it is computed straight into, or 0 */
    IrValue last_use;   /* the last node that needs it */
    IrValue dying;      /* the first value whose last use is this node */
    IrValue also_dying; /* the next with the same last use */
} Place;

typedef struct {
    Nodes *nodes;
    Shader *shader;
    Routine *routine;
    Place *of; /* by node */
    uint32_t scalar_count;
    bool is_taken[IR_MAX_ROWS];
} Places;

/* Finds the lifetimes. `of` starts zeroed. */
void places_plan(Places *places);
/* Gives a value its location, unless it has one. Failure shows in nodes->status. */
Location places_define(Places *places, IrValue value);
/* Frees the rows of the values that `node` is the last to need. */
void places_retire(Places *places, IrValue node);

Location places_take_rows(Places *places, uint32_t count);
void places_free_rows(Places *places, Location first, uint32_t count);
Location places_take_scalar(Places *places);
Location uniform_location(const Shader *shader, uint32_t word);
Location output_location(int output);
