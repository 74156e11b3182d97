/* Memory, threads and descriptors stay flat. With TEST_EFFORT=20 this is 4,000 contexts and 100,000 frames.
 * The sanitizers hold on to freed memory, so under them only the leak check at the end speaks for it. */
#include "tests/robust/process.h"
#include "tests/support/effort.h"
#include "tests/support/pixels.h"

#include <malloc.h>
#include <stdio.h>

typedef struct {
    long heap_kib, resident_kib;
    int threads, descriptors;
} Usage;

static Usage measure_usage(void)
{
    struct mallinfo2 heap = mallinfo2();
    return (Usage){
        .heap_kib = (long)((heap.uordblks + heap.hblkhd) >> 10),
        .resident_kib = (long)read_status("/proc/self/status", "VmRSS:", 10),
        .threads = count_entries("/proc/self/task"),
        .descriptors = count_entries("/proc/self/fd"),
    };
}

static void assert_flat(void (*work)(int round), int rounds)
{
    for (int round = 0; round < rounds / 4; round++)
        work(round);
    Usage before = measure_usage();
    for (int round = 0; round < rounds; round++)
        work(round);
    Usage after = measure_usage();
    assert_true(threads_fall_to(before.threads));
    assert_int_equal(after.descriptors, before.descriptors);
    if (!IS_SANITIZED) {
        assert_in_range(after.heap_kib, 0, before.heap_kib + 64);
        assert_in_range(after.resident_kib, 0, before.resident_kib + 4096);
    }
}

static void draw_frame_with_new_objects(int round)
{
    static const uint32_t texels[8 * 8] = {0};
    GLuint texture, buffer, list = glGenLists(1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 8, 8, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glEnable(GL_TEXTURE_2D);
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferData(GL_ARRAY_BUFFER, sizeof texels, texels, GL_STREAM_DRAW);
    glNewList(list, GL_COMPILE_AND_EXECUTE);
    glRecti(round % 8, 0, 40, 40);
    glEndList();
    GLuint program = round % 16 ? 0 : build_program(NULL, "void main() { gl_FragColor = gl_FragCoord; }");
    glUseProgram(program);
    glCallList(list);
    glDeleteProgram(program);
    glDeleteTextures(1, &texture);
    glDeleteBuffers(1, &buffer);
    glDeleteLists(list, 1);
    glFinish();
    assert_gl_error(GL_NO_ERROR);
}

TEST(frames_leave_nothing_behind)
{
    assert_flat(draw_frame_with_new_objects, seeds_to_try(5000));
}

/* It has inputs that no earlier one had, so the vertex program is joined to it anew. */
static void draw_with_new_fragment_program(int round)
{
    (void)round;
    static int number;
    char source[128];
    number++;
    (void)snprintf(source, sizeof source, "#version 450\nin vec4 v%07d; out vec4 c; void main() { c = v%07d; }", number,
                   number);
    GLuint program = glCreateShaderProgramv(GL_FRAGMENT_SHADER, 1, &(const char *){source});
    GLint pipeline = 0;
    glGetIntegerv(GL_PROGRAM_PIPELINE_BINDING, &pipeline);
    glUseProgramStages((GLuint)pipeline, GL_FRAGMENT_SHADER_BIT, program);
    glDeleteProgram(program);
    glDrawArrays(GL_POINTS, 0, 1);
    glFinish();
}

TEST(a_program_that_outlives_many_partners_keeps_no_more_for_them)
{
    const char *source = "#version 450\nout vec4 v; void main() { gl_Position = v = vec4(0, 0, 0, 1); }";
    GLuint pipeline = 0;
    glGenProgramPipelines(1, &pipeline);
    glBindProgramPipeline(pipeline);
    glUseProgramStages(pipeline, GL_VERTEX_SHADER_BIT, glCreateShaderProgramv(GL_VERTEX_SHADER, 1, &source));
    assert_flat(draw_with_new_fragment_program, 400);
}

static void use_a_context(int round)
{
    Canvas canvas = canvas_open(300 + round % 8, 200);
    draw_frame_with_new_objects(round);
    glRecti(0, 0, 300, 200);
    canvas_close(&canvas);
}

TEST(contexts_leave_nothing_behind)
{
    assert_flat(use_a_context, seeds_to_try(200));
}

/* If nothing were drawn before the flush, each half of this would take well over the limit, which is the renderer's
 * budgets with a margin. */
TEST(memory_is_bounded_however_much_is_drawn_between_flushes)
{
    enum { SIDE = 512, MOST_KIB = 320 << 10 };
    static uint32_t texels[SIDE * SIDE];
    if (IS_SANITIZED)
        skip();
    long before = measure_usage().resident_kib;
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glEnable(GL_TEXTURE_2D);
    for (int round = 0; round < 480; round++) {
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, SIDE, SIDE, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
        glRecti(0, 0, 2, 2);
        assert_in_range(measure_usage().resident_kib, 0, before + MOST_KIB);
    }
    glDisable(GL_TEXTURE_2D);
    for (int round = 0; round < 400; round++) {
        glBegin(GL_TRIANGLES);
        for (int i = 0; i < 30000; i++)
            glVertex2i(i / 3 % 60 + 2 * (i % 3 == 1), round % 60 + 2 * (i % 3 == 2));
        glEnd();
        assert_in_range(measure_usage().resident_kib, 0, before + MOST_KIB);
    }
}

/* Only dispatches use these buffers, and no draw ever counts what they hold. Their pages are never touched. */
TEST(buffers_that_only_dispatches_use_are_within_the_budget)
{
    enum { BYTES = 128 << 20, MOST_KIB = (256 << 10) + 3 * (BYTES >> 10) };
    const char *source = "#version 450\nlayout(local_size_x = 1) in; buffer B { int b; }; void main() { b = 1; }";
    if (IS_SANITIZED)
        skip();
    glUseProgram(glCreateShaderProgramv(GL_COMPUTE_SHADER, 1, &source));
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, 1);
    long before = measure_usage().heap_kib;
    for (int round = 0; round < 16; round++) {
        glBufferData(GL_SHADER_STORAGE_BUFFER, BYTES + round, NULL, GL_STREAM_COPY);
        glDispatchCompute(20000, 1, 1);
        assert_in_range(measure_usage().heap_kib, 0, before + MOST_KIB);
    }
}

static void note_heap(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length, const GLchar *text,
                      const void *most_kib)
{
    (void)source, (void)type, (void)id, (void)severity, (void)length, (void)text;
    long kib = measure_usage().heap_kib, *most = (long *)most_kib;
    *most = kib > *most ? kib : *most;
}

/* Each pass stays under its own budget, with 8 MiB of uniforms. An error after it lets the test look at the heap. */
TEST(a_list_of_many_passes_is_within_the_budget)
{
    if (IS_SANITIZED)
        skip();
    setenv("TESSERA_THREADS", "1", true);
    Canvas canvas = canvas_open(CANVAS_SIZE, CANVAS_SIZE);
    unsetenv("TESSERA_THREADS");
    GLuint program = build_program("uniform vec4 u[512]; void main() { gl_Position = u[int(gl_Vertex.x)]; }", NULL);
    glUseProgram(program);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glNewList(1, GL_COMPILE);
    for (int draw = 0; draw < 1024; draw++) {
        glUniform4f(glGetUniformLocation(program, "u"), (float)draw, 0, 0, 1);
        glRecti(0, 0, 1, 1);
    }
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 1, 1);
    glLineWidth(-1);
    glEndList();
    long before = measure_usage().heap_kib, most = 0;
    glEnable(GL_DEBUG_OUTPUT);
    glDebugMessageCallback(note_heap, &most);
    glListBase(1);
    glCallLists(16, GL_BYTE, (GLbyte[16]){0});
    assert_gl_error(GL_INVALID_VALUE);
    assert_in_range(most, before, before + (48 << 10));
    canvas_close(&canvas);
}

/* Each version takes the whole budget, so only the last to be replaced may stay. Their pages are never touched. */
TEST(the_budget_for_replaced_objects_holds_whatever_their_size)
{
    enum { EDGE = 8192, BYTES = EDGE * EDGE * 4 };
    if (IS_SANITIZED)
        skip();
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glEnable(GL_TEXTURE_2D);
    long before = measure_usage().heap_kib;
    for (int round = 0; round < 8; round++) {
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, EDGE, EDGE, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
        assert_in_range(measure_usage().heap_kib, 0, before + BYTES / 1024 * 5 / 2);
        glRecti(0, 0, 2, 2);
    }
}

TEST_GROUP(soak, cmocka_unit_test(a_list_of_many_passes_is_within_the_budget),
           CANVAS_TEST(a_program_that_outlives_many_partners_keeps_no_more_for_them),
           CANVAS_TEST(buffers_that_only_dispatches_use_are_within_the_budget),
           CANVAS_TEST(the_budget_for_replaced_objects_holds_whatever_their_size),
           CANVAS_TEST(frames_leave_nothing_behind), cmocka_unit_test(contexts_leave_nothing_behind),
           CANVAS_TEST(memory_is_bounded_however_much_is_drawn_between_flushes))
