#include "bench/cases.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_THREAD_COUNTS = 10 };

static const int sizes[] = {3, 12, 48, 256, FULL_SCREEN};
static const GLenum modes[] = {GL_FILL, GL_LINE, GL_POINT};

const ImageFormat image_formats[] = {
    [NO_FORMAT] = {"-", GL_RGBA8},
    [PLAIN_FORMAT] = {"rgba8", GL_RGBA8},
    {"srgb8_a8", GL_SRGB8_ALPHA8},
    {"r8", GL_R8},
    {"rgb10_a2", GL_RGB10_A2},
    {"r11g11b10f", GL_R11F_G11F_B10F},
    {"r32f", GL_R32F},
    {"rgba16", GL_RGBA16},
    {"rgba16f", GL_RGBA16F},
    {"rgba32f", GL_RGBA32F},
};

Labels label_variant(Variant variant)
{
    static const char *const patterns[] = {"off", "solid", "half", "sparse", "empty", "user"};
    static const char *const pipelines[] = {"flat", "depth", "blend", "texture"};
    static const char *const mode_names[] = {"point", "line", "fill"};
    Labels labels = {.size = "screen"};
    (void)snprintf(labels.pattern, sizeof labels.pattern, "%s", patterns[variant.pattern]);
    if (variant.size != FULL_SCREEN)
        (void)snprintf(labels.size, sizeof labels.size, "%d", (uint16_t)variant.size);
    (void)snprintf(labels.pipeline, sizeof labels.pipeline, "%s", pipelines[variant.pipeline]);
    (void)snprintf(labels.mode, sizeof labels.mode, "%s", mode_names[variant.mode - GL_POINT]);
    (void)snprintf(labels.threads, sizeof labels.threads, "%d", (uint16_t)variant.threads);
    (void)snprintf(labels.kernels, sizeof labels.kernels, "%s", kernel_set_name(variant.kernels));
    (void)snprintf(labels.format, sizeof labels.format, "%s", image_formats[variant.format].name);
    return labels;
}

static void make_patterns(Suite *suite)
{
    for (int y = 0; y < PATTERN_SIZE; y++) {
        memset(suite->pattern[PATTERN_SOLID].row[y], 0xFF, PATTERN_SIZE / 8);
        memset(suite->pattern[PATTERN_HALF].row[y], y % 2 ? 0x55 : 0xAA, PATTERN_SIZE / 8);
        memset(suite->pattern[PATTERN_SPARSE].row[y], y % 4 ? 0 : 0x88, PATTERN_SIZE / 8);
    }
}

/* Each axis is walked from a common case, and the patterns are crossed with the sizes and the pipelines. */
static bool is_in_default_run(const Suite *suite, Variant v)
{
    int unusual_settings = (v.threads != suite->threads) + (v.kernels != suite->kernels) + (v.mode != GL_FILL);
    bool is_main_size = v.size == 12 || v.size == FULL_SCREEN;
    if (v.format != NO_FORMAT)
        return unusual_settings == 0 && v.pattern == PATTERN_OFF && v.size == FULL_SCREEN &&
               v.pipeline != PIPELINE_FLAT;
    if (unusual_settings == 0)
        return v.pipeline == PIPELINE_FLAT || v.size == FULL_SCREEN || v.pattern == PATTERN_OFF ||
               v.pattern == PATTERN_HALF || v.pattern == PATTERN_USER;
    if (v.mode != GL_FILL)
        return unusual_settings == 1 && v.pattern == PATTERN_OFF && v.pipeline <= PIPELINE_DEPTH &&
               (v.size == 12 || v.size == 256);
    return unusual_settings == 1 && v.pattern == PATTERN_HALF && is_main_size;
}

static Variant rival_of(Variant variant)
{
    variant.threads = 0;
    variant.kernels = KERNELS_PORTABLE;
    return variant;
}

static void add_case(Suite *suite, Variant variant, Library *library)
{
    Case *added = &suite->cases[suite->count++];
    *added = (Case){.variant = variant, .library = library, .pattern = &suite->pattern[variant.pattern]};
    Labels labels = label_variant(variant);
    char name[160], engine[64] = "other", format[24] = "";
    if (variant.format != NO_FORMAT)
        (void)snprintf(format, sizeof format, "format:%s/", labels.format);
    if (variant.threads)
        (void)snprintf(engine, sizeof engine, "threads:%s/kernels:%s", labels.threads, labels.kernels);
    (void)snprintf(name, sizeof name, "draw/%s/%s/size:%s/pattern:%s/%s%s", labels.pipeline, labels.mode, labels.size,
                   labels.pattern, format, engine);
    harness_add(name, measure_case, added);
}

/* A rival runs right after its case, so that both see the machine in the same state. */
static void add_engines(Suite *suite, Variant variant, bool everything)
{
    for (variant.kernels = 0; variant.kernels < KERNEL_SET_COUNT; variant.kernels++) {
        for (int threads = 1; threads < 2 * suite->threads && kernel_set_is_available(variant.kernels); threads *= 2) {
            variant.threads = min_int(threads, suite->threads);
            if (!everything && !is_in_default_run(suite, variant))
                continue;
            add_case(suite, variant, &suite->tessera);
            if (suite->other.handle && variant.threads == suite->threads && variant.kernels == suite->kernels)
                add_case(suite, rival_of(variant), &suite->other);
        }
    }
}

bool add_cases(Suite *suite, bool everything)
{
    int patterns = suite->pattern_file ? PATTERN_USER + 1 : PATTERN_USER;
    int drawings = PIPELINE_COUNT * COUNT_OF(modes) * COUNT_OF(sizes) * patterns;
    int with_formats = PIPELINE_COUNT * COUNT_OF(sizes) * (COUNT_OF(image_formats) - 1);
    suite->cases = calloc((size_t)(drawings + with_formats) * (KERNEL_SET_COUNT * MAX_THREAD_COUNTS + 1), sizeof(Case));
    if (!suite->cases)
        return false;
    make_patterns(suite);
    for (int i = 0; i < drawings; i++) {
        Variant variant = {
            .pattern = (PatternKind)(i % patterns),
            .size = sizes[i / patterns % COUNT_OF(sizes)],
            .mode = modes[i / patterns / COUNT_OF(sizes) % COUNT_OF(modes)],
            .pipeline = (PipelineKind)(i / patterns / COUNT_OF(sizes) / COUNT_OF(modes)),
        };
        /* Polygon stipple does not apply to outlines and points. */
        if (variant.mode == GL_FILL || variant.pattern == PATTERN_OFF)
            add_engines(suite, variant, everything);
    }
    for (int i = 0, formats = COUNT_OF(image_formats) - 1; i < with_formats; i++) {
        Variant variant = {.format = PLAIN_FORMAT + i % formats,
                           .size = sizes[i / formats % COUNT_OF(sizes)],
                           .mode = GL_FILL,
                           .pipeline = (PipelineKind)(i / formats / COUNT_OF(sizes))};
        add_engines(suite, variant, everything);
    }
    return true;
}

const Case *find_result(const Suite *suite, Variant variant)
{
    for (const Case *result = suite->cases; result < suite->cases + suite->count; result++) {
        if (result->frames && memcmp(&result->variant, &variant, sizeof variant) == 0)
            return result;
    }
    return NULL;
}

const Case *find_rival(const Suite *suite, const Case *ours)
{
    bool is_usual = ours->variant.threads == suite->threads && ours->variant.kernels == suite->kernels;
    return is_usual ? find_result(suite, rival_of(ours->variant)) : NULL;
}
