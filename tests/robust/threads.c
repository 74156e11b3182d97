/* The caller's threads, and ours. */
#include "tests/robust/process.h"
#include "tests/support/effort.h"
#include "tests/support/pixels.h"
#include "tests/support/scene.h"

#include <dirent.h>
#include <fenv.h>
#include <float.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { PAINTERS = 4 };

typedef struct {
    Scene scene;
    Canvas canvas;
    Recipe recipe;
    uint64_t hash;
} Painter;

static Painter painters[PAINTERS];

static void *paint(void *user)
{
    Painter *painter = user;
    painter->hash = scene_render(&painter->scene, painter->recipe);
    return NULL;
}

static void run_at_once(void *(*function)(void *), int count, size_t stack_size)
{
    pthread_t threads[PAINTERS];
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    /* The sanitizers pad every frame, and keep their own state on the stack. */
    assert_int_equal(pthread_attr_setstacksize(&attributes, IS_SANITIZED ? 8 << 20 : stack_size), 0);
    for (int i = 0; i < count; i++)
        assert_int_equal(pthread_create(&threads[i], &attributes, function, &painters[i]), 0);
    for (int i = 0; i < count; i++)
        pthread_join(threads[i], NULL);
    pthread_attr_destroy(&attributes);
}

static void assert_painted_as_alone(int count)
{
    for (int i = 0; i < count; i++)
        assert_int_equal(painters[i].hash, scene_render(&painters[i].scene, painters[i].recipe));
}

TEST(contexts_draw_at_once_on_small_stacks)
{
    setenv("TESSERA_THREADS", "3", true);
    for (int round = 0; round < seeds_to_try(4); round++) {
        for (int i = 0; i < PAINTERS; i++)
            painters[i].recipe.seed = round * PAINTERS + i;
        run_at_once(paint, PAINTERS, 128 << 10);
        assert_painted_as_alone(PAINTERS);
    }
}

static void *take_over(void *user)
{
    Painter *painter = user;
    if (OSMesaMakeCurrent(painter->canvas.context, painter->canvas.pixels, GL_UNSIGNED_BYTE, SCENE_WIDTH, SCENE_HEIGHT))
        scene_read(&painter->scene);
    painter->hash = picture_hash(&painter->scene.picture);
    canvas_close(&painter->canvas);
    return NULL;
}

TEST(context_moves_to_another_thread_in_mid_frame)
{
    setenv("TESSERA_THREADS", "2", true);
    Painter *painter = &painters[0];
    for (painter->recipe.seed = 0; painter->recipe.seed < 4; painter->recipe.seed++) {
        painter->canvas = canvas_open(SCENE_WIDTH, SCENE_HEIGHT);
        scene_draw(&painter->scene, painter->recipe);
        assert_true(OSMesaMakeCurrent(NULL, NULL, 0, 0, 0));
        run_at_once(take_over, 1, 1 << 20);
        assert_painted_as_alone(1);
    }
}

/* All use the same names, so each object is replaced or deleted while others draw with it. Every version of the
 * texture is green, and without one the colour is. */
static void *fight_over_objects(void *user)
{
    static const GLshort corners[][2] = {{0, 0}, {64, 0}, {64, 64}, {0, 64}};
    static const uint32_t green = RGBA(0, 255, 0, 255);
    Painter *painter = user;
    Canvas *canvas = &painter->canvas;
    painter->hash = !OSMesaMakeCurrent(canvas->context, canvas->pixels, GL_UNSIGNED_BYTE, CANVAS_SIZE, CANVAS_SIZE);
    use_pixel_coordinates(CANVAS_SIZE, CANVAS_SIZE);
    glEnable(GL_TEXTURE_2D);
    glEnableClientState(GL_VERTEX_ARRAY);
    glColor3f(0, 1, 0);
    for (int round = 0; round < seeds_to_try(300); round++) {
        glClear(GL_COLOR_BUFFER_BIT);
        glBindTexture(GL_TEXTURE_2D, 1);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, &green);
        glBindBuffer(GL_ARRAY_BUFFER, 1);
        glBufferData(GL_ARRAY_BUFFER, sizeof corners, corners, GL_STREAM_DRAW);
        glVertexPointer(2, GL_SHORT, 0, NULL);
        glNewList(1, GL_COMPILE_AND_EXECUTE);
        glDrawArrays(GL_QUADS, 0, 4);
        glEndList();
        glCallList(1);
        if (round % 3 == 0) {
            glDeleteTextures(1, &(GLuint){1});
            glDeleteBuffers(1, &(GLuint){1});
            glDeleteLists(1, 1);
        }
        glFinish();
        painter->hash += canvas->pixels[round % (CANVAS_SIZE * CANVAS_SIZE)] != green || glGetError() != GL_NO_ERROR;
    }
    canvas_close(canvas);
    return NULL;
}

/* Each painter counts its faults in its hash. */
static void run_sharing(void *(*function)(void *))
{
    for (int i = 0; i < PAINTERS; i++) {
        painters[i].hash = 0;
        painters[i].canvas.context = OSMesaCreateContext(OSMESA_RGBA, i ? painters[0].canvas.context : NULL);
        painters[i].canvas.pixels = calloc((size_t)CANVAS_SIZE * CANVAS_SIZE, sizeof(uint32_t));
    }
    run_at_once(function, PAINTERS, 1 << 20);
    for (int i = 0; i < PAINTERS; i++)
        assert_int_equal(painters[i].hash, 0);
}

TEST(shared_objects_change_while_other_threads_draw)
{
    run_sharing(fight_over_objects);
}

static atomic_uint newest_buffer, newest_texture;

/* Each deletes the objects that were made last, while another is most likely filling them by name. No binding keeps
 * them alive, and they are large enough for the share group to be unlocked meanwhile. */
static void *fight_over_named_objects(void *user)
{
    enum { SIDE = 160, BYTES = SIDE * SIDE * 4 };
    Canvas *canvas = &((Painter *)user)->canvas;
    void *bytes = calloc(1, BYTES);
    OSMesaMakeCurrent(canvas->context, canvas->pixels, GL_UNSIGNED_BYTE, CANVAS_SIZE, CANVAS_SIZE);
    for (int round = 0; round < seeds_to_try(100); round++) {
        GLuint buffer, texture;
        glCreateBuffers(1, &buffer);
        glCreateTextures(GL_TEXTURE_2D, 1, &texture);
        glDeleteBuffers(1, &(GLuint){atomic_exchange(&newest_buffer, buffer)});
        glDeleteTextures(1, &(GLuint){atomic_exchange(&newest_texture, texture)});
        glNamedBufferData(buffer, BYTES, bytes, GL_STREAM_DRAW);
        glTextureStorage2D(texture, 1, GL_RGBA8, SIDE, SIDE);
        glTextureSubImage2D(texture, 0, 0, 0, SIDE, SIDE, GL_RGBA, GL_UNSIGNED_BYTE, bytes);
        glClearNamedBufferData(buffer, GL_R8, GL_RED, GL_UNSIGNED_BYTE, NULL);
        glGetTextureImage(texture, 0, GL_RGBA, GL_UNSIGNED_BYTE, BYTES, bytes);
        glGetNamedBufferSubData(buffer, 0, BYTES, bytes);
        GLenum error = glGetError();
        ((Painter *)user)->hash += error != GL_NO_ERROR && error != GL_INVALID_OPERATION;
    }
    free(bytes);
    canvas_close(canvas);
    return NULL;
}

TEST(an_object_may_be_deleted_while_another_thread_fills_it_by_name)
{
    run_sharing(fight_over_named_objects);
}

static atomic_uint newest_shader;

/* Each deletes the shader that was made last, which another is most likely compiling. */
static void *fight_over_shaders(void *user)
{
    static const char *const source = "void main() { for (int i = 0; i < 9; i++) gl_Position += sin(gl_Vertex); } ?";
    Canvas *canvas = &((Painter *)user)->canvas;
    OSMesaMakeCurrent(canvas->context, canvas->pixels, GL_UNSIGNED_BYTE, CANVAS_SIZE, CANVAS_SIZE);
    for (int round = 0; round < seeds_to_try(1000); round++) {
        GLuint shader = glCreateShader(GL_VERTEX_SHADER);
        glShaderSource(shader, 1, &source, NULL);
        glDeleteShader(atomic_exchange(&newest_shader, shader));
        glCompileShader(shader);
    }
    ((Painter *)user)->hash = !glIsShader(glCreateShader(GL_VERTEX_SHADER));
    canvas_close(canvas);
    return NULL;
}

TEST(a_shader_may_be_deleted_while_another_thread_compiles_it)
{
    run_sharing(fight_over_shaders);
}

static int count_other_threads_that_block(unsigned long long signals)
{
    int total = 0;
    DIR *tasks = opendir("/proc/self/task");
    for (const struct dirent *task; tasks && (task = readdir(tasks));) {
        char path[300];
        (void)snprintf(path, sizeof path, "/proc/self/task/%s/status", task->d_name);
        if (task->d_name[0] != '.' && strtol(task->d_name, NULL, 10) != getpid())
            total += (read_status(path, "SigBlk:", 16) & signals) == signals;
    }
    if (tasks)
        closedir(tasks);
    return total;
}

TEST(workers_block_signals_and_ours_stay_open)
{
    unsigned long long blockable = 0;
    int last = IS_SANITIZED ? SIGQUIT : SIGRTMAX; /* a sanitizer's own thread leaves some open */
    for (int number = 1; number <= last; number++)
        if (number != SIGKILL && number != SIGSTOP && (number <= SIGSYS || number >= SIGRTMIN))
            blockable |= 1ULL << (number - 1);
    setenv("TESSERA_THREADS", "3", true);
    unsigned long long blocked_before = read_status("/proc/self/status", "SigBlk:", 16);
    Canvas canvas = canvas_open(SCENE_WIDTH, SCENE_HEIGHT);
    scene_draw(&painters[0].scene, (Recipe){.seed = 2});
    glFinish();
    int others = count_entries("/proc/self/task") - 1;
    assert_true(others >= 2);
    assert_int_equal(count_other_threads_that_block(blockable), others);
    assert_int_equal(read_status("/proc/self/status", "SigBlk:", 16), blocked_before);
    canvas_close(&canvas);
}

static bool draws_and_leaves_handlers_alone(void)
{
    for (int number = 1; number <= SIGRTMAX; number++)
        (void)signal(number, SIG_DFL);
    unsigned long long caught = read_status("/proc/self/status", "SigCgt:", 16);
    unsigned long long ignored = read_status("/proc/self/status", "SigIgn:", 16);
    setenv("TESSERA_THREADS", "3", true);
    canvas_open(SCENE_WIDTH, SCENE_HEIGHT);
    scene_draw(&painters[0].scene, (Recipe){.seed = 2});
    glFinish();
    /* The C library catches signals of its own once there are threads. */
    unsigned long long libcs = (1ULL << (SIGRTMIN - 1)) - (1ULL << SIGSYS);
    return !((read_status("/proc/self/status", "SigCgt:", 16) ^ caught) & ~libcs) &&
           !((read_status("/proc/self/status", "SigIgn:", 16) ^ ignored) & ~libcs);
}

TEST(no_signal_handler_is_touched)
{
    if (IS_SANITIZED)
        skip(); /* the sanitizers have handlers of their own */
    assert_true(child_succeeds(start_child(draws_and_leaves_handlers_alone)));
}

TEST(default_thread_count_follows_affinity)
{
    cpu_set_t all, one;
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    assert_int_equal(sched_getaffinity(0, sizeof all, &all), 0);
    assert_int_equal(sched_setaffinity(0, sizeof one, &one), 0);
    unsetenv("TESSERA_THREADS");
    Canvas canvas = canvas_open(1, 1);
    sched_setaffinity(0, sizeof all, &all);
    assert_non_null(strstr((const char *)glGetString(GL_RENDERER), " 1 thread"));
    canvas_close(&canvas);
}

static void *draw_on_one_cpu(void *user)
{
    Painter *painter = user;
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    sched_setaffinity(0, sizeof one, &one);
    painter->canvas = canvas_open(SCENE_WIDTH, SCENE_HEIGHT);
    scene_draw(&painter->scene, (Recipe){.seed = 2});
    glFinish();
    return NULL;
}

static bool workers_have_every_cpu(void)
{
    setenv("TESSERA_THREADS", "3", true);
    run_at_once(draw_on_one_cpu, 1, 1 << 20);
    cpu_set_t all, own;
    sched_getaffinity(0, sizeof all, &all);
    int wide = 0;
    DIR *tasks = opendir("/proc/self/task");
    for (const struct dirent *task; tasks && (task = readdir(tasks));) {
        pid_t thread = (pid_t)strtol(task->d_name, NULL, 10);
        wide += thread && sched_getaffinity(thread, sizeof own, &own) == 0 && CPU_EQUAL(&own, &all);
    }
    return tasks && closedir(tasks) == 0 && wide == 3;
}

TEST(workers_are_not_pinned_like_the_thread_that_starts_them)
{
    if (IS_SANITIZED)
        skip(); /* their locks do not survive a fork among threads */
    assert_true(child_succeeds(start_child(workers_have_every_cpu)));
}

TEST(callers_traps_never_fire_and_subnormals_survive)
{
    const int traps = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW;
    feclearexcept(FE_ALL_EXCEPT);
    feenableexcept(traps);
    int enabled = fegetexcept(); /* not every CPU has traps */
    for (int seed = 0; seed < 8; seed++)
        scene_render(&painters[0].scene, (Recipe){.seed = seed});
    int raised = fetestexcept(traps);
    assert_int_equal(fedisableexcept(traps), enabled);
    assert_int_equal(raised, 0);
    volatile float least_normal = FLT_MIN;
    assert_true(least_normal / 2 > 0);
}

TEST_GROUP(threads, cmocka_unit_test(contexts_draw_at_once_on_small_stacks),
           cmocka_unit_test(context_moves_to_another_thread_in_mid_frame),
           cmocka_unit_test(shared_objects_change_while_other_threads_draw),
           cmocka_unit_test(an_object_may_be_deleted_while_another_thread_fills_it_by_name),
           cmocka_unit_test(a_shader_may_be_deleted_while_another_thread_compiles_it),
           cmocka_unit_test(workers_block_signals_and_ours_stay_open), cmocka_unit_test(no_signal_handler_is_touched),
           cmocka_unit_test(default_thread_count_follows_affinity),
           cmocka_unit_test(workers_are_not_pinned_like_the_thread_that_starts_them),
           cmocka_unit_test(callers_traps_never_fire_and_subnormals_survive))
