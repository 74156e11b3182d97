#include "bench/cases.h"

static void print_ratio(FILE *file, const Case *result, const Case *base)
{
    if (base && base != result)
        (void)fprintf(file, " %9.2fx", pixel_rate(result) / pixel_rate(base));
    else
        (void)fprintf(file, " %10s", "-");
}

static void print_row(const Suite *suite, const Case *result, FILE *file)
{
    Labels labels = label_variant(result->variant);
    (void)fprintf(file, "%-8s %-5s %6s %-7s %7s %-8s %-10s %11.1f %12.3f", labels.pipeline, labels.mode, labels.size,
                  labels.pattern, labels.threads, labels.kernels, labels.format, pixel_rate(result) / 1e6,
                  result->triangles / result->frame_seconds / 1e6);
    Variant unstippled = result->variant, usual = result->variant;
    unstippled.pattern = PATTERN_OFF;
    usual.threads = suite->threads;
    usual.kernels = suite->kernels;
    usual.format = min_int(usual.format, PLAIN_FORMAT);
    print_ratio(file, result, find_result(suite, unstippled));
    print_ratio(file, result, find_result(suite, usual));
    if (suite->other.handle)
        print_ratio(file, result, find_rival(suite, result));
    (void)fputc('\n', file);
}

void print_table(const Suite *suite, FILE *file)
{
    (void)fprintf(file, "\n%-8s %-5s %6s %-7s %7s %-8s %-10s %11s %12s %10s %10s%s\n", "pipeline", "mode", "size",
                  "pattern", "threads", "kernels", "format", "Mpixels/s", "Mtriangles/s", "vs off", "vs default",
                  suite->other.handle ? "   vs other" : "");
    for (const Case *result = suite->cases; result < suite->cases + suite->count; result++) {
        if (result->frames && result->library == &suite->tessera)
            print_row(suite, result, file);
    }
    (void)fprintf(file,
                  "\nRates count pixels covered, not pixels shaded: those that the stipple masks, or that are hidden,\n"
                  "count too. A ratio above 1 means that its row is the faster.\n"
                  "  off:     the same drawing with stipple disabled\n"
                  "  default: %s, and rgba8 for a row with a format\n",
                  suite->tessera.renderer);
    if (suite->other.handle)
        (void)fprintf(file, "  other:   %s\n", suite->other.renderer);
}
