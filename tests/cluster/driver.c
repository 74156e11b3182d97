/* Runs the jobs that jobs.py names, each as SCENE SEED FRAMES WIDTH HEIGHT PATH. FRAMES is "poster" or a number.
 *
 *     mpirun driver render JOB...    each rank writes a line for each job, and then its peak memory, to rank-N.txt
 *     driver compare JOB...          fails unless the files equal an ordinary OSMesa rendering of the whole window */
#include "tests/cluster/scenes.h"
#include "tests/support/canvas.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <png.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { WORDS_IN_JOB = 6 };

typedef struct {
    TesseraDraw draw;
    bool is_poster;
    int seed, frame_count, width, height;
    const char *path;
} Job;

/* Takes the place of the C library's, to stand for a file system that cannot name an open file. */
// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): the C library's are reserved
__attribute__((visibility("default"))) int linkat(int from_folder, const char *from, int to_folder, const char *to,
                                                  int flags)
{
    errno = EPERM;
    return getenv("TEST_NO_LINKS") ? -1 : (int)syscall(SYS_linkat, from_folder, from, to_folder, to, flags);
}

/* Likewise, for one that reports a failed write only when the file is closed. Only pictures are open both ways. */
// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): the C library's are reserved
__attribute__((visibility("default"))) int fclose(FILE *file)
{
    int (*real)(FILE *);
    *(void **)&real = dlsym(RTLD_NEXT, "fclose");
    bool fails = getenv("TEST_LATE_FAILURE") && (fcntl(fileno(file), F_GETFL) & O_ACCMODE) == O_RDWR;
    int result = real(file);
    errno = fails ? EDQUOT : errno;
    return fails ? EOF : result;
}

static int number(const char *text)
{
    return (int)strtol(text, NULL, 10);
}

static Job parse_job(char **words)
{
    bool is_poster = strcmp(words[2], "poster") == 0;
    return (Job){scene_named(words[0]), is_poster,        number(words[1]), is_poster ? 1 : number(words[2]),
                 number(words[3]),      number(words[4]), words[5]};
}

/* Stands for a disk that fills up. MPI has made its own files by now. */
static void limit_file_size(const char *bytes)
{
    (void)signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){(rlim_t)number(bytes), (rlim_t)number(bytes)});
}

static int render(char **words, int count)
{
    int threading, rank;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &threading);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    const char *limit = getenv("TEST_FILE_LIMIT");
    if (limit)
        limit_file_size(limit);
    char name[32], error[TESSERA_ERROR_SIZE];
    (void)snprintf(name, sizeof name, "rank-%d.txt", rank);
    FILE *report = fopen(name, "w");
    if (!report)
        return EXIT_FAILURE;
    for (int i = 0; i < count; i += WORDS_IN_JOB) {
        Job job = parse_job(words + i);
        bool is_done = job.is_poster ? tessera_render_poster(MPI_COMM_WORLD, job.path, job.width, job.height, job.draw,
                                                             &job.seed, error)
                                     : tessera_render_frames(MPI_COMM_WORLD, job.path, job.frame_count, job.width,
                                                             job.height, job.draw, &job.seed, error);
        (void)fprintf(report, "%s\n", is_done ? "done" : error);
    }
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    (void)fprintf(report, "%ld\n", usage.ru_maxrss);
    MPI_Finalize();
    return fclose(report) != 0;
}

static bool equals_whole_window(Job *job, int frame, const char *path)
{
    size_t size = (size_t)job->width * job->height * 4;
    uint8_t *expected = calloc(2, size), *found = expected + size;
    OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGBA, 24, 8, 16, NULL);
    OSMesaMakeCurrent(context, expected, GL_UNSIGNED_BYTE, job->width, job->height);
    job->draw(&(TesseraPart){frame, job->width, job->height, 0, job->height}, &job->seed);
    glFinish();
    OSMesaDestroyContext(context);

    png_image image = {.version = PNG_IMAGE_VERSION};
    bool is_read = png_image_begin_read_from_file(&image, path) && (int)image.width == job->width &&
                   (int)image.height == job->height && image.format == PNG_FORMAT_RGBA &&
                   png_image_finish_read(&image, NULL, found, -4 * job->width, NULL) && !image.warning_or_error;
    size_t same = 0;
    while (is_read && same < size && found[same] == expected[same])
        same++;
    if (same < size)
        printf("%s differs at (%zu, %zu) %s\n", path, same / 4 % job->width, same / 4 / job->width, image.message);
    free(expected);
    return same == size;
}

static int compare(char **words, int count)
{
    bool are_equal = true;
    for (int i = 0; i < count; i += WORDS_IN_JOB) {
        Job job = parse_job(words + i);
        for (int frame = 0; frame < job.frame_count; frame++) {
            char path[4096];
            (void)snprintf(path, sizeof path, "%s%05d.png", job.path, frame);
            are_equal &= equals_whole_window(&job, frame, job.is_poster ? job.path : path);
        }
    }
    return !are_equal;
}

int main(int count, char **arguments)
{
    if (count % WORDS_IN_JOB != 2)
        return EXIT_FAILURE;
    return (strcmp(arguments[1], "render") == 0 ? render : compare)(arguments + 2, count - 2);
}
