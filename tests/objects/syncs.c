/* Sync objects, by section 5.3 of OpenGL 3.3, and what does not wait. A gate is a pass that does not end until the test
 * lets it, and that whatever is drawn to the context's texture must follow. So a call that waited would hang. */
#include "tests/support/pixels.h"

#include "gl/api/lifetime.h"
#include "gl/context.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { SIDE = 256 };

static atomic_bool gate_is_open;
static atomic_int at_gate;

static void wait_at_gate(const void *arguments, int index)
{
    (void)arguments, (void)index;
    at_gate++;
    while (!gate_is_open)
        usleep(100);
}

static void draw_to_new_texture(GLuint name)
{
    glBindTexture(GL_TEXTURE_2D, name);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, SIDE, SIDE, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glBindFramebufferEXT(GL_FRAMEBUFFER, name);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, name, 0);
    use_pixel_coordinates(SIDE, SIDE);
    glClear(GL_COLOR_BUFFER_BIT);
}

/* Workers take both of the gate's jobs, so that no thread of the test can. */
static Canvas open_behind_gate(void)
{
    setenv("TESSERA_THREADS", "4", true);
    Canvas canvas = canvas_open(CANVAS_SIZE, CANVAS_SIZE);
    unsetenv("TESSERA_THREADS");
    draw_to_new_texture(1);
    GlContext *gl = context_current();
    gate_is_open = false;
    at_gate = 0;
    Image *image = gl->framebuffer.target.color[0];
    renderer_submit_job(gl->renderer, &(Job){.run = wait_at_gate, .count = 2, .pixels = SIZE_MAX, .writes = {image}});
    renderer_keep_pace(gl->renderer);
    while (at_gate < 2)
        usleep(100);
    return canvas;
}

static GLint sync_value(GLsync sync, GLenum name)
{
    GLint value = -1;
    glGetSynciv(sync, name, 1, NULL, &value);
    return value;
}

TEST(flushes_new_targets_and_polls_do_not_wait)
{
    Canvas canvas = open_behind_gate();
    GLuint result = GL_TRUE;
    glBeginQuery(GL_SAMPLES_PASSED, 1);
    glRecti(0, 0, SIDE, SIDE);
    glEndQuery(GL_SAMPLES_PASSED);
    glGetQueryObjectuiv(1, GL_QUERY_RESULT_AVAILABLE, &result);
    assert_false(result);
    draw_to_new_texture(2);
    glRecti(0, 0, SIDE, SIDE);
    glFlush();
    GLsync sync = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    glWaitSync(sync, 0, GL_TIMEOUT_IGNORED);
    assert_int_equal(sync_value(sync, GL_SYNC_STATUS), GL_UNSIGNALED);
    assert_int_equal(glClientWaitSync(sync, GL_SYNC_FLUSH_COMMANDS_BIT, 0), GL_TIMEOUT_EXPIRED);
    assert_int_equal(glClientWaitSync(sync, 0, 10000000), GL_TIMEOUT_EXPIRED);

    gate_is_open = true;
    assert_int_not_equal(glClientWaitSync(sync, 0, GL_TIMEOUT_IGNORED), GL_TIMEOUT_EXPIRED);
    assert_int_equal(glClientWaitSync(sync, 0, 0), GL_ALREADY_SIGNALED);
    glGetQueryObjectuiv(1, GL_QUERY_RESULT, &result);
    assert_int_equal(result, SIDE * SIDE);
    assert_gl_error(GL_NO_ERROR);
    canvas_close(&canvas);
}

static clockid_t waiter_clock;

static int64_t waiter_ns(void)
{
    struct timespec time;
    clock_gettime(waiter_clock, &time);
    return time.tv_sec * 1000000000LL + time.tv_nsec;
}

/* It goes on until the other thread has been asleep for a while. If that one waited with the share group locked, the
 * gate would stay shut. */
static void *use_objects_then_open_gate(void *context)
{
    uint32_t pixel;
    OSMesaMakeCurrent(context, &pixel, GL_UNSIGNED_BYTE, 1, 1);
    for (int round = 0; round < 20; round++) {
        int64_t before = waiter_ns();
        glBindTexture(GL_TEXTURE_2D, 9);
        usleep(500);
        round = waiter_ns() == before ? round : 0;
    }
    gate_is_open = true;
    OSMesaDestroyContext(context);
    return NULL;
}

static uint32_t texels[SIDE * SIDE];

static void read_pixels(void)
{
    glReadPixels(0, 0, SIDE, SIDE, GL_RGBA, GL_UNSIGNED_BYTE, texels);
}

static void read_through_a_buffer(void)
{
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 1);
    glBufferData(GL_PIXEL_PACK_BUFFER, sizeof texels, NULL, GL_STREAM_READ);
    glReadPixels(0, 0, SIDE, SIDE, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glMapBuffer(GL_PIXEL_PACK_BUFFER, GL_READ_ONLY);
}

static void read_texture(void)
{
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
}

static void write_texture(void)
{
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, SIDE, SIDE / 2, GL_RGBA, GL_UNSIGNED_BYTE, texels);
}

static void make_mipmaps(void)
{
    glGenerateMipmap(GL_TEXTURE_2D);
}

static void copy_to_texture(void)
{
    glBindTexture(GL_TEXTURE_2D, 2);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 0, 0, SIDE, SIDE, 0);
}

/* No framebuffer has the new texture, so it is swapped for a copy. */
static void change_texture_in_flight(void)
{
    copy_to_texture();
    write_texture();
}

static void copy_to_compressed_texture(void)
{
    glBindTexture(GL_TEXTURE_2D, 2);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RED_RGTC1, 0, 0, SIDE, SIDE, 0);
    glGenerateMipmap(GL_TEXTURE_2D);
    glGetCompressedTexImage(GL_TEXTURE_2D, 1, texels);
}

static void blit(void)
{
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, SIDE, SIDE, 0, 0, CANVAS_SIZE, CANVAS_SIZE, GL_COLOR_BUFFER_BIT, GL_LINEAR);
}

static void copy_pixels(void)
{
    glCopyPixels(8, 8, 8, 8, GL_COLOR);
}

static void await_query(void)
{
    glBeginQuery(GL_SAMPLES_PASSED, 1);
    glRecti(0, 0, 1, 1);
    glEndQuery(GL_SAMPLES_PASSED);
    glGetQueryObjectuiv(1, GL_QUERY_RESULT, texels);
}

static void await_sync(void)
{
    glClientWaitSync(glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0), 0, GL_TIMEOUT_IGNORED);
}

/* Its vertices sample the texture behind the gate. */
static void use_waiting_vertices(void)
{
    GLuint program =
        attach_program("uniform sampler2D t; void main() { gl_Position = texture2D(t, vec2(0)); }", NULL, NULL);
    glTransformFeedbackVaryings(program, 1, (const char *[]){"gl_Position"}, GL_INTERLEAVED_ATTRIBS);
    glUseProgram(link_program(program));
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

static void feed_back(void)
{
    use_waiting_vertices();
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 1);
    glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, 256, NULL, GL_STREAM_READ);
    glBeginTransformFeedback(GL_TRIANGLES);
    draw_rect(0, 0, 1, 1);
    glEndTransformFeedback();
}

static void pick(void)
{
    use_waiting_vertices();
    glSelectBuffer(16, texels);
    glRenderMode(GL_SELECT);
    glRecti(0, 0, 1, 1);
    glRenderMode(GL_RENDER);
}

static void wait_in_a_list(void)
{
    glNewList(1, GL_COMPILE);
    glBeginQuery(GL_SAMPLES_PASSED, 1);
    glRecti(0, 0, 1, 1);
    glEndQuery(GL_SAMPLES_PASSED);
    glBeginConditionalRender(1, GL_QUERY_WAIT);
    glEndList();
    glCallList(1);
}

/* A pass behind the gate writes the buffer. */
static void read_into_a_buffer(GLenum target)
{
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 1);
    glBufferStorage(GL_PIXEL_PACK_BUFFER, sizeof texels, NULL, GL_MAP_READ_BIT | GL_MAP_PERSISTENT_BIT);
    glMapBufferRange(GL_PIXEL_PACK_BUFFER, 0, 4, GL_MAP_READ_BIT | GL_MAP_PERSISTENT_BIT);
    glReadPixels(0, 0, SIDE, SIDE, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glBindBuffer(target, 1);
}

static void draw_written_vertices(void)
{
    read_into_a_buffer(GL_ARRAY_BUFFER);
    glVertexPointer(2, GL_FLOAT, 0, NULL);
    glEnableClientState(GL_VERTEX_ARRAY);
    glDrawArrays(GL_POINTS, 0, 1);
}

static void draw_written_command(void)
{
    read_into_a_buffer(GL_DRAW_INDIRECT_BUFFER);
    glDrawArraysIndirect(GL_POINTS, NULL);
}

/* The block lies in a buffer that a pass behind the gate writes. */
static void use_written_block(GLenum stage, const char *body)
{
    char source[256];
    (void)snprintf(source, sizeof source, "#version 450 compatibility\nlayout(binding = 0) uniform U { vec4 u; }; %s",
                   body);
    read_into_a_buffer(GL_UNIFORM_BUFFER);
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, 1);
    glUseProgram(glCreateShaderProgramv(stage, 1, &(const char *){source}));
}

static void draw_with_written_block(void)
{
    use_written_block(GL_FRAGMENT_SHADER, "void main() { gl_FragColor = u; }");
    glRecti(0, 0, 1, 1);
}

static void draw_pixels_with_written_block(void)
{
    use_written_block(GL_FRAGMENT_SHADER, "void main() { gl_FragColor = u; }");
    glBitmap(1, 1, 0, 0, 0, 0, (const GLubyte[]){255});
}

static void place_with_written_block(void)
{
    use_written_block(GL_VERTEX_SHADER, "void main() { gl_Position = u; }");
    glRasterPos2i(0, 0);
}

static void dispatch_with_written_block(void)
{
    use_written_block(GL_COMPUTE_SHADER, "layout(local_size_x = 1) in; buffer B { vec4 b; }; void main() { b = u; }");
    glDispatchCompute(1, 1, 1);
}

static void place_by_texture(void)
{
    use_waiting_vertices();
    glRasterPos2i(0, 0);
}

static void draw_written_pixels(void)
{
    read_into_a_buffer(GL_PIXEL_UNPACK_BUFFER);
    glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
}

static void take_written_stipple(void)
{
    read_into_a_buffer(GL_PIXEL_UNPACK_BUFFER);
    glPolygonStipple(NULL);
}

static void write_mapped_buffer(void)
{
    read_into_a_buffer(GL_ARRAY_BUFFER);
    glClearBufferData(GL_ARRAY_BUFFER, GL_R8, GL_RED, GL_FLOAT, NULL);
}

static void run_far_ahead(void)
{
    for (int pass = 0; pass < 100; pass++) {
        glClear(GL_COLOR_BUFFER_BIT);
        glRecti(0, 0, 1, 1);
    }
}

static void fence_far_ahead(void)
{
    for (int pass = 0; pass < 100; pass++)
        glDeleteSync(glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0));
}

static void put_barriers_far_ahead(void)
{
    for (int pass = 0; pass < 100; pass++) {
        glRecti(0, 0, 1, 1);
        glTextureBarrier();
    }
}

enum { MANY_DRAWS = 100 };

/* Each of its draws is a pass, as it writes before the rasterizer and can tell them apart. */
static void draw_many_passes(void)
{
    static const char *const source =
        "#version 450\n#extension GL_ARB_shader_draw_parameters : require\nbuffer B { int last; };"
        "void main() { last = gl_DrawIDARB; gl_Position = vec4(0, 0, 0, 1); }";
    GLint firsts[MANY_DRAWS] = {0}, counts[MANY_DRAWS];
    for (int i = 0; i < MANY_DRAWS; i++)
        counts[i] = 1;
    glUseProgram(glCreateShaderProgramv(GL_VERTEX_SHADER, 1, &source));
    glMultiDrawArrays(GL_POINTS, firsts, counts, MANY_DRAWS);
}

static void draw_many_passes_in_a_list(void)
{
    glNewList(1, GL_COMPILE);
    draw_many_passes();
    glEndList();
    glCallList(1);
}

static void draw_many_indirect_passes(void)
{
    static const char *const source =
        "#version 450\nbuffer B { int seen; }; void main() { seen = 1; gl_Position = vec4(0, 0, 0, 1); }";
    GLuint commands[MANY_DRAWS][4] = {0};
    for (int i = 0; i < MANY_DRAWS; i++)
        commands[i][0] = commands[i][1] = 1;
    glUseProgram(glCreateShaderProgramv(GL_VERTEX_SHADER, 1, &source));
    glMultiDrawArraysIndirect(GL_POINTS, commands, MANY_DRAWS, 0);
}

/* The second query has nothing to wait for, and the first must then count as available too. */
static void take_an_available_result(void)
{
    GLuint result = 0;
    for (GLuint query = 1; query <= 2; query++) {
        glBeginQuery(GL_SAMPLES_PASSED, query);
        if (query == 1)
            glRecti(0, 0, 3, 3);
        glEndQuery(GL_SAMPLES_PASSED);
    }
    glGetQueryObjectuiv(2, GL_QUERY_RESULT, &result);
    glGetQueryObjectuiv(1, GL_QUERY_RESULT_NO_WAIT, &result);
    assert_int_equal(result, 9);
}

static void answer_into_a_buffer(void)
{
    glBindBuffer(GL_QUERY_BUFFER, 1);
    glBufferData(GL_QUERY_BUFFER, 4, NULL, GL_STREAM_READ);
    glBeginQuery(GL_SAMPLES_PASSED, 1);
    glRecti(0, 0, 1, 1);
    glEndQuery(GL_SAMPLES_PASSED);
    glGetQueryObjectuiv(1, GL_QUERY_RESULT_NO_WAIT, NULL);
}

static void clear_and_copy_texels(void)
{
    glClearTexSubImage(1, 0, 0, 0, 0, 8, 8, 1, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glCopyImageSubData(1, GL_TEXTURE_2D, 0, 0, 0, 0, 1, GL_TEXTURE_2D, 0, 8, 8, 0, 8, 8, 1);
    glGetTextureSubImage(1, 0, 8, 8, 0, 8, 8, 1, GL_RGBA, GL_UNSIGNED_BYTE, sizeof texels, texels);
}

static void keeps_no_sharer_waiting(void **state)
{
    Canvas canvas = open_behind_gate();
    pthread_t thread;
    OSMesaContext sharer = OSMesaCreateContext(OSMESA_RGBA, canvas.context);
    assert_int_equal(pthread_getcpuclockid(pthread_self(), &waiter_clock), 0);
    assert_int_equal(pthread_create(&thread, NULL, use_objects_then_open_gate, sharer), 0);
    ((void (*)(void))state[0])();
    glFinish();
    pthread_join(thread, NULL);
    assert_gl_error(GL_NO_ERROR);
    canvas_close(&canvas);
}

#define SHARING_TEST(wait)                                                                    \
    {                                                                                         \
#wait "_keeps_no_sharer_waiting", keeps_no_sharer_waiting, NULL, NULL, (void *)(wait) \
    }

TEST(a_draw_does_not_wait_for_a_buffer_texture)
{
    Canvas canvas = open_behind_gate();
    glColor3ub(0, 255, 0);
    glRecti(0, 0, SIDE, SIDE);
    read_into_a_buffer(GL_TEXTURE_BUFFER);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA8, 1);
    const char *source = "#version 450\nuniform samplerBuffer t; out vec4 c; void main() { c = texelFetch(t, 9); }";
    glUseProgram(glCreateShaderProgramv(GL_FRAGMENT_SHADER, 1, &source));
    draw_to_new_texture(2);
    glRecti(0, 0, SIDE, SIDE);
    glFlush();

    gate_is_open = true;
    assert_pixel(5, 5, RGBA(0, 255, 0, 255));
    canvas_close(&canvas);
}

static void count_if_locked(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length, const GLchar *text,
                            const void *count)
{
    (void)source, (void)type, (void)id, (void)severity, (void)length, (void)text;
    *(int *)count += context_current()->lock_depth > 0;
}

/* Each raises an error, as there is no such object. */
TEST(clears_of_objects_lock_the_share_group)
{
    int count = 0;
    glEnable(GL_DEBUG_OUTPUT);
    glDebugMessageCallback(count_if_locked, &count);
    glClearTexImage(9, 0, GL_RED, GL_FLOAT, NULL);
    glClearTexSubImage(9, 0, 0, 0, 0, 1, 1, 1, GL_RED, GL_FLOAT, NULL);
    glClearNamedBufferData(9, GL_R8, GL_RED, GL_FLOAT, NULL);
    glClearNamedBufferSubData(9, GL_R8, 0, 1, GL_RED, GL_FLOAT, NULL);
    glClearNamedFramebufferfv(9, GL_DEPTH, 0, &(GLfloat){0});
    glClearNamedFramebufferfi(9, GL_DEPTH_STENCIL, 0, 0, 0);
    assert_int_equal(count, 6);
    assert_gl_error(GL_INVALID_OPERATION);
}

TEST(a_sync_is_an_object_until_it_is_deleted)
{
    GLsync sync = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    char label[8];
    assert_true(glIsSync(sync));
    assert_int_equal(sync_value(sync, GL_OBJECT_TYPE), GL_SYNC_FENCE);
    assert_int_equal(sync_value(sync, GL_SYNC_CONDITION), GL_SYNC_GPU_COMMANDS_COMPLETE);
    glObjectPtrLabel(sync, -1, "frame");
    glGetObjectPtrLabel(sync, sizeof label, NULL, label);
    assert_string_equal(label, "frame");
    glDeleteSync(sync);
    glDeleteSync(NULL);
    assert_gl_error(GL_NO_ERROR);
    assert_false(glIsSync(sync));
    assert_int_equal(glClientWaitSync(sync, 0, 0), GL_WAIT_FAILED);
    assert_gl_error(GL_INVALID_VALUE);
    glDeleteSync((GLsync)label);
    assert_gl_error(GL_INVALID_VALUE);
}

TEST_GROUP(syncs, SHARING_TEST(read_pixels), SHARING_TEST(read_through_a_buffer), SHARING_TEST(read_texture),
           SHARING_TEST(write_texture), SHARING_TEST(make_mipmaps), SHARING_TEST(copy_to_texture), SHARING_TEST(blit),
           SHARING_TEST(copy_pixels), SHARING_TEST(await_query), SHARING_TEST(await_sync), SHARING_TEST(run_far_ahead),
           SHARING_TEST(feed_back), SHARING_TEST(pick), SHARING_TEST(wait_in_a_list),
           SHARING_TEST(draw_written_vertices), SHARING_TEST(draw_written_command), SHARING_TEST(write_mapped_buffer),
           SHARING_TEST(change_texture_in_flight), SHARING_TEST(copy_to_compressed_texture),
           SHARING_TEST(draw_with_written_block), SHARING_TEST(draw_pixels_with_written_block),
           SHARING_TEST(place_with_written_block), SHARING_TEST(dispatch_with_written_block),
           SHARING_TEST(place_by_texture), SHARING_TEST(draw_written_pixels), SHARING_TEST(take_written_stipple),
           SHARING_TEST(fence_far_ahead), SHARING_TEST(put_barriers_far_ahead), SHARING_TEST(draw_many_passes),
           SHARING_TEST(draw_many_passes_in_a_list), SHARING_TEST(draw_many_indirect_passes),
           SHARING_TEST(take_an_available_result), SHARING_TEST(answer_into_a_buffer),
           SHARING_TEST(clear_and_copy_texels), cmocka_unit_test(a_draw_does_not_wait_for_a_buffer_texture),
           CORE_TEST(clears_of_objects_lock_the_share_group),
           cmocka_unit_test(flushes_new_targets_and_polls_do_not_wait),
           CORE_TEST(a_sync_is_an_object_until_it_is_deleted))
