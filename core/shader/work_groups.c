/* Running a compute shader. Invocations fill batches in the order of their groups, and within a group by their index.
 *
 * A *team* is what runs together: as many small groups as fit in one batch, or one large group in several. A batch
 * stops at a barrier, and the team's batches take turns on one thread until all have ended. So nothing waits, and a
 * shader whose invocations meet different barriers still ends. */
#include "core/shader/routine.h"

#include <stdlib.h>

enum {
    MAX_TEAM_BATCHES = MAX_WORK_GROUP_SIZE / TS_BATCH,
    MAX_TEAM_SHARED_WORDS = 1 << 16, /* more would leave the cache */
};

typedef struct {
    Row input[IR_COMPUTE_INPUTS];
} ComputeBatch;

typedef struct {
    const Snapshot *snapshot;
    uint32_t group_size, most_groups;
    bool has_barrier;
    ComputeBatch *batches;
    uint32_t *shared;
    char *scratch;
    size_t scratch_stride; /* from one batch's to the next's */
} Team;

static uint32_t *input_lane(const Team *team, int input, uint32_t invocation)
{
    return (uint32_t *)&team->batches[invocation / TS_BATCH].input[input] + invocation % TS_BATCH;
}

static void fill_input(const Team *team, int input, uint32_t first, uint32_t count, uint32_t value)
{
    if (!(team->snapshot->stage.compute.inputs >> input & 1))
        return;
    while (count > 0) {
        uint32_t run = (uint32_t)min_int((int)count, (int)(TS_BATCH - first % TS_BATCH));
        uint32_t *lanes = input_lane(team, input, first), lane = 0;
        for (; lane + VECTOR_LANES <= run; lane += VECTOR_LANES)
            for (int i = 0; i < VECTOR_LANES; i++)
                (lanes + lane)[i] = value;
        for (; lane < run; lane++)
            lanes[lane] = value;
        first += run;
        count -= run;
    }
}

static void count_on(uint32_t position[3], const uint32_t size[3])
{
    for (int axis = 0; axis < 3 && ++position[axis] == size[axis]; axis++)
        position[axis] = 0;
}

/* Those that are the same for every team. */
static void set_local_inputs(const Team *team, const WorkGroups *groups)
{
    const ComputeStage *stage = &team->snapshot->stage.compute;
    uint32_t local[3] = {0}, index = 0, base = 0, count = team->most_groups * team->group_size;
    for (uint32_t i = 0; i < count; i++) {
        for (int axis = 0; axis < 3; axis++)
            *input_lane(team, IR_INPUT_LOCAL_ID + axis, i) = local[axis];
        *input_lane(team, IR_INPUT_LOCAL_INDEX, i) = index;
        *input_lane(team, IR_INPUT_SHARED_BASE, i) = base;
        count_on(local, stage->shape.size);
        if (++index == team->group_size) {
            index = 0;
            base += stage->shape.shared_words;
        }
    }
    for (int axis = 0; axis < 3; axis++)
        fill_input(team, IR_INPUT_GROUP_COUNT + axis, 0, count, groups->grid[axis]);
}

/* With nothing to share and no barrier, a group may straddle batches: so the count is taken that fills them best. */
static uint32_t choose_most_groups(const ComputeStage *stage, uint32_t size, bool has_barrier)
{
    uint32_t most = size < TS_BATCH ? TS_BATCH / size : 1;
    if (stage->shape.shared_words)
        return (uint32_t)clamp_int(MAX_TEAM_SHARED_WORDS / (int)stage->shape.shared_words, 1, (int)most);
    while (!has_barrier && most * size % TS_BATCH && (most + 1) * size <= MAX_WORK_GROUP_SIZE)
        most++;
    return most;
}

/* The variant, if its rows fit in what was laid out for the routine that it comes from. */
static const Routine *choose_team_routine(const Team *team, uint32_t invocations)
{
    const Routine *routine = snapshot_routine(team->snapshot, 0, false, min_int((int)invocations, TS_BATCH));
    bool fits = FIRST_ROW_OFFSET + routine->row_count * sizeof(Row) <= team->scratch_stride;
    return fits ? routine : team->snapshot->shader->routine[0];
}

static void run_team(const Team *team, uint32_t groups)
{
    uint32_t invocations = groups * team->group_size;
    StorageView shared = {team->shared, groups * team->snapshot->stage.compute.shape.shared_words};
    memset(shared.words, 0, shared.count * sizeof(uint32_t));

    const Routine *routine = choose_team_routine(team, invocations);
    Frame frames[MAX_TEAM_BATCHES];
    size_t count = (invocations + TS_BATCH - 1) / TS_BATCH;
    for (size_t i = 0; i < count; i++) {
        char *scratch = team->scratch + (team->has_barrier ? i * team->scratch_stride : 0);
        begin_batch(&frames[i], team->snapshot, routine, &team->batches[i], scratch,
                    min_int((int)(invocations - i * TS_BATCH), TS_BATCH));
        frames[i].shared = shared;
        frames[i].after_barrier = routine->body.at;
    }
    for (unsigned running = (1U << count) - 1; running;) {
        FOR_EACH_BIT (i, running) {
            const Step *step = frames[i].after_barrier;
            frames[i].after_barrier = NULL;
            run_steps(step, &frames[i]);
            running &= ~((unsigned)!frames[i].after_barrier << i);
        }
    }
    for (size_t i = 0; i < count; i++)
        end_batch(team->snapshot, routine, &frames[i]);
}

/* Gives the team the groups from `id` on, and moves that past them. */
static void set_group_ids(const Team *team, uint32_t count, const uint32_t grid[3], uint32_t id[3])
{
    uint32_t size = team->group_size;
    for (uint32_t first = 0, in_row; first < count; first += in_row) {
        in_row = (uint32_t)min_int((int)(count - first), (int)(grid[0] - id[0]));
        for (int axis = 1; axis < 3; axis++)
            fill_input(team, IR_INPUT_GROUP_ID + axis, first * size, in_row * size, id[axis]);
        for (uint32_t i = 0; i < in_row; i++) {
            if (size == 1)
                *input_lane(team, IR_INPUT_GROUP_ID, first + i) = id[0] + i;
            else
                fill_input(team, IR_INPUT_GROUP_ID, (first + i) * size, size, id[0] + i);
        }
        id[0] += in_row - 1;
        count_on(id, grid);
    }
}

static void run_teams(const Team *team, const WorkGroups *groups)
{
    const uint32_t *grid = groups->grid;
    uint32_t id[3] = {groups->first % grid[0], groups->first / grid[0] % grid[1], groups->first / grid[0] / grid[1]};
    set_local_inputs(team, groups);
    for (uint64_t left = groups->end - groups->first, count; left > 0; left -= count) {
        count = left < team->most_groups ? left : team->most_groups;
        set_group_ids(team, (uint32_t)count, grid, id);
        run_team(team, (uint32_t)count);
    }
}

bool run_work_groups(const ComputeStage *stage, const WorkGroups *groups, void *scratch)
{
    const Snapshot *snapshot = (const Snapshot *)stage;
    const Routine *routine = snapshot->shader->routine[0];
    uint32_t size = work_group_invocations(&stage->shape);
    Team team = {snapshot, size, choose_most_groups(stage, size, routine->has_barrier),
                 .has_barrier = routine->has_barrier};

    /* A variant orders its work differently, and may need more rows. The odd row keeps batches apart in the cache. */
    size_t rows = (size_t)min_int(2 * (int)routine->row_count + 129, IR_MAX_ROWS);
    size_t batch_count = (team.most_groups * size + TS_BATCH - 1) / TS_BATCH;
    team.scratch_stride = FIRST_ROW_OFFSET + rows * sizeof(Row);
    size_t shared_at = (team.has_barrier ? batch_count : 1) * team.scratch_stride;
    size_t batches_at =
        shared_at + round_up(sizeof(uint32_t) * team.most_groups * stage->shape.shared_words, CACHE_LINE);
    size_t bytes = batches_at + batch_count * sizeof(ComputeBatch);

    team.scratch = bytes <= TS_STAGE_SCRATCH ? scratch : aligned_alloc(CACHE_LINE, bytes);
    if (!team.scratch)
        return false;
    team.shared = (uint32_t *)(team.scratch + shared_at);
    team.batches = (ComputeBatch *)(team.scratch + batches_at);
    run_teams(&team, groups);
    if (team.scratch != scratch)
        free(team.scratch);
    return true;
}
