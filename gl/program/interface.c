/* The program interface query. */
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

/* ---- Lists ---- */

ResourceList resource_list(const ProgramObject *program, GlslInterface interface)
{
    return (ResourceList){program->executable, interface, interface_of(program)->resources[interface], false};
}

bool find_resource_list(GlContext *gl, GLuint program, GlslInterface interface, ResourceList *list)
{
    const ProgramObject *object = find_program(gl, program);
    if (object)
        *list = resource_list(object, interface);
    return object;
}

bool check_resource_index(GlContext *gl, const ResourceList *list, GLuint index)
{
    REQUIRE_OR(gl, index < (GLuint)list->resources.count, false, GL_INVALID_VALUE,
               "index %u is past the program's list of %d", index, list->resources.count);
    return true;
}

/* Sets of lists. */
enum {
    BLOCKS = 1 << GLSL_UNIFORM_BLOCKS | 1 << GLSL_STORAGE_BLOCKS,
    NAMELESS = 1 << GLSL_COUNTER_BUFFERS | 1 << GLSL_FEEDBACK_BUFFERS,
    NAMED = ((1 << GLSL_INTERFACES) - 1) & ~NAMELESS,
    BUFFERS = BLOCKS | NAMELESS,
    READ_BUFFERS = BLOCKS | 1 << GLSL_COUNTER_BUFFERS,
    MEMBERS = 1 << GLSL_UNIFORMS | 1 << GLSL_BUFFER_VARIABLES,
    STAGE_VARIABLES = 1 << GLSL_INPUTS | 1 << GLSL_OUTPUTS,
    VARIABLES = MEMBERS | STAGE_VARIABLES | 1 << GLSL_FEEDBACK_VARYINGS,
    SUBROUTINE_UNIFORMS = ALL_STAGES << GLSL_SUBROUTINE_UNIFORMS,
    LOCATED = 1 << GLSL_UNIFORMS | STAGE_VARIABLES | SUBROUTINE_UNIFORMS,
    REFERENCED = READ_BUFFERS | MEMBERS | STAGE_VARIABLES,
};

/* `allowed` is a set of lists. */
static bool find_named_list(GlContext *gl, GLuint program, GLenum name, unsigned allowed, ResourceList *list)
{
    static const GLenum names[GLSL_SUBROUTINES] = {
        GL_UNIFORM_BLOCK,   GL_SHADER_STORAGE_BLOCK, GL_ATOMIC_COUNTER_BUFFER, GL_TRANSFORM_FEEDBACK_BUFFER, GL_UNIFORM,
        GL_BUFFER_VARIABLE, GL_PROGRAM_INPUT,        GL_PROGRAM_OUTPUT,        GL_TRANSFORM_FEEDBACK_VARYING};
    const ProgramObject *object = find_program(gl, program);
    if (!object)
        return false;
    /* The names of the lists of subroutines, and then of their uniforms, are in the order of the stages. */
    GlslInterface interface = 0;
    while (interface < GLSL_INTERFACES &&
           name !=
               (interface < GLSL_SUBROUTINES ? names[interface] : GL_VERTEX_SUBROUTINE + interface - GLSL_SUBROUTINES))
        interface++;
    bool is_in_api = api_has_enum(gl, name) && (gl->api != API_ES || interface != GLSL_FEEDBACK_BUFFERS);
    REQUIRE_OR(gl, interface < GLSL_INTERFACES && allowed >> interface & 1 && is_in_api, false, GL_INVALID_ENUM,
               "0x%X is not an interface that this can be asked of", name);
    *list = resource_list(object, interface);
    return true;
}

/* ---- Properties ---- */

static const char *subscript_of(const ResourceList *list, GLuint index)
{
    return list->resources.items[index].is_array && !list->omits_subscripts ? "[0]" : "";
}

/* The set of lists that have a property. */
static unsigned lists_with(GLenum property)
{
    static const struct {
        GLenum first, last;
        unsigned lists;
    } rows[] = {
        {GL_NAME_LENGTH, GL_NAME_LENGTH, NAMED},
        {GL_TYPE, GL_TYPE, VARIABLES},
        {GL_ARRAY_SIZE, GL_ARRAY_SIZE, VARIABLES | SUBROUTINE_UNIFORMS},
        {GL_OFFSET, GL_OFFSET, MEMBERS | 1 << GLSL_FEEDBACK_VARYINGS},
        {GL_BLOCK_INDEX, GL_IS_ROW_MAJOR, MEMBERS},
        {GL_ATOMIC_COUNTER_BUFFER_INDEX, GL_ATOMIC_COUNTER_BUFFER_INDEX, 1 << GLSL_UNIFORMS},
        {GL_BUFFER_BINDING, GL_BUFFER_BINDING, BUFFERS},
        {GL_BUFFER_DATA_SIZE, GL_BUFFER_DATA_SIZE, READ_BUFFERS},
        {GL_NUM_ACTIVE_VARIABLES, GL_ACTIVE_VARIABLES, BUFFERS},
        {GL_REFERENCED_BY_VERTEX_SHADER, GL_REFERENCED_BY_COMPUTE_SHADER, REFERENCED},
        {GL_TOP_LEVEL_ARRAY_SIZE, GL_TOP_LEVEL_ARRAY_STRIDE, 1 << GLSL_BUFFER_VARIABLES},
        {GL_LOCATION, GL_LOCATION, LOCATED},
        {GL_LOCATION_INDEX, GL_LOCATION_INDEX, 1 << GLSL_OUTPUTS},
        {GL_LOCATION_COMPONENT, GL_LOCATION_COMPONENT, STAGE_VARIABLES},
        {GL_IS_PER_PATCH, GL_IS_PER_PATCH, STAGE_VARIABLES},
        {GL_NUM_COMPATIBLE_SUBROUTINES, GL_COMPATIBLE_SUBROUTINES, SUBROUTINE_UNIFORMS},
        {GL_TRANSFORM_FEEDBACK_BUFFER_INDEX, GL_TRANSFORM_FEEDBACK_BUFFER_INDEX, 1 << GLSL_FEEDBACK_VARYINGS},
        {GL_TRANSFORM_FEEDBACK_BUFFER_STRIDE, GL_TRANSFORM_FEEDBACK_BUFFER_STRIDE, 1 << GLSL_FEEDBACK_BUFFERS},
    };
    for (int i = 0; i < COUNT_OF(rows); i++) {
        if (property >= rows[i].first && property <= rows[i].last)
            return rows[i].lists;
    }
    return 0;
}

int resource_property(const ResourceList *list, GLuint index, GLenum property)
{
    const GlslResource *resource = &list->resources.items[index];
    bool is_counter = resource->shape.kind == GLSL_ATOMIC_COUNTER;
    switch (property) {
    case GL_NAME_LENGTH:
        return (int)(strlen(resource->name) + strlen(subscript_of(list, index)) + 1);
    case GL_TYPE:
        return (int)resource->shape.gl_type;
    case GL_ARRAY_SIZE:
        return resource->count;
    case GL_OFFSET:
        return resource->offset;
    case GL_BLOCK_INDEX:
    case GL_TRANSFORM_FEEDBACK_BUFFER_INDEX:
        return is_counter ? -1 : resource->owner;
    case GL_ATOMIC_COUNTER_BUFFER_INDEX:
        return is_counter ? resource->owner : -1;
    case GL_ARRAY_STRIDE:
        return resource->array_stride;
    case GL_MATRIX_STRIDE:
        return resource->matrix_stride;
    case GL_IS_ROW_MAJOR:
        return resource->is_row_major;
    case GL_BUFFER_BINDING:
        return (int)list->interface < BOUND_INTERFACES ? list->executable->bindings[list->interface][index]
                                                       : resource->binding;
    case GL_BUFFER_DATA_SIZE:
    case GL_TRANSFORM_FEEDBACK_BUFFER_STRIDE:
        return resource->bytes;
    case GL_NUM_ACTIVE_VARIABLES:
    case GL_NUM_COMPATIBLE_SUBROUTINES:
        return resource->member_count;
    case GL_TOP_LEVEL_ARRAY_SIZE:
        return resource->top_level_count;
    case GL_TOP_LEVEL_ARRAY_STRIDE:
        return resource->top_level_stride;
    case GL_LOCATION:
        return resource->location;
    case GL_LOCATION_INDEX:
        return resource->index;
    case GL_LOCATION_COMPONENT:
        return resource->component;
    case GL_IS_PER_PATCH:
        return resource->is_patch;
    default: /* these too are in the order of the stages */
        return (int)(resource->stages >> (property - GL_REFERENCED_BY_VERTEX_SHADER) & 1);
    }
}

int answer_property(const ResourceList *list, GLuint index, GLenum property, Answer answer, int at, int end)
{
    const GlslResource *resource = &list->resources.items[index];
    bool is_list = property == GL_ACTIVE_VARIABLES || property == GL_COMPATIBLE_SUBROUTINES;
    for (int i = 0; i < (is_list ? resource->member_count : 1) && at < end; i++)
        answer_at(answer, at++, is_list ? resource->members[i] : resource_property(list, index, property));
    return at;
}

int greatest_property(const ResourceList *list, GLenum property)
{
    int greatest = 0;
    for (int i = 0; i < list->resources.count; i++)
        greatest = max_int(greatest, resource_property(list, i, property));
    return greatest;
}

bool answer_resource_name(GlContext *gl, const ResourceList *list, GLuint index, GLsizei room, GLsizei *length,
                          GLchar *name)
{
    REQUIRE_OR(gl, room >= 0, false, GL_INVALID_VALUE, "bufSize is negative");
    if (!check_resource_index(gl, list, index))
        return false;
    answer_text(list->resources.items[index].name, subscript_of(list, index), room, length, name);
    return true;
}

/* ---- Commands ---- */

void gl_get_program_interface(GlContext *gl, GLuint program, GLenum programInterface, GLenum pname, Answer answer)
{
    ResourceList list;
    if (!find_named_list(gl, program, programInterface, NAMED | NAMELESS, &list))
        return;
    GLenum property = pname == GL_MAX_NAME_LENGTH                  ? GL_NAME_LENGTH
                      : pname == GL_MAX_NUM_ACTIVE_VARIABLES       ? GL_NUM_ACTIVE_VARIABLES
                      : pname == GL_MAX_NUM_COMPATIBLE_SUBROUTINES ? GL_NUM_COMPATIBLE_SUBROUTINES
                                                                   : GL_NONE;
    REQUIRE(gl, (property || pname == GL_ACTIVE_RESOURCES) && api_has_enum(gl, pname), GL_INVALID_ENUM,
            "an interface has no parameter 0x%X", pname);
    REQUIRE(gl, !property || lists_with(property) >> list.interface & 1, GL_INVALID_OPERATION,
            "this interface has no parameter 0x%X", pname);
    answer_value(answer, property ? greatest_property(&list, property) : list.resources.count);
}

GLuint gl_get_program_resource_index(GlContext *gl, GLuint program, GLenum programInterface, const GLchar *name)
{
    ResourceList list;
    return find_named_list(gl, program, programInterface, NAMED, &list) ? resource_index(&list, name)
                                                                        : GL_INVALID_INDEX;
}

void gl_get_program_resource_name(GlContext *gl, GLuint program, GLenum programInterface, GLuint index, GLsizei bufSize,
                                  GLsizei *length, GLchar *name)
{
    ResourceList list;
    if (find_named_list(gl, program, programInterface, NAMED, &list))
        answer_resource_name(gl, &list, index, bufSize, length, name);
}

void gl_get_program_resource(GlContext *gl, GLuint program, GLenum programInterface, GLuint index, GLsizei propCount,
                             const GLenum *props, GLsizei count, GLsizei *length, Answer answer)
{
    ResourceList list;
    if (!find_named_list(gl, program, programInterface, NAMED | NAMELESS, &list))
        return;
    REQUIRE(gl, propCount > 0 && count >= 0, GL_INVALID_VALUE, "propCount must be positive, and bufSize not negative");
    if (!check_resource_index(gl, &list, index))
        return;
    for (int i = 0; i < propCount; i++) {
        REQUIRE(gl, lists_with(props[i]) && api_has_enum(gl, props[i]), GL_INVALID_ENUM, "0x%X is not a property",
                props[i]);
        REQUIRE(gl, lists_with(props[i]) >> list.interface & 1, GL_INVALID_OPERATION,
                "this interface has no property 0x%X", props[i]);
    }

    int written = 0;
    for (int i = 0; i < propCount; i++)
        written = answer_property(&list, index, props[i], answer, written, count);
    if (length)
        *length = written;
}

GLint gl_get_program_resource_location(GlContext *gl, GLuint program, GLenum programInterface, const GLchar *name)
{
    ResourceList list;
    bool is_found = find_executable(gl, program) && find_named_list(gl, program, programInterface, LOCATED, &list);
    return is_found ? resource_location(&list, name) : -1;
}

GLint gl_get_program_resource_location_index(GlContext *gl, GLuint program, GLenum programInterface, const GLchar *name)
{
    ResourceList list;
    bool is_found =
        find_executable(gl, program) && find_named_list(gl, program, programInterface, 1 << GLSL_OUTPUTS, &list);
    return is_found ? resource_location_index(&list, name) : -1;
}
