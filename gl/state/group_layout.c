#include "gl/state/table.h"

#include <stdlib.h>

static uint32_t groups_of(const StateRow *row)
{
    bool is_debug = row->name == GL_DEBUG_OUTPUT || row->name == GL_DEBUG_OUTPUT_SYNCHRONOUS;
    return row->groups | (row->type == STATE_ENABLE && !is_debug ? GL_ENABLE_BIT : 0);
}

/* Only counts them if `spans` is NULL. */
static int list_spans(uint32_t groups, StateSpan *spans)
{
    int count = 0;
    for (int i = 0; i < MODULE_COUNT; i++) {
        for (int k = 0; k < modules[i]->row_count; k++) {
            const StateRow *row = &modules[i]->rows[k];
            int copies = groups_of(row) & groups ? max_int(row->units, 1) : 0;
            for (int unit = 0; spans && unit < copies; unit++)
                spans[count + unit] = (StateSpan){row->offset + (uint32_t)unit * row->stride, row->bytes, row->dirty};
            count += copies;
        }
    }
    return count;
}

static int compare_offsets(const void *a, const void *b)
{
    return (int)((const StateSpan *)a)->offset - (int)((const StateSpan *)b)->offset;
}

GroupLayout *group_layout_create(uint32_t groups)
{
    size_t count = (size_t)list_spans(groups, NULL);
    GroupLayout *layout = calloc(1, sizeof *layout + count * sizeof(StateSpan));
    if (!layout)
        return NULL;
    layout->groups = groups;
    list_spans(groups, layout->span);
    qsort(layout->span, count, sizeof(StateSpan), compare_offsets);

    for (size_t i = 0; i < count; i++) {
        StateSpan next = layout->span[i];
        StateSpan *last = &layout->span[max_int(layout->count - 1, 0)];
        if (layout->count > 0 && next.offset <= last->offset + last->bytes) {
            last->bytes = (uint32_t)max_int((int)last->bytes, (int)(next.offset + next.bytes - last->offset));
            last->dirty |= next.dirty;
        } else {
            layout->span[layout->count++] = next;
        }
    }
    for (int i = 0; i < layout->count; i++)
        layout->bytes += layout->span[i].bytes;
    return layout;
}
