/* Renders a poster, or a batch of frames, to PNG across the ranks of an MPI job. The manual is docs/cluster.md.
 *
 * Every rank of the communicator makes the same call, after MPI_Init. Rank 0 writes the files, and only its path is
 * used. All ranks return true, or all return false with the same message in `error`, which may be NULL. */
#ifndef TESSERA_CLUSTER_H
#define TESSERA_CLUSTER_H

#include <mpi.h>
#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

#define TESSERA_ERROR_SIZE 512

/* What one call of the drawing function is for. Later releases may add fields at the end. */
typedef struct TesseraPart {
    int frame;                /* 0 for a poster */
    int width, height;        /* of the whole picture */
    int first_row, row_count; /* the rows that are kept, counted from the bottom */
} TesseraPart;

/* Draws the whole picture, in a new OpenGL context that is current. Returning false fails the job. */
typedef bool (*TesseraDraw)(const TesseraPart *part, void *user);

/* Splits one picture into bands of rows. */
__attribute__((visibility("default"))) bool tessera_render_poster(MPI_Comm ranks, const char *path, int width,
                                                                  int height, TesseraDraw draw, void *user,
                                                                  char error[TESSERA_ERROR_SIZE]);

/* Deals out whole frames. Their files are PREFIX00000.png, PREFIX00001.png and so on. */
__attribute__((visibility("default"))) bool tessera_render_frames(MPI_Comm ranks, const char *prefix, int frame_count,
                                                                  int width, int height, TesseraDraw draw, void *user,
                                                                  char error[TESSERA_ERROR_SIZE]);

#ifdef __cplusplus
}
#endif

#endif
