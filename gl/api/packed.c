/* The attribute functions that take four components in one word. They unpack it and go through the dispatch table
 * again, so that a display list keeps plain vectors. */
#include "gl/context.h"
#include "gl/dispatch.h"
#include "gl/draw/array_format.h"

/* False, with the error raised, if the type is not a packed one. Only generic attributes take the one of floats. */
static bool unpack(GlContext *gl, PackedVector packed, bool is_generic, Vec4 *vector)
{
    ElementType type = element_type_of(gl, packed.type);
    REQUIRE_OR(gl, element_is_packed(type) && (type != ELEMENT_FLOAT_10_11_11 || (is_generic && packed.size < 4)),
               false, GL_INVALID_ENUM, "0x%X is not a packed type", packed.type);

    VertexArray array = {.components = 4, .type = (uint8_t)type, .flags = packed.is_normalized ? ARRAY_NORMALIZED : 0};
    float element[4];
    FloatMode mode = float_mode_enter();
    array_read_element(&gl->arrays->packed_codec, &array, &packed.word, element);
    float_mode_leave(mode);
    *vector = (Vec4){0, 0, 0, 1};
    for (int i = 0; i < packed.size; i++)
        (*vector)[i] = element[i];
    return true;
}

void gl_vertex_packed(GlContext *gl, PackedVector value)
{
    Vec4 vector;
    if (unpack(gl, value, false, &vector))
        gl->dispatch->vertex(gl, vector);
}

void gl_attribute_packed(GlContext *gl, int slot, PackedVector value)
{
    Vec4 vector;
    if (unpack(gl, value, false, &vector))
        gl->dispatch->attribute(gl, slot, vector);
}

void gl_multi_tex_coord_packed(GlContext *gl, GLenum texture, PackedVector value)
{
    Vec4 vector;
    if (unpack(gl, value, false, &vector))
        gl->dispatch->multi_tex_coord(gl, texture, vector);
}

void gl_vertex_attrib_packed(GlContext *gl, GLuint index, PackedVector value)
{
    Vec4 vector;
    if (unpack(gl, value, true, &vector))
        gl->dispatch->vertex_attrib(gl, index, vector);
}
