/* A context: all the state that commands act on. Only the thread that it is current in may touch it.
 *
 * The public function glFooBar, its aliases and its siblings of other types all arrive at gl_foo_bar(), which the
 * generated gl/commands.h declares. By then the call is known not to be inside glBegin, earlier vertices are drawn,
 * we are in our floating-point mode, and the share group is locked. tools/generate/commands.py has the exceptions. */
#pragma once

#include "core/renderer.h"
#include "gl/commands.h"
#include "gl/error.h"
#include "gl/module.h"
#include "gl/names.h"

#include "gl/draw/module.h"
#include "gl/fixed/module.h"
#include "gl/framebuffer/module.h"
#include "gl/pixels/module.h"
#include "gl/program/module.h"
#include "gl/state/module.h"
#include "gl/texture/module.h"

#include <pthread.h>

typedef struct Buffer Buffer;

typedef struct ShareGroup ShareGroup;
struct ShareGroup {
    pthread_mutex_t lock;
    NameTable names[SHARED_NAME_KINDS];
    struct CachedBuild *builds; /* see gl/program/cache.h */
    atomic_int contexts;        /* gl/api/share_group.c changes these two */
    ShareGroup *next;
};

struct GlContext {
    /* By attribute slot. Both faces' materials are here too, as they may change from vertex to vertex. */
    alignas(16) Vec4 current[CURRENT_COUNT];
    float color_indexes[FACE_COUNT][3];
    bool in_primitive;         /* between glBegin and glEnd */
    bool has_waiting_vertices; /* see gl/draw/immediate.h */
    uint32_t dirty;
    Api api; /* options.api */
    ContextOptions options;

    const Dispatch *dispatch; /* its thread's, while it is current */
    Renderer *renderer;
    uint64_t pass; /* what the last renderer_begin() returned */
    Settings settings;
    char renderer_name[RENDERER_STRING_SIZE];
    char *extension_string; /* NULL until it is asked for */
    ShareGroup *shared;
    NameTable own_names[NAME_KINDS - SHARED_NAME_KINDS];
    int command_depth, lock_depth;
    FloatMode caller_float_mode;
    GLenum error;
    size_t result_room; /* the bufSize of glReadnPixels or its kind, while one runs; otherwise SIZE_MAX */
    bool has_had_window;
    bool debug_output, debug_is_synchronous;

    int list_depth; /* how many display lists are running */
    GLuint list_base;
    int active_texture; /* from 0 */
    GLenum render_mode;
    Buffer *pixel_pack_buffer, *pixel_unpack_buffer;
    int locked_first, locked_count; /* of glLockArraysEXT */
    bool program_point_size, program_two_side;

    ViewportState viewport;
    PolygonState polygon;
    LineState line;
    PointState point;
    MultisampleState multisample;
    ScissorState scissor;
    StencilState stencil;
    DepthState depth;
    ColorState color;
    GLenum hints[HINT_COUNT];

    DrawState draw;
    FixedState fixed;
    TextureState texture;
    PixelsState pixels;
    FramebufferState framebuffer;
    ProgramState program;

    /* Each is private to its folder or file. */
    struct Immediate *immediate;
    struct Arrays *arrays;
    struct Snapshots *snapshots;
    struct BufferBindings *buffers; /* see gl/objects/bindings.h */
    struct Queries *queries;
    struct Lists *lists;
    struct StateIndex *state_index;
    struct AttributeStacks *stacks;
    struct Debug *debug; /* NULL until it is needed */
};

/* Whether the context's version or one of its extensions has an enum of this value, for whatever use. */
static inline bool api_has_enum(const GlContext *gl, GLenum value)
{
    return apis_of_enum(value) & gl->api;
}

/* A context's current value, as an array. */
static inline float *current_floats(GlContext *gl, int slot)
{
    return (float *)&gl->current[slot];
}

static inline bool is_face(GLenum face)
{
    return face == GL_FRONT || face == GL_BACK || face == GL_FRONT_AND_BACK;
}

static inline bool is_comparison(GLenum function)
{
    return function >= GL_NEVER && function <= GL_ALWAYS;
}

static inline Compare compare_of(GLenum function)
{
    return (Compare)(function - GL_NEVER);
}
