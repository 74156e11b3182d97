/* An SVG chart with a row for each case. Rates span powers of ten, so they are dots on a logarithmic axis. */
#include "bench/cases.h"

#include <math.h>
#include <stdarg.h>

enum { WIDTH = 1030, LEFT = 400, RIGHT = 930, TOP = 124, ROW = 16 };

typedef struct {
    FILE *file;
    int first_power, last_power, rows;
} Chart;

__attribute__((format(printf, 2, 3))) static void put(const Chart *chart, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vfprintf(chart->file, format, arguments);
    va_end(arguments);
}

/* For text that is not ours. Bytes outside ASCII may not be UTF-8, so they are replaced. */
static void put_escaped(const Chart *chart, const char *text)
{
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        if (*c == '<' || *c == '>' || *c == '&')
            put(chart, "&#%d;", *c);
        else
            put(chart, "%c", *c >= ' ' && *c <= '~' ? *c : '?');
    }
}

static bool has_row(const Suite *suite, const Case *result)
{
    return result->frames && result->library == &suite->tessera;
}

static void fit_axis(Chart *chart, const Suite *suite)
{
    double least = 1e9, most = 1e9;
    for (const Case *result = suite->cases; result < suite->cases + suite->count; result++) {
        least = result->frames ? fmin(least, pixel_rate(result)) : least;
        most = result->frames ? fmax(most, pixel_rate(result)) : most;
        chart->rows += has_row(suite, result);
    }
    chart->first_power = (int)floor(log10(least));
    chart->last_power = (int)floor(log10(most)) + 1;
}

static double x_of(const Chart *chart, double rate)
{
    return LEFT + (RIGHT - LEFT) * (log10(rate) - chart->first_power) / (chart->last_power - chart->first_power);
}

static void put_legend(const Chart *chart, int x, int y, const char *kind, const char *text)
{
    put(chart, "<circle class='%s' cx='%d' cy='%d' r='4'/><text x='%d' y='%d'>", kind, x + 4, y - 4, x + 14, y);
    put_escaped(chart, text);
    put(chart, "</text>\n");
}

static void put_head(const Chart *chart, const Suite *suite)
{
    put(chart,
        "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='sans-serif' font-size='11'>\n"
        "<style>.ours{fill:#1565c0}.other{fill:#e08a1e}line{stroke:#d5d9de}</style>\n"
        "<rect width='100%%' height='100%%' fill='white'/>\n"
        "<text x='16' y='28' font-size='17' font-weight='bold'>Stipple fill rate at %d x %d</text>\n"
        "<text x='16' y='46'>Pixels covered a second, those that are masked or hidden included",
        WIDTH, TOP + ROW * (chart->rows + 1), FRAME_WIDTH, FRAME_HEIGHT);
    if (suite->pattern_file) {
        put(chart, ". The user's pattern is ");
        put_escaped(chart, suite->pattern_file);
    }
    put(chart, "</text>\n");
    put_legend(chart, 16, 66, "ours", suite->tessera.renderer);
    if (suite->other.handle)
        put_legend(chart, 16, 82, "other", suite->other.renderer);
    for (int power = chart->first_power; power <= chart->last_power; power++) {
        double x = x_of(chart, pow(10, power));
        put(chart, "<line x1='%.1f' x2='%.1f' y1='%d' y2='%d'/>", x, x, TOP - ROW, TOP + ROW * chart->rows - ROW / 2);
        put(chart, "<text x='%.1f' y='%d' text-anchor='middle'>%g %s</text>\n", x, TOP - ROW - 5,
            pow(10, power < 9 ? power - 6 : power - 9), power < 9 ? "M" : "G");
    }
}

static void put_cells(const Chart *chart, int y, const char *style, const char *const cell[7])
{
    static const int columns[] = {16, 72, 112, 160, 212, 264, 320};
    for (int i = 0; i < COUNT_OF(columns); i++)
        put(chart, "<text x='%d' y='%d'%s>%s</text>", columns[i], y, style, cell[i]);
    put(chart, "\n");
}

static void put_row(const Chart *chart, const Case *ours, const Case *rival, int y)
{
    Labels is = label_variant(ours->variant);
    put_cells(chart, y, "",
              (const char *[]){is.pipeline, is.mode, is.size, is.pattern, is.threads, is.kernels, is.format});
    double x = x_of(chart, pixel_rate(ours)), from = rival ? x_of(chart, pixel_rate(rival)) : LEFT;
    put(chart, "<line x1='%.1f' x2='%.1f' y1='%d' y2='%d'/>", from, x, y - 4, y - 4);
    if (rival)
        put(chart, "<circle class='other' cx='%.1f' cy='%d' r='4'/>", from, y - 4);
    put(chart, "<circle class='ours' cx='%.1f' cy='%d' r='4'/><text x='%.1f' y='%d'>%.3g G", x, y - 4,
        fmax(x, from) + 9, y, pixel_rate(ours) / 1e9);
    if (rival)
        put(chart, " (%.1f&#215;)", pixel_rate(ours) / pixel_rate(rival));
    put(chart, "</text>\n");
}

bool write_chart(const Suite *suite, const char *path)
{
    Chart chart = {.file = fopen(path, "w")};
    if (!chart.file)
        return false;
    fit_axis(&chart, suite);
    put_head(&chart, suite);
    put_cells(&chart, TOP - ROW - 5, " font-weight='bold'",
              (const char *[]){"pipeline", "mode", "size", "pattern", "threads", "kernels", "format"});
    int row = 0;
    for (const Case *result = suite->cases; result < suite->cases + suite->count; result++) {
        if (has_row(suite, result))
            put_row(&chart, result, find_rival(suite, result), TOP + ROW * row++);
    }
    put(&chart, "</svg>\n");
    bool is_whole = !ferror(chart.file);
    return fclose(chart.file) == 0 && is_whole;
}
