/* Vertex arrays as the application described them, and the objects that hold them.
 *
 * An array is a format, and a binding that says where its elements are. Several arrays may share a binding. The calls
 * that take a pointer set both, and give the array the binding of its own number. */
#pragma once

#include "core/geometry/vertex_format.h"
#include "gl/error.h"
#include "gl/objects/buffer.h"

/* An array is numbered by its attribute slot, but for generic attribute 0, which takes the position's place. Bindings
 * are numbered likewise. */
enum { ARRAY_GENERIC_ZERO = ATTRIBUTE_COLOR_INDEX + 1, ARRAY_COUNT };

_Static_assert(ARRAY_COUNT <= 64, "a set of arrays is one word");

enum {
    MAX_ARRAY_STRIDE = INT32_MAX, /* OpenGL had no limit before 4.4, so no stride is refused */
    MAX_RELATIVE_OFFSET = UINT16_MAX,
    DEFAULT_BINDING_STRIDE = 16,
};

typedef struct {
    uint16_t gl_type;
    uint8_t components;
    uint8_t type;  /* an ElementType */
    uint8_t flags; /* ARRAY_ */
    uint16_t relative_offset;
} ArrayFormat;

typedef struct {
    Buffer *buffer;
    uintptr_t offset;
    uint32_t stride;
    GLuint divisor;
} ArrayBinding;

/* The attribute and the binding of one number. They lie together because they are mostly used together. */
typedef struct {
    ArrayFormat format;
    ArrayBinding source;
    uint8_t binding; /* that the attribute reads from */
    int stride;      /* these two as they were last given, only for queries */
    const void *pointer;
} ClientArray;

typedef struct {
    uint64_t enabled;
    uint64_t in_client_memory; /* the bindings whose offset is an address */
    uint64_t with_upper_half;  /* the arrays of three or four 64-bit components, which feed two slots */
    Buffer *element_buffer;
    ClientArray array[ARRAY_COUNT];
} ArraySet;

typedef struct {
    GlObject object;
    ArraySet set;
} ArrayObject;

typedef struct Arrays {
    ArrayObject *bound, *unnamed;
    Buffer *array_buffer;
    int active_texture;
    ArrayCodec codecs[CURRENT_COUNT], packed_codec; /* for reading single elements */
} Arrays;

static inline const ArrayBinding *array_binding(const ArraySet *set, const ClientArray *array)
{
    return &set->array[array->binding].source;
}

/* Whether its doubles stay doubles. */
static inline bool is_long_format(ArrayFormat format)
{
    return format.type == ELEMENT_DOUBLE && format.flags & ARRAY_INTEGER;
}

static inline void array_set_format(ArraySet *set, int array, ArrayFormat format)
{
    set->array[array].format = format;
    set->with_upper_half &= ~slot_bit(array);
    set->with_upper_half |= is_long_format(format) && format.components > 2 ? slot_bit(array) : 0;
}

/* The slots that the enabled arrays feed. */
static inline uint64_t array_set_slots(const ArraySet *set)
{
    uint64_t others = slot_bit(ARRAY_GENERIC_ZERO) - 1, wide = set->enabled & set->with_upper_half;
    uint64_t upper = (wide & others) >> ATTRIBUTE_GENERIC | wide >> ARRAY_GENERIC_ZERO;
    return (set->enabled & others) | set->enabled >> ARRAY_GENERIC_ZERO | upper << ATTRIBUTE_UPPER;
}

static inline bool is_upper_slot(int slot)
{
    return slot >= ATTRIBUTE_UPPER && slot < ATTRIBUTE_UPPER + TS_GENERIC_ATTRIBUTES;
}

static inline const ClientArray *array_for_slot(const ArraySet *set, int slot)
{
    if (is_upper_slot(slot))
        return &set->array[slot == ATTRIBUTE_UPPER ? ARRAY_GENERIC_ZERO : slot - ATTRIBUTE_UPPER + ATTRIBUTE_GENERIC];
    bool is_replaced = slot == ATTRIBUTE_POSITION && (set->enabled & slot_bit(ARRAY_GENERIC_ZERO));
    return &set->array[is_replaced ? ARRAY_GENERIC_ZERO : slot];
}

/* An array, as it is read now. */
typedef struct {
    VertexArray array; /* from element 0 */
    Buffer *buffer;
    uint32_t extent; /* how many elements may be read. Client memory has no end that we know of. */
} ArraySource;

static inline ArraySource array_source(const ArraySet *set, int slot)
{
    const ClientArray *array = array_for_slot(set, slot);
    const ArrayBinding *binding = array_binding(set, array);
    ArrayFormat format = array->format;
    ArraySource source = {
        {NULL, binding->stride, (uint8_t)slot, format.components, format.type, format.flags, binding->divisor, 0},
        binding->buffer,
        0};
    size_t offset = binding->offset + format.relative_offset, bytes = element_bytes(format.type, format.components);
    if (is_long_format(format)) { /* read as floats, whose bits are copied */
        size_t skipped = is_upper_slot(slot) ? sizeof(Vec4) : 0;
        offset += skipped;
        bytes -= skipped;
        source.array.type = ELEMENT_FLOAT;
        source.array.components = (uint8_t)min_int((int)(bytes / sizeof(float)), 4);
    }
    if (!source.buffer) {
        source.array.data = (const void *)offset; /* NOLINT(performance-no-int-to-ptr) */
        source.extent = set->in_client_memory >> array->binding & 1 ? UINT32_MAX : 0;
    } else if (offset <= source.buffer->size && bytes <= source.buffer->size - offset) {
        uint32_t rest = (uint32_t)(source.buffer->size - offset - bytes);
        source.array.data = source.buffer->store->bytes + offset;
        source.extent = binding->stride ? rest / binding->stride + 1 : UINT32_MAX;
    }
    return source;
}

/* Waits until the buffer can be read, while other contexts run. False, with the error raised, if it is mapped. */
static inline bool array_prepare_buffer(GlContext *gl, Buffer *buffer)
{
    if (buffer_has_writers(buffer))
        buffer_prepare_read(gl, buffer);
    REQUIRE_OR(gl, !buffer_is_off_limits(buffer), false, GL_INVALID_OPERATION, "buffer %u is mapped",
               buffer->object.name);
    return true;
}

/* For glArrayElement: reads an element of each enabled array into `values`, by slot, and returns those slots. */
uint64_t arrays_read_element(GlContext *gl, GLint index, Vec4 values[CURRENT_COUNT]);
/* Whether glArrayElement, given this index, restarts the primitive instead. */
bool arrays_restart_at(const GlContext *gl, GLint index);

bool arrays_init(GlContext *gl);
void arrays_destroy(GlContext *gl);
void arrays_detach_buffer(GlContext *gl, const Buffer *buffer);
/* Makes `to` the same, references to buffers included. */
void array_set_assign(ArraySet *to, const ArraySet *from);
void array_set_release(ArraySet *set);

/* The arrays of the bound object, or of a named one. NULL, with the error raised, if there is none: only the
 * compatibility profile counts the unnamed object as one. */
ArraySet *bound_array_set(GlContext *gl);
ArraySet *named_array_set(GlContext *gl, GLuint name);

/* The array that a capability such as GL_NORMAL_ARRAY names, or -1. */
int array_of_capability(const GlContext *gl, GLenum name);
/* It takes -1 for an array that was not found. */
void array_set_enable(ArraySet *set, int array, bool enabled);
bool arrays_get(GlContext *gl, GLenum name, Answer answer);
bool arrays_get_indexed(GlContext *gl, GLenum name, GLuint index, Answer answer);
