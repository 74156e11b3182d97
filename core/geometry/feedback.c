/* Transform feedback: the vertices of a batch's elements, written to buffers.
 *
 * A vertex's words are runs of up to four from one slot. Each run is copied as a whole slot's worth, and the next
 * overwrites the excess. The last would spill into another worker's part, so they are put together in scratch memory.
 * Where a vertex has gaps, each run is copied exactly instead.
 */
#include "core/geometry/geometry.h"

#include <string.h>

enum { STAGED_ELEMENTS = 64, SLOT_BYTES = 4 * sizeof(float) };

typedef struct {
    int count;
    bool has_gaps;
    struct {
        uint16_t from, to, bytes; /* the first two are in words, of a stored vertex and of a written one */
    } run[TS_MAX_FEEDBACK_WORDS];
} Runs;

static void find_runs(const OutputStore *store, const uint8_t *words, int word_count, Runs *runs)
{
    runs->count = 0;
    runs->has_gaps = false;
    for (int i = 0; i < word_count; i++) {
        if (words[i] == FEEDBACK_GAP) {
            runs->has_gaps = true;
            continue;
        }
        if (i == 0 || words[i] != words[i - 1] + 1 || words[i] % 4 == 0) {
            const uint8_t *slot = memchr(store->slot, words[i] / 4, (size_t)store->stride);
            runs->run[runs->count].from = (uint16_t)((slot - store->slot) * 4 + words[i] % 4);
            runs->run[runs->count].to = (uint16_t)i;
            runs->run[runs->count++].bytes = 0;
        }
        runs->run[runs->count - 1].bytes += sizeof(float);
    }
}

static const float *corner_words(Geometry *geometry, const Element *element, int k)
{
    return *stored_vertex(&geometry->varyings, (int)(k < 2 ? element->vertex[k] : element->third_vertex));
}

static void write_around_gaps(Geometry *geometry, const Runs *runs, int count, uint8_t *to, size_t stride)
{
    for (const Element *element = geometry->elements; element < geometry->elements + count; element++)
        for (int k = 0; k <= (int)geometry->kind - ELEMENT_POINTS; k++, to += stride)
            for (int i = 0; i < runs->count; i++)
                memcpy(to + runs->run[i].to * sizeof(float), corner_words(geometry, element, k) + runs->run[i].from,
                       runs->run[i].bytes);
}

/* Returns how many bytes it has put in scratch memory. */
static size_t stage_elements(Geometry *geometry, const Runs *runs, const Element *elements, int count)
{
    uint8_t *start = geometry->batch.vertex.scratch, *to = start;
    int corners = (int)geometry->kind - ELEMENT_POINTS + 1;
    for (const Element *element = elements; element < elements + count; element++) {
        for (int k = 0; k < corners; k++) {
            const uint8_t *vertex = (const uint8_t *)corner_words(geometry, element, k);
            for (int i = 0; i < runs->count; to += runs->run[i++].bytes)
                memcpy(to, vertex + runs->run[i].from * sizeof(float), SLOT_BYTES);
        }
    }
    return (size_t)(to - start);
}

void feed_back_batch(Geometry *geometry)
{
    const Feedback *feedback = geometry->feedback;
    uint64_t first = geometry->next_primitive[geometry->stream], end = feedback->room[geometry->stream];
    uint64_t room = first < end ? end - first : 0;
    int count = (uint64_t)geometry->element_count < room ? geometry->element_count : (int)room;
    size_t corners = (size_t)geometry->kind - ELEMENT_POINTS + 1;
    for (int b = 0; b < feedback->layout->buffer_count && count > 0; b++) {
        int word_count = feedback->layout->buffer[b].word_count;
        if (word_count == 0 || feedback->layout->buffer[b].stream != geometry->stream)
            continue;
        Runs runs;
        find_runs(&geometry->varyings, feedback->layout->buffer[b].word, word_count, &runs);
        uint8_t *to = feedback->buffer[b] + first * corners * (size_t)word_count * sizeof(float);
        if (runs.has_gaps) {
            write_around_gaps(geometry, &runs, count, to, (size_t)word_count * sizeof(float));
            continue;
        }
        for (int i = 0; i < count; i += STAGED_ELEMENTS) {
            size_t bytes = stage_elements(geometry, &runs, &geometry->elements[i], min_int(count - i, STAGED_ELEMENTS));
            memcpy(to, geometry->batch.vertex.scratch, bytes);
            to += bytes;
        }
    }
}
