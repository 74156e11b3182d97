/* glPushAttrib and glPushClientAttrib. */
#include "gl/api/guard.h"
#include "gl/api/lifetime.h"
#include "gl/state/table.h"

#include <stdlib.h>
#include <string.h>

#define SERVER_GROUPS ((GL_SCISSOR_BIT * 2 - 1) | GL_MULTISAMPLE_BIT)

/* What the modules' hooks saved, then a copy of the layout, then the bytes of its spans. */
typedef struct {
    uint32_t groups;
    alignas(16) char bytes[];
} Frame;

typedef struct {
    int depth;
    Frame *frame[MAX_ATTRIBUTE_DEPTH];
} Stack;

enum { SERVER, CLIENT, STACK_COUNT };
enum { KEPT_LAYOUTS = 16 };

typedef struct AttributeStacks {
    Stack stack[STACK_COUNT];
    GroupLayout *layout[KEPT_LAYOUTS]; /* of the masks that were pushed last */
    int oldest_layout;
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

static const GroupLayout *layout_of(GlContext *gl, uint32_t groups)
{
    if (!gl->stacks)
        gl->stacks = calloc(1, sizeof *gl->stacks);
    AttributeStacks *stacks = gl->stacks;
    if (!stacks)
        return NULL;
    for (int i = 0; i < KEPT_LAYOUTS; i++) {
        if (stacks->layout[i] && stacks->layout[i]->groups == groups)
            return stacks->layout[i];
    }
    GroupLayout **oldest = &stacks->layout[stacks->oldest_layout];
    stacks->oldest_layout = (stacks->oldest_layout + 1) % KEPT_LAYOUTS;
    free(*oldest);
    *oldest = group_layout_create(groups);
    return *oldest;
}

static Frame *save_frame(GlContext *gl, uint32_t groups)
{
    const GroupLayout *layout = layout_of(gl, groups);
    if (!layout)
        return NULL;
    size_t layout_bytes = sizeof *layout + (size_t)layout->count * sizeof(StateSpan);
    Frame *frame = malloc(sizeof *frame + visit_hooks(gl, groups, NULL, MEASURE) + layout_bytes + layout->bytes);
    if (!frame)
        return NULL;

    frame->groups = groups;
    char *to = mempcpy(frame->bytes + visit_hooks(gl, groups, frame->bytes, SAVE), layout, layout_bytes);
    for (int i = 0; i < layout->count; i++)
        to = mempcpy(to, (char *)gl + layout->span[i].offset, layout->span[i].bytes);
    return frame;
}

static void restore_frame(GlContext *gl, Frame *frame)
{
    const GroupLayout *layout = (void *)(frame->bytes + visit_hooks(gl, frame->groups, frame->bytes, RESTORE));
    const char *from = (const char *)(layout->span + layout->count);
    for (int i = 0; i < layout->count; from += layout->span[i++].bytes) {
        StateSpan span = layout->span[i];
        if (memcmp((char *)gl + span.offset, from, span.bytes) != 0) {
            memcpy((char *)gl + span.offset, from, span.bytes);
            gl->dirty |= span.dirty;
        }
    }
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
    Frame *frame = save_frame(gl, groups);
    REQUIRE_MEMORY(gl, frame);

    Stack *stack = &gl->stacks->stack[which];
    stack->frame[stack->depth++] = frame;
}

static void pop(GlContext *gl, int which)
{
    REQUIRE(gl, depth_of(gl, which) > 0, GL_STACK_UNDERFLOW, "the stack is empty");

    Stack *stack = &gl->stacks->stack[which];
    Frame *frame = stack->frame[--stack->depth];
    restore_frame(gl, frame);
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
    for (int i = 0; gl->stacks && i < KEPT_LAYOUTS; i++)
        free(gl->stacks->layout[i]);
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
        restore_frame(to, frame);
        command_leave(to, GUARD_SHARED);
    }
    free_frame(frame);
    return true;
}
