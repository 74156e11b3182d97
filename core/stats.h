/* What TESSERA_DEBUG=stats reports: totals for the whole process, printed when it exits. Any thread may add. */
#pragma once

#include "core/basics.h"

typedef enum {
    COUNT_SCENES,
    COUNT_DRAWS,
    COUNT_PRIMITIVES, /* as recorded */
    COUNT_TILE_VISITS,
    COUNT_VISITS_SKIPPED, /* by depth bounds or by what lies in front */
    COUNT_COVERED,
    COUNT_STIPPLED_OUT,
    COUNT_PAINTED, /* fragments coloured by a fast path */
    COUNT_BATCHED, /* and by the general one */
    COUNT_GEOMETRY_NS,
    COUNT_TILES_NS,
    COUNT_RECORDING_NS, /* from a scene's first draw until it is flushed */
    COUNT_WAITING_NS,   /* from then until it is drawn */
    COUNT_KINDS,
} Count;

typedef struct {
    uint64_t of[COUNT_KINDS];
} Counts;

/* Moves `counts` into the totals. */
void stats_collect(Counts *counts);
/* Notes that a draw of `primitives` missed a fast path. `reason` is a constant string. */
void stats_note_miss(const char *reason, uint64_t primitives);
uint64_t monotonic_ns(void);

/* The file that TESSERA_HEAT_MAP names, or NULL. */
const char *heat_map_path(void);
void heat_map_add(int column, int row, uint64_t ns);
