/* The interface by number. */
#include "gl/program/interface.h"

#include <string.h>

void answer_text(const char *text, const char *suffix, GLsizei room, GLsizei *length, GLchar *to)
{
    size_t used = 0;
    if (room > 0 && to) {
        used = strnlen(text, room - 1);
        memcpy(to, text, used);
        while (*suffix && used < (size_t)room - 1)
            to[used++] = *suffix++;
        to[used] = '\0';
    }
    if (length)
        *length = (GLsizei)used;
}

typedef enum { LIST_ATTRIBUTES, LIST_UNIFORMS, LIST_BLOCKS, LIST_FEEDBACK, LIST_COUNT } List;

/* What the lists have in common. */
typedef struct {
    const char *name;
    bool is_array; /* of uniforms: then "[0]" is added to the name */
    int count;
    GLenum type;
} Entry;

static int list_length(const GlslProgram *interface, List list)
{
    const int lengths[] = {interface->attribute_count, interface->uniform_count, interface->block_count,
                           interface->feedback.varying_count};
    return lengths[list];
}

static Entry list_entry(const GlslProgram *interface, List list, GLuint index)
{
    if (list == LIST_ATTRIBUTES) {
        const GlslAttribute *attribute = &interface->attributes[index];
        return (Entry){attribute->name, false, attribute->count, attribute->shape.gl_type};
    }
    if (list == LIST_UNIFORMS) {
        const GlslUniform *uniform = &interface->uniforms[index];
        return (Entry){uniform->name, uniform->is_array, uniform->count, uniform->shape.gl_type};
    }
    if (list == LIST_BLOCKS)
        return (Entry){.name = interface->blocks[index].name};
    const GlslFeedbackVarying *varying = &interface->feedback.varyings[index];
    return (Entry){.name = varying->name, .count = varying->count, .type = varying->gl_type};
}

static const char *subscript_of(Entry entry)
{
    return entry.is_array ? "[0]" : "";
}

static int name_bytes(Entry entry)
{
    return (int)(strlen(entry.name) + strlen(subscript_of(entry)) + 1);
}

static int longest_name(const GlslProgram *interface, List list)
{
    int longest = 0;
    for (int i = 0; i < list_length(interface, list); i++)
        longest = max_int(longest, name_bytes(list_entry(interface, list, i)));
    return longest;
}

bool interface_get(const GlslProgram *interface, GLenum name, size_t *value)
{
    static const struct {
        GLenum length, longest_name;
    } names[LIST_COUNT] = {
        {GL_ACTIVE_ATTRIBUTES, GL_ACTIVE_ATTRIBUTE_MAX_LENGTH},
        {GL_ACTIVE_UNIFORMS, GL_ACTIVE_UNIFORM_MAX_LENGTH},
        {GL_ACTIVE_UNIFORM_BLOCKS, GL_ACTIVE_UNIFORM_BLOCK_MAX_NAME_LENGTH},
        {GL_TRANSFORM_FEEDBACK_VARYINGS, GL_TRANSFORM_FEEDBACK_VARYING_MAX_LENGTH},
    };
    for (List list = 0; list < LIST_COUNT; list++) {
        if (name == names[list].length || name == names[list].longest_name) {
            *value = name == names[list].length ? list_length(interface, list) : longest_name(interface, list);
            return true;
        }
    }
    return false;
}

static bool check_index(GlContext *gl, const GlslProgram *interface, List list, GLuint index)
{
    REQUIRE_OR(gl, index < (GLuint)list_length(interface, list), false, GL_INVALID_VALUE,
               "index %u is past the program's list of %d", index, list_length(interface, list));
    return true;
}

/* Where the application wants an entry. Any pointer may be NULL. */
typedef struct {
    GLsizei room, *length;
    GLchar *name;
    GLint *size;
    GLenum *type;
} EntryAnswer;

static void answer_entry(GlContext *gl, GLuint program, List list, GLuint index, EntryAnswer answer)
{
    REQUIRE(gl, answer.room >= 0, GL_INVALID_VALUE, "bufSize is negative");
    const GlslProgram *interface = find_interface(gl, program);
    if (!interface || !check_index(gl, interface, list, index))
        return;

    Entry entry = list_entry(interface, list, index);
    answer_text(entry.name, subscript_of(entry), answer.room, answer.length, answer.name);
    if (answer.size)
        *answer.size = entry.count;
    if (answer.type)
        *answer.type = entry.type;
}

/* NOLINTBEGIN(readability-non-const-parameter): they are written through the struct */
void gl_get_active_attrib(GlContext *gl, GLuint program, GLuint index, GLsizei bufSize, GLsizei *length, GLint *size,
                          GLenum *type, GLchar *name)
{
    answer_entry(gl, program, LIST_ATTRIBUTES, index, (EntryAnswer){bufSize, length, name, size, type});
}

void gl_get_active_uniform(GlContext *gl, GLuint program, GLuint index, GLsizei bufSize, GLsizei *length, GLint *size,
                           GLenum *type, GLchar *name)
{
    answer_entry(gl, program, LIST_UNIFORMS, index, (EntryAnswer){bufSize, length, name, size, type});
}

void gl_get_active_uniform_name(GlContext *gl, GLuint program, GLuint uniformIndex, GLsizei bufSize, GLsizei *length,
                                GLchar *uniformName)
{
    gl_get_active_uniform(gl, program, uniformIndex, bufSize, length, NULL, NULL, uniformName);
}

void gl_get_active_uniform_block_name(GlContext *gl, GLuint program, GLuint uniformBlockIndex, GLsizei bufSize,
                                      GLsizei *length, GLchar *uniformBlockName)
{
    EntryAnswer answer = {.room = bufSize, .length = length, .name = uniformBlockName};
    answer_entry(gl, program, LIST_BLOCKS, uniformBlockIndex, answer);
}

void gl_get_transform_feedback_varying(GlContext *gl, GLuint program, GLuint index, GLsizei bufSize, GLsizei *length,
                                       GLsizei *size, GLenum *type, GLchar *name)
{
    answer_entry(gl, program, LIST_FEEDBACK, index, (EntryAnswer){bufSize, length, name, size, type});
}
/* NOLINTEND(readability-non-const-parameter) */

void gl_get_active_uniforms(GlContext *gl, GLuint program, GLsizei uniformCount, const GLuint *uniformIndices,
                            GLenum pname, Answer answer)
{
    REQUIRE(gl, uniformCount >= 0, GL_INVALID_VALUE, "the count is negative");
    const GlslProgram *interface = find_interface(gl, program);
    if (!interface)
        return;
    for (int i = 0; i < uniformCount; i++)
        if (!check_index(gl, interface, LIST_UNIFORMS, uniformIndices[i]))
            return;
    REQUIRE(gl, pname >= GL_UNIFORM_TYPE && pname <= GL_UNIFORM_IS_ROW_MAJOR, GL_INVALID_ENUM,
            "a uniform has no parameter 0x%X", pname);

    for (int i = 0; i < uniformCount; i++) {
        const GlslUniform *uniform = &interface->uniforms[uniformIndices[i]];
        Entry entry = list_entry(interface, LIST_UNIFORMS, uniformIndices[i]);
        const int values[] = {(int)entry.type,        entry.count,           name_bytes(entry),
                              uniform->block,         uniform->block_offset, uniform->array_stride,
                              uniform->matrix_stride, uniform->is_row_major};
        answer_at(answer, i, values[pname - GL_UNIFORM_TYPE]);
    }
}

/* Returns whether it knows the name. */
static bool get_block_parameter(const Executable *executable, GLuint index, GLenum name, Answer answer)
{
    const GlslBlock *block = &executable->interface->blocks[index];
    switch (name) {
    case GL_UNIFORM_BLOCK_BINDING:
        answer_value(answer, executable->block_bindings[index]);
        return true;
    case GL_UNIFORM_BLOCK_DATA_SIZE:
        answer_value(answer, block->bytes);
        return true;
    case GL_UNIFORM_BLOCK_NAME_LENGTH:
        answer_value(answer, name_bytes((Entry){.name = block->name}));
        return true;
    case GL_UNIFORM_BLOCK_ACTIVE_UNIFORMS:
        answer_value(answer, block->uniform_count);
        return true;
    case GL_UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES:
        for (int i = 0; i < block->uniform_count; i++)
            answer_at(answer, i, block->first_uniform + i);
        return true;
    case GL_UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER:
    case GL_UNIFORM_BLOCK_REFERENCED_BY_GEOMETRY_SHADER:
    case GL_UNIFORM_BLOCK_REFERENCED_BY_FRAGMENT_SHADER:
        answer_value(answer, block->stages >> (name - GL_UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER) & 1);
        return true;
    default:
        return false;
    }
}

/* NULL, with the error raised, unless the program has that block. */
static Executable *find_owner_of_block(GlContext *gl, GLuint program, GLuint index)
{
    const ProgramObject *object = find_program(gl, program);
    return object && check_index(gl, interface_of(object), LIST_BLOCKS, index) ? object->executable : NULL;
}

void gl_get_active_uniform_block(GlContext *gl, GLuint program, GLuint uniformBlockIndex, GLenum pname, Answer answer)
{
    const Executable *executable = find_owner_of_block(gl, program, uniformBlockIndex);
    REQUIRE(gl,
            !executable ||
                (api_has_enum(gl, pname) && get_block_parameter(executable, uniformBlockIndex, pname, answer)),
            GL_INVALID_ENUM, "a block has no parameter 0x%X", pname);
}

void gl_uniform_block_binding(GlContext *gl, GLuint program, GLuint uniformBlockIndex, GLuint uniformBlockBinding)
{
    Executable *executable = find_owner_of_block(gl, program, uniformBlockIndex);
    if (!executable)
        return;
    REQUIRE(gl, uniformBlockBinding < GLSL_MAX_UNIFORM_BUFFER_BINDINGS, GL_INVALID_VALUE,
            "the binding must be below GL_MAX_UNIFORM_BUFFER_BINDINGS");

    executable->block_bindings[uniformBlockIndex] = (uint8_t)uniformBlockBinding;
    executable->version++;
}
