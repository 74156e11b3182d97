#include "tests/fuzz/arguments.h"

#include "tests/support/random.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Enough for an image of 64 pixels on each side, skipped as far again, and for any stride or count in an enum. */
enum { ARENA = 48 << 20, LIST = 64, FRESH = 16 };

static alignas(16) uint8_t data[ARENA], results[ARENA];
static GLfloat floats[ARENA / sizeof(GLfloat)];
static GLdouble doubles[ARENA / sizeof(GLdouble)];
static GLint integers[1 << 16], sizes[LIST];
static GLuint names[1 << 16];

const GLchar sample_vertex_shader[] =
    "attribute vec4 a; uniform vec4 u[3]; varying vec4 v;"
    "void main() { v = u[int(a.x)]; gl_Position = ftransform(); gl_PointSize = a.y; gl_FrontColor = gl_Color; }";
const GLchar sample_fragment_shader[] =
    "uniform sampler2D t; uniform mat3 m; uniform int n; varying vec4 v;"
    "void main() { gl_FragData[0] = texture2D(t, gl_Color.st / v.x, m[n].x); gl_FragDepth = gl_Color.a; }";

void reset_arguments(void)
{
    random_bytes(&(Random){1}, data, 1 << 16);
    last_sync = NULL;
    memset(floats, 0, FRESH * sizeof floats[0]);
}

GLenum take_enum(Input *input, const GLenum *likely, int count)
{
    int choice = take_below(input, 256);
    return count && choice < 240 ? likely[(count > 240 ? take_below(input, count) : choice % count)]
                                 : all_enums[take_below(input, enum_count)];
}

GLuint take_name(Input *input)
{
    int choice = take_below(input, 256);
    return choice < 250 ? (GLuint)choice % NAMES : 0 - (GLuint)(choice - 249);
}

GLint take_size(Input *input)
{
    int choice = take_below(input, 256);
    return choice < 128 ? choice % 5 : choice < 189 ? 1 << choice % 7 : choice - 191;
}

GLint take_modest(Input *input)
{
    return take_below(input, 4) == 3 ? (GLint)(take_enum(input, NULL, 0) & 0xFFFF) : take_size(input);
}

GLint take_integer(Input *input)
{
    static const GLint extremes[] = {INT32_MAX, INT32_MIN, INT32_MAX - 31, -65537, 65537, 1 << 30, -(1 << 30)};
    return take_below(input, 8) == 7 ? TAKE_FROM(input, extremes) : take_modest(input);
}

GLsync last_sync;

GLsync take_sync(Input *input)
{
    return take_below(input, 8) ? last_sync : (GLsync)(intptr_t)take_integer(input);
}

GLfloat take_float(Input *input)
{
    static const GLfloat extremes[] = {NAN,      INFINITY, -INFINITY, FLT_MAX, -FLT_MAX, FLT_MIN, 1e-40f, 0x1p31f,
                                       -0x1p31f, 0x1p24f,  1e9f,      -1e9f,   1e-9f,    32768,   -8192,  256};
    int choice = take_below(input, 256);
    if (choice < 224)
        return choice < 64 ? (GLfloat)(choice % 2) : (GLfloat)(choice - 144) / 64;
    return choice < 240 ? extremes[choice - 224] : (GLfloat)take_modest(input);
}

const void *take_names(Input *input)
{
    for (int i = 0; i < 4; i++)
        names[i] = take_name(input);
    return names;
}

const void *take_integers(Input *input)
{
    for (int i = 0; i < 4; i++)
        integers[i] = take_integer(input);
    return integers;
}

const void *take_sizes(Input *input)
{
    for (int i = 0; i < 4; i++)
        sizes[i] = take_size(input);
    return sizes;
}

const void *take_floats(Input *input)
{
    for (int i = 0, count = take_below(input, 2) ? FRESH : 4; i < count; i++)
        floats[i] = take_float(input);
    return floats;
}

const void *take_doubles(Input *input)
{
    take_floats(input);
    for (int i = 0; i < FRESH; i++)
        doubles[i] = floats[i] == FLT_MAX ? DBL_MAX : floats[i];
    return doubles;
}

const void *take_data(Input *input)
{
    return &data[16 * take_below(input, 256)];
}

const GLchar *take_text(Input *input)
{
    /* Each is as long as any length that take_size() may give. */
    static const GLchar words[][LIST + 1] = {"u", "a", "u[1]", "t", "gl_Vertex", "void main() {", ""};
    int choice = take_below(input, COUNT_OF(words) + 2) - 2;
    return choice >= 0 ? words[choice] : choice == -1 ? sample_vertex_shader : sample_fragment_shader;
}

const GLchar **take_texts(Input *input)
{
    static const GLchar *list[LIST];
    const GLchar *text = take_text(input);
    for (int i = 0; i < LIST; i++)
        list[i] = text;
    return list;
}

void *room_for_results(void)
{
    return results;
}

void *take_offset_or(Input *input, GLenum binding, const void *pointer)
{
    GLint buffer = 0;
    glGetIntegerv(binding, &buffer);
    return buffer ? (void *)(intptr_t)take_integer(input) : (void *)pointer;
}

const void *const *take_index_lists(Input *input)
{
    static const void *list[LIST];
    const void *indices = take_offset_or(input, GL_ELEMENT_ARRAY_BUFFER_BINDING, take_data(input));
    for (int i = 0; i < LIST; i++)
        list[i] = indices;
    return list;
}

const void *take_array_offset(Input *input)
{
    glBindBuffer(GL_ARRAY_BUFFER, VERTEX_BUFFER);
    return (const void *)(intptr_t)take_integer(input);
}
