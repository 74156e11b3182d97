#include "tests/robust/tour.h"

static GLuint use_stage(GLuint pipeline, GLbitfield bit, GLenum type, const char *source)
{
    GLuint program = glCreateShaderProgramv(type, 1, &source);
    glUseProgramStages(pipeline, bit, program);
    return program;
}

/* The work group is too large for a worker's own scratch memory. */
static GLuint compute_shade(GLuint pipeline)
{
    GLuint buffer = 0;
    glGenBuffers(1, &buffer);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, buffer);
    glBufferData(GL_SHADER_STORAGE_BUFFER, sizeof(GLfloat), &(GLfloat){0}, GL_DYNAMIC_COPY);
    GLuint program = use_stage(pipeline, GL_COMPUTE_SHADER_BIT, GL_COMPUTE_SHADER,
                               "#version 450\n layout(local_size_x = 1024) in; buffer B { float shade; };\n"
                               "void main() { barrier(); shade = 0.5; }");
    glDispatchCompute(1, 1, 1);
    glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT);
    glDeleteProgram(program);
    return buffer;
}

void visit_opengl_4(void)
{
    GLuint pipeline = 0;
    glGenProgramPipelines(1, &pipeline);
    glBindProgramPipeline(pipeline);
    GLuint buffer = compute_shade(pipeline);
    GLuint vertex = use_stage(pipeline, GL_VERTEX_SHADER_BIT, GL_VERTEX_SHADER,
                              "#version 450\n layout(location = 3) uniform vec4 tint; out vec4 unread, value;\n"
                              "void main() { unread = value = tint; gl_Position = vec4(-0.9, 0.9, 0, 1); }");
    GLuint fragment = use_stage(pipeline, GL_FRAGMENT_SHADER_BIT, GL_FRAGMENT_SHADER,
                                "#version 450\n in vec4 value; out vec4 color; buffer B { float shade; };\n"
                                "void main() { color = value * shade; }");
    glProgramUniform4f(vertex, 3, 0.25f, 1, 0.5f, 1);
    glDrawArrays(GL_POINTS, 0, 1);

    glDeleteBuffers(1, &buffer);
    glDeleteProgram(vertex);
    glDeleteProgram(fragment);
    glDeleteProgramPipelines(1, &pipeline);
}
