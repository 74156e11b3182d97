/* The inside of a renderer: the scene that it is recording. Workers start on each chunk's geometry as soon as the chunk
 * is closed; the tiles are drawn when the scene ends, or when the bins have used up their budget. */
#pragma once

#include "core/renderer.h"
#include "core/schedule/arena.h"
#include "core/schedule/pool.h"

enum {
    MAX_CHUNKS = 1024,
    SCENE_BUDGET = 16 << 20, /* bytes of snapshots and copied vertices */
    HELD_BUDGET = 256 << 20, /* bytes of the buffers and images that a scene keeps alive */
};

typedef enum { CHUNK_WAITING, CHUNK_BINNED, CHUNK_PUT_OFF } ChunkState;

typedef struct {
    Piece *first, *last;
    uint32_t weight;     /* in primitives */
    bool continues_dash; /* it starts inside a stippled strip or outline, and needs the counter of the chunk before */
    uint32_t dash_counter;
    Bins *bins;
    atomic_int state;
} Chunk;

typedef struct Held Held;
struct Held {
    Resource *resource;
    Held *next;
};

struct Renderer {
    Settings settings;
    Worker caller;
    Target target;
    BinGrid grid;

    uint64_t scene; /* its number */
    uint64_t started_ns;
    Arena arena;
    Held *held;
    size_t held_bytes;
    atomic_bool lost_drawing;

    Jobs geometry;
    int first_chunk;       /* those before it are drawn */
    int chunk_count;       /* the closed ones; the one after them is open */
    uint32_t dash_counter; /* as the drawn chunks left it */
    size_t bin_budget;
    atomic_size_t table_bytes;
    atomic_int bins_used;
    Blocks blocks;
    Chunk chunks[MAX_CHUNKS + 1];
    Bins bins[MAX_CHUNKS];
    const Bins *binned[MAX_CHUNKS];
};

static inline Chunk *open_chunk(Renderer *renderer)
{
    return &renderer->chunks[renderer->chunk_count];
}

static inline bool bins_are_full(const Renderer *renderer)
{
    size_t blocks = atomic_load_explicit(&renderer->blocks.taken, memory_order_relaxed);
    return blocks * BLOCK_BYTES + atomic_load_explicit(&renderer->table_bytes, memory_order_relaxed) >
           renderer->bin_budget;
}

void scene_init(Renderer *renderer);
/* Hands the open chunk to the workers. It may draw what is recorded, but leaves scene memory alone. */
void scene_close_chunk(Renderer *renderer);
/* Draws what is recorded and starts a new scene. `completes` has a bit for each buffer whose clears must be stored. */
void scene_end(Renderer *renderer, unsigned completes);
/* Starts a new scene without drawing. */
void scene_drop(Renderer *renderer);

/* Runs `count` jobs, on the pool too if they are worth waking it for. */
void scene_run_jobs(Renderer *renderer, int count, bool worth_sharing, void (*run)(void *, int, Worker *), void *user);
/* Stores what is deferred in an image that no undrawn scene draws to. */
void settle_image(Renderer *renderer, Image *image);
/* Records a clear or a pixel rectangle. */
bool record_rectangle(Renderer *renderer, const Style *style);
