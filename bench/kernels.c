/* The kernels alone: one thread, one tile in the first-level cache, and no OpenGL around them. */
#include "bench/cases.h"
#include "bench/tile_work.h"

#include <sys/mman.h>

enum { TILES_AN_ITERATION = 1000 };

typedef struct {
    TileMask stipple;
    TileWork work;
    Variant variant;
} KernelCase;

static void measure_kernel(HarnessRun *run, void *user)
{
    const KernelCase *measured = user;
    KernelSet set = measured->variant.kernels;
    size_t bytes = tile_kernels(set)->scratch_bytes();
    Tile *tile = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (tile == MAP_FAILED) {
        harness_skip(run, "out of memory");
        return;
    }
    const TileMask *stipple = measured->variant.pattern == PATTERN_OFF ? NULL : &measured->stipple;
    int pixels = 0;
    while (harness_keep_running(run))
        pixels = tile_work_kernels(set)->repeat(tile, measured->work, stipple, TILES_AN_ITERATION);
    harness_report_rate(run, "pixels_covered", (double)pixels * TILES_AN_ITERATION);
    harness_report_rate(run, "tiles", TILES_AN_ITERATION);
    munmap(tile, bytes);
}

static void add_kernel_case(KernelCase *added, const Pattern *pattern)
{
    static const char *const names[WORK_COUNT] = {"cover", "paint", "depth", "blend"};
    for (int y = 0; y < PATTERN_SIZE; y++) {
        for (int x = 0; x < PATTERN_SIZE; x++)
            added->stipple.row[y] |= (uint32_t)pattern_is_set(pattern, x, y) << x;
    }
    Labels labels = label_variant(added->variant);
    char name[80];
    (void)snprintf(name, sizeof name, "kernel/%s/pattern:%s/kernels:%s", names[added->work], labels.pattern,
                   labels.kernels);
    harness_add(name, measure_kernel, added);
}

void add_kernel_cases(const Suite *suite)
{
    static const PatternKind patterns[] = {PATTERN_OFF, PATTERN_HALF, PATTERN_SPARSE, PATTERN_USER};
    static KernelCase cases[WORK_COUNT * KERNEL_SET_COUNT * COUNT_OF(patterns)];
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Variant variant = {.pattern = patterns[i % COUNT_OF(patterns)],
                           .mode = GL_FILL,
                           .kernels = (KernelSet)(i / COUNT_OF(patterns) % KERNEL_SET_COUNT)};
        cases[i] = (KernelCase){.work = (TileWork)(i / COUNT_OF(patterns) / KERNEL_SET_COUNT), .variant = variant};
        if (kernel_set_is_available(variant.kernels) && (variant.pattern != PATTERN_USER || suite->pattern_file))
            add_kernel_case(&cases[i], &suite->pattern[variant.pattern]);
    }
}
