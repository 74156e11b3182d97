#include "tests/render/targets.h"

#include "tests/support/pixels.h"

enum { LAYERS = 3, DRAWN_LAYER = 1 };

static GLuint drawn, readable;

static GLuint bind_new_framebuffer(void)
{
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    return framebuffer;
}

void attach_renderbuffer(GLenum attachment, GLenum format, int samples, int width, int height)
{
    GLuint renderbuffer;
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, width, height);
    glFramebufferRenderbuffer(GL_DRAW_FRAMEBUFFER, attachment, GL_RENDERBUFFER, renderbuffer);
}

void use_new_framebuffer(GLenum format, int buffers, int samples, int width, int height)
{
    drawn = bind_new_framebuffer();
    for (int i = 0; i < buffers; i++)
        attach_renderbuffer(GL_COLOR_ATTACHMENT0 + (GLenum)i, format, samples, width, height);
    attach_renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, samples, width, height);
    glDrawBuffers(buffers, (GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1, GL_COLOR_ATTACHMENT2});
    glReadBuffer(buffers ? GL_COLOR_ATTACHMENT0 + (GLenum)buffers - 1 : GL_NONE);
    glViewport(0, 0, width, height);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
}

static void open_layered(const TargetKind *kind, int width, int height)
{
    const GLenum formats[] = {kind->format, GL_DEPTH24_STENCIL8};
    const GLenum attachments[] = {GL_COLOR_ATTACHMENT0, GL_DEPTH_STENCIL_ATTACHMENT};
    GLuint textures[2];
    glGenTextures(2, textures);
    readable = bind_new_framebuffer();
    drawn = bind_new_framebuffer();
    glBindFramebuffer(GL_READ_FRAMEBUFFER, readable);
    for (int i = 0; i < 2; i++) {
        glBindTexture(GL_TEXTURE_2D_ARRAY, textures[i]);
        glTexStorage3D(GL_TEXTURE_2D_ARRAY, 1, formats[i], width, height, LAYERS);
        glFramebufferTexture(GL_DRAW_FRAMEBUFFER, attachments[i], textures[i], 0);
        glFramebufferTextureLayer(GL_READ_FRAMEBUFFER, attachments[i], textures[i], 0, DRAWN_LAYER);
    }
    GLuint program = link_program(attach_program(
        "#version 150 compatibility\n void main() { gl_Position = gl_Vertex; gl_FrontColor = gl_Color; }",
        "#version 150 compatibility\n layout(triangles) in; layout(triangle_strip, max_vertices = 3) out;"
        "uniform int layer; void main() { for (int i = 0; i < 3; i++) { gl_Position = gl_in[i].gl_Position;"
        "  gl_FrontColor = gl_in[i].gl_FrontColor; gl_Layer = layer; EmitVertex(); } }",
        "#version 150 compatibility\n void main() { gl_FragColor = gl_Color; }"));
    glUseProgram(program);
    glUniform1i(glGetUniformLocation(program, "layer"), DRAWN_LAYER);
}

void target_open(const TargetKind *kind, int width, int height)
{
    if (kind->is_layered) {
        open_layered(kind, width, height);
    } else if (kind->format) {
        use_new_framebuffer(kind->format, kind->buffers, 0, width, height);
        readable = drawn;
    }
    if (kind->samples) {
        use_new_framebuffer(kind->format, kind->buffers, kind->samples, width, height);
        glDisable(GL_MULTISAMPLE);
    }
    if (kind->is_integer)
        glUseProgram(build_program(
            NULL, "#version 130\n out uvec4 c; void main() { c = uvec4(max(gl_Color, 0.0) * 255.0 + 0.5); }"));
    assert_gl_error(GL_NO_ERROR);
}

void target_prepare_read(const TargetKind *kind, int width, int height)
{
    if (!kind->samples)
        return;
    glDisable(GL_SCISSOR_TEST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, drawn);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, readable);
    glBlitFramebuffer(0, 0, width, height, 0, 0, width, height,
                      GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, readable);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, drawn);
}
