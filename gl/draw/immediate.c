#include "gl/draw/immediate.h"

#include "gl/api/guard.h"
#include "gl/api/thread.h"
#include "gl/draw/batch.h"
#include "gl/draw/current.h"
#include "gl/draw/modes.h"
#include "gl/draw/stages.h"
#include "gl/draw/submit.h"

#include <stdlib.h>
#include <string.h>

enum {
    HAND_OVER = 4096,   /* vertices: the workers start on these while the application makes more */
    WIDEN_LIMIT = 1024, /* more vertices than this are worth a draw of their own */
};

typedef struct Immediate {
    Batch batch;
    uint32_t room;         /* how many vertices the batch may have before it needs attention */
    uint32_t limit;        /* the same inside glBegin, and 0 outside */
    uint64_t direct_slots; /* setting these needs no attention */
    bool closes_loop;      /* the open line strip is what remains of a loop, whose first vertex comes just before it */
    bool is_starved;       /* memory ran out, so the open primitive takes no more vertices */
} Immediate;

static void follow_layout(GlContext *gl)
{
    Immediate *immediate = gl->immediate;
    const Batch *batch = &immediate->batch;
    size_t fits = batch->capacity / batch->width;
    size_t next_hand_over = round_up(batch->count + 1, HAND_OVER);
    immediate->room = (uint32_t)(fits < next_hand_over ? fits : next_hand_over);
    immediate->limit = gl->in_primitive && !immediate->is_starved ? immediate->room : 0;
    immediate->direct_slots = batch->slots & ~(MATERIAL_SLOTS | uniform_slots(gl));
}

bool immediate_init(GlContext *gl)
{
    gl->immediate = calloc(1, sizeof *gl->immediate);
    if (gl->immediate)
        batch_reset(&gl->immediate->batch);
    return gl->immediate != NULL;
}

void immediate_destroy(GlContext *gl)
{
    if (gl->immediate)
        batch_destroy(&gl->immediate->batch);
    free(gl->immediate);
}

/* Errors are glBegin's, whichever command finds them. Returns what leave_begin() takes. */
static int enter_as_begin(GlContext *gl)
{
    int function = tessera_thread.function;
    tessera_thread.function = FUNCTION_BEGIN;
    command_enter(gl, GUARD_FLOATS | GUARD_LOCK);
    return function;
}

static void leave_begin(GlContext *gl, int function)
{
    command_leave(gl, GUARD_FLOATS | GUARD_LOCK);
    tessera_thread.function = function;
}

static void submit_batch(GlContext *gl, const Batch *batch)
{
    int function = enter_as_begin(gl);
    if (batch->range_count > 0 && submit_begin(gl, batch_slots(batch))) {
        const Vec4 *copy = renderer_copy(gl->renderer, batch->vertices, batch_bytes(batch));
        VertexArray arrays[CURRENT_COUNT];
        if (copy) {
            Draw geometry = batch_describe(batch, copy, arrays);
            submit_draw(gl, &geometry);
        } else {
            raise_out_of_memory(gl);
        }
    }
    leave_begin(gl, function);
}

static void empty_batch(GlContext *gl)
{
    batch_reset(&gl->immediate->batch);
    batch_trim(&gl->immediate->batch);
    follow_layout(gl);
}

__attribute__((noinline)) void immediate_flush(GlContext *gl)
{
    gl->has_waiting_vertices = false;
    submit_batch(gl, &gl->immediate->batch);
    empty_batch(gl);
}

bool immediate_undo_invalid_begin(GlContext *gl)
{
    Immediate *immediate = gl->immediate;
    GLenum earlier = gl->error;
    gl->error = GL_NO_ERROR;
    int function = enter_as_begin(gl);
    bool is_invalid = !submit_begin(gl, batch_slots(&immediate->batch)) && gl->error != GL_NO_ERROR;
    leave_begin(gl, function);
    if (earlier != GL_NO_ERROR)
        gl->error = earlier;
    if (is_invalid) { /* the blocks that wait have the same state */
        gl->in_primitive = gl->has_waiting_vertices = immediate->closes_loop = immediate->is_starved = false;
        empty_batch(gl);
    }
    return is_invalid;
}

bool counts_primitives(const GlContext *gl)
{
    return gl->program.layout && gl->program.layout->reads_primitive_id;
}

/* Core carries the line stipple's counter, a polygon's outline and a strip's adjacency only within a range. */
static bool may_split(const GlContext *gl, Topology topology)
{
    if (counts_primitives(gl) || (topology >= TOPOLOGY_LINES_ADJACENCY && !is_independent(topology)))
        return false;
    if (topology == TOPOLOGY_LINE_STRIP || topology == TOPOLOGY_LINE_LOOP)
        return gl->render_mode == GL_RENDER && !gl->line.stippled;
    if (topology == TOPOLOGY_POLYGON)
        return gl->render_mode == GL_RENDER && gl->polygon.mode[FACE_FRONT] == GL_FILL &&
               gl->polygon.mode[FACE_BACK] == GL_FILL;
    return true;
}

static void copy_vertices(Batch *batch, uint32_t from, uint32_t count)
{
    size_t width = batch->width;
    memmove(batch->vertices + batch->count * width, batch->vertices + from * width, count * width * sizeof(Vec4));
    batch->count += count;
}

/* Draws what there is of the open primitive, and keeps the vertices that the rest of it needs. */
static void split_primitive(GlContext *gl)
{
    Immediate *immediate = gl->immediate;
    Batch *batch = &immediate->batch;
    uint32_t pivot = batch->first - immediate->closes_loop;
    uint32_t end = batch->count;
    if (batch->topology == TOPOLOGY_LINE_LOOP) {
        batch->topology = TOPOLOGY_LINE_STRIP;
        immediate->closes_loop = true;
    }
    Topology topology = batch->topology;
    bool has_pivot = topology == TOPOLOGY_TRIANGLE_FAN || topology == TOPOLOGY_POLYGON || immediate->closes_loop;
    bool is_band = topology == TOPOLOGY_TRIANGLE_STRIP || topology == TOPOLOGY_QUAD_STRIP;

    if (is_band) /* an even number, so that the rest keeps its winding */
        batch->count -= (end - batch->first) % 2;
    uint32_t drawn_end = batch->first + whole_vertices(topology, batch->count - batch->first);
    uint32_t kept = drawn_end - (is_band ? 2 : !is_independent(topology));
    if (!batch_end(batch, RANGE_JOINED))
        raise_out_of_memory(gl);
    gl->has_waiting_vertices = false;
    submit_batch(gl, batch);

    batch->count = 0;
    batch->range_count = 0;
    batch->first = immediate->closes_loop;
    copy_vertices(batch, pivot, has_pivot);
    copy_vertices(batch, kept, end - kept);
}

static bool make_room(GlContext *gl)
{
    Batch *batch = &gl->immediate->batch;
    if (batch->count >= HAND_OVER && batch->count - batch->first >= 4 && may_split(gl, batch->topology))
        split_primitive(gl);
    bool has_room = batch_reserve(batch, batch->count + 256);
    follow_layout(gl);
    REQUIRE_MEMORY_OR(gl, has_room, false);
    return true;
}

/* The allocation would fail again for every vertex, and take long each time. */
static void starve(Immediate *immediate)
{
    immediate->is_starved = true;
    immediate->limit = 0;
}

__attribute__((noinline)) static void add_vertex_slowly(GlContext *gl, Vec4 position)
{
    if (!gl->in_primitive) /* undefined, but later versions give generic attribute 0 a current value */
        gl->current[ATTRIBUTE_POSITION] = position;
    else if (!gl->immediate->is_starved && make_room(gl))
        batch_add(&gl->immediate->batch, position, gl->current);
    else
        starve(gl->immediate);
}

void gl_vertex(GlContext *gl, Vec4 value)
{
    Immediate *immediate = gl->immediate;
    if (__builtin_expect(immediate->batch.count < immediate->limit, 1))
        batch_add(&immediate->batch, value, gl->current);
    else
        add_vertex_slowly(gl, value);
}

/* Leaves only the open primitive, if there is one. */
static void flush_ended_primitives(GlContext *gl)
{
    Batch *batch = &gl->immediate->batch;
    uint32_t first = batch->first;
    uint32_t open_count = gl->in_primitive ? batch->count - first : 0;
    if (open_count == 0) {
        immediate_flush(gl);
        return;
    }
    gl->has_waiting_vertices = false;
    submit_batch(gl, batch);
    batch->count = 0;
    batch->range_count = 0;
    batch->first = 0;
    copy_vertices(batch, first, open_count);
}

/* Between two independent primitives, acts as if one block ended and another began: a display list joins such blocks.
 */
static void end_whole_primitives(GlContext *gl)
{
    Batch *batch = &gl->immediate->batch;
    uint32_t count = batch->count - batch->first;
    if (!is_independent(batch->topology) || whole_vertices(batch->topology, count) != count)
        return;
    if (!batch_end(batch, RANGE_JOINED))
        raise_out_of_memory(gl);
    batch_begin(batch, batch->topology);
    gl->has_waiting_vertices = true;
}

__attribute__((noinline)) static void change_attribute(GlContext *gl, int slot, Vec4 value)
{
    Batch *batch = &gl->immediate->batch;
    if (vec4_same(gl->current[slot], value))
        return;

    /* A shader knows only one material for a draw, and lighting is much quicker with only one. */
    bool is_uniform = gl->program.layout && (uniform_slots(gl) & slot_bit(slot));
    bool is_material = is_uniform || (MATERIAL_SLOTS & slot_bit(slot));
    if (is_uniform && gl->in_primitive)
        end_whole_primitives(gl);
    if (gl->has_waiting_vertices && (is_material || (!gl->in_primitive && batch->count > WIDEN_LIMIT)))
        flush_ended_primitives(gl);
    if (batch->count > 0 && !(batch->slots & slot_bit(slot))) {
        if (!gl->immediate->is_starved && !batch_widen(batch, slot, gl->current[slot])) {
            raise_out_of_memory(gl);
            if (!gl->in_primitive)
                return;
            starve(gl->immediate);
        }
        follow_layout(gl);
    }
    gl->current[slot] = value;
    gl->dirty |= is_material ? DIRTY_MATERIAL : 0;
}

void gl_attribute(GlContext *gl, int slot, Vec4 value)
{
    if (gl->immediate->direct_slots >> slot & 1)
        gl->current[slot] = value;
    else
        change_attribute(gl, slot, value);
}

static inline void begin_primitive(GlContext *gl, Topology topology)
{
    Immediate *immediate = gl->immediate;
    gl->in_primitive = true;
    immediate->limit = immediate->room;
    batch_begin(&immediate->batch, topology);
}

/* Apart from gl_begin(), so that the usual case makes no call and saves no register. */
__attribute__((noinline)) static void check_and_begin(GlContext *gl, GLenum mode)
{
    REQUIRE(gl, !gl->in_primitive, GL_INVALID_OPERATION, "not allowed between glBegin and glEnd");
    REQUIRE(gl, mode <= GL_PATCHES, GL_INVALID_ENUM, "0x%X is not a primitive type", mode);
    if (!gl->program.layout || check_topology(gl, (Topology)mode))
        begin_primitive(gl, (Topology)mode);
}

void gl_begin(GlContext *gl, GLenum mode)
{
    if (gl->in_primitive || mode > GL_PATCHES || gl->program.layout)
        check_and_begin(gl, mode);
    else
        begin_primitive(gl, (Topology)mode);
}

static void close_loop(GlContext *gl)
{
    Batch *batch = &gl->immediate->batch;
    gl->immediate->closes_loop = false;
    REQUIRE_MEMORY(gl, batch_reserve(batch, batch->count + 1));
    copy_vertices(batch, batch->first - 1, 1);
}

__attribute__((always_inline)) static inline void end_primitive(GlContext *gl, Immediate *immediate)
{
    if (!batch_end(&immediate->batch, RANGE_JOINED))
        raise_out_of_memory(gl);
    gl->has_waiting_vertices = true;
    gl->in_primitive = immediate->is_starved = false;
    immediate->limit = 0;
    if (immediate->batch.count >= HAND_OVER || gl->settings.general_only || counts_primitives(gl))
        immediate_flush(gl);
}

/* Apart from gl_end(), as check_and_begin() is. */
__attribute__((noinline)) static void check_and_end(GlContext *gl)
{
    REQUIRE(gl, gl->in_primitive, GL_INVALID_OPERATION, "there was no glBegin");

    if (gl->immediate->closes_loop)
        close_loop(gl);
    end_primitive(gl, gl->immediate);
}

void gl_end(GlContext *gl)
{
    Immediate *immediate = gl->immediate;
    if (!gl->in_primitive || immediate->closes_loop || immediate->batch.range_count == immediate->batch.range_capacity)
        check_and_end(gl);
    else
        end_primitive(gl, immediate);
}

void gl_primitive_restart(GlContext *gl)
{
    REQUIRE(gl, gl->in_primitive, GL_INVALID_OPERATION, "allowed only between glBegin and glEnd");

    Topology topology = gl->immediate->closes_loop ? TOPOLOGY_LINE_LOOP : gl->immediate->batch.topology;
    gl_end(gl);
    gl_begin(gl, topology);
}

void gl_rect(GlContext *gl, Vec4 corners)
{
    REQUIRE(gl, !gl->in_primitive, GL_INVALID_OPERATION, "not allowed between glBegin and glEnd");
    if (gl->program.layout && !check_topology(gl, TOPOLOGY_POLYGON))
        return;

    /* Quads merge into one range, and differ from a polygon only in the vertex that flat shading takes. */
    Batch *batch = &gl->immediate->batch;
    batch_begin(batch, gl->polygon.shade_model == GL_FLAT ? TOPOLOGY_POLYGON : TOPOLOGY_QUADS);
    if (batch->count + 4 > gl->immediate->room && !make_room(gl))
        return;
    batch_add_rect(batch, corners, gl->current);
    end_primitive(gl, gl->immediate);
}
