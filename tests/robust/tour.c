#include "tests/robust/tour.h"

#include "core/basics.h"
#include "tests/support/random.h"

#include <string.h>

static GLubyte noise[16 * 16 * 4 * 4];

static void draw_square(int cell)
{
    static const GLshort corners[][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    glBegin(GL_QUADS);
    for (int i = 0; i < 4; i++) {
        glColor3ubv(&noise[cell + i]);
        glTexCoord2sv(corners[i]);
        glVertex2i(16 * (cell % 4 + corners[i][0]), 16 * (cell / 4 + corners[i][1]));
    }
    glEnd();
}

static void visit_primitives(void)
{
    glEnable(GL_POLYGON_STIPPLE);
    glPolygonStipple(noise);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glBegin(GL_TRIANGLE_STRIP);
    for (int i = 0; i < 600; i++)
        glVertex3f((float)noise[2 * i] / 16, (float)noise[2 * i + 1] / 16, i % 50 ? 0 : 2);
    glEnd();
    glDisable(GL_LIGHTING);
    glDisable(GL_POLYGON_STIPPLE);
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS);
    glPopClientAttrib();
    glPopAttrib();
    glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 3, (GLfloat[]){0, 16, 0, 8, 40, 0, 16, 16, 0});
    glEnable(GL_MAP1_VERTEX_3);
    glMapGrid1f(8, 0, 1);
    glEvalMesh1(GL_LINE, 0, 8);
}

static void visit_arrays(void)
{
    static const GLshort corners[][2] = {{16, 0}, {32, 0}, {32, 16}, {16, 16}};
    static const GLubyte indices[] = {0, 1, 2};
    glEnableClientState(GL_VERTEX_ARRAY);
    glVertexPointer(2, GL_SHORT, 0, corners);
    glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_BYTE, indices);
    glDisableClientState(GL_VERTEX_ARRAY);

    GLuint array = 0, buffer = 0;
    GLint bound = 0;
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferData(GL_ARRAY_BUFFER, sizeof corners, corners, GL_STATIC_DRAW);
    glGetIntegerv(GL_ARRAY_BUFFER_BINDING, &bound);
    glVertexPointer(2, GL_SHORT, 0, bound ? NULL : corners);
    glEnableClientState(GL_VERTEX_ARRAY);
    glDrawArrays(GL_LINE_LOOP, 0, 4);
    glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof corners[0], corners[2]);
    glDrawArrays(GL_POINTS, 0, 4);
    if (glMapBuffer(GL_ARRAY_BUFFER, GL_READ_WRITE))
        glUnmapBuffer(GL_ARRAY_BUFFER);
    glDisableClientState(GL_VERTEX_ARRAY);
    glDeleteVertexArrays(1, &array);
    glDeleteBuffers(1, &buffer);
}

static void visit_lists(void)
{
    GLuint list = glGenLists(1);
    glNewList(list, GL_COMPILE);
    draw_square(2);
    glWindowPos2i(48, 0);
    glBitmap(16, 16, 0, 0, 0, 0, noise);
    glEndList();
    glCallLists(1, GL_UNSIGNED_INT, &list);
    glDeleteLists(list, 1);
}

static void visit_textures(void)
{
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 16, 16, 0, GL_RGBA, GL_UNSIGNED_SHORT, noise);
    glGenerateMipmap(GL_TEXTURE_2D);
    glEnable(GL_TEXTURE_2D);
    draw_square(5);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 8, 8, GL_RGB, GL_UNSIGNED_BYTE, noise);
    draw_square(6);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 8, 8);
    draw_square(7);
    glDisable(GL_TEXTURE_2D);
    glDeleteTextures(1, &texture);
}

static void visit_pixels(void)
{
    glWindowPos2i(0, 32);
    glDrawPixels(16, 16, GL_RGB, GL_UNSIGNED_BYTE, noise);
    glWindowPos2i(16, 32);
    glCopyPixels(8, 24, 16, 16, GL_COLOR);
    glDrawPixels(4, 4, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, noise);
    glAccum(GL_LOAD, 0.5f);
    glAccum(GL_RETURN, 2);
}

static void visit_framebuffers(void)
{
    GLuint framebuffer = 0, renderbuffer = 0;
    glGenFramebuffers(1, &framebuffer);
    glGenRenderbuffers(1, &renderbuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, GL_RGBA8, TOUR_SIZE, TOUR_SIZE);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
    glClear(GL_COLOR_BUFFER_BIT);
    draw_square(10);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(32, 32, 48, 48, 32, 32, 48, 48, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glDeleteFramebuffers(1, &framebuffer);
    glDeleteRenderbuffers(1, &renderbuffer);
}

static void visit_shaders(void)
{
    static const GLenum types[] = {GL_VERTEX_SHADER, GL_FRAGMENT_SHADER};
    static const char *const sources[] = {
        "#define TWICE(x) (x + x)\n attribute vec2 a; varying vec2 v; vec2 f(vec2 p) { return TWICE(p); }\n"
        "void main() { v = f(a + gl_MultiTexCoord0.st); gl_Position = ftransform(); }",
        "varying vec2 v; uniform vec4 u[2];\n"
        "void main() { vec4 c = vec4(v, 0, 1); for (int i = 0; i < 2; i++) c *= u[i]; gl_FragColor = c; }",
    };
    GLuint program = glCreateProgram();
    for (int i = 0; i < 2; i++) {
        GLuint shader = glCreateShader(types[i]);
        glShaderSource(shader, 1, &sources[i], NULL);
        glCompileShader(shader);
        glAttachShader(program, shader);
        glDeleteShader(shader);
    }
    glBindAttribLocation(program, 3, "a");
    glLinkProgram(program);
    glUseProgram(program);
    glUniform4fv(glGetUniformLocation(program, "u"), 2, (GLfloat[]){1, 0.5f, 1, 1, 0.5f, 1, 1, 1});
    draw_square(12);
    glUseProgram(0);
    glDeleteProgram(program);
}

static void visit_queries(Souvenir *souvenir)
{
    static GLfloat feedback[64];
    GLuint query = 0;
    glGenQueries(1, &query);
    glBeginQuery(GL_SAMPLES_PASSED, query);
    draw_square(13);
    glEndQuery(GL_SAMPLES_PASSED);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &souvenir->samples);
    glDeleteQueries(1, &query);
    glFeedbackBuffer(COUNT_OF(feedback), GL_2D, feedback);
    glRenderMode(GL_FEEDBACK);
    draw_square(14);
    souvenir->feedback_size = glRenderMode(GL_RENDER);
}

void take_tour(Souvenir *souvenir)
{
    memset(souvenir, 0, sizeof *souvenir);
    random_bytes(&(Random){1}, noise, sizeof noise);
    use_pixel_coordinates(TOUR_SIZE, TOUR_SIZE);
    glColor3f(1, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    visit_primitives();
    visit_arrays();
    visit_lists();
    visit_textures();
    visit_pixels();
    visit_framebuffers();
    visit_shaders();
    visit_queries(souvenir);
    visit_opengl_3(souvenir);
    visit_opengl_4();
    glReadPixels(0, 0, TOUR_SIZE, TOUR_SIZE, GL_RGBA, GL_UNSIGNED_BYTE, souvenir->pixels);
    glFinish();
    souvenir->first_error = glGetError();
    while (glGetError() != GL_NO_ERROR)
        continue;
}
