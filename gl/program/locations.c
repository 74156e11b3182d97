/* The interface by name. */
#include "gl/program/objects.h"

#include <stdlib.h>
#include <string.h>

/* A name as the application gives it, taken apart at a final "[N]". */
typedef struct {
    const char *text;
    size_t length; /* without the subscript */
    int element;   /* -1 if there is none */
} Subscripted;

static Subscripted split_subscript(const char *name)
{
    enum { MAX_DIGITS = 9 };
    const char *bracket = strrchr(name, '[');
    size_t digits = bracket ? strspn(bracket + 1, "0123456789") : 0;
    if (digits == 0 || digits > MAX_DIGITS || strcmp(bracket + 1 + digits, "]") != 0 ||
        (digits > 1 && bracket[1] == '0'))
        return (Subscripted){name, strlen(name), -1};
    return (Subscripted){name, bracket - name, (int)strtol(bracket + 1, NULL, 10)};
}

/* As strcmp() orders them. */
static int compare_name(const Subscripted *name, const char *other)
{
    int order = strncmp(name->text, other, name->length);
    return order ? order : -(other[name->length] != '\0');
}

/* Which element of a variable the name means, or -1 if the subscript does not fit it. */
static int element_of(Subscripted name, bool is_array, int count)
{
    return name.element < 0 ? 0 : is_array && name.element < count ? name.element : -1;
}

static int compare_uniform(const void *name, const void *named)
{
    return compare_name(name, ((const NamedUniform *)named)->uniform->name);
}

/* NULL if there is none. */
static const NamedUniform *find_uniform(const Executable *executable, const char *text, int *element)
{
    Subscripted name = split_subscript(text);
    const NamedUniform *found =
        bsearch(&name, executable->by_name, executable->interface->uniform_count, sizeof *found, compare_uniform);
    *element = found ? element_of(name, found->uniform->is_array, found->uniform->count) : -1;
    return *element < 0 ? NULL : found;
}

GLint gl_get_uniform_location(GlContext *gl, GLuint program, const GLchar *name)
{
    const Executable *executable = find_executable(gl, program);
    int element = 0;
    const NamedUniform *found = executable && name ? find_uniform(executable, name, &element) : NULL;
    return found && found->location >= 0 ? found->location + element : -1;
}

void gl_get_uniform_indices(GlContext *gl, GLuint program, GLsizei uniformCount, const GLchar *const *uniformNames,
                            GLuint *uniformIndices)
{
    REQUIRE(gl, uniformCount >= 0, GL_INVALID_VALUE, "the count is negative");
    const ProgramObject *object = find_program(gl, program);
    for (int i = 0; object && i < uniformCount; i++) {
        const Executable *executable = object->executable;
        int element = 0;
        const NamedUniform *found =
            executable && uniformNames[i] ? find_uniform(executable, uniformNames[i], &element) : NULL;
        uniformIndices[i] =
            found && element == 0 ? (GLuint)(found->uniform - executable->interface->uniforms) : GL_INVALID_INDEX;
    }
}

GLuint gl_get_uniform_block_index(GlContext *gl, GLuint program, const GLchar *uniformBlockName)
{
    const GlslProgram *interface = find_interface(gl, program);
    size_t length = uniformBlockName ? strlen(uniformBlockName) : 0;
    for (int i = 0; interface && length > 0 && i < interface->block_count; i++) {
        /* An array's own name means its first block. */
        const char *name = interface->blocks[i].name;
        if (strncmp(name, uniformBlockName, length) == 0 && (!name[length] || strcmp(name + length, "[0]") == 0))
            return i;
    }
    return GL_INVALID_INDEX;
}

GLint gl_get_attrib_location(GlContext *gl, GLuint program, const GLchar *name)
{
    const Executable *executable = find_executable(gl, program);
    if (!executable || !name)
        return -1;
    Subscripted wanted = split_subscript(name);
    for (int i = 0; i < executable->interface->attribute_count; i++) {
        const GlslAttribute *attribute = &executable->interface->attributes[i];
        int element = element_of(wanted, attribute->is_array, attribute->count);
        if (element >= 0 && compare_name(&wanted, attribute->name) == 0)
            return attribute->location + element * attribute->shape.columns;
    }
    return -1;
}

/* The output as if it were declared for that one element. Its location and index are -1 if there is none. */
static GlslOutput find_output(GlContext *gl, GLuint program, const char *name)
{
    const Executable *executable = find_executable(gl, program);
    for (int i = 0; executable && name && i < executable->interface->output_count; i++) {
        GlslOutput output = executable->interface->outputs[i];
        Subscripted wanted = split_subscript(name);
        int element = element_of(wanted, output.is_array, output.count);
        output.location += element;
        if (element >= 0 && compare_name(&wanted, output.name) == 0)
            return output;
    }
    return (GlslOutput){.location = -1, .index = -1};
}

GLint gl_get_frag_data_location(GlContext *gl, GLuint program, const GLchar *name)
{
    return find_output(gl, program, name).location;
}

GLint gl_get_frag_data_index(GlContext *gl, GLuint program, const GLchar *name)
{
    return find_output(gl, program, name).index;
}
