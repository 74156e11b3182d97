/* What TESSERA_DEBUG=stats reports: totals for the whole process, printed when it exits. Any thread may add. */
#pragma once

#include "core/basics.h"
#include "core/pipeline/routes.h"

typedef enum {
    COUNT_PASSES,
    COUNT_DRAWS,
    COUNT_PRIMITIVES, /* as recorded */
    COUNT_TILE_VISITS,
    COUNT_ROUTES, /* for each Route, the visits that took it */
    COUNT_COVERED = COUNT_ROUTES + ROUTE_COUNT,
    COUNT_STIPPLED_OUT,
    COUNT_SHADED, /* in tiles, one by one; a flat colour is only painted */
    COUNT_GEOMETRY_NS,
    COUNT_TILES_NS,
    COUNT_RECORDING_NS, /* from a pass's first draw until it is submitted */
    COUNT_WAITING_NS,   /* from then until it is drawn */
    COUNT_KINDS,
} Count;

typedef struct {
    uint64_t of[COUNT_KINDS];
} Counts;

/* Moves `counts` into the totals. */
void stats_collect(Counts *counts);
uint64_t stats_total(Count which);
/* Notes that a draw of `primitives` missed a fast path. `reason` is a constant string. */
void stats_note_miss(const char *reason, uint64_t primitives);
uint64_t monotonic_ns(void);

/* The file that TESSERA_HEAT_MAP names, or NULL. */
const char *heat_map_path(void);
void heat_map_add(int column, int row, uint64_t ns);
