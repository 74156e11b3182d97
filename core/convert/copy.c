#include "core/convert/copy.h"

#include <string.h>

enum {
    JOB_BYTES = 1 << 18,
    PATTERN_BYTES = 768, /* a multiple of every size of pixel */
};

typedef struct {
    Image *to, *from; /* a fill has no source */
    Box box;
    int from_at[3];
    uint8_t pixel[MAX_PIXEL_BYTES];
    int64_t rows, rows_per_job; /* numbered on through the layers, and then the samples */
} Copy;

static void fill_row(uint8_t *row, size_t bytes, const uint8_t pattern[PATTERN_BYTES])
{
    for (; bytes >= PATTERN_BYTES; bytes -= PATTERN_BYTES, row += PATTERN_BYTES)
        memcpy(row, pattern, PATTERN_BYTES);
    memcpy(row, pattern, bytes);
}

static void write_rows(const void *arguments, int job)
{
    const Copy *copy = arguments;
    const int *size = copy->box.size, *to = copy->box.at, *from = copy->from_at;
    size_t pixel_bytes = format_info(copy->to->format)->bytes, bytes = (size_t)size[0] * pixel_bytes;
    uint8_t pattern[PATTERN_BYTES];
    for (size_t i = 0; !copy->from && i < PATTERN_BYTES; i += pixel_bytes)
        memcpy(pattern + i, copy->pixel, pixel_bytes);

    int64_t first = job * copy->rows_per_job;
    for (int64_t number = first; number < first + copy->rows_per_job && number < copy->rows; number++) {
        int y = (int)(number % size[1]), plane = (int)(number / size[1]);
        int layer = plane % size[2], sample = plane / size[2];
        uint8_t *row = image_sample(copy->to, to[0], to[1] + y, to[2] + layer, sample);
        if (copy->from)
            memmove(row, image_sample(copy->from, from[0], from[1] + y, from[2] + layer, sample), bytes);
        else
            fill_row(row, bytes, pattern);
    }
}

static void submit(Renderer *renderer, Copy *copy)
{
    Box box = copy->box, whole = image_box(copy->to);
    copy->rows = (int64_t)box.size[1] * box.size[2] * copy->to->samples;
    if (!copy->rows || !box.size[0])
        return;
    /* Within one image, a thread could read what another writes. */
    bool may_overlap = copy->from && image_root(copy->from) == image_root(copy->to);
    copy->rows_per_job =
        may_overlap ? copy->rows : max_int(JOB_BYTES / (box.size[0] * format_info(copy->to->format)->bytes), 1);
    renderer_submit_job(renderer, &(Job){.run = write_rows,
                                         .count = (int)((copy->rows - 1) / copy->rows_per_job + 1),
                                         .arguments = copy,
                                         .argument_bytes = sizeof *copy,
                                         .pixels = (size_t)copy->rows * (size_t)box.size[0],
                                         .reads = {copy->from},
                                         .writes = {copy->to},
                                         .overwrites = memcmp(&box, &whole, sizeof box) == 0});
}

void copy_box(Renderer *renderer, Image *to, const int at[3], Image *from, Box box)
{
    Copy copy = {.to = to, .from = from, .box = box};
    memcpy(copy.from_at, box.at, sizeof box.at);
    memcpy(copy.box.at, at, sizeof box.at);
    submit(renderer, &copy);
}

void fill_box(Renderer *renderer, Image *to, Box box, const uint8_t pixel[MAX_PIXEL_BYTES])
{
    Copy copy = {.to = to, .box = box};
    memcpy(copy.pixel, pixel, sizeof copy.pixel);
    submit(renderer, &copy);
}
