/* Finding, setting and reading uniforms. */
#include "gl/program/objects.h"

#include <stdlib.h>
#include <string.h>

/* Takes a final "[N]" off the name's length. Returns N, or -1 if there is none. */
static int split_subscript(const char *name, size_t *length)
{
    enum { MAX_DIGITS = 9 };
    const char *bracket = strrchr(name, '[');
    size_t digits = bracket ? strspn(bracket + 1, "0123456789") : 0;
    if (digits == 0 || digits > MAX_DIGITS || strcmp(bracket + 1 + digits, "]") != 0 ||
        (digits > 1 && bracket[1] == '0'))
        return -1;
    *length = bracket - name;
    return (int)strtol(bracket + 1, NULL, 10);
}

GLint gl_get_uniform_location(GlContext *gl, GLuint program, const GLchar *name)
{
    const Executable *executable = find_executable(gl, program);
    if (!executable || !name)
        return -1;
    size_t length = strlen(name);
    int element = split_subscript(name, &length);
    for (int location = 0; location < executable->slot_count;) {
        const GlslUniform *uniform = executable->slots[location].uniform;
        if (strncmp(uniform->name, name, length) == 0 && uniform->name[length] == '\0')
            return element < 0 ? location : uniform->is_array && element < uniform->count ? location + element : -1;
        location += uniform->count;
    }
    return -1;
}

static const UniformSlot *find_slot(GlContext *gl, const Executable *executable, GLint location)
{
    REQUIRE_OR(gl, location >= 0 && location < executable->slot_count, NULL, GL_INVALID_OPERATION,
               "%d is not the location of a uniform", location);
    return &executable->slots[location];
}

static int first_word(const UniformSlot *slot)
{
    return slot->uniform->offset + slot->element * shape_words(slot->uniform->shape);
}

static bool accepts(GlslShape type, UniformShape given)
{
    return type.columns == given.columns && type.rows == given.rows &&
           (type.kind == GLSL_BOOL || (given.type != GL_FLOAT) == (type.kind != GLSL_FLOAT));
}

static bool are_texture_units(const GlslWord *values, int count)
{
    for (int i = 0; i < count; i++)
        if (values[i].i < 0 || values[i].i >= GLSL_MAX_COMBINED_TEXTURE_IMAGE_UNITS)
            return false;
    return true;
}

/* Returns whether anything changed. */
static bool store_words(GlslWord *words, const GlslWord *values, int count, UniformShape shape, bool is_bool)
{
    int size = shape.columns * shape.rows;
    if (!is_bool && !shape.transpose) {
        size_t bytes = (size_t)count * size * sizeof *words;
        bool changes = memcmp(words, values, bytes) != 0;
        memcpy(words, values, bytes);
        return changes;
    }
    for (int i = 0; i < count * size; i++) {
        int column = i % size / shape.rows, row = i % shape.rows;
        if (is_bool)
            words[i].i = shape.type != GL_FLOAT ? values[i].i != 0 : (values[i].i & INT32_MAX) != 0;
        else
            words[i] = values[i / size * size + row * shape.columns + column];
    }
    return true;
}

void gl_uniform(GlContext *gl, GLint location, GLsizei count, UniformShape shape, const void *values)
{
    Executable *executable = current_executable(gl);
    REQUIRE(gl, executable, GL_INVALID_OPERATION, "no program is in use");
    REQUIRE(gl, count >= 0, GL_INVALID_VALUE, "count is negative");
    const UniformSlot *slot = location == -1 ? NULL : find_slot(gl, executable, location);
    if (!slot)
        return;
    const GlslUniform *uniform = slot->uniform;
    bool is_sampler = uniform->shape.kind == GLSL_SAMPLER;
    REQUIRE(gl, accepts(uniform->shape, shape), GL_INVALID_OPERATION, "%s has another type", uniform->name);
    REQUIRE(gl, count <= 1 || uniform->is_array, GL_INVALID_OPERATION, "%s is not an array", uniform->name);
    count = min_int(count, uniform->count - slot->element);
    REQUIRE(gl, !is_sampler || are_texture_units(values, count), GL_INVALID_VALUE,
            "%s must name a texture unit below GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS", uniform->name);

    GlslWord *words = &executable->words[first_word(slot)];
    if (count == 0 || !store_words(words, values, count, shape, uniform->shape.kind == GLSL_BOOL))
        return;
    gl->dirty |= is_sampler ? DIRTY_TEXTURE : DIRTY_UNIFORMS;
    /* The version tells other contexts. We know already, unless one of them has made a change too. */
    gl->program.uniform_version += gl->program.uniform_version == executable->version;
    executable->version++;
    if (is_sampler)
        executable_check_samplers(executable);
}

void gl_get_uniform(GlContext *gl, GLuint program, GLint location, Answer answer)
{
    const Executable *executable = find_executable(gl, program);
    const UniformSlot *slot = executable ? find_slot(gl, executable, location) : NULL;
    if (!slot)
        return;
    const GlslWord *words = &executable->words[first_word(slot)];
    GlslShape shape = slot->uniform->shape;
    for (int i = 0; i < shape_words(shape); i++)
        answer_at(answer, i, shape.kind == GLSL_FLOAT ? (double)words[i].f : (double)words[i].i);
}
