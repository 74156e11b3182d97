/* The time spent in each tile, over all passes and targets, written as a picture when the process exits. */
#include "core/stats.h"

#include "core/sizes.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

enum { SIDE = TS_MAX_TARGET_SIZE / TS_TILE_SIZE, LARGEST_PICTURE = 4096 };

typedef struct {
    atomic_uint_fast64_t ns[SIDE][SIDE];
} HeatMap;

static _Atomic(HeatMap *) shared_map;

const char *heat_map_path(void)
{
    const char *path = secure_getenv("TESSERA_HEAT_MAP");
    return path && *path ? path : NULL;
}

void heat_map_add(int column, int row, uint64_t ns)
{
    HeatMap *map = shared_map;
    if (!map) {
        HeatMap *made = calloc(1, sizeof *made);
        if (!made)
            return;
        if (atomic_compare_exchange_strong(&shared_map, &map, made))
            map = made;
        else
            free(made);
    }
    atomic_fetch_add_explicit(&map->ns[row][column], ns, memory_order_relaxed);
}

/* From black through red and yellow to white. */
static void write_picture(FILE *file, const HeatMap *map, int columns, int rows, uint64_t hottest)
{
    int zoom = clamp_int(LARGEST_PICTURE / max_int(columns, rows), 1, TS_TILE_SIZE);
    (void)fprintf(file, "P6\n%d %d\n255\n", columns * zoom, rows * zoom);
    for (int y = rows * zoom - 1; y >= 0; y--) {
        for (int x = 0; x < columns * zoom; x++) {
            int heat = (int)(map->ns[y / zoom][x / zoom] * 3 * UINT8_MAX / hottest);
            for (int c = 0; c < 3; c++)
                (void)putc(clamp_int(heat - c * UINT8_MAX, 0, UINT8_MAX), file);
        }
    }
}

__attribute__((destructor)) static void write_heat_map(void)
{
    const HeatMap *map = shared_map;
    const char *path = map ? heat_map_path() : NULL;
    if (!path)
        return;
    int columns = 1, rows = 1;
    uint64_t hottest = 1;
    for (int i = 0; i < SIDE * SIDE; i++) {
        uint64_t ns = map->ns[i / SIDE][i % SIDE];
        columns = ns ? max_int(columns, i % SIDE + 1) : columns;
        rows = ns ? i / SIDE + 1 : rows;
        hottest = ns > hottest ? ns : hottest;
    }
    FILE *file = fopen(path, "wbe");
    if (file)
        write_picture(file, map, columns, rows, hottest);
    if (file && fclose(file) == 0)
        (void)fprintf(stderr, "tessera: wrote the heat map to %s; white is %.3f ms\n", path, (double)hottest / 1e6);
    else
        (void)fprintf(stderr, "tessera: cannot write the heat map to %s: %m\n", path);
}
