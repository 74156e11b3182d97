/* The inside of a renderer: the pass that it is recording, and those that it has in flight. */
#pragma once

#include "core/renderer.h"
#include "core/schedule/arena.h"
#include "core/schedule/drawing.h"

enum {
    MAX_PASSES = 64,
    PASS_BUDGET = 16 << 20,    /* bytes of snapshots and copied vertices */
    ORPHAN_BUDGET = 256 << 20, /* bytes of the buffers and images that only passes keep alive */
    /* Counting those orphans visits everything that is held, so it waits until this much more is. */
    ORPHAN_COUNT_BYTES = ORPHAN_BUDGET / 8,
    RECENT_PIPELINES = 4,
    BIN_SETS = 2, /* so that one pass is binned while another's tiles are drawn */
};

/* A pass that is not drawing. */
typedef struct {
    Pass pass;
    const TileKernels *kernels;
    bool settles, has_begun;
    Job job;         /* its images and buffers, at least */
    void *arguments; /* if they are ours to free */
    Rect rect;       /* of a resolve */
    Fence *fence;
} Task;

typedef struct ComputePass ComputePass;
typedef struct Written Written;

/* What shaders write in the open pass. */
typedef struct {
    Written *written;
    int written_count;
    bool are_expected; /* of its draws, even if nothing is bound for them to write */
    bool are_in_geometry;
} PassEffects;

typedef struct {
    const Pipeline *pipeline;
    OutputState output; /* that it was made from */
} PlannedPipeline;

/* The room for one pass. */
typedef struct Slot Slot;
struct Slot {
    union {
        Pass pass;
        Drawing drawing;
        Task task;
    };
    ComputePass *dispatch; /* of a compute pass, which is a Drawing in nothing but its settings */
    bool is_task, uses_borrowed;
    Use own_uses[2 * BUFFER_COUNT + 2]; /* those that must not fail for want of memory */
    int own_use_count;
    Chunk last_chunk; /* likewise */
    Arena memory;
    Slot *next;
};

struct Renderer {
    Settings settings;
    WriteRoutines *write_routines;
    Worker caller;
    Crew crew;
    Target target;
    BinGrid grid;
    int most_bins; /* that a layer has, on any number of threads */
    atomic_bool lost_drawing;

    /* The pass that is being recorded. */
    Slot *open; /* NULL until something is */
    uint64_t pass_number;
    uint64_t started_ns;
    Arena arena;
    Chunk open_chunk, *last_chunk;
    uint64_t closed_weight;                    /* of its chunks but the open one */
    PlannedPipeline planned[RECENT_PIPELINES]; /* a ring */
    uint32_t planned_count;
    struct LargeUse *large_uses; /* of ORPHAN_COUNT_BYTES or more, and not known to be orphans */
    bool samples_in_geometry, samples_unfinished, reads_unfinished;
    PassEffects effects;

    /* The submitted ones that have not been released, newest first. */
    Slot *submitted;
    int submitted_count;
    size_t submitted_bytes; /* of their memory */
    size_t held_bytes;      /* that were held since the orphans were last counted */
    bool needs_pace;        /* renderer_keep_pace() has something to do */
    bool must_finish;       /* and that is to wait for all of them */
    bool is_over_budget;
    Resource timeline; /* every pass reads it, and a fence writes it */

    Slot *free_slots;
    int slots_used, last_bin_set;
    BinSet bin_sets[BIN_SETS];
    Slot slots[MAX_PASSES];
};

/* renderer.c */

/* Waits for a pass to end if there is no room. */
Slot *slot_take(Renderer *renderer);
void slot_use(Slot *slot, Resource *resource, Access access);
/* It also notes whether the image is the caller's memory. */
void slot_use_image(Slot *slot, Image *image, Access access);
void slot_submit(Renderer *renderer, Slot *slot, int job_count, bool is_small);
void renderer_finish_submitted(Renderer *renderer);
/* Frees what the passes that are done have held. */
void release_done_passes(Renderer *renderer);

/* Returns whether there are too many. */
bool count_orphans(Renderer *renderer);

static inline bool has_too_many_orphans(Renderer *renderer)
{
    return renderer->held_bytes >= ORPHAN_COUNT_BYTES && count_orphans(renderer);
}

/* Runs `count` jobs now, on the pool too if they are worth waking it for. */
void renderer_run_jobs(Renderer *renderer, int count, bool worth_sharing, void (*run)(void *, int, Worker *),
                       void *user);

/* open_pass.c */

/* Opens one if there is none. */
Drawing *open_pass(Renderer *renderer);
Drawing *open_targetless_pass(Renderer *renderer);
/* Ends the recording. The caller submits the slot. */
Slot *close_open_pass(Renderer *renderer);
/* Hands the open chunk to the workers. */
void close_chunk(Renderer *renderer);
void submit_open_pass(Renderer *renderer);
/* Submits it if the access must come after it. */
void submit_if_in_the_way(Renderer *renderer, Resource *resource, Access access);
/* Waits until the caller may read whatever the open pass's geometry does. It does not end the pass. */
void renderer_await_inputs(Renderer *renderer);

/* tasks.c */

/* Stores what submitted passes leave deferred in an image. It does not end the open pass. */
void submit_settling(Renderer *renderer, Image *image);
/* Drops what the image's tiles are said to hold, ahead of a pass that writes its memory. */
void submit_forgetting(Renderer *renderer, Image *image);

/* effects.c */

bool open_pass_writes(const Renderer *renderer, const Resource *resource);

/* record.c */

/* Records a clear or a pixel rectangle. */
bool record_rectangle(Renderer *renderer, const Style *style);
