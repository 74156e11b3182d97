/* The framebuffers' part of glGet and of the attribute stack. */
#include "gl/framebuffer/object.h"
#include "gl/framebuffer/window_private.h"

static const StateRow rows[] = {
    STATE_ROW(GL_DRAW_FRAMEBUFFER_BINDING, STATE_NAME, framebuffer.object[FOR_DRAWING], 0, 0),
    STATE_ROW(GL_READ_FRAMEBUFFER_BINDING, STATE_NAME, framebuffer.object[FOR_READING], 0, 0),
    STATE_ROW(GL_RENDERBUFFER_BINDING, STATE_NAME, framebuffer.renderbuffer, 0, 0),
    STATE_ROW(GL_ACCUM_CLEAR_VALUE, STATE_COLOR, framebuffer.accum_clear, GL_ACCUM_BUFFER_BIT, 0),
    STATE_LIMIT(GL_MAX_COLOR_ATTACHMENTS, TS_MAX_COLOR_BUFFERS),
    STATE_LIMIT(GL_MAX_DRAW_BUFFERS, TS_MAX_COLOR_BUFFERS),
    STATE_LIMIT(GL_MAX_RENDERBUFFER_SIZE, MAX_RENDERBUFFER_SIZE),
    STATE_LIMIT(GL_MAX_SAMPLES, TS_MAX_SAMPLES),
    STATE_LIMIT(GL_AUX_BUFFERS, 0),
    STATE_LIMIT(GL_STEREO, GL_FALSE),
    STATE_LIMIT(GL_INDEX_BITS, 0),
    STATE_LIMIT(GL_INDEX_MODE, GL_FALSE),
    STATE_LIMIT(GL_RGBA_MODE, GL_TRUE),
};

static void destroy(GlContext *gl)
{
    FramebufferState *state = &gl->framebuffer;
    for (FramebufferBinding binding = 0; binding < BINDING_COUNT; binding++) {
        object_release(state->object[binding]);
        window_release(state->window[binding]);
    }
    object_release(state->renderbuffer);
}

/* The first that is drawn to, or else the first that there is. */
static const Image *first_color_image(const Surfaces *surfaces)
{
    unsigned slots = surfaces_slots(surfaces, surfaces->choice->draw[0]);
    for (int slot = slots ? __builtin_ctz(slots) : 0; slot < TS_MAX_COLOR_BUFFERS; slot++)
        if (surfaces->image[slot])
            return surfaces->image[slot];
    return NULL;
}

static bool is_property(GLenum name)
{
    return (name >= GL_RED_BITS && name <= GL_ACCUM_ALPHA_BITS) || name == GL_SAMPLE_BUFFERS || name == GL_SAMPLES ||
           name == GL_DOUBLEBUFFER;
}

static int property_of(const Surfaces *surfaces, GLenum name)
{
    WindowConfig config = surfaces->window ? surfaces->window->config : (WindowConfig){0};
    switch (name) {
    case GL_SAMPLE_BUFFERS:
        return surfaces->samples > 1;
    case GL_SAMPLES:
        return surfaces->samples > 1 ? surfaces->samples : 0;
    case GL_DOUBLEBUFFER:
        return config.double_buffered;
    case GL_DEPTH_BITS:
        return image_channel_bits(surfaces->image[SLOT_DEPTH], 0);
    case GL_STENCIL_BITS:
        return image_channel_bits(surfaces->image[SLOT_STENCIL], 0);
    default:
        return name >= GL_ACCUM_RED_BITS ? config.accum_bits
                                         : image_channel_bits(first_color_image(surfaces), (int)(name - GL_RED_BITS));
    }
}

static bool get(GlContext *gl, GLenum name, Answer answer)
{
    if (name == GL_READ_BUFFER) {
        answer_value(answer, bound_choice(gl, FOR_READING)->read);
    } else if (name == GL_DRAW_BUFFER || (name >= GL_DRAW_BUFFER0 && name < GL_DRAW_BUFFER0 + TS_MAX_COLOR_BUFFERS)) {
        answer_value(answer, bound_choice(gl, FOR_DRAWING)->draw[name == GL_DRAW_BUFFER ? 0 : name - GL_DRAW_BUFFER0]);
    } else if (is_property(name)) {
        Surfaces surfaces = surfaces_get(gl, FOR_DRAWING);
        answer_value(answer, property_of(&surfaces, name));
        surfaces_release(&surfaces);
    } else {
        return false;
    }
    return true;
}

static void push(GlContext *gl, uint32_t groups, void *saved)
{
    (void)groups;
    BufferChoice *choice = saved;
    *choice = *bound_choice(gl, FOR_DRAWING);
    choice->read = bound_choice(gl, FOR_READING)->read;
}

static void pop(GlContext *gl, uint32_t groups, const void *saved)
{
    const BufferChoice *choice = saved;
    if (groups & GL_COLOR_BUFFER_BIT)
        restore_draw_buffers(gl, choice->draw);
    if (groups & GL_PIXEL_MODE_BIT)
        restore_read_buffer(gl, choice->read);
}

const Module framebuffer_module = {
    .rows = rows,
    .row_count = COUNT_OF(rows),
    .destroy = destroy,
    .get = get,
    .saved_groups = GL_COLOR_BUFFER_BIT | GL_PIXEL_MODE_BIT,
    .saved_bytes = sizeof(BufferChoice),
    .push = push,
    .pop = pop,
};
