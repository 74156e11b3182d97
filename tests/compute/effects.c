/* Draws whose shaders write memory, and what comes after them. */
#include "tests/compute/support.h"

#define COUNTER "layout(binding = 0) uniform atomic_uint count;"

static const uint32_t green = RGBA(0, 255, 0, 255);

TEST(hidden_fragments_have_effects_but_helpers_and_discarded_ones_do_not)
{
    use_stages(PLAIN_VERTEX, NULL,
               V450 COUNTER "out vec4 color; void main() { color = vec4(dFdx(gl_FragCoord.x));"
                            "  if (gl_FragCoord.y < 2.0) discard; atomicCounterIncrement(count); }");
    GLuint counter = bind_words(GL_ATOMIC_COUNTER_BUFFER, 0, 1, NULL);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_NEVER);
    glEnable(GL_SCISSOR_TEST);
    glScissor(1, 1, 33, 7);
    draw_rect(-1, -1, 1, 1);
    draw_rect(-1, -1, 1, 1);
    assert_words(counter, 2 * 33 * 6);
}

TEST(a_vertex_shader_has_its_effects_whatever_is_seen)
{
    use_stages(V450 WORDS(0, words) "void main() { words[gl_VertexID] += 1u; gl_Position = vec4(9, 9, 9, 1); }", NULL,
               V450 "void main() {}");
    GLuint buffer = bind_storage(0, 4);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glViewport(0, 0, 0, 0);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glEnable(GL_RASTERIZER_DISCARD);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    assert_words(buffer, 3, 3, 3, 0);
}

TEST(a_vertex_that_no_index_names_has_no_effects)
{
    use_stages(V450 WORDS(0, words) "void main() { words[gl_VertexID] = 1u; gl_Position = vec4(0, 0, 0, 1); }", NULL,
               V450 "void main() {}");
    GLuint buffer = bind_storage(0, 6), indices = 0;
    glGenBuffers(1, &indices);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, indices);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, 6, (GLubyte[]){0, 1, 3, 3, 1, 4}, GL_STATIC_DRAW);
    glDrawElements(GL_TRIANGLES, 6, GL_UNSIGNED_BYTE, NULL);
    assert_words(buffer, 1, 1, 0, 1, 1, 0);
}

TEST(a_geometry_shader_has_its_effects_once_though_it_is_captured_counted_and_drawn)
{
    enum { POINTS = 3000 };
    GLuint program = attach_program(V450 "void main() {}",
                                    V450 COUNTER "layout(points) in; layout(points, max_vertices = 1) out; out uint n;"
                                                 "void main() { n = atomicCounterIncrement(count);"
                                                 "  gl_Position = vec4(0.01, 0.01, 0, 1); EmitVertex(); }",
                                    V450 "out vec4 color; void main() { color = vec4(0, 1, 0, 1); }");
    glTransformFeedbackVaryings(program, 1, &(const char *){"n"}, GL_INTERLEAVED_ATTRIBS);
    glUseProgram(link_program(program));
    GLuint counter = bind_words(GL_ATOMIC_COUNTER_BUFFER, 0, 1, NULL), query = 0, generated = 0;
    GLuint captured = bind_words(GL_TRANSFORM_FEEDBACK_BUFFER, 0, POINTS, NULL);
    glGenQueries(1, &query);
    glBeginQuery(GL_PRIMITIVES_GENERATED, query);
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, POINTS);
    glEndTransformFeedback();
    assert_pixel(CANVAS_SIZE / 2, CANVAS_SIZE / 2, green);
    glDrawArrays(GL_POINTS, 0, POINTS);
    glEndQuery(GL_PRIMITIVES_GENERATED);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &generated);
    assert_int_equal(generated, 2 * POINTS);
    assert_words(counter, 2 * POINTS);
    uint32_t sum = 0;
    for (int i = 0; i < POINTS; i++)
        sum += word_of(captured, i);
    assert_int_equal(sum, POINTS * (POINTS - 1) / 2);
}

/* Each patch gives more points than a chunk bins at once. */
TEST(a_control_shader_has_its_effects_once_though_its_patches_pause)
{
    GLuint program = attach_program(
        V450 "void main() {}",
        V450 "layout(points) in; layout(points, max_vertices = 40) out;" WORDS(
            0, words) "void main() { atomicAdd(words[1], 1u);"
                      "  for (int i = 0; i < 40; i++) { gl_Position = gl_in[0].gl_Position; EmitVertex(); } }",
        V450 "out vec4 color; void main() { color = gl_FragCoord; }");
    attach_shader(
        program, GL_TESS_CONTROL_SHADER,
        V450 "layout(vertices = 2) out;" WORDS(
            0, words) "void main() { atomicAdd(words[0], 1u);"
                      "  gl_TessLevelOuter = float[](64, 64, 64, 64); gl_TessLevelInner = float[](64, 64); }");
    attach_shader(program, GL_TESS_EVALUATION_SHADER,
                  V450 "layout(quads, point_mode) in; void main() { gl_Position = vec4(gl_TessCoord * 0.9, 1); }");
    glUseProgram(link_program(program));
    GLuint buffer = bind_storage(0, 2);
    glDrawArrays(GL_PATCHES, 0, 3 * 2);
    assert_words(buffer, 2 * 2, 2 * 65 * 65);
}

/* The tiles at the far corner are drawn last, so in one pass the near corner would come first. */
TEST(a_barrier_orders_fragments_of_different_tiles)
{
    GLuint writer = use_stages(PLAIN_VERTEX, NULL, V450 WORDS(0, words) "void main() { words[0] = 1u; }");
    GLuint reader = use_stages(PLAIN_VERTEX, NULL,
                               V450 WORDS(0, words) "out vec4 color; void main() { color = vec4(words[0], 1, 0, 1); }");
    GLuint copier = use_stages(PLAIN_VERTEX, NULL, V450 WORDS(0, words) "void main() { words[1] = words[0]; }");
    GLuint buffer = bind_storage(0, 2);
    glUseProgram(reader);
    draw_rect(0.5f, 0.5f, 1, 1);
    glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT);
    glUseProgram(writer);
    draw_rect(-1, -1, -0.5f, -0.5f);
    assert_pixel(CANVAS_SIZE - 1, CANVAS_SIZE - 1, green);

    glNamedBufferSubData(buffer, 0, 4, &(uint32_t){0});
    draw_rect(0.5f, 0.5f, 1, 1);
    glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT);
    glUseProgram(copier);
    draw_rect(-1, -1, -0.5f, -0.5f);
    assert_words(buffer, 1, 1);
}

TEST(a_draw_takes_its_vertices_indices_uniforms_and_command_from_a_dispatch)
{
    use_compute(V450
                "layout(local_size_x = 1) in; layout(std430) buffer B { vec4 color; vec2 corners[4];"
                "  uint indices[4], command[5]; };"
                "void main() { color = vec4(0, 1, 0, 1); indices = uint[](3, 1, 2, 0);"
                "  corners = vec2[](vec2(0), vec2(-1), vec2(3, -1), vec2(-1, 3)); command = uint[](3, 1, 12, 0, 0); }");
    GLuint buffer = bind_storage(0, 21);
    glDispatchCompute(1, 1, 1);
    glMemoryBarrier(GL_ALL_BARRIER_BITS);
    use_stages(PLAIN_VERTEX, NULL,
               V450 "layout(std140) uniform U { vec4 c; }; out vec4 color; void main() { color = c; }");
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffer);
    glBindBuffer(GL_DRAW_INDIRECT_BUFFER, buffer);
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, (const void *)16);
    glEnableVertexAttribArray(0);
    glDrawElementsIndirect(GL_TRIANGLES, GL_UNSIGNED_INT, (const void *)64);
    assert_rect(0, 0, CANVAS_SIZE, CANVAS_SIZE, green);
}

static void draw_into_image(void)
{
    GLuint texture = 0, framebuffer = 0;
    glCreateTextures(GL_TEXTURE_2D, 1, &texture);
    glTextureStorage2D(texture, 1, GL_RGBA8, CANVAS_SIZE, CANVAS_SIZE);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
    glBindImageTexture(0, texture, 0, GL_FALSE, 0, GL_READ_WRITE, GL_RGBA8);
}

/* A clear of whole tiles only notes what they hold. */
TEST(a_dispatch_sees_a_clear_and_a_clear_undoes_a_dispatch)
{
    draw_into_image();
    use_compute(
        V450
        "layout(local_size_x = 8, local_size_y = 8) in; layout(rgba8) uniform image2D image;"
        "void main() { ivec2 at = ivec2(gl_GlobalInvocationID); imageStore(image, at, imageLoad(image, at).grba); }");
    glClearColor(1, 0, 0, 1);
    for (int i = 0; i < 2; i++) {
        glClear(GL_COLOR_BUFFER_BIT);
        glDispatchCompute(CANVAS_SIZE / 8, CANVAS_SIZE / 8, 1);
        glMemoryBarrier(GL_FRAMEBUFFER_BARRIER_BIT);
        assert_rect(0, 0, CANVAS_SIZE, CANVAS_SIZE, green);
    }
}

/* With the colours masked off, only the stores write to the image. */
TEST(stores_to_an_attached_image_outlast_what_was_cleared_or_drawn_before)
{
    draw_into_image();
    GLuint painter = use_stages(PLAIN_VERTEX, NULL, V450 "out vec4 color; void main() { color = vec4(1, 0, 0, 1); }");
    GLuint storer = use_stages(PLAIN_VERTEX, NULL,
                               V450 "layout(rgba8) uniform image2D image; void main() {"
                                    "  imageStore(image, ivec2(gl_FragCoord.xy), vec4(0, 1, 0, 1)); }");
    for (int draws = 0; draws < 2; draws++) {
        glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
        glUseProgram(painter);
        if (draws)
            draw_rect(-1, -1, 1, 1);
        else
            glClear(GL_COLOR_BUFFER_BIT);
        glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
        glUseProgram(storer);
        draw_rect(-1, -1, 1, 1);
        glMemoryBarrier(GL_FRAMEBUFFER_BARRIER_BIT);
        assert_rect(0, 0, CANVAS_SIZE, CANVAS_SIZE, green);
    }
}

TEST_GROUP(effects, CORE_TEST(hidden_fragments_have_effects_but_helpers_and_discarded_ones_do_not),
           CORE_TEST(a_vertex_shader_has_its_effects_whatever_is_seen),
           CORE_TEST(a_vertex_that_no_index_names_has_no_effects),
           CORE_TEST(a_geometry_shader_has_its_effects_once_though_it_is_captured_counted_and_drawn),
           CORE_TEST(a_control_shader_has_its_effects_once_though_its_patches_pause),
           CORE_TEST(a_barrier_orders_fragments_of_different_tiles),
           CORE_TEST(a_draw_takes_its_vertices_indices_uniforms_and_command_from_a_dispatch),
           CORE_TEST(a_dispatch_sees_a_clear_and_a_clear_undoes_a_dispatch),
           CORE_TEST(stores_to_an_attached_image_outlast_what_was_cleared_or_drawn_before))
