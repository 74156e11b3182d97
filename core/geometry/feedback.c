/* Transform feedback: the vertices of a batch's elements, written to buffers.
 *
 * A vertex's words are runs of up to four from one slot. Each run is copied as a whole slot's worth, and the next
 * overwrites the excess. The last would spill into another worker's part, so they are put together in scratch memory.
 */
#include "core/geometry/geometry.h"

#include <string.h>

enum { STAGED_ELEMENTS = 64, SLOT_BYTES = 4 * sizeof(float) };

typedef struct {
    int count;
    struct {
        uint16_t from, bytes; /* `from` is in words of a stored vertex */
    } run[TS_MAX_FEEDBACK_WORDS];
} Runs;

static void find_runs(const OutputStore *store, const uint8_t *words, int word_count, Runs *runs)
{
    runs->count = 0;
    for (int i = 0; i < word_count; i++) {
        if (i == 0 || words[i] != words[i - 1] + 1 || words[i] % 4 == 0) {
            const uint8_t *slot = memchr(store->slot, words[i] / 4, (size_t)store->stride);
            runs->run[runs->count].from = (uint16_t)((slot - store->slot) * 4 + words[i] % 4);
            runs->run[runs->count++].bytes = 0;
        }
        runs->run[runs->count - 1].bytes += sizeof(float);
    }
}

/* Returns how many bytes it has put in scratch memory. */
static size_t stage_elements(Geometry *geometry, const Runs *runs, const Element *elements, int count)
{
    uint8_t *start = geometry->batch.vertex.scratch, *to = start;
    int corners = (int)geometry->kind - ELEMENT_POINTS + 1;
    for (const Element *element = elements; element < elements + count; element++) {
        for (int k = 0; k < corners; k++) {
            const uint8_t *vertex = (const uint8_t *)stored_vertex(
                &geometry->varyings, (int)(k < 2 ? element->vertex[k] : element->third_vertex));
            for (int i = 0; i < runs->count; to += runs->run[i++].bytes)
                memcpy(to, vertex + runs->run[i].from * sizeof(float), SLOT_BYTES);
        }
    }
    return (size_t)(to - start);
}

void feed_back_batch(Geometry *geometry)
{
    const Feedback *feedback = geometry->feedback;
    uint64_t first = geometry->next_primitive, room = first < feedback->room[0] ? feedback->room[0] - first : 0;
    int count = (uint64_t)geometry->element_count < room ? geometry->element_count : (int)room;
    size_t corners = (size_t)geometry->kind - ELEMENT_POINTS + 1;
    for (int b = 0; b < feedback->layout->buffer_count && count > 0; b++) {
        int word_count = feedback->layout->buffer[b].word_count;
        Runs runs;
        find_runs(&geometry->varyings, feedback->layout->buffer[b].word, word_count, &runs);
        uint8_t *to = feedback->buffer[b] + first * corners * (size_t)word_count * sizeof(float);
        for (int i = 0; i < count; i += STAGED_ELEMENTS) {
            size_t bytes = stage_elements(geometry, &runs, &geometry->elements[i], min_int(count - i, STAGED_ELEMENTS));
            memcpy(to, geometry->batch.vertex.scratch, bytes);
            to += bytes;
        }
    }
}
