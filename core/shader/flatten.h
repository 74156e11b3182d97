/* flatten() runs the recorded shader once, on names in place of numbers. A variable holds the node of its current
 * value, a branch on a constant goes one way only, and a loop that constants end soon is unrolled by simply running
 * it. Shared by flatten.c (straight code), flatten_variables.c and flatten_control.c. */
#pragma once

#include "core/shader/graph.h"

/* A variable that a branch, block or loop may change, and that outlives it. */
typedef struct {
    uint32_t variable;
    IrValue before, other;
} Change;

/* A range of Flattener.changes. */
typedef struct {
    uint32_t first, end;
} Changes;

typedef enum {
    STORAGE_VALUES,
    STORAGE_WANTS_ROWS, /* a computed index turned up, so we shall start again */
    STORAGE_ROWS,       /* its first variable holds a NODE_ARRAY */
} Storage;

typedef struct Block Block;

typedef struct {
    Graph *graph;
    const IrBuilder *source;
    IrValue mask; /* the lanes that reach this point */

    /* By recorded node. */
    IrValue *value;
    bool *stays_rolled;
    /* By variable. */
    IrValue *variable;
    uint32_t *declaration_of;
    uint32_t *last_noted; /* when it was last added to `changes` */
    /* By declaration. */
    uint8_t *storage;

    Change *changes; /* a stack */
    uint32_t change_count, change_capacity, notings;

    Block *block;      /* the innermost */
    Block *leaving;    /* set while all of its lanes are on their way out of it */
    int branch_depth;  /* of branches and loops that are decided at run time */
    int loop_depth;    /* of those loops alone */
    uint32_t verdicts; /* how many branches constants have decided */
    uint32_t rolled_loops;
    uint32_t iterations; /* one variable more: what a lane has spent since it entered the outermost loop */
    uint64_t work;
} Flattener;

/* Runs the recorded nodes from `first` up to `end`, or until no lane is left. */
void flatten_nodes(Flattener *f, uint32_t first, uint32_t end);

void flatten_if(Flattener *f, uint32_t position);
/* Or a loop. */
void flatten_block(Flattener *f, uint32_t position);
void flatten_leave(Flattener *f, IrLabel label);
void flatten_discard(Flattener *f);

void flatten_declaration(Flattener *f, uint32_t declaration);
IrValue flatten_load(Flattener *f, IrVariables range, IrValue index);
void flatten_store(Flattener *f, IrVariables range, IrValue index, IrValue value);
/* Pushes the changes of the construct at `position`. The caller pops them. */
Changes push_changes(Flattener *f, uint32_t position);

/* Whether `index` is a constant, and if so its value, clamped to 0..count-1. */
bool is_constant_index(const Flattener *f, IrValue index, uint32_t count, uint32_t *value);

static inline bool flatten_has_failed(const Flattener *f)
{
    return f->graph->nodes.status != IR_OK;
}

/* Counts steps of any kind, to bound the time that a link takes. */
static inline void spend(Flattener *f, uint32_t work)
{
    f->work += work;
    if (f->work > 1 << 28)
        nodes_fail(&f->graph->nodes, IR_TOO_LONG);
}
