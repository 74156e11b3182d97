/* The formats of attributes, and the bindings that they read from. The bound and the named form of each call share a
 * function, which takes NULL for an object that was not found. */
#include "gl/context.h"
#include "gl/draw/arrays.h"
#include "gl/draw/current.h"
#include "gl/objects/bindings.h"

int array_of_generic(GlContext *gl, GLuint index)
{
    REQUIRE_OR(gl, index < MAX_GENERIC_ATTRIBUTES, -1, GL_INVALID_VALUE,
               "index %u is past the last of the %d attributes and bindings", index, MAX_GENERIC_ATTRIBUTES);
    return index == 0 ? ARRAY_GENERIC_ZERO : ATTRIBUTE_GENERIC + (int)index;
}

/* NULL if there is none; the error has been raised. */
static ClientArray *find_generic(GlContext *gl, ArraySet *set, GLuint index)
{
    int array = set ? array_of_generic(gl, index) : -1;
    return array < 0 ? NULL : &set->array[array];
}

/* ---- Formats ---- */

ElementType element_type_of(const GlContext *gl, GLenum type)
{
    _Static_assert(GL_FLOAT - GL_BYTE == ELEMENT_FLOAT, "the first element types are in GL's order");
    enum { HALF_FLOAT_OES = 0x8D61 };
    switch (type) {
    case GL_DOUBLE:
        return gl->api & API_DESKTOP ? ELEMENT_DOUBLE : ELEMENT_TYPE_COUNT;
    case HALF_FLOAT_OES:
        return gl->api & API_ES ? ELEMENT_HALF : ELEMENT_TYPE_COUNT;
    case GL_HALF_FLOAT:
        return ELEMENT_HALF;
    case GL_FIXED:
        return ELEMENT_FIXED;
    case GL_INT_2_10_10_10_REV:
        return ELEMENT_INT_2_10_10_10;
    case GL_UNSIGNED_INT_2_10_10_10_REV:
        return ELEMENT_UINT_2_10_10_10;
    case GL_UNSIGNED_INT_10F_11F_11F_REV:
        return gl->api & API_DESKTOP ? ELEMENT_FLOAT_10_11_11 : ELEMENT_TYPE_COUNT;
    default:
        return type >= GL_BYTE && type <= GL_FLOAT ? (ElementType)(type - GL_BYTE) : ELEMENT_TYPE_COUNT;
    }
}

ArrayRules float_array_rules(const GlContext *gl, bool is_normalized)
{
    return (ArrayRules){1, 4, COLOR_TYPES | 1 << ELEMENT_FIXED | 1 << ELEMENT_FLOAT_10_11_11,
                        (is_normalized ? ARRAY_NORMALIZED : 0) | (gl->api & API_DESKTOP ? ARRAY_BGRA : 0)};
}

bool array_format_of(GlContext *gl, ArrayRules rules, GLint size, GLenum type, ArrayFormat *format)
{
    ElementType element = element_type_of(gl, type);
    bool is_bgra = size == GL_BGRA && rules.flags & ARRAY_BGRA;
    REQUIRE_OR(gl, rules.types >> element & 1, false, GL_INVALID_ENUM, "0x%X is not a type of this array", type);
    if (is_bgra) {
        REQUIRE_OR(gl, (PACKED_TYPES | 1 << ELEMENT_UINT8) >> element & 1 && rules.flags & ARRAY_NORMALIZED, false,
                   GL_INVALID_OPERATION, "GL_BGRA needs unsigned bytes or packed integers, normalized");
    } else {
        int packed_size = element == ELEMENT_FLOAT_10_11_11 ? 3 : rules.max_size;
        REQUIRE_OR(gl, size >= rules.min_size && size <= rules.max_size, false, GL_INVALID_VALUE,
                   "size must be from %d to %d", rules.min_size, rules.max_size);
        REQUIRE_OR(gl, !element_is_packed(element) || size == packed_size, false, GL_INVALID_OPERATION,
                   "this packed type needs a size of %d", packed_size);
    }
    *format = (ArrayFormat){(uint16_t)type, (uint8_t)(is_bgra ? 4 : size), (uint8_t)element,
                            (uint8_t)(is_bgra ? rules.flags : rules.flags & ~ARRAY_BGRA), 0};
    return true;
}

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
