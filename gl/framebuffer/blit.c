/* glBlitFramebuffer. */
#include "gl/framebuffer/surfaces.h"
#include "gl/framebuffer/target.h"

#include <string.h>

typedef struct {
    Rect from, to; /* their corners are in the order given, so either may be flipped */
    GLbitfield mask;
    bool filters;
} Blit;

static const GLbitfield aspect_bits[] = {[ASPECT_COLOR] = GL_COLOR_BUFFER_BIT,
                                         [ASPECT_DEPTH] = GL_DEPTH_BUFFER_BIT,
                                         [ASPECT_STENCIL] = GL_STENCIL_BUFFER_BIT};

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

/* The source pixels that may be looked at. */
static Rect reach_of(const Blit *blit)
{
    Rect rect = rect_intersect(upright(blit->from), (Rect){0, 0, TS_MAX_TARGET_SIZE, TS_MAX_TARGET_SIZE});
    if (blit->filters && !rect_is_empty(rect))
        return (Rect){rect.x0 - 1, rect.y0 - 1, rect.x1 + 1, rect.y1 + 1};
    return rect;
}

static bool check_surfaces(GlContext *gl, const Blit *blit, const Surfaces *read, const Surfaces *draw)
{
    if (!surfaces_check_complete(gl, read) || !surfaces_check_complete(gl, draw))
        return false;
    const Image *from = read->image[SLOT_DEPTH], *to = draw->image[SLOT_DEPTH];
    REQUIRE_OR(gl, !(blit->mask & GL_DEPTH_BUFFER_BIT) || !from || !to || from->format == to->format, false,
               GL_INVALID_OPERATION, "the depth buffers differ in format");
    REQUIRE_OR(gl, !is_scaled(blit) || (read->samples == 1 && draw->samples == 1), false, GL_INVALID_OPERATION,
               "a multisampled blit cannot scale");
    return surfaces_check_band(gl, read, reach_of(blit));
}

static StretchAxis axis_between(double from_start, double from_end, double to_start, double to_end, int from_size)
{
    /* Going up the destination settles which pixel a centre on a boundary takes, however the corners were ordered. */
    if (to_end < to_start)
        return (StretchAxis){to_end, to_start - to_end, from_end, from_start - from_end, from_size};
    return (StretchAxis){to_start, to_end - to_start, from_start, from_end - from_start, from_size};
}

static void blit_image(GlContext *gl, const Blit *blit, const Surfaces *read, Aspect aspect, Image *to)
{
    Image *source = surfaces_source(read, aspect);
    const Target *target = &gl->framebuffer.target;
    Rect stored = read->stored, reach = rect_intersect(reach_of(blit), stored);
    if (!to || !source || rect_is_empty(reach))
        return;

    if (source->samples > 1 && to->samples == 1 && !read->window && target->first_row == 0 &&
        memcmp(&blit->from, &blit->to, sizeof(Rect)) == 0) {
        Rect rect = rect_intersect(reach, scissor_apply(&gl->scissor, target_rect(target)));
        if (!rect_is_empty(rect))
            renderer_resolve(gl->renderer, source, to, rect);
        return;
    }
    Image *from = surfaces_read(gl, read, aspect, reach, to);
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

static void blit_buffers(GlContext *gl, const Blit *blit, const Surfaces *read, const Surfaces *draw)
{
    if (!check_surfaces(gl, blit, read, draw) || rect_is_empty(upright(blit->to)) || !framebuffer_prepare_draw(gl))
        return;
    unsigned slots = 1u << SLOT_DEPTH | 1u << SLOT_STENCIL;
    for (int i = 0; i < TS_MAX_COLOR_BUFFERS; i++)
        slots |= surfaces_slots(draw, draw->choice->draw[i]);
    FOR_EACH_BIT (slot, slots) {
        Aspect aspect = slot == SLOT_DEPTH ? ASPECT_DEPTH : slot == SLOT_STENCIL ? ASPECT_STENCIL : ASPECT_COLOR;
        if (blit->mask & aspect_bits[aspect])
            blit_image(gl, blit, read, aspect, draw->image[slot]);
    }
}

void gl_blit_framebuffer(GlContext *gl, GLint srcX0, GLint srcY0, GLint srcX1, GLint srcY1, GLint dstX0, GLint dstY0,
                         GLint dstX1, GLint dstY1, GLbitfield mask, GLenum filter)
{
    REQUIRE(gl, !(mask & ~(GLbitfield)(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT)),
            GL_INVALID_VALUE, "mask may name only the colour, depth and stencil buffers");
    REQUIRE(gl, filter == GL_NEAREST || filter == GL_LINEAR, GL_INVALID_ENUM, "filter must be GL_NEAREST or GL_LINEAR");
    REQUIRE(gl, filter == GL_NEAREST || !(mask & ~(GLbitfield)GL_COLOR_BUFFER_BIT), GL_INVALID_OPERATION,
            "depth and stencil cannot be filtered");

    Blit blit = {.from = {srcX0, srcY0, srcX1, srcY1}, .to = {dstX0, dstY0, dstX1, dstY1}, .mask = mask};
    blit.filters = filter == GL_LINEAR && is_scaled(&blit);
    Surfaces read = surfaces_get(gl, FOR_READING), draw = surfaces_get(gl, FOR_DRAWING);
    blit_buffers(gl, &blit, &read, &draw);
    surfaces_release(&read);
    surfaces_release(&draw);
}
