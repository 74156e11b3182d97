/* What the environment asks of us. Read anew for each context, by any thread. */
#pragma once

#include "simd/cpu.h"

typedef enum { GENERATE_WHEN_HOT, GENERATE_NEVER, GENERATE_ALWAYS } Generates;

typedef struct {
    int threads; /* the caller's included */
    KernelSet kernels;
    Generates generates; /* TESSERA_JIT */
    bool avoids_avx512;  /* TESSERA_SIMD names a kernel set, so generated code keeps to it too */
    bool names_code;     /* TESSERA_DEBUG=perf */
    bool print_errors;   /* TESSERA_DEBUG=errors */
    bool print_stats;    /* TESSERA_DEBUG=stats */
    bool maps_heat;      /* TESSERA_HEAT_MAP */
    bool general_only;   /* TESSERA_DEBUG=general: no fast path, no shortcut */
    unsigned routes_off; /* TESSERA_DEBUG=no-ROUTE: a bit for each Route */
} Settings;

/* A bad value gets the default, and one warning in the life of the process. */
Settings settings_from_environment(void);
