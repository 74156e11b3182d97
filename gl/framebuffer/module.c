/* The framebuffers' part of glGet and of the attribute stack. */
#include "gl/framebuffer/object.h"
#include "gl/framebuffer/window_private.h"

static const StateRow rows[] = {
    STATE_ROW(GL_DRAW_FRAMEBUFFER_BINDING, STATE_NAME, framebuffer.object[FOR_DRAWING], 0, 0),
    STATE_ROW(GL_READ_FRAMEBUFFER_BINDING, STATE_NAME, framebuffer.object[FOR_READING], 0, 0),
    STATE_ROW(GL_RENDERBUFFER_BINDING, STATE_NAME, framebuffer.renderbuffer, 0, 0),
    STATE_ROW(GL_ACCUM_CLEAR_VALUE, STATE_COLOR, framebuffer.accum_clear, GL_ACCUM_BUFFER_BIT, 0),
    STATE_ROW(GL_FRAMEBUFFER_SRGB, STATE_ENABLE, framebuffer.encodes_srgb, GL_COLOR_BUFFER_BIT, DIRTY_OUTPUT),
    STATE_ROW(GL_CLAMP_VERTEX_COLOR, STATE_INT, framebuffer.clamp_vertex, GL_LIGHTING_BIT | GL_ENABLE_BIT, DIRTY_CLAMP),
    STATE_ROW(GL_CLAMP_FRAGMENT_COLOR, STATE_INT, framebuffer.clamp_fragment, GL_COLOR_BUFFER_BIT | GL_ENABLE_BIT,
              DIRTY_CLAMP),
    STATE_ROW(GL_CLAMP_READ_COLOR, STATE_INT, framebuffer.clamp_read, GL_COLOR_BUFFER_BIT | GL_ENABLE_BIT, 0),
    STATE_LIMIT(GL_MAX_COLOR_ATTACHMENTS, TS_MAX_COLOR_BUFFERS),
    STATE_LIMIT(GL_MAX_DRAW_BUFFERS, TS_MAX_COLOR_BUFFERS),
    STATE_LIMIT(GL_MAX_RENDERBUFFER_SIZE, MAX_RENDERBUFFER_SIZE),
    STATE_LIMIT(GL_MAX_FRAMEBUFFER_WIDTH, TS_MAX_TARGET_SIZE),
    STATE_LIMIT(GL_MAX_FRAMEBUFFER_HEIGHT, TS_MAX_TARGET_SIZE),
    STATE_LIMIT(GL_MAX_FRAMEBUFFER_LAYERS, MAX_ARRAY_LAYERS),
    STATE_LIMIT(GL_MAX_FRAMEBUFFER_SAMPLES, TS_MAX_SAMPLES),
    STATE_LIMIT(GL_MAX_SAMPLES, TS_MAX_SAMPLES),
    STATE_LIMIT(GL_MAX_INTEGER_SAMPLES, TS_MAX_SAMPLES),
    STATE_LIMIT(GL_MAX_COLOR_TEXTURE_SAMPLES, TS_MAX_SAMPLES),
    STATE_LIMIT(GL_MAX_DEPTH_TEXTURE_SAMPLES, TS_MAX_SAMPLES),
    STATE_LIMIT(GL_AUX_BUFFERS, 0),
    STATE_LIMIT(GL_STEREO, GL_FALSE),
    STATE_LIMIT(GL_INDEX_BITS, 0),
    STATE_LIMIT(GL_INDEX_MODE, GL_FALSE),
    STATE_LIMIT(GL_RGBA_MODE, GL_TRUE),
};

static bool init(GlContext *gl)
{
    FramebufferState *state = &gl->framebuffer;
    state->clamp_vertex = (gl->api & API_FIXED) != 0;
    state->clamp_fragment = gl->api & API_FIXED ? GL_FIXED_ONLY : GL_FALSE;
    state->encodes_srgb = (gl->api & API_EMBEDDED) != 0;
    state->clamp_read = GL_FIXED_ONLY;
    return true;
}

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
           name == GL_DOUBLEBUFFER || name == GL_RGBA_FLOAT_MODE_ARB || name == GL_RGBA_INTEGER_MODE_EXT ||
           name == GL_FRAMEBUFFER_SRGB_CAPABLE_EXT;
}

static int property_of(const Surfaces *surfaces, GLenum name)
{
    WindowConfig config = surfaces->window ? surfaces->window->config : (WindowConfig){0};
    const Image *color = first_color_image(surfaces);
    switch (name) {
    case GL_RGBA_FLOAT_MODE_ARB:
        return color && format_is_float(color->format);
    case GL_RGBA_INTEGER_MODE_EXT:
        for (int slot = 0; slot < TS_MAX_COLOR_BUFFERS; slot++) {
            if (surfaces->image[slot] && format_is_integer(surfaces->image[slot]->format))
                return true;
        }
        return false;
    case GL_FRAMEBUFFER_SRGB_CAPABLE_EXT:
        return color && format_is_srgb(color->format);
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
        return name >= GL_ACCUM_RED_BITS ? config.accum_bits : image_channel_bits(color, (int)(name - GL_RED_BITS));
    }
}

static void answer_signed_channels(const Surfaces *surfaces, Answer answer)
{
    unsigned slots = surfaces_slots(surfaces, surfaces->choice->draw[0]);
    const Image *image = slots ? surfaces->image[__builtin_ctz(slots)] : NULL;
    const FormatInfo *info = image ? format_info(image->format) : NULL;
    bool is_signed = info && (info->numeric == NUMERIC_SNORM || info->numeric == NUMERIC_SINT ||
                              (info->numeric == NUMERIC_FLOAT && image->format != FORMAT_RG11F_B10F));
    for (int c = 0; c < 4; c++)
        answer_at(answer, c, is_signed && info->channel[c].source < SOURCE_ZERO);
}

static bool get(GlContext *gl, GLenum name, Answer answer)
{
    if (name == GL_READ_BUFFER) {
        answer_value(answer, bound_choice(gl, FOR_READING)->read);
    } else if (name == GL_DRAW_BUFFER || (name >= GL_DRAW_BUFFER0 && name < GL_DRAW_BUFFER0 + TS_MAX_COLOR_BUFFERS)) {
        answer_value(answer, bound_choice(gl, FOR_DRAWING)->draw[name == GL_DRAW_BUFFER ? 0 : name - GL_DRAW_BUFFER0]);
    } else if (is_property(name) || name == GL_RGBA_SIGNED_COMPONENTS_EXT) {
        Surfaces surfaces = surfaces_get(gl, FOR_DRAWING);
        if (name == GL_RGBA_SIGNED_COMPONENTS_EXT)
            answer_signed_channels(&surfaces, answer);
        else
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
    .init = init,
    .destroy = destroy,
    .get = get,
    .saved_groups = GL_COLOR_BUFFER_BIT | GL_PIXEL_MODE_BIT,
    .saved_bytes = sizeof(BufferChoice),
    .push = push,
    .pop = pop,
};
