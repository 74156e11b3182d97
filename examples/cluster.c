/* Renders a poster, and then twelve frames, across the ranks of an MPI job.
 *
 *     mpicc cluster.c -o cluster $(pkg-config --cflags --libs tessera-cluster) && mpirun -n 2 ./cluster */
#include "scene.h"

#include <stdio.h>
#include <tessera_cluster.h>

static bool draw(const TesseraPart *part, void *user)
{
    (void)user;
    draw_scene(10.0f * (float)part->frame);
    return true;
}

int main(int count, char **arguments)
{
    int threading, rank;
    MPI_Init_thread(&count, &arguments, MPI_THREAD_FUNNELED, &threading);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);

    char error[TESSERA_ERROR_SIZE];
    bool is_done = tessera_render_poster(MPI_COMM_WORLD, "poster.png", 4096, 4096, draw, NULL, error) &&
                   tessera_render_frames(MPI_COMM_WORLD, "frame-", 12, 512, 512, draw, NULL, error);
    if (!is_done && rank == 0)
        (void)fprintf(stderr, "%s\n", error);

    MPI_Finalize();
    return !is_done;
}
