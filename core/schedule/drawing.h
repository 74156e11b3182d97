/* A pass that draws. Workers start on each chunk's geometry as soon as the chunk is closed, if what it reads is ready.
 * Once the pass has its turn, it goes in rounds: bin as many chunks as the budget holds, then draw their tiles. */
#pragma once

#include "core/pipeline/pipeline.h"
#include "core/schedule/pass.h"
#include "core/settings.h"

enum { MAX_ROUND_CHUNKS = 1024 };

typedef enum { CHUNK_WAITING, CHUNK_BINNED, CHUNK_PUT_OFF } ChunkState;

typedef struct Chunk Chunk;
struct Chunk {
    Piece *first, *last;
    Bookmark drawn, binned; /* how far its rounds have got, if it has paused; and how far the last binning got */
    uint32_t weight;        /* in primitives */
    /* It waits for the chunk before: for the counter of a stippled strip or outline, or because it has effects, and so
     * must not be binned in vain. */
    bool waits;
    uint32_t dash_counter;
    Bins *bins;
    atomic_int state;
    Chunk *next;
};

/* The memory of a round, which is kept from pass to pass. Passes take turns at it, as at any resource. */
typedef struct {
    Resource resource;
    size_t budget;
    atomic_size_t table_bytes;
    atomic_int bins_used;
    Blocks blocks;
    uint32_t *bin_order; /* of drawing */
    size_t bin_order_capacity;
    Chunk *chunks[MAX_ROUND_CHUNKS];
    Bins bins[MAX_ROUND_CHUNKS];
    const Bins *binned[MAX_ROUND_CHUNKS];
} BinSet;

/* Whole tiles of one buffer that are cleared before anything is drawn. */
typedef struct {
    Rect tiles;
    uint8_t pixel[MAX_PIXEL_BYTES];
} TileClear;

typedef struct {
    Pass pass;
    const Settings *settings;
    atomic_bool *lost_drawing; /* set if memory runs out */
    Target target;
    BinGrid grid;
    BinSet *set;
    Chunk *chunks; /* the first that is not drawn yet */
    TileClear clears[BUFFER_COUNT];
    unsigned cleared;        /* a bit for each of those */
    unsigned partly_cleared; /* those of them that leave some tiles as they are */
    unsigned invalidated;    /* a bit for each buffer whose contents are not needed afterwards */
    unsigned sampled;        /* a bit for each buffer that the pass also samples */

    /* The drawing's own. */
    enum { BINNING_AHEAD, SETTLING_BEFORE, BINNING, DRAWING_TILES, SETTLING_AFTER } stage;
    unsigned settled; /* a bit for each buffer that such a stage settles */
    int round_chunks;
    bool is_retry, is_ordered;
    uint32_t dash_counter; /* as the drawn chunks left it */
    TilePass tiles;
} Drawing;

void bin_set_init(BinSet *set, int threads);
/* Forgets what is binned, and keeps memory up to about the budget. */
void bin_set_recycle(BinSet *set);
void bin_set_destroy(BinSet *set);

static inline bool bin_set_is_full(const BinSet *set)
{
    size_t blocks = atomic_load_explicit(&set->blocks.taken, memory_order_relaxed);
    return blocks * BLOCK_BYTES + atomic_load_explicit(&set->table_bytes, memory_order_relaxed) > set->budget;
}

/* Lists the bins that a round must draw, the costly ones first, in `set->bin_order`. Returns how many, or -1 if memory
 * runs out. */
int bin_set_order(BinSet *set, const TilePass *tiles);

void drawing_init(Drawing *drawing, Crew *crew, const Settings *settings, atomic_bool *lost_drawing);
/* Adds the chunks that have been listed since to the first phase, and returns its size. The drawing has its set. */
int drawing_bin_ahead(Drawing *drawing);

/* Whatever the tiles held, their memory is now all there is to know. */
void image_forget_tiles(Image *image);

static inline int image_tile_rows(const Image *image)
{
    return tiles_for(image->height) * image->layers;
}
