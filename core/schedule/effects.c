/* What shaders write: which passes hold it, and where a pass has to end for others to see it.
 *
 * Within a pass, only the fragments of one tile keep their order, and a store bypasses the tile. So draws that write
 * share a pass only with each other, and a barrier ends it. Stages before the rasterizer would run in any order, so a
 * draw that writes there gets a pass to itself. */
#include "core/schedule/internal.h"

/* The list is searched, so it is kept short. */
enum { MAX_WRITTEN_RESOURCES = 64 };

struct Written {
    Use use;
    Written *next;
};

bool open_pass_writes(const Renderer *renderer, const Resource *resource)
{
    const Written *written = renderer->effects.written;
    while (written && written->use.resource != resource)
        written = written->next;
    return written != NULL;
}

bool renderer_hold_written(Renderer *renderer, Resource *resource, size_t bytes)
{
    if (open_pass_writes(renderer, resource))
        return true;
    Written *written = renderer_allocate(renderer, sizeof *written);
    if (!written)
        return false;
    pass_add_use(&open_pass(renderer)->pass, &written->use, resource, ACCESS_WRITE, bytes);
    written->next = renderer->effects.written;
    renderer->effects.written = written;
    renderer->effects.written_count++;
    renderer->held_bytes += bytes;
    return true;
}

bool renderer_hold_written_image(Renderer *renderer, Image *image)
{
    Image *root = image_root(image);
    if (open_pass_writes(renderer, &image->resource))
        return true;
    submit_settling(renderer, root);
    submit_forgetting(renderer, image);
    open_pass(renderer);
    renderer->open->uses_borrowed |= root->is_borrowed;
    return renderer_hold_written(renderer, &root->resource, image_bytes(root)) &&
           renderer_hold_written(renderer, &image->resource, 0);
}

static bool has_effects(const PassEffects *effects)
{
    return effects->are_expected || effects->written;
}

void renderer_memory_barrier(Renderer *renderer)
{
    if (has_effects(&renderer->effects))
        submit_open_pass(renderer);
}

void renderer_expect_effects(Renderer *renderer, Effects effects)
{
    PassEffects *open = &renderer->effects;
    if (has_effects(open) != (effects != EFFECTS_NONE) || effects == EFFECTS_IN_GEOMETRY || open->are_in_geometry ||
        open->written_count > MAX_WRITTEN_RESOURCES)
        submit_open_pass(renderer);
    open->are_expected = effects != EFFECTS_NONE;
    open->are_in_geometry = effects == EFFECTS_IN_GEOMETRY;
}
