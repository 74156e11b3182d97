/* Clears: deferred where they fill whole tiles, and drawn elsewhere. */
#include "core/schedule/scene.h"
#include "core/shade/pipeline.h"

#include <string.h>

/* `tiles` counts tiles. An image has one clear value, so a new one first stores the old one where that stays. */
static void defer_clear(Renderer *renderer, Image *image, Rect tiles, const Clear *clear)
{
    uint8_t pixel[MAX_PIXEL_BYTES], *states = image->tile_states;
    FloatMode mode = float_mode_enter();
    clear_pixel_for(clear, image->format, pixel);
    float_mode_leave(mode);
    if (memcmp(pixel, image->clear_pixel, sizeof pixel) != 0) {
        if ((size_t)(tiles.x1 - tiles.x0) * (size_t)(tiles.y1 - tiles.y0) < image_tile_count(image))
            settle_image(renderer, image);
        memset(states, TILE_STORED, image_tile_count(image));
        memcpy(image->clear_pixel, pixel, sizeof pixel);
    }
    for (int y = tiles.y0; y < tiles.y1; y++) {
        uint8_t *row = &states[(size_t)y * (size_t)tiles_for(image->width)];
        for (int x = tiles.x0; x < tiles.x1; x++)
            row[x] = row[x] == TILE_CLEAR_STORED ? TILE_CLEAR_STORED : TILE_CLEAR_PENDING;
    }
    image->has_deferred = true;
}

/* The tiles that a clear fills whole, if they are enough to be worth ending the scene for. */
static Rect tiles_to_defer(const Renderer *renderer, const Clear *clear, unsigned buffers)
{
    const Target *target = &renderer->target;
    bool can_defer = !renderer->settings.general_only;
    FOR_EACH_BIT (buffer, buffers) {
        const Image *image = target_buffer(target, (int)buffer);
        can_defer &=
            clear_is_unmasked(clear, (int)buffer) && image->width == target->width && image->height == target->height;
    }
    Rect box = rect_intersect(clear->scissor, target_rect(target));
    if (!can_defer || rect_is_empty(box))
        return (Rect){0};
    int top = box.y1 - target->first_row;
    Rect tiles = {tiles_for(box.x0), tiles_for(box.y0 - target->first_row),
                  box.x1 == target->width ? tiles_for(box.x1) : box.x1 >> TILE_SHIFT,
                  top == target->height ? tiles_for(top) : top >> TILE_SHIFT};
    int count = rect_is_empty(tiles) ? 0 : (tiles.x1 - tiles.x0) * (tiles.y1 - tiles.y0);
    return 2 * count >= renderer->grid.tile_columns * renderer->grid.tile_rows ? tiles : (Rect){0};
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

    scene_end(renderer, 0);
    FOR_EACH_BIT (buffer, buffers)
        defer_clear(renderer, target_buffer(target, (int)buffer), tiles, clear);
    Rect done = {tiles.x0 * TS_TILE_SIZE, all.y0 + tiles.y0 * TS_TILE_SIZE, tiles.x1 * TS_TILE_SIZE,
                 all.y0 + tiles.y1 * TS_TILE_SIZE};
    return draw_clear(renderer, *clear, (Rect){0, 0, all.x1, done.y0}) &&
           draw_clear(renderer, *clear, (Rect){0, done.y0, done.x0, done.y1}) &&
           draw_clear(renderer, *clear, (Rect){done.x1, done.y0, all.x1, done.y1}) &&
           draw_clear(renderer, *clear, (Rect){0, done.y1, all.x1, all.y1});
}
