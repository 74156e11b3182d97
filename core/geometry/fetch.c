/* Vertex fetch: from arrays of any type to rows. */
#include "core/geometry/geometry.h"
#include "core/image/lanes.h"

enum { READ_AHEAD = 4096 };

static void fill_row(Row *row, int count, f32x8 value)
{
    for (int i = 0; i < count; i += 4 * LANES) {
        SIMD_UNROLL
        for (int k = 0; k < 4; k++)
            f32x8_store(&row->lane[i + k * LANES], value);
    }
}

/* Loads the first 16 bytes of eight elements: each word in a vector of its own. */
SIMD_INLINE void load_elements(f32x8 words[4], const char *data, size_t stride, const uint32_t *elements)
{
    const char *element[LANES];
    SIMD_UNROLL
    for (int lane = 0; lane < LANES; lane++)
        element[lane] = data + elements[lane] * stride;
    /* Most meshes are read in order, and the CPU's own prefetching stops at each page. */
    SIMD_UNROLL
    for (int lane = 0; lane < LANES; lane += 2)
        __builtin_prefetch((const void *)((uintptr_t)element[lane] + READ_AHEAD));
    f32x8_load_records(words, element, 0);
}

/* Fills all four rows, those past the array's components with whatever follows them. */
static void fetch_words(const char *data, size_t stride, const uint32_t *elements, int count, Row rows[4])
{
    FOR_EACH_VECTOR (i, count) {
        f32x8 words[4];
        load_elements(words, data, stride, elements + i);
        SIMD_UNROLL
        for (int c = 0; c < 4; c++)
            f32x8_store(&rows[c].lane[i], words[c]);
    }
}

static void fetch_doubles(const VertexArray *array, const uint32_t *elements, int count, Row rows[4])
{
    FOR_EACH_VECTOR (first, count) {
        for (int i = first; i < first + LANES; i++) {
            const char *element = (const char *)array->data + (size_t)elements[i] * array->stride;
            for (int c = 0; c < array->components; c++) {
                double wide;
                memcpy(&wide, element + (size_t)c * sizeof wide, sizeof wide);
                rows[c].lane[i] = (float)wide;
            }
        }
    }
}

static void fetch_decoded(const VertexArray *array, const Codec *codec, const uint32_t *elements, int count,
                          Row rows[4])
{
    bool is_fixed = array->type == ELEMENT_FIXED;
    FOR_EACH_VECTOR (i, count) {
        f32x8 words[4];
        load_elements(words, array->data, array->stride, elements + i);
        for (int c = 0; c < array->components; c++) {
            const ChannelCodec *channel = &codec->channel[c];
            f32x8 value = decode_channel_as(channel->coding, channel, (u32x8)words[channel->word]);
            f32x8_store(&rows[c].lane[i], is_fixed ? value * 0x1p-16f : value);
        }
    }
}

/* With `elements` NULL, every vertex takes `element`. */
static void fetch_array(Geometry *geometry, const VertexArray *array, const uint32_t *elements, uint32_t element,
                        int count, Row rows[4])
{
    uint32_t same[LANES];
    for (int i = 0; i < LANES; i++)
        same[i] = element;
    const uint32_t *fetched = elements ? elements : same;
    int fetched_count = elements ? count : 1;
    if (array->type == ELEMENT_FLOAT)
        fetch_words(array->data, array->stride, fetched, fetched_count, rows);
    else if (array->type == ELEMENT_DOUBLE)
        fetch_doubles(array, fetched, fetched_count, rows);
    else
        fetch_decoded(array, array_codec(&geometry->codecs[array->slot], array), fetched, fetched_count, rows);

    f32x8 one = array->flags & ARRAY_INTEGER ? (f32x8)i32x8_splat(1) : f32x8_splat(1);
    for (int c = elements ? array->components : 0; c < 4; c++)
        fill_row(&rows[c], count, c < array->components ? f32x8_load(rows[c].lane) : c == 3 ? one : f32x8_splat(0));
}

static uint32_t instance_element(const Draw *draw, const VertexArray *array, uint32_t instance)
{
    uint32_t element = (draw->first_instance + instance) / array->divisor - draw->first_instance / array->divisor;
    return element < array->last_element ? element : array->last_element;
}

/* Instances rise from vertex to vertex, so a block whose ends agree has only one. */
static void fetch_per_instance(Geometry *geometry, const VertexArray *array, int first, int count, Row rows[4])
{
    const Draw *draw = geometry->draw;
    const uint32_t *instance = &geometry->instance[first];
    if (!draw->further_instances || instance[0] == instance[count - 1]) {
        fetch_array(geometry, array, NULL, draw->further_instances ? instance_element(draw, array, *instance) : 0,
                    count, rows);
        return;
    }
    uint32_t elements[TS_BATCH];
    FOR_EACH_VECTOR (i, count)
        u32x8_store(elements + i, u32x8_min(u32x8_load(instance + i), u32x8_splat(array->last_element)));
    if (array->divisor > 1)
        for (int i = 0; i < count; i++)
            elements[i] =
                i > 0 && instance[i] == instance[i - 1] ? elements[i - 1] : instance_element(draw, array, instance[i]);
    fetch_array(geometry, array, elements, 0, count, rows);
}

/* `numbers` may be NULL, for zeros. */
static void make_ids(const uint32_t *numbers, uint32_t offset, int count, Row *row)
{
    FOR_EACH_VECTOR (i, count)
        u32x8_store(&row->lane[i], (numbers ? u32x8_load(numbers + i) : u32x8_splat(0)) + offset);
}

static const VertexArray *find_array(const Draw *draw, int slot)
{
    for (int i = 0; i < draw->array_count; i++)
        if (draw->arrays[i].slot == slot)
            return &draw->arrays[i];
    return NULL;
}

void fetch_slot(Geometry *geometry, int slot, int first, int count, Row rows[4])
{
    const Draw *draw = geometry->draw;
    const VertexArray *array = find_array(draw, slot);
    if (array && array->divisor)
        fetch_per_instance(geometry, array, first, count, rows);
    else if (array)
        fetch_array(geometry, array, array->stride ? &geometry->source[first] : NULL, 0, count, rows);
    else if (slot == ATTRIBUTE_VERTEX_ID)
        make_ids(&geometry->source[first], draw->first_vertex, count, rows);
    else if (slot == ATTRIBUTE_INSTANCE_ID)
        make_ids(draw->further_instances ? &geometry->instance[first] : NULL, draw->first_instance, count, rows);
    else
        for (int c = 0; c < 4; c++)
            fill_row(&rows[c], count, f32x8_splat(c == 3));
}
