/* glBlitFramebuffer. Each image that it writes is a pass, so nothing here waits. */
#include "gl/framebuffer/surfaces.h"
#include "gl/framebuffer/target.h"
#include "gl/objects/query.h"

#include <string.h>

typedef struct {
    Rect from, to; /* their corners are in the order given, so either may be flipped */
    GLbitfield mask;
    bool is_linear; /* as it was asked for */
    bool filters;
    const Surfaces *read, *draw;
} Blit;

static Rect upright(Rect rect)
{
    return (Rect){min_int(rect.x0, rect.x1), min_int(rect.y0, rect.y1), max_int(rect.x0, rect.x1),
                  max_int(rect.y0, rect.y1)};
}

static bool is_scaled(const Blit *blit)
{
    Rect from = upright(blit->from), to = upright(blit->to);
    return (int64_t)from.x1 - from.x0 != (int64_t)to.x1 - to.x0 || (int64_t)from.y1 - from.y0 != (int64_t)to.y1 - to.y0;
}

static bool stays_in_place(const Blit *blit)
{
    return memcmp(&blit->from, &blit->to, sizeof(Rect)) == 0;
}

/* The source pixels that may be looked at. */
static Rect reach_of(const Blit *blit)
{
    Rect rect = rect_intersect(upright(blit->from), (Rect){0, 0, TS_MAX_TARGET_SIZE, TS_MAX_TARGET_SIZE});
    if (blit->filters && !rect_is_empty(rect))
        return (Rect){rect.x0 - 1, rect.y0 - 1, rect.x1 + 1, rect.y1 + 1};
    return rect;
}

/* The slots that are written: those that the mask names, and that have an image on both sides. */
static unsigned written_slots(const Blit *blit)
{
    unsigned slots = 0;
    if (blit->mask & GL_COLOR_BUFFER_BIT && surfaces_read_slot(blit->read) >= 0) {
        for (int i = 0; i < TS_MAX_COLOR_BUFFERS; i++)
            slots |= surfaces_slots(blit->draw, blit->draw->choice->draw[i]);
    }
    for (int slot = SLOT_DEPTH; slot <= SLOT_STENCIL; slot++) {
        GLbitfield bit = slot == SLOT_DEPTH ? GL_DEPTH_BUFFER_BIT : GL_STENCIL_BUFFER_BIT;
        slots |= (unsigned)(blit->mask & bit && blit->read->image[slot] && blit->draw->image[slot]) << slot;
    }
    return slots;
}

static bool have_same_channels(const InternalFormat *a, const InternalFormat *b)
{
    bool is_same = format_info(a->storage)->numeric == format_info(b->storage)->numeric;
    for (int c = 0; c < 4; c++)
        is_same &= internal_format_named_bits(a, c) == internal_format_named_bits(b, c);
    return is_same;
}

static int source_slot(const Blit *blit, int slot)
{
    return slot < SLOT_DEPTH ? surfaces_read_slot(blit->read) : slot;
}

static bool check_es_rules(GlContext *gl, const Blit *blit)
{
    const Surfaces *read = blit->read, *draw = blit->draw;
    REQUIRE_OR(gl, draw->samples == 1 && (read->samples == 1 || stays_in_place(blit)), false, GL_INVALID_OPERATION,
               "samples can only be resolved, and only to the same rectangle");
    FOR_EACH_BIT (slot, written_slots(blit)) {
        int read_slot = source_slot(blit, (int)slot);
        REQUIRE_OR(gl, read->image[read_slot]->pixels != draw->image[slot]->pixels, false, GL_INVALID_OPERATION,
                   "the source and the destination are one buffer");
        bool resolves_color = slot < SLOT_DEPTH && read->image[read_slot]->samples > 1;
        REQUIRE_OR(gl,
                   !resolves_color ||
                       have_same_channels(surfaces_format(read, read_slot), surfaces_format(draw, (int)slot)),
                   false, GL_INVALID_OPERATION, "samples can be resolved only to the same format");
    }
    return true;
}

static bool check_slot(GlContext *gl, const Blit *blit, int slot)
{
    int read_slot = source_slot(blit, slot);
    const Image *source = blit->read->image[read_slot], *destination = blit->draw->image[slot];
    const InternalFormat *from = surfaces_format(blit->read, read_slot), *to = surfaces_format(blit->draw, slot);
    if (slot >= SLOT_DEPTH) {
        REQUIRE_OR(gl,
                   !internal_format_has_depth(from) || !internal_format_has_depth(to) || from->storage == to->storage,
                   false, GL_INVALID_OPERATION, "the depth buffers differ in format");
        return true;
    }
    bool has_integers = format_is_integer(source->format) || format_is_integer(destination->format);
    REQUIRE_OR(gl, !has_integers || format_info(source->format)->numeric == format_info(destination->format)->numeric,
               false, GL_INVALID_OPERATION, "integers can be copied only to integers of the same signedness");
    REQUIRE_OR(gl, !has_integers || !blit->is_linear, false, GL_INVALID_OPERATION, "integers cannot be filtered");
    return true;
}

static bool check_surfaces(GlContext *gl, const Blit *blit)
{
    const Surfaces *read = blit->read, *draw = blit->draw;
    if (!surfaces_check_complete(gl, read) || !surfaces_check_complete(gl, draw))
        return false;
    REQUIRE_OR(gl, !is_scaled(blit) || (read->samples == 1 && draw->samples == 1), false, GL_INVALID_OPERATION,
               "a multisampled blit cannot scale");
    FOR_EACH_BIT (slot, written_slots(blit)) {
        if (!check_slot(gl, blit, (int)slot))
            return false;
    }
    return (gl->api & API_DESKTOP || check_es_rules(gl, blit)) && surfaces_check_band(gl, read, reach_of(blit));
}

static StretchAxis axis_between(double from_start, double from_end, double to_start, double to_end, int from_size)
{
    /* Going up the destination settles which pixel a centre on a boundary takes, however the corners were ordered. */
    if (to_end < to_start)
        return (StretchAxis){to_end, to_start - to_end, from_end, from_start - from_end, from_size};
    return (StretchAxis){to_start, to_end - to_start, from_start, from_end - from_start, from_size};
}

/* Whether the tiles can store the mean of the samples straight to the destination. */
static bool is_plain_resolve(const GlContext *gl, const Blit *blit, const Image *from, const Image *to)
{
    bool needs_no_conversion =
        from->format == to->format || (format_is_unorm8(from->format) && format_is_unorm8(to->format));
    return from->samples > 1 && to->samples == 1 && !blit->read->window && gl->framebuffer.target.first_row == 0 &&
           stays_in_place(blit) && needs_no_conversion;
}

static void blit_image(GlContext *gl, const Blit *blit, Image *to)
{
    Aspect aspect = format_info(to->format)->aspect;
    Image *source = surfaces_source(blit->read, aspect);
    const Target *target = &gl->framebuffer.target;
    Rect stored = blit->read->stored, reach = rect_intersect(reach_of(blit), stored);
    if (rect_is_empty(reach))
        return;

    if (is_plain_resolve(gl, blit, source, to)) {
        Rect rect = rect_intersect(reach, scissor_apply(&gl->scissor, target_rect(target)));
        if (!rect_is_empty(rect))
            renderer_resolve(gl->renderer, source, to, rect);
        return;
    }
    Image *from = surfaces_read(gl, blit->read, aspect, reach, to);
    if (!from)
        return;
    double first_row = stored.y0;
    Stretch stretch = {axis_between(blit->from.x0, blit->from.x1, blit->to.x0, blit->to.x1, reach.x1),
                       axis_between(blit->from.y0 - first_row, blit->from.y1 - first_row, blit->to.y0, blit->to.y1,
                                    reach.y1 - stored.y0),
                       blit->filters};
    /* Reading a multisampled window ends its drawing, which this resumes. */
    if (framebuffer_prepare_draw(gl) && to->width >= target->width && to->height >= target->height)
        target_stretch(gl, to, from, stretch, 0);
    image_release(from);
}

static void blit_buffers(GlContext *gl, const Blit *blit)
{
    if (!check_surfaces(gl, blit) || rect_is_empty(upright(blit->to)) || query_discards_rendering(gl) ||
        !framebuffer_prepare_draw(gl))
        return;
    FOR_EACH_BIT (slot, written_slots(blit))
        blit_image(gl, blit, blit->draw->image[slot]);
}

void gl_blit_framebuffer(GlContext *gl, GLint srcX0, GLint srcY0, GLint srcX1, GLint srcY1, GLint dstX0, GLint dstY0,
                         GLint dstX1, GLint dstY1, GLbitfield mask, GLenum filter)
{
    REQUIRE(gl, !(mask & ~(GLbitfield)(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT)),
            GL_INVALID_VALUE, "mask may name only the colour, depth and stencil buffers");
    REQUIRE(gl, filter == GL_NEAREST || filter == GL_LINEAR, GL_INVALID_ENUM, "filter must be GL_NEAREST or GL_LINEAR");
    REQUIRE(gl, filter == GL_NEAREST || !(mask & ~(GLbitfield)GL_COLOR_BUFFER_BIT), GL_INVALID_OPERATION,
            "depth and stencil cannot be filtered");

    Surfaces read = surfaces_get(gl, FOR_READING), draw = surfaces_get(gl, FOR_DRAWING);
    Blit blit = {.from = {srcX0, srcY0, srcX1, srcY1},
                 .to = {dstX0, dstY0, dstX1, dstY1},
                 .mask = mask,
                 .is_linear = filter == GL_LINEAR,
                 .read = &read,
                 .draw = &draw};
    blit.filters = blit.is_linear && is_scaled(&blit);
    blit_buffers(gl, &blit);
    surfaces_release(&read);
    surfaces_release(&draw);
}
