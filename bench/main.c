#include "bench/cases.h"
#include "core/settings.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static const char usage[] =
    "usage: tessera bench [FLAG...]\n"
    "Measures stipple fill rate, prints a table of ratios, and draws a chart. It takes about a minute.\n"
    "\n"
    "  --pattern=FILE     also measure this pattern: a PBM or XBM image, up to 32 x 32; black is drawn\n"
    "  --show-pattern     print that pattern as it was read, and measure nothing\n"
    "  --against=LIBRARY  also measure another vendor's libOSMesa or libEGL, given by its path\n"
    "  --all              measure every combination, not only the usual ones\n"
    "  --chart=FILE       where the SVG chart goes (bench.svg); nothing for no chart\n"
    "  --tessera=LIBRARY  Tessera's libOSMesa\n"
    "\n"
    "Google Benchmark's flags work too, such as:\n"
    "  --benchmark_list_tests  --benchmark_filter=REGEX  --benchmark_repetitions=N\n"
    "  --benchmark_min_time=SECONDS  --benchmark_format=json  --benchmark_out=FILE\n";

typedef struct {
    const char *tessera, *against, *pattern, *chart;
    bool everything, shows_pattern, has_other_format;
    int harness_argc;
    char **harness_argv;
} Options;

static _Noreturn void fail(const char *what, const char *why)
{
    (void)fprintf(stderr, "tessera bench: %s: %s\n", what, why);
    exit(EXIT_FAILURE);
}

/* Takes "--name=value" or "--name value". */
static bool take_value(char ***argument, const char *name, const char **value)
{
    size_t length = strlen(name);
    if (strncmp(**argument, name, length) != 0 || ((**argument)[length] != '=' && (**argument)[length] != '\0'))
        return false;
    *value = (**argument)[length] ? **argument + length + 1 : *++*argument;
    if (!*value)
        fail(name, "it needs a value");
    return true;
}

static Options read_options(int argc, char **argv)
{
    static char short_runs[] = "--benchmark_min_time=0.25";
    Options options = {.tessera = "libOSMesa.so.8", .chart = "bench.svg"};
    options.harness_argv = calloc((size_t)argc + 2, sizeof(char *));
    if (!options.harness_argv)
        fail("arguments", "out of memory");
    options.harness_argv[options.harness_argc++] = argv[0];
    options.harness_argv[options.harness_argc++] = short_runs;
    for (char **argument = argv + 1; *argument; argument++) {
        if (strcmp(*argument, "--help") == 0 || strcmp(*argument, "-h") == 0) {
            exit(fputs(usage, stdout) < 0);
        } else if (strcmp(*argument, "--all") == 0) {
            options.everything = true;
        } else if (strcmp(*argument, "--show-pattern") == 0) {
            options.shows_pattern = true;
        } else if (!take_value(&argument, "--tessera", &options.tessera) &&
                   !take_value(&argument, "--against", &options.against) &&
                   !take_value(&argument, "--pattern", &options.pattern) &&
                   !take_value(&argument, "--chart", &options.chart)) {
            options.has_other_format |= strstr(*argument, "--benchmark_format=") && !strstr(*argument, "=console");
            options.harness_argv[options.harness_argc++] = *argument;
        }
    }
    harness_initialize(&options.harness_argc, options.harness_argv);
    if (options.harness_argc > 1)
        fail(options.harness_argv[1], "no such flag; --help lists them");
    return options;
}

static void show_pattern(const Pattern *pattern)
{
    for (int y = PATTERN_SIZE - 1; y >= 0; y--) {
        for (int x = 0; x < PATTERN_SIZE; x++)
            putchar(pattern_is_set(pattern, x, y) ? '#' : '.');
        putchar('\n');
    }
}

static void load_library(Library *library, const char *path, const char *key)
{
    const char *error = library_load(library, path);
    if (error)
        fail(path, error);
    harness_describe(key, library->renderer);
}

static bool is_tessera(const Library *library)
{
    return strncmp(library->renderer, "Tessera", strlen("Tessera")) == 0;
}

static int report(const Suite *suite, const Options *options)
{
    bool has_results = false, has_errors = false;
    for (const Case *result = suite->cases; result < suite->cases + suite->count; result++) {
        has_results |= result->frames && result->library == &suite->tessera;
        has_errors |= result->error != NULL;
    }
    /* JSON and CSV keep standard output to themselves. */
    FILE *file = options->has_other_format ? stderr : stdout;
    if (has_results)
        print_table(suite, file);
    if (has_results && *options->chart) {
        if (!write_chart(suite, options->chart))
            fail(options->chart, strerror(errno));
        (void)fprintf(file, "The chart is in %s\n", options->chart);
    }
    return has_errors ? EXIT_FAILURE : EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
    static Suite suite;
    static Options options;
    options = read_options(argc, argv);
    PatternError error;
    suite.pattern_file = options.pattern;
    if (options.pattern && !pattern_load(options.pattern, &suite.pattern[PATTERN_USER], &error))
        fail(options.pattern, error.text);
    if (options.shows_pattern) {
        if (!options.pattern)
            fail("--show-pattern", "it needs --pattern=FILE");
        show_pattern(&suite.pattern[PATTERN_USER]);
        return EXIT_SUCCESS;
    }

    load_library(&suite.tessera, options.tessera, "renderer");
    if (!is_tessera(&suite.tessera))
        fail(options.tessera, "it is not Tessera; name Tessera's with --tessera, and another vendor's with --against");
    if (options.against)
        load_library(&suite.other, options.against, "other_renderer");
    /* A process loads one library of each name, and `tessera env` steers the system's libEGL to us. */
    if (is_tessera(&suite.other))
        (void)fprintf(stderr,
                      "tessera bench: warning: %s leads to this same Tessera; give another vendor's full path, and "
                      "use neither \"tessera run\" nor \"tessera env\"\n",
                      options.against);
    harness_describe("pixels_covered",
                     "pixels inside primitives, before the stipple and depth tests; not pixels shaded");
    Settings settings = settings_from_environment();
    suite.threads = settings.threads;
    suite.kernels = settings.kernels;
    if (!add_cases(&suite, options.everything))
        fail("cases", "out of memory");
    add_kernel_cases(&suite);
    return harness_run_all() ? report(&suite, &options) : EXIT_FAILURE;
}
