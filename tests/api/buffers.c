#include "tests/api/picture.h"

#include "gl/api/lifetime.h"
#include "gl/context.h"
#include "gl/draw/arrays.h"

#include <pthread.h>
#include <string.h>

static void use_point_buffer(GLsizeiptr size)
{
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glBufferData(GL_ARRAY_BUFFER, size, NULL, GL_DYNAMIC_DRAW);
    glVertexPointer(2, GL_FLOAT, 0, NULL);
    glEnableClientState(GL_VERTEX_ARRAY);
}

TEST(a_draw_keeps_the_contents_that_its_buffer_had)
{
    use_point_buffer(8);
    for (int x = 0; x < CANVAS_SIZE; x++) {
        const GLfloat point[] = {(float)x + 0.5F, 0.5F};
        if (x % 3 == 0) {
            glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof point, point);
        } else if (x % 3 == 1) {
            glBufferData(GL_ARRAY_BUFFER, sizeof point, point, GL_STREAM_DRAW);
        } else {
            memcpy(glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY), point, sizeof point);
            glUnmapBuffer(GL_ARRAY_BUFFER);
        }
        for (int repeat = 0; repeat <= x % 2; repeat++)
            glDrawArrays(GL_POINTS, 0, 1);
    }
    glDeleteBuffers(1, (GLuint[]){1});
    assert_rect(0, 0, CANVAS_SIZE, 1, WHITE);
}

TEST(new_storage_is_zeros_and_bad_ranges_are_refused)
{
    GLubyte bytes[16];
    use_point_buffer(sizeof bytes);
    glBufferSubData(GL_ARRAY_BUFFER, 9, 8, "12345678");
    assert_gl_error(GL_INVALID_VALUE);
    glBufferData(GL_ARRAY_BUFFER, PTRDIFF_MAX, NULL, GL_STATIC_DRAW);
    assert_gl_error(GL_OUT_OF_MEMORY);
    glGetBufferSubData(GL_ARRAY_BUFFER, 0, sizeof bytes, bytes);
    assert_memory_equal(bytes, (GLubyte[16]){0}, sizeof bytes);
}

TEST(a_mapped_buffer_cannot_be_used)
{
    use_point_buffer(8);
    assert_non_null(glMapBuffer(GL_ARRAY_BUFFER, GL_READ_ONLY));
    glDrawArrays(GL_POINTS, 0, 1);
    assert_gl_error(GL_INVALID_OPERATION);
    assert_null(glMapBuffer(GL_ARRAY_BUFFER, GL_READ_ONLY));
    assert_gl_error(GL_INVALID_OPERATION);
    assert_true(glUnmapBuffer(GL_ARRAY_BUFFER));
    assert_false(glUnmapBuffer(GL_ARRAY_BUFFER));
    assert_gl_error(GL_INVALID_OPERATION);
}

static void *replace_objects(void *share)
{
    uint32_t pixel;
    OSMesaContext context = OSMesaCreateContext(OSMESA_RGBA, share);
    OSMesaMakeCurrent(context, &pixel, GL_UNSIGNED_BYTE, 1, 1);
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    for (int i = 0; i < 300; i++) {
        glBufferData(GL_ARRAY_BUFFER, 8 + 8 * (i % 2), (GLfloat[]){0.5F, 0.5F, 0, 0}, GL_STREAM_DRAW);
        glNewList(1, GL_COMPILE);
        for (int k = 0; k < 8; k++)
            glRecti(1, 0, 2, 1);
        glEndList();
    }
    OSMesaDestroyContext(context);
    return NULL;
}

TEST(another_thread_may_replace_shared_objects_while_they_are_drawn)
{
    use_point_buffer(0);
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, replace_objects, OSMesaGetCurrentContext()), 0);
    for (int i = 0; i <= 300; i++) {
        if (i == 300)
            pthread_join(thread, NULL);
        glDrawArrays(GL_POINTS, 0, 1);
        glCallList(1);
    }
    assert_rect(0, 0, 2, 1, WHITE);
    assert_int_equal(count_pixels(0, 0, CANVAS_SIZE, CANVAS_SIZE, WHITE), 2);
}

TEST(a_query_counts_only_its_latest_samples)
{
    for (int size = 4; size <= 5; size++) {
        glBeginQuery(GL_SAMPLES_PASSED, 1);
        glRecti(0, 0, size, size);
        glEndQuery(GL_SAMPLES_PASSED);
        glRecti(0, 0, 9, 9);
    }
    glBeginQuery(GL_SAMPLES_PASSED, 2);
    glRecti(0, 0, 9, 9);
    GLuint samples = 0;
    glGetQueryObjectuiv(2, GL_QUERY_RESULT, &samples);
    assert_gl_error(GL_INVALID_OPERATION);
    glDeleteQueries(1, (GLuint[]){2});
    glGetQueryObjectuiv(1, GL_QUERY_RESULT, &samples);
    assert_int_equal(samples, 25);
}

TEST(a_buffer_that_is_discarded_before_each_draw_is_replaced_only_once)
{
    const Store *second = NULL;
    for (int x = 0; x < CANVAS_SIZE; x++) {
        use_point_buffer(1 << 16);
        glBufferSubData(GL_ARRAY_BUFFER, 0, 2 * sizeof(GLfloat), (GLfloat[]){(float)x + 0.5F, 0.5F});
        glDrawArrays(GL_POINTS, 0, 1);
        const Store *store = context_current()->arrays->array_buffer->store;
        second = x <= 1 ? store : second;
        assert_ptr_equal(store, second);
    }
    assert_rect(0, 0, CANVAS_SIZE, 1, WHITE);
}

TEST_GROUP(buffers, CANVAS_TEST(a_draw_keeps_the_contents_that_its_buffer_had),
           CANVAS_TEST(new_storage_is_zeros_and_bad_ranges_are_refused), CANVAS_TEST(a_mapped_buffer_cannot_be_used),
           CANVAS_TEST(another_thread_may_replace_shared_objects_while_they_are_drawn),
           CANVAS_TEST(a_query_counts_only_its_latest_samples),
           CANVAS_TEST(a_buffer_that_is_discarded_before_each_draw_is_replaced_only_once))
