/* Separable programs, their pipelines, and subroutines. */
#include "tests/program/support.h"

#include <string.h>

#define V450 "#version 450\n"
#define ES310 "#version 310 es\nprecision highp float;"
#define VERTEX(declarations, body) \
    declarations "layout(location = 0) in vec4 position; void main() { gl_Position = position; " body "}"
#define FRAGMENT(declarations, value) declarations "out vec4 color; void main() { color = " value "; }"

static const uint32_t red = RGBA(255, 0, 0, 255), green = RGBA(0, 255, 0, 255), blue = RGBA(0, 0, 255, 255);
static const char three_colors[] = VERTEX(V450 "out vec4 r, g; out B { vec4 b; };",
                                          "r = vec4(1, 0, 0, 1); g = vec4(0, 1, 0, 1); b = vec4(0, 0, 1, 1);");

static GLuint separable(GLenum type, const char *source)
{
    GLuint program = glCreateShaderProgramv(type, 1, &source);
    assert_true(program_integer(program, GL_LINK_STATUS));
    return program;
}

static GLuint bind_pipeline(GLuint vertex, GLuint fragment)
{
    GLuint pipeline = 0;
    glGenProgramPipelines(1, &pipeline);
    glBindProgramPipeline(pipeline);
    glUseProgramStages(pipeline, GL_VERTEX_SHADER_BIT, vertex);
    glUseProgramStages(pipeline, GL_FRAGMENT_SHADER_BIT, fragment);
    return pipeline;
}

static GLint pipeline_integer(GLuint pipeline, GLenum name)
{
    GLint value = -1;
    glGetProgramPipelineiv(pipeline, name, &value);
    return value;
}

static void expect_draws(uint32_t color)
{
    draw_rect(-1, -1, 1, 1);
    assert_pixel(5, 5, color);
}

static void expect_invalid(GLuint pipeline)
{
    glValidateProgramPipeline(pipeline);
    assert_false(pipeline_integer(pipeline, GL_VALIDATE_STATUS));
    assert_true(pipeline_integer(pipeline, GL_INFO_LOG_LENGTH) > 1);
    draw_rect(-1, -1, 1, 1);
    assert_gl_error(GL_INVALID_OPERATION);
}

TEST(one_program_feeds_others_that_read_different_varyings)
{
    const GLuint readers[] = {
        separable(GL_FRAGMENT_SHADER, FRAGMENT(V450 "in vec4 g, r;", "r")),
        separable(GL_FRAGMENT_SHADER, FRAGMENT(V450 "flat in vec4 g;", "g")),
        separable(GL_FRAGMENT_SHADER, FRAGMENT(V450 "in B { vec4 b; } c; in vec4 g;", "c.b + g.r"))};
    GLuint pipeline = bind_pipeline(separable(GL_VERTEX_SHADER, three_colors), 0);
    for (int i = 0; i < 4; i++) {
        glUseProgramStages(pipeline, GL_FRAGMENT_SHADER_BIT, readers[i % 3]);
        draw_rect(-1 + 0.5F * (float)i, -1, 1, 1);
    }
    const uint32_t expected[] = {red, green, blue, red};
    for (int i = 0; i < COUNT_OF(expected); i++)
        assert_rect(16 * i, 0, 16, CANVAS_SIZE, expected[i]);
}

TEST(a_location_may_be_read_in_part)
{
    bind_pipeline(
        separable(GL_VERTEX_SHADER, VERTEX(V450 "layout(location = 7) out vec4 a; layout(location = 2) out vec4 b;",
                                           "a = vec4(0, 1, 1, 1); b = vec4(0, 0, 0, 1);")),
        separable(GL_FRAGMENT_SHADER,
                  FRAGMENT(V450 "layout(location = 7) in vec2 b; layout(location = 2) in vec4 a;", "vec4(b, a.xw)")));
    expect_draws(green);
}

TEST(each_program_has_its_own_uniforms_and_the_current_one_wins)
{
    GLuint vertex =
        separable(GL_VERTEX_SHADER, VERTEX(V450 "layout(location = 0) uniform vec4 u; out vec4 v;", "v = u;"));
    GLuint fragment =
        separable(GL_FRAGMENT_SHADER, FRAGMENT(V450 "layout(location = 0) uniform vec4 u; in vec4 v;", "u + v"));
    GLuint pipeline = bind_pipeline(vertex, fragment);
    glUniform4f(0, 1, 1, 1, 1);
    assert_gl_error(GL_INVALID_OPERATION);
    glActiveShaderProgram(pipeline, fragment);
    glUniform4f(0, 0, 0, 0, 1);
    glProgramUniform4f(vertex, 0, 1, 0, 0, 0);
    expect_draws(red);
    glProgramUniform4f(vertex, 0, 0, 1, 0, 0);
    expect_draws(green);
    use_stages(PLAIN_VERTEX, NULL, FRAGMENT(V450, "vec4(0, 0, 1, 1)"));
    expect_draws(blue);
    glUseProgram(0);
    expect_draws(green);

    glDeleteProgram(vertex);
    expect_draws(green);
    assert_true(glIsProgram(vertex));
    glDeleteProgramPipelines(1, &pipeline);
    assert_false(glIsProgram(vertex));
}

TEST(a_pipeline_follows_links_and_refuses_broken_sets)
{
    GLuint both = attach_program(three_colors, NULL, FRAGMENT(V450 "in vec4 g;", "g"));
    glLinkProgram(both);
    GLuint pipeline = bind_pipeline(0, 0);
    expect_invalid(pipeline);
    glUseProgramStages(pipeline, GL_ALL_SHADER_BITS, both);
    assert_gl_error(GL_INVALID_OPERATION);

    glProgramParameteri(both, GL_PROGRAM_SEPARABLE, GL_TRUE);
    glLinkProgram(both);
    glUseProgramStages(pipeline, GL_VERTEX_SHADER_BIT, both);
    expect_invalid(pipeline);
    glUseProgramStages(pipeline, GL_ALL_SHADER_BITS, both);
    assert_int_equal(pipeline_integer(pipeline, GL_GEOMETRY_SHADER), 0);
    expect_draws(green);
    glUseProgramStages(pipeline, GL_GEOMETRY_SHADER_BIT,
                       separable(GL_GEOMETRY_SHADER, V450 "layout(triangles) in; layout(points, max_vertices = 1) out;"
                                                          "void main() {}"));
    expect_invalid(pipeline);
    glUseProgramStages(pipeline, GL_GEOMETRY_SHADER_BIT, 0);

    glTransformFeedbackVaryings(both, 1, (const char *[]){"missing"}, GL_INTERLEAVED_ATTRIBS);
    glLinkProgram(both);
    glClear(GL_COLOR_BUFFER_BIT);
    expect_draws(green);
    glTransformFeedbackVaryings(both, 0, NULL, GL_INTERLEAVED_ATTRIBS);
    glProgramParameteri(both, GL_PROGRAM_SEPARABLE, GL_FALSE);
    glLinkProgram(both);
    expect_invalid(pipeline);
}

TEST(any_way_of_drawing_joins_a_pipeline)
{
    const char *vertex = "#version 450 compatibility\nout vec4 r, g, b; void main() { gl_Position = gl_Vertex;"
                         "r = vec4(1, 0, 0, 1); g = vec4(0, 1, 0, 1); b = vec4(0, 0, 1, 1); }";
    GLuint pipeline = bind_pipeline(separable(GL_VERTEX_SHADER, vertex),
                                    separable(GL_FRAGMENT_SHADER, FRAGMENT(V450 "in vec4 g;", "g")));
    glRecti(-1, -1, 1, 1);
    assert_pixel(5, 5, green);

    glNewList(1, GL_COMPILE);
    draw_rect(-1, -1, 1, 1);
    glEndList();
    glUseProgramStages(pipeline, GL_FRAGMENT_SHADER_BIT,
                       separable(GL_FRAGMENT_SHADER, FRAGMENT(V450 "in vec4 b;", "b")));
    glCallList(1);
    assert_pixel(5, 5, blue);

    glUseProgramStages(pipeline, GL_FRAGMENT_SHADER_BIT,
                       separable(GL_FRAGMENT_SHADER, FRAGMENT(V450 "in vec4 r;", "r.x > 9 ? r : vec4(1, 0, 0, 1)")));
    glWindowPos2i(5, 5);
    glBitmap(1, 1, 0, 0, 0, 0, (const GLubyte[]){255});
    assert_pixel(5, 5, red);
}

TEST(feedback_captures_the_same_outputs_whatever_is_read)
{
    GLuint vertex = attach_program(three_colors, NULL, NULL), buffer = 0;
    glProgramParameteri(vertex, GL_PROGRAM_SEPARABLE, GL_TRUE);
    glTransformFeedbackVaryings(vertex, 3, (const char *[]){"r", "gl_SkipComponents1", "g"}, GL_INTERLEAVED_ATTRIBS);
    bind_pipeline(link_program(vertex), separable(GL_FRAGMENT_SHADER, FRAGMENT(V450 "in vec4 g;", "g")));
    float words[6][9] = {{[4] = 7}};
    glGenBuffers(1, &buffer);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
    glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, sizeof words, words, GL_STREAM_READ);
    glBeginTransformFeedback(GL_TRIANGLES);
    expect_draws(green);
    glBindProgramPipeline(0);
    assert_gl_error(GL_INVALID_OPERATION);
    glEndTransformFeedback();
    glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, sizeof words, words);
    assert_memory_equal(words, ((const float[]){1, 0, 0, 1, 7, 0, 1, 0, 1}), sizeof words[0]);
}

TEST(opengl_es_wants_an_exact_match)
{
#define READER(first, structure) FRAGMENT(ES310 first "vec4 a; in struct " structure " { float f; } s;", "a")
    static const char *const others[] = {READER("in mediump ", "S"), READER("flat in ", "S"), READER("in ", "T"),
                                         READER("layout(location = 0) in ", "S"), FRAGMENT(ES310 "in vec4 a;", "a")};
    GLuint pipeline = bind_pipeline(
        separable(GL_VERTEX_SHADER, VERTEX(ES310 "out struct S { float f; } s; out vec4 a;", "a = vec4(0, 1, 0, 1);")),
        separable(GL_FRAGMENT_SHADER, READER("centroid in ", "S")));
    expect_draws(green);
    for (int i = 0; i < COUNT_OF(others); i++) {
        glUseProgramStages(pipeline, GL_FRAGMENT_SHADER_BIT, separable(GL_FRAGMENT_SHADER, others[i]));
        expect_invalid(pipeline);
    }
}

TEST(a_shader_that_does_not_compile_leaves_its_log_in_the_program)
{
    GLuint program = glCreateShaderProgramv(GL_VERTEX_SHADER, 1, (const char *[]){V450 "void main() { nonsense; }"});
    char log[100] = "";
    glGetProgramInfoLog(program, sizeof log, NULL, log);
    assert_non_null(strstr(log, "nonsense"));
    assert_false(program_integer(program, GL_LINK_STATUS));
    assert_int_equal(glCreateShaderProgramv(GL_VERTEX_SHADER, -1, NULL), 0);
    assert_gl_error(GL_INVALID_VALUE);
}

TEST(subroutines_are_chosen_until_a_program_is_used)
{
    GLuint program =
        use_stages(PLAIN_VERTEX, NULL,
                   FRAGMENT(V450 "subroutine vec4 T(); subroutine void U(); subroutine(U) void other() {}"
                                 "subroutine(T) vec4 red() { return vec4(1, 0, 0, 1); }"
                                 "layout(index = 5) subroutine(T) vec4 green() { return vec4(0, 1, 0, 1); }"
                                 "layout(location = 1) subroutine uniform T t[2];",
                            "t[1]()"));
    GLuint chosen[] = {999, glGetSubroutineIndex(program, GL_FRAGMENT_SHADER, "red"), 5}, index = 0;
    assert_int_equal(glGetSubroutineUniformLocation(program, GL_FRAGMENT_SHADER, "t[1]"), 2);
    glUniformSubroutinesuiv(GL_FRAGMENT_SHADER, 3, chosen);
    expect_draws(green);

    glUniformSubroutinesuiv(GL_FRAGMENT_SHADER, 2, chosen);
    assert_gl_error(GL_INVALID_VALUE);
    chosen[2] = 4;
    glUniformSubroutinesuiv(GL_FRAGMENT_SHADER, 3, chosen);
    assert_gl_error(GL_INVALID_VALUE);
    chosen[2] = glGetSubroutineIndex(program, GL_FRAGMENT_SHADER, "other");
    glUniformSubroutinesuiv(GL_FRAGMENT_SHADER, 3, chosen);
    assert_gl_error(GL_INVALID_OPERATION);
    glGetUniformSubroutineuiv(GL_FRAGMENT_SHADER, 2, &index);
    assert_int_equal(index, 5);
    glUseProgram(program);
    expect_draws(red);
}

TEST_GROUP(pipelines, CORE_TEST(one_program_feeds_others_that_read_different_varyings),
           CORE_TEST(a_location_may_be_read_in_part),
           CORE_TEST(each_program_has_its_own_uniforms_and_the_current_one_wins),
           CORE_TEST(a_pipeline_follows_links_and_refuses_broken_sets),
           CANVAS_TEST(any_way_of_drawing_joins_a_pipeline),
           CORE_TEST(feedback_captures_the_same_outputs_whatever_is_read), ES_TEST(opengl_es_wants_an_exact_match),
           CORE_TEST(a_shader_that_does_not_compile_leaves_its_log_in_the_program),
           CORE_TEST(subroutines_are_chosen_until_a_program_is_used))
