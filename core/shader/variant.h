/* A variant is a routine that has been specialised on what some snapshots have in common, and turned into machine
 * code. Private to this folder.
 *
 *     variants.c   when to make one, and which one a snapshot takes
 *     expand.c     folds the key into the graph, and expands everything into primitives
 *     invariants.c moves work out of loops
 *     phis.c       spares a loop the copies that a `continue` makes
 *     waves.c      gathers lookups, so that the stretches between them are few and long
 *     regions.c    hands the generator each stretch of nodes that it can take, and makes one step of it
 *
 * What is left, such as a lookup that is not inlined and the control flow around it, stays a step of the executor. So
 * generated code never makes a call, and a lookup still gets a whole batch. */
#pragma once

#include "core/shader/allocate.h"

typedef struct {
    bool is_general;     /* it assumes nothing, and so serves any snapshot */
    bool may_pack;       /* as the batch says */
    int storage_count;   /* which all of a shader's snapshots have */
    uint64_t conditions; /* the value of each of the source's */
    SamplerKey sampler[MAX_KEYED_SAMPLERS];
} VariantKey;

struct Variant {
    VariantKey key;
    Routine *routine;
    Variant *next;
};

/* Takes over the nodes that `routine` was made from, once they have their locations. */
void variants_keep_source(Routine *routine, const Allocator *allocator, const Settings *settings);
void variants_destroy(Variants *variants);
/* The routine itself, or a variant that does the same for this snapshot. It may take the time to make one. */
const Routine *variants_choose(Routine *routine, const Snapshot *snapshot, bool may_pack, int lanes, bool *is_final);

/* Fills an empty graph. */
void expand(Graph *graph, const Variants *variants, const VariantKey *key);

/* Call these two in this order, between find_scalars() and prune(). */
void hoist_invariants(Nodes *nodes);
void merge_phis(Nodes *nodes);
/* In a pruned graph, spares a REPEAT the test that a NARROW of its loop has made. */
void merge_loop_tests(Nodes *nodes);
/* Reorders a pruned graph. */
void gather_lookups(Nodes *nodes);

typedef struct Regions Regions;

struct Generation {
    KernelSet kernels;
    JitTarget target;
    int usual_lanes;  /* of a batch */
    const char *name; /* for perf, or NULL */
};

/* Call it after allocator_plan(). NULL when out of memory. */
Regions *regions_create(Allocator *allocator, const Generation *generation);
void regions_destroy(Regions *regions);
/* The end of the longest region that starts at a node, which is that node if there is none. */
IrValue region_end(const Regions *regions, IrValue first);
/* Generates a region, and allocates what it hands on. Returns false if it needs no code. */
bool region_generate(Regions *regions, IrValue first, IrValue end, GeneratedStep *step);
/* Makes all that was generated executable. There may be nothing, and that is no failure. */
bool regions_install(const Regions *regions, JitCode *installed);
