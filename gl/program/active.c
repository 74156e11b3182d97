/* The queries that are older than the program interface query, in terms of it. */
#include "gl/program/interface.h"

/* Only a vertex shader's inputs are attributes, and only a fragment shader's outputs are colours. */
static ResourceList older_list(const ProgramObject *program, GlslInterface interface)
{
    ResourceList list = resource_list(program, interface);
    unsigned stages = interface_of(program)->stages;
    if ((interface == GLSL_INPUTS && !(stages & 1U << GLSL_VERTEX)) ||
        (interface == GLSL_OUTPUTS && !(stages & 1U << GLSL_FRAGMENT)))
        list.resources.count = 0;
    list.omits_subscripts = interface == GLSL_INPUTS;
    return list;
}

bool interface_get(const ProgramObject *program, GLenum name, size_t *value)
{
    static const struct {
        GlslInterface interface;
        GLenum count, longest_name;
    } rows[] = {
        {GLSL_INPUTS, GL_ACTIVE_ATTRIBUTES, GL_ACTIVE_ATTRIBUTE_MAX_LENGTH},
        {GLSL_UNIFORMS, GL_ACTIVE_UNIFORMS, GL_ACTIVE_UNIFORM_MAX_LENGTH},
        {GLSL_UNIFORM_BLOCKS, GL_ACTIVE_UNIFORM_BLOCKS, GL_ACTIVE_UNIFORM_BLOCK_MAX_NAME_LENGTH},
        {GLSL_FEEDBACK_VARYINGS, GL_TRANSFORM_FEEDBACK_VARYINGS, GL_TRANSFORM_FEEDBACK_VARYING_MAX_LENGTH},
        {GLSL_COUNTER_BUFFERS, GL_ACTIVE_ATOMIC_COUNTER_BUFFERS, GL_ACTIVE_ATOMIC_COUNTER_BUFFERS},
    };
    for (int i = 0; i < COUNT_OF(rows); i++) {
        if (name == rows[i].count || name == rows[i].longest_name) {
            ResourceList list = older_list(program, rows[i].interface);
            *value = name == rows[i].count ? list.resources.count : greatest_property(&list, GL_NAME_LENGTH);
            return true;
        }
    }
    return false;
}

/* ---- By number ---- */

/* Where the application wants an entry. Any pointer may be NULL. */
typedef struct {
    GLsizei room, *length;
    GLchar *name;
    GLint *size;
    GLenum *type;
} EntryAnswer;

static void answer_entry(GlContext *gl, GLuint program, GlslInterface interface, GLuint index, EntryAnswer answer)
{
    REQUIRE(gl, answer.room >= 0, GL_INVALID_VALUE, "bufSize is negative");
    const ProgramObject *object = find_program(gl, program);
    if (!object)
        return;
    ResourceList list = older_list(object, interface);
    if (!answer_resource_name(gl, &list, index, answer.room, answer.length, answer.name))
        return;
    if (answer.size)
        *answer.size = resource_property(&list, index, GL_ARRAY_SIZE);
    if (answer.type)
        *answer.type = resource_property(&list, index, GL_TYPE);
}

/* NOLINTBEGIN(readability-non-const-parameter): they are written through the struct */
void gl_get_active_attrib(GlContext *gl, GLuint program, GLuint index, GLsizei bufSize, GLsizei *length, GLint *size,
                          GLenum *type, GLchar *name)
{
    answer_entry(gl, program, GLSL_INPUTS, index, (EntryAnswer){bufSize, length, name, size, type});
}

void gl_get_active_uniform(GlContext *gl, GLuint program, GLuint index, GLsizei bufSize, GLsizei *length, GLint *size,
                           GLenum *type, GLchar *name)
{
    answer_entry(gl, program, GLSL_UNIFORMS, index, (EntryAnswer){bufSize, length, name, size, type});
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
    answer_entry(gl, program, GLSL_UNIFORM_BLOCKS, uniformBlockIndex, answer);
}

void gl_get_transform_feedback_varying(GlContext *gl, GLuint program, GLuint index, GLsizei bufSize, GLsizei *length,
                                       GLsizei *size, GLenum *type, GLchar *name)
{
    answer_entry(gl, program, GLSL_FEEDBACK_VARYINGS, index, (EntryAnswer){bufSize, length, name, size, type});
}
/* NOLINTEND(readability-non-const-parameter) */

/* The property that a parameter stands for. GL_NONE, with the error raised, if that list has no such parameter. */
static GLenum property_for(GlContext *gl, GlslInterface interface, GLenum name)
{
#define REFERENCED_BY(STAGE)                                                                                         \
    {                                                                                                                \
        GL_REFERENCED_BY_##STAGE##_SHADER,                                                                           \
        {                                                                                                            \
            GL_UNIFORM_BLOCK_REFERENCED_BY_##STAGE##_SHADER, GL_ATOMIC_COUNTER_BUFFER_REFERENCED_BY_##STAGE##_SHADER \
        }                                                                                                            \
    }
    static const struct {
        GLenum property;
        GLenum names[3]; /* for a uniform block, a buffer of counters and a uniform */
    } rows[] = {
        {GL_NAME_LENGTH, {GL_UNIFORM_BLOCK_NAME_LENGTH, 0, GL_UNIFORM_NAME_LENGTH}},
        {GL_BUFFER_BINDING, {GL_UNIFORM_BLOCK_BINDING, GL_ATOMIC_COUNTER_BUFFER_BINDING}},
        {GL_BUFFER_DATA_SIZE, {GL_UNIFORM_BLOCK_DATA_SIZE, GL_ATOMIC_COUNTER_BUFFER_DATA_SIZE}},
        {GL_NUM_ACTIVE_VARIABLES, {GL_UNIFORM_BLOCK_ACTIVE_UNIFORMS, GL_ATOMIC_COUNTER_BUFFER_ACTIVE_ATOMIC_COUNTERS}},
        {GL_ACTIVE_VARIABLES,
         {GL_UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES, GL_ATOMIC_COUNTER_BUFFER_ACTIVE_ATOMIC_COUNTER_INDICES}},
        REFERENCED_BY(VERTEX),
        REFERENCED_BY(TESS_CONTROL),
        REFERENCED_BY(TESS_EVALUATION),
        REFERENCED_BY(GEOMETRY),
        REFERENCED_BY(FRAGMENT),
        REFERENCED_BY(COMPUTE),
        {GL_TYPE, {[2] = GL_UNIFORM_TYPE}},
        {GL_ARRAY_SIZE, {[2] = GL_UNIFORM_SIZE}},
        {GL_BLOCK_INDEX, {[2] = GL_UNIFORM_BLOCK_INDEX}},
        {GL_OFFSET, {[2] = GL_UNIFORM_OFFSET}},
        {GL_ARRAY_STRIDE, {[2] = GL_UNIFORM_ARRAY_STRIDE}},
        {GL_MATRIX_STRIDE, {[2] = GL_UNIFORM_MATRIX_STRIDE}},
        {GL_IS_ROW_MAJOR, {[2] = GL_UNIFORM_IS_ROW_MAJOR}},
        {GL_ATOMIC_COUNTER_BUFFER_INDEX, {[2] = GL_UNIFORM_ATOMIC_COUNTER_BUFFER_INDEX}},
    };
    int column = interface == GLSL_UNIFORM_BLOCKS ? 0 : interface == GLSL_COUNTER_BUFFERS ? 1 : 2;
    for (int i = 0; i < COUNT_OF(rows) && name && api_has_enum(gl, name); i++) {
        if (rows[i].names[column] == name)
            return rows[i].property;
    }
    raise_error(gl, GL_INVALID_ENUM, "there is no parameter 0x%X", name);
    return GL_NONE;
}

static void answer_parameters(GlContext *gl, GLuint program, GlslInterface interface, GLsizei count,
                              const GLuint *indices, GLenum name, Answer answer)
{
    ResourceList list;
    bool is_found = find_resource_list(gl, program, interface, &list);
    for (int i = 0; is_found && i < count; i++)
        is_found = check_resource_index(gl, &list, indices[i]);
    GLenum property = is_found ? property_for(gl, interface, name) : GL_NONE;
    for (int i = 0; property && i < count; i++)
        answer_property(&list, indices[i], property, answer, i, INT32_MAX);
}

void gl_get_active_uniforms(GlContext *gl, GLuint program, GLsizei uniformCount, const GLuint *uniformIndices,
                            GLenum pname, Answer answer)
{
    REQUIRE(gl, uniformCount >= 0, GL_INVALID_VALUE, "the count is negative");
    answer_parameters(gl, program, GLSL_UNIFORMS, uniformCount, uniformIndices, pname, answer);
}

void gl_get_active_uniform_block(GlContext *gl, GLuint program, GLuint uniformBlockIndex, GLenum pname, Answer answer)
{
    answer_parameters(gl, program, GLSL_UNIFORM_BLOCKS, 1, &uniformBlockIndex, pname, answer);
}

void gl_get_active_atomic_counter_buffer(GlContext *gl, GLuint program, GLuint bufferIndex, GLenum pname, Answer answer)
{
    answer_parameters(gl, program, GLSL_COUNTER_BUFFERS, 1, &bufferIndex, pname, answer);
}

/* ---- By name ---- */

void gl_get_uniform_indices(GlContext *gl, GLuint program, GLsizei uniformCount, const GLchar *const *uniformNames,
                            GLuint *uniformIndices)
{
    REQUIRE(gl, uniformCount >= 0, GL_INVALID_VALUE, "the count is negative");
    ResourceList list;
    bool is_found = find_resource_list(gl, program, GLSL_UNIFORMS, &list);
    for (int i = 0; is_found && i < uniformCount; i++)
        uniformIndices[i] = resource_index(&list, uniformNames[i]);
}

GLuint gl_get_uniform_block_index(GlContext *gl, GLuint program, const GLchar *uniformBlockName)
{
    return gl_get_program_resource_index(gl, program, GL_UNIFORM_BLOCK, uniformBlockName);
}

/* Empty, with the error raised, unless the program is linked. */
static ResourceList linked_list(GlContext *gl, GLuint program, GlslInterface interface)
{
    return find_executable(gl, program) ? older_list(find_program(gl, program), interface) : (ResourceList){0};
}

GLint gl_get_uniform_location(GlContext *gl, GLuint program, const GLchar *name)
{
    ResourceList list = linked_list(gl, program, GLSL_UNIFORMS);
    return resource_location(&list, name);
}

GLint gl_get_attrib_location(GlContext *gl, GLuint program, const GLchar *name)
{
    ResourceList list = linked_list(gl, program, GLSL_INPUTS);
    return resource_location(&list, name);
}

GLint gl_get_frag_data_location(GlContext *gl, GLuint program, const GLchar *name)
{
    ResourceList list = linked_list(gl, program, GLSL_OUTPUTS);
    return resource_location(&list, name);
}

GLint gl_get_frag_data_index(GlContext *gl, GLuint program, const GLchar *name)
{
    ResourceList list = linked_list(gl, program, GLSL_OUTPUTS);
    return resource_location_index(&list, name);
}
