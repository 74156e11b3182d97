/* Clears: deferred where they fill whole tiles, and drawn elsewhere. */
#include "core/schedule/internal.h"

/* A viewport or a shadow map in an atlas. What follows its clear seldom draws on the rest of the target. */
enum { TILES_WORTH_A_PASS = 256 };

/* The tiles that a clear fills whole, if they are enough to be worth ending the pass for. */
static Rect tiles_to_defer(const Renderer *renderer, const Clear *clear, unsigned buffers)
{
    const Target *target = &renderer->target;
    bool can_defer = !renderer->settings.general_only;
    FOR_EACH_BIT (buffer, buffers) {
        const Image *image = target_buffer(target, (int)buffer);
        can_defer &= clear_is_unmasked(clear, (int)buffer, image->format) && image->width == target->width &&
                     image->height == target->height && image->layers == target_layers(target);
    }
    Rect box = rect_intersect(clear->scissor, target_rect(target));
    if (!can_defer || rect_is_empty(box))
        return (Rect){0};
    int top = box.y1 - target->first_row;
    Rect tiles = {tiles_for(box.x0), tiles_for(box.y0 - target->first_row),
                  box.x1 == target->width ? tiles_for(box.x1) : box.x1 >> TILE_SHIFT,
                  top == target->height ? tiles_for(top) : top >> TILE_SHIFT};
    int count = rect_is_empty(tiles) ? 0 : (tiles.x1 - tiles.x0) * (tiles.y1 - tiles.y0);
    bool is_most = 2 * count >= tiles_for(target->width) * tiles_for(target->height);
    return is_most || count >= TILES_WORTH_A_PASS ? tiles : (Rect){0};
}

static bool draw_clear(Renderer *renderer, Clear clear, Rect within)
{
    clear.scissor = rect_intersect(rect_intersect(clear.scissor, within), target_rect(&renderer->target));
    if (rect_is_empty(clear.scissor))
        return true;
    renderer_begin(renderer);
    const Clear *copy = renderer_copy(renderer, &clear, sizeof clear);
    return copy && record_rectangle(renderer, &(Style){.clear = copy});
}

/* They come before all of a pass's drawing. */
static void defer_clears(Renderer *renderer, const Clear *clear, unsigned buffers, Rect tiles)
{
    const Target *target = &renderer->target;
    bool is_whole = tiles.x1 - tiles.x0 == tiles_for(target->width) && tiles.y1 - tiles.y0 == tiles_for(target->height);
    const Drawing *before = renderer->open ? &renderer->open->drawing : NULL;
    if (before && (before->chunks || renderer->open_chunk.first || before->invalidated ||
                   (!is_whole && before->cleared & buffers)))
        submit_open_pass(renderer);

    Drawing *drawing = open_pass(renderer);
    drawing->cleared |= buffers;
    drawing->partly_cleared = is_whole ? drawing->partly_cleared & ~buffers : drawing->partly_cleared | buffers;
    FloatMode mode = float_mode_enter();
    FOR_EACH_BIT (buffer, buffers) {
        drawing->clears[buffer].tiles = tiles;
        clear_pixel_for(clear, target_buffer(target, (int)buffer)->format, drawing->clears[buffer].pixel);
    }
    float_mode_leave(mode);
}

/* Clearing whole tiles only changes what they are said to hold. The rest is drawn, like a primitive. */
bool renderer_clear(Renderer *renderer, const Clear *clear)
{
    const Target *target = &renderer->target;
    unsigned buffers = renderer->grid.count ? cleared_buffers(clear, target) : 0;
    if (!buffers)
        return true;
    Rect tiles = tiles_to_defer(renderer, clear, buffers), all = target_rect(target);
    if (rect_is_empty(tiles))
        return draw_clear(renderer, *clear, all);

    defer_clears(renderer, clear, buffers, tiles);
    Rect done = {tiles.x0 * TS_TILE_SIZE, all.y0 + tiles.y0 * TS_TILE_SIZE, tiles.x1 * TS_TILE_SIZE,
                 all.y0 + tiles.y1 * TS_TILE_SIZE};
    return draw_clear(renderer, *clear, (Rect){0, 0, all.x1, done.y0}) &&
           draw_clear(renderer, *clear, (Rect){0, done.y0, done.x0, done.y1}) &&
           draw_clear(renderer, *clear, (Rect){done.x1, done.y0, all.x1, done.y1}) &&
           draw_clear(renderer, *clear, (Rect){0, done.y1, all.x1, all.y1});
}
