/* Draws one scene on one library, and prints what it measured as lines of a name, a tab and a value. */
#include "bench/clock.h"
#include "bench/compare/scene.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Two pixels agree if no channel differs by more than this. */
enum { TOLERANCE = 8, PHASES = 8 };

static const char usage[] = "draw-scene [LIBRARY SCENE SECONDS [PICTURE]]\n"
                            "With no argument it lists the scenes. It compares its first frame with PICTURE, or writes "
                            "it there if there is no such file.";

SceneCalls gl;

/* With no name, it prints them all. */
static const Scene *find_scene(const char *name)
{
    const Scene *const lists[] = {fixed_scenes, shader_scenes};
    for (int i = 0; i < 2; i++) {
        for (const Scene *scene = lists[i]; scene->name; scene++) {
            if (!name)
                printf("%s\t%s\n", scene->name, scene->description);
            else if (strcmp(scene->name, name) == 0)
                return scene;
        }
    }
    return NULL;
}

static void draw_frame(const Scene *scene, int number)
{
    gl.Clear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    scene->draw((float)(number % PHASES) / PHASES);
    gl.Finish();
}

/* getrusage() would count the parent's memory too, from before exec(). */
static void print_peak_memory(void)
{
    FILE *status = fopen("/proc/self/status", "r");
    if (!status)
        fail("/proc/self/status", "cannot be read");
    for (char line[200]; fgets(line, sizeof line, status);) {
        if (strncmp(line, "VmHWM:", 6) == 0)
            printf("peak_mib\t%f\n", strtod(line + 6, NULL) / 1024);
    }
    (void)fclose(status);
}

/* Prints the share of the pixels that differ between two RGB pictures. */
static void print_difference(const char *name, const GLubyte *a, const GLubyte *b, size_t size)
{
    size_t count = 0;
    for (size_t i = 0; i < size; i += 3)
        count += abs(a[i] - b[i]) > TOLERANCE || abs(a[i + 1] - b[i + 1]) > TOLERANCE ||
                 abs(a[i + 2] - b[i + 2]) > TOLERANCE;
    printf("%s\t%f\n", name, 3.0 * (double)count / (double)size);
}

/* The file is a PPM, upside down. */
static void check_picture(const char *path, int width, int height)
{
    size_t size = 3 * (size_t)width * (size_t)height;
    GLubyte *picture = allocate(size), *other = memset(allocate(size), 0, size);
    gl.ReadPixels(0, 0, width, height, GL_RGB, GL_UNSIGNED_BYTE, picture);
    print_difference("drawn", picture, other, size);
    FILE *file = fopen(path, "rb");
    if (file) {
        if (fseek(file, -(long)size, SEEK_END) != 0 || fread(other, size, 1, file) != 1)
            fail(path, "not a picture of this scene");
        print_difference("differing", picture, other, size);
    } else if (!(file = fopen(path, "wb")) || fprintf(file, "P6 %d %d 255\n", width, height) < 0 ||
               fwrite(picture, size, 1, file) != 1) {
        fail(path, "cannot be written");
    }
    if (fclose(file) != 0)
        fail(path, "cannot be written");
    free(picture);
    free(other);
}

int main(int argc, char **argv)
{
    if (argc == 1)
        return find_scene(NULL) != NULL;
    if (argc != 4 && argc != 5)
        fail("usage", usage);
    const Scene *scene = find_scene(argv[2]);
    if (!scene)
        fail(argv[2], "no such scene");
    int width = scene->side ? scene->side : WIDTH, height = scene->side ? scene->side : HEIGHT;

    double start = seconds_now();
    static Library library;
    const char *error = library_open(&library, argv[1], width, height);
    if (error)
        fail(argv[1], error);
#define FIND_SCENE_CALL(name)                            \
    if (!(gl.name = library_find(&library, "gl" #name))) \
        fail(argv[1], "it lacks gl" #name);
    SCENE_CALLS(FIND_SCENE_CALL)
    set_up_scene(scene);
    double ready = seconds_now();
    draw_frame(scene, 0);
    double drawn = seconds_now();
    printf("renderer\t%s\nstart_ms\t%f\nlink_ms\t%f\nlink_and_draw_ms\t%f\n", library.renderer, 1e3 * (drawn - start),
           1e3 * link_seconds, 1e3 * (link_seconds + drawn - ready));

    printf("frames_ms\t");
    double end = drawn + strtod(argv[3], NULL), last = drawn;
    for (int number = 1; number == 1 || last < end; number++) {
        double before = last;
        draw_frame(scene, number);
        last = seconds_now();
        printf("%f ", 1e3 * (last - before));
    }
    printf("\n");
    print_peak_memory();
    if (argc == 5) {
        draw_frame(scene, 0);
        check_picture(argv[4], width, height);
    }
    if (gl.GetError() != GL_NO_ERROR)
        fail(scene->name, "OpenGL raised an error");
    library_close_context(&library);
    return 0;
}
