/* The renderer. It records drawing into a *pass*, which has one target. A pass is submitted when the target changes,
 * and workers draw it while the next is recorded. Passes that use the same resource keep their order if either writes
 * it, whichever renderers they belong to, and the caller waits only for what it touches itself.
 *
 * One thread at a time may use a renderer. It switches to our floating-point mode, and back, by itself.
 *
 * Snapshots live in the pass's memory, which is reclaimed once it is drawn. So each command goes:
 *
 *     uint64_t pass = renderer_begin(renderer);
 *     ...make the snapshots that changed, or all of them if `pass` is a new number; hold what they point to...
 *     renderer_draw(renderer, &draw);
 *
 * A function that returns false or NULL ran out of memory, and did nothing, unless it says otherwise. */
#pragma once

#include "core/compute_stage.h"
#include "core/draw.h"
#include "core/settings.h"

typedef struct Renderer Renderer;

Renderer *renderer_create(const Settings *settings);
/* Waits for what was submitted, and drops the rest. */
void renderer_destroy(Renderer *renderer);

/* Recording. None of these ends the pass, but for renderer_begin(), which does when its budget is spent. */

/* Returns the pass's number, which is never 0 and never comes again in this process. */
uint64_t renderer_begin(Renderer *renderer);
/* The pass's memory, aligned to 32 bytes and not zeroed. It may be read VERTEX_ARRAY_PADDING bytes past its end. */
void *renderer_allocate(Renderer *renderer, size_t bytes);
void *renderer_copy(Renderer *renderer, const void *data, size_t bytes);
/* Keeps a resource of about `bytes` alive, and in flight, until the pass is drawn. Any stage may read it. */
bool renderer_hold(Renderer *renderer, Resource *resource, size_t bytes);
/* Holds an image for fragments to sample. It will be whole by then, but may not be yet: do not look at its pixels. */
bool renderer_hold_texture(Renderer *renderer, Image *image);
/* The same two for what shaders write, and perhaps read. */
bool renderer_hold_written(Renderer *renderer, Resource *resource, size_t bytes);
bool renderer_hold_written_image(Renderer *renderer, Image *image);
/* Says that stages before the rasterizer sample the pass's textures too, so that they cannot run ahead of them. */
void renderer_samples_in_geometry(Renderer *renderer);
/* A snapshot for the current target. `stage` is the pass's memory, and `output` is copied. */
const Pipeline *renderer_pipeline(Renderer *renderer, const FragmentStage *stage, const OutputState *output);

bool renderer_draw(Renderer *renderer, const Draw *draw);
bool renderer_draw_pixels(Renderer *renderer, const PixelRect *rect);

enum { MAX_CAPTURE_PARTS = 32 };

/* The parts of a draw follow each other, and may run at once. Each hands its primitives, in order, to its own user. */
typedef struct {
    uint32_t varyings; /* a bit for each slot that is wanted */
    CaptureFunction *take;
    int parts;
    void *users; /* an array */
    size_t user_bytes;
} Capture;

/* Runs a draw's geometry here and now, and draws nothing. Of `draw`, the pipeline and stipple are not used. */
void renderer_capture(Renderer *renderer, const Draw *draw, const Capture *capture);
/* How many parts are worth making of it. A draw with effects has one, so that it need not run twice. */
int renderer_capture_parts(const Renderer *renderer, const Draw *draw);
/* Runs it on all threads, for transform feedback. It counts the points, lines or triangles that the last stage
 * yields, and writes those that fit unless `feedback` is NULL. */
bool renderer_feed_back(Renderer *renderer, const Draw *draw, const Feedback *feedback, uint64_t *generated);

/* Takes the place of renderer_begin(), and must be followed by renderer_dispatch(). */
uint64_t renderer_begin_dispatch(Renderer *renderer);
/* Submits a pass that runs the stage, or with NULL gives it up. The three `counts` of work groups are read when its
 * turn comes, so they are the pass's memory, or held. */
bool renderer_dispatch(Renderer *renderer, const ComputeStage *stage, const uint32_t *counts);

/* Submitting. Each may end the pass, so none may come between renderer_begin() and its draw. They wait only if far
 * too much is in flight. */

/* Whether a draw's shaders write memory, and if so in the fragment stage alone or before it. */
typedef enum { EFFECTS_NONE, EFFECTS_IN_FRAGMENTS, EFFECTS_IN_GEOMETRY } Effects;
/* Call it before the renderer_begin() of a draw that has effects, and of the first after it that has none. */
void renderer_expect_effects(Renderer *renderer, Effects effects);
/* Orders what shaders write, before it or after it, with all that is on its other side. */
void renderer_memory_barrier(Renderer *renderer);

/* Holds the target's images until the next target. Setting the same target again costs nothing. */
bool renderer_set_target(Renderer *renderer, const Target *target);
bool renderer_clear(Renderer *renderer, const Clear *clear);
/* Lets one of the target's images lose its contents, which saves storing them. They become its last clear value. */
void renderer_invalidate(Renderer *renderer, Image *image);
/* Copies `rect` to the same place in a one-sample image of the same aspect: the mean of the colour samples, or the
 * first sample of depth or stencil. */
void renderer_resolve(Renderer *renderer, Image *from, Image *to, Rect rect);

/* Work other than drawing, as a pass of its own: a mipmap, a blit, a read into a buffer. */
typedef struct {
    /* Runs on any thread for each index below `count`, once the images are whole. It must not call the renderer. */
    void (*run)(const void *arguments, int index);
    int count;
    const void *arguments; /* copied */
    size_t argument_bytes;
    size_t pixels; /* about how many it touches: a small job wakes no thread */
    /* What it uses, and keeps alive. Any may be NULL. */
    Image *reads[2], *writes[2];
    Resource *read_buffer, *written_buffer;
    bool overwrites; /* every pixel, sample and layer of `writes` */
} Job;

/* It cannot fail: if memory runs out, the job is done here and now. */
void renderer_submit_job(Renderer *renderer, const Job *job);
/* Submits what is recorded. False if anything was lost, for want of memory, since this or renderer_finish() last said
 * so. */
bool renderer_flush(Renderer *renderer);

/* Done when everything that was recorded before it is. Any thread may use it, with any renderer. */
typedef struct {
    Resource resource;
    uint64_t done_ns; /* on the clock of monotonic_ns(), once it is done */
} Fence;

/* Submits what is recorded, and returns one reference. */
Fence *renderer_fence(Renderer *renderer);

/* Waiting. The caller draws meanwhile, so it should hold no lock that another thread needs. Each may end the pass. */

/* Call it soon after submitting. It does what is too small to wake a thread for, finishes passes that draw on the
 * caller's memory, and waits while too much is in flight. It never ends the pass, and costs little if there is nothing
 * to do. */
void renderer_keep_pace(Renderer *renderer);
/* Waits for all that is recorded, and completes the target's borrowed images. It answers as renderer_flush() does. */
bool renderer_finish(Renderer *renderer);
/* Waits until no pass writes the resource or, for ACCESS_WRITE, uses it at all. False if the time ran out first.
 * `renderer` may be NULL, and then only submitted passes count. */
bool renderer_wait(Renderer *renderer, Resource *resource, Access access, uint64_t timeout_ns);
#define WAIT_FOR_EVER UINT64_MAX
/* After these, the caller may read, or also write, every pixel and sample of the image, until it draws again. They cost
 * little if no pass has used the image. */
void renderer_read_image(Renderer *renderer, Image *image);
void renderer_write_image(Renderer *renderer, Image *image);

static inline bool renderer_wait_fence(Renderer *renderer, Fence *fence, uint64_t timeout_ns)
{
    return renderer_wait(renderer, &fence->resource, ACCESS_READ, timeout_ns);
}

/* Calls `job` for each index below `count`, spread over the threads, and returns when all are done. */
void renderer_parallel_for(Renderer *renderer, int count, void (*job)(void *user, int index), void *user);
