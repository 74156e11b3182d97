/* Vertex fetch: from arrays of any type to rows of floats. */
#include "core/geometry/geometry.h"
#include "simd/vector.h"

enum { READ_AHEAD = 4096 };

static const float default_value[4] = {0, 0, 0, 1};

static void fill_row(Row *row, int count, float value)
{
    for (int i = 0; i < count; i += 4 * LANES) {
        SIMD_UNROLL
        for (int k = 0; k < 4; k++)
            f32x8_store(&row->lane[i + k * LANES], f32x8_splat(value));
    }
}

/* Component c of eight elements, of which `words` holds the first 16 bytes. */
SIMD_INLINE f32x8 integer_component(const VertexArray *array, const f32x8 words[4], int c)
{
    static const uint8_t bits_of[] = {8, 8, 16, 16, 32, 32};
    int bits = bits_of[array->type];
    bool is_signed = array->type % 2 == 0;
    u32x8 top = (u32x8)words[c * bits / 32] << (32 - bits - c * bits % 32);
    f32x8 value;
    if (is_signed)
        value = f32x8_from_int((i32x8)top >> (32 - bits));
    else if (bits < 32)
        value = f32x8_from_int((i32x8)(top >> (32 - bits)));
    else
        value = f32x8_from_int((i32x8)(top >> 16)) * 65536.0f + f32x8_from_int((i32x8)(top & 0xFFFF));
    if (!array->normalized)
        return value;
    return (is_signed ? value * 2.0f + 1.0f : value) / (float)(UINT32_MAX >> (32 - bits));
}

SIMD_INLINE f32x8 double_component(const char *const element[LANES], int c)
{
    f32x8 value;
    for (int i = 0; i < LANES; i++) {
        double wide;
        memcpy(&wide, element[i] + (size_t)c * sizeof wide, sizeof wide);
        value[i] = (float)wide;
    }
    return value;
}

SIMD_INLINE void find_elements(const char *element[LANES], const char *data, size_t stride, const uint32_t *places)
{
    SIMD_UNROLL
    for (int lane = 0; lane < LANES; lane++)
        element[lane] = data + places[lane] * stride;
}

/* Fills all four rows, those past the array's components with whatever follows them. */
static void fetch_floats(const char *data, size_t stride, const uint32_t *places, int count, Row rows[4])
{
    FOR_EACH_VECTOR (i, count) {
        const char *element[LANES];
        f32x8 words[4];
        find_elements(element, data, stride, places + i);
        /* Most meshes are read in order, and the CPU's own prefetching stops at each page. */
        SIMD_UNROLL
        for (int lane = 0; lane < LANES; lane += 2)
            __builtin_prefetch((const void *)((uintptr_t)element[lane] + READ_AHEAD));
        f32x8_load_records(words, element, 0);
        SIMD_UNROLL
        for (int c = 0; c < 4; c++)
            f32x8_store(&rows[c].lane[i], words[c]);
    }
}

static void fetch_converted(const VertexArray *array, const uint32_t *places, int count, Row rows[4])
{
    FOR_EACH_VECTOR (i, count) {
        const char *element[LANES];
        f32x8 words[4];
        find_elements(element, array->data, array->stride, places + i);
        f32x8_load_records(words, element, 0);
        for (int c = 0; c < array->components; c++)
            f32x8_store(&rows[c].lane[i], array->type == ELEMENT_DOUBLE ? double_component(element, c)
                                                                        : integer_component(array, words, c));
    }
}

static const VertexArray *find_array(const Draw *draw, int slot)
{
    for (int i = 0; i < draw->array_count; i++)
        if (draw->arrays[i].slot == slot)
            return &draw->arrays[i];
    return NULL;
}

void fetch_array(const Draw *draw, int slot, const uint32_t *places, int count, Row rows[4])
{
    const VertexArray *array = find_array(draw, slot);
    int given = array ? array->components : 0, varying = array && array->stride ? given : 0;
    if (array && array->type == ELEMENT_FLOAT)
        fetch_floats(array->data, array->stride, places, varying ? count : 1, rows);
    else if (array)
        fetch_converted(array, places, varying ? count : 1, rows);
    for (int c = varying; c < 4; c++)
        fill_row(&rows[c], count, c < given ? rows[c].lane[0] : default_value[c]);
}

void fetch_inputs(const Draw *draw, uint64_t slots, const uint32_t *places, VertexBatch *batch)
{
    FOR_EACH_BIT (slot, slots)
        fetch_array(draw, (int)slot, places, batch->count, batch->input[slot]);
}
