/* The calls that describe an array with a pointer, and the rest of the client state. */
#include "gl/draw/array_format.h"

/* Sets of ElementTypes. */
enum {
    COORDINATE_TYPES = REAL_TYPES | PACKED_TYPES | 1 << ELEMENT_INT16 | 1 << ELEMENT_INT32,
    INDEX_TYPES =
        1 << ELEMENT_UINT8 | 1 << ELEMENT_INT16 | 1 << ELEMENT_INT32 | 1 << ELEMENT_FLOAT | 1 << ELEMENT_DOUBLE,
    ES1_REAL_TYPES = 1 << ELEMENT_FIXED | 1 << ELEMENT_FLOAT,
    ES1_COORDINATE_TYPES = ES1_REAL_TYPES | 1 << ELEMENT_INT8 | 1 << ELEMENT_INT16,
};

/* For the arrays that both the compatibility profile and OpenGL ES 1 have. */
static ArrayRules rules_of(const GlContext *gl, int slot)
{
    static const ArrayRules rules[][2] = {
        [ATTRIBUTE_POSITION] = {{2, 4, COORDINATE_TYPES, 0}, {2, 4, ES1_COORDINATE_TYPES, 0}},
        [ATTRIBUTE_NORMAL] = {{3, 3, COORDINATE_TYPES | 1 << ELEMENT_INT8, ARRAY_NORMALIZED},
                              {3, 3, ES1_COORDINATE_TYPES, ARRAY_NORMALIZED}},
        [ATTRIBUTE_COLOR] = {{3, 4, COLOR_TYPES, ARRAY_NORMALIZED | ARRAY_BGRA},
                             {4, 4, ES1_REAL_TYPES | 1 << ELEMENT_UINT8, ARRAY_NORMALIZED}},
        [ATTRIBUTE_TEXCOORD] = {{1, 4, COORDINATE_TYPES, 0}, {2, 4, ES1_COORDINATE_TYPES, 0}},
    };
    return rules[slot][gl->api == API_ES1];
}

static bool check_pointer(GlContext *gl, const void *pointer)
{
    const Arrays *arrays = gl->arrays;
    REQUIRE_OR(gl, arrays->bound != arrays->unnamed || gl->api != API_CORE, false, GL_INVALID_OPERATION,
               "the core profile needs a vertex array object to be bound");
    REQUIRE_OR(gl, arrays->bound == arrays->unnamed || arrays->array_buffer || !pointer, false, GL_INVALID_OPERATION,
               "a vertex array object cannot point to client memory");
    return true;
}

static void set_pointer(GlContext *gl, int index, ArrayRules rules, GLint size, GLenum type, GLsizei stride,
                        const void *pointer)
{
    ArrayFormat format;
    if (index < 0)
        return;
    REQUIRE(gl, stride >= 0, GL_INVALID_VALUE, "the stride is negative");
    if (!array_format_of(gl, rules, size, type, &format) || !check_pointer(gl, pointer))
        return;

    ArraySet *set = &gl->arrays->bound->set;
    ClientArray *array = &set->array[index];
    Buffer *buffer = gl->arrays->array_buffer;
    if (array->source.buffer != buffer)
        OBJECT_BIND(array->source.buffer, buffer);
    array->source.offset = (uintptr_t)pointer;
    array->source.stride = stride ? (uint32_t)stride : (uint32_t)element_bytes(format.type, format.components);
    array_set_format(set, index, format);
    array->binding = (uint8_t)index;
    array->stride = stride;
    array->pointer = pointer;
    set->in_client_memory = (set->in_client_memory & ~slot_bit(index)) | (!buffer && pointer ? slot_bit(index) : 0);
}

void gl_vertex_pointer(GlContext *gl, GLint size, GLenum type, GLsizei stride, const void *pointer)
{
    set_pointer(gl, ATTRIBUTE_POSITION, rules_of(gl, ATTRIBUTE_POSITION), size, type, stride, pointer);
}

void gl_normal_pointer(GlContext *gl, GLenum type, GLsizei stride, const void *pointer)
{
    set_pointer(gl, ATTRIBUTE_NORMAL, rules_of(gl, ATTRIBUTE_NORMAL), 3, type, stride, pointer);
}

void gl_color_pointer(GlContext *gl, GLint size, GLenum type, GLsizei stride, const void *pointer)
{
    set_pointer(gl, ATTRIBUTE_COLOR, rules_of(gl, ATTRIBUTE_COLOR), size, type, stride, pointer);
}

void gl_secondary_color_pointer(GlContext *gl, GLint size, GLenum type, GLsizei stride, const void *pointer)
{
    int components = PACKED_TYPES >> element_type_of(gl, type) & 1 ? 4 : 3;
    ArrayRules rules = {3, components, COLOR_TYPES, ARRAY_NORMALIZED | ARRAY_BGRA};
    set_pointer(gl, ATTRIBUTE_SECONDARY_COLOR, rules, size, type, stride, pointer);
}

void gl_fog_coord_pointer(GlContext *gl, GLenum type, GLsizei stride, const void *pointer)
{
    set_pointer(gl, ATTRIBUTE_FOG_COORD, (ArrayRules){1, 1, REAL_TYPES, 0}, 1, type, stride, pointer);
}

void gl_point_size_pointer(GlContext *gl, GLenum type, GLsizei stride, const void *pointer)
{
    set_pointer(gl, ATTRIBUTE_POINT_SIZE, (ArrayRules){1, 1, ES1_REAL_TYPES, 0}, 1, type, stride, pointer);
}

void gl_index_pointer(GlContext *gl, GLenum type, GLsizei stride, const void *pointer)
{
    set_pointer(gl, ATTRIBUTE_COLOR_INDEX, (ArrayRules){1, 1, INDEX_TYPES, 0}, 1, type, stride, pointer);
}

void gl_tex_coord_pointer(GlContext *gl, GLint size, GLenum type, GLsizei stride, const void *pointer)
{
    int index = ATTRIBUTE_TEXCOORD + gl->arrays->active_texture;
    set_pointer(gl, index, rules_of(gl, ATTRIBUTE_TEXCOORD), size, type, stride, pointer);
}

void gl_edge_flag_pointer(GlContext *gl, GLsizei stride, const void *pointer)
{
    set_pointer(gl, ATTRIBUTE_EDGE_FLAG, (ArrayRules){1, 1, INTEGER_TYPES, 0}, 1, GL_UNSIGNED_BYTE, stride, pointer);
}

void gl_vertex_attrib_pointer(GlContext *gl, GLuint index, GLint size, GLenum type, GLboolean normalized,
                              GLsizei stride, const void *pointer)
{
    set_pointer(gl, array_of_generic(gl, index), float_array_rules(gl, normalized), size, type, stride, pointer);
}

void gl_vertex_attrib_i_pointer(GlContext *gl, GLuint index, GLint size, GLenum type, GLsizei stride,
                                const void *pointer)
{
    set_pointer(gl, array_of_generic(gl, index), INTEGER_ARRAY_RULES, size, type, stride, pointer);
}

void gl_vertex_attrib_l_pointer(GlContext *gl, GLuint index, GLint size, GLenum type, GLsizei stride,
                                const void *pointer)
{
    set_pointer(gl, array_of_generic(gl, index), DOUBLE_ARRAY_RULES, size, type, stride, pointer);
}

void gl_vertex_attrib_divisor(GlContext *gl, GLuint index, GLuint divisor)
{
    int number = array_of_generic(gl, index);
    if (number < 0)
        return;
    ClientArray *array = &gl->arrays->bound->set.array[number];
    array->binding = (uint8_t)number;
    array->source.divisor = divisor;
}

void gl_primitive_restart_index(GlContext *gl, GLuint index)
{
    gl->draw.restart_index = index;
}

static void set_enabled(GlContext *gl, int array, bool enabled)
{
    array_set_enable(&gl->arrays->bound->set, array, enabled);
}

static void set_client_state(GlContext *gl, GLenum name, bool enabled)
{
    if (name == GL_PRIMITIVE_RESTART_NV) {
        gl->draw.restarts = enabled;
        return;
    }
    int array = array_of_capability(gl, name);
    REQUIRE(gl, array >= 0, GL_INVALID_ENUM, "0x%X is not an array", name);

    set_enabled(gl, array, enabled);
}

void gl_enable_client_state(GlContext *gl, GLenum array)
{
    set_client_state(gl, array, true);
}

void gl_disable_client_state(GlContext *gl, GLenum array)
{
    set_client_state(gl, array, false);
}

void gl_enable_vertex_attrib_array(GlContext *gl, GLuint index)
{
    set_enabled(gl, array_of_generic(gl, index), true);
}

void gl_disable_vertex_attrib_array(GlContext *gl, GLuint index)
{
    set_enabled(gl, array_of_generic(gl, index), false);
}

void gl_client_active_texture(GlContext *gl, GLenum texture)
{
    REQUIRE(gl, is_coordinate_unit(texture), GL_INVALID_ENUM, "0x%X is not a texture unit with coordinates", texture);

    gl->arrays->active_texture = (int)(texture - GL_TEXTURE0);
}

/* The sizes of the parts, in their order in memory, from GL_V2F on. */
typedef struct {
    uint8_t texture, color, normal, position;
    bool color_is_bytes;
} InterleavedFormat;

static const InterleavedFormat interleaved_formats[] = {
    {0, 0, 0, 2, false}, {0, 0, 0, 3, false}, {0, 4, 0, 2, true},  {0, 4, 0, 3, true},  {0, 3, 0, 3, false},
    {0, 0, 3, 3, false}, {0, 4, 3, 3, false}, {2, 0, 0, 3, false}, {4, 0, 0, 4, false}, {2, 4, 0, 3, true},
    {2, 3, 0, 3, false}, {2, 0, 3, 3, false}, {2, 4, 3, 3, false}, {4, 4, 3, 4, false},
};

void gl_interleaved_arrays(GlContext *gl, GLenum format, GLsizei stride, const void *pointer)
{
    REQUIRE(gl, stride >= 0, GL_INVALID_VALUE, "the stride is negative");
    REQUIRE(gl, format >= GL_V2F && format <= GL_T4F_C4F_N3F_V4F, GL_INVALID_ENUM, "0x%X is not an array format",
            format);

    InterleavedFormat parts = interleaved_formats[format - GL_V2F];
    /* Only a format that is all position can leave every pointer null. */
    if (!check_pointer(gl, parts.texture || parts.color || parts.normal ? &parts : pointer))
        return;
    const int indexes[] = {ATTRIBUTE_TEXCOORD + gl->arrays->active_texture, ATTRIBUTE_COLOR, ATTRIBUTE_NORMAL,
                           ATTRIBUTE_POSITION};
    const int sizes[] = {parts.texture, parts.color, parts.normal, parts.position};
    if (stride == 0)
        stride = 4 * (parts.texture + (parts.color_is_bytes ? 1 : parts.color) + parts.normal + parts.position);

    uintptr_t address = (uintptr_t)pointer;
    for (int i = 0; i < COUNT_OF(indexes); i++) {
        bool is_bytes = indexes[i] == ATTRIBUTE_COLOR && parts.color_is_bytes;
        set_enabled(gl, indexes[i], sizes[i] > 0);
        if (sizes[i] > 0) {
            /* NOLINTNEXTLINE(performance-no-int-to-ptr): it may be an offset from NULL */
            const void *part = (const void *)address;
            set_pointer(gl, indexes[i], (ArrayRules){1, 4, COLOR_TYPES, is_bytes ? ARRAY_NORMALIZED : 0}, sizes[i],
                        is_bytes ? GL_UNSIGNED_BYTE : GL_FLOAT, stride, part);
        }
        address += (uintptr_t)sizes[i] * (is_bytes ? 1 : 4);
    }
    set_enabled(gl, ATTRIBUTE_EDGE_FLAG, false);
    set_enabled(gl, ATTRIBUTE_COLOR_INDEX, false);
    set_enabled(gl, ATTRIBUTE_SECONDARY_COLOR, false);
    set_enabled(gl, ATTRIBUTE_FOG_COORD, false);
}

/* A lock is only a hint, but old games call it without asking whether it is there. */
void gl_lock_arrays_ext(GlContext *gl, GLint first, GLsizei count)
{
    REQUIRE(gl, first >= 0 && count > 0, GL_INVALID_VALUE, "first is negative, or count is not positive");
    REQUIRE(gl, gl->locked_count == 0, GL_INVALID_OPERATION, "the arrays are locked already");

    gl->locked_first = first;
    gl->locked_count = count;
}

void gl_unlock_arrays_ext(GlContext *gl)
{
    REQUIRE(gl, gl->locked_count > 0, GL_INVALID_OPERATION, "the arrays are not locked");

    gl->locked_first = gl->locked_count = 0;
}
