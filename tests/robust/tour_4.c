#include "tests/robust/tour.h"

static GLuint use_stage(GLuint pipeline, GLbitfield bit, GLenum type, const char *source)
{
    GLuint program = glCreateShaderProgramv(type, 1, &source);
    glUseProgramStages(pipeline, bit, program);
    return program;
}

void visit_opengl_4(void)
{
    GLuint pipeline = 0;
    glGenProgramPipelines(1, &pipeline);
    glBindProgramPipeline(pipeline);
    GLuint vertex = use_stage(pipeline, GL_VERTEX_SHADER_BIT, GL_VERTEX_SHADER,
                              "#version 450\n layout(location = 3) uniform vec4 tint; out vec4 unread, value;\n"
                              "void main() { unread = value = tint; gl_Position = vec4(-0.9, 0.9, 0, 1); }");
    GLuint fragment = use_stage(pipeline, GL_FRAGMENT_SHADER_BIT, GL_FRAGMENT_SHADER,
                                "#version 450\n in vec4 value; out vec4 color; void main() { color = value; }");
    glProgramUniform4f(vertex, 3, 0.25f, 1, 0.5f, 1);
    glDrawArrays(GL_POINTS, 0, 1);

    glDeleteProgram(vertex);
    glDeleteProgram(fragment);
    glDeleteProgramPipelines(1, &pipeline);
}
