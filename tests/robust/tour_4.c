#include "tests/robust/tour.h"

#include <stddef.h>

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

enum { COMMAND, ANSWER, BUFFERS };

/* Its colour comes from an image. */
static void draw_patch(GLuint pipeline, GLuint command)
{
    GLuint program =
        use_stage(pipeline, GL_TESS_EVALUATION_SHADER_BIT, GL_TESS_EVALUATION_SHADER,
                  "#version 450\n layout(quads) in; layout(rgba8) readonly uniform image2D image; out vec4 value;\n"
                  "void main() { value = imageLoad(image, ivec2(1)); gl_Position = vec4(gl_TessCoord / 8, 1); }");
    glBindBuffer(GL_DRAW_INDIRECT_BUFFER, command);
    glDrawArraysIndirect(GL_PATCHES, NULL);
    glDeleteProgram(program);
}

static void visit_named_objects(GLuint pipeline)
{
    GLuint buffers[BUFFERS] = {0}, texture = 0, framebuffer = 0, query = 0;
    glCreateTextures(GL_TEXTURE_2D_ARRAY, 1, &texture);
    glTextureStorage3D(texture, 1, GL_RGBA8, 4, 4, 2);
    glClearTexImage(texture, 0, GL_RGBA, GL_UNSIGNED_BYTE, (GLubyte[]){50, 100, 200, 255});
    glBindImageTexture(0, texture, 0, GL_FALSE, 1, GL_READ_ONLY, GL_RGBA8);
    glCreateBuffers(BUFFERS, buffers);
    glNamedBufferStorage(buffers[COMMAND], sizeof(GLuint[4]), (GLuint[]){3, 1, 0, 0}, 0);
    glNamedBufferStorage(buffers[ANSWER], sizeof(GLuint), NULL, 0);
    glCreateQueries(GL_SAMPLES_PASSED, 1, &query);
    glBeginQuery(GL_SAMPLES_PASSED, query);
    draw_patch(pipeline, buffers[COMMAND]);
    glEndQuery(GL_SAMPLES_PASSED);
    glGetQueryBufferObjectuiv(query, buffers[ANSWER], GL_QUERY_RESULT, 0);
    glCreateFramebuffers(1, &framebuffer);
    glNamedFramebufferTextureLayer(framebuffer, GL_COLOR_ATTACHMENT0, texture, 0, 0);
    glBlitNamedFramebuffer(framebuffer, 0, 0, 0, 4, 4, 40, 40, 44, 44, GL_COLOR_BUFFER_BIT, GL_NEAREST);

    glDeleteFramebuffers(1, &framebuffer);
    glDeleteQueries(1, &query);
    glDeleteBuffers(BUFFERS, buffers);
    glDeleteTextures(1, &texture);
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
    visit_named_objects(pipeline);

    glDeleteBuffers(1, &buffer);
    glDeleteProgram(vertex);
    glDeleteProgram(fragment);
    glDeleteProgramPipelines(1, &pipeline);
}
