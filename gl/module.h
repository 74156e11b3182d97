/* How a folder of gl/ plugs into the context: its rows of the one state table, and hooks for the rest.
 * The table drives glGet, glEnable, glIsEnabled and the attribute stacks. No row or hook is asked about a name that
 * the context's API lacks. */
#pragma once

#include "gl/values.h"

/* What has changed since the last draw. A command sets these in GlContext.dirty. */
enum {
    DIRTY_RASTER = 1 << 0, /* anything in RasterState, clip planes, two-sided lighting and sprite coordinates too */
    DIRTY_OUTPUT = 1 << 1, /* anything in OutputState */
    DIRTY_STIPPLE = 1 << 2,
    DIRTY_TARGET = 1 << 3,
    DIRTY_MODELVIEW = 1 << 4,
    DIRTY_PROJECTION = 1 << 5,
    DIRTY_TEXTURE_MATRIX = 1 << 6,
    DIRTY_LIGHTING = 1 << 7, /* lights, the light model, colour material, normalising */
    DIRTY_MATERIAL = 1 << 8,
    DIRTY_CLIP_PLANES = 1 << 9,
    DIRTY_FOG = 1 << 10,
    DIRTY_TEXGEN = 1 << 11,
    DIRTY_TEXTURE_ENV = 1 << 12,
    DIRTY_TEXTURE = 1 << 13, /* enables, bindings, parameters, images */
    DIRTY_POINT = 1 << 14,   /* size, attenuation and their kind */
    DIRTY_DEPTH_RANGE = 1 << 15,
    DIRTY_PROGRAM = 1 << 16, /* another program is in use, or it was linked again */
    DIRTY_UNIFORMS = 1 << 17,
    DIRTY_VERTEX_NEEDS = 1 << 18,    /* see gl/draw/stages.h */
    DIRTY_UNIFORM_BUFFERS = 1 << 23, /* their bindings or their contents */
    DIRTY_ALL = (1 << 24) - 1,       /* the bits between are free */
};

/* The client attribute groups, moved clear of the server's. */
enum {
    GROUP_CLIENT_SHIFT = 24,
    GROUP_CLIENT_PIXEL_STORE = GL_CLIENT_PIXEL_STORE_BIT << GROUP_CLIENT_SHIFT,
    GROUP_CLIENT_VERTEX_ARRAY = GL_CLIENT_VERTEX_ARRAY_BIT << GROUP_CLIENT_SHIFT,
};

typedef enum {
    STATE_ENABLE,   /* a bool that glEnable sets */
    STATE_BOOL,     /* bool */
    STATE_INT,      /* int, GLenum or GLuint */
    STATE_FLOAT,    /* float */
    STATE_COLOR,    /* float, answered as a colour */
    STATE_DEPTH,    /* double, answered as a colour */
    STATE_NAME,     /* a pointer to a GlObject or NULL, answered as its name. No group saves it. */
    STATE_CONSTANT, /* the row's offset is the value */
    STATE_BYTES,    /* it has no name, and is only saved */
} StateType;

typedef struct {
    uint16_t name;
    uint8_t type;
    uint8_t units;   /* if not 0, there is one value for each texture unit, and the active one is meant */
    uint16_t stride; /* from unit to unit */
    uint16_t bytes;
    uint32_t offset; /* in GlContext */
    uint32_t groups; /* the GL_*_BITs that save it */
    uint32_t dirty;  /* set when glEnable or glPopAttrib changes it */
} StateRow;

/* `field` is a member of GlContext, such as `fixed.fog.color`. An array answers with all its elements.
 * GL_ENABLE_BIT is added to the groups of every STATE_ENABLE. */
#define STATE_FIELD(field) (((GlContext *)0)->field)
#define STATE_ROW(name, type, field, groups, dirty)                                                         \
    {                                                                                                       \
        name, type, 0, 0, sizeof(__typeof__(STATE_FIELD(field))), offsetof(GlContext, field), groups, dirty \
    }
/* For array[unit].member. NOLINTBEGIN(bugprone-macro-parentheses): these are member designators */
#define STATE_UNIT_ROW(name, type, array, member, groups, dirty)                                                     \
    {                                                                                                                \
        name, type, COUNT_OF(STATE_FIELD(array)), sizeof STATE_FIELD(array[0]), sizeof STATE_FIELD(array[0].member), \
            offsetof(GlContext, array[0].member), groups, dirty                                                      \
    }
/* NOLINTEND(bugprone-macro-parentheses) */
#define STATE_LIMIT(name, value)                   \
    {                                              \
        name, STATE_CONSTANT, 0, 0, 0, value, 0, 0 \
    }
#define STATE_SAVED(field, groups, dirty) STATE_ROW(0, STATE_BYTES, field, groups, dirty)

/* Any hook may be NULL. */
typedef struct {
    const StateRow *rows;
    int row_count;

    /* The context starts as zeros, and is not current. After false, for want of memory, `destroy` is still called:
     * it must cope with any prefix of `init`, none included. */
    bool (*init)(GlContext *gl);
    void (*destroy)(GlContext *gl);

    /* For names that have no row. Each returns whether the name is its own. glGet falls back on `is_enabled`. */
    bool (*get)(GlContext *gl, GLenum name, Answer answer);
    bool (*set_enabled)(GlContext *gl, GLenum name, bool enabled);
    bool (*is_enabled)(GlContext *gl, GLenum name, bool *enabled);
    /* The same for glGetIntegeri_v, glEnablei and their kind. A hook that owns the name checks the index, and raises
     * the error. glGet falls back on `is_enabled_indexed`. */
    bool (*get_indexed)(GlContext *gl, GLenum name, GLuint index, Answer answer);
    bool (*set_enabled_indexed)(GlContext *gl, GLenum name, GLuint index, bool enabled);
    bool (*is_enabled_indexed)(GlContext *gl, GLenum name, GLuint index, bool *enabled);

    /* For what rows cannot save. They run, before the rows are saved or restored, if any of `saved_groups` is among
     * `groups`. `saved` starts as `saved_bytes` zeros. `discard` releases what `push` retained: it follows `pop`, and
     * also runs alone when a context is destroyed. `pop` may get another context than `push`. */
    uint32_t saved_groups;
    size_t saved_bytes;
    void (*push)(GlContext *gl, uint32_t groups, void *saved);
    void (*pop)(GlContext *gl, uint32_t groups, const void *saved);
    void (*discard)(void *saved);
} Module;

extern const Module api_module, state_module, objects_module, draw_module, list_module, fixed_module, texture_module,
    pixels_module, framebuffer_module, program_module;

enum { MODULE_COUNT = 10 };
extern const Module *const modules[MODULE_COUNT];
