#include "core/schedule/worker.h"

#include <sys/mman.h>

enum { PAGE = 4096 };

/* The lists are sized for the worst case and mostly untouched, so they are mapped, and never as huge pages. */
bool worker_init(Worker *worker)
{
    size_t geometry_bytes = round_up(geometry_kernels(KERNELS_PORTABLE)->scratch_bytes(), PAGE);
    size_t tile_bytes = round_up(tile_kernels(KERNELS_PORTABLE)->scratch_bytes(), PAGE);
    size_t bytes = geometry_bytes + tile_bytes + TS_STAGE_SCRATCH;
    char *memory = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED)
        return false;
    madvise(memory, bytes, MADV_NOHUGEPAGE);
    *worker = (Worker){
        .geometry = (Geometry *)memory,
        .tile = (Tile *)(memory + geometry_bytes),
        .stage_scratch = memory + geometry_bytes + tile_bytes,
        .mapped_bytes = bytes,
    };
    return true;
}

void worker_destroy(Worker *worker)
{
    munmap(worker->geometry, worker->mapped_bytes);
    binner_destroy(&worker->binner);
}
