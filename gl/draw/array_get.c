/* Queries of arrays. */
#include "gl/api/debug.h"
#include "gl/context.h"
#include "gl/draw/array_format.h"

#include <string.h>

typedef enum {
    ASK_ENABLED,
    ASK_SIZE,
    ASK_TYPE,
    ASK_STRIDE,
    ASK_BUFFER,
    ASK_POINTER,
    ASK_NORMALIZED,
    ASK_INTEGER,
    ASK_DIVISOR,
    ASK_LONG,
    ASK_BINDING,
    ASK_RELATIVE_OFFSET,
    ASK_COUNT
} Ask;

enum {
    POINT_SIZE_ARRAY = 0x8B9C,
    POINT_SIZE_ARRAY_TYPE = 0x898A,
    POINT_SIZE_ARRAY_STRIDE = 0x898B,
    POINT_SIZE_ARRAY_POINTER = 0x898C,
    POINT_SIZE_ARRAY_BUFFER_BINDING = 0x8B9F,
};

static const struct {
    uint8_t array, apis; /* KHR_debug gives the other APIs GL_VERTEX_ARRAY, for another use */
    uint16_t name[ASK_COUNT];
} conventional_names[] = {
    {ATTRIBUTE_POSITION,
     API_FIXED,
     {GL_VERTEX_ARRAY, GL_VERTEX_ARRAY_SIZE, GL_VERTEX_ARRAY_TYPE, GL_VERTEX_ARRAY_STRIDE,
      GL_VERTEX_ARRAY_BUFFER_BINDING, GL_VERTEX_ARRAY_POINTER}},
    {ATTRIBUTE_NORMAL,
     API_FIXED,
     {GL_NORMAL_ARRAY, 0, GL_NORMAL_ARRAY_TYPE, GL_NORMAL_ARRAY_STRIDE, GL_NORMAL_ARRAY_BUFFER_BINDING,
      GL_NORMAL_ARRAY_POINTER}},
    {ATTRIBUTE_COLOR,
     API_FIXED,
     {GL_COLOR_ARRAY, GL_COLOR_ARRAY_SIZE, GL_COLOR_ARRAY_TYPE, GL_COLOR_ARRAY_STRIDE, GL_COLOR_ARRAY_BUFFER_BINDING,
      GL_COLOR_ARRAY_POINTER}},
    {ATTRIBUTE_TEXCOORD,
     API_FIXED,
     {GL_TEXTURE_COORD_ARRAY, GL_TEXTURE_COORD_ARRAY_SIZE, GL_TEXTURE_COORD_ARRAY_TYPE, GL_TEXTURE_COORD_ARRAY_STRIDE,
      GL_TEXTURE_COORD_ARRAY_BUFFER_BINDING, GL_TEXTURE_COORD_ARRAY_POINTER}},
    {ATTRIBUTE_SECONDARY_COLOR,
     API_COMPAT,
     {GL_SECONDARY_COLOR_ARRAY, GL_SECONDARY_COLOR_ARRAY_SIZE, GL_SECONDARY_COLOR_ARRAY_TYPE,
      GL_SECONDARY_COLOR_ARRAY_STRIDE, GL_SECONDARY_COLOR_ARRAY_BUFFER_BINDING, GL_SECONDARY_COLOR_ARRAY_POINTER}},
    {ATTRIBUTE_FOG_COORD,
     API_COMPAT,
     {GL_FOG_COORD_ARRAY, 0, GL_FOG_COORD_ARRAY_TYPE, GL_FOG_COORD_ARRAY_STRIDE, GL_FOG_COORD_ARRAY_BUFFER_BINDING,
      GL_FOG_COORD_ARRAY_POINTER}},
    {ATTRIBUTE_COLOR_INDEX,
     API_COMPAT,
     {GL_INDEX_ARRAY, 0, GL_INDEX_ARRAY_TYPE, GL_INDEX_ARRAY_STRIDE, GL_INDEX_ARRAY_BUFFER_BINDING,
      GL_INDEX_ARRAY_POINTER}},
    {ATTRIBUTE_EDGE_FLAG,
     API_COMPAT,
     {GL_EDGE_FLAG_ARRAY, 0, 0, GL_EDGE_FLAG_ARRAY_STRIDE, GL_EDGE_FLAG_ARRAY_BUFFER_BINDING,
      GL_EDGE_FLAG_ARRAY_POINTER}},
    {ATTRIBUTE_POINT_SIZE,
     API_ES1,
     {POINT_SIZE_ARRAY, 0, POINT_SIZE_ARRAY_TYPE, POINT_SIZE_ARRAY_STRIDE, POINT_SIZE_ARRAY_BUFFER_BINDING,
      POINT_SIZE_ARRAY_POINTER}},
};

static const uint16_t generic_names[ASK_COUNT] = {
    GL_VERTEX_ATTRIB_ARRAY_ENABLED,
    GL_VERTEX_ATTRIB_ARRAY_SIZE,
    GL_VERTEX_ATTRIB_ARRAY_TYPE,
    GL_VERTEX_ATTRIB_ARRAY_STRIDE,
    GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING,
    GL_VERTEX_ATTRIB_ARRAY_POINTER,
    GL_VERTEX_ATTRIB_ARRAY_NORMALIZED,
    GL_VERTEX_ATTRIB_ARRAY_INTEGER,
    GL_VERTEX_ATTRIB_ARRAY_DIVISOR,
    GL_VERTEX_ATTRIB_ARRAY_LONG,
    GL_VERTEX_ATTRIB_BINDING,
    GL_VERTEX_ATTRIB_RELATIVE_OFFSET,
};

static int find_array(const GlContext *gl, GLenum name, Ask ask)
{
    if (name == 0)
        return -1;
    for (int i = 0; i < COUNT_OF(conventional_names); i++) {
        int array = conventional_names[i].array;
        if (conventional_names[i].name[ask] == name && conventional_names[i].apis & gl->api)
            return array == ATTRIBUTE_TEXCOORD ? array + gl->arrays->active_texture : array;
    }
    return -1;
}

int array_of_capability(const GlContext *gl, GLenum name)
{
    return find_array(gl, name, ASK_ENABLED);
}

static int property(const ArraySet *set, int index, Ask ask)
{
    const ClientArray *array = &set->array[index];
    const ArrayFormat *format = &array->format;
    const int values[ASK_COUNT] = {
        [ASK_ENABLED] = (int)(set->enabled >> index & 1),
        [ASK_SIZE] = format->flags & ARRAY_BGRA ? GL_BGRA : format->components,
        [ASK_TYPE] = format->gl_type,
        [ASK_STRIDE] = array->stride,
        [ASK_BUFFER] = (int)object_name(array_binding(set, array)->buffer),
        [ASK_NORMALIZED] = (format->flags & ARRAY_NORMALIZED) != 0,
        [ASK_INTEGER] = format->flags & ARRAY_INTEGER && !is_long_format(*format),
        [ASK_DIVISOR] = (int)array_binding(set, array)->divisor,
        [ASK_LONG] = is_long_format(*format),
        [ASK_BINDING] = array->binding == ARRAY_GENERIC_ZERO ? 0 : array->binding - ATTRIBUTE_GENERIC,
        [ASK_RELATIVE_OFFSET] = format->relative_offset,
    };
    return values[ask];
}

static bool get_number(const GlContext *gl, GLenum name, int *value)
{
    const Arrays *arrays = gl->arrays;
    switch (name) {
    case GL_CLIENT_ACTIVE_TEXTURE:
        *value = GL_TEXTURE0 + arrays->active_texture;
        return true;
    case GL_VERTEX_ARRAY_BINDING:
        *value = (int)object_name(arrays->bound);
        return true;
    default:
        for (Ask ask = 0; ask < ASK_POINTER; ask++) {
            int array = find_array(gl, name, ask);
            if (array >= 0) {
                *value = property(&arrays->bound->set, array, ask);
                return true;
            }
        }
        return false;
    }
}

bool arrays_get(GlContext *gl, GLenum name, Answer answer)
{
    int value;
    if (!get_number(gl, name, &value))
        return false;
    answer_value(answer, value);
    return true;
}

void gl_get_pointer(GlContext *gl, GLenum pname, void **params)
{
    REQUIRE(gl, api_has_enum(gl, pname), GL_INVALID_ENUM, "0x%X is not a pointer", pname);

    int array = find_array(gl, pname, ASK_POINTER);
    if (array >= 0)
        *params = (void *)gl->arrays->bound->set.array[array].pointer;
    else if (pname == GL_SELECTION_BUFFER_POINTER)
        *params = gl->fixed.selection.buffer;
    else if (pname == GL_FEEDBACK_BUFFER_POINTER)
        *params = gl->fixed.feedback.buffer;
    else if (!debug_get_pointer(gl, pname, params))
        raise_error(gl, GL_INVALID_ENUM, "0x%X is not a pointer", pname);
}

static void get_attribute(GlContext *gl, const ArraySet *set, int array, GLenum pname, Answer answer)
{
    Ask ask = 0;
    while (ask < ASK_COUNT && generic_names[ask] != pname)
        ask++;
    REQUIRE(gl, ask < ASK_COUNT && ask != ASK_POINTER && api_has_enum(gl, pname), GL_INVALID_ENUM,
            "0x%X is not a parameter of an attribute", pname);

    answer_value(answer, property(set, array, ask));
}

/* Returns whether the name is that of a binding's parameter. */
static bool get_binding(GlContext *gl, const ArraySet *set, GLenum name, GLuint index, Answer answer)
{
    if (name != GL_VERTEX_BINDING_BUFFER && name != GL_VERTEX_BINDING_OFFSET && name != GL_VERTEX_BINDING_STRIDE &&
        name != GL_VERTEX_BINDING_DIVISOR)
        return false;
    int array = array_of_generic(gl, index);
    if (array < 0)
        return true;
    const ArrayBinding *binding = &set->array[array].source;
    answer_value(answer, name == GL_VERTEX_BINDING_BUFFER   ? (GLint)object_name(binding->buffer)
                         : name == GL_VERTEX_BINDING_OFFSET ? (double)binding->offset
                         : name == GL_VERTEX_BINDING_STRIDE ? binding->stride
                                                            : binding->divisor);
    return true;
}

bool arrays_get_indexed(GlContext *gl, GLenum name, GLuint index, Answer answer)
{
    return get_binding(gl, &gl->arrays->bound->set, name, index, answer);
}

void gl_get_vertex_array(GlContext *gl, GLuint vaobj, GLenum pname, Answer answer)
{
    const ArraySet *set = named_array_set(gl, vaobj);
    if (!set)
        return;
    REQUIRE(gl, pname == GL_ELEMENT_ARRAY_BUFFER_BINDING, GL_INVALID_ENUM,
            "pname must be GL_ELEMENT_ARRAY_BUFFER_BINDING");

    answer_value(answer, (GLint)object_name(set->element_buffer));
}

/* The specification's text lists fewer names than its tables of state, which programs follow. */
void gl_get_vertex_array_indexed(GlContext *gl, GLuint vaobj, GLuint index, GLenum pname, Answer answer)
{
    const ArraySet *set = named_array_set(gl, vaobj);
    if (!set || get_binding(gl, set, pname, index, answer))
        return;
    int array = array_of_generic(gl, index);
    if (array >= 0)
        get_attribute(gl, set, array, pname, answer);
}

void gl_get_vertex_array_indexed64(GlContext *gl, GLuint vaobj, GLuint index, GLenum pname, Answer answer)
{
    const ArraySet *set = named_array_set(gl, vaobj);
    if (!set)
        return;
    REQUIRE(gl, pname == GL_VERTEX_BINDING_OFFSET, GL_INVALID_ENUM, "pname must be GL_VERTEX_BINDING_OFFSET");

    get_binding(gl, set, pname, index, answer);
}

void gl_get_vertex_attrib(GlContext *gl, GLuint index, GLenum pname, Answer answer)
{
    int array = array_of_generic(gl, index);
    if (array < 0)
        return;
    if (pname == GL_CURRENT_VERTEX_ATTRIB) {
        REQUIRE(gl, index != 0 || gl->api != API_COMPAT, GL_INVALID_OPERATION, "attribute 0 has no current value");
        const float *current = current_floats(gl, index == 0 ? ATTRIBUTE_POSITION : array);
        if (answer.is_unconverted)
            memcpy(answer.values, current, sizeof(Vec4));
        else
            answer_floats(answer, current, 4);
        return;
    }
    get_attribute(gl, &gl->arrays->bound->set, array, pname, answer);
}

void gl_get_vertex_attrib_pointer(GlContext *gl, GLuint index, GLenum pname, void **pointer)
{
    REQUIRE(gl, pname == generic_names[ASK_POINTER], GL_INVALID_ENUM, "pname must be GL_VERTEX_ATTRIB_ARRAY_POINTER");

    int array = array_of_generic(gl, index);
    if (array >= 0)
        *pointer = (void *)gl->arrays->bound->set.array[array].pointer;
}
