#include "core/stats.h"

#include <inttypes.h>
#include <stdatomic.h>
#include <stdio.h>
#include <time.h>

enum { MAX_REASONS = 32 };

static atomic_uint_fast64_t totals[COUNT_KINDS];
static struct {
    _Atomic(const char *) reason;
    atomic_uint_fast64_t draws, primitives;
} misses[MAX_REASONS];

uint64_t monotonic_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
}

void stats_collect(Counts *counts)
{
    for (int i = 0; i < COUNT_KINDS; i++)
        if (counts->of[i])
            atomic_fetch_add_explicit(&totals[i], counts->of[i], memory_order_relaxed);
    *counts = (Counts){0};
}

uint64_t stats_total(Count which)
{
    return totals[which];
}

void stats_note_miss(const char *reason, uint64_t primitives)
{
    for (int i = 0; i < MAX_REASONS; i++) {
        const char *known = NULL;
        if (atomic_compare_exchange_strong(&misses[i].reason, &known, reason) || known == reason) {
            misses[i].draws++;
            misses[i].primitives += primitives;
            return;
        }
    }
}

static void print_count(const char *label, uint64_t count)
{
    (void)fprintf(stderr, "tessera:   %-38s %14" PRIu64 "\n", label, count);
}

static void print_time(const char *label, Count which)
{
    (void)fprintf(stderr, "tessera:   %-38s %14.3f ms\n", label, (double)totals[which] / 1e6);
}

/* Nothing is counted unless it was asked for, so this prints nothing unasked. */
__attribute__((destructor)) static void print_totals(void)
{
    if (!totals[COUNT_PASSES])
        return;
    (void)fprintf(stderr, "tessera: statistics\n");
    print_count("passes", totals[COUNT_PASSES]);
    print_count("draws", totals[COUNT_DRAWS]);
    print_count("primitives", totals[COUNT_PRIMITIVES]);
    print_count("visits of a primitive to a tile", totals[COUNT_TILE_VISITS]);
    for (int route = 0; route < ROUTE_COUNT; route++)
        if (totals[COUNT_ROUTES + route])
            (void)fprintf(stderr, "tessera:     by route %-27s %14" PRIu64 "\n", route_name((Route)route),
                          (uint64_t)totals[COUNT_ROUTES + route]);
    print_count("fragments covered", totals[COUNT_COVERED]);
    print_count("  stippled out", totals[COUNT_STIPPLED_OUT]);
    print_count("  shaded in tiles", totals[COUNT_SHADED]);
    print_time("application: recording", COUNT_RECORDING_NS);
    print_time("application: waiting for passes", COUNT_WAITING_NS);
    print_time("all threads: geometry and binning", COUNT_GEOMETRY_NS);
    print_time("all threads: tiles", COUNT_TILES_NS);
    for (int i = 0; i < MAX_REASONS && misses[i].reason; i++)
        (void)fprintf(stderr, "tessera:   missed a fast path: %s (%" PRIu64 " draws, %" PRIu64 " primitives)\n",
                      misses[i].reason, (uint64_t)misses[i].draws, (uint64_t)misses[i].primitives);
}
