/* glGet and glEnable. */
#include "gl/state/table.h"

#include "gl/context.h"

#include <stdlib.h>

enum { INDEX_BITS = 11, INDEX_SIZE = 1 << INDEX_BITS }; /* over twice the number of rows */

typedef struct StateIndex {
    const StateRow *row[INDEX_SIZE];
} StateIndex;

static size_t position_of(const StateIndex *index, GLenum name)
{
    size_t i = name * 0x9E3779B1U >> (32 - INDEX_BITS);
    while (index->row[i] && index->row[i]->name != name)
        i = (i + 1) % INDEX_SIZE;
    return i;
}

bool state_index_init(GlContext *gl)
{
    StateIndex *index = gl->state_index = calloc(1, sizeof *index);
    for (int i = 0; index && i < MODULE_COUNT; i++) {
        for (int k = 0; k < modules[i]->row_count; k++) {
            const StateRow *row = &modules[i]->rows[k];
            if (row->name != 0 && api_has_enum(gl, row->name))
                index->row[position_of(index, row->name)] = row;
        }
    }
    return index != NULL;
}

const StateRow *state_find(const GlContext *gl, GLenum name)
{
    return gl->state_index->row[position_of(gl->state_index, name)];
}

/* NULL, with the error raised, if the active unit has no such state. */
static void *field_of(GlContext *gl, const StateRow *row)
{
    REQUIRE_OR(gl, row->units == 0 || gl->active_texture < row->units, NULL, GL_INVALID_OPERATION,
               "only the first %d texture units have 0x%X", row->units, row->name);
    return (char *)gl + row->offset + (size_t)gl->active_texture * row->stride;
}

static void answer_row(const StateRow *row, const void *field, Answer answer)
{
    switch ((StateType)row->type) {
    case STATE_ENABLE:
    case STATE_BOOL:
        for (int i = 0; i < row->bytes; i++)
            answer_at(answer, i, ((const bool *)field)[i]);
        break;
    case STATE_INT:
        for (int i = 0; i < row->bytes / 4; i++)
            answer_at(answer, i, ((const int *)field)[i]);
        break;
    case STATE_FLOAT:
        answer_floats(answer, field, row->bytes / 4);
        break;
    case STATE_COLOR:
        answer_colors(answer, field, row->bytes / 4);
        break;
    case STATE_DEPTH:
        for (int i = 0; i < row->bytes / 8; i++)
            answer_color_at(answer, i, ((const double *)field)[i]);
        break;
    case STATE_NAME: {
        const GlObject *object = *(const GlObject *const *)field;
        answer_value(answer, object ? (GLint)object->name : 0);
        break;
    }
    case STATE_CONSTANT:
    case STATE_BYTES:
        break;
    }
}

static int modules_to_ask(const GlContext *gl, GLenum name)
{
    return api_has_enum(gl, name) ? MODULE_COUNT : 0;
}

static bool ask_modules_if_enabled(GlContext *gl, GLenum name, bool *enabled)
{
    for (int i = 0, count = modules_to_ask(gl, name); i < count; i++) {
        if (modules[i]->is_enabled && modules[i]->is_enabled(gl, name, enabled))
            return true;
    }
    return false;
}

void gl_get(GlContext *gl, GLenum pname, Answer answer)
{
    const StateRow *row = state_find(gl, pname);
    if (row && row->type == STATE_CONSTANT) {
        answer_value(answer, (int32_t)row->offset);
        return;
    }
    if (row) {
        const void *field = field_of(gl, row);
        if (field)
            answer_row(row, field, answer);
        return;
    }
    for (int i = 0, count = modules_to_ask(gl, pname); i < count; i++) {
        if (modules[i]->get && modules[i]->get(gl, pname, answer))
            return;
    }
    bool enabled = false;
    REQUIRE(gl, ask_modules_if_enabled(gl, pname, &enabled), GL_INVALID_ENUM, "0x%X is not a state variable", pname);
    answer_value(answer, enabled);
}

GLboolean gl_is_enabled(GlContext *gl, GLenum cap)
{
    const StateRow *row = state_find(gl, cap);
    if (row && row->type == STATE_ENABLE) {
        const bool *field = field_of(gl, row);
        return field && *field;
    }
    bool enabled = false;
    REQUIRE_OR(gl, ask_modules_if_enabled(gl, cap, &enabled), GL_FALSE, GL_INVALID_ENUM, "0x%X is not a capability",
               cap);
    return enabled;
}

static void set_enabled(GlContext *gl, GLenum name, bool enabled)
{
    const StateRow *row = state_find(gl, name);
    if (row && row->type == STATE_ENABLE) {
        bool *field = field_of(gl, row);
        if (field && *field != enabled) {
            *field = enabled;
            gl->dirty |= row->dirty;
        }
        return;
    }
    for (int i = 0, count = modules_to_ask(gl, name); i < count; i++) {
        if (modules[i]->set_enabled && modules[i]->set_enabled(gl, name, enabled))
            return;
    }
    raise_error(gl, GL_INVALID_ENUM, "0x%X is not a capability", name);
}

void gl_enable(GlContext *gl, GLenum cap)
{
    set_enabled(gl, cap, true);
}

void gl_disable(GlContext *gl, GLenum cap)
{
    set_enabled(gl, cap, false);
}

static bool ask_modules_if_enabled_at(GlContext *gl, GLenum name, GLuint index, bool *enabled)
{
    for (int i = 0, count = modules_to_ask(gl, name); i < count; i++) {
        if (modules[i]->is_enabled_indexed && modules[i]->is_enabled_indexed(gl, name, index, enabled))
            return true;
    }
    return false;
}

void gl_get_indexed(GlContext *gl, GLenum target, GLuint index, Answer answer)
{
    for (int i = 0, count = modules_to_ask(gl, target); i < count; i++) {
        if (modules[i]->get_indexed && modules[i]->get_indexed(gl, target, index, answer))
            return;
    }
    bool enabled = false;
    REQUIRE(gl, ask_modules_if_enabled_at(gl, target, index, &enabled), GL_INVALID_ENUM,
            "0x%X is not an indexed state variable", target);
    answer_value(answer, enabled);
}

GLboolean gl_is_enabled_indexed(GlContext *gl, GLenum target, GLuint index)
{
    bool enabled = false;
    REQUIRE_OR(gl, ask_modules_if_enabled_at(gl, target, index, &enabled), GL_FALSE, GL_INVALID_ENUM,
               "0x%X is not an indexed capability", target);
    return enabled;
}

static void set_enabled_at(GlContext *gl, GLenum name, GLuint index, bool enabled)
{
    for (int i = 0, count = modules_to_ask(gl, name); i < count; i++) {
        if (modules[i]->set_enabled_indexed && modules[i]->set_enabled_indexed(gl, name, index, enabled))
            return;
    }
    raise_error(gl, GL_INVALID_ENUM, "0x%X is not an indexed capability", name);
}

void gl_enable_indexed(GlContext *gl, GLenum target, GLuint index)
{
    set_enabled_at(gl, target, index, true);
}

void gl_disable_indexed(GlContext *gl, GLenum target, GLuint index)
{
    set_enabled_at(gl, target, index, false);
}
