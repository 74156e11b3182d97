#include "gl/context.h"
#include "gl/draw/arrays.h"

#include <stdlib.h>

void array_set_release(ArraySet *set)
{
    object_release(set->element_buffer);
    for (int i = 0; i < ARRAY_COUNT; i++)
        object_release(set->array[i].source.buffer);
}

void array_set_assign(ArraySet *to, const ArraySet *from)
{
    object_retain(from->element_buffer);
    for (int i = 0; i < ARRAY_COUNT; i++)
        object_retain(from->array[i].source.buffer);
    array_set_release(to);
    *to = *from;
}

static void destroy_array_object(void *object)
{
    array_set_release(&((ArrayObject *)object)->set);
    free(object);
}

static void *make_array_object(GLuint name, GLenum target)
{
    (void)target;
    ArrayObject *object = calloc(1, sizeof *object);
    if (!object)
        return NULL;
    object_init(&object->object, name, destroy_array_object);
    ClientArray *array = object->set.array;
    for (int i = 0; i < ARRAY_COUNT; i++)
        array[i] = (ClientArray){
            {GL_FLOAT, 4, .type = ELEMENT_FLOAT}, {.stride = DEFAULT_BINDING_STRIDE}, .binding = (uint8_t)i};
    array[ATTRIBUTE_NORMAL].format.components = 3;
    array[ATTRIBUTE_SECONDARY_COLOR].format.components = 3;
    array[ATTRIBUTE_FOG_COORD].format.components = 1;
    array[ATTRIBUTE_COLOR_INDEX].format.components = 1;
    array[ATTRIBUTE_EDGE_FLAG].format = (ArrayFormat){GL_UNSIGNED_BYTE, 1, .type = ELEMENT_UINT8};
    return object;
}

bool arrays_init(GlContext *gl)
{
    gl->arrays = calloc(1, sizeof *gl->arrays);
    if (!gl->arrays)
        return false;
    gl->arrays->unnamed = make_array_object(0, GL_NONE);
    gl->arrays->bound = object_retain(gl->arrays->unnamed);
    return gl->arrays->unnamed != NULL;
}

void arrays_destroy(GlContext *gl)
{
    if (!gl->arrays)
        return;
    object_release(gl->arrays->bound);
    object_release(gl->arrays->unnamed);
    object_release(gl->arrays->array_buffer);
    free(gl->arrays);
}

void arrays_detach_buffer(GlContext *gl, const Buffer *buffer)
{
    for (int i = 0; i < ARRAY_COUNT; i++) {
        ArrayBinding *binding = &gl->arrays->bound->set.array[i].source;
        if (binding->buffer == buffer)
            OBJECT_BIND(binding->buffer, NULL);
    }
}

ArraySet *named_array_set(GlContext *gl, GLuint name)
{
    ArrayObject *object =
        name || gl->api != API_COMPAT ? names_find(gl, NAMES_VERTEX_ARRAY, name) : gl->arrays->unnamed;
    REQUIRE_OR(gl, object, NULL, GL_INVALID_OPERATION, "%u is not a vertex array object", name);
    return &object->set;
}

ArraySet *bound_array_set(GlContext *gl)
{
    REQUIRE_OR(gl, gl->arrays->bound != gl->arrays->unnamed || gl->api == API_COMPAT, NULL, GL_INVALID_OPERATION,
               "no vertex array object is bound");
    return &gl->arrays->bound->set;
}

void gl_gen_vertex_arrays(GlContext *gl, GLsizei n, GLuint *arrays)
{
    names_generate(gl, NAMES_VERTEX_ARRAY, n, arrays);
}

void gl_create_vertex_arrays(GlContext *gl, GLsizei n, GLuint *arrays)
{
    names_create(gl, NAMES_VERTEX_ARRAY, n, arrays, make_array_object, GL_NONE);
}

GLboolean gl_is_vertex_array(GlContext *gl, GLuint array)
{
    return names_find(gl, NAMES_VERTEX_ARRAY, array) != NULL;
}

void gl_bind_vertex_array(GlContext *gl, GLuint array)
{
    REQUIRE(gl, array == 0 || names_is_used(gl, NAMES_VERTEX_ARRAY, array), GL_INVALID_OPERATION,
            "%u is not a name from glGenVertexArrays", array);

    ArrayObject *object =
        array ? names_find_or_make(gl, NAMES_VERTEX_ARRAY, array, make_array_object, GL_NONE) : gl->arrays->unnamed;
    if (object)
        OBJECT_BIND(gl->arrays->bound, object);
}

void gl_delete_vertex_arrays(GlContext *gl, GLsizei n, const GLuint *arrays)
{
    REQUIRE(gl, n >= 0, GL_INVALID_VALUE, "the count is negative");

    for (GLsizei i = 0; i < n; i++) {
        if (gl->arrays->bound->object.name == arrays[i])
            gl_bind_vertex_array(gl, 0);
        names_remove(gl, NAMES_VERTEX_ARRAY, arrays[i]);
    }
}
