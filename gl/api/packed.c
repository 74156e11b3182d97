/* The attribute functions that take four components in one word. They unpack it and go through the dispatch table
 * again, so that a display list keeps plain vectors. */
#include "gl/context.h"
#include "gl/dispatch.h"

/* False, with the error raised, if the type is not a packed one. */
static bool unpack(GlContext *gl, PackedVector packed, Vec4 *vector)
{
    bool is_signed = packed.type == GL_INT_2_10_10_10_REV;
    REQUIRE_OR(gl, is_signed || packed.type == GL_UNSIGNED_INT_2_10_10_10_REV, false, GL_INVALID_ENUM,
               "0x%X is not a packed type", packed.type);

    FloatMode mode = float_mode_enter();
    *vector = (Vec4){0, 0, 0, 1};
    for (int i = 0; i < packed.size; i++) {
        int largest = i < 3 ? 1023 : 3;
        int value = (int)(packed.word >> 10 * i) & largest;
        if (is_signed && value > largest / 2)
            value -= largest + 1;
        (*vector)[i] =
            packed.is_normalized ? (float)(is_signed ? 2 * value + 1 : value) / (float)largest : (float)value;
    }
    float_mode_leave(mode);
    return true;
}

void gl_vertex_packed(GlContext *gl, PackedVector value)
{
    Vec4 vector;
    if (unpack(gl, value, &vector))
        gl->dispatch->vertex(gl, vector);
}

void gl_attribute_packed(GlContext *gl, int slot, PackedVector value)
{
    Vec4 vector;
    if (unpack(gl, value, &vector))
        gl->dispatch->attribute(gl, slot, vector);
}

void gl_multi_tex_coord_packed(GlContext *gl, GLenum texture, PackedVector value)
{
    Vec4 vector;
    if (unpack(gl, value, &vector))
        gl->dispatch->multi_tex_coord(gl, texture, vector);
}

void gl_vertex_attrib_packed(GlContext *gl, GLuint index, PackedVector value)
{
    Vec4 vector;
    if (unpack(gl, value, &vector))
        gl->dispatch->vertex_attrib(gl, index, vector);
}
