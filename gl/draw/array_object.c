#include "gl/context.h"
#include "gl/draw/arrays.h"

#include <stdlib.h>

void array_set_release(ArraySet *set)
{
    object_release(set->element_buffer);
    for (int i = 0; i < ARRAY_COUNT; i++)
        object_release(set->array[i].buffer);
}

void array_set_assign(ArraySet *to, const ArraySet *from)
{
    object_retain(from->element_buffer);
    for (int i = 0; i < ARRAY_COUNT; i++)
        object_retain(from->array[i].buffer);
    array_set_release(to);
    *to = *from;
}

static void destroy_array_object(void *object)
{
    array_set_release(&((ArrayObject *)object)->set);
    free(object);
}

static ArrayObject *create_array_object(GLuint name)
{
    ArrayObject *object = calloc(1, sizeof *object);
    if (!object)
        return NULL;
    object_init(&object->object, name, destroy_array_object);
    ClientArray *array = object->set.array;
    for (int i = 0; i < ARRAY_COUNT; i++)
        array[i] = (ClientArray){.gl_type = GL_FLOAT, .type = ELEMENT_FLOAT, .components = 4};
    array[ATTRIBUTE_NORMAL].components = 3;
    array[ATTRIBUTE_SECONDARY_COLOR].components = 3;
    array[ATTRIBUTE_FOG_COORD].components = 1;
    array[ATTRIBUTE_COLOR_INDEX].components = 1;
    array[ATTRIBUTE_EDGE_FLAG] = (ClientArray){.gl_type = GL_UNSIGNED_BYTE, .type = ELEMENT_UINT8, .components = 1};
    return object;
}

bool arrays_init(GlContext *gl)
{
    gl->arrays = calloc(1, sizeof *gl->arrays);
    if (!gl->arrays)
        return false;
    gl->arrays->unnamed = create_array_object(0);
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
        ClientArray *array = &gl->arrays->bound->set.array[i];
        if (array->buffer == buffer) {
            OBJECT_BIND(array->buffer, NULL);
            array->lost_buffer = true;
        }
    }
}

void gl_gen_vertex_arrays(GlContext *gl, GLsizei n, GLuint *arrays)
{
    names_generate(gl, NAMES_VERTEX_ARRAY, n, arrays);
}

GLboolean gl_is_vertex_array(GlContext *gl, GLuint array)
{
    return names_find(gl, NAMES_VERTEX_ARRAY, array) != NULL;
}

void gl_bind_vertex_array(GlContext *gl, GLuint array)
{
    REQUIRE(gl, array == 0 || names_is_used(gl, NAMES_VERTEX_ARRAY, array), GL_INVALID_OPERATION,
            "%u is not a name from glGenVertexArrays", array);

    ArrayObject *object = array ? names_find(gl, NAMES_VERTEX_ARRAY, array) : gl->arrays->unnamed;
    if (!object) {
        object = create_array_object(array);
        REQUIRE_MEMORY(gl, object);
        if (!names_insert(gl, NAMES_VERTEX_ARRAY, &object->object))
            return;
    }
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
