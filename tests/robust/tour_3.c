#include "tests/robust/tour.h"

#include "core/basics.h"

static const char *const sources[] = {
    "#version 330\n layout(std140) uniform Block { vec4 shift; }; uniform samplerBuffer table; out vec4 value;\n"
    "void main() { value = texelFetch(table, gl_VertexID) + shift;\n"
    "    gl_Position = vec4(0.6 + 0.2 * gl_VertexID, 0.6 + 0.2 * gl_InstanceID, 0, 1); }",
    "#version 330\n layout(points) in; layout(points, max_vertices = 1) out; in vec4 value[]; out vec4 passed;\n"
    "void main() { passed = value[0]; gl_Position = gl_in[0].gl_Position; gl_Layer = 1; EmitVertex(); }",
    "#version 330\n uniform sampler2DArray map; in vec4 passed; out vec4 color;\n"
    "void main() { color = passed * texture(map, vec3(0.5, 0.5, 1)); }",
};

enum { BLOCK, TABLE, CAPTURED, PACKED, BUFFERS };
enum { TABLE_TEXTURE, MAP, LAYERS, SAMPLES, COMPRESSED, STORED, VIEW, TEXTURES };

/* So that a call after a failed binding never takes an offset for a pointer. */
static bool is_bound(GLenum binding)
{
    GLint name = 0;
    glGetIntegerv(binding, &name);
    return name != 0;
}

static GLuint use_program(void)
{
    static const GLenum types[] = {GL_VERTEX_SHADER, GL_GEOMETRY_SHADER, GL_FRAGMENT_SHADER};
    GLuint program = glCreateProgram();
    for (int i = 0; i < COUNT_OF(types); i++) {
        GLuint shader = glCreateShader(types[i]);
        glShaderSource(shader, 1, &sources[i], NULL);
        glCompileShader(shader);
        glAttachShader(program, shader);
        glDeleteShader(shader);
    }
    glTransformFeedbackVaryings(program, 1, (const char *[]){"passed"}, GL_INTERLEAVED_ATTRIBS);
    glBindFragDataLocation(program, 0, "color");
    glLinkProgram(program);
    glUseProgram(program);
    glUniformBlockBinding(program, glGetUniformBlockIndex(program, "Block"), 2);
    glUniform1i(glGetUniformLocation(program, "map"), 1);
    return program;
}

static void fill_buffers(const GLuint buffers[BUFFERS])
{
    static const GLfloat values[] = {0.25f, 0.5f, 0.125f, 0.5f, 0, 0.25f, 0.75f, 0.5f};
    glBindBufferBase(GL_UNIFORM_BUFFER, 2, buffers[BLOCK]);
    glBufferData(GL_UNIFORM_BUFFER, sizeof values, values, GL_DYNAMIC_DRAW);
    glBindBuffer(GL_TEXTURE_BUFFER, buffers[TABLE]);
    glBufferData(GL_TEXTURE_BUFFER, sizeof values, NULL, GL_STATIC_DRAW);
    glCopyBufferSubData(GL_UNIFORM_BUFFER, GL_TEXTURE_BUFFER, 0, 0, sizeof values);
    glBindBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffers[CAPTURED], 0, sizeof values);
    glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, sizeof values, NULL, GL_STREAM_READ);
}

static void fill_textures(const GLuint textures[TEXTURES], GLuint table)
{
    static const uint32_t texels[4 * 4 * 2] = {[16] = UINT32_MAX, [21] = UINT32_MAX, [26] = UINT32_MAX};
    glBindTexture(GL_TEXTURE_BUFFER, textures[TABLE_TEXTURE]);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA32F, table);
    glBindTexture(GL_TEXTURE_2D_ARRAY, textures[LAYERS]);
    glTexStorage3D(GL_TEXTURE_2D_ARRAY, 1, GL_RGBA16F, TOUR_SIZE, TOUR_SIZE, 2);
    glBindTexture(GL_TEXTURE_2D_MULTISAMPLE, textures[SAMPLES]);
    glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 4, GL_DEPTH24_STENCIL8, 8, 8, GL_TRUE);
    glBindTexture(GL_TEXTURE_2D, textures[COMPRESSED]);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RG_RGTC2, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glGenerateMipmap(GL_TEXTURE_2D);
    glBindTexture(GL_TEXTURE_2D, textures[STORED]);
    glTexStorage2D(GL_TEXTURE_2D, 2, GL_COMPRESSED_RG_RGTC2, 4, 4);
    glTextureView(textures[VIEW], GL_TEXTURE_2D, textures[STORED], GL_COMPRESSED_SIGNED_RG_RGTC2, 0, 2, 0, 1);
    glCopyImageSubData(textures[COMPRESSED], GL_TEXTURE_2D, 0, 0, 0, 0, textures[VIEW], GL_TEXTURE_2D, 0, 0, 0, 0, 4, 4,
                       1);
    glActiveTexture(GL_TEXTURE1);
    glBindTexture(GL_TEXTURE_2D_ARRAY, textures[MAP]);
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA8, 4, 4, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glActiveTexture(GL_TEXTURE0);
}

static void draw_points(Souvenir *souvenir)
{
    GLuint queries[2] = {0};
    glGenQueries(COUNT_OF(queries), queries);
    glBeginQuery(GL_TIME_ELAPSED, queries[0]);
    glBeginQuery(GL_PRIMITIVES_GENERATED, queries[1]);
    glBeginTransformFeedback(GL_POINTS);
    glDrawArraysInstanced(GL_POINTS, 0, 2, 2);
    glEndTransformFeedback();
    GLfloat *shift = glMapBufferRange(GL_UNIFORM_BUFFER, 0, sizeof *shift, GL_MAP_WRITE_BIT);
    if (shift) {
        *shift = 0.5f;
        glUnmapBuffer(GL_UNIFORM_BUFFER);
    }
    glEnable(GL_PRIMITIVE_RESTART);
    glPrimitiveRestartIndex(9);
    glDrawElementsBaseVertex(GL_POINTS, 2, GL_UNSIGNED_BYTE, (GLubyte[]){9, 0}, 1);
    glDisable(GL_PRIMITIVE_RESTART);
    glEndQuery(GL_PRIMITIVES_GENERATED);
    glEndQuery(GL_TIME_ELAPSED);
    glGetQueryObjectuiv(queries[1], GL_QUERY_RESULT, &souvenir->primitives);
    glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, sizeof souvenir->captured, souvenir->captured);
    glDeleteQueries(COUNT_OF(queries), queries);
}

static void read_back(Souvenir *souvenir, GLuint buffer)
{
    glBindBuffer(GL_PIXEL_PACK_BUFFER, buffer);
    glBufferData(GL_PIXEL_PACK_BUFFER, sizeof souvenir->read_back, NULL, GL_STREAM_READ);
    if (is_bound(GL_PIXEL_PACK_BUFFER_BINDING))
        glReadPixels(50, 50, 2, 2, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    GLsync sync = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    glClientWaitSync(sync, 0, GL_TIMEOUT_IGNORED);
    glDeleteSync(sync);
    glGetBufferSubData(GL_PIXEL_PACK_BUFFER, 0, sizeof souvenir->read_back, souvenir->read_back);
}

void visit_opengl_3(Souvenir *souvenir)
{
    GLuint buffers[BUFFERS] = {0}, textures[TEXTURES] = {0}, sampler = 0, framebuffer = 0, feedback = 0;
    glGenBuffers(BUFFERS, buffers);
    glGenTextures(TEXTURES, textures);
    glGenSamplers(1, &sampler);
    glGenFramebuffers(1, &framebuffer);
    glGenTransformFeedbacks(1, &feedback);
    glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, feedback);
    fill_buffers(buffers);
    fill_textures(textures, buffers[TABLE]);
    glSamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glBindSampler(1, sampler);
    GLuint program = use_program();

    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, textures[LAYERS], 0);
    glClearBufferfv(GL_COLOR, 0, (GLfloat[]){0, 0, 1, 1});
    draw_points(souvenir);
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, textures[LAYERS], 0, 1);
    read_back(souvenir, buffers[PACKED]);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(48, 48, 64, 64, 48, 48, 64, 64, GL_COLOR_BUFFER_BIT, GL_NEAREST);

    glUseProgram(0);
    glDeleteProgram(program);
    glDeleteTransformFeedbacks(1, &feedback);
    glDeleteFramebuffers(1, &framebuffer);
    glDeleteSamplers(1, &sampler);
    glDeleteTextures(TEXTURES, textures);
    glDeleteBuffers(BUFFERS, buffers);
}
