/* Passes other than drawing: settling and resolving images, the caller's own jobs, and fences. */
#include "core/schedule/internal.h"

#include <stdlib.h>
#include <string.h>

/* Fewer are done before another thread could start. */
enum { PIXELS_WORTH_SHARING = 64 * TS_TILE_SIZE * TS_TILE_SIZE };

/* The first phase is empty, and ends when the task has its turn. */
static Phase advance(Jobs *jobs)
{
    Task *task = (Task *)jobs;
    if (task->fence)
        task->fence->done_ns = monotonic_ns();
    if (task->has_begun || task->job.count <= 0)
        return NO_MORE_PHASES;
    task->has_begun = true;
    for (int i = 0; i < COUNT_OF(task->job.writes) && !task->settles; i++)
        image_forget_tiles(task->job.writes[i]);
    return (Phase){.end = task->job.count, .is_small = task->job.pixels < PIXELS_WORTH_SHARING};
}

static Slot *start_task(Renderer *renderer, const Job *job, void (*run)(Jobs *, int, Worker *))
{
    Slot *slot = slot_take(renderer);
    slot->is_task = true;
    slot->task = (Task){.kernels = tile_kernels(renderer->settings.kernels), .job = *job};
    pass_init(&slot->pass, &renderer->crew);
    slot->pass.jobs.run = run;
    slot->pass.jobs.advance = advance;
    for (int i = 0; i < COUNT_OF(job->reads); i++)
        if (job->reads[i])
            slot_use_image(slot, job->reads[i], ACCESS_READ);
    for (int i = 0; i < COUNT_OF(job->writes); i++)
        if (job->writes[i])
            slot_use_image(slot, job->writes[i], ACCESS_WRITE);
    if (job->read_buffer)
        slot_use(slot, job->read_buffer, ACCESS_READ);
    if (job->written_buffer)
        slot_use(slot, job->written_buffer, ACCESS_WRITE);
    return slot;
}

static void submit_task(Renderer *renderer, Slot *slot)
{
    slot_submit(renderer, slot, 0, true);
}

static void settle_row(Jobs *jobs, int index, Worker *worker)
{
    (void)worker;
    const Task *task = (const Task *)jobs;
    task->kernels->settle_row(task->job.writes[0], index);
}

void submit_settling(Renderer *renderer, Image *image)
{
    if (!image->has_deferred || !atomic_exchange(&image->has_deferred, false))
        return;
    size_t pixels = image_tile_count(image) * TS_TILE_SIZE * TS_TILE_SIZE;
    Slot *slot =
        start_task(renderer, &(Job){.count = image_tile_rows(image), .pixels = pixels, .writes = {image}}, settle_row);
    slot->task.settles = true;
    submit_task(renderer, slot);
}

static void do_nothing(Jobs *jobs, int index, Worker *worker)
{
    (void)jobs, (void)index, (void)worker;
}

/* Any task forgets the tiles of what it writes. */
void submit_forgetting(Renderer *renderer, Image *image)
{
    if (image->tile_states || image_root(image)->tile_states)
        submit_task(renderer, start_task(renderer, &(Job){.count = 1, .writes = {image}}, do_nothing));
}

/* Whatever is submitted next then comes after all that is recorded for the image, and finds it whole. */
static void prepare_image(Renderer *renderer, Image *image, Access access)
{
    submit_if_in_the_way(renderer, &image_root(image)->resource, access);
    submit_settling(renderer, image_root(image));
}

/* What is deferred in an image that will be overwritten need never be stored. */
static void prepare_written_image(Renderer *renderer, Image *image, bool is_overwritten)
{
    submit_if_in_the_way(renderer, &image_root(image)->resource, ACCESS_WRITE);
    if (is_overwritten && !image->parent)
        image->has_deferred = false;
    else
        submit_settling(renderer, image_root(image));
}

void renderer_read_image(Renderer *renderer, Image *image)
{
    prepare_image(renderer, image, ACCESS_READ);
    renderer_wait(renderer, &image_root(image)->resource, ACCESS_READ, WAIT_FOR_EVER);
}

void renderer_write_image(Renderer *renderer, Image *image)
{
    prepare_image(renderer, image, ACCESS_WRITE);
    renderer_wait(renderer, &image_root(image)->resource, ACCESS_WRITE, WAIT_FOR_EVER);
    image_forget_tiles(image);
}

static void run_job(Jobs *jobs, int index, Worker *worker)
{
    (void)worker;
    const Job *job = &((const Task *)jobs)->job;
    job->run(job->arguments, index);
}

void renderer_submit_job(Renderer *renderer, const Job *job)
{
    for (int i = 0; i < COUNT_OF(job->reads); i++)
        if (job->reads[i])
            prepare_image(renderer, job->reads[i], ACCESS_READ);
    for (int i = 0; i < COUNT_OF(job->writes); i++)
        if (job->writes[i])
            prepare_written_image(renderer, job->writes[i], job->overwrites && job->count > 0);
    if (job->read_buffer)
        submit_if_in_the_way(renderer, job->read_buffer, ACCESS_READ);
    if (job->written_buffer)
        submit_if_in_the_way(renderer, job->written_buffer, ACCESS_WRITE);

    Slot *slot = start_task(renderer, job, run_job);
    void *copy = aligned_alloc(CACHE_LINE, round_up(job->argument_bytes + 1, CACHE_LINE));
    if (copy && job->argument_bytes)
        slot->task.job.arguments = memcpy(copy, job->arguments, job->argument_bytes);
    slot->task.arguments = copy;
    submit_task(renderer, slot);
    if (!copy)
        renderer_finish_submitted(renderer);
}

static void resolve_row(Jobs *jobs, int index, Worker *worker)
{
    const Task *task = (const Task *)jobs;
    task->kernels->resolve_row(worker->tile, task->job.reads[0], task->job.writes[0], task->rect,
                               (task->rect.y0 >> TILE_SHIFT) + index);
}

/* Depth of another precision goes a pixel at a time. */
static void convert_first_sample(Jobs *jobs, int index, Worker *worker)
{
    (void)worker;
    const Task *task = (const Task *)jobs;
    const Image *from = task->job.reads[0], *to = task->job.writes[0];
    for (int x = task->rect.x0, y = task->rect.y0 + index; x < task->rect.x1; x++) {
        float value[4];
        format_read_pixel(from->format, image_pixel(from, x, y, 0), value);
        format_write_pixel(to->format, image_pixel(to, x, y, 0), value);
    }
}

/* The kernel reads deferred tiles as they are, but only by the image's own record of them. */
void renderer_resolve(Renderer *renderer, Image *from, Image *to, Rect rect)
{
    rect = rect_intersect(rect, (Rect){0, 0, min_int(from->width, to->width), min_int(from->height, to->height)});
    if (rect_is_empty(rect))
        return;
    int width = rect.x1 - rect.x0, height = rect.y1 - rect.y0;
    bool converts = format_info(from->format)->aspect != ASPECT_COLOR && from->format != to->format;
    submit_if_in_the_way(renderer, &image_root(from)->resource, ACCESS_READ);
    if (converts || from->parent)
        submit_settling(renderer, image_root(from));
    prepare_written_image(renderer, to, width == to->width && height == to->height && to->layers == 1);

    Job job = {.count = converts ? height : tiles_for(rect.y1) - (rect.y0 >> TILE_SHIFT),
               .pixels = (size_t)width * (size_t)height,
               .reads = {from},
               .writes = {to}};
    Slot *slot = start_task(renderer, &job, converts ? convert_first_sample : resolve_row);
    slot->task.rect = rect;
    submit_task(renderer, slot);
}

static void destroy_fence(Resource *fence)
{
    free(fence);
}

Fence *renderer_fence(Renderer *renderer)
{
    Fence *fence = malloc(sizeof *fence);
    if (!fence)
        return NULL;
    resource_init(&fence->resource, destroy_fence);
    submit_open_pass(renderer);
    Slot *slot = start_task(renderer, &(Job){.written_buffer = &fence->resource}, NULL);
    slot->task.fence = fence;
    submit_task(renderer, slot);
    renderer_keep_pace(renderer);
    return fence;
}
