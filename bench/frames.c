/* One case: a frame is a clear, one draw of triangles from a buffer object, and glFinish(). */
#include "bench/cases.h"
#include "bench/clock.h"
#include "tests/support/random.h"

#include <math.h>
#include <stdlib.h>

/* A frame covers the screen this many times, unless that takes too many triangles. */
enum { LAYERS = 8, MAX_TRIANGLES = 100000, TEXTURE_SIZE = 256 };

typedef struct {
    GLfloat position[3], texcoord[2];
    GLubyte color[4];
} Vertex;

static int count_triangles(int size)
{
    if (size == FULL_SCREEN)
        return 2 * LAYERS;
    return (int)fmin(LAYERS * FRAME_WIDTH * FRAME_HEIGHT / (sqrt(3) / 4 * size * size), MAX_TRIANGLES);
}

/* Equilateral and turned at random, or half of the screen. */
static void place_triangle(Random *random, int size, int number, Vertex corner[3])
{
    static const GLubyte halves[2][3][2] = {{{0, 0}, {1, 0}, {1, 1}}, {{0, 0}, {1, 1}, {0, 1}}};
    float radius = (float)size / sqrtf(3), angle = random_float(random, 0, 2 * (float)M_PI);
    float x = random_float(random, radius, FRAME_WIDTH - radius);
    float y = random_float(random, radius, FRAME_HEIGHT - radius), z = random_float(random, -0.8f, 0.8f);
    for (int i = 0; i < 3; i++) {
        GLfloat *position = corner[i].position;
        if (size == FULL_SCREEN) {
            position[0] = 0.5f + (float)halves[number % 2][i][0] * (FRAME_WIDTH - 1);
            position[1] = 0.5f + (float)halves[number % 2][i][1] * (FRAME_HEIGHT - 1);
        } else {
            position[0] = x + radius * cosf(angle + (float)i * 2 * (float)M_PI / 3);
            position[1] = y + radius * sinf(angle + (float)i * 2 * (float)M_PI / 3);
        }
        position[2] = z + random_float(random, -0.1f, 0.1f);
        corner[i].texcoord[0] = (0.8f * position[0] + 0.3f * position[1]) / TEXTURE_SIZE + z;
        corner[i].texcoord[1] = (0.8f * position[1] - 0.3f * position[0]) / TEXTURE_SIZE - z;
        random_bytes(random, corner[i].color, 3);
        corner[i].color[3] = 160;
    }
}

static bool load_triangles(const GlCalls *gl, int size)
{
    Random random = {1};
    int count = count_triangles(size);
    Vertex *vertices = malloc(sizeof(Vertex) * 3 * (size_t)count);
    if (!vertices)
        return false;
    for (int i = 0; i < count; i++)
        place_triangle(&random, size, i, &vertices[3 * i]);
    GLuint buffer;
    gl->GenBuffers(1, &buffer);
    gl->BindBuffer(GL_ARRAY_BUFFER, buffer);
    gl->BufferData(GL_ARRAY_BUFFER, (GLsizeiptr)sizeof(Vertex) * 3 * count, vertices, GL_STATIC_DRAW);
    free(vertices);
    gl->VertexPointer(3, GL_FLOAT, sizeof(Vertex), (void *)offsetof(Vertex, position));
    gl->TexCoordPointer(2, GL_FLOAT, sizeof(Vertex), (void *)offsetof(Vertex, texcoord));
    gl->ColorPointer(4, GL_UNSIGNED_BYTE, sizeof(Vertex), (void *)offsetof(Vertex, color));
    gl->EnableClientState(GL_VERTEX_ARRAY);
    gl->EnableClientState(GL_COLOR_ARRAY);
    gl->Ortho(0, FRAME_WIDTH, 0, FRAME_HEIGHT, -1, 1);
    return true;
}

static void attach_renderbuffer(const GlCalls *gl, GLenum point, GLenum format)
{
    GLuint renderbuffer;
    gl->GenRenderbuffers(1, &renderbuffer);
    gl->BindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    gl->RenderbufferStorage(GL_RENDERBUFFER, format, FRAME_WIDTH, FRAME_HEIGHT);
    gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, point, GL_RENDERBUFFER, renderbuffer);
}

static void use_target(const GlCalls *gl, GLenum format)
{
    GLuint framebuffer;
    gl->GenFramebuffers(1, &framebuffer);
    gl->BindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    attach_renderbuffer(gl, GL_COLOR_ATTACHMENT0, format);
    attach_renderbuffer(gl, GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24);
    if (format == GL_SRGB8_ALPHA8)
        gl->Enable(GL_FRAMEBUFFER_SRGB);
}

static void use_pipeline(const GlCalls *gl, PipelineKind pipeline, GLenum format)
{
    static GLubyte texels[TEXTURE_SIZE][TEXTURE_SIZE][4];
    gl->ShadeModel(pipeline == PIPELINE_DEPTH ? GL_SMOOTH : GL_FLAT);
    if (pipeline == PIPELINE_DEPTH) {
        gl->Enable(GL_DEPTH_TEST);
    } else if (pipeline == PIPELINE_BLEND) {
        gl->BlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
        gl->Enable(GL_BLEND);
    } else if (pipeline == PIPELINE_TEXTURE) {
        random_bytes(&(Random){2}, texels, sizeof texels);
        gl->TexImage2D(GL_TEXTURE_2D, 0, (GLint)format, TEXTURE_SIZE, TEXTURE_SIZE, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                       texels);
        gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
        gl->EnableClientState(GL_TEXTURE_COORD_ARRAY);
        gl->Enable(GL_TEXTURE_2D);
    }
}

static void draw_frame(const GlCalls *gl, Variant variant)
{
    gl->Clear(GL_COLOR_BUFFER_BIT | (variant.pipeline == PIPELINE_DEPTH ? GL_DEPTH_BUFFER_BIT : 0));
    gl->DrawArrays(GL_TRIANGLES, 0, 3 * count_triangles(variant.size));
    gl->Finish();
}

/* The library counts them itself, while no test is on. */
static double count_covered_pixels(const GlCalls *gl, Variant variant)
{
    GLuint query, samples = 0;
    gl->GenQueries(1, &query);
    gl->BeginQuery(GL_SAMPLES_PASSED, query);
    draw_frame(gl, variant);
    gl->EndQuery(GL_SAMPLES_PASSED);
    gl->GetQueryObjectuiv(query, GL_QUERY_RESULT, &samples);
    return samples;
}

static const char *set_up(Case *measured)
{
    Variant variant = measured->variant;
    if (variant.threads) {
        Labels labels = label_variant(variant);
        setenv("TESSERA_THREADS", labels.threads, true);
        setenv("TESSERA_SIMD", labels.kernels, true);
    }
    const char *error = library_open_context(measured->library, FRAME_WIDTH, FRAME_HEIGHT);
    if (error)
        return error;
    const GlCalls *gl = &measured->library->gl;
    if (!load_triangles(gl, variant.size))
        return "out of memory";
    gl->PolygonMode(GL_FRONT_AND_BACK, variant.mode);
    measured->triangles = count_triangles(variant.size);
    if (measured->pixels == 0)
        measured->pixels = count_covered_pixels(gl, variant);
    GLenum format = image_formats[variant.format].internal_format;
    if (variant.format != NO_FORMAT && variant.pipeline != PIPELINE_TEXTURE) {
        if (!measured->library->has_framebuffers)
            return "the library has no framebuffer objects";
        use_target(gl, format);
    }
    use_pipeline(gl, variant.pipeline, format);
    gl->PolygonStipple(measured->pattern->row[0]);
    (variant.pattern == PATTERN_OFF ? gl->Disable : gl->Enable)(GL_POLYGON_STIPPLE);
    draw_frame(gl, variant); /* a library may compile code for its first frame */
    return gl->GetError() != GL_NO_ERROR ? "OpenGL raised an error" : measured->pixels ? NULL : "nothing was drawn";
}

static void time_frames(HarnessRun *run, Case *measured)
{
    long frames = 0;
    double start = seconds_now();
    for (; harness_keep_running(run); frames++)
        draw_frame(&measured->library->gl, measured->variant);
    double frame_seconds = (seconds_now() - start) / (double)frames;
    harness_report_rate(run, "pixels_covered", measured->pixels);
    harness_report_rate(run, "triangles", measured->triangles);

    /* Google Benchmark reports its longest run. Of repetitions, which are as long as each other, we keep the best. */
    if (frames > measured->frames || frame_seconds < measured->frame_seconds)
        measured->frame_seconds = frame_seconds;
    measured->frames = frames;
}

/* Google Benchmark calls a case several times in a row, with more frames each time, so its context is kept. */
void measure_case(HarnessRun *run, void *user)
{
    static Case *current;
    Case *measured = user;
    if (!current || measured != current) {
        if (current)
            library_close_context(current->library);
        current = measured;
        measured->error = set_up(measured);
    }
    if (measured->error)
        harness_skip(run, measured->error);
    else
        time_frames(run, measured);
}
