/* Buffers, queries and framebuffers by their names, by chapters 4, 6 and 9 of OpenGL 4.5. */
#include "tests/support/pixels.h"

#include <string.h>

#define RED RGBA(255, 0, 0, 255)
#define GREEN RGBA(0, 255, 0, 255)

enum { PERSISTENT = GL_MAP_READ_BIT | GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT };

static GLuint new_buffer(GLsizeiptr size, const void *data, GLbitfield flags)
{
    GLuint buffer;
    glCreateBuffers(1, &buffer);
    glNamedBufferStorage(buffer, size, data, flags);
    return buffer;
}

static void assert_buffer_holds(GLuint buffer, const void *expected, size_t bytes)
{
    char actual[32];
    glGetNamedBufferSubData(buffer, 0, (GLsizeiptr)bytes, actual);
    assert_memory_equal(actual, expected, bytes);
}

static GLint integer(GLenum name)
{
    GLint value = -1;
    glGetIntegerv(name, &value);
    return value;
}

TEST(immutable_storage_allows_what_its_flags_say)
{
    GLuint buffer = new_buffer(8, "abcdefgh", GL_MAP_READ_BIT), generated;
    glNamedBufferData(buffer, 4, NULL, GL_STATIC_DRAW);
    assert_gl_error(GL_INVALID_OPERATION);
    glNamedBufferSubData(buffer, 0, 1, "-");
    assert_gl_error(GL_INVALID_OPERATION);
    assert_null(glMapNamedBuffer(buffer, GL_WRITE_ONLY));
    assert_gl_error(GL_INVALID_OPERATION);
    assert_null(glMapNamedBufferRange(buffer, 0, 1, GL_MAP_READ_BIT | GL_MAP_PERSISTENT_BIT));
    assert_gl_error(GL_INVALID_OPERATION);
    new_buffer(8, NULL, GL_MAP_READ_BIT | GL_MAP_COHERENT_BIT);
    assert_gl_error(GL_INVALID_VALUE);
    glGenBuffers(1, &generated);
    glCopyNamedBufferSubData(generated, buffer, 0, 0, 0);
    assert_gl_error(GL_INVALID_OPERATION);

    glCopyNamedBufferSubData(buffer, buffer, 0, 6, 2);
    assert_buffer_holds(buffer, "abcdefab", 8);
}

TEST(a_clear_repeats_one_converted_texel)
{
    GLuint buffer = new_buffer(12, "abcdefghijkl", GL_MAP_READ_BIT);
    glMapNamedBufferRange(buffer, 0, 2, GL_MAP_READ_BIT);
    glClearNamedBufferSubData(buffer, GL_RG8, 2, 6, GL_RGB, GL_FLOAT, (float[]){'X' / 255.0F, 2, 0});
    glClearNamedBufferSubData(buffer, GL_R16UI, 10, 2, GL_RED_INTEGER, GL_INT, NULL);
    assert_gl_error(GL_NO_ERROR);
    glClearNamedBufferData(buffer, GL_R8, GL_RED, GL_FLOAT, NULL);
    assert_gl_error(GL_INVALID_OPERATION);
    glUnmapNamedBuffer(buffer);
    glClearNamedBufferData(buffer, GL_RGBA16, GL_RED, GL_FLOAT, NULL);
    assert_gl_error(GL_INVALID_VALUE);
    glClearNamedBufferData(buffer, GL_RGB8, GL_RED, GL_FLOAT, NULL);
    assert_gl_error(GL_INVALID_ENUM);
    assert_buffer_holds(buffer, "abX\xFFX\xFFX\xFFij\0", 12);

    enum { TEXELS = 7001 };
    buffer = new_buffer(TEXELS * sizeof(GLuint[3]), NULL, GL_MAP_READ_BIT);
    glClearNamedBufferData(buffer, GL_RGB32UI, GL_RGB_INTEGER, GL_UNSIGNED_BYTE, (GLubyte[]){0, 1, 2});
    const GLuint *words = glMapNamedBuffer(buffer, GL_READ_ONLY);
    for (int i = 0; i < 3 * TEXELS; i++)
        assert_int_equal(words[i], i % 3);
}

static void use_block_of_colors(GLuint buffer)
{
    glUseProgram(build_program("#version 450\nin vec4 position; void main() { gl_Position = position; }",
                               "#version 450\nlayout(std140) uniform B { vec4 c; }; out vec4 color;"
                               "void main() { color = c; }"));
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, buffer);
}

TEST(a_persistent_mapping_stays_where_it_is)
{
    const float red[4] = {1, 0, 0, 1}, green[4] = {0, 1, 0, 1};
    GLuint buffer = new_buffer(sizeof red, NULL, PERSISTENT | GL_DYNAMIC_STORAGE_BIT);
    float *color = glMapNamedBufferRange(buffer, 0, sizeof red, PERSISTENT);
    use_block_of_colors(buffer);
    memcpy(color, red, sizeof red);
    draw_rect(-1, -1, 0, 1);
    glNamedBufferSubData(buffer, 0, sizeof green, green);
    glInvalidateBufferData(buffer);
    assert_memory_equal(color, green, sizeof green);
    draw_rect(0, -1, 1, 1);
    assert_pixel(0, 0, RED);
    assert_pixel(CANVAS_SIZE - 1, 0, GREEN);

    /* No fragment has read what is overwritten, and no call says that anything changed. */
    draw_rect(0, 0, 0, 0);
    memcpy(color, red, sizeof red);
    draw_rect(-1, -1, 1, 1);
    assert_pixel(CANVAS_SIZE - 1, 0, RED);
}

TEST(a_large_buffer_that_changes_in_flight_keeps_the_rest)
{
    enum { BYTES = 1 << 20 };
    GLuint buffer = new_buffer(BYTES, NULL, GL_DYNAMIC_STORAGE_BIT);
    glNamedBufferSubData(buffer, 0, 16, (float[]){1, 0, 0, 1});
    use_block_of_colors(buffer);
    draw_rect(-1, -1, 0, 1);
    glNamedBufferSubData(buffer, 0, 8, (float[]){0, 1});
    draw_rect(0, -1, 1, 1);
    assert_pixel(0, 0, RED);
    assert_pixel(CANVAS_SIZE - 1, 0, GREEN);
}

TEST(a_bad_entry_of_a_multi_bind_is_skipped)
{
    GLuint buffer = new_buffer(64, NULL, 0);
    GLint starts[3];
    glBindBuffersRange(GL_SHADER_STORAGE_BUFFER, 1, 3, (GLuint[]){buffer, buffer, buffer}, (GLintptr[]){16, 1, 32},
                       (GLsizeiptr[]){4, 4, 4});
    assert_gl_error(GL_INVALID_VALUE);
    glBindBuffersBase(GL_SHADER_STORAGE_BUFFER, UINT32_MAX, 3, NULL);
    assert_gl_error(GL_INVALID_OPERATION);
    for (GLuint i = 0; i < 3; i++)
        glGetIntegeri_v(GL_SHADER_STORAGE_BUFFER_START, 1 + i, &starts[i]);
    assert_memory_equal(starts, ((GLint[]){16, 0, 32}), sizeof starts);
    assert_int_equal(integer(GL_SHADER_STORAGE_BUFFER_BINDING), 0);
    glDeleteBuffers(1, &buffer);
    glGetIntegeri_v(GL_SHADER_STORAGE_BUFFER_BINDING, 1, starts);
    assert_int_equal(starts[0], 0);
}

static GLuint count_samples(int width, int height)
{
    GLuint query;
    glCreateQueries(GL_SAMPLES_PASSED, 1, &query);
    glBeginQuery(GL_SAMPLES_PASSED, query);
    glRecti(0, 0, width, height);
    glEndQuery(GL_SAMPLES_PASSED);
    return query;
}

TEST(a_query_answers_into_a_buffer)
{
    GLuint query = count_samples(3, 5), unused, buffer = new_buffer(16, (GLuint[]){9, 9, 9, 9}, 0);
    glCreateQueries(GL_TIMESTAMP, 1, &unused);
    glGetQueryBufferObjectui64v(query, buffer, GL_QUERY_RESULT_NO_WAIT, 8);
    glGetQueryBufferObjectui64v(query, buffer, GL_QUERY_RESULT, 12);
    assert_gl_error(GL_INVALID_OPERATION);
    glBindBuffer(GL_QUERY_BUFFER, buffer);
    glGetQueryObjectuiv(unused, GL_QUERY_TARGET, NULL);
    assert_buffer_holds(buffer, (GLuint[]){GL_TIMESTAMP, 9, 15, 0}, 16);
}

TEST(an_inverted_condition_draws_if_nothing_passed)
{
    for (int x = 0; x < 2; x++) {
        glBeginConditionalRender(count_samples(x, 1), GL_QUERY_NO_WAIT_INVERTED);
        glRecti(x, 8, x + 1, 9);
        glEndConditionalRender();
    }
    assert_pixel(0, 8, UINT32_MAX);
    assert_pixel(1, 8, 0);
}

TEST(named_framebuffers_leave_the_bindings)
{
    GLuint framebuffer, renderbuffer;
    glCreateFramebuffers(1, &framebuffer);
    glCreateRenderbuffers(1, &renderbuffer);
    glNamedRenderbufferStorage(renderbuffer, GL_RGBA8, 4, 4);
    glNamedFramebufferRenderbuffer(framebuffer, GL_COLOR_ATTACHMENT2, GL_RENDERBUFFER, renderbuffer);
    glNamedFramebufferDrawBuffer(framebuffer, GL_COLOR_ATTACHMENT2);
    glNamedFramebufferReadBuffer(framebuffer, GL_COLOR_ATTACHMENT2);
    glColor3f(0, 1, 0);
    glRecti(8, 0, 9, 1);
    glClearNamedFramebufferfv(framebuffer, GL_COLOR, 0, (float[]){1, 0, 0, 1});
    glRecti(9, 0, 10, 1);
    glBlitNamedFramebuffer(framebuffer, 0, 0, 0, 4, 4, 0, 0, 8, 8, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    assert_rect(0, 0, 8, 8, RED);
    assert_rect(8, 0, 2, 1, GREEN);
    assert_int_equal(integer(GL_READ_FRAMEBUFFER_BINDING) | integer(GL_RENDERBUFFER_BINDING), 0);
    assert_int_equal(glCheckNamedFramebufferStatus(framebuffer + 1, GL_FRAMEBUFFER), 0);
    assert_gl_error(GL_INVALID_OPERATION);
}

TEST(a_framebuffer_with_no_attachments_has_its_default_size)
{
    GLuint framebuffer, samples;
    glCreateFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_WIDTH, 35);
    assert_int_equal(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT);
    glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_HEIGHT, 3);
    glGetQueryObjectuiv(count_samples(CANVAS_SIZE, CANVAS_SIZE), GL_QUERY_RESULT, &samples);
    assert_int_equal(samples, 35 * 3);
    glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_SAMPLES, 1);
    assert_int_equal(integer(GL_SAMPLE_BUFFERS), 1);
    glGetQueryObjectuiv(count_samples(CANVAS_SIZE, CANVAS_SIZE), GL_QUERY_RESULT, &samples);
    assert_int_equal(samples, 35 * 3 * integer(GL_SAMPLES));

    glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_WIDTH, integer(GL_MAX_FRAMEBUFFER_WIDTH));
    glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_HEIGHT, integer(GL_MAX_FRAMEBUFFER_HEIGHT));
    glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_LAYERS, integer(GL_MAX_FRAMEBUFFER_LAYERS));
    assert_int_equal(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_UNSUPPORTED);
}

TEST(a_clear_reaches_every_layer_of_each_attachment)
{
    GLuint framebuffer, textures[2];
    uint32_t texels[3];
    glCreateFramebuffers(1, &framebuffer);
    glCreateTextures(GL_TEXTURE_2D_ARRAY, 2, textures);
    for (int i = 0; i < 2; i++) {
        glTextureStorage3D(textures[i], 1, GL_RGBA8, 1, 1, 2 + i);
        glNamedFramebufferTexture(framebuffer, GL_COLOR_ATTACHMENT0 + i, textures[i], 0);
    }
    glNamedFramebufferDrawBuffers(framebuffer, 2, (GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
    glClearNamedFramebufferfv(framebuffer, GL_COLOR, 1, (float[]){1, 0, 0, 1});
    glClearNamedFramebufferfv(framebuffer, GL_COLOR, 0, (float[]){0, 1, 0, 1});
    glGetTextureImage(textures[1], 0, GL_RGBA, GL_UNSIGNED_BYTE, sizeof texels, texels);
    assert_memory_equal(texels, ((uint32_t[]){RED, RED, RED}), sizeof texels);
}

TEST_GROUP(named, CORE_TEST(immutable_storage_allows_what_its_flags_say),
           CORE_TEST(a_clear_repeats_one_converted_texel), CORE_TEST(a_persistent_mapping_stays_where_it_is),
           CORE_TEST(a_large_buffer_that_changes_in_flight_keeps_the_rest),
           CORE_TEST(a_bad_entry_of_a_multi_bind_is_skipped), CANVAS_TEST(a_query_answers_into_a_buffer),
           CANVAS_TEST(an_inverted_condition_draws_if_nothing_passed),
           CANVAS_TEST(named_framebuffers_leave_the_bindings),
           CANVAS_TEST(a_framebuffer_with_no_attachments_has_its_default_size),
           CORE_TEST(a_clear_reaches_every_layer_of_each_attachment))
