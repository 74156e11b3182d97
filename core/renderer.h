/* The renderer: it records drawing into a scene, and has the workers draw the scene. One thread at a time may use a
 * renderer. It switches to our floating-point mode, and back, by itself.
 *
 * Snapshots live in scene memory, which is reclaimed when the scene is drawn. So each command goes:
 *
 *     uint64_t scene = renderer_begin(renderer);
 *     ...make the snapshots that changed, or all of them if `scene` is a new number; hold what they point to...
 *     renderer_draw(renderer, &draw);
 *
 * A function that returns false or NULL ran out of memory, and did nothing. */
#pragma once

#include "core/draw.h"
#include "core/settings.h"

typedef struct Renderer Renderer;

Renderer *renderer_create(const Settings *settings);
/* Drops whatever is not drawn yet, and touches no image. */
void renderer_destroy(Renderer *renderer);

/* Recording. None of these ends the scene, but for renderer_begin(), which does when its budget is spent. */

/* Returns the scene's number, which is never 0 and never comes again in this process. */
uint64_t renderer_begin(Renderer *renderer);
/* Scene memory, aligned to 32 bytes and not zeroed. It may be read VERTEX_ARRAY_PADDING bytes past its end. */
void *renderer_allocate(Renderer *renderer, size_t bytes);
void *renderer_copy(Renderer *renderer, const void *data, size_t bytes);
/* Keeps a resource of about `bytes` alive, and in flight, until the scene is drawn. */
bool renderer_hold(Renderer *renderer, Resource *resource, size_t bytes);
/* Holds an image for sampling, and first stores whatever is deferred in it. */
bool renderer_hold_texture(Renderer *renderer, Image *image);
/* A snapshot for the current target. `stage` is scene memory, and `output` is copied. */
const Pipeline *renderer_pipeline(Renderer *renderer, const FragmentStage *stage, const OutputState *output);

bool renderer_draw(Renderer *renderer, const Draw *draw);
bool renderer_draw_pixels(Renderer *renderer, const PixelRect *rect);
/* Runs a draw's geometry here and now, and draws nothing. Of `draw`, the pipeline and stipple are not used. */
bool renderer_capture(Renderer *renderer, const Draw *draw, uint32_t varyings, CaptureFunction *take, void *user);

/* Each of these may end the scene, so none may come between renderer_begin() and its draw. */

/* Holds the target's images until the next target. Setting the same target again costs nothing. */
bool renderer_set_target(Renderer *renderer, const Target *target);
bool renderer_clear(Renderer *renderer, const Clear *clear);
/* Draws the scene, and completes the target's borrowed images. False if anything was lost, for want of memory, since
 * the last call. */
bool renderer_finish(Renderer *renderer);
/* After these, the caller may read, or also write, every pixel and sample of the image, until it draws again. */
void renderer_read_image(Renderer *renderer, Image *image);
void renderer_write_image(Renderer *renderer, Image *image);
/* Copies `rect` to the same place in a one-sample image of the same aspect: the mean of the colour samples, or the
 * first sample of depth or stencil. */
void renderer_resolve(Renderer *renderer, Image *from, Image *to, Rect rect);

/* Calls `job` for each index below `count`, spread over the threads, and returns when all are done. */
void renderer_parallel_for(Renderer *renderer, int count, void (*job)(void *user, int index), void *user);
