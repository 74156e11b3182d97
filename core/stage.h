/* The programmable stages that make vertices, and the varyings that they hand to the fragment stage. Fixed function
 * (core/fixed) and shaders (core/shader) provide stages, and either mixes with the other.
 *
 * A provider embeds a stage as the first member of an immutable snapshot in a pass's memory. Any worker runs it, on a
 * batch that the worker owns, in our floating-point mode. Lanes from `count` up to the next whole vector hold
 * harmless values: compute them too. */
#pragma once

#include "core/basics.h"
#include "core/sizes.h"

/* One value for each vertex, primitive or fragment of a batch. An integer is carried as its bits. */
typedef struct {
    alignas(CACHE_LINE) float lane[TS_BATCH];
} Row;

/* The inputs of a vertex stage. Each slot has four components. */
enum {
    ATTRIBUTE_POSITION, /* also generic attribute 0 */
    ATTRIBUTE_NORMAL,
    ATTRIBUTE_COLOR,
    ATTRIBUTE_SECONDARY_COLOR,
    ATTRIBUTE_FOG_COORD,
    ATTRIBUTE_TEXCOORD,
    /* Materials that change from vertex to vertex: front, then back, of each. */
    ATTRIBUTE_AMBIENT = ATTRIBUTE_TEXCOORD + TS_TEXTURE_COORDS,
    ATTRIBUTE_DIFFUSE = ATTRIBUTE_AMBIENT + 2,
    ATTRIBUTE_SPECULAR = ATTRIBUTE_DIFFUSE + 2,
    ATTRIBUTE_EMISSION = ATTRIBUTE_SPECULAR + 2,
    ATTRIBUTE_SHININESS = ATTRIBUTE_EMISSION + 2,
    ATTRIBUTE_GENERIC = ATTRIBUTE_SHININESS + 2, /* generic attribute i > 0 is ATTRIBUTE_GENERIC + i */
    /* A slot holds two doubles. The other two of generic attribute i, from 0, are in ATTRIBUTE_UPPER + i. */
    ATTRIBUTE_UPPER = ATTRIBUTE_GENERIC + TS_GENERIC_ATTRIBUTES,
    /* The pipeline makes these two. Each is an integer, in the first component. */
    ATTRIBUTE_VERTEX_ID = ATTRIBUTE_UPPER + TS_GENERIC_ATTRIBUTES,
    ATTRIBUTE_INSTANCE_ID,
    ATTRIBUTE_COUNT,
};

/* What a vertex or geometry stage writes. Each slot has four components, and a set of slots fits in 64 bits. */
enum {
    /* Varyings. The built-in ones have fixed slots, so that a shader can meet fixed function. */
    VARYING_COLOR,
    VARYING_SECONDARY_COLOR,
    VARYING_FOG_COORD,
    VARYING_TEXCOORD,
    VARYING_POINT_COORD = VARYING_TEXCOORD + TS_TEXTURE_COORDS, /* made by the pipeline, for sprites */
    /* Integers, and always flat. With no geometry stage, the pipeline makes the first and the layer is 0. */
    VARYING_PRIMITIVE_ID,
    VARYING_LAYER,
    VARYING_CLIP_DISTANCE, /* distance i is component i % 4 of slot VARYING_CLIP_DISTANCE + i / 4 */
    VARYING_GENERIC = VARYING_CLIP_DISTANCE + TS_MAX_CLIP_PLANES / 4, /* the linker assigns the rest */

    /* No fragment reads these, but a geometry stage and transform feedback can. */
    OUTPUT_BACK_COLOR = TS_MAX_VARYINGS,     /* and the secondary one; needed only under RasterState.two_sided */
    OUTPUT_POSITION = OUTPUT_BACK_COLOR + 2, /* in clip space */
    OUTPUT_CLIP_VERTEX,                      /* one that RasterState.user_planes may name */
    OUTPUT_POINT_SIZE,                       /* only its first component is written */
    OUTPUT_COUNT,

    COLOR_VARYINGS = 2,
    COLOR_VARYING_SLOTS = 1 << VARYING_COLOR | 1 << VARYING_SECONDARY_COLOR,
    CLIP_DISTANCE_SLOTS = (1 << VARYING_GENERIC) - (1 << VARYING_CLIP_DISTANCE),
};

_Static_assert((int)ATTRIBUTE_COUNT <= TS_MAX_ATTRIBUTES && OUTPUT_COUNT < 64, "a set of slots is one word");

static inline uint64_t slot_bit(int slot)
{
    return (uint64_t)1 << slot;
}

/* The outputs that clipping and culling need. */
#define POSITION_OUTPUTS ((slot_bit(OUTPUT_COUNT) - slot_bit(OUTPUT_POSITION)) | CLIP_DISTANCE_SLOTS)

/* How a fragment stage takes its varyings, with a bit for each slot. The default is perspective-correct, at the centre
 * of the pixel. */
typedef struct {
    uint64_t flat; /* the bits of the provoking vertex, untouched */
    uint64_t noperspective;
    uint64_t centroid;
    uint64_t ignore_shade_model; /* colours that were declared with a mode, so RasterState.flat_shaded leaves them */
} VaryingModes;

typedef struct {
    int count;
    Row input[TS_MAX_ATTRIBUTES][4]; /* missing components are 0, 0, 0, 1 */
    union {
        Row output[OUTPUT_COUNT][4];
        struct { /* the same rows, by name */
            Row varying[TS_MAX_VARYINGS][4];
            Row back_color[COLOR_VARYINGS][4];
            Row position[4];
            Row clip_vertex[4];
            Row point_size;
        };
    };
    void *scratch; /* TS_STAGE_SCRATCH bytes, aligned to 64 */
} VertexBatch;

typedef struct VertexStage VertexStage;
struct VertexStage {
    /* Writes POSITION_OUTPUTS; and the other outputs too, if `shade_varyings` is NULL. */
    void (*shade_positions)(const VertexStage *stage, VertexBatch *batch);
    /* Writes the other outputs, in a later batch, and only for vertices near primitives that may be seen. */
    void (*shade_varyings)(const VertexStage *stage, VertexBatch *batch);
    uint64_t position_inputs, varying_inputs; /* the attribute slots that each reads */
    /* The slots written, in all four components; the others read as 0, 0, 0, 1. The position always counts as written.
     * A back colour that is not written is the front one. */
    uint64_t outputs;
    /* If set, `shade_varyings` is never called: each of its outputs is a copy of the input that `copied_from` names. */
    bool only_copies;
    uint8_t copied_from[TS_MAX_VARYINGS];
};

enum { MAX_INPUT_VERTICES = 6, MAX_EMITTED_VERTICES = 256 };

/* Each lane is one input primitive. A mask has a word for each lane up to a whole vector: -1 for those that take part,
 * or else 0. Lanes past the count are ignored. */
typedef struct GeometryBatch GeometryBatch;
struct GeometryBatch {
    /* The count, the scratch memory and the outputs, at the offsets that a vertex stage has them. Of its inputs, only
     * ATTRIBUTE_VERTEX_ID is set: it holds the number of the input primitive. */
    VertexBatch vertex;
    /* Takes the outputs as a vertex of each lane in the mask, and leaves them unchanged. A lane's vertices past
     * `max_vertices` are dropped. */
    void (*emit_vertex)(GeometryBatch *batch, const int32_t *mask);
    void (*end_primitive)(GeometryBatch *batch, const int32_t *mask);
    Row input[MAX_INPUT_VERTICES][OUTPUT_COUNT][4]; /* the outputs of the vertex stage, for each vertex */
};

typedef struct GeometryStage GeometryStage;
struct GeometryStage {
    void (*run)(const GeometryStage *stage, GeometryBatch *batch);
    uint64_t inputs, outputs; /* the slots read, and written; as VertexStage.outputs */
    int input_vertices;       /* 1, 2 or 3; with adjacency, 4 or 6 */
    int output_vertices;      /* 1 for points, 2 for a line strip, 3 for a triangle strip */
    int max_vertices;         /* that one primitive emits: 0 to MAX_EMITTED_VERTICES */
};

/* What transform feedback writes for each vertex of the last stage. */
typedef struct {
    int buffer_count;
    struct {
        int word_count;
        uint8_t word[TS_MAX_FEEDBACK_WORDS]; /* 4 * output slot + component */
    } buffer[TS_MAX_FEEDBACK_BUFFERS];
} FeedbackLayout;
