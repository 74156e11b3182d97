/* Prints a hash of each of the first COUNT random scenes, and one of the generated write routines, so that builds for
 * other CPUs, or by other compilers, can be compared with diff. It does without cmocka, so that it can be
 * cross-compiled with a bare toolchain. */
#include "tests/support/scene.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    static Scene scene;
    long count = argc == 2 ? strtol(argv[1], NULL, 10) : 0;
    if (count <= 0) {
        (void)fprintf(stderr, "usage: scene-hashes COUNT\n");
        return EXIT_FAILURE;
    }
    for (int seed = 0; seed < count; seed++) {
        printf("scene %d: %016" PRIx64 "\n", seed, scene_render(&scene, (Recipe){.seed = seed}));
        if (scene.picture.error != GL_NO_ERROR) {
            (void)fprintf(stderr, "scene %d raised GL error %#" PRIx64 "\n", seed, scene.picture.error);
            return EXIT_FAILURE;
        }
    }
    setenv("TESSERA_JIT", "always", true);
    printf("writes: %016" PRIx64 "\n", scene_render_writes(&scene));
    return scene.picture.error == GL_NO_ERROR ? EXIT_SUCCESS : EXIT_FAILURE;
}
