/* The table of write routines. It only grows, so it needs no lock. */
#include "core/pipeline/routines.h"

#include <stdio.h>
#include <stdlib.h>

enum { TABLE_BITS = 8, TABLE_SIZE = 1 << TABLE_BITS, MAX_PROBES = 16 };
/* Generating a routine takes about as long as this many batches take without one. */
enum { HOT_BATCHES = 48 };

typedef struct {
    _Atomic uint64_t key;            /* 0 while it is free */
    _Atomic(JitFunction *) function; /* NULL while it is being made, or if that failed */
    atomic_uint heat;                /* of all the keys that start here, so that cold ones take no room */
    JitCode code;
} Entry;

struct WriteRoutines {
    JitTarget target;
    unsigned hot_batches;
    bool names_code;
    Entry entry[TABLE_SIZE];
};

JitTarget generation_target(const Settings *settings)
{
    if (settings->generates == GENERATE_NEVER || settings->kernels == KERNELS_PORTABLE ||
        (settings->general_only && settings->generates != GENERATE_ALWAYS))
        return JIT_NONE;
    JitTarget best = jit_best_target();
    return best == JIT_AVX512 && settings->avoids_avx512 ? JIT_AVX2 : best;
}

WriteRoutines *write_routines_create(const Settings *settings)
{
    JitTarget target = generation_target(settings);
    WriteRoutines *routines = target == JIT_NONE ? NULL : calloc(1, sizeof *routines);
    if (routines) {
        routines->target = target;
        routines->hot_batches = settings->generates == GENERATE_ALWAYS ? 1 : HOT_BATCHES;
        routines->names_code = settings->names_code;
    }
    return routines;
}

void write_routines_destroy(WriteRoutines *routines)
{
    for (int i = 0; routines && i < TABLE_SIZE; i++)
        jit_uninstall(routines->entry[i].code);
    free(routines);
}

static __attribute__((noinline)) JitFunction *make_routine(const WriteRoutines *routines, Entry *entry,
                                                           const Writer *writer, Strip strip, ColorForm form)
{
    JitTarget target = routines->target == JIT_AVX512 && strip == STRIP_OF_TWO_QUADS ? JIT_AVX2 : routines->target;
    Jit *jit = jit_create(target);
    if (!jit)
        return NULL;
    static const char *const strips[] = {"two_quads", "four_quads", "spans", "run"};
    char name[64];
    (void)snprintf(name, sizeof name, "tessera_write_%s_of_format_%d", strips[strip], (int)writer->format);
    uint32_t start = generate_write(jit, target, writer, strip, form);
    if (start)
        entry->code = jit_install(jit_code(jit), routines->names_code ? name : NULL);
    jit_destroy(jit);
    JitFunction *function = entry->code.bytes ? (JitFunction *)(uintptr_t)(entry->code.bytes + start) : NULL;
    atomic_store_explicit(&entry->function, function, memory_order_release);
    return function;
}

JitFunction *write_routine(WriteRoutines *routines, const Writer *writer, Strip strip, ColorForm form)
{
    if (!routines)
        return NULL;
    uint64_t key = (writer->key << 4 | form << 2 | strip) + 1;
    size_t first = (size_t)(key * 0x9E3779B97F4A7C15 >> (64 - TABLE_BITS));
    for (size_t probe = 0; probe < MAX_PROBES; probe++) {
        Entry *entry = &routines->entry[(first + probe) % TABLE_SIZE];
        uint64_t found = atomic_load_explicit(&entry->key, memory_order_relaxed);
        if (found == key)
            return atomic_load_explicit(&entry->function, memory_order_acquire);
        if (found)
            continue;
        atomic_uint *heat = &routines->entry[first].heat;
        if (atomic_fetch_add_explicit(heat, 1, memory_order_relaxed) + 1 < routines->hot_batches ||
            !atomic_compare_exchange_strong(&entry->key, &found, key))
            return NULL;
        atomic_store_explicit(heat, 0, memory_order_relaxed);
        return make_routine(routines, entry, writer, strip, form);
    }
    return NULL;
}
