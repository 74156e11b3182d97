/* glPushAttrib and glPushClientAttrib. A frame is what the modules' hooks saved, then the bytes of the rows. */
#include "gl/api/guard.h"
#include "gl/api/lifetime.h"
#include "gl/state/table.h"

#include <stdlib.h>
#include <string.h>

#define SERVER_GROUPS ((GL_SCISSOR_BIT * 2 - 1) | GL_MULTISAMPLE_BIT)

typedef struct {
    uint32_t groups;
    alignas(16) char bytes[];
} Frame;

typedef struct {
    int depth;
    Frame *frame[MAX_ATTRIBUTE_DEPTH];
} Stack;

enum { SERVER, CLIENT, STACK_COUNT };

typedef struct AttributeStacks {
    Stack stack[STACK_COUNT];
} AttributeStacks;

typedef enum { MEASURE, SAVE, RESTORE, DISCARD } Action;

static size_t visit_hooks(GlContext *gl, uint32_t groups, char *bytes, Action action)
{
    size_t used = 0;
    for (int i = 0; i < MODULE_COUNT; i++) {
        const Module *module = modules[i];
        if (!(module->saved_groups & groups))
            continue;
        if (action == SAVE)
            memset(bytes + used, 0, module->saved_bytes);
        if (action == SAVE && module->push)
            module->push(gl, groups, bytes + used);
        else if (action == RESTORE && module->pop)
            module->pop(gl, groups, bytes + used);
        else if (action == DISCARD && module->discard)
            module->discard(bytes + used);
        used += round_up(module->saved_bytes, 16);
    }
    return used;
}

static uint32_t groups_of(const StateRow *row)
{
    bool is_debug = row->name == GL_DEBUG_OUTPUT || row->name == GL_DEBUG_OUTPUT_SYNCHRONOUS;
    return row->groups | (row->type == STATE_ENABLE && !is_debug ? GL_ENABLE_BIT : 0);
}

static size_t visit_row(GlContext *gl, const StateRow *row, char *bytes, size_t used, Action action)
{
    for (int unit = 0; unit < max_int(row->units, 1); unit++, used += row->bytes) {
        char *field = (char *)gl + row->offset + (size_t)unit * row->stride;
        if (action == SAVE) {
            memcpy(bytes + used, field, row->bytes);
        } else if (action == RESTORE && memcmp(field, bytes + used, row->bytes) != 0) {
            memcpy(field, bytes + used, row->bytes);
            gl->dirty |= row->dirty;
        }
    }
    return used;
}

/* Returns the frame's size. */
static size_t visit(GlContext *gl, uint32_t groups, char *bytes, Action action)
{
    size_t used = visit_hooks(gl, groups, bytes, action);
    for (int i = 0; i < MODULE_COUNT; i++) {
        for (int k = 0; k < modules[i]->row_count; k++) {
            if (groups_of(&modules[i]->rows[k]) & groups)
                used = visit_row(gl, &modules[i]->rows[k], bytes, used, action);
        }
    }
    return used;
}

static Frame *save_frame(GlContext *gl, uint32_t groups)
{
    Frame *frame = malloc(sizeof *frame + visit(gl, groups, NULL, MEASURE));
    if (frame) {
        frame->groups = groups;
        visit(gl, groups, frame->bytes, SAVE);
    }
    return frame;
}

static void free_frame(Frame *frame)
{
    visit_hooks(NULL, frame->groups, frame->bytes, DISCARD);
    free(frame);
}

static int depth_of(const GlContext *gl, int stack)
{
    return gl->stacks ? gl->stacks->stack[stack].depth : 0;
}

static void push(GlContext *gl, int which, uint32_t groups)
{
    REQUIRE(gl, depth_of(gl, which) < MAX_ATTRIBUTE_DEPTH, GL_STACK_OVERFLOW, "the stack is full");
    if (!gl->stacks)
        gl->stacks = calloc(1, sizeof *gl->stacks);
    Frame *frame = gl->stacks ? save_frame(gl, groups) : NULL;
    REQUIRE_MEMORY(gl, frame);

    Stack *stack = &gl->stacks->stack[which];
    stack->frame[stack->depth++] = frame;
}

static void pop(GlContext *gl, int which)
{
    REQUIRE(gl, depth_of(gl, which) > 0, GL_STACK_UNDERFLOW, "the stack is empty");

    Stack *stack = &gl->stacks->stack[which];
    Frame *frame = stack->frame[--stack->depth];
    visit(gl, frame->groups, frame->bytes, RESTORE);
    free_frame(frame);
}

void gl_push_attrib(GlContext *gl, GLbitfield mask)
{
    push(gl, SERVER, mask & SERVER_GROUPS);
}

void gl_pop_attrib(GlContext *gl)
{
    pop(gl, SERVER);
}

void gl_push_client_attrib(GlContext *gl, GLbitfield mask)
{
    push(gl, CLIENT, (mask & (GL_CLIENT_PIXEL_STORE_BIT | GL_CLIENT_VERTEX_ARRAY_BIT)) << GROUP_CLIENT_SHIFT);
}

void gl_pop_client_attrib(GlContext *gl)
{
    pop(gl, CLIENT);
}

bool attribute_stacks_get(GlContext *gl, GLenum name, Answer answer)
{
    if (name != GL_ATTRIB_STACK_DEPTH && name != GL_CLIENT_ATTRIB_STACK_DEPTH)
        return false;
    answer_value(answer, depth_of(gl, name == GL_ATTRIB_STACK_DEPTH ? SERVER : CLIENT));
    return true;
}

void attribute_stacks_destroy(GlContext *gl)
{
    for (int which = 0; which < STACK_COUNT; which++) {
        for (int i = 0; i < depth_of(gl, which); i++)
            free_frame(gl->stacks->stack[which].frame[i]);
    }
    free(gl->stacks);
}

bool context_copy_state(GlContext *from, GlContext *to, GLbitfield mask)
{
    if (!command_enter(from, GUARD_SHARED))
        return true;
    Frame *frame = save_frame(from, mask & SERVER_GROUPS);
    command_leave(from, GUARD_SHARED);
    if (!frame)
        return false;

    if (command_enter(to, GUARD_SHARED)) {
        visit(to, frame->groups, frame->bytes, RESTORE);
        command_leave(to, GUARD_SHARED);
    }
    free_frame(frame);
    return true;
}
