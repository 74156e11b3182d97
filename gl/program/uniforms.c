/* Setting and reading uniforms, and binding blocks. */
#include "gl/program/interface.h"
#include "gl/program/pipeline.h"

#include <string.h>

/* NULL if the location is that of an inactive uniform; or, with the error raised, if it is none. */
static const GlslResource *find_uniform(GlContext *gl, const Executable *executable, GLint location, int *element)
{
    const GlslLocations *locations = &executable->interface->uniform_locations;
    REQUIRE_OR(
        gl, location >= 0 && location < locations->count && locations->items[location].uniform != GLSL_LOCATION_UNUSED,
        NULL, GL_INVALID_OPERATION, "%d is not the location of a uniform", location);
    GlslLocation found = locations->items[location];
    *element = found.element;
    return found.uniform < 0 ? NULL : &executable->interface->resources[GLSL_UNIFORMS].items[found.uniform];
}

static int first_word(const GlslResource *uniform, int element)
{
    GlslShape shape = uniform->shape;
    return uniform->word + element * shape.columns * shape.rows * (shape.kind == GLSL_DOUBLE ? 2 : 1);
}

static bool accepts(GlslShape type, UniformShape given)
{
    GLenum scalar = type.kind == GLSL_FLOAT    ? GL_FLOAT
                    : type.kind == GLSL_DOUBLE ? GL_DOUBLE
                    : type.kind == GLSL_UINT   ? GL_UNSIGNED_INT
                                               : GL_INT;
    return type.columns == given.columns && type.rows == given.rows &&
           (given.type == scalar || (type.kind == GLSL_BOOL && given.type != GL_DOUBLE));
}

static bool check_units(GlContext *gl, const GlslResource *uniform, const GlslWord *values, int count)
{
    bool is_image = uniform->shape.kind == GLSL_IMAGE;
    int units = is_image ? GLSL_MAX_IMAGE_UNITS : GLSL_MAX_COMBINED_TEXTURE_IMAGE_UNITS;
    REQUIRE_OR(gl, !is_image || gl->api != API_ES, false, GL_INVALID_OPERATION,
               "in OpenGL ES, only the shader can give %s its unit", uniform->name);
    for (int i = 0; i < count; i++)
        REQUIRE_OR(gl, values[i].i >= 0 && values[i].i < units, false, GL_INVALID_VALUE, "%s must name a unit below %d",
                   uniform->name, units);
    return true;
}

/* Returns whether anything changed. */
static bool store_words(GlslWord *words, const GlslWord *values, int count, UniformShape shape, bool is_bool)
{
    int size = shape.columns * shape.rows, width = shape.type == GL_DOUBLE ? 2 : 1;
    if (!is_bool && !shape.transpose) {
        size_t bytes = (size_t)count * size * width * sizeof *words;
        bool changes = memcmp(words, values, bytes) != 0;
        memcpy(words, values, bytes);
        return changes;
    }
    for (int i = 0; i < count * size; i++) {
        int column = i % size / shape.rows, row = i % shape.rows;
        if (is_bool)
            words[i].i = shape.type != GL_FLOAT ? values[i].i != 0 : (values[i].i & INT32_MAX) != 0;
        else
            memcpy(words + (size_t)i * width, values + (size_t)(i / size * size + row * shape.columns + column) * width,
                   width * sizeof *words);
    }
    return true;
}

static void set_uniform(GlContext *gl, Executable *executable, GLint location, GLsizei count, UniformShape shape,
                        const void *values)
{
    REQUIRE(gl, count >= 0, GL_INVALID_VALUE, "count is negative");
    int element = 0;
    const GlslResource *uniform = location == -1 ? NULL : find_uniform(gl, executable, location, &element);
    if (!uniform)
        return;
    bool names_units = uniform->shape.kind == GLSL_SAMPLER || uniform->shape.kind == GLSL_IMAGE;
    REQUIRE(gl, accepts(uniform->shape, shape), GL_INVALID_OPERATION, "%s has another type", uniform->name);
    REQUIRE(gl, count <= 1 || uniform->is_array, GL_INVALID_OPERATION, "%s is not an array", uniform->name);
    count = min_int(count, uniform->count - element);
    if (names_units && !check_units(gl, uniform, values, count))
        return;

    GlslWord *words = &executable->words[first_word(uniform, element)];
    if (count == 0 || !store_words(words, values, count, shape, uniform->shape.kind == GLSL_BOOL))
        return;
    note_new_values(gl, executable, names_units ? DIRTY_TEXTURE : DIRTY_UNIFORMS);
    if (names_units)
        executable_check_samplers(executable);
}

void gl_uniform(GlContext *gl, GLint location, GLsizei count, UniformShape shape, const void *values)
{
    program_refresh(gl);
    const ProgramPipeline *pipeline = gl->program.current ? NULL : gl->program.pipeline;
    Executable *executable = pipeline && pipeline->active ? pipeline->active->executable : gl->program.executable;
    REQUIRE(gl, executable, GL_INVALID_OPERATION, "no program is in use");
    set_uniform(gl, executable, location, count, shape, values);
}

void gl_program_uniform(GlContext *gl, GLuint program, GLint location, GLsizei count, UniformShape shape,
                        const void *values)
{
    Executable *executable = find_executable(gl, program);
    if (executable)
        set_uniform(gl, executable, location, count, shape, values);
}

static double component_value(GlslKind kind, const GlslWord *words, int component)
{
    if (kind != GLSL_DOUBLE)
        return kind == GLSL_FLOAT  ? (double)words[component].f
               : kind == GLSL_UINT ? (double)words[component].u
                                   : words[component].i;
    double value;
    memcpy(&value, words + 2 * (size_t)component, sizeof value);
    return value;
}

void gl_get_uniform(GlContext *gl, GLuint program, GLint location, Answer answer)
{
    const Executable *executable = find_executable(gl, program);
    int element = 0;
    const GlslResource *uniform = executable ? find_uniform(gl, executable, location, &element) : NULL;
    int count = uniform ? uniform->shape.columns * uniform->shape.rows : 0;
    if (!uniform || !check_result_room(gl, answer_bytes(answer, count)))
        return;
    for (int i = 0; i < count; i++)
        answer_at(answer, i, component_value(uniform->shape.kind, &executable->words[first_word(uniform, element)], i));
}

static void bind_block(GlContext *gl, GLuint program, GlslInterface blocks, GLuint index, GLuint binding)
{
    ResourceList list;
    if (!find_resource_list(gl, program, blocks, &list) || !check_resource_index(gl, &list, index))
        return;
    GLuint limit = blocks == GLSL_UNIFORM_BLOCKS ? GLSL_MAX_UNIFORM_BUFFER_BINDINGS : GLSL_MAX_STORAGE_BUFFER_BINDINGS;
    REQUIRE(gl, binding < limit, GL_INVALID_VALUE, "the binding must be below %u", limit);

    list.executable->bindings[blocks][index] = (uint8_t)binding;
    list.executable->version++;
}

void gl_uniform_block_binding(GlContext *gl, GLuint program, GLuint uniformBlockIndex, GLuint uniformBlockBinding)
{
    bind_block(gl, program, GLSL_UNIFORM_BLOCKS, uniformBlockIndex, uniformBlockBinding);
}

void gl_shader_storage_block_binding(GlContext *gl, GLuint program, GLuint storageBlockIndex,
                                     GLuint storageBlockBinding)
{
    bind_block(gl, program, GLSL_STORAGE_BLOCKS, storageBlockIndex, storageBlockBinding);
}
