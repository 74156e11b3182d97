/* Setting and reading uniforms. */
#include "gl/program/objects.h"

#include <string.h>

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
    GLenum scalar = type.kind == GLSL_FLOAT ? GL_FLOAT : type.kind == GLSL_UINT ? GL_UNSIGNED_INT : GL_INT;
    return type.columns == given.columns && type.rows == given.rows && (type.kind == GLSL_BOOL || given.type == scalar);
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
    if (!check_result_room(gl, answer_bytes(answer, shape_words(shape))))
        return;
    for (int i = 0; i < shape_words(shape); i++) {
        double integer = shape.kind == GLSL_UINT ? (double)words[i].u : (double)words[i].i;
        answer_at(answer, i, shape.kind == GLSL_FLOAT ? words[i].f : integer);
    }
}
