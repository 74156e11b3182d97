/* A job is a row of parts in the order of the files: a poster's bands from the top, or whole frames. In each round
 * every rank draws and compresses one part, and then rank 0 writes them all. */
#include "core/basics.h"
#include "core/sizes.h"
#include "gl/winsys/osmesa/band.h"
#include "tools/cluster/exchange.h"
#include "tools/cluster/png_file.h"

#include <GL/gl.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_BAND_PIXELS = 1 << 24, MAX_STRIPS = TS_MAX_TARGET_SIZE / TS_TILE_SIZE };

typedef struct {
    const char *name; /* a poster's path, or the frames' prefix */
    bool is_poster;
    int frame_count, width, height;
    TesseraDraw draw;
    void *user;

    Exchange exchange;
    int part_count;
    TesseraPart part;          /* that this rank is drawing */
    Strip *strips[MAX_STRIPS]; /* of that part, from the bottom */

    /* Rank 0's. */
    Strip *received;
    PngFile file;
    char path[PATH_MAX];
} Job;

static int divide_up(int total, int divisor)
{
    return (total - 1) / divisor + 1;
}

static int strips_in(int rows)
{
    return divide_up(rows, TS_TILE_SIZE);
}

/* Each band repeats the geometry, so they are as few as memory allows, in whole rounds. */
static int count_bands(const Job *job)
{
    int strips = strips_in(job->height), most_strips = MAX_BAND_PIXELS / (job->width * TS_TILE_SIZE);
    int rounds = divide_up(divide_up(strips, most_strips), job->exchange.size);
    return min_int(rounds * job->exchange.size, strips);
}

static TesseraPart part_at(const Job *job, int index)
{
    if (!job->is_poster)
        return (TesseraPart){index, job->width, job->height, 0, job->height};
    int band = job->part_count - 1 - index, strips = strips_in(job->height);
    int first_row = band * strips / job->part_count * TS_TILE_SIZE;
    int end_row = min_int((band + 1) * strips / job->part_count * TS_TILE_SIZE, job->height);
    return (TesseraPart){0, job->width, job->height, first_row, end_row - first_row};
}

static const char *call_draw(void *user)
{
    Job *job = user;
    /* The loader gives us the same glGetString as it gives the program. Another library's sees no context. */
    if (!glGetString(GL_RENDERER))
        return "the program's gl functions come from another library; link it with `pkg-config --libs "
               "tessera-cluster` before any other OpenGL";
    return job->draw(&job->part, job->user) ? NULL : "the drawing function returned false";
}

static const char *compress_band(Job *job, const Band *band)
{
    for (int row = 0; row < band->row_count; row += TS_TILE_SIZE) {
        Strip *strip = strip_compress(band->pixels + (size_t)row * band->width * 4, band->width,
                                      min_int(band->row_count - row, TS_TILE_SIZE));
        if (!strip)
            return "out of memory";
        job->strips[row / TS_TILE_SIZE] = strip;
    }
    return NULL;
}

static void render_part(Job *job, TesseraPart part)
{
    job->part = part;
    Band band = {part.width, part.height, part.first_row, part.row_count,
                 calloc((size_t)part.width * part.row_count, 4)};
    const char *fault = band.pixels ? tessera_draw_band(&band, call_draw, job) : "out of memory";
    if (!fault)
        fault = compress_band(job, &band);
    free(band.pixels);

    if (fault && job->is_poster)
        exchange_fail(&job->exchange, "rank %d, rows %d to %d: %s", job->exchange.rank, part.first_row,
                      part.first_row + part.row_count - 1, fault);
    else if (fault)
        exchange_fail(&job->exchange, "rank %d, frame %d: %s", job->exchange.rank, part.frame, fault);
}

static void check_writing(Job *job, bool has_succeeded)
{
    if (!has_succeeded)
        exchange_fail(&job->exchange, "rank 0: cannot write %.400s: %s", job->path, strerror(errno));
}

static void open_file(Job *job, int frame)
{
    int length = job->is_poster ? snprintf(job->path, PATH_MAX, "%s", job->name)
                                : snprintf(job->path, PATH_MAX, "%s%05d.png", job->name, frame);
    errno = ENAMETOOLONG;
    check_writing(job, length < PATH_MAX && png_file_open(&job->file, job->path, job->width, job->height));
}

/* After a failure it still takes every strip, since the sender waits for that. */
static void write_part(Job *job, TesseraPart part, int owner)
{
    Exchange *exchange = &job->exchange;
    for (int i = strips_in(part.row_count) - 1; i >= 0; i--) {
        if (owner != 0)
            exchange_receive(exchange, owner, job->received, strip_capacity(job->width));
        if (!exchange_has_failed(exchange))
            check_writing(job, png_file_append(&job->file, owner == 0 ? job->strips[i] : job->received));
    }
    if (part.first_row > 0 || exchange_has_failed(exchange))
        return;
    check_writing(job, png_file_publish(&job->file, job->path));
    png_file_close(&job->file);
    if (part.frame + 1 < job->frame_count && !exchange_has_failed(exchange))
        open_file(job, part.frame + 1);
}

static bool run_round(Job *job, int first_part)
{
    Exchange *exchange = &job->exchange;
    int busy_ranks = min_int(job->part_count - first_part, exchange->size), strip_count = 0;
    if (exchange->rank < busy_ranks) {
        TesseraPart part = part_at(job, first_part + exchange->rank);
        strip_count = strips_in(part.row_count);
        render_part(job, part);
    }
    bool is_drawn = exchange_agree(exchange);
    for (int owner = 0; is_drawn && exchange->rank == 0 && owner < busy_ranks; owner++)
        write_part(job, part_at(job, first_part + owner), owner);
    for (int i = strip_count - 1; i >= 0; i--) {
        if (is_drawn && exchange->rank != 0)
            exchange_send(exchange, job->strips[i]);
        free(job->strips[i]);
        job->strips[i] = NULL;
    }
    return is_drawn && exchange_agree(exchange);
}

static void check_arguments(Job *job)
{
    Exchange *exchange = &job->exchange;
    const int shared[] = {job->is_poster, job->frame_count, job->width, job->height};
    for (int i = 0; i < COUNT_OF(shared); i++)
        if (!exchange_is_same_everywhere(exchange, shared[i]))
            exchange_fail(exchange, "the ranks differ in the call, the size or the number of frames");
    if (min_int(job->width, job->height) < 1 || max_int(job->width, job->height) > TS_MAX_TARGET_SIZE)
        exchange_fail(exchange, "the size is %d x %d, but each side must be from 1 to %d", job->width, job->height,
                      TS_MAX_TARGET_SIZE);
    if (job->frame_count < 0)
        exchange_fail(exchange, "the number of frames is negative");
    if (!job->draw)
        exchange_fail(exchange, "rank %d: the drawing function is NULL", exchange->rank);
    if (exchange->rank == 0 && (!job->name || (job->is_poster && !job->name[0])))
        exchange_fail(exchange, "rank 0: there is no path");
}

/* The first file is opened before any drawing, so that a wrong path costs no time. */
static void start_writing(Job *job)
{
    job->received = malloc(strip_capacity(job->width));
    if (job->received)
        open_file(job, 0);
    else
        exchange_fail(&job->exchange, "rank 0: out of memory");
}

static void run_rounds(Job *job)
{
    Exchange *exchange = &job->exchange;
    check_arguments(job);
    if (exchange->rank == 0 && job->frame_count > 0 && !exchange_has_failed(exchange))
        start_writing(job);
    if (exchange_agree(exchange)) {
        job->part_count = job->is_poster ? count_bands(job) : job->frame_count;
        int parts_left = job->part_count;
        while (parts_left > 0 && run_round(job, job->part_count - parts_left))
            parts_left -= exchange->size;
    }
    png_file_close(&job->file);
    free(job->received);
}

static bool run_job(Job *job, MPI_Comm ranks, char error[TESSERA_ERROR_SIZE])
{
    if (exchange_open(&job->exchange, ranks)) {
        run_rounds(job);
        exchange_close(&job->exchange);
    }
    if (error)
        memcpy(error, job->exchange.error, TESSERA_ERROR_SIZE);
    return !exchange_has_failed(&job->exchange);
}

bool tessera_render_poster(MPI_Comm ranks, const char *path, int width, int height, TesseraDraw draw, void *user,
                           char error[TESSERA_ERROR_SIZE])
{
    Job job = {.name = path,
               .is_poster = true,
               .frame_count = 1,
               .width = width,
               .height = height,
               .draw = draw,
               .user = user};
    return run_job(&job, ranks, error);
}

bool tessera_render_frames(MPI_Comm ranks, const char *prefix, int frame_count, int width, int height, TesseraDraw draw,
                           void *user, char error[TESSERA_ERROR_SIZE])
{
    Job job = {
        .name = prefix, .frame_count = frame_count, .width = width, .height = height, .draw = draw, .user = user};
    return run_job(&job, ranks, error);
}
