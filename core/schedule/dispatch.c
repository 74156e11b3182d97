/* A pass that runs a compute stage. It is recorded as an open pass with no target, so that snapshots are made for it as
 * for a draw. Each job is a run of whole work groups, so no worker ever waits for another. */
#include "core/schedule/internal.h"

#include <string.h>

enum {
    JOBS_PER_THREAD = 16,
    FEWEST_CYCLES_IN_JOB = 20000,
    MOST_INVOCATIONS_IN_JOB = 1 << 14, /* unless that makes too many jobs */
    MOST_JOBS = 1 << 30,
};

struct ComputePass {
    const ComputeStage *stage;
    const uint32_t *counts;
    uint32_t grid[3];
    uint64_t groups, groups_in_job;
    bool has_begun;
};

static uint64_t divide_up(uint64_t value, uint64_t divisor)
{
    return (value + divisor - 1) / divisor;
}

static uint64_t choose_groups_in_job(const ComputeStage *stage, uint64_t groups, int threads)
{
    uint64_t size = work_group_invocations(&stage->shape);
    uint64_t invocations = groups / ((uint64_t)threads * JOBS_PER_THREAD) * size;
    uint64_t fewest = FEWEST_CYCLES_IN_JOB * 8 / (stage->cost + 1) + 1;
    invocations = invocations > fewest ? invocations : fewest;
    invocations = invocations < MOST_INVOCATIONS_IN_JOB ? invocations : MOST_INVOCATIONS_IN_JOB;
    uint64_t chosen = divide_up(round_up(invocations, TS_BATCH), size);
    return chosen > groups / MOST_JOBS ? chosen : groups / MOST_JOBS + 1;
}

/* The first phase is empty, and ends when the pass has its turn. Only then are indirect counts known. */
static Phase advance(Jobs *jobs)
{
    const Slot *slot = (const Slot *)jobs;
    ComputePass *dispatch = slot->dispatch;
    if (dispatch->has_begun)
        return NO_MORE_PHASES;
    dispatch->has_begun = true;
    memmove(dispatch->grid, dispatch->counts, sizeof dispatch->grid);
    dispatch->groups = 1;
    for (int axis = 0; axis < 3; axis++)
        dispatch->groups *= dispatch->grid[axis] <= MAX_WORK_GROUP_COUNT ? dispatch->grid[axis] : 0;
    if (dispatch->groups == 0)
        return NO_MORE_PHASES;
    dispatch->groups_in_job = choose_groups_in_job(dispatch->stage, dispatch->groups, slot->drawing.settings->threads);
    return (Phase){.end = (int)divide_up(dispatch->groups, dispatch->groups_in_job)};
}

static void run_groups(Jobs *jobs, int index, Worker *worker)
{
    const Slot *slot = (const Slot *)jobs;
    const ComputePass *dispatch = slot->dispatch;
    uint64_t first = (uint64_t)index * dispatch->groups_in_job, end = first + dispatch->groups_in_job;
    WorkGroups groups = {.first = first, .end = end < dispatch->groups ? end : dispatch->groups};
    memcpy(groups.grid, dispatch->grid, sizeof groups.grid);
    if (!dispatch->stage->run(dispatch->stage, &groups, worker->stage_scratch))
        *slot->drawing.lost_drawing = true;
}

uint64_t renderer_begin_dispatch(Renderer *renderer)
{
    submit_open_pass(renderer);
    open_targetless_pass(renderer);
    return renderer->pass_number;
}

bool renderer_dispatch(Renderer *renderer, const ComputeStage *stage, const uint32_t *counts)
{
    ComputePass *dispatch = stage ? renderer_allocate(renderer, sizeof *dispatch) : NULL;
    Slot *slot = close_open_pass(renderer);
    if (dispatch)
        *dispatch = (ComputePass){.stage = stage, .counts = counts};
    slot->dispatch = dispatch;
    slot->pass.jobs.run = run_groups;
    slot->pass.jobs.advance = dispatch ? advance : NULL;
    slot_submit(renderer, slot, 0, true);
    return dispatch != NULL;
}
