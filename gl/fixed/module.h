/* The fixed-function part of a context. */
#pragma once

#include "core/fixed/bezier.h"
#include "core/fixed/vertex.h"
#include "core/fragment_stage.h"
#include "gl/fixed/state.h"
#include "gl/texture/texture.h"

typedef struct {
    Matrix *bottom, *top; /* in MatrixState.storage */
    int capacity;
    uint32_t dirty; /* what a change of the top sets */
} MatrixStack;

typedef struct {
    MatrixStack modelview, projection, texture[TS_TEXTURE_COORDS];
    Matrix storage[MAX_MODELVIEW_DEPTH + MAX_PROJECTION_DEPTH + TS_TEXTURE_COORDS * MAX_TEXTURE_DEPTH];
} MatrixState;

/* In the order of their GL names. */
typedef enum {
    MAP_COLOR,
    MAP_INDEX,
    MAP_NORMAL,
    MAP_TEXCOORD_1,
    MAP_TEXCOORD_2,
    MAP_TEXCOORD_3,
    MAP_TEXCOORD_4,
    MAP_VERTEX_3,
    MAP_VERTEX_4,
    MAP_KINDS,
} MapKind;

/* The curves, or the surfaces. */
typedef struct {
    bool enabled[MAP_KINDS];
    Patch patch[MAP_KINDS];
    float *owned_points[MAP_KINDS]; /* NULL while a patch has its initial point */
    int grid_segments[2];
    float grid_domain[2][2];
} MapSet;

typedef struct {
    MapSet curves, surfaces;
    bool auto_normal;
} EvaluatorState;

enum { MAX_NAME_STACK_DEPTH = 128 };

/* In both, `count` goes on past `size`, to tell that the application's buffer overflowed. */
typedef struct {
    GLuint *buffer;
    int size;
    int64_t count;
    bool has_buffer;
    int hits;
    bool is_hit;
    float nearest, farthest;
    int depth;
    GLuint names[MAX_NAME_STACK_DEPTH];
} SelectionState;

typedef struct {
    GLfloat *buffer;
    int size;
    int64_t count;
    bool has_buffer;
    GLenum type;
} FeedbackState;

/* What holds for every vertex of a draw, so that its fragments can do less. */
typedef struct {
    uint8_t units_with_q_one; /* in their input */
    bool color_is_white;
} KnownInputs;

typedef struct {
    const FragmentStage *stage;
    const void *shader, *samplers; /* that it was made of, if any */
} FixedSnapshot;

typedef struct {
    MatrixState matrices;
    TransformState transform;
    LightingState lighting;
    FogState fog;
    TextureEnvState env[TEXTURE_UNITS];
    TexcoordState coords[TS_TEXTURE_COORDS];
    RasterPosition raster;
    EvaluatorState evaluators;
    SelectionState selection;
    FeedbackState feedback;

    KnownInputs known; /* drawing sets it, and DIRTY_TEXGEN when it changes */
    struct CachedShader *fragment_shaders;

    /* The latest snapshots, and the vertex stage that the next one is copied from. */
    FixedSnapshot fragment;
    const VertexStage *vertex_stage;
    FixedVertexStage next_vertex_stage;
} FixedState;
