/* The pass that is being recorded: its target, its memory, what it holds, and when it ends. */
#include "core/schedule/internal.h"
#include "core/schedule/trace.h"

#include <stdlib.h>
#include <string.h>

typedef struct LargeUse LargeUse;
struct LargeUse {
    Use use;
    LargeUse *next;
};

Drawing *open_targetless_pass(Renderer *renderer)
{
    static atomic_uint_fast64_t last_number;
    Slot *slot = renderer->open = slot_take(renderer);
    drawing_init(&slot->drawing, &renderer->crew, &renderer->settings, &renderer->lost_drawing);
    renderer->pass_number = ++last_number;
    renderer->started_ns = renderer->settings.print_stats ? monotonic_ns() : 0;
    return &slot->drawing;
}

Drawing *open_pass(Renderer *renderer)
{
    if (renderer->open)
        return &renderer->open->drawing;

    /* A view knows nothing of what is deferred in its parent. */
    for (int i = 0; i < BUFFER_COUNT; i++) {
        const Image *image = target_buffer(&renderer->target, i);
        if (image && image->parent)
            submit_settling(renderer, image->parent);
    }
    open_targetless_pass(renderer);
    Slot *slot = renderer->open;
    slot->drawing.target = renderer->target;
    slot->drawing.grid = renderer->grid;
    for (int i = 0; i < BUFFER_COUNT; i++)
        if (target_buffer(&renderer->target, i))
            slot_use_image(slot, target_buffer(&renderer->target, i), ACCESS_WRITE);
    return &slot->drawing;
}

static void take_bin_set(Renderer *renderer, int index)
{
    renderer->last_bin_set = index;
    renderer->open->drawing.set = &renderer->bin_sets[index];
    slot_use(renderer->open, &renderer->bin_sets[index].resource, ACCESS_WRITE);
}

/* Whether geometry may run before the pass has its turn: it has a set to itself, reads nothing unfinished, and writes
 * nothing. */
static bool may_bin_ahead(Renderer *renderer)
{
    for (int i = 0; i < BIN_SETS && !renderer->open->drawing.set; i++)
        if (!resource_is_in_flight(&renderer->bin_sets[i].resource))
            take_bin_set(renderer, i);
    return renderer->open->drawing.set && !renderer->reads_unfinished && !renderer->effects.are_in_geometry &&
           !(renderer->samples_unfinished && renderer->samples_in_geometry);
}

static void append_open_chunk(Renderer *renderer, Chunk *room)
{
    *room = renderer->open_chunk;
    *(renderer->last_chunk ? &renderer->last_chunk->next : &renderer->open->drawing.chunks) = room;
    renderer->last_chunk = room;
    renderer->closed_weight += room->weight;
    renderer->open_chunk = (Chunk){0};
}

/* If memory runs out, the chunk just goes on growing. */
void close_chunk(Renderer *renderer)
{
    Chunk *room = arena_allocate(&renderer->arena, sizeof *room);
    if (!room)
        return;
    append_open_chunk(renderer, room);
    Drawing *drawing = &renderer->open->drawing;
    if (may_bin_ahead(renderer))
        jobs_offer(&drawing->pass.jobs, drawing_bin_ahead(drawing));
}

Slot *close_open_pass(Renderer *renderer)
{
    Slot *slot = renderer->open;
    arena_detach(&renderer->arena, &slot->memory);
    if (renderer->started_ns) {
        renderer->caller.counts.of[COUNT_RECORDING_NS] += monotonic_ns() - renderer->started_ns;
        renderer->caller.counts.of[COUNT_PASSES]++;
    }
    renderer->open = NULL;
    renderer->last_chunk = NULL;
    renderer->closed_weight = 0;
    renderer->planned_count = 0;
    renderer->large_uses = NULL;
    renderer->samples_in_geometry = renderer->samples_unfinished = renderer->reads_unfinished = false;
    renderer->effects = (PassEffects){0};
    return slot;
}

void submit_open_pass(Renderer *renderer)
{
    Slot *slot = renderer->open;
    if (!slot)
        return;
    Drawing *drawing = &slot->drawing;
    if (renderer->open_chunk.first)
        append_open_chunk(renderer, &slot->last_chunk);
    int ahead = may_bin_ahead(renderer) ? drawing_bin_ahead(drawing) : drawing->round_chunks;
    if (!drawing->set)
        take_bin_set(renderer, (renderer->last_bin_set + 1) % BIN_SETS);
    unsigned deferring = drawing->cleared | drawing->invalidated | (drawing->target.samples > 1 ? COLOR_BUFFERS : 0);
    deferring |= drawing->chunks ? 1u << BUFFER_DEPTH : 0;
    slot_submit(renderer, close_open_pass(renderer), ahead, ahead <= 1);

    /* Only now, or another renderer could settle the image ahead of this pass. */
    FOR_EACH_BIT (buffer, deferring) {
        Image *image = target_buffer(&renderer->target, (int)buffer);
        if (image && !image->is_borrowed)
            image->has_deferred = true;
    }
}

/* A bit for each of the target's buffers that is in this memory. */
static unsigned buffers_in(const Target *target, const Resource *resource)
{
    unsigned buffers = 0;
    for (int i = 0; i < BUFFER_COUNT; i++) {
        Image *image = target_buffer(target, i);
        buffers |= (unsigned)(image && &image_root(image)->resource == resource) << i;
    }
    return buffers;
}

void renderer_invalidate(Renderer *renderer, Image *image)
{
    unsigned buffers = image->is_borrowed ? 0 : buffers_in(&renderer->target, &image->resource);
    FOR_EACH_BIT (buffer, buffers)
        if (target_buffer(&renderer->target, (int)buffer) == image)
            open_pass(renderer)->invalidated |= 1u << buffer;
}

static bool is_held(const Renderer *renderer, Resource *resource)
{
    const Use *use = renderer->open->pass.uses;
    if (resource->last_pass == renderer->pass_number)
        return true;
    while (use && use->resource != resource)
        use = use->next;
    return use != NULL;
}

void submit_if_in_the_way(Renderer *renderer, Resource *resource, Access access)
{
    if (renderer->open && resource->open_uses > 0 &&
        (access == ACCESS_READ ? buffers_in(&renderer->target, resource) || open_pass_writes(renderer, resource)
                               : is_held(renderer, resource)))
        submit_open_pass(renderer);
}

static bool same_target(const Target *a, const Target *b)
{
    return memcmp(a->color, b->color, sizeof a->color) == 0 && a->depth == b->depth && a->stencil == b->stencil &&
           a->width == b->width && a->height == b->height && a->samples == b->samples && a->layers == b->layers &&
           a->first_row == b->first_row;
}

/* Another context may be making them too. */
static bool make_tile_states(Image *image)
{
    uint8_t *none = NULL, *made = image->tile_states ? NULL : calloc(tile_state_bytes(image), 1);
    if (made && !atomic_compare_exchange_strong(&image->tile_states, &none, made))
        free(made);
    return image->tile_states != NULL;
}

/* A pass ends with its last bin, so each thread should have a good many. */
static BinGrid grid_for_threads(const Target *target, int threads)
{
    enum { BINS_PER_THREAD = 12, ENOUGH_BINS = 256 };
    BinGrid grid = bin_grid(target);
    while (grid.width_shift > 0 && grid.layer_bins < ENOUGH_BINS && grid.layer_bins / BINS_PER_THREAD < threads) {
        grid.columns = ((grid.tile_columns - 1) >> --grid.width_shift) + 1;
        grid.layer_bins = grid.columns * grid.tile_rows;
        grid.count = grid.layers * grid.layer_bins;
    }
    return grid;
}

bool renderer_set_target(Renderer *renderer, const Target *target)
{
    if (same_target(target, &renderer->target))
        return true;
    for (int i = 0; i < BUFFER_COUNT; i++) {
        Image *image = target_buffer(target, i);
        if (image && !make_tile_states(image))
            return false;
    }
    submit_open_pass(renderer);
    for (int i = 0; i < BUFFER_COUNT; i++)
        image_retain(target_buffer(target, i));
    for (int i = 0; i < BUFFER_COUNT; i++)
        image_release(target_buffer(&renderer->target, i));
    renderer->target = *target;
    renderer->grid = grid_for_threads(target, is_tracing ? TRACED_THREADS : renderer->settings.threads);
    renderer->most_bins = grid_for_threads(target, TS_MAX_THREADS).layer_bins;
    return true;
}

/* The caller is left to wait when it holds no lock. If it has not by the next time, it waits here. */
static void end_pass_over_budget(Renderer *renderer, bool must_finish)
{
    submit_open_pass(renderer);
    renderer->must_finish |= must_finish;
    renderer->needs_pace = true;
    if (renderer->is_over_budget)
        renderer_keep_pace(renderer);
    else
        renderer->is_over_budget = true;
}

/* One of these is too much to overlook until the next count. */
static void watch_large_uses(Renderer *renderer)
{
    for (LargeUse **link = &renderer->large_uses, *large; (large = *link);) {
        if (large->use.resource->references > large->use.resource->uses) {
            link = &large->next;
        } else {
            renderer->held_bytes += large->use.bytes;
            *link = large->next;
        }
    }
}

uint64_t renderer_begin(Renderer *renderer)
{
    if (renderer->open && renderer->open->drawing.invalidated)
        submit_open_pass(renderer);
    const BinSet *set = renderer->open ? renderer->open->drawing.set : NULL;
    watch_large_uses(renderer);
    bool has_orphans = has_too_many_orphans(renderer);
    if (has_orphans || renderer->arena.bytes > PASS_BUDGET || (set && bin_set_is_full(set)))
        end_pass_over_budget(renderer, has_orphans);
    open_pass(renderer);
    return renderer->pass_number;
}

void *renderer_allocate(Renderer *renderer, size_t bytes)
{
    return arena_allocate(&renderer->arena, bytes);
}

void *renderer_copy(Renderer *renderer, const void *data, size_t bytes)
{
    void *copy = arena_allocate(&renderer->arena, bytes);
    return copy && bytes ? memcpy(copy, data, bytes) : copy;
}

static bool hold(Renderer *renderer, Resource *resource, size_t bytes)
{
    LargeUse *room = arena_allocate(&renderer->arena, sizeof *room);
    if (!room)
        return false;
    pass_add_use(&open_pass(renderer)->pass, &room->use, resource, ACCESS_READ, bytes);
    if (bytes >= ORPHAN_COUNT_BYTES) {
        room->next = renderer->large_uses;
        renderer->large_uses = room;
    }
    renderer->held_bytes += bytes;
    atomic_store_explicit(&resource->last_pass, renderer->pass_number, memory_order_relaxed);
    return true;
}

static bool was_just_held(const Renderer *renderer, Resource *resource)
{
    return renderer->open && atomic_load_explicit(&resource->last_pass, memory_order_relaxed) == renderer->pass_number;
}

bool renderer_hold(Renderer *renderer, Resource *resource, size_t bytes)
{
    if (was_just_held(renderer, resource))
        return true;
    renderer->reads_unfinished |= resource->writers > 0;
    return hold(renderer, resource, bytes);
}

bool renderer_hold_texture(Renderer *renderer, Image *image)
{
    Image *root = image_root(image);
    if (was_just_held(renderer, &image->resource))
        return true;
    submit_settling(renderer, root);
    unsigned own_buffers = buffers_in(&renderer->target, &root->resource);
    open_pass(renderer)->sampled |= own_buffers;
    renderer->samples_unfinished |= own_buffers || root->resource.writers > 0;
    return (image == root || renderer_hold_texture(renderer, root)) &&
           hold(renderer, &image->resource, image == root ? image_bytes(image) : 0);
}

void renderer_samples_in_geometry(Renderer *renderer)
{
    renderer->samples_in_geometry = true;
}

void renderer_await_inputs(Renderer *renderer)
{
    for (const Use *use = renderer->effects.are_in_geometry ? open_pass(renderer)->pass.uses : NULL; use;
         use = use->next)
        if (open_pass_writes(renderer, use->resource))
            passes_await(use->resource, ACCESS_WRITE, WAIT_FOR_EVER, &renderer->crew, &renderer->caller);
    if (!renderer->reads_unfinished && !(renderer->samples_unfinished && renderer->samples_in_geometry))
        return;
    for (const Use *use = open_pass(renderer)->pass.uses; use; use = use->next)
        if (use->access == ACCESS_READ && use->resource->writers > 0)
            passes_await(use->resource, ACCESS_READ, WAIT_FOR_EVER, &renderer->crew, &renderer->caller);
    renderer->reads_unfinished = false;
    renderer->samples_unfinished = open_pass(renderer)->sampled != 0;
}
