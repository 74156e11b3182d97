#include "core/settings.h"

#include "core/basics.h"
#include "core/pipeline/routes.h"
#include "core/schedule/cpus.h"
#include "core/schedule/trace.h"
#include "core/sizes.h"
#include "core/stats.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void warn_once(atomic_flag *warned, const char *name, const char *value, const char *advice)
{
    if (!atomic_flag_test_and_set(warned))
        (void)fprintf(stderr, "tessera: ignoring %s=%s: %s\n", name, value, advice);
}

static int default_threads(void)
{
    CpuMask allowed = {0};
    cpu_mask_add(&allowed, 0);
    int cpus = cpu_mask_count(&allowed) ? cpu_mask_count(&allowed) : (int)sysconf(_SC_NPROCESSORS_ONLN);
    return clamp_int(min_int(cpus, cgroup_cpu_quota("")), 1, TS_MAX_THREADS);
}

static int read_threads(void)
{
    static atomic_flag warned = ATOMIC_FLAG_INIT;
    const char *text = getenv("TESSERA_THREADS");
    if (!text || !*text)
        return default_threads();
    char *end;
    long threads = strtol(text, &end, 10);
    if (!*end && threads >= 1 && threads <= TS_MAX_THREADS)
        return (int)threads;
    warn_once(&warned, "TESSERA_THREADS", text, "it must be a whole number from 1 to 256");
    return default_threads();
}

static KernelSet read_kernels(void)
{
    static atomic_flag warned = ATOMIC_FLAG_INIT;
    const char *text = getenv("TESSERA_SIMD");
    if (!text || !*text)
        return kernel_set_best();
    const char *advice = "it must be portable, avx2 or neon";
    for (KernelSet set = 0; set < KERNEL_SET_COUNT; set++) {
        if (strcmp(text, kernel_set_name(set)) != 0)
            continue;
        if (kernel_set_is_available(set))
            return set;
        advice = "this CPU cannot run those kernels";
    }
    warn_once(&warned, "TESSERA_SIMD", text, advice);
    return kernel_set_best();
}

static Generates read_generates(void)
{
    static atomic_flag warned = ATOMIC_FLAG_INIT;
    static const char *const names[] = {
        [GENERATE_WHEN_HOT] = "on", [GENERATE_NEVER] = "off", [GENERATE_ALWAYS] = "always"};
    const char *text = getenv("TESSERA_JIT");
    for (int i = 0; text && i < COUNT_OF(names); i++)
        if (strcmp(text, names[i]) == 0)
            return (Generates)i;
    if (text && *text)
        warn_once(&warned, "TESSERA_JIT", text, "it must be on, off or always");
    return GENERATE_WHEN_HOT;
}

static bool is_word(const char *text, size_t length, const char *word)
{
    return strlen(word) == length && memcmp(text, word, length) == 0;
}

/* The bit of the route that a word such as no-specks turns off, or 0. */
static unsigned route_turned_off(const char *word, size_t length)
{
    FOR_EACH_BIT (route, length > 3 && memcmp(word, "no-", 3) == 0 ? SHORTCUT_ROUTES : 0)
        if (is_word(word + 3, length - 3, route_name((Route)route)))
            return 1u << route;
    return 0;
}

static void read_debug(Settings *settings)
{
    static atomic_flag warned = ATOMIC_FLAG_INIT;
    static const char separators[] = ", :;";
    const char *text = getenv("TESSERA_DEBUG");
    for (const char *word = text; word && *(word += strspn(word, separators));) {
        size_t length = strcspn(word, separators);
        if (is_word(word, length, "errors"))
            settings->print_errors = true;
        else if (is_word(word, length, "stats"))
            settings->print_stats = true;
        else if (is_word(word, length, "general"))
            settings->general_only = true;
        else if (is_word(word, length, "perf"))
            settings->names_code = true;
        else if (route_turned_off(word, length))
            settings->routes_off |= route_turned_off(word, length);
        else
            warn_once(&warned, "part of TESSERA_DEBUG", text,
                      "it must be a list of errors, stats, general, perf and no-ROUTE");
        word += length;
    }
}

Settings settings_from_environment(void)
{
    const char *simd = getenv("TESSERA_SIMD");
    Settings settings = {.threads = is_tracing ? 1 : read_threads(),
                         .kernels = read_kernels(),
                         .avoids_avx512 = simd && strcmp(simd, kernel_set_name(KERNELS_AVX2)) == 0,
                         .generates = read_generates(),
                         .maps_heat = heat_map_path()};
    read_debug(&settings);
    return settings;
}
