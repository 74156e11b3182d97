/* Vertex arrays as the application described them, and the objects that hold them. */
#pragma once

#include "core/geometry/vertex_format.h"
#include "gl/objects/buffer.h"

/* An array is numbered by its attribute slot, but for generic attribute 0, which takes the position's place. */
enum { ARRAY_GENERIC_ZERO = CURRENT_COUNT, ARRAY_COUNT };

typedef struct {
    const void *pointer; /* an offset, if there is a buffer */
    Buffer *buffer;
    int stride; /* as given */
    GLuint divisor;
    uint16_t gl_type;
    uint8_t components;
    uint8_t type;     /* an ElementType */
    uint8_t flags;    /* ARRAY_ */
    bool lost_buffer; /* `pointer` is an offset into a buffer that was deleted */
} ClientArray;

typedef struct {
    uint64_t enabled;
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
    ArrayCodec codecs[CURRENT_COUNT]; /* for reading single elements */
} Arrays;

static inline size_t array_element_bytes(const ClientArray *array)
{
    return element_bytes(array->type, array->components);
}

static inline size_t array_stride(const ClientArray *array)
{
    return array->stride ? (size_t)array->stride : array_element_bytes(array);
}

/* The slots that the enabled arrays feed. */
static inline uint64_t array_set_slots(const ArraySet *set)
{
    return (set->enabled & (slot_bit(ARRAY_GENERIC_ZERO) - 1)) | set->enabled >> ARRAY_GENERIC_ZERO;
}

static inline const ClientArray *array_for_slot(const ArraySet *set, int slot)
{
    bool is_replaced = slot == ATTRIBUTE_POSITION && (set->enabled & slot_bit(ARRAY_GENERIC_ZERO));
    return &set->array[is_replaced ? ARRAY_GENERIC_ZERO : slot];
}

/* All but where its elements are. */
static inline VertexArray array_describe(const ClientArray *array, int slot)
{
    return (VertexArray){.stride = (uint32_t)array_stride(array),
                         .slot = (uint8_t)slot,
                         .components = array->components,
                         .type = array->type,
                         .flags = array->flags,
                         .divisor = array->divisor};
}

/* How many elements may be read, and where the first is. Client memory has no end that we know of. */
uint32_t array_extent(const ClientArray *array, const uint8_t **first);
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

/* The array that a capability such as GL_NORMAL_ARRAY names, or -1. */
int array_of_capability(const GlContext *gl, GLenum name);
/* -1, with the error raised, for a bad index. */
int array_of_generic(GlContext *gl, GLuint index);
bool arrays_get(GlContext *gl, GLenum name, Answer answer);
