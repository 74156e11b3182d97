#include "bench/clock.h"
#include "bench/compare/scene.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { TEXTURE_SIDE = 512 };

typedef struct {
    GLfloat position[3], normal[3], texcoord[2];
} Vertex;

int indices;
GLuint program;
double link_seconds;

void fail(const char *subject, const char *cause)
{
    (void)fprintf(stderr, "%s: %s\n", subject, cause);
    exit(1);
}

void *allocate(size_t size)
{
    void *memory = malloc(size);
    if (!memory)
        fail("draw-scene", "out of memory");
    return memory;
}

static void load_buffer(GLenum target, void *data, size_t size)
{
    GLuint buffer;
    gl.GenBuffers(1, &buffer);
    gl.BindBuffer(target, buffer);
    gl.BufferData(target, (GLsizeiptr)size, data, GL_STATIC_DRAW);
    free(data);
}

static Vertex torus_vertex(float along, float around)
{
    float u = 2 * (float)M_PI * along, v = 2 * (float)M_PI * around;
    float x = cosf(u), y = sinf(u), out = cosf(v), up = sinf(v), radius = 1 + 0.45f * out;
    return (Vertex){{radius * x, radius * y, 0.45f * up}, {out * x, out * y, up}, {32 * along, 8 * around}};
}

/* Makes it the current arrays, and returns its count of indices. */
static int load_torus(int rings, int sides, GLenum mode)
{
    size_t size = sizeof(Vertex) * (size_t)((rings + 1) * (sides + 1));
    Vertex *vertices = allocate(size);
    for (int ring = 0, i = 0; ring <= rings; ring++) {
        for (int side = 0; side <= sides; side++)
            vertices[i++] = torus_vertex((float)ring / (float)rings, (float)side / (float)sides);
    }
    load_buffer(GL_ARRAY_BUFFER, vertices, size);
    gl.VertexPointer(3, GL_FLOAT, sizeof(Vertex), (void *)offsetof(Vertex, position));
    gl.NormalPointer(GL_FLOAT, sizeof(Vertex), (void *)offsetof(Vertex, normal));
    gl.TexCoordPointer(2, GL_FLOAT, sizeof(Vertex), (void *)offsetof(Vertex, texcoord));
    gl.EnableClientState(GL_VERTEX_ARRAY);
    gl.EnableClientState(GL_NORMAL_ARRAY);
    gl.EnableClientState(GL_TEXTURE_COORD_ARRAY);

    const int corners[] = {0, sides + 1, sides + 2, 1, 0, sides + 2}, per_quad = mode == GL_QUADS ? 4 : 6;
    int count = rings * sides * per_quad;
    GLuint *elements = allocate(sizeof(GLuint) * (size_t)count);
    for (int i = 0; i < count; i++) {
        int quad = i / per_quad;
        elements[i] = (GLuint)(quad + quad / sides + corners[i % per_quad]);
    }
    load_buffer(GL_ELEMENT_ARRAY_BUFFER, elements, sizeof(GLuint) * (size_t)count);
    return count;
}

/* Soft, translucent bands. */
static void load_texture(GLenum min_filter)
{
    static GLubyte texels[TEXTURE_SIDE][TEXTURE_SIDE][4];
    static const int waves[4][2] = {{3, 1}, {-2, 5}, {7, 4}, {1, -2}};
    for (int y = 0; y < TEXTURE_SIDE; y++) {
        for (int x = 0; x < TEXTURE_SIDE; x++) {
            for (int c = 0; c < 4; c++) {
                float turns = (float)(x * waves[c][0] + y * waves[c][1]) / TEXTURE_SIDE;
                texels[y][x][c] = (GLubyte)(150 + 100 * sinf(2 * (float)M_PI * turns));
            }
        }
    }
    GLuint texture;
    gl.GenTextures(1, &texture);
    gl.BindTexture(GL_TEXTURE_2D, texture);
    gl.TexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, TEXTURE_SIDE, TEXTURE_SIDE, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    gl.TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, (GLint)min_filter);
    if (min_filter != GL_LINEAR)
        gl.GenerateMipmap(GL_TEXTURE_2D);
}

void look_at_torus(float phase)
{
    gl.LoadIdentity();
    gl.Translatef(0, 0.25f, -2.4f);
    gl.Rotatef(-50, 1, 0, 0);
    gl.Rotatef(7 + 20 * phase, 0, 0, 1);
}

void draw_torus(float phase)
{
    look_at_torus(phase);
    gl.DrawElements(GL_TRIANGLES, indices, GL_UNSIGNED_INT, NULL);
}

static void attach_shader(GLuint linked, GLenum type, const char *source)
{
    GLuint shader = gl.CreateShader(type);
    gl.ShaderSource(shader, 1, &source, NULL);
    gl.CompileShader(shader);
    gl.AttachShader(linked, shader);
}

GLuint use_program(const char *vertex, const char *fragment)
{
    double start = seconds_now();
    GLuint linked = gl.CreateProgram();
    attach_shader(linked, GL_VERTEX_SHADER, vertex);
    attach_shader(linked, GL_FRAGMENT_SHADER, fragment);
    gl.LinkProgram(linked);
    GLint is_linked = GL_FALSE;
    gl.GetProgramiv(linked, GL_LINK_STATUS, &is_linked);
    link_seconds += seconds_now() - start;
    if (!is_linked) {
        char log[1000] = "";
        gl.GetProgramInfoLog(linked, sizeof log, NULL, log);
        fail("a program does not link", log);
    }
    gl.UseProgram(linked);
    return linked;
}

void set_up_scene(const Scene *scene)
{
    for (int i = 0; i < 2 && scene->enables[i]; i++)
        gl.Enable(scene->enables[i]);
    gl.ShadeModel(scene->is_flat ? GL_FLAT : GL_SMOOTH);
    gl.BlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    if (scene->torus.rings) {
        indices = load_torus(scene->torus.rings, scene->torus.sides, scene->torus.mode);
        gl.MatrixMode(GL_PROJECTION);
        gl.Frustum(-0.08, 0.08, -0.045, 0.045, 0.1, 10);
        gl.MatrixMode(GL_MODELVIEW);
        gl.Enable(GL_DEPTH_TEST);
        gl.Enable(GL_CULL_FACE);
    }
    if (scene->filter)
        load_texture(scene->filter);
    if (scene->shaders[0])
        program = use_program(scene->shaders[0], scene->shaders[1]);
    if (scene->set_up)
        scene->set_up();
}
