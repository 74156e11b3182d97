/* Geometry whose results go back to the caller, and so runs at once: captures and transform feedback.
 *
 * Where a piece's primitives go depends on how many came before. So the pieces are first counted, all at once, and a
 * prefix sum then lets them all write at once. Counting runs no stage unless one may make primitives. */
#include "core/schedule/internal.h"
#include "core/schedule/trace.h"

#include <stdlib.h>
#include <string.h>

int renderer_capture_parts(const Renderer *renderer, const Draw *draw)
{
    uint64_t pieces = draw_primitives(draw) * (draw->further_instances + (uint64_t)1) / MAX_PIECE_PRIMITIVES;
    if (pieces < 2 || (renderer->settings.threads == 1 && !is_tracing) || draw_has_effects(draw))
        return 1;
    return pieces < MAX_CAPTURE_PARTS ? (int)pieces + 1 : MAX_CAPTURE_PARTS;
}

typedef struct {
    const GeometryKernels *kernels;
    const Capture *capture;
    Command command;
} Capturing;

/* A part is the pieces that start in its share of the primitives. So the cuts do not depend on the number of parts. */
static void capture_part(void *user, int part, Worker *worker)
{
    const Capturing *capturing = user;
    const Capture *capture = capturing->capture;
    Cutter cutter = cutter_start(&capturing->command);
    uint64_t total = cutter.left, share = capture->parts > 1 ? total / (uint64_t)capture->parts + 1 : total;
    uint64_t first = share * (uint64_t)part;
    for (uint64_t start = 0; start < total && start < first + share; start = total - cutter.left) {
        Piece piece = cutter_next(&cutter, MAX_PIECE_PRIMITIVES);
        if (start >= first)
            capturing->kernels->capture(worker->geometry, worker->stage_scratch, &piece, capture->varyings,
                                        capture->take, (char *)capture->users + (size_t)part * capture->user_bytes);
    }
}

void renderer_capture(Renderer *renderer, const Draw *draw, const Capture *capture)
{
    renderer_await_inputs(renderer);
    Capturing capturing = {geometry_kernels(renderer->settings.kernels), capture, {.draw = *draw}};
    renderer_run_jobs(renderer, capture->parts, true, capture_part, &capturing);
}

typedef struct {
    Piece piece;
    uint64_t next[TS_MAX_STREAMS]; /* the number of its first primitive in each stream; once it has run, the end */
} Part;

typedef struct {
    const GeometryKernels *kernels;
    const Feedback *feedback; /* NULL while counting */
    Part *parts;
} Parts;

static void run_part(void *user, int index, Worker *worker)
{
    const Parts *parts = user;
    Part *part = &parts->parts[index];
    parts->kernels->feed_back(worker->geometry, worker->stage_scratch, &part->piece, parts->feedback, part->next);
}

/* Counting first would do the stages' writes twice, so the pieces go in turn. */
static void feed_back_in_turn(Renderer *renderer, Cutter cutter, const Feedback *feedback, uint64_t *generated)
{
    Worker *worker = &renderer->caller;
    memset(generated, 0, TS_MAX_STREAMS * sizeof *generated);
    FloatMode mode = float_mode_enter();
    for (uint32_t size = cutter_piece_size(&cutter); cutter.left > 0;) {
        Piece piece = cutter_next(&cutter, size);
        geometry_kernels(renderer->settings.kernels)
            ->feed_back(worker->geometry, worker->stage_scratch, &piece, feedback, generated);
    }
    float_mode_leave(mode);
}

bool renderer_feed_back(Renderer *renderer, const Draw *draw, const Feedback *feedback, uint64_t *generated)
{
    const Command command = {.draw = *draw};
    Cutter cutter = cutter_start(&command);
    renderer_await_inputs(renderer);
    if (feedback && draw_has_effects(draw)) {
        feed_back_in_turn(renderer, cutter, feedback, generated);
        return true;
    }
    uint32_t size = cutter_piece_size(&cutter);
    Parts parts = {geometry_kernels(renderer->settings.kernels), NULL,
                   calloc(cutter_most_pieces(&cutter, size), sizeof(Part))};
    if (!parts.parts)
        return false;
    int count = 0;
    while (cutter.left > 0)
        parts.parts[count++].piece = cutter_next(&cutter, size);

    bool is_one_run = count == 1 && feedback;
    parts.feedback = is_one_run ? feedback : NULL;
    renderer_run_jobs(renderer, count, count > 1, run_part, &parts);
    int fitting = 0;
    for (int stream = 0; stream < TS_MAX_STREAMS; stream++)
        generated[stream] = 0;
    for (int i = 0; i < count; i++) {
        for (int stream = 0; stream < TS_MAX_STREAMS; stream++) {
            uint64_t *next = &parts.parts[i].next[stream], yield = *next;
            if (feedback && yield > 0 && generated[stream] < feedback->room[stream])
                fitting = i + 1;
            *next = generated[stream];
            generated[stream] += yield;
        }
    }
    parts.feedback = feedback;
    if (!is_one_run && fitting > 0)
        renderer_run_jobs(renderer, fitting, fitting > 1, run_part, &parts);
    free(parts.parts);
    return true;
}
