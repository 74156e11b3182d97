/* The formats of attributes, and the bindings that they read from. The bound and the named form of each call share a
 * function, which takes NULL for an object that was not found. */
#include "gl/draw/array_format.h"
#include "gl/objects/bindings.h"

/* NULL if there is none; the error has been raised. */
static ClientArray *find_generic(GlContext *gl, ArraySet *set, GLuint index)
{
    int array = set ? array_of_generic(gl, index) : -1;
    return array < 0 ? NULL : &set->array[array];
}

/* ---- Formats ---- */

static void set_format(GlContext *gl, ArraySet *set, GLuint index, ArrayRules rules, GLint size, GLenum type,
                       GLuint offset)
{
    ClientArray *array = find_generic(gl, set, index);
    if (!array)
        return;
    REQUIRE(gl, offset <= MAX_RELATIVE_OFFSET, GL_INVALID_VALUE, "the relative offset must be at most %d",
            MAX_RELATIVE_OFFSET);

    ArrayFormat format;
    if (!array_format_of(gl, rules, size, type, &format))
        return;
    format.relative_offset = (uint16_t)offset;
    array_set_format(set, (int)(array - set->array), format);
}

void gl_vertex_attrib_format(GlContext *gl, GLuint attribindex, GLint size, GLenum type, GLboolean normalized,
                             GLuint relativeoffset)
{
    set_format(gl, bound_array_set(gl), attribindex, float_array_rules(gl, normalized), size, type, relativeoffset);
}

void gl_vertex_array_attrib_format(GlContext *gl, GLuint vaobj, GLuint attribindex, GLint size, GLenum type,
                                   GLboolean normalized, GLuint relativeoffset)
{
    set_format(gl, named_array_set(gl, vaobj), attribindex, float_array_rules(gl, normalized), size, type,
               relativeoffset);
}

void gl_vertex_attrib_i_format(GlContext *gl, GLuint attribindex, GLint size, GLenum type, GLuint relativeoffset)
{
    set_format(gl, bound_array_set(gl), attribindex, INTEGER_ARRAY_RULES, size, type, relativeoffset);
}

void gl_vertex_array_attrib_i_format(GlContext *gl, GLuint vaobj, GLuint attribindex, GLint size, GLenum type,
                                     GLuint relativeoffset)
{
    set_format(gl, named_array_set(gl, vaobj), attribindex, INTEGER_ARRAY_RULES, size, type, relativeoffset);
}

void gl_vertex_attrib_l_format(GlContext *gl, GLuint attribindex, GLint size, GLenum type, GLuint relativeoffset)
{
    set_format(gl, bound_array_set(gl), attribindex, DOUBLE_ARRAY_RULES, size, type, relativeoffset);
}

void gl_vertex_array_attrib_l_format(GlContext *gl, GLuint vaobj, GLuint attribindex, GLint size, GLenum type,
                                     GLuint relativeoffset)
{
    set_format(gl, named_array_set(gl, vaobj), attribindex, DOUBLE_ARRAY_RULES, size, type, relativeoffset);
}

void array_set_enable(ArraySet *set, int array, bool enabled)
{
    if (array >= 0)
        set->enabled = enabled ? set->enabled | slot_bit(array) : set->enabled & ~slot_bit(array);
}

void gl_enable_vertex_array_attrib(GlContext *gl, GLuint vaobj, GLuint index)
{
    ArraySet *set = named_array_set(gl, vaobj);
    if (set)
        array_set_enable(set, array_of_generic(gl, index), true);
}

void gl_disable_vertex_array_attrib(GlContext *gl, GLuint vaobj, GLuint index)
{
    ArraySet *set = named_array_set(gl, vaobj);
    if (set)
        array_set_enable(set, array_of_generic(gl, index), false);
}

/* ---- Bindings ---- */

static void set_binding(GlContext *gl, ArraySet *set, GLuint attribute, GLuint binding)
{
    ClientArray *array = find_generic(gl, set, attribute);
    int number = array ? array_of_generic(gl, binding) : -1;
    if (number >= 0)
        array->binding = (uint8_t)number;
}

void gl_vertex_attrib_binding(GlContext *gl, GLuint attribindex, GLuint bindingindex)
{
    set_binding(gl, bound_array_set(gl), attribindex, bindingindex);
}

void gl_vertex_array_attrib_binding(GlContext *gl, GLuint vaobj, GLuint attribindex, GLuint bindingindex)
{
    set_binding(gl, named_array_set(gl, vaobj), attribindex, bindingindex);
}

static void set_divisor(GlContext *gl, ArraySet *set, GLuint binding, GLuint divisor)
{
    ClientArray *array = find_generic(gl, set, binding);
    if (array)
        array->source.divisor = divisor;
}

void gl_vertex_binding_divisor(GlContext *gl, GLuint bindingindex, GLuint divisor)
{
    set_divisor(gl, bound_array_set(gl), bindingindex, divisor);
}

void gl_vertex_array_binding_divisor(GlContext *gl, GLuint vaobj, GLuint bindingindex, GLuint divisor)
{
    set_divisor(gl, named_array_set(gl, vaobj), bindingindex, divisor);
}

static void bind_buffer(GlContext *gl, ArraySet *set, GLuint binding, GLuint name, GLintptr offset, GLsizei stride,
                        BindRule rule)
{
    ClientArray *array = find_generic(gl, set, binding);
    if (!array)
        return;
    REQUIRE(gl, offset >= 0 && stride >= 0, GL_INVALID_VALUE, "the offset or stride is negative");

    if (!bind_buffer_name(gl, &array->source.buffer, name, rule))
        return;
    array->source.offset = (uintptr_t)offset;
    array->source.stride = (uint32_t)stride;
    set->in_client_memory &= ~slot_bit((int)(array - set->array));
}

void gl_bind_vertex_buffer(GlContext *gl, GLuint bindingindex, GLuint buffer, GLintptr offset, GLsizei stride)
{
    bind_buffer(gl, bound_array_set(gl), bindingindex, buffer, offset, stride, BIND_GENERATED);
}

void gl_vertex_array_vertex_buffer(GlContext *gl, GLuint vaobj, GLuint bindingindex, GLuint buffer, GLintptr offset,
                                   GLsizei stride)
{
    bind_buffer(gl, named_array_set(gl, vaobj), bindingindex, buffer, offset, stride, BIND_GENERATED);
}

/* A bad entry raises its error, and the others are still bound. */
static void bind_buffers(GlContext *gl, ArraySet *set, GLuint first, GLsizei count, const GLuint *names,
                         const GLintptr *offsets, const GLsizei *strides)
{
    if (!set || !check_binding_run(gl, first, count, MAX_GENERIC_ATTRIBUTES))
        return;
    for (GLsizei i = 0; i < count; i++)
        bind_buffer(gl, set, first + (GLuint)i, names ? names[i] : 0, names ? offsets[i] : 0,
                    names ? strides[i] : DEFAULT_BINDING_STRIDE, BIND_EXISTING);
}

void gl_bind_vertex_buffers(GlContext *gl, GLuint first, GLsizei count, const GLuint *buffers, const GLintptr *offsets,
                            const GLsizei *strides)
{
    bind_buffers(gl, bound_array_set(gl), first, count, buffers, offsets, strides);
}

void gl_vertex_array_vertex_buffers(GlContext *gl, GLuint vaobj, GLuint first, GLsizei count, const GLuint *buffers,
                                    const GLintptr *offsets, const GLsizei *strides)
{
    bind_buffers(gl, named_array_set(gl, vaobj), first, count, buffers, offsets, strides);
}

void gl_vertex_array_element_buffer(GlContext *gl, GLuint vaobj, GLuint buffer)
{
    ArraySet *set = named_array_set(gl, vaobj);
    if (set)
        bind_buffer_name(gl, &set->element_buffer, buffer, BIND_EXISTING);
}
