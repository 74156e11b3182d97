/* What the environment asks of us. Read anew for each context, by any thread. */
#pragma once

#include "simd/cpu.h"

typedef struct {
    int threads; /* the caller's included */
    KernelSet kernels;
    bool print_errors;   /* TESSERA_DEBUG=errors */
    bool print_stats;    /* TESSERA_DEBUG=stats */
    bool maps_heat;      /* TESSERA_HEAT_MAP */
    bool general_only;   /* TESSERA_DEBUG=general: no fast path, no shortcut */
    unsigned routes_off; /* TESSERA_DEBUG=no-ROUTE: a bit for each Route */
} Settings;

/* A bad value gets the default, and one warning in the life of the process. */
Settings settings_from_environment(void);
