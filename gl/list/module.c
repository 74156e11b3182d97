#include "gl/context.h"
#include "gl/list/list.h"

#include <stdlib.h>

static const StateRow rows[] = {
    STATE_ROW(GL_LIST_BASE, STATE_INT, list_base, GL_LIST_BIT, 0),
    STATE_LIMIT(GL_MAX_LIST_NESTING, MAX_LIST_NESTING),
};

static bool init(GlContext *gl)
{
    gl->lists = calloc(1, sizeof *gl->lists);
    if (gl->lists)
        batch_reset(&gl->lists->blocks.batch);
    return gl->lists != NULL;
}

static void destroy(GlContext *gl)
{
    if (!gl->lists)
        return;
    object_release(gl->lists->compiling);
    batch_destroy(&gl->lists->blocks.batch);
    free(gl->lists);
}

static bool get(GlContext *gl, GLenum name, Answer answer)
{
    const Lists *lists = gl->lists;
    if (name == GL_LIST_INDEX)
        answer_value(answer, lists->compiling ? (GLint)lists->compiling->object.name : 0);
    else if (name == GL_LIST_MODE)
        answer_value(answer, lists->mode);
    else
        return false;
    return true;
}

const Module list_module = {.rows = rows, .row_count = COUNT_OF(rows), .init = init, .destroy = destroy, .get = get};
