/* dlclose() with work in flight, as a plug-in host does it. */
#include "tests/robust/process.h"
#include "tests/support/test.h"

#include <GL/osmesa.h>
#include <dlfcn.h>
#include <stdlib.h>
#include <unistd.h>

enum { SIZE = 512 };

#define CALL(name) ((__typeof__(name) *)dlsym(library, #name))

static bool loads_draws_and_unloads(void)
{
    static uint32_t pixels[SIZE * SIZE];
    setenv("TESSERA_THREADS", "4", true);
    int threads = 0;
    for (int round = 0; round < 12; round++) {
        void *library = dlopen(OSMESA_PATH, RTLD_NOW | RTLD_LOCAL);
        if (!library)
            return false;
        OSMesaContext context = CALL(OSMesaCreateContext)(OSMESA_RGBA, NULL);
        pixels[0] = 0;
        if (!CALL(OSMesaMakeCurrent)(context, pixels, GL_UNSIGNED_BYTE, SIZE, SIZE))
            return false;
        for (int i = 0; i < 100; i++)
            CALL(glRectf)(-1, -1, 1, 1);
        CALL(glFinish)();
        if (pixels[0] != UINT32_MAX)
            return false;
        threads = round ? threads : count_entries("/proc/self/task");
        for (int i = 0; i < 20000; i++)
            CALL(glRectf)(0, 0, 0.1f, 0.1f);
        if (round % 2)
            CALL(OSMesaDestroyContext)(context);
        if (dlclose(library) != 0)
            return false;
        usleep(2000); /* a worker that was left running in unmapped code would fault now */
    }
    /* And fork handlers that were left behind would fault here. */
    pid_t child = fork();
    if (child == 0)
        _exit(EXIT_SUCCESS);
    return child_succeeds(child) && threads > 1 && threads_fall_to(threads);
}

TEST(unloading_is_clean_with_work_in_flight)
{
    assert_true(child_succeeds(start_child(loads_draws_and_unloads)));
}

TEST_GROUP(unloading, cmocka_unit_test(unloading_is_clean_with_work_in_flight))
