/* A renderer's life and its target, and images made ready for others to use. */
#include "core/schedule/scene.h"
#include "core/shade/pipeline.h"

#include <stdlib.h>
#include <string.h>

enum { TILES_WORTH_SHARING = 64 };

Renderer *renderer_create(const Settings *settings)
{
    Renderer *renderer = calloc(1, sizeof *renderer);
    if (!renderer || !worker_init(&renderer->caller)) {
        free(renderer);
        return NULL;
    }
    renderer->settings = *settings;
    renderer->target.samples = 1;
    scene_init(renderer);
    return renderer;
}

void renderer_destroy(Renderer *renderer)
{
    if (!renderer)
        return;
    scene_drop(renderer);
    for (int i = 0; i < BUFFER_COUNT; i++)
        image_release(target_buffer(&renderer->target, i));
    for (int i = 0; i < MAX_CHUNKS; i++)
        free(renderer->bins[i].starts);
    blocks_reset(&renderer->blocks, 0);
    arena_reset(&renderer->arena, 0);
    worker_destroy(&renderer->caller);
    free(renderer);
}

typedef struct {
    const TileKernels *kernels;
    Image *from, *to;
    Rect rect;
} ImageJobs;

static void settle_job(void *user, int row, Worker *worker)
{
    (void)worker;
    const ImageJobs *jobs = user;
    jobs->kernels->settle_row(jobs->to, row);
}

void settle_image(Renderer *renderer, Image *image)
{
    if (image->parent)
        settle_image(renderer, image->parent);
    if (!image->has_deferred)
        return;
    ImageJobs jobs = {.kernels = tile_kernels(renderer->settings.kernels), .to = image};
    scene_run_jobs(renderer, tiles_for(image->height), image_tile_count(image) >= TILES_WORTH_SHARING, settle_job,
                   &jobs);
    image->has_deferred = false;
}

/* Whatever the tiles held, their memory is now all there is to know. */
static void forget_tiles(Image *image)
{
    for (; image; image = image->parent) {
        if (image->tile_states)
            memset(image->tile_states, TILE_STORED, image_tile_count(image));
        image->has_deferred = false;
    }
}

static void complete_scene(Renderer *renderer)
{
    const Target *target = &renderer->target;
    unsigned borrowed = 0, cleared = 0;
    for (int i = 0; i < BUFFER_COUNT; i++) {
        const Image *image = target_buffer(target, i);
        borrowed |= (unsigned)(image && image->is_borrowed) << i;
        cleared |=
            (unsigned)(image && image->has_deferred && image->width == target->width && image->height == target->height)
            << i;
    }
    scene_end(renderer, borrowed & cleared);
    FOR_EACH_BIT (buffer, borrowed) {
        Image *image = target_buffer(target, (int)buffer);
        if (!(cleared >> buffer & 1))
            settle_image(renderer, image);
        forget_tiles(image);
    }
}

bool renderer_finish(Renderer *renderer)
{
    complete_scene(renderer);
    return !atomic_exchange(&renderer->lost_drawing, false);
}

static bool same_target(const Target *a, const Target *b)
{
    return memcmp(a->color, b->color, sizeof a->color) == 0 && a->depth == b->depth && a->stencil == b->stencil &&
           a->width == b->width && a->height == b->height && a->samples == b->samples && a->layers == b->layers &&
           a->first_row == b->first_row;
}

bool renderer_set_target(Renderer *renderer, const Target *target)
{
    if (same_target(target, &renderer->target))
        return true;
    for (int i = 0; i < BUFFER_COUNT; i++) {
        Image *image = target_buffer(target, i);
        if (image && !image->tile_states)
            image->tile_states = calloc(image_tile_count(image) + 1, 1);
        if (image && !image->tile_states)
            return false;
    }
    complete_scene(renderer);
    for (int i = 0; i < BUFFER_COUNT; i++) {
        Image *image = image_retain(target_buffer(target, i));
        if (image && image->parent)
            settle_image(renderer, image->parent);
    }
    for (int i = 0; i < BUFFER_COUNT; i++)
        image_release(target_buffer(&renderer->target, i));
    renderer->target = *target;
    renderer->grid = bin_grid(target);
    return true;
}

static const Image *root_of(const Image *image)
{
    while (image && image->parent)
        image = image->parent;
    return image;
}

static void finish_drawing_to(Renderer *renderer, const Image *image)
{
    for (int i = 0; i < BUFFER_COUNT; i++) {
        if (root_of(target_buffer(&renderer->target, i)) == root_of(image)) {
            complete_scene(renderer);
            return;
        }
    }
}

void renderer_read_image(Renderer *renderer, Image *image)
{
    finish_drawing_to(renderer, image);
    settle_image(renderer, image);
}

static void finish_using(Renderer *renderer, Image *image)
{
    for (Image *sampled = image; sampled; sampled = sampled->parent)
        if (resource_is_in_flight(&sampled->resource))
            scene_end(renderer, 0);
    finish_drawing_to(renderer, image);
}

void renderer_write_image(Renderer *renderer, Image *image)
{
    finish_using(renderer, image);
    settle_image(renderer, image);
    forget_tiles(image);
}

static void resolve_job(void *user, int index, Worker *worker)
{
    const ImageJobs *jobs = user;
    jobs->kernels->resolve_row(worker->tile, jobs->from, jobs->to, jobs->rect, (jobs->rect.y0 >> TILE_SHIFT) + index);
}

/* Depth of another precision goes a pixel at a time. */
static void convert_first_sample(const Image *from, Image *to, Rect rect)
{
    FloatMode mode = float_mode_enter();
    for (int y = rect.y0; y < rect.y1; y++) {
        for (int x = rect.x0; x < rect.x1; x++) {
            float value[4];
            format_read_pixel(from->format, image_pixel(from, x, y, 0), value);
            format_write_pixel(to->format, image_pixel(to, x, y, 0), value);
        }
    }
    float_mode_leave(mode);
}

void renderer_resolve(Renderer *renderer, Image *from, Image *to, Rect rect)
{
    rect = rect_intersect(rect, (Rect){0, 0, min_int(from->width, to->width), min_int(from->height, to->height)});
    if (rect_is_empty(rect))
        return;
    finish_drawing_to(renderer, from);
    finish_using(renderer, to);
    if (to->parent || rect.x1 - rect.x0 < to->width || rect.y1 - rect.y0 < to->height)
        settle_image(renderer, to);
    forget_tiles(to);
    if (format_info(from->format)->aspect != ASPECT_COLOR && from->format != to->format) {
        settle_image(renderer, from);
        convert_first_sample(from, to, rect);
        return;
    }
    ImageJobs jobs = {tile_kernels(renderer->settings.kernels), from, to, rect};
    int rows = tiles_for(rect.y1) - (rect.y0 >> TILE_SHIFT);
    scene_run_jobs(renderer, rows, rows * tiles_for(rect.x1 - rect.x0) >= TILES_WORTH_SHARING, resolve_job, &jobs);
}

typedef struct {
    void (*job)(void *user, int index);
    void *user;
} PlainJobs;

static void plain_job(void *user, int index, Worker *worker)
{
    (void)worker;
    const PlainJobs *jobs = user;
    jobs->job(jobs->user, index);
}

void renderer_parallel_for(Renderer *renderer, int count, void (*job)(void *user, int index), void *user)
{
    scene_run_jobs(renderer, count, true, plain_job, &(PlainJobs){job, user});
}

void renderer_samples_in_geometry(Renderer *renderer)
{
    (void)renderer;
}

void renderer_keep_pace(Renderer *renderer)
{
    (void)renderer;
}

static void run_job(void *user, int index)
{
    const Job *job = user;
    job->run(job->arguments, index);
}

void renderer_submit_job(Renderer *renderer, const Job *job)
{
    for (int i = 0; i < 2; i++) {
        if (job->reads[i])
            renderer_read_image(renderer, job->reads[i]);
        if (job->writes[i])
            renderer_write_image(renderer, job->writes[i]);
    }
    if (job->written_buffer)
        renderer_wait(renderer, job->written_buffer, ACCESS_WRITE, WAIT_FOR_EVER);
    renderer_parallel_for(renderer, job->count, run_job, (void *)job);
}

bool renderer_flush(Renderer *renderer)
{
    return renderer_finish(renderer);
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
    complete_scene(renderer);
    resource_init(&fence->resource, destroy_fence);
    fence->done_ns = monotonic_ns();
    return fence;
}

bool renderer_wait(Renderer *renderer, Resource *resource, Access access, uint64_t timeout_ns)
{
    (void)timeout_ns;
    if (renderer && access == ACCESS_WRITE && resource_is_in_flight(resource))
        scene_end(renderer, 0);
    return true;
}

void renderer_settle(Renderer *renderer, Image *image)
{
    renderer_read_image(renderer, image);
}
