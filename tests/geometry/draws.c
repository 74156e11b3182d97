/* Which elements a draw reads, by sections 10.3 and 10.4 of OpenGL 4.5. Transform feedback shows each vertex. */
#include "tests/geometry/support.h"

#include <stdio.h>

#define OFFSET(bytes) ((const void *)(bytes))

static const float tens[] = {0, 10, 20, 30, 40, 50, 60, 70};

/* Records four floats for each vertex. The expression may use the attributes `a` and `b`. */
static void record(const char *expression)
{
    char source[400];
    (void)snprintf(source, sizeof source,
                   "#version 450\n#extension GL_ARB_shader_draw_parameters : require\n"
                   "layout(location = 1) in vec4 a; layout(location = 2) in vec4 b; out vec4 v;"
                   "void main() { v = vec4(%s); }",
                   expression);
    use_recorder(source, NULL, 1, (const char *[]){"v"});
    begin_recording(GL_POINTS, 16 * sizeof(float[4]));
}

#define assert_recorded(...)                                                      \
    do {                                                                          \
        const float expected[][4] = {__VA_ARGS__};                                \
        float actual[COUNT_OF(expected)][4];                                      \
        assert_int_equal(end_recording(actual, sizeof actual), COUNT_OF(actual)); \
        assert_memory_equal(actual, expected, sizeof actual);                     \
    } while (0)

/* `a` moves on with each vertex, and `b` with every `divisor` instances. */
static void use_tens(GLuint divisor)
{
    make_buffer(GL_ARRAY_BUFFER, tens, sizeof tens);
    for (GLuint index = 1; index <= 2; index++) {
        glVertexAttribPointer(index, 1, GL_FLOAT, GL_FALSE, 0, NULL);
        glEnableVertexAttribArray(index);
    }
    glVertexAttribDivisor(2, divisor);
}

static GLint binding_value(GLenum name, GLuint index)
{
    GLint value = -1;
    glGetIntegeri_v(name, index, &value);
    return value;
}

TEST(attributes_share_a_binding)
{
    GLuint object, buffer = make_buffer(GL_COPY_READ_BUFFER, tens, sizeof tens);
    glCreateVertexArrays(1, &object);
    glVertexArrayVertexBuffer(object, 5, buffer, 4, 8);
    for (GLuint index = 1; index <= 2; index++) {
        glVertexArrayAttribFormat(object, index, 1, GL_FLOAT, GL_FALSE, 4 * (index - 1));
        glVertexArrayAttribBinding(object, index, 5);
        glEnableVertexArrayAttrib(object, index);
    }
    glBindVertexArray(object);
    record("a.x, b.x, 0, 0");
    glDrawArrays(GL_POINTS, 0, 2);
    glBindVertexBuffer(5, buffer, 24, 0); /* unlike a pointer's, this stride of 0 stands still */
    glDrawArrays(GL_POINTS, 100, 2);
    assert_recorded({10, 20}, {30, 40}, {60, 70}, {60, 70});
}

TEST(a_pointer_sets_a_format_and_its_own_binding)
{
    GLint value;
    GLuint buffer = make_buffer(GL_ARRAY_BUFFER, tens, sizeof tens);
    glVertexAttribBinding(3, 0);
    glVertexAttribPointer(3, 3, GL_SHORT, GL_FALSE, 0, OFFSET(10));
    glGetVertexAttribiv(3, GL_VERTEX_ATTRIB_BINDING, &value);
    assert_int_equal(value, 3);
    assert_int_equal(binding_value(GL_VERTEX_BINDING_BUFFER, 3), buffer);
    assert_int_equal(binding_value(GL_VERTEX_BINDING_OFFSET, 3), 10);
    assert_int_equal(binding_value(GL_VERTEX_BINDING_STRIDE, 3), 6);
    assert_int_equal(binding_value(GL_VERTEX_BINDING_STRIDE, 4), 16);
    glVertexAttribPointer(3, 3, GL_SHORT, GL_FALSE, INT32_MAX, NULL); /* as OpenGL 3.3 allowed */
    assert_gl_error(GL_NO_ERROR);

    glBindVertexBuffers(2, 2, (GLuint[]){buffer + 99, buffer}, (GLintptr[]){4, 8}, (GLsizei[]){4, 12});
    assert_gl_error(GL_INVALID_OPERATION);
    assert_int_equal(binding_value(GL_VERTEX_BINDING_STRIDE, 2), 16);
    assert_int_equal(binding_value(GL_VERTEX_BINDING_STRIDE, 3), 12);
    glBindVertexArray(0);
    glVertexAttribBinding(3, 0);
    assert_gl_error(GL_INVALID_OPERATION);
}

TEST(an_offset_with_no_buffer_is_never_an_address)
{
    glVertexAttribPointer(1, 1, GL_FLOAT, GL_FALSE, 0, tens);
    glEnableVertexAttribArray(1);
    record("a");
    glDrawArrays(GL_POINTS, 1, 1);
    glBindVertexBuffer(1, 0, 64, 4);
    glDrawArrays(GL_POINTS, 0, 4);
    assert_recorded({10, 0, 0, 1});
}

TEST(small_floats_and_signed_zeros_are_exact)
{
    /* 1, 2 and 0.5 have the exponents 15, 16 and 14. */
    const uint32_t floats = 15U << 6 | 16U << 17 | 14U << 27;
    glVertexAttribPointer(1, 3, GL_UNSIGNED_INT_10F_11F_11F_REV, GL_FALSE, 0, &floats);
    glEnableVertexAttribArray(1);
    record("a");
    glDrawArrays(GL_POINTS, 0, 1);
    glDisableVertexAttribArray(1);
    glVertexAttribP3ui(1, GL_UNSIGNED_INT_10F_11F_11F_REV, GL_FALSE, floats);
    glDrawArrays(GL_POINTS, 0, 1);
    glVertexAttrib4Nbv(1, (GLbyte[]){-128, -127, 0, 127});
    glDrawArrays(GL_POINTS, 0, 1);
    glVertexAttribP4ui(1, GL_INT_2_10_10_10_REV, GL_TRUE, 512 | 511 << 20);
    glDrawArrays(GL_POINTS, 0, 1);
    assert_recorded({1, 2, 0.5F, 1}, {1, 2, 0.5F, 1}, {-1, -1, 0, 1}, {-1, 0, 1, 0});
    glVertexAttribPointer(1, 4, GL_UNSIGNED_INT_10F_11F_11F_REV, GL_FALSE, 0, &floats);
    assert_gl_error(GL_INVALID_OPERATION);
}

TEST(the_base_instance_is_added_after_the_divisor)
{
    use_tens(2);
    record("a.x, b.x, gl_InstanceID, gl_BaseInstanceARB");
    glDrawArraysInstancedBaseInstance(GL_POINTS, 1, 1, 3, 3);
    glDrawArraysInstancedBaseInstance(GL_POINTS, 1, 1, 1, UINT32_MAX); /* past the end is the last */
    assert_recorded({10, 30, 0, 3}, {10, 30, 1, 3}, {10, 40, 2, 3}, {10, 70, 0, -1});
}

TEST(each_of_a_multi_draw_has_its_number)
{
    use_tens(0);
    make_buffer(GL_ELEMENT_ARRAY_BUFFER, (GLubyte[]){1, 2}, 2);
    record("a.x, gl_VertexID, gl_BaseVertexARB, gl_DrawIDARB");
    glMultiDrawElementsBaseVertex(GL_POINTS, (GLsizei[]){1, 0, 1}, GL_UNSIGNED_BYTE,
                                  (const void *[]){NULL, NULL, OFFSET(1)}, 3, (GLint[]){4, 0, -1});
    glDrawArrays(GL_POINTS, 3, 1);
    assert_recorded({50, 5, 4, 0}, {10, 1, -1, 2}, {30, 3, 0, 0});
}

TEST(a_list_keeps_the_parameters_of_its_draws)
{
    use_tens(0);
    make_buffer(GL_ELEMENT_ARRAY_BUFFER, (GLubyte[]){1, 2}, 2);
    glNewList(1, GL_COMPILE);
    glMultiDrawElementsBaseVertex(GL_POINTS, (GLsizei[]){1, 0, 1}, GL_UNSIGNED_BYTE,
                                  (const void *[]){NULL, NULL, OFFSET(1)}, 3, (GLint[]){4, 0, -1});
    glDrawElementsBaseVertex(GL_POINTS, 1, GL_UNSIGNED_BYTE, NULL, 2);
    glMultiDrawArrays(GL_POINTS, (GLint[]){6, 7}, (GLsizei[]){1, 1}, 2);
    glEndList();
    record("a.x, gl_VertexID, gl_BaseVertexARB, gl_DrawIDARB");
    glCallList(1);
    assert_recorded({50, 5, 4, 0}, {10, 1, -1, 2}, {30, 3, 2, 0}, {60, 6, 0, 0}, {70, 7, 0, 1});
}

TEST(any_index_may_be_used)
{
    GLint64 greatest = 0;
    glGetInteger64v(GL_MAX_ELEMENT_INDEX, &greatest);
    assert_true(greatest == UINT32_MAX);
    use_tens(0);
    make_buffer(GL_ELEMENT_ARRAY_BUFFER, (GLuint[]){0x80000003}, 4);
    record("a.x, gl_VertexID, 0, 0");
    glDrawElementsBaseVertex(GL_POINTS, 1, GL_UNSIGNED_INT, NULL, INT32_MIN);
    assert_recorded({30, 3, 0, 0});
}

TEST(indirect_commands_are_draws)
{
    /* After a word of padding: two for glDrawArrays with a stride of five words, then three for glDrawElements. */
    static const GLuint words[] = {9, 1, 2, 3, 4,          9, 1, 1, 6,          0, 9, 1, 1,
                                   1, 2, 5, 0, UINT32_MAX, 0, 0, 0, UINT32_MAX, 1, 1, 0, 0};
    use_tens(1);
    make_buffer(GL_ELEMENT_ARRAY_BUFFER, (GLushort[]){0, 4}, 4);
    make_buffer(GL_DRAW_INDIRECT_BUFFER, words, sizeof words);
    record("a.x, b.x, gl_BaseVertexARB, gl_DrawIDARB");
    glMultiDrawArraysIndirect(GL_POINTS, OFFSET(4), 2, 20);
    glMultiDrawElementsIndirect(GL_POINTS, GL_UNSIGNED_SHORT, OFFSET(44), 3, 0);
    glMultiDrawElementsIndirect(GL_POINTS, GL_UNSIGNED_SHORT, OFFSET(44), 4, 0);
    assert_gl_error(GL_INVALID_OPERATION);
    glDrawArraysIndirect(GL_POINTS, OFFSET(2));
    assert_gl_error(GL_INVALID_VALUE);
    assert_recorded({30, 40, 0, 0}, {30, 50, 0, 0}, {60, 0, 0, 1}, {60, 50, 2, 0}, {40, 0, 0, 2});
}

TEST(a_dispatch_writes_the_command_and_the_vertices)
{
    static const char *const source = "#version 450\nlayout(local_size_x = 1) in;"
                                      "layout(std430, binding = 0) buffer B { uvec4 command; float x[2]; };"
                                      "void main() { command = uvec4(1, 1, 1, 0); x[1] = 7.0; }";
    GLuint buffer = make_buffer(GL_ARRAY_BUFFER, NULL, 24);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, buffer);
    glBindBuffer(GL_DRAW_INDIRECT_BUFFER, buffer);
    glVertexAttribPointer(1, 1, GL_FLOAT, GL_FALSE, 0, OFFSET(16));
    glEnableVertexAttribArray(1);
    glUseProgram(glCreateShaderProgramv(GL_COMPUTE_SHADER, 1, &source));
    glDispatchCompute(1, 1, 1);
    glMemoryBarrier(GL_COMMAND_BARRIER_BIT | GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT);
    record("a");
    glDrawArraysIndirect(GL_POINTS, NULL);
    assert_recorded({7, 0, 0, 1});
}

TEST(es_takes_indirect_draws_only_from_buffers)
{
    make_buffer(GL_DRAW_INDIRECT_BUFFER, NULL, 20);
    glDrawArraysIndirect(GL_POINTS, NULL);
    assert_gl_error(GL_NO_ERROR);
    glEnableVertexAttribArray(1);
    glDrawArraysIndirect(GL_POINTS, NULL);
    assert_gl_error(GL_INVALID_OPERATION);
    glBindVertexArray(0);
    glDrawArraysIndirect(GL_POINTS, NULL);
    assert_gl_error(GL_INVALID_OPERATION);
}

TEST(streams_are_counted_and_drawn_apart)
{
    use_recorder(
        "#version 450\nvoid main() {}",
        "#version 450\nlayout(points) in; layout(points, max_vertices = 3) out;"
        "layout(stream = 0) out float first; layout(stream = 2) out float third; void main() {"
        "first = 1.0; EmitStreamVertex(0); third = 2.0; EmitStreamVertex(2); third = 3.0; EmitStreamVertex(2); }",
        3, (const char *[]){"first", "gl_NextBuffer", "third"});
    GLuint object, queries[2], counts[2];
    glCreateTransformFeedbacks(1, &object);
    glTransformFeedbackBufferBase(object, 0, make_buffer(GL_COPY_READ_BUFFER, NULL, 64));
    glTransformFeedbackBufferRange(object, 1, make_buffer(GL_COPY_READ_BUFFER, NULL, 64), 4, 12);
    glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, object);
    glGenQueries(2, queries);
    glBeginQueryIndexed(GL_PRIMITIVES_GENERATED, 2, queries[0]);
    glBeginQueryIndexed(GL_PRIMITIVES_GENERATED, 1, queries[0]);
    assert_gl_error(GL_INVALID_OPERATION);
    glBeginQueryIndexed(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, 2, queries[1]);
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, 2);
    glEndTransformFeedback();
    glEndQueryIndexed(GL_PRIMITIVES_GENERATED, 2);
    glEndQueryIndexed(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, 2);
    for (int i = 0; i < 2; i++)
        glGetQueryObjectuiv(queries[i], GL_QUERY_RESULT, &counts[i]);
    assert_memory_equal(counts, ((GLuint[]){4, 3}), sizeof counts);

    glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, 0);
    record("gl_VertexID, gl_InstanceID, 0, 0");
    glDrawTransformFeedbackStream(GL_POINTS, object, 2);
    glDrawTransformFeedbackStream(GL_POINTS, object, 1);
    glDrawTransformFeedbackInstanced(GL_POINTS, object, 2);
    assert_recorded({0}, {1}, {2}, {0}, {1}, {0, 1}, {1, 1});
}

TEST(primitive_ids_count_from_each_block_of_a_list)
{
    enum { BLOCKS = 20 };
    glNewList(1, GL_COMPILE);
    for (int block = 0; block < BLOCKS; block++) {
        glBegin(GL_POINTS);
        glVertex2f((float)block + 0.5F, 0.5F);
        glVertex2f((float)block + 0.5F, 1.5F);
        glEnd();
    }
    glEndList();
    use_program("#version 150 compatibility\nvoid main() { gl_Position = ftransform(); }", NULL,
                "#version 150 compatibility\nvoid main() { gl_FragColor = vec4(gl_PrimitiveID == 0, gl_PrimitiveID == "
                "1, 0, 1); }");
    glCallList(1);
    assert_rect(0, 0, BLOCKS, 1, RED);
    assert_rect(0, 1, BLOCKS, 1, GREEN);
}

TEST_GROUP(draws, CORE_TEST(attributes_share_a_binding), CORE_TEST(a_pointer_sets_a_format_and_its_own_binding),
           CANVAS_TEST(an_offset_with_no_buffer_is_never_an_address),
           CANVAS_TEST(small_floats_and_signed_zeros_are_exact),
           CORE_TEST(the_base_instance_is_added_after_the_divisor), CORE_TEST(each_of_a_multi_draw_has_its_number),
           CANVAS_TEST(a_list_keeps_the_parameters_of_its_draws), CORE_TEST(any_index_may_be_used),
           CORE_TEST(indirect_commands_are_draws), CORE_TEST(a_dispatch_writes_the_command_and_the_vertices),
           ES_TEST(es_takes_indirect_draws_only_from_buffers), CORE_TEST(streams_are_counted_and_drawn_apart),
           CANVAS_TEST(primitive_ids_count_from_each_block_of_a_list))
